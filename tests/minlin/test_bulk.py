"""The ways of reading and solving a very long system, tried on short ones beside the usual ways."""

import errno
import pickle
from random import Random

import pytest

import ringlab as rl
from ringlab.minlin.arrays import EquationArrays
from ringlab.minlin.compiled import compiled
from ringlab.minlin.exact import large, search
from ringlab.minlin.formats import lin
from ringlab.minlin.formats import lin_bulk as bulk
from ringlab.minlin.linear.coprime import factors_of
from tests.fuzzing import mutated
from tests.minlin.definitions import broken_sets, optimum, random_cosets, random_system

NAMES = [
    "u",
    "v_1",
    "w20",
    "a",
    "_",
    "z5",
    *(start + "1" * n + "2" for start in "uv" for n in (6, 7, 14, 15)),
]


def in_bulk(monkeypatch):
    monkeypatch.setattr(lin, "_LONG_TEXT", 0)
    monkeypatch.setattr(lin, "FEWEST_IN_ARRAYS", 1)
    monkeypatch.setattr(search, "_FEWEST_IN_BULK", 1)
    monkeypatch.setattr(search, "_FEWEST_SIGNED_IN_BULK", 1)
    monkeypatch.setattr(bulk, "_CHUNK", 50)
    monkeypatch.setattr(large, "_ROWS_FOR_AN_ERROR", 1)


def random_text(rng):
    def term():
        number, name = str(rng.choice([0, 1, 2, 7, 10**17])), rng.choice(NAMES)
        return rng.choice([name, name, number, f"{number}*{name}", number + name, f"{number} * {name}"])

    def side():
        terms = [rng.choice([" + ", " - ", "+", "-"]) + term() for _ in range(rng.randrange(3))]
        return rng.choice(["", "", "-", " "]) + term() + "".join(terms)

    def line():
        label = rng.choice(["", "", "crisp: ", "weight 12:", " weight 3 : "])
        equation = f"{label}{side()} = {side()}{rng.choice(['', ' ', ' # é = 1: x'])}"
        return rng.choice([equation] * 5 + ["", "# note"])

    lines = [line() for _ in range(rng.randint(1, 8))]
    return "\n".join(
        [f"# a title\nring: Z/{rng.choice([2, 12, 2**31 - 1])}", *lines, "u = 1" + rng.choice(["", "\n"])]
    )


def reading(text):
    try:
        system = rl.System.parse(text)
    except rl.RinglabError as error:
        return str(error), False
    facts = system.unknowns, system.equations, [e.text for e in system], str(system)
    return facts, isinstance(system._equations, EquationArrays)


def test_reading_in_bulk_changes_nothing(monkeypatch):
    rng = Random(1)
    plain = [random_text(rng) for _ in range(60)]
    odd = [
        "u = 0x1F",
        "u = true",
        "u = 1e3",
        "u = 1mod8",
        "u = 1 crisp",
        "weight 0: u = 1",
        "crisp u = 1",
        "u = weight",
        "x: u = 1",
        "crispy: u = 1",
        "height 2: u = 1",
        "1 = 1",
        "u_1 = u1",
        "u v = 1",
        "- u = 1\n- v = 2",
        "u_1 = 1\nunknowns: u1",
    ]
    texts = plain + [f"ring: Z/8\n{line}" for line in odd] + [mutated(rng, plain) for _ in range(300)]
    expected = [reading(text)[0] for text in texts]
    in_bulk(monkeypatch)
    found, were_bulk = zip(*map(reading, texts), strict=True)
    assert list(found) == expected
    assert all(were_bulk[: len(plain)]) and sum(were_bulk[len(plain) :]) > 10


def test_a_system_in_arrays_behaves_like_any_other(monkeypatch):
    rng = Random(2)
    text = random_text(rng)
    usual = rl.System.parse(text)
    in_bulk(monkeypatch)
    system = rl.System.parse(text)
    for _ in range(20):
        values = {name: rng.randrange(3) for name in system.unknowns}
        assert system.violated(values) == usual.violated(values)
    assert pickle.loads(pickle.dumps(system)) == usual and system._repr_html_() == usual._repr_html_()
    copy = system.copy()
    assert copy.add("z = 1") == usual.add("z = 1")
    assert copy == usual and len(system) == len(usual) - 1


