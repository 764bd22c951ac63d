"""Generators in which a local ring is monomial, and evidence carried back from that monomial ring."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any

from ringlab.algebra.howell import Span
from ringlab.algebra.integers import prime_power
from ringlab.algebra.polynomials import Monomial, parents_of, shifted
from ringlab.algebra.residue import ResidueField
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.certificates import AnnihilatorChain, BergenWitness, Certificate, Derivation, MagicSquare, Tangle
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.levels import LevelRecord, image_of
from ringlab.geometry.downsets import DownSet
from ringlab.rings import Element, Homomorphism, Ideal, Ring
from ringlab.rings.monomials import minimal_zeros
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import PresentedRing


def adapted_generators(local: Ring, ideals: Iterable[Span]) -> list[Vector]:
    """A least set of generators of M, taken from the smallest of the ideals that have any.

    In a monomial ring, let each x' kill all that the variable x kills. A zero monomial then stays zero when
    its variables are replaced one by one, so the ring is monomial in the x' too, if they generate M. Such
    x' lie in Ann(Ann(x)), so these generators will do if the ideals include enough annihilators.
    """
    algebra, radical = local.algebra, local.local.radical
    reached, generators = local.local.down(radical), []
    for ideal in [*sorted(ideals, key=lambda span: (span.order, span.basis)), radical]:
        if ideal.order <= radical.order and not ideal <= reached:
            generators += algebra.ideal_generators(ideal, reached)
            reached += ideal
    return generators[::-1]


def nonzero_monomials(local: Ring, generators: Sequence[Vector], most: int) -> dict[Monomial, Vector] | None:
    """The products of the generators that are not 0, by exponent. None if there are more than `most`."""
    algebra = local.algebra
    origin = (0,) * len(generators)
    found, pending = {origin: algebra.one}, [origin]
    for point in pending:
        checkpoint()
        for index, generator in enumerate(generators):
            higher = shifted(point, index)
            if higher not in found and all(parent in found for _, parent in parents_of(higher)):
                product = algebra.reduce(algebra.space.combine(found[point], algebra.multiples(generator)))
                if product:
                    found[higher] = product
                    pending.append(higher)
        if len(found) > most:
            return None
    return found


def staircase_of(local: Ring, generators: Sequence[Element]) -> DownSet | None:
    """The staircase of generators of M, if they are monomial parameters."""
    monomials = nonzero_monomials(local, [x.vector for x in generators], local.length())
    return None if monomials is None else DownSet(monomials)


def may_have_model(local: Ring) -> bool:
    """Whether the ring is not written as a monomial ring, but has a prime characteristic as those do."""
    return local.monomials is None and prime_power(local.characteristic) == (local.characteristic, 1)


def monomial_model(local: Ring, generators: Sequence[Vector]) -> Homomorphism | None:
    """An isomorphism onto the ring from a monomial ring, whose variables go to these generators of M.

    In prime characteristic the ring holds its residue field, over which the non-zero monomials span it. So
    they are a basis if their number is its length.
    """
    if not generators or not may_have_model(local):
        return None
    monomials = nonzero_monomials(local, generators, local.length())
    if monomials is None:
        return None
    field = ResidueField(local.local)
    scalars, images = Presentation(field.p, field.degree, written_as_field=True), list(generators)
    if field.degree > 1:
        scalars = scalars.with_polynomial(field.polynomial)
        images.insert(0, field.generator)
    letter = "t"
    while any(name.startswith(letter) for name in local.names):
        letter += "t"
    names = [f"{letter}{number}" for number in range(1, len(generators) + 1)]
    model = PresentedRing(scalars.with_monomials(names, minimal_zeros(monomials, len(names))))
    return Homomorphism(model, local, dict(zip(model.names, map(local.element, images), strict=True)))


def carried(certificate: Certificate, isomorphism: Homomorphism) -> Certificate:
    """Evidence about the source of an isomorphism, as evidence about its target, if possible of one kind."""
    if isinstance(certificate, MagicSquare | Tangle | Derivation):
        image: Certificate = _image(certificate, isomorphism)
        return image
    model = isomorphism.source
    change = ChangeOfVariables(tuple(map(isomorphism, model.names.values())), model, certificate)
    if isinstance(certificate, AnnihilatorChain):
        return AnnihilatorChain(_image(certificate.elements, isomorphism), change_of_variables=change)
    if isinstance(certificate, BergenWitness):
        records = [
            LevelRecord(image_of(record.ideal, isomorphism), record.classes, "image")
            for record in certificate.records
        ]
        return BergenWitness(certificate.gamma, tuple(records), change_of_variables=change)
    return change


def _image(value: Any, isomorphism: Homomorphism) -> Any:
    """A field of a certificate, with each element and ideal in it replaced by its image."""
    if isinstance(value, Element):
        return isomorphism(value)
    if isinstance(value, Ideal):
        return image_of(value, isomorphism)
    if isinstance(value, tuple):
        return tuple(_image(item, isomorphism) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        images = {field.name: _image(getattr(value, field.name), isomorphism) for field in fields(value)}
        return replace(value, **images)
    return value
