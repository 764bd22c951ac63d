import math
import re

import pytest

import ringlab as rl
from tests.reference import rows


@pytest.mark.parametrize("row", rows("presentations"), ids=lambda row: row["ring"][:50])
def test_presentations(row):
    if row["order"] in (1, "infinite"):
        with pytest.raises(rl.InputError, match="zero ring" if row["order"] == 1 else "infinite"):
            rl.ring(row["ring"])
        return
    R = rl.ring(row["ring"])
    found = {
        "order": R.order,
        "characteristic": R.characteristic,
        "dimension": len(R.basis),
        "local": R.is_local(),
        "field": R.is_field(),
        "chain": R.is_chain(),
        "maximal_ideals": len(R.maximal_ideals()),
    }
    if R.is_local():
        powers = [R.maximal_ideal()]
        while powers[-1].order > 1:
            powers.append(powers[-1] * powers[0])
        found["maximal_ideal_power_orders"] = [power.order for power in powers]
        q = math.exp(math.log(R.order) / len(R.basis))
        found["maximal_ideal_power_dims"] = [round(math.log(power.order, q)) for power in powers]
        found["socle_dim"] = round(math.log(R.socle().order, q))
        found["residue_field_order"] = R.residue_field().order
        found["socle_order"] = R.socle().order
    expected = {key: value for key, value in row.items() if key not in ("ring", "kind", "confirmed_by")}
    assert {key: found[key] for key in expected} == expected
    assert rl.ring(str(R)) == R


@pytest.mark.parametrize("row", rows("classified"), ids=lambda row: row["ring"][:50])
def test_counts(row):
    R = rl.ring(row["ring"])
    assert R.order == len(set(R)) == row["order"]
    assert len(list(R.units())) == sum(a.is_unit() for a in R) == row["units"]
    assert len({R.annihilator(a) for a in R}) == row["one_element_annihilators"]
    if "ideals" in row:
        assert len(R.ideals()) == row["ideals"]


@pytest.mark.parametrize("row", rows("spellings"), ids=lambda row: ascii(row["text"]))
def test_spellings(row):
    if "refuse" in row:
        with pytest.raises(rl.InputError) as error:
            rl.ring(row["text"])
        assert re.search(rf"(?<!\w){re.escape(row['refuse'])}(?!\w)", str(error.value).splitlines()[0])
    elif "up_to" in row:
        assert rl.is_isomorphic(rl.ring(row["text"]), rl.ring(row["same_as"]))
    else:
        assert rl.ring(row["text"]) == rl.ring(row["same_as"])


@pytest.mark.parametrize("row", rows("ring-inputs"), ids=lambda row: ascii(row["ring"][:40]))
def test_inputs(row):
    if "or_says" in row:
        with pytest.raises(rl.InputError, match=row["or_says"]):
            rl.ring(row["ring"])
        return
    R = rl.ring(row["ring"])
    assert R.order == row["order"]
    assert R == rl.ring(str(R)) == rl.ring(row.get("same_as", row["ring"]))
