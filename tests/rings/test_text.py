import random

import pytest
from hypothesis import given, settings, strategies

import ringlab as rl
from tests.fuzzing import PIECES, mutated
from tests.reference import rows

SAME = {
    "Z/12": [
        "Z mod 12",
        "ZZ/(12)",
        "Z/12ZZ",
        "Z/(2^2*3)",
        "Z/2^2*3",
        "Z/<12>",
        "Z/(24, 36)",
        "IntegerRing(12)",
        "R = Z_{12};",
        "z12",
        r"\Z/12\Z",
        "Z/24/12",
    ],
    "GF(9)": [
        "F9",
        "F_{9}",
        "𝔽₉",
        "GF(9, 'a')",
        "gf(9)",
        r"\mathrm{GF}(3^{2})",
        "GaloisField(9)",
        "GR(3,2)",
        "FF_9",
    ],
    "GR(8,2)": ["GR(2^3, 2)", "GaloisRing(2, 3, 2)", "(Z/8)[alpha]/(alpha^2 + alpha + 1)"],
    "GF(2)[x,y]/(x^2,y^2)": [
        "GF(2)['x,y'].quotient([x^2, y^2])",
        "PolynomialRing(GF(2), 2, 'x,y').quo([x**2, y**2])",
        "PolynomialRing(GF(2), ['x', 'y']).quotient((x^2, y^2))",
        "quo<GF(2)[x,y] | x^2, y^2>",
        "R.<x,y> = GF(2)[]; R.quotient([x^2, y^2])",
        "P<x,y> := PolynomialRing(GF(2), 2);\nQ := quo<P | x^2, y^2>;",
        "R = ZZ/2[x..y]\nS = R/ideal(x^2)+ideal(y^2)",
        "PolynomialRing(GF(2), names='x,y').quotient([x^2, y^2])",
        "ZZ/2[x,y]/((ideal(x))^2, y^2)",
        "F_2[x,y], where x^2 = 0 and y^2 = 0",
        "GF(2)[x]/(x^2)[y]/(y^2)",
        "GF(2)[x,y]/(x^2)+(y^2)",
        "GF(2)[x,y]/(x^2 = y^2 = 0)",
        "F_2+xF_2+yF_2+xyF_2, x^2=y^2=0, xy=yx",
        r"\mathbb{F}_2 + x\mathbb{F}_2 + y\mathbb{F}_2 + xy\mathbb{F}_2 with x^2 = 0 and y^2 = 0",
        "\ufeffGF(2)[x,\u00a0y]/(x²,\u2009y²)\r\n",
    ],
    "GF(2)[u]/(u^3)": ["F_2+uF_2+u^2F_2, u^3=0", "F2[u]/u3", "GF(2)[u]/(u)^3", "GF(2)[u]/(u)(u^2)"],
    "GF(2)[x_1,x_2]/(x_1^2,x_2^2,x_1*x_2)": [
        "F_2[x_{1},x_{2}]/(x_1^2, x_2^{2}, x_1x_2)",
        "𝔽₂[x₁,x₂]/(x₁,x₂)²",
    ],
    "GF(2)[x1,x2]/(x1^2,x2^3)": ["F2[x1,x2]/(x1², x2³)"],
    "GF(4)[x]/(x^2 + alpha)": [r"\mathbb{F}_4[x]/(x^2+\alpha)", "GF(4)[x]/(x² + α)"],
    "Z/2 x Z/2 x Z/2": [
        "(Z/2)^3",
        "GF(2)^3",
        "Z_2xZ_2xZ_2",
        "Z/2Z x Z/2Z X Z/2Z",
        "Z/2xZ/2 * Z/2",
        r"Z_2 \oplus (Z_2 \times Z_2)",
    ],
    "(Z/5)[i]/(i + 2)": ["Z[i]/(2 + i)"],
    "(Z/3)[i]/(i^2 + 1)": ["Z_3[i]", "Z[i]/(3, i^2 + 1)"],
    "Z/4": [
        r"{\mathbb{Z}}_4",
        r"\frac{\mathbb{Z}}{4\mathbb{Z}}",
        "Z/(4Z)",
        "Z_8/4Z_8",
        r"\mathds{Z}_4",
        "R := Integers(4);;",
        "Ring of integers modulo 4",
    ],
    "(Z/4)[omega]/(omega^2 - 2)": [r"Z_4+\omega Z_4, \omega^2=2", "Z_4 + Z_4ω, ω² = 2"],
    "GF(2)[v]/(v^3)": [
        "F2 + vF2 + v2F2, v3 = 0",
        r"F_2 \oplus vF_2 \oplus v^2F_2, v^3=0",
        "F_2+F_2v+F_2v^2, v^3=0",
    ],
    "GF(4)[x]/(x^2 + alpha*x)": [
        "GF(4, name='a')[x]/(x^2 + a*x)",
        "(Finite Field in a of size 2^2)[x]/(x^2 + a*x)",
    ],
    "GF(2)[x_1,x_2,x_3]/(x_1,x_2,x_3)^2": ["ZZ/2[x_1..x_3]/(x_1,x_2,x_3)^2"],
    "GF(3)[x,y]/(x^2 + y^2, (x,y)^3)": ["GF(3)[x,y]/((x,y)^3 + (x^2 + y^2))"],
    "R_KNT": ["r_knt", r"R_{\rm KNT}", r"$R_{\mathrm{KNT}}$", "RKNT"],
    "GF(2)[x,y]/(x^2, x*y, y^3)": ["R_APX/(x^2)"],
}


