"""The numerical invariants of a ring, which `Ring` inherits as methods."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import gcd

from ringlab.algebra.filtration import Filtration
from ringlab.algebra.integers import logarithm, prime_power
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.structure import Algebra
from ringlab.budget import bounded
from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.markup import shorten


class Invariants(ABC):
    """What linear algebra says of a ring. M is the maximal ideal of a local ring, and k its residue field."""

    algebra: Algebra
    local: LocalStructure

    @property
    @abstractmethod
    def summands(self) -> Sequence[Invariants]: ...

    @property
    @abstractmethod
    def basis(self) -> Sequence[object]: ...

    @abstractmethod
    def local_factors(self) -> Sequence[Invariants]: ...

    @cached_property
    def _filtration(self) -> Filtration:
        """Only for a local ring."""
        return Filtration(self.local)

    def _require_local(self, what: str) -> None:
        if not self.local.is_local:
            raise InputError(
                f"{shorten(str(self))} is not local, so it has no unique maximal ideal to define {what}. "
                "Ask each ring of local_factors()"
            )

    @cached_property
    def _scalar_rank(self) -> int:
        """The number of coordinates that the coefficient of one member of `basis` takes."""
        return self.algebra.rank // len(self.basis)

    def _has_prime_characteristic(self) -> bool:
        modulus = self.algebra.space.modulus
        return prime_power(modulus) == (modulus, 1)

    @cached_property
    def _field_degree(self) -> int:
        """In characteristic p, the degree over GF(p) of the field that all summands are written over."""
        return gcd(*(summand._scalar_rank for summand in self.summands))

    @property
    def dimension(self) -> int:
        """The dimension as a vector space over the field of coefficients. It is not the Krull dimension, 0.

        For a direct sum, that field is the largest one inside the coefficients of every summand.

        >>> import ringlab as rl
        >>> rl.ring("GF(4)[x]/(x^3)").dimension, rl.ring("GF(2)[x]/(x^2 + x + 1)").dimension
        (3, 2)
        """
        if not self._has_prime_characteristic():
            raise InputError(
                f"{shorten(str(self))} contains no field, as its characteristic is not prime, so it has no "
                "dimension. See length() and additive_group()"
            )
        return self.algebra.rank // self._field_degree

    @bounded("finding the length")
    def length(self) -> int:
        """The number of steps in a longest chain of ideals. It is the sum over the local factors.

        >>> import ringlab as rl
        >>> rl.ring("Z/72").length()
        5
        """
        factors = self.local_factors()
        return sum(logarithm(factor.algebra.order, factor.local.residue_order) for factor in factors)

    @bounded("finding the powers of the maximal ideal")
    def loewy_length(self) -> int:
        """The least n for which the nth power of the radical is 0. It is the largest over the local factors.

        >>> import ringlab as rl
        >>> rl.ring("Z/72").loewy_length()
        3
        """
        return max(len(factor.hilbert_function()) for factor in self.local_factors())

    @bounded("finding the powers of the maximal ideal")
    def hilbert_function(self) -> list[int]:
        """For a local ring, the dimensions over k of R/M, M/M^2, M^2/M^3, ..., up to the last that is not 0.

        >>> import ringlab as rl
        >>> rl.ring("(Z/4)[x]/(x^2)").hilbert_function()
        [1, 2, 1]
        """
        self._require_local("a Hilbert function")
        return self._filtration.hilbert_function()

    @bounded("finding generators of the radical")
    def embedding_dimension(self) -> int:
        """For a local ring, the dimension of M/M^2 over k, which is the least number of generators of M.

        >>> import ringlab as rl
        >>> rl.ring("(Z/4)[x]/(x^2)").embedding_dimension()
        2
        """
        self._require_local("an embedding dimension")
        return len(self.local.radical_generators)

    @bounded("finding the socle")
    def socle_dimension(self) -> int:
        """For a local ring, the dimension over k of the annihilator of M. It is also called the type.

        >>> import ringlab as rl
        >>> rl.ring("GF(2)[x,y]/(x^3, x*y, y^3)").socle_dimension()
        2
        """
        self._require_local("a socle dimension")
        return logarithm(self.algebra.size(self.local.socle), self.local.residue_order)

    @bounded("finding the socle")
    def is_gorenstein(self) -> bool:
        """Whether each local factor has a socle of dimension 1. Such rings are also called Frobenius rings.

        >>> import ringlab as rl
        >>> rl.ring("Z/12").is_gorenstein(), rl.ring("GF(2)[x,y]/(x,y)^2").is_gorenstein()
        (True, False)
        """
        # The socle of each factor is at least as large as its residue field, so the totals decide.
        return self.algebra.size(self.local.socle) == self.local.residue_order

    @bounded("finding the radical")
    def is_reduced(self) -> bool:
        """Whether 0 is the only nilpotent element, so that the ring is a product of fields.

        >>> import ringlab as rl
        >>> rl.ring("Z/6").is_reduced(), rl.ring("Z/12").is_reduced()
        (True, False)
        """
        return self.algebra.size(self.local.radical) == 1

    @bounded("finding generators of the radical")
    def is_principal_ideal_ring(self) -> bool:
        """Whether every ideal is principal, so that the ring is a product of chain rings.

        >>> import ringlab as rl
        >>> rl.ring("Z/12").is_principal_ideal_ring(), rl.ring("(Z/4)[x]/(x^2)").is_principal_ideal_ring()
        (True, False)
        """
        return all(factor.embedding_dimension() <= 1 for factor in self.local_factors())
