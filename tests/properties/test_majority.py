import json
import random
from dataclasses import replace
from functools import cache
from itertools import combinations, count, product

import pytest
from pysat.solvers import Solver

import ringlab as rl
from ringlab.budget import Work
from ringlab.certificates.components import ClassProducts, PairComponents
from ringlab.certificates.majority import MajorityTable
from ringlab.properties.majority import decision
from ringlab.properties.majority.components import pair_components
from ringlab.properties.majority.indicator import gadget_of_equations, table_or_equations
from ringlab.properties.majority.stars import star_gadget
from tests.brute import Tables, random_ring
from tests.properties.reports import verified_report
from tests.reference import rows


def majority_by_sat(T):
    """The definition as clauses: one value for each orbit of pairs, and f(rv) = r·f(v) for each r."""
    one = T.index[T.ring.one]
    units = [u for u in T.all if one in T.mul[u]]
    orbit = {}
    for b, c in product(T.all, repeat=2):
        if (b, c) not in orbit:
            for u in units:
                orbit.setdefault((T.mul[u][b], T.mul[u][c]), ((b, c), u))
    firsts = sorted({first for first, _ in orbit.values()})
    fresh = count(1)
    variables = {first: [next(fresh) for _ in T.all] for first in firsts}
    quotient = {u: {T.mul[u][a]: a for a in T.all} for u in units}

    @cache
    def takes(pair):
        """For each value, the variable that says that f takes it on this pair."""
        first, u = orbit[pair]
        return [variables[first][quotient[u][value]] for value in T.all]

    clauses = [[takes((one, 0))[0]], [takes((0, one))[0]], [takes((one, one))[one]]]
    for b, c in firsts:
        own = takes((b, c))
        killers = [r for r in T.all if not T.mul[r][b] and not T.mul[r][c]]
        values = [a for a in T.all if not any(T.mul[r][a] for r in killers)]
        clauses += exactly_one([own[a] for a in values], fresh)
        clauses += [[-own[a]] for a in set(T.all) - set(values)]
        for r in {orbit[T.mul[r][b], T.mul[r][c]][0]: r for r in T.all}.values():
            multiple = takes((T.mul[r][b], T.mul[r][c]))
            clauses += [[-own[a], multiple[T.mul[r][a]]] for a in values]
    with Solver(bootstrap_with=clauses) as solver:
        return solver.solve()


def exactly_one(literals, fresh):
    """In linearly many clauses. A new variable for each literal is true if it or an earlier one is."""
    clauses, earlier = [literals], next(fresh)
    for literal in literals:
        so_far = next(fresh)
        clauses += [[-literal, so_far], [-earlier, so_far], [-earlier, -literal]]
        earlier = so_far
    return clauses


def assert_is_a_majority(T, f):
    one = T.index[T.ring.one]
    assert (f[one, 0], f[0, one], f[one, one]) == (0, 0, one)
    for row in T.mul:
        assert all(f[row[b], row[c]] == row[f[b, c]] for b, c in product(T.all, repeat=2))


def assert_is_a_gadget(ring, gadget, rng):
    """By the solver, which shares no code with the checker of gadgets."""
    gadget.check(ring)
    system = rl.System(ring, gadget.equations)
    assert all(len(equation.terms) <= 2 for equation in system)
    maximal = gadget.maximal_ideal(ring)
    assert maximal in ring.maximal_ideals()
    for inside in (True, False) * 3:
        u, v, w = (ring.random_element(rng) for _ in range(3))
        if inside:
            w = sum((ring.random_element(rng) * m for m in maximal.generators), -u - v)
        fixed = system.copy()
        for name, value in zip(gadget.terminals, (u, v, w), strict=True):
            fixed.add({name: 1}, value)
        assert bool(rl.check_consistency(fixed)) == (u + v + w in maximal)


