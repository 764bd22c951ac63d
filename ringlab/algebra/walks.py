"""The products of a dense element with all basis vectors, in numpy's arrays."""

from collections.abc import Callable, Sequence

import numpy as np
from more_itertools import map_reduce

from ringlab.algebra.sweeps import Array, fill_rows, packed
from ringlab.algebra.vectors import Space, Vector
from ringlab.budget import checked

# A product of matrices repays its overhead only if it yields so many rows, on average.
_LEAST_BATCH = 3


def _multiplier(ambient: Space, action: Sequence[Vector]) -> Callable[[Array], Array]:
    """A generator takes most basis vectors to others, so only its remaining rows need a matrix."""
    sources = {j: i for i, j in enumerate(map(ambient.unit_index, action)) if j is not None}
    moved = set(sources.values())
    others = [i for i, row in enumerate(action) if row and i not in moved]
    fits_floats = ambient.rank * ambient.modulus**2 < 2**53
    matrix: Array = np.zeros((len(others), ambient.rank), float if fits_floats else np.int64)
    fill_rows(matrix, ambient, [action[i] for i in others])
    rest, origins, targets = (np.array(list(indices), int) for indices in (others, sources.values(), sources))

    def multiply(rows: Array) -> Array:
        products: Array = (rows[:, rest] @ matrix).astype(np.int64)
        products[:, targets] += rows[:, origins]
        return products % ambient.modulus

    return multiply


def walk_in_arrays(
    ambient: Space, actions: Sequence[Sequence[Vector]], steps: Sequence[tuple[int, int]]
) -> Callable[[Vector], list[Vector]] | None:
    """The map from v to its multiples in the algebra with these data, or None where arrays do not serve.

    A basis vector is a generator times its parent. So those of one degree that have one generator come from
    their parents by a single product of matrices. In all, that takes at most rank^3 operations.
    The rank times the square of the modulus must be below 2^62.
    """
    degrees = {-1: 0}
    for i, (_, parent) in enumerate(steps):
        degrees[i] = degrees[parent] + 1
    batches = sorted(map_reduce(range(ambient.rank), lambda i: (degrees[i], steps[i][0])).items())
    if len(batches) * _LEAST_BATCH > ambient.rank:
        return None
    multipliers = [_multiplier(ambient, action) for action in checked(actions)]

    def multiples(v: Vector) -> list[Vector]:
        table = np.zeros((ambient.rank + 1, ambient.rank), np.int64)
        fill_rows(table[-1:], ambient, [v])  # The parent -1 is the identity.
        for (_, g), batch in checked(batches):
            parents = table[[steps[i][1] for i in batch]]
            table[batch] = parents if g < 0 else multipliers[g](parents)
        return packed(ambient, [(0, row) for row in table[:-1]])

    return multiples
