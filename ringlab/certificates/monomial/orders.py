"""Certificates about Condition P and weak monomial orders, which exist under the same circumstances."""

from collections.abc import Sequence
from itertools import pairwise

from ringlab.budget import checkpoint
from ringlab.certificates.monomial.base import (
    Exponents,
    MonomialCertificate,
    Point,
    plus,
    short_list,
)
from ringlab.errors import CertificateError


def _marked_if_zero(exponents: Exponents, point: Point) -> str:
    text = exponents.text(point)
    return text if point in exponents.nonzero else f"{text} = 0"


def check_order(exponents: Exponents, levels: Sequence[Sequence[Point]]) -> None:
    """Check the definition of a weak monomial order, whose last level {0} is left out of `levels`."""
    rank: dict[Point, int] = {}
    for number, level in enumerate(levels):
        if not level:
            raise CertificateError(f"level {number} is empty")
        exponents.require_side(level, zero=False)
        for point in level:
            if point in rank:
                raise CertificateError(f"{exponents.text(point)} is listed twice")
            rank[point] = number
    if missing := exponents.nonzero - rank.keys():
        raise CertificateError(f"{exponents.text(min(missing))} is on no level")
    if any(map(any, levels[0])):
        raise CertificateError("the first level must hold 1 alone")

    # By transitivity, and by induction on the multiplier, it is enough to multiply neighbours by variables.
    neighbours = [*pairwise(rank), *((level[-1], level[0]) for level in levels if len(level) > 1)]
    for step in exponents.steps:
        checkpoint()
        moved = {point: rank.get(plus(point, step), len(levels)) for point in rank}
        for p, q in neighbours:
            if moved[p] > moved[q]:
                pr, qr = (_marked_if_zero(exponents, plus(m, step)) for m in (p, q))
                raise CertificateError(
                    f"{exponents.text(p)} ⪯ {exponents.text(q)}, but multiplying by {exponents.text(step)} "
                    f"gives {pr} ≻ {qr}"
                )


class OrderLevels(MonomialCertificate):
    """The levels of a weak monomial order. Annihilators of monomials grow along it, so they are nested."""

    kind = "weak_monomial_order"
    levels: tuple[tuple[Point, ...], ...]

    def facts(self) -> dict[str, bool]:
        return {"weak_monomial_order": True, "condition_p": True}

    def _check(self, exponents: Exponents) -> None:
        check_order(exponents, self.levels)

    def _levels(self) -> list[str]:
        return [
            ("{{{}}}" if len(level) > 1 else "{}").format(self._monomials(level)) for level in self.levels
        ]

    def _explain(self) -> list[str]:
        return [f"{short_list([*self._levels(), '0'], ' ≺ ')}.", "Multiplying by a variable preserves ⪯."]


class MonomialChain(OrderLevels):
    """The monomials by annihilator. A product is zero when its factors' levels sum past the last."""

    kind = "monomial_chain"

    def _check(self, exponents: Exponents) -> None:
        super()._check(exponents)
        # The levels form an order, so one monomial speaks for its level.
        heads = [level[0] for level in self.levels]
        exponents.require_side(map(plus, heads, reversed(heads)), zero=False)
        exponents.require_side(map(plus, heads[1:], reversed(heads)), zero=True)

    def _explain(self) -> list[str]:
        labels = [f"{number} for {self._monomials(level)}" for number, level in enumerate(self.levels)]
        return [
            f"Take the labels {short_list(labels, '; ')}.",
            f"Two monomials kill each other exactly when their labels sum to at least {len(self.levels)}.",
        ]


class EqualSums(MonomialCertificate):
    """Two points of Z with the same sum as two points of N."""

    kind = "parallelogram"
    zero: tuple[Point, ...]
    nonzero: tuple[Point, ...]

    def facts(self) -> dict[str, bool]:
        return {"condition_p": False, "lineal": False}

    def _check(self, exponents: Exponents) -> None:
        if not len(self.zero) == len(self.nonzero) == 2:
            raise CertificateError("a parallelogram has two points of Z and two of N")
        exponents.require_side(self.zero, zero=True)
        exponents.require_side(self.nonzero, zero=False)
        if plus(*self.zero) != plus(*self.nonzero):
            raise CertificateError("the two pairs have different sums")

    def _explain(self) -> list[str]:
        zero, nonzero = (" · ".join(map(self._monomial, side)) for side in (self.zero, self.nonzero))
        return [
            f"{zero} = {nonzero} as monomials. The factors on the left are zero; those on the right are not."
        ]


class ForcedCycle(MonomialCertificate):
    """Monomials p and q that must each come strictly before the other: r kills only p, and s only q."""

    kind = "forced_cycle"
    p: Point
    q: Point
    r: Point
    s: Point

    def facts(self) -> dict[str, bool]:
        return {"weak_monomial_order": False, "condition_p": False}

    def _check(self, exponents: Exponents) -> None:
        exponents.require_vectors(self.p, self.q, self.r, self.s)
        exponents.require_side([plus(self.p, self.r), plus(self.q, self.s)], zero=True)
        exponents.require_side([plus(self.q, self.r), plus(self.p, self.s)], zero=False)

    def _explain(self) -> list[str]:
        p, q, r, s = map(self._monomial, (self.p, self.q, self.r, self.s))
        return [
            f"{p} · {r} = 0 and {q} · {r} ≠ 0, and 0 comes last, so {q} ≺ {p}.",
            f"{q} · {s} = 0 and {p} · {s} ≠ 0, so {p} ≺ {q}.",
        ]
