import gzip
import pickle

from ringlab.paper import PaperCheck
from tests.reference import DATA


def test_a_check_that_the_first_release_pickled_is_shown_and_written(tmp_path):
    old = pickle.loads(gzip.decompress((DATA / "formats" / "paper-1.pickle.gz").read_bytes()))
    check = old["check"]
    assert check.claims[0] == old["claim"] and old["claim"].number == "Figure 1"
    assert check.with_status("corrected") and not check.with_status("fails")
    assert len(check.to_dict()["claims"]) == len(check.claims)
    assert "As printed" in repr(check) and "As printed" in check._repr_html_()

    # These sections hold a table, a graph, a cut and a staircase. All of them would take long to draw.
    labels = ("eq:z8-example", "tab:347")
    page = PaperCheck(found for found in check._findings if found.label in labels).write(tmp_path)
    assert page.read_text(encoding="utf-8").count("<figure>") == len(list(tmp_path.glob("*.svg"))) == 3
