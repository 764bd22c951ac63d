"""Whatever is false in a file must be refused, unless the account lists it as not checked."""

import copy
import json
import random
from functools import cache

import pytest

import ringlab as rl
from ringlab.cli import main
from tests.certificates.test_checker import places
from tests.reference import DATA

SYSTEM = "ring: Z/4\ncrisp: a = 1\nweight 3: a + b = 1\nweight 2: b + c = 2\nweight 2: c = 1"
MAKERS = {
    "apx": lambda: rl.classify("R_APX"),
    "knt": lambda: rl.classify("R_KNT"),
    "convex": lambda: rl.classify("GF(2)[x,y]/((x,y)^2)"),
    "gadget": lambda: rl.classify("lineal_not_bergen"),
    "product": lambda: rl.classify("Z/4 x GF(3)"),
    "census": lambda: rl.take_census(rl.LocalRings([4, 8]), properties="chain,bergen"),
    "census 16": lambda: rl.take_census(rl.LocalRings(16), properties="lineal"),
    "monomial": lambda: rl.take_census(rl.MonomialRings(3, variables=2), properties="fully_convex,chain"),
    "search": lambda: rl.search("local and not chain", rl.LocalRings([4, 8]), count=None),
    "optimum": lambda: rl.prove_optimum(rl.solve(rl.System.parse(SYSTEM))),
}


@cache
def _text(name):
    return json.dumps(MAKERS[name]().to_dict())


def stored(name):
    return json.loads(_text(name))


def at(data, path):
    for key in path:
        data = data[key]
    return data


def edited(data, path, value):
    data = copy.deepcopy(data)
    at(data, path[:-1])[path[-1]] = value
    return data


def is_refused(data, **options):
    try:
        rl.verify(data, **options)
    except (rl.CertificateError, rl.InputError):
        return True
    return False


@pytest.mark.parametrize("name", MAKERS)
def test_a_true_file_is_verified(name):
    account = rl.verify(stored(name), repeat=True)
    assert account.checked and account.summary in repr(account)
    assert "checked" in account._repr_html_()


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("apx", ("complexity", "approximable"), "open"),
        ("knt", ("complexity", "approximable"), "open"),
        ("convex", ("complexity", "approximable"), "open"),
        ("apx", ("complexity", "published", "approximable"), "open"),
        ("apx", ("complexity", "reasons"), ["Because."]),
        ("search", ("query",), "local and chain"),
        ("search", ("rings", 0, "answers", "chain"), "yes"),
        ("census", ("rows", 1, "total"), 7),
        ("census", ("coverage", "examined"), 10),
        ("census", ("coverage", "family"), "the local rings of order 4, 8, 16, up to isomorphism"),
        ("census", ("coverage", "definition", "kind"), "finite"),
        ("census", ("format",), 99),
        ("census 16", ("rings", 0, "ring"), "Z/9"),
        ("optimum", ("lower_bound",), 3),
    ],
)
def test_a_false_claim_is_refused(name, path, value):
    assert is_refused(edited(stored(name), path, value))


def test_a_report_cannot_be_made_open_by_dropping_its_evidence(tmp_path):
    is_open = rl.classify("open_monomial").complexity.published.to_dict()
    data = stored("apx")
    # An earlier release gave the splitting as its evidence of a majority.
    data["properties"]["majority"] |= {
        "reason": "it is a fiber product of Bergen rings over its residue field",
        "certificate": data["complexity"]["evidence"][0]["certificate"],
    }
    assert data["properties"]["majority"]["certificate"]["kind"] == "fiber_splitting"
    assert rl.verify(data).complete
    with pytest.raises(rl.CertificateError, match="own certificates give one"):
        rl.verify(data | {"complexity": is_open})
    # Without the majority, the report has nothing against the claim, so the search is repeated.
    del data["properties"]["majority"]
    data["complexity"] = is_open
    (tmp_path / "report.json").write_text(json.dumps(data))
    del data["paper"]
    for use in (
        lambda: rl.verify(data),
        lambda: rl.load_report(tmp_path / "report.json"),
        lambda: rl.write_page(rl.Report.from_dict(data), tmp_path / "page.html"),
    ):
        with pytest.raises(rl.CertificateError, match="is Bergen or a fiber product"):
            use()


def test_a_ring_that_is_listed_twice_is_refused_in_any_presentation():
    data = stored("census")
    first, second = [i for i, entry in enumerate(data["rings"]) if entry["answers"]["chain"] == "no"]
    for text in ("GF(2)[x,y]/(x^2, x*y, y^2)", "GF(2)[s,t]/(s^2 + 1, s*t + t, t^2)"):
        twice = edited(
            edited(data, ("rings", first, "ring"), "GF(2)[x,y]/(x^2, x*y, y^2)"),
            ("rings", second, "ring"),
            text,
        )
        with pytest.raises(rl.CertificateError, match="same ring"):
            rl.verify(twice)


def test_a_true_report_under_rings_does_not_cover_a_false_one():
    false = edited(stored("apx"), ("properties", "bergen", "answer"), "yes")
    assert is_refused(false | {"rings": [stored("apx")]})
    assert is_refused(stored("apx") | {"rings": [stored("apx")]})


