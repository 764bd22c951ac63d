import io
import json
import os
import subprocess
import sys

import pytest

from ringlab.cli import main
from tests.reference import DATA


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        printed = capsys.readouterr()
        return (
            status,
            json.loads(printed.out) if "--json" in words and printed.out else printed.out,
            printed.err,
        )

    return run


def test_info(run):
    facts = {"ring": "Z/8", "order": 8, "characteristic": 8, "local": True, "field": False, "chain": True}
    status, printed, error = run("info", "Z_8", "--json")
    assert (status, error) == (0, "") and printed.items() >= facts.items()
    assert run("info", "cusp", "--catalog", DATA / "formats" / "catalog-1.toml", "--json")[1]["order"] == 32


def test_classify_then_verify(run, tmp_path, monkeypatch):
    status, report, _ = run("classify", "R_APX", "--json")
    assert status == 0
    assert [report["properties"][name]["answer"] for name in ("helly", "lineal", "bergen")] == [
        "yes",
        "no",
        "no",
    ]
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(json.dumps(report).encode("utf-16"))))
    assert run("verify", "-")[0] == 0
    report["properties"]["lineal"]["certificate"]["d"] = "0"
    (tmp_path / "report.json").write_text(json.dumps(report))
    status, _, message = run("verify", tmp_path / "report.json")
    assert status == 1 and "a*d is 0" in message


def test_a_time_limit_prints_the_rest(run):
    status, report, _ = run("classify", "R_347", "--json", "--time-limit", 0)
    assert (
        status == 3 and report["properties"]["bergen"]["answer"] == "undecided" and report["order"] == 2**34
    )


def test_verify_takes_what_a_search_wrote(run, tmp_path):
    assert run("search", "not helly", "--count", 2, "-o", tmp_path / "found.json")[0] == 0
    status, printed, _ = run("verify", tmp_path / "found.json", "--json")
    assert status == 0 and [ring["verified"]["helly"] for ring in printed["rings"]] == ["no", "no"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_page_that_cannot_be_written_loses_no_report(run):
    status, report, error = run("classify", "GF(2)", "--json", "--html", "/dev/full")
    assert status == 2 and report["order"] == 2 and "cannot write" in error


def test_catalog(run):
    assert "R_KNT" in run("catalog")[1]
    assert [entry["name"] for entry in run("catalog", "sec:counter:347", "--json")[1]["rings"]] == ["R_347"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["info", "GF(6)"], "2 * 3"),
        (["classify", "Z/1", "--json"], "zero ring"),
        (["classify", "GF(2)[x,y]/(x^2)"], "infinite"),
        (["info", "R_APX", "--limit", "dimension=2"], "dimension"),
        (["info", "Z/4", "--limit", "size=2"], "no limit named"),
        (["verify", "no such file"], "cannot read"),
        (["verify", DATA / "spellings.json"], "JSON object"),
        (["verify", DATA / "formats" / "catalog-1.toml"], "is not JSON"),
    ],
)
def test_bad_input(run, words, message):
    status, printed, error = run(*words)
    assert (status, printed) == (2, "") and message in error


@pytest.mark.parametrize("words", [["--help"], ["info", "Z/8"], ["classify", "R_APX"]])
def test_heavy_libraries_wait_until_they_are_needed(words):
    command = [sys.executable, "-X", "importtime", "-m", "ringlab", *words]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "ringlab.cli" in imported
    assert not imported & {"sympy", "galois", "numpy", "matplotlib", "networkx"}
