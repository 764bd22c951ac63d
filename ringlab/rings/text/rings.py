"""From the text of a ring to the ring."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ringlab.budget import bounded
from ringlab.errors import InputError
from ringlab.rings.base import Ring
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.products import DirectSum
from ringlab.rings.text.grammar import RingReader
from ringlab.rings.text.notation import Written
from ringlab.rings.text.scripts import read_summands
from ringlab.rings.text.syntax import shallow


def read_ring(text: str, named: Mapping[str, str], field: Presentation | None = None) -> Ring:
    with bounded("expanding the relations"):
        written = read_summands(text, named, field)
    summands = [_build(summand) for summand in written]
    return DirectSum(summands) if len(summands) > 1 else summands[0]


def read_quotient(free: Presentation, texts: Sequence[str]) -> Ring:
    """The quotient by the relations in these texts."""
    written = Written(free)
    factors: set[int] = set()
    with shallow(), bounded("expanding the relations"):
        for text in texts:
            reader = RingReader(text, {}, None)
            with reader.using(list(free.spellings)):
                nodes = reader.listing()
            reader.expect("end", "an operator or the end")
            written = reader.related(written, nodes)
            factors |= reader.factors
    return PresentedRing(_resolved(written).with_divisors(factors))


def _resolved(written: Written) -> Presentation:
    if not written.series:
        return written.resolved()
    with bounded("passing from power series to polynomials"):
        return written.resolved()


def _build(written: Written) -> Ring:
    ring = PresentedRing(_resolved(written))
    if written.multipliers:
        _check_copies(ring, written)
    return ring


def _check_copies(ring: Ring, written: Written) -> None:
    """Z_4 + uZ_4 says that 1 and u are a basis."""
    presentation = written.presentation
    scalars = [ring.one, *(ring(ALPHA) ** k for k in range(1, presentation.degree))]
    basis = [(c * ring(text)).vector for text in ("1", *written.multipliers) for c in scalars]
    spanned = ring.algebra.size(ring.algebra.zero_ideal.extended(basis))
    if not spanned == ring.order == presentation.modulus ** len(basis):
        raise InputError(f"these relations give {ring}, which is not the sum of the copies as written")


def read_coefficients(text: str) -> Presentation:
    """A coefficient ring, which may be Z."""
    with bounded("expanding the relations"):
        summands = read_summands(text, {})
    if len(summands) > 1:
        raise InputError("the coefficients cannot be a product: build each factor, and take their direct_sum")
    convention = summands[0].convention
    if convention and convention.name == "i":
        raise InputError("coefficients with [i] are ambiguous: make i a variable, with the relation i^2 + 1")
    if convention and not convention.certain:
        raise InputError(
            f"coefficients with [{convention.name}] are ambiguous: make it a variable, and give its relation"
        )
    return _resolved(replace(summands[0], convention=None))
