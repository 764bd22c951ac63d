"""Equations from the objects that users hold: matrices of numpy, galois or sympy, and networkx graphs."""

from collections.abc import Iterable, Sequence
from functools import cache
from numbers import Real
from typing import Any

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation, checked_weight
from ringlab.minlin.formats.edges import signed_equation, signed_number
from ringlab.minlin.formats.lin import checked_unknown
from ringlab.rings import Ring
from ringlab.rings.conversion import is_galois_field


def _items(value: Any, what: str) -> list[Any]:
    items = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(items, str | bytes | dict | set) or not isinstance(items, Iterable):
        raise InputError(f"{what} must be an array or a list, not a {type(items).__name__}")
    return list(items)


def _vectors(ring: Ring, rows: Iterable[Sequence[Any]], field: type | None) -> list[list[Vector]]:
    @cache
    def of_integer(n: int) -> Vector:
        return ring(field(n) if field else n).vector  # To galois, an integer is the code of an element.

    def vector(entry: Any) -> Vector:
        whole = isinstance(entry, int) or (
            isinstance(entry, float) and entry.is_integer() and abs(entry) < 2**53
        )
        return of_integer(int(entry)) if whole else ring(entry).vector

    vectors = []
    for number, row in enumerate(rows, 1):
        checkpoint()
        try:
            vectors.append([vector(entry) for entry in row])
        except RinglabError as error:
            raise located(error, f"row {number}") from None
    return vectors


def _names(ring: Ring, unknowns: Iterable[Any] | None, count: int) -> list[str]:
    if unknowns is None:
        stem = "u"
        while any(f"{stem}{j + 1}" in ring.names for j in range(count)):
            stem += "_"
        return [f"{stem}{j + 1}" for j in range(count)]
    names = [checked_unknown(str(name), ring) for name in _items(unknowns, "the unknowns")]
    if len(set(names)) != len(names) or len(names) != count:
        raise InputError(f"the matrix has {count} columns, so it needs {count} different names of unknowns")
    return names


def matrix_equations(
    ring: Ring, matrix: Any, vector: Any, unknowns: Iterable[Any] | None, weights: Any
) -> tuple[list[str], list[Equation]]:
    """The unknowns and the equations of `matrix @ unknowns = vector`."""
    entries = [_items(row, "a row of the matrix") for row in _items(matrix, "the matrix")]
    column = [b if isinstance(b, list) else [b] for b in _items(vector, "the vector")]
    costs = [1] * len(entries) if weights is None else _items(weights, "the weights")
    require_within("equations", len(entries), "the number of equations")
    if len({len(row) for row in entries}) > 1:
        raise InputError("the rows of the matrix differ in length")
    if any(len(b) != 1 for b in column):
        raise InputError("the vector must have one column")
    for what, given in (("vector", column), ("list of weights", costs)):
        if len(given) != len(entries):
            raise InputError(f"the matrix has {len(entries)} rows, but the {what} has {len(given)}")
    fields = [kind if is_galois_field(kind) else None for kind in (type(matrix), type(vector))]
    if None in fields and any(fields) and ring.order != ring.characteristic:
        raise InputError(
            "give both the matrix and the vector as galois arrays: their integers are codes, not n*1"
        )
    names = _names(ring, unknowns, len(entries[0]) if entries else 0)
    sides = zip(_vectors(ring, entries, fields[0]), _vectors(ring, column, fields[1]), costs, strict=True)
    equations = []
    for line, (row, [right], cost) in enumerate(sides, 1):
        terms = {name: a for name, a in zip(names, row, strict=True) if a}
        weight = None if cost is None else checked_weight(cost)
        equations.append(Equation(ring, tuple(terms), tuple(terms.values()), right, weight, line))
    return names, equations


def graph_equations(
    ring: Ring, graph: Any, sign: str | None, weight: str | None
) -> tuple[list[str], list[Equation]]:
    """The unknowns and the equations over Z/2 of a signed graph."""
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise InputError(f"expected a networkx graph, not a {type(graph).__name__}")
    names = {node: checked_unknown(str(node), ring) for node in graph}
    if len(set(names.values())) < len(names):
        raise InputError("two nodes of the graph have the same text, so they cannot both name unknowns")
    require_within("equations", graph.number_of_edges(), "the number of edges")
    if (
        weight not in (None, "weight")
        and graph.edges
        and not any(weight in data for *_, data in graph.edges(data=True))
    ):
        raise InputError(f"no edge has the attribute {shorten(repr(weight))}")
    equations = []
    for line, (u, v, data) in enumerate(graph.edges(data=True), 1):
        try:
            positive, cost = _sign_and_weight(data, sign or ("sign" if "sign" in data else "weight"), weight)
        except RinglabError as error:
            raise located(error, f"the edge {shorten(repr((u, v)))}") from None
        equations.append(signed_equation(ring, names[u], names[v], positive, cost, line))
    return list(names.values()), equations


def _sign_and_weight(data: dict[str, Any], sign: str, weight: str | None) -> tuple[bool, int]:
    if sign not in data:
        raise InputError("it has no sign; name the attribute that holds it with sign=")
    if not (signed := signed_number(str(data[sign]))):
        raise InputError(f"a sign is + or -, or a number other than 0, not {shorten(repr(data[sign]))}")
    size = 1 if weight is None else data.get(weight, 1)
    return signed > 0, checked_weight(abs(size) if signed < 0 and isinstance(size, Real) else size)
