"""The one table of the exact solver's routes. A new route is a function in a file of its own, and a row."""

from ringlab.minlin.exact.clauses import clause_count
from ringlab.minlin.exact.cores import LocalPart, RowPart
from ringlab.minlin.exact.parts import ListedPart, Part, Work
from ringlab.minlin.exact.signed.balance import SignedPart
from ringlab.minlin.exact.turns import Route
from ringlab.minlin.linear.arithmetic import Residues, arity

_MILLISECOND: Work = 1000
_SMALL_RING = 256
_MIDDLING = range(50, 3000)
_MOST_CLAUSES_A_ROW = 1000
_MOST_CLAUSES = 3_000_000
_MOST_DENSE_VERTICES = 1200
"""Beyond this, one eigenvalue problem takes too long to be interrupted."""


def _has_cores(part: Part) -> bool:
    return isinstance(part, LocalPart)


def _is_signed(part: Part) -> bool:
    return isinstance(part, SignedPart)


def _is_small_graph(part: Part) -> bool:
    return isinstance(part, SignedPart) and part.unknown_count <= _MOST_DENSE_VERTICES


def _has_varied_weights(part: ListedPart) -> bool:
    """Such weights split up the cores of MaxSAT."""
    return len({part.weights[number] for number in part.rows}) > 6


def _is_like_a_grid(part: Part) -> bool:
    return (
        isinstance(part, SignedPart) and part.size <= 4 * part.unknown_count and not _has_varied_weights(part)
    )


def _has_small_ring(part: Part) -> bool:
    return isinstance(part, ListedPart) and part.order <= _SMALL_RING


def _is_small_and_general(part: Part) -> bool:
    return isinstance(part, RowPart) and part.order <= _SMALL_RING


def _is_sparse(part: Part) -> bool:
    return isinstance(part, RowPart) and not _is_code(part)


def _has_many_errors(part: Part) -> bool:
    """The first assignment breaks over an eighth of the rows. A tiny system is left to the cores."""
    if not isinstance(part, RowPart) or part.order > _SMALL_RING or part.size not in _MIDDLING:
        return False
    return 8 * len(part.best.broken()) > part.size


def _suits_packing(part: Part) -> bool:
    """With many errors a packing does not close the gap, and over some rings it takes as long as MaxSAT."""
    if not isinstance(part, LocalPart) or _is_code(part):
        return False
    is_slow = not all(factor.is_chain for factor in part.factors.local)
    is_hopeless = _has_many_errors(part) or (
        is_slow and part.size in _MIDDLING and 40 * len(part.best.broken()) > part.size
    )
    return not (
        is_hopeless and isinstance(part, RowPart) and _has_few_clauses(part) and not _has_varied_weights(part)
    )


def _has_few_clauses(part: Part) -> bool:
    if not isinstance(part, RowPart) or part.order > _SMALL_RING:
        return False
    return clause_count(part) <= min(_MOST_CLAUSES, _MOST_CLAUSES_A_ROW * part.size)


def _has_few_free_unknowns(part: Part) -> bool:
    """Each crisp row fixes one unknown at most. For a code, the information sets list what is left."""
    if not isinstance(part, ListedPart) or part.order > _SMALL_RING or part.size > 5000 or _is_code(part):
        return False
    free = part.unknown_count - part.crisp_count
    return part.has_machine_weights and part.order**free <= 10**10


def _is_code(part: Part) -> bool:
    """Long rows over a field, in a matrix that fits into memory."""
    arithmetic = part.factors.whole
    if not (isinstance(arithmetic, Residues) or part.order <= _SMALL_RING) or not arithmetic.ring.is_field():
        return False
    if not isinstance(part, RowPart) or part.is_binary or not part.has_machine_weights:
        return False
    length = part.size + part.unknown_count
    if part.order == 2:
        return part.unknown_count * length <= 10**8
    return max(part.unknown_count, min(part.order, part.size)) * length <= 4 * 10**6


def _is_syndrome(part: Part) -> bool:
    """Parity checks on unknowns of which most have a preferred value. Otherwise all can be 1/2 at no cost."""
    if not isinstance(part, RowPart) or part.order != 2 or part.is_binary:
        return False
    return 2 * sum(arity(row) == 1 for row in part.rows.values()) >= part.unknown_count


