"""What the dots stand for in x_1, ..., x_4, in x_1^2 + ... + x_4^2 and in a..d.

Two items follow one pattern if they differ only in numbers: indices, exponents, or the places of letters in
the alphabet. The dots then fill in an arithmetic progression. Where the items before them leave any doubt
about its step, the text is refused.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError
from ringlab.reading.trees import Node

_INDEX = re.compile(r"0|[1-9][0-9]{0,8}")
_UNCLEAR = "it is ambiguous what the dots stand for: write every item, or a pattern like x_1^2, ..., x_4^2"


def check_run_out(items: Sequence[Node], gap: int) -> None:
    """The items after the dots, which end at the place `gap`, must not show another step than they took."""
    if len(items) > gap + 1:
        model = next((item for item in (items[gap], items[gap - 1]) if item.kind == "power"), items[gap])
        a, b, c = (_numbers(item, model) for item in items[gap - 1 : gap + 2])
        if a and b and c:
            steps = [(y - x, z - y) for x, y, z in zip(a, b, c, strict=True)]
            goes_on = all(s * t > 0 or s == t == 0 for s, t in steps)
            if goes_on and any(s != t for s, t in steps):
                raise InputError(_UNCLEAR)


def filled_in(before: Sequence[Node], last: Node) -> list[Node]:
    """The items that follow `before`, up to and with `last`."""
    if len(before) > 1 and (padded := _in_two_variables([*before[-2:], last])):
        *before, last = padded
    model = next((item for item in (last, before[-1]) if item.kind == "power"), last)
    start, end = _numbers(before[-1], model), _numbers(last, model)
    if start is None or end is None or start == end:
        raise InputError(_UNCLEAR)
    run = _run_up(before, model, start, end)
    _refuse_double_indices(before[-1 - len(run)], last, has_run=bool(run))
    steps = _count_steps(start, end, run)
    require_within("terms", steps, "the list that the dots stand for")
    items = []
    for step in range(1, steps + 1):
        checkpoint()
        numbers = (a + (b - a) // steps * step for a, b in zip(start, end, strict=True))
        items.append(_rebuilt(model, numbers))
    return items


def _refuse_double_indices(first: Node, last: Node, has_run: bool) -> None:
    """x_{1,1}, ..., x_{2,2} may be a diagonal or a whole matrix, and x_{11}, ..., x_{22} may be that too."""
    for low, high in zip(
        *((n.name for n in item.walk() if n.kind == "name") for item in (first, last)), strict=False
    ):
        moving = [(a, b) for a, b in zip(_INDEX.findall(low), _INDEX.findall(high), strict=False) if a != b]
        if (len(moving) > 1 and not has_run) or any(a == "11" and 20 < int(b) < 100 for a, b in moving):
            raise InputError(_UNCLEAR)


def _in_two_variables(items: Sequence[Node]) -> list[Node]:
    """x^3, x^2*y and y^3 in the one shape x^a*y^b, if they are monomials of one degree in two variables."""
    monomials = [_exponents(item) for item in items]
    names = sorted(set().union(*monomials))
    if not all(monomials) or len(names) != 2 or len({monomial.total() for monomial in monomials}) > 1:
        return []
    padded = []
    for item, monomial in zip(items, monomials, strict=True):
        place = item.position
        pairs = [
            (Node("name", place, name=name), Node("number", place, value=monomial[name])) for name in names
        ]
        padded.append(Node("product", place, tuple(Node("power", place, pair) for pair in pairs)))
    return padded


def _exponents(item: Node) -> Counter[str]:
    """The exponent of each variable in a monomial. Anything else has none."""
    if item.kind == "name":
        return Counter([item.name])
    if item.kind == "power" and [part.kind for part in item.parts] == ["name", "number"]:
        return Counter({item.parts[0].name: item.parts[1].value})
    factors = [_exponents(part) for part in item.parts]
    return sum(factors, Counter()) if item.kind == "product" and all(factors) else Counter()


def _run_up(before: Sequence[Node], model: Node, start: list[int], end: list[int]) -> list[list[int]]:
    """The numbers of the items that lead up to the first one in the same pattern, nearest first."""
    run: list[list[int]] = []
    for item in reversed(before[:-1]):
        if item.kind == "negative" and _numbers(item.parts[0], model) is not None:
            raise InputError(_UNCLEAR)
        numbers = _numbers(item, model)
        if numbers is None:
            break
        places = zip(numbers, run[-1] if run else start, start, end, strict=True)
        moves = [(later - earlier, b - a) for earlier, later, a, b in places]
        if any(move and not whole for move, whole in moves):  # It differs in what the dots keep fixed.
            break
        if any(move * whole < 0 for move, whole in moves):  # It belongs to an earlier progression.
            break
        run.append(numbers)
    return run


def _count_steps(start: list[int], end: list[int], run: list[list[int]]) -> int:
    """The number of steps from start to end. The stride is that of the earlier items, or 1 without any."""
    moving = [(a, b) for a, b in zip(start, end, strict=True) if a != b]
    if not run:
        # x_1*x_2, ..., x_3*x_4 may be the consecutive pairs or all pairs, so only one index may move.
        if len(set(moving)) > 1:
            raise InputError(_UNCLEAR)
        return abs(moving[0][1] - moving[0][0])
    stride = [a - earlier for a, earlier in zip(start, run[0], strict=True)]
    if not any(stride):
        raise InputError(_UNCLEAR)
    steps = next((b - a) // move for a, b, move in zip(start, end, stride, strict=True) if move)
    expected = [(steps, end), *((-back, numbers) for back, numbers in enumerate(run, start=1))]
    for times, numbers in expected:
        if numbers != [a + times * move for a, move in zip(start, stride, strict=True)]:
            raise InputError(_UNCLEAR)
    return steps


def _is_letter(name: str) -> bool:
    return len(name) == 1 and name.isascii() and name.isalpha()


def _numbers(item: Node, model: Node) -> list[int] | None:
    """The numbers in the item, if it has the shape of the model. Beside x^4, x is x^1 and 1 is x^0."""
    if model.kind == "power" and item.kind != "power":
        is_one = item.kind == "number" and item.value == 1
        exponent = Node("number", item.position, value=0 if is_one else 1)
        item = Node("power", item.position, (model.parts[0] if is_one else item, exponent))
    if item.kind != model.kind or len(item.parts) != len(model.parts) or item.given != model.given:
        return None
    if item.kind == "number":
        return [item.value]
    if item.kind == "name":
        if _is_letter(item.name) and _is_letter(model.name):
            return [ord(item.name)] if item.name.islower() == model.name.islower() else None
        if _INDEX.split(item.name) != _INDEX.split(model.name):
            return None
        return [int(index) for index in _INDEX.findall(item.name)]
    numbers = []
    for part, model_part in zip(item.parts, model.parts, strict=True):
        found = _numbers(part, model_part)
        if found is None:
            return None
        numbers += found
    return numbers


def _rebuilt(model: Node, numbers: Iterator[int]) -> Node:
    """The model with other numbers, which come in the order of `_numbers`."""
    if model.kind == "number":
        return model._replace(value=next(numbers))
    if model.kind == "name" and _is_letter(model.name):
        return model._replace(name=chr(next(numbers)))
    if model.kind == "name":
        return model._replace(name=_INDEX.sub(lambda _: str(next(numbers)), model.name))
    return model._replace(parts=tuple(_rebuilt(part, numbers) for part in model.parts))
