"""Tensor products in text, and the ring that each is taken over."""

from dataclasses import replace
from math import gcd

from ringlab.errors import InputError
from ringlab.rings.presentation import Presentation
from ringlab.rings.tensor_presentations import tensor_product
from ringlab.rings.text.notation import Written


def tensor(left: Written, right: Written, over: Presentation | None) -> Written:
    """The tensor product. With no ring to take it over, every natural choice must give the same."""
    first, second = left.resolved(), right.resolved()
    if over is None:
        if gcd(first.degree, second.degree) > 1:
            raise InputError(
                "this tensor product is ambiguous, since the two sides share a larger field than the prime "
                f"field: write ⊗_Z, or ⊗_{{{first.scalars.text()}}} for the coefficients that they share"
            )
        return Written(tensor_product(first, second))
    if over.variables:
        raise InputError("a tensor product is read only over Z, Z/m, a field or a Galois ring")
    for side in (first, second):
        if over.modulus and (side.modulus == 0 or over.modulus % side.modulus):
            raise InputError(f"the coefficients of each side must be an algebra over {over.text()}")
        if over.degree > 1 and side.scalars != replace(over.scalars, modulus=side.modulus):
            raise InputError(f"a tensor product over {over.text()} needs those coefficients on both sides")
    if over.degree > 1:
        characteristic = gcd(first.modulus, second.modulus)
        first, second = first.with_modulus(characteristic), second.with_modulus(characteristic)
    return Written(tensor_product(first, second, over_scalars=over.degree > 1))
