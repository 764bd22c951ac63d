"""Random networks in every layout of a table. A file gives the edges that were written, or is refused."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest

import ringlab as rl

pytestmark = pytest.mark.filterwarnings("error")

NAMES = ["ann", "bob", "cy", "dee", "eve", "fay", "gus"]
AWKWARD_NAMES = ["#vote", "%fat", "u", "v", "w", "sign", "weight", "source", "id", "NA", "x", "0", "1", "-1"]
AWKWARD_NAMES += ["2", "V1", "1954", "positive", "+", "-", "Ann", "total", "p", "c", "e", "é", "O'Neil", "."]
TITLES = ["Highland tribes", "Alliances (Read 1954)", "Sign of each tie in the village", "Table 1", "Data"]
AWKWARD_TITLES = ["Wave 2 data", "Tribes, 1954", "ann and bob", "Trust rating network", "a b c d", "2019"]


def random_edges(rng, size, heaviest):
    """A connected network with edges of both signs, as {(i, j): signed weight} with i < j."""
    pairs = [(i, j) for i, j in combinations(range(size), 2) if j == i + 1 or rng.random() < 0.7]
    signs = [1, -1, *(rng.choice([1, -1]) for _ in pairs[2:])]
    rng.shuffle(signs)
    return {pair: sign * rng.randint(1, heaviest) for pair, sign in zip(pairs, signs, strict=True)}


def listed(header, row):
    def write(edges, names):
        rows = [row(k, names[i], names[j], w) for k, ((i, j), w) in enumerate(edges.items())]
        return [header, *rows] if header else rows

    return write


def matrix(corner=None, top=True, side=True, diagonal=0, zero=0, keep=lambda i, j: True):
    def write(edges, names):
        def entry(i, j):
            if i == j:
                return diagonal
            return edges.get((min(i, j), max(i, j)), zero) if keep(i, j) else zero

        places = range(len(names))
        rows = [[names[i]] * side + [entry(i, j) for j in places] for i in places]
        return [[corner] * (corner is not None) + names] * top + rows

    return write


def ragged(edges, names):
    header, *rows = matrix("id")(edges, names)
    return [header, *(row[: i + 1] for i, row in enumerate(rows))]


def shuffled_columns(edges, names):
    return [[row[0], *reversed(row[1:])] for row in matrix("id")(edges, names)]


def sign(w):
    return 1 if w > 0 else -1


LAYOUTS = {
    "plain": listed(None, lambda k, u, v, w: [u, v, w]),
    "timed": listed(None, lambda k, u, v, w: [u, v, w, 1289241911 + k]),
    "headed": listed(["source", "target", "weight"], lambda k, u, v, w: [u, v, w]),
    "unknown headings": listed(["who", "whom", "how"], lambda k, u, v, w: [u, v, w]),
    "reordered": listed(["weight", "to", "sign", "from"], lambda k, u, v, w: [abs(w), v, sign(w), u]),
    "stems": listed(["id", "gene1", "gene2", "score"], lambda k, u, v, w: [k, u, v, w]),
    "typed": listed(["u", "v", "weight", "type"], lambda k, u, v, w: [u, v, abs(w), "+" if w > 0 else "-"]),
    "indexed": listed(["", "u", "v", "w"], lambda k, u, v, w: [k, u, v, w]),
    "bare matrix": matrix(top=False, side=False),
    "labelled": matrix(""),
    "named corner": matrix("name"),
    "short header": matrix(),
    "column labels": matrix(side=False),
    "row labels": matrix(top=False),
    "dashes": matrix("", diagonal="-"),
    "blanks": matrix("", diagonal="", zero=""),
    "missing": matrix("", diagonal="NA", zero="n/a"),
    "upper": matrix("", keep=lambda i, j: i < j),
    "lower": matrix("", diagonal="", zero="", keep=lambda i, j: i > j),
    "ragged": ragged,
    "shuffled": shuffled_columns,
}
NEED_DELIMITERS = {"indexed", "blanks", "lower"}


def cases(layout, count):
    rng = Random(layout)
    for _ in range(count):
        size = rng.randint(3, 7)
        delimiter = rng.choice(",;\t|" if layout in NEED_DELIMITERS else ",;\t| ")
        yield rng, random_edges(rng, size, rng.choice([1, 9])), NAMES[:size], delimiter


def text_of(rows, delimiter):
    return "\n".join(delimiter.join(map(str, row)) for row in rows)


def edges_of(system):
    return Counter((frozenset(e.unknowns), -e.weight if e.right else e.weight) for e in system)


def expected(layout, edges, names):
    names = [str(i + 1) for i in range(len(names))] if layout == "bare matrix" else names
    return Counter((frozenset([names[i], names[j]]), w) for (i, j), w in edges.items())


def titled(titles, text, layout):
    """A title is the header of a bare matrix if it has a word for each column, so it gets one more."""
    is_header = layout == "bare matrix" and len(titles[-1].split()) == len(text.split("\n")[0].split())
    return "\n".join(titles) + (" again\n" if is_header else "\n") + text


def is_read(text, wanted, **options):
    """Whether the text is read. If it is, it must have these edges."""
    try:
        system = rl.System.parse_edges(text, **options)
    except rl.InputError:
        return False
    assert edges_of(system) == wanted, text
    return True


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_ordinary_file_needs_no_option(layout):
    for rng, edges, names, delimiter in cases(layout, 30):
        text = text_of(LAYOUTS[layout](edges, names), delimiter)
        title = rng.choice(TITLES)
        # Three rows of three numbers are an edge list too, and a title may have a word for each column.
        is_doubtful = len(names) == 3 or (layout == "row labels" and delimiter == " ")
        for whole in (text, titled([title], text, layout), f"# {title}\n\n{text}"):
            assert is_read(whole, expected(layout, edges, names)) or is_doubtful, whole


@pytest.mark.parametrize("layout", LAYOUTS)
def test_numbers_for_names_change_no_edge(layout):
    read = 0
    for rng, edges, names, delimiter in cases(layout, 60):
        size = len(names)
        numbers = rng.choice([range(size), range(1, size + 1), rng.sample(range(40), size)])
        names = list(map(str, numbers))
        text = text_of(LAYOUTS[layout](edges, names), delimiter)
        read += is_read(text, expected(layout, edges, names))
        is_read(
            text,
            expected(layout, edges, names),
            format="edges" if "listed" in repr(LAYOUTS[layout]) else "matrix",
        )
    assert read >= 30


@pytest.mark.parametrize("layout", LAYOUTS)
def test_renaming_vertices_changes_no_edge(layout):
    read = 0
    for rng, edges, names, delimiter in cases(layout, 100):
        for name in rng.sample(AWKWARD_NAMES, rng.randint(1, 3)):
            # A header that begins with # is a comment, and the vertices are then numbered.
            names[rng.randrange(layout == "column labels", len(names))] = name
        read += is_read(text_of(LAYOUTS[layout](edges, names), delimiter), expected(layout, edges, names))
    assert read >= 20


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_title_changes_no_edge(layout):
    read = 0
    for rng, edges, names, delimiter in cases(layout, 60):
        names = rng.choice([names, [str(i + 1) for i in range(len(names))]])
        titles = rng.sample(TITLES + AWKWARD_TITLES, rng.randint(1, 2))
        text = titled(titles, text_of(LAYOUTS[layout](edges, names), delimiter), layout)
        read += is_read(text, expected(layout, edges, names))
    assert read >= 30


@pytest.mark.parametrize("seed", range(10))
def test_both_directions_are_one_edge_or_two_as_the_user_says(seed):
    edges = random_edges(Random(seed), 5, 9)
    both = edges | {(j, i): w for (i, j), w in edges.items()}
    once = expected("", edges, NAMES)
    text = text_of(LAYOUTS["headed"](both, NAMES), ",")
    for format in (None, "edges"):
        with pytest.raises(rl.ParseError, match=r"both directions.*--undirected"):
            rl.System.parse_edges(text, format=format)
    assert is_read(text, once, directed=False)
    assert is_read(text, once + once, directed=True)

    # One edge that is not returned shows that the list is directed.
    assert is_read(f"{text}\nann,gus,3", once + once + expected("", {(0, 6): 3}, NAMES))
    with pytest.raises(rl.ParseError, match="not undirected"):
        rl.System.parse_edges(f"{text}\nann,gus,3\ngus,ann,-3", directed=False)


@pytest.mark.parametrize("seed", range(10))
def test_a_matrix_that_is_symmetric_in_part(seed):
    edges = random_edges(Random(seed), 5, 9)
    once = expected("", edges, NAMES)
    text = text_of(matrix("", keep=lambda i, j: (i, j) != (1, 0))(edges, NAMES[:5]), ",")
    for format in (None, "matrix"):
        with pytest.raises(rl.ParseError, match=r"line 2: .* mirror image in line 3.*--directed"):
            rl.System.parse_edges(text, format=format)
    assert is_read(text, once, directed=False)
    assert is_read(text, once + once - expected("", {(0, 1): edges[0, 1]}, NAMES), directed=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,2,3,4\n1,0,1,-1,1\n2,1,0,-1,1\n3,-1,-1,0,-1\n4,1,1,-1,0", "without labels or .* with labels"),
        (",a,b,c\na,-,+,-\nb,+,-,-\nc,-,-,-", "line 2: a dash on the diagonal"),
        (",a,b,c\na,0,1,-1\nb,1,0,l\nc,-1,1,0", "line 3: .* not 'l'"),
        (",a,b,c\na,0,1,-1\nb,1,0\nc,-1,1,0", "line 3: expected 3 entries"),
        (",a,b,All\na,0,-1,-1\nb,-1,0,-1\nAll,-1,-1,-2", "may label sums"),
        ("0,1,-1,1\n1,0,1,1\n-1,1,0,1", "--format (two-mode|matrix)"),
        ("a b c\na 0\nb 1 0\nc -1", "line 2: expected 3 entries"),
        ("-1 1 2 3\n1 0 -1 1\n2 -1 0 1\n3 1 1 0", "without labels .* with labels"),
        ("[[0, 1], ..., [1, 0]]", "outside the brackets"),
    ],
)
@pytest.mark.parametrize("format", [None, "matrix"])
def test_a_doubtful_matrix_is_refused_whatever_the_format(text, message, format):
    with pytest.raises(rl.ParseError, match=message):
        rl.System.parse_edges(text, format=format)


def test_a_label_that_fills_the_diagonal_makes_no_loops():
    with pytest.raises(rl.ParseError, match="fills the diagonal"):
        rl.System.parse_edges(",a,b\na,no,yes\nb,yes,no", signs="yes,no")


def test_columns_find_their_rows_however_a_number_is_written():
    wanted = expected("bare matrix", {(0, 1): 1, (0, 2): -1, (1, 2): 2}, NAMES)
    assert is_read(",03,X2,1.0\n1,-1,1,0\n2,2,0,1\n3,0,2,-1", wanted)


def test_a_printed_matrix_has_its_rows_in_brackets():
    wanted = expected("bare matrix", {(0, 1): 1, (0, 2): -1, (1, 2): 1}, NAMES)
    assert is_read("[[0, 1, -1], [1, 0, 1], [-1, 1, 0]]", wanted)
    assert is_read("[[ 0  1\n  -1]\n [ 1  0\n   1]\n [-1  1\n   0]]", wanted)
