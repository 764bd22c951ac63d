"""Each search alone must reach the optimum, since together the fastest would hide a fault in another."""

from dataclasses import replace
from itertools import combinations, islice, product, repeat
from random import Random

import pytest

import ringlab as rl
from benchmarks import families
from benchmarks.solver_baselines import by_rc2
from ringlab.minlin.exact import annealing, cores, exhaustive, search
from ringlab.minlin.exact.codes import binary, information_sets, symbols
from ringlab.minlin.exact.routes import ROUTES
from ringlab.minlin.exact.signed import balance, branch_and_bound
from ringlab.minlin.exact.weights import Rescaling
from ringlab.minlin.linear.repair import RepairState
from tests.minlin.definitions import RINGS, broken_sets, optimum, random_system

GENERAL = [
    "exact.hitting.by_hitting_sets",
    "exact.covering.by_branch_and_cut",
    "exact.clauses.by_maxsat",
    "exact.clauses.by_plain_maxsat",
    "exact.tables.by_tables",
    "exact.exhaustive.by_listing",
]
SIGNED = [
    "exact.signed.balance.by_maxsat",
    "exact.signed.branch_and_bound.by_semidefinite_bounds",
    "exact.clauses.by_plain_maxsat",
    "exact.tables.by_tables",
    "exact.covering.by_cuts_of_cycles",
]
SEMIDEFINITE = SIGNED[1]
CODES = "exact.codes.information_sets.by_information_sets"


def use_only(monkeypatch, *functions, kind=cores.RowPart):
    """On parts of this kind there is no first guess, and only these routes run, in turn."""
    chosen = [next(route for route in ROUTES if route.function == function) for function in functions]
    alone = [replace(route, applies=lambda part: isinstance(part, kind), share=None) for route in chosen]
    others = [
        replace(route, applies=lambda part, route=route: not isinstance(part, kind) and route.applies(part))
        for route in ROUTES
    ]
    monkeypatch.setattr(search, "ROUTES", alone + others)
    monkeypatch.setattr(kind, "guess", lambda part, rng: None)


def check(system, best):
    bounds = []
    solution = rl.solve(system, time_limit=120, progress=lambda *pair: bounds.append(pair))
    assert (solution.cost, solution.lower_bound) == (best, best), system
    assert all(lower <= best <= upper for lower, upper in bounds)
    return solution


def random_network(rng, n, density, heaviest):
    system = rl.System("Z/2")
    for u, v in combinations(range(n), 2):
        if rng.random() < density:
            terms = {f"v{v}": 1} if u == 0 else {f"v{u}": 1, f"v{v}": 1}
            cost = {"crisp": True} if rng.random() < 0.02 else {"weight": rng.randint(1, heaviest)}
            system.add(terms, int(rng.random() < 0.7), **cost)
    return system


@pytest.fixture(scope="module")
def small_cases():
    rng, kinds = Random(1), [{"heaviest": 7}, {"crisp": 0.1}, {"arity": 3, "heaviest": 3}]
    systems = [
        random_system(rl.ring(text), rng, assignments=750, equations=24, **kind)
        for text in RINGS
        for kind in kinds
    ]
    return [(system, optimum(system, broken_sets(system))) for system in systems]


@pytest.mark.parametrize("route", GENERAL)
def test_a_general_route_against_the_definition(monkeypatch, route, small_cases):
    use_only(monkeypatch, route)
    monkeypatch.setattr(exhaustive, "_BLOCK", 10)
    for system, best in small_cases:
        check(system, best)


@pytest.mark.parametrize("route", GENERAL[:4])
def test_a_general_route_against_rc2(monkeypatch, route):
    use_only(monkeypatch, route)
    for ring, heaviest in [("Z/3", 1), ("Z/6", 9), ("Z/8", 1), ("Z/16", 4)]:
        system = rl.random_system(ring, 14, 40, 10, heaviest=heaviest)
        check(system, by_rc2(system))


@pytest.mark.parametrize("route", SIGNED)
def test_a_signed_route_against_the_definition(monkeypatch, route):
    use_only(monkeypatch, route, kind=balance.SignedPart)
    rng = Random(2)
    for heaviest in (1, 3, 1000) * 6 + (10**30,):
        system = random_network(rng, 9, rng.uniform(0.5, 1), heaviest)
        check(system, optimum(system, broken_sets(system)))


