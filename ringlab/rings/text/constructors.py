"""Rings that Sage, Magma, Macaulay2 and GAP write as functions, such as PolynomialRing(GF(2), 'x')."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ringlab.algebra.polynomials import shifted
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.text.algebraic_numbers import cyclotomic
from ringlab.rings.text.brackets import with_group
from ringlab.rings.text.groups import read_group
from ringlab.rings.text.notation import Written
from ringlab.rings.text.relations import univariate
from ringlab.rings.text.ring_parser import RingParser
from ringlab.rings.text.tokens import QUOTES, tokenize
from ringlab.rings.text.trees import Node
from ringlab.rings.text.variables import read_variables

_GLOBAL_ORDERS = set("lex invlex deglex degrevlex degneglex glex grevlex lp rp dp Dp".split())  # noqa: SIM905
_LOCAL_ORDERS = {"neglex", "negdeglex", "negdegrevlex", "ls", "ds", "Ds"}
_HARMLESS_OPTIONS = {"sparse", "implementation", "default_prec"}


def _polynomial_ring(reader: RingParser, *, series: bool = False, laurent: bool = False) -> list[Written]:
    """PolynomialRing(k, ...), with names, a number of variables, a term order and options in any order."""
    position = reader.expect("(").position
    base = reader.single(reader.product())
    names: list[str] = []
    count = None
    while reader.accept(","):
        option = reader.take().text if reader.at_option() else ""
        if option:
            reader.take()
        quoted = reader.peek(1).text if reader.next.kind in QUOTES else ""
        if option == "order" or (not option and len(quoted) > 2 and quoted in _GLOBAL_ORDERS | _LOCAL_ORDERS):
            if _is_local(reader.skip_argument()):
                series = True
        elif option in _HARMLESS_OPTIONS:
            reader.skip_argument()
        elif option not in ("", "name", "names", "n", "num_gens"):
            raise InputError(f"the option {shorten(option)} is not read, since it may change the ring")
        elif reader.next.kind == "number" or reader.next.text in reader.definitions:
            count = reader.integer(reader.expression(), "the number of variables")
        else:
            names += read_variables(reader, single=True)
    reader.expect(")", "a comma or ')'")
    written = reader.adjoin(base, _variables(reader, names, count), position, series=series)
    return [replace(written, laurent=(*written.laurent, *written.newest)) if laurent else written]


def _is_local(order: str) -> bool:
    """Whether a term order makes the ring its localisation at the origin."""
    if order not in _GLOBAL_ORDERS | _LOCAL_ORDERS:
        raise InputError(
            f"the term order {shorten(order)} is not known: leave it out, or write [[x,y]] if it is local"
        )
    return order in _LOCAL_ORDERS


def _variables(reader: RingParser, names: list[str], count: int | None) -> list[str]:
    """The names of the variables, from those that were given and their number, as each program makes them."""
    if count is not None:
        require_within("variables", count, "the number of variables")
    if not names:
        names, reader.announced = reader.announced, []
    if not names and reader.dialect == "Magma":  # Its variables need no names, and are written P.1, P.2, ...
        return [f"x{index}" for index in range(1, 2 if count is None else count + 1)]
    if not names:
        raise InputError("expected the names of the variables, as in PolynomialRing(GF(2), 'x,y')")
    if len(names) == 1 and count is not None and count > 1 and reader.dialect != "Magma":
        return [f"{names[0]}{index}" for index in range(count)]
    if len(names) == 1 and count is not None and names[0].endswith("[]"):  # Magma's P<[x]>.
        return [f"{names[0][:-1]}{index}]" for index in range(1, count + 1)]
    if count not in (None, len(names)):
        raise InputError(f"the number of variables is not that of their names, {len(names)}: name each one")
    return names


def _boolean_ring(reader: RingParser) -> list[Written]:
    """BooleanPolynomialRing(3, 'x') is over GF(2), and each of its variables is idempotent."""
    opening = reader.expect("(")
    field = "F_2" if reader.next.kind == ")" else "F_2,"
    reader.push(opening, *(token._replace(position=opening.position) for token in tokenize(field)[:-1]))
    (free,) = _polynomial_ring(reader)
    one = (0,) * len(free.newest)
    return [free.relate({shifted(one, i, 2): 1, shifted(one, i, 1): 1} for i in range(len(one)))]


def _quotient(reader: RingParser) -> list[Written]:
    """quo<P | f, g>"""
    reader.expect("<")
    announced, reader.announced = reader.announced, []
    above = reader.single(reader.product())
    reader.announced = announced
    reader.expect("|")
    quotient = above if reader.next.kind == ">" else reader.divide(above, reader.listing)
    reader.expect(">")
    return [quotient]


def _quotient_ring(reader: RingParser) -> list[Written]:
    """QuotientRing(P, I)"""
    reader.expect("(")
    above = reader.single(reader.product())
    reader.expect(",")
    return [read_quotient_arguments(reader, above)]


def read_quotient_arguments(reader: RingParser, above: Written) -> Written:
    """The rest of Sage's P.quotient(I, names='a'), after the opening bracket."""

    def relations() -> list[Node]:
        nodes = reader.equalities()
        while reader.next.kind == "," and not (reader.peek(1).kind in QUOTES or _at_names(reader)):
            reader.take()
            nodes += reader.equalities()
        return nodes

    quotient = reader.divide(above, relations)
    if reader.accept(","):
        reader.announced = _new_names(reader)
    reader.expect(")", "an operator, a comma or ')'")
    return quotient


def _at_names(reader: RingParser) -> bool:
    in_list = reader.peek(1).kind in ("(", "[") and reader.peek(2).kind in QUOTES
    return in_list or (reader.at_option(1) and reader.peek(1).text in ("name", "names"))


