"""Objects that the first release pickled, which name their classes and attributes as it did."""

import lzma
import pickle

import pytest

import ringlab as rl
from tests.reference import DATA


@pytest.fixture(scope="module")
def stored():
    return pickle.loads(lzma.decompress((DATA / "formats" / "classification-1.pickle.xz").read_bytes()))


def test_reports_and_their_certificates_verify_and_print(stored):
    kinds = set()
    for report in stored["reports"]:
        assert rl.verify(report).kind == "report"
        assert rl.Report.from_dict(report.to_dict()) == report
        assert str(report.ring)[:20] in repr(report)
        kinds |= {verdict.certificate.kind for verdict in report.values()}
    assert {"bergen_witness", "derivation", "tangle", "peeling", "helly_factors"} <= kinds
    for ring, certificate in stored["certificates"]:
        certificate.check(ring)
        assert rl.Certificate.from_dict(certificate.to_dict(), ring) == certificate


def test_every_object_shows_itself(stored):
    for thing in stored["objects"].values():
        assert repr(thing)
        assert not hasattr(thing, "_repr_html_") or "<" in thing._repr_html_()


def test_a_witness_keeps_its_classes(stored):
    witness, level = stored["objects"]["witness"], stored["objects"]["level"]
    witness.check(witness.ring)
    assert list(level.cosets()) == list(witness.levels[0].cosets())
    today = rl.bergen_witness(witness.ring).levels[0]
    assert all(coset.ideal <= today.class_of(coset.representative).ideal for coset in level.cosets())


def test_lattices_orders_and_labellings_still_compute(stored):
    objects = stored["objects"]
    assert objects["verdict"].answer == "no"
    assert objects["ideal lattice"].covers() == rl.ideal_lattice("Z/12").covers()
    assert not objects["annihilator lattice"].is_chain()
    assert objects["generated lattice"].is_distributive()
    assert rl.check_monomial_order(objects["order"].ring, objects["order"])
    assert objects["staircase"].z_holes == ()
    assert objects["labelling"](0) == objects["labelling"].threshold
    assert objects["partition"].mismatch() is None


def test_families_and_results_still_compute(stored):
    objects = stored["objects"]
    assert list(objects["local rings"]) == list(rl.LocalRings(8))
    assert list(objects["finite rings"]) == list(rl.FiniteRings(6))
    assert list(objects["monomial rings"]) == list(rl.MonomialRings(4, variables=2))
    assert [row["lineal"] for row in objects["census"].rows] == [1, 0]
    assert objects["search"][0] == objects["finding"]
    assert objects["finding"].report["helly"].answer == "no"
