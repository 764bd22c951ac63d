"""The checker refuses whatever is false, and owes nothing to the solver."""

import ast
from copy import deepcopy
from functools import cache
from itertools import combinations, product
from pathlib import Path
from random import Random

import pytest
from more_itertools import map_reduce

import ringlab as rl
from ringlab.errors import CertificateError, LimitError
from ringlab.minlin.exact.signed.branch_and_bound import BranchAndBound
from ringlab.minlin.proofs import OptimumProof, checker
from ringlab.minlin.proofs.checker.cores import check_core
from ringlab.minlin.proofs.checker.question import Question
from ringlab.minlin.proofs.checker.semidefinite import leaf_bound
from ringlab.minlin.proofs.checker.signed_graphs import SignedGraph
from tests.minlin.definitions import broken_sets, optimum
from tests.minlin.proofs.instances import by_method, random_signed_system

CLIQUE = [f"u{i} + u{j} = 1" for i, j in combinations(range(5), 2)]
MIXED = "(Z/4)[x]/(x^2, 2*x)"
SAMPLES = {
    "tree": ("branching", "Z/3", ["u = 0", "u = 1", "u = 2", "weight 2: v = u", "v = 1", "v = 2"], {}),
    "cosets": (
        "branching",
        "Z/8",
        ["crisp: u = 2*v", "u = 6", "weight 2: w = 1", "w = 1", "w = 3"],
        {"v": 2},
    ),
    "characters": ("branching", MIXED, ["x*u = 2", "2*v + x*w = 2", "2*v = x", "crisp: w = 2*u"], {}),
    "listing": ("listing", "Z/3", ["u = 0", "u = 1", "crisp: u + v = 1", "weight 2: v = 2"], {}),
    "squares": ("semidefinite", "Z/2", [*CLIQUE, "crisp: u0 = w", "w = z", "z = u1"], {}),
    "clash": ("branching", "Z/4", ["crisp: u = 1", "v = u", "crisp: 2*u = 2*v"], {"v": 2}),
}


@cache
def sample(name):
    method, text, equations, held = SAMPLES[name]
    system = rl.System(text, equations)
    within = {unknown: system.ring.ideal(generator) for unknown, generator in held.items()}
    return by_method(method, rl.solve(system, within=within)).to_dict()


@cache
def least_cost(text, cosets):
    system = rl.System.parse(text)
    return optimum(system, broken_sets(system, dict(cosets)))


def is_true(data):
    """Whether the claims of a file hold, by the definitions."""
    system = rl.System.parse(data["system"])
    R, values, cost, bound = system.ring, data["assignment"], data["cost"], data["lower_bound"]
    cosets = {u: R(c["representative"]) + R.ideal(c["ideal"]) for u, c in data["within"].items()}
    least = least_cost(data["system"], tuple(cosets.items()))
    if bound is None:
        return (least, values, cost, data["status"]) == (None, None, None, "infeasible")
    return (
        set(values) == set(system.unknowns)
        and all(values[u] in coset for u, coset in cosets.items())
        and system.cost(values) == cost
        and bound <= least
        and data["status"] == ("optimal" if bound == cost else "feasible")
    )


def places(value, path=()):
    yield path, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


def some_places(data, rng):
    """Two places of each kind. Places that differ only in their positions in lists are of one kind."""

    def kind(place):
        path, _ = place
        return tuple(key if isinstance(key, str) else "*" for key in path)

    kinds = map_reduce(places(data), kind)
    for alike in kinds.values():
        yield from rng.sample(alike, min(2, len(alike)))


def with_value(data, path, value):
    if not path:
        return value
    changed = data.copy()
    changed[path[0]] = with_value(data[path[0]], path[1:], value)
    return changed


def of_another_shape(value):
    """Values that no place of this one may hold."""
    yield from (other for other in (1.0, True, [[None]], {"extra": 1}) if other is not value)
    if isinstance(value, dict):
        yield value | {"extra": 1}
    if isinstance(value, int):
        yield from (str(value), float(value))
    if isinstance(value, str):
        yield from (1, "?")


