"""A solution of rows over a local ring, or some of them that contradict each other."""

from collections.abc import Sequence

from ringlab.minlin.linear.arithmetic import Arithmetic, Residues, Row, Values, are_binary
from ringlab.minlin.linear.bits import MOST_ROWS, BitElimination
from ringlab.minlin.linear.pairs import PairElimination
from ringlab.minlin.linear.sparse import Reason, SparseElimination


class Elimination:
    """Eliminates on construction, earlier rows first among those of one valuation.

    `conflict` is None if the rows are consistent, and else the positions of some that are not. With
    `forgiving`, a row that contradicts those before it is passed over instead, and `conflict` stays None.
    """

    def __init__(self, arithmetic: Arithmetic, rows: Sequence[Row], *, forgiving: bool = False) -> None:
        self._engine: PairElimination | BitElimination | SparseElimination
        if isinstance(arithmetic, Residues) and are_binary(rows):
            self._engine = PairElimination(arithmetic)
        elif isinstance(arithmetic, Residues) and arithmetic.modulus == 2 and len(rows) <= MOST_ROWS:
            self._engine = BitElimination()
        else:
            self._engine = SparseElimination(arithmetic)
        reason = self._engine.eliminate(rows, forgiving)
        self.conflict = None if reason is None else _positions(reason)
        self.steps = len(rows) // 2 + self._engine.steps
        """A measure of the work that it took."""

    def values(self) -> Values:
        """A solution, in which an unknown that is free to be anything is 0."""
        return self._engine.values()


def _positions(reason: Reason) -> list[int]:
    """The given rows that a reason rests on."""
    found, seen, stack = set(), set(), [reason]
    while stack:
        part = stack.pop()
        if isinstance(part, int):
            found.add(part)
        elif id(part) not in seen:
            seen.add(id(part))
            stack += part
    return sorted(found)
