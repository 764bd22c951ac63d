"""Finite abelian groups, as the orders of their cyclic factors: C4, C_2 x C_2, (Z/2)^3."""

import re

from ringlab.budget import require_within
from ringlab.reading.tokens import CLOSING, Token
from ringlab.rings.text.scope import Scope
from ringlab.rings.text.values import Group

_CYCLIC = re.compile(r"(C|ZZ|Z)(?:_?([0-9]+)|(_)|)(x(?:[CZ]\w*)?)?")
_FUNCTIONS = {"CyclicGroup", "CyclicPermutationGroup", "AbelianGroup", "AdditiveAbelianGroup"}
_KLEIN = {"V4", "V_4", "KleinFourGroup"}
NONABELIAN = re.compile(
    r"S_?[3-9]|A_?[4-9]|D_?(?:[3-9]|[1-9][0-9]+)|Q_?(?:8|16|32)|(?:Symmetric|Dihedral|Alternating|Quaternion)Group"
)


def starts_group(reader: Scope) -> bool:
    """Whether the next tokens have the look of a group, whatever else they might be."""
    ahead = 0
    while reader.peek(ahead).kind in ("(", "{"):
        ahead += 1
    word = reader.with_index_values(reader.peek(ahead).text)
    if (
        isinstance(reader.values.get(word), Group)
        or word in _FUNCTIONS
        or word in _KLEIN
        or NONABELIAN.fullmatch(word)
    ):
        return True
    found = _CYCLIC.fullmatch(word)
    return bool(found and (found[2] or found[3] or reader.peek(ahead + 1).kind in ("/", "(")))


def at_named_group(reader: Scope) -> bool:
    """Whether a group comes next that cannot be a ring, as Z_4 can."""
    word = reader.next.text
    if word in reader.values:
        return isinstance(reader.values[word], Group)
    return word in _FUNCTIONS or word in _KLEIN or re.fullmatch(r"C_?[0-9]+", word) is not None


def read_group(reader: Scope) -> list[int]:
    with reader.using(None):
        orders = _power(reader)
        while reader.accept("×", "⊕", "*") or reader.accept_cross():
            orders += _power(reader)
            require_within("variables", len(orders), "the number of cyclic groups")
    return orders


def _power(reader: Scope) -> list[int]:
    orders = read_group_factor(reader)
    if not reader.accept("^"):
        return orders
    position = reader.next.position
    copies = reader.integer(reader.atom(), "the number of copies")
    if copies < 1:
        raise reader.error("the number of copies of a group is at least 1", position)
    require_within("variables", copies * len(orders), "the number of cyclic groups")
    return orders * copies


def read_group_factor(reader: Scope) -> list[int]:
    """One named group, or a product in brackets."""
    if opening := reader.accept("(", "{"):
        with reader.nested():
            orders = read_group(reader)
        reader.expect(CLOSING[opening.kind])
        return orders
    word = reader.expect("name", "a group, such as C4 or C2 x C2")
    if isinstance(group := reader.values.get(word.text), Group):
        return list(group.orders)
    if NONABELIAN.fullmatch(word.text):
        raise reader.error(
            f"the group {word.text} is not abelian, so its group ring is not commutative", word.position
        )
    if word.text in _KLEIN:
        if reader.accept("("):
            reader.expect(")")
        return [2, 2]
    if word.text in _FUNCTIONS:
        return _given_orders(reader, word)
    return [_cyclic_order(reader, word)]


def _given_orders(reader: Scope, word: Token) -> list[int]:
    """The argument of CyclicGroup(4) or AbelianGroup([2, 4])."""
    given = reader.atom()
    orders = given.parts if given.kind == "tuple" else [given]
    # Sage's AbelianGroup(2) is Z x Z.
    if not given.square and (len(orders) > 1 or "Abelian" in word.text):
        raise reader.error("give the orders of the cyclic groups as one list, as in [2, 4]", word.position)
    return [reader.integer(node, "the order of a group") for node in orders]


def _cyclic_order(reader: Scope, word: Token) -> int:
    """The order of C4, C_{2^2}, Z_4 or Z/4Z, whose first word is taken already."""
    found = _CYCLIC.fullmatch(reader.with_index_values(word.text))
    if not found:
        raise reader.error("expected a group, such as C4 or C2 x C2", word.position)
    _, number, _, rest = found.groups()
    if rest:
        reader.push(Token("name", rest, word.position))
    if number:
        reader.push(Token("number", number, word.position))
    if not (number or rest) and reader.accept("/"):
        order = reader.factor()
        if reader.next.text in ("Z", "ZZ"):
            reader.take()
    else:
        order = reader.atom()
    return reader.integer(order, "the order of a group")
