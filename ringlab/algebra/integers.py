"""Gcds, factoring under a time limit, and large integers as text."""

import time
from collections import Counter
from functools import lru_cache
from itertools import count
from math import gcd, log10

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
                raise TimeLimitError
    return bool(isprime(n))


def _large_primes(n: int) -> list[int]:
    from sympy import perfect_power
    from sympy.ntheory import pollard_rho

    if power := perfect_power(n):
        return _large_primes(int(power[0])) * int(power[1])
    if _is_prime(n):
        return [n]
    # sympy's factorint cannot be stopped, so its parts are called in short bursts.
    steps = max(200, 40_000_000 // max(256, n.bit_length()) ** 2 * 100)
    for seed in count(2):
        checkpoint()
        divisor = int(pollard_rho(n, s=seed, a=seed, retries=0, max_steps=steps) or _by_curves(n, seed) or 0)
        if divisor:
            break
    return _large_primes(divisor) + _large_primes(n // divisor)


def _by_curves(n: int, seed: int) -> int | None:
    from sympy.ntheory import ecm

    if n.bit_length() > 512:
        return None
    try:
        return int(min(ecm(n, B1=4000, B2=200_000, max_curve=2, seed=seed)))
    except ValueError:  # sympy's way to say that these curves found nothing
        return None


@lru_cache(maxsize=1024)
def prime_power(n: int) -> tuple[int, int] | None:
    """(p, k) with n = p^k, or None. It does not factor a large n."""
    if n < _TRIAL_BOUND**2 or any(n % p == 0 for p in (2, 3, 5, 7)):
        p = next((p for p in (2, 3, 5, 7) if n % p == 0), None) or (n > 1 and factor(n)[0][0])
        return (p, k) if n > 1 and p ** (k := logarithm(n, p)) == n else None
    from sympy import perfect_power

    base, exponent = perfect_power(n) or (n, 1)
    return (int(base), int(exponent)) if _is_prime(int(base)) else None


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
    return f"about {'-' * (n < 0)}{10**fraction:.1f}e{int(exponent)}"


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
