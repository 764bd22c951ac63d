"""The paper's systems of equations, their graphs, and its gadgets."""

from collections import Counter
from collections.abc import Iterable
from functools import partial
from itertools import combinations, pairwise, permutations, product

from more_itertools import powerset

from ringlab.certificates import Tangle
from ringlab.markup import Html, html, mathematics
from ringlab.minlin import System, bergen, check_consistency, solve
from ringlab.minlin.bergen.graphs import T, Vertex
from ringlab.minlin.reductions import Min3LinToMin2Lin, PairedCutToMin2Lin, PairedMinCut
from ringlab.paper.claims import Drawing, Exhibits, Table, braces, claim, disputed
from ringlab.plots import plot_bundle, plot_class_graph, plot_gadget
from ringlab.properties import bergen_witness
from ringlab.rings import ring
from ringlab.rings.catalog import catalog_folder


def _system(name: str) -> System:
    """A system of the catalog, with its equations numbered from 1."""
    system = System.read(catalog_folder() / "systems" / f"{name}.lin")
    return System(system.ring, map(str, system))


def _numbered(name: str, system: System) -> Table:
    """The equations with the numbers that the edges of their graph carry."""
    rows = "".join(f"<tr><td>[{e.line}]</td><td>{mathematics(e)}</td></tr>" for e in system)
    caption = html(f"{name}, over {system.ring}")
    markup = Html(f'<table class="equations"><caption>{caption}</caption>{rows}</table>')
    return Table(markup, comes_first=True)


def _solvable(system: System, numbers: str) -> bool:
    """Whether the equations with these one-digit numbers are consistent."""
    return bool(check_consistency(System(system.ring, [e for e in system if str(e.line) in numbers])))


def _consistency(holds: bool) -> str:
    return "consistent" if holds else "inconsistent"


def bundles() -> Exhibits:
    """Which bundles over Z/8 are matchings, on elements and on classes."""
    R = ring("Z/8")
    level = bergen_witness(R).levels[0]
    factors = range(1, 5)
    degrees = {r: max(Counter(r * y for y in R if r * y).values()) for r in factors}
    sources = {y for y in R if 2 * y == 4}
    yield claim(
        "Over Z/8, the bundle of x = r*y is a matching for r = 1 and 3, and not for r = 2 and 4.",
        [r for r in factors if degrees[r] == 1] == [1, 3],
        "the largest degree is " + ", ".join(f"{degree} for r = {r}" for r, degree in degrees.items()),
    )
    yield claim(
        "For r = 2, both y = 2 and y = 6 meet x = 4.",
        sources == {R(2), R(6)},
        f"2*y = 4 for y in {braces(sources)}",
    )
    images = [[level.multiply(r, c) for c in level.cosets() if r * c.representative] for r in R]
    matchings = sum(1 for found in images if len(set(found)) == len(found))
    yield claim(
        "On the classes of a Bergen witness, every bundle is a matching.",
        matchings == R.order,
        f"{matchings} of the {R.order} multipliers give a matching on {', '.join(map(str, level.cosets()))}",
    )
    for r in factors:
        verb = "form" if degrees[r] == 1 else "do not form"
        yield Drawing(str(r), f"For r = {r}, the solutions {verb} a matching.", partial(plot_bundle, R, r))
    yield Drawing(
        "classes",
        "On classes, the solutions for r = 2 form a matching.",
        partial(plot_bundle, R, 2, level=level),
    )


def hidden_inconsistency() -> Exhibits:
    """The system S over Z/8 is inconsistent, though its graph has a conformal cut of size 0."""
    system = _system("z8-example")
    yield _numbered("The system S", system)
    cut = bergen.closest_cut(bergen.class_assignment_graph(system), [])
    reached = sorted(str(cut.graph.vertices[v]) for v in cut.side)
    yield claim(
        "In the graph of S, the vertices that s reaches give a conformal cut of size 0.",
        cut.is_conformal() and reached == ["a in 2 + (4)", "b in 2 + (4)", "c in 2 + (4)", "s", "x in {4}"],
        f"the cut has the size {cut.size} and the side {', '.join(reached)}",
    )
    best, is_enough = solve(system, progress=False), _solvable(system, "1345")
    yield claim(
        "Yet S is inconsistent. Its cost is 1, and deleting [2] is enough.",
        (best.status, best.cost, is_enough) == ("optimal", 1, True),
        f"the optimum is {best.cost}; without [2] the system is {_consistency(is_enough)}",
    )
    yield Drawing(
        "",
        "No edge of the graph of S is cut, though S has no solution.",
        partial(plot_class_graph, cut),
    )
    yield from _theta_property()


