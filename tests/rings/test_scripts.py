"""Random scripts, against the programs themselves and against changes that mean nothing."""

import pickle
import re
import shutil
import subprocess
from random import Random

import pytest

import ringlab as rl
from tests.rings.notations import SCRIPTS


def polynomial(rng, names, depth=2):
    """An expression in x, y and the named polynomials, with the brackets and signs that people get wrong."""
    if depth == 0 or rng.random() < 0.2:
        return rng.choice(["x", "y", "x", "y", "x^2", "y^n", "2*x", "x^2^2", *names])
    f, g = polynomial(rng, names, depth - 1), polynomial(rng, names, depth - 1)
    forms = [
        "{} + {}",
        "{} - {}",
        "{}*{}",
        "({})*({})",
        "({}) + ({})",
        "({})^2",
        "-({})^2",
        "{}*({})",
        "({})",
    ]
    return rng.choice(forms).format(f, g)


def ideal(rng, names, ideals, forms):
    parts = {letter: polynomial(rng, names) for letter in "fg"}
    parts |= {letter: rng.choice(ideals or ["ideal(x^2, y)"]) for letter in "IJ"}
    return rng.choice(forms).format(**parts)


COMMON = ["ideal({f}, {g})", "{I} + {J}", "{I}*{J}", "({I})^2", "{I} + ideal({f})", "({f})*{I}", "{I} + {f}"]
SINGULAR = [
    *COMMON,
    "{f}, {g}",
    "{I}, {f}",
    "std({I})",
    "jacob({f})",
    "maxideal(n)",
    "xy^2, 2x2y",
    "1/2y2, x3",
]
SINGULAR += ["({f}, {g}) + (x, y)", "({f}, {g})^2", "({f})/x", "n/2*x, y2", "1 / 2*x + y2, x3"]
MACAULAY2 = [*COMMON, "ideal{{{f}, {g}}}", "ideal({{{f}, {g}}} + {{x, y}})", "(ideal vars S)^n", "trim({I})"]
MACAULAY2 += ["ideal(gens({I}))", "monomialIdeal({f}, y^2)", "ideal(S_0^2, S_1*({f}))", "ideal x^2 + {I}"]
MACAULAY2 += [
    "ideal(matrix{{{{x, y}}, {{y, {f}}}}}^2)",
    "ideal(({f}) // x)",
    "ideal({f}, {g})^2",
    "({I})^[3]",
]


def statements(rng, forms, typed):
    """Assignments of numbers, polynomials and ideals, and the name of the last ideal."""
    lines, names, ideals = [f"{'int ' * typed}n = {rng.randint(2, 3)}"], [], []
    for name in rng.sample("fgh", rng.randint(0, 2)):
        lines.append(f"{'poly ' * typed}{name} = {polynomial(rng, names)}")
        names.append(name)
    for name in rng.sample("IJK", rng.randint(1, 3)):
        lines.append(f"{'ideal ' * typed}{name} = {ideal(rng, names, ideals, forms)}")
        ideals.append(name)
    return lines, ideals[-1]


def compare(scripts, output):
    """ringlab may refuse a script, but any ring that it gives has the program's dimension."""
    dimensions = dict(re.findall(r"(?m)^answer (\d+) (\d+)", output))
    agreed = 0
    for number, script in enumerate(scripts):
        if str(number) in dimensions:
            try:
                order = rl.ring(script).order
            except rl.InputError:
                continue
            assert order == 3 ** int(dimensions[str(number)]), script
            agreed += 1
    assert agreed > len(scripts) // 3


@pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")
def test_random_scripts_against_singular(seed=0, count=200):
    rng, scripts = Random(seed), []
    for _ in range(count):
        lines, last = statements(rng, SINGULAR, typed=True)
        ring = f"ring r = 3,(x,y),{rng.choice(['dp', 'lp', 'ds'])}"
        scripts.append("; ".join([ring, *lines, f"qring q = std({last} + maxideal(7));"]))
    # An error ends a procedure, so a script that Singular rejects gives no answer.
    program = "".join(
        f'proc p{i}() {{ {script} print("answer {i} " + string(vdim(std(ideal(0))))); }}\np{i}();\n'
        for i, script in enumerate(scripts)
    )
    compare(scripts, subprocess.run(["Singular", "-q"], input=program, capture_output=True, text=True).stdout)


