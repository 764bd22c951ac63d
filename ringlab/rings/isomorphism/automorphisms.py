"""The automorphism group of a ring."""

from collections.abc import Iterator, Mapping
from math import factorial, prod
from typing import NamedTuple

from ringlab.algebra.integers import abbreviate
from ringlab.budget import bounded, checkpoint, deadline, require_within
from ringlab.caching import cached_property
from ringlab.rings import Homomorphism, Ring, as_ring
from ringlab.rings.isomorphism.cotangent import LocalAutomorphisms
from ringlab.rings.isomorphism.decision import _local_map
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.suggestions import FiniteSet
from ringlab.stored import storable


class _Class(NamedTuple):
    """Isomorphic local factors: the index and the group of the first, and a map from it to each other one."""

    first: int
    group: LocalAutomorphisms
    copies: dict[int, Homomorphism]


@storable("automorphism group", lambda group: (group.ring,))
class AutomorphismGroup(FiniteSet):
    """The result of `automorphism_group`. It has `order`, `generators`, `in` and iteration.

    An automorphism permutes the local factors, within each class of isomorphic ones. So a class of m
    factors with the group G contributes the wreath product of G with the symmetric group, of order
    `G.order**m * m!`.

    >>> [f.images for f in automorphism_group("GF(3)[x]/(x^2)")]
    [(x,), (2*x,)]
    """

    _noun, _symbol = "an automorphism group", "G"

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self._classes: list[_Class] = []
        factors = ring.local_factors()
        for index, factor in enumerate(factors):
            for known in self._classes:
                found = _local_map(factors[known.first], factor)
                if isinstance(found, Homomorphism):
                    known.copies[index] = found
                    break
            else:
                self._classes.append(_Class(index, LocalAutomorphisms(Framed(factor.algebra)), {}))

    def __setstate__(self, state: dict[str, Ring]) -> None:
        AutomorphismGroup.__init__(self, state["ring"])

    @property
    def order(self) -> int:
        """The number of automorphisms."""
        sizes = [(known.group.order, 1 + len(known.copies)) for known in self._classes]
        return prod(order**count * factorial(count) for order, count in sizes)

    def _on_factors(self, moves: Mapping[int, tuple[int, Homomorphism]]) -> Homomorphism:
        """The automorphism that takes each of some factors to a factor by a map, and fixes the others."""
        ring, parts, images = self.ring, self.ring.decomposition(), []
        for a in map(ring.element, ring.algebra.generators):
            checkpoint()
            image = a
            for source, (target, f) in moves.items():
                image += parts.embed(target, f(parts.projections[source](a))) - parts.idempotents[source] * a
            images.append(image.vector)
        return Homomorphism._known(ring, ring, images)

    @cached_property
    def generators(self) -> tuple[Homomorphism, ...]:
        """Automorphisms that generate the group. They need not be as few as possible."""
        factors, found = self.ring.local_factors(), []
        with bounded("writing out the generators of the automorphism group"):
            for first, group, copies in self._classes:
                factor = factors[first]
                for substitution in group.generators:
                    f = Homomorphism._known(
                        factor, factor, list(map(substitution, factor.algebra.generators))
                    )
                    found.append(f if factor is self.ring else self._on_factors({first: (first, f)}))
                for other, f in copies.items():
                    found.append(self._on_factors({first: (other, f), other: (first, f.inverse())}))
        return tuple(found)

    def __iter__(self) -> Iterator[Homomorphism]:
        """Every automorphism, the identity first."""
        require_within("listing", self.order, "the list of automorphisms")
        return self._members()

    def _members(self) -> Iterator[Homomorphism]:
        identity = Homomorphism._known(self.ring, self.ring, self.ring.algebra.generators)
        members, seen = [identity], {tuple(identity._images)}
        for f in members:
            yield f
            for generator in self.generators:
                checkpoint()
                product = generator * f
                if tuple(product._images) not in seen:
                    seen.add(tuple(product._images))
                    members.append(product)

    def __contains__(self, f: object) -> bool:
        return isinstance(f, Homomorphism) and f.source == f.target == self.ring and f.is_injective()

    def __repr__(self) -> str:
        return f"an automorphism group of order {abbreviate(self.order)}"


def automorphism_group(ring: object, *, time_limit: float | None = None) -> AutomorphismGroup:
    """The group of all automorphisms of a ring, those that move the field of coefficients included.

    The part that acts on M/M^2 takes a search, and the rest is linear algebra. Without a `time_limit`, the
    limit 'seconds' applies. At a limit it raises `LimitError`, and never gives a smaller group.

    >>> automorphism_group("GF(2)[x,y]/(x^2, y^2)").order
    24
    >>> automorphism_group("GF(4)").generators
    (GF(4) -> GF(4): alpha -> 1 + alpha,)
    """
    built = as_ring(ring)
    with deadline(time_limit), bounded("searching for automorphisms"):
        return AutomorphismGroup(built)
