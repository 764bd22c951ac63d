import json
import subprocess
import sys
from dataclasses import replace
from itertools import combinations_with_replacement, product

import pytest

import ringlab as rl
from ringlab.budget import deadline
from ringlab.certificates.base import Certificate
from ringlab.certificates.implications import MONOMIAL, consequences
from ringlab.certificates.monomial.cancellations import Case
from ringlab.properties.cancellations import search_core
from ringlab.properties.monomial import SEARCHES
from ringlab.properties.staircases import staircase
from tests.geometry.shapes import MONOMIAL_RINGS, below, nearly_convex, small_sets

# Three Z-holes, each halfway from the next to a point of Z, so that none can be peeled.
PINWHEEL = below((4, 5, 7), 35) | {(1, 2, 3), (2, 4, 1), (4, 1, 2)}


def ring_of(nonzero, field="GF(2)"):
    return rl.monomial_ring(field, list("xyzw"[: len(min(nonzero))]), nonzero=nonzero)


def checked(ring):
    """The answers, after each certificate has been through JSON and the checker."""
    answers = {}
    for name, search in SEARCHES.items():
        found = search(ring)
        certificate = Certificate.from_dict(json.loads(json.dumps(found.to_dict())), ring)
        certificate.check(ring)
        assert certificate == found and all(certificate._explain())
        answers[name] = certificate.facts()[name]
    return answers


@pytest.mark.parametrize("name", MONOMIAL_RINGS)
def test_reference_rings(name):
    row = MONOMIAL_RINGS[name]
    answers = checked(rl.ring(row["ring"]))
    assert set(answers) == set(MONOMIAL)
    assert {key: answers[key] for key in answers.keys() & row} == {
        key: row[key] for key in answers.keys() & row
    }


def test_answers_obey_the_implications():
    for nonzero in small_sets((1, 2), (2, 6), (3, 4)) + [nearly_convex(seed) for seed in range(25)]:
        answers = checked(ring_of(nonzero))
        for name, value in answers.items():
            follows = consequences({name: value}, monomial=True)
            assert all(follows[other].value == answers[other] for other in follows.keys() & answers)


def has_cancellation(ring):
    terms = {a: [ring.monomials.element(point) for point in ring.monomials.terms(a)] for a in ring.radical()}
    return any(
        not p * q and any(m * n for m in terms[p] for n in terms[q])
        for p, q in combinations_with_replacement(terms, 2)
    )


@pytest.mark.parametrize(
    ("field", "sizes"), [("GF(2)", [(2, 7), (3, 6)]), ("GF(3)", [(2, 5)]), ("GF(4)", [(2, 4)])]
)
def test_cancellations_against_all_products(field, sizes):
    for nonzero in small_sets(*sizes):
        ring = ring_of(nonzero, field)
        expected = not has_cancellation(ring)
        # The second certificate is from the exhaustive search alone, with no segment and no peeling.
        for found in (
            SEARCHES["no_cancellations"](ring),
            search_core(staircase(ring), [], staircase(ring).z_holes),
        ):
            assert found.facts() == {"no_cancellations": expected}
            found.check(ring)


@pytest.mark.parametrize("field", ["GF(2)", "GF(9)"])
def test_holes_that_cannot_be_peeled(field):
    ring = ring_of(PINWHEEL, field)
    assert checked(ring)["no_cancellations"]
    proof = SEARCHES["no_cancellations"](ring)
    assert len(proof.core) == 3
    for forged in (
        replace(proof, peeled=proof.core, core=(), cases=()),
        replace(proof, core=proof.core[1:]),
        replace(proof, cases=proof.cases[::-1]),
        *(
            replace(proof, cases=proof.cases[:i] + proof.cases[i + 1 :])
            for i in range(0, len(proof.cases), 3)
        ),
    ):
        with pytest.raises(rl.CertificateError):
            forged.check(ring)


def test_a_case_cannot_hide_a_cancellation():
    ring, x, y = rl.ring("GF(3)[x,y]/(x^2, y^2)"), (1, 0), (0, 1)
    cuts = SEARCHES["z_hole_free"](ring_of({(0, 0), x, y})).cuts
    forged = replace(
        SEARCHES["no_cancellations"](rl.ring("GF(3)[x,y]/(x, y)")),
        ring=str(ring),
        cuts=cuts,
        core=((1, 1),),
        cases=(Case((x, y), (x, y), None), Case((x,), (y,), (1, 1))),
    )
    with pytest.raises(rl.CertificateError, match="holds a cancellation"):
        forged.check(ring)


