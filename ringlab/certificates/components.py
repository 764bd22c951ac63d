"""A majority of a lineal ring, from the components of its pairs.

Join each non-zero pair of elements to its non-zero multiples. If a union of components holds (1, 1) and not
(1, 0), then f(b, c) = b on it and 0 elsewhere is a majority. Here that union is an equivalence relation:
a matching partition whose classes need not be cosets. See docs/research/hardness.md.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.lineal import AnnihilatorChain
from ringlab.rings import Element, Ring

ClassPair = frozenset[Vector]
"""The set of products of two classes, named by the canonical members of those classes."""


class UnionFind:
    """A partition of some keys, in which classes are merged one by one (union-find)."""

    def __init__(self) -> None:
        self._parents: dict[Hashable, Hashable] = {}

    def find(self, key: Hashable) -> Hashable:
        """The key that stands for the whole class."""
        parents = self._parents
        while (parent := parents.get(key, key)) != key:
            parents[key] = parents.get(parent, parent)
            key = parent
        return key

    def merge(self, first: Hashable, second: Hashable) -> bool:
        """Put two keys in one class, and say whether they were apart."""
        first, second = self.find(first), self.find(second)
        self._parents[first] = second
        return first != second


class _Coset(NamedTuple):
    """A coset in the socle that is part of a product of two classes."""

    member: Vector
    ideal: Span
    product: ClassPair


class ClassProducts:
    """The products of two classes that lie in the socle, and which of them share an element.

    With the chain of annihilators A_0 < ... < A_t, layer i is A_i - A_(i-1), and its classes are the cosets
    of A_(i-1). The socle is layer 1 and the units are layer t. Only the layers between are listed.
    """

    def __init__(self, ring: Ring, chain: Sequence[Span]) -> None:
        """List the classes of the middle layers, and join the products that overlap.

        A product of two classes is a union of cosets, and those are listed in place of its elements. Their
        number is charged to the limit 'work' before any is made.
        """
        self.ring, self._chain = ring, chain
        self._work = Work("the list of products of two classes")
        self._step = 20 + 2 * ring.algebra.rank
        middle = range(2, len(chain) - 1)
        self._work.spend(self._step * sum(chain[i].order // chain[i - 1].order for i in middle))
        self._members = {i: list(filter(None, chain[i].transversal(chain[i - 1]))) for i in middle}
        self.layer = {a: i for i in middle for a in self._members[i]}
        """The layer of the canonical member of each class."""
        self.partners: dict[Vector, list[Vector]] = defaultdict(list)
        """For each class, those that multiply it into the socle, and not to 0."""
        self.joined = UnionFind()
        """The products, merged wherever two have a common element."""
        layers = [(i, j) for i in middle for j in middle if j <= i and self._reach_the_socle(i, j)]
        self._work.spend(self._step * sum(self._number_of_cosets(i, j) for i, j in layers))
        self._join_overlapping([coset for i, j in layers for coset in self._cosets(i, j)])

    def _reach_the_socle(self, i: int, j: int) -> bool:
        product = self.ring.algebra.multiply(self._members[i][0], self._members[j][0])
        return product != 0 and product in self._chain[1]

    def _harmless(self, i: int, j: int) -> Span:
        """The part of A_(i-1) that kills A_(j-1). The annihilator of A_k is A_(t-k)."""
        return self._chain[min(i - 1, len(self._chain) - j)]

    def _number_of_cosets(self, i: int, j: int) -> int:
        shifts = self._chain[i - 1].order // self._harmless(i, j).order
        return len(self._members[i]) * len(self._members[j]) * shifts

    def _cosets(self, i: int, j: int) -> Iterator[_Coset]:
        """With K = `_harmless`, the products of a + K and r + A_(j-1) form the coset ar + aA_(j-1) + rK."""
        algebra, harmless = self.ring.algebra, self._harmless(i, j)
        shifts = list(self._chain[i - 1].transversal(harmless))
        times_harmless = {r: algebra.times([r], harmless) for r in self._members[j]}
        for member in self._members[i]:
            self.partners[member] += self._members[j]
            for shift in shifts:
                a = algebra.add(member, shift)
                times_lower = algebra.times([a], self._chain[j - 1])
                for r in self._members[j]:
                    ideal = times_lower + times_harmless[r]
                    yield _Coset(algebra.multiply(a, r), ideal, frozenset((member, r)))
        if i != j:
            for r in self._members[j]:
                self.partners[r] += self._members[i]

    def _join_overlapping(self, cosets: list[_Coset]) -> None:
        """Merge the products of any two cosets that meet, without trying all pairs of cosets.

        Cosets that differ modulo the sum of all the ideals are disjoint, which splits the list. Where it does
        not split, the cosets of the largest ideal are compared with all others, and set aside.
        """
        pending = [cosets]
        while pending:
            group = pending.pop()
            self._work.spend(4 * len(group))
            if len({self.joined.find(coset.product) for coset in group}) < 2:
                continue
            by_ideal: dict[Span, list[_Coset]] = defaultdict(list)
            for coset in group:
                by_ideal[coset.ideal].append(coset)
            self._work.spend(self._step * len(by_ideal))
            parts = _by_residue(group, sum(by_ideal, self.ring.algebra.zero_ideal))
            if len(parts) > 1:
                pending += parts.values()
                continue
            largest = max(by_ideal, key=lambda ideal: ideal.order)
            for ideal, others in by_ideal.items():
                self._join_across(by_ideal[largest], others, largest + ideal)
            pending.append([coset for coset in group if coset.ideal != largest])

    def _join_across(self, left: list[_Coset], right: list[_Coset], both: Span) -> None:
        """a + I meets b + J exactly when a and b agree modulo I + J."""
        self._work.spend(4 * (len(left) + len(right)))
        left_parts = _by_residue(left, both)
        for residue, part in _by_residue(right, both).items():
            if residue in left_parts:
                for coset in left_parts[residue] + part:
                    self.joined.merge(coset.product, part[0].product)

    def canonical(self, a: Vector) -> Vector:
        """The canonical member of the class of a non-zero element."""
        layer = next(i for i, ideal in enumerate(self._chain) if a in ideal)
        return self._chain[layer - 1].reduce(a)

    def scalars_permute_freely(self) -> bool:
        """Whether each scalar other than 1 maps each class of `joined` into one other class."""
        algebra, local = self.ring.algebra, self.ring.local
        pairs = [(a, r) for a, partners in self.partners.items() for r in partners]
        self._work.spend(4 * len(pairs) * (local.residue_order - 2))
        for scalar in algebra.unit_ideal.transversal(local.radical) if pairs else ():
            if scalar in (0, local.radical.reduce(algebra.one)):
                continue
            scaled = {a: self.canonical(algebra.multiply(scalar, a)) for a in self.partners}
            images: dict[Hashable, Hashable] = {}
            for a, r in pairs:
                source = self.joined.find(frozenset((a, r)))
                image = self.joined.find(frozenset((scaled[a], r)))
                if image == source or images.setdefault(source, image) != image:
                    return False
        return True


def _by_residue(cosets: Iterable[_Coset], ideal: Span) -> dict[Vector, list[_Coset]]:
    parts: dict[Vector, list[_Coset]] = defaultdict(list)
    for coset in cosets:
        parts[ideal.reduce(coset.member)].append(coset)
    return parts


class PairComponents(Certificate):
    """An equivalence relation on a lineal ring for which b ≡ c exactly when rb ≡ rc, unless rb = rc = 0.

    Outside the socle its classes are those of the layers of the `annihilators`, with each group in `merged`
    made into one. In the socle they are the least that multiplication forces.
    """

    kind = "pair_components"
    annihilators: AnnihilatorChain
    merged: tuple[tuple[Element, ...], ...]

    def facts(self) -> dict[str, bool]:
        return {"majority": True}

    def check(self, ring: Ring) -> None:
        """A non-zero product can be multiplied on until it is in the socle, so only those are tried."""
        self._require_ring(ring, *(a for group in self.merged for a in group))
        self.annihilators.check(ring)
        products = ClassProducts(ring, self.annihilators.members())
        classes = self._classes(products)
        for r, partners in products.partners.items():
            first_of_class: dict[Hashable, Vector] = {}
            for a in partners:
                b = first_of_class.setdefault(classes.find(a), a)
                products.joined.merge(frozenset((a, r)), frozenset((b, r)))
        for r, partners in products.partners.items():
            first_of_product: dict[Hashable, Vector] = {}
            for a in partners:
                b = first_of_product.setdefault(products.joined.find(frozenset((a, r))), a)
                if classes.find(a) != classes.find(b):
                    left, right, factor = map(ring.element, (a, b, r))
                    require(
                        False, f"{left} and {right} are not equivalent, but their products with {factor} are"
                    )
        require(products.scalars_permute_freely(), "the scalars do not permute the classes of the socle")

    def _repeats(self) -> str | None:
        return "the list of products of two classes"

    def _classes(self, products: ClassProducts) -> UnionFind:
        classes = UnionFind()
        for group in self.merged:
            require(group and all(group), "a group of merged classes is empty or holds 0")
            members = [products.canonical(a.vector) for a in group]
            layers = {products.layer.get(a) for a in members}
            require(
                len(layers) == 1 and None not in layers,
                "merged classes must share a layer between the socle and the units",
            )
            for a in members:
                classes.merge(a, members[0])
        return classes

    def _explain(self) -> list[str]:
        groups = [" ≡ ".join(map(str, group[:3])) + _dots(group, 3) for group in self.merged[:3]]
        lines = ["f(b, c) = b if b ≡ c, and 0 otherwise, where b ≡ c if Ann(b - c) is larger than Ann(b)"]
        if groups:
            lines.append("and also " + "; ".join(groups) + _dots(self.merged, 3) + ", with their multiples")
        return lines


def _dots(items: Sequence[object], shown: int) -> str:
    return " ..." if len(items) > shown else ""
