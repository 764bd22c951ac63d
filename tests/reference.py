"""Answers that come from outside ringlab."""

import json
from pathlib import Path

DATA = Path(__file__).parent / "data"


def rows(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))
