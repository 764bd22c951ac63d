"""Submodules of (Z/m)^n in Howell form, with kernels, preimages and cyclic factors.

Each row is stored under the index of its last non-zero coordinate, which divides m. The rows
below any index span all members that vanish from there on. That property makes reduction
canonical, and lets a kernel be read off an augmented matrix. No step factors m.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import gcd, lcm, prod
from operator import or_
from typing import TYPE_CHECKING

from ringlab.algebra.integers import extended_gcd
from ringlab.algebra.vectors import Space, Vector, joined, space
from ringlab.budget import bounded, checked, checkpoint
from ringlab.caching import cached_property
from ringlab.stored import storable

if TYPE_CHECKING:
    from ringlab.algebra.sweeps import Sweep

# Row operations on this many bits in all take about 20 ms. From there on, a sweep repays loading numpy.
_BITS_FOR_A_SWEEP = 1 << 26
_FEWEST_SWEPT = 16
# The entries of a sweep's table.
_MOST_SWEPT = 1 << 23


def _can_sweep(ambient: Space) -> bool:
    """Modulo 2, or a power of 2 that fits into no machine word, row operations are too cheap to beat."""
    modulus = ambient.modulus
    return not ambient.is_small and (modulus.bit_count() > 1 or 2 < modulus <= 2**64)


def _sweep_pays(count: int, bits: int) -> bool:
    """For so many vectors, which need row operations on so many bits."""
    return count >= _FEWEST_SWEPT and bits > _BITS_FOR_A_SWEEP


def _sweeps(ambient: Space, rows: dict[int, Vector], vectors: Sequence[Vector]) -> Iterator["Sweep"]:
    from ringlab.algebra.sweeps import Sweep

    size = max(_FEWEST_SWEPT, _MOST_SWEPT // ambient.rank)
    return (Sweep(ambient, rows, vectors[at : at + size]) for at in range(0, len(vectors), size))


class Echelon:
    """A submodule that grows row by row."""

    _lanes_worked = 0
    """A measure of the row operations so far."""

    def __init__(self, ambient: Space, rows: dict[int, Vector] | None = None) -> None:
        self.space = ambient
        self.rows = {} if rows is None else dict(rows)

    def insert(self, v: Vector) -> bool:
        """Add v, and say whether the submodule grew."""
        rows = self.rows
        if not self.space.is_small:
            checkpoint()
        if self.space.modulus != 2:
            return self._insert(v)
        while v:
            index = v.bit_length() - 1
            if index not in rows:
                rows[index] = v
                return True
            v ^= rows[index]
        return False

    def _insert(self, v: Vector) -> bool:
        """Clear the coordinates of v from the last to the first, with at most three row operations for each.

        The rows and v together span the same module at every step. Where a pivot does not divide the
        coordinate of v, their gcd becomes the new pivot.
        """
        rows, ambient = self.rows, self.space
        modulus, width, add_multiple = ambient.modulus, ambient.width, ambient.add_multiple
        grew = False
        while v:
            index = (v.bit_length() - 1) // width
            c = v >> index * width
            row = rows.get(index, 0)
            if c == 1 and not row:
                rows[index] = v
                return True
            self._lanes_worked += index
            pivot = row >> index * width if row else modulus
            if c % pivot == 0:
                v = add_multiple(v, -(c // pivot), row)
                continue
            # A unimodular change of the two rows. A missing row counts as m times a unit vector,
            # so what is left of v is then the multiple that the Howell property asks for.
            g, s, t = extended_gcd(pivot, c)
            rows[index] = add_multiple(ambient.scale(s, row), t, v)
            v = add_multiple(ambient.scale(pivot // g, v), -(c // g), row)
            grew = True
        return grew

    def extend(self, vectors: Iterable[Vector]) -> "Echelon":
        if _can_sweep(self.space):
            return self._extend_large(vectors)
        for count, v in enumerate(vectors):
            if count % 32 == 0:
                checkpoint()
            self.insert(v)
        return self

    def _extend_large(self, vectors: Iterable[Vector]) -> "Echelon":
        """Vectors that end at a new index go in first, since they need no reduction and so stay sparse.

        The others go in one by one, until the work on one of them shows that a sweep is quicker for the rest.
        """
        ambient, waiting = self.space, []
        for v in filter(None, checked(vectors)):
            if ambient.leading(v)[0] in self.rows:
                waiting.append(v)
            else:
                self.insert(v)
        for done, v in enumerate(waiting, 1):
            self._lanes_worked, left = 0, len(waiting) - done
            self.insert(v)
            if _sweep_pays(left, left * self._lanes_worked * ambient.width):
                for sweep in _sweeps(ambient, self.rows, waiting[done:]):
                    self.rows |= sweep.new_rows()
                break
        return self

    def span(self) -> "Span":
        return Span(self.space, dict(self.rows))


def _stored_span(modulus: int, rank: int, rows: dict[int, Vector]) -> "Span":
    return Span(space(modulus, rank), rows)


@storable("span", lambda span: (span.space.modulus, span.space.rank, span.rows), _stored_span)
class Span:
    """An immutable submodule. `+` is the sum, `&` the intersection and `<=` inclusion."""

    def __init__(self, ambient: Space, rows: dict[int, Vector]) -> None:
        """`rows` must have the Howell property already; `Span.of` takes any vectors."""
        self.space = ambient
        self.rows = rows

    @staticmethod
    def of(ambient: Space, vectors: Iterable[Vector] = ()) -> "Span":
        return Span(ambient, Echelon(ambient).extend(vectors).rows)

    def echelon(self) -> Echelon:
        return Echelon(self.space, self.rows)

    def extended(self, vectors: Iterable[Vector]) -> "Span":
        return Span(self.space, self.echelon().extend(vectors).rows)

    def pivot(self, index: int) -> int:
        """The least positive coordinate of a member that ends at `index`, or m if none does."""
        if index in self.rows:
            return self.rows[index] >> index * self.space.width
        return self.space.modulus

    @cached_property
    def _pivot_lanes(self) -> int:
        lane, width = self.space.lane, self.space.width
        if self.space.is_small:
            return sum(lane << index * width for index in self.rows)
        return joined([lane if i in self.rows else 0 for i in range(max(self.rows, default=0) + 1)], width)

    def reduce(self, v: Vector) -> Vector:
        """The canonical member of the coset of v."""
        return self._reduce(v, self._pivot_lanes)

    def reduce_all(self, vectors: Sequence[Vector]) -> list[Vector]:
        """The same for each of many vectors."""
        ambient, lanes = self.space, self._pivot_lanes
        if _can_sweep(ambient):
            # About half of the bits of a coordinate are set, and each coordinate takes a row operation.
            bits = 2 * sum((v & lanes).bit_count() * v.bit_length() for v in checked(vectors))
            if _sweep_pays(len(vectors), bits // ambient.modulus.bit_length()):
                return [v for sweep in _sweeps(ambient, self.rows, vectors) for v in sweep.reduced()]
        return [self._reduce(v, lanes) for v in checked(vectors)]

    def _reduce(self, v: Vector, lanes: int) -> Vector:
        rows, width = self.rows, self.space.width
        if width == 1:
            while hit := v & lanes:
                v ^= rows[hit.bit_length() - 1]
            return v
        while hit := v & lanes:
            index = (hit.bit_length() - 1) // width
            start, row = index * width, rows[index]
            v = self.space.add_multiple(v, -((hit >> start) // (row >> start)), row)
            lanes &= (1 << start) - 1
        return v

    @cached_property
    @bounded("reducing a basis")
    def basis(self) -> tuple[Vector, ...]:
        """The canonical rows, lowest pivot first."""
        if self.space.is_small:
            return tuple(map(self.canonical_row, checked(sorted(self.rows))))
        heads = {index: self.pivot(index) << index * self.space.width for index in sorted(self.rows)}
        tails = self.reduce_all([self.rows[index] ^ head for index, head in heads.items()])
        return tuple(map(or_, heads.values(), tails))

    def canonical_row(self, index: int) -> Vector:
        return self._reduce(self.rows[index], self._pivot_lanes & (1 << index * self.space.width) - 1)

    @cached_property
    def order(self) -> int:
        if self.space.modulus == 2:
            return 1 << len(self.rows)
        width = self.space.width
        pivots = [row >> index * width for index, row in self.rows.items()]
        return prod((self.space.modulus // pivot) ** pivots.count(pivot) for pivot in set(pivots))

    def __contains__(self, v: Vector) -> bool:
        return not self._reduce(v, self._pivot_lanes)

    def __le__(self, other: "Span") -> bool:
        if not self.rows.keys() <= other.rows.keys():
            return False
        unshared = [v for index, v in self.rows.items() if v != other.rows[index]]
        if self.space.is_small:
            return not any(map(other.reduce, unshared))
        if any(self.pivot(index) % other.pivot(index) for index in self.rows):
            return False
        # Where the answer is no, one row usually shows it.
        return not any(other.reduce_all(unshared[-1:])) and not any(other.reduce_all(unshared[:-1]))

    def __lt__(self, other: "Span") -> bool:
        return self.order < other.order and self <= other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Span) and self.order == other.order and self.basis == other.basis

    @cached_property
    def _hash(self) -> int:
        return hash(self.basis)

    def __hash__(self) -> int:
        return self._hash

    def __add__(self, other: "Span") -> "Span":
        large, small = (self, other) if len(self.rows) >= len(other.rows) else (other, self)
        return large.extended(small.rows.values())

    def modulo(self, other: "Span") -> "LinearMap":
        """The inclusion, read modulo another submodule. Its kernel is their intersection."""
        return LinearMap(self.space, ((v, v) for v in self.rows.values()), other)

    def __and__(self, other: "Span") -> "Span":
        large, small = (self, other) if len(self.rows) >= len(other.rows) else (other, self)
        return small.modulo(large).kernel

    def outside(self, other: "Span") -> Vector:
        """A canonical row that is not in `other`, or 0 if there is none."""
        return next((v for v in self.basis if v not in other), 0)

    def transversal(self, inner: "Span") -> Iterator[Vector]:
        """Lazily, the canonical member of each coset of `inner`, a submodule of this one. 0 is first."""
        digits = [(self.rows[i], inner.pivot(i) // self.pivot(i)) for i in sorted(self.rows)]
        digits = [(row, radix) for row, radix in digits if radix > 1]
        counter, v = [0] * len(digits), 0
        while True:
            yield inner.reduce(v)
            for place, (row, radix) in enumerate(digits):
                if counter[place] + 1 < radix:
                    counter[place] += 1
                    v = self.space.add(v, row)
                    break
                v = self.space.add_multiple(v, -counter[place], row)
                counter[place] = 0
            else:
                return

    def additive_order(self, v: Vector) -> int:
        """The least n > 0 with n * v in this submodule."""
        order = 1
        while v:
            index, c = self.space.leading(v)
            pivot = self.pivot(index)
            if c % pivot == 0:
                v = self.space.add_multiple(v, -(c // pivot), self.rows[index])
            else:  # Pass to the least multiple whose last coordinate a row can clear.
                step = pivot // gcd(c, pivot)
                order, v = order * step, self.space.scale(step, v)
        return order


class LinearMap:
    """The linear map that takes each source to its image, read modulo a submodule of the target."""

    def __init__(self, domain: Space, graph: Iterable[tuple[Vector, Vector]], modulo: Span) -> None:
        self._domain = domain
        self._shift = shift = domain.rank * domain.width
        augmented = space(domain.modulus, domain.rank + modulo.space.rank)
        rows = {index + domain.rank: row << shift for index, row in modulo.rows.items()}
        echelon = Echelon(augmented, rows).extend(image << shift | source for source, image in graph)
        self._graph = Span(augmented, echelon.rows)

    @cached_property
    def kernel(self) -> Span:
        rank = self._domain.rank
        return Span(self._domain, {i: row for i, row in self._graph.rows.items() if i < rank})

    def preimage(self, image: Vector) -> Vector | None:
        """A combination of the sources with this image, or None if there is none."""
        rest = self._graph.reduce(image << self._shift)
        return None if rest >> self._shift else self._domain.scale(-1, rest)

    def preimages(self, images: Iterable[Vector]) -> list[Vector | None]:
        """The same for many images. Each is canonical modulo the kernel."""
        target = self._graph.space
        rests = self._graph.reduce_all([target.scale(-1, image) << self._shift for image in images])
        return [None if rest >> self._shift else rest for rest in rests]

    def lift(self, image: Vector) -> Vector:
        """The same for a vector that is known to be an image."""
        source = self.preimage(image)
        assert source is not None
        return source


def combinations(vectors: Sequence[Vector], modulo: Span) -> LinearMap:
    """The map from integer coefficients to the combination of the vectors, read modulo a submodule."""
    free = space(modulo.space.modulus, len(vectors))
    return LinearMap(free, ((free.unit(i), v) for i, v in enumerate(vectors)), modulo)


def side_by_side(spans: Sequence[Span]) -> Span:
    """The direct sum of one or more submodules of one space."""
    one = spans[0].space
    rows = {
        block * one.rank + i: row << block * one.rank * one.width
        for block, span in enumerate(spans)
        for i, row in span.rows.items()
    }
    return Span(space(one.modulus, one.rank * len(spans)), rows)


def _of_joint_order(u: Vector, v: Vector, modulo: Span) -> tuple[Vector, int]:
    """A vector u + t*v whose order is the lcm of the two orders, and that order.

    Each prime rules out at most one residue of t, so a small t serves.
    """
    wanted = lcm(modulo.additive_order(u), modulo.additive_order(v))
    while modulo.additive_order(u) != wanted:
        u = modulo.space.add(u, v)
    return u, wanted


def cyclic_factors(outer: Span, inner: Span) -> list[tuple[Vector, int]]:
    """Independent generators of outer/inner with their orders, which are the invariant factors, ascending.

    Let the generators so far span a direct summand H, and let d be the exponent of the quotient by H. A
    vector that d kills, and that has order d modulo H, adds a cyclic summand to H. Such vectors exist,
    because a complement of H has exponent d. Each round costs one kernel, and nothing is factored.
    """
    ambient = outer.space
    summand = inner.echelon()
    found: list[tuple[Vector, int]] = []
    while True:
        reached = summand.span()
        exponent = lcm(*(reached.additive_order(row) for row in outer.rows.values()))
        if exponent == 1:
            return found[::-1]
        multiples = ((row, ambient.scale(exponent, row)) for row in outer.rows.values())
        killed = LinearMap(ambient, multiples, inner).kernel
        candidate, taken = 0, []
        for row in killed.basis:
            checkpoint()
            reached = Span(ambient, summand.rows)
            if (order := reached.additive_order(row)) == exponent:
                candidate = row
            else:
                candidate, order = _of_joint_order(candidate, row, reached)
            if order == exponent:
                summand.insert(candidate)
                taken.append((inner.reduce(candidate), exponent))
                candidate = 0
        found += reversed(taken)
