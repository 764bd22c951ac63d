"""What the routes see of each independent part of a system."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from random import Random

from ringlab.caching import cached_property
from ringlab.minlin.exact.substitution import Substitution
from ringlab.minlin.linear.arithmetic import Row, Values, are_binary, arity
from ringlab.minlin.linear.factors import Factors

Microseconds = int
"""An estimate of work. Unlike a clock it is the same in every run, and so then is the answer."""
MILLISECOND: Microseconds = 1000
PricedCore = tuple[list[int], int]
"""The soft rows of a core, and its price in a packing."""


class Part(ABC):
    """Rows that share no unknown with any others. Wherever a search is stopped, the bounds here are true.

    Row n weighs `weights[n]`, and is crisp if that is `hard` or more. At first every unknown is 0, which
    satisfies the crisp rows.
    """

    factors: Factors
    size: int
    """The number of rows."""
    hard: int
    cores: Sequence[Sequence[int]] = ()
    """The inconsistent sets of rows that were met."""
    cost_step = 1
    """Every cost is a multiple of this."""

    def __init__(self) -> None:
        self.lower = 0
        """No assignment costs less."""
        self.route: str | None = None
        """The name of the route that proved `lower`."""
        self.spent: Microseconds = 0
        """The work of the routes that take turns."""
        self.packing: list[PricedCore] = []
        """Cores with prices, such that no row pays more than it weighs. A signed graph's are cycles."""

    @property
    @abstractmethod
    def weights(self) -> Sequence[int]:
        """The weight of each row."""

    @property
    @abstractmethod
    def upper(self) -> int:
        """The cost of `values`."""

    @abstractmethod
    def values(self) -> Values:
        """The best assignment so far."""

    @abstractmethod
    def guess(self, rng: Random) -> None:
        """Find a good assignment quickly."""

    def prove(self, bound: int) -> None:
        """Take note that no assignment costs less than both this bound and the best assignment so far."""
        self.lower = max(self.lower, min(bound, self.upper))

    @property
    def order(self) -> int:
        """The number of elements of the ring."""
        return self.factors.whole.ring.order


class ListedPart(Part):
    """A part whose rows are all at hand, as most routes need them."""

    @property
    @abstractmethod
    def rows(self) -> Mapping[int, Row]:
        """The rows by number, in an order that keeps neighbours close."""

    @abstractmethod
    def offer(self, values: Values) -> None:
        """Keep these values, or better ones near them, if they are the best so far."""

    @cached_property
    def is_binary(self) -> bool:
        """Whether no row has more than two unknowns."""
        return are_binary(self.rows.values())

    @cached_property
    def terms(self) -> int:
        """The sum of the lengths of the rows."""
        return sum(map(arity, self.rows.values()))

    @cached_property
    def unknown_count(self) -> int:
        return len({unknown for row in self.rows.values() for unknown in row if unknown >= 0})

    @cached_property
    def unary_count(self) -> int:
        return list(map(arity, self.rows.values())).count(1)

    @cached_property
    def crisp_count(self) -> int:
        return sum(self.weights[number] >= self.hard for number in self.rows)

    @cached_property
    def has_machine_weights(self) -> bool:
        """Whether any sum of weights fits into a 64-bit integer."""
        return sum(self.weights[number] for number in self.rows) < 2**62

    @cached_property
    def shrunk(self) -> Substitution:
        """The rows after every substitution that makes none of them longer."""
        return Substitution(self.factors.whole, self.rows, self.weights, self.hard, longest=2)
