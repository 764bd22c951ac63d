import json
import subprocess
import sys

import pytest

import ringlab as rl
from ringlab.cli import main
from tests.reference import DATA


def test_each_ring_has_a_column_of_its_own_answers(capsys):
    names = ["Z/8", "R_APX", "Z/6"]
    assert main(["classify", *names]) == 0
    heading, *lines = capsys.readouterr().out.split("\n\n")[0].splitlines()
    table = {line.split()[0]: line.split()[1:] for line in lines}
    assert heading.split() == names
    for row in ("local", "bergen", "lineal", "approximable"):
        assert table[row] == [rl.classify(name)[row].answer for name in names]
    assert table["fully_convex"] == ["-", "no", "-"]


@pytest.mark.parametrize("option", [[], ["--file"]])
def test_a_file_has_one_ring_on_each_line(option, tmp_path, capsys):
    path = tmp_path / "rings.txt"
    path.write_text("# mine\nZ/4  # the first\n\nGF(2)[x,y]/(x^2, y^2)\n", encoding="utf-16", newline="\r\n")
    assert main(["classify", *option, str(path), "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert [report["order"] for report in data["rings"]] == [4, 16]
    assert rl.verify(data).kind == "reports"


def test_a_catalog_is_a_list_too(capsys):
    assert main(["classify", str(DATA / "formats" / "catalog-1.toml")]) == 0
    assert "cusp" in capsys.readouterr().out.splitlines()[0]


def test_many_rings_are_all_shown_within_the_width(capsys):
    names = [f"Z/{n}" for n in range(2, 72)]
    assert main(["classify", *names, "GF(2)[x,y,z]/(x^2, y^2, z^2)"]) == 0
    out = capsys.readouterr().out
    assert set(names) <= set(out.split()) and "(71) GF(2)[x,y,z]/(x^2, y^2, z^2)" in out
    assert max(map(len, out.splitlines())) <= 110


def test_a_faulty_line_is_named(tmp_path, capsys):
    (tmp_path / "rings.txt").write_text("Z/4\nGF(6)\n")
    assert main(["classify", str(tmp_path / "rings.txt")]) == 2
    assert "line 2" in capsys.readouterr().err


def test_the_page_is_written_though_the_reader_has_left(tmp_path):
    command = [sys.executable, "-m", "ringlab", "classify", "GF(2)", "--html", tmp_path / "page.html"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert "GF(2)" in (tmp_path / "page.html").read_text()