@pytest.mark.skipif(not shutil.which("M2"), reason="Macaulay2 is not installed")
def test_random_scripts_against_macaulay2(seed=0, count=200):
    rng, scripts = Random(seed), []
    for _ in range(count):
        lines, last = statements(rng, MACAULAY2, typed=False)
        scripts.append("; ".join(["S = ZZ/3[x,y]", *lines, f"R = S/({last} + (ideal(x,y))^7)"]))
    program = "".join(
        f'x = symbol x; y = symbol y; try ({script}; print("answer {i} " | numcols basis R));\n'
        for i, script in enumerate(scripts)
    )
    done = subprocess.run(
        ["M2", "--silent", "--no-prompts", "--no-debug", "-q"], input=program, capture_output=True, text=True
    )
    compare(scripts, done.stdout)


WRITTEN = {
    "#": ("sage: ", "P.<x,y> = GF(3)[]", "f = x^2^2 + y", "I = P.ideal([f] + [y^3])", "P.quotient(I)"),
    "--": (
        "i1 : ",
        "S = ZZ/3[x,y, MonomialOrder => Lex]",
        "f = x^2^3 + y",
        "I = ideal(f) + ideal{y^3}",
        "R = S/I",
    ),
    "//": ("> ", "ring r = 3,(x,y),dp;", "poly f = xy^2 + x3;", "ideal I = f, y3;", "qring q = std(I);"),
    "// ": ("> ", "P<x,y> := PolynomialRing(GF(3), 2);", "f := P.1^2^2 + y;", "quo<P | f, y^3>;"),
    "# ": ("gap> ", 'P := PolynomialRing(GF(3), ["x", "y"]);;', "f := P.1^2 + y;;", "P/Ideal(P, [f, y^3]);"),
}
REMARKS = [
    "=> 256 elements",
    "n := 7",
    "it's (x, y",
    "ring r = 2,x,dp;",
    "R = S/x",
    "// -- # %",
    "i1 : P.<x>",
    '"',
]


@pytest.mark.parametrize("mark", WRITTEN)
def test_a_comment_a_prompt_or_another_name_changes_nothing(mark):
    prompt, *lines = WRITTEN[mark]
    ring, rng = rl.ring("\n".join(lines)), Random(mark)
    for _ in range(40):
        lead, new = rng.choice(["", prompt]), rng.choice("abdikmwz")
        remarked = [f"{lead}{line}  {mark} {rng.choice(REMARKS)}" for line in lines]
        assert rl.ring("\n".join(remarked)) == ring, remarked
        assert rl.ring(re.sub(r"\bf\b", new, "\n".join(lead + line for line in lines))) == ring


@pytest.mark.parametrize(
    "script", [text for texts in SCRIPTS.values() for text in texts if "<x" in text], ids=ascii
)
def test_a_renamed_variable_changes_no_order(script):
    assert rl.ring(re.sub(r"\bx\b", "z", script)).order == rl.ring(script).order


@pytest.mark.parametrize(
    "script",
    [
        "P.<x> = GF(2)[]\nS.<w> = P.quotient(x^2 + x + 1)",
        "P.<x> = GF(2)[]\nS = P.quotient(x^2 + x + 1); w = S.gen()",
        "P<x> := PolynomialRing(GF(2)); S<w> := quo<P | x^2 + x + 1>;",
    ],
)
def test_a_second_name_is_the_generator_also_in_a_saved_system(script):
    ring = rl.ring(script)
    assert ring("w") == ring("x") and str(ring) == "GF(2)[x]/(x^2 + x + 1)"
    system = rl.System(ring, ["u = w", "u = 1"])
    assert system.unknowns == ("u",)
    assert rl.System.parse(str(system)) == system


@pytest.mark.parametrize(("p", "k", "degree"), [(2, 2, 16), (2, 3, 64), (3, 2, 81)])
def test_a_galois_ring_prints_with_one_reading(p, k, degree):
    ring = rl.ring(f"GR({p},{k},{degree})")
    assert ring.order == p ** (k * degree)
    assert rl.ring(str(ring)) == rl.ring(ring.latex()) == ring == pickle.loads(pickle.dumps(ring))
    assert rl.verify(rl.classify(ring, properties=["field"]).to_dict())
