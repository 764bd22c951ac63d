"""A time limit holds only if no stage and no route works for long without looking at the clock.

The clock here counts work: a unit for each line of Python, and one for each item that a built-in function
goes through. A stretch may pass over the system a few times. One that is quadratic is far beyond that.
"""

import sys
from collections.abc import Sized
from contextlib import suppress
from functools import cache
from importlib import import_module
from itertools import chain, combinations, count, islice, product
from random import Random
from threading import Event
from types import SimpleNamespace
from unittest.mock import patch

import pytest

import ringlab as rl
from benchmarks import families
from ringlab import budget
from ringlab.errors import TimeLimitError
from ringlab.minlin.compiled import compiled
from ringlab.minlin.exact import search
from ringlab.minlin.exact.cores import by_packing
from ringlab.minlin.exact.hitting import by_hitting_sets
from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.exact.routes import ROUTES
from tests.minlin.proofs.instances import by_method, random_signed_system

UNITS_A_TERM = 20
UNITS_A_TERM_TO_ANSWER = 45
"""The last stretch works out the cost. `solve` stops its search early to leave time for that."""
UNITS_A_SECOND = 10**6
MICROSECONDS_A_STRETCH = 50_000
"""By a route's own estimate, which also counts what its libraries do."""


class CountingClock:
    def __init__(self, monkeypatch):
        self.work = self.last_reading = self.longest = self.readings = 0
        self.place = None
        monkeypatch.setattr(budget, "time", self)
        modules = [module for name, module in sys.modules.items() if name.startswith("ringlab.minlin")]
        for module, function in product(modules, (max, min, sum, sorted)):
            monkeypatch.setitem(vars(module), function.__name__, self.counted(function))

    def counted(self, function):
        def with_count(*arguments, **options):
            if isinstance(arguments[0], Sized):
                self.work += len(arguments[0])
            return function(*arguments, **options)

        return with_count

    def monotonic(self):
        if self.work - self.last_reading > self.longest:
            frames = [sys._getframe(depth) for depth in (2, 3, 4)]
            self.longest = self.work - self.last_reading
            self.place = [f"{frame.f_code.co_qualname}:{frame.f_lineno}" for frame in frames]
        self.last_reading = self.work
        self.readings += 1
        return self.work / UNITS_A_SECOND

    def trace(self, frame, event, argument):
        self.work += 1
        return self.trace if frame.f_globals.get("__name__", "").startswith("ringlab") else None


def check_stretches(monkeypatch, system, work):
    """Do the work under the counting clock."""
    clock, tracer = CountingClock(monkeypatch), sys.gettrace()
    sys.settrace(clock.trace)
    try:
        result = work()
    finally:
        sys.settrace(tracer)
    terms = sum(len(e.unknowns) for e in system)
    assert clock.longest <= UNITS_A_TERM * terms, f"{clock.longest // terms} a term, up to {clock.place}"
    assert clock.work - clock.last_reading <= UNITS_A_TERM_TO_ANSWER * terms
    return result


def hub(rng, ring, size):
    """One unknown is in half of the equations."""
    scopes = [(0, u) for u in range(1, size)] + [(u, u + 1) for u in range(1, size)]
    return families.on_scopes(rng, ring, scopes, 0.3)


SYSTEMS = {
    "grid": lambda rng: families.grid(rng, "Z/12", 32, 32, 0.1, heaviest=9),
    "strip": lambda rng: families.grid(rng, "Z/3", 4, 300, 0.3),
    "hub": lambda rng: hub(rng, "Z/5", 1000),
    "angles": lambda rng: families.grid(rng, "Z/360", 32, 32, 0.07),
    "complete": lambda rng: families.on_scopes(
        rng, "Z/360", combinations(range(64), 2), 0.6, differences=True
    ),
    "large ring": lambda rng: families.differences(rng, 2**32, 2000, 200),
    "no chain": lambda rng: families.sparse(rng, "GF(2)[x,y]/(x^2, y^2)", 600, 2000, 0.1),
    "wide tables": lambda rng: families.sparse(rng, "Z/4", 9, 1500, 0.5, arity=3),
    "few unknowns": lambda rng: families.sparse(rng, "Z/6", 10, 1500, 0.5, arity=3),
    "signed": lambda rng: families.sparse(rng, "Z/2", 200, 2000, 0.3),
    "signed grid": lambda rng: families.grid(rng, "Z/2", 32, 32, 0.3),
    "syndrome": lambda rng: families.ldpc(rng, 1200, 100),
    "code": lambda rng: families.sparse(rng, "Z/5", 60, 1000, 0.3, arity=4),
    "dense code": lambda rng: families.reed_solomon(rng, 2**61 - 1, 200, 100, 40),
}


