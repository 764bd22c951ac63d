"""Each inequality of docs/research/dichotomy.md against a planted assignment, and controls that must fail."""

from collections import Counter
from itertools import product
from random import Random

import pytest

import ringlab as rl
from ringlab.minlin.majority import Instance, Round, labels, rounds
from ringlab.minlin.majority.branching import by_branching
from ringlab.minlin.majority.contraction import Contraction
from ringlab.minlin.majority.covers import Cover, by_cover
from ringlab.minlin.majority.instances import kind_of_end
from ringlab.minlin.majority.links import components, links_of
from tests.minlin.majority.clusters import ONLY_BY_THEOREM_H, clustered


def domain(w):
    steps = w.values.span.transversal(w.equality)
    return [w.equality.reduce(w.equality.space.add(w.values.point, step)) for step in steps]


def allowed(component, w):
    return [a for a in domain(w) if component.fixed[w] is None or a not in component.fixed[w]]


def d(component, X):
    ends = [(e, sum(w in X for w in e.constraint[:2])) for e in component.links]
    return sum(e.weight * n for e, n in ends if n == 1 or (n == 2 and not e.constraint.holds(X)))


def t(component, psi, X):
    broken = [e for e in component.links if not e.constraint.holds(psi)]
    return sum(e.weight for e in broken if any(w in X for w in e.constraint[:2]))


def check_lemma_2(step, phi):
    to_root = {w: link for component in step.components for w, link in component.to_root.items()}
    projections, clashes = {w: Counter() for w in to_root}, 0
    lost = {w for w, hint in step.hints.items() if phi[w] not in hint.values}
    for constraint, weight in step.stricter.weights.items():
        for w, relation in constraint.ends():
            if kind_of_end(w, relation, step.size) == "narrow":
                projections[w][to_root[w].image(relation.projection())] += weight
    for component in step.components:
        tags = labels.tags_of({w: projections[w] for w in component.graph})
        clashes += sum(n for w in lost & tags.keys() for tag, n in tags[w].items() if tag != step.labels[w])
        for link in component.links:
            w, v, _ = link.constraint
            clashes += link.weight * (step.labels[w] != step.labels[v] and bool(lost & {w, v}))
    assert clashes <= 2 * (step.most_labels - 1) * step.stricter.cost(phi), "Lemma 2"


def check_round(instance, phi, search, rng):
    """Assert the claims of one round, and return S* with the assignment that descends to it."""
    k = instance.cost(phi)

    def watched(component, k):
        psi = search(component, k)
        X = {w: phi[w] for w, fixed in component.fixed.items() if fixed is None or phi[w] not in fixed}
        assert all(fixed is None or psi[w] not in fixed for w, fixed in component.fixed.items())
        assert t(component, psi, X) <= d(component, X) <= 2 * k, "Lemma 1"
        return psi

    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(rounds.SEARCHES, "watched", watched)
        step = Round(instance, k, "watched")
    assert 2 ** (step.stages - 1) <= step.size
    assert k <= step.stricter.cost(phi) <= (2 * step.stages + 1) * k, "Step 1"
    for component in step.components:
        for a in component.root.frame(component.root.values):
            assert all(link.constraint.holds(component.tree.spread(a)) for link in component.links)
    check_lemma_2(step, phi)
    below = step.descend(phi)
    assert step.smaller.size < step.size
    bundles = (2 * step.most_labels - 1) * step.stricter.cost(phi)
    assert step.smaller.cost(below) <= (2 * step.most_congruences + 1) * bundles <= step.factor * k, "(a)"
    for share in (0, 0.1, 1):
        other = below | {w: rng.choice(domain(w)) for w in step.smaller.unknowns if rng.random() < share}
        lifted = step.lift(other)
        assert instance.cost(lifted) <= step.stricter.cost(lifted) <= step.smaller.cost(other), "(b)"
    return step.smaller, below


def check_all_rounds(system, planted, search=by_branching):
    instance, unknowns = Instance.of(system)
    phi, rng = {w: planted[name].vector for name, w in unknowns.items()}, Random(0)
    assert instance.cost(phi) == system.cost(planted)
    while instance.size > 1:
        instance, phi = check_round(instance, phi, search, rng)
        contraction = Contraction(instance, instance.cost(phi) - instance.fixed_cost)
        assert instance.cost(contraction.lift(phi)) == contraction.merged.cost(phi) <= instance.cost(phi)
        instance = contraction.merged


@pytest.mark.parametrize("ring", ONLY_BY_THEOREM_H)
def test_each_inequality_on_the_45_rings(ring):
    check_all_rounds(*clustered(ring, ring, unknowns=6))


@pytest.mark.parametrize("search", [by_branching, by_cover])
@pytest.mark.parametrize("ring", ["GF(3)", "GF(4)", "Z/8", "Z/9", "(Z/4)[x]/(x^2, 2*x)"])
def test_each_inequality_with_both_searches(ring, search):
    for seed in range(4):
        check_all_rounds(*clustered(ring, seed, unknowns=6, errors=seed % 3), search)


def test_control_without_moves(monkeypatch):
    monkeypatch.setattr(labels, "best_move", lambda *arguments: [])
    with pytest.raises(AssertionError, match="Lemma 2"):
        for seed in range(40):
            check_all_rounds(*clustered("open_monomial", seed, errors=1))


def test_control_with_random_values_in_step_1():
    def at_random(component, k):
        return {w: rng.choice(allowed(component, w)) for w in component.graph}

    rng = Random(0)
    with pytest.raises(AssertionError, match="Lemma 1"):
        for seed in range(10):
            check_all_rounds(*clustered("open_monomial", seed), at_random)


def test_control_without_a_majority():
    """The classes of a tangle meet in pairs, so the guards hold, and yet no value lies in all three."""
    system = rl.System("GF(2)[x,y]/(x^2, y^2)", ["x*u = x*a", "y*u = y*b", "(x + y)*u = (x + y)*c"])
    instance, unknowns = Instance.of(system)
    step = Round(instance, 0)
    classes = step.quotients[unknowns["u"]]
    with pytest.raises(rl.InputError, match=r"has no majority: .* meet in pairs"):
        for values in product(*map(domain, classes)):
            step.lift(dict(zip(classes, values, strict=True)))


def twisted_components(ring, seed):
    """Components of a few links, half of them homogeneous so that later stages occur too."""
    rng, system = Random(seed), rl.System(ring)
    units = [a for a in system.ring if a.is_unit()]
    for _ in range(7):
        terms = {name: rng.choice(units) for name in rng.sample("abcd", 2)}
        system.add(terms, system.ring.random_element(rng) * (seed % 2), weight=rng.randint(1, 3))
    instance, _ = Instance.of(system)
    return [c for c in components(instance.unknowns, links_of(instance)) if not c.has_equalities]


@pytest.mark.parametrize("ring", ["GF(3)", "Z/4", "GF(5)", "Z/8"])
def test_the_searches_against_every_partial_assignment(ring):
    found = [component for seed in range(8) for component in twisted_components(ring, seed)]
    assert len(found) > 4
    for component in found:
        choices = product(*([None, *allowed(component, w)] for w in component.graph))
        partial = [
            {w: a for w, a in zip(component.graph, row, strict=True) if a is not None} for row in choices
        ]
        boundaries = [(X, d(component, X)) for X in partial]
        for search, k in product([by_cover, by_branching], [0, 1, 2, 4, 100]):
            psi, bound = search(component, k), 2 * k if search is by_cover else k
            assert all(t(component, psi, X) <= size for X, size in boundaries if size <= bound)
        assert all(size == d(component, X) <= 5 for X, size in Cover(component).listed(5))
