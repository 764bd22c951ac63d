"""Merging and the regions of the hitting sets: what noisy equations in two unknowns need."""

from collections import Counter
from itertools import combinations, islice, product
from random import Random

import numpy as np
import pytest

import ringlab as rl
from benchmarks import families
from ringlab.minlin.exact import cores, hitting, merging
from ringlab.minlin.linear.arithmetic import arithmetic_of
from ringlab.minlin.linear.elementwise import elementwise
from tests.minlin.definitions import RINGS, broken_sets, optimum, random_cosets, random_system
from tests.minlin.test_bulk import in_bulk, merging_of
from tests.minlin.test_checkpoints import parts_of
from tests.minlin.test_routes import check, use_only

HITTING_SETS = "exact.hitting.by_hitting_sets"


def noisy(ring, pairs, noise, coefficients="differences", heaviest=1, crisp=0.0):
    """A system on these pairs of unknowns, and the cost of its hidden values."""
    R, rng = rl.ring(ring), Random(1)
    elements = [a for a in (R.random_element(rng) for _ in range(500)) if a]
    units = [a for a in elements[:100] if a.is_unit()]
    hidden, scales = (rng.choices(choices, k=1 + max(map(max, pairs))) for choices in (elements, units))
    system, cost = rl.System(R), 0
    for u, v in pairs:
        a, b = {
            "differences": (R.one, -R.one),
            "scaled": (scales[u], -scales[v]),
            "units": rng.choices(units, k=2),
            "any": rng.choices(elements, k=2),
        }[coefficients]
        terms, right, weight = (
            {f"v{u}": a, f"v{v}": b},
            a * hidden[u] + b * hidden[v],
            rng.randint(1, heaviest),
        )
        if rng.random() < noise:
            system.add(terms, right + rng.choice(elements), weight=weight)
            cost += weight
        else:
            system.add(terms, right, **({"crisp": True} if rng.random() < crisp else {"weight": weight}))
    return system, cost


def first_cost(system):
    """The cost once the guess is made, before any route."""
    parts = parts_of(system)
    for part in parts:
        part.guess(Random(0))
    return sum(part.upper for part in parts)


GRID = families.grid_pairs(24)
RANDOM = families.random_pairs(Random(1), 200, 1400)


@pytest.mark.parametrize(
    ("ring", "pairs", "noise", "kind"),
    [
        ("Z/360", GRID, 0.08, {}),
        ("Z/2^64", GRID, 0.08, {"coefficients": "scaled"}),
        ("R_347", GRID, 0.05, {"coefficients": "scaled"}),
        ("Z/360", GRID, 0.08, {"heaviest": 100, "crisp": 0.1}),
        ("Z/256", RANDOM, 0.4, {}),
        ("Z/257", RANDOM, 0.4, {}),
        ("Z/257", RANDOM, 0.3, {"coefficients": "units"}),
        ("GF(2^10)", RANDOM, 0.3, {"coefficients": "units", "heaviest": 3, "crisp": 0.05}),
        ("Z/256", RANDOM, 0.1, {"coefficients": "any"}),
        (f"Z/{(2**61 - 1) * (2**89 - 1)}", RANDOM, 0.3, {}),
        ("Z/360", list(combinations(range(40), 2)), 0.6, {}),
    ],
    ids=lambda value: "" if isinstance(value, list) else str(value)[:30],
)
def test_the_first_assignment_is_about_as_good_as_the_hidden_one(ring, pairs, noise, kind):
    system, hidden_cost = noisy(ring, pairs, noise, **kind)
    assert first_cost(system) <= 1.01 * hidden_cost


@pytest.mark.parametrize("label", ["", "crisp: "])
def test_a_long_equation_does_not_spoil_the_first_assignment(label):
    system, hidden_cost = noisy("Z/360", GRID, 0.08)
    system.add(f"{label}v1 + v30 + v300 = 7")
    assert first_cost(system) <= 1.01 * hidden_cost + 4


@pytest.mark.parametrize("ring", RINGS[1:])
def test_merging_against_the_definition(monkeypatch, ring):
    """The cost that they report is the true one, also with crisp rows, cosets and zero divisors."""

    def guess(part, rng):
        first = merging.RowMerging(part, rng)
        for _ in first.first_steps():
            first.offer()
        list(islice(merging.by_merging(part, rng), 4))
        values, evaluate = part.values(), part.factors.whole.evaluate
        assert part.upper == sum(part.weights[n] for n, row in part.rows.items() if evaluate(row, values))
        assert part.upper < part.hard

    monkeypatch.setattr(
        cores.RowPart, "guess", lambda part, rng: part.is_binary and part.terms and guess(part, rng)
    )
    R, rng = rl.ring(ring), Random(ring)
    for number in range(6):
        system = random_system(R, rng, heaviest=5, crisp=0.15, equations=20, assignments=750)
        cosets = random_cosets(system, rng) if number == 0 else None
        solution, best = rl.solve(system, within=cosets), optimum(system, broken_sets(system, cosets))
        assert (solution.cost, solution.lower_bound) == (best, best)


@pytest.mark.parametrize("ring", ["Z/5", "Z/12", "GF(2)[x,y]/(x^2, y^2)"])
def test_merging_again_loses_nothing_and_knows_what_it_breaks(ring):
    [part] = parts_of(noisy(ring, RANDOM, 0.3, "any", heaviest=9)[0])
    again, costs = merging.RowMerging(part, Random(0)), []
    for _ in range(5):
        values = dict(zip(again._unknowns, again.values.tolist(), strict=False))
        broken = {n for n, row in part.rows.items() if part.factors.whole.evaluate(row, values)}
        assert broken == {again._numbers[i] for i in again.broken()}
        costs.append(sum(part.weights[number] for number in broken))
        again.merge_again()
    assert costs == sorted(costs, reverse=True) and costs[-1] < costs[0]


