import io
import json
import signal
import sys
from contextlib import contextmanager

import pytest

from ringlab.cli import main
from ringlab.minlin import random_system

SYSTEM = "ring: Z/8\ncrisp: x = 4\nweight 2: 2a = x\n\n4a = 4\n"


@pytest.fixture
def solve(monkeypatch, capsys):
    def run(text, *options):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-16"))))
        status = main(["solve", "-", *options])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out and "--json" in options else out, err

    return run


def test_json_from_standard_input(solve):
    status, data, err = solve(SYSTEM, "--json", "--why")
    assert (status, err) == (0, "")
    assert (data["status"], data["cost"], data["deleted"], data["why"]) == ("optimal", 1, [5], {"5": [2, 3]})


def test_text_marks_what_is_deleted(solve):
    assert "deleted  5     1       4a = 4" in solve(SYSTEM)[1]


def test_infeasible_is_an_answer(solve):
    status, data, _ = solve(SYSTEM + "crisp: 2x = 4", "--json")
    assert (status, data["status"], data["cost"], data["clash"]) == (0, "infeasible", None, [2, 6])


def test_a_time_limit_leaves_the_answer_open(solve):
    status, data, _ = solve(str(random_system("Z/8", 10, 30, 9)), "--json", "--time-limit", "0")
    assert (status, data["status"], data["lower_bound"], data["stopped"]) == (3, "unknown", 0, True)


def test_an_ideal_and_a_bound(solve):
    assert solve(SYSTEM, "--json", "--ideal", "4, (0)")[1]["cost"] == 3
    assert solve(SYSTEM, "--json", "--ideal", "(4, 2)")[1]["cost"] == 1
    assert [solve(SYSTEM, "--json", "--at-most", k)[1]["at_most"] for k in "01"] == ["no", "yes"]


def test_the_options_of_an_edge_list(solve):
    status, data, err = solve("a b 3\nb c 3\nc a -2\n", "--json")
    assert (status, data["cost"], err) == (0, 2, "")
    both_ways = "a A -1\nA a -1\nA c -1\nc A -1\nc a -1\na c -1"
    assert solve(both_ways, "--json", "--exact-names")[0] == 2
    assert solve(both_ways, "--json", "--exact-names", "--undirected")[1]["cost"] == 1
    assert solve(both_ways, "--json", "--exact-names", "--directed")[1]["cost"] == 2
    assert solve("a b 3\nb c 3\nc a -2\n", "--json", "--unweighted")[1]["cost"] == 1


def test_bad_input(solve):
    status, out, err = solve(SYSTEM + "a*x = 1", "--json")
    assert (status, out) == (2, "")
    assert err.startswith("ringlab solve: standard input: line 6: the product")
    assert "begins with its ring" in solve("u + v = 1\nv = 0")[2]


def test_a_certificate_is_written_and_verified(solve, tmp_path):
    path = tmp_path / "proof.json"
    status, data, _ = solve(SYSTEM, "--json", "--certificate", str(path))
    proof = json.loads(path.read_text())
    assert status == 0
    assert proof["cost"] == proof["lower_bound"] == data["cost"] == 1
    assert main(["verify", str(path)]) == 0
    path.write_text(json.dumps(proof | {"system": proof["system"].replace("4a = 4", "4a = 0")}))
    assert main(["verify", str(path)]) == 1


def test_a_certificate_that_falls_short_says_so(solve, tmp_path, monkeypatch):
    monkeypatch.setattr("ringlab.minlin.proofs.proving.DEFAULT_SECONDS", 0)
    status, out, _ = solve("ring: Z/4\na + b = 1\na + b = 2", "--certificate", str(tmp_path / "proof.json"))
    assert status == 3
    assert "not proved optimal" in out
    assert main(["verify", str(tmp_path / "proof.json")]) == 0


@pytest.mark.parametrize("method", ["exact", "bergen"])
def test_one_ctrl_c_ends_the_search_for_a_certificate_too(solve, tmp_path, monkeypatch, method):
    @contextmanager
    def interrupting(progress):
        yield lambda lower, upper: signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr("ringlab.minlin.scaling.bounds_display", interrupting)
    path = tmp_path / "proof.json"
    text = str(random_system("Z/4", 6, 18, 5))
    status, data, _ = solve(text, "--json", "--method", method, "--certificate", str(path))
    proof = json.loads(path.read_text())
    assert (status, data["stopped"]) == (3, True)
    assert (proof["cost"], proof["lower_bound"]) == (data["cost"], 0)
