"""The types of what a text can name, and the operations on each pair of types. Any other pair is refused."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations_with_replacement
from math import comb, gcd
from typing import NamedTuple

from ringlab.algebra import polynomials
from ringlab.algebra.integers import logarithm, prime_power
from ringlab.algebra.polynomials import Monomial, Polynomial
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.text.notation import Denominator, Written

INTEGERS = Presentation(0)


class Fraction(NamedTuple):
    """A polynomial in the names of its `home`, or a quotient of two. An integer has the home Z.

    A relation is cleared of its denominator. That is right if all the `units` are units of the final ring,
    which `Written.resolved` checks.
    """

    home: Presentation
    above: Polynomial
    below: tuple["Fraction", ...] = ()
    """The factors of the denominator. They are kept apart so that sums find a common one."""
    units: tuple[Denominator, ...] = ()
    bracketed: bool = False
    """It was named in brackets, as in I = (x^2), so on paper it may be an ideal."""

    @property
    def integer(self) -> int | None:
        is_integer = self.home.modulus == 0 and not self.home.names and not self.units
        return self.above.get((), 0) if is_integer else None

    @property
    def used_names(self) -> set[str]:
        used = {name for i, name in enumerate(self.home.names) if any(m[i] for m in self.above)}
        return used.union(*(factor.used_names for factor in self.below))


@dataclass(frozen=True)
class Ideal:
    generators: Sequence[Fraction]


@dataclass(frozen=True)
class Listing:
    """A program's list, tuple or matrix. Where a relation is wanted, it gives the ideal of its members."""

    members: Sequence["Value"]
    is_exact: bool = True
    """False if only that ideal is known, as for a Gröbner basis."""
    is_tuple: bool = False


@dataclass(frozen=True)
class Rings:
    """A ring, which has several summands only if it is a product."""

    summands: list[Written]


@dataclass(frozen=True)
class Group:
    orders: list[int]


@dataclass(frozen=True)
class Opaque:
    """The answer to a question such as dim R. It is not computed, so any use of it raises the `error`."""

    error: InputError
    may_be_ideal: bool = True


Value = Fraction | Ideal | Listing | Rings | Group | Opaque
_NOUNS = {Fraction: "an element", Ideal: "an ideal", Listing: "a list", Rings: "a ring", Group: "a group"}


def unsuited(value: Value, wanted: str) -> InputError:
    if isinstance(value, Opaque):
        return value.error
    return InputError(f"expected {wanted}, but this is {_NOUNS[type(value)]}")


def _undefined(operation: str, *values: Value) -> InputError:
    if any(isinstance(value, Listing) for value in values):
        return InputError(f"a program takes this {operation} on a list: write ideal(...) for an ideal")
    nouns = " and ".join(dict.fromkeys(_NOUNS[type(value)] for value in values))
    return InputError(f"the {operation} of {nouns} is not read: write out its result")


def constant(c: int, home: Presentation = INTEGERS) -> Fraction:
    return Fraction(home, polynomials.tidy(polynomials.constant(c, len(home.names)), home.modulus))


def generator(name: str, home: Presentation) -> Fraction:
    return Fraction(home, {polynomials.variable(home.spellings[name], len(home.names)): 1})


def moved(f: Fraction, target: Presentation) -> Fraction:
    """The same polynomial in another ring. Variables go by their names, and coefficients must map there."""
    home = f.home
    if home is target:
        return f
    used = f.used_names
    if missing := used - set(target.names):
        raise InputError(f"the variable {shorten(min(missing))} is not declared in this ring")
    same_alpha = (home.degree, home.polynomial) == (target.degree, target.polynomial)
    if gcd(home.modulus, target.modulus) != target.modulus or (ALPHA in used and not same_alpha):
        raise InputError(
            f"this has its coefficients in {home.scalars.text()}, and the ring has others: "
            "write it with the generators of the ring"
        )
    above = polynomials.tidy(polynomials.rearranged(f.above, home.names, target.names), target.modulus)
    return Fraction(target, above, tuple(moved(factor, target) for factor in f.below), f.units)


def _together(fractions: Sequence[Fraction]) -> Sequence[Fraction]:
    """The fractions in one ring: that of theirs with the most names, and then the least characteristic."""
    home = fractions[0].home
    if all(f.home is home for f in fractions):
        return fractions
    home = max((f.home for f in fractions), key=lambda h: (len(h.names), h.modulus > 0, -h.modulus))
    return [moved(f, home) for f in fractions]


def generators(value: Value) -> list[Fraction]:
    """The generators of the ideal that a value gives where a relation is wanted."""
    match value:
        case Fraction():
            return [value]
        case Ideal():
            return list(value.generators)
        case Listing():
            return [f for member in value.members for f in generators(member)]
    raise unsuited(value, "a polynomial or an ideal")


def _opaque_among(values: Iterable[Value]) -> Opaque | None:
    return next((value for value in values if isinstance(value, Opaque)), None)


def total(values: Sequence[Value]) -> Value:
    """A sum of polynomials, a sum of ideals and polynomials, or lists joined end to end."""
    if opaque := _opaque_among(values):
        return Opaque(opaque.error)
    fractions = [value for value in values if isinstance(value, Fraction)]
    lists = [value for value in values if isinstance(value, Listing)]
    if len(fractions) == len(values):
        return _total(_together(fractions))
    if len(lists) == len(values):
        return Listing([m for each in lists for m in each.members], all(each.is_exact for each in lists))
    if all(isinstance(value, Fraction | Ideal) for value in values):
        return Ideal(generators(Listing(values)))
    raise _undefined("sum", *values)


