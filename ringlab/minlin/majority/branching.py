"""The exact search that stands in for Lemma 1. It branches on links, and lists no values."""

from collections.abc import Set

from ringlab.minlin.majority.instances import Unknown, Values
from ringlab.minlin.majority.links import Component, Link, Tree, weight_at
from ringlab.minlin.majority.subalgebras import Subalgebra


def by_branching(component: Component, k: int) -> Values:
    """Allowed values that no piece of price at most k improves, in time n^O(k), which is not FPT.

    A *piece* X is a partial assignment whose domain is connected by links that it satisfies. Its *price* is
    the weight of the links that it breaks or that leave it, and it improves the values if t(X) is above that.
    An assignment of cost k falls into pieces whose prices are at most k each and add up to d. So t ≤ d.
    """
    values = component.first_assignment()
    while True:
        broken = component.broken(values)
        before = weight_at(broken, values)
        # An X that improves has an end of a broken link. Once none has w, each later one must avoid w.
        avoided: set[Unknown] = set()
        for w in dict.fromkeys(w for link in broken for w in link.constraint[:2]):
            while better := _Branching(component, w, avoided, broken).improvement(k):
                values |= better
                broken = component.broken(values)
            avoided.add(w)
        if weight_at(broken, values) == before:
            return values


class _Branching:
    """The search for a piece X that holds `root`, and misses the unknowns `avoided`."""

    def __init__(
        self, component: Component, root: Unknown, avoided: Set[Unknown], broken: list[Link]
    ) -> None:
        self.component, self.root, self.avoided, self.broken = component, root, avoided, broken
        self.candidates = _candidates(root, component.fixed[root])

    def improvement(self, k: int) -> Values | None:
        """Such an X of price at most k that improves the values, if there is one.

        X pays for a link of each core. So delete each in turn, and keep those that were tried before it.
        """
        most = min(k, weight_at(self.broken, self.component.graph.keys() - self.avoided) - 1)
        pending: list[tuple[frozenset[Link], frozenset[Link], int]] = [(frozenset(), frozenset(), 0)]
        while pending:
            deleted, kept, price = pending.pop()
            found = self._core_or_values(deleted)
            if isinstance(found, dict):
                if weight_at(self.broken, found) > price:
                    return found
            elif self._may_afford(found, deleted, kept, most - price):
                # The stack yields the broken links first, since most of them should stay deleted.
                choices = sorted((link for link in found if link not in kept), key=self.broken.__contains__)
                for i, link in enumerate(choices):
                    if price + link.weight <= most:
                        pending.append((deleted | {link}, kept.union(choices[i + 1 :]), price + link.weight))
        return None

    def _core_or_values(self, deleted: Set[Link]) -> list[Link] | Values:
        """Allowed values for all that the other links join to the root, or else a *core*: connected links,
        at the root, that no allowed values satisfy or that reach an avoided unknown."""
        tree = Tree(self.component.graph, self.root, self.candidates)
        values, core = self.candidates, list[Link]()
        for link, agreement in tree.grow(deleted):
            if not self.avoided.isdisjoint(tree.images):
                break
            fewer = agreement and values.meet(agreement)
            if fewer != values:
                core += [link, *tree.path(link.constraint.first), *tree.path(link.constraint.second)]
                if not (fewer and self.component.allows(self.root, fewer)):
                    return list(dict.fromkeys(core))
                values = fewer
        for w in tree.images:
            if w in self.avoided:
                return list(tree.path(w))
        return tree.spread(self.component.allowed_value(self.root, values))

    def _may_afford(self, core: list[Link], deleted: Set[Link], kept: Set[Link], budget: int) -> bool:
        """False if cores that share no weight, beginning with this one, cost more than the budget."""
        spent, left = set(deleted), dict[Link, int]()
        found: list[Link] | Values = core
        while isinstance(found, list):
            payable = {link: left.get(link, link.weight) for link in found if link not in kept}
            amount = min(payable.values(), default=budget + 1)
            budget -= amount
            if budget < 0:
                return False
            left |= {link: weight - amount for link, weight in payable.items()}
            spent.update(link for link in payable if not left[link])
            found = self._core_or_values(spent)
        return True


def _candidates(w: Unknown, fixed: Subalgebra | None) -> Subalgebra:
    """The values that are worth a try: those that the radical multiplies into A(w), with a fixed value as 0.

    Links are linear. So where they hold, one factor takes all values into this layer, and none into A.
    """
    if fixed is None:
        return w.values
    radical = [g.vector for g in w.ring.radical().generators]
    return Subalgebra.through(fixed.point, w.ring.algebra.colon(fixed.span, radical, w.values.span))
