"""From the text of a ring to the ring."""

from collections.abc import Mapping

from ringlab.algebra.polynomials import constant, shifted, total
from ringlab.budget import bounded
from ringlab.errors import InputError
from ringlab.rings.base import Ring
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.presented import InfiniteRingError, PresentedRing
from ringlab.rings.products import DirectSum
from ringlab.rings.text.grammar import Written, read_summands


def read_ring(text: str, named: Mapping[str, str], field: Presentation | None = None) -> Ring:
    with bounded("expanding the relations"):
        written = read_summands(text, named, field)
    summands = [_build(summand) for summand in written]
    return DirectSum(summands) if len(summands) > 1 else summands[0]


def _build(written: Written) -> Ring:
    presentation = written.presentation
    if written.gaussian:
        return _with_i(presentation, certain=written.bracketed or presentation.written_as_field)
    ring = PresentedRing(presentation)
    if written.multipliers:
        scalars = (
            [ring(ALPHA) ** k for k in range(presentation.degree)] if presentation.degree > 1 else [ring.one]
        )
        basis = [(c * ring(text)).vector for text in ("1", *written.multipliers) for c in scalars]
        spanned = ring.algebra.size(ring.algebra.zero_ideal.extended(basis))
        if not spanned == ring.order == presentation.modulus ** len(basis):
            raise InputError(f"these relations give {ring}, which is not the sum of the copies as written")
    return ring


def _with_i(presentation: Presentation, certain: bool) -> Ring:
    """i is a square root of -1 where the ring would be infinite without that."""
    count = len(presentation.names)
    square = {shifted((0,) * count, presentation.names.index("i"), 2): 1}
    gaussian = presentation.relate([total([square, constant(1, count)], 0)])
    try:
        plain = PresentedRing(presentation)
    except InfiniteRingError:
        return PresentedRing(gaussian)
    if not certain and not (defect := plain("i^2 + 1")).is_unit() and defect:
        raise InputError(
            f"[i] is ambiguous here: with i^2 = -1 the ring is {PresentedRing(gaussian)}, "
            f"and with i as a variable it is {plain}. Write the one that you mean"
        )
    return plain


def read_coefficients(text: str) -> Presentation:
    """A coefficient ring, which may be Z."""
    summands = read_summands(text, {})
    if len(summands) > 1:
        raise InputError("the coefficients cannot be a product: build each factor, and take their direct_sum")
    if summands[0].gaussian:
        raise InputError("coefficients with [i] are ambiguous: make i a variable, with the relation i^2 + 1")
    return summands[0].presentation
