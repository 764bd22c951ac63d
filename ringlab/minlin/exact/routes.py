"""The one table of the exact solver's routes. A new route is a function in a file of its own, and a row.

A row says when its route applies, what share of the work it gets, and how long it waits for the others.
Every route gives true bounds, so these settings change only the speed. They were fitted to the systems
of docs/performance.md, and the comments of the table name those that need each route.
"""

from ringlab.minlin.exact.clauses import clause_count
from ringlab.minlin.exact.cores import LocalPart, RowPart
from ringlab.minlin.exact.parts import MILLISECOND, ListedPart, Microseconds, Part
from ringlab.minlin.exact.signed.balance import SignedPart
from ringlab.minlin.exact.turns import Route
from ringlab.minlin.linear.arithmetic import SMALL_RING, Residues

_MIDDLING_SIZES = range(50, 3000)
_MOST_CLAUSES, _MOST_CLAUSES_A_ROW = 3_000_000, 1000
_MOST_LISTED_ASSIGNMENTS, _MOST_LISTED_ROWS = 10**10, 5000
_MOST_BITS, _MOST_SYMBOLS = 10**8, 4 * 10**6
"""In the matrix of a code, over Z/2 and over any other field."""
_MOST_DENSE_VERTICES = 1200
"""Beyond this, one eigenvalue problem takes too long to be interrupted."""


# The shape of a part


def _is_signed_graph(part: Part) -> bool:
    return isinstance(part, SignedPart)


def _is_small_signed_graph(part: Part) -> bool:
    return isinstance(part, SignedPart) and part.unknown_count <= _MOST_DENSE_VERTICES


def _is_like_a_signed_grid(part: Part) -> bool:
    """The mean degree is at most 8, and the weights are few."""
    if not isinstance(part, SignedPart):
        return False
    return part.size <= 4 * part.unknown_count and not _has_varied_weights(part)


def _is_weighted_signed_grid(part: Part) -> bool:
    """The mean degree is at most 5, and the weights are many. In a larger graph, annealing needs the time."""
    if not isinstance(part, SignedPart) or not _is_small_signed_graph(part):
        return False
    return 2 * part.size <= 5 * part.unknown_count and _has_varied_weights(part)


def _has_cores(part: Part) -> bool:
    """All parts but signed graphs keep a list of their cores."""
    return isinstance(part, LocalPart)


def _has_small_ring(part: Part) -> bool:
    return isinstance(part, ListedPart) and part.order <= SMALL_RING


def _is_rows_over_small_ring(part: Part) -> bool:
    return _has_small_ring(part) and not _is_signed_graph(part)


def _is_code(part: Part) -> bool:
    """Long rows over a prime field or a small one, in a matrix that fits into memory."""
    if not isinstance(part, RowPart) or part.is_binary or not part.has_machine_weights:
        return False
    arithmetic = part.factors.whole
    if not (isinstance(arithmetic, Residues) or _has_small_ring(part)) or not arithmetic.ring.is_field():
        return False
    length = part.size + part.unknown_count
    if part.order == 2:
        return part.unknown_count * length <= _MOST_BITS
    multiples_of_a_line = min(part.order, part.size)
    return max(part.unknown_count, multiples_of_a_line) * length <= _MOST_SYMBOLS


def _is_pairs(part: Part) -> bool:
    return isinstance(part, RowPart) and part.is_binary and part.terms > 0


def _is_syndrome(part: Part) -> bool:
    """Parity checks on unknowns of which most have a preferred value. Otherwise all can be 1/2 at no cost."""
    if not isinstance(part, RowPart) or part.order != 2 or part.is_binary:
        return False
    return 2 * part.unary_count >= part.unknown_count


def _has_varied_weights(part: ListedPart) -> bool:
    """Such weights split up the cores of MaxSAT."""
    return len({part.weights[number] for number in part.rows}) > 6


def _has_few_clauses(part: Part) -> bool:
    if not isinstance(part, RowPart) or not _has_small_ring(part):
        return False
    return clause_count(part) <= min(_MOST_CLAUSES, _MOST_CLAUSES_A_ROW * part.size)


def _has_few_free_unknowns(part: Part) -> bool:
    """Each crisp row fixes one unknown at most. For a code, the information sets list what is left."""
    if not isinstance(part, ListedPart) or not _has_small_ring(part):
        return False
    if part.size > _MOST_LISTED_ROWS or not part.has_machine_weights or _is_code(part):
        return False
    free = part.unknown_count - part.crisp_count
    return bool(part.order**free <= _MOST_LISTED_ASSIGNMENTS)


