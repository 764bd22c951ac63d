"""Calls whose answers come from other programs or from reasoning. A few may be refused, with a cause."""

import pytest

import ringlab as rl
from tests.reference import rows


@pytest.mark.parametrize("case", rows("calls"), ids=lambda case: ascii(case["code"][:70]))
def test_a_call_gives_its_answer_or_is_refused(case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in case.get("files", {}).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    names = {"rl": rl}
    try:
        exec(case["code"], names)
    except rl.RinglabError:
        if not (case.get("or_refuse") or case["expect"] == "REFUSE"):
            raise
    else:
        assert names["got"] == case["expect"]