@pytest.mark.parametrize(
    ("text", "plain"), [(text, plain) for plain in SAME for text in SAME[plain]], ids=ascii
)
def test_spellings_of_one_ring(text, plain):
    assert rl.ring(text) == rl.ring(plain)


@pytest.mark.parametrize(
    "text", ["x²y + 2", "x^{2} \\cdot y − 1", "2 + x2y", "yx**2 + 1/2", r"\frac{1}{2} + (x)(x)y"], ids=ascii
)
def test_spellings_of_one_element(text):
    ring = rl.ring("GF(3)[x,y]/(x^3, y^2)")
    assert ring(text) == ring.gens[0] ** 2 * ring.gens[1] + 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Z_2^3", r"ambiguous.*Z/2\^3 or \(Z/2\)\^3"),
        ("F_2^3", r"ambiguous.*GF\(2\^3\) or GF\(2\)\^3"),
        ("Z[i]/(4, 1 + i)", "ambiguous.*Z/2.*Z/4"),
        ("GF(2)[a,b,ab]/(a^2, b^2, ab^2, aab)", r"ambiguous: write a\*a\*b or a\*ab"),
        ("R_KTN", "did you mean R_KNT"),
        ("Z/nZ", "n has no value"),
        ("F_q[x]/(x^2)", "q has no value"),
        ("k[x]/(x^2)", "no size"),
        ("Z/1", "zero ring"),
        ("GF(2)[x]/(x, x + 1)", "zero ring"),
        ("Z", "infinite"),
        ("Z[x]/(x^2)", "infinite"),
        ("GF(1)", "prime power"),
        ("GR(6,2)", "prime power"),
        ("GF(4)[alpha]/(alpha^2)", "generator"),
        ("(Z/2 x Z/3)[x]/(x^2)", "each factor"),
        ("Z_4+uZ_4, u^3=0", "not the sum of the copies"),
        ("Z_4+2uZ_4, u^2=0", "not the sum of the copies"),
        ("Z_4[i]/(1 + i)", "ambiguous"),
        ("GF2^8", "ambiguous"),
        ("GR(4, 4^2)", "ambiguous"),
        ("Z_{(2)}/(8)", "ambiguous"),
        ("GF(3)[x,y]/((x,y)^3 + x^2 + y^2)", "ambiguous"),
        ("GF(3)[x,y]/((x,y)^3 + x2 + y2)", "ambiguous"),
        ("GF(2)[x]/x^3+(x)^2", "in brackets"),
        ("F_2[x]/x^2+1", "in brackets"),
        ("F_3[x1,x2]/(x1^3, x2^3, x21)", "x21 is not declared"),
        ("F_3[x]/(x^3, x0)", "x0 is not declared"),
        ("PolynomialRing(GF(2), 3, 'x,y').quotient([x^2, y^2])", "name each one"),
        ("Z/4 + Z/3", "direct sum"),
        ("GF(2)[x]/(x^2) x", "expected a ring"),
        ("Z/4.5", "expected the end"),
        ("", "expected a ring"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(rl.InputError, match=message):
        rl.ring(text)


@pytest.mark.parametrize("text", ["GF(2)[x1,x2]/(x1^2, x2^3)", "Z/4 x Z/9", "(Z/4)[i]/(i^3)"])
def test_what_we_print_reads_back(text):
    ring = rl.ring(text)
    assert rl.ring(str(ring)) == ring
    for ideal in ring.ideals():
        assert ring.ideal(str(ideal)) == ring.ideal(ideal.latex()) == ideal


def test_an_error_points_at_the_place():
    with pytest.raises(rl.ParseError) as error:
        rl.ring("𝔽₂[x]/(x², w)")
    *_, quoted, caret = str(error.value).splitlines()
    assert quoted[caret.index("^")] == "w"


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("GF(2)[x]/(x^99999999999)", "exponent"),
        ("Z/9^9^9^9", "modulus_bits"),
        ("GF(2)[x,y,z]/((x,y,z)^5000)", "terms"),
        ("GF(2)[x]/" + "(" * 20_000 + "x" + ")" * 20_000, "nesting"),
        ("Z/" + "2^" * 20_000 + "2", "nesting"),
        ("Z/" + "9" * 100_000, "modulus_bits"),
        ("GF(2)[x,y]/(x^100, y^100)", "dimension"),
        ("GF(2)^99999999999", "variables"),
        ("GF(2,99999999999)", "modulus_bits"),
        (" " * 3_000_000, "text_length"),
    ],
    ids=lambda value: value[:30],
)
def test_limits(text, limit):
    with pytest.raises(rl.LimitError, match=f"'{limit}'"):
        rl.ring(text)


