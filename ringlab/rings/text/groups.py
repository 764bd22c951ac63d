"""Finite abelian groups, as the orders of their cyclic factors: C4, C_2 x C_2, (Z/2)^3."""

import re

from ringlab.budget import require_within
from ringlab.rings.text.ideals import IdealParser
from ringlab.rings.text.tokens import CLOSING, Token

_CYCLIC = re.compile(r"(C|ZZ|Z)(?:_?([0-9]+)|(_)|)(x(?:[CZ]\w*)?)?")
_FUNCTIONS = {"CyclicGroup", "CyclicPermutationGroup", "AbelianGroup", "AdditiveAbelianGroup"}
_KLEIN = {"V4", "V_4", "KleinFourGroup"}
NONABELIAN = re.compile(
    r"S_?[3-9]|A_?[4-9]|D_?(?:[3-9]|[1-9][0-9]+)|Q_?(?:8|16|32)|(?:Symmetric|Dihedral|Alternating|Quaternion)Group"
)


def starts_group(parser: IdealParser) -> bool:
    """Whether the next tokens have the look of a group, whatever else they might be."""
    ahead = 0
    while parser.peek(ahead).kind in ("(", "{"):
        ahead += 1
    word = parser.with_index_values(parser.peek(ahead).text)
    if word in parser.groups or word in _FUNCTIONS or word in _KLEIN or NONABELIAN.fullmatch(word):
        return True
    found = _CYCLIC.fullmatch(word)
    return bool(found and (found[2] or found[3] or parser.peek(ahead + 1).kind in ("/", "(")))


def at_named_group(parser: IdealParser) -> bool:
    """Whether a group comes next that cannot be a ring, as Z_4 can."""
    word = parser.next.text
    return word in _FUNCTIONS or word in _KLEIN or re.fullmatch(r"C_?[0-9]+", word) is not None


def read_group(parser: IdealParser) -> list[int]:
    orders = _power(parser)
    while parser.accept("×", "⊕", "*") or parser.accept_cross():
        orders += _power(parser)
        require_within("variables", len(orders), "the number of cyclic groups")
    return orders


def _power(parser: IdealParser) -> list[int]:
    orders = read_group_factor(parser)
    if not parser.accept("^"):
        return orders
    position = parser.next.position
    copies = parser.integer(parser.atom(), "the number of copies")
    if copies < 1:
        raise parser.error("the number of copies of a group is at least 1", position)
    require_within("variables", copies * len(orders), "the number of cyclic groups")
    return orders * copies


def read_group_factor(parser: IdealParser) -> list[int]:
    """One named group, or a product in brackets."""
    if opening := parser.accept("(", "{"):
        with parser.nested():
            orders = read_group(parser)
        parser.expect(CLOSING[opening.kind])
        return orders
    word = parser.expect("name", "a group, such as C4 or C2 x C2")
    if word.text in parser.groups:
        return list(parser.groups[word.text])
    if NONABELIAN.fullmatch(word.text):
        raise parser.error(
            f"the group {word.text} is not abelian, so its group ring is not commutative", word.position
        )
    if word.text in _KLEIN:
        if parser.accept("("):
            parser.expect(")")
        return [2, 2]
    if word.text in _FUNCTIONS:
        return _given_orders(parser, word)
    return [_cyclic_order(parser, word)]


def _given_orders(parser: IdealParser, word: Token) -> list[int]:
    """The argument of CyclicGroup(4) or AbelianGroup([2, 4])."""
    given = parser.atom()
    orders = given.parts if given.kind == "tuple" else [given]
    if len(orders) > 1 and not given.square:
        raise parser.error("give the orders of the cyclic groups as one list, as in [2, 4]", word.position)
    return [parser.integer(node, "the order of a group") for node in orders]


def _cyclic_order(parser: IdealParser, word: Token) -> int:
    """The order of C4, C_{2^2}, Z_4 or Z/4Z, whose first word is taken already."""
    found = _CYCLIC.fullmatch(parser.with_index_values(word.text))
    if not found:
        raise parser.error("expected a group, such as C4 or C2 x C2", word.position)
    _, number, _, rest = found.groups()
    if rest:
        parser.push(Token("name", rest, word.position))
    if number:
        parser.push(Token("number", number, word.position))
    if not (number or rest) and parser.accept("/"):
        order = parser.factor()
        if parser.next.text in ("Z", "ZZ"):
            parser.take()
    else:
        order = parser.atom()
    return parser.integer(order, "the order of a group")
