"""A finite abelian group, given as a quotient of submodules, as a direct sum of cyclic groups."""

from math import lcm

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint


def _of_joint_order(u: Vector, v: Vector, modulo: Span) -> tuple[Vector, int]:
    """A vector u + t*v whose order is the lcm of the two orders, and that order.

    Each prime rules out at most one residue of t, so a small t serves.
    """
    wanted = lcm(modulo.additive_order(u), modulo.additive_order(v))
    while modulo.additive_order(u) != wanted:
        u = modulo.space.add(u, v)
    return u, wanted


def cyclic_factors(outer: Span, inner: Span) -> list[tuple[Vector, int]]:
    """Independent generators of outer/inner with their orders, which are the invariant factors, ascending.

    Let the generators so far span a direct summand H, and let d be the exponent of the quotient by H. A
    vector that d kills, and that has order d modulo H, adds a cyclic summand to H. Such vectors exist,
    because a complement of H has exponent d. Each round costs one kernel, and nothing is factored.
    """
    ambient = outer.space
    summand = inner.echelon()
    found: list[tuple[Vector, int]] = []
    while True:
        reached = summand.span()
        exponent = lcm(*(reached.additive_order(row) for row in outer.rows.values()))
        if exponent == 1:
            return found[::-1]
        multiples = ((row, ambient.scale(exponent, row)) for row in outer.rows.values())
        killed = LinearMap(ambient, multiples, inner).kernel
        candidate, taken = 0, []
        for row in killed.basis:
            checkpoint()
            reached = Span(ambient, summand.rows)
            if reached.additive_order(row) == exponent:
                candidate = 0
            candidate, order = _of_joint_order(candidate, row, reached)
            if order == exponent:
                summand.insert(candidate)
                taken.append((inner.reduce(candidate), exponent))
                candidate = 0
        found += reversed(taken)
