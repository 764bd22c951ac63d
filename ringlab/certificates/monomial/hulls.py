"""Certificates about the convex hulls of N and Z: inequalities for a yes, convex combinations for a no."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from operator import mul

from ringlab.budget import checkpoint
from ringlab.certificates.monomial.base import (
    Exponents,
    MonomialCertificate,
    Point,
    monomial_text,
    plus,
    short_list,
)
from ringlab.errors import CertificateError
from ringlab.stored import storable


@storable("cut of a hull")
@dataclass(frozen=True)
class Cut:
    """A hyperplane with one whole side of the exponents behind it, and `points` of the other in front."""

    weights: tuple[int, ...]
    threshold: int
    points: tuple[Point, ...]

    def weight(self, point: Point) -> int:
        return sum(map(mul, self.weights, point))

    def check(self, exponents: Exponents, below: Iterable[Point], above: Iterable[Point]) -> None:
        """No weight is negative, so what holds of a point holds of all beyond it."""
        exponents.require_vectors(self.weights, *self.points)
        for point in below:
            self._require_side(exponents, point, reaches=False)
        for point in above:
            self._require_side(exponents, point, reaches=True)

    def _require_side(self, exponents: Exponents, point: Point, *, reaches: bool) -> None:
        checkpoint()
        if (self.weight(point) >= self.threshold) != reaches:
            raise CertificateError(f"{exponents.text(point)} is on the wrong side of one of the hyperplanes")

    def explain(self, variables: Sequence[str], side: str) -> str:
        weighed = short_list([f"{monomial_text(p, variables)} weighs {self.weight(p)}" for p in self.points])
        bound = "zero monomial weighs at least" if side == "Z" else "non-zero monomial weighs less than"
        return f"With {_weights(self.weights, variables)}, every {bound} {self.threshold}, but {weighed}."


def _weights(weights: Sequence[int], variables: Sequence[str]) -> str:
    return "weights " + short_list([f"{name} = {w}" for name, w in zip(variables, weights, strict=True)])


def check_z_cuts(exponents: Exponents, cuts: Sequence[Cut], spared: Iterable[Point] = ()) -> None:
    """Check that no point of N but the `spared` lies in the hull of Z."""
    for cut in cuts:
        cut.check(exponents, cut.points, exponents.generators)
    _require_cut_off(exponents, exponents.maximal(exponents.nonzero.difference(spared)), cuts)


def _require_cut_off(exponents: Exponents, points: Iterable[Point], cuts: Sequence[Cut]) -> None:
    if missed := set(points).difference(*(cut.points for cut in cuts)):
        raise CertificateError(f"no hyperplane cuts off {exponents.text(min(missed))}")


@storable("mixture")
@dataclass(frozen=True)
class Mixture:
    """A convex combination of exponents."""

    points: tuple[Point, ...]
    coefficients: tuple[Fraction, ...]

    def check(self, exponents: Exponents, target: Sequence[Fraction | int], *, zero: bool) -> None:
        exponents.require_side(self.points, zero=zero)
        if len(self.points) != len(self.coefficients):
            raise CertificateError("a combination needs one coefficient for each point")
        if sum(self.coefficients) != 1 or min(self.coefficients) < 0:
            raise CertificateError("the coefficients must be non-negative and sum to 1")
        value = [sum(map(mul, self.coefficients, axis)) for axis in zip(*self.points, strict=True)]
        if value != list(target):
            raise CertificateError("the combination does not give the stated point")

    def __str__(self) -> str:
        return " + ".join(f"{c}·{_tuple(p)}" for c, p in zip(self.coefficients, self.points, strict=True))


def _tuple(point: Sequence[Fraction | int]) -> str:
    return f"({', '.join(map(str, point))})"


class SeparatingHyperplane(MonomialCertificate):
    """Weights under which exactly the zero monomials reach a threshold."""

    kind = "separating_hyperplane"
    weights: tuple[int, ...]
    threshold: int

    def facts(self) -> dict[str, bool]:
        return {"fully_convex": True}

    def _check(self, exponents: Exponents) -> None:
        Cut(self.weights, self.threshold, ()).check(exponents, exponents.nonzero, exponents.generators)

    def _explain(self) -> list[str]:
        if not self.variables:
            return ["There is no variable, so the only monomial is 1."]
        return [
            f"With {_weights(self.weights, self.variables)}, a monomial is zero exactly when "
            f"it weighs at least {self.threshold}."
        ]


class CommonPoint(MonomialCertificate):
    """A rational point in the hulls of both Z and N."""

    kind = "common_point"
    point: tuple[Fraction, ...]
    zero: Mixture
    nonzero: Mixture

    def facts(self) -> dict[str, bool]:
        return {"fully_convex": False}

    def _check(self, exponents: Exponents) -> None:
        self.zero.check(exponents, self.point, zero=True)
        self.nonzero.check(exponents, self.point, zero=False)

    def _explain(self) -> list[str]:
        lines = []
        for mixture, kind in ((self.zero, "zero"), (self.nonzero, "non-zero")):
            monomials = self._monomials(mixture.points)
            if len(mixture.points) == 1:
                lines.append(f"{_tuple(self.point)} is the {kind} monomial {monomials}.")
            else:
                lines.append(f"{_tuple(self.point)} = {mixture}, from the {kind} monomials {monomials}.")
        return lines


class ZHole(MonomialCertificate):
    """A point of N in the hull of Z."""

    kind = "z_hole"
    hole: Point
    combination: Mixture

    def facts(self) -> dict[str, bool]:
        on_segment = {"z_one_convex": False} if len(self.combination.points) <= 2 else {}
        return {"z_hole_free": False, **on_segment}

    def _check(self, exponents: Exponents) -> None:
        exponents.require_side([self.hole], zero=False)
        self.combination.check(exponents, self.hole, zero=True)

    def _explain(self) -> list[str]:
        return [
            f"{_tuple(self.hole)} = {self.combination}.",
            f"{self._monomials(self.combination.points)} are zero, and {self._monomial(self.hole)} is not.",
        ]


class NHole(MonomialCertificate):
    """A point of Z in the hull of N."""

    kind = "n_hole"
    hole: Point
    combination: Mixture

    def facts(self) -> dict[str, bool]:
        return {"n_hole_free": False}

    def _check(self, exponents: Exponents) -> None:
        exponents.require_side([self.hole], zero=True)
        self.combination.check(exponents, self.hole, zero=False)

    def _explain(self) -> list[str]:
        return [
            f"{_tuple(self.hole)} = {self.combination}.",
            f"{self._monomial(self.hole)} is zero, and {self._monomials(self.combination.points)} are not.",
        ]


class ZCuts(MonomialCertificate):
    """Hyperplanes that cut each corner of N off from the hull of Z."""

    kind = "z_cuts"
    cuts: tuple[Cut, ...]

    def facts(self) -> dict[str, bool]:
        return {"z_hole_free": True}

    def _check(self, exponents: Exponents) -> None:
        check_z_cuts(exponents, self.cuts)

    def _explain(self) -> list[str]:
        return explain_z_cuts(self, self.cuts, ())


class NCuts(MonomialCertificate):
    """Hyperplanes that cut each generator of Z off from the hull of N."""

    kind = "n_cuts"
    cuts: tuple[Cut, ...]

    def facts(self) -> dict[str, bool]:
        return {"n_hole_free": True}

    def _check(self, exponents: Exponents) -> None:
        corners = exponents.maximal(exponents.nonzero)
        for cut in self.cuts:
            cut.check(exponents, corners, cut.points)
        _require_cut_off(exponents, exponents.generators, self.cuts)

    def _explain(self) -> list[str]:
        return [
            *(cut.explain(self.variables, "N") for cut in self.cuts),
            "Each zero monomial is a multiple of one of these, so none lies in the hull of N.",
        ]


class NoSegment(MonomialCertificate):
    """Hyperplanes that leave only `holes` in the hull of Z, none of them between two points of Z."""

    kind = "no_segment"
    cuts: tuple[Cut, ...]
    holes: tuple[Point, ...]

    def facts(self) -> dict[str, bool]:
        return {"z_one_convex": True}

    def _check(self, exponents: Exponents) -> None:
        exponents.require_side(self.holes, zero=False)
        check_z_cuts(exponents, self.cuts, self.holes)
        # A segment enters N by one step from Z. No entry of the step exceeds that of the hole it lands on,
        # or the segment would leave the orthant on one side.
        for hole in self.holes:
            for step in product(*(range(-entry, entry + 1) for entry in hole)):
                checkpoint()
                start, end = plus(hole, tuple(-entry for entry in step)), hole
                if exponents.is_zero(start):
                    while end in exponents.nonzero:
                        end = plus(end, step)
                    if exponents.is_zero(end):
                        raise CertificateError(f"{hole} lies between {start} and {end}, which are in Z")

    def _explain(self) -> list[str]:
        return [
            *explain_z_cuts(self, self.cuts, self.holes),
            *(["No line through one of those meets Z on both sides of it."] if self.holes else []),
        ]


def explain_z_cuts(
    certificate: MonomialCertificate, cuts: Sequence[Cut], holes: Sequence[Point]
) -> list[str]:
    """Why the hull of Z holds no point of N but the `holes`."""
    others = short_list([monomial_text(hole, certificate.variables) for hole in holes])
    exception = f", except for {others}" if holes else ""
    return [
        *(cut.explain(certificate.variables, "Z") for cut in cuts),
        f"Each non-zero monomial divides one of these, and so lies outside the hull of Z{exception}.",
    ]
