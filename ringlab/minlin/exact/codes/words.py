"""The matrix of a system over a field, for the operations that information sets need."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.parts import Microseconds
from ringlab.minlin.linear.arithmetic import Values

Found = tuple[Microseconds, int, Array]
"""The work of one batch of words, the least cost among them, and a word of that cost."""


class Words(ABC):
    """An affine space of words. The last line of `lines` is one word, and the others are the directions.

    A word has a position for each soft row, then for each crisp row, and then for each unknown. It holds the
    left sides of the rows under an assignment, and that assignment. Its cost is the weight of the soft
    positions at which it is not 0.
    """

    lines: Array
    branches: int
    """How many multiples of one direction `sums` tries."""
    work_per_line: float
    """The work of adding two lines and weighing the sum."""

    @abstractmethod
    def column(self, position: int) -> Array:
        """Whether each line is non-zero there."""

    @abstractmethod
    def pivot(self, line: int, position: int) -> None:
        """Make every other line 0 at the position, by adding multiples of this direction."""

    @abstractmethod
    def sums(self, level: int, pivots: list[int]) -> Iterator[Found]:
        """Search the sums of the word with multiples of `level` directions, which have these pivots.

        No such sum is cheaper than the best that is found at this level or a lower one.
        """

    @abstractmethod
    def assignment(self, word: Array) -> Values:
        """The values that a word gives to the unknowns."""
