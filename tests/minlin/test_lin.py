import pickle
import re
from pathlib import Path
from random import Random

import pytest

import ringlab as rl
from ringlab.minlin.formats.lin import LineReader
from ringlab.minlin.formats.lin_fast import FastReader
from ringlab.rings.text.linear_forms import parse_equation
from tests.fuzzing import mutated
from tests.minlin.definitions import RINGS, random_system

SAMPLES = Path(__file__).parents[1] / "data" / "formats"
PLAIN = "ring: Z/8\ncrisp: x = 4\n2*a = x\nweight 3: 3*a + b - c = 1\n"


def test_the_stored_sample():
    system = rl.System.read(SAMPLES / "system-1.lin")
    assert [(e.line, e.weight, {u: str(a) for u, a in e.terms.items()}, str(e.constant)) for e in system] == [
        (4, None, {"u": "1 + x"}, "1"),
        (5, 3, {"u": "x", "v": "2", "w": "1"}, "y"),
        (6, 1, {"odd #name": "1", "v": "2"}, "x*y"),
        (7, 1, {"w": "1", "v": "y"}, "y"),
    ]
    assert pickle.loads(pickle.dumps(system)) == system == rl.System.parse(str(system))


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        ("\ufeff" + PLAIN).encode("utf-16-be"),
        PLAIN.replace("*", "·").replace(" ", "\xa0").replace("-", "–").encode("cp1252"),
        PLAIN.replace("\n", "\r\n").encode(),
        PLAIN.replace("\n", "\r").encode(),
        PLAIN.replace("\n", "\n \t\n\n").encode(),
        PLAIN.replace("ring", "RING ").replace("crisp", " Crisp").replace("weight ", "WEIGHT").encode(),
        PLAIN.replace("*", "").replace("-", "−").encode(),
        PLAIN.replace("*", " × ").replace("Z/8", "ℤ/8ℤ").replace("x = 4", "x = 2²;").encode(),
        PLAIN.replace("2*a = x", r"$2 \cdot a = x$").replace(" ", "\t").encode(),
    ],
)
@pytest.mark.parametrize("name", ["system.lin", "system.txt"])
def test_a_file_as_saved(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    assert rl.System.read(tmp_path / name) == rl.System.parse(PLAIN)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("u*v = 1", "product of the two unknowns"),
        ("u^2 = 1", "not linear"),
        ("u/2 = 1", "unit"),
        ("u + v", "'='"),
        ("u = v = 1", "end of the equation"),
        ("u = ", "the text ends"),
        ("= u", "expected a number"),
        ("u = 1.5", "expected"),
        ("crisp: u + ) = 1", "column 12"),
        ("crisp u = 1", "needs a colon"),
        ("weight 3 u = 1", "needs a colon"),
        ("crips: u = 1", "did you mean crisp"),
        ("weight -1: u = 1", "zero or more"),
        ("weight 1,5: u = 1", "zero or more"),
        ("crisp: weight 2: u = 1", "cannot be read"),
        ("ring: Z/4", "one ring"),
        ('"u = 1"', "quotes are for one name"),
        ('"" = 1', "needs a name"),
    ],
)
def test_an_error_names_its_line(line, message):
    with pytest.raises(rl.InputError, match=f"^line 4: .*{message}"):
        rl.System.parse(f"# title\nring: Z/8\n\n{line}\nu = 0")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("\nu = 1", "line 2: a system begins with its ring"),
        ("ring: GF(6)", "line 1: no field"),
    ],
)
def test_a_bad_start(text, message):
    with pytest.raises(rl.InputError, match=message):
        rl.System.parse(text)


def test_limits():
    with rl.limits(equations=2), pytest.raises(rl.LimitError, match=r"line 4: .*'equations'"):
        rl.System.parse(PLAIN)
    with rl.limits(text_length=20), pytest.raises(rl.LimitError, match=r"line 4: .*'text_length'"):
        rl.System.parse(PLAIN)
    with pytest.raises(rl.LimitError, match="line 2"):
        rl.System.parse("ring: Z/8\nu = " + "9" * 5000)


@pytest.mark.parametrize(("name", "product"), [("xy", r"x\*y"), ("x2", r"x\^2"), ("xu", r"x\*u")])
def test_an_unknown_that_looks_like_a_product(name, product, tmp_path):
    text = f"ring: GF(2)[x,y]/(x^3, y^2)\nu = 1\nu + {name} = 0\n"
    with pytest.raises(rl.ParseError, match=f"line 3: {name} may be an unknown, or stand for {product}"):
        rl.System.parse(text)
    path = tmp_path / "system.lin"
    path.write_text(text)
    system = rl.System.read(path, format="lin")
    assert system.unknowns == ("u", name)
    assert rl.System.parse(f"{text}unknowns: {name}") == rl.System.parse(str(system)) == system
    assert rl.System.parse(text.replace(f"+ {name}", f'+ "{name}"')) == system


