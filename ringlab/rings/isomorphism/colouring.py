"""The maximal ideal of a small local ring as operation tables, with its elements coloured by their roles."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ringlab.algebra.howell import Span
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.caching import cached_property

Indices = NDArray[np.intp]
Hashes = NDArray[np.uint64]


def scrambled(values: Hashes, salt: int) -> Hashes:
    """A hash of each value. It is the same on every machine, and with every version of numpy."""
    mixed = (values + np.uint64(salt)) * np.uint64(0x9E3779B97F4A7C15)
    mixed ^= mixed >> np.uint64(31)
    mixed *= np.uint64(0xD6E8FEB86659FD93)
    mixed ^= mixed >> np.uint64(29)
    return np.asarray(mixed)


class IdealTables:
    """The `elements` of M, with 0 first, and the tables `add` and `multiply` of their positions."""

    def __init__(self, algebra: Algebra, maximal: Span) -> None:
        self.algebra = algebra
        self.prime = maximal.additive_order(algebra.one)
        self.elements: list[Vector] = [0]
        self.position = {0: 0}
        self.add: Indices = np.zeros((1, 1), np.intp)
        self._generators: list[tuple[Vector, int]] = []
        for v in maximal.basis:
            self._adjoin(algebra.reduce(v))
        products = ([algebra.multiply(u, v) for v, _ in self._generators] for u, _ in self._generators)
        self.multiply = self._additive(self._additive(self.position[w] for w in row) for row in products)
        self.multiply = self.multiply.reshape(self.add.shape)

    def _adjoin(self, v: Vector) -> None:
        """Extend the subgroup by v. A new element is a digit times v plus an old one, so sums carry."""
        algebra, size = self.algebra, len(self.elements)
        multiples, carry = [0], v
        while carry not in self.position:
            multiples.append(carry)
            carry = algebra.add(carry, v)
        radix = len(multiples)
        if radix == 1:
            return
        plain, carried = self.add, self.add[self.position[carry]][self.add]
        self.add = np.empty((radix * size, radix * size), np.intp)
        blocks = self.add.reshape(radix, size, radix, size)
        for i in range(radix):
            for j in range(radix):
                blocks[i, :, j] = (plain if i + j < radix else carried) + (i + j) % radix * size
        self.elements += [algebra.add(u, w) for w in multiples[1:] for u in self.elements]
        self.position = {u: i for i, u in enumerate(self.elements)}
        self._generators.append((v, radix))

    def _additive(self, images: Iterable[int | Indices]) -> Indices:
        """The values at all elements of the additive map with these images of the additive generators."""
        values = np.zeros(1, np.intp)
        for image, (_, radix) in zip(images, self._generators, strict=True):
            blocks = [np.broadcast_to(values, (len(values), *np.shape(image)))]
            for _ in range(1, radix):
                blocks.append(self.add[blocks[-1], image])
            values = np.concatenate(blocks)
        return values

    def positions(self, vectors: Iterable[Vector]) -> Indices:
        return np.array([self.position[v] for v in vectors], np.intp)

    @cached_property
    def colours(self) -> Hashes:
        """A number for each element, which every isomorphism keeps. This is colour refinement.

        At first only the integers have colours of their own. In each round, the new colour of a is a hash of
        its old one, that of a², the multiset of the colours of (b, a + b, ab) over all b, and that of the
        pairs with the product a. A round costs |M|² steps, and the last is the first that splits no class.
        """
        algebra, size = self.algebra, len(self.elements)
        colours = np.zeros(size, np.uint64)
        for n in range(0, algebra.space.modulus, self.prime):
            colours[self.position[algebra.integer(n)]] = n + 1
        classes = 0
        while len(np.unique(colours)) > classes:
            checkpoint()
            classes = len(np.unique(colours))
            own = scrambled(colours, 1)
            sums, products = scrambled(colours, 2)[self.add], scrambled(colours, 3)[self.multiply]
            pairs = scrambled(own + sums + products, 4)
            # The sums of these 24-bit numbers are exact in floating point.
            weights = (pairs * own[:, None]) >> np.uint64(40)
            factorings = np.bincount(self.multiply.ravel(), weights.ravel().astype(float), size)
            roles = pairs.sum(axis=1) + products.diagonal() + factorings.astype(np.uint64)
            colours = scrambled(own + scrambled(roles, 5), 6)
        return colours

    def coset_colours(self, ideal: Span) -> dict[Vector, int]:
        """For each coset of an ideal inside M, by its reduced member, a hash of the colours in it."""
        sums: dict[Vector, int] = {}
        for v, colour in zip(self.elements, self.colours.tolist(), strict=True):
            coset = ideal.reduce(v)
            sums[coset] = sums.get(coset, 0) + colour
        return sums

    @property
    def fingerprint(self) -> int:
        """A 32-bit hash of the colours. Isomorphic rings share it, and others seldom do."""
        return int(self.colours.sum()) >> 32
