"""Determinants over an algebra, in which a column may hold no entry that divides the others."""

from collections.abc import Sequence

from ringlab.algebra.modules import FreeModule
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint

Rows = Sequence[Sequence[Vector]]


def determinant(algebra: Algebra, entries: Rows) -> Vector:
    """Eliminate on units while there are any, and finish what is left without division.

    For n rows, elimination takes n^2 row operations. A remainder of k rows takes k^3.
    """
    module = FreeModule(algebra, len(entries))
    rows = [module.pack(row) for row in entries]
    columns = list(range(len(rows)))
    product = algebra.one
    while pivot := _unit_entry(module, rows, columns):
        i, j, inverse = pivot
        row, column = rows.pop(i), columns.pop(j)
        product = algebra.multiply(module.entry(row, column), algebra.scale((-1) ** (i + j), product))
        row = module.scale(inverse, row)
        rows = [module.space.subtract(v, module.scale(module.entry(v, column), row)) for v in rows]
    if not rows:
        return product
    rest = [[module.entry(row, column) for column in columns] for row in rows]
    return algebra.multiply(product, _without_division(algebra, rest))


def _unit_entry(module: FreeModule, rows: list[Vector], columns: list[int]) -> tuple[int, int, Vector] | None:
    """The places in `rows` and `columns` of a unit, and its inverse."""
    algebra, non_units = module.algebra, {0}
    for i, row in enumerate(rows):
        for j, column in enumerate(columns):
            checkpoint()
            entry = module.entry(row, column)
            if entry not in non_units:
                inverse = algebra.divide(algebra.one, entry)
                if inverse is not None:
                    return i, j, inverse
                non_units.add(entry)
    return None


def _without_division(algebra: Algebra, entries: Rows) -> Vector:
    """Bird's algorithm: repeat X -> T(X) A from X = A. After n - 1 steps the corner is ±det A.

    T(X) keeps what lies above the diagonal of X, has 0 below it, and has in each diagonal place minus the
    sum of the later diagonal entries of X.
    """
    size = len(entries)
    module = FreeModule(algebra, size)
    rows = [module.pack(row) for row in entries]
    current = list(rows)
    for _ in range(size - 1):
        later = 0
        for i in reversed(range(size)):
            old = module.unpack(current[i])
            current[i] = module.combine([later, *old[i + 1 :]], rows[i:])
            later = algebra.subtract(later, old[i])
    return algebra.scale((-1) ** (size - 1), module.entry(current[0], 0))
