"""One linear equation, with its weight and its line."""

import json
import re
import sys
from collections import ChainMap
from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import InitVar, dataclass, field
from numbers import Number
from typing import Any

from ringlab.algebra.vectors import Vector
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.weights import LONG, Weight, exact_text, ratio, weight_text
from ringlab.reading.tokens import is_name
from ringlab.rings import Element, Ring
from ringlab.rings.conversion import is_sympy, symbol_name
from ringlab.rings.suggestions import Guessable, OperatorError
from ringlab.stored import storable

QUOTED_NAME = re.compile(r'"(?:[^"\\]|\\.)*+"')
_NEEDS_BRACKETS = re.compile(r"(?!\([^()]*\)$).*[-+]")

FEWEST_IN_ARRAYS = 150_000
"""From this many equations on, arrays and compiled loops repay the time that it takes to load them."""


@dataclass(frozen=True, init=False, repr=False, eq=False)
class _Columns:
    """What `dataclasses` sees of an equation. pandas makes a column of each field, and none of an InitVar."""

    __slots__ = ()
    line: int
    text: str = field(init=False)
    weight: Weight | None
    crisp: bool = field(init=False)
    unknowns: tuple[str, ...]
    ring: InitVar[Any] = None
    vectors: InitVar[Any] = None
    right: InitVar[Any] = None
    written: InitVar[Any] = None


_set = object.__setattr__


@storable("equation")
class Equation(_Columns, Guessable):
    """`sum of coefficient * unknown = constant`, as `System.add` and `System.parse` make it.

    `weight` is the cost of deleting it, an int or a Fraction, or None if it is crisp. `line` is its line in a
    file, or else its number in the system, from 1. `vectors` and `right` are the packed forms of the
    coefficients of `unknowns` and of the constant, which keep a million equations small. `written` is
    the text that it was read from, if any.
    """

    __slots__ = ("ring", "unknowns", "vectors", "right", "weight", "line", "written")  # noqa: RUF023
    _noun, _symbol = "an equation", "equation"
    ring: Ring
    vectors: tuple[Vector, ...]
    right: Vector
    written: str

    def __init__(
        self,
        ring: Ring,
        unknowns: tuple[str, ...],
        vectors: tuple[Vector, ...],
        right: Vector,
        weight: Weight | None,
        line: int,
        written: str = "",
    ) -> None:
        _set(self, "ring", ring)
        _set(self, "unknowns", unknowns)
        _set(self, "vectors", vectors)
        _set(self, "right", right)
        _set(self, "weight", weight)
        _set(self, "line", line)
        _set(self, "written", written)

    def __setstate__(self, state: list[Any]) -> None:
        Equation.__init__(self, *state)  # An old pickle lists the slots.

    def _key(self) -> tuple[object, ...]:
        return self.line, self.unknowns, self.vectors, self.right, self.weight, self.ring

    def __eq__(self, other: object) -> bool:
        """Since `in` compares, `3 in solution.deleted` comes here. It must not pass for a no."""
        if isinstance(other, Equation):
            return self._key() == other._key()
        if isinstance(other, Number) or (isinstance(other, str) and "=" in other):
            raise OperatorError(
                "an equation is no number and no text: compare its `line` or its `text`, "
                "as in `3 in [e.line for e in solution.deleted]`"
            )
        return False

    def __lt__(self, other: "Equation") -> bool:
        """Equations sort by their lines."""
        return self.line < other.line if isinstance(other, Equation) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    @classmethod
    def of(
        cls, ring: Ring, terms: Mapping[str, Any], constant: Any = 0, weight: Weight | None = 1, line: int = 1
    ) -> "Equation":
        """The equation with these coefficients and this right side, each anything that the ring converts."""
        vectors = tuple(ring._own(a).vector for a in terms.values())
        return cls(ring, tuple(map(sys.intern, terms)), vectors, ring._own(constant).vector, weight, line)

    @property
    def terms(self) -> dict[str, Element]:
        """The coefficient of each unknown, where it is not 0."""
        return {name: Element(self.ring, a) for name, a in zip(self.unknowns, self.vectors, strict=True) if a}

    @property
    def constant(self) -> Element:
        """The right side."""
        return self.ring.element(self.right)

    @property
    def crisp(self) -> bool:
        """Whether the equation may not be deleted."""
        return self.weight is None

    def holds(self, assignment: Mapping[str, Any]) -> bool:
        """Whether the assignment satisfies the equation."""
        terms = self.terms
        values = vectors_of(terms, assignment, self.ring)
        products = (a * self.ring.element(values[name]) for name, a in terms.items())
        return sum(products, self.ring.zero) == self.constant

    @property
    def text(self) -> str:
        """The equation without its weight, as it was written."""
        if self.written:
            return self.written
        if not self.unknowns:
            return f"0 = {self.constant}"
        terms = zip(self.unknowns, self.vectors, strict=True)
        return f"{' + '.join(self._term(name, a) for name, a in terms)} = {self.constant}"

    def _term(self, name: str, vector: Vector) -> str:
        shown = written_name(name)
        if vector == self.ring.algebra.one:
            return shown
        coefficient = str(self.ring.element(vector))
        return f"({coefficient})*{shown}" if _NEEDS_BRACKETS.match(coefficient) else f"{coefficient}*{shown}"

    def __str__(self) -> str:
        if self.weight is None:
            return f"crisp: {self.text}"
        return self.text if self.weight == 1 else f"weight {exact_text(self.weight)}: {self.text}"

    def __repr__(self) -> str:
        shown = str(self)
        if self.weight is not None and self.weight >= LONG:
            shown = f"weight {weight_text(self.weight)}: {self.text}"
        return f"<line {self.line}: {shorten(shown, 200)}>"


