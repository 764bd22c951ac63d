"""Gcds, factoring under a time limit, and large integers as text."""

import time
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from itertools import count
from math import gcd, log10

from ringlab.budget import bounded, checkpoint, require_time

# Trial division up to here settles the usual moduli, without the cost of importing FLINT.
_TRIAL_BOUND = 1 << 14
# FLINT has parameters for finding primes up to this size.
_MOST_SMOOTH_BITS = 100
# A test of primality takes milliseconds up to here, so a ring can be printed even after a deadline.
_QUICKLY_TESTED_BITS = 1500


def extended_gcd(a: int, b: int) -> tuple[int, int, int]:
    """(g, s, t) with g = gcd(a, b) = s*a + t*b, for a, b >= 0."""
    s, s_next, t, t_next = 1, 0, 0, 1
    while b:
        quotient, rest = divmod(a, b)
        a, b = b, rest
        s, s_next = s_next, s - quotient * s_next
        t, t_next = t_next, t - quotient * t_next
    return a, s, t


def normalising_unit(c: int, modulus: int) -> int:
    """A unit u of Z/modulus with u*c = gcd(c, modulus), for c other than 0. The modulus 0 stands for Z."""
    divisor = gcd(c, modulus)
    if not modulus:
        return c // divisor
    unit = pow(c // divisor, -1, modulus // divisor)
    while gcd(unit, modulus) > 1:
        unit += modulus // divisor
    return unit


@lru_cache(maxsize=1024)
def factor(n: int) -> tuple[tuple[int, int], ...]:
    """The primes of n > 0 with their exponents, smallest first.

    >>> factor(360)
    ((2, 3), (3, 2), (5, 1))
    """
    primes: Counter[int] = Counter()
    for p in range(2, _TRIAL_BOUND):
        if p * p > n:
            break
        while n % p == 0:
            n //= p
            primes[p] += 1
    if n >= _TRIAL_BOUND**2:
        with bounded(f"factoring the modulus {abbreviate(n)}"):
            primes.update(_large_primes(n))
    elif n > 1:
        primes[n] += 1
    return tuple(sorted(primes.items()))


def _is_prime(n: int) -> bool:
    """The Baillie-PSW test, which no known composite passes. It takes half a second for 10,000 bits."""
    from flint import fmpz

    if n.bit_length() > _QUICKLY_TESTED_BITS:
        with bounded(f"testing whether {abbreviate(n)} is prime"):
            require_time((n.bit_length() / 13_000) ** 2.5)
    return bool(fmpz(n).is_probable_prime())


def _perfect_power(n: int) -> tuple[int, int]:
    """(b, k) with n = b^k and k largest, for n > 1."""
    from flint import fmpz

    if not fmpz(n).is_perfect_power():
        return n, 1
    k = next(k for k in count(2) if fmpz(n).root(k) ** k == n)
    base, exponent = _perfect_power(int(fmpz(n).root(k)))
    return base, exponent * k


def _proper_divisor(n: int) -> int:
    """For a composite n that is no perfect power, by FLINT's elliptic curves.

    One search cannot be interrupted. So each looks for primes of 4 more bits, in about thrice the time of the
    last. A smallest prime of 16 digits takes about a second, and one of 25 digits takes minutes.
    """
    from flint import fmpz

    bits, divisor, seconds = _TRIAL_BOUND.bit_length(), n, 0.0
    while divisor == n:
        require_time(3 * seconds)
        bits, start = min(bits + 4, _MOST_SMOOTH_BITS), time.monotonic()
        divisor = int(fmpz(n).factor_smooth(bits, proved=0)[0][0])
        seconds = time.monotonic() - start
    return divisor


def _large_primes(n: int) -> list[int]:
    base, exponent = _perfect_power(n)
    if _is_prime(base):
        return [base] * exponent
    divisor = _proper_divisor(base)
    return (_large_primes(divisor) + _large_primes(base // divisor)) * exponent


def split_by(n: int, divisors: Iterable[int]) -> list[int]:
    """n > 0 as a product of numbers above 1, split as far as its gcds with the `divisors` allow.

    >>> split_by(2 * 3 * 3 * 35, [6, 3])
    [2, 3, 3, 35]
    """
    parts = [n] if n > 1 else []
    for divisor in divisors:
        pending, parts = parts, []
        while pending:
            checkpoint()
            part = pending.pop()
            common = gcd(part, divisor)
            if 1 < common < part:
                pending += [common, part // common]
            else:
                parts.append(part)
    return sorted(parts)


def factor_with(n: int, divisors: Iterable[int]) -> tuple[tuple[int, int], ...]:
    """The same as `factor`, which is spared the splits that the `divisors` give."""
    primes: Counter[int] = Counter()
    for part in split_by(n, divisors):
        primes.update(dict(factor(part)))
    return tuple(sorted(primes.items()))


@lru_cache(maxsize=1024)
def prime_power(n: int) -> tuple[int, int] | None:
    """(p, k) with n = p^k, or None. It does not factor a large n."""
    if n < 2:
        return None
    for p in range(2, _TRIAL_BOUND):
        if n % p == 0:
            k = logarithm(n, p)
            return (p, k) if p**k == n else None
        if p * p > n:
            return n, 1
    base, exponent = _perfect_power(n)
    return (base, exponent) if _is_prime(base) else None


def signed(residue: int, modulus: int) -> int:
    """The number of least absolute value with this residue, which is given between 0 and the modulus."""
    return residue - modulus if 2 * residue > modulus else residue


def logarithm(n: int, base: int) -> int:
    """The exponent k with base^k = n, where there is one."""
    return round(log10(n) / log10(base))


def abbreviate(n: int) -> str:
    """n for a message: in full if it is short, and rounded if not.

    >>> abbreviate(48), abbreviate(7**90)
    ('48', 'about 1.1e76')
    """
    if abs(n) < 10**15:
        return str(n)
    exponent, fraction = divmod(log10(abs(n)), 1)
    sign = "-" if n < 0 else ""
    return f"about {sign}{10**fraction:.1f}e{int(exponent)}"


def equal_to(n: int) -> str:
    """The same after a symbol, as in γ = 24 or γ ≈ 8.5e40."""
    return f"= {abbreviate(n)}".replace("= about", "≈")


def order_text(n: int) -> str:
    """A large order as a power of a small prime, where it is one.

    >>> order_text(128), order_text(2**34)
    ('128', '2^34')
    """
    power = prime_power(n) if n > 10**5 and gcd(n, 210) > 1 else None
    return f"{power[0]}^{power[1]}" if power else abbreviate(n)
