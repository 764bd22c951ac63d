"""A majority from patches of the staircase of monomial parameters. See docs/research/majority.md."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from operator import le, mul

from ringlab.algebra.polynomials import reading_key, shifted
from ringlab.budget import checkpoint
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.monomial.base import Point, monomial_text
from ringlab.rings import Element, Ring
from ringlab.rings.monomials import minimal_zeros
from ringlab.stored import storable


class Steps:
    """A staircase: its `nonzero` exponents by degree, and the `generators` of the zero ones."""

    def __init__(self, nonzero: Iterable[Point]) -> None:
        self.nonzero = sorted(nonzero, key=reading_key)
        self.variables = len(self.nonzero[0])
        self.generators = minimal_zeros(self.nonzero, self.variables)


class StaircaseMajority(Certificate):
    """A majority that is read off the staircase: the exponents of the non-zero monomials in `parameters`."""

    parameters: tuple[Element, ...]

    def facts(self) -> dict[str, bool]:
        return {"majority": True}

    def staircase(self, ring: Ring) -> Steps:
        """The parameters must generate M, and have no more non-zero monomials than the ring's length."""
        self._require_ring(ring, *self.parameters)
        require(ring.is_local(), "the ring is not local")
        require(self.parameters and all(self.parameters), "there is no parameter, or one is 0")
        require(ring.ideal(*self.parameters) == ring.radical(), "the parameters do not generate M")
        length = ring.length()
        points = [(0,) * len(self.parameters)]
        values = {points[0]: ring.one}
        for point in points:
            checkpoint()
            for axis, x in enumerate(self.parameters):
                if (above := shifted(point, axis)) not in values and (value := x * values[point]):
                    values[above] = value
                    points.append(above)
            require(len(points) <= length, "the non-zero monomials outnumber the length of the ring")
        return Steps(points)

    def _monomial(self, point: Point) -> str:
        names = [str(x) if str(x).isalnum() else f"({x})" for x in self.parameters]
        return monomial_text(point, names)


@storable("cut by weights")
@dataclass(frozen=True)
class WeightCut:
    """The monomials that weigh less than the `threshold`."""

    weights: tuple[int, ...]
    threshold: int

    def holds(self, point: Point) -> bool:
        return sum(map(mul, self.weights, point)) < self.threshold


@storable("patch of a staircase")
@dataclass(frozen=True)
class Patch:
    """The divisors of the `corners`, and two `cuts` of the staircase that cover them."""

    corners: tuple[Point, ...]
    cuts: tuple[WeightCut, WeightCut]


class Patches(StaircaseMajority):
    """The staircase is a union of `patches`, whose majorities agree on the axes that they share."""

    kind = "patches"
    patches: tuple[Patch, ...]

    def check(self, ring: Ring) -> None:
        """The hypotheses of the theorem on patches, which only compare weights."""
        steps = self.staircase(ring)
        parts = [_covered_part(patch, steps) for patch in self.patches]
        require(set().union(*parts) == set(steps.nonzero), "the patches do not cover the staircase")
        for (first, left), (second, right) in combinations(zip(self.patches, parts, strict=True), 2):
            checkpoint()
            for point in filter(any, left & right):
                shared = f"two patches share {self._monomial(point)}"
                require(max(point) == sum(point), f"{shared}, which is no power of one parameter")
                for patch in (first, second):
                    require(_is_led_by(point, patch.cuts), f"{shared}, which does not lead in their cuts")

    def _explain(self) -> list[str]:
        return [
            f"the divisors of {', '.join(map(self._monomial, patch.corners))}: "
            + " or ".join(f"weight {cut.weights} below {cut.threshold}" for cut in dict.fromkeys(patch.cuts))
            for patch in self.patches
        ]


def _covered_part(patch: Patch, steps: Steps) -> set[Point]:
    """The monomials of a patch, once its cuts have passed their check."""
    checkpoint()
    vectors = [*patch.corners, *(cut.weights for cut in patch.cuts)]
    require(all(len(v) == steps.variables for v in vectors), "each parameter needs an exponent and a weight")
    for cut in patch.cuts:
        require(min(*cut.weights, cut.threshold) > 0, "the weights and the threshold must be positive")
        require(not any(map(cut.holds, steps.generators)), "a cut holds a zero monomial")
    first, second = (set(filter(cut.holds, steps.nonzero)) for cut in patch.cuts)
    require(
        len(first - second) <= 1 and len(second - first) <= 1,
        "a cut has two monomials outside the other cut of its patch",
    )
    require((first | second).issuperset(patch.corners), "a patch does not lie in its cuts")
    return {point for point in steps.nonzero if any(all(map(le, point, top)) for top in patch.corners)}


def _is_led_by(power: Point, cuts: Sequence[WeightCut]) -> bool:
    """Whether this power y^j leads in one of the two cuts, and y^(j-1) in the other."""
    j = max(power)
    axis = power.index(j)

    def leads(cut: WeightCut, exponent: int) -> bool:
        others = cut.weights[:axis] + cut.weights[axis + 1 :]
        return exponent * cut.weights[axis] < min([cut.threshold, *others])

    return any(leads(cut, j) for cut in cuts) and all(leads(cut, j - 1) for cut in cuts)