@pytest.mark.parametrize("digits", [3, 17, 40])
def test_semidefinite_bounds_on_long_decimal_weights(monkeypatch, digits):
    use_only(monkeypatch, SEMIDEFINITE, kind=balance.SignedPart)
    rng = Random(digits)
    for _ in range(4):
        system = rl.System("Z/2")
        for u, v in combinations("abcdefg", 2):
            system.add(f"weight 1.{rng.randrange(10**digits)}1: {u} + {v} = {rng.randrange(2)}")
        check(system, optimum(system, broken_sets(system)))


def test_semidefinite_branching_is_exhaustive(monkeypatch):
    """With no rounding and no patience, only the branches can find the optimum and prove it."""
    use_only(monkeypatch, SEMIDEFINITE, kind=balance.SignedPart)
    monkeypatch.setattr(
        branch_and_bound.BranchAndBound, "_has_stalled", lambda tree, goal: len(tree._node.vectors) > 1
    )
    monkeypatch.setattr(
        branch_and_bound.Relaxation, "rounded", lambda self, random, attempts: self.vectors[:, 0] * 0 + 1
    )
    monkeypatch.setattr(
        balance, "descend", lambda graph, x: sum(2 * w * x[u] * x[v] for u, v, w in balance.edges(graph))
    )
    rng = Random(3)
    for heaviest in (1, 5, 50):
        system = random_network(rng, 9, 0.9, heaviest)
        check(system, optimum(system, broken_sets(system)))


@pytest.mark.parametrize("heaviest", [1, 10**30])
def test_all_routes_together(heaviest):
    for system in (
        random_network(Random(4), 15, 0.7, heaviest),
        rl.random_system("Z/4", 12, 36, 16, heaviest=heaviest),
    ):
        solution = rl.solve(system, progress=False)
        assert solution.status == "optimal"
        assert solution.cost == rl.solve(system, seed=1, progress=False).cost
        assert heaviest > 1 or solution.cost == by_rc2(system)


@pytest.mark.parametrize("blind", [False, True], ids=["with random sets", "by the bound alone"])
@pytest.mark.parametrize("field", ["Z/2", "Z/3", "GF(2)[t]/(t^2 + t + 1)", "Z/5", "Z/11"])
def test_information_sets_against_the_definition(monkeypatch, field, blind):
    use_only(monkeypatch, CODES)
    monkeypatch.setattr(binary, "_LARGEST_TABLE", 20)
    monkeypatch.setattr(symbols, "_BATCH", 100)
    if blind:
        # Then a bound that is too high stops the search before it has found the optimum.
        monkeypatch.setattr(information_sets, "_random_sets", lambda *_: repeat(10**9))
        monkeypatch.setattr(information_sets, "_pivot_work", lambda words: 0)
        monkeypatch.setattr(information_sets, "_FINISHING", 0)
        monkeypatch.setattr(cores.Incumbent, "_polish_factor", lambda *_: None)
    R, rng = rl.ring(field), Random(field)
    for heaviest, crisp, equations in product([1, 9], [0, 0.1], [15, 36]):
        kind = {"heaviest": heaviest, "crisp": crisp, "equations": equations}
        system = random_system(R, rng, arity=4, assignments=1400 if R.order > 5 else 700, **kind)
        check(system, optimum(system, broken_sets(system)))


@pytest.mark.parametrize("p", [31, 2**31 - 1, 2**61 - 1])
def test_a_reed_solomon_code_corrects_half_of_its_distance(p):
    solution = check(rl.System.parse(families.reed_solomon(Random(p), p, 18, 6, 6)), 6)
    assert solution.routes == ("information sets",)


def test_words_longer_than_a_machine_word(monkeypatch):
    use_only(monkeypatch, CODES)
    for heaviest in (1, 3):
        text = families.sparse(Random(1), "Z/2", 9, 150, 0.3, arity=4, heaviest=heaviest)
        system = rl.System.parse(text)
        assert check(system, optimum(system, broken_sets(system))).routes == ("information sets",)


