"""The zero divisors of a product U x V -> W over the residue field, found without listing the field.

Let K_0 = V, let K_1 hold the (t_1, ..., t_n) in V^n with u_1 t_1 + ... + u_n t_n = 0, for a basis of U, and
let K_{d+1} hold those in K_d^n with D_i t_j = D_j t_i, where D_i takes the component i. These are the kernels
of the Macaulay matrices. If (a_1 u_1 + ... + a_n u_n) v = 0, then z_0 = v and z_d = (a_1 z_{d-1}, ...,
a_n z_{d-1}) are non-zero members of them. So there is no zero divisor if some K_d is 0. If D_n is injective
on some K_d, then a_n is not 0, and a_i/a_n is an eigenvalue of D_i over D_n.

To leave out the members of a subspace of U, cut K_{d-1} down to the sum of the images of c_1 D_1 + ... +
c_n D_n, for the linear forms c that vanish on the subspace. That keeps z_{d-1} if a is outside the subspace.

The matrices grow with the dimensions of U and V, at worst exponentially, and not with the field.
"""

import random
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import combinations
from math import inf
from typing import NamedTuple

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.residue import Layer, Matrix, ResidueField, Scalar
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work, require_within

# A subspace that meets the zero divisors so often in a row is taken to meet them always.
_SECTIONS = 4
_FEW_LINES = 16

Pair = tuple[Vector, Vector]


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
    if len(right.basis) < len(left.basis):
        pairs, complete = _Product(field, right, left, target, work, []).zero_divisors(rng)
        if complete or not subspaces:
            return ZeroDivisors([(u, v) for v, u in pairs], complete)
    return _Product(field, left, right, target, work, subspaces).zero_divisors(rng)


class _DearerThanListing(Exception):
    """The next matrix would take longer than a list of all lines."""


class _Stage(NamedTuple):
    """Some K_d: the maps D_i from it to K_{d-1}, and the action of the field's generator on it."""

    components: list[Matrix]
    alpha: Matrix

    @property
    def dimension(self) -> int:
        return int(self.alpha.nrows())

    def scalar(self, value: Scalar) -> Matrix:
        """The action of an element of the field."""
        identity = self.alpha**0
        action = identity * value[-1]
        for c in reversed(value[:-1]):
            action = action * self.alpha + identity * c
        return action

    def ratios(self) -> list[Matrix] | None:
        """The operators D_i over D_n on this space, for i < n. None unless D_n is invertible."""
        *others, last = self.components
        if not last.nrows() == self.dimension == last.rank():
            return None
        inverse = last.inv()
        return [inverse * component for component in others]


