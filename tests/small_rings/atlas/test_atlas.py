import gzip
import json
import pickle
import random
import subprocess
import sys
from hashlib import sha256

import pytest

import ringlab as rl
from ringlab.certificates.implications import IMPLICATIONS
from ringlab.cli.main import main
from ringlab.rings import atlas_labels
from ringlab.rings.atlas_labels import FILE_NAME, ORDERS, local_rows
from ringlab.rings.catalog import catalog_folder
from ringlab.small_rings.atlas import rebuilding
from ringlab.small_rings.atlas.entries import STORED
from ringlab.small_rings.atlas.mass_formula import mass_counts
from ringlab.verification.recomputing import answers_of
from tests.small_rings.enumeration import mass


def test_the_labels_never_change():
    """People cite labels. If this fails, the change is wrong, and not the digest."""
    lines = "".join(f"{entry.label} {entry.presentation}\n" for entry in rl.atlas())
    assert sha256(lines.encode()).hexdigest() == (
        "add92752fe5cb771376b3cde7ec55d55a6aac7f6180181cd5c7a60bd31ddb297"
    )


def test_the_numbers_of_rings():
    totals = {1: 1, 2: 4, 3: 10, 4: 37, 5: 109}
    assert {k: len(rl.atlas(2**k)) for k in totals} == totals
    assert [len(rl.atlas(3**k)) for k in (1, 2, 3, 4)] == [1, 4, 11, 39]
    assert [len(rl.atlas(2**k, "local")) for k in (6, 7, 8)] == [259, 1352, 16820]
    assert len(rl.atlas(360)) == len(rl.atlas(8)) * len(rl.atlas(9))


def test_every_order_passes_the_mass_formula():
    counts = [count for order in ORDERS for count in mass_counts(order, local_rows)]
    assert [count.mass for count in counts] == [count.ideals for count in counts]
    assert sum(count.rings for count in counts) == len(rl.atlas(query="local"))


@pytest.mark.parametrize("change", [lambda rows: rows[:5000] + rows[5001:], lambda rows: rows + rows[70:71]])
def test_the_mass_formula_sees_one_ring_too_few_or_too_many(change):
    counts = mass_counts(256, lambda order: change(local_rows(256)) if order == 256 else local_rows(order))
    assert sum(count.mass != count.ideals for count in counts) == 1


@pytest.mark.parametrize("order", [32, 27])
def test_the_recurrence_counts_the_ideals_that_can_be_listed(order):
    for count in mass_counts(order, local_rows):
        assert count.ideals == mass.count_ideals(*count.kind)


def test_automorphisms_agree_with_operation_tables():
    for entry in rl.atlas([4, 8, 9, 12, 16]):
        assert entry.automorphisms == mass.Tables(entry.ring).automorphisms(), entry.label


def test_automorphisms_of_a_ring_with_many_variables():
    """Without colours, this search tries the last variables again for each wrong image of the first."""
    ring = rl.ring("(Z/4)[x,y,z,u,v]/(x^2 + 2, x*y, y^2 + 2*x, (x,y,z,u,v)*(z,u,v))")
    assert rl.automorphism_group(ring).order == rl.identify(ring).entry.automorphisms


def test_entries_agree_with_their_rings():
    rng = random.Random(0)
    local, products = rl.atlas(query="local"), rl.atlas(query="not local")
    sample = [*rng.sample(list(local), 4), *rng.sample(list(products), 4)]
    sample += [*rng.sample(list(rl.atlas(query="distributive and not local")), 2), rl.atlas(256)["256.174"]]
    sample += rl.atlas(384, "helly and not majority")[:1]
    for entry in sample:
        ring, report = entry.ring, rl.classify(entry.ring)
        assert (ring, str(ring)) == (rl.ring(entry.label), entry.presentation)
        assert (ring.order, ring.characteristic) == (entry.order, entry.characteristic)
        assert rl.automorphism_group(ring).order == entry.automorphisms
        distributive = "yes" if rl.generated_lattice(ring).is_distributive() else "no"
        assert (answers_of(report) | {"distributive": distributive}).items() >= entry.answers.items()
        assert report.complexity.published.approximable == entry.published
        assert entry.hilbert_function == (tuple(ring.hilbert_function()) if ring.is_local() else None)


def test_the_answers_keep_the_implications():
    rules = [rule for rule in IMPLICATIONS if {*rule.premises, rule.conclusion} <= set(STORED)]
    for held in {entry.properties for entry in rl.atlas()}:
        assert all(rule.conclusion in held for rule in rules if set(rule.premises) <= set(held))


