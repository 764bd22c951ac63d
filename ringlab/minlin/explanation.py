"""Why an assignment breaks an equation, and cannot be changed so as to break less."""

from collections.abc import Mapping
from copy import copy

from ringlab.minlin.consistency import Consistency
from ringlab.minlin.encoding import Encoding
from ringlab.minlin.equations import Equation
from ringlab.minlin.linear.arithmetic import ONE
from ringlab.minlin.linear.repair import RepairState
from ringlab.minlin.systems import System
from ringlab.rings import Coset, Element


class Explainer:
    """Works on the system that a change of the assignment must solve, where 0 breaks the same lines."""

    def __init__(
        self, system: System, cosets: Mapping[str, Coset], assignment: Mapping[str, Element]
    ) -> None:
        self._assignment, self._equations = assignment, system.equations
        self._positions = {id(e): position for position, e in enumerate(system)}
        self._encoding = Encoding.of_changes(system, cosets)
        self._rows = self._encoding.rows_of_changes(self._equations, assignment)
        self._deleted = {number for number, row in self._rows.items() if ONE in row}
        self._states: list[RepairState] = []

    def why(self, deleted: Equation) -> Consistency:
        """A minimal clash of the equation with those that hold, or else an assignment that keeps it too."""
        return self._encoding.factors.retrying(lambda: self._why(self._positions[id(deleted)]))

    def _why(self, target: int) -> Consistency:
        factors, parts = self._encoding.factors, []
        if [state.arithmetic for state in self._states] != factors.local:
            self._states = factors.states(self._rows)
        for state in map(copy, self._states):
            state.values, state.broken = {}, state.broken.copy()
            if target in state.broken and (core := state.mend(target, self._deleted)):
                return Consistency(None, tuple(self._equations[i] for i in factors.minimal(self._rows, core)))
            parts.append(state.values)
        change = self._encoding.assignment(factors.join(parts))
        return Consistency({name: self._assignment[name] + a for name, a in change.items()})
