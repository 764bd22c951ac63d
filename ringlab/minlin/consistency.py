"""Whether a system has a solution, with each unknown in a coset (Proposition 22)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ringlab.budget import deadline
from ringlab.markup import html_table, text_table
from ringlab.minlin.encoding import Encoding, Within, cosets_of
from ringlab.minlin.equations import Assignment, Equation, counted, value_rows
from ringlab.minlin.linear.coprime import factors_of
from ringlab.minlin.systems import System, checked_system
from ringlab.rings import Element
from ringlab.rings.conversion import is_truth_value
from ringlab.stored import storable


@storable("consistency")
@dataclass(frozen=True, repr=False)
class Consistency:
    """A solution, or else a `clash`: equations with no common solution, any fewer of which have one.

    It is true if there is a solution.
    """

    assignment: dict[str, Element] | None
    clash: tuple[Equation, ...] = ()

    def __bool__(self) -> bool:
        return self.assignment is not None

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Consistency):
            return (self.assignment, self.clash) == (other.assignment, other.clash)
        return bool(self) == bool(other) if is_truth_value(other) else NotImplemented

    def to_dict(self) -> dict[str, Any]:
        """The answer as JSON, with elements as text and equations as their lines."""
        values = None if self.assignment is None else {name: str(a) for name, a in self.assignment.items()}
        return {"consistent": bool(self), "assignment": values, "clash": [e.line for e in self.clash]}

    def _table(self) -> tuple[str, list[str], Iterable[Sequence[object]], int]:
        if self.assignment is not None:
            return "consistent", ["unknown", "value"], value_rows(self.assignment), len(self.assignment)
        title = f"inconsistent: a minimal clash of {counted(len(self.clash), 'equation')}"
        return title, ["line", "equation"], [(e.line, e) for e in self.clash], len(self.clash)

    def __repr__(self) -> str:
        title, headers, rows, total = self._table()
        return f"{title}\n{text_table(headers, rows, total=total)}"

    def _repr_html_(self) -> str:
        title, headers, rows, total = self._table()
        return html_table(headers, rows, caption=title, total=total)


def check_consistency(
    system: System, within: Within = None, *, time_limit: float | None = None
) -> Consistency:
    """Solve all equations at once, whatever their weights, or find a minimal set that clash.

    `within` holds every unknown to one ideal or coset, or maps some unknowns to their own.
    A time limit that runs out raises `TimeLimitError`.

    >>> system = System("Z/8", ["2*a = x", "x = 4", "b = 3*a"])
    >>> check_consistency(system).assignment
    {'a': 2, 'x': 4, 'b': 6}
    >>> check_consistency(system, {"a": 1 + system.ring.ideal(2)}).clash
    (<line 1: 2*a = x>, <line 2: x = 4>)
    """
    equations = checked_system(system).equations
    with deadline(time_limit):
        encoding = Encoding(system, cosets_of(system, within), factors_of(system.ring))
        rows = encoding.rows(equations)
        answer = encoding.factors.solve(rows)
        if isinstance(answer, list):
            return Consistency(None, tuple(equations[i] for i in encoding.factors.minimal(rows, answer)))
    assignment = encoding.assignment(answer)
    if broken := system.violated(assignment):
        raise AssertionError(f"elimination gave a solution that breaks {broken[0]!r}")
    return Consistency(Assignment(assignment))


def any_solution(system: System, within: Within = None) -> dict[str, Element] | None:
    """The same for an inner loop, which has no use for the clash."""
    encoding = Encoding(system, cosets_of(system, within), factors_of(system.ring))
    answer = encoding.factors.solve(encoding.rows(system.equations))
    return None if isinstance(answer, list) else encoding.assignment(answer)