@pytest.mark.parametrize("ring", [*RINGS, "Z/2^62", "Z/2^63", "Z/2147483647", "Z/4294967291"])
def test_arithmetic_on_arrays_against_that_of_elements(ring):
    R, rng = rl.ring(ring), Random(ring)
    arrays = elementwise(arithmetic_of(R))
    a, x = ([R.random_element(rng) * rng.choice([1, 2, 6]) for _ in range(300)] for _ in range(2))
    a_array, x_array = (np.array([e.vector for e in column], arrays.dtype) for column in (a, x))
    assert arrays.affine(a_array, x_array, a_array).tolist() == [
        (p * q + p).vector for p, q in zip(a, x, strict=True)
    ]
    products = arrays.affine(a_array, x_array)
    assert not arrays.affine(a_array, arrays.roots(a_array, products), products).any()
    assert arrays.depths(a_array).tolist() == [p.annihilator().order for p in a]
    killers = arrays.annihilating(a_array)
    assert not arrays.affine(a_array, killers).any() and (killers == 0).tolist() == [p.is_unit() for p in a]


@pytest.mark.parametrize("seed", range(5))
def test_short_cycles_against_the_definition(seed):
    rng = Random(seed)
    pairs = rng.sample(list(combinations(range(8), 2)), 14)
    rows = {number: (u, v, rng.choice([0, 0, 0, 1, 2])) for number, (u, v) in enumerate(pairs)}
    steps = {(u, v): (n, d) for n, (u, v, d) in rows.items()} | {
        (v, u): (n, -d) for n, (u, v, d) in rows.items()
    }
    closes = {}
    for walk in product(range(8), repeat=4):
        arcs = list(zip(walk, walk[1:] + walk[:1], strict=True))
        if len(set(walk)) == len(walk) and all(arc in steps for arc in arcs):
            closes[frozenset(steps[arc][0] for arc in arcs)] = sum(steps[arc][1] for arc in arcs) % 3 == 0
    expected = Counter(n for cycle in closes if closes[cycle] for n in cycle)
    system = rl.System("Z/3", [f"v{v} - v{u} = {d}" for u, v, d in rows.values()])
    assert merging_of(system, rng)._closed_cycles().tolist() == [expected[n] for n in rows]


@pytest.mark.parametrize("first", [[], ["exact.cores.by_packing"]], ids=["alone", "from the packing"])
@pytest.mark.parametrize(("ring", "heaviest"), [("Z/3", 1), ("Z/4", 3), ("Z/6", 1), ("GF(4)", 2)])
def test_the_bounds_of_many_regions_add_up_to_the_optimum(monkeypatch, ring, heaviest, first):
    """The tables give the optimum of a strip by dynamic programming, and share no code with the cores."""
    systems = [
        noisy(ring, families.grid_pairs(3, 40), share, heaviest=heaviest, crisp=0.05)[0]
        for share in (0.08, 0.15)
    ]
    with monkeypatch.context() as patch:
        use_only(patch, "exact.tables.by_tables")
        optima = [rl.solve(system).cost for system in systems]
    counts, add = [], hitting._Regions.add

    def counting_add(regions, *core):
        add(regions, *core)
        counts.append(len(set(regions.of_row.values())))

    monkeypatch.setattr(hitting._Regions, "add", counting_add)
    use_only(monkeypatch, *first, HITTING_SETS)
    for system, best in zip(systems, optima, strict=True):
        check(system, best)
    assert max(counts) > 3


@pytest.mark.parametrize("is_long", [False, True], ids=["in rows", "in arrays"])
def test_a_grid_of_measurements_is_proved(monkeypatch, is_long):
    system, hidden_cost = noisy("Z/360", families.grid_pairs(40), 0.05)
    if is_long:
        in_bulk(monkeypatch)
        monkeypatch.setattr("ringlab.minlin.exact.large._ROWS_FOR_AN_ERROR", 100)
    solution = rl.solve(rl.System.parse(str(system)))
    assert solution.cost == solution.lower_bound <= hidden_cost
    assert solution.routes == ("hitting sets",)


@pytest.mark.parametrize("ring", ["Z/360", "Z/2^32", "Z/2^64"])
@pytest.mark.parametrize(
    ("pairs", "noise", "kind"),
    [
        (families.grid_pairs(72), 0.04, {}),
        (families.grid_pairs(72), 0.12, {"heaviest": 9, "crisp": 0.02}),
        (families.random_pairs(Random(1), 3400, 10_200), 0.01, {}),
    ],
    ids=["grid", "noisy grid", "random"],
)
def test_a_long_search_keeps_what_it_has_found_when_it_is_stopped(monkeypatch, ring, pairs, noise, kind):
    """It is stopped in the middle of its first repeated merging, before any row is made."""

    def stop(*_):
        raise rl.TimeLimitError("the time limit ran out")

    monkeypatch.setattr(merging.Merging, "merge_again", stop)
    system, hidden_cost = noisy(ring, pairs, noise, **kind)
    solution = rl.solve(system, progress=False)
    assert solution.stopped and solution.cost <= 1.05 * hidden_cost
