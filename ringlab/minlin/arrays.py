"""The equations of a long system over Z/m in a few arrays. Each `Equation` is made on demand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, overload

import numpy as np

from ringlab.minlin.equations import Equation
from ringlab.rings import Ring
from ringlab.stored import storable

Array = np.ndarray[Any, Any]


@storable("equations in arrays")
@dataclass(frozen=True, eq=False, repr=False)
class EquationArrays(Sequence[Equation]):
    """Equation i has the terms from `starts[i]` to `starts[i + 1]`, in which an unknown may come twice.

    The modulus is below 2^31, so that a product of two residues fits into 64 bits.
    """

    ring: Ring
    names: list[str]
    starts: Array
    unknowns: Array
    """For each term, the place of its unknown in `names`."""
    coefficients: Array
    rights: Array
    weights: Array
    """0 stands for crisp."""
    lines: Array
    text: str = ""
    spans: Array | None = None
    """Where each equation begins and ends in `text`."""
    _made: dict[int, Equation] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rights)

    @overload
    def __getitem__(self, index: int) -> Equation: ...
    @overload
    def __getitem__(self, index: slice) -> list[Equation]: ...
    def __getitem__(self, index: int | slice) -> Equation | list[Equation]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        index = range(len(self))[index]
        return next(self._block(index, index + 1))

    def __iter__(self) -> Iterator[Equation]:
        for start in range(0, len(self), 4096):
            yield from self._block(start, min(start + 4096, len(self)))

    def _block(self, first: int, end: int) -> Iterator[Equation]:
        """Each equation is kept once it is made, so that it stays the same object."""
        terms = slice(self.starts[first], self.starts[end])
        starts = (self.starts[first : end + 1] - self.starts[first]).tolist()
        names = [self.names[place] for place in self.unknowns[terms].tolist()]
        coefficients = self.coefficients[terms].tolist()
        spans = [(0, 0)] * (end - first) if self.spans is None else self.spans[first:end].tolist()
        columns = [column[first:end].tolist() for column in (self.rights, self.weights, self.lines)]
        for i, (right, weight, line, (left, past)) in enumerate(zip(*columns, spans, strict=True)):
            if first + i not in self._made:
                own = slice(starts[i], starts[i + 1])
                unknowns, vectors = self._gathered(names[own], coefficients[own])
                written = self.text[left:past].strip()
                self._made[first + i] = Equation(
                    self.ring, unknowns, vectors, right, None if weight == 0 else weight, line, written
                )
            yield self._made[first + i]

    def _gathered(self, names: list[str], coefficients: list[int]) -> tuple[tuple[str, ...], tuple[int, ...]]:
        """The terms, with those of one unknown added up."""
        if len(set(names)) == len(names):
            return tuple(names), tuple(coefficients)
        terms: dict[str, int] = {}
        for name, a in zip(names, coefficients, strict=True):
            terms[name] = (terms.get(name, 0) + a) % self.ring.order
        return tuple(terms), tuple(terms.values())

    def residues(self, values: Array) -> Array:
        """The left side minus the right side of each equation, under one value for each name."""
        products = self.coefficients * values.astype(np.int64)[self.unknowns] % self.ring.order
        totals = np.concatenate([[0], np.cumsum(products)])
        residues: Array = (np.diff(totals[self.starts]) - self.rights) % self.ring.order
        return residues

    def violated(self, values: Sequence[int]) -> tuple[Equation, ...]:
        """Where they are many, going through whole blocks is quicker than making each by itself."""
        is_broken = self.residues(np.array(values, np.int64)) != 0
        if is_broken.mean() > 1 / 3:
            return tuple(compress(self, is_broken.tolist()))
        return tuple(self[i] for i in np.flatnonzero(is_broken).tolist())
