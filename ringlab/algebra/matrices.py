"""Matrices over an algebra, with packed entries. `packed_matrix` chooses the fastest kind that there is.

All kinds give the same answers, but for the choice of a clash.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import itemgetter
from typing import Any

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.integers import prime_power
from ringlab.algebra.modules import FreeModule
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
from ringlab.budget import checked, require_time
from ringlab.caching import cached_property

Entries = Sequence[Sequence[Vector]]
"""One or more rows of canonical vectors, of one length that is not 0."""

# Fewer entries, or products of entries, do not repay loading a library.
_FEWEST_FOR_LIBRARIES = 100
_FEWEST_PRODUCTS = 4000
_OFTEN = 10
_LONG_ENTRY = 32


def transposed(rows: Iterable[Sequence[Vector]]) -> Entries:
    return list(zip(*rows, strict=True))


class PackedMatrix:
    """A matrix over any algebra. It acts on columns, and its linear algebra is that of Howell forms."""

    def __init__(self, algebra: Algebra, rows: Entries) -> None:
        self.algebra, self.rows = algebra, rows
        self.height, self.width = len(rows), len(rows[0])

    @cached_property
    def domain(self) -> FreeModule:
        return FreeModule(self.algebra, self.width)

    @cached_property
    def codomain(self) -> FreeModule:
        return FreeModule(self.algebra, self.height)

    def _as_members(self, columns: Entries) -> list[Vector]:
        return list(map(self.codomain.pack, checked(columns)))

    @cached_property
    def _map(self) -> LinearMap:
        """The matrix as a map of abelian groups. One Howell form serves the kernel and every solution."""
        return self.codomain.map_onto(self._as_members(transposed(self.rows)))

    def kernel(self) -> Span:
        return self._map.kernel

    def image(self) -> Span:
        return self.codomain.submodule(self._as_members(transposed(self.rows)))

    def solve(self, right: Entries) -> Entries | None:
        """The X with A X = right whose columns are canonical modulo the kernel, or None if there is none."""
        found = self._map.preimages(self._as_members(transposed(right)))
        columns = [self.domain.unpack(v) for v in checked(found) if v is not None]
        return transposed(columns) if len(columns) == len(found) else None

    def inverse(self) -> "PackedMatrix | None":
        places = range(self.height)
        rows = self.solve([[self.algebra.one if i == j else 0 for j in places] for i in places])
        return None if rows is None else packed_matrix(self.algebra, rows)

    def is_invertible(self) -> bool:
        """For a square matrix."""
        return self.kernel().order == self.domain.zero.order

    def plus(self, right: Entries) -> Entries:
        return [list(map(self.algebra.add, *pair)) for pair in checked(zip(self.rows, right, strict=True))]

    def scaled(self, c: Vector) -> Entries:
        return [[self.algebra.multiply(c, a) for a in row] for row in checked(self.rows)]

    def times(self, right: Entries) -> Entries:
        """The product, by the fastest way that the ring and the sizes allow."""
        algebra = self.algebra
        products = self.height * self.width * len(right[0])
        largest = self.width * (algebra.space.modulus - 1) ** 2  # It bounds the coordinates, unreduced.
        if algebra.rank > 1:
            largest *= algebra.rank**2 * (algebra.space.modulus - 1)
        if products >= _FEWEST_PRODUCTS + algebra.rank**3 and largest < 2**53:
            return _product_in_floats(algebra, self.rows, right, 32 if largest < 2**24 else 64)
        return self._exact_product(right)

    def _exact_product(self, right: Entries) -> Entries:
        module = FreeModule(self.algebra, len(right[0]))
        multiples = [v for row in right for v in module.multiples(module.pack(row))]
        packed = map(self.domain.pack, checked(self.rows))
        return [module.unpack(module.space.combine(row, multiples)) for row in packed]

    def determinant(self) -> Vector:
        """Eliminate on units while there are any, and finish what is left without division.

        For n rows, elimination takes n^2 row operations. A remainder of k rows takes k^3.
        """
        algebra, module = self.algebra, self.domain
        rows, columns, product = self._as_members(self.rows), list(range(self.width)), algebra.one
        while pivot := self._unit_entry(rows, columns):
            i, j, inverse = pivot
            row, column = rows.pop(i), columns.pop(j)
            product = algebra.multiply(module.entry(row, column), algebra.scale((-1) ** (i + j), product))
            multiples = module.multiples(module.scale(inverse, row))
            steps = (module.space.combine(module.entry(v, column), multiples) for v in rows)
            rows = list(map(module.space.subtract, rows, steps))
        if not rows:
            return product
        rest = [[module.entry(row, column) for column in columns] for row in rows]
        return algebra.multiply(product, _without_division(algebra, rest))

    def _unit_entry(self, rows: list[Vector], columns: list[int]) -> tuple[int, int, Vector] | None:
        """The places in `rows` and `columns` of a unit, and its inverse."""
        non_units = {0}
        for i, row in enumerate(rows):
            for j, column in enumerate(checked(columns)):
                entry = self.domain.entry(row, column)
                if entry not in non_units:
                    inverse = self.algebra.inverse(entry)
                    if inverse is not None:
                        return i, j, inverse
                    non_units.add(entry)
        return None

    def clash(self, b: Sequence[Vector]) -> list[int]:
        """If A x = b has no solution, the places of rows that have none, while any fewer of them have one.

        To drop row i is to add the multiples of the unit vector e_i to the image. So one Howell form serves
        all rows: each is dropped in turn if b then still lies outside.
        """
        places = self._first_conflict(b)
        module = FreeModule(self.algebra, len(places))
        image = module.submodule(map(module.pack, transposed(self.rows[i] for i in places)))
        rest = image.reduce(module.pack(b[i] for i in places))
        # The quotient by the image is small. It needs only the coordinates whose pivot is not 1.
        rows = dict(zip(sorted(image.rows), image.basis, strict=True))
        relations = Span(module.space, {i: row for i, row in rows.items() if image.pivot(i) > 1})
        needed, rank = [], self.algebra.rank
        for block, place in enumerate(places):
            indices = range(block * rank, (block + 1) * rank)
            larger = relations.extended(
                module.space.subtract(module.space.unit(i), rows.get(i, 0)) for i in indices
            )
            if rest in larger:
                needed.append(place)
            else:
                relations = larger
        return sorted(needed)

    @cached_property
    def _image_upside_down(self) -> Span:
        """A Howell form begins with the last coordinate, so this one begins with the first row."""
        return packed_matrix(self.algebra, self.rows[::-1]).image()

    def new_rows(self) -> list[int]:
        """The places of the rows whose value at x is not determined by that of the rows before them."""
        image, zero = self._image_upside_down, self.codomain.zero
        blocks = {i // self.algebra.rank for i in image.rows if image.pivot(i) < zero.pivot(i)}
        return sorted(self.height - 1 - block for block in blocks)

    def _first_conflict(self, b: Sequence[Vector]) -> list[int]:
        """The first row that contradicts those before it, and those of them that say something new."""
        rest = self._image_upside_down.reduce(self.codomain.pack(b[::-1]))
        first = self.height - 1 - self.codomain.space.leading(rest)[0] // self.algebra.rank
        return [first, *(place for place in reversed(self.new_rows()) if place < first)]


def _product_in_floats(algebra: Algebra, left: Entries, right: Entries, bits: int) -> Entries:
    """A B as the sum of the A_i (b_i B), where A is the sum of the A_i b_i over the basis of the algebra.

    Each A_i holds integers, so these are products of numpy's. Floats of so many `bits` must be exact.
    """
    import numpy as np

    space, kind = algebra.space, f"float{bits}"
    mask = (1 << (space.modulus - 1).bit_length()) - 1
    words = np.min_scalar_type(mask << (space.rank - 1) * space.width)  # It holds any packed entry.
    shifts = np.arange(0, space.rank * space.width, space.width).astype(words)

    def coordinates(rows: Entries) -> Any:
        return (np.array(rows, words)[:, None] >> shifts[:, None] & mask).astype(kind)

    # The middle axis is that of the coordinates.
    a, b = coordinates(left), coordinates(right)
    table = coordinates(list(map(algebra.multiples, algebra.unit_ideal.basis)))
    total = np.zeros((len(a), b[0].size), kind)
    for i, times_basis in enumerate(checked(table)):
        total += a[:, i] @ (times_basis @ b).reshape(len(b), -1)
    sums = total.astype(f"int{bits}").reshape(len(a), space.rank, -1)
    residues = sums - sums // space.modulus * space.modulus  # numpy's % is several times slower.
    rows = (residues.astype(words) << shifts[:, None]).sum(axis=1, dtype=words).tolist()
    return [list(map(algebra.reduce, row)) for row in rows] if algebra.zero_ideal.rows else list(rows)


def _without_division(algebra: Algebra, entries: Entries) -> Vector:
    """Bird's algorithm: repeat X -> T(X) A from X = A. After n - 1 steps the corner is ±det A.

    T(X) keeps what lies above the diagonal of X, has 0 below it, and has in each diagonal place minus the
    sum of the later diagonal entries of X.
    """
    current = entries
    for _ in range(len(entries) - 1):
        triangle, later = [], 0
        for i in reversed(range(len(entries))):
            triangle.append([*[0] * i, later, *current[i][i + 1 :]])
            later = algebra.subtract(later, current[i][i])
        current = packed_matrix(algebra, triangle[::-1]).times(entries)
    return algebra.scale((-1) ** (len(entries) - 1), current[0][0])


class _OfLongEntries(PackedMatrix):
    """With fewer rows than an entry has coordinates, it is faster to compute entry by entry."""

    def _exact_product(self, right: Entries) -> Entries:
        add, multiply, columns = self.algebra.add, self.algebra.multiply, transposed(right)
        return [[reduce(add, map(multiply, row, column)) for column in checked(columns)] for row in self.rows]

    def _gauss_jordan(self, right: Entries) -> tuple[Vector, Entries] | None:
        """The determinant and the only solution, or None if some column has no unit left to pivot on."""
        algebra, determinant = self.algebra, self.algebra.one
        rows = [[*a, *b] for a, b in zip(self.rows, right, strict=True)]
        for j in range(self.height):
            inverses = ((i, algebra.inverse(rows[i][0])) for i in range(j, self.height))
            i, inverse = next(filter(itemgetter(1), inverses), (j, None))
            if inverse is None:
                return None
            rows[i], rows[j] = rows[j], rows[i]
            determinant = algebra.multiply(rows[j][0], algebra.scale(1 if i == j else -1, determinant))
            # Column j is cleared and dropped, so the next is again the first.
            pivot_row = [algebra.multiply(inverse, a) for a in rows.pop(j)[1:]]
            rows = [
                [algebra.subtract(a, algebra.multiply(c, b)) for a, b in zip(rest, pivot_row, strict=True)]
                for c, *rest in checked(rows)
            ]
            rows.insert(j, pivot_row)
        return determinant, rows

    def determinant(self) -> Vector:
        found = self._gauss_jordan([[]] * self.height)
        return found[0] if found else super().determinant()

    def is_invertible(self) -> bool:
        return self.algebra.inverse(self.determinant()) is not None

    def solve(self, right: Entries) -> Entries | None:
        found = self._gauss_jordan(right) if self.height == self.width else None
        return found[1] if found else super().solve(right)


class _OverResidues(PackedMatrix):
    """Over Z/m, where an entry is its residue. Products and determinants are those of integers, reduced."""

    @property
    def _modulus(self) -> int:
        return self.algebra.space.modulus

    def _require_time(self, products: float) -> None:
        """FLINT cannot be interrupted, so estimate its time for so many products of residues."""
        require_time(3e-10 * products * (1 + self._modulus.bit_length() / 32) ** 1.5)

    def _exact_product(self, right: Entries) -> Entries:
        from flint import fmpz_mat

        self._require_time(self.height * self.width * len(right[0]))
        product = fmpz_mat(self.rows) * fmpz_mat(right)
        modulus = self._modulus
        return [[int(a) % modulus for a in row] for row in checked(product.tolist())]

    def _flint(self, rows: Entries) -> Any:
        """FLINT's matrix. Modulo a composite, its `rref`, `inv` and `solve` abort the interpreter."""
        import flint

        self._require_time(len(rows) * len(rows[0]) * min(len(rows), len(rows[0])))
        if self._modulus < 2**64:
            return flint.nmod_mat(flint.fmpz_mat(rows), self._modulus)
        return flint.fmpz_mod_mat(flint.fmpz_mat(rows), flint.fmpz_mod_ctx(self._modulus))

    def determinant(self) -> Vector:
        from flint import fmpz_mat

        if self._modulus < 2**64:
            return int(self._flint(self.rows).det())
        self._require_time(self.height**4 / 10)
        return int(fmpz_mat(self.rows).det()) % self._modulus


