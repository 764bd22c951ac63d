"""Sweeps, comparisons, and the tables that all such results write."""

import csv
import io
import pickle
from itertools import product

import pandas
import pytest

import ringlab as rl
from ringlab import experiments
from ringlab.cli import main

FAMILY = "GF(p)[x,y]/(x^a, x*y, y^b)"


def test_each_row_has_its_letters_and_the_answers_of_its_ring():
    frame = pandas.DataFrame(rows := rl.sweep(FAMILY, p=[2, 3], a=range(2, 4), b=iter([2, 4])))
    assert list(zip(frame.p, frame.a, frame.b, strict=True)) == list(product([2, 3], [2, 3], [2, 4]))
    for row in rows:
        report = rl.classify(f"GF({row['p']})[x,y]/(x^{row['a']}, x*y, y^{row['b']})")
        assert (row["ring"], row["order"]) == (str(report.ring), report.ring.order)
        assert all(row[name] == report[name].answer for name in [*report, "approximable", "fpt"])
    assert list(pickle.loads(pickle.dumps(rows))) == list(rows)


@pytest.mark.parametrize(
    ("text", "values", "meant"),
    [
        ("GF(7)[x]/(x^2 - a^2 + 2a)", {"a": -2}, "GF(7)[x]/(x^2 - 8)"),
        ("GF(4)[x]/(x^a + alpha*x^a1)", {"a": 3, "a1": 2}, "GF(4)[x]/(x^3 + alpha*x^2)"),
        ("k[x]/(f^2)", {"k": rl.ring("Z/4"), "f": "x + 1"}, "(Z/4)[x]/((x + 1)^2)"),
        ("Z/nZ x F_q", {"n": 4, "q": 9}, "Z/4 x GF(9)"),
        ("GF(2)[x_1,...,x_n]/m^k", {"n": 2, "k": 3}, "GF(2)[x_1,x_2]/(x_1,x_2)^3"),
        ("ring r = p,(x,y),dp; ideal I = x^a, y2; // a", {"p": 3, "a": 2}, "GF(3)[x,y]/(x^2, y^2)"),
        ("R.<x> = GF(p)[]; R.quotient(x^(a + 1))", {"p": 3, "a": 2}, "GF(3)[x]/(x^3)"),
    ],
)
def test_a_value_stands_for_its_letter_as_one_whole(text, values, meant):
    assert rl.ring(rl.sweep(text, properties="local", **values)[0]["ring"]) == rl.ring(meant)


@pytest.mark.parametrize(
    ("text", "values", "cause"),
    [
        (FAMILY, {"p": 2, "a": 2, "b": 2, "x": [1, 2]}, "x is a variable"),
        ("GF(4, 'a')[x]/(x^a)", {"a": 2}, "a is a generator"),
        ("(Z/8)[x]/(x^a), a = 2", {"a": 6}, "a value of its own"),
        (FAMILY, {"p": 2, "a": 2, "b": 2, "c": 2}, "does not use c"),
        (FAMILY, {"p": 2, "a": 2}, "b has no value"),
        ("Z/n", {"n": [2.5]}, "integer or text"),
        ("Z/n", {"n": []}, "no values"),
        ("Z/order", {"order": 2}, "another letter"),
        ("QQ[x]/(x^a)", {"a": 2}, r"rl\.sweep"),
    ],
)
def test_a_fault_of_the_whole_sweep_is_refused(text, values, cause):
    with pytest.raises(rl.InputError, match=cause):
        rl.sweep(text, **values)


def test_a_value_without_a_ring_loses_no_other_row():
    rows = rl.sweep("GF(q)[x]/(f)", q=[6, 2], f=["0", "1", "x^2", "x^1000000", "x)"])
    assert [row["local"] for row in rows] == [None] * 7 + ["yes", "undecided", None]
    causes = ["prime power", "infinite", "zero ring", None, "limit", "bracket"]
    for row, cause in zip([rows[0], *rows[5:]], causes, strict=True):
        assert cause in row["note"] if cause else row["note"] is None
    assert "Always" not in repr(rows) and "For q = 2, f = 0, the ring is infinite" in repr(rows)


