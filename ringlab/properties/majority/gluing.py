"""The search for two ideals along which a local ring is glued from smaller ones."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work
from ringlab.rings import Ring

# Higher powers matter only as generators of annihilators, and are found as those.
_HIGHEST_POWER = 8


class Seam(NamedTuple):
    """The `ideals` and the `kernels` of a `Gluing`."""

    ideals: tuple[Span, Span]
    kernels: tuple[Span, Span]


def _likely_ideals(ring: Ring, elements: Sequence[Vector], work: Work, step: int) -> list[Span]:
    """The principal ideals and annihilators of some powers, and of the generators of their annihilators."""
    algebra, generators = ring.algebra, ring.local.radical_generators
    powers = {}
    for x in elements:
        for power in filter(None, algebra.powers(x, _HIGHEST_POWER + 1)[1:]):
            work.spend(step)
            powers[power] = algebra.annihilator([power])
    killers = [b for ideal in dict.fromkeys(powers.values()) for b in algebra.ideal_generators(ideal)]
    ideals = [algebra.ideal(rest) for rest in combinations(generators, len(generators) - 1)]
    for a in dict.fromkeys([*powers, *killers]):
        work.spend(2 * step)
        ideals += [algebra.ideal([a]), algebra.annihilator([a])]
    return [ideal for ideal in dict.fromkeys(ideals) if algebra.size(ideal) > 1]


def seams(ring: Ring, elements: Sequence[Vector], work: Work) -> list[Seam]:
    """Ways to glue the ring, with the smallest quotients first. The ideals come from these non-units."""
    algebra, local = ring.algebra, ring.local
    step = 20 + algebra.rank * (algebra.rank + 64) // (32 if algebra.space.modulus == 2 else 8)
    ideals = _likely_ideals(ring, elements, work, step)
    square = local.down(local.radical)
    tops = {ideal: ideal + square for ideal in ideals}
    bottoms = {ideal: ideal & local.socle for ideal in ideals}

    @cache
    def leave_a_chain(left: Span, right: Span) -> bool:
        return (left + right).order * local.residue_order >= local.radical.order

    @cache
    def meet_in_zero(left: Span, right: Span) -> bool:
        return algebra.size(left & right) == 1

    def kernel(ideal: Span, total: Span) -> Span | None:
        """The ideal itself or a generator times the sum, if the sum is an annihilator modulo that."""
        generators = algebra.ideal_generators(total)
        for part in (ideal, *(algebra.times([g], total) for g in algebra.ideal_generators(ideal))):
            work.spend(4 * step)
            killers = algebra.ideal_generators(algebra.colon(part, generators), part)
            if algebra.size(part) > 1 and algebra.colon(part, killers) == total:
                return part
        return None

    found = []
    work.spend(2 * len(ideals) ** 2)
    for left, right in combinations(ideals, 2):
        if leave_a_chain(tops[left], tops[right]) and meet_in_zero(bottoms[left], bottoms[right]):
            total = left + right
            if (first := kernel(left, total)) and (second := kernel(right, total)):
                found.append(Seam((left, right), (first, second)))
    return sorted(found, key=lambda seam: sorted(-kernel.order for kernel in seam.kernels)[::-1])
