import json
import pickle
import random

import pytest

import ringlab as rl
from ringlab.cli.main import main
from ringlab.small_rings.atlas import identification
from tests.brute import random_ring
from tests.small_rings.atlas.sampling import pairs_with_equal_invariants, random_local_ring


def assert_is_isomorphism(found, rng):
    f, ring = found.map, found.ring
    assert (f.source, f.target) == (ring, rl.ring(found.label))
    assert f.is_injective() and f.is_surjective() and f(1) == 1
    for _ in range(20):
        a, b = ring.random_element(rng), ring.random_element(rng)
        assert (f(a + b), f(a * b)) == (f(a) + f(b), f(a) * f(b))


@pytest.mark.parametrize("seed", range(2))
def test_random_local_rings(seed):
    rng = random.Random(seed)
    for _ in range(6):
        assert_is_isomorphism(rl.identify(random_local_ring(rng)), rng)


@pytest.mark.parametrize("characteristics", [[2], [4], [6], [9], [4, 3]], ids=str)
def test_random_rings(characteristics):
    rng, most = random.Random(sum(characteristics)), 511 if len(characteristics) == 1 else 22
    for _ in range(2):
        summands = [random_ring(rng, characteristic, most) for characteristic in characteristics]
        found = rl.identify(rl.direct_sum(summands))
        assert_is_isomorphism(found, rng)
        assert sorted(found.factors) == sorted(found.entry.factors)


def test_an_entry_has_its_own_label():
    sample = [entry.label for entry in random.Random(0).sample(list(rl.atlas()), 8)]
    sample += [entry.label for entry in rl.atlas(8)]
    sample += [label for pair in pairs_with_equal_invariants(128) for label in pair]
    assert [rl.identify(label).label for label in sample] == sample


def test_the_same_ring_in_other_words():
    for texts in [
        ("Z/12", "GF(3) x Z/4", "Z[x]/(12, x - 5)"),
        ("GF(4)[x]/(x^2)", "GF(2)[t]/(t^4 + t^2 + 1)"),
        ("GF(256)", "GF(2)[t]/(t^8 + t^4 + t^3 + t + 1)"),
        ("GF(2)[x]/(x^6 + 1)", "GF(4)[y]/(y^2) x GF(2)[z]/(z^2)"),
    ]:
        assert len({rl.identify(text).label for text in texts}) == 1


def test_catalog_names():
    assert rl.identify("GF(2)[a,b]/(a^3, b^3, a*b)").names == ("R_APX",)
    assert rl.identify("GF(3) x GF(2)").names == ("integers_mod_6",)
    assert rl.identify("GF(7)").names == ()


def test_larger_rings_are_identified_by_their_factors():
    found = rl.identify("Z/125 x GF(2)[t]/(t^2 + 1) x Z/3")
    assert (found.label, found.entry) == ("3.1 x 4.3 x 125.2", None)
    assert_is_isomorphism(found, random.Random(0))
    found = rl.identify("R_347 x Z/9")
    assert not found and (found.label, found.map, found.entry) == (None, None, None)
    assert dict(zip([f.order for f in found.ring.local_factors()], found.factors, strict=True)) == {
        2**34: None,
        9: "9.2",
    }


def test_a_ring_that_the_atlas_lacks_is_a_fault(monkeypatch):
    monkeypatch.setattr(identification, "local_rows", lambda order: ())
    with pytest.raises(rl.CertificateError, match="lacks"):
        rl.identify("Z/4")


def test_the_time_limit():
    with pytest.raises(rl.TimeLimitError):
        rl.identify(rl.ring("R_APX"), time_limit=0)


def test_it_pickles_and_shows_itself():
    found = rl.identify("Z/6")
    assert pickle.loads(pickle.dumps(found)).to_dict() == found.to_dict() and "6.1" in found._repr_html_()


def test_the_command(capsys):
    assert main(["identify", "GF(2)[t]/(t^2 + 1) x Z/3", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    f = rl.Homomorphism(rl.ring(data["ring"]), rl.ring(data["label"]), data["map"])
    assert f.is_injective() and str(f.target) == data["presentation"]
    assert main(["identify", "Z/1024"]) == 0
    assert "the atlas ends at order 511" in capsys.readouterr().out


@pytest.mark.parametrize("command", ["info", "classify"])
def test_other_commands_mention_the_label(capsys, command):
    assert main([command, "GF(2)[a,b]/(a^3, b^3, a*b)"]) == 0
    assert "32.20 (R_APX)" in capsys.readouterr().out
    assert main([command, "Z/1024"]) == 0
    assert not {"label", "atlas"} & set(capsys.readouterr().out.split())
