"""A ring's cheap invariants at a glance, for `ringlab info` and for a notebook."""

from collections.abc import Iterator
from itertools import groupby
from math import gcd
from typing import Any, NamedTuple

from ringlab.algebra.integers import factor_with, logarithm
from ringlab.budget import deadline
from ringlab.errors import LimitError
from ringlab.markup import html_table, mathematics, shorten
from ringlab.reading.printing import digits
from ringlab.rings.base import Ring
from ringlab.rings.groups import AbelianGroup

_LARGEST_IN_DIGITS = 10**5
_LONGEST_RUN_IN_FULL = 5
_NOTEBOOK_SECONDS = 1


class Fact(NamedTuple):
    """An invariant: its `key` and `value` in JSON, and its `name` and `text` for a reader."""

    key: str
    value: Any
    name: str
    text: str


def _fact(name: str, value: Any, text: str = "") -> Fact:
    if isinstance(value, bool):
        text = "yes" if value else "no"
    elif not text:
        text = digits(value)
    return Fact(name.lower().replace(" ", "_"), value, name, text)


def _as_powers(n: int, ring: Ring) -> str:
    """A number whose primes divide the characteristic. If it is large, as a product of their powers."""
    if n <= _LARGEST_IN_DIGITS:
        return str(n)
    try:
        primes = factor_with(ring.characteristic, ring.local.divisors)
    except LimitError:
        return digits(n)
    powers = []
    for p, _ in primes:
        part = gcd(n, p ** (n.bit_length() // (p.bit_length() - 1)))
        exponent = logarithm(part, p)
        powers.append(digits(p) if exponent == 1 else f"{digits(p)}^{exponent}")
    return " * ".join(powers)


def _sequence(numbers: list[int]) -> str:
    """The numbers, with a long run of equal ones given by its length."""
    parts = []
    for number, run in groupby(numbers):
        count = len(list(run))
        if count > _LONGEST_RUN_IN_FULL:
            parts.append(f"{number} ({count} times)")
        else:
            parts += [str(number)] * count
    return ", ".join(parts)


def _group(name: str, group: AbelianGroup) -> Fact:
    return _fact(name, group.invariants, shorten(repr(group), 300))


def _invariants(ring: Ring) -> Iterator[Fact]:
    """Those that the ring has, roughly in the order of their cost."""
    is_local = ring.is_local()
    yield _fact("local", is_local)
    yield _fact("field", ring.is_field())
    yield _fact("chain", ring.is_chain())
    yield _group("additive group", ring.additive_group())
    if ring._has_prime_characteristic():
        field = _as_powers(ring.characteristic**ring._field_degree, ring)
        yield _fact("dimension", ring.dimension, f"{ring.dimension} over GF({field})")
    yield _fact("reduced", ring.is_reduced())
    yield _fact("principal ideal ring", ring.is_principal_ideal_ring())
    yield _fact("Gorenstein", ring.is_gorenstein())
    if is_local:
        order = ring.local.residue_order
        yield _fact("residue field", order, f"GF({_as_powers(order, ring)})")
        yield _fact("embedding dimension", ring.embedding_dimension())
        yield _fact("socle dimension", ring.socle_dimension())
    else:
        factors = ring.local_factors()
        texts = [str(factor) for factor in factors]
        yield _fact("local factors", texts, f"{len(factors)}: {shorten(', '.join(texts), 300)}")
    yield _fact("length", ring.length())
    yield _fact("Loewy length", ring.loewy_length())
    if is_local:
        yield _fact("Hilbert function", ring.hilbert_function(), _sequence(ring.hilbert_function()))
    yield _group("unit group", ring.unit_group())


def summary(ring: Ring, seconds: float) -> tuple[list[Fact], bool]:
    """The invariants found within the time, with the yes-or-no ones last, and whether those are all."""
    facts, complete = [], True
    with deadline(seconds):
        try:
            for fact in _invariants(ring):
                facts.append(fact)
        except LimitError:
            complete = False
        # These come last, so that factoring the characteristic cannot take the time of the others.
        sizes = [("order", ring.order), ("characteristic", ring.characteristic)]
        first = [_fact(name, n, _as_powers(n, ring)) for name, n in sizes]
    return first + sorted(facts, key=lambda fact: isinstance(fact.value, bool)), complete


def summary_html(ring: Ring) -> str:
    facts, complete = summary(ring, _NOTEBOOK_SECONDS)
    rows = [(fact.name, mathematics(fact.text.replace(" x ", " × ").replace(" * ", " · "))) for fact in facts]
    if not complete:
        rows.append(("others", mathematics("They take longer: call their methods.")))
    return html_table((), rows, caption=mathematics(shorten(repr(ring), 400)))