@cache
def helly_rings():
    """Random local rings that are Helly and not Bergen, where no published theorem gives the answer."""
    rng, found = random.Random(12), []
    while len(found) < 6:
        ring = random_ring(rng, rng.choice([2, 2, 4, 4, 8]), most=128)
        if ring.order >= 32 and ring.is_local() and not rl.is_bergen(ring) and rl.is_helly(ring):
            found.append(ring)
    return found


@pytest.mark.parametrize("row", rows("majority"), ids=lambda row: row["ring"][:40])
def test_the_reference_rings(row):
    report = verified_report(row["ring"])
    assert report.ring.order == row["order"]
    assert [bool(report[name]) for name in ("lineal", "helly", "majority")] == [
        row[name] for name in ("lineal", "helly", "majority")
    ]
    if not row["majority"]:
        gadget = report["majority"].certificate
        assert set(gadget.to_dict()) == {"kind", "equations", "terminals"}
        assert len(gadget.equations) <= 5
        assert_is_a_gadget(report.ring, gadget, random.Random(0))
        assert (report.complexity.approximable, report.complexity.published.approximable) == ("no", "open")


@pytest.mark.parametrize("seed", range(18))
def test_random_rings_agree_with_sat(seed):
    rng = random.Random(seed)
    ring = random_ring(rng, rng.choice([2, 3, 4, 6, 8, 9]), most=rng.choice([16, 32, 32, 64]))
    verdict = rl.has_majority(ring)
    assert bool(verdict) == majority_by_sat(Tables(ring))
    verdict.certificate.check(ring)
    if not verdict:
        assert_is_a_gadget(ring, verdict.certificate, rng)


@pytest.mark.parametrize("number", [0, 2, "lineal_not_bergen", "open_not_lineal"])
def test_helly_rings_agree_with_sat(number):
    ring = rl.ring(number) if isinstance(number, str) else helly_rings()[number]
    assert bool(rl.has_majority(ring)) == majority_by_sat(Tables(ring))


def extended(T, table):
    """The whole of f, by the rule in the manual."""
    socle = [T.index[s] for s in T.ring.socle()]
    listed = [tuple(T.index[a] for a in row) for row in table.values]
    f = {(T.mul[r][b], T.mul[r][c]): T.mul[r][value] for b, c, value in reversed(listed) for r in T.all}
    units = [T.index[u] for u in T.ring.units()]
    for ((b, c), value), s, t in product(list(f.items()), socle, socle):
        if (pair := (T.add[b][s], T.add[c][t])) not in f:
            f.update({(T.mul[u][pair[0]], T.mul[u][pair[1]]): T.mul[u][value] for u in units})
    return f


@pytest.mark.parametrize("seed", [*range(6), *range(10, 26)])
def test_the_indicator_system_alone_gives_a_majority_or_a_gadget(seed):
    """No theorem is tried first, so Bergen rings and rings with tangles go this way too."""
    rng = random.Random(seed)
    ring = helly_rings()[seed] if seed < 10 else random_ring(rng, rng.choice([2, 3, 4, 8, 9]), most=81)
    for local in ring.local_factors():
        found = table_or_equations(local, Work("a test"))
        assert isinstance(found, MajorityTable) == bool(rl.has_majority(local))
        if isinstance(found, MajorityTable):
            found.check(local)
            T = Tables(local)
            assert_is_a_majority(T, extended(T, found))
        else:
            assert_is_a_gadget(local, gadget_of_equations(local, found), rng)


@pytest.mark.parametrize("name", ["lineal_not_bergen", "mixed_not_bergen", "hole_free_no_majority"])
def test_the_indicator_system_gives_gadgets_for_helly_rings(name):
    ring = rl.ring(name)
    gadget = gadget_of_equations(ring, table_or_equations(ring, Work("a test")))
    assert_is_a_gadget(ring, gadget, random.Random(0))
    for place in range(len(gadget.equations)):
        shorter = replace(gadget, equations=gadget.equations[:place] + gadget.equations[place + 1 :])
        with pytest.raises(rl.CertificateError):
            shorter.check(ring)


