"""Tensor products in text, and the ring that each is taken over."""

from __future__ import annotations

from dataclasses import replace
from math import gcd
from typing import TYPE_CHECKING

from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.rings.presentation import Presentation
from ringlab.rings.tensor_presentations import tensor_product
from ringlab.rings.text.notation import Written
from ringlab.rings.text.tokens import CLOSING, Token

if TYPE_CHECKING:
    from ringlab.rings.text.grammar import RingReader


def read_subscript(reader: RingReader, left: Written) -> Presentation | None:
    """The ring in the subscript of ⊗, if it has one. A k without a value is the field of the left side."""
    word = reader.next
    if word.kind != "name" or not word.text.startswith("_"):
        return None
    reader.take()
    name = word.text[1:]
    if name in ("k", "K", "F") and name not in reader.rings:
        return left.presentation.scalars
    if name:
        # In braces, the name cannot run on into the ring that follows.
        reader.push(
            *(Token(kind, text, word.position) for kind, text in [("{", "{"), ("name", name), ("}", "}")])
        )
    return reader.single(reader.primary()).presentation


def read_tensor_power(reader: RingReader, base: Written) -> Written:
    """R^{⊗3}"""
    reader.expect("^")
    opening = reader.accept("{", "(")
    reader.expect("⊗")
    copies = reader.integer(reader.atom(), "the number of copies")
    if opening:
        reader.expect(CLOSING[opening.kind])
    if copies < 1:
        raise InputError("the number of copies is at least 1")
    require_within("variables", copies, "the number of copies")
    power = base
    for _ in range(copies - 1):
        power = tensor(power, base, None)
    return power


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