@cache
def system_named(name):
    return rl.System.parse(SYSTEMS[name](Random(1)))


def parts_of(system):
    """The parts that the solver would hand to the routes."""
    with patch.object(search, "bounds_in_turns", return_value=[]) as bounds:
        rl.solve(system)
    return bounds.call_args.args[0]


SYSTEMS_OF_ROUTES = {
    "exact.tables.by_small_tables": ["strip"],
    "exact.tables.by_tables": ["hub", "wide tables"],
    "exact.cores.by_packing": ["no chain"],
    "exact.hitting.by_hitting_sets": ["large ring", "angles"],
    "exact.covering.by_branch_and_cut": ["large ring"],
    "exact.covering.by_cuts_of_cycles": ["signed grid"],
    "exact.merging.by_merging": ["grid", "hub", "no chain"],
    "exact.exhaustive.by_listing": ["few unknowns"],
    "exact.clauses.by_maxsat": ["grid"],
    "exact.clauses.by_plain_maxsat": ["syndrome", "signed grid"],
    "exact.annealing.by_compiled_annealing": ["grid"],
    "exact.codes.parity.by_parity_polytopes": ["syndrome"],
    "exact.codes.information_sets.by_information_sets": ["syndrome", "code", "dense code"],
    "exact.signed.balance.by_packing": ["signed"],
    "exact.signed.balance.by_maxsat": ["signed"],
    "exact.signed.annealing.by_compiled_annealing": ["signed"],
    "exact.signed.branch_and_bound.by_semidefinite_bounds": ["signed"],
}


@pytest.mark.parametrize(
    ("function", "name"),
    sorted({(route.function, name) for route in ROUTES for name in SYSTEMS_OF_ROUTES[route.function]}),
)
def test_each_route(monkeypatch, function, name):
    route, system = next(route for route in ROUTES if route.function == function), system_named(name)
    part = max(parts_of(system), key=lambda part: part.size)
    part.guess(Random(0))
    module = route.module()
    if function.endswith("compiled_annealing"):
        compiled(module._sweep, module._SIGNATURE)

    def steps():
        clock, readings = budget.time, 0
        with suppress(TimeLimitError), budget.deadline(1):
            for microseconds in route.steps(part, Random(0)):
                budget.checkpoint()
                if "MaxSAT" not in route.name:  # A long search of Glucose has a thread, as tested below.
                    assert microseconds <= MICROSECONDS_A_STRETCH * (clock.readings - readings)
                readings, part.spent = clock.readings, part.spent + microseconds
                if part.lower == part.upper or part.spent > 10 * MICROSECONDS_A_STRETCH:
                    break
        budget.checkpoint()

    check_stretches(monkeypatch, system, steps)


@pytest.mark.parametrize("name", ["angles", "complete", "hub", "large ring", "no chain"])
def test_merging_and_the_regions_after_it(monkeypatch, name):
    system = system_named(name)
    part = max(parts_of(system), key=lambda part: part.size)
    unmerged = part.upper
    import_module("ringlab.minlin.exact.merging")

    def stages():
        with suppress(TimeLimitError), budget.deadline(3):
            part.guess(Random(0))
            for _ in chain(by_packing(part, Random(0)), islice(by_hitting_sets(part, Random(0)), 100)):
                budget.checkpoint()
                if part.lower == part.upper:
                    break
        budget.checkpoint()

    check_stretches(monkeypatch, system, stages)
    assert part.upper < unmerged


def test_a_search_of_glucose_that_does_not_return_is_left_behind(monkeypatch):
    maxsat, released = MaxSat(), Event()
    monkeypatch.setattr(maxsat._solver, "solve_limited", lambda *_, **__: released.wait(60))
    monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=count().__next__))
    with pytest.raises(TimeLimitError), budget.deadline(3):
        maxsat.step(1)
    released.set()


