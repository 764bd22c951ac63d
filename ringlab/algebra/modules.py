"""Free modules over an algebra, with submodules, and the resolution of the residue field."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import zip_longest

from ringlab.algebra.howell import LinearMap, Span, combinations, side_by_side
from ringlab.algebra.integers import logarithm
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector, joined, split
from ringlab.budget import checkpoint, require_within
from ringlab.caching import cached_property

# Up to so many bits in an entry, it pays to treat all entries of a member at once.
_SHORT_ENTRY = 512


class FreeModule:
    """R^count, for count > 0. A member is one vector that holds its entries side by side.

    As with ideals, a submodule is a `Span` that includes `zero`.
    """

    def __init__(self, algebra: Algebra, count: int) -> None:
        self.algebra, self.count = algebra, count
        self.zero = side_by_side([algebra.zero_ideal] * count)
        self.space = self.zero.space
        self._stride = algebra.rank * algebra.space.width

    def pack(self, entries: Iterable[Vector]) -> Vector:
        return joined(list(entries), self._stride)

    def entry(self, v: Vector, place: int) -> Vector:
        return self.algebra.reduce(v >> place * self._stride & (1 << self._stride) - 1)

    def unpack(self, v: Vector) -> list[Vector]:
        entries = split(v, self._stride, self.count)
        return list(map(self.algebra.reduce, entries)) if self.zero.rows else entries

    def _blocks(self, v: Vector) -> Iterator[tuple[int, Vector]]:
        """The entries that are not 0, each after the bit at which it starts."""
        while v:
            start = (v.bit_length() - 1) // self._stride * self._stride
            entry = v >> start
            v ^= entry << start
            yield start, entry

    @cached_property
    def _first_lanes(self) -> int:
        return self.pack([self.space.lane] * self.count)

    def _is_crowded(self, v: Vector) -> bool:
        """Whether the entries that are not 0 are short, and outnumber the coordinates of one."""
        many = self.algebra.rank**2 * self.space.modulus.bit_length()
        return self._stride <= _SHORT_ENTRY and v.bit_count() > many

    def scale(self, a: Vector, v: Vector) -> Vector:
        """The element a times the member v, not reduced."""
        if self.algebra.rank == 1:
            return self.space.scale(a, v)
        matrix, combine = self.algebra.multiples(a), self.algebra.space.combine
        if self._is_crowded(v):
            # One product of integers puts a row of the matrix into every entry, times its coordinate there.
            coordinates = (v >> i * self.space.width & self._first_lanes for i in range(len(matrix)))
            return reduce(self.space.add, (c * row for c, row in zip(coordinates, matrix, strict=True)))
        return sum(combine(entry, matrix) << start for start, entry in self._blocks(v))

    def multiples(self, v: Vector) -> list[Vector]:
        """v times each basis vector of the algebra. These span Rv as a group."""
        checkpoint()
        if self.algebra.rank == 1:
            return [v]
        if self._is_crowded(v):
            return [self.scale(unit, v) for unit in self.algebra.unit_ideal.basis]
        rows = [0] * self.algebra.rank
        for start, entry in self._blocks(v):
            for i, product in enumerate(self.algebra.multiples(entry)):
                if product:
                    rows[i] |= product << start
        return rows

    def submodule(self, members: Iterable[Vector]) -> Span:
        return self.zero.extended(row for v in members for row in self.multiples(v))

    def size(self, submodule: Span) -> int:
        return submodule.order // self.zero.order

    def map_onto(self, members: Sequence[Vector]) -> LinearMap:
        """The map to this module from R^len(members), which takes the unit vectors to the members."""
        # The Howell form is a matrix of about this side, and is held whole.
        side = max(self.count, len(members)) * self.algebra.rank
        what = f"a linear map from {len(members):,} to {self.count:,} copies of the ring"
        require_within("listing", side * side // 1000, what)
        return combinations([row for v in members for row in self.multiples(v)], self.zero)

    def times(self, elements: Sequence[Vector], submodule: Span) -> Span:
        """The product of a submodule with the ideal that the elements generate."""
        rows = [submodule.rows[index] for index in sorted(submodule.rows)]
        return self.zero.extended(self.scale(a, row) for row in rows for a in elements)

    def generators(self, submodule: Span, above: Span) -> list[Vector]:
        """Members that generate the submodule modulo `above`, none of them a combination of earlier ones."""
        echelon, found = above.echelon(), []
        for row in submodule.basis:
            if echelon.insert(row):
                found.append(self.zero.reduce(row))
                echelon.extend(self.multiples(row))
        return found

    def few_generators(self, submodule: Span, local: LocalStructure) -> list[Vector]:
        """As few generators as N can have: by Nakayama's lemma, a basis of N/MN in each local factor."""
        if not self.algebra.space.is_small:
            found = self.generators(submodule, self.zero)
            if self.size(submodule) * self.algebra.order > self.algebra.order ** len(found):
                return found  # Fewer would have too few combinations.
        below = self.times(local.radical_generators, submodule)
        if local.is_local:
            return self.generators(submodule, below)
        parts = [self.generators(self.times([e], submodule), below) for e in local.idempotents]
        return [self.zero.reduce(reduce(self.space.add, row)) for row in zip_longest(*parts, fillvalue=0)]


def residue_betti_numbers(local: LocalStructure, last: int) -> list[int]:
    """The ranks b_0, ..., b_last in the minimal free resolution of the residue field of a local algebra.

    The first syzygy module is M. If a syzygy module N has b minimal generators, the next one is the
    kernel of R^b -> N. Each step is one Howell form, in b times the rank of the algebra columns.
    """
    algebra = local.algebra
    numbers = [1]
    module, syzygies = FreeModule(algebra, 1), local.radical
    while len(numbers) <= last:
        below = module.times(local.radical_generators, syzygies)
        count = logarithm(syzygies.order // below.order, local.residue_order)
        numbers.append(count)
        if count == 0 or len(numbers) > last:
            break
        syzygies = module.map_onto(module.generators(syzygies, below)).kernel
        module = FreeModule(algebra, count)
    return numbers + [0] * (last + 1 - len(numbers))
