"""The limit 'seconds' holds for every operation. No test here depends on the real clock."""

import inspect
import itertools
import math
import operator
import sys
import traceback
from contextlib import suppress
from types import SimpleNamespace

import pytest

import ringlab as rl
from ringlab import budget

# Both are too large for a stored multiplication table, so each of their operations passes checkpoints.
LOCAL, PRODUCT = "(Z/4)[x]/(x^90)", "(Z/4)[x]/(x^45) x GF(3)[x]/(x^45 - x^44)"


def objects(text):
    """Fresh objects of each kind, with nothing cached."""
    R = rl.ring(text)
    a = R("1 + x + 2*x^40")
    A = rl.Matrix(R, [[a, "x"], [0, 1]])
    return {"R": R, "a": a, "I": R.ideal("x^3", 6), "A": A, "f": R.projection("x^44")}


def calls(text):
    """Each public member of those objects that takes no argument, and then the others."""
    for symbol, instance in objects(text).items():
        for name, member in inspect.getmembers(type(instance)):
            if name.startswith("_"):
                continue
            if inspect.isfunction(member):
                if len(inspect.signature(member).parameters) == 1:
                    yield text, symbol, operator.methodcaller(name)
            else:
                yield text, symbol, operator.attrgetter(name)
    yield from ((text, None, call) for call in WITH_ARGUMENTS)


WITH_ARGUMENTS = [
    lambda R, **_: R.ideal("x^2 + 2"),
    lambda R, **_: R.annihilator("x"),
    lambda R, I, **_: R / I,
    lambda R, **_: R.roots([-1, 1]),
    lambda R, **_: R.ideal(1) == R.ideal("1 + x"),
    lambda a, **_: (a * a, a**5, a**-1, 1 / a),
    lambda a, **_: (a.divides("x"), a.quotient(a), a.subs(x=0)),
    lambda I, **_: (I + I, I * I, I & I, I**3, I <= I, I.colon("x"), hash(I)),
    lambda a, I, **_: (a + I) & (1 + I),
    lambda A, **_: (A @ A, A @ [1, "x"], [1, "x"] @ A, A**3, A + A, A * "x", A.solve([1, 1])),
    lambda A, **_: (A.image().generators, A.kernel() <= A.image(), A.image() == A.image()),
    lambda f, a, **_: (f(a), f.preimage(1), f * f.source.projection()),
    lambda R, a, **_: R.decomposition().join(R.decomposition().split(a)),
    lambda R, **_: (rl.direct_sum(R, R), rl.group_ring(R, 2), rl.tensor_product(R, "Z/6")),
    lambda R, **_: (rl.idealization(R.ideal("x^43")), rl.subring(R, "x^9"), rl.associated_graded_ring(R)),
    lambda R, **_: rl.fiber_product(R.projection("x"), R.projection("x")),
]


@pytest.mark.parametrize(("text", "symbol", "call"), [*calls(LOCAL), *calls(PRODUCT)])
def test_no_operation_reaches_a_checkpoint_without_a_deadline(text, symbol, call, monkeypatch):
    given, unbounded = objects(text), set()

    def clock():
        if sys._getframe(1).f_code.co_name == "checkpoint" and budget._deadline.get() == math.inf:
            unbounded.add(tuple(frame.name for frame in traceback.extract_stack(limit=8)))
        return 0

    monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=clock))
    with rl.limits(listing=20), suppress(rl.InputError, rl.LimitError):
        call(**given) if symbol is None else call(given[symbol])
    assert not unbounded


@pytest.mark.parametrize(
    "call",
    [
        lambda R, **_: R.local_factors(),
        lambda R, a, **_: R.ideal(a).order,
        lambda R, a, **_: R.annihilator(a),
        lambda a, **_: a.inverse(),
        lambda a, **_: a * a,
        lambda A, **_: A @ A,
    ],
)
def test_the_limit_stops_an_operation_and_leaves_the_ring_whole(call, monkeypatch):
    given = objects(PRODUCT)
    with monkeypatch.context() as patch:
        patch.setattr(budget, "time", SimpleNamespace(monotonic=itertools.count(step=0.6).__next__))
        with rl.limits(seconds=1), pytest.raises(rl.TimeLimitError, match=r"of 1 s \(the limit 'seconds'\)"):
            call(**given)
    assert call(**given) == call(**objects(PRODUCT))
