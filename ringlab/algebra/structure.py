"""A finite commutative ring as linear algebra: packed vectors, and a matrix for each generator."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import sqrt

from ringlab.algebra.howell import Echelon, LinearMap, Span, combinations
from ringlab.algebra.vectors import Space, Vector, lane_width, space
from ringlab.budget import checked, checkpoint, require_within
from ringlab.caching import cached_property

# Up to this rank and size the whole multiplication table is kept, one packed matrix for each basis vector.
_TABLE_RANK = 80
_TABLE_BITS = 1 << 30
_CACHED_ROWS = 200_000
_LEAST_SHIFTED = 32
# Arrays serve from this rank on, for a vector in which one coordinate in `_DENSE` is not 0.
_LEAST_FOR_ARRAYS = 150
_DENSE = 16
_LONG_BITS = 1 << 13
_FEW_TERMS = 16
_FEW_ROWS = 8
# The limit 'dimension' is meant for lanes up to this width, which a modulus of 250 bits has.
_USUAL_WIDTH = 1024


def require_room(modulus: int, rank: int) -> None:
    """Refuse a ring whose matrices would fill the memory: each takes rank^2 lanes."""
    require_within("dimension", rank, "the ring's dimension")
    what = f"with a modulus of {modulus.bit_length():,} bits, which needs more memory, the dimension {rank:,}"
    require_within("dimension", rank * sqrt(lane_width(modulus) / _USUAL_WIDTH), what)


def unit_vectors(ambient: Space) -> Iterator[Vector]:
    """The standard basis. Writing it out takes time quadratic in the rank."""
    for index in range(ambient.rank):
        if index % 64 == 63:
            checkpoint()
        yield ambient.unit(index)


class _Multiplier:
    """The matrix of a generator. Rows that move a basis vector equally far are applied by one shift."""

    def __init__(self, ambient: Space, rows: Sequence[Vector]) -> None:
        self._space, self._rows = ambient, rows
        self._targets = list(map(ambient.unit_index, rows))

    @cached_property
    def _shifts(self) -> list[tuple[int, int]]:
        ambient, moved = self._space, dict[int, list[int]]()
        for i, index in enumerate(self._targets):
            if index is not None and index >= i:
                moved.setdefault(index - i, []).append(i)
        return [
            (offset * ambient.width, sum(ambient.lane << i * ambient.width for i in indices))
            for offset, indices in moved.items()
            if len(indices) >= _LEAST_SHIFTED
        ]

    def _move_terms(self, v: Vector) -> Vector | None:
        """For a long v with few terms, whose rows are distinct basis vectors or 0. Otherwise None.

        The terms of a graded ring's element lie close together, so the work is done on short integers.
        """
        ambient = self._space
        start, part = ambient.window(v)
        if part.bit_count() > _FEW_TERMS * ambient.modulus.bit_length():
            return None
        moved = {}
        for i, c in ambient.entries(part):
            if self._rows[start + i]:
                if (index := self._targets[start + i]) is None or index in moved:
                    return None
                moved[index] = c
        low = min(moved, default=0)
        return sum(c << (index - low) * ambient.width for index, c in moved.items()) << low * ambient.width

    def apply(self, v: Vector) -> Vector:
        """The same as `Space.combine` with the rows."""
        if v.bit_length() > _LONG_BITS and (moved := self._move_terms(v)) is not None:
            return moved
        total = 0
        for bits, lanes in self._shifts:
            if part := v & lanes:
                total = self._space.add(total, part << bits)
                v ^= part
        rest = self._space.combine(v, self._rows)
        return self._space.add(total, rest) if total else rest


class Algebra:
    """The ring (Z/m)^n / zero_ideal. An ideal is a `Span` that includes `zero_ideal`.

    `actions[g][i]` is generator g times basis vector i. `steps[i] = (g, j)` says that basis vector i is
    generator g times basis vector j < i, where -1 in either place stands for the identity.
    Methods that return an element return its canonical vector.
    """

    def __init__(
        self,
        zero_ideal: Span,
        one: Vector,
        actions: Sequence[Sequence[Vector]],
        steps: Sequence[tuple[int, int]],
    ) -> None:
        """The arguments are trusted: the actions must commute, and keep `zero_ideal`."""
        self.zero_ideal = zero_ideal
        self.space = zero_ideal.space
        self.rank = self.space.rank
        self.one = one
        self.actions = actions
        self.steps = steps
        self.has_residues = self.rank == 1 and one == 1
        """Whether it is Z/m, so that the vector of an element is its residue."""
        self.reduce = zero_ideal.reduce
        self.unit_ideal = Span(self.space, dict(enumerate(unit_vectors(self.space))))
        # One power is much faster than the product over the rows, which matters for a wide modulus.
        self.unit_ideal.order = self.space.modulus**self.rank
        self._tabulated = self.rank <= _TABLE_RANK and self.rank**3 * self.space.width <= _TABLE_BITS
        self.multiplies_quickly = self._tabulated and self.space.is_small
        self.order: int = self.unit_ideal.order // zero_ideal.order
        self._multiples: dict[Vector, list[Vector]] = {}

    @cached_property
    def generators(self) -> list[Vector]:
        return [self.reduce(self.space.combine(self.one, action)) for action in self.actions]

    @cached_property
    def _multipliers(self) -> list[_Multiplier]:
        return [_Multiplier(self.space, action) for action in checked(self.actions)]

    def integer(self, n: int) -> Vector:
        return self.scale(n, self.one)

    def add(self, u: Vector, v: Vector) -> Vector:
        return self.reduce(self.space.add(u, v))

    def subtract(self, u: Vector, v: Vector) -> Vector:
        return self.reduce(self.space.subtract(u, v))

    def scale(self, c: int, v: Vector) -> Vector:
        return self.reduce(self.space.scale(c, v))

    def times_generator(self, g: int, v: Vector) -> Vector:
        return self.reduce(self._multipliers[g].apply(v))

    def _walk(self, v: Vector, indices: Sequence[int]) -> list[Vector]:
        """v times the basis vectors with these indices, which ascend and include the parent of each."""
        if self.rank >= _LEAST_FOR_ARRAYS:
            terms = v.bit_count() // self.space.modulus.bit_length()
            if terms * len(indices) * _DENSE > self.rank**2 and self._walk_in_arrays:
                return self._walk_in_arrays(v)
        rows = [0] * self.rank
        for count, i in enumerate(indices):
            if count % 16 == 15 or not self.space.is_small:
                checkpoint()
            g, parent = self.steps[i]
            start = v if parent < 0 else rows[parent]
            rows[i] = start if g < 0 else self._multipliers[g].apply(start)
        return rows

    @cached_property
    def _walk_in_arrays(self) -> Callable[[Vector], list[Vector]] | None:
        # Strings of bits are faster than arrays, and a sum of products must fit 64 bits.
        if self.space.modulus == 2 or self.rank * self.space.modulus**2 >= 2**62:
            return None
        from ringlab.algebra.walks import walk_in_arrays  # It loads numpy.

        return walk_in_arrays(self.space, self.actions, self.steps)

    @cached_property
    def _table(self) -> tuple[Space, list[Vector]]:
        stride, everything = self.rank * self.space.width, range(self.rank)
        matrices = (self._walk(self.space.unit(i), everything) for i in everything)
        packed = [sum(row << j * stride for j, row in enumerate(matrix)) for matrix in matrices]
        return space(self.space.modulus, self.rank**2), packed

    def multiples(self, v: Vector) -> list[Vector]:
        """v times each basis vector, not reduced. The list is shared: do not change it."""
        if (rows := self._multiples.get(v)) is not None:
            return rows
        if self._tabulated:
            square, table = self._table
            matrix, stride = square.combine(v, table), self.rank * self.space.width
            mask = (1 << stride) - 1
            rows = [matrix >> start & mask for start in range(0, self.rank * stride, stride)]
        else:
            rows = self._walk(v, range(self.rank))
        if len(self._multiples) * self.rank > _CACHED_ROWS:
            self._multiples.clear()
        self._multiples[v] = rows
        return rows

    def multiply(self, u: Vector, v: Vector) -> Vector:
        """The product. The matrix of u is cached, so put the factor that repeats first."""
        if self.rank == 1:
            return self.reduce(u * v % self.space.modulus)
        if self._tabulated or u in self._multiples:
            return self.reduce(self.space.combine(v, self.multiples(u)))
        u, v = max(u, v), min(u, v)
        return self.reduce(
            self.space.combine(v, self._some_multiples(u, (i for i, _ in self.space.entries(v))))
        )

    def _some_multiples(self, v: Vector, indices: Iterable[int]) -> list[Vector]:
        """A list like `multiples`, which is right at least at these indices."""
        if self._tabulated or v in self._multiples:
            return self.multiples(v)
        needed: set[int] = set()
        for i in indices:
            while i >= 0 and i not in needed:
                needed.add(i)
                i = self.steps[i][1]
        return self._walk(v, sorted(needed))

    def _outside(self, rows: dict[int, Vector]) -> list[int]:
        """The indices of basis vectors that span the ring modulo the ideal with these Howell rows."""
        width = self.space.width
        return [i for i in range(self.rank) if rows.get(i, 0) >> i * width != 1]

    def power(self, v: Vector, exponent: int) -> Vector:
        result = self.reduce(v) if exponent else self.one
        for count, bit in enumerate(bin(exponent)[3:]):
            if count % 64 == 63 or not self.multiplies_quickly:
                checkpoint()
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(v, result)
        return result

    def powers(self, v: Vector, count: int) -> list[Vector]:
        """1, v, ..., v^(count - 1)."""
        powers = [self.one]
        while len(powers) < count:
            checkpoint()
            powers.append(self.multiply(v, powers[-1]))
        return powers

    def substituted(self, steps: Iterable[tuple[int, int]], images: Sequence[Vector]) -> list[Vector]:
        """The basis of an algebra that has these `steps`, with the images in place of its generators."""
        values: list[Vector] = []
        for g, parent in checked(steps):
            v = self.one if parent < 0 else values[parent]
            values.append(v if g < 0 else self.reduce(self.space.combine(v, self.multiples(images[g]))))
        return values

    def divide_by_linear(self, f: Sequence[Vector], a: Vector) -> tuple[list[Vector], Vector]:
        """For f with its constant term first, the quotient by t - a and the value f(a), by Horner's rule."""
        checkpoint()
        partial_values = [0]
        for c in reversed(f):
            partial_values.append(self.add(self.multiply(a, partial_values[-1]), c))
        return partial_values[-2:0:-1], partial_values[-1]

    def multiplication(self, u: Vector, domain: Iterable[Vector], modulo: Span) -> LinearMap:
        """Multiplication by u on the additive span of some vectors, read modulo an ideal."""
        rows, combine = self.multiples(u), self.space.combine
        return LinearMap(self.space, ((v, combine(v, rows)) for v in domain), modulo)

    def divide(self, u: Vector, v: Vector) -> Vector | None:
        """Some w with v * w = u, or None if there is none."""
        w = combinations(self.multiples(v), self.zero_ideal).preimage(u)
        return None if w is None else self.reduce(w)

    def inverse(self, v: Vector) -> Vector | None:
        """The inverse of a unit, and None for any other element."""
        return self.divide(self.one, v)

    def ideal(self, vectors: Iterable[Vector], above: Span | None = None) -> Span:
        """The ideal that the vectors generate, together with the ideal `above`."""
        echelon = (self.zero_ideal if above is None else above).echelon()
        for v in reversed(list(vectors)):
            self._close(echelon, v)
        return Span(self.space, echelon.rows)

    def _close(self, echelon: Echelon, v: Vector) -> bool:
        """Add the ideal of v to an ideal I, and say whether it grew.

        It multiplies by the generators until nothing new comes. If that goes on for a long v of several
        terms, it takes the products of v with what spans R/I instead: they are fewer, and reduced together.
        """
        is_long = not self.space.is_small and self.space.has_several_terms(v)
        before = dict(echelon.rows) if is_long else None
        pending, added = [v], 0
        while pending:
            w = pending.pop()
            if echelon.insert(w):
                checkpoint()
                added += 1
                pending += [multiplier.apply(w) for multiplier in self._multipliers]
                if before is not None and added > _FEW_ROWS + self.rank // 64:
                    outside = self._outside(before)
                    multiples = self._some_multiples(self.space.monic(v), outside)
                    echelon.extend(multiples[i] for i in outside)
                    break
        return added > 0

    def ideal_generators(self, ideal: Span, above: Span | None = None) -> list[Vector]:
        """A short list that generates the ideal modulo `above`, low degrees first."""
        echelon, width = (self.zero_ideal if above is None else above).echelon(), self.space.width
        if above is None or (not self.space.is_small and above <= ideal):
            # Once all lower rows are reached, a row is reached if its pivot is.
            indices = (i for i in sorted(ideal.rows) if echelon.rows.get(i, 0) >> i * width != ideal.pivot(i))
            rows: Iterable[Vector] = map(ideal.canonical_row, indices)
        else:
            rows = ideal.basis
        return [self.reduce(v) for v in rows if self._close(echelon, v)]

    def times(self, vectors: Iterable[Vector], ideal: Span) -> Span:
        """The product of an ideal with the ideal that the vectors generate."""
        echelon = self.zero_ideal.echelon()
        for u in vectors:
            rows = self.multiples(u)
            echelon.extend(self.space.combine(v, rows) for v in ideal.rows.values())
        return Span(self.space, echelon.rows)

    def colon(self, ideal: Span, vectors: Iterable[Vector], within: Span | None = None) -> Span:
        """The members of `within`, by default the ring, that multiply each vector into the ideal."""
        result = self.unit_ideal if within is None else within
        for u in vectors:
            if within is None and not self.space.is_small:
                result = self._colon_in_quotient(ideal, u, result)
            else:
                result = self.multiplication(u, result.rows.values(), ideal).kernel
        return result

    def _colon_in_quotient(self, ideal: Span, u: Vector, within: Span) -> Span:
        """The ideal lies in the result, so only the rows by which `within` exceeds it are multiplied."""
        outside, combine = self._outside(ideal.rows), self.space.combine
        rows = [within.rows[i] for i in sorted(within.rows) if within.pivot(i) != ideal.pivot(i)]
        rows = ideal.reduce_all(rows)
        multiples = self._some_multiples(u, outside)
        kernel = combinations([combine(v, multiples) for v in checked(rows)], ideal).kernel
        return ideal.extended(combine(coefficients, rows) for coefficients in kernel.rows.values())

    def annihilator(self, vectors: Iterable[Vector], within: Span | None = None) -> Span:
        return self.colon(self.zero_ideal, vectors, within)

    def elements(self, ideal: Span | None = None) -> Iterator[Vector]:
        return (self.unit_ideal if ideal is None else ideal).transversal(self.zero_ideal)

    def size(self, ideal: Span) -> int:
        return ideal.order // self.zero_ideal.order


def transfer(v: Vector, source: Space, target: Space, offset: int = 0) -> Vector:
    """The same integer coordinates in another space, moved up by `offset` places."""
    if source.modulus == target.modulus:
        return v << offset * target.width
    return target.from_entries((i + offset, c) for i, c in source.entries(v))


def transfer_span(span: Span, target: Space, offset: int = 0) -> list[Vector]:
    """Generators of the preimage of a span in a space whose modulus is a multiple of its own."""
    wraps = [target.scale(span.space.modulus, target.unit(offset + i)) for i in range(span.space.rank)]
    return wraps + [transfer(row, span.space, target, offset) for row in span.rows.values()]


def additive_map(source: Algebra, target: Algebra, images: Iterable[Vector]) -> LinearMap:
    """The map with these images of the basis. The target's modulus must divide the source's."""
    wide = space(source.space.modulus, target.rank)
    rows = [transfer(image, target.space, wide) for image in images]
    zero = Span.of(wide, transfer_span(target.zero_ideal, wide))
    return combinations(rows, zero)
