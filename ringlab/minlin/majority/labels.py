"""Step 2: a proper subalgebra for each unknown of a component, chosen by minimum cuts."""

from collections import Counter
from collections.abc import Mapping

from ringlab.budget import checked
from ringlab.minlin.flows import Flow, Network
from ringlab.minlin.majority.instances import Unknown
from ringlab.minlin.majority.links import Component
from ringlab.minlin.majority.subalgebras import Subalgebra

Tags = Mapping[Unknown, Counter[Subalgebra]]
"""The weight of the narrow ends with each tag at each unknown. Tags and labels are in the root's domain."""
Labels = dict[Unknown, Subalgebra]


def tags_of(projections: Tags) -> Tags:
    """The tags of a component: for the projection of each narrow end, a largest projection that holds it.

    The proof allows any proper subalgebra. Large ones coincide more often, so that they outvote a wrong one.
    """
    occurring = dict.fromkeys(part for counts in projections.values() for part in counts)
    largest_first = sorted(occurring, key=lambda part: -part.span.order)
    tags = {w: Counter[Subalgebra]() for w in projections}
    for w, counts in projections.items():
        for part, weight in checked(counts.items()):
            largest = next(tag for tag in largest_first if part.point in tag and part.span <= tag.span)
            tags[w][largest] += weight
    return tags


def choose_labels(component: Component, tags: Tags) -> Labels:
    """Labels that no move improves, as Lemma 2 needs. They are tags, or one value if there is no tag."""
    root, total = component.root, Counter[Subalgebra]()
    for w in component.graph:
        total.update(tags[w])
    start = max(total, key=total.__getitem__, default=Subalgebra(root.values.point, root.equality))
    labels = dict.fromkeys(component.graph, start)
    has_moved = len(total) > 1
    while has_moved:
        has_moved = False
        for old in dict.fromkeys(labels.values()):
            for new in total:
                if new != old and (moved := best_move(component, tags, labels, old, new)):
                    labels |= dict.fromkeys(moved, new)
                    has_moved = True
    return labels


def best_move(
    component: Component, tags: Tags, labels: Labels, old: Subalgebra, new: Subalgebra
) -> list[Unknown]:
    """The unknowns whose move from the label `old` to `new` saves most, or none if no move saves anything.

    The source stands for `new` and the sink for `old`, so a cut weighs the clashes that a move can change.
    The closest minimum cut moves nothing unless that is dearer.
    """
    source, sink = 0, 1
    number = {w: i for i, w in enumerate((w for w in labels if labels[w] == old), start=2)}
    edges = []
    for w, i in number.items():
        edges += [(source, i, tags[w][new]), (i, sink, tags[w][old])]
        for link in component.graph[w]:
            v = link.other(w)
            if number.get(v, 0) > i:
                edges.append((i, number[v], link.weight))
            elif labels[v] == new:
                edges.append((source, i, link.weight))
    network = Network(len(number) + 2, [edge for edge in edges if edge[2]])
    side = Flow(network, frozenset([source]), frozenset([sink]), network.total).side
    assert side is not None
    return [w for w, i in number.items() if i in side]
