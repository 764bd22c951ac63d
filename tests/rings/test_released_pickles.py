"""Objects that release 0.1.0 pickled, most of them with filled caches, load and go on working."""

import gzip
import pickle

import pytest

import ringlab as rl
from tests.reference import DATA


@pytest.fixture(scope="module")
def old():
    return pickle.loads(gzip.decompress((DATA / "formats" / "rings-1.pickle.gz").read_bytes()))


@pytest.mark.parametrize(
    "text",
    ["Z/12", "GF(9)", "GR(4,2)", "(Z/4)[x]/(x^2 - 2)", "GF(4)[x,y]/(x^3, x*y, y^2)", "Z/4 x GF(3)[t]/(t^2)"],
)
def test_rings(old, text):
    loaded, fresh = old[text], rl.ring(text)
    assert (loaded, hash(loaded), str(loaded)) == (fresh, hash(fresh), str(fresh))
    assert loaded.ideals() == fresh.ideals()
    assert loaded.unit_group().invariants == fresh.unit_group().invariants
    assert loaded.roots("z^2 - 1") == fresh.roots([-1, 0, 1])


def test_elements_ideals_and_cosets(old):
    R = rl.ring("(Z/4)[x]/(x^3)")
    I = R.ideal("2*x, x^2")
    assert old["element"].inverse() == R("1 - x + x^2")
    assert old["ideal"] in {I} and old["ideal"].annihilator() == I.annihilator()
    assert old["coset"] == R("3*x") + I
    assert old["table"][2] == (0, 2, 1)
    assert old["monomials"].generators == ((1, 1), (3, 0), (0, 3))


def test_maps(old):
    R = rl.ring("(Z/4)[x]/(x^3)")
    assert (old["map"]("3 + x"), old["map"].kernel) == (1, R.maximal_ideal())
    assert old["map"](old["map"].preimage(1)) == 1
    assert old["unused map"].kernel == R.ideal("2*x, x^2")
    assert old["decomposition"].join([1, 2]) == 5
    assert [f.target.order for f in old["fiber product"].projections] == [64, 4]


def test_catalogs_limits_and_errors(old):
    assert old["entry"].over(3) == rl.catalog()["R_APX"].over(3)
    assert old["catalog"]["R_APX"].ring == rl.ring("R_APX")
    assert old["limits"] == rl.Limits(listing=7)
    assert isinstance(old["error"], rl.ParseError) and isinstance(old["infinite"], rl.InputError)


@pytest.mark.parametrize("name", ["holes", "fresh holes", "convex", "fresh convex"])
def test_exponent_sets(old, name):
    def answers(points):
        convexity = [points.simplex(k, side) for k in (1, 2) for side in "ZN"]
        return repr(points), points.z_holes, points.n_holes, points.hyperplane, points.common_point, convexity

    assert answers(old[name]) == answers(rl.ExponentSet(old[name].nonzero))


def test_evidence_about_exponent_sets(old):
    assert (old["hyperplane"].weights, old["hyperplane"].threshold) == ((3, 2), 8)
    assert old["combination"].value == (3, 1)
    assert str(old["parallelogram"]) == "(1, 1) + (1, 1) in Z = (2, 0) + (0, 2) in N"
