"""`optima`, `backbone` and `minimal_clashes` against their definitions."""

import csv
import json
import pickle
from fractions import Fraction
from itertools import combinations, count, islice
from random import Random

import networkx as nx
import pytest

import ringlab as rl
from ringlab import budget
from ringlab.cli import main
from ringlab.minlin import all_optima
from tests.minlin.definitions import RINGS, broken_sets, optimum, random_cosets, random_system, reweighted

TOSS = "ring: Z/5\nweight 2: u = 1\nu = 2\nv = u\nv = 0\n"


def lines(equations):
    return frozenset(e.line for e in equations)


def cases(ring, number):
    R, rng = rl.ring(ring), Random(ring)
    for _ in range(number):
        system = random_system(R, rng, arity=rng.choice([2, 3]), heaviest=rng.choice([1, 2]), crisp=0.1)
        if rng.random() < 0.4:
            system = reweighted(system, rng, [0, 0.1, 0.1, 0.2, 0.3])
        cosets = random_cosets(system, rng) if rng.random() < 0.2 else None
        yield system, cosets, broken_sets(system, cosets)


@pytest.mark.parametrize("ring", RINGS)
def test_optima_and_backbone_are_those_of_all_assignments(ring, monkeypatch):
    for system, cosets, broken in cases(ring, 12):
        least, free = optimum(system, broken), lines(e for e in system if e.weight == 0)
        found = list(rl.optima(system, within=cosets))
        if least is None:
            assert found == []
            with pytest.raises(rl.InputError, match="no optimum"):
                rl.backbone(system, within=cosets)
            continue
        best = [deleted for deleted in broken if optimum(system, [deleted]) == least]
        assert sorted(sorted(lines(s.deleted) - free) for s in found) == sorted(
            map(sorted, {deleted - free for deleted in best})
        )
        assert all((s.status, s.cost, s.system) == ("optimal", least, system) for s in found)
        always = frozenset.intersection(*best)
        expected = always, free.union(*best) - always
        answer = rl.backbone(system, within=cosets)
        assert (lines(answer.always), lines(answer.sometimes)) == expected
        with monkeypatch.context() as patch:
            patch.setattr(all_optima, "_wander", lambda *_: None)
            patch.setattr(all_optima, "_WORK_AN_EDGE", 10)
            answer = rl.backbone(system, within=cosets)
        assert (lines(answer.always), lines(answer.sometimes)) == expected


def clashes(system, cosets=None):
    return sorted(sorted(lines(clash)) for clash in rl.minimal_clashes(system, within=cosets))


def clashes_by_definition(system, broken):
    found = []
    for size in range(len(system) + 1):
        for subset in map(set, combinations(lines(system), size)):
            if not any(known <= subset for known in found) and all(subset & other for other in broken):
                found.append(subset)
    return sorted(map(sorted, found))


@pytest.mark.parametrize("ring", RINGS)
def test_minimal_clashes_are_those_of_all_subsets(ring):
    for system, cosets, broken in cases(ring, 12):
        assert clashes(system, cosets) == clashes_by_definition(system, broken)


def test_the_backbone_of_a_network_is_that_of_all_assignments():
    rng, R = Random(1), rl.ring("Z/2")
    for _ in range(60):
        system = random_system(R, rng, crisp=0.03, assignments=256, equations=30)
        system = reweighted(system, rng, rng.choice([[1], [1, 2], [0, 1], [0, 0.5, 1, 7]]))
        cosets = random_cosets(system, rng) if rng.random() < 0.2 else None
        broken = broken_sets(system, cosets)
        if (least := optimum(system, broken)) is not None:
            best = [deleted for deleted in broken if optimum(system, [deleted]) == least]
            answer = rl.backbone(system, within=cosets)
            assert lines(answer.always) == frozenset.intersection(*best)
            assert lines(answer.always + answer.sometimes) == lines(e for e in system if e.weight == 0).union(
                *best
            )


