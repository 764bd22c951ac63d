"""Products of polynomials as products of integers (Kronecker's substitution), modulo a triangular set.

Each variable x has a monic relation x^d = tail, in x and the variables before it. A polynomial is one
integer, with a lane for each monomial in which every x has an exponent below 2d. So a product of two reduced
polynomials fits, and is the product of their integers. Each variable is then reduced, in all lanes at once,
by two more products. The cost is nearly linear in the number of lanes, where a matrix's would be quadratic.
"""

from collections.abc import Sequence
from itertools import accumulate
from math import prod
from operator import itemgetter, mul
from typing import Any, NamedTuple

from ringlab.algebra.polynomials import Monomial, Polynomial
from ringlab.algebra.vectors import Space, Vector, joined, space

Relation = tuple[int, int, Polynomial]
"""A variable x, its degree d, and the tail that equals x^d."""

Packed = Any
"""A polynomial in lanes: an integer of Python or, from `_LONG` bits on, of FLINT."""

_LONG = 3000
# A product of integers cannot be interrupted. At this many bits it takes a fraction of a second.
_LONGEST = 1 << 26


def triangular_set(monic: dict[Monomial, Polynomial]) -> list[Relation] | None:
    """The relations of the variables in a fitting order, if there is one and all others are monomials.

    The polynomials are those of a reduced basis, so a variable of degree 1 occurs in no other.
    """
    pending, ordered = {}, dict[int, Relation]()
    for lead, f in monic.items():
        if sum(lead) not in lead and len(f) > 1:
            return None
        if sum(lead) in lead and sum(lead) > 1:
            pending[lead.index(sum(lead))] = sum(lead), {m: -c for m, c in f.items() if m != lead}
    while ready := [x for x, (_, tail) in pending.items() if _variables(tail) <= {x, *ordered}]:
        ordered |= {x: (x, *pending.pop(x)) for x in ready}
    return None if pending else list(ordered.values())


def _variables(f: Polynomial) -> set[int]:
    return {x for monomial in f for x, exponent in enumerate(monomial) if exponent}


def lane_count(relations: Sequence[Relation]) -> int:
    return prod(2 * degree for _, degree, _ in relations)


def fits(relations: Sequence[Relation], ambient: Space) -> bool:
    """Whether the integers are of a safe length, and `_residues` has room for the sums in their lanes."""
    m, terms = ambient.modulus, 1 + prod(degree for _, degree, _ in relations)
    has_room = m.bit_count() == 1 or terms * (m - 1) ** 3 <= 1024 * m**4
    return has_room and lane_count(relations) * max(32, ambient.width) <= _LONGEST


class _Axis(NamedTuple):
    stride: int
    """The bits that a factor x moves a term by."""
    degree: int
    reduced: Packed
    """The lanes in which x has an exponent below its degree."""
    tail: Packed
    reciprocal: Packed
    """The quotient of x^(2d - 1) by the relation, or 0 if the tail is too short to need it."""

    def quotient(self, f: Packed, exponent: int) -> Packed:
        """f divided by a power of x, without the remainder."""
        return f >> exponent * self.stride & self.reduced


