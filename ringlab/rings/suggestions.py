"""What users of other systems may type, and how ringlab spells it."""

from __future__ import annotations

import sys
from functools import lru_cache
from importlib import import_module
from inspect import isfunction, signature
from typing import TYPE_CHECKING, ClassVar, NoReturn

from ringlab.errors import InputError
from ringlab.hints import missing_attribute
from ringlab.stored import storable

# Each row has ringlab's call, and the guesses that mean it. A misspelling of either is matched too.
_GUESSES = {
    "R": {
        "R.order": "cardinality size card",
        "R.dimension": "degree dim vdim vector_space_dimension",
        "0, the Krull dimension of every finite ring": "krull_dimension",
        "R.socle_dimension()": "type cohen_macaulay_type",
        "R.loewy_length() - 1": "socle_degree",
        "R.characteristic": "char",
        "R.zero": "zero_element",
        "R.one": "one_element identity",
        "R.gens": "gen generators variables vars",
        "len(R.gens)": "ngens numgens",
        "R.radical()": "nilradical jacobson_radical",
        "R.maximal_ideals()": "prime_ideals spectrum",
        "R.is_field()": "is_integral_domain is_domain",
        "R.is_gorenstein()": "is_frobenius",
        "R.is_principal_ideal_ring()": "is_pir is_principal",
        "R.hilbert_function()": "hilbert_series",
        "R.loewy_length()": "nilpotency_index",
        "R.unit_group()": "multiplicative_group group_of_units",
        "R.unit_group().generators": "primitive_element multiplicative_generator primitive_root",
        "type(R.one.to_galois()).irreducible_poly, for a field": "modulus irreducible_poly polynomial",
        "R(galois.GF(q)(n))": "from_integer fetch_int",
        "R.quotient(I)": "quo quotient_ring",
        "list(R)": "elements list",
        "rl.zero_divisor_graph(R)": "zero_divisors",
        "rl.plot_staircase(R), or another of the functions rl.plot_...": "plot show draw",
        "rl.automorphism_group(R)": "automorphisms",
        "rl.associated_graded_ring(R)": "associated_graded graded_ring tangent_cone",
        "R.groebner_basis()": "gb relations defining_ideal",
        "rl.betti_numbers(R, n)": "betti resolution poincare_series",
        "rl.change_field(R, field)": "change_ring base_extend over",
        "rl.tensor_product(R, S)": "tensor tensor_product",
        "rl.is_isomorphic(R, S)": "is_isomorphic isomorphism",
        "rl.Matrix(R, rows)": "matrix",
        "rl.Homomorphism(R, S, images)": "hom",
        "rl.direct_sum(R, S)": "direct_sum cartesian_product direct_product",
        "rl.export(R, to)": "to_singular to_macaulay2 to_sage to_magma",
    },
    "I": {
        "(R / I).groebner_basis()": "groebner_basis gb",
        "rl.idealization(I)": "idealization",
        "I & J": "intersection intersect",
        "I + J": "sum",
        "I * J": "product",
        "I ** n": "power",
        "I <= J": "is_subset issubset",
        "a in I": "contains",
        "I.generators": "gens mingens minimal_generators",
        "I.order": "cardinality size",
        "I.colon(J)": "quotient",
        "I == 0": "is_zero is_trivial",
        "I == R": "is_one is_unit is_whole_ring",
        "I < R": "is_proper",
        "I.powers()[-1] == 0": "is_nilpotent",
        "len(I.generators)": "ngens numgens",
        "R.order // I.order": "index norm colength",
        "(R / I).dimension": "vector_space_dimension vdim",
        "I.colon(J ** R.order)": "saturation saturate",
        "I.annihilator()": "ann",
        "R / I": "quotient_ring",
        "[M for M in R.maximal_ideals() if I <= M]": "associated_primes minimal_primes",
        "len(I.basis)": "dimension dim",
        "a % I": "reduce normal_form",
        "list(I)": "elements list",
    },
    "C": {"C.representative": "lift rep", "C.order": "cardinality size", "list(C)": "elements list"},
    "a": {
        "a.multiplicative_order() or a.additive_order()": "order",
        "a.inverse()": "inv inverse_of_unit",
        "a.is_unit()": "is_invertible",
        "not a.is_unit()": "is_zero_divisor",
        "a == 0": "is_zero",
        "a == 1": "is_one",
        "a * a == a": "is_idempotent",
        "a.ring": "parent",
        "a.subs(x=...)": "substitute evaluate",
        "a.coefficients()": "coeffs coordinates list",
        "a.quotient(b)": "divide exquo",
        "a.to_sympy()": "lift as_expr polynomial degree lm lc",
        "a.to_galois(), which has that in a field": "minpoly minimal_polynomial trace norm log to_integer",
        "a**p": "frobenius",
        "a.ring.roots([-a, 0, 1])": "sqrt is_square",
    },
    "A": {
        "A.det()": "determinant",
        "A.inverse()": "inv",
        "A.transpose()": "T",
        "A.kernel()": "nullspace null_space right_kernel",
        "A.transpose().kernel()": "left_kernel",
        "A.image()": "column_space columnspace",
        "A.solve(b)": "solve_right",
        "A.shape": "nrows ncols dimensions size cols",
        "A.transpose().solve(b)": "solve_left",
        "A.transpose().image()": "row_space rowspace",
        "A.transpose().rows": "columns",
        "A[i]": "row",
        "A[:, j]": "column col",
        "A.rows": "tolist list entries",
        "np.array(A)": "numpy to_numpy toarray",
        "sympy.Matrix(A)": "to_sympy",
        "sympy.Matrix(A), and reduce sympy's answer": "charpoly adjugate",
        "[[a.to_galois() for a in row] for row in A]": "to_galois",
        "A @ B": "dot multiply",
        "A == 0": "is_zero",
        "A == 1": "is_one is_identity",
        "not A.is_invertible()": "is_singular",
        "sum(A[i, i] for i in range(len(A)))": "trace",
        "rl.Matrix(S, A)": "change_ring",
        "A.ring": "base_ring",
        "A.image().order, since a matrix over a ring has no one rank": "rank",
    },
    "G": {
        "G.generators": "gens",
        "G.order": "cardinality size",
        "list(G)": "elements list",
    },
    "U": {"R.unit_group().generators": "gens generators", "list(U)": "elements list"},
    "f": {
        "f.source": "domain",
        "f.target": "codomain",
        "f.images": "im_gens",
        "f.preimage(b)": "inverse_image lift",
        "g * f": "compose",
        "rl.subring(f.target, f.images)": "image",
        "f.is_injective() and f.is_surjective()": "is_bijective is_isomorphism",
    },
    "N": {
        "N.generators": "gens basis",
        "len(N.generators)": "dimension dim rank",
        "N.order": "cardinality size",
        "N & M": "intersection intersect",
        "N <= M": "is_submodule issubset",
        "N == 0": "is_zero",
        "list(N)": "elements list",
    },
    "system": {
        "system.unknowns": "variables vars symbols free_symbols",
        "system.add(equation)": "append add_equation add_constraint",
        "system + other": "extend union",
        "rl.System(system.ring, [e for e in system if ...])": "remove delete pop without",
        "rl.solve(system)": "solve optimum minimize",
        "rl.check_consistency(system)": "is_consistent is_satisfiable is_solvable",
        "system.relation()": "solutions solution_set project",
        "rl.plot_system(system)": "plot draw show",
        "system.write(path)": "save to_file",
        "pandas.DataFrame(system)": "to_pandas to_dataframe to_frame",
        "[e.terms for e in system]": "matrix to_matrix coefficients",
        "[e.weight for e in system]": "weights",
    },
    "equation": {
        "equation.terms": "lhs left coefficients coeffs",
        "equation.constant": "rhs",
        "equation.weight": "cost",
        "equation.crisp": "is_crisp hard",
    },
    "solution": {
        "solution.assignment": "values get model x",
        "solution.cost": "value objective optimum fun weight",
        "solution.status": "optimal is_optimal feasible success",
        "solution.deleted": "violated removed broken unsatisfied",
        "[e for e in solution.system if e not in solution.deleted]": "kept satisfied",
        "rl.plot_system(solution)": "plot draw show",
        "rl.prove_optimum(solution)": "proof certificate verify",
        "solution.to_csv() or solution.to_dict()": "save write to_json",
    },
    "relation": {
        "relation.order": "cardinality size",
        "not relation": "is_empty",
        "relation.differences.generators": "generators gens basis",
        "list(relation)": "elements tuples",
    },
    "verdict": {
        "verdict.certificate": "witness proof counterexample",
        "verdict.answer": "value result holds",
    },
    "certificate": {
        "rl.verify(certificate)": "verify is_valid",
        "rl.System(R, gadget), for a sum gadget": "system to_system relation",
        "[level.ideal for level in witness.levels], for a witness": "ideals",
    },
    "rl": {
        "rl.ring('GF(4)')": "GF FiniteField GaloisField",
        "rl.ring('Z/8')": "Zmod ZZ Integers IntegerModRing Zn",
        "rl.ring('GR(4,2)')": "GR GaloisRing",
        "rl.ring('GF(2)[x,y]/(x^2, y^2)')": "PolynomialRing",
        "R.groebner_basis()": "groebner groebner_basis",
        "rl.is_isomorphic(R, S)": "are_isomorphic",
        "rl.direct_sum(R, S)": "direct_product product cartesian_product",
        "rl.group_ring(R, orders)": "group_algebra",
        "rl.idealization(I)": "trivial_extension",
    },
}


