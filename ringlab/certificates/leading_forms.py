"""A majority that applies a linear form to each part of a pair, chosen by the leading terms of the pair.

docs/research/majority.md has the proof, and defines shape, part, pattern and form. A monomial is its place in
the staircase, and a set of monomials is a mask of such places.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations
from operator import mul, or_
from typing import NamedTuple

from ringlab.budget import Work, checked
from ringlab.certificates.base import require
from ringlab.certificates.monomial.base import Point, plus
from ringlab.certificates.patches import StaircaseMajority, Steps
from ringlab.rings import Ring
from ringlab.stored import storable

Lines = tuple[int, ...]
"""For each leading monomial of a shape, the number of the first one whose coefficient is on the same line."""
Form = tuple[int, ...]
"""The numbers of at most two leading monomials, on whose slopes the form is the standard one."""
Errors = dict[tuple[int, int], int]
"""For two leading monomials, monomials whose ideal holds the difference of their slopes, if on one line."""

_STEPS_FOR_A_PRODUCT = 12


@storable("order of leading forms")
@dataclass(frozen=True)
class Order:
    """Monomials by their `weights`, and then by their exponents. It may follow the rows along an `axis`."""

    weights: tuple[int, ...]
    axis: int | None

    def cut(self, steps: Steps) -> tuple[int, ...]:
        """The monomials that come before every zero one, in this order."""

        def key(point: Point) -> tuple[int, Point]:
            return sum(map(mul, self.weights, point)), point

        first_zero = min(map(key, steps.generators))
        ranked = sorted((key(point), place) for place, point in enumerate(steps.nonzero))
        return tuple(place for rank, place in ranked if rank < first_zero)


def _lowest(monomials: int) -> int:
    return (monomials & -monomials).bit_length() - 1


class MonomialIdeals:
    """The arithmetic of the monomial ideals of a staircase. The place `zero` stands for a zero monomial."""

    def __init__(self, steps: Steps) -> None:
        self.zero = zero = len(steps.nonzero)
        self.whole = (1 << zero) - 1
        self.parameters = range(1, steps.variables + 1)
        places = {point: place for place, point in enumerate(steps.nonzero)}
        self.times = [[places.get(plus(a, b), zero) for b in places] + [zero] for a in checked(places)]
        self.times.append([zero] * (zero + 1))
        self.multiples = [sum(1 << c for c in row if c != zero) for row in self.times]
        self.generators = cache(self._generators)
        self.product = cache(self._product)

    def _generators(self, monomials: int) -> list[int]:
        found = []
        while monomials:
            found.append(_lowest(monomials))
            monomials &= ~self.multiples[found[-1]]
        return found

    def _product(self, left: int, right: int) -> int:
        products = (self.times[a][b] for a in self.generators(left) for b in self.generators(right))
        return reduce(or_, (self.multiples[c] for c in products), 0)

    def row(self, a: int, axis: int | None) -> int:
        """A monomial times the powers of one parameter. With no axis, it is the monomial alone."""
        found = 0
        while a != self.zero:
            found |= 1 << a
            a = self.zero if axis is None else self.times[a][self.parameters[axis]]
        return found

    def summands(self, ideal: int) -> list[int]:
        """The finest direct sum of monomial ideals that gives this one."""
        found: list[int] = []
        for a in self.generators(ideal):
            meeting = [part for part in found if part & self.multiples[a]]
            found = [part for part in found if part not in meeting]
            found.append(reduce(or_, meeting, self.multiples[a]))
        return found

    def rows_multiply(self, cut: Sequence[int], axis: int) -> bool:
        """Whether the row of a leading term of a product depends on no other row of the second factor."""
        onwards, rest = {}, self.whole
        for a in cut:
            onwards[a] = rest
            rest ^= 1 << a
        return not any(
            self.product(onwards[b], onwards[a] & ~self.row(a, axis)) & self.row(self.times[a][b], axis)
            for a in cut
            for b in cut
            if self.times[a][b] in onwards
        )


class Shape(NamedTuple):
    """What the orders see of the monomials of a pair."""

    least: tuple[int, ...]
    """For each order, the first monomial of the pair in its cut, or `zero`."""
    ideal: int
    """The monomials that such a pair may have."""
    leading: list[int]
    """The distinct non-zero members of `least`, in the order of the staircase."""
    axes: list[int]
    """For each of those, the parameters along which its rows run."""
    parts: list[int]
    """The rows of each leading monomial, and then the summands of the rest of the ideal."""


class Transfer(NamedTuple):
    """How one part of a pair v reaches one part of rv. The leading monomials are given by their numbers."""

    origins: tuple[int, ...]
    """For each leading monomial of rv, that of v from which it comes."""
    close: frozenset[tuple[int, int]]
    """The leading monomials of v and of rv whose slopes, if on one line, are equal on what is reached."""
    own: int | None = None
    """The leading monomial of v whose rows the part is, if any."""
    alike: frozenset[int] = frozenset()
    """The leading monomials of v whose slopes are as close to that of `own`."""

    def lines_of_product(self, lines: Lines) -> Lines:
        inherited = [lines[a] for a in self.origins]
        return tuple(map(inherited.index, inherited))

    def allows(self, lines: Lines, before: Form, after: Form) -> bool:
        """Whether the form on the part of v and the form on the part of rv have the same effect."""

        def after_is_standard_on(a: int) -> bool:
            return any(
                lines[self.origins[b]] == lines[a] and (len(after) == 1 or (a, b) in self.close)
                for b in after
            )

        if len(before) == len(after) and all(map(after_is_standard_on, before)):
            return True
        if self.own is None or not after_is_standard_on(self.own):
            return False
        return any(lines[a] == lines[self.own] and (len(before) == 1 or a in self.alike) for a in before)


class Node(NamedTuple):
    """One part of a shape, each by its number."""

    shape: int
    part: int


class Shapes:
    """All the shapes of pairs under some orders, and how multiplication leads from one to another."""

    def __init__(self, steps: Steps, orders: Sequence[Order], work: Work) -> None:
        """The rows of each order that has an axis must multiply."""
        work.spend(len(steps.nonzero) ** 2)
        self._orders, self._work = orders, work
        self._ideals = MonomialIdeals(steps)
        self._cuts = [order.cut(steps) for order in orders]
        self.shapes = [self._shape(least, ideal) for least, ideal in self._least_monomials()]

    def _least_monomials(self) -> list[tuple[tuple[int, ...], int]]:
        """Order by order, choose a monomial that is still possible, and rule out those before it."""
        found: list[tuple[tuple[int, ...], int]] = [((), self._ideals.whole)]
        for cut in self._cuts:
            self._work.spend(len(found) * len(cut))
            longer = []
            for least, ideal in found:
                for a in cut:
                    if ideal >> a & 1:
                        longer.append(((*least, a), ideal))
                    if a in least:
                        break
                    ideal &= ~(1 << a)
                else:
                    longer.append(((*least, self._ideals.zero), ideal))
            found = longer
        return found

    def _shape(self, least: tuple[int, ...], ideal: int) -> Shape:
        ideals = self._ideals
        leading = sorted(set(least) - {ideals.zero})
        rows, axes = dict.fromkeys(leading, 0), dict.fromkeys(leading, 0)
        for a, order in zip(least, self._orders, strict=True):
            if a != ideals.zero:
                rows[a] |= ideals.row(a, order.axis)
                axes[a] |= 0 if order.axis is None else 1 << ideals.parameters[order.axis]
        rest = ideals.summands(ideal & ~reduce(or_, rows.values(), 0))
        rest.sort(key=_lowest)
        return Shape(least, ideal, leading, list(axes.values()), [*rows.values(), *rest])

    def _products(self) -> Iterator[tuple[int, int, int]]:
        """The shapes of v and of rv by their numbers, with the monomials that r may then have."""
        ideals, cuts = self._ideals, list(map(set, self._cuts))
        self._work.spend(len(self.shapes) ** 2 * (_STEPS_FOR_A_PRODUCT + len(cuts) // 4))
        numbers = {shape.least: number for number, shape in enumerate(self.shapes)}
        for source, shape in enumerate(self.shapes):
            self._work.spend(len(cuts) * ideals.zero // 8)
            tables = [
                [c if c in cut else ideals.zero for c in ideals.times[a]]
                for a, cut in zip(shape.least, cuts, strict=True)
            ]
            factors: dict[int, int] = defaultdict(int)
            for scalar in self.shapes:
                factors[numbers[tuple(map(list.__getitem__, tables, scalar.least))]] |= scalar.ideal
            yield from ((source, target, factor) for target, factor in factors.items())

    def transfers(self) -> Iterator[tuple[Node, Node, Transfer]]:
        """Each two parts whose forms must agree. The cost is about the square of the number of shapes."""
        product = self._ideals.product

        def close(errors: Errors, reached: int) -> frozenset[tuple[int, int]]:
            return frozenset(pair for pair, error in errors.items() if not product(error, reached))

        for source, target, factor in self._products():
            before, after = self.shapes[source], self.shapes[target]
            self._work.spend(_STEPS_FOR_A_PRODUCT * len(before.parts))
            origins = tuple(before.leading.index(before.least[after.least.index(b)]) for b in after.leading)
            errors = self._errors(before, after, origins)
            for i, part in enumerate(before.parts):
                for j, reached in _meeting(product(factor, part), after.parts):
                    transfer = Transfer(origins, close(errors, reached))
                    if i < len(before.leading):
                        alike = frozenset(b for a, b in close(_errors_within(before), reached) if a == i)
                        transfer = transfer._replace(own=i, alike=alike)
                    yield Node(source, i), Node(target, j), transfer
            # Where a row is no longer followed, its terms pass from the leading monomial to the rest.
            same = tuple(range(len(origins)))
            for j, a in enumerate(origins):
                tail = product(after.parts[j], before.axes[a] & ~after.axes[j])
                for k, reached in _meeting(tail, after.parts):
                    yield (
                        Node(target, j),
                        Node(target, k),
                        Transfer(same, close(_errors_within(after), reached)),
                    )

    def _errors(self, before: Shape, after: Shape, origins: Sequence[int]) -> Errors:
        """A slope of rv is that of its origin, as far as its rows show it."""
        ideals, errors = self._ideals, _rough_errors(before, after)
        for b, a in enumerate(origins):
            errors[a, b] = before.axes[a] & ~after.axes[b]
            for y in ideals.generators(after.axes[b]):
                power = y
                while ideals.times[after.leading[b]][power] != ideals.zero:
                    power = ideals.times[power][y]
                errors[a, b] |= ideals.multiples[power]
        return errors


def _rough_errors(before: Shape, after: Shape) -> Errors:
    """Two slopes on one line are equal modulo the axes of both."""
    return {(a, b): left | right for a, left in enumerate(before.axes) for b, right in enumerate(after.axes)}


def _errors_within(shape: Shape) -> Errors:
    return _rough_errors(shape, shape) | {(a, a): 0 for a in range(len(shape.leading))}


def _meeting(monomials: int, parts: Sequence[int]) -> list[tuple[int, int]]:
    return [(number, monomials & part) for number, part in enumerate(parts) if monomials & part]


@cache
def all_lines(count: int) -> list[Lines]:
    """The ways in which that many leading coefficients can share lines.

    >>> all_lines(2)
    [(0, 0), (0, 1)]
    """
    if not count:
        return [()]
    return [(*lines, line) for lines in all_lines(count - 1) for line in sorted({*lines, count - 1})]


def all_forms(shape: Shape, lines: Lines) -> list[Form]:
    """The forms that a part may have. A pair with a unit must have the standard form of its line."""
    if shape.leading == [0]:
        return [(0,)]
    pairs = [(a, b) for a, b in combinations(range(len(lines)), 2) if lines[a] != lines[b]]
    return [(), *((line,) for line in sorted(set(lines))), *pairs]


@storable("pattern of leading forms")
@dataclass(frozen=True)
class Pattern:
    """For the pairs with these `leading` monomials on these `lines`, the `forms` of the parts."""

    leading: tuple[Point, ...]
    lines: Lines
    forms: tuple[Form, ...]


class LeadingForms(StaircaseMajority):
    """Some `orders` of the monomials, and forms for all the `patterns` of leading terms under them."""

    kind = "leading_forms"
    orders: tuple[Order, ...]
    patterns: tuple[Pattern, ...]

    def check(self, ring: Ring) -> None:
        """Each pattern has its forms, and they agree wherever multiplication leads from part to part."""
        steps = self.staircase(ring)
        work = Work("the list of the shapes of pairs")
        work.spend(len(steps.nonzero) ** 2 * (1 + len(self.orders)))
        self._check_orders(steps)
        shapes = Shapes(steps, self.orders, work)
        listed = {(pattern.leading, pattern.lines): pattern.forms for pattern in self.patterns}
        forms = {}
        for number, shape in enumerate(shapes.shapes):
            leading = tuple(steps.nonzero[a] for a in shape.leading)
            for lines in all_lines(len(leading)):
                own = forms[number, lines] = listed.get((leading, lines), ())
                require(
                    len(own) == len(shape.parts) and set(own) <= set(all_forms(shape, lines)),
                    f"the pairs that are led by {self._monomials(leading)} lack a form for some part",
                )
        for source, target, transfer in shapes.transfers():
            leading = tuple(steps.nonzero[a] for a in shapes.shapes[source.shape].leading)
            for lines in all_lines(len(leading)):
                before = forms[source.shape, lines][source.part]
                after = forms[target.shape, transfer.lines_of_product(lines)][target.part]
                if not transfer.allows(lines, before, after):
                    require(False, f"a pair led by {self._monomials(leading)} disagrees with a multiple")

    def _check_orders(self, steps: Steps) -> None:
        require(self.orders, "there is no order")
        ideals = MonomialIdeals(steps)
        for order in self.orders:
            require(
                len(order.weights) == steps.variables and min(order.weights) > 0,
                "an order needs a positive weight for each parameter",
            )
            if order.axis is not None:
                require(order.axis in range(steps.variables), "an axis is not the number of a parameter")
                require(ideals.rows_multiply(order.cut(steps), order.axis), "the rows do not multiply")

    def _repeats(self) -> str | None:
        return "the list of the shapes of pairs"

    def _monomials(self, points: Sequence[Point]) -> str:
        return ", ".join(map(self._monomial, points)) or "no monomial"

    def _explain(self) -> list[str]:
        return [
            f"under {len(self.orders)} orders of the monomials in {', '.join(map(str, self.parameters))}, "
            f"each of the {len(self.patterns):,} patterns of leading terms has forms that multiples keep"
        ]
