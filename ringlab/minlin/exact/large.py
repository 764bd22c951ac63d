"""A very long system with few errors. After one elimination in bulk, it looks only near those."""

from random import Random

import numpy as np

from ringlab.minlin.arrays import EquationArrays
from ringlab.minlin.exact.cores import LocalPart
from ringlab.minlin.exact.incumbent import Incumbent
from ringlab.minlin.linear.arithmetic import Residues, Values
from ringlab.minlin.linear.bulk import PairArrays
from ringlab.minlin.linear.factors import Factors

_ROWS_FOR_AN_ERROR = 100


def near_the_errors(equations: EquationArrays, rng: Random) -> tuple[LocalPart, Values] | None:
    """All rows as one part, in the differences of the unknowns from a good assignment, and that assignment.

    It is None if an equation is too long, or no assignment is found that breaks few and no crisp ones.
    """
    if np.diff(equations.starts).max() > 2 or not equations.names:
        return None
    pairs, factors = PairArrays(equations), Factors(equations.ring)
    states, origin = [], np.zeros(pairs.count, np.int64)
    for factor in factors.local:
        assert isinstance(factor, Residues)
        values, residues = pairs.guess(factor.modulus, rng, enough=40 + len(equations) // 2000)
        if (
            np.count_nonzero(residues) > len(equations) // _ROWS_FOR_AN_ERROR
            or residues[pairs.is_crisp].any()
        ):
            return None
        states.append(pairs.state(factor, residues))
        # By the Chinese remainder theorem, this multiplier is 1 in this factor and 0 in the others.
        rest = equations.ring.order // factor.modulus
        origin = (origin + values * (rest * pow(rest, -1, factor.modulus))) % equations.ring.order

    weights = equations.weights.tolist()
    hard = 1 + sum(weights)
    for number in np.flatnonzero(pairs.is_crisp).tolist():
        weights[number] = hard
    return LocalPart(factors, Incumbent(states, weights, hard), len(equations)), dict(
        enumerate(origin.tolist())
    )
