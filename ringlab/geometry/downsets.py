"""Finite sets of lattice points that are closed downwards, and their borders."""

from collections.abc import Iterable, Iterator
from operator import index, le, lshift

from ringlab.algebra.polynomials import reading_key, shifted
from ringlab.budget import checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.markup import shorten

Point = tuple[int, ...]


def read_point(value: object, variables: int | None = None) -> Point:
    """A user's exponent vector as a tuple, with `variables` entries where that is given."""
    try:
        point = tuple(map(index, value))  # type: ignore[call-overload]
    except TypeError:
        raise InputError(f"an exponent is a sequence of integers, not {shorten(repr(value))}") from None
    if min(point, default=0) < 0:
        raise InputError(f"the exponent {point} has a negative entry")
    if variables is not None and len(point) != variables:
        raise InputError(f"the exponent {point} has {len(point)} entries, where {variables} are needed")
    return point


def read_points(values: object) -> list[Point]:
    """A user's exponent vectors, all of one length."""
    if not isinstance(values, Iterable):
        raise InputError(f"expected a collection of exponents, not {shorten(repr(values))}")
    points: list[Point] = []
    for value in values:
        checkpoint()
        points.append(read_point(value, len(points[0]) if points else None))
    return points


def bits(mask: int) -> Iterator[int]:
    """The positions of the ones in a mask, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _first_axis(point: Point) -> int:
    # Raising only the last non-zero entry or a later one reaches each point from a single parent.
    return next((axis for axis in reversed(range(len(point))) if point[axis]), 0)


def points_outside(generators: Iterable[Iterable[int]]) -> list[Point]:
    """The points that are at or above none of `generators`."""
    zero = set(read_points(generators))
    if not zero:
        raise InputError("no generators were given, so N is infinite")
    origin = (0,) * len(next(iter(zero)))
    if origin in zero:
        raise InputError("the origin is a generator, which describes the zero ring")
    bounded = {point.index(sum(point)) for point in zero if sum(point) in point}
    if unbounded := set(range(len(origin))) - bounded:
        raise InputError(f"N is infinite: no generator lies on axis {min(unbounded) + 1}")
    points, known = [origin], {origin}
    for point in points:
        checkpoint()
        require_within("dimension", len(points), "this set of non-zero exponents")
        for axis in range(_first_axis(point), len(origin)):
            above = shifted(point, axis, 1)
            if above not in zero and all(shifted(above, i, -1) in known for i, e in enumerate(above) if e):
                points.append(above)
                known.add(above)
    return points


class DownSet:
    """A split of the points with natural coordinates into a finite lower part N and an upper part Z.

    The inner loops work on codes: a point packed into one integer, so that adding codes adds points.
    """

    def __init__(self, nonzero: Iterable[Iterable[int]]) -> None:
        """Check that N holds the divisors of each of its points, and number the points by degree."""
        points = sorted(set(read_points(nonzero)), key=reading_key)
        if not points:
            raise InputError("N is empty, which describes the zero ring; it must hold the origin")
        require_within("dimension", len(points), "this set of non-zero exponents")
        self.nonzero = tuple(points)
        """N, by degree."""
        self.variables = len(points[0])
        """The number of coordinates."""
        # Each field has room for the sum of two generators, and above that a guard bit.
        width = (2 * sum(points[-1]) + 2).bit_length() + 1
        self._shifts = range(0, width * self.variables, width)
        self._guard = sum(1 << (shift + width - 1) for shift in self._shifts)
        self.codes = tuple(map(self.code, points))
        self.position = {code: place for place, code in enumerate(self.codes)}
        """The place in `nonzero` of each code of N."""
        self.parents = [self._parents(point, code) for point, code in zip(points, self.codes, strict=True)]
        """For each point of N, the places of the points one step below it."""

    def _parents(self, point: Point, code: int) -> list[int]:
        try:
            return [self.position[code - (1 << s)] for s, e in zip(self._shifts, point, strict=True) if e]
        except KeyError:
            lower = (shifted(point, axis, -1) for axis, entry in enumerate(point) if entry)
            missing = next(below for below in lower if self.code(below) not in self.position)
            raise InputError(f"N holds {point} but not {missing}, which divides it") from None

    def code(self, point: Point) -> int:
        """The packed form of a point that is at most the sum of two generators."""
        return sum(map(lshift, point, self._shifts))

    def point(self, code: int) -> Point:
        """The point that `code` packs."""
        field = (1 << self._shifts.step) - 1
        return tuple(code >> shift & field for shift in self._shifts)

    def difference(self, larger: int, smaller: int) -> int | None:
        """The code of a difference of two points, or None if it has a negative entry."""
        guarded = (larger | self._guard) - smaller
        return guarded ^ self._guard if guarded & self._guard == self._guard else None

    @cached_property
    def _members(self) -> frozenset[Point]:
        return frozenset(self.nonzero)

    def is_nonzero(self, point: Iterable[int]) -> bool:
        """Whether the point lies in N."""
        return read_point(point, self.variables) in self._members

    def is_zero(self, point: Iterable[int]) -> bool:
        """Whether the point lies in Z."""
        return not self.is_nonzero(point)

    @property
    def dimension(self) -> int:
        """The number of points of N."""
        return len(self.nonzero)

    @cached_property
    def steps(self) -> tuple[int, ...]:
        """The codes of the unit vectors."""
        return tuple(1 << shift for shift in self._shifts)

    @cached_property
    def generators(self) -> tuple[Point, ...]:
        """The minimal points of Z."""
        found = []
        for point, code, parents in zip(self.nonzero, self.codes, self.parents, strict=True):
            checkpoint()
            for axis in range(_first_axis(point), self.variables):
                step = self.steps[axis]
                if code + step not in self.position and all(
                    self.codes[parent] + step in self.position for parent in parents
                ):
                    found.append(shifted(point, axis, 1))
        return tuple(sorted(found, key=reading_key))

    @cached_property
    def corners(self) -> tuple[Point, ...]:
        """The maximal points of N. They span the socle."""
        covered = {parent for parents in self.parents for parent in parents}
        return tuple(point for place, point in enumerate(self.nonzero) if place not in covered)

    @cached_property
    def divisors(self) -> list[int]:
        """For each point of N, a mask of the places of the points at or below it."""
        masks: list[int] = []
        for place, parents in enumerate(self.parents):
            mask = 1 << place
            for parent in parents:
                mask |= masks[parent]
            masks.append(mask)
        return masks

    def zero_within(self, box: Iterable[int]) -> tuple[Point, ...]:
        """The points of Z at or below `box`, by degree. Z itself is infinite."""
        top = read_point(box, self.variables)
        found = {point for point in self.generators if all(map(le, point, top))}
        queue = list(found)
        for point in queue:
            checkpoint()
            require_within("listing", len(found), f"the part of Z below {top}")
            fresh = {shifted(point, i, 1) for i in range(self.variables) if point[i] < top[i]} - found
            found |= fresh
            queue.extend(fresh)
        return tuple(sorted(found, key=reading_key))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DownSet) and self.nonzero == other.nonzero

    def __hash__(self) -> int:
        return hash(self.nonzero)
