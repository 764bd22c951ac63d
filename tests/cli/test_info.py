"""`ringlab info`, and the same summary in a notebook."""

import json
import re
import sys

import ringlab as rl
from ringlab.cli import main


def shown(capsys, *words):
    status = main(["info", *words])
    return status, dict(re.split(" {2,}", line, maxsplit=1) for line in capsys.readouterr().out.splitlines())


def test_a_local_ring(capsys):
    status, rows = shown(capsys, "GF(4)[x,y]/(x^9, y^2)")
    expected = {
        "order": "2^36",
        "dimension": "18 over GF(4)",
        "Hilbert function": "1, 2 (8 times), 1",
        "Gorenstein": "yes",
        "additive group": "C2^36",
    }
    assert status == 0 and rows.items() >= expected.items()


def test_a_ring_that_is_not_local(capsys):
    _, rows = shown(capsys, "Z/720000")
    assert rows["order"] == "2^7 * 3^2 * 5^4" and rows["local factors"] == "3: Z/128, Z/9, Z/625"
    assert "Hilbert function" not in rows


def test_json(capsys):
    assert main(["info", "R_KNT", "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["order"], facts["socle_dimension"], facts["complete"]) == (2**27, 11, True)


def test_a_time_limit_leaves_the_order_exact(capsys):
    modulus = 2 * (2**89 - 1) * (2**107 - 1)
    status, rows = shown(capsys, f"Z/{modulus}", "--time-limit", "0")
    assert status == 3 and rows["order"] == str(modulus) and "--time-limit" in rows["others"]


def test_a_long_order_leaves_the_limit_on_digits_as_it_was(capsys):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        assert main(["info", "Z/2^2200", "--json", "--time-limit", "0"]) == 3 and main(["info", "GF(6)"]) == 2
        assert sys.get_int_max_str_digits() == 640
    finally:
        sys.set_int_max_str_digits(before)
    assert json.loads(capsys.readouterr().out)["order"] == 2**2200


def test_the_summary_in_a_notebook():
    page = rl.ring("GF(2)[x]/(x^20)")._repr_html_()
    assert "2<sup>20</sup>" in page and "Loewy length" in page