def of_the_same_shape(value, rng):
    if isinstance(value, int):
        yield from (value + 1, value - 1, -value, 0, 3 * value + 2, None)
    elif isinstance(value, dict):
        yield from ({k: v for k, v in value.items() if k != key} for key in value)
    elif isinstance(value, list):
        yield from ([], value[1:], value[:-1], value + value[:1], rng.sample(value, len(value)))
    elif value is None:
        yield from (0, 5, {})
    elif "\n" not in value:
        yield from ("0", "1", "2", f"{value} + 1", "feasible", "optimal", "infeasible", "listing")
    else:
        lines = value.splitlines()
        yield "\n".join(["ring: Z/5", *lines[1:]])
        for i, line in list(enumerate(lines))[1:]:
            bare = line.split(": ")[-1]
            for others in (
                [],
                [bare],
                [line + " + 1"],
                ["crisp: " + bare],
                ["weight 3: " + bare],
                [line] * 2,
            ):
                yield "\n".join(lines[:i] + others + lines[i + 1 :])


def accepts(data):
    try:
        OptimumProof.from_dict(data)
    except CertificateError:
        return False
    return True


@pytest.mark.parametrize("name", SAMPLES)
def test_each_change_is_refused_unless_the_file_is_still_true(name):
    data, rng, refused = sample(name), Random(name), 0
    assert accepts(data) and is_true(data)
    for path, value in some_places(data, rng):
        for other in of_another_shape(value):
            assert not accepts(with_value(data, path, other)), (path, other)
        for other in of_the_same_shape(value, rng):
            changed = with_value(data, path, other)
            if accepts(changed):
                assert is_true(changed), (path, other)
            else:
                refused += 1
    assert refused > 60


@pytest.mark.parametrize("name", [name for name in SAMPLES if name != "clash"])
def test_no_change_of_the_evidence_shows_a_higher_bound(name):
    """Above, the bound stays true however the evidence is changed. Here it is false from the start."""
    rng = Random(name)
    for index in range(len(sample(name)["parts"])):
        data = deepcopy(sample(name))
        data |= {"assignment": None, "cost": None, "status": "unknown"}
        assert accepts(data)
        data["lower_bound"] += 1
        data["parts"][index]["bound"] += 1
        for path, value in places(data["parts"][index]["evidence"], ("parts", index, "evidence")):
            for other in of_the_same_shape(value, rng):
                assert not accepts(with_value(data, path, other)), (path, other)


def forged(equations, bound, *parts):
    claims = {"status": "unknown", "cost": None, "assignment": None, "lower_bound": bound}
    system = "\n".join(["ring: Z/2", *equations])
    return sample("tree") | claims | {"system": system, "parts": list(parts)}


def part(numbers, bound, method="branching", **evidence):
    return {"equations": numbers, "bound": bound, "method": method, "evidence": evidence}


PAIR = ["u = 0", "u = 1"]
CORES = [{"equations": [1, 2], "multipliers": ["1", "1"]}]
BRANCH = {"branch": 1}


def leaf(*packing):
    return {"packing": list(packing), "denominator": 1}


ONCE = part([1, 2], 1, cores=CORES, tree=[leaf([1, 1])])


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([ONCE], "the proof gives the bound 1, not 2"),
        ([ONCE, ONCE], "part 2: equation 1 cannot be cited here"),
        ([part([1, 1, 2], 2, "listing")], "cited twice"),
        ([part([1, 2], 2, "listing")], "an assignment costs 1"),
        ([part([1, 2], 2, cores=CORES, tree=[])], "leaves a case open"),
        ([part([1, 2], 2, cores=CORES, tree=[leaf([1, 1], [1, 1])])], "exceed the weight of equation"),
        ([part([1, 2], 1, cores=CORES, tree=[BRANCH, leaf([1, 1])])], "leaves a case open"),
        ([part([1, 2], 1, cores=CORES, tree=[BRANCH, leaf([1, 1]), leaf([1, 1])])], "paid for already"),
        ([part([1, 2], 1, cores=CORES, tree=[BRANCH, BRANCH])], "node 2: this equation was branched on"),
        ([part([1], 1, cores=CORES, tree=[leaf([1, 1])])], "core 1: equation 2 cannot be cited"),
    ],
)
def test_the_first_false_condition_is_named(parts, message):
    with pytest.raises(CertificateError, match=message):
        OptimumProof.from_dict(forged(PAIR, 2, *parts))