@pytest.mark.parametrize(
    "text",
    [
        "GF(32003)[x,y,z]/(x^3, x^2*y, x*z, y^2, y*z^2, z^3)",
        "GF(101)[x,y,z]/((x,y,z)^3, x^2 - 2*y^2, y*z, z^2)",
        "GF(9)[u,v,p]/(u^3, u^2*v, u*p, v^2, v*p^2, p^3)",
        "GF(101)[x,y,z]/((x+y)^3, (x+y)^2*(y+3*z), (x+y)*(z-x), (y+3*z)^2, (y+3*z)*(z-x)^2, (z-x)^3)",
        "Z/9 x lineal_not_bergen",
        "GF(4)[u,v,w,a,b,c]/(u^2, v^2, w, a, b, c)",
    ],
)
def test_gadgets_over_large_fields_in_other_coordinates_and_in_products(text):
    ring = rl.ring(text)
    assert_is_a_gadget(ring, rl.find_sum_gadget(ring), random.Random(1))


def test_no_star_is_found_in_a_ring_with_a_majority():
    with rl.limits(work=10**8):
        assert star_gadget(rl.ring("R_APX"), Work("a test")) is None


def equivalence(T, components):
    """The relation of a certificate, closed under multiplication on the tables."""
    label = list(T.all)

    def join(a, b):
        old, new = label[a], label[b]
        label[:] = [new if x == old else x for x in label]

    killers = [T.annihilator(a) for a in T.all]
    for a, b in combinations(T.all, 2):
        if killers[a] < killers[T.minus(a, b)] and label[a] != label[b]:
            join(a, b)
    for group in components.merged:
        for a in group:
            join(T.index[a], T.index[group[0]])
    for a, b in [(a, b) for a, b in combinations(T.all, 2) if label[a] == label[b]]:
        for row in T.mul:
            if label[row[a]] != label[row[b]]:
                join(row[a], row[b])
    return label


@pytest.mark.parametrize("seed", range(20))
def test_components_give_a_majority_of_a_lineal_ring(seed):
    rng = random.Random(seed)
    while not rl.is_lineal(ring := random_ring(rng, rng.choice([2, 2, 3, 4, 8, 9]), most=128)):
        pass
    components = pair_components(ring, rl.annihilator_chain(ring))
    assert (components is not None) == bool(rl.has_majority(ring))
    if components is not None:
        components.check(ring)
        T = Tables(ring)
        label = equivalence(T, components)
        assert_is_a_majority(T, {(b, c): b if label[b] == label[c] else 0 for b, c in product(T.all, T.all)})


@pytest.mark.parametrize("name", ["lineal_not_bergen", "mixed_not_bergen", "R_KNT", "not_convex_24"])
def test_products_are_joined_when_they_share_an_element(name):
    ring, rng = rl.ring(name), random.Random(0)
    chain = rl.annihilator_chain(ring).members()
    products, owners = ClassProducts(ring, chain), {}

    def member(a):
        lower = rl.Ideal(ring, chain[products.layer[a] - 1]).generators
        return sum((ring.random_element(rng) * g for g in lower), ring.element(a))

    for a, partners in products.partners.items():
        for r in partners * 8:
            joined = products.joined.find(frozenset((a, r)))
            assert owners.setdefault(member(a) * member(r), joined) == joined


def test_forged_components_are_refused():
    ring = rl.ring("not_bergen_54")
    components = pair_components(ring, rl.annihilator_chain(ring))
    with pytest.raises(rl.CertificateError, match="are not equivalent"):
        replace(components, merged=components.merged[1:]).check(ring)
    with pytest.raises(rl.CertificateError, match="share a layer"):
        replace(components, merged=(*components.merged, (ring("x"), ring("y")))).check(ring)
    ring = rl.ring("lineal_not_bergen")
    for merged in [(), (tuple(map(ring, ["x", "y", "x + y"])),)]:
        with pytest.raises(rl.CertificateError):
            PairComponents(rl.annihilator_chain(ring), merged).check(ring)


