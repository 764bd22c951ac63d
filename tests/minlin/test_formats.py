"""Files of systems as other programs write them. Each must give the right cost, or say what it needs."""

import gzip
import io
import json
from itertools import product
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np
import pytest
from scipy import io as scipy_io
from scipy import sparse

import ringlab as rl
from ringlab.cli import main
from tests.fuzzing import mutated

ROWS = [
    row for row in json.loads((Path(__file__).parents[1] / "data/inputs.json").read_text()) if "file" in row
]


def saved(folder, name, text):
    data = text.encode(errors="surrogatepass")
    (folder / name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    return folder / name


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['kind']}-{row['file']}")
def test_an_ordinary_file_is_read_or_refused_with_its_cause(row, tmp_path, capsys):
    status = main(
        ["solve", str(saved(tmp_path, row["file"], row["text"])), "--json", *row.get("options", [])]
    )
    out, err = capsys.readouterr()
    if status == 0:
        assert json.loads(out)["cost"] == row["cost"]
    else:
        assert status == 2
        assert row.get("says", row.get("or_says", "it should have been read")) in err


def random_graph(rng):
    graph = nx.gnm_random_graph(7, 15, seed=rng.randrange(10**6))
    for number, (u, v) in enumerate(graph.edges):
        sign = (1, -1)[number] if number < 2 else rng.choice([1, -1])
        graph.edges[u, v]["weight"] = sign * rng.randint(1, 4)
    return nx.relabel_nodes(graph, {i: f"n{i}" for i in graph})


def frustration(edges):
    vertices = list({end for u, v, _ in edges for end in (u, v)})
    costs = []
    for sides in product([0, 1], repeat=len(vertices)):
        side = dict(zip(vertices, sides, strict=True))
        costs.append(sum(abs(w) for u, v, w in edges if (side[u] == side[v]) != (w > 0)))
    return min(costs)


def market(matrix, **options):
    file = io.BytesIO()
    scipy_io.mmwrite(file, matrix, **options)
    return file.getvalue().decode()


def numbers(graph):
    return nx.to_numpy_array(graph, dtype=int)


def table(matrix, delimiter=" "):
    return "\n".join(delimiter.join(map(str, row)) for row in matrix)


def labelled(graph):
    return table(
        [["", *graph], *([name, *row] for name, row in zip(graph, numbers(graph), strict=True))], ","
    )


def decorated(graph):
    graph = graph.copy()
    nx.set_edge_attributes(graph, "a, b: {c}", "note")
    nx.set_edge_attributes(graph, [1, (2, 3)], "path")
    return graph


