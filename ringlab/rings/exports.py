"""A ring as a script for Singular, Macaulay2, Sage or Magma, or as LaTeX. Each script names the ring R."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ringlab.algebra.integers import prime_power
from ringlab.budget import bounded
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.reading.printing import digits, polynomial_text
from ringlab.rings.base import Ring
from ringlab.rings.coefficients import coefficients
from ringlab.rings.constructions import ring as as_ring
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.subrings import needed_generators, presentation_on
from ringlab.rings.tensor_presentations import new_names
from ringlab.typesetting import name_latex

# Any other name might be a reserved word, or one of Macaulay2's labels i1 and o1.
_SAFE_NAME = re.compile(r"alpha|[a-z]|[a-hj-np-z](0|[1-9][0-9]*)|[a-z]_(0|[1-9][0-9]*)")
# Singular and Macaulay2 take a larger prime as they take any other modulus.
_LARGEST_MACHINE_PRIME = 2**29


class _Quotient(NamedTuple):
    """Z/modulus, or the field that `minimal` defines over it, then the variables, modulo the relations."""

    modulus: str
    is_over_field: bool
    minimal: tuple[int, ...]
    """The polynomial of alpha, constant term first, or () where alpha is no coefficient."""
    variables: list[str]
    relations: list[str]
    notes: list[str]

    @property
    def minimal_text(self) -> str:
        return polynomial_text({(e,): c for e, c in enumerate(self.minimal) if c}, [ALPHA], ascending=False)

    def with_a_variable(self) -> "_Quotient":
        if self.variables:
            return self
        note = "A polynomial ring needs a variable, so t is one that equals 0."
        return self._replace(variables=["t"], relations=["t"], notes=[*self.notes, note])

    def script(self, comment: str, *statements: str) -> str:
        return "\n".join([*(f"{comment} {note}" for note in self.notes), *statements])


def _as_one_presentation(ring: Ring) -> tuple[Presentation, list[str]]:
    """A direct sum has no presentation of its own, so it gets one, with notes that explain the variables."""
    if isinstance(ring, PresentedRing):
        return ring._presentation, []
    algebra = ring.algebra
    named = {f"t{i}": v for i, v in enumerate(needed_generators(algebra, algebra.generators), start=1)}
    return presentation_on(algebra, named), [f"{x} stands for {ring.element(v)}" for x, v in named.items()]


def _safe_names(names: tuple[str, ...]) -> list[str]:
    safe: list[str] = []
    for name in names:
        # Macaulay2 cannot have both x and x_1.
        if _SAFE_NAME.fullmatch(name) and not ("_" in name and name[0] in names):
            safe.append(name)
        else:
            spare = (f"v{i}" for i in range(1, len(names) + 1))
            safe.append(next(x for x in spare if x not in names and x not in safe))
    return safe


def _quotient(ring: Ring, largest_prime: float = float("inf")) -> _Quotient:
    written, notes = _as_one_presentation(ring)
    names = _safe_names(written.names)
    notes += [f"{new} stands for {old}" for new, old in zip(names, written.names, strict=True) if new != old]
    modulus = written.modulus
    is_over_field = modulus < largest_prime and prime_power(modulus) == (modulus, 1)
    minimal: tuple[int, ...] = ()
    variables, relations = names, written.all_relations()
    if is_over_field and written.degree > 1:
        minimal, variables, relations = written.minimal_polynomial, names[1:], list(written.relations)
    texts = [polynomial_text(f, names, ascending=False) for f in relations]
    return _Quotient(digits(modulus), is_over_field, minimal, variables, texts, notes)


def _singular(ring: Ring) -> str:
    """A script for Singular, which has a minimal polynomial only over a prime field."""
    quotient = _quotient(ring, _LARGEST_MACHINE_PRIME).with_a_variable()
    if quotient.minimal:
        scalars, minpoly = f"({quotient.modulus}, alpha)", [f"minpoly = {quotient.minimal_text};"]
    elif quotient.is_over_field:
        scalars, minpoly = quotient.modulus, []
    else:
        scalars, minpoly = f"(integer, {quotient.modulus})", []
    return quotient.script(
        "//",
        f"ring P = {scalars}, ({', '.join(quotient.variables)}), dp;",
        *minpoly,
        f"ideal I = {', '.join(quotient.relations)};",
        "qring R = std(I);",
    )


def _macaulay2(ring: Ring) -> str:
    """A script for Macaulay2. Without a field, the coefficients are ZZ and the modulus is a relation."""
    quotient = _quotient(ring, _LARGEST_MACHINE_PRIME).with_a_variable()
    relations = quotient.relations
    if quotient.minimal:
        scalars = f"toField((ZZ/{quotient.modulus})[alpha]/ideal({quotient.minimal_text}))"
    elif quotient.is_over_field:
        scalars = f"ZZ/{quotient.modulus}"
    else:
        scalars, relations = "ZZ", [quotient.modulus, *relations]
    return quotient.script(
        "--",
        f"K = {scalars};",
        f"P = K[{', '.join(quotient.variables)}];",
        f"R = P/ideal({', '.join(relations)});",
    )


def _sage(ring: Ring) -> str:
    """A script for Sage. A ring without variables is just its coefficients."""
    quotient = _quotient(ring)
    if quotient.minimal:
        order = f"{quotient.modulus}^{len(quotient.minimal) - 1}"
        scalars = f".<alpha> = GF({order}, modulus=[{', '.join(map(digits, quotient.minimal))}])"
    elif quotient.is_over_field:
        scalars = f" = GF({quotient.modulus})"
    else:
        scalars = f" = Zmod({quotient.modulus})"
    if not quotient.variables:
        return quotient.script("#", f"R{scalars}")
    variables = ", ".join(quotient.variables)
    return quotient.script(
        "#",
        f"K{scalars}",
        f"P.<{variables}> = PolynomialRing(K, {len(quotient.variables)})",
        f"R.<{variables}> = P.quotient(P.ideal([{', '.join(quotient.relations)}]))",
    )


def _magma(ring: Ring) -> str:
    """A script for Magma. A ring without variables is just its coefficients."""
    quotient = _quotient(ring)
    name, prime_field = "K" if quotient.variables else "R", f"GF({quotient.modulus})"
    if quotient.minimal:
        statements = [
            f"U<alpha> := PolynomialRing({prime_field});",
            f"{name}<alpha> := ext<{prime_field} | {quotient.minimal_text}>;",
        ]
    elif quotient.is_over_field:
        statements = [f"{name} := {prime_field};"]
    else:
        statements = [f"{name} := Integers({quotient.modulus});"]
    if quotient.variables:
        variables = ", ".join(quotient.variables)
        statements.append(f"P<{variables}> := PolynomialRing(K, {len(quotient.variables)});")
        statements.append(f"R<{variables}> := quo<P | {', '.join(quotient.relations)}>;")
    return quotient.script("//", *statements)


def _latex(ring: Ring) -> str:
    """LaTeX has one symbol for x1 and x_1, so a summand with such a pair has its variables numbered."""
    texts = []
    for written in map(coefficients, ring.summands):
        if len(set(map(name_latex, written.names))) < len(written.names):
            written = replace(written, variables=tuple(new_names("v", len(written.variables), ())))
        texts.append(written.text(latex=True))
    return r" \times ".join(texts)


SYSTEMS: dict[str, Callable[[Ring], str]] = {
    "singular": _singular,
    "macaulay2": _macaulay2,
    "sage": _sage,
    "magma": _magma,
    "latex": _latex,
}


def export(ring: object, to: str) -> str:
    """The ring as text for "singular", "macaulay2", "sage", "magma" or "latex".

    `ringlab.ring` reads each text back as an isomorphic ring. A script writes a direct sum as one quotient
    of a polynomial ring, and renames a variable whose name might be reserved. Its comments say how.

    >>> print(export("(Z/4)[x]/(x^2 - 2)", "singular"))
    ring P = (integer, 4), (x), dp;
    ideal I = x^2 - 2;
    qring R = std(I);
    """
    built = as_ring(ring)
    if not isinstance(to, str) or to.lower() not in SYSTEMS:
        raise InputError(f"cannot export to {shorten(repr(to))}: choose one of {', '.join(SYSTEMS)}")
    with bounded("writing the ring out"):
        return SYSTEMS[to.lower()](built)
