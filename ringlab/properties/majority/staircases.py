"""The two quick searches in a staircase: a line that gives a sum gadget, and patches that give a majority."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain, combinations, product
from math import gcd, prod
from operator import mul

from ringlab.algebra.polynomials import shifted
from ringlab.budget import Work
from ringlab.certificates import SumGadget
from ringlab.certificates.patches import Patch, Patches, WeightCut
from ringlab.geometry.downsets import DownSet, Point
from ringlab.geometry.simplex import maximize
from ringlab.properties.majority.gadgets import CENTRE, Link, U, V, W, written
from ringlab.rings import Element

Points = frozenset[Point]

# A patch is a union of so many pieces at most, or else of all that remain if those are few.
_MOST_PIECES = 3
_FEW_PIECES = 8


def line_gadget(parameters: Sequence[Element], steps: DownSet, work: Work) -> SumGadget | None:
    """The gadget of monomials with gz² and gyz non-zero, gy² = hz = 0, and a corner hy.

    For each direction from z to y, it looks for a corner with no step back, and then for the end of a line.
    """
    corners = [steps.code(corner) for corner in steps.corners]
    one, masks = parameters[0].ring.one, steps.divisors
    for z, own in zip(steps.codes[1:], masks[1:], strict=True):
        if 2 * z not in steps.position:
            continue
        work.spend(steps.dimension // 4)
        coprime = (y for y, mask in zip(steps.codes[1:], masks[1:], strict=True) if mask & own == 1)
        for y in coprime:
            if y + z in steps.position and (found := _line(steps, corners, y, z, work)):
                points = map(steps.point, found)
                return _gadget(*(prod(map(Element.__pow__, parameters, m), start=one) for m in points))
    return None


def _line(steps: DownSet, corners: Sequence[int], y: int, z: int, work: Work) -> tuple[int, ...] | None:
    """The codes of g, h, y and z."""
    nonzero = steps.position
    work.spend(1 + len(corners) // 2)
    quotients = (steps.difference(corner, y) for corner in corners)
    h = next((h for h in quotients if h is not None and h + z not in nonzero), None)
    if h is None:
        return None
    work.spend(steps.dimension // 4)
    for g in steps.codes:
        # Each sum is tried only after a shorter one, so that it fits in a code.
        if g + z in nonzero and g + 2 * z in nonzero and g + y + z in nonzero and g + 2 * y not in nonzero:
            return g, h, y, z
    return None


def _gadget(g: Element, h: Element, y: Element, z: Element) -> SumGadget:
    p, q = CENTRE, CENTRE + 1
    links = [
        Link(g * y, p, g * y * z, U),
        Link(h, p, -h * y, V),
        Link(g * z, p, g * (y + z), q),
        Link(h, q, h * y, W),
    ]
    return written(g.ring, links)


def _divisors(tops: Iterable[Point]) -> Points:
    return frozenset(point for top in tops for point in product(*(range(e + 1) for e in top)))


def _extents(points: Points) -> list[int]:
    """The highest power of each parameter."""
    return [max(column) for column in zip(*points, strict=True)]


class _Patchwork:
    """The search for patches. A piece is a least part of the staircase that meets the rest only on axes."""

    def __init__(self, steps: DownSet, work: Work) -> None:
        self._work = work
        self._origin = (0,) * steps.variables
        self._extents = _extents(frozenset(steps.nonzero))
        self.pieces = self._pieces(steps)
        self._cut = cache(self._cut_with)
        self._patch = cache(self._patch_of)
        self.covering = cache(self._covering)

    def _power(self, axis: int, exponent: int) -> Point:
        return shifted(self._origin, axis, exponent)

    def _pieces(self, steps: DownSet) -> list[Points]:
        """An axis joins its longest piece if it is at most twice as long, and is otherwise a piece itself."""
        pieces: list[Points] = []
        for corner in steps.corners:
            if max(corner) < sum(corner):
                own = _divisors([corner])
                meeting = [piece for piece in pieces if any(max(m) < sum(m) for m in piece & own)]
                pieces = [piece for piece in pieces if piece not in meeting] + [own.union(*meeting)]
        for axis, extent in enumerate(self._extents):
            powers = _divisors([self._power(axis, extent)])
            longest = max(pieces, key=lambda piece: len(piece & powers), default=frozenset())
            if 2 * len(longest & powers) >= max(4, len(powers)):
                pieces[pieces.index(longest)] |= powers
            else:
                pieces.append(powers)
        return pieces

    def _cut_with(self, points: Points, leading: Point) -> WeightCut | None:
        """A cut of exactly these monomials, in which each parameter leads to the given exponent.

        Each row is a form in the weights and the threshold that must be positive. If no combination of the
        rows is at most 0, then the prices of the linear program make them all positive.
        """
        if any(self._power(axis, exponent) not in points for axis, exponent in enumerate(leading)):
            return None
        used = [axis for axis, extent in enumerate(_extents(points)) if extent]
        n = len(used)
        self._work.spend(len(points) * (len(leading) + 10 * n) + 10 * n**3)
        steps = DownSet([m[axis] for axis in used] for m in points)
        rows = [(*(-e for e in corner), 1) for corner in steps.corners]
        rows += [(*zero, -1) for zero in steps.generators]
        for x, y in product(range(n), repeat=2):
            parameter = shifted((0,) * n, x)
            rows.append((*shifted(parameter, y, 0 if x == y else -leading[used[y]]), 0))
        best = maximize([(1, *row, 1) for row in dict.fromkeys(rows)], [0] * (n + 1) + [1])
        if best.value:
            return None
        prices = [price // gcd(*best.dual[:n]) for price in best.dual[:n]]
        threshold = 1 + max(sum(map(mul, prices, corner)) for corner in steps.corners)
        # A parameter outside the cut is as heavy as the threshold.
        weights = dict(zip(used, prices, strict=True))
        return WeightCut(tuple(weights.get(axis, threshold) for axis in range(len(leading))), threshold)

    def _patch_of(self, group: tuple[int, ...]) -> Patch | None:
        """Double the axes of these pieces, and look for two cuts that each miss at most one corner."""
        self._work.spend(sum(map(len, self.pieces)))
        own = frozenset[Point]().union(*(self.pieces[i] for i in group))
        others = frozenset([self._origin]).union(*(p for i, p in enumerate(self.pieces) if i not in group))
        shared = _extents(own & others)
        marked = [axis for axis, exponent in enumerate(shared) if exponent]
        if len(marked) > 2:
            return None
        doubled = [
            min(2 * e + 1, most) if e else 0 for e, most in zip(_extents(own), self._extents, strict=True)
        ]
        cover = own | _divisors(self._power(axis, exponent) for axis, exponent in enumerate(doubled))
        candidates = [cover, *(cover - {corner} for corner in DownSet(cover).corners)]
        candidates = [points for points in candidates if len(points) > 1]
        options = []
        for side in (marked[:1], marked[1:]):
            leading = tuple(j if axis in side else max(j - 1, 0) for axis, j in enumerate(shared))
            options.append([(points, cut) for points in candidates if (cut := self._cut(points, leading))])
        for (left, first), (right, second) in product(*options):
            if own <= left | right:
                return Patch(DownSet(own).corners, (first, second))
        return None

    def _covering(self, remaining: tuple[int, ...]) -> tuple[Patch, ...] | None:
        """Patches for these pieces. The choice can take a time exponential in their number."""
        if not remaining:
            return ()
        first, *rest = remaining
        groups = ((first, *more) for size in range(_MOST_PIECES) for more in combinations(rest, size))
        for group in chain([remaining] if len(remaining) <= _FEW_PIECES else [], groups):
            self._work.spend(len(remaining))
            if patch := self._patch(group):
                others = self.covering(tuple(i for i in remaining if i not in group))
                if others is not None:
                    return (patch, *others)
        return None


def patches(parameters: tuple[Element, ...], steps: DownSet, work: Work) -> Patches | None:
    """Patches that cover the staircase. None does not show that there is no majority."""
    search = _Patchwork(steps, work)
    found = search.covering(tuple(range(len(search.pieces))))
    return None if found is None else Patches(parameters, found)
