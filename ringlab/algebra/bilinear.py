"""The zero divisors of a product U x V -> W over the residue field k, found without listing the field.

A zero divisor is a non-zero member of U that kills a non-zero member of V. `macaulay.py` shows how to find
them all, given a basis u_1, ..., u_n of U in which none has the last coordinate 0, even over an extension of
k. That needs them to be finitely many, up to scalars. This file does the rest.

- It looks for such a basis at random. Whether it has found one is proved by the elimination in that basis,
  so luck bears only on whether the answer is `complete`.
- It leaves out linear spaces of zero divisors: those that the caller knows, and those that exist only over an
  extension (`conjugates.py`). The members of U in the latter are searched apart.
- Where U has few lines, it tries each of them instead.

The matrices grow with the dimensions of U and V, at worst exponentially, and not with the field.
"""

import random
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache, partial
from operator import methodcaller
from typing import NamedTuple

from ringlab.algebra.conjugates import TangentSpace, conjugate_points
from ringlab.algebra.costs import ListingIsCheaper, Meter
from ringlab.algebra.howell import Span
from ringlab.algebra.macaulay import Form, MacaulayKernel
from ringlab.algebra.residue import Layer, Matrix, ResidueField
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work

# If so many random sections in a row meet the zero divisors, every section is taken to meet them.
_SECTIONS = 4
# Kernels that still grow so many degrees past dim U + dim V are taken to grow for ever.
_SPARE_DEGREES = 3
_MOST_CONJUGATES = 10

Pair = tuple[Vector, Vector]
Section = Sequence[Vector]
"""A basis of a subspace of U."""
Cut = Callable[[MacaulayKernel], Matrix]
"""For K_d, columns that span as much of K_{d-1} as the zero divisors outside some subspace need."""


class ZeroDivisors(NamedTuple):
    pairs: list[Pair]
    """Non-zero members of U and of V whose product is 0."""
    complete: bool
    """Whether every other such pair shares its first or its second line with one of these."""


def zero_divisors(
    field: ResidueField,
    left: Layer,
    right: Layer,
    target: Layer,
    work: Work,
    *,
    avoided: Iterable[Span] = (),
    seed: int = 0,
) -> ZeroDivisors:
    """The zero divisors of left x right -> target. Where they fill a curve or more, it finds only some.

    It may leave out the pairs whose first member lies in one of the `avoided` ideals, which lie in the left.
    """
    rng = random.Random(seed)
    subspaces = [part for part in avoided if left.lower < part]
    if len(right.basis) < len(left.basis):  # The kernels are smaller with the smaller space as U.
        pairs, complete = _Product(field, right, left, target, [], work, rng).zero_divisors()
        if complete or not subspaces:
            return ZeroDivisors([(u, v) for v, u in pairs], complete)
    return _Product(field, left, right, target, subspaces, work, rng).zero_divisors()


def _saturated(kernel: MacaulayKernel, cuts: Sequence[Cut]) -> MacaulayKernel:
    """The kernel after the cuts, repeated until none of them changes it."""
    while kernel.dimension > 0:
        results = (kernel.within(cut(kernel)) for cut in cuts)
        smaller = next((result for result in results if result is not kernel), None)
        if smaller is None:
            break
        kernel = smaller
    return kernel


