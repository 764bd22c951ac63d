"""The powers of the maximal ideal M of a local algebra, and the layers M^n / M^(n+1) between them."""

from bisect import bisect_left

from ringlab.algebra.howell import Span
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.residue import ResidueField
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.caching import cached_property


class Filtration:
    """The powers of M in a local algebra, whose residue `field` has `prime` ** `degree` elements."""

    def __init__(self, local: LocalStructure) -> None:
        self.local, self.algebra = local, local.algebra
        self.field = ResidueField(local)
        self.prime, self.degree = self.field.p, self.field.degree
        self._powers = {0: self.algebra.unit_ideal, 1: local.radical}

    def _products(self) -> list[list[Vector]]:
        """For each n with M^n not 0, products of n generators of M that generate M^n."""
        algebra = self.algebra
        matrices = [algebra.multiples(g) for g in self.local.radical_generators]
        levels = [[algebra.one]]
        while levels[-1]:
            echelon, level = algebra.zero_ideal.echelon(), []
            for v in levels[-1]:
                checkpoint()
                for matrix in matrices:
                    product = algebra.reduce(algebra.space.combine(v, matrix))
                    if echelon.insert(product):
                        level.append(product)
            levels.append(level)
        return levels[:-1]

    @cached_property
    def bases(self) -> list[list[Vector]]:
        """A basis over GF(p) of each layer that is not 0.

        From the last layer upwards, one echelon form grows from M^(n+1) to M^n. So all the layers
        together cost about as much as one power of M.
        """
        algebra = self.algebra
        echelon, bases = algebra.zero_ideal.echelon(), []
        for level in reversed(self._products()):
            basis = []
            for v in level:
                checkpoint()
                if echelon.insert(v):
                    basis.append(v)
                    if self.degree > 1:
                        line = (algebra.multiply(scalar, v) for scalar in self.field.basis)
                        basis += [w for w in line if echelon.insert(w)]
            bases.append(basis)
        return bases[::-1]

    @property
    def loewy_length(self) -> int:
        """The least n with M^n = 0."""
        return len(self.bases)

    def hilbert_function(self) -> list[int]:
        return [len(basis) // self.degree for basis in self.bases]

    def power(self, n: int) -> Span:
        """M^n."""
        if n not in self._powers:
            nearest = min((known for known in self._powers if known > n), default=self.loewy_length)
            below = self._powers.get(nearest, self.algebra.zero_ideal)
            self._powers[n] = below.extended(v for basis in reversed(self.bases[n:nearest]) for v in basis)
        return self._powers[n]

    def valuation(self, v: Vector) -> int:
        """The largest n with v in M^n, for v that is not 0."""
        return bisect_left(range(self.loewy_length), True, key=lambda n: v not in self.power(n + 1))
