"""Tangles: three one-element annihilators that are not distributive."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from functools import cache
from itertools import chain, combinations, islice, product
from operator import add, and_, attrgetter

from more_itertools import unique_everseen

from ringlab.algebra.howell import Span
from ringlab.algebra.pairing import Pairing, intersections, is_distributive
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.certificates import Tangle
from ringlab.certificates.helly import Distributive, DistributiveAnnihilators, DistributiveLattice
from ringlab.properties.annihilators import local_annihilators, terms
from ringlab.rings import Element, Ring

_TERMS = 20
_MOST_MEETS = 20_000
_CHEAP = 64


class Triples:
    """Tests triples of annihilators. Ideals are numbered, so that each sum and intersection is made once."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.elements: dict[int, Vector] = {}
        self._spans: list[Span] = []
        self._numbers: dict[Span, int] = {}
        self._join, self._meet = self._numbered(add), self._numbered(and_)
        self._rivals: dict[int, set[int]] = {}

    def _number(self, span: Span) -> int:
        if (number := self._numbers.setdefault(span, len(self._spans))) == len(self._spans):
            self._spans.append(span)
        return number

    def _numbered(self, operation: Callable[[Span, Span], Span]) -> Callable[[int, int], int]:
        once = cache(lambda A, B: self._number(operation(self._spans[A], self._spans[B])))
        return lambda A, B: once(A, B) if A < B else once(B, A)

    def annihilator(self, v: Vector, span: Span | None = None) -> int:
        if span is None:
            span = self.ring.algebra.annihilator([v])
        number = self._number(span)
        self.elements.setdefault(number, v)
        return number

    def tangle(self, A: int, B: int, C: int) -> Tangle | None:
        checkpoint()
        wide, narrow = self._meet(self._join(A, C), self._join(B, C)), self._join(self._meet(A, B), C)
        if wide == narrow:
            return None
        d = self._spans[C].reduce(self._spans[wide].outside(self._spans[narrow]))
        return Tangle(*map(self.ring.element, (self.elements[A], self.elements[B], self.elements[C], d)))

    def with_earlier(self, C: int) -> Iterator[Tangle]:
        """The tangles of C with two that were passed here before. Only antichains can fail to distribute."""
        rivals = {A for A in self._rivals if self._join(A, C) not in (A, C)}
        self._rivals[C] = rivals
        for B in sorted(rivals):
            yield from filter(None, (self.tangle(A, B, C) for A in sorted(self._rivals[B] & rivals)))


def _among(triples: Triples, singles: Iterable[Vector]) -> Iterator[Tangle | None]:
    """The usual tangle is that of two terms f and g with f + g."""
    earlier: dict[int, Vector] = {}
    for g in islice(singles, _TERMS):
        if (B := triples.annihilator(g)) not in earlier:
            for A, f in earlier.items():
                yield triples.tangle(A, B, triples.annihilator(triples.ring.algebra.add(f, g)))
            earlier[B] = g


def _sparse(triples: Triples) -> Iterator[Tangle | None]:
    """Each generator f of M with each term g: the tangle of f, g and f + g, and that of elements they kill.

    The second finds three elements on a line whose annihilators are on a curve.
    """
    algebra, local = triples.ring.algebra, triples.ring.local

    def killer(v: Vector) -> int:
        """The number of the annihilator of an element that v kills, as high in the ring as there is one."""
        generators = algebra.ideal_generators(algebra.annihilator([v]))
        return triples.annihilator(generators[0])

    for f, g in product(local.radical_generators, terms(triples.ring)[1:]):
        three = f, g, algebra.add(f, g)
        yield triples.tangle(*map(triples.annihilator, three))
        yield triples.tangle(*map(killer, three))


def _upwards(local: Ring) -> Iterator[Vector]:
    """Terms from just above the socle on, lazily, since a large ring has many."""
    ideal = local.local.socle
    while (above := local.local.up(ideal)).order > ideal.order:
        yield from local.algebra.ideal_generators(above, ideal)
        ideal = above


