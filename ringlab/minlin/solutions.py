"""What a solver found: an assignment, the equations that it deletes, and a bound on any other."""

from collections.abc import ItemsView, Iterator, KeysView, Mapping
from dataclasses import dataclass, field
from typing import Any

from ringlab.budget import deadline
from ringlab.certificates.verdict import Verdict
from ringlab.errors import InputError, UndecidedError
from ringlab.markup import Html, csv_text, html, html_table, shorten, text_table
from ringlab.minlin.consistency import Consistency
from ringlab.minlin.equations import Assignment, Equation, counted, find_name, total_weight, value_rows
from ringlab.minlin.explanation import Explainer
from ringlab.minlin.systems import System
from ringlab.minlin.weights import Weight, checked_weight, exact_text, shown_number, weight_json, weight_text
from ringlab.rings import Coset, Element
from ringlab.rings.suggestions import Guessable
from ringlab.stored import storable

_MOST_LISTED = 30
"""A longer system shows only the equations that are deleted or that clash."""
_SIDE_BY_SIDE = "display:flex;flex-wrap:wrap;gap:2em;align-items:start"


@storable("solution")
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Solution(Guessable):
    """The answer of `solve`. `deleted`, `cost` and `status` are worked out here, from the assignment.

    A subclass adds fields, and extends `to_dict` and `remarks`.
    """

    _noun, _symbol = "a solution", "solution"
    system: System
    assignment: dict[str, Element] | None = None
    """The best values found, which satisfy every crisp equation."""
    lower_bound: Weight | None = 0
    """No assignment costs less. It is None if the system is infeasible."""
    clash: tuple[Equation, ...] = ()
    """If the system is infeasible, a minimal set of crisp equations with no common solution."""
    cores: tuple[tuple[Equation, ...], ...] = ()
    """The inconsistent sets of equations that the search met. Every assignment breaks one of each."""
    cosets: Mapping[str, Coset] = field(default_factory=dict)
    """The cosets that unknowns were held to."""
    stopped: bool = False
    """Whether a time limit or Ctrl-C ended the search."""
    interrupted: bool = False
    """Whether it was Ctrl-C, after which a caller should not begin other long work."""
    routes: tuple[str, ...] = ()
    """The methods that proved the lower bound. Independent parts of a system may each have their own."""
    deleted: tuple[Equation, ...] = field(init=False)
    """The equations that the assignment breaks."""

    def __post_init__(self) -> None:
        """Work out what is deleted, and check the solver's answer against the system itself."""
        object.__setattr__(self, "system", self.system.copy())
        deleted: tuple[Equation, ...] = ()
        if self.assignment is not None:
            deleted = self.system.violated(self.assignment)
            object.__setattr__(self, "assignment", Assignment(self.assignment))
        object.__setattr__(self, "deleted", deleted)
        if self.clash:
            object.__setattr__(self, "lower_bound", None)
        if self.assignment is None:
            return
        breaks_crisp = any(e.crisp for e in deleted)
        if breaks_crisp or any(self.assignment[name] not in coset for name, coset in self.cosets.items()):
            raise AssertionError("the solver's assignment breaks a crisp equation or leaves a coset")
        if self.lower_bound is None or self.lower_bound > total_weight(deleted):
            raise AssertionError(f"the solver's lower bound {self.lower_bound} is above the cost {self.cost}")

    @property
    def cost(self) -> Weight | None:
        """The weight of the deleted equations, or None if there is no assignment."""
        return None if self.assignment is None else total_weight(self.deleted)

    @property
    def status(self) -> str:
        """`optimal`, `feasible` (not proved best), `infeasible` (the crisp equations clash) or `unknown`."""
        if self.assignment is None:
            return "infeasible" if self.clash else "unknown"
        return "optimal" if self.cost == self.lower_bound else "feasible"

    def __getitem__(self, unknown: object) -> Element:
        """The value of an unknown, given by its name, its node or its symbol.

        >>> from ringlab.minlin import solve
        >>> int(solve(System("Z/360", ["u = 350", "v - u = 30"]))["v"])
        20
        """
        values = self._values()
        if (name := find_name(unknown, values.keys())) is None:
            raise KeyError(unknown)
        return values[name]

    # `cost, values = solution` must fail, and not give the names of two unknowns.
    __iter__ = None

    def keys(self) -> KeysView[str]:
        """The unknowns. With them `dict(solution)` is the assignment."""
        return self._values().keys()

    def items(self) -> ItemsView[str, Element]:
        """Each unknown with its value."""
        return self._values().items()

    def __contains__(self, unknown: object) -> bool:
        if isinstance(unknown, Equation):
            raise InputError("a solution holds unknowns: for an equation, ask `in solution.deleted`")
        return find_name(unknown, self.keys()) is not None

    def __eq__(self, other: object) -> bool:
        """Whether they give one system the same values, with the same bound."""
        return isinstance(other, Solution) and self._key() == other._key()

    def _key(self) -> tuple[object, ...]:
        return self.lower_bound, self.deleted, self.clash, self.assignment, self.system

    def __hash__(self) -> int:
        return hash((self.lower_bound, self.deleted))

    def __bool__(self) -> bool:
        """Whether the crisp equations have a solution."""
        if self.status == "unknown":
            raise UndecidedError(f"the solution is neither true nor false, since it is {self._headline()}")
        return self.assignment is not None

    def _values(self) -> dict[str, Element]:
        if self.assignment is None:
            raise InputError(f"the solution has no values, since it is {self._headline()}")
        return self.assignment

    def at_most(self, k: Weight | float) -> Verdict:
        """Whether deleting weight k or less is enough, as far as the bounds tell."""
        k, cost = checked_weight(k, "a bound on the cost"), self.cost
        if self.lower_bound is None:
            return Verdict("no", "the crisp equations clash")
        if cost is not None and cost <= k:
            return Verdict("yes", f"an assignment costs {exact_text(cost)}")
        if self.lower_bound > k:
            return Verdict("no", f"every assignment costs at least {exact_text(self.lower_bound)}")
        return Verdict.undecided(self._headline())

    def why(self, deleted: Equation | int, *, time_limit: float | None = None) -> Consistency:
        """Why an equation, or that of a line, is deleted: a minimal clash of it with equations that are kept.

        If the solution is not optimal there may be none, and the answer is then a cheaper assignment.

        >>> from ringlab.minlin import solve
        >>> solve(System("Z/4", ["crisp: u = 1", "weight 2: v = u", "w = v", "2*v = 0"])).why(4).clash
        (<line 1: crisp: u = 1>, <line 2: weight 2: v = u>, <line 4: 2*v = 0>)
        """
        asked = [e for e in self.deleted if deleted == (e if isinstance(deleted, Equation) else e.line)]
        if len(set(asked)) > 1:
            raise InputError(
                f"line {deleted} has several deleted equations; give one of them, from `deleted`"
            )
        if not asked:
            lines = shorten(", ".join(str(e.line) for e in self.deleted[:30])) or "none"
            raise InputError(f"{shorten(repr(deleted))} is not among the deleted lines, which are {lines}")
        with deadline(time_limit):
            return Explainer(self.system, self.cosets, self.assignment or {}).why(asked[0])

    def to_dict(self) -> dict[str, Any]:
        """The solution as JSON, with elements as text and equations as their lines."""
        values = None if self.assignment is None else {u: str(a) for u, a in self.assignment.items()}
        return {
            "status": self.status,
            "cost": weight_json(self.cost),
            "lower_bound": weight_json(self.lower_bound),
            "deleted": [e.line for e in self.deleted],
            "assignment": values,
            "ring": str(self.system.ring),
            "stopped": self.stopped,
            "clash": [e.line for e in self.clash],
            "cores": [[e.line for e in core] for core in self.cores],
            "routes": list(self.routes),
        }

    def to_csv(self) -> str:
        """The assignment, with a line for each unknown and its value."""
        return csv_text([("unknown", "value"), *self._values().items()])

    def remarks(self) -> list[str]:
        """The lines that are shown under the headline."""
        remarks = [self.system.summary]
        if self.cosets:
            remarks.append(f"{counted(len(self.cosets), 'unknown')} held to cosets")
        if self.routes:
            remarks.append(f"lower bound by {' and '.join(self.routes)}")
        if self.stopped:
            remarks.append("the search was stopped early")
        return remarks

    def _headline(self) -> str:
        if self.clash:
            return f"infeasible: a minimal clash of {counted(len(self.clash), 'crisp equation')}"
        cost, bound = self.cost, exact_text(self.lower_bound or 0)
        if cost is None:
            return f"unknown: no assignment was found, and none costs less than {bound}"
        deleted = counted(len(self.deleted), "equation")
        found = f"{self.status}: cost {exact_text(cost)}, by deleting {deleted}"
        return found if self.status == "optimal" else f"{found}; the optimum is at least {bound}"

    def _tables(self, *, marked_up: bool) -> Iterator[tuple[list[str], Iterator[list[object]], int]]:
        """The headers, the rows and their number, of each table that has any."""
        marked, mark, tag = (self.clash, "clashes", "b") if self.clash else (self.deleted, "deleted", "del")
        shown = self.system.equations if len(self.system) <= _MOST_LISTED else marked

        def row(e: Equation) -> list[object]:
            text, is_marked = shorten(e.text, 300), shown is marked or e in marked
            if marked_up and is_marked:
                text = Html(f'<{tag} style="color:#d1453b">{html(text)}</{tag}>')
            return [mark if is_marked else "", e.line, weight_text(e.weight), text]

        if shown:
            yield ["", "line", "weight", "equation"], map(row, shown), len(shown)
        if self.assignment:
            yield ["unknown", "value"], value_rows(self.assignment), len(self.assignment)

    def __repr__(self) -> str:
        tables = [
            text_table(headers, rows, total=total) for headers, rows, total in self._tables(marked_up=False)
        ]
        return "\n\n".join(["\n".join([self._headline(), *self.remarks()]), *tables])

    def _repr_html_(self) -> str:
        tables = [
            html_table(headers, rows, total=total) for headers, rows, total in self._tables(marked_up=True)
        ]
        lines = "<br>".join([f"<b>{html(self._headline())}</b>", *map(html, self.remarks())])
        return f'<p>{lines}</p><div style="{_SIDE_BY_SIDE}">{"".join(tables)}</div>'


def checked_budget(k: Any) -> int:
    """A user's bound on a whole cost, as an int."""
    if isinstance(k, bool) or not hasattr(k, "__index__") or k < 0:
        raise InputError(f"a bound on the cost is a whole number, zero or more, not {shown_number(k)}")
    return int(k)