@pytest.mark.parametrize("name", sorted(SYSTEMS.keys() - {"dense code"}))
def test_the_stages_before_the_routes_take_turns(monkeypatch, name):
    """The reductions, the first assignment, and the conditions of all routes. Then comes the answer."""
    system = system_named(name)

    def stop(route, steps, part):
        if route.share is not None:
            raise KeyboardInterrupt

    monkeypatch.setattr("ringlab.minlin.exact.turns._step", stop)
    solution = check_stretches(monkeypatch, system, lambda: rl.solve(system, progress=False))
    assert solution.status == "feasible"


@pytest.mark.parametrize("name", ["grid", "strip", "hub"])
def test_the_search_near_the_errors(monkeypatch, name):
    system = system_named(name)
    import_module("ringlab.minlin.exact.large")
    monkeypatch.setattr(search, "_FEWEST_IN_BULK", 1)
    monkeypatch.setattr("ringlab.minlin.exact.large._ROWS_FOR_AN_ERROR", 1)

    monkeypatch.setattr(search._Search, "_in_rows", lambda _: None)
    solution = check_stretches(monkeypatch, system, lambda: rl.solve(system, time_limit=2, progress=False))
    assert solution.lower_bound > 0


@pytest.mark.parametrize("name", ["grid", "no chain", "code"])
def test_a_clash_of_crisp_equations(monkeypatch, name):
    system = rl.System(system_named(name).ring)
    for equation in system_named(name):
        system.add(equation, crisp=True)
    check_stretches(monkeypatch, system, lambda: rl.solve(system, time_limit=1, progress=False))


@pytest.mark.parametrize(
    ("method", "name"),
    [("branching", "large ring"), ("branching", "signed grid"), ("semidefinite", "signed")],
)
def test_the_search_for_a_proof(monkeypatch, method, name):
    """Writing the evidence and checking it look at the clock too, for a caller with a deadline of its own."""
    system = system_named(name)
    solution = rl.solve(system, at_most=len(system) // 2, progress=False)
    for module in ("networkx", "scipy.sparse.csgraph", "highspy", "ringlab.minlin.proofs.squares"):
        import_module(module)
    proof = check_stretches(monkeypatch, system, lambda: by_method(method, solution, time_limit=2))
    assert proof.lower_bound > 0


@pytest.mark.parametrize("name", ["grid", "signed"])
def test_the_approximation(monkeypatch, name):
    system = system_named(name)
    import_module("ringlab.minlin.bergen")
    check_stretches(monkeypatch, system, lambda: rl.solve(system, "bergen", time_limit=2, progress=False))


@pytest.mark.parametrize("ring", ["Z/2", "Z/12", "Z/3 x GF(5)[x,y]/(x^2, y^2)"])
def test_wherever_the_time_runs_out_the_answer_is_true(monkeypatch, ring):
    """Here each reading of the clock takes a second."""
    system = rl.random_system(ring, 12, 40, 6)
    solutions = []
    for seconds in [*range(30), *(int(1.3**k) for k in range(13, 40))]:
        monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=count().__next__))
        solutions.append(rl.solve(system, time_limit=seconds, progress=False))
    least = rl.solve(system).cost  # It comes last, so that the others meet a ring that has nothing cached.
    for solution in solutions:
        assert solution.lower_bound <= least and not solution.interrupted
        assert solution.stopped or solution.cost == least
    assert {solution.status for solution in solutions} >= {"feasible", "optimal"}


@pytest.mark.parametrize("method", ["branching", "semidefinite"])
def test_wherever_the_time_runs_out_the_proof_holds(monkeypatch, method):
    """`prove_optimum` checks what it returns."""
    solution, bounds = rl.solve(random_signed_system(Random(3), 10, heaviest=9)), []
    for seconds in (int(1.5**k) for k in range(10, 28)):
        monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=count().__next__))
        bounds.append(by_method(method, solution, seconds).lower_bound)
    assert bounds == sorted(bounds) and len(set(bounds)) > 2 and bounds[-1] == solution.cost