@pytest.mark.parametrize("line", ["tx + ty = 1 + t", "(1 + t)x + ty = 0", "at + bt = 1", "tx_1 + t^2x_2 = 1"])
def test_a_generator_beside_a_letter_is_no_new_unknown(line):
    with pytest.raises(rl.ParseError, match="may be an unknown"):
        rl.System.parse(f"ring: GF(2)[t]/(t^3)\n{line}")


@pytest.mark.parametrize(
    "text",
    [
        "Z/7\nx_1 = 1\nx1 = 2",
        "Z/7\n\\phi = 1\n\\varphi = 2",
        "GF(4)\nu = z2",
        "Z[i]/(3)\nu = 2j",
        "Z/7\n- u = 1\n- v = 2",
    ],
)
def test_what_only_the_whole_system_puts_in_doubt(text):
    with pytest.raises(rl.ParseError, match=r"may be|one name"):
        rl.System.parse(f"ring: {text}")


def test_other_names_are_unknowns():
    assert rl.System.parse("ring: GF(2)[x]/(x^2)\nmax + x_1 + y2 = x").unknowns == ("max", "x_1", "y2")


@pytest.mark.parametrize("text", RINGS)
def test_text_parses_back(text):
    system = random_system(rl.ring(text), Random(0), arity=3, heaviest=4, crisp=0.2, equations=30)
    system.add({'a "b"\n#': 1, "1": -1, "é": 1, "x²": 1, "crisp": 1}, 1)
    assert rl.System.parse(str(system)) == system


@pytest.mark.parametrize("text", ["(Z/9)[x,y]/(x^3, y^2)", "Z/4 x GF(3)[x,y]/(x^3, y^2)"])
def test_the_fast_reader_agrees_with_the_grammar(text):
    R, rng, read = rl.ring(text), Random(0), 0
    pieces = [
        "u",
        "v",
        "x",
        "y",
        "xy",
        "2",
        "10",
        "0",
        "x^2",
        "2^3",
        "(1 + x)",
        "(-y - 2*x^2)",
        "(u + 1)",
        "()",
        "(1, x)",
        "(x+)",
    ]
    joints = ["+", " + ", "-", " − ", "*", "*", "*", "·", "", " ", "^", " + -", "=", "\t"]
    reader = FastReader(R)

    def side():
        return rng.choice(["", "", "-", " "]) + "".join(
            rng.choice(joints) * bool(i) + rng.choice(pieces) for i in range(rng.randint(1, 4))
        )

    for line in (f"{side()}={side()}" for _ in range(6000)):
        if sides := reader.read(line):
            read += 1
            terms, constant = parse_equation(R, line)
            assert sides == (tuple(terms), tuple(a.vector for a in terms.values()), constant.vector), line
    assert read > 300


@pytest.mark.parametrize("name", ["system-1.lin", "edges-1.csv"])
@pytest.mark.filterwarnings("ignore")
def test_any_text_gives_a_system_or_an_error(tmp_path, name):
    rng, sample, path = Random(name), (SAMPLES / name).read_text(), tmp_path / "mutant"
    outcomes = set()
    for _ in range(200):
        text = mutated(rng, [sample])
        path.write_bytes(text.encode(errors="surrogatepass"))
        try:
            system = rl.System.read(path)
        except rl.RinglabError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert rl.System.parse(str(system)) == system, text
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("line", ["a + b = 1 crisp", "2*a = 1 (crisp)", "a = b  Weight", "a = 1 [weight 3]"])
def test_a_label_at_the_end_is_no_unknown(line):
    with pytest.raises(rl.ParseError, match="line 3: a label comes first"):
        rl.System.parse(f"ring: Z/4\nweight = 2*crisp + weight\n{line}")


DOUBTFUL = [
    *("u = 3 ---(1)", "u = 1 -- first", "(1) -u + v = 3", "[1] u = 3", "u = 5 –(1)"),
    *("u = 0xFF", "u = 0x10", "u + 0b101 = 1", "u = 1e3", "u = 2e3", "u = 2e-3", "u = 1_000", "u + v = True"),
    *(
        "u = NaN",
        "u = 1   (2)",
        "(1)  u + v = 1",
        "(a) u = 1",
        r"u = 1 \quad (2)",
        "u = 3 (I)",
        "u = 3(hard)",
    ),
    *(
        "u = 3 (1a)",
        "u = 3(5)",
        "u = 3 and",
        "v - u = 90deg",
        "u = 3 or -3",
        "f(u) = 1",
        "u(-1) = 1",
        "2  u - v = 1",
    ),
]


