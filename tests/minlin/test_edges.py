from itertools import pairwise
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
        "My network, 1954\nsource,target,sign\n" + ROWS,
        "Highland tribes 1954\nu v sign\n" + ROWS.replace(",", " "),
        "who,whom,how\n" + ROWS,
        ROWS.replace("\n", ",1289241911\n"),
        ROWS + "# c,d,1\n",
        'source,target,sign,note\na,b,1,"met in\n\n# 2, ""twice"""\nb,c,-1,\nc,a,1,\n',
        ",0,1,2\n0,a,b,1\n1,b,c,-1\n2,c,a,1\n",
        'a,b,1,said "no\nb,c,-1,5" disk\nc,a,1,x\n',
        "a\xad,b,1\nb,\u200ec,-1\nc,a\ufeff,1",
        "a + b\nb - c\nc + a\n",
        ",u,v,sign\n0,a,b,1\n1,b,c,-1\n2,c,a,1\n",
    ],
)
def test_the_same_network(text):
    assert rl.System.parse_edges(text) == TRIANGLE


def test_weights():
    assert [str(e) for e in rl.System.parse_edges("a,b,1\nb,c,-7")] == ["a + b = 0", "weight 7: b + c = 1"]
    assert [str(e) for e in rl.System.parse_edges("u,v,weight,sign\na,b,3,-")] == ["weight 3: a + b = 1"]
    assert rl.System.parse_edges("a,b,0.5\nb,c,-7\nc,a,1e3", weighted=False) == TRIANGLE


def test_a_decimal_comma_among_commas_makes_no_edge_neutral():
    with pytest.raises(rl.ParseError, match="like 0,5"):
        rl.System.parse_edges("a,b,2,5\nb,c,-1,5\nc,a,0,5", weighted=False)


def test_loops_parallel_edges_and_any_names():
    system = rl.System.parse_edges('1,1,-1\n1,01,1\n01,1,-1\n"Smith, J",1,1\n1,1,1', exact_names=True)
    assert (system.unknowns, rl.solve(system).cost) == (("1", "01", "Smith, J"), 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "neither a system"),
        ("a,b\nb,c\n", "line 1: found neither"),
        ("a,c,l\n" + ROWS, "line 1: .* may be a faulty edge"),
        ("a,c\n" + ROWS, "line 1: .* may be a faulty edge"),
        ("Highland tribes 1954\n" + ROWS.replace(",", " "), "line 1: .* may be a title"),
        (ROWS + "a,d\n", "line 4: expected 3 cells"),
        (ROWS + "a,d,1,5\n", "line 4: expected 3 cells"),
        (ROWS + ",d,1\n", "line 4: .* two vertices"),
        (ROWS + "a,d,nan\n", "line 4: the sign"),
        (ROWS + "a,d,2.500\n", "line 4: 2.500 may have a decimal or a thousands mark"),
        (ROWS + "a,d,2.000\n", "line 4: .* thousands"),
        (ROWS + 'a,"d,1\n', "line 4: cannot split"),
        ("u,v,sign,weight\na,b,+,-2", "line 2: a weight"),
        ("a,b,foe\nb,c,foe\nx,y,-1\ny,z,1", "line 2: .* may be a faulty edge"),
        (ROWS + "#tag,a,1\n", "line 4: .* may be a comment or a row"),
        (ROWS + "c,d,-\n", "a dash among numbers"),
        ("a b 5 +\nb c 3 -\nc a 4 +", "not clear where the signs are"),
        ("u,v,sign,strength\na,b,1,5\nb,c,-1,7", "'strength' may hold the weights"),
        ("a,b,-3,5\nb,c,2,7", "'column 4' may hold the weights"),
        ("u,v,rating,score\na,b,1,5\nb,c,-1,7", "both 'rating' and 'score'"),
        ("from,to,sign,source\na,b,1,book\nb,c,-1,book", "which two columns"),
        ("u,v,sign,paid\na,b,1,1850\nb,c,-1,1900", "'paid' may hold the weights"),
        ("u,v,sign\na,b,1\nb,c,-1\nc,a,-999", "-999 may mark a missing value"),
        ("(a,b),1\n(b,c),-1", "may be one vertex"),
        ("a b: 1\nb c: -1", "may be one vertex"),
        ("a,b,-1\nb,a,-1\na,b,-1", "both directions"),
        ("gene,type,sign,other\na,x,1,b\nb,y,-1,c", "which two columns"),
        ("N,a,1,b\nN,b,-1,c", "which two columns"),
        *(
            (f"{first}\n2,3,1\n3,1,1\n3,4,-1", "line 1: .* faulty edge")
            for first in ["1;2;1", "1 2 1", "1,2-1"]
        ),
        ("a b 1 friends since school\nb c 1\nc a -1", "line 1: .* faulty edge"),
        ("Ann Lee Bob 1\nBob,Cy,1\nCy,Ann Lee,-1", "line 1: .* faulty edge"),
        ("z,z,foe\n" + ROWS, "line 1: .* faulty edge"),
        (ROWS + 'a,d,"1,000"\nb,d,700', "line 4: .* thousands"),
        ("u,v,sign,cost\na,b,1,$5\nb,c,-1,$6", "'cost' may hold the weights"),
        ("u,v,then,now\na,b,1,1\nb,c,1,-1", "not clear where the signs are"),
        ("u,v,sign\na,b,-1\nb,c,-2", "no positive edge"),
        ("St. Louis,v01,1\nSt Louis,b,-1", "may be one vertex"),
        ("a,v01,1\nv1,b,-1", "may be one vertex"),
        ("edge,type,sign\na-b,x,1\nb-c,x,-1", "which two columns"),
        ("1,2,3\n1,2,-1\n2,3,1\n3,4,1\n4,5,1", "may be a title"),
        (ROWS + "% fat,a,1", "line 4: .* may be a comment or a row"),
        ("0 2\nsource,target,sign\n1 2", "line 1"),
        ("p1,p2,p3,sign\na,b,c,1\nb,c,d,-1", "which two columns"),
        (ROWS + "a,d,2²", "line 4: the sign"),
        ("u,v,weight,tie\na,b,+2,foe\nb,c,+3,foe", "no negative edge"),
        ("gene,target,sign,source\na,b,1,KEGG\nb,c,-1,KEGG", "which two columns"),
        ("u,v,offset\na,b,3\nb,c,-4", "need a ring"),
        ("a,b,1\nb,c,5\nc,a,4", "no negative edge"),
        ("a,b,1\nb,c,1", "no negative edge"),
        ("3,3,3\n1,2,1\n2,3,-1\n3,1,1", "two sets of vertices|may be a title"),
    ],
)
@pytest.mark.parametrize("format", [None, "edges"])
def test_nothing_is_misread(text, message, format):
    with pytest.raises(rl.InputError, match=message):
        rl.System.parse_edges(text, format=format)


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


