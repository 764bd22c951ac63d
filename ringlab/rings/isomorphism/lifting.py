"""The search for an isomorphism of local algebras, one power of the maximal ideal M at a time.

The images of a frame are chosen modulo M^2, generator by generator. Once they are fixed modulo M^n,
a relation in M^r is linear in what is left modulo M^(2n + r - 2), so only the top layers are searched.
"""

import random
from collections.abc import Iterator, Sequence
from math import inf

from ringlab.algebra.howell import LinearMap, Span, side_by_side
from ringlab.algebra.modules import FreeModule
from ringlab.algebra.polynomials import Monomial, Polynomial, shifted
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
from ringlab.budget import Allowance, checkpoint
from ringlab.caching import cached_property
from ringlab.rings.isomorphism.frames import Framed


class Evaluator:
    """The values of polynomials at a tuple of elements."""

    def __init__(self, algebra: Algebra, coordinates: Sequence[Vector]) -> None:
        self.algebra, self.coordinates = algebra, coordinates
        self._values: dict[Monomial, Vector] = {(0,) * len(coordinates): algebra.one}

    def _monomial(self, monomial: Monomial) -> Vector:
        path = []
        while monomial not in self._values:
            i = next(i for i, e in enumerate(monomial) if e)
            path.append((i, monomial))
            monomial = shifted(monomial, i, -1)
        value = self._values[monomial]
        for i, step in reversed(path):
            value = self._values[step] = self.algebra.multiply(self.coordinates[i], value)
        return value

    def value(self, f: Polynomial) -> Vector:
        checkpoint()
        total = 0
        for monomial, c in f.items():
            total = self.algebra.space.add_multiple(total, c, self._monomial(monomial))
        return total

    def slope(self, f: Polynomial, i: int) -> Vector:
        return self.value({shifted(m, i, -1): c * m[i] for m, c in f.items() if m[i]})


class _IsomorphismSearch:
    """Backtracking for the images of the source's frame. With an `rng`, it tries them in random order."""

    def __init__(self, source: Framed, target: Framed, rng: random.Random | None, steps: float = inf) -> None:
        self.source, self.target, self.rng, self._allowance = source, target, rng, Allowance(steps)
        frame = source.frame
        self._outlines = [list(source.outline(frame[: n + 1])) for n in range(len(frame))]

    @cached_property
    def _slacks(self) -> list[int]:
        """For each relation, a power of M that holds its second derivatives."""
        degrees = ([sum(monomial[1:]) for monomial in f] for f in self.source.relations)
        return [min((d - 2 for d in terms if d >= 2), default=self.source.loewy_length) for terms in degrees]

    def _choices(self, outer: Span, inner: Span) -> Iterator[Vector]:
        """The cosets of `inner`, from a random start if the search is to be random."""
        ambient, start = outer.space, 0
        if self.rng:
            for row in outer.rows.values():
                start = ambient.add_multiple(start, self.rng.randrange(ambient.modulus), row)
        for v in outer.transversal(inner):
            self._allowance.spend(1)
            yield ambient.add(start, v)

    def _candidates(self) -> Iterator[Vector]:
        """M modulo M^2. The target's frame is first, as counting would reach it late in a large field."""
        square = self.target.power(2)
        likely = [] if self.rng else [square.reduce(v) for v in self.target.frame[1:]]
        yield from likely
        yield from (v for v in self._choices(self.target.power(1), square) if v not in likely)

    def extend(self, images: list[Vector]) -> list[Vector] | None:
        """Complete the image of the start of the frame, which is fixed modulo M^2."""
        target = self.target
        if any(a != b for a, b in zip(self._outlines[len(images) - 1], target.outline(images), strict=True)):
            return None
        if len(images) == len(self._outlines):
            return self.lift(images, 2)
        for v in self._candidates():
            if found := self.extend([*images, target.algebra.reduce(v)]):
                return found
        return None

    def lift(self, images: list[Vector], n: int) -> list[Vector] | None:
        """Correct the images by members of M^n, so that every relation holds."""
        target, relations = self.target, self.source.relations
        algebra, free = target.algebra, len(images) - 1
        point, stride = Evaluator(algebra, images), algebra.rank * algebra.space.width
        joined = FreeModule(algebra, 1).pack
        errors = joined(algebra.scale(-1, point.value(f)) for f in relations)
        if not errors:
            return images
        slopes = [[point.slope(f, i + 1) for f in relations] for i in range(free)]
        graph = (
            (v << i * stride, joined(algebra.multiply(v, slope) for slope in slopes[i]))
            for v in target.power(n).rows.values()
            for i in range(free)
        )
        later = side_by_side([target.power(n + 1)] * free)
        negligible = side_by_side([target.power(2 * n + slack) for slack in self._slacks])
        jacobian = LinearMap(later.space, graph, negligible)
        if (particular := jacobian.preimage(errors)) is None:
            return None
        for other in self._choices(jacobian.kernel, jacobian.kernel & later):
            step = later.space.add(particular, other)
            moved = [algebra.add(v, step >> i * stride & (1 << stride) - 1) for i, v in enumerate(images[1:])]
            if found := self.lift([images[0], *moved], n + 1):
                return found
        return None


def on_generators(source: Framed, target: Algebra, images: Sequence[Vector]) -> list[Vector]:
    """From the images of the frame to those of the algebra's own generators."""
    algebra = source.algebra
    echelon, graph, pending = algebra.zero_ideal.echelon(), [], [(target.one, algebra.one)]
    while pending:
        checkpoint()
        image, v = pending.pop()
        if echelon.insert(v):
            graph.append((image, v))
            pending += [
                (target.multiply(y, image), algebra.multiply(x, v))
                for x, y in zip(source.frame, images, strict=True)
            ]
    inverse = LinearMap(target.space, graph, algebra.zero_ideal)
    return [target.reduce(inverse.lift(v)) for v in algebra.generators]


def find_isomorphism(source: Framed, target: Framed, steps: float = inf) -> list[Vector] | None:
    """The images of the source's generators, or None if there is no isomorphism.

    The two must have the same modulus and `shape`. After `steps` choices it raises `OutOfStepsError`.
    """
    search = _IsomorphismSearch(source, target, None, steps)
    for scalar in target.scalars_like(source):
        if images := search.extend([scalar]):
            return on_generators(source, target.algebra, images)
    return None


def random_automorphisms(framed: Framed, rng: random.Random) -> Iterator[list[Vector]]:
    """Without end, automorphisms that fix the coefficient ring, as the images of the generators."""
    search = _IsomorphismSearch(framed, framed, rng)
    while images := search.extend(framed.frame[:1]):
        yield on_generators(framed, framed.algebra, images)
