import gc
import json
import pickle
from itertools import count

import pytest

import ringlab as rl
from ringlab import budget
from ringlab.minlin import random_system
from ringlab.minlin.exact import progress

TEXT = 'ring: Z/8\ncrisp: x = 4\n\nweight 3: 2a = x\n"<b>$" + 4*a = 1\n"<b>$" = 2\nweight 2: "<b>$" = 1\n'


def test_json():
    data = json.loads(json.dumps(rl.solve(rl.System.parse(TEXT)).to_dict()))
    assert list(data) == [
        "status",
        "cost",
        "lower_bound",
        "deleted",
        "assignment",
        "ring",
        "stopped",
        "clash",
        "cores",
        "routes",
    ]
    assert (data["status"], data["cost"], data["lower_bound"], data["deleted"]) == ("optimal", 1, 1, [6])
    assert data["assignment"]["x"] == "4"


def test_deleted_equations_are_marked_and_names_stay_text():
    solution = rl.solve(rl.System.parse(TEXT))
    assert [line.split()[1] for line in str(solution).splitlines() if line.startswith("deleted")] == ["6"]
    page = solution._repr_html_()
    assert page.count("<del ") == 1
    assert "<b>$" not in page + solution.system._repr_html_()


def test_a_line_or_a_text_is_not_silently_missing_from_the_deleted():
    system = rl.System("Z/4", ["weight 2: u = 0", "v = 0", "u = 1"])
    solution = rl.solve(system)
    assert system[2] in solution.deleted and system[0] not in solution.deleted
    assert solution.why(3).clash == solution.why(system[2]).clash == (system[0], system[2])
    for equations in (solution.deleted, solution.why(3).clash, rl.backbone(system).always):
        for asked in (3, 3.0, "u = 1"):
            with pytest.raises(rl.InputError, match="compare its `line`"):
                assert asked in equations


def test_a_large_solution_shows_a_summary():
    solution = rl.solve(random_system("Z/8", 300, 900, 3))
    assert str(solution).count("deleted") == 3
    assert len(str(solution).splitlines()) < 80
    assert "more rows" in solution._repr_html_()


def test_a_solution_pickles_and_outlives_changes_to_its_system():
    system = rl.System.parse(TEXT)
    solution = rl.solve(system, within=system.ring.ideal(1))
    system.add("x = 5")
    copy = pickle.loads(pickle.dumps(solution))
    assert (copy.to_dict(), len(copy.system)) == (solution.to_dict(), 5)
    assert copy.why(6).clash == solution.why(solution.deleted[0]).clash


def test_a_solution_checks_what_a_solver_claims():
    system = rl.System("Z/4", ["crisp: u = 1", "v = 1"])
    zero, one = system.ring(0), system.ring(1)
    with pytest.raises(AssertionError, match="crisp"):
        rl.Solution(system=system, assignment={"u": zero, "v": one})
    with pytest.raises(AssertionError, match="above the cost"):
        rl.Solution(system=system, assignment={"u": one, "v": one}, lower_bound=1)
    wasteful = rl.Solution(system=system, assignment={"u": one, "v": zero})
    assert (wasteful.status, wasteful.why(2).assignment) == ("feasible", {"u": 1, "v": 1})
    with pytest.raises(rl.InputError, match="not among the deleted lines, which are 2"):
        wasteful.why(1)


def test_the_decision_form_stops_early():
    system = random_system("Z/256", 20, 60, 40)
    enough, too_few = rl.solve(system, at_most=45), rl.solve(system, at_most=5)
    assert (enough.status, too_few.status) == ("feasible", "feasible")
    assert [enough.at_most(45).answer, too_few.at_most(5).answer, too_few.at_most(6).answer] == [
        "yes",
        "no",
        "undecided",
    ]
    assert not rl.solve(rl.System("Z/4", ["crisp: 2*u = 1"]), at_most=9).at_most(9)


@pytest.mark.parametrize("stop", ["time limit", "Ctrl-C"])
@pytest.mark.parametrize("ring", ["Z/2", "Z/6", "GF(2)[x,y]/(x^2, y^2)"])
def test_the_bounds_are_true_wherever_the_search_is_stopped(monkeypatch, ring, stop):
    system = random_system(ring, 12, 36, 9, heaviest=3)
    system.add("v1 = v2 + 1", crisp=True)
    best, statuses = rl.solve(system).cost, set()

    class Clock:
        """It runs out at a given reading."""

        def __init__(self, readings):
            self.left = count(readings, -1)

        def monotonic(self):
            left = next(self.left)
            if stop == "Ctrl-C" and left == 0:
                raise KeyboardInterrupt
            return 1e9 if stop == "time limit" and left <= 0 else 0

    for readings in [3 + int(1.7**i) for i in range(16)]:
        monkeypatch.setattr(budget, "time", Clock(readings))
        solution = rl.solve(system, time_limit=1, progress=False)
        monkeypatch.undo()
        statuses.add(solution.status)
        assert solution.lower_bound <= best <= (solution.cost or best)
        assert solution.stopped or solution.status == "optimal"
    assert statuses >= {"unknown", "feasible"}
    assert gc.isenabled()


@pytest.mark.parametrize(("asked", "shown"), [(True, True), (False, False), (None, False)])
def test_progress_shows_both_bounds(monkeypatch, capsys, asked, shown):
    monkeypatch.setattr(progress, "QUIET_SECONDS", -1)
    rl.solve(rl.System("Z/4", ["u = 1", "u = 2"]), progress=asked)
    printed = capsys.readouterr()
    assert ("between 1 and 1" in printed.err, printed.out) == (shown, "")


@pytest.mark.parametrize(
    "options",
    [
        {"method": "fast"},
        {"time_limit": -1},
        {"seed": "a"},
        {"at_most": -0.5},
        {"method": "bergen", "at_most": 1},
    ],
)
def test_bad_options(options):
    with pytest.raises(rl.InputError):
        rl.solve(rl.System("Z/4"), **options)


def test_text_is_not_a_system():
    with pytest.raises(rl.InputError, match=r"System\.parse"):
        rl.solve("ring: Z/4")