@pytest.mark.parametrize("line", DOUBTFUL)
@pytest.mark.parametrize("format", [None, "lin"])
def test_what_may_be_no_factor_is_refused_in_every_format(line, format, tmp_path):
    (tmp_path / "system.txt").write_text(f"ring: Z/7\n{line}\n")
    with pytest.raises(rl.ParseError, match=r"line 2: .* may be .*write"):
        rl.System.read(tmp_path / "system.txt", format=format)
    with pytest.raises(rl.ParseError, match="may be"):
        rl.System("Z/7").add(line)
    with pytest.raises(rl.ParseError, match="may be"):
        rl.System("Z/7", [line])


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("0x1 + 3x2 = 1", "0*x1 + 3*x2 = 1"),
        ("2e1 + 3e2 = 1", "2*e1 + 3*e2 = 1"),
        ("(1)*u = 3*(2)", "u = 6"),
        ("2(3)u = 2(3) + 4(5)", "6*u = 26"),
        ('u = "True"', 'u - "True" = 0'),
        ("u + 10x1 = v - (3)", "u + 3*x1 - v = 4"),
        ("u = 3 (v + w)", "u = 3*v + 3*w"),
        ("total = 2 apples\napples = 1", "total = 2*apples\napples = 1"),
        ("total = 2 apples\nunknowns: apples", "total = 2*apples"),
        ("(u + v) mod 7 == 3\n3u mod 7 = 1", "u + v = 3\n3*u = 1"),
        (r"u = 3~\cdot~v", "u = 3*v"),
    ],
)
def test_plain_products_beside_those(text, plain):
    system = rl.System.parse(f"ring: Z/7\n{text}")
    assert system == rl.System.parse(f"ring: Z/7\n{plain}") == rl.System.parse(str(system))


@pytest.mark.parametrize(
    ("ring", "name"),
    [("GF(2)[x1]/(x1^2)", "x_1"), ("GF(2)[x_1]/(x_1^2)", "x[1]"), ("Z[ζ_5]/(2)", "zeta"), ("Z[i]/(3)", "I")],
)
def test_no_spelling_of_a_generator_is_an_unknown(ring, name):
    with pytest.raises(rl.ParseError, match="may be an unknown, or stand for"):
        rl.System.parse(f"ring: {ring}\nu = {name}\n")


@pytest.mark.parametrize("lines", ["xa = ya + 1", "xx = 1", "xa = x*yb + xu"])
def test_a_file_as_it_was_saved_keeps_its_unknowns(lines):
    text = f"ring: GF(2)[x,y]/(x^2, y^2)\n{lines}\n"
    assert set(rl.System.parse(text).unknowns) == set(re.findall("[a-z]{2}", lines))
    with pytest.raises(rl.ParseError, match="may be an unknown"):
        rl.System.parse(f"# typed\n{text}")


def test_an_unknown_of_no_equation_is_saved():
    system = rl.System.parse("ring: Z/4\nunknowns: w\nu = 1")
    assert rl.System.parse(str(system)).unknowns == system.unknowns == ("u", "w")


@pytest.mark.parametrize(
    ("ring", "line", "plain"),
    [
        ("GF(2)[x1]/(x1^2)", "x_1 = 1", '"x_1" = 1'),
        ("Z/8", "u = 90 deg", "u = 90*deg"),
        ("Z/8", "3(v) = u^1", "3*v = u"),
        ("Z/8", "2  u --v = 1", "2*u + v = 1"),
    ],
)
def test_a_stored_proof_has_one_reading(ring, line, plain):
    system = rl.System(ring, [plain])
    data = rl.prove_optimum(rl.solve(system)).to_dict() | {"system": f"ring: {ring}\n{line}\n"}
    assert rl.OptimumProof.from_dict(data).system == system


@pytest.mark.parametrize("ring", ["Z/4", "GF(2)[x]/(x^3)", "Z/4 x Z/2"])
def test_a_congruence_is_read_or_refused_as_by_the_grammar(ring, monkeypatch):
    seeds = ["3*u + 2v ≡ 5 (mod 4)", "u - x*v = 1 mod 2", "(u + 2*v) mod 4 = 1", "u ⊕ (1 + x)*v == 1"]
    rng, reader = Random(ring), LineReader(rl.ring(ring))
    lines = [*seeds, *(mutated(rng, [*seeds, r"2u_1 - w \equiv -1 \pmod{2}"]) for _ in range(1500))]

    def outcome(line):
        try:
            return reader.equation(line, 1)
        except rl.RinglabError as error:
            return str(error)

    quickly = list(map(outcome, lines))
    monkeypatch.setattr(FastReader, "read", lambda *_: None)
    assert quickly == list(map(outcome, lines))