@pytest.mark.parametrize("name", ["A", "'a'", "2.0", "02", "2E+00", "a.", "á", "NaN", "n/a", "1.23457E+17"])
def test_a_name_that_may_be_another_or_none(name):
    text = f"{ROWS}2,a,1\n{name},c,1"
    with pytest.raises(rl.ParseError, match="--exact-names"):
        rl.System.parse_edges(text, format="edges")
    assert rl.System.parse_edges(text, exact_names=True).unknowns == ("a", "b", "c", "2", name)


@pytest.mark.parametrize(
    ("text", "signs"), [("u,v,sign\na,b,1", None), ("a,b,+", None), ("a,b,+1", None), ("a,b,1", "+,-")]
)
def test_a_network_may_say_that_its_edges_are_all_positive(text, signs):
    assert rl.System.parse_edges(text, signs=signs) == rl.System("Z/2", ["a + b = 0"])


def test_names_that_are_alike_but_clearly_different():
    names = ["a", "a'", "a''", "Na+", "Na-", "1_23", "12_3", "(1, 11)", "(11, 1)", "1.05", "1.5", "x10", "x1"]
    text = "\n".join(f"{u};{v};-1.000" for u, v in pairwise(names))
    assert rl.System.parse_edges(text).unknowns == tuple(names)


def test_numbers_under_two_kinds_of_heading_may_be_two_sets():
    rows = "\n1,2,1\n2,3,-1\n3,1,1\n1,4,2"
    with pytest.raises(rl.ParseError, match="two-mode for two sets of vertices"):
        rl.System.parse_edges("student,course,rating" + rows)
    assert len(rl.System.parse_edges("student,course,rating" + rows, format="two-mode").unknowns) == 7
    with pytest.raises(rl.ParseError, match="two-mode"):
        rl.System.parse_edges("# A bipartite network" + rows)
    assert len(rl.System.parse_edges("truster,trustee,rating" + rows).unknowns) == 4


@pytest.mark.parametrize("header", ["start,end", "first,second", "von,nach", "student,friend"])
def test_headings_that_name_one_set_of_vertices(header):
    assert rl.solve(rl.System.parse_edges(f"{header},sign\n1,2,1\n2,3,1\n1,3,-1\n3,4,1")).cost == 1


def test_a_column_called_id_may_hold_vertices():
    with pytest.raises(rl.ParseError, match="which two columns"):
        rl.System.parse_edges("id,friend,sign,group\na,b,-1,g\nb,c,-1,g\nc,a,-1,g")
