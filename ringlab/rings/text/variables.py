"""Lists of variables: x, y or 'x,y' or x_1, ..., x_4 or a..d."""

import re
from itertools import product
from math import prod

from ringlab.budget import require_within
from ringlab.reading.tokens import CLOSING
from ringlab.reading.trees import Node
from ringlab.rings.text.scope import Scope


def read_variables(reader: Scope, *, single: bool = False) -> list[str]:
    """Names with commas between them. They stop before an option such as Degrees => {1, 2}.

    With `single`, only one argument is read: a name, or a list in quotes or brackets.
    """
    items = _item(reader)
    while not single:
        if reader.next.kind == "," and reader.peek(2).kind == "=>":
            break
        comma = reader.accept(",")
        if reader.next.kind == "..":
            items += _range(reader, items.pop())
        elif reader.next.kind == "…":
            items += reader.after_dots(items, lambda: _name(reader), ",")
        elif comma and reader.next.kind not in CLOSING.values():
            items += _item(reader)
        else:
            break
        require_within("variables", len(items), "the number of variables")
    return [item.name for item in items]


def _name(reader: Scope) -> Node:
    if reader.next.text == "symbol" and reader.peek(1).kind == "name":  # Macaulay2's way to quote.
        reader.take()
    word = reader.expect("name", "a variable")
    return Node("name", word.position, name=reader.with_index_values(word.text))


def _item(reader: Scope) -> list[Node]:
    """One name, or a list of them in quotes or brackets."""
    token = reader.next
    if reader.accept("string"):
        names = names_in(reader, Node("string", token.position, name=token.text))
    elif reader.accept("[", "(", "{"):
        with reader.nested():
            names = read_variables(reader)
        reader.expect(CLOSING[token.kind], f"a comma or {CLOSING[token.kind]!r}")
    else:
        return [_name(reader)]
    return [Node("name", token.position, name=name) for name in names]


def names_in(reader: Scope, argument: Node) -> list[str]:
    """The names in an argument such as x, 'x,y', 'x y' or ['x', 'y']."""
    if argument.kind == "name":
        return [argument.name]
    if argument.kind == "tuple":
        return [name for part in argument.parts for name in names_in(reader, part)]
    if argument.kind != "string":
        raise reader.error("expected names, such as 'x,y'", argument.position)
    with reader.inside(argument):
        names = read_variables(reader)
        while reader.next.kind == "name":
            names += read_variables(reader)
    return names


def _range(reader: Scope, first: Node) -> list[Node]:
    """a..d or x_1..x_4. With several indices, as in Macaulay2, each runs through its own range."""
    if "," not in first.name:
        return [first, *reader.after_dots([first], lambda: _name(reader), "..")]
    reader.take()
    last = _name(reader)
    pattern, *bounds = _indices(first.name)
    other_pattern, *tops = _indices(last.name)
    ranges = [range(int(low), int(high) + 1) for low, high in zip(bounds, tops, strict=False)]
    if pattern != other_pattern or not all(ranges):
        raise reader.error(
            "a range of variables is written a..d, x_1..x_4 or x_(1,1)..x_(2,3)", last.position
        )
    require_within("variables", prod(map(len, ranges)), "the number of variables")
    return [first._replace(name=pattern % indices) for indices in product(*ranges)]


def _indices(name: str) -> list[str]:
    """The name with %d for each index, and then the indices."""
    index = re.compile(r"(?<=[\[{,])[0-9]{1,9}(?=[\]},])")
    return [index.sub("%d", name), *index.findall(name)]
