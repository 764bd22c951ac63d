"""The zero divisors of a product U x V -> W over the residue field, found without listing the field.

Let K_0 = V, let K_1 hold the (t_1, ..., t_n) in V^n with u_1 t_1 + ... + u_n t_n = 0, for a basis of U, and
let K_{d+1} hold those in K_d^n with D_i t_j = D_j t_i, where D_i takes the component i. These are the kernels
of the Macaulay matrices. If (a_1 u_1 + ... + a_n u_n) v = 0, then z_0 = v and z_d = (a_1 z_{d-1}, ...,
a_n z_{d-1}) are non-zero members of them. So there is no zero divisor if some K_d is 0. If D_n is injective
on some K_d, then a_n is not 0, and a_i/a_n is an eigenvalue of D_i over D_n.

To leave out the members of a subspace of U, cut K_{d-1} down to the sum of the images of c_1 D_1 + ... +
c_n D_n, for the linear forms c that vanish on the subspace. That keeps z_{d-1} if a is outside the subspace.
A linear space of zero divisors over an extension is left out too, and its members in U are searched apart.

The matrices grow with the dimensions of U and V, at worst exponentially, and not with the field.
"""

import random
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import combinations
from math import inf
from typing import NamedTuple

from ringlab.algebra.conjugates import TangentSpace, conjugate_points
from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.residue import Layer, Matrix, ResidueField, Scalar
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work, require_within

# A subspace that meets the zero divisors so often in a row is taken to meet them always.
_SECTIONS = 4
_FEW_LINES = 16
_SPARE_STAGES = 3
_MOST_CONJUGATES = 10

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


class _CostlierThanEnumeration(Exception):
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

    def scaled(self, linear_map: Matrix, value: Scalar) -> Matrix:
        """A map from this space, times an element of the field."""
        return linear_map * (value[0] if len(value) == 1 else self.scalar(value))

    def ratios(self) -> list[Matrix] | None:
        """The operators D_i over D_n on this space, for i < n. None unless D_n is invertible."""
        *others, last = self.components
        if not last.nrows() == self.dimension == last.rank():
            return None
        inverse = last.inv()
        return [inverse * component for component in others]


