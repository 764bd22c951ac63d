"""RC2, CP-SAT and toulbar2 on a system over any small ring. Each returns the optimum, if it proves one."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

import ringlab as rl


class Constraint(NamedTuple):
    """`multiples[value of unknown]`, added up over the terms, must be `right`. No weight means crisp."""

    terms: list[tuple[int, np.ndarray]]
    right: int
    weight: int | None


class Network(NamedTuple):
    """A system with numbered unknowns and elements. The element 0 is zero."""

    unknowns: int
    sums: np.ndarray
    constraints: list[Constraint]

    @classmethod
    def of(cls, system: rl.System) -> "Network":
        elements = sorted(system.ring, key=lambda a: (bool(a), len(str(a)), str(a)))
        index = {a: i for i, a in enumerate(elements)}
        place = {name: i for i, name in enumerate(system.unknowns)}
        coefficients = {a for equation in system for a in equation.terms.values()}
        multiples = {a: np.array([index[a * b] for b in elements]) for a in coefficients}
        constraints = [
            Constraint([(place[u], multiples[a]) for u, a in e.terms.items()], index[e.constant], e.weight)
            for e in system
        ]
        return cls(len(place), np.array([[index[a + b] for b in elements] for a in elements]), constraints)

    def shortened(self, longest_binary: int) -> "Network":
        """Long sums are cut up by new unknowns. Over Z/2 the pieces may be longer than three terms."""
        longest = longest_binary if len(self.sums) == 2 else 3
        count, constraints = self.unknowns, []
        identity, negatives = np.arange(len(self.sums)), self.sums.argmin(axis=1)
        for terms, right, weight in self.constraints:
            while len(terms) > longest:
                constraints.append(Constraint([*terms[: longest - 1], (count, negatives)], 0, None))
                terms = [*terms[longest - 1 :], (count, identity)]
                count += 1
            constraints.append(Constraint(terms, right, weight))
        return Network(count, self.sums, constraints)

    def failures(self, constraint: Constraint) -> np.ndarray:
        """Whether it fails, with an axis for each of its unknowns."""
        total = np.zeros((), int)
        for _, multiples in constraint.terms:
            total = self.sums[total[..., None], multiples]
        return total != constraint.right

    def clauses(self) -> Iterator[list[int]]:
        """The literal i keeps the i-th constraint. The later ones give each unknown one value."""
        q, first = len(self.sums), len(self.constraints) + 1
        if q == 2:
            literals = [[-first - u, first + u] for u in range(self.unknowns)]
        else:
            literals = [[first + u * q + a for a in range(q)] for u in range(self.unknowns)]
            for own in literals:
                yield own
                yield from ([-a, -b] for a, b in combinations(own, 2))
        for kept, constraint in enumerate(self.constraints, 1):
            table, scope = self.failures(constraint), [literals[u] for u, _ in constraint.terms]
            if constraint.weight is None:
                yield [kept]
            if not scope and table:
                yield [-kept]
            for last in range(min(1, len(scope)) if q == 2 else len(scope)):
                lines = np.moveaxis(table, last, -1).reshape(-1, q).tolist()
                for given, line in zip(product(*scope[:last], *scope[last + 1 :]), lines, strict=True):
                    allowed = [a for a, fails in zip(scope[last], line, strict=True) if not fails]
                    yield [-kept, *(-a for a in given), *allowed]

    def weights(self) -> dict[int, int]:
        """The weight of each literal that keeps a soft constraint."""
        return {kept: c.weight for kept, c in enumerate(self.constraints, 1) if c.weight is not None}


def by_rc2(network: Network) -> int | None:
    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import WCNF

    network, formula = network.shortened(4), WCNF()
    formula.extend(network.clauses())
    for kept, weight in network.weights().items():
        formula.append([kept], weight=weight)
    solver = RC2Stratified(formula, exhaust=True, minz=True) if len(set(formula.wght)) > 1 else RC2(formula)
    solver.compute()
    return solver.cost


def by_cpsat(network: Network) -> int | None:
    """It searches by cores and solves no linear program, which is its best setting here."""
    from ortools.sat.python import cp_model

    network, model, solver = network.shortened(4), cp_model.CpModel(), cp_model.CpSolver()
    clauses = list(network.clauses())
    flags = [model.new_bool_var("") for _ in range(max(abs(x) for clause in clauses for x in clause))]
    for clause in clauses:
        model.proto.constraints.add().bool_or.literals.extend([x - 1 if x > 0 else x for x in clause])
    cost = sum(weight * (1 - flags[kept - 1]) for kept, weight in network.weights().items())
    model.minimize(cost)
    solver.parameters.num_workers = 1
    solver.parameters.optimize_with_core = True
    solver.parameters.linearization_level = 0
    return solver.value(cost) if solver.solve(model) == cp_model.OPTIMAL else None


def by_toulbar2(network: Network) -> int | None:
    import pytoulbar2

    network = network.shortened(6)
    top = 1 + sum(network.weights().values())
    problem = pytoulbar2.CFN(top)
    for u in range(network.unknowns):
        problem.AddVariable(f"v{u}", range(len(network.sums)))
    for constraint in network.constraints:
        costs = network.failures(constraint) * (constraint.weight or top)
        problem.AddFunction([u for u, _ in constraint.terms], costs.ravel().tolist())
    result = problem.Solve()
    return round(result[1]) if result else None


PEERS = {
    "RC2": ("pysat.examples.rc2", by_rc2),
    "CP-SAT": ("ortools.sat.python.cp_model", by_cpsat),
    "toulbar2": ("pytoulbar2", by_toulbar2),
}
"""The module that each needs, and its function."""
