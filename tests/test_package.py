import ast
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.build import build_wheel

import ringlab as rl

ROOT = Path(__file__).parent.parent
LAYERS = ["errors", "caching", "stored", "budget", "progress", "markup", "files", "jsonfiles"]
LAYERS += [
    "hints",
    "references",
    "typesetting",
    "algebra",
    "reading",
    "rings",
    "geometry",
    "certificates",
    "properties",
    "minlin",
    "queries",
    "tables",
    "small_rings",
    "verification",
    "catalogs",
    "plots",
    "experiments",
    "paper",
    "cli",
]


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = (f"{prefix}{alias.name}".split(".") for alias in node.names)
            yield from (name[1] for name in names if name[0] == "ringlab" and name[1] != "__version__")


@pytest.mark.parametrize("part", LAYERS)
def test_imports_run_one_way(part):
    paths = [*ROOT.glob(f"ringlab/{part}.py"), *ROOT.glob(f"ringlab/{part}/**/*.py")]
    allowed = set(LAYERS[: LAYERS.index(part) + 1])
    allowed -= {"geometry": {"rings"}, "certificates": {"geometry"}}.get(part, set())
    assert (
        paths and {path.name: found for path in paths if (found := set(imported_parts(path)) - allowed)} == {}
    )


def test_a_wheel_runs_from_another_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    with zipfile.ZipFile(tmp_path / build_wheel(str(tmp_path))) as wheel:
        assert "ringlab/py.typed" in wheel.namelist()
        wheel.extractall(tmp_path / "site")
    script = "import ringlab as rl; print(rl.__file__, rl.is_helly('R_APX').answer, rl.ring('R_KNT').order)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path / "site", capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == [str(tmp_path / "site/ringlab/__init__.py"), "yes", str(2**27)]


def test_short_commands_load_only_what_they_need(tmp_path):
    path = tmp_path / "report.json"
    path.write_text(json.dumps(rl.classify("Z/8").to_dict()))
    script = "import sys; from ringlab.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    large = {"tabulate", "numpy", "sympy", "flint", "bs4", "tqdm"}
    for words, unused in [
        (["info", "Z/8"], large),
        (["classify", "Z/8"], large),
        (["classify", "R_KNT"], large | {"msgspec", "networkx", "ringlab.small_rings"}),
        (["verify", path], large | {"ringlab.rings.text.grammar", "ringlab.properties"}),
    ]:
        done = subprocess.run(
            [sys.executable, "-c", script, *words], cwd=ROOT, capture_output=True, text=True, check=True
        )
        assert unused & set(done.stdout.split()) == set(), words
