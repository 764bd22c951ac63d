"""Weak monomial orders on N: total preorders that adding a point preserves, with Z last.

If q + r lies in N and p + r in Z, then q comes strictly before p. So an order refines the order of the
monomial annihilators, and exists only under Condition P. It then always exists: equal annihilators stay
equal under addition, so no choice inside an annihilator class can contradict the order of the classes.
Choices can only close cycles, which become the cycle levels.
"""

from collections.abc import Iterator
from copy import copy
from itertools import pairwise, product
from typing import NamedTuple, Self

from more_itertools import map_reduce

from ringlab.budget import checkpoint
from ringlab.geometry.downsets import Point, bits
from ringlab.geometry.exponents import ExponentSet

Levels = tuple[tuple[Point, ...], ...]

_REVISIONS = 3000
"""How many more choices are tried in search of fewer ties, once one order is complete."""


class Found(NamedTuple):
    """An order, and whether it is proved that none has more singleton levels."""

    levels: Levels
    is_optimal: bool


class _Preorder:
    """What is known inside the annihilator classes, closed under addition and transitivity.

    Points are their places in N, and `up[p]` is a mask of the q in the class of p with p ⪯ q.
    """

    def __init__(self, points: ExponentSet) -> None:
        self.points = points
        self.classes = [[points.position[points.code(p)] for p in c] for c in points.annihilator_classes]
        self.rank = {place: rank for rank, members in enumerate(self.classes) for place in members}
        self.masks = [sum(1 << place for place in members) for members in self.classes]
        above = [[points.position.get(code + step) for step in points.steps] for code in points.codes]
        # Members of a class leave N along the same axes, so these lists are aligned within a class.
        self.above = [[place for place in row if place is not None] for row in above]
        self.up = [1 << place for place in range(points.dimension)]
        self.down = self.up.copy()
        self.tied = 0
        for column in zip(*above, strict=True):
            self._add_forced(column)

    def _add_forced(self, shift: tuple[int | None, ...]) -> None:
        """Where the step along one axis takes several classes into one, their images keep their order."""
        images: dict[int, dict[int, list[int]]] = {}
        for place, rank in self.rank.items():
            image = shift[place]
            if image is not None:
                images.setdefault(self.rank[image], {}).setdefault(rank, []).append(image)
        for merged in images.values():
            for earlier, later in pairwise(merged.values()):
                for p, q in product(earlier, later):
                    self._add(p, q)

    def _add(self, first: int, second: int) -> None:
        """Record first ⪯ second, and close under transitivity and addition. No pair is expanded twice."""
        up, down, pending = self.up, self.down, [(first, second)]
        while pending:
            p, q = pending.pop()
            if up[p] >> q & 1:
                continue
            checkpoint()
            before, after = down[p], up[q]
            self.tied |= before & after
            rows, columns = before & ~down[q], after & ~up[p]
            for place in bits(rows):
                up[place] |= after
            for place in bits(columns):
                down[place] |= before
            pending.extend(zip(self.above[p], self.above[q], strict=True))

    def assuming(self, p: int, q: int) -> Self:
        """The closure with p ⪯ q added."""
        larger = copy(self)
        larger.up, larger.down = self.up.copy(), self.down.copy()
        larger._add(p, q)
        return larger

    def open_pair(self, start: int = 0) -> tuple[int, int] | None:
        """Two points that are not yet compared, in the first class from `start` on that has such."""
        for rank in range(start, len(self.classes)):
            for q in self.classes[rank]:
                if earlier := self.masks[rank] & ~(self.up[q] | self.down[q]) & ((1 << q) - 1):
                    return earlier.bit_length() - 1, q
        return None

    def levels(self) -> Levels:
        """The cycles and single points, in an order that respects all that is known."""
        groups = map_reduce(self.rank, lambda place: (self.rank[place], self.down[place])).items()
        ordered = sorted(groups, key=lambda group: (group[0][0], group[0][1].bit_count()))
        return tuple(tuple(self.points.nonzero[place] for place in places) for _, places in ordered)


def forced_cycles(points: ExponentSet) -> Levels:
    """The sets of points that the annihilators alone tie in every order. Condition P must hold."""
    return tuple(level for level in _Preorder(points).levels() if len(level) > 1)


def finest_order(points: ExponentSet) -> Found:
    """An order with as many singleton levels as a bounded search finds. Condition P must hold.

    This is branch and bound on the pairs that are not yet compared. A tie is never undone, so the number of
    tied points is a lower bound for all orders in a branch.
    """
    if plane := points.hyperplane:
        # Ties in weight are broken by a term order, which addition preserves as well.
        return Found(tuple((point,) for point in sorted(points.nonzero, key=plane.weight)), True)
    forced = _Preorder(points)
    best: Levels = ()
    fewest, revisions = points.dimension + 1, _REVISIONS
    stack = [(forced, 0)]
    while stack and revisions and fewest > forced.tied.bit_count():
        known, start = stack.pop()
        if known.tied.bit_count() >= fewest:
            continue
        if best:
            revisions -= 1
        pair = known.open_pair(start)
        # The last class holds corners only, and a choice among those has no consequences.
        if pair is None or not known.above[pair[0]]:
            best, fewest = known.levels(), known.tied.bit_count()
            continue
        choices = known.assuming(*pair[::-1]), known.assuming(*pair)
        stack.extend((c, known.rank[pair[0]]) for c in sorted(choices, key=lambda c: -c.tied.bit_count()))
    return Found(best, not stack or fewest == forced.tied.bit_count())


def all_orders(points: ExponentSet) -> Iterator[Levels]:
    """Every order once. Condition P must hold."""
    # Each entry holds the pairs (p, q) for which it was decided that p comes strictly before q.
    stack: list[tuple[_Preorder, frozenset[tuple[int, int]]]] = [(_Preorder(points), frozenset())]
    while stack:
        checkpoint()
        known, strict = stack.pop()
        if any(known.up[q] >> p & 1 for p, q in strict):
            continue
        if pair := known.open_pair():
            p, q = pair
            stack += [(known.assuming(q, p), strict), (known.assuming(p, q), strict | {pair})]
            continue
        # The order is total. What is left is whether to tie neighbouring levels.
        levels = known.levels()
        heads = [points.position[points.code(level[0])] for level in levels]
        gaps = [(p, q) for p, q in pairwise(heads) if known.rank[p] == known.rank[q] and (p, q) not in strict]
        for count, (p, q) in reversed(list(enumerate(gaps))):
            stack.append((known.assuming(q, p), strict.union(gaps[:count])))
        yield levels