class Kronecker:
    """Multiplies vectors on the basis of the `standard` monomials. Any other reduced monomial is 0."""

    def __init__(self, ambient: Space, standard: Sequence[Monomial], relations: Sequence[Relation]) -> None:
        m, lanes = ambient.modulus, lane_count(relations)
        largest_sum = (1 + lanes // 2 ** len(relations)) * (m - 1) ** 2
        self._space, self._lanes = space(m, lanes), lanes
        self._width = width = self._lane_width(ambient, largest_sum.bit_length())
        self._number: Any = int
        if lanes * width > _LONG:
            from flint import fmpz

            self._number = fmpz
        self._is_binary, self._half = m.bit_count() == 1, width // 2 - 1
        ones = joined([1] * lanes, width)
        self._low = self._number(ones * (m - 1 if self._is_binary else (1 << self._half) - 1))

        strides = list(accumulate((2 * degree for _, degree, _ in relations), mul, initial=1))

        def lane(monomial: Monomial) -> int:
            return sum(monomial[x] * stride for (x, _, _), stride in zip(relations, strides, strict=False))

        self._lay_out(list(map(lane, standard)), ambient.width, width)
        self._axes: list[_Axis] = []
        for (x, degree, tail), stride in zip(relations, strides, strict=False):
            slot = degree * stride * width
            reduced = joined([(1 << slot) - 1] * (lanes // (2 * degree * stride)), 2 * slot)
            packed = sum(c % m << lane(monomial) * width for monomial, c in tail.items())
            axis = _Axis(stride * width, degree, self._number(reduced), self._number(packed), 0)
            if any(2 * monomial[x] > degree + 1 for monomial in tail):
                axis = axis._replace(reciprocal=self._reciprocal(axis))
            self._axes.append(axis)

    def _lane_width(self, ambient: Space, bits: int) -> int:
        """The bits of a lane that must hold a sum of so many bits."""
        return max(ambient.width, bits)

    def _lay_out(self, places: list[int], own_width: int, width: int) -> None:
        """Prepare to move coordinate i, of `own_width` bits, to the lane places[i] of `width` bits and back.

        Shifts would take quadratic time. So a vector is written in binary, and its slices fill a template.
        """
        rank, top = len(places), max(places) + 1
        self._is_in_place = width == own_width and places == list(range(rank))
        self._own_format, self._format = f"0{rank * own_width}b", f"0{self._lanes * width}b"
        indices = {place: i for i, place in enumerate(places)}
        present, absent = "0" * (width - own_width) + "%s", "0" * width
        self._template = "".join(present if place in indices else absent for place in reversed(range(top)))
        ends = [(rank - indices[place]) * own_width for place in sorted(indices, reverse=True)]
        self._coordinates = itemgetter(*(slice(end - own_width, end) for end in ends))
        ends = [(self._lanes - place) * width for place in reversed(places)]
        self._standard_lanes = itemgetter(*(slice(end - own_width, end) for end in ends))

    def _spread(self, v: Vector) -> Packed:
        if not self._is_in_place:
            v = int(self._template % self._coordinates(format(v, self._own_format)), 2)
        return self._number(v)

    def _gathered(self, f: Packed) -> Vector:
        if self._is_in_place:
            return int(f)
        return int("".join(self._standard_lanes(format(int(f), self._format))), 2)

    def _residues(self, f: Packed) -> Packed:
        low = f & self._low
        if self._is_binary:
            return low
        # A space reduces only what fills half a lane, so the upper half is first folded onto the lower.
        return self._space.add_multiple(low, 1 << self._half, (f ^ low) >> self._half)

    def _reduced(self, f: Packed, axes: Sequence[_Axis]) -> Packed:
        """The normal form for these variables. Barrett's quotient leaves nothing, and a short tail little."""
        f = self._residues(f)
        for level, axis in enumerate(axes):
            while high := axis.quotient(f, axis.degree):
                if axis.reciprocal:
                    high = axis.quotient(self._reduced(high * axis.reciprocal, axes[:level]), axis.degree - 1)
                    f = f + high * axis.tail & axis.reduced
                else:
                    f = (f & axis.reduced) + high * axis.tail
                f = self._reduced(f, axes[:level])
        return f

    def _reciprocal(self, axis: _Axis) -> Packed:
        """With t = tail / x^d, the series 1 / (1 - t) = (1 + t)(1 + t^2)(1 + t^4)..., times x^(d - 1)."""
        point = axis.degree - 1
        series, t = self._number(1 << point * axis.stride), axis.quotient(axis.tail, 1)
        while t:
            series = self._residues(series + axis.quotient(self._reduced(series * t, self._axes), point))
            t = axis.quotient(self._reduced(t * t, self._axes), point)
        return series

    def multiply(self, u: Vector, v: Vector) -> Vector:
        f = self._spread(u)
        return self._gathered(self._reduced(f * (f if u == v else self._spread(v)), self._axes))


class BitKronecker(Kronecker):
    """Over GF(2), encoding the binary digits of a vector as text gives each a lane of whole bytes."""

    def _lane_width(self, ambient: Space, bits: int) -> int:
        width = 8 if bits <= 8 else 16 if bits <= 16 else 32
        self._encoding = "ascii" if width == 8 else f"utf-{width}-be"
        self._zeros = int.from_bytes(("0" * self._lanes).encode(self._encoding))
        return width

    def _lay_out(self, places: list[int], own_width: int, width: int) -> None:
        """The template has one digit for each lane, which the encoding then widens."""
        super()._lay_out(places, 1, 1)

    def _spread(self, v: Vector) -> Packed:
        text = (
            f"{v:b}" if self._is_in_place else self._template % self._coordinates(format(v, self._own_format))
        )
        return self._low & int.from_bytes(text.encode(self._encoding))

    def _gathered(self, f: Packed) -> Vector:
        text = (int(f) | self._zeros).to_bytes(self._lanes * self._width // 8).decode(self._encoding)
        return int(text if self._is_in_place else "".join(self._standard_lanes(text)), 2)
