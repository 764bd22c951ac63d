import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SKIPS = {
    "mark": "import pytest\n@pytest.mark.skip(reason='no program')\ndef test_a(): pass",
    "module": "import pytest\npytest.skip('no program', allow_module_level=True)",
}


@pytest.mark.parametrize("how", SKIPS)
@pytest.mark.parametrize("ci", ["true", ""])
def test_a_skip_fails_only_in_ci(tmp_path, how, ci):
    shutil.copy(Path(__file__).with_name("conftest.py"), tmp_path)
    (tmp_path / "test_a.py").write_text(SKIPS[how])
    (tmp_path / "test_b.py").write_text("def test_b(): pass")
    environment = {**os.environ, "CI": ci, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "-q", "-rs"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.returncode != 0) == bool(ci) and "no program" in done.stdout
