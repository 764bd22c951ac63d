"""Systems from the objects of other libraries, and what a call may do to its process."""

import gc
import json
from dataclasses import replace

import galois
import networkx as nx
import numpy as np
import pytest
import sympy
from scipy import sparse

import ringlab as rl
from ringlab.cli import main
from ringlab.minlin.reductions import PairedMinCut
from ringlab.minlin.systems import derived_system

HARD = (2**127 - 1) * (2**89 - 1)


def test_each_galois_row_keeps_its_field():
    field = galois.GF(4)
    system = rl.System.from_matrix([field([2])], [field(1)], "GF(4)")
    assert system.equations[0].terms == {"u1": system.ring("alpha")}
    assert rl.solve(system).cost == 0
    with pytest.raises(rl.InputError, match="row 2"):
        rl.System.from_matrix([field([2]), galois.GF(3)([2])], [field(1), field(1)], "GF(4)")
    with pytest.raises(rl.InputError, match="codes"):
        rl.System.from_matrix(field([[2]]), [3])


@pytest.mark.parametrize("ring", ["GF(4)", "GF(4, 'a')", "GF(2)[x]/(x^2 + x + 1)", "GF(4)[x]/(x^2)"])
def test_a_plain_integer_that_may_be_a_code_is_refused(ring):
    for call in (
        lambda: rl.System.from_matrix(np.array([[2]]), [1], ring),
        lambda: rl.System.from_matrix([[1]], [3.0], ring),
        lambda: rl.System.from_matrix(sympy.Matrix([[2]]), [1], ring),
        lambda: rl.Matrix(ring, np.array([[2]])),
        lambda: rl.Matrix(ring, [[1]]).solve([3]),
        lambda: rl.Matrix(ring, [[1]]) @ [3],
    ):
        with pytest.raises(rl.InputError, match="codes"):
            call()
    assert rl.Matrix(ring, [[-1, 0]]) == rl.Matrix(ring, [[1, 0]])


@pytest.mark.parametrize("ring", ["Z/4", "GF(3)", "GR(4, 2)", "GF(2)[x]/(x^2)"])
def test_elsewhere_an_integer_is_a_multiple_of_one(ring):
    assert [rl.Matrix(ring, [[n]])[0, 0] for n in range(9)] == list(map(rl.ring(ring), range(9)))


@pytest.mark.parametrize("masked", ["matrix", "vector", "weights"])
def test_a_masked_value_is_refused(masked):
    given = {"matrix": [[1], [1]], "vector": [0, 1], "weights": [2, 1]}
    arrays = {name: np.ma.array(values) for name, values in given.items()}
    assert rl.System.from_matrix(ring="Z/4", **arrays) == rl.System.from_matrix(ring="Z/4", **given)
    arrays[masked][1] = np.ma.masked
    with pytest.raises(rl.InputError, match="masked"):
        rl.System.from_matrix(ring="Z/4", **arrays)
    with pytest.raises(rl.InputError, match="masked"):
        rl.System.from_matrix(ring="Z/4", **given | {masked: list(arrays[masked])})


def test_a_line_names_one_equation():
    first, second = (rl.System("Z/4", [f"weight 2: {u} = 0", f"{u} = 1"]) for u in "ab")
    joined = rl.System("Z/4", [*first, *second])
    assert [e.line for e in joined] == [1, 2, 3, 4]
    assert rl.solve(joined).why(4).clash == joined.equations[2:]
    assert joined.add("a = b").line == 5
    assert [e.line for e in rl.System("Z/4", joined.equations[2:])] == [3, 4, 5]
    assert [e.line for e in rl.System.parse_edges(",a,b,c\na,0,1,1\nb,1,0,-1\nc,1,-1,0")] == [1, 2, 3]


