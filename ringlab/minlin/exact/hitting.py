"""The lightest set of rows that hits the known cores, by MaxSAT, in each region of a system by itself.

Regions share no soft row, so their bounds add up. One whose bound is the weight that the best assignment
breaks in it needs no more work. In a large system with scattered errors, that holds for nearly all at once.
"""

from collections import Counter
from collections.abc import Iterator
from random import Random

from ringlab.budget import checked
from ringlab.minlin.exact.cores import LocalPart
from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.exact.parts import Microseconds, PricedCore


class _Region:
    """Some rows, and the cores among them. `lower` is a bound on what they cost in any better assignment."""

    def __init__(self) -> None:
        self.rows: set[int] = set()
        self.cores: list[PricedCore] = []
        self.lower = 0
        self._maxsat: MaxSat | None = None
        self._kept: dict[int, int] = {}
        self._known = 0

    def step(self, part: LocalPart, broken: set[int], upper: int) -> tuple[set[int] | None, Microseconds]:
        """Work towards a lightest hitting set. It returns that, once it is found, and the work."""
        maxsat = self._maxsat = self._maxsat or MaxSat()
        kept = self._kept
        for core, price in checked(self.cores[self._known :]):
            for number in core:
                if number not in kept:
                    kept[number] = maxsat.soft_variable(part.weights[number])
            if price:
                maxsat.pay([kept[number] for number in core], price)
            else:
                maxsat.require([[-kept[number] for number in core]])
        self._known = len(self.cores)
        maxsat.suggest([-kept[number] for number in broken if number in kept])
        model = maxsat.step(upper)
        self.lower = maxsat.lower
        if model is None or not maxsat.settled:
            return None, maxsat.work
        return {number for number in kept if model[kept[number] - 1] < 0}, maxsat.work


class _Regions:
    """A new core unites the regions that it meets. The largest of them keeps its solver."""

    def __init__(self) -> None:
        self.of_row: dict[int, _Region] = {}
        self.lower = 0

    def add(self, core: list[int], price: int) -> None:
        met = list(dict.fromkeys(self.of_row[number] for number in core if number in self.of_row))
        region = max(met, key=lambda other: len(other.rows)) if met else _Region()
        rows, cores = set(core), [(core, price)]
        for other in met:
            if other is not region:
                rows |= other.rows
                cores += other.cores
                self.lower -= other.lower
        paid = sum(price for _, price in cores)
        region.lower, self.lower = region.lower + paid, self.lower + paid
        region.rows |= rows
        region.cores += cores
        self.of_row |= dict.fromkeys(rows, region)


def by_hitting_sets(part: LocalPart, rng: Random) -> Iterator[Microseconds]:
    """From the packing on, deleting a region's hitting set shows new cores or a better assignment."""
    best, regions = part.best, _Regions()
    for core, price in checked(part.packing):
        regions.add(core, price)

    def look_for_cores(deleted: set[int]) -> Iterator[Microseconds]:
        for core, work in part.new_cores(deleted):
            if core:
                regions.add(core, 0)
            yield work

    while True:
        broken = best.broken()
        if not regions.of_row.keys() >= broken:
            yield from look_for_cores(broken & regions.of_row.keys())
            broken = best.broken()
        costs: Counter[_Region] = Counter()
        for number in broken & regions.of_row.keys():
            costs[regions.of_row[number]] += part.weights[number]
        for region in [region for region, cost in costs.items() if region.lower < cost]:
            if regions.of_row[next(iter(region.rows))] is region:
                others = regions.lower - region.lower
                hitting_set, work = region.step(part, broken & region.rows, part.upper - others)
                regions.lower = others + region.lower
                part.prove(regions.lower)
                yield work
                if hitting_set is not None and region.lower < costs[region]:
                    yield from look_for_cores(hitting_set | (best.broken() - region.rows))
        yield 10 + len(broken) // 2