class _Product:
    def __init__(
        self, field: ResidueField, left: Layer, right: Layer, target: Layer, work: Work, avoided: list[Span]
    ) -> None:
        self.field, self.algebra, self.work = field, field.algebra, work
        self.left, self.right, self.target, self.avoided = left, right, target, avoided
        self._steps_for_a_line = 50 + len(right.basis) * self.algebra.rank
        self._most_steps = inf

    def zero_divisors(self, rng: random.Random) -> ZeroDivisors:
        """By elimination, unless the field is so small that going through the lines of U costs less."""
        upper, lower = self.left.upper, self.left.lower
        lines = (upper.order // lower.order - 1) // (self.field.order - 1)
        listing = lines * self._steps_for_a_line
        if lines > _FEW_LINES:
            if not self.work.affords(2 * listing):
                return self._by_sections(rng)
            with suppress(_DearerThanListing):
                self._most_steps = self.work.steps + listing
                if (found := self._by_sections(rng)).complete:
                    return found
        return ZeroDivisors(self._with_partners(self.field.local.lines(upper, lower)), complete=True)

    def _by_sections(self, rng: random.Random) -> ZeroDivisors:
        """Grow a subspace of U that has no zero divisor over any extension, one random element at a time.

        With one more element it has finitely many, which are eigenvalues. So if it grows to a hyperplane,
        all are found. If it cannot, each try gives some.
        """
        basis = self.algebra.ideal_generators(self.left.upper, self.left.lower)
        clear: list[Vector] = []
        pairs = []
        while basis:
            for _ in range(_SECTIONS):
                u, *later = basis
                shift = self.field.combine([self.field.random(rng) for _ in later], later)
                section = [*clear, self.algebra.add(u, shift)]
                stage = self._stable_stage(section, is_last=not later)
                pairs += self._pairs(section, stage)
                if not later or stage.dimension == 0:
                    clear, basis = section, later
                    break
                basis = [*later, u]
            else:
                return ZeroDivisors(pairs, complete=False)
        return ZeroDivisors(pairs, complete=True)

    def _times(self, u: Vector, target: Layer) -> Matrix:
        """Multiplication by u on V."""
        self.work.spend(len(self.right.basis) * (self.algebra.rank + len(target.basis)))
        rows = self.algebra.multiples(u)
        return self.field.columns([self.algebra.space.combine(v, rows) for v in self.right.basis], target)

    def _side_by_side(self, blocks: Sequence[Matrix]) -> Matrix:
        self.work.spend(sum(block.nrows() * block.ncols() for block in blocks))
        tables = [block.tolist() for block in blocks]
        rows = [[entry for part in parts for entry in part] for parts in zip(*tables, strict=True)]
        return self.field.matrix(rows, sum(block.ncols() for block in blocks))

    def _stable_stage(self, section: Sequence[Vector], *, is_last: bool) -> _Stage:
        """The first K_d that is 0, or that the last component takes one to one onto K_{d-1}.

        Two kernels on the way down to 0 may have the same dimension by chance, and then the ratios do not
        commute. That does no harm in the last section, of which only the eigenvalues are wanted.
        """
        products = self._side_by_side([self._times(u, self.target) for u in section])
        subspaces = [self._vanishing_forms(section, part) for part in self.avoided]
        stage = self._solutions(products, self._times(self.field.generator, self.right), len(section))
        while (stage := self._saturated(stage, subspaces)).dimension:
            ratios = stage.ratios()
            if ratios is not None and (is_last or all(A * B == B * A for A, B in combinations(ratios, 2))):
                break
            stage = self._solutions(self._symmetry(stage), stage.alpha, len(section))
        return stage

    def _symmetry(self, stage: _Stage) -> Matrix:
        """The equations D_i t_j = D_j t_i."""
        count, size = len(stage.components), stage.dimension
        height = count * (count - 1) // 2 * stage.components[0].nrows()
        width = count * size
        steps = height * width * (300 + min(height, width)) // 5000 + width
        if self.work.steps + steps > self._most_steps:
            raise _DearerThanListing
        if not self.work.affords(steps):
            what = f"the elimination, with a matrix of {height:,} by {width:,},"
            require_within("work", self.work.steps + steps, what)
        self.work.spend(steps)
        positive = [component.tolist() for component in stage.components]
        negative = [(-component).tolist() for component in stage.components]
        rows = []
        for i, j in combinations(range(count), 2):
            for plus, minus in zip(positive[i], negative[j], strict=True):
                row = [0] * width
                row[j * size : (j + 1) * size] = plus
                row[i * size : (i + 1) * size] = minus
                rows.append(row)
        return self.field.matrix(rows, width)

    def _solutions(self, equations: Matrix, alpha: Matrix, count: int) -> _Stage:
        """The tuples that meet the equations, of members of the space on which `alpha` acts."""
        rows, free = self.field.kernel(equations)
        self.work.spend(100 + len(rows) * len(free))
        size = alpha.nrows()
        components = [self.field.matrix(rows[i * size : (i + 1) * size], len(free)) for i in range(count)]
        # A solution's coordinates are its free unknowns.
        scaled = [row for component in components for row in (alpha * component).tolist()]
        return _Stage(components, self.field.matrix([scaled[i] for i in free], len(free)))

    def _vanishing_forms(self, section: Sequence[Vector], part: Span) -> list[Sequence[Scalar]]:
        """Linear forms in the coefficients on the section, whose common zeros are the members of the part."""
        complement = self.algebra.ideal_generators(self.left.upper, part)
        coefficients = self.field.coefficients(complement, part)
        return list(zip(*map(coefficients, section), strict=True))

    def _saturated(self, stage: _Stage, subspaces: Sequence[list[Sequence[Scalar]]]) -> _Stage:
        """The stage without what only members of the avoided subspaces need."""
        while stage.dimension:
            for forms in subspaces:
                if (smaller := self._cut_down(stage, forms)) is not None:
                    stage = smaller
                    break
            else:
                break
        return stage

    def _cut_down(self, stage: _Stage, forms: Sequence[Sequence[Scalar]]) -> _Stage | None:
        """Cut K_{d-1} down to the images under the forms, and K_d with it. None if that changes nothing."""
        field, size = self.field, stage.components[0].nrows()
        images = [stage.components[0] * 0]
        for form in forms:
            terms = [D * stage.scalar(c) for D, c in zip(stage.components, form, strict=True)]
            images.append(sum(terms[1:], terms[0]))
        rows, free = field.kernel(self._side_by_side(images).transpose())
        if not free:
            return None
        # These equations hold exactly on the images, whose members are fixed by their other coordinates.
        equations = field.matrix(rows, len(free)).transpose()
        kept = sorted(set(range(size)) - set(free))
        conditions = [row for D in stage.components for row in (equations * D).tolist()]
        inside = self._solutions(field.matrix(conditions, stage.dimension), stage.alpha, 1)
        tables = [(D * inside.components[0]).tolist() for D in stage.components]
        components = [field.matrix([table[i] for i in kept], inside.dimension) for table in tables]
        return _Stage(components, inside.alpha)

    def _pairs(self, section: Sequence[Vector], stage: _Stage) -> list[Pair]:
        """Each zero divisor in the span of the section, with an element that it kills."""
        if stage.dimension == 0:
            return []
        shifts = (self.field.combine(ratios, section[:-1]) for ratios in self._joint_eigenvalues(stage))
        return self._with_partners(self.algebra.add(section[-1], shift) for shift in shifts)

    def _with_partners(self, candidates: Iterable[Vector]) -> list[Pair]:
        pairs = []
        for u in candidates:
            self.work.spend(self._steps_for_a_line)
            rows = self.algebra.multiples(u)
            graph = ((v, self.algebra.space.combine(v, rows)) for v in self.right.basis)
            killed = LinearMap(self.algebra.space, graph, self.target.lower).kernel
            if v := killed.outside(self.right.lower):
                pairs.append((u, self.algebra.reduce(v)))
        return pairs

    def _joint_eigenvalues(self, stage: _Stage) -> list[list[Scalar]]:
        """The tuples in the field for which some z other than 0 has D_i z = a_i D_n z for each i < n."""
        found: list[tuple[list[Scalar], Matrix]] = [([], stage.alpha**0)]
        for operator in stage.ratios() or []:
            self.work.spend(500 + stage.dimension**2)
            narrower = []
            for value in self.field.eigenvalues(operator):
                shifted = operator - stage.scalar(value)
                for values, vectors in found:
                    rows, free = self.field.kernel(shifted * vectors)
                    if free:
                        narrower.append(([*values, value], vectors * self.field.matrix(rows, len(free))))
            found = narrower
        return [values for values, _ in found]
