"""The orbits of some invertible matrices on a vector space over GF(p), found for all vectors at once.

A vector is numbered by its coordinates, read as digits in base p with the first one lowest.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ringlab.algebra.vectors import Space, Vector
from ringlab.budget import checkpoint, require_within


def _digits(ambient: Space) -> NDArray[np.int64]:
    """The coordinates of every vector, as rows."""
    return np.indices([ambient.modulus] * ambient.rank).reshape(ambient.rank, -1)[::-1].T


def _permutation(ambient: Space, rows: Sequence[Vector]) -> NDArray[np.int64]:
    """The number of the image of each vector."""
    checkpoint()
    p = ambient.modulus
    if p == 2:
        images = np.zeros(1, np.int64)
        for row in rows:
            images = np.concatenate([images, images ^ row])
        return images
    matrix = np.array([ambient.coordinates(row) for row in rows])
    return np.asarray(_digits(ambient) @ matrix % p @ p ** np.arange(ambient.rank))


def _weights(ambient: Space) -> NDArray[np.int8]:
    """How many coordinates of each vector are not zero."""
    weights = np.zeros(1, np.int8)
    for _ in range(ambient.rank):
        weights = np.concatenate([weights, np.tile(weights + 1, ambient.modulus - 1)])
    return weights


def orbit_leaders(ambient: Space, matrices: Sequence[Sequence[Vector]]) -> list[Vector]:
    """From each orbit on the non-zero vectors, the first of those with fewest entries.

    The orbits are the components of the graph that joins each vector to its images, so the time and the
    memory are linear in the number of vectors.

    >>> from ringlab.algebra.vectors import space
    >>> orbit_leaders(space(2, 3), [[0b010, 0b100, 0b001]])
    [1, 3, 7]
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    p, count = ambient.modulus, ambient.modulus**ambient.rank
    require_within("listing", count, "the number of extensions of one ring")
    images = np.empty((count, len(matrices)), np.int32 if count < 2**31 else np.int64)
    for column, rows in enumerate(matrices):
        images[:, column] = _permutation(ambient, rows)
    starts = np.arange(count + 1) * len(matrices)
    graph = csr_array((np.ones(images.size), images.ravel(), starts), shape=(count, count))
    graph.sum_duplicates()  # Two matrices may agree on a vector.
    _, orbits = connected_components(graph, connection="strong")
    lightest_first = np.argsort(_weights(ambient), kind="stable")
    _, firsts = np.unique(orbits[lightest_first], return_index=True)
    leaders = lightest_first[np.sort(firsts)].tolist()[1:]
    return [ambient.from_entries((i, n // p**i) for i in range(ambient.rank)) for n in leaders]