def test_a_spent_budget_is_not_an_answer():
    ring = ring_of(PINWHEEL)
    with rl.limits(listing=300):
        verdict = rl.classify(ring, properties=["no_cancellations"])["no_cancellations"]
    assert verdict.answer == "undecided" and "listing" in verdict.reason
    for search in SEARCHES.values():
        fresh = ring_of(PINWHEEL)
        with deadline(0), pytest.raises(rl.TimeLimitError):
            search(fresh)


def test_no_certificate_carries_over_to_a_ring_where_it_is_false():
    """Each is relabelled for each other ring, so that only the mathematics can reject it."""
    shapes = [ring_of(nearly_convex(seed, most=22)) for seed in range(14)]
    neighbours = [
        steps.monomials.with_nonzero(set(steps.nonzero) ^ {point})
        for steps in map(staircase, ["R_347", "R_KNT"])
        for point in steps.generators[:5] + steps.corners[-3:]
    ]
    rings = [rl.ring("R_347"), rl.ring("R_KNT"), *shapes, *neighbours]
    found = [{name: search(ring) for name, search in SEARCHES.items()} for ring in rings]
    rejected = set()
    for source, (ring, truth) in product(found, zip(rings, found, strict=True)):
        for name, certificate in source.items():
            if certificate.facts()[name] != truth[name].facts()[name]:
                with pytest.raises(rl.CertificateError):
                    Certificate.from_dict(certificate.to_dict() | {"ring": str(ring)}, ring).check(ring)
                rejected.add(certificate.kind)
    assert len(rejected) == 13


def changes(value):
    """Copies of some JSON with one part changed or dropped."""
    if isinstance(value, dict):
        yield from (value | {key: other} for key in value for other in changes(value[key]))
    elif isinstance(value, list):
        for i, item in enumerate(value):
            yield value[:i] + value[i + 1 :]
            yield from ([*value[:i], other, *value[i + 1 :]] for other in changes(item))
    elif isinstance(value, int):
        yield from (-1 - value, value + 1000)
    else:
        yield from ("1/7", "0", None)


@pytest.mark.parametrize(
    "text", ["R_APX", "R_347", "GF(3)[x,y]/(x^4, x*y^2, y^3)", "GF(2)[x,y]/(x^3, x*y, y^2)"]
)
def test_tampering(text):
    ring = rl.ring(text)
    for search in SEARCHES.values():
        original = search(ring).to_dict()
        for forged in changes(original):
            try:
                Certificate.from_dict(forged, ring).check(ring)
            except rl.CertificateError:
                continue
            # Only a change that leaves the proof right may pass: a hyperplane that still separates.
            assert {key for key in original if original[key] != forged[key]} <= {"cuts", "weights"}
            for cut in forged.get("cuts", [forged]):
                nonzero, zero = ring.monomials.nonzero, ring.monomials.generators
                points = cut.get("points", nonzero)
                low, high = (nonzero, points) if original["kind"] == "n_cuts" else (points, zero)
                heavy = [sum(map(int.__mul__, cut["weights"], p)) >= cut["threshold"] for p in (*low, *high)]
                assert min(cut["weights"]) >= 0 and heavy == [False] * len(low) + [True] * len(high)


@pytest.mark.parametrize("other", ["Z/8", "GF(3)[x,y]/(x^3, x*y, y^3)", "GF(2)[x,y]/(x^4, x*y, y^3)"])
def test_another_ring(other):
    for search in SEARCHES.values():
        with pytest.raises(rl.CertificateError):
            search(rl.ring("R_APX")).check(rl.ring(other))


def test_the_checker_imports_no_geometry():
    modules = ", ".join(
        f"ringlab.certificates.monomial.{name}" for name in ("hulls", "orders", "cancellations")
    )
    code = f"import sys, {modules}; sys.exit('ringlab.geometry' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_staircase():
    steps = staircase("GF(9)[x,y]/(x^3, y^3)")
    assert steps.integral_closure() == rl.ring("GF(9)[x,y]/((x,y)^3)")
    assert steps.monomial((3, 1)) == "x^3*y" and "x^2*y^2" in repr(steps)
    with pytest.raises(rl.InputError, match="monomial relations"):
        staircase("Z/8")


def test_a_staircase_is_the_collection_of_its_nonzero_exponents():
    steps = rl.staircase("GF(2)[x,y]/(x^2, x*y, y^3)")
    assert len(steps) == 4 and set(steps) == {(0, 0), (1, 0), (0, 1), (0, 2)}
    assert [0, 2] in steps and (1, 1) not in steps
    with pytest.raises(rl.InputError):
        assert (1, 0, 0) not in steps