def _theta_property() -> Exhibits:
    """Which paths and cycles of the system T are consistent."""
    theta = _system("theta")
    yield _numbered("The system T", theta)
    parts = {"a = 1 and the path from a to e": "12345", "a = 1 and the whole cycle": "123456"}
    parts |= {
        "a = 1, the chord and the side through b": "12378",
        "a = 1, the chord and the side through d and e": "145678",
    }
    path, cycle, short, long = found = [_solvable(theta, numbers) for numbers in parts.values()]
    yield disputed(
        (
            "In the system T, the path from a = 1 to e is inconsistent, "
            "and both cycles through the chord are consistent.",
            (path, short, long) == (False, True, True),
        ),
        (
            "The path is consistent until e = 3a closes it, and the cycle through the chord, d and e is "
            "inconsistent too. So T does not refute the theta property.",
            (path, cycle, short, long) == (True, False, True, False),
        ),
        "\n".join(
            f"{name} (equations {', '.join(numbers)}): {_consistency(holds)}"
            for (name, numbers), holds in zip(parts.items(), found, strict=True)
        ),
    )
    yield Drawing(
        "theta",
        "This is the graph of T. Each edge carries the number of its equation.",
        partial(plot_class_graph, theta),
    )


def homogenising() -> Exhibits:
    R = ring("Z/4")
    both = {x for x, z in product(R, R) if x - z == 0 == x + z}
    pinned = {x for x, z in product(R, R) if x - z == 0 == z}
    yield disputed(
        ("The equations ax - z = b and ax + z = b together say that ax = b.", both == {R.zero}),
        ("They give only 2(ax - b) = 0. The first one with a crisp z = 0 says it.", pinned == {R.zero}),
        f"over Z/4 with a = 1 and b = 0, the pair admits x in {braces(both)}, "
        f"and z = 0 leaves {braces(pinned)}",
    )


def _printed_name(vertex: Vertex) -> str:
    """As in the paper, O is the class of the odd elements and E is that of 2."""
    if vertex.coset is None:
        return vertex.unknown
    return vertex.unknown + ("O" if 1 in vertex.coset else "E")


def _shown(graph: bergen.ClassGraph, walk: Iterable[str], between: str = " – ") -> str:
    """Vertices, given by their printed names, under the names that they have in our figure."""
    vertices = {_printed_name(vertex): str(vertex) for vertex in graph.vertices}
    return between.join(vertices[name] if name in "st" else f"({vertices[name]})" for name in walk)


def class_assignment() -> Exhibits:
    """The edges of the printed class assignment graph, and then its cuts."""
    system = _system("class-assignment")
    yield _numbered("The system", system)
    graph = bergen.class_assignment_graph(system)
    names, shown = list(map(_printed_name, graph.vertices)), partial(_shown, graph)
    edges = {frozenset((names[u], names[v])) for u, v, _ in graph.edges}
    paths = ("s aO cE uO rO", "s bO dE rE uE", "cO t dO")
    drawn = {frozenset(pair) for path in paths for pair in pairwise(path.split())}
    yield disputed(
        (
            f"The graph consists of three paths: {'; '.join(shown(path.split()) for path in paths)}.",
            edges == drawn,
        ),
        (
            f"Equation [7] also gives the edge {shown(['dO', 'rO'])}.",
            edges == drawn | {frozenset(("dO", "rO"))},
        ),
        f"the graph has {len(edges)} edges, and {len(edges & drawn)} of them are printed",
    )
    yield from _printed_cut(system, graph)


def _printed_cut(system: System, graph: bergen.ClassGraph) -> Exhibits:
    """The printed cut is conformal and optimal, but a search of all cuts finds a smaller one."""
    names, shown = list(map(_printed_name, graph.vertices)), partial(_shown, graph)
    cut = bergen.closest_cut(graph, [5])
    side = {names[v] for v in cut.side}
    is_as_printed = cut.is_conformal() and cut.size == 2 and side == {"s", "aO", "bO", "uO", "cE", "dE", "rE"}
    best = solve(system, progress=False)
    is_optimal = best.cost == 1 and _solvable(system, "123467")
    yield claim(
        "The two edges of equation [5] are a conformal cut, which puts a, b and u in 1 + (2), "
        "and c, d and r in {2}. Deleting [5] is optimal.",
        is_as_printed and is_optimal,
        f"the side of s has {shown(sorted(side), ', ')}, and the optimum is {best.cost}",
    )

    cuts = (bergen.Cut(graph, frozenset((0, *rest))) for rest in powerset(range(T + 1, len(names))))
    sizes = [other.size for other in cuts if other.is_conformal() and other.size is not None]
    single = bergen.closest_cut(graph, [3])
    is_minimum = single.is_conformal() and single.size == min(sizes) == 1
    yield disputed(
        (
            "That cut is a minimum one, so a closest minimum cut would delete both [3] and [6].",
            min(sizes) == 2,
        ),
        (
            f"The edge {shown(['aO', 'cE'])} alone is a conformal cut, and deleting only [3] is optimal too.",
            is_minimum and _solvable(system, "124567"),
        ),
        f"the least of all {len(sizes)} conformal cuts has the size {min(sizes)}",
    )
    yield Drawing("", "The printed cut has the two edges of equation [5].", partial(plot_class_graph, cut))
    yield Drawing(
        "minimum", "The minimum cut has one edge, of equation [3].", partial(plot_class_graph, single)
    )