def test_only_a_dominant_edge_may_be_contracted():
    data = forged(CLIQUE, 0, part(list(range(1, 11)), 0, "semidefinite", contractions=[[1, 2]], tree=[]))
    with pytest.raises(CertificateError, match="contraction 1: this is no dominant edge"):
        OptimumProof.from_dict(data)


def test_a_listing_too_long_to_repeat_is_neither_accepted_nor_called_false():
    data = forged([f"u{i} = 1" for i in range(40)], 1, part(list(range(1, 41)), 1, "listing"))
    with pytest.raises(LimitError):
        OptimumProof.from_dict(data)


@pytest.mark.parametrize("text", ["Z/4", MIXED, "Z/2 x Z/4"])
def test_all_multipliers_and_characters_of_one_equation(text):
    """Some are accepted exactly when the equation has no solution in the coset."""
    R = rl.ring(text)
    tables = product(range(R.characteristic), repeat=len(R.basis))
    offers = [{"characters": [dict(zip(map(str, R.basis), table, strict=True))]} for table in tables]
    offers += [{"multipliers": [str(y)]} for y in R]

    def shows(question, offer):
        try:
            return bool(check_core(question, {"equations": [1]} | offer, {1}))
        except CertificateError:
            return False

    for a, b, coset in product(R, R, [0 + R.ideal(1), 1 + R.ideal(2)]):
        system = rl.System(R)
        system.add({"u": a}, b)
        question = Question(system, {"u": coset})
        assert any(shows(question, offer) for offer in offers) == all(a * u != b for u in coset)


def test_any_integers_in_a_leaf_give_a_true_bound():
    rng = Random(4)
    for _ in range(40):
        system = random_signed_system(rng, 4, heaviest=3, crisp=0)
        question = Question(system, {})
        graph, least = SignedGraph(question, list(question.equations)), optimum(system, broken_sets(system))
        vertices = list(graph.edges)
        for _ in range(20):
            triangles = [
                [rng.sample(vertices, 3), rng.choices([1, -1], k=3), 1] for _ in range(rng.randrange(3))
            ]
            factor = [rng.choices([-1, 0, 0, 1], k=rng.randrange(3)) for _ in vertices]
            assert leaf_bound(graph, {"denominator": 1, "triangles": triangles, "factor": factor}, 1) <= least


def test_a_semidefinite_tree_with_branches(monkeypatch):
    rng, branches = Random(5), 0
    systems = [random_signed_system(rng, 8, heaviest=9, crisp=0) for _ in range(12)]
    solutions = [rl.solve(system) for system in systems]
    monkeypatch.setattr(BranchAndBound, "_has_stalled", lambda tree, goal: len(tree._node.vectors) > 4)
    for solution in solutions:
        proof = by_method("semidefinite", solution)
        assert proof.lower_bound == optimum(solution.system, broken_sets(solution.system))
        branches += sum("branch" in node for part in proof.parts for node in part["evidence"]["tree"])
    assert branches > 5


def test_the_checker_imports_no_solver_and_no_search():
    standard = {"__future__", "collections", "contextlib", "copy", "dataclasses", "functools", "itertools"}
    standard |= {"math", "operator", "typing", "msgspec"}  # The last one checks the types of JSON.
    own = ["errors", "budget", "files", "jsonfiles", "markup", "algebra", "rings", "certificates.base"]
    own += ["minlin.systems", "minlin.equations", "minlin.weights", "stored", "minlin.proofs.checker"]
    allowed = tuple(f"{name}." for name in [*standard, *(f"ringlab.{name}" for name in own)])
    imported = set()
    for path in Path(checker.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add("." * node.level + (node.module or ""))
    assert "ringlab.minlin.systems" in imported
    assert [name for name in imported if not f"{name}.".startswith(allowed)] == []