def test_the_parity_program_gives_true_bounds_and_often_the_optimum(monkeypatch):
    use_only(monkeypatch, "exact.codes.parity.by_parity_polytopes", "exact.tables.by_tables")
    rng, routes = Random(5), set()
    for _ in range(30):
        system = random_system(rl.ring("Z/2"), rng, arity=4, heaviest=5, crisp=0.3, assignments=512)
        for unknown in system.unknowns:
            system.add({unknown: 1}, int(rng.random() < 0.2), weight=rng.randint(1, 5))
        routes.update(check(system, optimum(system, broken_sets(system))).routes)
    assert {"linear programming decoding", "tables"} <= routes


@pytest.mark.parametrize(
    ("function", "kind"),
    [
        ("exact.annealing.by_compiled_annealing", cores.RowPart),
        ("exact.signed.annealing.by_compiled_annealing", balance.SignedPart),
    ],
)
def test_compiled_annealing_finds_small_optima(monkeypatch, function, kind, small_cases):
    use_only(monkeypatch, function, "exact.tables.by_tables", kind=kind)
    schedules = annealing.schedules
    for module in ("annealing", "signed.annealing"):
        monkeypatch.setattr(f"ringlab.minlin.exact.{module}.schedules", lambda *a: islice(schedules(*a), 10))
    # The tables then only end the search, so the assignment is that of the annealing.
    monkeypatch.setattr(
        "ringlab.minlin.exact.tables.by_tables", lambda part, rng: [part.prove(part.upper) or 0]
    )
    networks = [random_network(Random(seed), 9, 0.9, 20) for seed in range(6)]
    cases = small_cases if kind is cores.RowPart else [(s, optimum(s, broken_sets(s))) for s in networks]
    found = [rl.solve(system).cost == best for system, best in cases]
    assert sum(found) >= 0.95 * len(found)


def test_a_small_solution_space_behind_crisp_equations():
    """The unknowns are far too many to list, and all depend on four of them."""
    rng, system, small = Random(6), rl.System("Z/4"), rl.System("Z/4")
    forms = [[int(i == j) for j in range(4)] for i in range(4)]
    for u in range(4, 90):
        parents = rng.sample(range(u), 4)
        system.add({f"v{u}": -1} | {f"v{v}": 1 for v in parents}, 0, crisp=True)
        forms.append([sum(forms[v][j] for v in parents) for j in range(4)])
    for u, form in enumerate(forms):
        right = rng.randrange(4)
        system.add({f"v{u}": 1}, right)
        small.add({f"v{j}": a for j, a in enumerate(form)}, right)
    check(system, optimum(small, broken_sets(small)))


@pytest.mark.parametrize("seed", range(8))
def test_rescaled_weights_rank_all_sets_alike(seed):
    rng = Random(seed)
    factor, base = rng.choice([1, 6, 10**9]), rng.choice([10**12, 3**40])
    weights = [factor * abs(base * rng.choice([0, 2, 2, 3]) + rng.choice([-2, -1, 1, 5])) for _ in range(8)]
    scale = Rescaling(weights)
    assert 0 < min(map(scale.weight, weights)) <= max(map(scale.weight, weights)) < 10**4
    for chosen in product([False, True], repeat=len(weights)):
        subset = [weight for weight, is_chosen in zip(weights, chosen, strict=True) if is_chosen]
        assert scale.original(sum(map(scale.weight, subset))) == sum(subset)
    originals = [scale.original(cost) for cost in range(3000)]
    assert originals == sorted(originals)


def test_nearly_equal_weights_against_the_definition():
    system = rl.System.parse(families.nearly_equal_weights(Random(1), 10, 35, 10**12))
    check(system, optimum(system, broken_sets(system)))


def test_a_solution_names_the_route_of_its_bound():
    solution = rl.solve(rl.System.parse(families.grid(Random(1), "Z/4", 4, 60, 0.3)))
    assert solution.to_dict()["routes"] == ["tables"] and "lower bound by tables" in repr(solution)


def test_a_search_on_long_rows_that_is_stopped_early_has_satisfied_some(monkeypatch):
    guess = RepairState.guess

    def stopped_before_all_rows(state, order):
        if len(order) == len(state.rows):
            raise KeyboardInterrupt
        guess(state, order)

    monkeypatch.setattr(RepairState, "guess", stopped_before_all_rows)
    solution = rl.solve(rl.random_system("Z/256", 40, 120, 60, arity=15))
    assert solution.stopped and solution.cost <= 90
