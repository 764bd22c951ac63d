"""No command loses a file, and none cuts what goes into a pipe."""

import csv
import io
import os
import subprocess
import sys

import pytest

import ringlab as rl
from ringlab.cli import main

SYSTEM = "ring: Z/4\nu = 1\nu = 2\n"
CATALOG = '[[ring]]\nname = "mine"\npresentation = "Z/9"\n'
# Each command, with the content of its input and the suffix of its output.
COMMANDS = [
    ("solve IN --certificate OUT", SYSTEM, ".lin"),
    ("classify mine --catalog IN --html OUT", CATALOG, ".toml"),
    ("classify --file IN --html OUT", "Z/4\n", ".txt"),
    ("plot mine --figure ideals --catalog IN -o OUT", CATALOG, ".svg"),
    ("census --order 4 --store IN -o OUT", "", ".json"),
    ("search field --store IN -o OUT", "", ".csv"),
]
WRITERS = [
    ("ringlab.cli.solve.solve", "solve t.lin --certificate"),
    ("ringlab.cli.classify.classify", "classify Z/4 --html"),
    ("ringlab.cli.plot.render", "plot R_APX -o"),
    ("ringlab.cli.census.take_census", "census --order 4 -o"),
]


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(("command", "content", "suffix"), COMMANDS)
def test_an_output_that_is_an_input_is_refused(tmp_path, capsys, command, content, suffix, link):
    source, target = tmp_path / f"in{suffix}", f"./in{suffix}"
    source.write_text(content)
    if link:
        link(source, target := f"out{suffix}")
    assert main([{"IN": str(source), "OUT": target}.get(word, word) for word in command.split()]) == 2
    assert "also the input" in capsys.readouterr().err and source.read_text() == content


@pytest.mark.parametrize("flag", ["--store", "-o"])
def test_two_new_files_of_one_name_are_refused(tmp_path, capsys, flag):
    assert main(["census", "--order", "4", flag, "s.json", "-o", "./s.json"]) == 2
    assert "it is also" in capsys.readouterr().err and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "stream", "mode"),
    [("- --certificate t.lin", "stdin", "r"), ("t.lin", "stdout", "a")],
)
def test_a_redirected_stream_counts_as_a_file(tmp_path, words, stream, mode):
    (tmp_path / "t.lin").write_text(SYSTEM)
    with open("t.lin", mode) as file:
        command = [sys.executable, "-m", "ringlab", "solve", *words.split()]
        done = subprocess.run(command, stderr=subprocess.PIPE, **{stream: file})
    assert (done.returncode, (tmp_path / "t.lin").read_text()) == (2, SYSTEM)


@pytest.mark.parametrize(
    "output", ["missing/a.svg", "folder.svg", "locked.svg", "t.lin/a.svg", "a" * 300 + ".svg"]
)
@pytest.mark.parametrize(("work", "command"), WRITERS)
def test_an_output_is_checked_before_the_work(tmp_path, monkeypatch, capsys, work, command, output):
    (tmp_path / "t.lin").write_text(SYSTEM)
    (tmp_path / "folder.svg").mkdir()
    (tmp_path / "locked.svg").touch(0o444)
    monkeypatch.setattr(work, lambda *_, **__: pytest.fail("the work began"))
    assert main([*command.split(), output]) == 2
    assert "cannot write" in capsys.readouterr().err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_does_not_lose_the_solution(tmp_path, capsys):
    (tmp_path / "t.lin").write_text(SYSTEM)
    assert main(["solve", "t.lin", "--certificate", "/dev/full"]) == 2
    printed = capsys.readouterr()
    assert (
        "optimal: cost 1" in printed.out
        and "certificate" not in printed.out
        and "cannot write" in printed.err
    )


def test_results_do_not_replace_their_store(tmp_path):
    census = rl.take_census(rl.LocalRings(4), store="s.json")
    stored = (tmp_path / "s.json").read_bytes()
    with pytest.raises(rl.InputError, match="also the store"):
        census.save("s.json")
    assert (tmp_path / "s.json").read_bytes() == stored


def test_a_read_only_store_is_read_and_left_alone(tmp_path):
    first = rl.take_census(rl.LocalRings(4), store="s.db")
    (tmp_path / "s.db").chmod(0o444)
    stored = (tmp_path / "s.db").read_bytes()
    assert rl.take_census(rl.LocalRings(4), store="s.db").to_dict() == first.to_dict()
    assert "readonly" in rl.take_census(rl.LocalRings(8), store="s.db").coverage.unsaved
    assert (tmp_path / "s.db").read_bytes() == stored


@pytest.mark.parametrize(("is_terminal", "rows"), [(True, 60), (False, 100)])
def test_only_a_terminal_has_its_tables_cut(tmp_path, monkeypatch, capsys, is_terminal, rows):
    lines = [f"weight 2: u{i} = 1\nu{i} = 2\n" for i in range(100)]
    (tmp_path / "t.lin").write_text("ring: Z/4\n" + "".join(lines))
    monkeypatch.setattr(sys.stdout, "isatty", lambda: is_terminal)
    assert main(["solve", "t.lin"]) == 0
    printed = capsys.readouterr().out
    assert (printed.count("\ndeleted "), printed.count("  1\n")) == (rows, rows)
    assert ("more rows" in printed) == is_terminal


def test_a_label_in_a_csv_is_no_number_and_names_its_ring():
    census = rl.take_census(["64.1", "64.10", "GF(2)[t]/(t^2 + 1)", "Z/12", "Z/1000"], properties="local")
    assert [finding.label for finding in census] == ["4.3", "12.2", "64.1", "64.10", None]
    *rows, large = csv.DictReader(io.StringIO(census.to_csv()))
    assert large["label"] == ""
    for row in rows:
        assert row["label"][0].isalpha() and rl.is_isomorphic(row["label"], row["ring"])
        assert rl.atlas(int(row["order"]))[row["label"]].ring == rl.ring(row["label"])


def test_monomial_rings_have_labels():
    census = rl.take_census(rl.MonomialRings(range(1, 4)), properties="local")
    assert {finding.label for finding in census} == {"2.1", "4.3", "8.3", "8.6"}
