"""Rings that Sage, Magma, Macaulay2 and GAP write as functions, such as PolynomialRing(GF(2), 'x')."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ringlab.algebra.polynomials import shifted
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.reading.languages import GAP, MAGMA
from ringlab.reading.trees import Node
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.text import values
from ringlab.rings.text.algebraic_numbers import cyclotomic
from ringlab.rings.text.brackets import with_group
from ringlab.rings.text.functions import Arguments, read_arguments, refuse_options, rest_of_arguments
from ringlab.rings.text.groups import at_named_group, read_group
from ringlab.rings.text.notation import Written, program_tensor
from ringlab.rings.text.scope import Scope
from ringlab.rings.text.values import Listing, Rings
from ringlab.rings.text.variables import names_in, read_variables

_GLOBAL_ORDERS = set("lex invlex deglex degrevlex degneglex glex grevlex lp rp dp Dp".split())  # noqa: SIM905
_LOCAL_ORDERS = {"neglex", "negdeglex", "negdegrevlex", "ls", "ds", "Ds"}
_NAME_OPTIONS = ("name", "names")


def _base(reader: Scope, opening: str) -> Written:
    """The ring that comes first in the brackets. The names before the = sign are not for it."""
    reader.expect(opening)
    announced, reader.announced = reader.announced, []
    base = reader.single(reader.product())
    reader.announced = announced
    return base


def _polynomial_ring(reader: Scope, *, series: bool = False, laurent: bool = False) -> Written:
    base = _base(reader, "(")
    reader.accept(",")
    written = _with_variables(reader, base, series)
    return replace(written, laurent=(*written.laurent, *written.newest)) if laurent else written


def _with_variables(reader: Scope, base: Written, series: bool) -> Written:
    """The rest of PolynomialRing(k, ...): names, a number of variables and a term order, in any order."""
    position = reader.next.position
    with reader.using(Written(Presentation(0))):
        given = rest_of_arguments(reader)
    refuse_options(
        given, *_NAME_OPTIONS, "n", "num_gens", "order", "sparse", "implementation", "default_prec"
    )
    names: list[str] = []
    counts: list[int] = []
    for option, node in [*(("", node) for node in given.positional), *given.options.items()]:
        is_order = (
            node.kind == "string" and len(node.name) > 2 and node.name in _GLOBAL_ORDERS | _LOCAL_ORDERS
        )
        if option == "order" or (not option and is_order):
            series |= _is_local(node.name)
        elif option in ("n", "num_gens") or (not option and node.kind not in ("string", "name", "tuple")):
            counts.append(reader.integer(node, "the number of variables"))
        elif option in ("", *_NAME_OPTIONS):
            names += names_in(reader, node)
    if len(counts) > 1:
        raise InputError("expected one number of variables")
    return reader.adjoin(base, _variables(reader, names, *counts), position, series=series)


def _is_local(order: str) -> bool:
    """Whether a term order makes the ring its localisation at the origin."""
    if order not in _GLOBAL_ORDERS | _LOCAL_ORDERS:
        raise InputError(
            f"the term order {shorten(order)} is not known: leave it out, or write [[x,y]] if it is local"
        )
    return order in _LOCAL_ORDERS


def _variables(reader: Scope, names: list[str], count: int | None = None) -> list[str]:
    """The names of the variables, from those that were given and their number, as each program makes them."""
    if count is not None:
        require_within("variables", count, "the number of variables")
    if not names:
        names, reader.announced = reader.announced, []
    counts_from_one = reader.language in (MAGMA, GAP)
    if not names and counts_from_one:  # The variables need no names there, and are written P.1, P.2, ...
        return [f"x{index}" for index in range(1, 2 if count is None else count + 1)]
    if not names:
        raise InputError("expected the names of the variables, as in PolynomialRing(GF(2), 'x,y')")
    if len(names) == 1 and count is not None and names[0].endswith("[]"):  # Magma's P<[x]>.
        return [f"{names[0][:-1]}{index}]" for index in range(1, count + 1)]
    if len(names) == 1 and count is not None and count > 1 and not counts_from_one:
        return [f"{names[0]}{index}" for index in range(count)]
    if count not in (None, len(names)):
        raise InputError(f"the number of variables is not that of their names, {len(names)}: name each one")
    return names


def _boolean_ring(reader: Scope) -> Written:
    """BooleanPolynomialRing(3, 'x') is over GF(2), and each of its variables is idempotent."""
    reader.expect("(")
    free = _with_variables(reader, Written(Presentation.galois_field(2)), series=False)
    one = (0,) * len(free.newest)
    return free.relate({shifted(one, i, 2): 1, shifted(one, i, 1): 1} for i in range(len(one)))


def _quo(reader: Scope, *, declares: bool = False) -> Written:
    """quo<P | f, g>, and AffineAlgebra<k, x, y | f, g>, which `declares` the variables."""
    ring = _base(reader, "<")
    if declares:
        position = reader.expect(",").position
        ring = reader.adjoin(ring, read_variables(reader), position)
    reader.expect("|")
    if reader.next.kind != ">":
        ring = reader.divide(ring, reader.listing)
    reader.expect(">")
    return ring


def _quotient_ring(reader: Scope) -> Written:
    """QuotientRing(P, I)"""
    above = _base(reader, "(")
    reader.expect(",")
    return read_quotient_arguments(reader, above)


def read_quotient_arguments(reader: Scope, above: Written) -> Written:
    """The rest of Sage's P.quotient(I, names='a'), after the opening bracket."""
    names: list[str] = []

    def relations() -> list[Node]:
        given = rest_of_arguments(reader)
        names.extend(_new_names(reader, given))
        if not given.positional:
            raise InputError("expected the relations in the brackets")
        return given.positional

    quotient = reader.divide(above, relations)
    return named(reader, quotient, names) if names else quotient