def tangle_gadget() -> Exhibits:
    """Three equations in two unknowns each say that three residues sum to 0."""
    R = ring("two_squares")
    x, y = R.gens
    solvable = {
        (a, b, c): any(x * v == x * y * b and y * v == x * y * a and (x + y) * v == -x * y * c for v in R)
        for a, b, c in product([R.zero, R.one, x, 1 + y], repeat=3)
    }
    right = sum(1 for (a, b, c), found in solvable.items() if found != (a + b + c).is_unit())
    yield claim(
        f"Over {R}, some v has xv = xyb, yv = xya and (x + y)v = -xyc exactly "
        "when a + b + c has the residue 0.",
        right == len(solvable),
        f"true for {right} of the {len(solvable)} triples from 0, 1, x and 1 + y",
    )


def gadget_of_any_tangle() -> Exhibits:
    """A tangle on which the printed gadget fails, and on which that of `Min3LinToMin2Lin` works."""
    R = ring("(Z/16)[x]/(x^2)")
    a, b, c, t = map(R, ["x + 4", "2*x + 4", "x + 8", "2*x + 4"])
    tangle = Tangle(a, b, c, t)
    tangle.check(R)
    accepted = t * (1 + 1 + 0) in R.annihilator(a, b) + R.annihilator(c)
    triples, agreed = list(product((0, 1), repeat=3)), 0
    for values in triples:
        source = System(
            "Z/2", ["p + q + r = 0", *(f"crisp: {u} = {e}" for u, e in zip("pqr", values, strict=True))]
        )
        target = Min3LinToMin2Lin(source, R, tangle).target
        if solve(target, progress=False).cost == sum(values) % 2:
            agreed += 1
    yield disputed(
        ("The gadget of any tangle accepts x, y, z exactly when their residues sum to 0.", accepted),
        (
            "First multiply s and t by non-units, until M*t lies in (Ann(a) ∩ "
            "Ann(b)) + Ann(c) and t does not.",
            agreed == len(triples),
        ),
        f"over {R}, with a = {a}, b = t = {b} and c = {c}, the gadget {'accepts' if accepted else 'rejects'} "
        f"1 + 1 + 0; once corrected it is right on {agreed} of {len(triples)} triples",
    )


def pair_gadget() -> Exhibits:
    """The gadget of a magic square, tried on every set of pairs in some small graphs."""
    halves = [[("s", f"{u}1"), (f"{u}1", f"{u}2"), (f"{u}2", "t")] for u in "uv"]
    # Two paths from s to t. One pair cuts both in the first graphs, and the others need two pairs.
    problems = [PairedMinCut(zip(halves[0], order, strict=True)) for order in permutations(halves[1])]
    problems += [
        PairedMinCut(
            [(halves[0][i], ("s", "w")), (("s", "z"), halves[1][j])],
            [*halves[0][:i], *halves[0][i + 1 :], *halves[1][:j], *halves[1][j + 1 :]],
        )
        for i, j in combinations(range(3), 2)
    ]
    for name in ("Z/6", "R_APX", "two_squares"):
        cases = agreed = 0
        for problem in problems:
            target = PairedCutToMin2Lin(problem, name).target
            soft = [e for e in target if not e.crisp]
            for deleted in powerset(range(len(soft))):
                kept = [e for e in target if e not in [soft[i] for i in deleted]]
                if bool(check_consistency(System(name, kept))) == problem.is_cut(deleted):
                    agreed += 1
                cases += 1
        yield claim(
            f"Over {ring(name)}, deleting the equations xₚ = yₚ of some pairs p leaves a consistent system "
            "exactly when those pairs separate s from t.",
            agreed == cases,
            f"true in {agreed} of {cases} cases: each set of pairs in {len(problems)} small graphs",
        )
    yield Drawing(
        "",
        "These equations stand for the pair p of the edges u₁u₂ and v₁v₂.",
        partial(plot_gadget, "R_APX"),
    )
