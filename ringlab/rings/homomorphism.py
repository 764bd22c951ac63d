"""Ring homomorphisms, and the isomorphism of a ring with the sum of its local factors."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import index
from typing import TYPE_CHECKING, Any, ClassVar, overload

from ringlab.algebra.howell import LinearMap
from ringlab.algebra.structure import additive_map, transfer
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import bounded, checked
from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.element import Element
from ringlab.rings.ideal import Ideal
from ringlab.rings.presentation import ALPHA
from ringlab.rings.suggestions import Guessable
from ringlab.stored import storable

if TYPE_CHECKING:
    from ringlab.rings.base import Ring


class Homomorphism(Guessable):
    """A ring homomorphism, given by the images of `source.gens`, in their order or by name.

    A generator that is left out goes to its namesake in the target. `g * f` is the composite, f first.

    >>> import ringlab as rl
    >>> f = Homomorphism(rl.ring("(Z/4)[x]/(x^2)"), rl.ring("Z/4"), {"x": 2})
    >>> f("1 + x"), f.kernel
    (3, (2 + x))
    """

    _noun, _symbol = "a homomorphism", "f"
    _as_ring: ClassVar[Callable[[object], Ring]]
    """`ringlab.ring`, which the package supplies, since building a ring needs this class."""

    def __init__(
        self, source: object, target: object, images: Mapping[Any, object] | Sequence[object] = ()
    ) -> None:
        self.source, self.target = map(Homomorphism._as_ring, (source, target))
        self._images: Sequence[Vector] = _generator_images(self.source, self.target, images)
        self._check()

    @classmethod
    def _known(cls, source: Ring, target: Ring, images: Sequence[Vector]) -> Homomorphism:
        """The map with these images of the algebra's generators, which need no check."""
        known = cls.__new__(cls)
        known.source, known.target, known._images = source, target, images
        return known

    @cached_property
    @bounded("building a homomorphism")
    def _rows(self) -> list[Vector]:
        return self.target.algebra.substituted(self.source.algebra.steps, self._images)

    def _times_image(self, g: int, v: Vector) -> Vector:
        algebra = self.target.algebra
        return algebra.reduce(algebra.space.combine(v, algebra.multiples(self._images[g])))

    def _apply(self, v: Vector) -> Vector:
        source, target = self.source.algebra.space, self.target.algebra
        coefficients = transfer(v, source, space(target.space.modulus, source.rank))
        return target.reduce(target.space.combine(coefficients, self._rows))

    @bounded("building a homomorphism")
    def _check(self) -> None:
        """Raise `InputError` unless the images give a ring homomorphism.

        An additive map is one if it keeps 1, and keeps the product of each generator with each basis vector.
        """
        source, target = self.source.algebra, self.target.algebra
        if self.source.characteristic % self.target.characteristic:
            raise InputError(
                "there is no homomorphism: the target's characteristic does not divide the source's"
            )
        if (
            self._apply(source.one) != target.one
            or any(map(self._apply, checked(source.zero_ideal.rows.values())))
            or any(
                self._apply(product) != self._times_image(g, row)
                for g, action in enumerate(source.actions)
                for product, row in checked(zip(action, self._rows, strict=True))
            )
        ):
            raise InputError(f"{shorten(repr(self), 200)} is no homomorphism: the images violate a relation")

    @overload
    def __call__(self, a: Ideal) -> Ideal: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, a: object) -> Element: ...

    def __call__(self, a: object) -> Element | Ideal:
        """The image of an element, or the ideal that the image of an ideal generates."""
        if isinstance(a, Ideal):
            return Ideal(self.target, self.target.algebra.ideal(map(self._apply, self.source._vectors([a]))))
        return Element(self.target, self._apply(self.source._own(a).vector))

    @property
    def images(self) -> tuple[Element, ...]:
        """The images of `source.gens`."""
        return tuple(map(self, self.source.gens))

    @cached_property
    @bounded("building a homomorphism")
    def _linear(self) -> LinearMap:
        return additive_map(self.source.algebra, self.target.algebra, self._rows)

    @property
    def kernel(self) -> Ideal:
        """The ideal of the elements that go to 0."""
        return Ideal(self.source, self._linear.kernel)

    def preimage(self, b: object) -> Element | None:
        """Some element that maps to b, or None if there is none."""
        target = self.target.algebra
        wide = space(self.source.characteristic, target.rank)
        found = self._linear.preimage(transfer(self.target._own(b).vector, target.space, wide))
        return None if found is None else self.source.element(self._linear.kernel.reduce(found))

    def is_injective(self) -> bool:
        """Whether only 0 goes to 0."""
        return self.kernel.order == 1

    def is_surjective(self) -> bool:
        """Whether every element of the target is an image."""
        return self.source.order == self.kernel.order * self.target.order

    @bounded("inverting a homomorphism")
    def inverse(self) -> Homomorphism:
        """The inverse of an isomorphism. For any other map it is an error."""
        if not (self.is_injective() and self.is_surjective()):
            raise InputError("only an isomorphism has an inverse, and this map is not bijective")
        images = [self.preimage(self.target.element(v)) for v in self.target.algebra.generators]
        return Homomorphism._known(self.target, self.source, [a.vector for a in images if a is not None])

    def __mul__(self, first: Homomorphism) -> Homomorphism:
        """The composite: (g * f)(a) is g(f(a))."""
        if not isinstance(first, Homomorphism):
            return NotImplemented
        self.source._require_same(first.target, "an image of the map on the right")
        return Homomorphism._known(first.source, self.target, [self._apply(v) for v in first._images])

    def __pow__(self, exponent: int) -> Homomorphism:
        """The composite of so many copies of an endomorphism, or of its inverse."""
        if index(exponent) < 0:
            return self.inverse() ** -exponent
        self.source._require_same(self.target, "an image of the map")
        power = self.source.projection()
        for bit in checked(bin(exponent)[2:]):
            power = power * power * self if bit == "1" else power * power
        return power

    def __eq__(self, other: object) -> bool:
        mine = (self.source, self.target, self._rows)
        return isinstance(other, Homomorphism) and mine == (other.source, other.target, other._rows)

    def __hash__(self) -> int:
        return hash((self.source, self.target, *self._rows))

    def __repr__(self) -> str:
        pairs = zip(self.source._labels, self._images, strict=True)
        shown = ", ".join(f"{label} -> {self.target.element(v)}" for label, v in pairs)
        arrow = f"{self.source} -> {self.target}"
        return f"{arrow}: {shown}" if shown else arrow


