"""Could pq = 0 cancel in a Z-1-convex ring?

`python -m tests.small_rings.enumeration.supports 5 5` tries 5 terms in each.

The search holds for every field and any number of variables. Call a sum of an exponent of p and one
of q a hole if it is a non-zero monomial. In a cancellation there is a hole; each hole arises twice, or
its term would stay; and none lies between two sums that are zero. The exponents start in general
position, and are only ever bound by the linear relations that a second way to reach a hole forces.
"""

import sys
from collections import Counter
from itertools import product
from math import gcd
from operator import add, sub


def plus(u, v):
    return tuple(map(add, u, v))


def minus(u, v):
    return tuple(map(sub, u, v))


def straddles(hole, others):
    """The pairs of points that have the hole strictly between them."""
    rays = {}
    for point in others:
        step = minus(point, hole)
        if (length := gcd(*step)) > 1:
            step = tuple(e // length for e in step)
        rays.setdefault(step, []).append(point)
    for step, ends in rays.items():
        if step > (0,) * len(step):
            yield from product(ends, rays.get(tuple(-e for e in step), ()))


def identify(points, difference):
    """The points, projected along `difference`."""
    axis = min((i for i, e in enumerate(difference) if e), key=lambda i: abs(difference[i]))
    kept = [(i, e) for i, e in enumerate(difference) if i != axis]
    return [tuple(p[i] * difference[axis] - p[axis] * e for i, e in kept) for p in points]


def second_ways(left, right, cell, most):
    """The supports in which another pair of exponents, old or new, has the same sum as this pair."""
    hole = plus(left[cell[0]], right[cell[1]])
    spare = len(left) < most[0], len(right) < most[1]
    if all(spare):
        yield (
            [*((*a, 0) for a in left), (*hole, -1)],
            [*((*b, 0) for b in right), (0,) * len(hole) + (1,)],
        )
    yield from (([*left, minus(hole, b)], right) for b in right if spare[0])
    yield from ((left, [*right, minus(hole, a)]) for a in left if spare[1])
    # On a line the two outermost sums are zero, and so is all between them.
    for (i, a), (j, b) in product(enumerate(left), enumerate(right)) if len(hole) > 2 else ():
        if i != cell[0] and j != cell[1]:
            difference = minus(plus(a, b), hole)
            yield identify(left, difference), identify(right, difference)


def survivors(most, left=((),), right=((),), holes=((0, 0),), zeros=()):
    """The supports of at most so many terms that meet every condition. Pairs of indices name the sums."""
    if len(set(left)) < len(left) or len(set(right)) < len(right):
        return
    sums = {(i, j): plus(a, b) for i, a in enumerate(left) for j, b in enumerate(right)}
    cells, ways = {point: cell for cell, point in sums.items()}, Counter(sums.values())

    def settle(holes, zeros):
        nonzero, zero = {sums[cell] for cell in holes}, {sums[cell] for cell in zeros}
        if nonzero & zero:
            return
        others, worst = [point for point in cells if point not in nonzero], None
        for hole in nonzero:
            for pair in straddles(hole, others):
                free = [cells[point] for point in pair if point not in zero]
                if not free:
                    return
                worst = free if worst is None or len(free) < len(worst) else worst
        if worst:
            for count, cell in enumerate(worst):
                yield from settle((*holes, cell), (*zeros, *worst[:count]))
        elif single := [cell for cell in holes if ways[sums[cell]] == 1]:
            for supports in second_ways(left, right, single[0], most):
                yield from survivors(most, *supports, holes, zeros)
        else:
            yield left, right, sorted(nonzero)

    yield from settle(holes, zeros)


if __name__ == "__main__":
    terms = int(sys.argv[1]), int(sys.argv[2])
    print(next(survivors(terms), f"No cancellation with at most {terms[0]} and {terms[1]} terms."))
