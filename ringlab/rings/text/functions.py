"""The functions and methods of the programs that give polynomials and ideals, or only ask a question.

Each reads its own arguments. A name that is in no table here or in `constructors` stops the reading.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from ringlab.algebra.integers import prime_power
from ringlab.algebra.polynomials import derivative
from ringlab.errors import AmbiguityError, InputError
from ringlab.markup import shorten
from ringlab.reading.languages import MACAULAY2
from ringlab.reading.tokens import Token
from ringlab.reading.trees import Node
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.text import values
from ringlab.rings.text.notation import Written
from ringlab.rings.text.scope import Scope
from ringlab.rings.text.values import Fraction, Ideal, Listing, Opaque, Rings, Value

# None of these changes anything, or gives a ring that is new.
_GIVE_NO_IDEAL = re.compile(
    r"assert|print|printf|show|describe|latex|tex|type|class|typeof|dim|vdim|degree|deg|mult|size|length|len|hilb"
    r"|hilbertSeries|hilbertFunction|betti|res|resolution|coker|numgens|char|characteristic|order|cardinality"
    r"|dimension|krull_dimension|vector_space_dimension|hilbert_series|inject_variables|codim|depth|poincare"
    r"|regularity|ngens|base_ring|unit_group|Dimension|Characteristic|Degree|Size|Order|Rank|HilbertSeries"
    r"|Print|Display|Ngens|BaseRing|LIB|option|listvar|needsPackage|loadPackage|SetVerbose|SetSeed"
    r"|restart|clearAll|quit|exit|is_\w+|[iI]s[A-Z]\w*|kbase|basis|normal_basis|MonomialBasis|list"
)
_MAY_GIVE_IDEAL = re.compile(
    r"radical|ann|annihilator|socle|primaryDecomposition|decompose|minimalPrimes|leadTerm|factor|reduce|NF"
    r"|lead|variety|defining_ideal|modulus|lift|nilradical|primary_decomposition|random_element|Groebner"
    r"|Radical|NormalForm|Factorization|PrimaryDecomposition|JacobsonRadical|primdecGTZ"
)
STARTS_ARGUMENT = ("name", "number", "string", "(", "{", "[", "<")


class Arguments(NamedTuple):
    positional: list[Node]
    options: dict[str, Node]


def read_arguments(reader: Scope) -> Arguments:
    """The arguments in round brackets or, as Macaulay2 allows, the one that follows without any."""
    if reader.accept("("):
        return rest_of_arguments(reader)
    if reader.next.kind not in STARTS_ARGUMENT:
        return Arguments([], {})
    with reader.nested():
        return Arguments([reader.factor() if reader.next.kind in ("name", "number") else reader.atom()], {})


def rest_of_arguments(reader: Scope) -> Arguments:
    """Up to the closing bracket, which is taken."""
    given = Arguments([], {})
    while not reader.accept(")"):
        with reader.nested():
            if not at_option(reader):
                given.positional.extend(reader.item(given.positional))
            elif (option := reader.take().text) in given.options:
                raise reader.error(f"the option {shorten(option)} is given twice")
            else:
                reader.take()
                with reader.using(None):
                    given.options[option] = reader.expression()
        if reader.next.kind not in (")", ".."):
            reader.expect(",", "an operator, a comma or ')'")
    return given


def at_option(reader: Scope, ahead: int = 0) -> bool:
    """Whether an option such as order='lex' or Variable => a begins so many tokens ahead."""
    word, sign = reader.peek(ahead), reader.peek(ahead + 1).kind
    is_keyword = sign == "=" and reader.language is not MACAULAY2 and word.text not in reader.variables
    return word.kind == "name" and (sign == "=>" or is_keyword)


def refuse_options(given: Arguments, *known: str) -> None:
    if unknown := given.options.keys() - set(known):
        raise InputError(f"the option {shorten(min(unknown))} is not read, since it may change the result")


def is_question(name: str) -> bool:
    return bool(_GIVE_NO_IDEAL.fullmatch(name) or _MAY_GIVE_IDEAL.fullmatch(name))


def question(reader: Scope, word: Token, subjects: list[Node]) -> Opaque:
    """A question is not answered. Its subjects are read all the same, since it may mention a ring."""
    for node in subjects:
        if node.kind != "name":  # A bare word may be a setting, as in option(redSB).
            reader.mention(reader.evaluate(node))
    cause = f"the result of {shorten(word.text)} is not computed: write it out"
    return Opaque(reader.error(cause, word.position), not _GIVE_NO_IDEAL.fullmatch(word.text))


def _operands(reader: Scope) -> list[Value]:
    """The values of the arguments. Magma's are in ideal<P | ...>, and Macaulay2's may be in quotes."""
    with reader.using(None):
        if reader.accept("<"):
            ring = reader.single(reader.primary())
            reader.expect("|")
            with reader.using(ring):
                members = [] if reader.next.kind == ">" else reader.listing()
                reader.expect(">")
                return list(map(reader.evaluate, members))
        given = read_arguments(reader)
        refuse_options(given)
        nodes = given.positional
        if [node.kind for node in nodes] == ["string"]:
            with reader.inside(nodes[0]):
                nodes = reader.listing()
        return list(map(reader.evaluate, nodes))


def _ideal(reader: Scope, operands: list[Value]) -> Value:
    if len(operands) > 1 and isinstance(operands[0], Rings):  # The ring in Ideal(P, ...) adds nothing.
        operands = operands[1:]
    if len(operands) == 1 and isinstance(operands[0], Rings):
        return Opaque(
            reader.error("the ideal of a ring is not read: write its relations"), may_be_ideal=False
        )
    if opaque := next((value for value in operands if isinstance(value, Opaque)), None):
        return Opaque(opaque.error)
    return Ideal(values.generators(Listing(operands)))


def _monomial_ideal(reader: Scope, operands: list[Value]) -> Value:
    ideal = _ideal(reader, operands)
    if any(list(f.above.values()) != [1] for f in values.generators(ideal)):
        raise InputError("monomialIdeal would keep only the leading monomials: write those, or ideal(...)")
    return ideal


def _same_ideal(reader: Scope, operands: list[Value]) -> Value:
    """The same ideal on other generators, as from std or trim."""
    if len(operands) != 1:
        raise InputError("this function is read only with one argument")
    return _ideal(reader, operands)


def _generators(reader: Scope, operands: list[Value]) -> Value:
    """The generators of a ring, or some list that generates the same ideal."""
    if len(operands) == 1 and isinstance(operands[0], Rings):
        return Listing(generators_of(reader.single(operands[0].summands)))
    ideal = _same_ideal(reader, operands)
    return Listing([ideal], is_exact=False) if isinstance(ideal, Ideal) else ideal


def generators_of(ring: Written) -> list[Fraction]:
    return [values.generator(name, ring.presentation) for name in ring.generators]


def _number(operands: list[Value]) -> int:
    if len(operands) != 1 or not isinstance(operands[0], Fraction) or operands[0].integer is None:
        raise InputError("expected one integer in the brackets")
    return operands[0].integer


def _integer_operands(reader: Scope) -> list[Value]:
    given = read_arguments(reader)
    refuse_options(given)
    return [values.constant(reader.integer(node, "the argument")) for node in given.positional]


def _maxideal(reader: Scope) -> Value:
    """Singular's power of the ideal of the variables."""
    exponent = max(0, _number(_integer_operands(reader)))
    return values.power(Ideal(generators_of(reader.ring_here())), exponent)


