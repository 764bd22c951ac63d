"""One round of Theorem H, which makes the largest domains smaller. See docs/research/dichotomy.md."""

from collections import Counter, defaultdict
from itertools import combinations

from ringlab.algebra.howell import Span
from ringlab.budget import checked
from ringlab.errors import InputError
from ringlab.markup import html_table, shorten, text_table
from ringlab.minlin.arguments import expect
from ringlab.minlin.majority.branching import by_branching
from ringlab.minlin.majority.covers import by_cover
from ringlab.minlin.majority.instances import Instance, Unknown, Values, kind_of_end, value_of
from ringlab.minlin.majority.labels import Labels, choose_labels, tags_of
from ringlab.minlin.majority.links import Component, Link, Search, components, links_of
from ringlab.minlin.majority.subalgebras import Relation, Subalgebra
from ringlab.minlin.solutions import checked_budget
from ringlab.stored import storable

SEARCHES: dict[str, Search] = {"exact": by_branching, "fpt": by_cover}


def checked_search(search: object) -> Search:
    """The search of this name."""
    if not isinstance(search, str) or search not in SEARCHES:
        raise InputError(f"the search is {' or '.join(map(repr, SEARCHES))}, not {shorten(repr(search))}")
    return SEARCHES[search]


@storable("round")
class Round:
    """From an instance S, the `stricter` instance S′ and the `smaller` instance S*.

    (a) If an assignment of S costs at most k, then `descend` multiplies its cost by at most `factor`.
    (b) `lift` takes an assignment of S* to one of S that costs no more.

    >>> from ringlab import System
    >>> instance, _ = Instance.of(System("Z/4", ["u = v", "u = 3*v", "2*u = 2"]))
    >>> step = Round(instance, k=1)
    >>> instance.size, step.smaller.size, step.stages, step.factor
    (4, 2, 1, 9)
    """

    _HEADERS = ("unknown", "linked to", "label", "quotients")

    def __init__(self, instance: Instance, k: int, search: str = "exact") -> None:
        self.instance, self.size = expect(instance, Instance, "the instance"), instance.size
        self.stricter = Instance(instance.dummy, instance.fixed_cost)
        self.smaller = Instance(instance.dummy)
        self.stages = 0
        self.components: list[Component] = []
        self.labels: Labels = {}
        """The label of each big unknown, in the domain of its root."""
        self.hints: dict[Unknown, Unknown] = {}
        self.quotients: dict[Unknown, list[Unknown]] = {}
        self.most_labels, self.most_congruences = 1, 0
        self._make_links_equalities(checked_budget(k), checked_search(search))
        self._label_and_split()
        self._replace_constraints()

    @property
    def factor(self) -> int:
        """The product of what the three steps may lose."""
        return (2 * self.stages + 1) * (2 * self.most_labels - 1) * (2 * self.most_congruences + 1)

    def _make_links_equalities(self, k: int, search: Search) -> None:
        """Step 1. A stage restricts each link that its values break to A, so that A grows by those values."""
        links = links_of(self.instance)
        self.stricter.weights = dict(self.instance.weights)
        big = [w for w in self.instance.unknowns if w.size == self.size]
        while True:
            found = list(components(big, links))
            self.components += [component for component in found if component.has_equalities]
            twisted = [component for component in found if not component.has_equalities]
            if not twisted:
                break
            self.stages += 1
            big = [w for component in twisted for w in component.graph]
            links = [link for component in twisted for link in self._stage(component, search(component, k))]

    def _stage(self, component: Component, values: Values) -> list[Link]:
        """Restrict the links that the values break, and return the others."""
        for link in component.broken(values):
            w, v, relation = link.constraint
            fixed = component.fixed[w]
            del self.stricter.weights[link.constraint]
            restricted = None if fixed is None else relation.meet(Relation.product(fixed, v.values))
            self.stricter.add(w, v, restricted, link.weight)
        return [link for link in component.links if link.holds(values)]

    def _label_and_split(self) -> None:
        """Step 2, and the unknowns of Step 3. It takes the tags that occur, and the minimal congruences."""
        to_root = {w: relation for component in self.components for w, relation in component.to_root.items()}
        projections = defaultdict[Unknown, Counter[Subalgebra]](Counter)
        congruences = defaultdict[Unknown, list[Span]](list)
        for constraint, weight in checked(self.stricter.weights.items()):
            for w, relation in constraint.ends():
                kind = kind_of_end(w, relation, self.size)
                if kind == "narrow":
                    projections[w][to_root[w].image(relation.projection())] += weight
                elif kind == "coarse":
                    congruences[w].append(to_root[w].image_of_span(relation.congruence()))
        for component in checked(self.components):
            tags = tags_of({w: projections[w] for w in component.graph})
            self.labels |= choose_labels(component, tags)
            occurring = dict.fromkeys(theta for w in component.graph for theta in congruences[w])
            shared = [theta for theta in occurring if not any(eta < theta for eta in occurring)]
            for w, from_root in component.from_root.items():
                self.hints[w] = w.hint(from_root.image(self.labels[w]))
                self.quotients[w] = [w.quotient(from_root.image_of_span(theta)) for theta in shared]
            self.most_labels = max(self.most_labels, len({tag for w in component.graph for tag in tags[w]}))
            self.most_congruences = max(self.most_congruences, len(shared))

    def _replace_constraints(self) -> None:
        """Step 3: a bundle for each constraint, and the guards."""
        add = self.smaller.add
        self.smaller.fixed_cost = self.stricter.fixed_cost
        degree, narrow = Counter[Unknown](), Counter[Unknown]()
        for constraint, weight in checked(self.stricter.weights.items()):
            read = []
            for w, relation in constraint.ends():
                degree[w] += weight
                kind = kind_of_end(w, relation, self.size)
                if kind == "link":
                    read.append([self.hints[w], *self.quotients[w]])
                elif kind == "narrow":
                    read.append([self.hints[w]])
                    narrow[w] += weight
                elif kind == "coarse":
                    read.append([next(q for q in self.quotients[w] if q.equality <= relation.congruence())])
                else:
                    read.append([w])
            for first, second in zip(*read, strict=True):
                add(first, second, constraint.relation, weight)
        for w, quotients in self.quotients.items():
            # Between two quotients, equality says that the classes meet.
            identity = w.identity()
            for first, second in combinations(quotients, 2):
                add(first, second, identity, degree[w])
            for quotient in quotients if narrow[w] else ():
                add(self.hints[w], quotient, identity, narrow[w])

    def descend(self, values: Values) -> Values:
        """The assignment of S* in the proof of (a). The algorithm has no use for it."""
        result = dict(values)
        for component in self.components:
            for w, from_root in component.from_root.items():
                value, hint = value_of(w, values), self.hints[w]
                result[hint] = value if value in hint.values else from_root.partner(self.labels[w].point)
                result |= dict.fromkeys(self.quotients[w], value)
        return result

    def lift(self, values: Values) -> Values:
        """The assignment of S in the proof of (b): the hint, or else the first value in all classes."""
        result = dict(values)
        for component in self.components:
            for w in checked(component.graph):
                common, hint = self._common_values(w, values), value_of(self.hints[w], values)
                if common is None or hint in common:
                    result[w] = hint
                else:
                    # The order is that of the root, so that both ends of a link choose alike.
                    result[w] = component.from_root[w].partner(component.to_root[w].image(common).point)
        return result

    def _common_values(self, w: Unknown, values: Values) -> Subalgebra | None:
        """I_w, the intersection of the classes of w. With a majority it is empty only if a guard fails."""
        classes = [Subalgebra.through(value_of(q, values), q.equality) for q in self.quotients[w]]
        common: Subalgebra | None = w.values
        for one in classes:
            common = common and common.meet(one)
        if common is None and all(one.meet(other) for one, other in combinations(classes, 2)):
            raise InputError(
                f"{shorten(str(w.ring))} has no majority: some classes of {w} meet in pairs, and have no "
                "common value"
            )
        return common

    def _rows(self) -> list[list[object]]:
        return [
            [
                repr(w),
                repr(component.root),
                w.written(self.hints[w].values),
                ", ".join(map(repr, self.quotients[w])),
            ]
            for component in self.components
            for w in component.graph
        ]

    def _headline(self) -> str:
        return f"a round from domains of {self.size} to {self.smaller.size}, with the factor {self.factor}"

    def __repr__(self) -> str:
        return f"{self._headline()}\n{text_table(self._HEADERS, self._rows())}"

    def _repr_html_(self) -> str:
        return html_table(self._HEADERS, self._rows(), caption=self._headline())
