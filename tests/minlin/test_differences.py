"""Tables and directed graphs of differences v - u = d, and decimal weights in networks."""

import json
from fractions import Fraction
from itertools import product
from random import Random

import networkx as nx
import numpy as np
import pytest

import ringlab as rl
from ringlab.cli import main

ROWS = [("a", "b", 30, Fraction(1, 2)), ("b", "c", 350, Fraction(5, 4)), ("a", "c", 25, 2)]


def read(text, ring="Z/360", **options):
    return rl.System.parse_edges(text, ring=ring, **options)


def system_of(rows, ring="Z/360"):
    system = rl.System(ring)
    for u, v, d, weight in rows:
        system.add({v: 1, u: -1} if u != v else {}, d, weight=weight)
    return system


@pytest.mark.parametrize("ring", ["Z/2", "Z/5", "Z/6", "GF(2)[x]/(x^2)", "Z/2 x Z/2", "GF(4)"])
def test_the_optimum_is_that_of_the_rows(ring):
    R, rng = rl.ring(ring), Random(ring)
    for _ in range(15):
        names = rng.choice(
            [["1", "2", "3"], ["ann", "mod", "weight"], ["deg", "New York", "xu"], ["u", "v", "w"]]
        )
        rows = [
            (*rng.choices(names, k=2), R.random_element(rng), rng.choice(["0", "0.1", "0.2", "1.125", "3"]))
            for _ in range(7)
        ] + [(names[0], names[1], R.zero, "0.5")]
        least = min(
            sum(Fraction(w) for u, v, d, w in rows if at[v] - at[u] != d)
            for at in (dict(zip(names, values, strict=True)) for values in product(R, repeat=3))
        )
        header = rng.choice([[], [("u", "v", "d", "weight")]])
        delimiter = rng.choice(",;\t ")
        text = "\n".join(delimiter.join(f'"{cell}"' for cell in row) for row in header + rows)
        graph = nx.MultiDiGraph([(u, v, {"d": d, "weight": float(w)}) for u, v, d, w in rows])
        for system in (read(text, R), rl.System.from_graph(graph, ring=R, offset="d")):
            solution = rl.solve(system)
            assert solution.cost == least
            assert sum(Fraction(w) for u, v, d, w in rows if solution[v] - solution[u] != d) == least
            assert rl.System.parse(str(system)) == system


@pytest.mark.parametrize(
    "text",
    [
        "a,b,30,0.5\nb,c,-10,1.25\na,c,25,2",
        "a b 30 0,5\nb c −10 1,25\na c 385 2",
        "u;v;d;weight\r\na;b;30,0;0,5\r\nb;c;350,0;1,25\r\na;c;25,0;2\r\n",
        "a,b,30.000,0.500\nb,c,350.000,1.250\na,c,25.000,2.000",
        "a b 3.00e+01 5e-01\nb c 3.50e+02 1.25e+00\na c 2.5e+01 2",
        "Survey of angles mod 360\n\nweight,to,from,angle (deg)\n.5,b,a,30\n1.25,c,b,350\n2,c,a,25",
        "end,start,d,w\nb,a,30,.5\nc,b,350,1.25\nc,a,25,2",
        "target,station,d,w\nb,a,30,.5\nc,b,350,1.25\nc,a,25,2",
        ",u,v,d,weight\n0,a,b,30,.5\n1,b,c,350,1.25\n2,a,c,25,2",
        "# u v d weight\na b 30 .5\nb c 350 1.25\na c 25 2",
        "u,v,v - u,weight,date\na,b,30,.5,2024-01-05\nb,c,350,1.25,2024-01-05\na,c,25,2,2024-01-06",
        ",u,v,,d,weight\n,a,b,,30,.5\n,b,c,,350,1.25\n,a,c,,25,2",
        "weight .5: b - a = 30\nweight 1.25: c - b = 350\nweight 2: c - a = 25",
    ],
)
def test_each_way_to_save_a_table_gives_one_system(text):
    assert read(text) == system_of(ROWS)