def without(data, unwanted):
    """A run from which some rings were taken, with every count and sentence made to agree."""
    data = copy.deepcopy(data)
    (row,) = data["rows"]
    kept = [ring for ring in data["rings"] if not unwanted(ring)]
    assert 0 < len(kept) < len(data["rings"])
    data["rings"] = kept
    if "matches" in row:
        row["matches"] = len(kept)
    else:
        data["coverage"]["summary"] = data["coverage"]["summary"].replace(
            f"{row['total']} in", f"{len(kept)} in"
        )
        row["total"] = data["coverage"]["examined"] = len(kept)
    return data


@pytest.mark.parametrize(
    "family", [rl.LocalRings(32), rl.FiniteRings(27), rl.LocalRings(529), rl.MonomialRings(7)], ids=str
)
def test_a_census_without_some_of_its_rings_is_refused(family):
    data = rl.take_census(family, properties="field" if 529 in family.sizes else "lineal").to_dict()
    assert rl.verify(data).complete
    with pytest.raises(rl.CertificateError, match="has more than"):
        rl.verify(without(data, lambda ring: "no" in ring["answers"].values()))


def test_a_search_without_a_match_is_refused_where_the_atlas_has_it():
    data = rl.search("not helly", rl.LocalRings(32), count=None).to_dict()
    assert rl.verify(data).summary.startswith("verified")
    with pytest.raises(rl.CertificateError, match="is not listed"):
        rl.verify(without(data, lambda ring: ring == data["rings"][-1]))


def test_a_partial_check_does_not_end_like_a_full_one(tmp_path, capsys):
    data = rl.search("not lineal", rl.MonomialRings(6, variables=2), count=None).to_dict()
    (tmp_path / "search.json").write_text(json.dumps(data))
    assert main(["verify", str(tmp_path / "search.json")]) == 3
    assert "only partly checked" in capsys.readouterr().out
    assert main(["verify", str(tmp_path / "search.json"), "--repeat"]) == 0
    false = without(data, lambda ring: ring == data["rings"][-1])
    assert is_refused(false, repeat=True)
    stopped = rl.take_census(rl.LocalRings([4, 1024]), properties="field", time_limit=0)
    for run in (false, stopped, rl.take_census(["Z/4"], properties="field")):
        account = rl.verify(run)
        assert not account.complete and account.summary.startswith("only partly checked")


def test_a_file_without_certificates_is_told_so(tmp_path, capsys):
    (tmp_path / "census.json").write_text(_text("census"))
    assert main(["verify", str(tmp_path / "census.json")]) == 0
    assert "holds no certificates" in capsys.readouterr().out
    with pytest.raises(rl.InputError, match="--certificate"):
        rl.verify(rl.solve(rl.System.parse(SYSTEM)).to_dict())


@pytest.mark.parametrize(
    "family",
    [
        rl.MonomialRings(range(1, 5), variables=2, labelled=True),
        rl.MonomialRings(range(2, 6), weights=[2, 3]),
        rl.MonomialRings(5, condition_p=True, field="GF(3)"),
        rl.FiniteRings(range(2, 13)),
        ["Z/4", "Z/4", "R_APX"],
    ],
    ids=str,
)
def test_every_kind_of_family_is_verified(family):
    assert rl.verify(rl.take_census(family, properties="lineal"), repeat=True).kind == "census"


@pytest.mark.parametrize("name", ["census-1", "census-1-monomial", "search-1"])
def test_runs_in_the_first_format_are_verified(name):
    assert rl.verify(DATA / "formats" / f"{name}.json", repeat=True).kind == name.partition("-")[0]


def other_values(value, rng):
    """Values that say something else than this one."""
    if isinstance(value, bool):
        return [not value, int(value)]
    if isinstance(value, int):
        return [value + rng.choice([1, 2]), value - 1, str(value)]
    if isinstance(value, str):
        return [{"yes": "no", "no": "yes"}.get(value, "Z/5"), None]
    if isinstance(value, list):
        return [value[1:], [*value, rng.choice(value)]] if value else [[0]]
    if isinstance(value, dict):
        return [value | {"extra": 1}]
    return [1, "yes"]


def may_stay_true(path):
    """Other evidence may prove the same, and has tests of its own."""
    return "certificate" in path[:-1] or "evidence" in path[:-1]


@pytest.mark.parametrize("name", [name for name in MAKERS if name not in ("knt", "census 16")])
def test_no_field_can_be_changed(name):
    rng, data = random.Random(name), stored(name)
    paths = [path for path in places(data) if path and not may_stay_true(path)]
    assert len(paths) > 15
    accepted = [
        (path, value)
        for path in paths
        for value in other_values(at(data, path), rng)
        if not is_refused(edited(data, path, value), repeat=True)
    ]
    assert accepted == []
    assert is_refused(data | {"extra": 1})


@pytest.mark.parametrize("repeat", [False, True])
def test_an_undecided_ring_cannot_stand_in_for_a_match_that_is_left_out(repeat):
    data = stored("search")
    match = data["rings"].pop()
    data["rows"][-1]["matches"] -= 1
    data["rows"][-1]["undecided"] += 1
    answers = {"local": "yes", "chain": "undecided"}
    assert not is_refused(data | {"undecided": [{"ring": match["ring"], "answers": answers}]}, repeat=repeat)
    with pytest.raises(rl.CertificateError, match="matches the query, and is not listed"):
        rl.verify(data | {"undecided": [{"ring": "Z/8", "answers": answers}]}, repeat=repeat)
