"""Matrices over a ring, and the submodules that are their kernels and images."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from numbers import Integral
from operator import countOf
from typing import Any, NoReturn, overload

from ringlab.algebra.howell import Span
from ringlab.algebra.integers import abbreviate, prime_power
from ringlab.algebra.matrices import Entries, PackedMatrix, packed_matrix, transposed
from ringlab.algebra.modules import FreeModule
from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded, checked
from ringlab.caching import cached_property
from ringlab.errors import InputError, NotAUnitError
from ringlab.markup import MOST_ROWS, shorten
from ringlab.rings.base import Ring
from ringlab.rings.constructions import ring as as_ring
from ringlab.rings.conversion import (
    in_order,
    is_array,
    is_galois_field,
    is_scalar_array,
    plain_number,
    rows_of,
    whole_number,
)
from ringlab.rings.element import Element, code_reader
from ringlab.rings.ideal import AffineSet, Ideal, is_zero
from ringlab.rings.presentation import ALPHA
from ringlab.rings.suggestions import Guessable, OperatorError, refuse_caret
from ringlab.stored import storable
from ringlab.typesetting import in_notebook

_MOST_COLUMNS = 20


def refuse_code(ring: Ring, entry: object) -> None:
    """Over GF(p^k), an integer from p on in a matrix may be n*1, or the code of an element as in galois."""
    p = ring.characteristic
    if not isinstance(entry, Integral) or not p <= int(entry) < ring.order:
        return
    if prime_power(p) == (p, 1) and (ALPHA in ring.names or ring.is_field()):
        raise InputError(
            f"the entry {abbreviate(int(entry))} may be a multiple of 1, or one of galois's codes; "
            f"give codes in a galois array, or reduce multiples of 1 modulo {abbreviate(p)}"
        )


def row_reader(ring: Ring, field: Any = None) -> Callable[[Sequence[Any]], list[Vector]]:
    """A function that packs each entry of a caller's row. With a galois `field`, integers are its codes."""
    algebra, p = ring.algebra, ring.characteristic
    codes_of: Callable[[Any], Callable[[int], Vector]] = cache(partial(code_reader, ring))
    of_code = None if field is None else codes_of(field)

    @cache
    def of_integer(n: int) -> Vector:
        if of_code:
            return of_code(n)
        refuse_code(ring, n)
        return algebra.integer(n)

    def of_any(entry: Any) -> Vector:
        if is_galois_field(type(entry)) and is_scalar_array(entry):
            return codes_of(type(entry))(int(entry))
        number = None if isinstance(entry, Element | str) else plain_number(entry, p)
        return of_integer(number) if isinstance(number, int) else ring._own(entry).vector

    def read(row: Sequence[Any]) -> list[Vector]:
        if countOf(map(type, row), int) < len(row):
            return list(map(of_any, row))
        return [n % p for n in row] if ring.algebra.has_residues else list(map(of_integer, row))

    return read


def _entries(ring: Ring, rows: Any) -> Entries:
    if isinstance(rows, Matrix):
        return [[ring(a).vector for a in row] for row in checked(rows)]
    if is_galois_field(type(rows)) and rows.ndim == 2 and rows.size:
        return list(map(row_reader(ring, type(rows)), checked(rows.tolist())))
    return list(map(row_reader(ring), checked(rows_of(rows, "the matrix"))))


def _is_list(ring: Ring, value: object) -> bool:
    """Whether it holds several entries. In a product of rings, a tuple is one element instead."""
    if isinstance(value, tuple):
        return len(ring.summands) == 1 or any(isinstance(part, tuple | list) for part in value)
    return (
        isinstance(value, list)
        or is_array(value)
        or (is_galois_field(type(value)) and not is_scalar_array(value))
    )