def _jacobian(reader: Scope, operands: list[Value]) -> Value:
    """The ideal of the partial derivatives of one polynomial."""
    ring = reader.ring_here()
    home = ring.presentation
    if len(operands) != 1 or not isinstance(operands[0], Fraction):
        raise InputError("the partial derivatives are read only of one polynomial")
    f = values.moved(operands[0], home)
    if any(factor.used_names & set(ring.generators) for factor in f.below):
        raise InputError("the partial derivatives of a fraction are not read")
    places = [home.spellings[name] for name in ring.generators]
    return Ideal([f._replace(above=derivative(f.above, i, home.modulus)) for i in places])


def member(listing: Value, index: int, first: int | None) -> Value:
    """The member with this number, where the numbers begin at `first`."""
    if not isinstance(listing, Listing) or not listing.is_exact or first is None:
        raise InputError("it is not known which member this number picks: write the member out")
    if not 0 <= index - first < len(listing.members):
        raise InputError("there is no member or generator with this number")
    return listing.members[index - first]


def _variable(reader: Scope) -> Value:
    """Singular's var(1)."""
    return member(Listing(generators_of(reader.ring_here())), _number(_integer_operands(reader)), 1)


def primitive_element(reader: Scope) -> Value:
    """GAP's Z(q): the root of the Conway polynomial, which for a prime is the least primitive root."""
    field = Presentation.galois_field(_number(_integer_operands(reader)))
    if field.degree > 1:
        return values.generator(ALPHA, field)
    if field.modulus >= 2**32:
        raise InputError("Z(p) is read only for p < 2^32: write the number itself")
    from sympy import primitive_root

    return values.constant(int(primitive_root(field.modulus)), field)


