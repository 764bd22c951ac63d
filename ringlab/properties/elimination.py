"""The annihilators of a local ring from the zero divisors of its pairings, with no list of the field."""

import random
from collections.abc import Iterable, Sequence
from itertools import chain, combinations
from math import isqrt

from ringlab.algebra.bilinear import Pair, ZeroDivisors, zero_divisors
from ringlab.algebra.howell import Span
from ringlab.algebra.pairing import Pairing, intersections, is_distributive
from ringlab.algebra.residue import ResidueField
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work, checked, current_limits
from ringlab.certificates import Tangle
from ringlab.certificates.helly import DistributiveByElimination, check_triples
from ringlab.errors import CertificateError, LimitError, TimeLimitError
from ringlab.properties.annihilators import terms
from ringlab.properties.secants import Secants
from ringlab.properties.tangles import Triples, is_meet_irreducible
from ringlab.rings import Ring

# Where zero divisors fill a curve, so many tries are made to find the one that is needed.
_TRIES = 5
# So many of the elements that one elimination finds are followed up in a round.
_MOST_NEW = 24
# The search for three zero divisors on a line gathers them from so many eliminations.
_SAMPLES = 40


class Eliminator:
    """The eliminations in one local ring. Each may take the limit 'work', and those that fail share it."""

    def __init__(self, local: Ring) -> None:
        self.ring, self.field = local, ResidueField(local.local)
        self._wasted = Work("the elimination, among infinitely many zero divisors,")
        self._complete: dict[Span, tuple[Sequence[Span], ZeroDivisors]] = {}
        self._too_large: dict[Span, LimitError] = {}

    def _eliminate(self, pairing: Pairing, parts: Sequence[Span], seed: int) -> ZeroDivisors:
        """An elimination that was complete is not repeated, and neither is one that was too large."""
        ideal = pairing.ideal
        if ideal in self._too_large:
            raise self._too_large[ideal]
        if ideal in self._complete:
            avoided, found = self._complete[ideal]
            if all(any(earlier <= part for part in parts) for earlier in avoided):
                return found
        work = Work("the elimination")
        try:
            found = zero_divisors(self.field, *pairing.layers, work, avoided=parts, seed=seed)
        except LimitError as error:
            if not isinstance(error, TimeLimitError):
                self._too_large[ideal] = error
            raise
        if found.complete:
            self._complete[ideal] = parts, found
        else:
            self._wasted.spend(work.steps)
        return found

    def outside(self, pairing: Pairing, parts: Sequence[Span], seed: int = 0) -> ZeroDivisors:
        """Elements of the pairing's ideal outside the parts, each with one outside the dual that it kills.

        The pair (0, u) stands for the elements that kill the whole right factor, if no part holds them.
        """
        left, right, _ = pairing.layers
        if not any(left.lower <= part for part in parts):
            return ZeroDivisors([(0, right.upper.outside(right.lower))], complete=False)
        found = self._eliminate(pairing, parts, seed)
        strays = []
        for a, u in found.pairs:
            killed = self.field.algebra.annihilator([u], pairing.ideal)
            if not any(killed <= part for part in parts):
                strays.append((a, u))
        return ZeroDivisors(strays, found.complete)

    def too_many(self, pairing: Pairing) -> LimitError:
        left, right = (len(layer.basis) // self.field.degree for layer in pairing.layers[:2])
        return LimitError(
            f"two layers, of the dimensions {left} and {right}, have a curve of zero divisors "
            "over the algebraic closure, and elimination settles only finitely many"
        )

    def strays(self, layers: Sequence[tuple[Span, Pairing]]) -> list[Vector]:
        """Elements of which one has an annihilator outside a chain, or none if the chain is complete."""
        layers = sorted(layers, key=lambda layer: layer[1].cost)
        for seed in range(_TRIES):
            unsettled = []
            for small, pairing in layers:
                found = self.outside(pairing, [small], seed)
                if found.pairs:
                    return _members(found.pairs)
                if not found.complete:
                    unsettled.append((small, pairing))
            if not unsettled:
                return []
            layers = unsettled
        raise self.too_many(layers[0][1])

    def least_annihilators(self) -> list[Span]:
        """Annihilators that are as small as they can be while they keep their image in M/M^2.

        In a monomial ring, the variables lie in such ideals. For the node y^2 = x^2 + x^3, each step down
        finds one more term of the power series of a branch.
        """
        algebra, local = self.ring.algebra, self.ring.local
        square = local.down(local.radical)
        least, pending, images = [], [local.radical], {local.radical}
        while pending:
            ideal = pending.pop()
            pairs = self.outside(Pairing(local, ideal), [ideal & square]).pairs[:_MOST_NEW]
            smaller = {part + square: part for part in (algebra.annihilator([u], ideal) for _, u in pairs)}
            if ideal + square in smaller:
                pending.append(smaller[ideal + square])
                continue
            least.append(ideal)
            if len(images) < _MOST_NEW:
                pending += [part for image, part in smaller.items() if image not in images]
                images.update(smaller)
        return least


def _members(pairs: Sequence[Pair]) -> list[Vector]:
    return [v for a, u in pairs[:_MOST_NEW] for v in (u, a)]


class AnnihilatorFamily:
    """The intersections of the annihilators met so far, as `members`, each with the largest ones below it."""

    def __init__(self, eliminator: Eliminator) -> None:
        self.eliminator, self.ring, self.field = eliminator, eliminator.ring, eliminator.field
        self.members: dict[Span, list[Span]] = {self.ring.algebra.unit_ideal: []}
        self._generators: dict[Span, Vector] = {}
        self._triples = Triples(self.ring)
        self._compared: set[int] = set()
        self._pairings: dict[Span, Pairing] = {}
        self._settled: set[Span] = set()
        self._rounds = self._tries = 0
        self._add(terms(self.ring))

    def _add(self, vectors: Iterable[Vector]) -> bool:
        """Whether their annihilators give a new member."""
        for v in checked(dict.fromkeys(vectors)):
            self._generators.setdefault(self.ring.algebra.annihilator([v]), v)
        if self._generators.keys() <= self.members.keys():
            return False
        most = isqrt(current_limits().listing)
        family = intersections(self.ring.algebra.unit_ideal, list(self._generators), most)
        if family is None:
            raise LimitError(f"the annihilators have over {most:,} intersections, too many to compare")
        self.members = dict(sorted(family.items(), key=lambda item: (-item[0].order, item[0].basis)))
        return True

    def grow(self) -> Tangle | DistributiveByElimination | None:
        """One round, which gives None if it finds new annihilators and no tangle."""
        if tangle := self._tangle():
            return tangle
        for member, parts in self.members.items():
            if parts and member not in self._pairings:
                self._pairings[member] = Pairing(self.ring.local, member)
        pairings = [pairing for member, pairing in self._pairings.items() if member not in self._settled]
        if self._add(v for pairing in pairings for v in pairing.generators):
            return None

        new: list[Vector] = []
        for pairing in sorted(pairings, key=lambda pairing: pairing.cost):
            found = self.eliminator.outside(pairing, self.members[pairing.ideal], self._rounds)
            if found.complete and len(found.pairs) <= _MOST_NEW:
                self._settled.add(pairing.ideal)
            elif not any(a == 0 for a, _ in found.pairs):
                return self._among_many(pairing, found.pairs, new)
            new += _members(found.pairs)
        return None if self._add(new) else self._conclusion()

    def _among_many(self, pairing: Pairing, pairs: Sequence[Pair], new: list[Vector]) -> Tangle | None:
        """A round that met too many zero divisors. They may give a tangle, or fill a few linear spaces."""
        self._rounds += 1
        secants = Secants(self.field, pairing.layers, Work("the search for three zero divisors on a line"))
        if tangle := self._on_a_line(secants.through_two(pairs)):
            return tangle
        wide = [pair for pair in pairs if self._is_wide(pairing, pair)]
        if not wide:
            self._tries += 1
        if self._tries < _TRIES and self._rounds < _MOST_NEW:
            followed = wide[:_TRIES] if wide else pairs[:1]
            self._add([*new, *_members(followed)])
            return None
        return self._tangle_by_sampling(pairing, secants)

    def _tangle_by_sampling(self, pairing: Pairing, secants: Secants) -> Tangle:
        """Look for three zero divisors on a line among many. With no tangle, it raises `LimitError`."""
        sample: list[Pair] = []
        line = self.field.order * pairing.layers[0].lower.order
        avoided = [part for part in self.members[pairing.ideal] if part.order > line]
        for seed in range(_SAMPLES):
            if secants.work.affords(4 * secants.work.steps):
                sample += secants.sample(avoided, seed)
        lines = chain(secants.through_two(sample), secants.by_projection(sample), secants.by_chance(sample))
        if tangle := self._on_a_line(lines):
            return tangle
        raise self.eliminator.too_many(pairing)

    def _is_wide(self, pairing: Pairing, pair: Pair) -> bool:
        """Whether one of the two kills more than a line on the other side."""
        left, right, _ = pairing.layers
        for v, other in zip(pair, (right, left), strict=True):
            killed = self.ring.algebra.annihilator([v], other.upper)
            if killed.order > self.field.order * other.lower.order:
                return True
        return False

    def _on_a_line(self, lines: Iterable[list[Pair]]) -> Tangle | None:
        for line in lines:
            numbers = dict.fromkeys(self._triples.annihilator(u) for _, u in line[:_TRIES])
            for three in combinations(numbers, 3):
                if tangle := self._triples.tangle(*three):
                    return tangle
        return None

    def _tangle(self) -> Tangle | None:
        if is_distributive(self.members):
            return None
        for span, v in self._generators.items():
            number = self._triples.annihilator(v, span)
            if number not in self._compared:
                self._compared.add(number)
                if tangle := next(self._triples.with_earlier(number), None):
                    return tangle
        return None

    def _conclusion(self) -> Tangle | DistributiveByElimination:
        """The family is complete. A random element of a member has the member's annihilator as its own."""
        needed = [
            self.ring.element(v)
            for span, v in self._generators.items()
            if is_meet_irreducible(span, self.members)
        ]
        proof = DistributiveByElimination(tuple(needed))
        if is_distributive(self.members):
            return proof
        rng = random.Random(0)
        for pairing in self._pairings.values():
            for _ in range(_TRIES):
                scalars = [self.field.random(rng) for _ in pairing.generators]
                self._add([self.field.combine(scalars, pairing.generators)])
        if tangle := self._tangle():
            return tangle
        try:
            check_triples(self.members)
        except CertificateError:
            raise LimitError("the residue field is too small for random elements to give a tangle") from None
        return proof