def _new_names(reader: RingParser) -> list[str]:
    if not reader.accept_words("names ="):
        reader.accept_words("name =")
    return read_variables(reader, single=True)


def _affine_algebra(reader: RingParser) -> list[Written]:
    """AffineAlgebra<k, x, y | f, g>"""
    position = reader.expect("<").position
    base = reader.single(reader.product())
    reader.expect(",")
    free = reader.adjoin(base, read_variables(reader), position)
    reader.expect("|")
    quotient = reader.divide(free, reader.listing)
    reader.expect(">")
    return [quotient]


def _extension(reader: RingParser) -> list[Written]:
    """ext<k | f>"""
    reader.expect("<")
    base = reader.single(reader.product())
    reader.expect("|")
    return [read_extension(reader, base, ">")]


def read_extension(reader: RingParser, base: Written, closing: str) -> Written:
    """The base with a root of a polynomial, or the field of a given degree over it. A name may follow."""
    with reader.using(()):
        node = reader.expression()
    names, reader.announced = reader.announced, []
    if reader.accept(","):
        names = _new_names(reader)
    reader.expect(closing)
    if len(names) > 1:
        raise InputError("an extension has one generator, and takes one name for it")
    scalars = base.presentation
    if not any(part.kind == "name" for part in node.walk()):
        if scalars.names or not scalars.written_as_field:
            raise InputError("only a prime field is extended by a degree: write GF(q), or give a polynomial")
        order = reader.integer(
            Node("power", node.position, (Node("number", 0, value=scalars.modulus), node)), "the order"
        )
        return Written(Presentation.galois_field(order).with_alias(names[0] if names else ALPHA))
    unknown, f = univariate(reader, node, scalars)
    return reader.adjoin(base, names if names else [unknown], node.position).relate([f])


def _as_field(reader: RingParser) -> list[Written]:
    """Macaulay2's toField R and GF R, which declare a quotient to be a field."""
    summands = reader.primary()
    if not PresentedRing(reader.single(summands).resolved()).is_field():
        raise InputError("this ring is declared to be a field, but is none")
    return summands


def _group_algebra(reader: RingParser) -> list[Written]:
    """GroupAlgebra(k, G), and Sage's GroupAlgebra(G, k)."""
    position = reader.expect("(").position
    if "Group" in reader.next.text or reader.next.text in reader.groups:
        orders = read_group(reader)
        reader.expect(",")
        base = reader.single(reader.product())
    else:
        base = reader.single(reader.product())
        reader.expect(",")
        orders = read_group(reader)
    reader.expect(")")
    return [with_group(reader, base, orders, position)]


def _ring_list(reader: RingParser) -> list[list[Written]]:
    """(R, S) or ([R, S])"""
    reader.expect("(")
    opening = reader.accept("[")
    rings = [reader.product()]
    while reader.accept(","):
        rings.append(reader.product())
        require_within("variables", sum(map(len, rings)), "the number of summands")
    if opening:
        reader.expect("]")
    reader.expect(")")
    return rings


def _direct_sum(reader: RingParser) -> list[Written]:
    return [summand for ring in _ring_list(reader) for summand in ring]


def _tensor(reader: RingParser) -> list[Written]:
    product, *others = map(reader.single, _ring_list(reader))
    for other in others:
        product = reader.program_tensor(product, other)
    return [product]


def _cyclotomic_integers(reader: RingParser, name: str, order: int) -> list[Written]:
    position = reader.expect("(").position
    reader.expect(")")
    if reader.announced:
        name, reader.announced = reader.announced[0], []
    free = reader.adjoin(Written(Presentation(0)), [name], position)
    return [free.relate([cyclotomic(order)])]


def _described(reader: RingParser) -> list[Written]:
    """Sage's own words: Multivariate Polynomial Ring in x, y over Finite Field of size 2."""
    position = reader.next.position
    quotient = reader.accept_words("quotient")
    if not reader.accept_words("polynomial ring in"):
        raise reader.unexpected("'Polynomial Ring in'")
    names = read_variables(reader)
    if not reader.accept_words("over"):
        raise reader.unexpected("'over'")
    base = reader.single(reader.primary())
    if reader.accept_words("modulo"):
        base = reader.divide(base, lambda: [reader.factor()])
    if not quotient:
        return [reader.adjoin(base, names, position)]
    if not reader.accept_words("with modulus"):
        raise reader.unexpected("'with modulus'")
    _, f = univariate(reader, reader.expression(), base.presentation)
    return [reader.adjoin(base, names[:1], position).relate([f])]


def _described_quotient(reader: RingParser) -> list[Written]:
    """Quotient of ... by the ideal (f, g)"""
    if not reader.accept_words("of"):
        raise reader.unexpected("'of'")
    above = reader.single(reader.primary())
    if not reader.accept_words("by the ideal"):
        raise reader.unexpected("'by the ideal'")
    return [reader.divide(above, lambda: [reader.atom()])]


CONSTRUCTORS: dict[str, Callable[[RingParser], list[Written]]] = {
    "polynomialring": _polynomial_ring,
    "polynomialalgebra": _polynomial_ring,
    "powerseriesring": partial(_polynomial_ring, series=True),
    "localpolynomialring": partial(_polynomial_ring, series=True),
    "laurentpolynomialring": partial(_polynomial_ring, laurent=True),
    "quo": _quotient,
    "quotientring": _quotient_ring,
    "affinealgebra": _affine_algebra,
    "ext": _extension,
    "tofield": _as_field,
    "groupalgebra": _group_algebra,
    "groupring": _group_algebra,
    "directsum": _direct_sum,
    "directproduct": _direct_sum,
    "cartesianproduct": _direct_sum,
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
