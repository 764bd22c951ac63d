import csv
import io
import json
import pickle

import pytest

import ringlab as rl
from ringlab.cli.main import main
from ringlab.markup import csv_text
from ringlab.queries import parse_query
from ringlab.small_rings.census import evaluation
from tests.brute import Tables


def test_a_census_agrees_with_the_definitions():
    census = rl.take_census(rl.FiniteRings(range(2, 17)), workers=1)
    assert census.is_settled and len(census) == 69
    for finding in census:
        tables = Tables(finding.ring)
        for name in ("field", "local", "chain", "bergen", "lineal", "helly"):
            assert finding.answers[name] == ("yes" if getattr(tables, f"is_{name}")() else "no")
        rl.verify(finding.report)


@pytest.mark.parametrize("query", ["helly and not lineal", "lineal and not chain", "not helly or field"])
def test_a_search_finds_what_a_census_counts(query):
    family = rl.FiniteRings(range(2, 17))
    expected = [
        f.text
        for f in rl.take_census(family, workers=1)
        if parse_query(query).value({name: answer == "yes" for name, answer in f.answers.items()}.get)
    ]
    found = rl.search(query, family, count=None, workers=1)
    assert [f.text for f in found] == expected and sum(row["matches"] for row in found.rows) == len(expected)
    assert [f.text for f in rl.search(query, family, count=2, workers=1)] == expected[:2]


def test_the_smallest_ring_comes_with_its_certificates():
    found = rl.search("helly and not lineal")
    assert found[0].ring.order == 4 and found[0].report["lineal"].certificate.kind == "magic_square"
    assert found.is_settled and found.coverage.examined == {2: 1, 3: 1, 4: 4}
    rl.verify(found.to_dict()["rings"][0])


def test_a_search_that_finds_nothing_says_what_it_covered():
    found = rl.search("lineal and not bergen", rl.FiniteRings(range(2, 17)), workers=1)
    assert not found.rings and found.to_dict()["coverage"]["complete"]
    assert "the local rings of order 2 to 16, up to isomorphism: 39 in all" in repr(found)


def test_a_monomial_property_searches_monomial_rings():
    assert rl.search("not z_one_convex")[0].ring == rl.ring("GF(2)[x,y]/(x^2, y^2)")


def test_undecided_rings_are_counted_apart():
    found = rl.search("bergen or not bergen", ["R_KNT", "R_347"], ring_time_limit=0, workers=1)
    assert (len(found), len(found.undecided), found.is_settled) == (0, 2, False)
    assert "counted apart: 2" in repr(found) and [row["undecided"] for row in found.rows] == [1, 1]


@pytest.mark.parametrize("family", [rl.LocalRings(8), rl.MonomialRings(4)])
def test_the_time_for_one_ring_does_not_end_the_run(family):
    for results in (
        rl.take_census(family, ring_time_limit=0, workers=1),
        rl.search("helly", family, ring_time_limit=0, count=None, workers=1),
    ):
        assert results.undecided and results.coverage.stopped is None


def test_a_ring_that_is_not_monomial_has_no_geometry():
    found = rl.search("not z_hole_free", ["Z/4", "GF(2)[x,y]/(x^2, y^2)"], workers=1)
    assert ([f.size for f in found], [f.text for f in found.undecided]) == ([16], ["Z/4"])


def test_a_match_that_does_not_verify_is_not_reported(monkeypatch):
    def unfinished(report):
        raise rl.UnverifiedError("too long")

    monkeypatch.setattr(rl.Report, "_check", unfinished)
    found = rl.search("field", ["Z/2"], workers=1)
    assert (len(found), len(found.undecided)) == (0, 1)


def test_the_time_limit_leaves_the_rest_open():
    found = rl.search("field", time_limit=0, workers=1)
    assert not (found.rings or found.undecided or found.is_settled) and "time limit" in repr(found)
    with pytest.raises(rl.UndecidedError):
        bool(found)


def test_an_interrupted_run_keeps_what_it_has(monkeypatch):
    def interrupted(ring, **options):
        if ring.order == 8:
            raise KeyboardInterrupt
        return rl.classify(ring, **options)

    monkeypatch.setattr(evaluation, "classify", interrupted)
    census = rl.take_census(rl.LocalRings([4, 8]), workers=1)
    assert [(row["total"], row["complete"]) for row in census.rows] == [(3, True), (0, False)]