@pytest.mark.parametrize("ring", ["Z/2", "Z/4", "Z/6"])
def test_minimal_clashes_of_differences(ring):
    R, rng = rl.ring(ring), Random(ring)
    for _ in range(15):
        system = rl.System(R)
        for _ in range(8):
            (u, v), a = rng.sample("abcd", 2), rng.choice([1, -1, -1, 1, 1, 1, 1, 1, 1, 2])
            system.add({u: a} if v == "a" else {u: a, v: -a}, R.random_element(rng))
        assert clashes(system) == clashes_by_definition(system, broken_sets(system))


def test_a_grid_has_far_fewer_cycles_than_consistent_sets():
    graph = nx.DiGraph()
    for power, (u, v) in enumerate(nx.grid_2d_graph(4, 4).edges):
        graph.add_edge(u, v, d=2**power)
    # No cycle closes, and a grid of 4 by 4 points has 213.
    assert len(clashes(rl.System.from_graph(graph, ring=f"Z/{2**30}"))) == 213


def triangles(number, ring="Z/360"):
    """A chain of triangles that each fail to close. It has 3 ** number optima."""
    sides = ("a{i} - v{i} = 0", "v{j} - a{i} = 0", "v{j} - v{i} = 1")
    return rl.System(ring, [side.format(i=i, j=i + 1) for i in range(number) for side in sides])


@pytest.mark.parametrize("ring", ["Z/2", "Z/360", f"Z/{(2**89 - 1) * (2**107 - 1)}"])
def test_the_work_does_not_grow_with_the_number_of_optima(ring):
    system = triangles(40, ring)
    assert len(list(rl.minimal_clashes(system))) == 40
    assert (rl.backbone(system).always, rl.backbone(system).sometimes) == ((), system.equations)
    assert len({lines(s.deleted) for s in islice(rl.optima(system), 5)}) == 5


def test_a_long_cycle_needs_one_further_solve(monkeypatch):
    calls, solve = count(), all_optima.solve
    monkeypatch.setattr(
        all_optima, "solve", lambda *args, **options: (next(calls), solve(*args, **options))[1]
    )
    cycle = rl.System("Z/360", [f"v{(i + 1) % 200} - v{i} = 1" for i in range(200)])
    assert len(rl.backbone(cycle).sometimes) == 200
    assert next(calls) <= 2


@pytest.mark.parametrize(
    "question",
    [
        lambda system, limit: sorted(sorted(lines(s.deleted)) for s in rl.optima(system, time_limit=limit)),
        lambda system, limit: list(rl.minimal_clashes(system, time_limit=limit)),
        lambda system, limit: rl.backbone(system, time_limit=limit).to_dict(),
    ],
)
def test_wherever_time_runs_out_the_answer_is_whole_or_an_error(question, monkeypatch):
    system = triangles(2)
    whole, ticks, stopped = question(system, None), count(), 0
    monkeypatch.setattr(budget.time, "monotonic", lambda: next(ticks))
    for limit in [0, *(int(1.3**power) for power in range(4, 40))]:
        try:
            assert question(system, limit) == whole
        except rl.TimeLimitError:
            stopped += 1
    assert 5 < stopped < 35


def test_the_limit_stays_inside_the_iterator_and_later_additions_outside():
    system = rl.System.parse(TOSS)
    found, listed = rl.optima(system, time_limit=1000), rl.minimal_clashes(system)
    system.add("w = 1", weight=9)
    system.add("w = 2")
    assert next(found).cost == 2
    assert budget.seconds_left() == float("inf")
    assert len(list(listed)) == 3
    for function in (rl.optima, rl.backbone, rl.minimal_clashes):
        with pytest.raises(rl.InputError, match="time limit"):
            function(system, time_limit=-1)


@pytest.mark.parametrize("wanted", [True, None])
def test_progress_shows_where_it_is_wanted(wanted, monkeypatch, capsys):
    monkeypatch.setattr("ringlab.progress.QUIET_SECONDS", 0)
    system = rl.System.parse(TOSS)
    list(rl.optima(system, progress=wanted))
    list(rl.minimal_clashes(system, progress=wanted))
    rl.backbone(system, progress=wanted)
    shown = capsys.readouterr().err
    assert {text in shown for text in ("optima so far", "clashes so far", "optima compared")} == {
        bool(wanted)
    }


