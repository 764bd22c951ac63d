"""Direct sums and fiber products."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, count
from types import MappingProxyType
from typing import Any

from ringlab.algebra.howell import Span
from ringlab.algebra.local import SumStructure
from ringlab.algebra.quotient import subring
from ringlab.algebra.structure import additive_map
from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded, checked, require_within
from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.base import Ring
from ringlab.rings.element import Element
from ringlab.rings.homomorphism import Homomorphism
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.summary import summary_html
from ringlab.stored import storable


@storable("direct sum", lambda ring: (ring.summands,))
class DirectSum(Ring):
    """Two or more rings side by side. Its `gens` are each summand's identity, then its named generators."""

    local: SumStructure

    def __init__(self, rings: Sequence[Ring]) -> None:
        self._summands = summands = tuple(summand for ring in rings for summand in ring.summands)
        require_within("dimension", sum(summand.algebra.rank for summand in summands), "the ring's dimension")
        require_within("variables", len(summands), "the number of summands")
        labels = [
            "(" + ", ".join(label if j == i else "0" for j in range(len(summands))) + ")"
            for i, summand in enumerate(summands)
            for label in ("1", *summand._labels)
        ]
        divisors = tuple(n for s in summands for n in (s.characteristic, *s.local.divisors))
        with bounded("building the ring"):
            local = SumStructure([summand.algebra for summand in summands], divisors)
        super().__init__(local, summands, labels, labels)

    @property
    def summands(self) -> tuple[Ring, ...]:
        return self._summands

    @cached_property
    def names(self) -> Mapping[str, Element]:
        """Outside a tuple, a name is that generator in each summand that has it, and 0 in the others."""
        names = dict.fromkeys(name for summand in self._summands for name in summand.names)
        return MappingProxyType(
            {name: self([s.names.get(name, 0) for s in self._summands]) for name in names}
        )

    def _from_parts(self, parts: Sequence[object]) -> Element:
        if len(parts) != len(self._summands):
            raise InputError(
                f"an element of {shorten(str(self))} has {len(self._summands)} parts, not {len(parts)}"
            )
        vectors = (summand(a).vector for summand, a in zip(self._summands, parts, strict=True))
        return Element(self, self.local.algebra.joined(vectors))

    def _parts(self, v: Vector) -> list[Element]:
        return list(map(Element, self._summands, self.local.algebra.parts(v)))

    def _text(self, *, latex: bool, most: int | None = None) -> str:
        return (r" \times " if latex else " x ").join(s._text(latex=latex, most=most) for s in self._summands)

    def _repr_html_(self) -> str:
        return summary_html(self)

    def _format(self, v: Vector, *, latex: bool) -> str:
        return "(" + ", ".join(a.latex() if latex else str(a) for a in self._parts(v)) + ")"

    def _to_sympy(self, v: Vector) -> Any:
        import sympy

        return sympy.Tuple(*(a.to_sympy() for a in self._parts(v)))

    def _substitution(self, values: Mapping[Any, object]) -> Homomorphism:
        """A value that is given by name acts in each summand that has the name."""
        if not any(str(key) in self.names for key in values):
            return super()._substitution(values)
        if unknown := [str(key) for key in values if str(key) not in self.names]:
            raise InputError(f"{shorten(unknown[0])} is not the name of a generator of {shorten(str(self))}")
        parts = {str(key): self._parts(self(value).vector) for key, value in values.items()}
        maps = []
        for index, summand in enumerate(self._summands):
            maps.append(summand._substitution({x: parts[x][index] for x in parts if x in summand.names}))
        images = [[f(a) for f, a in zip(maps, self._parts(v), strict=True)] for v in self.algebra.generators]
        return Homomorphism._known(self, self, [self(image).vector for image in images])

    def _onto_local_factors(self) -> Iterator[Homomorphism]:
        """Each is that of one summand, and takes the generators of the others to 0."""
        starts = list(accumulate((1 + len(summand._labels) for summand in self._summands), initial=0))
        for index, e in checked(self.local.factors):
            own = self._summands[index]._onto_factor(e)
            images = [0] * len(self._labels)
            images[starts[index] : starts[index + 1]] = own.target.algebra.one, *own._images
            yield Homomorphism._known(self, own.target, images)

    def _projection(self, ideal: Span) -> Homomorphism:
        generators = [self._parts(v) for v in checked(self.algebra.ideal_generators(ideal))]
        ideals = [s.ideal([a[i] for a in generators if a[i]]) for i, s in enumerate(self._summands)]
        maps = {i: I.ring.projection(I) for i, I in enumerate(ideals) if I.order < I.ring.order}
        targets = [projection.target for projection in maps.values()]
        target = DirectSum(targets) if len(targets) > 1 else targets[0]
        images = [[maps[i](parts[i]) for i in maps] for parts in map(self._parts, self.algebra.generators)]
        return Homomorphism._known(self, target, [target(b if len(b) > 1 else b[0]).vector for b in images])


@storable("fiber product", lambda ring: ring._maps)
class FiberProduct(PresentedRing):
    """The pairs (a, b) with f(a) = g(b), as a quotient of a polynomial ring. See `fiber_product`."""

    def __init__(self, f: Homomorphism, g: Homomorphism) -> None:
        """The pairs are the kernel of (a, b) -> f(a) - g(b), a subring of the direct sum."""
        self._maps = f, g
        whole = DirectSum([f.source, g.source])
        generators = _fiber_generators(f, g, whole)
        relations = subring(whole.algebra, list(generators.values()))[1]
        prime = f.target.is_field() and f.target.characteristic == whole.characteristic
        presentation = Presentation(whole.characteristic, 1, tuple(generators), tuple(relations), prime)
        super().__init__(presentation.with_divisors(whole.local.divisors))
        pairs = {name: _sides(f, g, whole, v) for name, v in generators.items()}
        self.projections = tuple(
            Homomorphism(self, side.source, {name: pair[i] for name, pair in pairs.items()})
            for i, side in enumerate(self._maps)
        )


def _sides(f: Homomorphism, g: Homomorphism, whole: DirectSum, v: Vector) -> tuple[Element, Element]:
    parts, cut = whole._parts(v), len(f.source.summands)
    left, right = (side if len(side) > 1 else side[0] for side in (parts[:cut], parts[cut:]))
    return f.source(left), g.source(right)


def _fiber_generators(f: Homomorphism, g: Homomorphism, whole: DirectSum) -> dict[str, Vector]:
    """Generators of the fiber product, named after those of the two sources where they lift."""

    def pair(a: Element, b: Element) -> Vector:
        return whole(a.parts + b.parts).vector

    algebra = whole.algebra
    basis = (_sides(f, g, whole, v) for v in algebra.unit_ideal.basis)
    fiber = additive_map(algebra, f.target.algebra, ((f(a) - g(b)).vector for a, b in basis)).kernel

    candidates = []
    for name, a in f.source.names.items():
        if (b := g.preimage(f(a))) is not None:
            candidates.append((name, pair(a, b)))
    for name, d in g.source.names.items():
        if (c := f.preimage(g(d))) is not None:
            candidates.append((name, pair(c, d)))
    generators: dict[str, Vector] = {}
    reached = subring(algebra, [])[0]
    for name, v in candidates + [("t", v) for v in fiber.basis]:
        if v not in reached:
            stem = "t" if name == ALPHA else name
            spare = (f"{stem}{i}" for i in count(1) if f"{stem}{i}" not in generators)
            generators[next(spare) if name in generators else name] = algebra.reduce(v)
            reached = subring(algebra, list(generators.values()))[0]
    return generators
