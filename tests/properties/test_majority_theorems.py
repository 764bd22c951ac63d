"""The theorems of docs/research/majority.md: against the indicator system, by their formulas, and forged."""

import json
import random
from dataclasses import replace
from functools import cache
from itertools import combinations
from math import prod
from operator import le, mul

import pytest

import ringlab as rl
from ringlab.budget import Work
from ringlab.certificates.gluing import Gluing, TwoSocles
from ringlab.certificates.leading_forms import MonomialIdeals, Order
from ringlab.certificates.majority import MajorityTable
from ringlab.certificates.patches import Patch, Steps, WeightCut
from ringlab.certificates.structure import AllOf, Factor
from ringlab.geometry.downsets import DownSet
from ringlab.properties.classification import ALL_SEARCHES
from ringlab.properties.inquiry import Inquiry
from ringlab.properties.majority.decision import THEOREMS
from ringlab.properties.majority.indicator import table_or_equations
from ringlab.properties.majority.leading_forms import _patterns
from tests.properties.test_majority import assert_is_a_gadget
from tests.reference import rows


def by_method(name, ring):
    return THEOREMS[name](Inquiry(rl.ring(ring), ALL_SEARCHES), Work(name))


@cache
def proof(ring):
    """The certificate of a report that has been through JSON and the checker."""
    report = rl.classify(ring, properties=["majority"])
    data = json.loads(json.dumps(report.to_dict()))
    rl.verify(data)
    assert rl.Report.from_dict(data) == report
    assert "not a proof" not in str(report["majority"].certificate)
    return report["majority"].certificate


def in_two_variables(heights, field="GF(2)"):
    zeros = (f"x^{i}*y^{height}" for i, height in enumerate([*heights, 0]))
    return f"{field}[x,y]/({', '.join(zeros)})"


def random_staircase(rng, variables, size):
    points = {tuple(int(i == j) for i in range(variables)) for j in range(variables + 1)}
    while len(points) < size:
        points.add(rng.choice(DownSet(points).generators))
    zeros = ("*".join(map("{}^{}".format, "xyz", z)) for z in DownSet(points).generators)
    return rl.ring(f"GF(2)[{','.join('xyz'[:variables])}]/({', '.join(zeros)})")


@pytest.mark.parametrize(
    "row", [row for row in rows("large_majority") if row["majority"]], ids=lambda row: row["ring"][:40]
)
def test_the_large_reference_rings(row):
    found = proof(row["ring"])
    assert (found.kind == "sum_gadget") == (row["majority"] == "no")
    if row["majority"] == "no":
        assert_is_a_gadget(rl.ring(row["ring"]), found, random.Random(0))


@pytest.mark.parametrize("seed", range(40))
def test_each_method_agrees_with_the_indicator_system(seed):
    rng = random.Random(seed)
    if seed % 2:
        ring = random_staircase(rng, rng.choice([2, 3]), rng.randrange(6, 10))
    else:
        ring = rng.choice(rl.atlas(rng.choice([64, 128, 256]), "local and helly and not bergen")).ring
    with rl.limits(work=10**8):
        truth = isinstance(table_or_equations(ring, Work("a test")), MajorityTable)
    for name in THEOREMS:
        if (found := by_method(name, ring)) is not None:
            found.check(ring)
            assert (found.kind != "sum_gadget") == truth, name


class Digits:
    """The elements of a ring with a prime residue field, as sums of monomials with digits."""

    def __init__(self, ring, certificate):
        self.ring, self.p = ring, ring.residue_field().order
        self.points = certificate.staircase(ring).nonzero
        self.values = {m: prod(map(pow, certificate.parameters, m)) for m in self.points}
        monomials = list(self.values.values())
        self._later = [ring.ideal(*monomials[i + 1 :]) for i in range(len(monomials))]

    def of(self, a):
        digits = {}
        for (m, value), later in zip(self.values.items(), self._later, strict=True):
            digits[m] = next(t for t in range(self.p) if a - t * value in later)
            a -= digits[m] * value
        return digits

    def of_pair(self, v):
        b, c = map(self.of, v)
        return {m: (b[m], c[m]) for m in self.points if b[m] or c[m]}

    def total(self, terms, part):
        return [
            sum((t[i] * self.values[m] for m, t in terms.items() if m in part), self.ring.zero)
            for i in (0, 1)
        ]

    def line(self, b, c):
        return (1, c * pow(b, -1, self.p) % self.p) if b else (0, 1)

    def sparse(self, rng):
        chosen = rng.sample(self.points[rng.choice([0, 1, 1, 1]) :], rng.randrange(1, 6))
        return {m: (rng.randrange(self.p), rng.randrange(self.p)) for m in chosen}

    def assert_is_a_majority(self, f, rounds):
        one, zero, rng = self.ring.one, self.ring.zero, random.Random(0)
        assert [f(one, zero), f(zero, one), f(one, one)] == [zero, zero, one]
        for _ in range(rounds):
            (b, c), (r, s) = (self.total(self.sparse(rng), self.points) for _ in range(2))
            value = f(b, c)
            assert (f(r * b, r * c), f(s * b, s * c)) == (r * value, s * value)


