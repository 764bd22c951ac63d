import galois
import networkx as nx
import numpy as np
import pytest
import sympy

import ringlab as rl


def test_sympy_equations():
    x, u, v = sympy.symbols("x u v")
    R = "GF(3)[x]/(x^2)"
    assert rl.System(R, [sympy.Eq((1 + x) * u, v - 1), u / 2 - x]) == rl.System(
        R, ["(1 + x)*u + 2*v = 2", "2*u = x"]
    )


@pytest.mark.parametrize("form", [list, np.array, sympy.Matrix, lambda rows: np.array(rows, dtype=float)])
def test_a_matrix_and_a_vector(form):
    system = rl.System.from_matrix(
        form([[1, -2, 0], [0, 3, 0]]), form([5, 0]), "Z/4", unknowns=["a", "b", "c"]
    )
    assert (system, system.unknowns) == (rl.System("Z/4", ["a + 2*b = 1", "3*b = 0"]), ("a", "b", "c"))


def test_the_integers_of_a_galois_array_are_codes():
    F = galois.GF(4)
    A, b = F([[2, 1], [3, 3]]), F([1, 2])
    assert rl.System.from_matrix(A, b) == rl.System(
        "GF(4)", ["alpha*u1 + u2 = 1", "(alpha + 1)*(u1 + u2) = alpha"]
    )
    with pytest.raises(rl.InputError, match="multiple of 1, or one of galois"):
        rl.System.from_matrix(A, [1, 2])


def test_a_signed_graph():
    graph = nx.MultiDiGraph(
        [(0, 1, {"sign": "+"}), (1, 0, {"weight": -3}), (1, (2, 2), {"sign": -1, "weight": 2})]
    )
    graph.add_node("alone")
    system = rl.System.from_graph(graph)
    assert [str(e) for e in system] == [
        '"0" + "1" = 0',
        'weight 3: "1" + "0" = 1',
        'weight 2: "1" + "(2, 2)" = 1',
    ]
    assert (rl.solve(system).to_dict()["deleted"], system.unknowns[-1]) == ([1], "alone")
    assert {e.weight for e in rl.System.from_graph(graph, weight=None)} == {1}


def test_added_equations_are_numbered_on():
    system = rl.System.parse("ring: Z/4\n\nu = 1")
    added = [
        system.add("weight 2: v = u"),
        system.add({"v": "3"}, crisp=True),
        system.add(system.equations[1], weight=7),
    ]
    assert [(e.line, e.weight) for e in added] == [(4, 2), (5, None), (6, 7)]
    assert [system.cost({"u": 1, "v": v}) for v in (0, 1)] == [9, None]


def test_a_system_is_saved_and_read_back(tmp_path):
    system = rl.System("Z/4 x GF(3)", ["crisp: (1, 2)*u = (0, 1)", "weight 2: u = v"])
    system.write(tmp_path / "s.lin")
    assert rl.System.read(tmp_path / "s.lin") == system
    assert [e.weight for e in rl.System.read(tmp_path / "s.lin", weighted=False)] == [None, 1]


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda s: s.add("u = 1", weight=-1), "zero or more"),
        (lambda s: s.add("u = 1", weight=2, crisp=True), "not both"),
        (lambda s: s.add("u = 1", 3), "weight="),
        (lambda s: s.add(3.5), "float"),
        (lambda s: s.add({"x": 1}), "generator"),
        (lambda s: s.add({"u": rl.ring("Z/4")(1)}), "different ring"),
        (lambda s: s.add(rl.System("Z/4", ["u = 1"]).equations[0]), "over Z/4"),
        (lambda s: s.add("u = 1").holds({}), "no value to u"),
        (lambda s: rl.System(s.ring, "u = 1"), "in a list"),
        (lambda s: rl.System.parse(b"ring: Z/4"), "bytes"),
        (lambda s: rl.System.read(3), "path"),
        (lambda s: rl.System.from_matrix([[1]], [1]), "name the ring"),
        (lambda s: rl.System.from_matrix([1, 2], [1], s.ring), "a row of the matrix"),
        (lambda s: rl.System.from_matrix([[1], [1, 2]], [1, 1], s.ring), "differ in length"),
        (lambda s: rl.System.from_matrix([[1]], [1, 1], s.ring), "the vector has 2"),
        (lambda s: rl.System.from_matrix([[1], [0.5]], [1, 1], s.ring), "row 2"),
        (lambda s: rl.System.from_matrix([[1, 1]], [1], s.ring, unknowns=["u", "u"]), "different names"),
        (lambda s: rl.System.from_graph([(0, 1)]), "networkx"),
        (lambda s: rl.System.from_graph(nx.path_graph(2)), r"edge \(0, 1\): it has no sign"),
        (lambda s: rl.System.from_graph(nx.Graph([(1, "1", {"sign": 1})])), "same text"),
        (
            lambda s: rl.System.from_graph(nx.Graph([(0, 1, {"sign": 1, "weight": "x"})])),
            "a weight is a number",
        ),
    ],
)
def test_bad_input(attempt, message):
    with pytest.raises(rl.InputError, match=message):
        attempt(rl.System("GF(2)[x]/(x^2)"))
