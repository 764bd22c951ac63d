"""A proper divisor of a composite number, by Pollard's rho method and Lenstra's elliptic curves.

sympy has both methods, but they cannot be stopped, and they reseed its global random generator.
"""

from itertools import count
from math import gcd

from more_itertools import sieve

from ringlab.budget import checkpoint

_RHO_STEPS = 1 << 16
_BATCH = 64
_GIANT_STEP = 210

# A point of a Montgomery curve, as its projective coordinates X and Z.
_Point = tuple[int, int]


def proper_divisor(n: int) -> int:
    """A divisor other than 1 and n, for an odd composite n that is no perfect power.

    The search is deterministic, and goes on until it succeeds or the time limit runs out. Its cost
    depends mostly on the smallest prime of n: seconds for one of 16 digits, and minutes for one of 25.
    """
    for attempt in count(1):
        divisor = _by_rho(n, attempt) if attempt < 3 or n.bit_length() < 64 else _by_curve(n, attempt)
        if 1 < divisor < n:
            return divisor
    raise AssertionError("the attempts never run out")


def _by_rho(n: int, shift: int) -> int:
    """The gcd of n with the first collision of x -> x^2 + shift, or 1. This is Brent's cycle search."""
    x = anchor = 2
    differences = 1
    for step in range(1, _RHO_STEPS):
        x = (x * x + shift) % n
        differences = differences * (x - anchor) % n
        # With a small n, one batch could find all of its primes at once.
        if step % _BATCH == 0 or n.bit_length() < 64:
            checkpoint()
            if (divisor := gcd(differences, n)) > 1:
                return divisor
        if step.bit_count() == 1:
            anchor = x
    return 1


class _Curve:
    """The curve B y^2 = x^3 + A x^2 + x modulo n, known by a = (A + 2)/4."""

    def __init__(self, n: int, a: int) -> None:
        self.n, self.a = n, a

    def double(self, point: _Point) -> _Point:
        x, z = point
        plus, minus = (x + z) ** 2 % self.n, (x - z) ** 2 % self.n
        return plus * minus % self.n, (plus - minus) * (minus + self.a * (plus - minus)) % self.n

    def add(self, p: _Point, q: _Point, difference: _Point) -> _Point:
        u = (p[0] - p[1]) * (q[0] + q[1]) % self.n
        v = (p[0] + p[1]) * (q[0] - q[1]) % self.n
        return difference[1] * (u + v) ** 2 % self.n, difference[0] * (u - v) ** 2 % self.n

    def multiple(self, k: int, point: _Point) -> _Point:
        """k times the point, for k > 0, by Montgomery's ladder."""
        checkpoint()
        low, high = point, self.double(point)
        for bit in bin(k)[3:]:
            if bit == "1":
                low, high = self.add(low, high, point), self.double(high)
            else:
                low, high = self.double(low), self.add(low, high, point)
        return low


def _by_curve(n: int, attempt: int) -> int:
    """The product of those primes of n modulo which one curve has a smooth order. Later curves try harder."""
    bound = 2 * _GIANT_STEP + 40 * attempt

    # Suyama's curves have orders that are multiples of 12.
    sigma = attempt + 5
    u, v = sigma * sigma - 5, 4 * sigma
    denominator = 16 * u**3 * v
    if gcd(denominator, n) > 1:
        return gcd(denominator, n)
    curve = _Curve(n, (v - u) ** 3 * (3 * u + v) * pow(denominator, -1, n) % n)
    point = (u**3, v**3)

    # The first stage removes each prime power up to the bound from the point's order.
    for p in sieve(bound):
        power = p
        while power * p <= bound:
            power *= p
        point = curve.multiple(power, point)
    if (divisor := gcd(point[1], n)) > 1:
        return divisor

    return _second_stage(curve, point, bound)


def _second_stage(curve: _Curve, point: _Point, bound: int) -> int:
    """Allow one larger prime in the point's order: it is a giant step plus or minus a baby step."""
    n = curve.n
    babies = [curve.multiple(k, point) for k in range(1, _GIANT_STEP // 2) if gcd(k, _GIANT_STEP) == 1]
    stride = curve.multiple(_GIANT_STEP, point)
    previous, giant = stride, curve.double(stride)
    differences = 1
    for _ in range(60 * bound // _GIANT_STEP):
        checkpoint()
        for x, z in babies:
            differences = differences * (giant[0] * z - x * giant[1]) % n
        previous, giant = giant, curve.add(giant, stride, previous)
    return gcd(differences, n)