def _vector_entries(ring: Ring, entries: object, length: int) -> list[Vector]:
    if isinstance(entries, AffineSet):
        raise InputError(f"a vector is a list of elements, and not {entries._noun}")
    given = in_order(entries, "a vector")
    if any(type(a) is not int and _is_list(ring, a) for a in given):
        parts = ", and for an element of a product a tuple" if len(ring.summands) > 1 else ""
        raise InputError(
            f"a vector is a list of elements: for a list of rows, write rl.Matrix(R, rows){parts}"
        )
    if len(given) != length:
        raise InputError(f"the vector has {len(given)} entries, but {length} are needed")
    return row_reader(ring)(given)


class Submodule(AffineSet):
    """A submodule of R^n, made by `Matrix.kernel` or `Matrix.image`. It has the operators of an ideal.

    >>> kernel = Matrix("Z/4", [[2, 0], [1, 1]]).kernel()
    >>> len(kernel), kernel.generators, [2, 2] in kernel, 2 * kernel == 0
    (2, ((2, 2),), True, True)
    """

    _noun, _symbol = "a submodule", "N"

    def __init__(self, ring: Ring, module: FreeModule, span: Span) -> None:
        self.ring, self.span = ring, span
        self._module, self._length = module, module.count

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of an earlier release holds the attributes of that release."""
        ring = state["ring"]
        Submodule.__init__(self, ring, FreeModule(ring.algebra, state["_module"].count), state["_span"])

    @property
    def _zero(self) -> Span:
        return self._module.zero

    def _vector(self, member: object) -> Vector:
        return 0 if is_zero(member) else self._module.pack(_vector_entries(self.ring, member, self._length))

    def _member(self, v: Vector) -> tuple[Element, ...]:
        return tuple(Element(self.ring, entry) for entry in self._module.unpack(v))

    def _meant_by(self, other: object) -> AffineSet | None:
        generators = [] if is_zero(other) else other
        if not isinstance(generators, list | tuple):
            return None
        with bounded("generating a submodule"):
            return self._beside(self, 0, self._module.submodule(map(self._vector, generators)))

    def _beside(self, other: AffineSet, offset: Vector, span: Span) -> Submodule:
        return Submodule(self.ring, self._module, span)

    @cached_property
    def generators(self) -> tuple[tuple[Element, ...], ...]:
        """As few generators as the submodule can have. Over a field they are a basis."""
        with bounded("finding generators of a submodule"):
            return tuple(map(self._member, self._module.few_generators(self.span, self.ring.local)))

    __radd__ = AffineSet.__add__

    @bounded("multiplying a submodule")
    def __mul__(self, factor: Ideal | Element | int) -> Submodule:
        return self._beside(self, 0, self._module.times(list(self.ring._vectors([factor])), self.span))

    __rmul__ = __mul__

    def __repr__(self) -> str:
        if not self.generators:
            return f"the zero submodule of R^{self._length}"
        shown = (f"({', '.join(map(str, v[:200]))})" for v in self.generators[:200])
        return f"the submodule of R^{self._length} generated by {shorten(', '.join(shown), 400)}"


@storable("column", lambda column: (list(column),))
class Column(list[Element]):
    """A vector as a result. It is a list, which also equals the same tuple, and 0 if all its entries do."""

    def __eq__(self, other: object) -> bool:
        if is_zero(other):
            return not any(self)
        return super().__eq__(list(other) if isinstance(other, tuple) else other)

    __ne__ = object.__ne__


def _stored(matrix: Matrix) -> tuple[Ring, object]:
    """Over Z/m the entries are stored as integers. Otherwise equal entries are one element, stored once."""
    entry = int if matrix.ring.algebra.has_residues else cache(partial(Element, matrix.ring))
    return matrix.ring, [list(map(entry, row)) for row in matrix._packed.rows]


@storable("matrix", _stored)
class Matrix(Guessable):
    """An immutable matrix over a ring, from nested lists or another library's matrix. It acts on columns.

    It has `+`, `-`, `@` with a matrix or a vector, `*` with an element, `**`, and `A[i, j]` with slices.
    `np.array(A)` and `sympy.Matrix(A)` convert it.

    >>> A = Matrix("Z/6", [[2, 3], [3, 2]])
    >>> A.det(), A @ [1, 2], A.solve([2, 1])
    (1, [2, 1], [1, 2])
    >>> A @ A.inverse()
    [1  0]
    [0  1]
    """

    _noun, _symbol = "a matrix", "A"
    # These make numpy, pandas and sympy hand mixed arithmetic over to the methods below.
    __array_ufunc__ = None
    __pandas_priority__ = _op_priority = 5000

    @bounded("building a matrix")
    def __init__(self, ring: object, rows: object) -> None:
        self._ring = as_ring(ring)
        self._packed: PackedMatrix = packed_matrix(self._ring.algebra, _entries(self._ring, rows))

    def _with(self, entries: Entries | PackedMatrix) -> Matrix:
        """The matrix over the same ring with these packed entries."""
        matrix = Matrix.__new__(Matrix)
        matrix._ring, algebra = self._ring, self._ring.algebra
        matrix._packed = entries if isinstance(entries, PackedMatrix) else packed_matrix(algebra, entries)
        return matrix

    def _elements(self, vectors: Iterable[Vector]) -> tuple[Element, ...]:
        return tuple(Element(self._ring, v) for v in vectors)

    @staticmethod
    def identity(ring: object, size: int) -> Matrix:
        """The identity matrix with so many rows.

        >>> Matrix.identity("Z/4", 2).rows
        ((1, 0), (0, 1))
        """
        places = range(whole_number(size, "the size of a matrix", least=1))
        return Matrix(ring, [[1 if i == j else 0 for j in places] for i in places])

    @property
    def ring(self) -> Ring:
        """The ring of the entries."""
        return self._ring

    @cached_property
    def rows(self) -> tuple[tuple[Element, ...], ...]:
        """The entries, row by row."""
        return tuple(map(self._elements, self._packed.rows))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._packed.height, self._packed.width

    def __len__(self) -> int:
        return self._packed.height

    def __iter__(self) -> Iterator[tuple[Element, ...]]:
        return map(self._elements, self._packed.rows)

    def __contains__(self, value: object) -> bool:
        """Whether it is an entry or a row."""
        return any(
            value in row or row == (tuple(value) if isinstance(value, list) else value) for row in self
        )

    def __getitem__(self, place: int | slice | tuple[int | slice, int | slice]) -> Any:
        """`A[i, j]` is an entry, `A[i]` a row, and `A[:, j]` a column. Two slices give a matrix."""
        i, j = place if isinstance(place, tuple) and len(place) == 2 else (place, slice(None))
        if not all(isinstance(k, Integral | slice) for k in (i, j)):
            raise InputError(f"write A[i, j] or A[i], with integers or slices, not A[{shorten(repr(place))}]")
        rows: Any = self._packed.rows
        if not isinstance(i, slice):
            return self.rows[i][j] if isinstance(j, slice) else Element(self._ring, rows[i][j])
        part = [row[j] for row in rows[i]]
        return self._with(rows_of(part, "a matrix")) if isinstance(j, slice) else self._elements(part)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """An array of elements, so that what numpy or pandas computes with it stays in the ring.

        `np.array(A, int)` has the residues.
        """
        import numpy as np

        return np.array(self.rows, dtype or object)

    def __array_function__(self, function: Callable[..., object], *call: object) -> NoReturn:
        raise OperatorError(
            f"numpy's {function.__name__} does not compute in the ring: "
            "use the matrix's own methods, or give numpy np.array(A, int)"
        )

    def transpose(self) -> Matrix:
        """The matrix with rows and columns exchanged.

        >>> Matrix("Z/4", [[1], [2]]).transpose()
        [1  2]
        """
        return self._with(transposed(self._packed.rows))

    def _shape_text(self) -> str:
        return "{} by {}".format(*self.shape)

    def _require_square(self, what: str) -> None:
        if self.shape[0] != self.shape[1]:
            raise InputError(f"only a square matrix has {what}, and this one is {self._shape_text()}")

    def _require_fit(self, other: Matrix, fits: bool, action: str) -> None:
        self._ring._require_same(other.ring, "a matrix")
        if not fits:
            shapes = f"{self._shape_text()} and {other._shape_text()}"
            raise InputError(f"the shapes {shapes} do not fit, so these matrices cannot be {action}")

    def _as_matrix(self, other: object) -> Matrix:
        if not isinstance(other, Matrix) and not _is_list(self._ring, other):
            raise OperatorError(
                "a matrix plus an element has two readings: for the diagonal, "
                "write A + c * rl.Matrix.identity(R, n)"
            )
        return other if isinstance(other, Matrix) else Matrix(self._ring, other)

    @bounded("adding matrices")
    def __add__(self, other: object) -> Matrix:
        if is_zero(other):
            return self
        other = self._as_matrix(other)
        self._require_fit(other, self.shape == other.shape, "added or subtracted")
        return self._with(self._packed.plus(other._packed.rows))

    __radd__ = __add__

    def __neg__(self) -> Matrix:
        return self * -1

    def __sub__(self, other: object) -> Matrix:
        return self if is_zero(other) else self + -self._as_matrix(other)

    def __rsub__(self, other: object) -> Matrix:
        return -self + other

    @bounded("multiplying matrices")
    def __mul__(self, scalar: object) -> Matrix:
        if isinstance(scalar, Matrix) or _is_list(self._ring, scalar):
            raise OperatorError("write A @ B for a product with a matrix or a vector: * takes an element")
        return self._with(self._packed.scaled(self._ring._own(scalar).vector))

    __rmul__ = __mul__

    def __truediv__(self, scalar: object) -> Matrix:
        if isinstance(scalar, Matrix):
            raise OperatorError("write A @ B.inverse() or B.solve(A): / takes an element")
        return self * self._ring._own(scalar).inverse()

    def _is_matrix(self, other: object) -> bool:
        """Whether an operand is a matrix and no vector. Nested lists are neither."""
        if isinstance(other, list | tuple) or not _is_list(self._ring, other):
            return isinstance(other, Matrix)
        return len(self._ring.summands) == 1 and any(
            _is_list(self._ring, a) for a in in_order(other, "a vector")
        )

    @overload
    def __matmul__(self, other: Matrix) -> Matrix: ...
    @overload
    def __matmul__(self, other: Sequence[object]) -> list[Element]: ...
    @bounded("multiplying matrices")
    def __matmul__(self, other: Matrix | Sequence[object]) -> Matrix | list[Element]:
        if not self._is_matrix(other):
            column = [[a] for a in _vector_entries(self._ring, other, self.shape[1])]
            return Column(Element(self._ring, a) for (a,) in self._packed.times(column))
        other = self._as_matrix(other)
        self._require_fit(other, self.shape[1] == other.shape[0], "multiplied")
        return self._with(self._packed.times(other._packed.rows))

    def __rmatmul__(self, other: Sequence[object]) -> Matrix | list[Element]:
        return self._as_matrix(other) @ self if self._is_matrix(other) else self.transpose() @ other

    @bounded("multiplying matrices")
    def __pow__(self, exponent: int) -> Matrix:
        if not isinstance(exponent, Integral):
            raise InputError(f"an exponent is an integer, not {shorten(repr(exponent))}")
        self._require_square("powers")
        if exponent == 0:
            return Matrix.identity(self._ring, self.shape[0])
        result = base = self if int(exponent) > 0 else self.inverse()
        for bit in f"{abs(int(exponent)):b}"[1:]:
            result = result @ result
            if bit == "1":
                result = base @ result
        return result

    __xor__ = refuse_caret

    def det(self) -> Element:
        """The determinant.

        >>> Matrix("GF(3)[x,y]/(x^2, y^3)", [["x", "y"], ["y", "x"]]).det()
        2*y^2
        """
        self._require_square("a determinant")
        with bounded("finding a determinant"):
            return Element(self._ring, self._packed.determinant())

    def is_invertible(self) -> bool:
        """Whether the matrix is square, and its determinant a unit.

        >>> Matrix("Z/6", [[1, 1], [1, 3]]).is_invertible()
        False
        """
        with bounded("reducing a matrix"):
            return self.shape[0] == self.shape[1] and self._packed.is_invertible()

    @bounded("inverting a matrix")
    def inverse(self) -> Matrix:
        """The inverse. If the determinant is no unit, it raises `NotAUnitError`.

        >>> Matrix("Z/26", [[3, 3], [2, 5]]).inverse()
        [15  17]
        [20   9]
        """
        self._require_square("an inverse")
        inverse = self._packed.inverse()
        if inverse is None:
            raise NotAUnitError("the matrix has no inverse, since its determinant is not a unit")
        return self._with(inverse)

    @overload
    def solve(self, b: Matrix) -> Matrix | None: ...
    @overload
    def solve(self, b: Sequence[object]) -> list[Element] | None: ...
    @bounded("solving a linear system")
    def solve(self, b: Matrix | Sequence[object]) -> Matrix | list[Element] | None:
        """Some x with A @ x == b, or None if there is none. The others differ from it by the kernel.

        For a vector b it is a list, and for a matrix b a matrix.

        >>> A = Matrix("Z/8", [[2, 4], [0, 4]])
        >>> A.solve([6, 4]), A.solve([1, 0])
        ([1, 1], None)
        """
        if not self._is_matrix(b):
            found = self._packed.solve([[a] for a in _vector_entries(self._ring, b, self.shape[0])])
            return None if found is None else Column(Element(self._ring, a) for (a,) in found)
        b = self._as_matrix(b)
        self._require_fit(b, self.shape[0] == b.shape[0], "the two sides of a system")
        found = self._packed.solve(b._packed.rows)
        return None if found is None else self._with(found)

    def kernel(self) -> Submodule:
        """The vectors x with A @ x = 0.

        >>> Matrix("Z/8", [[2, 4], [0, 4]]).kernel().order
        8
        """
        with bounded("reducing a matrix"):
            return Submodule(self._ring, self._packed.domain, self._packed.kernel())

    def image(self) -> Submodule:
        """The vectors A @ x, which are the combinations of the columns.

        >>> Matrix("Z/8", [[2, 4], [0, 4]]).image()
        the submodule of R^2 generated by (2, 0), (0, 4)
        """
        with bounded("reducing a matrix"):
            return Submodule(self._ring, self._packed.codomain, self._packed.image())

    def __eq__(self, other: object) -> bool:
        """An element stands for that multiple of the identity, so `A == 0` and `A == 1` ask what they say."""
        try:
            if isinstance(other, Matrix) or _is_list(self._ring, other):
                other = self._as_matrix(other)
                return self._ring == other.ring and self._key() == other._key()
            c = self._ring._own(other).vector
        except InputError:
            return False
        entries = ((i == j, a) for i, row in enumerate(self._packed.rows) for j, a in enumerate(row))
        is_scalar = all(a == (c if is_diagonal else 0) for is_diagonal, a in entries)
        return is_scalar and (c == 0 or self.shape[0] == self.shape[1])

    def _key(self) -> tuple[tuple[Vector, ...], ...]:
        return tuple(map(tuple, self._packed.rows))

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        cells = [list(map(str, row)) for row in self[:MOST_ROWS, :_MOST_COLUMNS]]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        more = ["..."] if self.shape[1] > _MOST_COLUMNS else []
        lines = ["[" + "  ".join([*map(str.rjust, row, widths), *more]) + "]" for row in cells]
        if more or self.shape[0] > MOST_ROWS:
            lines.append(f"... part of a {self._shape_text()} matrix")
        return "\n".join(lines)

    def latex(self) -> str:
        """The matrix as a LaTeX formula."""
        body = r" \\ ".join(" & ".join(a.latex() for a in row) for row in self)
        return rf"\left(\begin{{array}}{{{'c' * self.shape[1]}}} {body} \end{{array}}\right)"

    def _repr_latex_(self) -> str | None:
        return in_notebook(self.latex()) if max(self.shape) <= _MOST_COLUMNS else None