def _new_names(reader: Scope, given: Arguments) -> list[str]:
    """The names for a new ring's generators. If they are the last of the arguments, they are taken out."""
    refuse_options(given, *_NAME_OPTIONS)
    nodes = list(given.options.values())
    if given.positional[1:] and any(part.kind == "string" for part in given.positional[-1].walk()):
        nodes.append(given.positional.pop())
    return [name for node in nodes for name in names_in(reader, node)]


def named(reader: Scope, ring: Written, names: list[str]) -> Written:
    """F.<a> = GF(4) and Q.<a,b> = P.quotient(I) give second names to generators that exist already."""
    home, own = ring.presentation, ring.generators
    if len(names) != max(1, len(own)) or len(set(names)) < len(names):
        raise InputError(f"the ring has {len(own)} generators, so it takes as many different names")
    if not own:  # The generator of Z/m is 1.
        reader.values[names[0]] = values.constant(1, home)
    elif not home.variables:
        return reader.declare(replace(ring, presentation=home.with_alias(names[0])), names)
    for new, old in zip(names, own, strict=False):
        reader.values.pop(new, None)
        if new != old:
            reader.values[new] = values.generator(old, home)
    return ring


def _ext(reader: Scope) -> Written:
    """ext<k | f>"""
    base = _base(reader, "<")
    reader.expect("|")
    with reader.using(None):
        given = Arguments([reader.expression()], {})
    reader.expect(">")
    return extension(reader, base, given)


def extension(reader: Scope, base: Written, given: Arguments) -> Written:
    """The base with a root of a polynomial, or the field of a given degree over it."""
    names = _new_names(reader, given) or reader.announced
    reader.announced = []
    if len(names) > 1 or len(given.positional) != 1:
        raise InputError("an extension takes one polynomial or degree, and one name for its generator")
    node, scalars = given.positional[0], base.presentation
    if any(part.kind in ("name", "value") for part in node.walk()):
        unknown, f = reader.polynomial(node, scalars)
        return reader.adjoin(base, names or [unknown], node.position).relate([f])
    if scalars.names or not scalars.written_as_field:
        raise InputError("only a prime field is extended by a degree: write GF(q), or give a polynomial")
    power = Node("power", node.position, (Node("number", 0, value=scalars.modulus), node))
    field = Presentation.galois_field(reader.integer(power, "the order"))
    return reader.declare(Written(field.with_alias(names[0] if names else ALPHA)), names)


