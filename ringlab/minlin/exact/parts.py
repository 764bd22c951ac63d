"""What the search asks of each independent part of a system."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from random import Random

from ringlab.minlin.linear.arithmetic import Values

Work = int
"""An estimate of microseconds. Unlike a clock it is the same in every run, and so then is the answer."""


class Part(ABC):
    """Rows that share no unknown with any others. Wherever it is stopped, its bounds are true."""

    lower: int
    """No assignment costs less."""
    size: int
    cores: Sequence[Sequence[int]] = ()

    @property
    @abstractmethod
    def upper(self) -> int:
        """The cost of `values`."""

    @abstractmethod
    def values(self) -> Values:
        """The best assignment so far. At first every unknown is 0."""

    @abstractmethod
    def guess(self, rng: Random) -> None:
        """Find a good assignment quickly."""

    @abstractmethod
    def tighten(self, rng: Random) -> Iterator[None]:
        """Bring the bounds together, in short steps. It is not resumed once they meet."""


def in_turns(searches: Sequence[tuple[Iterator[Work], int, Work]]) -> Iterator[None]:
    """Step through endless searches, each given with its share of the work and the work it waits for."""
    due = [float(delay) for _, _, delay in searches]
    while True:
        index = due.index(min(due))
        search, share, _ = searches[index]
        due[index] += (1 + next(search)) / share
        yield