def test_forged_tables_are_refused():
    ring = rl.ring("open_monomial")
    table = table_or_equations(ring, Work("a test"))
    b, c, value = table.values[5]
    forgeries = {
        "not multiples": table.values[:-1],
        "two values": (*table.values[:5], (b, c, value + 1), *table.values[6:]),
        r"f\(1, 1\) = 1": table.values[:2] + table.values[3:],
    }
    for message, values in forgeries.items():
        with pytest.raises(rl.CertificateError, match=message):
            MajorityTable(values).check(ring)


@pytest.mark.parametrize(
    ("text", "equations", "message"),
    [
        ("Z/2", ["u + v + w = 0"], "more than two"),
        ("Z/2", ["u = v", "v = w"], "no solution with"),
        ("Z/2", ["p = u"], "whatever the sum"),
        ("two_squares", ["x*p = x*y*v", "y*p = x*y*u", "(x + y)*p = x*y*w + x*y"], "constant"),
        ("two_squares x Z/2", ["x*p = x*y*v", "y*p = x*y*u"], "whatever the sum"),
        ("two_squares x two_squares", ["x*p = x*y*v", "y*p = x*y*u", "(x + y)*p = x*y*w"], "not a maximal"),
    ],
)
def test_forged_gadgets_are_refused(text, equations, message):
    with pytest.raises(rl.CertificateError, match=message):
        rl.SumGadget(tuple(equations), ("u", "v", "w")).check(rl.ring(text))


def test_a_hopeless_search_gives_up_at_the_limit_on_work():
    with rl.limits(work=100_000):
        report = rl.classify(rl.catalog()["diamond"].over("GF(101)"))
    assert report.undecided() == ["majority"]
    assert "'work'" in report["majority"].reason
    assert (report.complexity.approximable, report.complexity.published.approximable) == ("undecided", "open")
    rl.verify(report)


def test_an_undecided_answer_names_a_limit_only_where_it_can_help(monkeypatch):
    ring = rl.ring("GF(101)[x,y,z]/(x^2 + x*y + y^2, y*z, z^2, (x,y,z)^3)")
    with rl.limits(work=1000):
        reason = rl.has_majority(ring).reason
    assert "settle nothing: Bergen, a tangle" in reason and "no monomial parameters" in reason
    assert "stars. " not in reason and "stars; the indicator system needs" in reason
    assert "limits(work=" in reason
    for search in ("star_gadget", "pair_components"):
        monkeypatch.setattr(decision, search, lambda *_: None)
    reason = rl.has_majority(ring).reason
    assert "stars" in reason and "too many to list" in reason and "limit" not in reason


def test_a_theorem_settles_a_ring_with_no_work():
    with rl.limits(work=1):
        answers = [rl.has_majority(text).answer for text in ("Z/8", "R_APX", "two_squares", "Z/6")]
    assert answers == ["yes", "yes", "no", "yes"]


@pytest.mark.parametrize(
    ("text", "best", "published"),
    [
        ("GF(4)", 1, 1),
        ("Z/8", 1, 1),
        ("GF(2)[x]/(x^3)", 2, 24),
        ("R_APX", 4, 48),
        ("GF(2)[x,y,z]/(x^3, y^3, z^3, x*y, x*z, y*z)", 6, 72),
        ("Z/9 x GF(2)[x]/(x^2) x GF(2)[x]/(x^2)", 5, 13),
        ("GF(2)[x]/(x^3000)", 2, None),
    ],
)
def test_the_best_factor_stands_beside_the_published_one(text, best, published):
    report = rl.classify(text)
    found = report.complexity
    assert (found.factor_at_most, found.published.factor_at_most) == (best, published)
    assert found.is_derived == (best != published) and not found.published.is_derived
    for shown in (repr(found), found._repr_html_(), json.dumps(found.to_dict())):
        assert ("not peer reviewed" in shown) == found.is_derived
    assert set(found.to_dict()) == {"published", *found.to_dict()["published"]}
    rl.verify(report.to_dict())