@pytest.mark.parametrize(
    "header", ["", "i,j,theta\n", "p,q,offset\n", "from,to,value\n", "Angles, by hand\n"]
)
def test_three_columns(header):
    assert read(header + "a,b,30\nb,c,350\na,c,25") == system_of((*row[:3], 1) for row in ROWS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b,1.000\nb,c,5", "line 1: 1.000 may have a decimal or a thousands mark.*--decimal"),
        ("a;b;1;1,500\nb;c;5;0.5", "1,500 may have a decimal or a thousands mark"),
        ("a,b,30\nb,c,1,5\na,c,7", "line 2: expected 3 cells.*decimal comma"),
        ("a,b,30,0,5\nb,c,1,1,5", "more than four cells.*decimal comma"),
        ("a,b,1,000\nb,c,2,500", "line 1: .*comma"),
        ("a;b;1,5\nb;c;2", "line 1: the difference 1,5 is not whole"),
        ("a,b,1.23E+11\nb,c,2", "rounded"),
        ("a,b,3\nb,c,2024-01-05", "line 2: expected a whole number"),
        ("a,b,,2\nb,c,,1", "line 1: expected a whole number"),
        ("a,b,3\nb,c,-", "line 2: expected a whole number"),
        ("a,b,NA\nb,c,3\na,c,4", "line 1: .* may be a faulty edge"),
        ("a,b,3,-1\nb,c,3,1", "line 1: a weight is a number"),
        ("u,v,d,weight\na,b,3,\nb,c,3,1", "line 2: expected 4 cells"),
        ("u,v,d,sigma\na,b,3,0.1", "'sigma' may hold the weights"),
        ("u,v,d,mod\na,b,3,12", "no column 'mod'"),
        ("u,v,d,crisp\na,b,3,yes", "no column 'crisp'"),
        ("u,v,sign\na,b,-1", "no column 'sign'"),
        ("u,v,weight\na,b,3", "which column holds the differences"),
        ("u,v,angle,phase\na,b,3,4", "which column holds the differences"),
        ("u,v,u-v\na,b,3", "unlike 'u-v'"),
        ("# d = u - v\nu,v,d\na,b,3", "unlike 'u - v'"),
        ("i,j,theta_i-theta_j\na,b,3", "unlike"),
        ("source,target,source_minus_target\na,b,3", "unlike"),
        ("u,v,u+v\na,b,3", "unlike"),
        ("u,v,angle (rad)\na,b,3", "no column"),
        ("source,target,value,confidence\na,b,30,1", "which column holds the differences"),
        ("from,to,time,count\na,b,30,1", "which column holds the differences"),
        (",a,b,c\na,0,30,50\nb,330,0,20\nc,310,340,0", "matrix of differences"),
        ("0 30 50 10\n330 0 20 340\n310 340 0 320\n350 20 40 0", "matrix of differences"),
        ("3 3 3\n1 2 5\n2 3 5\n1 3 5", "may be a header"),
        ("a,b,3O\nc,d,4", "may be a header"),
        ("a,b,3,1700000000\nb,c,4,1700000050", "times or weights"),
        ("# ring: Z/12\na,b,3", "line 1 names the modulus 12"),
        ("u,v,d (mod 12)\na,b,3", "line 1 names the modulus 12"),
        ("0,1,2\n1,2,3", "may be a header"),
        ("Ann,b,3\nann,b,4", "may be one vertex"),
        ("a,b,3\n#a,b,4", "may be a comment"),
        ("ring: Z/8\nu = 1", "the file is over Z/8"),
        ("*Vertices 2\n*Arcs\n1 2 3", "must be a table"),
    ],
)
def test_what_has_two_readings_or_none_is_refused(text, message):
    with pytest.raises(rl.InputError, match=message):
        read(text)


