"""Merging the two ends of a heavy link before a round, without which each round would double the instance."""

from collections import Counter

from ringlab.budget import checked
from ringlab.minlin.majority.instances import Instance, Unknown, Values, value_of
from ringlab.minlin.majority.links import Link, components, links_of


class Contraction:
    """The instance `merged`, in which each group of big unknowns is replaced by one of them.

    An assignment lifts at the same cost. One of cost at most k costs no more in `merged`: it satisfies each
    link heavier than k, and may as well satisfy one that weighs as much as all else at one of its ends.
    """

    def __init__(self, instance: Instance, k: int) -> None:
        roots, heavy = _heavy_forest(instance, k)
        self._groups = list(components(roots, heavy))
        moves = {w: (group.root, group.to_root[w]) for group in self._groups for w in group.tree.parents}
        self.merged = Instance(instance.dummy, instance.fixed_cost)
        for (w, v, relation), weight in checked(instance.weights.items()):
            if w in moves:
                w, link = moves[w]
                relation = relation.carried(link)
            if v in moves:
                v, link = moves[v]
                relation = relation.reverse().carried(link).reverse()
            self.merged.add(w, v, relation, weight)

    def lift(self, values: Values) -> Values:
        """Give each group the values that its links ask for."""
        result = dict(values)
        for group in self._groups:
            result |= group.tree.spread(value_of(group.root, values))
        return result


def _heavy_forest(instance: Instance, k: int) -> tuple[list[Unknown], list[Link]]:
    """The unknown whose value each group takes, and the links to contract."""
    degree = Counter[Unknown]()
    for (w, v, _), weight in instance.weights.items():
        degree.update({w: weight, v: weight})
    follows: dict[Unknown, Unknown] = {}

    def root(w: Unknown) -> Unknown:
        while w in follows:
            w = follows[w]
        return w

    heavy = []
    for link in checked(sorted(links_of(instance), key=lambda link: -link.weight)):
        w, v = sorted(map(root, link.constraint[:2]), key=degree.__getitem__)
        if w is not v and (link.weight > k or 2 * link.weight >= degree[w]):
            follows[w] = v
            degree[v] += degree[w] - 2 * link.weight
            heavy.append(link)
    return list(dict.fromkeys(map(root, follows))), heavy
