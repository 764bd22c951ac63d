"""Linear spaces of zero divisors that exist only over an extension of a prime field.

The product of linear forms modulo (x^2 + y^2, yz, z^2) has no zero divisor outside the span of y and z if -1
is no square. Over the extension K that has a root i of -1, the whole span of x + iy and z consists of them.
Every hyperplane meets that plane, so an elimination must leave it out.
"""

import random
from collections.abc import Callable, Iterator, Sequence

from more_itertools import chunked

from ringlab.algebra.residue import Matrix, ResidueField
from ringlab.algebra.vectors import Vector

_LARGEST_DEGREE = 12

Tensor = list[tuple[Vector, Matrix]]
"""A member of U ⊗ K: elements of U, each with the matrix by which its coefficient acts on K."""


def _kronecker(field: ResidueField, left: Matrix, right: Matrix) -> Matrix:
    blocks = right.tolist()
    rows = [[x * y for x in outer for y in inner] for outer in left.tolist() for inner in blocks]
    return field.matrix(rows, left.ncols() * right.ncols())


def _random_member(field: ResidueField, equations: Matrix, rng: random.Random) -> Matrix:
    """A random solution, as a column."""
    basis, free = field.kernel(equations)
    return basis * field.matrix([field.random(rng) for _ in free], 1)


def conjugate_points(
    field: ResidueField, section: Sequence[Vector], ratios: Sequence[Matrix], rng: random.Random
) -> Iterator[tuple[Tensor, Matrix]]:
    """The joint eigenvalues of commuting operators in proper extensions K, each with a generator of its K.

    They are the coefficients on the section, whose last member has the coefficient 1.
    """
    if not ratios:
        return
    operator = sum((ratio * rng.randrange(field.p) for ratio in ratios[1:]), ratios[0])
    identity = operator**0
    for polynomial, _ in operator.charpoly().factor()[1]:
        degree = polynomial.degree()
        if not 1 < degree <= _LARGEST_DEGREE:
            continue
        value = identity * 0
        for c in reversed(polynomial.coeffs()):
            value = value * operator + identity * int(c)
        basis, free = field.kernel(value)
        if len(free) == degree:
            # On this kernel the operator generates a field, which holds all that commutes with it.
            coordinates = field.selection(free, operator.nrows())
            generator, *coefficients = (coordinates * A * basis for A in (operator, *ratios, identity))
            yield list(zip(section, coefficients, strict=True)), generator


class TangentSpace:
    """For a zero divisor a in U ⊗ K and some v that it kills, the u in U ⊗ K with uv in a(V ⊗ K).

    `times` gives the matrix of an element of U on V. The space holds every linear space of zero divisors
    through a. What is proved with it needs only that K is a field, which acts on (W ⊗ K)/a(V ⊗ K).

    Where such a space counts twice among the zero divisors, the tangent space is larger than it. Then it
    helps to be `strict`, and to take only the u with uv = 0.
    """

    def __init__(
        self,
        field: ResidueField,
        times: Callable[[Vector], Matrix],
        point: Tensor,
        generator: Matrix,
        rng: random.Random,
        *,
        strict: bool,
    ) -> None:
        self._field, self._times, self._generator = field, times, generator
        self.degree = int(generator.nrows())
        product = self._product(point)
        self._partner = _random_member(field, product, rng)
        ignored = product * 0 if strict else product
        self._quotient = field.kernel(ignored.transpose())[0].transpose()

    def _product(self, point: Tensor) -> Matrix:
        terms = [_kronecker(self._field, self._times(u), coefficient) for u, coefficient in point]
        return sum(terms[1:], terms[0])

    def forms(self, elements: Sequence[Vector]) -> list[Matrix]:
        """For each power θ^j of the generator of K, the matrix of u -> θ^j uv modulo a(V ⊗ K).

        The columns are for the elements. If a combination of them is outside the space, then its images under
        these matrices are independent over the prime field.
        """
        field = self._field
        partner = field.matrix(list(chunked(self._partner.entries(), self.degree)), self.degree)
        products = [self._times(u) * partner for u in elements]
        found = []
        for j in range(self.degree):
            power = (self._generator**j).transpose()
            rows = [(product * power).entries() for product in products]
            found.append(self._quotient * field.matrix(rows, self._quotient.ncols()).transpose())
        return found

    def is_linear(self, basis: Sequence[Vector], rng: random.Random) -> bool:
        """Whether it is a proper subspace larger than a line, whose random member is a zero divisor."""
        field, forms = self._field, self.forms(basis)
        columns = [column for form in forms for column in form.transpose().tolist()]
        equations = field.matrix(columns, forms[0].nrows()).transpose()
        if not 0 < equations.rank() < equations.ncols() - self.degree:
            return False
        member = _random_member(field, equations, rng).entries()
        point = []
        for i, u in enumerate(basis):
            terms = [self._generator**j * c for j, c in enumerate(member[i :: len(basis)])]
            point.append((u, sum(terms[1:], terms[0])))
        product = self._product(point)
        return bool(product.rank() < product.ncols())
