"""The mass formula by brute force. `python -m tests.small_rings.enumeration.mass 64` prints it.

Let P be a power series ring in d variables over the Witt vectors of GF(q), with maximal ideal m. The
quotients of P by ideals inside (m^2, p) are the local rings that need exactly d variables. A ring R is
the quotient by as many ideals as there are maps of P onto R, divided by its number of automorphisms.

So the ideals are listed one by one, with no test of isomorphism, and the automorphisms are counted on
operation tables. A missing ring would leave the sum short, and a repeated one would make it too large.
"""

import sys
from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod

import ringlab as rl
from ringlab.algebra.integers import factor, logarithm


def count_ideals(p, degree, variables, length):
    """The ideals of P inside (m^2, p) whose quotient has this length."""
    steps = length - variables - 1
    if not (steps and variables):
        return 1
    names = ",".join(f"t{i}" for i in range(variables))
    free = rl.ring(f"GR({p ** (steps + 2)},{degree})[{names}]/(({p},{names})^{steps + 2})")
    algebra, local = free.algebra, free.local
    level = {algebra.ideal([algebra.integer(p)], local.down(local.radical))}
    scalars = [a.vector for a in residues(free, p, degree)]
    for _ in range(steps - 1):
        level = {smaller for ideal in level for smaller in maximal_subideals(local, ideal, scalars)}
    return len({smaller.basis for ideal in level for smaller in maximal_subideals(local, ideal, scalars)})


def residues(ring, p, degree):
    powers = [ring("alpha") ** n for n in range(degree)] if degree > 1 else [ring.one]
    for digits in product(range(p), repeat=degree):
        yield sum(c * power for c, power in zip(digits, powers, strict=True))


def maximal_subideals(local, ideal, scalars):
    algebra, below = local.algebra, local.down(ideal)
    basis = algebra.ideal_generators(ideal, below)
    for i, pivot in enumerate(basis):
        kept = algebra.ideal(basis[:i], below)
        for shifts in product([algebra.multiply(c, pivot) for c in scalars], repeat=len(basis) - i - 1):
            yield algebra.ideal(map(algebra.add, basis[i + 1 :], shifts), kept)


class Tables:
    def __init__(self, ring):
        elements = list(ring)
        index = {a: i for i, a in enumerate(elements)}
        self.operations = [
            [[index[a + b] for b in elements] for a in elements],
            [[index[a * b] for b in elements] for a in elements],
        ]
        self.start = {index[ring.one]: index[ring.one]}
        self.size = len(elements)
        times, zero = self.operations[1], index[ring.zero]
        self.kills = [(row.count(zero), times[row[a]].count(zero)) for a, row in enumerate(times)]

    def close(self, known, a, b):
        """The injective partial homomorphism that extends `known` by a -> b, or None."""
        known, pending, taken = dict(known), [(a, b)], set(known.values())
        while pending:
            a, b = pending.pop()
            if a in known:
                if known[a] != b:
                    return None
                continue
            if b in taken or self.kills[a] != self.kills[b]:
                return None
            known[a] = b
            taken.add(b)
            pending += {(t[a][c], t[b][d]) for t in self.operations for c, d in known.items()}
        return known

    def completes(self, known):
        if known is None or len(known) == self.size:
            return known is not None
        a = self.fresh(known)
        return any(self.completes(self.close(known, a, b)) for b in range(self.size))

    def fresh(self, known):
        """An element that kills little, though not a unit if that can be helped, says most."""
        return min(
            (a for a in range(self.size) if a not in known), key=lambda a: self.kills[a][0] - 1 or self.size
        )

    def automorphisms(self):
        """The product of the orbit lengths along a chain of stabilisers."""
        [one] = self.start
        fixed, count = self.close({}, one, one), 1
        while len(fixed) < self.size:
            a = self.fresh(fixed)
            count *= sum(self.completes(self.close(fixed, a, b)) for b in range(self.size))
            fixed = self.close(fixed, a, a)
        return count


def rows(order):
    """For each residue field and number of variables: q, d, the rings, their mass, and the ideals."""
    [(p, exponent)] = factor(order)
    rings, mass = Counter(), Counter()
    for ring in rl.LocalRings(order):
        maximal, q = ring.maximal_ideal(), ring.residue_field().order
        needless = (maximal * maximal + ring.ideal(p)).order
        degree, d = logarithm(q, p), logarithm(maximal.order // needless, q)
        onto = degree * needless**d * prod(q**d - q**i for i in range(d))
        rings[degree, d] += 1
        mass[degree, d] += Fraction(onto, Tables(ring).automorphisms())
    for degree in (f for f in range(1, exponent + 1) if exponent % f == 0):
        for d in range(length := exponent // degree):
            yield p**degree, d, rings[degree, d], mass[degree, d], count_ideals(p, degree, d, length)


if __name__ == "__main__":
    print("| Residue field | Variables | Rings | Mass | Ideals |\n| --- | --- | --- | --- | --- |")
    for q, *numbers in rows(int(sys.argv[1])):
        print(f"| GF({q}) | {' | '.join(map(str, numbers))} |", flush=True)