def apply_form(slopes, b, c):
    """The form that is standard on each of the slopes, which are given with their lines."""
    if len(slopes) < 2:
        return b if slopes and slopes[0][0] == (1, 1) else 0 * b
    (_, (p, q)), (_, (r, s)) = slopes
    first, second = (apply_form([slope], *slope[1]) for slope in slopes)
    return ((b * s - c * r) * first + (c * p - b * q) * second) / (p * s - q * r)


@pytest.mark.parametrize(
    "text",
    [
        "GF(3)[x,y]/(x^6, x^2*y, x*y^2, y^6)",
        "(Z/27)[x]/(x^5, 3*x^2, 9*x)",
        "double_hole_free",
        "open_monomial",
    ],
)
def test_the_map_of_the_patches_is_a_majority(text):
    ring, found = rl.ring(text), by_method("patches", text)
    digits = Digits(ring, found)

    def f(b, c):
        terms, value, done = digits.of_pair((b, c)), ring.zero, []
        for patch in found.patches:
            lines = set()
            for cut in patch.cuts:
                if inside := sorted((sum(map(mul, cut.weights, m)), m) for m in terms if cut.holds(m)):
                    lines.add(digits.line(*terms[inside[0][1]]))
            own = digits.of(apply_form([(line, tuple(map(ring, line))) for line in lines], b, c))
            for m in digits.points:
                if m not in done and any(all(map(le, m, top)) for top in patch.corners):
                    value += own[m] * digits.values[m]
                    done.append(m)
        return value

    digits.assert_is_a_majority(f, 60)


def map_of_leading_forms(digits, found):
    """The formula of the manual, with sets of exponents in place of the masks of the checker."""
    ring, points = digits.ring, digits.points
    zeros = DownSet(points).generators
    table = {(pattern.leading, pattern.lines): pattern.forms for pattern in found.patterns}
    cuts = []
    for order in found.orders:
        ranked = [m for _, m in sorted((sum(map(mul, order.weights, m)), m) for m in [*points, *zeros])]
        cuts.append(ranked[: min(map(ranked.index, zeros))])

    def f(b, c):
        terms, possible, regions = digits.of_pair((b, c)), set(points), {}
        for order, cut in zip(found.orders, cuts, strict=True):
            a = next((m for m in cut if m in terms), None)
            possible -= set(cut if a is None else cut[: cut.index(a)])
            if a is not None:
                row = (
                    m
                    for m in points
                    if all(
                        e >= d if i == order.axis else e == d
                        for i, (d, e) in enumerate(zip(a, m, strict=True))
                    )
                )
                regions[a] = regions.get(a, set()).union(row)
        leading = sorted(regions, key=points.index)
        slopes, pairs = [], []
        for a in leading:
            line, z = digits.line(*terms[a]), digits.total(terms, regions[a])
            unit, other = z if line[0] else z[::-1]
            ratio = ring(line[1] if line[0] else 0)
            for m in sorted(regions[a] - {a}, key=points.index):
                step = digits.values[tuple(e - d for d, e in zip(a, m, strict=True))]
                ratio += step * next(
                    t for t in range(digits.p) if not digits.of(other - (ratio + t * step) * unit)[m]
                )
            slopes.append((line, (ring.one, ratio) if line[0] else (ratio, ring.one)))
            pairs.append([unit * entry for entry in slopes[-1][1]])
            b, c = b - pairs[-1][0], c - pairs[-1][1]
        rest, terms = possible.difference(*regions.values()), digits.of_pair((b, c))
        assert rest.issuperset(terms)
        while rest:
            part = [min(rest, key=points.index)]
            for m in part:
                part += [k for k in rest if k not in part and (all(map(le, k, m)) or all(map(le, m, k)))]
            rest -= set(part)
            pairs.append(digits.total(terms, part))
        lines = [line for line, _ in slopes]
        forms = table[tuple(leading), tuple(map(lines.index, lines))]
        values = (
            apply_form([slopes[i] for i in form], *pair) for form, pair in zip(forms, pairs, strict=True)
        )
        return sum(values, ring.zero)

    return f