def _as_field(reader: Scope) -> Written:
    """Macaulay2's toField R and GF R, which declare a quotient to be a field."""
    ring = reader.single(reader.primary())
    if not PresentedRing(ring.resolved()).is_field():
        raise InputError("this ring is declared to be a field, but is none")
    return ring


def _group_algebra(reader: Scope) -> Written:
    """GroupAlgebra(k, G), and Sage's GroupAlgebra(G, k)."""
    position = reader.expect("(").position
    if at_named_group(reader):
        orders = read_group(reader)
        base = _base(reader, ",")
    else:
        base = reader.single(reader.product())
        reader.expect(",")
        orders = read_group(reader)
    reader.expect(")")
    return with_group(reader, base, orders, position)


def read_rings(reader: Scope) -> list[list[Written]]:
    """The rings in (R, S) or ([R, S])."""
    given = read_arguments(reader)
    refuse_options(given)
    members = list(map(reader.evaluate, given.positional))
    if len(members) == 1 and isinstance(members[0], Listing):
        members = list(members[0].members)
    rings = [member.summands for member in members if isinstance(member, Rings)]
    if not rings or len(rings) < len(members):
        raise InputError("expected rings, with commas between them")
    require_within("variables", sum(map(len, rings)), "the number of summands")
    return rings


def _tensor(reader: Scope) -> Written:
    product, *others = map(reader.single, read_rings(reader))
    for other in others:
        product = program_tensor(product, other)
    return reader.declare(product)


def _cyclotomic_integers(reader: Scope, name: str, order: int) -> Written:
    position = reader.expect("(").position
    reader.expect(")")
    names, reader.announced = reader.announced[:1] or [name], []
    return reader.adjoin(Written(Presentation(0)), names, position).relate([cyclotomic(order)])


def _expect_words(reader: Scope, phrase: str) -> None:
    if not reader.accept_words(phrase):
        raise reader.unexpected(repr(phrase))


def _described(reader: Scope) -> Written:
    """Sage's own words: Multivariate Polynomial Ring in x, y over Finite Field of size 2."""
    position = reader.next.position
    quotient = reader.accept_words("quotient")
    _expect_words(reader, "Polynomial Ring in")
    names = read_variables(reader)
    _expect_words(reader, "over")
    base = reader.single(reader.primary())
    if reader.accept_words("modulo"):
        base = reader.divide(base, lambda: [reader.factor()])
    if not quotient:
        return reader.adjoin(base, names, position)
    _expect_words(reader, "with modulus")
    with reader.using(None):
        _, f = reader.polynomial(reader.expression(), base.presentation)
    return reader.adjoin(base, names[:1], position).relate([f])


def _described_quotient(reader: Scope) -> Written:
    """Quotient of ... by the ideal (f, g)"""
    _expect_words(reader, "of")
    above = reader.single(reader.primary())
    _expect_words(reader, "by the ideal")
    return reader.divide(above, lambda: [reader.atom()])


DIRECT_SUMS = ("directsum", "directproduct", "cartesianproduct")
CONSTRUCTORS: dict[str, Callable[[Scope], Written]] = {
    "polynomialring": _polynomial_ring,
    "polynomialalgebra": _polynomial_ring,
    "powerseriesring": partial(_polynomial_ring, series=True),
    "localpolynomialring": partial(_polynomial_ring, series=True),
    "laurentpolynomialring": partial(_polynomial_ring, laurent=True),
    "quo": _quo,
    "quotientring": _quotient_ring,
    "affinealgebra": partial(_quo, declares=True),
    "ext": _ext,
    "tofield": _as_field,
    "groupalgebra": _group_algebra,
    "groupring": _group_algebra,
    "tensor": _tensor,
    "tensorproduct": _tensor,
    "booleanpolynomialring": _boolean_ring,
    "gaussianintegers": partial(_cyclotomic_integers, name="i", order=4),
    "eisensteinintegers": partial(_cyclotomic_integers, name="omega", order=3),
    "multivariate": _described,
    "univariate": _described,
    "quotient": _described_quotient,
}
"""The reader for what follows each word, which is given here as `name_key` gives it."""
