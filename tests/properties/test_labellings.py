import json
import pickle
from itertools import product

import pytest

import ringlab as rl
from ringlab.properties.labellings import threshold_labelling
from tests.geometry.shapes import DATA

SMALL = [row for row in json.loads((DATA / "classified.json").read_text()) if row["order"] <= 64]


def assert_labelling(labelling):
    ring, top = labelling.ring, labelling.threshold
    label = {a: labelling(a) for a in ring}
    assert sorted(set(label.values())) == list(labelling.labels)
    for u, v in product(ring, repeat=2):
        assert (not u * v) == (label[u] + label[v] >= top)
        assert labelling.kind != "linear" or label[u * v] == min(top, label[u] + label[v])
    classes = {frozenset(v for v in ring if u == v or label[u] == label[v] < label[u - v]) for u in ring}
    assert {frozenset(labelling.class_of(u)) for u in ring} == classes
    assert sorted(map(sorted_text, labelling.classes())) == sorted(map(sorted_text, classes))
    assert labelling.class_count() == len(classes)


def sorted_text(elements):
    return sorted(map(str, elements))


@pytest.mark.parametrize("row", SMALL, ids=lambda row: row["ring"])
def test_labellings_against_the_definition(row):
    ring = rl.ring(row["ring"])
    exists = {"general": row["lineal"]}
    if ring.monomials:
        exists |= {"monomial": row["lineal"], "linear": rl.staircase(ring).is_fully_convex}
    elif row["chain"]:
        exists["linear"] = True
    for kind, expected in exists.items():
        labelling = threshold_labelling(ring, kind)
        assert (labelling is not None) == expected
        if labelling:
            assert_labelling(labelling)


def test_a_ring_too_large_to_list():
    assert threshold_labelling("R_347", "linear") is None
    general, monomial = (threshold_labelling("R_347", kind) for kind in ("general", "monomial"))
    assert general.threshold == monomial.threshold == 16
    assert [general(m) for m in general.ring.basis] == [monomial(m) for m in general.ring.basis]
    for labelling in general, monomial:
        assert pickle.loads(pickle.dumps(labelling))("x*y + z^5") == 9
        assert "threshold 16" in repr(labelling) and "<table>" in labelling._repr_html_()


def test_bad_input():
    for ring, kind in ("Z/8", "monomial"), ("Z/8", "convex"), ("(Z/4)[x]/(x^2, 2*x)", "linear"):
        with pytest.raises(rl.InputError):
            threshold_labelling(ring, kind)
    with pytest.raises(rl.InputError, match="label"):
        threshold_labelling("Z/8").ideal(7)
