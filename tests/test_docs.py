"""The examples in the README and the manual run, and their links lead somewhere."""

import doctest
import os
import re
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import pytest

import ringlab as rl
from ringlab.cli.main import COMMANDS
from ringlab.references import cited_labels

ROOT = Path(__file__).parent.parent
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
each_page = pytest.mark.parametrize(
    "page",
    [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))],
    ids=lambda page: str(page.relative_to(ROOT)),
)


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


@each_page
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    (tmp_path / "catalog").symlink_to(ROOT / "catalog")
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(examples).failed == 0
    for command, shown in re.findall(
        r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console")), re.MULTILINE
    ):
        printed = subprocess.run(command, shell=True, capture_output=True, text=True, check=True).stdout
        assert doctest.OutputChecker().check_output(shown or "...", printed, FLAGS), printed
    for text in blocks(page, "toml"):
        (tmp_path / "example.toml").write_text(text)
        assert len(rl.load_catalog("example.toml"))


@each_page
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_the_table_of_limits_is_current():
    table = re.findall(
        r"^\| `(\w+)` \| ([\d,]+) \|",
        (ROOT / "docs/commands.md").read_text(encoding="utf-8").partition("## Limits")[2],
        re.MULTILINE,
    )
    assert {name: int(value.replace(",", "")) for name, value in table} == asdict(rl.Limits())


def test_the_table_of_commands_is_current():
    listed = re.findall(r"^\| `ringlab (\w+)", (ROOT / "docs/commands.md").read_text("utf-8"), re.MULTILINE)
    assert sorted(listed) == sorted(COMMANDS)


def test_the_calls_in_the_table_of_other_systems_run():
    calls = re.findall(r"\| `([^`]*)` \|$", (ROOT / "docs/other-systems.md").read_text("utf-8"), re.MULTILINE)
    names = {"rl": rl}
    exec("\n".join(calls), names)
    assert len(calls) > 15 and names["R"] == rl.ring("R_APX")


@each_page
def test_the_paper_is_cited_by_its_printed_numbers(page):
    assert cited_labels([page.read_text(encoding="utf-8")]) == []


def test_the_reference_opens_with_twenty_public_names():
    listed = re.findall(r"^\| `rl\.(\w+)` \|", (ROOT / "docs/api.md").read_text("utf-8"), re.MULTILINE)
    assert len(listed) == 20 and set(listed) <= set(rl.__all__)


def test_the_code_cites_only_pages_that_exist():
    sources = [*ROOT.glob("ringlab/**/*.py"), *ROOT.glob("catalog/*.toml"), *ROOT.glob("benchmarks/*.py")]
    cited = {page for path in sources for page in re.findall(r"docs/[\w/-]+\.md", path.read_text("utf-8"))}
    assert cited and [page for page in cited if not (ROOT / page).exists()] == []