def converted(reader: Scope, ring: Written) -> Value:
    """R(2) and R(f) are elements of R, and P([3, 0, 1]) has those coefficients, the constant term first."""
    home = ring.presentation
    given = read_arguments(reader)
    refuse_options(given)
    operands = list(map(reader.evaluate, given.positional))
    if len(operands) != 1:
        raise InputError("a ring is applied to one element, or to one list of coefficients")
    value = operands[0]
    if isinstance(value, Listing) and value.is_exact and value.members and len(ring.generators) == 1:
        (x,) = generators_of(ring)
        value = values.total([values.product(c, values.power(x, e)) for e, c in enumerate(value.members)])
    if isinstance(value, Opaque):
        return value
    if not isinstance(value, Fraction):
        raise values.unsuited(value, "an element")
    code = given.positional[0].value
    if home.degree > 1 and prime_power(home.modulus) == (home.modulus, 1) and code >= home.modulus:
        raise AmbiguityError(
            "over this field the number may be a multiple of 1, as in Sage, or the code of an element, as in "
            "galois: write the element with the field's generator"
        )
    return values.moved(value, home)


def _of_operands(function: Callable[[Scope, list[Value]], Value]) -> Callable[[Scope], Value]:
    return lambda reader: function(reader, _operands(reader))


_GIVE_THE_IDEAL = ("trim", "std", "groebner", "slimgb", "interred")
_GIVE_GENERATORS = (
    *("matrix", "gens", "generators", "vars", "mingens", "gb", "groebner_basis"),
    *("GroebnerBasis", "Basis", "Generators", "IndeterminatesOfPolynomialRing"),
)
FUNCTIONS: dict[str, Callable[[Scope], Value]] = {
    **dict.fromkeys(("ideal", "Ideal"), _of_operands(_ideal)),
    **dict.fromkeys(_GIVE_THE_IDEAL, _of_operands(_same_ideal)),
    **dict.fromkeys(_GIVE_GENERATORS, _of_operands(_generators)),
    **dict.fromkeys(("jacob", "JacobianIdeal"), _of_operands(_jacobian)),
    "monomialIdeal": _of_operands(_monomial_ideal),
    "maxideal": _maxideal,
    "var": _variable,
}


def method(reader: Scope, owner: Value, word: Token) -> Value:
    """Sage's owner.word(...), for a method that makes no ring."""
    name = word.text
    ring = reader.single(owner.summands) if isinstance(owner, Rings) and not is_question(name) else None
    if ring is not None and name == "ideal":
        with reader.using(ring):
            return FUNCTIONS[name](reader)
    given = read_arguments(reader) if reader.next.kind == "(" else Arguments([], {})
    if is_question(name):
        return question(reader, word, [reader.leaf(owner, word.position), *given.positional])
    refuse_options(given)
    if name in ("gens", "groebner_basis") and not given.positional:
        return _generators(reader, [owner])
    if ring is not None and name == "irrelevant_ideal" and not given.positional:
        return Ideal(generators_of(ring))
    if ring is not None and name == "gen" and len(given.positional) < 2:
        index = sum(reader.integer(node, "the number of a generator") for node in given.positional)
        return member(Listing(generators_of(ring) or [values.constant(1, ring.presentation)]), index, 0)
    raise InputError(f"the method {shorten(name)} is not known: write out its result, or leave it out")