def test_a_caller_changes_a_limit():
    with rl.limits(dimension=10_000):
        assert rl.ring("GF(2)[x,y]/(x^80, y^70)").order == 2**5600
    with rl.limits(dimension=3), pytest.raises(rl.LimitError):
        rl.ring("R_APX")
    with rl.limits(nesting=10**6), pytest.raises(rl.LimitError, match="recursion"):
        rl.ring("(" * 20_000 + "Z/4" + ")" * 20_000)


def test_work_that_explodes_ends_at_the_time_limit():
    hard = rl.ring(f"Z/{(2**521 - 1) * (2**607 - 1)}")
    cyclic = ", ".join(
        "+".join("*".join(("abcdefghi" * 2)[i : i + k]) for i in range(9)) for k in range(1, 9)
    )
    with rl.limits(seconds=1):
        with pytest.raises(rl.TimeLimitError, match="factor"):
            hard.local_factors()
        with rl.limits(modulus_bits=50_000), pytest.raises(rl.TimeLimitError, match="maximal ideals"):
            rl.ring("Z/(2^44497 - 1)").is_local()
        with pytest.raises(rl.TimeLimitError, match="Gröbner"):
            rl.ring(f"GF(101)[{','.join('abcdefghi')}]/({cyclic}, abcdefghi - 1)")


def test_any_text_gives_a_ring_or_an_error_of_ours():
    rng, outcomes = random.Random(0), set()
    seeds = [row["text"] for row in rows("spellings")] + [text for texts in SAME.values() for text in texts]
    seeds = [text for text in seeds if not any(order in text for order in ("9", "25", "GR", "Galois"))]
    ring = rl.ring("GF(3)[x,y]/(x^3, y^2) x Z/4")
    for _ in range(700):
        for read, text in [
            (rl.ring, mutated(rng, seeds)),
            (ring, mutated(rng, ["(x^2*y + 1/2, 3)^-1 - 2xy"])),
        ]:
            try:
                with rl.limits(dimension=200, terms=2000, seconds=2):
                    result = read(text)
                assert read(str(result)) == result
                outcomes.add("result")
            except rl.RinglabError:
                outcomes.add("error")
    assert outcomes == {"result", "error"}


@settings(derandomize=True, database=None, deadline=None, max_examples=120)
@given(strategies.lists(strategies.sampled_from(PIECES) | strategies.characters(), max_size=8).map("".join))
def test_any_characters_in_a_relation(text):
    try:
        ring = rl.ring(f"GF(2)[x]/(x^4, {text})")
    except rl.RinglabError as error:
        assert str(error).strip()
    else:
        assert rl.ring(str(ring)) == ring