# What the first assignment and the first bound show


def _breaks_more_than(part: RowPart, one_in: int) -> bool:
    """A tiny part is left to the cores, which explain their bound. In a large one, only they can succeed."""
    return part.size in _MIDDLING_SIZES and one_in * len(part.best.broken()) > part.size


def _has_many_errors(part: Part) -> bool:
    if not isinstance(part, RowPart) or _is_syndrome(part):
        return False
    return _has_small_ring(part) and _breaks_more_than(part, one_in=8)


def _is_nearly_proved(part: Part) -> bool:
    """The bounds are within a sixteenth of each other."""
    return 16 * (part.upper - part.lower) <= part.upper


def _suits_packing(part: Part) -> bool:
    """Cores are dear in long rows, and more so if the ideals are no chain. MaxSAT may then do without."""
    if not isinstance(part, RowPart) or _is_code(part):
        return _has_cores(part) and not _is_code(part)
    are_chains = all(factor.is_chain for factor in part.factors.local)
    if are_chains and part.is_binary:
        return True
    return not (_breaks_more_than(part, one_in=8 if are_chains else 40) and _suits_clauses(part))


def _has_scattered_errors(part: Part) -> bool:
    """The packing is mostly of short cores and closes most of the gap, so that most regions are settled."""
    is_short = 2 * sum(len(core) <= 4 for core, _ in part.packing) >= len(part.packing)
    return is_short and 4 * part.lower >= 3 * part.upper


def _suits_clauses(part: Part) -> bool:
    """Whether MaxSAT on the values is likely to finish before the routes that list cores."""
    return isinstance(part, RowPart) and _has_few_clauses(part) and not _has_varied_weights(part)


# Shares of the work


def _share_of_hitting_sets(part: Part) -> int:
    return 60 if _has_scattered_errors(part) else 1


def _share_of_cuts(part: Part) -> int:
    return 2 if _suits_clauses(part) else 12


def _share_of_clauses(part: Part) -> int:
    """A syndrome has two routes of its own, which should get most of the work."""
    if _is_syndrome(part):
        return 4
    return 20 if _suits_clauses(part) else 2


def _share_of_semidefinite(part: Part) -> int:
    """On a grid MaxSAT has a fair chance. On a dense or weighted graph, it finishes at once or not at all."""
    return 28 if _is_like_a_signed_grid(part) else 60


# Waits. A route waits about as long as it takes to set itself up, since another often finishes in that time.


def _work_of_an_elimination(part: ListedPart) -> Microseconds:
    """The number of rows times the square of their mean length."""
    return part.terms**2 // part.size


def _wait_of_cores(part: Part) -> Microseconds:
    """Cores of long rows are large, and cost an elimination each. With many errors, MaxSAT goes first."""
    if isinstance(part, RowPart) and _is_code(part):
        return 100 * MILLISECOND + _work_of_an_elimination(part)
    return 1000 * MILLISECOND if _suits_clauses(part) and not _is_nearly_proved(part) else 0


def _wait_after_hitting_sets(part: Part) -> Microseconds:
    return _wait_of_cores(part) + 20 * MILLISECOND + (20 * part.size if _has_scattered_errors(part) else 0)


def _wait_of_compiling(part: Part) -> Microseconds:
    """Loading numba takes half a second, which is wasted where the first assignment is the best."""
    return (3000 if _is_nearly_proved(part) else 800) * MILLISECOND


def _wait_of_tables(part: ListedPart) -> Microseconds:
    if _is_signed_graph(part):
        return _wait_of_clauses(part)
    return 100 * MILLISECOND if _is_code(part) else 5 * MILLISECOND + 5 * part.terms


def _wait_of_clauses(part: ListedPart) -> Microseconds:
    if _is_signed_graph(part):
        return 50 * MILLISECOND + 20 * part.size
    if not part.is_binary:
        return 10 * MILLISECOND + _work_of_an_elimination(part)
    return 10 * MILLISECOND + clause_count(part)


def _wait_if_like_a_graph(part: ListedPart) -> Microseconds:
    """If a bit is in two checks at most, as in the toric code, plain MaxSAT goes first."""
    is_like_a_graph = _is_syndrome(part) and part.terms <= 3 * part.unknown_count
    return 200 * MILLISECOND if is_like_a_graph else 0


