"""Exponent sets to test on, made without the code under test."""

import json
import random
import re
from functools import cache
from itertools import product
from pathlib import Path

DATA = Path(__file__).parent.parent / "data"
MONOMIAL_RINGS = {row["name"]: row for row in json.loads((DATA / "monomial_rings.json").read_text())}


def generators_of(name):
    """The exponents of the relations of a reference ring."""
    names, relations = re.fullmatch(r".*\[(.*)\]/\((.*)\)", MONOMIAL_RINGS[name]["ring"]).groups()
    powers = [dict(re.findall(r"(\w)(?:\^(\d+))?", text)) for text in relations.split(",")]
    return [tuple(int(found.get(v, 0) or v in found) for v in names.split(",")) for found in powers]


def step(point, axis, by):
    return tuple(entry + by * (i == axis) for i, entry in enumerate(point))


def addable(points):
    """The points that keep the set closed downwards."""
    above = {step(point, axis, 1) for point in points for axis in range(len(point))} - points
    return sorted(p for p in above if all(step(p, i, -1) in points for i, e in enumerate(p) if e))


@cache
def down_sets(variables, dimension):
    """Every set of that many points that is closed downwards."""
    if dimension == 1:
        return [frozenset([(0,) * variables])]
    return sorted({s | {p} for s in down_sets(variables, dimension - 1) for p in addable(s)}, key=sorted)


def small_sets(*sizes):
    """Every set up to each of the pairs (variables, dimension)."""
    return [s for variables, most in sizes for d in range(1, most + 1) for s in down_sets(variables, d)]


def below(weights, threshold):
    box = product(*(range(threshold // weight + 1) for weight in weights))
    return {p for p in box if sum(w * e for w, e in zip(weights, p, strict=True)) < threshold}


def nearly_convex(seed, variables=3, most=40):
    """A half-space with a few points added, which is where holes without segments are found."""
    rng = random.Random(seed)
    while True:
        weights = [rng.randint(4, 15) for _ in range(variables)]
        points = below(weights, rng.randint(15, 45))
        for _ in range(rng.randint(1, 3)):
            light = sorted(addable(points), key=lambda p: sum(map(int.__mul__, weights, p)))
            points.add(rng.choice(light[:4]))
        if len(points) <= most:
            return frozenset(points)


def is_weak_order(levels):
    """The definition in the paper's appendix, with 0 on a last level of its own."""
    rank = {point: number for number, level in enumerate(levels) for point in level}
    times = {(p, r): rank.get(tuple(map(int.__add__, p, r)), len(levels)) for p in rank for r in rank}
    return [*map(sum, levels[0])] == [0] and all(
        times[p, r] <= times[q, r] for p in rank for q in rank if rank[p] <= rank[q] for r in rank
    )