def test_a_small_order_is_rebuilt_as_it_is_shipped(tmp_path, capsys):
    assert main(["atlas", "2-27", "--rebuild", str(tmp_path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["local_rings"] == len(rl.atlas(range(2, 28), "local"))
    shipped = gzip.decompress((catalog_folder() / FILE_NAME).read_bytes())
    assert shipped.startswith(gzip.decompress((tmp_path / FILE_NAME).read_bytes()))


def test_rebuilding_resumes_and_notices_what_is_wrong(tmp_path, monkeypatch, capsys):
    command = ["atlas", "8", "--rebuild", str(tmp_path)]
    assert main(command) == 0
    monkeypatch.setattr(rebuilding, "classify", None)
    monkeypatch.setattr(rebuilding, "texts_of_kind", lambda kind: pytest.fail("it was listed again"))
    assert main(command) == 0
    step = tmp_path / "rows-8.1.tsv"
    whole = step.read_text()
    for damaged, status, message in [
        (whole.replace("field,", ""), 1, "differ from the shipped atlas: 8"),
        (whole.replace("\t6\t", "\t3\t"), 1, "fail the mass formula"),
        (whole[:-20], 2, "is not from this computation"),
    ]:
        step.write_text(damaged)
        assert main(command) == status
        assert message in "".join(capsys.readouterr())


def test_the_data_is_small_and_is_read_only_when_needed():
    assert (catalog_folder() / FILE_NAME).stat().st_size < 2_000_000
    script = (
        "import ringlab as rl; from ringlab.rings.atlas_labels import _lines_by_order as read; "
        "rl.atlas, rl.search, rl.ring('Z/8'); assert not read.cache_info().currsize"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("text", "written"),
    [("4.2", "Z/4"), (" 6.1\n", "GF(2) x GF(3)"), ("4.2 x GF(9) × 2.1", "Z/4 x GF(9) x GF(2)")],
)
def test_a_label_is_a_ring(text, written):
    assert rl.ring(text) == rl.ring(written)


def test_labels_are_not_decimal_numbers():
    assert not rl.is_isomorphic("64.1", "64.10")
    assert atlas_labels.without_labels("GF(3)[x]/(x^2 - 0.5)") == "GF(3)[x]/(x^2 - 0.5)"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rl.ring("4.5"), "only the labels 4.1 to 4.4"),
        (lambda: rl.ring("4.0"), "only the labels"),
        (lambda: rl.ring("4.01"), "only the labels"),
        (lambda: rl.ring("512.1"), "orders 2 to 511"),
        (lambda: rl.ring(64.1), "text"),
        (lambda: rl.atlas(1), "orders 2 to 511"),
        (lambda: rl.atlas(range(2, 10**30)), "not 512"),
        (lambda: rl.atlas("lineal"), "query="),
        (lambda: rl.atlas(True), "whole number"),
        (lambda: rl.atlas(8, "feild"), "is field meant"),
        (lambda: rl.atlas(8, "z_hole_free"), "monomial"),
        (lambda: rl.atlas(8)["4.1"], "none of these"),
        (lambda: rl.atlas(8)[8.1], "a label is text"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(rl.InputError, match=message):
        call()


def test_entries_pickle_and_show_themselves():
    entries = rl.atlas(8)
    assert list(pickle.loads(pickle.dumps(entries))) == list(entries) and entries[-1] in entries[5:]
    assert "8.10" in entries._repr_html_() and "local factors" in entries[-1]._repr_html_()
    assert "not peer reviewed" in repr(rl.atlas(128, "helly and not majority")[0])


@pytest.mark.parametrize(
    ("words", "status", "shown"),
    [
        (["128"], 0, "128.1352 "),
        (["2-9", "field and not local"], 0, "no ring"),
        (["--query", "field", "--counts"], 0, "  all    116    116"),
        ([], 0, "   16     37     21"),
        (["4.3"], 0, "Hilbert function  1, 1"),
        (["4", "--json"], 0, '"label": "4.4"'),
        (["4.9"], 2, "only the labels"),
        (["lineal"], 2, "--query"),
        (["9-3"], 2, "empty"),
        (["512"], 2, "orders 2 to 511"),
        (["4", "field", "--query", "local"], 2, "one query"),
    ],
)
def test_the_command(capsys, words, status, shown):
    assert main(["atlas", *words]) == status
    assert shown in capsys.readouterr()[status == 2]
