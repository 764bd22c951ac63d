"""Gcds, factoring under a time limit, and large integers as text."""

import time
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from math import gcd, log10

from more_itertools import sieve

from ringlab.algebra.factoring import proper_divisor
from ringlab.budget import bounded, checkpoint, seconds_left
from ringlab.errors import TimeLimitError

_TRIAL_BOUND = 1 << 14


def extended_gcd(a: int, b: int) -> tuple[int, int, int]:
    """(g, s, t) with g = gcd(a, b) = s*a + t*b, for a, b >= 0."""
    s, s_next, t, t_next = 1, 0, 0, 1
    while b:
        quotient, rest = divmod(a, b)
        a, b = b, rest
        s, s_next = s_next, s - quotient * s_next
        t, t_next = t_next, t - quotient * t_next
    return a, s, t


@lru_cache(maxsize=1024)
def factor(n: int) -> tuple[tuple[int, int], ...]:
    """The primes of n > 0 with their exponents, smallest first.

    >>> factor(360)
    ((2, 3), (3, 2), (5, 1))
    """
    primes: Counter[int] = Counter()
    # Trial division settles the usual moduli without the cost of importing sympy.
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
    """sympy's test cannot be stopped, so a large n first takes Fermat's, which also gauges the time."""
    from sympy import isprime

    if n.bit_length() > 1500:
        with bounded(f"testing whether {abbreviate(n)} is prime"):
            start, power = time.monotonic(), 1
            for bit in bin(n - 1)[2:]:
                checkpoint()
                power = power * power * 3 ** int(bit) % n
            if power != 1:
                return False
            if 5 * (time.monotonic() - start) > seconds_left():
                raise TimeLimitError("the time limit ran out")
    return bool(isprime(n))


def _perfect_power(n: int) -> tuple[int, int]:
    """(b, k) with n = b^k and k largest, for an n with no prime below the bound of trial division."""
    from sympy import integer_nthroot

    for k in sieve(n.bit_length() // (_TRIAL_BOUND.bit_length() - 1) + 1):
        checkpoint()
        root, exact = integer_nthroot(n, k)
        if exact:
            base, exponent = _perfect_power(int(root))
            return base, exponent * k
    return n, 1


def _large_primes(n: int) -> list[int]:
    base, exponent = _perfect_power(n)
    if _is_prime(base):
        return [base] * exponent
    divisor = proper_divisor(base)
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