@pytest.mark.parametrize(
    "call",
    [
        lambda: rl.LocalRings(1),
        lambda: rl.LocalRings("8"),
        lambda: rl.LocalRings(range(5, 2)),
        lambda: rl.LocalRings([4, 2.5]),
        lambda: rl.MonomialRings(0),
        lambda: rl.MonomialRings(10**9),
        lambda: rl.MonomialRings(3, field="Z/4"),
        lambda: rl.MonomialRings(3, labelled=True),
        lambda: rl.MonomialRings(3, weights=[1, 0]),
        lambda: rl.MonomialRings(3, weights=[1, 2], variables=3),
        lambda: rl.take_census(8),
        lambda: rl.take_census([]),
        lambda: rl.take_census(["Z/4"], properties="helly or field"),
        lambda: rl.take_census(["Z/4"], properties=3),
        lambda: rl.search("z_hole_free", rl.LocalRings(4)),
        lambda: rl.search("field", count=0),
        lambda: rl.search("field", workers=0),
        lambda: rl.search("field", worker=2),
        lambda: rl.search("field", executor="threads"),
        lambda: rl.search("field", scheduler=8786),
        lambda: rl.search("field", store=3),
        lambda: rl.search("field", time_limit="long"),
        lambda: rl.search("field", ring_time_limit=-1),
    ],
)
def test_bad_input(call):
    with pytest.raises(rl.RinglabError):
        call()


def test_results_pickle_and_show_themselves():
    for results in rl.take_census(rl.MonomialRings(3), workers=1), rl.search("not lineal"):
        assert pickle.loads(pickle.dumps(results)).to_dict() == results.to_dict()
        assert "<table>" in results._repr_html_() and "<table>" in results[0]._repr_html_()


@pytest.mark.parametrize("text", ["=1+1", "+x", "-x", "@A1", "\t=1", "\r=1", "  =1", "\xa0=1", "＝1"])
def test_no_cell_is_a_formula(text):
    assert list(csv.reader(io.StringIO(csv_text([[text, "x - y", 7]]), newline=""))) == [
        ["'" + text, "x - y", "7"]
    ]


def test_text_in_a_result_stays_text():
    found = rl.search("field")
    found.rings[0] = rl.Finding("=cmd|<b>", 2, True, {"field": "@x"})
    assert found.to_csv().splitlines()[1] == '''"'=cmd|<b>","2","yes","'@x"'''
    assert "<b>" not in found._repr_html_()


def test_the_census_command(capsys, tmp_path):
    files = [tmp_path / f"counts.{suffix}" for suffix in ("csv", "json", "svg")]
    options = [word for file in files for word in ("-o", str(file))]
    assert main(["census", "--variables", "2", "--dimension", "5", "--json", *options]) == 0
    data = json.loads(capsys.readouterr().out)
    assert [(row["total"], row["helly"]) for row in data["rows"]] == [(1, 1), (2, 2), (3, 3), (5, 4), (7, 7)]
    assert json.loads(files[1].read_text()) == data and "<svg" in files[2].read_text()
    assert [row["lineal"] for row in csv.DictReader(files[0].read_text().splitlines())] == list("12346")

    assert main(["census", "--order", "8", "--json"]) == 0
    rings = json.loads(capsys.readouterr().out)["rings"]
    assert sorted(ring["properties"]["chain"]["answer"] for ring in rings) == ["no"] * 2 + ["yes"] * 4


@pytest.mark.parametrize(
    ("words", "status", "shown"),
    [
        (["search", "not helly", "--order", "16"], 0, "tangle"),
        (["search", "lineal and not bergen", "--dimension", "6"], 0, "No ring examined"),
        (["search", "lineal", "--weights", "2,3", "--dimension", "6", "--all"], 0, "weights 2, 3"),
        (["search", "field", "--time-limit", "0"], 3, "time limit"),
        (["search", "feild"], 2, "is field meant"),
        (["search", "field", "--order", "4", "--dimension", "2"], 2, "does not go with"),
        (["census"], 2, "give --order"),
        (["census", "--variables", "2"], 2, "needs --dimension"),
        (["census", "--order", "6"], 0, "Add --products"),
        (["census", "--order", "6", "--products"], 0, "GF(2) x GF(3)"),
        (["census", "--order", "1"], 2, "zero ring"),
    ],
)
def test_exit_statuses(capsys, words, status, shown):
    assert main(words) == status
    assert shown in capsys.readouterr()[status == 2]
