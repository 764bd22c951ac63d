from pathlib import Path

import pytest

import ringlab as rl

SAMPLE = Path(__file__).parents[1] / "data" / "formats" / "edges-1.csv"
ROWS = "a,b,1\nb,c,-1\nc,a,1\n"
TRIANGLE = rl.System("Z/2", ["a + b = 0", "b + c = 1", "c + a = 0"])


def test_the_stored_sample():
    system = rl.System.read(SAMPLE)
    assert [(e.line, e.text) for e in system][:2] == [(2, "ann + bob = 0"), (3, "bob + cy = 1")]
    assert (len(system), rl.solve(system).cost) == (5, 1)


@pytest.mark.parametrize(
    "text",
    [
        *(ROWS.replace(",", delimiter) for delimiter in [",", ";", "\t", " ", "   ", " , ", "|", "\xa0"]),
        "Source,Target,Sign\n" + ROWS,
        "from,to,weight\r\n" + ROWS.replace("\n", "\r\n,,\r\n"),
        "sep=;\n" + ROWS.replace(",", ";").replace("1", "1,0"),
        "# FromNodeId ToNodeId Sign\n% a comment\n" + ROWS.replace("1", "1.0").replace("-", "−"),
        "sign,target,source\n+,b,a\n-,c,b\npositive,a,c\n",
        '"a","b","+1"\n"b","c","-1"\n"c","a","+1"\n',
        "a b + # friends\nb c - # foes\nc a +\n",
        ",u,v,sign\n0,a,b,1\n1,b,c,-1\n2,c,a,1\n",
    ],
)
@pytest.mark.filterwarnings("error")
def test_the_same_network(text):
    assert rl.System.parse_edges(text) == TRIANGLE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("My network, 1954\nsource,target,sign\n" + ROWS, "line 1 is read as a title"),
        ("Highland tribes 1954\nu v sign\n" + ROWS.replace(",", " "), "line 1 is read as a title"),
        ("who,whom,how\n" + ROWS, "line 1 is read as a title or header"),
        (ROWS.replace("\n", ",1289241911\n"), "column 4 is not used"),
        (ROWS + "#tag,a,1\n", "line 4 is read as a comment"),
    ],
)
def test_what_is_passed_over_is_reported(text, message):
    with pytest.warns(UserWarning, match=message):
        assert rl.System.parse_edges(text) == TRIANGLE


def test_names_that_differ_only_in_case():
    with pytest.warns(UserWarning, match="'a' and 'A' are read as two vertices"):
        assert rl.System.parse_edges(ROWS + "A,b,1").unknowns == ("a", "b", "c", "A")


def test_weights():
    with pytest.warns(UserWarning, match="line 2: the size of each signed number is read as the weight"):
        assert [str(e) for e in rl.System.parse_edges("a,b,1\nb,c,-7")] == [
            "a + b = 0",
            "weight 7: b + c = 1",
        ]
    assert [str(e) for e in rl.System.parse_edges("u,v,weight,sign\na,b,3,-")] == ["weight 3: a + b = 1"]
    assert rl.System.parse_edges("a,b,0.5\nb,c,-7\nc,a,1e3", weighted=False) == TRIANGLE


def test_loops_parallel_edges_and_any_names():
    with pytest.warns(UserWarning, match="two vertices"):
        system = rl.System.parse_edges('1,1,-1\n1,01,1\n01,1,-1\n"Smith, J",1,1\n1,1,1')
    assert (system.unknowns, rl.solve(system).cost) == (("1", "01", "Smith, J"), 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "neither a system"),
        ("a,b\nb,c\n", "line 1: found neither"),
        ("a,c,l\n" + ROWS, "line 1: .* names a vertex"),
        ("a,c\n" + ROWS, "line 1: .* names a vertex"),
        ("Highland tribes 1954\n" + ROWS.replace(",", " "), "line 1: .* may be a title"),
        (ROWS + "a,d\n", "line 4: expected 3 cells"),
        (ROWS + "a,d,1,5\n", "line 4: expected 3 cells"),
        (ROWS + ",d,1\n", "line 4: .* two vertices"),
        (ROWS + "a,d,nan\n", "line 4: the sign"),
        (ROWS + "a,d,0.5\n", "line 4: a weight is a positive whole number"),
        (ROWS + "a,d,2.000\n", "line 4: .* thousands"),
        (ROWS + 'a,"d,1\n', "line 4: cannot split"),
        ("u,v,sign,weight\na,b,+,-2", "line 2: a weight"),
    ],
)
def test_nothing_is_misread(text, message):
    with pytest.raises(rl.InputError, match=message):
        rl.System.parse_edges(text)


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("# source target weight sign\n1 2 5 1\n2 3 3 -1\n3 1 4 1", 3),
        ("%%MatrixMarket matrix coordinate integer symmetric\n3 3 3\n1 2 1\n2 3 -1\n3 1 1", 1),
        ("0 1 {'sign': -1}\n1 2 {'sign': 1}\n2 0 {'sign': 1}", 1),
    ],
)
def test_lists_as_other_programs_write_them(text, cost):
    system = rl.System.parse_edges(text)
    assert (len(system), rl.solve(system).cost) == (3, cost)


def test_signs_in_another_place_are_refused():
    with pytest.raises(rl.ParseError, match="signs seem to be in column 4"):
        rl.System.parse_edges("a b 5 +\nb c 3 -\nc a 4 +")


def test_one_number_in_two_spellings_needs_the_format():
    text = "u,v,sign\n1,2,-1\n2.0,3,1\n3,1,1"
    with pytest.raises(rl.ParseError, match="--format edges"):
        rl.System.parse_edges(text)
    with pytest.warns(UserWarning, match="two vertices"):
        assert rl.System.parse_edges(text, format="edges").unknowns == ("1", "2", "2.0", "3")
