"""The kernels of the Macaulay matrices of a bilinear map U x V -> W over a finite field k.

Fix a basis u_1, ..., u_n of U. Each kernel consists of n-tuples of members of the one before:

    K_0     = V,
    K_1     = {(t_1, ..., t_n) in V^n   : u_1 t_1 + ... + u_n t_n = 0},
    K_{d+1} = {(t_1, ..., t_n) in K_d^n : D_i t_j = D_j t_i for all i and j},

where D_i: K_d -> K_{d-1} takes a tuple to its member t_i.

Suppose that a = a_1 u_1 + ... + a_n u_n kills v, and that neither is 0. Put z_0 = v, and
z_d = (a_1 z_{d-1}, ..., a_n z_{d-1}). By induction,

    z_d is a non-zero member of K_d, and D_i z_d = a_i z_{d-1}.                                         (*)

Three things follow, and they are all that is used.

1. If some K_d is 0, there is no zero divisor.
2. If D_n is invertible on some K_d, then a_n is not 0, and z_d is an eigenvector of each D_n^-1 D_i, with
   the eigenvalue a_i/a_n. So every zero divisor is among finitely many candidates.
3. K_d and K_{d-1} may be replaced by subspaces that still hold z_d and z_{d-1}, for each a that is wanted.

A matrix is over the prime field GF(p), and acts on columns. So each space over k = GF(p)[alpha] comes with
the matrix by which alpha acts on it.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ringlab.algebra.costs import Meter
from ringlab.algebra.residue import Matrix, ResidueField, Scalar
from ringlab.caching import cached_property

Form = Sequence[Scalar]
"""The linear form a -> c_1 a_1 + ... + c_n a_n on U, as its coefficients."""


def _side_by_side(field: ResidueField, meter: Meter, blocks: Sequence[Matrix]) -> Matrix:
    """The matrix of (t_1, t_2, ...) -> A_1 t_1 + A_2 t_2 + ..., for the blocks A_i."""
    meter.copying(sum(block.nrows() * block.ncols() for block in blocks))
    tables = [block.tolist() for block in blocks]
    rows = [[entry for part in parts for entry in part] for parts in zip(*tables, strict=True)]
    return field.matrix(rows, sum(block.ncols() for block in blocks))


class _Tuples(NamedTuple):
    """A space of tuples (t_1, ..., t_m) of members of a space E, on which the generator of k acts by `alpha`.

    Its coordinates are some entries of the tuple: for each place (i, row), that entry of t_i. The matrix
    `t[i]` gives all of t_i from the coordinates.
    """

    field: ResidueField
    meter: Meter
    alpha: Matrix
    t: Sequence[Matrix] = ()
    places: Sequence[tuple[int, int]] = ()

    def with_one_more(self) -> _Tuples:
        """The tuples followed by any member of E."""
        old, size = len(self.places), self.alpha.nrows()
        earlier = self.field.selection(range(old), old + size)
        last = self.field.selection(range(old, old + size), old + size)
        new_places = [(len(self.t), row) for row in range(size)]
        return self._replace(t=[*(t * earlier for t in self.t), last], places=[*self.places, *new_places])

    def where_zero(self, equations: Matrix) -> _Tuples:
        """The kernel of a map from this space."""
        self.meter.forming_equations(self.t)
        if equations == equations * 0:
            return self
        self.meter.imposing_equations(self.t)
        basis, free = self.field.kernel(equations)
        return self._replace(t=[t * basis for t in self.t], places=[self.places[index] for index in free])

    def solving(self, equations: Matrix, count: int) -> _Tuples:
        """The kernel of a map from all of E^count."""
        self.meter.solving(equations)
        size = self.alpha.nrows()
        basis, free = self.field.kernel(equations)
        t = [
            self.field.selection(range(i * size, (i + 1) * size), count * size) * basis for i in range(count)
        ]
        return self._replace(t=t, places=[divmod(index, size) for index in free])

    def action(self) -> Matrix:
        """The matrix of alpha on the tuples, where it acts on each member."""
        dimension = len(self.places)
        if self.field.degree == 1:
            return self.field.selection(range(dimension), dimension)
        self.meter.copying(len(self.t) * self.alpha.nrows() * dimension)
        scaled = [(self.alpha * t).tolist() for t in self.t]
        return self.field.matrix([scaled[i][row] for i, row in self.places], dimension)


class MacaulayKernel:
    """Some K_d with d >= 1, known by the maps `D[i]` from it to K_{d-1} and by the action `alpha` on it."""

    def __init__(self, field: ResidueField, meter: Meter, D: Sequence[Matrix], alpha: Matrix) -> None:
        self.field, self.meter, self.D, self.alpha = field, meter, D, alpha
        self.dimension = int(alpha.nrows())

    @staticmethod
    def first(field: ResidueField, meter: Meter, products: Sequence[Matrix], alpha: Matrix) -> MacaulayKernel:
        """K_1, from the matrices V -> W of u_1, ..., u_n and the action of alpha on V."""
        tuples = _Tuples(field, meter, alpha).solving(_side_by_side(field, meter, products), len(products))
        return MacaulayKernel(field, meter, tuples.t, tuples.action())

    def following(self) -> MacaulayKernel:
        """K_{d+1}. Each t_j comes with its equations before the next is added, which saves memory."""
        D = self.D
        self.meter.look_ahead(len(D), self.dimension)
        tuples = _Tuples(self.field, self.meter, self.alpha)
        for j in range(len(D)):
            tuples = tuples.with_one_more()
            for i in range(j):
                tuples = tuples.where_zero(D[i] * tuples.t[j] - D[j] * tuples.t[i])
        return MacaulayKernel(self.field, self.meter, tuples.t, tuples.action())

    def _scalar(self, c: Scalar) -> Matrix:
        """The action of an element of k, by Horner's rule."""
        identity = self.alpha**0
        action = identity * c[-1]
        for coefficient in reversed(c[:-1]):
            action = action * self.alpha + identity * coefficient
        return action

    # The candidates for a zero divisor, by (2).

    @cached_property
    def ratios(self) -> list[Matrix] | None:
        """The operators D_n^-1 D_i for i < n, or None if D_n is not invertible."""
        *others, last = self.D
        if not last.nrows() == self.dimension == last.rank():
            return None
        inverse = last.inv()
        return [inverse * D for D in others]

    def has_commuting_ratios(self) -> bool:
        return self.ratios is not None and all(A * B == B * A for A, B in combinations(self.ratios, 2))

    def joint_eigenvalues(self) -> list[list[Scalar]]:
        """Each list of eigenvalues in k, one for each of the `ratios`, that have a common eigenvector."""
        assert self.ratios is not None
        # Each list so far comes with columns that span its common eigenvectors.
        found: list[tuple[list[Scalar], Matrix]] = [([], self.alpha**0)]
        for ratio in self.ratios:
            self.meter.eigenvalues(ratio)
            longer = []
            for value in self.field.eigenvalues(ratio):
                shifted = ratio - self._scalar(value)
                for values, eigenvectors in found:
                    basis, free = self.field.kernel(shifted * eigenvectors)
                    if free:
                        longer.append(([*values, value], eigenvectors * basis))
            found = longer
        return [values for values, _ in found]

    # Leaving out the zero divisors in a subspace, by (3).

    def _map_of(self, form: Form) -> Matrix:
        """c_1 D_1 + ... + c_n D_n for the form c. By (*), it takes z_d to c(a) z_{d-1}."""
        self.meter.combination(self.D)
        terms = [D * (c[0] if len(c) == 1 else self._scalar(c)) for D, c in zip(self.D, form, strict=True)]
        return sum(terms[1:], terms[0])

    def images(self, forms: Sequence[Form]) -> Matrix:
        """Columns in K_{d-1} whose span holds z_{d-1}, unless all of the forms vanish at a."""
        zero = self.D[0] * 0
        return _side_by_side(self.field, self.meter, [zero, *map(self._map_of, forms)])

    def exclusive_images(self, matrices: Sequence[Matrix]) -> Matrix:
        """For k = GF(p), columns whose span holds z_{d-1} if F_0 a is no combination of F_1 a, F_2 a, ...

        The rows of each matrix F_j are forms, and their `images` are a map G_j from tuples over K_d. Some row
        vector r has r F_0 a = 1, and r F_j a = 0 for j > 0. Then G_0 takes the tuple (r_1 z_d, r_2 z_d, ...)
        to z_{d-1}, and the other G_j take it to 0. So z_{d-1} is in the image under G_0 of their kernel.
        """
        first, *others = (self.images([[[int(c)] for c in row] for row in F.tolist()]) for F in matrices)
        equations = [row for G in others for row in G.tolist()]
        self.meter.copying(len(equations) * first.ncols())
        kernel, _ = self.field.kernel(self.field.matrix(equations, first.ncols()))
        return first * kernel

    def within(self, columns: Matrix) -> MacaulayKernel:
        """Replace K_{d-1} by the span S of the columns, and K_d by its tuples of members of S.

        If S holds z_{d-1}, then z_d is such a tuple. If S is all of K_{d-1}, the result is this very object.
        """
        field, size = self.field, columns.nrows()
        annihilator, dependent = field.kernel(columns.transpose())
        if not dependent:
            return self
        # These equations define S. They give the dependent coordinates of a member from its others.
        equations = annihilator.transpose()
        coordinates = field.selection(sorted(set(range(size)) - set(dependent)), size)
        conditions = field.matrix([row for D in self.D for row in (equations * D).tolist()], self.dimension)
        inside = _Tuples(field, self.meter, self.alpha).solving(conditions, 1)
        (inclusion,) = inside.t
        return MacaulayKernel(
            field, self.meter, [coordinates * D * inclusion for D in self.D], inside.action()
        )