class _Product:
    """One bilinear map U x V -> W, whose three spaces are the layers `left`, `right` and `target`."""

    def __init__(
        self, field: ResidueField, left: Layer, right: Layer, target: Layer, work: Work, avoided: list[Span]
    ) -> None:
        self.field, self.algebra, self.work = field, field.algebra, work
        self.left, self.right, self.target, self.avoided = left, right, target, avoided
        self._steps_for_a_line = 50 + len(right.basis) * self.algebra.rank
        self._most_steps = inf
        self._conjugates: list[TangentSpace] = []

    def zero_divisors(self, rng: random.Random) -> ZeroDivisors:
        """By elimination, unless the field is so small that going through the lines of U costs less."""
        upper, lower = self.left.upper, self.left.lower
        lines = (upper.order // lower.order - 1) // (self.field.order - 1)
        listing = lines * self._steps_for_a_line
        if lines > _FEW_LINES:
            if not self.work.affords(2 * listing):
                return self._by_sections(rng)
            with suppress(_CostlierThanEnumeration):
                self._most_steps = self.work.steps + listing
                found = self._by_sections(rng)
                if found.complete:
                    return found
        return ZeroDivisors(self._with_partners(self.field.local.lines(upper, lower)), complete=True)

    def _by_sections(self, rng: random.Random) -> ZeroDivisors:
        """Grow a subspace of U that has no zero divisor over any extension, one random element at a time.

        With one more element it has finitely many, which are eigenvalues. So if it grows to a hyperplane,
        all are found. If it cannot, each try gives some.
        """
        basis = self.algebra.ideal_generators(self.left.upper, self.left.lower)
        clear: list[Vector] = []
        pairs: list[Pair] = []
        failures = 0
        while basis:
            u, *later = basis
            shift = self.field.combine([self.field.random(rng) for _ in later], later)
            section = [*clear, self.algebra.add(u, shift)]
            stage = self._stable_stage(section, is_last=not later)
            if stage is None:
                return ZeroDivisors(pairs, complete=False)
            pairs += self._pairs(section, stage)
            if not later or stage.dimension == 0:
                clear, basis, failures = section, later, 0
                continue
            basis, failures = [*later, u], failures + 1
            if failures == _SECTIONS:
                if not self._leave_out_conjugates(section, stage, rng):
                    return ZeroDivisors(pairs, complete=False)
                failures = 0
        rest = [self._within(tangent, rng) for tangent in self._conjugates]
        pairs += [pair for found in rest for pair in found.pairs]
        return ZeroDivisors(pairs, complete=all(found.complete for found in rest))

    def _leave_out_conjugates(self, section: Sequence[Vector], stage: _Stage, rng: random.Random) -> bool:
        """Whether the section meets linear spaces of zero divisors over an extension. They are then noted."""
        before = len(self._conjugates)
        ratios = stage.ratios()
        if self.field.degree > 1 or ratios is None:
            return False
        times = cache(partial(self._times, target=self.target))
        for point, generator in conjugate_points(self.field, section, ratios, rng):
            size = len(self.left.basis) * len(self.right.basis) * len(self.target.basis)
            self.work.spend(1000 + size * generator.nrows() ** 2)
            tangent = TangentSpace(self.field, times, point, generator, rng)
            if tangent.is_linear(self.left.basis, rng):
                self._conjugates.append(tangent)
        return before < len(self._conjugates) <= _MOST_CONJUGATES

    def _within(self, tangent: TangentSpace, rng: random.Random) -> ZeroDivisors:
        """The zero divisors among the members of U that lie in a space that was left out."""
        basis, _ = self.field.kernel(tangent.forms(self.left.basis)[0])
        columns = basis.transpose().tolist()
        members = [self.field.combine([[int(c)] for c in column], self.left.basis) for column in columns]
        upper = self.algebra.ideal(members, self.left.lower)
        left, avoided = Layer(upper, self.left.lower), [part & upper for part in self.avoided]
        return _Product(self.field, left, self.right, self.target, self.work, avoided).zero_divisors(rng)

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

    def _stable_stage(self, section: Sequence[Vector], *, is_last: bool) -> _Stage | None:
        """The first K_d that is 0, or that the last component takes one to one onto K_{d-1}.

        Two kernels on the way down to 0 may have the same dimension by chance, and then the ratios do not
        commute. That does no harm in the last section, of which only the eigenvalues are wanted.

        It gives None if the kernels go on growing. That is a rare accident: the members before the last then
        meet a curve of zero divisors only in points that are left out.
        """
        products = self._side_by_side([self._times(u, self.target) for u in section])
        cuts = [partial(self._images, self._vanishing_forms(section, part)) for part in self.avoided]
        cuts += [partial(self._rational_images, tangent.forms(section)) for tangent in self._conjugates]
        stage = self._solutions(products, self._times(self.field.generator, self.right), len(section))
        for _ in range(len(self.right.basis) // self.field.degree + len(section) + _SPARE_STAGES):
            stage = self._saturated(stage, cuts)
            if stage.dimension == 0:
                return stage
            ratios = stage.ratios()
            if ratios is not None and (is_last or all(A * B == B * A for A, B in combinations(ratios, 2))):
                return stage
            stage = self._next_stage(stage)
        return None

    def _next_stage(self, stage: _Stage) -> _Stage:
        """K_{d+1}. One t_j is added at a time, with its equations D_i t_j = D_j t_i, to save memory."""
        field, maps, size = self.field, stage.components, stage.dimension
        self._require_room(len(maps), size)
        parts: list[Matrix] = []
        places: list[tuple[int, int]] = []
        for j, new_map in enumerate(maps):
            old = len(places)
            widen = field.selection(range(old), old + size)
            parts = [part * widen for part in parts] + [field.selection(range(old, old + size), old + size)]
            places += [(j, row) for row in range(size)]
            for i in range(j):
                self.work.spend(20 + size**2 * len(places) // 1500)
                equations = maps[i] * parts[j] - new_map * parts[i]
                if equations != equations * 0:
                    self.work.spend(len(places) * (3 + (j + 4) * size * len(places) // 4000))
                    solutions, free = field.kernel(equations)
                    parts, places = [part * solutions for part in parts], [places[k] for k in free]
        return self._stage(parts, stage.alpha, places)

    def _require_room(self, count: int, size: int) -> None:
        """Give up before a stage that would pass the limit, or take longer than a list of all lines."""
        steps = self.work.steps + count**2 * size**3 // 1500
        if steps > self._most_steps:
            raise _CostlierThanEnumeration
        require_within("work", steps, f"the elimination, with {count * size:,} unknowns,")

    def _solutions(self, equations: Matrix, alpha: Matrix, count: int) -> _Stage:
        """The tuples that meet the equations, of members of the space on which `alpha` acts."""
        size, width = alpha.nrows(), equations.ncols()
        self.work.spend(100 + width * (5 + width * equations.nrows() // 1000))
        basis, free = self.field.kernel(equations)
        parts = [self.field.selection(range(i * size, (i + 1) * size), width) * basis for i in range(count)]
        return self._stage(parts, alpha, [divmod(index, size) for index in free])

    def _stage(self, parts: list[Matrix], alpha: Matrix, places: Sequence[tuple[int, int]]) -> _Stage:
        """The coordinates of a tuple are some of its entries. A place names a part and a row in it."""
        if self.field.degree == 1:
            return _Stage(parts, self.field.selection(range(len(places)), len(places)) * 0)
        self.work.spend(len(parts) * alpha.nrows() * len(places))
        scaled = [(alpha * part).tolist() for part in parts]
        return _Stage(parts, self.field.matrix([scaled[j][row] for j, row in places], len(places)))

    def _vanishing_forms(self, section: Sequence[Vector], part: Span) -> list[Sequence[Scalar]]:
        """Linear forms in the coefficients on the section, whose common zeros are the members of the part."""
        complement = self.algebra.ideal_generators(self.left.upper, part)
        coefficients = self.field.coefficients(complement, part)
        return list(zip(*map(coefficients, section), strict=True))

    def _saturated(self, stage: _Stage, cuts: Sequence[Callable[[_Stage], Matrix]]) -> _Stage:
        """The stage without what only members of the spaces that are left out need."""
        while stage.dimension:
            for cut in cuts:
                if (smaller := self._cut_down(stage, cut(stage))) is not None:
                    stage = smaller
                    break
            else:
                break
        return stage

    def _images(self, forms: Sequence[Sequence[Scalar]], stage: _Stage) -> Matrix:
        """Columns that span the images of K_d under the forms in the D_i."""
        images = [stage.components[0] * 0]
        for form in forms:
            self.work.spend(len(form) * (5 + stage.dimension**2 // 100))
            terms = [stage.scaled(D, c) for D, c in zip(stage.components, form, strict=True)]
            images.append(sum(terms[1:], terms[0]))
        return self._side_by_side(images)

    def _rational_images(self, forms: Sequence[Matrix], stage: _Stage) -> Matrix:
        """The same for the forms of a tangent space: the images under the first where the others give 0.

        Outside the space, some combination of the rows is 1 in the first matrix and 0 in the others.
        """
        scalars = [[[[int(c)] for c in row] for row in form.tolist()] for form in forms]
        first, *others = (self._images(rows, stage) for rows in scalars)
        equations = [row for images in others for row in images.tolist()]
        self.work.spend(first.ncols() * len(equations))
        return first * self.field.kernel(self.field.matrix(equations, first.ncols()))[0]

    def _cut_down(self, stage: _Stage, images: Matrix) -> _Stage | None:
        """Cut K_{d-1} down to the span of some columns, and K_d with it. None if that changes nothing."""
        field, size = self.field, stage.components[0].nrows()
        forms, free = field.kernel(images.transpose())
        if not free:
            return None
        # These equations hold exactly on the images, whose members are fixed by their other coordinates.
        equations = forms.transpose()
        kept = field.selection(sorted(set(range(size)) - set(free)), size)
        conditions = [row for D in stage.components for row in (equations * D).tolist()]
        inside = self._solutions(field.matrix(conditions, stage.dimension), stage.alpha, 1)
        return _Stage([kept * D * inside.components[0] for D in stage.components], inside.alpha)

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
        ratios = stage.ratios()
        assert ratios is not None  # The stage is stable, and not 0.
        for operator in ratios:
            self.work.spend(500 + stage.dimension**2)
            narrower = []
            for value in self.field.eigenvalues(operator):
                shifted = operator - stage.scalar(value)
                for values, vectors in found:
                    basis, free = self.field.kernel(shifted * vectors)
                    if free:
                        narrower.append(([*values, value], vectors * basis))
            found = narrower
        return [values for values, _ in found]