def test_options_choose_a_reading():
    text = "a;b;1.000;2.500"
    assert read(text, "Z/9999", decimal=".") == system_of([("a", "b", 1, 2.5)], "Z/9999")
    assert read(text, "Z/9999", decimal=",") == system_of([("a", "b", 1000, 2500)], "Z/9999")
    assert read("a;b;3;1.000,5", decimal=",") == system_of([("a", "b", 3, 1000.5)])
    assert read("u,v,d,sigma\na,b,3,0.1", weighted=False) == system_of([("a", "b", 3, 1)])
    for weighted in (True, False):
        assert [e.weight for e in read("a,b,3,crisp\na,b,4,1", weighted=weighted)] == [None, 1]
    for options in ({"decimal": ","}, {"decimal": "x"}, {"signs": "1,2"}, {"directed": False}):
        with pytest.raises(rl.InputError):
            read("a;b;3;0.5", **options)


def test_a_generator_is_no_vertex_and_no_heading():
    for text, message in (("a,d,1", "generator"), ("u,v,d\na,b,1", "may be a header")):
        with pytest.raises(rl.InputError, match=message):
            read(text, "GF(2)[d]/(d^2)")


def test_a_graph_needs_directions_and_whole_offsets():
    graph = nx.DiGraph([(0, 1, {"weight": np.float64(30)})])
    graph.add_node(7)
    system = rl.System.from_graph(graph, ring="Z/360", offset="weight")
    assert (system, system.unknowns) == (system_of([("0", "1", 30, 1)]), ("0", "1", "7"))
    for faulty, options, message in [
        (nx.Graph(graph), {"ring": "Z/360", "offset": "weight"}, "directed"),
        (graph, {"ring": "Z/360"}, "has no 'd'"),
        (graph, {"offset": "weight"}, "need a ring"),
        (nx.DiGraph([(0, 1, {"d": 0.5})]), {"ring": "Z/7"}, "edge 1"),
        (nx.DiGraph([(0, 1, {"d": Fraction(1, 2)})]), {"ring": "Z/7"}, "edge 1"),
        (nx.DiGraph([(0, 1, {"d": 1, "weight": -1})]), {"ring": "Z/7"}, "edge 1.*a weight"),
    ]:
        with pytest.raises(rl.InputError, match=message):
            rl.System.from_graph(faulty, **options)


def test_a_signed_network_takes_decimal_weights():
    expected = rl.System("Z/2", ["weight 0.5: a + b = 0", "weight 1.25: b + c = 1"])
    assert rl.System.parse_edges("a,b,0.5\nb,c,-1.250") == expected
    assert rl.System.parse_edges("source;target;sign;weight\na;b;+;0,5\nb;c;-;1,25") == expected
    graph = nx.Graph([("a", "b", {"weight": 0.5}), ("b", "c", {"weight": Fraction(-5, 4)})])
    assert rl.System.from_graph(graph) == expected
    third = nx.Graph([("a", "b", {"sign": -1, "weight": Fraction(1, 3)})])
    assert rl.solve(rl.System.from_graph(third)).system.equations[0].weight == Fraction(1, 3)
    with pytest.raises(rl.ParseError, match="--decimal"):
        rl.System.parse_edges("a,b,2\nb,c,-1.250")
    assert [e.weight for e in rl.System.parse_edges("a,b,2\nb,c,-1.250", decimal=",")] == [2, 1250]


def test_from_the_file_to_the_proof(tmp_path, capsys):
    table, proof = tmp_path / "angles.csv", str(tmp_path / "proof.json")
    table.write_text("u,v,d,weight\na,b,30,0.5\nb,c,350,1.25\na,c,25,2\n")
    assert rl.System.read(table, ring="Z/360") == system_of(ROWS)
    assert main(["solve", str(table), "--ring", "Z/360", "--json", "--certificate", proof]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["cost"], data["deleted"]) == (0.5, [2])
    assert main(["verify", proof]) == 0
    assert main(["solve", str(table)]) == 2
    assert "--ring" in capsys.readouterr().err