def _wait_of_minimising(part: ListedPart) -> Microseconds:
    return 200 * MILLISECOND if _is_syndrome(part) else _wait_of_clauses(part)


ROUTES = (
    # Many errors at a tiny treewidth, where a packing would take longer than the answer: 3-tree-z5, strip-z4.
    Route("tables", "exact.tables.by_small_tables", _has_many_errors),
    # Few errors over any ring: the planted systems. MaxSAT goes on from it in z3-5% and z4-10%.
    Route("packing", "exact.cores.by_packing", _suits_packing),
    # Scattered errors over any ring: grid-64, grid-128 and grid-256.
    Route(
        "hitting sets",
        "exact.hitting.by_hitting_sets",
        _has_cores,
        share=_share_of_hitting_sets,
        wait=_wait_of_cores,
    ),
    # Many errors with varied weights, over any ring: z4-weighted.
    Route(
        "branch and cut",
        "exact.covering.by_branch_and_cut",
        _has_cores,
        share=_share_of_cuts,
        wait=_wait_after_hitting_sets,
    ),
    # Better assignments over a large ring: noisy-grid, and grids of hexagons.
    Route("merging", "exact.merging.by_merging", _is_pairs, share=1, wait=_wait_after_hitting_sets),
    # A small treewidth over a small ring, in a part of any size: long-strip-z4.
    Route("tables", "exact.tables.by_tables", _has_small_ring, share=16, wait=_wait_of_tables),
    # Few free unknowns behind long crisp rows: recurrence-z4.
    Route("listing", "exact.exhaustive.by_listing", _has_few_free_unknowns, share=12, wait=100 * MILLISECOND),
    # Many errors over a small ring: z3-5%, z6-20%, gf4-20%, grid-z8, xor3 and tangled.
    Route(
        "MaxSAT",
        "exact.clauses.by_maxsat",
        _has_few_clauses,
        share=_share_of_clauses,
        wait=_wait_of_minimising,
    ),
    # Where no proof is in reach: costs 2 to 5% lower with 40% errors, and far lower in long rows.
    Route(
        "annealing",
        "exact.annealing.by_compiled_annealing",
        _is_rows_over_small_ring,
        share=2,
        wait=_wait_of_compiling,
    ),
    # Sparse parity checks. ldpc needs the first, and toric-code the second.
    Route(
        "linear programming decoding",
        "exact.codes.parity.by_parity_polytopes",
        _is_syndrome,
        share=24,
        wait=_wait_if_like_a_graph,
    ),
    Route("plain MaxSAT", "exact.clauses.by_plain_maxsat", _is_syndrome, share=24, wait=_wait_of_clauses),
    # Long rows over a field: dense-code, reed-solomon and lights-out.
    Route(
        "information sets",
        "exact.codes.information_sets.by_information_sets",
        _is_code,
        share=8,
        wait=_wait_if_like_a_graph,
    ),
    # The signed networks. bitcoin-alpha needs the first most, and macrophage the second.
    Route("packing", "exact.signed.balance.by_packing", _is_signed_graph),
    Route("MaxSAT from the packing", "exact.signed.balance.by_maxsat", _is_signed_graph, share=4),
    # Signed grids: G32.
    Route(
        "plain MaxSAT",
        "exact.clauses.by_plain_maxsat",
        _is_like_a_signed_grid,
        share=8,
        wait=_wait_of_clauses,
    ),
    # Sparse weighted signed graphs: torus-z2-weighted.
    Route(
        "branch and cut",
        "exact.covering.by_cuts_of_cycles",
        _is_weighted_signed_grid,
        share=120,
        wait=200 * MILLISECOND,
    ),
    # Better assignments for signed graphs: G14 and the planar grids.
    Route(
        "annealing",
        "exact.signed.annealing.by_compiled_annealing",
        _is_signed_graph,
        share=3,
        wait=500 * MILLISECOND,
    ),
    # Dense or weighted signed graphs: toll-like, heavy-weights and the other Max-Cut instances.
    Route(
        "semidefinite",
        "exact.signed.branch_and_bound.by_semidefinite_bounds",
        _is_small_signed_graph,
        share=_share_of_semidefinite,
        wait=200 * MILLISECOND,
    ),
)
