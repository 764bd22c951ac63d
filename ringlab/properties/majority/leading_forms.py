"""The search for orders of the monomials, and for forms that agree under them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, count, permutations, product

from more_itertools import circular_shifts, powerset

from ringlab.budget import Work, checkpoint
from ringlab.certificates.leading_forms import (
    LeadingForms,
    Lines,
    MonomialIdeals,
    Node,
    Order,
    Pattern,
    Shapes,
    Transfer,
    all_forms,
    all_lines,
)
from ringlab.certificates.patches import Steps
from ringlab.geometry.downsets import DownSet, Point, bits
from ringlab.rings import Element

# The weights are taken from a grid of about so many points, and each is shifted a little to break ties.
_GRID = 300
_SCALE = 100
_FEW_PARAMETERS = 4
_MOST_ORDERS = 40

Cut = tuple[int, ...]


def _weights_of_cuts(steps: Steps, work: Work) -> dict[Cut, tuple[int, ...]]:
    """The distinct ordered cuts that the grid gives, each with weights."""
    n = steps.variables
    side = round(_GRID ** (1 / n))
    ties = list(permutations(range(n)) if n <= _FEW_PARAMETERS else circular_shifts(range(n)))
    work.spend(side**n * len(ties) * (len(steps.nonzero) + len(steps.generators)))
    found: dict[Cut, tuple[int, ...]] = {}
    for rough in product(range(1, side + 1), repeat=n):
        checkpoint()
        for shifts in ties:
            weights = tuple(_SCALE * w + shift for w, shift in zip(rough, shifts, strict=True))
            found.setdefault(Order(weights, None).cut(steps), weights)
    return found


def _rounds(steps: Steps, tops: Sequence[Point], work: Work) -> Iterator[list[Order]]:
    """Lists of orders to try. There is none if some corner lies in no cut."""
    weights = _weights_of_cuts(steps, work)
    corners = frozenset(map(steps.nonzero.index, tops))
    by_corners: dict[frozenset[int], list[Cut]] = defaultdict(list)
    for cut in weights:
        by_corners[corners.intersection(cut)].append(cut)
    if frozenset().union(*by_corners) != corners:
        return
    # Among the cuts with the most corners, take those in which one parameter is as light as it can be.
    extremes = [
        min(cuts, key=lambda cut: weights[cut][axis] / sum(weights[cut]))
        for held, cuts in by_corners.items()
        if not any(held < other for other in by_corners)
        for axis in range(steps.variables)
    ]
    every = [cut for held, cuts in by_corners.items() if held for cut in cuts]
    chosen = every if len(every) <= _MOST_ORDERS else dict.fromkeys(extremes)
    plain = [Order(weights[cut], None) for cut in chosen]
    work.spend(len(steps.nonzero) ** 2 * len(weights) // 4)
    followed, long = _along_axes(steps, weights)
    for exceptions in powerset(followed):
        yield [*plain, *(order for order in followed if (order in long) != (order in exceptions))]


def _along_axes(steps: Steps, weights: dict[Cut, tuple[int, ...]]) -> tuple[list[Order], set[Order]]:
    """For each axis, the largest cut that holds it and whose rows multiply; and those of the long axes.

    An axis is long if the other parameters kill its last two monomials. Those usually need their rows.
    """
    ideals, followed, long = MonomialIdeals(steps), [], set()
    for axis in range(steps.variables):
        *_, before_the_end, end = bits(ideals.row(0, axis))
        cuts = sorted((cut for cut in weights if end in cut), key=len, reverse=True)
        if cut := next((cut for cut in cuts if ideals.rows_multiply(cut, axis)), None):
            followed.append(Order(weights[cut], axis))
            if ideals.multiples[before_the_end].bit_count() == 2:
                long.add(followed[-1])
    return followed, long


def _patterns(steps: Steps, orders: Sequence[Order], work: Work) -> tuple[Pattern, ...] | None:
    """Forms that meet every condition, by a SAT solver with a variable for each part and form."""
    from pysat.solvers import Solver

    shapes = Shapes(steps, orders, work)
    fresh = count(1)
    variables: dict[tuple[Node, Lines], dict[tuple[int, ...], int]] = {}
    clauses: list[list[int]] = []
    for number, shape in enumerate(shapes.shapes):
        for lines in all_lines(len(shape.leading)):
            forms = all_forms(shape, lines)
            work.spend(len(shape.parts) * len(forms) ** 2)
            for part in range(len(shape.parts)):
                own = variables[Node(number, part), lines] = {form: next(fresh) for form in forms}
                clauses.append(list(own.values()))
                clauses += [[-x, -y] for x, y in combinations(own.values(), 2)]

    allows = cache(Transfer.allows)
    for source, target, transfer in dict.fromkeys(shapes.transfers()):
        for lines in all_lines(len(shapes.shapes[source.shape].leading)):
            before, after = variables[source, lines], variables[target, transfer.lines_of_product(lines)]
            work.spend(4 + len(before) * len(after))
            for form, x in before.items():
                clauses.append(
                    [-x, *(y for other, y in after.items() if allows(transfer, lines, form, other))]
                )

    with Solver(name="glucose4", bootstrap_with=clauses) as solver:
        solver.conf_budget(len(variables))  # Propagation nearly always settles it.
        if not solver.solve_limited():
            return None
        true = set(solver.get_model())
    chosen = {key: next(form for form, x in own.items() if x in true) for key, own in variables.items()}
    return tuple(
        Pattern(
            tuple(steps.nonzero[a] for a in shape.leading),
            lines,
            tuple(chosen[Node(number, part), lines] for part in range(len(shape.parts))),
        )
        for number, shape in enumerate(shapes.shapes)
        for lines in all_lines(len(shape.leading))
    )


def leading_forms(parameters: tuple[Element, ...], staircase: DownSet, work: Work) -> LeadingForms | None:
    """A majority from the leading terms under several orders. None does not show that there is none."""
    steps = Steps(staircase.nonzero)
    for orders in _rounds(steps, staircase.corners, work):
        if patterns := _patterns(steps, orders, work):
            return LeadingForms(parameters, tuple(orders), patterns)
    return None