def _likely(triples: Triples, hints: Iterable[Element]) -> Iterator[Tangle | None]:
    """A few triples at both ends of the ring, then each hinted element with any two terms."""
    local = triples.ring
    yield from _among(triples, local.local.radical_generators)
    yield from _among(triples, _upwards(local))
    for hint in hints:
        C = triples.annihilator(hint.vector)
        singles = dict.fromkeys(map(triples.annihilator, terms(local)))
        yield from (triples.tangle(A, B, C) for A, B in combinations(singles, 2))


def _generate(triples: Triples) -> DistributiveLattice | None:
    """Find all annihilators as intersections of a few, unless those stop being distributive.

    Each round forms the intersections of the annihilators found so far, and looks in each for an element
    whose annihilator is new. If there is none, the family is complete. The cost of a round is that of
    listing the lines in a layer of each member that is not yet settled.
    """
    local, settled = triples.ring, set[Span]()
    algebra = local.algebra
    generators = {algebra.annihilator([v]): v for v in terms(local)}
    while True:
        family = intersections(algebra.unit_ideal, list(generators), _MOST_MEETS)
        if not family or not is_distributive(family):
            break
        new = _missing_annihilators(local, family, settled)
        if not new:
            needed = (v for span, v in generators.items() if is_meet_irreducible(span, family))
            return DistributiveLattice(tuple(map(local.element, needed)))
        generators |= new
    for span, v in generators.items():
        triples.annihilator(v, span)
    return None


def is_meet_irreducible(member: Span, family: Mapping[Span, list[Span]]) -> bool:
    """Whether exactly one member covers this one. The family maps each member to those just below it."""
    covers = [upper for upper, lower in family.items() if member in lower]
    return len(covers) == 1


def _missing_annihilators(
    local: Ring, family: dict[Span, list[Span]], settled: set[Span]
) -> dict[Span, Vector]:
    """Some annihilators outside the family, with their elements. Members that have none become `settled`."""
    unsettled = [member for member, lower in family.items() if lower and member not in settled]
    pairings = sorted((Pairing(local.local, member) for member in unsettled), key=attrgetter("cost"))
    new = _new(local, (v for pairing in pairings for v in pairing.generators), family)
    for pairing in pairings:
        # Once there is something new, only cheap members are worth a look before starting again.
        if new and pairing.cost > _CHEAP:
            break
        if stray := pairing.stray(family[pairing.ideal]):
            new |= _new(local, stray, family)
        elif pairing.dual in family:
            settled.add(pairing.ideal)
    return new


def _new(local: Ring, vectors: Iterable[Vector], family: Container[Span]) -> dict[Span, Vector]:
    return {span: v for v in dict.fromkeys(vectors) if (span := local.algebra.annihilator([v])) not in family}


def likely_tangle(local: Ring, hints: Iterable[Element] = ()) -> Tangle | None:
    """A tangle among a few triples. `hints` are elements to try, such as those of a cancellation."""
    return next(filter(None, _likely(Triples(local), hints)), None)


def sparse_tangle(local: Ring) -> Tangle | None:
    """A tangle from elements of one or two terms. It tries the length times the embedding dimension."""
    return next(filter(None, _sparse(Triples(local))), None)


def tangle_or_proof(local: Ring) -> Tangle | Distributive:
    """Decide Helly for a local ring, by going through the lines of its layers."""
    triples = Triples(local)
    if found := _generate(triples):
        return found
    # A ring can be Helly though its annihilators' intersections do not distribute. Only all triples tell.
    listed = (triples.annihilator(v, span) for v, span in local_annihilators(local))
    numbers = unique_everseen(chain(list(triples.elements), listed))
    tangle = next(chain.from_iterable(map(triples.with_earlier, numbers)), None)
    if tangle is not None:
        return tangle
    return DistributiveAnnihilators(tuple(map(local.element, triples.elements.values())))
