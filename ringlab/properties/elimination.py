"""The annihilators of a local ring from the zero divisors of its pairings, with no list of the field."""

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from ringlab.algebra.bilinear import Pair, ZeroDivisors, zero_divisors
from ringlab.algebra.howell import Span
from ringlab.algebra.pairing import Pairing, intersections, is_distributive
from ringlab.algebra.residue import Layer, ResidueField
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work, current_limits
from ringlab.certificates import Tangle
from ringlab.certificates.elimination import DistributiveByElimination
from ringlab.errors import CertificateError, LimitError
from ringlab.properties.annihilators import terms
from ringlab.properties.tangles import Triples
from ringlab.rings import Ring

# Where zero divisors fill a curve, so many tries are made to find the one that is needed.
_TRIES = 8
# The lines through so many pairs of zero divisors are searched for a third.
_SECANTS = 20
_STEPS_FOR_A_SPAN = 100
# So many of the elements that one elimination finds are followed up in a round.
_MOST_NEW = 24


def _eliminate(field: ResidueField, pairing: Pairing, parts: Sequence[Span], seed: int) -> ZeroDivisors:
    """Elements of the pairing's ideal outside the parts, each with one outside the dual that it kills."""
    left, right, socle = pairing.layers()
    found = zero_divisors(field, left, right, socle, Work("the elimination"), avoided=parts, seed=seed)
    strays = []
    for a, u in [(0, right.upper.outside(right.lower)), *found.pairs]:
        killed = field.algebra.annihilator([u], pairing.ideal)
        if not any(killed <= part for part in parts):
            strays.append((a, u))
    return ZeroDivisors(strays, found.complete)


def _too_many(field: ResidueField, pairing: Pairing) -> LimitError:
    left, right = (len(layer.basis) // field.degree for layer in pairing.layers()[:2])
    return LimitError(
        f"two layers, of the dimensions {left} and {right}, have a family of zero divisors "
        "that is too large for elimination"
    )


def strays(local: Ring, layers: Sequence[tuple[Span, Pairing]]) -> list[Vector]:
    """Elements of which one has an annihilator that is not in a chain, or none if the chain is complete."""
    field = ResidueField(local.local)
    layers = sorted(layers, key=lambda layer: layer[1].cost)
    for seed in range(_TRIES):
        unsettled = []
        for small, pairing in layers:
            found = _eliminate(field, pairing, [small], seed)
            if found.pairs:
                return [v for a, u in found.pairs[:_MOST_NEW] for v in (u, a)]
            if not found.complete:
                unsettled.append((small, pairing))
        if not unsettled:
            return []
        layers = unsettled
    raise _too_many(field, layers[0][1])


class Family:
    """The intersections of the annihilators met so far, as `members`, each with the largest ones below it."""

    def __init__(self, local: Ring) -> None:
        self.ring, self.field = local, ResidueField(local.local)
        self.members: dict[Span, list[Span]] = {}
        self._generators: dict[Span, Vector] = {}
        self._triples = Triples(local)
        self._compared: set[int] = set()
        self._pairings: dict[Span, Pairing] = {}
        self._settled: set[Span] = set()
        self._tries = 0
        self._add(terms(local))

    def _add(self, vectors: Iterable[Vector]) -> bool:
        """Whether their annihilators give a new member."""
        before = len(self.members)
        for v in dict.fromkeys(vectors):
            self._generators.setdefault(self.ring.algebra.annihilator([v]), v)
        if self._generators.keys() <= self.members.keys():
            return False
        most = int(current_limits().listing ** 0.5)
        members = intersections(self.ring.algebra.unit_ideal, list(self._generators), most)
        if members is None:
            raise LimitError(f"the annihilators have over {most:,} intersections, too many to compare")
        self.members = members
        return len(members) > before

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
        unsettled = None
        for pairing in sorted(pairings, key=lambda pairing: pairing.cost):
            found = _eliminate(self.field, pairing, self.members[pairing.ideal], self._tries)
            new += [v for a, u in found.pairs[:_MOST_NEW] for v in (u, a)]
            if not found.complete or len(found.pairs) > _MOST_NEW:
                unsettled = pairing
                break
            if not found.pairs:
                self._settled.add(pairing.ideal)
        if unsettled is not None:
            self._tries += 1
            if tangle := self._collinear_tangle(unsettled, last=self._tries == _TRIES):
                return tangle
            if self._tries == _TRIES:
                raise _too_many(self.field, unsettled)
        if self._add(new) or unsettled is not None:
            return None
        return self._conclusion()

    def _tangle(self) -> Tangle | None:
        if is_distributive(self.members):
            return None
        for span, v in self._generators.items():
            if (number := self._triples.annihilator(v, span)) not in self._compared:
                self._compared.add(number)
                if tangle := next(self._triples.with_earlier(number), None):
                    return tangle
        return None

    def _conclusion(self) -> Tangle | DistributiveByElimination:
        """The family is complete. A random element of a member has the member's annihilator as its own."""
        needed = [
            self.ring.element(v)
            for span, v in self._generators.items()
            if sum(span in parts for parts in self.members.values()) == 1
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
            proof.check(self.ring)
        except CertificateError:
            raise LimitError("the residue field is too small for random elements to give a tangle") from None
        return proof

    def _collinear_tangle(self, pairing: Pairing, *, last: bool) -> Tangle | None:
        """If three zero divisors lie on a line, the annihilators of their partners are apt to form a tangle.

        Where they fill a hypersurface, the line through two has a third. On the `last` try many are gathered,
        in the hope that three are in line.
        """
        left, right, socle = pairing.layers()
        work = Work("the search for three zero divisors on a line")
        secants: dict[Span, list[Pair]] = {}
        points: dict[Span, Pair] = {}
        for pair in self._sample(pairing, work, range(self._tries, 10**9 if last else self._tries + 1)):
            point = self.ring.algebra.ideal([pair[0]], left.lower)
            if point in points:
                continue
            for other in points.values():
                work.spend(_STEPS_FOR_A_SPAN)
                line = point + self.ring.algebra.ideal([other[0]], point)
                on_line = secants.setdefault(line, [other])
                on_line.append(pair)
                if len(secants) <= _SECANTS:
                    on_line = zero_divisors(self.field, Layer(line, left.lower), right, socle, work).pairs
                if len(on_line) > 2 and (tangle := self._among(u for _, u in on_line[:_TRIES])):
                    return tangle
            points[point] = pair
            if not last and len(secants) > _SECANTS:
                break
        return None

    def _sample(self, pairing: Pairing, work: Work, seeds: Iterable[int]) -> Iterator[Pair]:
        layers, parts = pairing.layers(), self.members[pairing.ideal]
        for seed in seeds:
            found = zero_divisors(self.field, *layers, work, avoided=parts, seed=seed)
            yield from found.pairs
            if found.complete:
                return

    def _among(self, vectors: Iterable[Vector]) -> Tangle | None:
        numbers = dict.fromkeys(map(self._triples.annihilator, vectors))
        return next(filter(None, (self._triples.tangle(*three) for three in combinations(numbers, 3))), None)