def merging_of(system, rng):
    return large.LongSystem.of(system, factors_of(system.ring), rng)


def broken_under(system, merging):
    assignment = dict(zip(system.unknowns, merging.values.tolist(), strict=False))
    return [i for i, e in enumerate(system) if not e.holds(assignment)]


@pytest.mark.parametrize("modulus", [2, 8, 27, 360, 2**30, 2**31 - 1, 2**62, 2**64, 3**50])
def test_bulk_elimination_solves_a_consistent_system(modulus):
    for family in ("uniform", "zero-divisors"):
        system = rl.random_system(f"Z/{modulus}", 60, 90, 0, family="uniform" if modulus % 4 else family)
        merging = merging_of(system, Random(0))
        next(merging.first_steps())
        assert merging.broken() == broken_under(system, merging) == []


@pytest.mark.parametrize("layers", [1, 2000], ids=["a search that is cut short", "a whole search"])
@pytest.mark.parametrize("modulus", [2, 4, 16, 9, 5, 12])
def test_bulk_elimination_against_the_definition(monkeypatch, modulus, layers):
    """It breaks nothing exactly if the system is consistent, and its residues are the true ones."""
    monkeypatch.setattr("ringlab.minlin.linear.bulk._LEAST_LAYERS", layers)
    monkeypatch.setattr("ringlab.minlin.exact.merging._FEW", -1)
    R, rng, answers = rl.ring(f"Z/{modulus}"), Random(modulus), set()
    for _ in range(40):
        system = random_system(R, rng, crisp=0.2, equations=7, assignments=4096 if modulus > 9 else 750)
        merging, is_consistent = merging_of(system, rng), frozenset() in broken_sets(system)
        for _ in merging.first_steps():
            assert merging.broken() == broken_under(system, merging)
            assert is_consistent == (not merging.broken())
        answers.add(is_consistent)
    assert answers == {True, False}


@pytest.mark.parametrize("work", [0, 10**9], ids=["handing over at once", "to the end"])
@pytest.mark.parametrize("ring", ["Z/2", "Z/4", "Z/9", "Z/12"])
def test_solving_near_the_errors_against_the_definition(monkeypatch, ring, work):
    in_bulk(monkeypatch)
    monkeypatch.setattr(search, "_WORK_NEAR_ERRORS", work)
    R, rng = rl.ring(ring), Random(ring)
    for number in range(16):
        system = random_system(R, rng, heaviest=5, crisp=0.1, equations=16, assignments=750)
        system = rl.System.parse(f"{system}\nu0 + u0 = 1\nu1 - u1 = 0")
        cosets = random_cosets(system, rng) if number == 0 else None
        solution, best = rl.solve(system, within=cosets), optimum(system, broken_sets(system, cosets))
        assert (solution.cost, solution.lower_bound) == (best, best)


def test_few_errors_are_proved_without_making_the_equations(monkeypatch):
    text = str(rl.random_system("Z/12", 1000, 3000, 8))
    expected = rl.solve(rl.System.parse(text)).cost
    in_bulk(monkeypatch)
    monkeypatch.setattr(bulk, "_CHUNK", 10_000)
    system = rl.System.parse(text)
    assert rl.solve(system, time_limit=0).status == "feasible"
    system = rl.System.parse(text)
    solution = rl.solve(system)
    assert (solution.status, solution.cost) == ("optimal", expected)
    assert len(system._equations._made) < 300
    assert "unknowns: " in text and len(solution.assignment) == len(system.unknowns) == 1000
    assert solution.why(solution.deleted[0]).clash


def test_a_loop_is_compiled_though_the_disk_is_full(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def double(n):
        return 2 * n

    monkeypatch.setattr("numba.core.caching.Cache.save_overload", full)
    assert compiled(double, "i8(i8)")(21) == 42
