"""A ring as its local factors, over each of which rows are solved apart."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import TypeVar

from ringlab.algebra.vectors import Vector
from ringlab.budget import checked, checkpoint
from ringlab.caching import cached_property
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Residues, Row, Values, are_binary, arithmetic_of
from ringlab.minlin.linear.dense import FEWEST_ROWS, DenseRows, is_dense, is_entangled
from ringlab.minlin.linear.gauss import Elimination
from ringlab.minlin.linear.repair import RepairState, minimal_core
from ringlab.rings import Ring

Result = TypeVar("Result")


def _circuit(field: Arithmetic, rows: Mapping[int, Row]) -> list[int]:
    """The rows of a combination that says 1 = 0. Elimination takes independent ones, so all are needed."""
    columns: defaultdict[int, Row] = defaultdict(dict)
    for number, row in checked(rows.items()):
        for unknown, a in row.items():
            columns[unknown][number] = a
    columns[ONE][ONE] = field.one
    coefficients = Elimination(field, list(columns.values())).values()
    return sorted(number for number, c in coefficients.items() if c)


class Factors:
    """Takes rows down to the local factors, and their solutions back up."""

    def __init__(self, ring: Ring) -> None:
        self.whole = arithmetic_of(ring)
        self._split = cache(self._parts)
        self._embed = cache(self._embedded)

    @cached_property
    def local(self) -> list[Arithmetic]:
        ring = self.whole.ring
        return [self.whole] if ring.is_local() else list(map(arithmetic_of, ring.local_factors()))

    @property
    def idempotents(self) -> list[Vector]:
        """For each factor, the element that is 1 there and 0 in the others."""
        if len(self.local) == 1:
            return [self.whole.one]
        return [self._embed(index, factor.one) for index, factor in enumerate(self.local)]

    def retrying(self, work: Callable[[], Result]) -> Result:
        """The result of some work over the factors. Where they can split further, the work starts afresh."""
        return work()

    def _parts(self, a: Vector) -> list[Vector]:
        ring = self.whole.ring
        if isinstance(self.whole, Residues) and all(isinstance(factor, Residues) for factor in self.local):
            return [factor.integer(a) for factor in self.local]
        return [part.vector for part in ring.decomposition().split(ring.element(a))]

    def _embedded(self, index: int, a: Vector) -> Vector:
        decomposition = self.whole.ring.decomposition()
        if isinstance(self.whole, Residues):
            return self.whole.integer(a * decomposition.idempotents[index].vector)
        return decomposition.embed(index, self.local[index].ring.element(a)).vector

    def states(self, rows: Mapping[int, Row]) -> list[RepairState]:
        """For each factor, the rows over it, with every unknown 0."""
        if len(self.local) == 1:
            return [RepairState(self.local[0], rows)]
        self.join([{0: factor.one} for factor in self.local])  # The first takes time, which the answer lacks.
        return [RepairState(factor, self._project(rows, i, factor)) for i, factor in enumerate(self.local)]

    def _project(self, rows: Mapping[int, Row], index: int, factor: Arithmetic) -> dict[int, Row]:
        """The images of the rows in one factor, without those that vanish there."""
        images, split = {}, self._split
        modulus = None
        if isinstance(self.whole, Residues) and isinstance(factor, Residues):
            modulus = factor.modulus
        for number, row in rows.items():
            if number % 64 == 0:
                checkpoint()
            image = {}
            for unknown, a in row.items():
                b = split(a)[index] if modulus is None else a % modulus
                if b:
                    image[unknown] = b
            if image:
                images[number] = image
        return images

    def split(self, values: Values) -> list[Values]:
        """The images of values in each factor."""
        if len(self.local) == 1:
            return [dict(values)]
        return [{u: self._split(a)[index] for u, a in values.items()} for index in range(len(self.local))]

    def join(self, parts: Sequence[Values]) -> Values:
        """The values over the ring that have these images in the factors."""
        if len(parts) == 1:
            return parts[0]
        values: Values = {}
        for index, part in enumerate(parts):
            for unknown, a in part.items():
                values[unknown] = self.whole.add(values.get(unknown, 0), self._embed(index, a))
        return values

    def solve(self, rows: Mapping[int, Row]) -> Values | list[int]:
        """A solution of the rows, or else the numbers of some that are inconsistent."""
        if is_dense(self.whole, rows):
            return DenseRows(self.whole, rows).solve()
        return self.retrying(lambda: self._solve(rows))

    def _solve(self, rows: Mapping[int, Row]) -> Values | list[int]:
        parts = []
        for state in self.states(rows):
            order = list(state.breadth_first(state.rows))
            attempt = Elimination(state.arithmetic, [state.rows[number] for number in order])
            if attempt.conflict is not None:
                return [order[position] for position in attempt.conflict]
            parts.append(attempt.values())
        return self.join(parts)

    def minimal(self, rows: Mapping[int, Row], core: list[int]) -> list[int]:
        """A minimal inconsistent part of a core."""
        part = {number: rows[number] for number in core}
        if is_entangled(self.whole, part):
            return DenseRows(self.whole, part).clash()
        return self.retrying(lambda: self._minimal(rows, core))

    def _minimal(self, rows: Mapping[int, Row], core: list[int]) -> list[int]:
        # A set that is minimal in one factor may have a part that is inconsistent in another.
        for state in self.states({number: rows[number] for number in core}):
            left = {number: state.rows[number] for number in core if number in state.rows}
            if Elimination(state.arithmetic, list(left.values())).conflict is not None:
                is_long = len(left) >= FEWEST_ROWS and not are_binary(left.values())
                search = _circuit if is_long and state.arithmetic.ring.is_field() else minimal_core
                core = search(state.arithmetic, left)
        return core
