"""Compiled simulated annealing on a signed graph, where a spin that stays as it is costs no work."""

import math
from collections.abc import Iterator
from random import Random

import numpy as np

from ringlab.minlin.arrays import Array
from ringlab.minlin.compiled import compiled
from ringlab.minlin.exact.annealing import schedules
from ringlab.minlin.exact.parts import Microseconds
from ringlab.minlin.exact.signed.balance import SignedPart

_SIGNATURE = "void(i8[::1], i8[::1], f8[::1], f8[::1], f8[::1], f8[::1], f8[:, ::1])"


def by_compiled_annealing(part: SignedPart, rng: Random) -> Iterator[Microseconds]:
    """Metropolis's rule: a spin flips if it loses less than a random allowance, which shrinks as it cools."""
    graph = part.graph
    mean = max(1, sum(part.weights) // part.size)
    degrees = [len(neighbours) for neighbours in graph]
    starts = np.cumsum([0, *degrees], dtype=np.int64)
    heads = np.array([v for neighbours in graph for v in neighbours], np.int64)
    weights = np.array([weight / mean for neighbours in graph for weight in neighbours.values()])
    tails = np.repeat(np.arange(len(graph)), degrees)
    scale = 0.4 * math.sqrt(weights @ weights / len(graph))
    visits = 2 * len(graph) + part.size // 8
    sweep = compiled(_sweep, _SIGNATURE)

    for schedule in schedules(rng, visits):
        spins = np.array(part.spins, float)
        pulls = np.bincount(tails, weights * spins[heads], len(graph))
        before = spins @ pulls
        for heats, random in schedule:
            allowances = random.standard_exponential((len(heats), len(graph)))
            sweep(starts, heads, weights, spins, pulls, heats * scale, allowances)
            yield 20 + len(heats) * visits // 200
        if spins @ pulls >= before:
            part.offer_spins(spins.astype(int).tolist())
            yield part.size


def _sweep(
    starts: Array, heads: Array, weights: Array, spins: Array, pulls: Array, heats: Array, allowances: Array
) -> None:
    """One sweep for each heat. `pulls[u]` says how much cheaper the spin 1 is for u than -1."""
    for sweep in range(len(heats)):
        for u in range(len(spins)):
            if spins[u] * pulls[u] < heats[sweep] * allowances[sweep, u]:
                spins[u] = -spins[u]
                for edge in range(starts[u], starts[u + 1]):
                    pulls[heads[edge]] += 2 * spins[u] * weights[edge]
