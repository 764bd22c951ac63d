"""Evidence for Bergen that is the same size over every field: a valuation, cut off at a threshold."""

from bisect import bisect_left
from itertools import combinations_with_replacement

from ringlab.algebra.bilinear import zero_divisors
from ringlab.algebra.howell import Span
from ringlab.algebra.residue import Layer, ResidueField
from ringlab.algebra.structure import transfer
from ringlab.algebra.vectors import space
from ringlab.budget import Work, checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.certificates.base import Certificate, require
from ringlab.errors import UnverifiedError
from ringlab.rings import Element, Ring


class Valuation(Certificate):
    """Weights for generators of a local ring, such that the weight of a product is the sum of the weights.

    F_k is the ideal of the monomials of weight k or more, and is 0 from the `threshold` on. The claim is that
    below the threshold no two non-zero leading forms, in F_i/F_{i+1} and F_j/F_{j+1}, have the product 0.
    It is shown by `values` of the generators in a `field`, under which leading forms keep their products and
    stay non-zero. A generator of the residue field then has the weight 0. With no field, the checker finds
    by elimination that there are no zero divisors.

    Let v(a) be the greatest k with a in F_k. By the claim, v(ra) = v(r) + v(a) if that is below the
    threshold, and ra = 0 if not. So Ann(a) depends on v(a) alone, and the ring is lineal. Call a and b
    equivalent if v(a - b) > v(a). For ra ≠ 0 this holds of a and b exactly when it holds of ra and rb, so
    the partition is matching. On F_k its differences lie in F_{k+1}, so the ring is Bergen.
    """

    kind = "valuation"
    generators: tuple[Element, ...]
    weights: tuple[int, ...]
    threshold: int
    field: Ring | None = None
    values: tuple[Element, ...] = ()

    def facts(self) -> dict[str, bool]:
        return {"bergen": True}

    @cached_property
    def _monomials(self) -> dict[int, list[tuple[Element, Element | None]]]:
        """The monomials of each weight below the threshold, with their values."""
        ring = self.generators[0].ring
        found = [(0, ring.one, None if self.field is None else self.field.one)]
        for index, (x, step) in enumerate(zip(self.generators, self.weights, strict=True)):
            for weight, monomial, value in list(found) if step else []:
                while weight + step < self.threshold:
                    weight, monomial = weight + step, x * monomial
                    value = None if value is None else self.values[index] * value
                    require(monomial, f"a monomial of weight {weight} is 0, below the threshold")
                    found.append((weight, monomial, value))
                    require_within("listing", len(found), "the number of monomials")
                    checkpoint()
        by_weight: dict[int, list[tuple[Element, Element | None]]] = {}
        for weight, monomial, value in found:
            by_weight.setdefault(weight, []).append((monomial, value))
        return dict(sorted(by_weight.items()))

    @cached_property
    def _quotients(self) -> dict[int, tuple[Span, Span]]:
        """F_k and F_{k+1}, for each weight k that a monomial has, the greatest first."""
        algebra = self.generators[0].ring.algebra
        quotients, lower = {}, algebra.zero_ideal
        for weight, monomials in reversed(self._monomials.items()):
            upper = algebra.ideal([monomial.vector for monomial, _ in monomials], lower)
            quotients[weight] = upper, lower
            lower = upper
        return quotients

    def layers(self) -> list[Span]:
        """The distinct ideals F_k, ascending from 0."""
        return [self.generators[0].ring.algebra.zero_ideal, *(upper for upper, _ in self._quotients.values())]

    def representatives(self) -> tuple[Element, ...]:
        """An element for each annihilator, the smallest first. That of the weight w is F_{threshold - w}."""
        weights, found = list(self._monomials), dict[int, Element]()
        for weight, monomials in self._monomials.items():
            found.setdefault(bisect_left(weights, self.threshold - weight), monomials[0][0])
        return (*found.values(), self.generators[0].ring.zero)

    def check(self, ring: Ring) -> None:
        """The weights give a filtration that ends at the threshold, whose leading forms multiply.

        It lists the monomials below the threshold, and never the elements of the residue field.
        """
        self._require_ring(ring, *self.generators)
        require(ring.is_local(), "the ring is not local")
        require(len(self.weights) == len(self.generators), "each generator needs one weight")
        require(any(self.weights) and min(self.weights) >= 0, "the weights are all 0, or one is negative")
        if self.field is None:
            require(not self.values and all(self.weights), "values and the weight 0 need a field")
        else:
            require(len(self.values) == len(self.generators), "each generator needs one value")
            self._require_ring(self.field, *self.values)
            require(self.field.is_field(), "the values do not lie in a field")
        self._check_filtration(ring)
        if self.field is None:
            self._check_by_elimination(ring)
        else:
            self._check_values(ring, self.field)

    def _repeats(self) -> str | None:
        return "the elimination" if self.field is None else None

    def _check_filtration(self, ring: Ring) -> None:
        weighted = [(x, weight) for x, weight in zip(self.generators, self.weights, strict=True) if weight]
        require(ring.ideal([x for x, _ in weighted]) == ring.radical(), "the generators do not generate M")
        require(self.threshold > max(self.weights), "the threshold is not above the weights")
        require(self.threshold - 1 in self._monomials, "the threshold is not the least that would do")
        for weight, monomials in self._monomials.items():
            checkpoint()
            for x, step in weighted:
                if weight + step >= self.threshold:
                    vanish = not any(x * monomial for monomial, _ in monomials)
                    require(vanish, f"a monomial of weight {weight + step} is not 0")
        for weight, (upper, lower) in self._quotients.items():
            require(lower.order < upper.order, f"no element has the weight {weight}")

    def _check_by_elimination(self, ring: Ring) -> None:
        field, work = ResidueField(ring.local), Work("the elimination")
        layers = {weight: Layer(*ideals) for weight, ideals in self._quotients.items() if weight}
        for i, j in combinations_with_replacement(sorted(layers), 2):
            if i + j < self.threshold:
                pairs, complete = zero_divisors(field, layers[i], layers[j], layers[i + j], work)
                require(not pairs, f"leading forms of the weights {i} and {j} have the product 0")
                if not complete:
                    raise UnverifiedError(f"the elimination does not settle the weights {i} and {j}")

    def _check_values(self, ring: Ring, field: Ring) -> None:
        """The values extend to an additive map on each F_k/F_{k+1}, injective wherever F_k has a product.

        These maps respect products, since they do on monomials. A field has no zero divisors, so the product
        of two non-zero leading forms has a value other than 0, and is not 0.
        """
        p = field.characteristic
        require(ring.local.residue_order % p == 0, "the field has another characteristic")
        scalars = self._scalars(ring, field)
        # The field's additive group is put inside one that has the ring's characteristic.
        wide = space(ring.characteristic, field.algebra.rank)
        both = space(ring.characteristic, ring.algebra.rank + wide.rank)
        beyond = ring.algebra.rank * wide.width
        stretch = ring.characteristic // p
        least = min(weight for weight in self.weights if weight)
        for weight, (upper, lower) in self._quotients.items():
            graph = []
            for monomial, value in self._monomials[weight]:
                checkpoint()
                assert value is not None
                for scalar, its_value in scalars:
                    image = transfer((its_value * value).vector, field.algebra.space, wide)
                    graph.append((wide.scale(stretch, image), (scalar * monomial).vector))
            spanned = lower.extended(v for _, v in graph)
            require(spanned.order == upper.order, "the scalars do not fill the residue field")
            # A form has one value only, if there are no more pairs of a form and a value than forms.
            pairs = Span(both, lower.rows).extended(image << beyond | v for image, v in graph)
            require(pairs.order == upper.order, f"the values break a relation of weight {weight}")
            if weight + least < self.threshold:
                reached = Span.of(wide, (image for image, _ in graph)).order
                require(reached * lower.order == upper.order, f"a form of weight {weight} has the value 0")

    def _scalars(self, ring: Ring, field: Ring) -> list[tuple[Element, Element]]:
        """The powers of the generator of weight 0 with their values, up to the first that is redundant."""
        require(self.weights.count(0) <= 1, "more than one generator has the weight 0")
        scalars = [(ring.one, field.one)]
        if 0 in self.weights:
            index = self.weights.index(0)
            while field.characteristic ** len(scalars) <= ring.local.residue_order:
                scalar, value = scalars[-1]
                scalars.append((self.generators[index] * scalar, self.values[index] * value))
        return scalars

    def _explain(self) -> list[str]:
        weights = ", ".join(f"v({x}) = {w}" for x, w in zip(self.generators, self.weights, strict=True) if w)
        how = "by elimination" if self.field is None else "by their values in a field"
        return [
            f"with {weights}, a product is 0 exactly when its weights add up to {self.threshold} or more",
            f"the leading forms have no zero divisors, {how}",
        ]
