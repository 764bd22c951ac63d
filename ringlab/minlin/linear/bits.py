"""Elimination over Z/2, with each row as the bits of one integer."""

from collections.abc import Sequence

from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Row, Values
from ringlab.minlin.linear.sparse import Reason

MOST_ROWS = 20_000
"""The rows take a number of bits that is quadratic in this."""


class BitElimination:
    """Gaussian elimination. Bit 0 is the constant, and the unknowns follow in the order of their appearance.

    The pivot of a row is its newest unknown, which fills in least. Each row also has a mask of the given rows
    whose sum it is. So a contradiction comes as a circuit, which is a minimal inconsistent set.
    """

    def __init__(self) -> None:
        self.steps = 0
        self._places = {ONE: 0}
        self._pivots: dict[int, tuple[int, int]] = {}

    def eliminate(self, rows: Sequence[Row], forgiving: bool) -> Reason | None:
        """Why the rows are inconsistent, if they are. With `forgiving`, contradictions are passed over."""
        places, pivots = self._places, self._pivots
        for position, row in enumerate(rows):
            checkpoint()
            bits, parents = 0, 1 << position
            for unknown in row:
                bits |= 1 << places.setdefault(unknown, len(places))
            while (pivot := pivots.get(bits.bit_length() - 1)) is not None:
                bits ^= pivot[0]
                parents ^= pivot[1]
            self.steps += len(row) + parents.bit_count() // 8
            if bits > 1:
                pivots[bits.bit_length() - 1] = bits, parents
            elif bits == 1 and not forgiving:
                return tuple(i for i, digit in enumerate(reversed(bin(parents))) if digit == "1")
        return None

    def values(self) -> Values:
        values: Values = {}
        solution = 1
        for unknown, place in self._places.items():
            if place in self._pivots and (self._pivots[place][0] & solution).bit_count() % 2:
                solution |= 1 << place
                values[unknown] = 1
        return values
