import itertools
import random
import shutil
import subprocess

import pytest

import ringlab as rl
from ringlab.reading.printing import polynomial_text
from tests.fuzzing import mutated
from tests.rings.notations import PAPERS, REFUSED, SCRIPTS

CASES = [(text, plain) for table in (PAPERS, SCRIPTS) for plain, texts in table.items() for text in texts]


@pytest.mark.parametrize(("text", "plain"), CASES, ids=lambda text: ascii(text[:60]))
def test_a_notation_gives_the_ring_of_its_plain_form(text, plain):
    ring = rl.ring(text)
    assert ring == rl.ring(plain) == rl.ring(str(ring))
    assert rl.ring(text.replace("\n", "\r\n")) == ring
    assert rl.ring(ring.latex()).order == ring.order


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=ascii)
def test_refusals(text, message):
    with pytest.raises(rl.InputError, match=message):
        rl.ring(text)


def test_an_error_points_into_the_session_as_it_was_pasted():
    with pytest.raises(rl.ParseError, match="line 3") as error:
        rl.ring("sage: P.<x> = GF(2)[]; P\nUnivariate Polynomial Ring\nsage: P.quotient(x^2 + w)")
    *_, quoted, caret = str(error.value).splitlines()
    assert quoted.startswith("  sage:") and quoted[caret.index("^")] == "w"


def test_elements_and_equations_share_the_notation():
    ring = rl.ring("Z[√-5]/(6)")
    assert ring("(1 + √-5)(1 - √-5)") == 0 != ring("1 + sqrt(-5)")
    assert rl.System("Z/4", [r"u_1 + \dots + u_3 = 1"]).unknowns == ("u_1", "u_2", "u_3")
    with pytest.raises(rl.ParseError, match="square root"):
        rl.System(ring, ["u = √2"])


def random_relation(rng, modulus):
    monomials = [m for m in itertools.product(range(4), repeat=2) if any(m)]
    f = {m: rng.randrange(1, modulus) for m in rng.sample(monomials, rng.randint(1, 3))}
    return polynomial_text(f, "xy", ascending=False)


@pytest.mark.parametrize("modulus", [2, 3, 4])
def test_a_power_series_ring_is_the_local_factor_at_the_origin(modulus):
    rng, compared = random.Random(modulus), 0
    for _ in range(60):
        relations = ", ".join(random_relation(rng, modulus) for _ in range(rng.randint(2, 3)))
        try:
            whole = rl.ring(f"(Z/{modulus})[x,y]/({relations})")
        except rl.InputError:
            continue
        nilpotency = whole.order.bit_length()
        at_origin = whole.quotient(f"x^{nilpotency}", f"y^{nilpotency}")
        assert rl.ring(f"(Z/{modulus})[[x,y]]/({relations})") == at_origin
        compared += at_origin != whole
    assert compared >= 3


@pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")
def test_singular_agrees_on_its_own_scripts():
    rng, scripts = random.Random(0), []
    for ordering in ["dp", "ds"] * 30:
        relations = ", ".join(random_relation(rng, 3) for _ in range(2))
        if rng.random() < 0.5:
            relations = relations.replace("*", "").replace("^", "", rng.randint(1, 9))
        if "^2y" not in relations and "^3y" not in relations:  # Singular would take 2y for the exponent.
            scripts.append(f"ring r = 3,(x,y),{ordering}; ideal I = {relations}; vdim(std(I));")
    done = subprocess.run(
        ["Singular", "-q"], input="\n".join(scripts), capture_output=True, text=True, check=True
    )
    dimensions = [int(line) for line in done.stdout.splitlines() if not line.startswith("//")]
    for script, dimension in zip(scripts, dimensions, strict=True):
        if dimension < 0:
            with pytest.raises(rl.InputError, match="infinite"):
                rl.ring(script)
        else:
            assert rl.ring(script).order == 3**dimension


def test_any_text_near_these_gives_a_ring_or_an_error_of_ours():
    rng, outcomes = random.Random(1), set()
    seeds = [text for text, _ in CASES + REFUSED]
    for _ in range(1200):
        text = mutated(rng, seeds)
        try:
            with rl.limits(dimension=100, terms=2000, seconds=1):
                ring = rl.ring(text)
        except rl.RinglabError:
            outcomes.add("error")
        else:
            assert rl.ring(str(ring)) == ring, text
            outcomes.add("ring")
    assert outcomes == {"ring", "error"}
