"""The one entry point of the MinLin solvers."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from importlib import import_module

from ringlab.budget import deadline, seconds_left
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.arguments import seeded_random
from ringlab.minlin.encoding import Within, cosets_of
from ringlab.minlin.exact.progress import BoundsCallback
from ringlab.minlin.exact.search import solve_exactly
from ringlab.minlin.scaling import with_whole_weights
from ringlab.minlin.solutions import Solution
from ringlab.minlin.systems import System, checked_system
from ringlab.minlin.weights import Weight

METHODS = ("exact", "bergen", "majority")
_SECONDS_TO_CHECK_AN_EQUATION = 1.5e-6


def solve(
    system: System,
    method: str = "exact",
    time_limit: float | None = None,
    *,
    seed: int = 0,
    within: Within = None,
    at_most: Weight | float | None = None,
    progress: bool | BoundsCallback | None = None,
    search: str | None = None,
) -> Solution:
    """Find the lightest set of equations whose deletion makes the system consistent.

    `method` is "exact", "bergen" for the paper's approximation, or "majority" for that of Theorem H. At the
    time limit, or at Ctrl-C, the answer is the best assignment so far with a true lower bound.

    The majority method also takes `search`: "fpt" for Lemma 1 as stated, or by default "exact".

    The exact method also takes `within`, which holds every unknown to one ideal or coset, or maps
    some to their own; and `at_most`, which ends the search once `Solution.at_most` can answer.

    A long search shows its progress on a terminal or in a notebook. `progress` may be True to show it
    anywhere, False to hide it, or a function, which is called with the lower and the upper bound.

    >>> system = System("Z/8", ["crisp: x = 4", "2*a = x", "weight 2: 3*a = b", "weight 2: a = 3*b + 4"])
    >>> solution = solve(system)
    >>> solution.status, solution.cost, solution.deleted
    ('optimal', 2, (<line 4: weight 2: a = 3*b + 4>,))
    """
    system = checked_system(system)
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"the method is {' or '.join(map(repr, METHODS))}, not {shorten(repr(method))}")
    if method != "exact" and (within is not None or at_most is not None):
        raise InputError("only the exact method takes an ideal, a coset or a bound on the cost")
    if method != "majority" and search is not None:
        raise InputError("only the majority method takes a search")
    if method == "majority":
        by_rounds: Callable[..., Solution] = import_module("ringlab.minlin.majority").approximate
        return by_rounds(
            system, search="exact" if search is None else search, time_limit=time_limit, progress=progress
        )
    if method == "bergen":
        approximate: Callable[..., Solution] = import_module("ringlab.minlin.bergen").approximate
        return approximate(system, time_limit=time_limit, seed=seed, progress=progress)
    cosets, rng = cosets_of(system, within), seeded_random(seed)

    def exactly(whole: System, budget: int | None, report: BoundsCallback) -> Solution:
        return solve_exactly(whole, cosets, budget, rng, report)

    with deadline(time_limit), _time_to_answer(system):
        return with_whole_weights(exactly, system, at_most, progress)


def _time_to_answer(system: System) -> AbstractContextManager[None]:
    """Stop early enough to work out the cost by the deadline, which for a million equations takes seconds."""
    left = seconds_left()
    return deadline(max(left / 2, left - _SECONDS_TO_CHECK_AN_EQUATION * len(system)))