def _total(fractions: Sequence[Fraction]) -> Fraction:
    home = fractions[0].home
    common: list[Fraction] = []
    for f in fractions:
        common += _without(f.below, common)
    terms = (reduce(_times, _without(common, f.below), f).above for f in fractions)
    units = tuple(unit for f in fractions for unit in f.units)
    return Fraction(home, polynomials.total(terms, home.modulus), tuple(common), units)


def _without(factors: Sequence[Fraction], others: Sequence[Fraction]) -> list[Fraction]:
    """The difference of two multisets."""
    left = list(factors)
    for factor in others:
        if factor in left:
            left.remove(factor)
    return left


def negative(value: Value) -> Value:
    if isinstance(value, Fraction):
        return Fraction(value.home, polynomials.negative(value.above), value.below, value.units)
    if isinstance(value, Ideal | Opaque):
        return value
    raise _undefined("negative", value)


def product(left: Value, right: Value) -> Value:
    """A product of polynomials or ideals. As in 4Z and [x, y]*P, a ring makes an ideal of the other side."""
    match left, right:
        case Fraction(), Fraction():
            return _times(left, right)
        case (Opaque(error), _) | (_, Opaque(error)):
            return Opaque(error)
        case Fraction() | Ideal(), Fraction() | Ideal():
            first, second = generators(left), generators(right)
            require_within("terms", len(first) * len(second), "a product of ideals")
            return Ideal([_times(f, g) for f in first for g in second])
        case (Rings([ring]), other) | (other, Rings([ring])) if not isinstance(other, Rings):
            is_z = ring.presentation == INTEGERS
            return Ideal([f if is_z else moved(f, ring.presentation) for f in generators(other)])
    raise _undefined("product", left, right)


def _times(f: Fraction, g: Fraction) -> Fraction:
    if f.home is not g.home:
        f, g = _together([f, g])
    above = polynomials.product(f.above, g.above, f.home.modulus)
    return Fraction(f.home, above, f.below + g.below, f.units + g.units)


def exact_quotient(above: Value, below: Value) -> Fraction | None:
    """The quotient of a division that leaves no remainder, like (x^7 - 1)/(x - 1). It needs no unit."""
    if not isinstance(above, Fraction) or not isinstance(below, Fraction) or below.units:
        return None
    f, g = _together([above, below])
    exact = polynomials.exact_quotient(f.above, g.above, f.home.modulus)
    return None if exact is None else Fraction(f.home, exact, f.below, f.units)


def inverse(f: Value) -> Value:
    if isinstance(f, Opaque):
        return f
    if not isinstance(f, Fraction):
        raise InputError(f"a relation cannot divide by {_NOUNS[type(f)]}, or give it a negative exponent")
    below = [Fraction(f.home, f.above)]
    if list(f.above.values()) == [1]:  # A monomial is the product of its variables.
        monomial: Monomial = next(iter(f.above))
        below = [generator(x, f.home) for x, e in zip(f.home.names, monomial, strict=True) for _ in range(e)]
    above = reduce(_times, f.below, constant(1, f.home)).above
    return Fraction(f.home, above, tuple(below), (*f.units, Denominator(f.above, f.home.names)))


def power(base: Value, exponent: int) -> Value:
    if exponent < 0:
        base, exponent = inverse(base), -exponent
    require_within("exponent", exponent, "an exponent")
    match base:
        case Fraction():
            return _raised(base, exponent)
        case Ideal():
            return Ideal(_ideal_power(base.generators, exponent))
        case Opaque():
            return base
    raise _undefined("power", base)


def _raised(f: Fraction, exponent: int) -> Fraction:
    require_within("exponent", len(f.below) * exponent, "an exponent")
    above = polynomials.power(f.above, exponent, len(f.home.names), f.home.modulus)
    return Fraction(f.home, above, f.below * exponent, f.units)


def _ideal_power(ideal: Sequence[Fraction], exponent: int) -> list[Fraction]:
    """The products of that many generators."""
    if not ideal or not exponent:
        return [] if exponent else [constant(1)]
    small = min(len(ideal), exponent) < 200
    size = comb(len(ideal) + exponent - 1, exponent) if small else len(ideal) * exponent**2
    require_within("terms", size, "a power of an ideal")
    ladders = [[f] for f in ideal]
    for ladder in ladders:
        while len(ladder) < exponent:
            ladder.append(_times(ladder[-1], ladder[0]))
    return [
        reduce(_times, (ladders[i][e - 1] for i, e in Counter(choice).items()))
        for choice in combinations_with_replacement(range(len(ideal)), exponent)
    ]


def frobenius_power(base: Value, q: int) -> Value:
    """I^[q] has the q-th powers of the generators, where that does not depend on their choice."""
    if not isinstance(base, Ideal) or not base.generators:
        return power(base, q)
    require_within("exponent", q, "an exponent")
    ideal = _together(base.generators)
    p = ideal[0].home.modulus
    is_additive = q > 0 and p > 0 and prime_power(p) == (p, 1) and prime_power(q) == (p, logarithm(q, p))
    is_monomial = q > 0 and all(len(f.above) <= 1 for f in ideal)
    if not (q == 1 or is_additive or is_monomial):
        raise InputError(
            "I^[q] is ambiguous unless I has monomial generators or q is a power of the prime "
            "characteristic: write out the powers"
        )
    return Ideal([_raised(f, q) for f in ideal])