@pytest.mark.parametrize(
    "text",
    [
        in_two_variables([6, 3, 2, 1]),
        in_two_variables([6, 3, 2, 1, 1, 1], "GF(3)"),
        in_two_variables([8, 4, 2, 1], "GF(3)"),
        "(Z/2^8)[x]/(x^4, 2*x^3, 4*x^2, 16*x)",
        "(Z/3^6)[x,y]/(3 - x - y^2, x^4, x^3*y, x^2*y^2, x*y^3, y^6)",
        "GF(3)[x,y,z]/(x^4, x^3*z, x^2*y, x^2*z^2, x*y*z, x*z^3, y^2, y*z^3, z^6)",
    ],
)
def test_the_map_of_the_leading_forms_is_a_majority(text):
    found = proof(text)
    assert found.kind == "leading_forms"
    digits = Digits(rl.ring(text), found)
    digits.assert_is_a_majority(map_of_leading_forms(digits, found), 60)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("GF(2)[x,y]/((x + y)^6, (x + y)^2*y, (x + y)*y^2, y^6)", "patches"),
        ("GF(3)[x,y]/((x + y^2)^6, (x + y^2)^2*(y - x), (x + y^2)*(y - x)^2, (y - x)^6, (x,y)^6)", "patches"),
        ("GF(101)[x,y]/((x + 2*y)^6, (x + 2*y)^2*(y - x), (x + 2*y)*(y - x)^2, (y - x)^6)", "patches"),
        ("GF(49)[x,y]/((x + 2*y)^4, (x + 2*y)^2*y, (x + 2*y)*y^2, y^7)", "patches"),
        ("(Z/27)[x]/((x + 3)^5, 3*(x + 3)^2, 9*(x + 3))", "patches"),
        ("GF(7)[x,y]/((x - y)^4, (x - y)^3*y, (x - y)^2*y^2, (x - y)*y^3, y^6)", "leading_forms"),
    ],
)
def test_monomial_parameters_are_found_after_a_change_of_variables(text, kind):
    assert proof(text).kind == kind


def test_long_axes_and_many_variables_are_decided():
    assert proof(in_two_variables([200, 3, 2, *[1] * 60])).kind == "gluing"
    names = [f"x{i}" for i in range(25)]
    zeros = [*(f"{x}*{y}" for x, y in combinations(names, 2)), *(f"{x}^3" for x in names)]
    assert proof(f"GF(2)[{','.join(names)}]/({', '.join(zeros)})").kind == "patches"


def test_a_fiber_product_of_bergen_rings_is_glued():
    ring = "GF(101)[x,y,z,u]/((x,y)^5, x^2 + 2*y^2, (z,u)^4, x*z, x*u, y*z, y*u)"
    assert proof(ring).kind == "gluing"


def test_small_staircases_that_patches_miss_have_a_majority():
    for heights in ([7, 3, 2, 1], [8, 3, 2, 1], [6, 3, 2, 1, 1], [7, 3, 2, 1, 1]):
        assert proof(in_two_variables(heights)).kind != "sum_gadget"


def refused(certificate, ring, message, **changes):
    with pytest.raises(rl.CertificateError, match=message):
        replace(certificate, **changes).check(ring)


def test_forged_patches_are_refused():
    ring = rl.ring("GF(2)[x,y]/(x^6, x^2*y, x*y^2, y^6)")
    found, (x, y) = proof(ring), ring.gens
    refused(found, ring, "do not generate M", parameters=(x, y**2))
    refused(found, ring, "outnumber", parameters=(x + y, y))
    refused(found, ring, "one is 0", parameters=(x, y, ring.zero))
    refused(found, ring, "do not cover", patches=found.patches[1:])
    along_x, along_y, flat = WeightCut((1, 6), 6), WeightCut((6, 1), 6), WeightCut((1, 1), 3)
    axes = Patch(((5, 0),), (along_x, along_x)), Patch(((0, 5),), (along_y, along_y))
    middle = Patch(((1, 1),), (flat, flat))
    for message, patch in {
        "does not lead": middle,
        "holds a zero": Patch(((1, 1),), (flat, WeightCut((1, 1), 4))),
        "must be positive": Patch(((1, 1),), (flat, WeightCut((1, 0), 1))),
        "two monomials outside": Patch(((1, 1),), (flat, along_x)),
        "does not lie in": Patch(((1, 1),), (along_x, along_x)),
        "needs an exponent": Patch(((1, 1),), (flat, WeightCut((1,), 1))),
    }.items():
        refused(found, ring, message, patches=(*axes, patch))
    good = Patch(((1, 1),), (WeightCut((2, 3), 7), WeightCut((3, 2), 7)))
    replace(found, patches=(*axes, good)).check(ring)
    refused(found, ring, "no power of one parameter", patches=(good, good, *axes))