WRITERS = {
    "g.gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "g.graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "g.net": lambda graph: "\n".join(nx.generate_pajek(graph)),
    "g.edgelist": lambda graph: "\n".join(nx.generate_edgelist(decorated(graph))),
    "weights.txt": lambda graph: "\n".join(nx.generate_edgelist(graph, data=["weight"])),
    "half.mtx": lambda graph: market(sparse.coo_array(numbers(graph))),
    "whole.mtx": lambda graph: market(sparse.coo_array(numbers(graph) * 1.0), symmetry="general"),
    "dense.mtx": lambda graph: market(numbers(graph)),
    "bare.txt": lambda graph: table(numbers(graph)),
    "printed.txt": lambda graph: str(numbers(graph)),
    "labelled.csv": labelled,
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_network_keeps_its_frustration_index_in_every_format(name, tmp_path):
    rng = Random(name)
    for file_name in [name, f"{name}.gz", "no-suffix"] * 3:
        graph = random_graph(rng)
        system = rl.System.read(saved(tmp_path, file_name, WRITERS[name](graph)))
        assert len(system) == 15
        assert rl.solve(system).cost == frustration(list(graph.edges(data="weight")))


@pytest.mark.parametrize("seed", range(5))
def test_two_modes_stay_apart(seed, tmp_path):
    matrix = np.random.default_rng(seed).choice([1, -1], size=(3, 5))
    entries = [(i + 1, j + 1, int(a)) for (i, j), a in np.ndenumerate(matrix)]
    cost = frustration([(i, -j, a) for i, j, a in entries])
    texts = [
        ("% bip signed\n" + table(entries), None),
        ("3 5 15\n" + table(entries), "two-mode"),
        (table(entries), "two-mode"),
        (market(sparse.coo_array(matrix)), None),
        (table(matrix), "matrix"),
    ]
    for text, format in texts:
        system = rl.System.read(saved(tmp_path, "votes", text), format=format)
        assert (len(system.unknowns), rl.solve(system).cost) == (8, cost)


@pytest.mark.parametrize("seed", range(5))
def test_max_cut_wants_the_ends_of_a_positive_edge_apart(seed, tmp_path):
    edges = [(int(u[1]) + 1, int(v[1]) + 1, w) for u, v, w in random_graph(Random(seed)).edges(data="weight")]
    path = saved(tmp_path, "g.txt", "7 15\n" + table(edges))
    with pytest.raises(rl.ParseError, match="--format maxcut"):
        rl.System.read(path)
    assert rl.solve(rl.System.read(path, format="maxcut")).cost == frustration(
        [(u, v, -w) for u, v, w in edges]
    )
    assert rl.solve(rl.System.read(path, format="edges")).cost == frustration(edges)


@pytest.mark.parametrize("seed", range(5))
def test_an_xor_line_wants_an_odd_number_of_true_literals(seed, tmp_path):
    rng = Random(seed)
    lines = [[rng.choice([1, -1]) * rng.randint(1, 5) for _ in range(3)] for _ in range(12)]
    text = "c parity\np cnf 5 12\n" + "\n".join(f"x{a} {b} {c} 0" for a, b, c in lines)
    cost = min(
        sum(sum(values[abs(a) - 1] == (a > 0) for a in line) % 2 == 0 for line in lines)
        for values in product([False, True], repeat=5)
    )
    assert rl.solve(rl.System.read(saved(tmp_path, "parity", text))).cost == cost


@pytest.mark.parametrize("labels", [("1", "2"), ("1", "0"), ("0", "1"), ("friend", "foe")])
def test_coded_signs_need_their_labels(labels):
    positive, negative = labels
    text = f"a,b,{positive}\nb,c,{negative}\nc,a,{positive}\nc,d,{positive}"
    with pytest.raises(rl.ParseError, match="--signs"):
        rl.System.parse_edges(text)
    assert [e.constant for e in rl.System.parse_edges(text, signs=labels)] == [0, 1, 0, 0]
    with pytest.raises(rl.ParseError, match=r"line 5.*neither of the labels"):
        rl.System.parse_edges(f"{text}\nd,a,7", signs=",".join(labels))


def test_a_neutral_edge_costs_nothing_and_keeps_its_vertices():
    system = rl.System.parse_edges("a,b,1\nb,c,-1\nc,a,0\nc,d,0")
    assert (len(system), system.unknowns) == (2, ("a", "b", "c", "d"))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.sif", "a\t1\tb\tc\nb\t-1\tc\nd"),
        ("g.net", "*Vertices 4\n4 d\n*Arcslist\n1 2 3\n2 -3"),
        ("g.net", "*Vertices 4\n4 d\n*Arcs 2\n1 2 1\n1 3 1\n*Edges 1\n2 3 -1"),
        (
            "g.gml",
            'graph [ node [ id 1 _pos "0" ] node [ id 2 ] node [ id 3 ] node [ id 4 ] '
            "edge [ source 1 target 2 sign 1 ] edge [ source 1 target 3 sign 1 ] "
            "edge [ source 2 target 3 sign -1 ] ]",
        ),
    ],
)
def test_a_frustrated_triangle_and_a_lone_vertex(name, text, tmp_path):
    system = rl.System.read(saved(tmp_path, name, text))
    assert ([e.constant for e in system], len(system.unknowns), rl.solve(system).cost) == ([0, 0, 1], 4, 1)


