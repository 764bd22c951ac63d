"""Lists of variables: x, y or 'x,y' or x_1, ..., x_4 or a..d."""

import re
from itertools import product
from math import prod

from ringlab.budget import require_within
from ringlab.rings.text.ideals import IdealParser
from ringlab.rings.text.tokens import CLOSING, QUOTES
from ringlab.rings.text.trees import Node


def read_variables(parser: IdealParser, *, single: bool = False) -> list[str]:
    """Names with commas between them. They stop before an option such as order='lex', or a number.

    With `single`, only one argument is read: a name, or a list in quotes or brackets.
    """
    items = _item(parser)
    while not single:
        if parser.next.kind == "," and (parser.peek(1).kind == "number" or parser.at_option(1)):
            break
        comma = parser.accept(",")
        if parser.next.kind == "..":
            items += _range(parser, items.pop())
        elif parser.next.kind == "…":
            items += parser.after_dots(items, lambda: _name(parser), ",")
        elif comma and parser.next.kind not in CLOSING.values():
            items += _item(parser)
        else:
            break
        require_within("variables", len(items), "the number of variables")
    return [item.name for item in items]


def _name(parser: IdealParser) -> Node:
    if parser.next.text == "symbol" and parser.peek(1).kind == "name":  # Macaulay2's way to quote.
        parser.take()
    word = parser.expect("name", "a variable")
    return Node("name", word.position, name=parser.with_index_values(word.text))


def _item(parser: IdealParser) -> list[Node]:
    """One name, or a list of them in quotes or brackets."""
    opening = parser.accept(*QUOTES, "[", "(", "{")
    if not opening:
        return [_name(parser)]
    with parser.nested():
        names = read_variables(parser)
        while opening.kind in QUOTES and parser.next.kind == "name":  # As in 'x y'.
            names += read_variables(parser)
    closing = CLOSING.get(opening.kind, opening.kind)
    parser.expect(closing, f"a comma or {closing!r}")
    return [Node("name", opening.position, name=name) for name in names]


def _range(parser: IdealParser, first: Node) -> list[Node]:
    """a..d or x_1..x_4. With several indices, as in Macaulay2, each runs through its own range."""
    if "," not in first.name:
        return [first, *parser.after_dots([first], lambda: _name(parser), "..")]
    parser.take()
    last = _name(parser)
    pattern, *bounds = _indices(first.name)
    other_pattern, *tops = _indices(last.name)
    ranges = [range(int(low), int(high) + 1) for low, high in zip(bounds, tops, strict=False)]
    if pattern != other_pattern or not all(ranges):
        raise parser.error(
            "a range of variables is written a..d, x_1..x_4 or x_(1,1)..x_(2,3)", last.position
        )
    require_within("variables", prod(map(len, ranges)), "the number of variables")
    return [first._replace(name=pattern % indices) for indices in product(*ranges)]


def _indices(name: str) -> list[str]:
    """The name with %d for each index, and then the indices."""
    index = re.compile(r"(?<=[\[{,])[0-9]{1,9}(?=[\]},])")
    return [index.sub("%d", name), *index.findall(name)]