def test_a_backbone_pickles_and_shows_itself():
    answer = pickle.loads(pickle.dumps(rl.backbone(rl.System.parse(TOSS))))
    assert answer.to_dict() == {"always": [3], "sometimes": [4, 5]}
    assert "<td" in answer._repr_html_() and "sometimes" in answer._repr_html_()


def test_values_come_out_as_numbers():
    solution = rl.solve(rl.System("Z/360", [{0: 1}, "u = -10"]))
    assert (int(solution["u"]), int(solution[0])) == (350, 0)
    with pytest.raises(KeyError):
        solution["w"]
    with pytest.raises(TypeError):
        list(solution)
    with pytest.raises(rl.InputError, match="infeasible"):
        rl.solve(rl.System("Z/4", ["crisp: 2*u = 1"]))["u"]


@pytest.mark.parametrize("ring", [*RINGS, "Z/4 x Z/9", "(Z/8)[x]/(x - 3)"])
def test_an_integer_is_the_least_multiple_of_one(ring):
    R = rl.ring(ring)
    multiples = {R(n): n for n in reversed(range(R.order))}
    for a in R:
        if a in multiples:
            assert int(a) == multiples[a]
        else:
            with pytest.raises(ValueError, match="no integer"):
                int(a)


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    def run(text, *options):
        (tmp_path / "in.csv").write_text(text)
        return main(["solve", "in.csv", *options]), *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    return run


def test_the_command_says_what_is_sure_and_writes_it(command, tmp_path):
    text = TOSS + 'weight 0.5: "=1+1" = 3\nweight 0.25: "=1+1" = 4\n'
    status, out, _ = command(text, "--all", "--backbone", "--json", "-o", "a.json", "-o", "a.CSV")
    data = json.loads(out)
    assert (status, data) == (0, json.loads((tmp_path / "a.json").read_text()))
    assert Fraction(data["cost"]) == Fraction(9, 4)
    assert data["backbone"] == {"always": [3, 7], "sometimes": [4, 5]}
    assert sorted(found["deleted"] for found in data["optima"]) == [[3, 4, 7], [3, 5, 7]]
    rows = list(csv.reader((tmp_path / "a.CSV").read_text().splitlines()))
    assert rows == [["unknown", "value"], ["u", "1"], ["v", data["assignment"]["v"]], ["'=1+1", "3"]]
    out = command(text, "--all", "--backbone")[1]
    assert "All optima, 2 in number" in out and "\n3, 5, 7" in out and "sometimes  4" in out


def test_the_command_marks_what_was_stopped(command):
    status, out, _ = command(str(triangles(30)), "--all", "--time-limit", "0.2", "--json")
    assert (status, json.loads(out)["optima"]) == (3, None)
    status, out, _ = command(TOSS, "--all", "--backbone", "--time-limit", "0")
    assert status == 3 and "backbone is not known" in out and "may be more optima" in out
    status, out, _ = command("ring: Z/4\ncrisp: 2*u = 1", "--all", "--backbone", "--json")
    assert (status, json.loads(out)["optima"], json.loads(out)["backbone"]) == (0, [], None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["-o", "in.csv"], "it is also the input"),
        (["-o", "a.json", "--certificate", "a.json"], "it is also the output"),
        (["-o", "absent/a.csv"], "cannot write"),
        (["--all", "--method", "bergen"], "need a proved optimum"),
        (["--backbone", "--at-most", "3"], "need a proved optimum"),
    ],
)
def test_the_command_refuses_before_the_work(command, tmp_path, options, message):
    status, out, err = command(TOSS, *options)
    assert (status, out, (tmp_path / "in.csv").read_text()) == (2, "", TOSS)
    assert message in err
