"""A polynomial in one new variable over a ring, from each form that a caller may hold one."""

from functools import partial, reduce
from typing import Any, cast

from ringlab.algebra.polynomials import Monomial, negative, power, product, tidy, total
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.reading.syntax import Parser, shallow
from ringlab.reading.trees import Node
from ringlab.rings.conversion import in_order, is_sympy, polynomial_coefficients, sympy_text
from ringlab.rings.text.linear_forms import E, Evaluator, RingOf


def coefficient_list(ring: RingOf[E], polynomial: Any) -> list[E]:
    """The coefficients, constant term first, from such a list, from text, or from another library."""
    if (listed := polynomial_coefficients(polynomial)) is not None:
        polynomial = listed
    elif is_sympy(polynomial) and hasattr(polynomial, "is_Poly"):
        polynomial = sympy_text(polynomial, characteristic=ring.characteristic)
    if not isinstance(polynomial, str):
        return [ring(c) for c in in_order(polynomial, "the coefficients, constant term first,")]
    with shallow():
        parser = Parser(polynomial)
        node = parser.expression()
        if parser.accept("=", "=="):
            right = parser.expression()
            node = Node("sum", 0, (node, Node("negative", right.position, (right,))))
        parser.expect("end", "an operator or the end")
        new = {part.name for part in node.walk() if part.kind == "name"} - ring.names.keys()
        if len(new) != 1:
            raise parser.error("expected a polynomial in one new variable, such as x^3 + x + 1", 0)
        # A longer word, such as xt or x2, might be meant as a product.
        if len(variable := new.pop()) > 1:
            raise InputError(f"the new variable must be one letter, and {shorten(variable)} is not")
        terms = _terms(Evaluator(ring, parser), variable, node)
    (degree,) = max(terms, default=(0,))
    return [ring(terms.get((e,), 0)) for e in range(degree + 1)]


def _terms(evaluator: Evaluator[E], variable: str, node: Node) -> dict[Monomial, Any]:
    """A polynomial in the variable, whose coefficients are elements."""
    if all(part.name != variable for part in node.walk()):
        return tidy({(0,): cast(int, evaluator.form(node).constant)}, 0)
    if node.kind == "name":
        return {(1,): evaluator.ring.one}
    exponent = evaluator.parser.integer(node.parts[1], "an exponent") if node.kind == "power" else 1
    if node.kind in ("inverse", "tuple") or exponent < 0:
        raise evaluator.parser.error("expected one polynomial, such as x^3 + x + 1", node.position)
    parts = map(partial(_terms, evaluator, variable), node.parts)
    if node.kind == "power":
        return {m: evaluator.ring(c) for m, c in power(next(parts), exponent, 1, 0).items()}
    if node.kind == "negative":
        return negative(next(parts))
    return total(parts, 0) if node.kind == "sum" else reduce(partial(product, modulus=0), parts)