def _suits_cores(part: Part) -> bool:
    """The packing has nearly closed the gap, or the weights vary."""
    if not isinstance(part, RowPart) or 16 * (part.upper - part.lower) <= part.upper:
        return True
    return _has_varied_weights(part)


def _share_of_cuts(part: Part) -> int:
    return 12 if _suits_cores(part) else 2


def _share_of_clauses(part: Part) -> int:
    if _is_syndrome(part):
        return 4
    return 2 if _suits_cores(part) else 20


def _share_of_semidefinite(part: Part) -> int:
    """On a dense or weighted graph, MaxSAT finishes at once or not at all."""
    return 28 if _is_like_a_grid(part) else 60


def _wait_of_cores(part: Part) -> Work:
    """Cores of long rows are large, and cost an elimination each. With many errors, MaxSAT goes first."""
    if isinstance(part, RowPart) and _is_code(part):
        return 100 * _MILLISECOND + part.terms**2 // part.size
    if _has_few_clauses(part) and not _suits_cores(part):
        return 1000 * _MILLISECOND
    return 0


def _wait_of_cuts(part: Part) -> Work:
    return 20 * _MILLISECOND + _wait_of_cores(part)


def _wait_of_annealing(part: Part) -> Work:
    """Loading it takes half a second, which is wasted where the first assignment is nearly proved best."""
    is_close = 16 * (part.upper - part.lower) <= part.upper
    return (3000 if is_close else 800) * _MILLISECOND


def _wait_of_tables(part: ListedPart) -> Work:
    return 100 * _MILLISECOND if _is_code(part) else 5 * _MILLISECOND + 5 * part.terms


def _wait_of_clauses(part: ListedPart) -> Work:
    """Writing clauses takes time, in which another route often finishes. Long sums are hard for them."""
    if _is_signed(part):
        return 50 * _MILLISECOND + 20 * part.size
    if not part.is_binary:
        return 10 * _MILLISECOND + part.terms**2 // part.size
    return 10 * _MILLISECOND + (10 * clause_count(part) if _suits_cores(part) else 0)


ROUTES = (
    Route("tables", "tables.by_small_tables", _has_many_errors),
    # Over any ring
    Route("packing", "cores.by_packing", _suits_packing),
    Route("hitting sets", "cores.by_hitting_sets", _has_cores, 1, _wait_of_cores),
    Route("branch and cut", "covering.by_branch_and_cut", _has_cores, _share_of_cuts, _wait_of_cuts),
    Route("annealing", "cores.by_annealing", _is_sparse, 1, _wait_of_cuts),
    # Over a small ring
    Route("tables", "tables.by_tables", _has_small_ring, 16, _wait_of_tables),
    Route("listing", "listing.by_listing", _has_few_free_unknowns, 12, 100 * _MILLISECOND),
    Route("MaxSAT", "clauses.by_minimising_maxsat", _has_few_clauses, _share_of_clauses, _wait_of_clauses),
    Route("annealing", "annealing.by_compiled_annealing", _is_small_and_general, 2, _wait_of_annealing),
    # For long rows over a field
    Route("linear programming decoding", "codes.parity.by_parity_polytopes", _is_syndrome, 24),
    Route("plain MaxSAT", "clauses.by_plain_maxsat", _is_syndrome, 24, _wait_of_clauses),
    Route("information sets", "codes.information_sets.by_information_sets", _is_code, 8),
    # For a signed graph
    Route("packing", "signed.balance.by_packing", _is_signed),
    Route("MaxSAT from the packing", "signed.balance.by_maxsat", _is_signed, 4),
    Route("plain MaxSAT", "clauses.by_plain_maxsat", _is_like_a_grid, 8, _wait_of_clauses),
    Route("annealing", "signed.annealing.by_compiled_annealing", _is_signed, 3, 500 * _MILLISECOND),
    Route(
        "semidefinite",
        "signed.branching.by_semidefinite_bounds",
        _is_small_graph,
        _share_of_semidefinite,
        200 * _MILLISECOND,
    ),
)