def guesses(symbol: str) -> dict[str, str]:
    """ringlab's call for each guess at an attribute of what the manual writes as `symbol`."""
    return {guess: call for call, words in _GUESSES[symbol].items() for guess in words.split()}


def members(kind: type[Guessable]) -> dict[str, str]:
    """How to write each public attribute of a class."""
    symbol, calls = kind._symbol, {}
    for name in dir(kind):
        if not name.startswith("_"):
            calls[name] = f"{symbol}.{name}()" if isfunction(getattr(kind, name)) else f"{symbol}.{name}"
    return calls


def _functions_of_a_ring() -> dict[str, str]:
    """How to call each public function whose first argument is a ring.

    The package is asked when the error arises, so that no list here can fall behind it.
    """
    package, calls = import_module("ringlab"), {}
    for name in package.__all__:
        function = getattr(package, name)
        parameters = list(signature(function).parameters.values()) if isfunction(function) else []
        if parameters and parameters[0].name == "ring":
            required = [other.name for other in parameters[1:] if other.default is other.empty]
            calls[name] = f"rl.{name}({', '.join(['R', *required])})"
    return calls


@lru_cache(maxsize=256)
def _advice(kind: type[Guessable], name: str) -> str:
    """Cached, since `hasattr` may ask for the same missing name again and again."""
    calls = {}
    if not name.startswith("_"):
        if kind._symbol == "R":
            calls = _functions_of_a_ring()
        calls |= guesses(kind._symbol) | members(kind)
    return str(missing_attribute(kind._noun, name, calls))


