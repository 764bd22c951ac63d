"""The exponent sets N and Z of a monomial ring, with every convexity property of Section 6."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import lcm
from typing import Literal

from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.geometry.convexity import small_simplex
from ringlab.geometry.downsets import DownSet, Point, points_outside, read_point
from ringlab.geometry.holes import NHull, ZHull
from ringlab.geometry.hulls import Combination, Hyperplane, Overlap, separate, shift_to
from ringlab.geometry.parallelograms import (
    Parallelogram,
    annihilator_classes,
    crossing,
    plus,
    shortest_parallelogram,
)
from ringlab.markup import html_table, shorten, text_list
from ringlab.stored import storable

Side = Literal["Z", "N"]


@storable("exponent set", lambda points: (points.nonzero,))
class ExponentSet(DownSet):
    """The exponents N of the non-zero monomials of a ring, and the exponents Z of the zero ones.

    Give it N, or use `from_generators`. Each answer is exact, computed on first use, and kept.
    `len`, `in` and iteration are those of N.

    >>> points = ExponentSet.from_generators([(4, 0), (1, 2), (0, 3)])
    >>> points.dimension, points.corners
    (9, ((0, 2), (3, 1)))
    >>> points.is_z_hole_free, points.z_holes
    (False, ((3, 1),))
    >>> print(points.combination((3, 1)))
    1/2·(4, 0) + 1/2·(2, 2)
    """

    @staticmethod
    def from_generators(generators: Iterable[Iterable[int]]) -> "ExponentSet":
        """The set whose Z is everything at or above one of `generators`."""
        return ExponentSet(points_outside(generators))

    def __len__(self) -> int:
        return self.dimension

    def __iter__(self) -> Iterator[Point]:
        return iter(self.nonzero)

    def __contains__(self, point: Iterable[int]) -> bool:
        return self.is_nonzero(point)

    @cached_property
    def _classes(self) -> list[tuple[int, list[int]]]:
        return annihilator_classes(self)

    @cached_property
    def annihilator_classes(self) -> tuple[tuple[Point, ...], ...]:
        """N, grouped by the monomials that each point annihilates. Smaller annihilators come first."""
        return tuple(tuple(self.nonzero[place] for place in places) for _, places in self._classes)

    @property
    def annihilator_chain(self) -> tuple[tuple[Point, ...], ...] | None:
        """The `annihilator_classes` if their annihilators are nested, which is Condition P; else None."""
        return self.annihilator_classes if self.meets_condition_p else None

    @cached_property
    def magic_square(self) -> tuple[Point, ...] | None:
        """Points a, b, c, d of N with a + b and c + d in Z, and a + d and b + c in N, if there are any."""
        return crossing(self, self._classes)

    @property
    def meets_condition_p(self) -> bool:
        """Whether no two points of Z have the same sum as two points of N."""
        return self.magic_square is None

    def parallelogram(self, k: int = 2) -> Parallelogram | None:
        """At most k points of Z and as many of N with equal sums, as few as can be; None if there are none.

        >>> print(ExponentSet.from_generators([(3, 0), (1, 1), (0, 3)]).parallelogram())
        (1, 1) + (1, 1) in Z = (2, 0) + (0, 2) in N
        """
        if _read_k(k) < 2:
            return None
        if self.magic_square:
            a, b, c, d = self.magic_square
            return Parallelogram((plus(a, b), plus(c, d)), (plus(a, d), plus(b, c)))
        return None if k == 2 or self.is_fully_convex else shortest_parallelogram(self, k)

    def has_parallelogram_property(self, k: int) -> bool:
        """Whether no k or fewer points of Z have the same sum as equally many points of N."""
        return self.parallelogram(k) is None

    @cached_property
    def _separation(self) -> Hyperplane | Overlap:
        # The plane through the generators on the axes often serves, and spares the linear program.
        powers = {point.index(sum(point)): sum(point) for point in self.generators if sum(point) in point}
        common = lcm(*powers.values())
        guess = Hyperplane(tuple(common // powers[axis] for axis in range(self.variables)), common)
        if all(map(guess.is_below, self.corners)) and not any(map(guess.is_below, self.generators)):
            return guess
        return separate(self.corners, self.generators)

    @cached_property
    def hyperplane(self) -> Hyperplane | None:
        """Positive integer weights and a threshold that exactly the points of Z reach, if there are any.

        >>> ExponentSet.from_generators([(3, 0), (2, 1), (1, 3), (0, 4)]).hyperplane
        Hyperplane(weights=(3, 2), threshold=8)
        """
        if self.meets_condition_p and isinstance(self._separation, Hyperplane):
            return self._separation
        return None

    @property
    def is_fully_convex(self) -> bool:
        """Whether a hyperplane separates N from Z."""
        return self.hyperplane is not None

    @cached_property
    def common_point(self) -> tuple[Combination, Combination] | None:
        """Combinations of Z and of N that give the same point, or None if the set is fully convex."""
        if crossed := self.parallelogram():
            zero, nonzero = (
                Combination.of({point: Fraction(side.count(point), 2) for point in side})
                for side in (crossed.zero, crossed.nonzero)
            )
            return zero, nonzero
        if isinstance(self._separation, Hyperplane):
            return None
        zero = Combination.of(self._separation.high)
        return zero, shift_to(self._separation.low, zero.value)

    @cached_property
    def z_hull(self) -> ZHull:
        """The convex hull of Z, with the cuts found so far."""
        return ZHull(self, [self.hyperplane] if self.hyperplane else [])

    @cached_property
    def n_hull(self) -> NHull:
        """The convex hull of N, with the cuts found so far."""
        return NHull(self, [self.hyperplane] if self.hyperplane else [])

    @property
    def z_holes(self) -> tuple[Point, ...]:
        """The points of N in the convex hull of Z."""
        return self.z_hull.holes

    @property
    def n_holes(self) -> tuple[Point, ...]:
        """The points of Z in the convex hull of N."""
        return self.n_hull.holes

    @property
    def is_z_hole_free(self) -> bool:
        """Whether Z holds every lattice point of its convex hull."""
        return self.z_hull.first_hole is None

    @property
    def is_n_hole_free(self) -> bool:
        """Whether N holds every lattice point of its convex hull."""
        return self.n_hull.first_hole is None

    def combination(self, hole: Iterable[int]) -> Combination:
        """A Z-hole as a convex combination of points of Z, or an N-hole as one of points of N."""
        point = read_point(hole, self.variables)
        side, hull = ("Z", self.z_hull) if self.is_nonzero(point) else ("N", self.n_hull)
        if found := hull.combination(point):
            return found
        raise InputError(f"{point} is not a hole: it lies outside the convex hull of {side}")

    @cached_property
    def z_segment(self) -> Combination | None:
        """A point of N as a combination of two points of Z, or None if Z is 1-convex."""
        return None if self.is_fully_convex else self.z_hull.segment()

    @property
    def is_z_one_convex(self) -> bool:
        """Whether Z holds every lattice point between two of its points."""
        return self.z_segment is None

    def simplex(self, k: int, side: Side = "Z") -> Combination | None:
        """A hole as a combination of at most k + 1 points of `side`, or None if that side is k-convex."""
        if side not in ("Z", "N"):
            raise InputError(f"the side is 'Z' or 'N', not {shorten(repr(side))}")
        return small_simplex(self.z_hull if side == "Z" else self.n_hull, _read_k(k))

    def is_k_convex(self, k: int, side: Side = "Z") -> bool:
        """Whether `side` holds every lattice point in the hull of any k + 1 of its points."""
        return self.simplex(k, side) is None

    def without_z_holes(self) -> "ExponentSet":
        """The exponent set of the integral closure, in which the Z-holes have joined Z."""
        return ExponentSet(set(self.nonzero).difference(self.z_holes))

    def _text(self, point: Point) -> str:
        return str(point)

    def _summary(self) -> list[tuple[str, str]]:
        def shown(points: tuple[Point, ...]) -> str:
            return shorten(", ".join(map(self._text, points[:100])), 300)

        return [
            ("points of N", f"{self.dimension:,}"),
            ("generators of Z", shown(self.generators)),
            ("corners of N", shown(self.corners)),
        ]

    def __repr__(self) -> str:
        return text_list(self._summary())

    def _repr_html_(self) -> str:
        return html_table((), self._summary(), caption="Exponent set")


def _read_k(k: object) -> int:
    if not isinstance(k, int) or k < 0:
        raise InputError(f"k is an integer, zero or more, not {shorten(repr(k))}")
    return k