@pytest.mark.parametrize("name", WRITERS)
def test_any_format_may_hold_a_max_cut_instance(name, tmp_path):
    graph = random_graph(Random(name))
    system = rl.System.read(saved(tmp_path, name, WRITERS[name](graph)), format="maxcut")
    assert rl.solve(system).cost == frustration([(u, v, -w) for u, v, w in graph.edges(data="weight")])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 2 1\n1 2 -1", "both signs"),
        ('*Vertices 3\n*Edges\n1 2 -1\n*Edges :2 "foes"\n1 3 1', "several relations"),
        ("*Vertices 3\n*Edges 2\n1 2 -1", "counts 2 lines"),
        (",A,B,C\nAnn,1,1,-1\nBob,-1,1,1\nCy,1,1,1", "--format matrix .* --format two-mode"),
    ],
)
def test_a_network_in_doubt(text, cause):
    with pytest.raises(rl.ParseError, match=cause):
        rl.System.parse_edges(text)


def test_unsigned_integers_of_matrix_market():
    text = market(sparse.coo_array(1 - np.eye(3, dtype=np.uint32)), field="unsigned-integer")
    assert rl.solve(rl.System.parse_edges(text, format="maxcut")).cost == 1
    with pytest.raises(rl.InputError, match="in the format mtx"):
        rl.System.parse_edges(text, format="edges")


@pytest.mark.parametrize(
    ("text", "order", "cost"),
    [
        ("x \\equiv 1 \\pmod{12}\n2x \\equiv 3 \\pmod{12}", 12, 1),
        ("x == 1 mod 4\nx == 2 mod 6", 12, 1),
        ("x ≡ 1 (mod 4)\nx ≡ 3 (mod 6)", 12, 0),
        ("ring: Z/8\nx = 1 (mod 4)\nx = 5", 8, 0),
    ],
)
def test_congruences(text, order, cost):
    system = rl.System.parse(text)
    assert (system.ring.order, system.unknowns, rl.solve(system).cost) == (order, ("x",), cost)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ring: Z/8\nx = 1 (mod 3)", "modulo 3"),
        ("ring: Z/4\na ⊕ b = 1", "⊕"),
        ("x = 1 (mod 1)", "at least 2"),
    ],
)
def test_a_congruence_that_does_not_fit_its_ring(text, cause):
    with pytest.raises(rl.InputError, match=cause):
        rl.System.parse(text)


def test_a_matrix_with_its_labels_last_is_no_edge_list():
    with pytest.raises(rl.ParseError, match="line 1"):
        rl.System.parse_edges("c,b,a,\n-1,1,1,a\n1,1,1,b\n1,1,-1,c")


def test_the_size_limit_holds_after_unpacking(tmp_path):
    path = saved(tmp_path, "long.csv.gz", "a,b,-1\n" * 10_000)
    assert path.stat().st_size < 1000
    with rl.limits(file_size=1000), pytest.raises(rl.LimitError, match="once unpacked"):
        rl.System.read(path)
    path.write_bytes(path.read_bytes()[:-10])
    with pytest.raises(rl.InputError, match="incomplete compressed"):
        rl.System.read(path)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['kind']}-{row['file']}")
def test_any_text_near_these_gives_a_system_or_an_error_of_ours(row, tmp_path):
    rng = Random(row["text"])
    options = dict(zip(row.get("options", [])[::2], row.get("options", [])[1::2], strict=True))
    for _ in range(40):
        text = mutated(rng, [row["text"]])
        try:
            path = saved(tmp_path, row["file"], text)
            system = rl.System.read(path, format=options.get("--format"), signs=options.get("--signs"))
        except rl.RinglabError:
            continue
        assert rl.System.parse(str(system)) == system, text