class Guessable:
    """A class whose missing attributes raise an error that names the right call."""

    __slots__ = ()
    _noun: ClassVar[str]
    _symbol: ClassVar[str]
    """The letter that the manual uses for an instance, and its key in the table of guesses."""

    # Hidden from type checkers, which would otherwise accept any attribute.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> NoReturn:
            raise AttributeError(_advice(type(self), name), name=name)

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)


@storable("too long", lambda error: error.args)
class LengthError(InputError, OverflowError):
    """A number of members that Python's `len` cannot give."""


class FiniteSet(Guessable):
    """A set with an `order`. One that may be empty overrides `__bool__`.

    It has no `__getitem__`, so numpy takes it for one object, and not for a row of its members.
    """

    __slots__ = ()

    @property
    def order(self) -> int:
        """The number of members."""
        raise NotImplementedError

    def __len__(self) -> int:
        if self.order > sys.maxsize:
            raise LengthError(f"Python has no length or list of this size: write {self._symbol}.order")
        return self.order

    def __bool__(self) -> bool:
        return True


@storable("wrong operator", lambda error: error.args)
class OperatorError(InputError, TypeError):
    """An operator that means something else in another system."""


def refuse_caret(left: object, right: object) -> NoReturn:
    """Stands for `^`, which cannot be a power: Python reads x^2 + 1 as x^(2 + 1)."""
    raise OperatorError(
        "write ** for a power, as in x**2: in Python, ^ is exclusive or, and binds more weakly than +. "
        "In text, as in R('x^2 + 1'), ^ is a power"
    )
