"""What the steps of an elimination cost, in units of about a microsecond.

No answer rests on these estimates. They decide only which method is tried, and when it gives up. A stored
certificate is checked under the same limit as it was found, so no estimate may be raised.
"""

from collections.abc import Sequence
from math import inf

from ringlab.algebra.residue import Layer, Matrix, ResidueField
from ringlab.budget import Work, require_within

# So few lines are always listed.
_FEW_LINES = 16


class ListingIsCheaper(Exception):
    """The next matrix would take longer than a list of all lines."""


class Meter:
    """Counts the steps for one product U x V -> W against the limit 'work'. A method is a kind of step."""

    def __init__(self, work: Work, field: ResidueField, left: Layer, right: Layer, target: Layer) -> None:
        self.work, self._rank = work, field.algebra.rank
        self._left, self._right, self._target = len(left.basis), len(right.basis), len(target.basis)
        lines = (field.p**self._left - 1) // (field.order - 1)
        self._line = 50 + self._right * self._rank
        self.has_few_lines = lines <= _FEW_LINES
        self.can_list = work.affords(2 * lines * self._line)
        """Whether there is room to list the lines of U, after an elimination that took as long."""
        self._patience = work.steps + lines * self._line if self.can_list else inf

    def look_ahead(self, count: int, size: int) -> None:
        """Give up before solving for `count` members of a space of this size, if that would take too long."""
        steps = self.work.steps + count**2 * size**3 // 1500
        if steps > self._patience:
            raise ListingIsCheaper
        require_within("work", steps, f"the elimination, with {count * size:,} unknowns,")

    def line(self) -> None:
        self.work.spend(self._line)

    def multiplication(self, target: Layer) -> None:
        self.work.spend(self._right * (self._rank + len(target.basis)))

    def tangent_space(self, degree: int) -> None:
        self.work.spend(1000 + self._left * self._right * self._target * degree**2)

    def copying(self, entries: int) -> None:
        self.work.spend(entries)

    def combination(self, maps: Sequence[Matrix]) -> None:
        self.work.spend(len(maps) * (5 + maps[0].ncols() ** 2 // 100))

    def solving(self, equations: Matrix) -> None:
        self.work.spend(100 + equations.ncols() * (5 + equations.ncols() * equations.nrows() // 1000))

    def forming_equations(self, members: Sequence[Matrix]) -> None:
        size, dimension = members[0].nrows(), members[0].ncols()
        self.work.spend(20 + size**2 * dimension // 1500)

    def imposing_equations(self, members: Sequence[Matrix]) -> None:
        size, dimension = members[0].nrows(), members[0].ncols()
        self.work.spend(dimension * (3 + (len(members) + 3) * size * dimension // 4000))

    def eigenvalues(self, operator: Matrix) -> None:
        self.work.spend(500 + operator.nrows() ** 2)
