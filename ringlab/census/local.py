"""Every finite commutative ring of an order, once up to isomorphism, as text."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from functools import cache
from itertools import chain, combinations_with_replacement, product

from ringlab.algebra.integers import factor
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.census.extensions import Presented, extensions, square_zero
from ringlab.isomorphism.filtration import Framed
from ringlab.isomorphism.lifting import find_isomorphism

# Past this size of the maximal ideal, listing it costs more than the searches that it saves.
_LISTED = 1024


def _fingerprint(ring: Framed) -> Hashable:
    """An invariant that seldom agrees on rings that are not isomorphic."""
    algebra, maximal = ring.algebra, ring.power(1)
    shape = algebra.space.modulus, str(list(ring.shape()))
    if algebra.size(maximal) > _LISTED:
        return shape
    landmarks = [*map(ring.power, range(2, ring.length)), *ring.socles]
    integers = {algebra.integer(n): n for n in range(0, algebra.space.modulus, ring.prime)}

    def colour(v: Vector) -> Hashable:
        ideal = algebra.zero_ideal.extended(algebra.multiples(v))
        marks = tuple(v in landmark for landmark in landmarks)
        return algebra.size(ideal), marks, integers.get(v), algebra.integer(ring.prime) in ideal

    colours = {v: colour(v) for v in algebra.elements(maximal)}

    def neighbours(v: Vector) -> tuple[Vector, ...]:
        square, multiple = algebra.multiply(v, v), algebra.scale(ring.prime, v)
        return v, square, multiple, algebra.multiply(v, square), algebra.add(square, multiple)

    return shape, frozenset(Counter(tuple(colours[w] for w in neighbours(v)) for v in colours).items())


@cache
def _of_length(prime: int, degree: int, variables: int, length: int) -> tuple[Presented, ...]:
    """The local rings of order q^length over GF(q), q = prime^degree, that need so many variables."""
    if length == variables + 1:
        return (square_zero(prime, degree, variables),)
    alike: defaultdict[Hashable, list[Presented]] = defaultdict(list)
    for new in chain.from_iterable(map(extensions, _of_length(prime, degree, variables, length - 1))):
        known = alike[_fingerprint(new.framed)]
        for index, old in enumerate(known):
            if find_isomorphism(old.framed, new.framed) is not None:
                known[index] = min(old, new, key=lambda ring: ring.clutter)
                break
        else:
            known.append(new)
    rings = chain.from_iterable(alike.values())
    return tuple(sorted(rings, key=lambda r: (r.algebra.space.modulus, r.clutter)))


def local_texts(order: int) -> Iterator[str]:
    """The local rings of an order, by larger residue field and then by fewer variables."""
    if len(primes := factor(order)) == 1:
        [(prime, exponent)] = primes
        for length in range(1, exponent + 1):
            for variables in range(length if exponent % length == 0 else 0):
                yield from (ring.text for ring in _of_length(prime, exponent // length, variables, length))


def _factorizations(order: int, largest: int) -> Iterator[list[int]]:
    """The ways to write the order as a product of prime powers, in descending order."""
    if order == 1:
        yield []
    for part in sorted((p**k for p, top in factor(order) for k in range(1, top + 1)), reverse=True):
        if part <= largest:
            yield from ([part, *rest] for rest in _factorizations(order // part, part))


def all_texts(order: int) -> Iterator[str]:
    """The rings of an order: the local ones, then their products."""
    for parts in _factorizations(order, order):
        if len(parts) == 1:
            yield from local_texts(order)
        elif parts:
            counts = Counter(reversed(parts)).items()
            for choice in product(*(combinations_with_replacement(local_texts(q), n) for q, n in counts)):
                checkpoint()
                yield " x ".join(chain.from_iterable(choice))