def test_why_picks_none_of_the_equations_that_were_derived_from_one_line():
    equations = rl.System("Z/4", ["weight 2: a = 0", "weight 2: b = 0", "a = 1", "b = 1"])
    solution = rl.solve(derived_system(equations.ring, [replace(e, line=1) for e in equations]))
    with pytest.raises(rl.InputError, match="line 1 has several"):
        solution.why(1)
    assert [e.text for e in solution.why(solution.deleted[1]).clash] == ["b = 0", "b = 1"]


@pytest.mark.parametrize("kind", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
@pytest.mark.parametrize("flavour", ["array", "matrix"])
def test_every_sparse_format_of_scipy(kind, flavour):
    dense = np.array([[1, 0, 2], [0, 0, 0], [0, -3, 0]])
    matrix = getattr(sparse, f"{kind}_{flavour}")(dense)
    assert rl.System.from_matrix(matrix, [1, 2, 3], "Z/8") == rl.System.from_matrix(dense, [1, 2, 3], "Z/8")


@pytest.mark.parametrize(
    ("u", "v"), [(sympy.Dummy("u"), sympy.Dummy("u")), (sympy.Symbol("u"), sympy.Symbol("u", integer=True))]
)
def test_two_symbols_of_one_name_are_not_merged(u, v):
    for equations in ([sympy.Eq(u, v + 1)], [sympy.Eq(u, 0), sympy.Eq(v, 1)], [{u: 1}, {v: 1}]):
        with pytest.raises(rl.InputError, match="named u"):
            rl.System("Z/4", equations)


def test_sympy_objects_that_mean_something_else():
    u = sympy.Symbol("u")
    with pytest.raises(rl.InputError, match="commut"):
        rl.System("Z/4", [sympy.Eq(sympy.Symbol("a", commutative=False), 1)])
    with pytest.raises(rl.InputError, match="modul"):
        rl.System("Z/4", [sympy.Poly(u + 4, u, modulus=5)])
    assert rl.solve(rl.System("Z/5", [sympy.Poly(u + 4, u, modulus=5)])).assignment == {"u": 1}


def test_a_missing_value_is_no_vertex():
    with pytest.raises(rl.InputError, match="missing value"):
        rl.System.from_graph(nx.Graph([(1, float("nan"), {"sign": -1})]))
    with pytest.raises(rl.InputError, match="None"):
        PairedMinCut([(("s", None), (None, "t"))])


def test_a_time_limit_from_numpy():
    assert rl.solve(rl.System("Z/2", ["a = 0", "a = 1"]), time_limit=np.int64(5)).cost == 1


def test_a_weight_past_the_limit_on_digits(tmp_path, capsys):
    huge = 7**9000
    system = rl.System("Z/4")
    for right, weight in enumerate([huge, huge + 1]):
        system.add({"u": 1}, right, weight=weight)
    solution = rl.solve(system)
    assert solution.cost == huge
    assert "optimal" in repr(solution) and "optimal" in solution._repr_html_()
    system.write(tmp_path / "heavy.lin")
    assert rl.System.read(tmp_path / "heavy.lin") == system
    assert main(["solve", str(tmp_path / "heavy.lin"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out, parse_int=len)["cost"] == 7606


def test_solving_needs_no_factors_of_the_modulus():
    equations = ["a + b = 1", "a - b = 4", "2a = 5", "3a + 7b = 2"]
    assert rl.solve(rl.System(f"Z/{HARD}", equations), time_limit=20).cost == 1


def test_a_zero_divisor_splits_the_modulus():
    p = 2**89 - 1
    equations = [f"{p}a = {p}", f"weight 2: {p}a = {2 * p}", f"{p}b = 1", "a + b = 3"]
    solution = rl.solve(rl.System(f"Z/{HARD}", equations), time_limit=20)
    assert (solution.status, solution.cost) == ("optimal", 2)


def test_solving_leaves_the_garbage_collector_on(monkeypatch):
    switches = []
    for name in ("disable", "freeze", "set_threshold"):
        monkeypatch.setattr(gc, name, lambda *_, name=name: switches.append(name))
    assert rl.solve(rl.System.parse("ring: Z/4\na + b = 1\na + b = 2")).cost == 1
    assert switches == []