@lru_cache(maxsize=16)
def natural_map(source: Ring, target: Ring) -> Homomorphism | None:
    """The map onto a quotient or from the coefficients, if it exists. It keeps the names of the generators.

    Between other rings, a name that they share need not mean the same.
    """
    if len(source.summands) > 1:
        is_natural = len(source.summands) == len(target.summands)
        images: Sequence[object] = [source._parts(v) for v in source.algebra.generators]
    else:
        is_natural, images = source._labels in (target._labels, (), (ALPHA,)), ()
    try:
        return Homomorphism(source, target, images) if is_natural else None
    except InputError:
        return None


def _generator_images(
    source: Ring, target: Ring, images: Mapping[Any, object] | Sequence[object]
) -> list[Vector]:
    """The vector of the image of each of the algebra's generators, from a caller's list or dict."""
    if isinstance(images, Mapping):
        given = {source._label(key): image for key, image in images.items()}
        if len(given) < len(images):
            raise InputError("a generator is given twice, under two names")
    elif isinstance(images, list | tuple) and len(images) in (0, len(source.gens)):
        given = dict(zip(source._gen_labels, images, strict=False))
    else:
        raise InputError(f"give a dict of images, or a list of {len(source.gens)}: one for each generator")
    if unknown := given.keys() - set(source._labels):
        raise InputError(f"{shorten(min(unknown))} is not a generator of {shorten(str(source))}")
    given = {**target.names, **given}
    if missing := [label for label in source._labels if label not in given]:
        raise InputError(f"the image of the generator {missing[0]} is not given")
    return [target._own(given[label]).vector for label in source._labels]


@storable("decomposition")
@dataclass(frozen=True)
class Decomposition:
    """The isomorphism of a ring with the direct sum of its local factors.

    >>> import ringlab as rl
    >>> parts = rl.ring("Z/12").decomposition()
    >>> parts.factors, parts.split(7), parts.join([1, 2])
    ((Z/4, Z/3), (3, 1), 5)
    """

    projections: tuple[Homomorphism, ...]
    idempotents: tuple[Element, ...]

    @property
    def factors(self) -> tuple[Ring, ...]:
        """The local rings whose direct sum is the ring."""
        return tuple(projection.target for projection in self.projections)

    @bounded("splitting an element")
    def split(self, a: object) -> tuple[Element, ...]:
        """The image of an element in each local factor."""
        return tuple(projection(a) for projection in self.projections)

    def embed(self, index: int, a: object) -> Element:
        """The element that is `a` in one factor and 0 in the others."""
        preimage = self.projections[index].preimage(a)
        assert preimage is not None  # A projection is onto.
        return self.idempotents[index] * preimage

    @bounded("joining elements")
    def join(self, parts: Iterable[object]) -> Element:
        """The element with these parts, one in each local factor. It is the inverse of `split`."""
        parts = list(parts)
        if len(parts) != len(self.projections):
            raise InputError(f"the ring has {len(self.projections)} local factors, not {len(parts)}")
        return sum((self.embed(i, part) for i, part in enumerate(parts)), self.idempotents[0].ring.zero)