def test_forged_leading_forms_are_refused():
    ring = rl.ring(in_two_variables([8, 4, 2, 1]))
    found = proof(ring)
    refused(found, ring, "lack a form", patterns=found.patterns[1:])
    refused(found, ring, "no order", orders=())
    refused(found, ring, "positive weight", orders=(Order((1, 0), None),))
    refused(found, ring, "not the number", orders=(Order((1, 1), 2),))
    refused(found, ring, "rows do not multiply", orders=(Order((1, 1), 0),))

    def with_forms(form_of):
        return tuple(replace(p, forms=(form_of(p),) * len(p.forms)) for p in found.patterns)

    refused(found, ring, "lack a form", patterns=with_forms(lambda _: ()))
    refused(found, ring, "disagrees", patterns=with_forms(lambda p: p.lines[:1]))
    refused(found, ring, "disagrees", patterns=with_forms(lambda p: tuple(sorted(set(p.lines)))[:2]))


@pytest.mark.parametrize("heights", [[2, 2], [3, 3, 1], [10, 4, 3, 2, 1], [6, 5, 3, 2, 1, 1]])
def test_no_orders_have_forms_that_agree_on_a_ring_with_a_gadget(heights):
    """The solver tries every choice of forms, so no certificate with these orders passes its check."""
    assert proof(in_two_variables(heights)).kind == "sum_gadget"
    steps = Steps((i, j) for i, height in enumerate(heights) for j in range(height))
    ideals, rng = MonomialIdeals(steps), random.Random(0)
    for _ in range(2):
        orders = [
            Order((rng.randrange(1, 9), rng.randrange(1, 9)), rng.choice([None, 0, 1])) for _ in range(12)
        ]
        valid = [o for o in orders if o.axis is None or ideals.rows_multiply(o.cut(steps), o.axis)]
        assert _patterns(steps, valid, Work("a test")) is None


@pytest.mark.parametrize("method", ["patches", "leading forms"])
def test_a_certificate_fails_on_each_neighbouring_staircase_with_a_gadget(method):
    heights = [5, 4, 3, 2, 1]
    found = by_method(method, in_two_variables(heights))
    neighbours = [in_two_variables([h + (i == j) for j, h in enumerate(heights)]) for i in range(5)]
    neighbours += [in_two_variables([h - (i == j) for j, h in enumerate(heights)]) for i in range(4)]
    with_gadgets = [rl.ring(text) for text in neighbours if by_method("a line of monomials", text)]
    assert with_gadgets
    for ring in with_gadgets:
        with pytest.raises(rl.CertificateError):
            replace(found, parameters=tuple(ring.gens)).check(ring)


def test_forged_socle_elements_are_refused():
    ring = rl.ring("GF(3)[x,y]/(x^5, x^2*y + y^2, x*y^2)")
    found = proof(ring)
    s, t = found.elements
    refused(found, ring, "not in the socle", elements=(s, ring("x")))
    refused(found, ring, "not independent", elements=(s, -s))
    refused(found, ring, "is wrong", elements=(t, s))
    # Majorities of the two quotients are not enough.
    ring = rl.ring("hole_free_no_majority")
    elements = ring("x*y"), ring("y*z")
    quotients = tuple(Factor(ring.quotient(a), proof(ring.quotient(a))) for a in elements)
    assert all(quotient.certificate.kind != "sum_gadget" for quotient in quotients)
    refused(TwoSocles(elements, quotients), ring, "is Bergen")


def test_forged_gluings_are_refused():
    ring = rl.ring("GF(2)[x,y]/(y^2 - x^2*y, x^9, x^5*y)")
    found = proof(ring)
    (left, right), (first, second) = found.ideals, found.kernels
    refused(found, ring, "do not meet in 0", ideals=(left, ring.radical()))
    refused(found, ring, "chain ring", ideals=(left & ring.socle(), right & ring.socle()))
    refused(found, ring, "not inside", kernels=(second, first))
    refused(found, ring, "is wrong", quotients=found.quotients[::-1])
    idle = tuple(replace(quotient, certificate=AllOf(())) for quotient in found.quotients)
    refused(found, ring, "nothing shows", quotients=idle)
    # A long axis on a fully convex ring, where a line rules the majority out.
    ring = rl.ring(in_two_variables([10, 4, 3, 2, 1]))
    ideals = ring.ideal("x"), ring.ideal("y^5")
    quotients = tuple(Factor(ring.quotient(ideal), proof(ring.quotient(ideal))) for ideal in ideals)
    assert proof(ring).kind == "sum_gadget"
    refused(Gluing(ideals, ideals, quotients), ring, "no annihilator")