def test_an_interrupt_keeps_the_rows_that_were_reached(monkeypatch):
    def classify(ring, *arguments, **options):
        if ring.order == 4:
            raise KeyboardInterrupt
        return rl.classify(ring, *arguments, **options)

    monkeypatch.setattr(experiments, "classify", classify)
    rows = rl.sweep("Z/n", n=range(2, 6))
    assert [row["field"] for row in rows] == ["yes", "yes", "undecided", "undecided"]
    assert "Always" not in repr(rows)


def read_csv(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_a_comparison_keeps_the_names_as_text():
    table = rl.compare({"=1+1": "Z/8", r"my_ring \input{x}": rl.classify("R_APX"), "R_1": "4.3"})
    rows = read_csv(table.to_csv())
    assert [row["name"] for row in rows] == ["'=1+1", r"my_ring \input{x}", "R_1"]
    assert [(row["lineal"], row["condition_p"]) for row in rows] == [
        ("yes", ""),
        ("no", "no"),
        ("yes", "yes"),
    ]
    assert r"& =1+1 & my\_ring \textbackslash{}input\{x\} & $R_{1}$" in table.latex().replace(
        r"\raggedright ", ""
    )
    assert list(pickle.loads(pickle.dumps(table))) == list(table)


def test_entries_and_names_name_their_rings():
    rings = [rl.catalog()["R_APX"], "two_squares", rl.atlas(4)[1], rl.ring("Z/9"), rl.staircase("4.3")]
    names = [row["name"] for row in rl.compare(rings, properties="local")]
    assert names == ["R_APX", "two_squares", "atlas 4.2", "Z/9", "GF(2)[x]/(x^2)"]


def test_the_atlas_as_csv_reads_back():
    for row in read_csv(rl.atlas([8, 12]).to_csv()):
        ring = rl.ring(row["label"])
        assert ring == rl.ring(row["ring"]) and int(row["length"]) == ring.length()
        assert row["lineal"] == rl.is_lineal(ring).answer


@pytest.mark.parametrize(
    ("words", "in_latex", "lines"),
    [
        (["classify", "Z/4 x Z/2", "R_APX"], r"$\mathbb{Z}/4 \times \mathbb{Z}/2$ & $R_{\mathrm{APX}}$", 2),
        (["classify", "Z/4"], "evidence", 1),
        (["atlas", "8", "local"], r"8.2 & $\mathbb{Z}/8$", 6),
        (["atlas", "8.2"], r"8.2 & $\mathbb{Z}/8$", 1),
        (["atlas", "2-8", "--counts"], "8 & 10 & 6", 7),
        (["census", "--order", "8"], "total & 6", 6),
        (["search", "not helly", "--count", "2"], "16 & 16.", 2),
    ],
)
def test_each_command_writes_its_table(words, in_latex, lines, tmp_path):
    assert main([*words, "-o", str(tmp_path / "t.tex"), "-o", str(tmp_path / "t.CSV")]) == 0
    latex = (tmp_path / "t.tex").read_text()
    assert in_latex in latex and "tabular" in latex and "tikz" not in latex
    assert len(read_csv((tmp_path / "t.CSV").read_text())) == lines


def test_a_staircase_or_an_entry_is_taken_for_its_ring_and_an_ideal_is_not():
    ring = rl.ring("4.3")
    for given in (rl.staircase(ring), rl.atlas(4)["4.3"], rl.take_census([ring])[0]):
        assert rl.classify(given).ring == ring
    with pytest.raises(rl.InputError, match="expected a ring"):
        rl.compare([ring.radical()])


def test_a_report_goes_into_a_data_frame_and_into_latex(tmp_path):
    report = rl.classify("R_APX")
    answers = pandas.DataFrame(report).set_index(0)[1]
    assert dict(answers) == {name: report[name].answer for name in (*report, "approximable", "fpt")}
    assert pandas.Series([report, report])[1] is report
    for result in (report, report["lineal"].certificate):
        result.save(tmp_path / "result.tex")
        assert (tmp_path / "result.tex").read_text() == result.latex() + "\n"
    with pytest.raises(rl.InputError, match="compare"):
        report.save(tmp_path / "report.csv")


def test_a_table_shows_the_parameters_as_they_are():
    assert str(2**61 - 1) in repr(rl.sweep("Z/p", p=[2**61 - 1], properties="field"))
    assert "$x_{10}$" in rl.sweep("GF(2)[x_10]/(f^2)", f=["x_10"], properties="field").latex()