class _Product:
    """One bilinear map U x V -> W, with the subspaces of U whose members may be left out."""

    def __init__(
        self,
        field: ResidueField,
        U: Layer,
        V: Layer,
        W: Layer,
        avoided: list[Span],
        work: Work,
        rng: random.Random,
    ) -> None:
        self.field, self.algebra, self.rng = field, field.algebra, rng
        self.U, self.V, self.W = U, V, W
        self.avoided = avoided
        self.conjugates: list[TangentSpace] = []
        self.meter = Meter(work, field, U, V, W)

    def zero_divisors(self) -> ZeroDivisors:
        """By elimination, unless going through the lines of U costs less or settles more."""
        if not self.meter.has_few_lines:
            with suppress(ListingIsCheaper):
                found = self._by_sections()
                if found.complete or not self.meter.can_list:
                    return found
        return ZeroDivisors(self._tried(self.field.local.lines(self.U.upper, self.U.lower)), complete=True)

    def _tried(self, candidates: Iterable[Vector]) -> list[Pair]:
        """Those members of U that are zero divisors, each with an element that it kills."""
        pairs = []
        for u in candidates:
            self.meter.line()
            killed = self.algebra.multiplication(u, self.V.basis, self.W.lower).kernel
            if v := killed.outside(self.V.lower):
                pairs.append((u, self.algebra.reduce(v)))
        return pairs

    def _by_sections(self) -> ZeroDivisors:
        """Grow a subspace that has no zero divisor over any extension, one random element at a time.

        With one more element it has finitely many, and `_in_section` finds them. So if it grows to a
        hyperplane of U, all are found. If it cannot, each try gives some.
        """
        clear: list[Vector] = []
        rest = self.algebra.ideal_generators(self.U.upper, self.U.lower)  # With `clear`, a basis of U.
        pairs: list[Pair] = []
        failures = 0
        while rest:
            u, *later = rest
            shift = self.field.combine([self.field.random(self.rng) for _ in later], later)
            section = [*clear, self.algebra.add(u, shift)]
            kernel = self._last_kernel(section, is_whole=not later)
            if kernel is None:
                return ZeroDivisors(pairs, complete=False)
            pairs += self._in_section(section, kernel)

            if kernel.dimension == 0 or not later:
                clear, rest, failures = section, later, 0
            else:
                rest, failures = [*later, u], failures + 1
            if failures == _SECTIONS:
                if not self._leave_out_conjugates(section, kernel):
                    return ZeroDivisors(pairs, complete=False)
                failures = 0

        apart = [self._in_conjugate(space) for space in self.conjugates]
        pairs += [pair for found in apart for pair in found.pairs]
        return ZeroDivisors(pairs, complete=all(found.complete for found in apart))

    def _last_kernel(self, section: Section, *, is_whole: bool) -> MacaulayKernel | None:
        """The first K_d that is 0, or on which D_n is invertible. None if the kernels go on growing.

        Two kernels on the way down to 0 may have one dimension by chance, and then the ratios do not commute.
        A proper section goes on in that case, since it is of use only if it ends at 0.

        The kernels seldom go on growing. The members before the last must then meet a curve of zero divisors
        only in points that are left out.
        """
        products = [self._matrix(u, self.W) for u in section]
        alpha = self._matrix(self.field.generator, self.V)
        kernel = MacaulayKernel.first(self.field, self.meter, products, alpha)
        cuts: list[Cut] = [methodcaller("images", self._equations(part, section)) for part in self.avoided]
        cuts += [methodcaller("exclusive_images", space.forms(section)) for space in self.conjugates]
        for _ in range(len(section) + len(self.V.basis) // self.field.degree + _SPARE_DEGREES):
            kernel = _saturated(kernel, cuts)
            if kernel.dimension == 0:
                return kernel
            if kernel.ratios is not None and (is_whole or kernel.has_commuting_ratios()):
                return kernel
            kernel = kernel.following()
        return None

    def _matrix(self, u: Vector, target: Layer) -> Matrix:
        """Multiplication by u, as a map from V."""
        self.meter.multiplication(target)
        rows = self.algebra.multiples(u)
        return self.field.columns([self.algebra.space.combine(v, rows) for v in self.V.basis], target)

    def _equations(self, part: Span, section: Section) -> list[Form]:
        """Forms on the section whose common zeros are its members in the part: the coordinates in U/part."""
        complement = self.algebra.ideal_generators(self.U.upper, part)
        coordinates = self.field.coefficients(complement, part)
        return list(zip(*map(coordinates, section), strict=True))

    def _in_section(self, section: Section, kernel: MacaulayKernel) -> list[Pair]:
        """Its zero divisors, up to scalars. They are among the a_1 u_1 + ... + u_n for eigenvalues a_i."""
        if kernel.dimension == 0:
            return []
        *others, last = section
        return self._tried(
            self.algebra.add(last, self.field.combine(values, others))
            for values in kernel.joint_eigenvalues()
        )

    def _leave_out_conjugates(self, section: Section, kernel: MacaulayKernel) -> bool:
        """Note the linear spaces of zero divisors over extensions that meet the section, if there are any."""
        if self.field.degree > 1 or kernel.ratios is None:
            return False
        known = len(self.conjugates)
        matrix = cache(partial(self._matrix, target=self.W))
        for point, generator in conjugate_points(self.field, section, kernel.ratios, self.rng):
            for strict in (False, True):
                self.meter.tangent_space(generator.nrows())
                space = TangentSpace(self.field, matrix, point, generator, self.rng, strict=strict)
                if space.is_linear(self.U.basis, self.rng):
                    self.conjugates.append(space)
                    break
        return known < len(self.conjugates) <= _MOST_CONJUGATES

    def _in_conjugate(self, space: TangentSpace) -> ZeroDivisors:
        """The zero divisors in a space that was left out. Its members in U are a proper subspace of U."""
        basis, _ = self.field.kernel(space.forms(self.U.basis)[0])
        columns = basis.transpose().tolist()
        members = [self.field.combine([[int(c)] for c in column], self.U.basis) for column in columns]
        subspace = Layer(self.algebra.ideal(members, self.U.lower), self.U.lower)
        avoided = [part & subspace.upper for part in self.avoided]
        smaller = _Product(self.field, subspace, self.V, self.W, avoided, self.meter.work, self.rng)
        return smaller.zero_divisors()