class _OverPrimeField(_OverResidues):
    """Over GF(p), by FLINT's reduced echelon form."""

    _times_solved = 0

    def _echelon(self, rows: Entries) -> tuple[Any, list[int]]:
        """The reduced echelon form, and the column of each pivot."""
        form, rank = self._flint(rows).rref()
        pivots: list[int] = []
        for column in range(len(rows[0])):
            if len(pivots) < rank and int(form[len(pivots), column]):
                pivots.append(column)
        return form, pivots

    def determinant(self) -> Vector:
        return int(self._flint(self.rows).det())

    def inverse(self) -> PackedMatrix | None:
        try:
            return _HeldByFlint(self.algebra, self._flint(self.rows).inv())
        except ZeroDivisionError:
            return None

    def solve(self, right: Entries) -> Entries | None:
        self._times_solved += 1
        if self._times_solved > _OFTEN:  # Then a Howell form repays its cost, since it is kept.
            return super().solve(right)
        form, pivots = self._echelon([[*a, *b] for a, b in zip(self.rows, right, strict=True)])
        if pivots and pivots[-1] >= self.width:
            return None
        columns = range(self.width, form.ncols())
        values = {pivot: [int(form[i, j]) for j in columns] for i, pivot in enumerate(checked(pivots))}
        return [values.get(unknown, [0] * len(columns)) for unknown in range(self.width)]

    def kernel(self) -> Span:
        form, pivots = self._echelon(self.rows)
        rows = {}
        for free in checked(set(range(self.width)).difference(pivots)):
            values = {pivot: int(-form[i, free]) for i, pivot in enumerate(pivots)} | {free: 1}
            rows[free] = self.domain.pack(values.get(unknown, 0) for unknown in range(free + 1))
        return Span(self.domain.space, rows)

    def image(self) -> Span:
        form, pivots = self._echelon(transposed(self.rows[::-1]))
        last, rows = self.height - 1, {}
        others = set(range(self.height)).difference(pivots)
        for i, pivot in enumerate(checked(pivots)):
            values = {last - j: int(form[i, j]) for j in others} | {last - pivot: 1}
            rows[last - pivot] = self.codomain.pack(values.get(k, 0) for k in range(last - pivot + 1))
        return Span(self.codomain.space, rows)

    def clash(self, b: Sequence[Vector]) -> list[int]:
        """The rows of a combination that says 0 = 1. `solve` takes independent ones, so all are needed."""
        combinations = _OverPrimeField(self.algebra, [*transposed(self.rows), b])
        coefficients = combinations.solve([*[[0]] * self.width, [1]])
        assert coefficients is not None
        return [place for place, (c,) in enumerate(coefficients) if c]


class _HeldByFlint(_OverPrimeField):
    """A result of FLINT's. Reading its entries takes longer than computing them, so that waits."""

    def __init__(self, algebra: Algebra, held: Any) -> None:
        self.algebra, self._held = algebra, held
        self.height, self.width = held.nrows(), held.ncols()

    @cached_property
    def rows(self) -> Entries:  # type: ignore[override]
        return [list(map(int, row)) for row in self._held.tolist()]


def packed_matrix(algebra: Algebra, rows: Entries) -> PackedMatrix:
    modulus = algebra.space.modulus
    if algebra.rank >= _LONG_ENTRY and algebra.rank > len(rows):
        return _OfLongEntries(algebra, rows)
    if not algebra.has_residues or len(rows) * len(rows[0]) < _FEWEST_FOR_LIBRARIES:
        return PackedMatrix(algebra, rows)
    # Over Z/2 a Howell form is made of strings of bits, which is faster than FLINT's.
    is_odd_prime = modulus > 2 and prime_power(modulus) == (modulus, 1)
    return _OverPrimeField(algebra, rows) if is_odd_prime else _OverResidues(algebra, rows)
