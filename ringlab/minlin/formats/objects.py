"""Equations from users' objects: matrices of numpy, scipy, galois or sympy, and networkx graphs."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from itertools import compress, pairwise
from numbers import Integral, Real
from typing import Any, NamedTuple

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.congruences import multiplier
from ringlab.minlin.formats.lin import checked_unknown
from ringlab.minlin.formats.measurements import Difference, differences
from ringlab.minlin.formats.networks import Edge, network
from ringlab.minlin.formats.signs import Signs
from ringlab.minlin.formats.source import Content, Source, paced
from ringlab.minlin.weights import checked_weight, exact_text
from ringlab.rings import Element, Ring, as_ring
from ringlab.rings.conversion import is_galois_field, is_sympy, refuse_masked, symbol_names, symbols_of
from ringlab.rings.matrices import Matrix, refuse_code, row_reader
from ringlab.rings.text.linear_forms import linear_from_sympy

_MISSING = frozenset(["nan", "NaN", "<NA>", "NaT", "None"])


def unknown_name(key: object, ring: Ring) -> str:
    """The name of the unknown that an object stands for: a node, a symbol or a label."""
    name = str(getattr(key, "name", key) if getattr(key, "is_Dummy", False) else key)
    if name in _MISSING and not isinstance(key, str) and not getattr(key, "is_Symbol", False):
        raise InputError(f"{name} marks a missing value, so it cannot be a vertex or an unknown")
    return checked_unknown(name, ring)


def new_symbols(equation: Any, ring: Ring, known: Mapping[str, Any]) -> dict[str, Any]:
    """The sympy symbols of an equation by name. None may have the name of another that is `known`."""
    if isinstance(equation, Mapping):
        named = {unknown_name(key, ring): key for key in equation if getattr(key, "is_Symbol", False)}
    elif is_sympy(equation):
        named = symbol_names(symbols_of(equation))
    else:
        return {}
    for name, symbol in named.items():
        if known.get(name, symbol) != symbol:
            raise InputError(
                f"two different sympy symbols are both named {shorten(name)} (they are Dummy "
                "symbols, or differ in their assumptions): use one symbol, or give them different names"
            )
    return named


def sympy_rows(given: Any) -> Any:
    """The rows of a sympy column that is to be 0, or of an equation between two columns."""
    if getattr(given, "is_Equality", False) and given.lhs.is_Matrix:
        given = given.lhs - given.rhs
    return list(given) if getattr(given, "is_Matrix", False) and 1 in given.shape else given


def has_remainder(equation: Any) -> bool:
    """Whether a sympy object has a `Mod` in it."""
    from sympy import Eq, Expr, Mod

    return isinstance(equation, Eq | Expr) and equation.has(Mod)


def sympy_congruence(ring: Ring, equation: Any) -> tuple[dict[str, Element], Element]:
    """The terms and the constant of Eq(Mod(a, m), r), of Eq(Mod(a, m), Mod(b, m)), or of Mod(a, m) as 0."""
    from sympy import Mod, Rational, S

    forms, moduli, remainders = [], set(), []
    for side in equation.args if equation.is_Equality else (equation, S.Zero):
        factor, rest = side.as_coeff_Mul()  # sympy turns Mod(2*u, 12) into 2*Mod(u, 6).
        if isinstance(rest, Mod) and factor.is_Integer and factor > 0 and rest.args[1].is_Integer:
            forms.append(factor * rest.args[0])
            moduli.add(int(factor * rest.args[1]))
        elif side.is_Integer:
            forms.append(side)
            remainders.append(int(side))
    is_whole = all(number.is_Integer for number in equation.atoms(Rational))
    if len(forms) < 2 or len(moduli) > 1 or min(moduli) < 2 or not is_whole:
        raise InputError(
            f"{shorten(str(equation))} is no congruence: write Eq(Mod(left - right, m), 0), in integers"
        )
    (modulus,) = moduli
    if not all(0 <= remainder < modulus for remainder in remainders):
        raise InputError(f"in {shorten(str(equation))}, a remainder is from 0 and less than its modulus")
    return linear_from_sympy(ring, multiplier(ring, modulus) * (forms[0] - forms[1]))


def numbered_names(ring: Ring, stem: str, count: int) -> list[str]:
    """Names such as u1, u2, ... that no generator has."""
    while any(f"{stem}{j + 1}" in ring.names for j in range(count)):
        stem += "_"
    return [f"{stem}{j + 1}" for j in range(count)]


class _Row(NamedTuple):
    columns: Sequence[int]
    entries: list[Any]
    field: type | None
    """The galois field whose codes the integers are, if they come from such an array."""


def items(value: Any, what: str) -> list[Any]:
    """The items of an array or any other sequence."""
    refuse_masked(value, what)
    if hasattr(value, "to_numpy"):  # Iterating over a data frame gives its headings.
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str | bytes | dict | set) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be an array or a list, not a {type(value).__name__}")
    members = list(value)
    if any(hasattr(kind, "recordmask") for kind in set(map(type, members))):
        for member in members:
            refuse_masked(member, what)
    return members


def _field_of(*values: object) -> type | None:
    """The galois field of the first value that is an array or an element over one."""
    for value in values:
        if is_galois_field(type(value)):
            return type(value)
    return None


def _matrix_rows(matrix: Any) -> tuple[list[_Row], int]:
    """The rows, and the number of columns."""
    if hasattr(matrix, "tocoo"):
        return _sparse_rows(matrix)
    rows = []
    for given in items(matrix, "the matrix"):
        row = given.toarray().ravel() if hasattr(given, "tocoo") else given
        entries = items(row, "a row of the matrix")
        rows.append(_Row(range(len(entries)), entries, _field_of(matrix, row)))
    if len({len(row.entries) for row in rows}) > 1:
        raise InputError("the rows of the matrix differ in length")
    return rows, len(rows[0].entries) if rows else 0


def _sparse_rows(matrix: Any) -> tuple[list[_Row], int]:
    if len(matrix.shape) != 2:
        raise InputError(f"the matrix must have rows and columns, and its shape is {matrix.shape}")
    require_within("equations", matrix.shape[0], "the number of equations")
    compressed = matrix.tocsr(copy=True)
    compressed.sum_duplicates()
    starts, columns, entries = (
        part.tolist() for part in (compressed.indptr, compressed.indices, compressed.data)
    )
    spans = pairwise(starts)
    return [_Row(columns[start:end], entries[start:end], None) for start, end in spans], matrix.shape[1]


def _vector_rows(vector: Any) -> list[_Row]:
    """The vector as a matrix of one column."""
    rows = []
    for item in items(vector.toarray() if hasattr(vector, "tocoo") else vector, "the vector"):
        is_nested = isinstance(item, list) or getattr(item, "ndim", 0) == 1
        entries = items(item, "the vector") if is_nested else [item]
        if len(entries) != 1:
            raise InputError("the vector must have one column")
        rows.append(_Row((0,), entries, _field_of(vector, item)))
    return rows


def _fields(rows: list[_Row]) -> list[Any]:
    """The galois fields of the rows and of their single entries."""
    kinds = {row.field for row in rows}
    for row in rows:
        kinds.update(map(type, row.entries))
    return [kind for kind in kinds if is_galois_field(kind)]


def _vectors(ring: Ring, rows: list[_Row]) -> Iterator[list[Vector]]:
    """The entries of each row as packed elements."""
    reader = cache(partial(row_reader, ring))
    for number, row in enumerate(rows, 1):
        checkpoint()
        try:
            yield reader(row.field)(row.entries)
        except RinglabError as error:
            raise located(error, f"row {number}") from None


def _names(ring: Ring, unknowns: list[Any] | None, count: int) -> list[str]:
    if unknowns is None:
        require_within("equations", count, "the number of columns")
        return numbered_names(ring, "u", count)
    names = [unknown_name(key, ring) for key in unknowns]
    if len(set(names)) != len(names) or len(names) != count:
        raise InputError(f"the matrix has {count} columns, so it needs {count} different names of unknowns")
    return names


def matrix_content(
    matrix: Any, vector: Any, given_ring: Ring | str | None, unknowns: list[Any] | None, weights: Any
) -> Content:
    """The system `matrix @ unknowns = vector`."""
    indexes = [list(given.index) for given in (matrix, vector, weights) if hasattr(given, "iloc")]
    if any(index != indexes[0] and set(index) == set(indexes[0]) for index in indexes):
        raise InputError("the rows are labelled in different orders; align them, as by b.loc[A.index]")
    rows, width = _matrix_rows(matrix)
    column = _vector_rows(vector)
    if getattr(getattr(weights, "dtype", None), "kind", None) == "f":
        refuse_masked(weights, "the weights")
        weights = list(getattr(weights, "values", weights))  # `tolist` would give 0.1 in 32 bits more digits.
    costs = [1] * len(rows) if weights is None else items(weights, "the weights")
    require_within("equations", len(rows), "the number of equations")
    for what, given in (("vector", column), ("list of weights", costs)):
        if len(given) != len(rows):
            raise InputError(f"the matrix has {len(rows)} rows, but the {what} has {len(given)}")

    fields = _fields(rows + column) + [kind for kind in [_field_of(matrix)] if kind]
    if given_ring is None and isinstance(matrix, Matrix):
        given_ring = matrix.ring
    if given_ring is None and not fields:
        raise InputError("name the ring of the matrix, as in System.from_matrix(A, b, 'Z/8')")
    ring = as_ring(max(fields, key=lambda field: field.order) if given_ring is None else given_ring)

    names = _names(ring, unknowns, width)
    lefts = _vectors(ring, rows)
    rights = _vectors(ring, column)
    equations = []
    for line, (row, left, [right], cost) in enumerate(zip(rows, lefts, rights, costs, strict=True), 1):
        own = names if len(left) == width else map(names.__getitem__, row.columns)
        used, vectors = tuple(compress(own, left)), tuple(filter(None, left))
        weight = None if cost is None else checked_weight(cost)
        equations.append(Equation(ring, used, vectors, right, weight, line))
    return Content(ring, names, equations)


def _names_and_attributes(graph: Any, ring: Ring, weight: str | None) -> tuple[dict[Any, str], set[str]]:
    """The unknown of each node, and the attributes that the edges have."""
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise InputError(f"expected a networkx graph, not a {type(graph).__name__}")
    names = {node: unknown_name(node, ring) for node in graph}
    if len(set(names.values())) < len(names):
        raise InputError("two nodes of the graph have the same text, so they cannot both name unknowns")
    require_within("equations", graph.number_of_edges(), "the number of edges")
    attributes = {name for *_, data in graph.edges(data=True) for name in data}
    if weight not in (None, "weight") and graph.edges and weight not in attributes:
        raise InputError(f"no edge has the attribute {shorten(repr(weight))}")
    return names, attributes


def _difference(ring: Ring, value: Any) -> Vector:
    """Half a degree is no element, even where 2 has an inverse."""
    if isinstance(value, Real | Decimal) and not isinstance(value, Integral):
        if not abs(float(value)) < 2**53 or value % 1:
            raise InputError(f"the difference {shorten(str(value))} is not an exact whole number")
        value = int(float(value))
    refuse_code(ring, value)
    return ring._own(value).vector


def offset_content(graph: Any, ring: Ring, offset: str, weight: str | None) -> Content:
    """The system with v - u = offset for each edge from u to v."""
    names, _ = _names_and_attributes(graph, ring, weight)
    if not graph.is_directed():
        raise InputError("a difference v - u needs an edge from u to v, so the graph must be directed")
    rows: list[Difference] = []
    for line, (u, v, data) in enumerate(paced(graph.edges(data=True)), 1):
        try:
            if offset not in data:
                raise InputError(f"it has no {shorten(repr(offset))}; name its attribute with offset=")
            cost = 1 if weight in (None, offset) else checked_weight(data.get(weight, 1))
            rows.append((line, names[u], names[v], _difference(ring, data[offset]), cost))
        except RinglabError as error:
            raise located(error, f"edge {line}, {shorten(repr((u, v)))}") from None
    return differences(ring, names.values(), rows)


def graph_content(
    graph: Any, sign: str | None, weight: str | None, signs: str | Sequence[object] | None
) -> Content:
    """The system over Z/2 of a signed graph."""
    ring = as_ring("Z/2")
    names, attributes = _names_and_attributes(graph, ring, weight)
    source = Source("", signs=Signs.of(signs))

    def edges() -> Iterator[Edge]:
        for line, (u, v, data) in enumerate(graph.edges(data=True), 1):
            usual_key = "sign" if "sign" in data else "weight"
            key = sign if sign else usual_key
            if key not in data:
                raise InputError(
                    f"the edge {shorten(repr((u, v)))}: it has no sign; name its attribute with sign="
                )
            is_label = key == weight and not source.labels.are_sized
            size = 1 if weight is None or is_label else data.get(weight, 1)
            yield line, names[u], names[v], _text(data[key]), _text(size)

    are_named = sign not in (None, weight) or "sign" in attributes
    return network(source, list(edges()), names.values(), kind="arcs", are_named_signs=are_named, unit="edge")


def _text(value: object) -> str:
    if isinstance(value, int | Fraction):
        return f"-{exact_text(-value)}" if value < 0 else exact_text(value)
    return str(value)
