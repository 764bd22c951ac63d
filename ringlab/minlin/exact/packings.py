"""Packings of cores in integers: prices for cores, such that no row pays more than it weighs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ringlab.budget import checkpoint

Prices = dict[frozenset[int], int]
"""The price of each core, which is given by its soft rows. It is the numerator of a fraction."""


@dataclass(frozen=True)
class Packing:
    """Prices for the assignments that break the rows marked True in `is_broken`, and keep its others."""

    prices: Prices
    denominator: int
    is_broken: Mapping[int, bool]

    def fitted(self, weights: Sequence[int], upper: int) -> "Packing":
        """A true packing near these prices. Each is cut down to what fits, and then raised while it fits.

        A core with a broken row is paid for already, and is left out. A row that is kept pays any price.
        """
        broken = {number for number, is_broken in self.is_broken.items() if is_broken}
        prices = {core: 0 for core in self.prices if broken.isdisjoint(core)}
        room = {n: weights[n] * self.denominator for core in prices for n in core if n not in self.is_broken}
        for wishes in (self.prices, dict.fromkeys(prices, upper * self.denominator)):
            for core in prices:
                checkpoint()
                payers = [number for number in core if number in room]
                price = min([wishes[core], *(room[number] for number in payers)])
                for number in payers:
                    room[number] -= price
                prices[core] += price
        return Packing(
            {core: price for core, price in prices.items() if price}, self.denominator, self.is_broken
        )

    def bound(self, weights: Sequence[int], step: int) -> int:
        """What a true packing shows, if every cost is a multiple of `step`."""
        paid = sum(weights[number] for number, is_broken in self.is_broken.items() if is_broken)
        return paid + rounded_up(sum(self.prices.values()), self.denominator, step)


def is_missed(core: Iterable[int], shares: Mapping[int, float]) -> bool:
    """Whether a fractional deletion takes clearly less than one whole row out of the core."""
    return sum(shares.get(number, 0) for number in core) < 1 - 1e-4


def rounded_up(numerator: int, denominator: int, step: int) -> int:
    """The least multiple of `step` that is not below the fraction."""
    return -(-numerator // (denominator * step)) * step