def fits_into_arrays(ring: Ring) -> bool:
    """Whether the ring is Z/m, with no named element, and a product of two residues fits into 64 bits."""
    return ring.order < 2**31 and ring.algebra.has_residues and not ring.names


def total_weight(equations: Iterable[Equation]) -> Weight:
    """The weight of those that are not crisp."""
    return ratio(sum(e.weight for e in equations if e.weight is not None))


def counted(count: int, noun: str) -> str:
    """A number with its noun, as in "1 equation" or "2,000 equations"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def written_name(name: str) -> str:
    """The name of an unknown as a `.lin` file has it: in quotes, unless the grammar reads it as it is."""
    is_plain = (name.isascii() and name.isidentifier()) or is_name(name)
    if is_plain and name.lower() not in ("true", "false"):
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable())


def value_rows(assignment: Mapping[str, Element]) -> Iterator[list[object]]:
    """The rows of an assignment's table."""
    return ([written_name(name), value] for name, value in assignment.items())


def find_name(key: object, names: Container[object]) -> str | None:
    """The name that stands for a node or a sympy symbol, if it is among these."""
    spellings = [str(getattr(key, "name", key) if getattr(key, "is_Dummy", False) else key)]
    if is_sympy(key):
        with suppress(InputError):
            spellings.append(symbol_name(key))
    return next((name for name in spellings if name in names), None)


@storable("assignment", lambda values: (dict(values),))
class Assignment(dict[str, Element]):
    """The value of each unknown, under its name. Its node or its sympy symbol finds it too."""

    def __missing__(self, key: object) -> Element:
        if (name := find_name(key, self.keys())) is None:
            raise KeyError(key)
        return self[name]

    def __contains__(self, key: object) -> bool:
        return super().__contains__(key) or find_name(key, self.keys()) is not None

    def get(self, key: Any, default: Any = None) -> Any:
        return super().get(find_name(key, self.keys()) or key, default)


def vectors_of(names: Collection[str], assignment: Any, ring: Ring) -> dict[str, Vector]:
    """The values that a user gives to some unknowns, in a mapping, a solution or a pandas series."""
    if not hasattr(assignment, "keys"):
        raise InputError(f"an assignment maps names to values, and cannot be a {type(assignment).__name__}")
    if not all(map(assignment.__contains__, names)):
        assignment = ChainMap(_by_name(assignment, set(names)), assignment)
    try:
        return {name: ring(assignment[name]).vector for name in names}
    except KeyError as missing:
        raise InputError(f"the assignment gives no value to {shorten(str(missing.args[0]))}") from None


def _by_name(assignment: Any, names: set[str]) -> dict[str, Any]:
    values = {}
    for key in assignment.keys():  # noqa: SIM118 - a series iterates over its values
        if (name := find_name(key, names)) in values:
            raise InputError(f"the assignment has two values for {shorten(str(name))}")
        if name is not None:
            values[name] = assignment[key]
    return values
