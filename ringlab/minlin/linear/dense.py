"""Rows with many terms each, as one matrix over the whole ring."""

from collections.abc import Mapping
from itertools import chain, repeat

from ringlab.algebra.matrices import Entries, packed_matrix
from ringlab.budget import checked
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row, Values

FEWEST_ROWS = 16
_MOST_ENTRIES = 10**7
# A matrix is reduced in the coordinates of its entries, which costs more than it saves for long ones.
_MOST_RANK = 16


def is_dense(arithmetic: Arithmetic, rows: Mapping[int, Row]) -> bool:
    """Whether to solve the rows as a matrix. Over Z/2 a sparse row is a string of bits already."""
    is_suited = arithmetic.ring.order > 2 and arithmetic.algebra.rank <= _MOST_RANK
    return is_suited and _is_matrix(arithmetic, rows, arity=6, share=0.01)


def is_entangled(arithmetic: Arithmetic, rows: Mapping[int, Row]) -> bool:
    """Whether to find a minimal clash as a matrix. Repairs are faster only for rows in two unknowns."""
    return _is_matrix(arithmetic, rows, arity=3, share=0)


def _is_matrix(arithmetic: Arithmetic, rows: Mapping[int, Row], *, arity: int, share: float) -> bool:
    """Whether an average row has more than `arity` terms, and that `share` of the unknowns, and they fit."""
    rank, terms = arithmetic.algebra.rank, sum(map(len, rows.values()))
    if len(rows) < FEWEST_ROWS or terms <= arity * len(rows):
        return False
    width = len(set(chain.from_iterable(rows.values())))
    fits = len(rows) * width * rank**2 <= _MOST_ENTRIES and max(len(rows), width) * rank <= 20_000
    return fits and terms >= share * width * len(rows)


class DenseRows:
    """The system A x = b of some numbered rows."""

    def __init__(self, arithmetic: Arithmetic, rows: Mapping[int, Row]) -> None:
        self._numbers = list(rows)
        self._unknowns = sorted(set(chain.from_iterable(rows.values())) - {ONE})
        entries = [list(map(row.get, self._unknowns, repeat(0))) for row in checked(rows.values())]
        self._matrix = packed_matrix(arithmetic.algebra, entries)
        self._right = [arithmetic.negative(row.get(ONE, 0)) for row in rows.values()]

    def solve(self) -> Values | list[int]:
        """A solution, or else the numbers of all rows."""
        values = self._values(self._matrix.solve([[b] for b in self._right]))
        return self._numbers if values is None else values

    def guess(self) -> Values | None:
        """A solution of the rows that say something new, if they have one, as they do over a field."""
        places = self._matrix.new_rows()
        part = packed_matrix(self._matrix.algebra, [self._matrix.rows[place] for place in places])
        return self._values(part.solve([[self._right[place]] for place in places]))

    def _values(self, column: Entries | None) -> Values | None:
        return None if column is None else {u: a for u, (a,) in zip(self._unknowns, column, strict=True)}

    def clash(self) -> list[int]:
        """The numbers of a minimal inconsistent subset of inconsistent rows."""
        return sorted(self._numbers[place] for place in self._matrix.clash(self._right))
