"""Solving over Z/n without the prime factors of n, by dynamic evaluation.

n is kept as a product of powers b^k of pairwise coprime bases, and each base is treated as a prime. That is
sound until a coefficient shares a proper factor with its base. The base is then split by that factor, and
the work starts afresh. Each such start adds a base or shrinks one, so there are fewer than log2(n) of them.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from math import gcd

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.caching import cached_property
from ringlab.minlin.linear.arithmetic import Arithmetic, PresumedChain, Residues, Split, arithmetic_of
from ringlab.minlin.linear.factors import Factors, Result
from ringlab.rings import Ring

_TRIAL_BOUND = 1 << 14


def factors_of(ring: Ring) -> Factors:
    """The factors to solve over. Whatever eliminates over their `states` must run in `retrying`."""
    if ring.order >= _TRIAL_BOUND**2 and isinstance(arithmetic_of(ring), Residues):
        return CoprimeFactors(ring)
    return Factors(ring)


class CoprimeFactors(Factors):
    """The rings Z/b^k whose product is Z/n, for the bases b that are known so far."""

    def __init__(self, ring: Ring) -> None:
        super().__init__(ring)
        self._modulus = ring.order
        self._bases = _first_bases(ring.order)

    @cached_property
    def local(self) -> list[Arithmetic]:
        return [_factor(self.whole.ring, base) for base in self._bases]

    def retrying(self, work: Callable[[], Result]) -> Result:
        while True:
            try:
                return work()
            except Split as split:
                self._bases = coprime_base([*self._bases, split.divisor])
                del self.local
                self._split.cache_clear()
                self._embed.cache_clear()

    def _embedded(self, index: int, a: Vector) -> Vector:
        return a * _idempotent(self._modulus, self.local[index].ring.order) % self._modulus


def coprime_base(numbers: Iterable[int]) -> tuple[int, ...]:
    """Pairwise coprime numbers above 1, of whose powers each given number is a product.

    Two numbers with a common factor g give way to g and their quotients by it. That lowers the product
    of all, so it ends.

    >>> coprime_base([15 * 15 * 7, 15])
    (7, 15)
    """
    pending = list(numbers)
    bases: list[int] = []
    while pending:
        checkpoint()
        number = pending.pop()
        if number == 1:
            continue
        other = next((base for base in bases if gcd(base, number) > 1), None)
        if other is None:
            bases.append(number)
        else:
            bases.remove(other)
            common = gcd(other, number)
            pending += [other // common, number // common, common]
    return tuple(sorted(bases))


@lru_cache(maxsize=64)
def _first_bases(n: int) -> tuple[int, ...]:
    """The small primes of n, which would soon turn up by chance, and what is left of it."""
    bases = []
    for p in range(2, _TRIAL_BOUND):
        if n % p == 0:
            bases.append(p)
            while n % p == 0:
                n //= p
    return (*bases, n) if n > 1 else tuple(bases)


@lru_cache(maxsize=256)
def _factor(ring: Ring, base: int) -> Arithmetic:
    power = base
    while ring.order % (power * base) == 0:
        power *= base
    quotient = ring if power == ring.order else ring.quotient(power)
    if base < _TRIAL_BOUND**2:  # Trial division has shown that it is prime.
        return Residues(quotient)
    return PresumedChain(quotient, base)


@lru_cache(maxsize=256)
def _idempotent(n: int, part: int) -> int:
    """The residue that is 1 modulo a part of n, and 0 modulo the rest."""
    rest = n // part
    return rest * pow(rest, -1, part)
