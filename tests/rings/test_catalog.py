import pytest

import ringlab as rl
from ringlab.catalogs import Catalog
from ringlab.rings import CatalogEntry
from tests.reference import DATA, rows

SAMPLE = DATA / "formats" / "catalog-1.toml"


@pytest.mark.parametrize("row", rows("monomial_rings"), ids=lambda row: row["name"])
def test_the_papers_rings(row):
    assert rl.ring(row["name"]) == rl.ring(row["ring"])


def test_another_field():
    assert rl.catalog()["R_KNT"].over("GF(4)").order == 4**27
    assert rl.load_catalog(SAMPLE)["cusp"].over(3) == rl.ring("GF(3)[x,y]/(x^2 - y^3, x*y)")
    with pytest.raises(rl.InputError, match="no field to change"):
        rl.load_catalog(SAMPLE)["eisenstein"].over(3)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_stored_catalog_opens_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "mine.toml"
    text = SAMPLE.read_text(encoding="utf-8").replace("name =", "Name\u00a0=")
    path.write_text(text, encoding=encoding, newline=newline)
    mine = rl.load_catalog(path)
    assert list(mine) == list(rl.load_catalog(SAMPLE))
    assert [entry.name for entry in mine.filter(chain=True)] == ["eisenstein"]
    assert mine["cusp"].appears == "Gröbner's café"
    assert rl.ring("Cusp x R_APX", catalog=mine).order == 2**5 * 2**5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no entry"),
        ("[[ring]\n", "line 1"),
        ("format = 2\n[[ring]]", "format"),
        ('[[ring]]\nname = "A"', "needs its presentation"),
        ('[[ring]]\nname = "A b"\npresentation = "Z/4"', "one word"),
        ('[[ring]]\nname = "A"\npresentation = "Z/4"\ncolour = 1', "colour"),
        ('[[ring]]\nname = "A"\npresentation = "Z/4"\nproperties = { helly = "yes" }', "true or false"),
        ('[[ring]]\nname = "A"\npresentation = "GF(6)"', "A in .*prime power"),
        ('[[ring]]\nname = "A"\npresentation = "A"', "no ring is named A"),
        ('[[ring]]\nname = "A"\npresentation = "Z/4"\n' * 2, "two catalog entries"),
    ],
)
def test_a_faulty_catalog_is_refused(tmp_path, text, message):
    (tmp_path / "mine.toml").write_text(text)
    with pytest.raises(rl.InputError, match=message):
        rl.load_catalog(tmp_path / "mine.toml")


def test_a_users_words_stay_text():
    page = Catalog([CatalogEntry("A", "Z/4", "<script>$x$")])._repr_html_()
    assert "<script>" not in page and "$x$" not in page


@pytest.mark.parametrize("key", ["helly", "chain", "gorenstein", "approximable", "distributive"])
@pytest.mark.parametrize("wanted", [True, False])
def test_a_false_claim_neither_selects_an_entry_nor_hides_it(key, wanted):
    def mine(stated):
        return Catalog([CatalogEntry("R_APX", "Z/9", properties={key: stated, "favourite": wanted})])

    assert len(mine(True).filter(**{key: wanted})) == wanted
    assert len(mine(False).filter(favourite=wanted)) == 1
    with pytest.raises(rl.CertificateError, match=f"R_APX: it states {key} = false, and should state true"):
        mine(False).filter(**{key: wanted})
