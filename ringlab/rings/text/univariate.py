"""A polynomial in one new variable over a ring, from each form that a caller may hold one."""

from functools import partial, reduce
from typing import Any

from ringlab.budget import checkpoint, require_within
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
        if parser.accept("="):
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
    degree = max((e for e, c in terms.items() if c != ring.zero), default=0)
    return [terms.get(e, ring.zero) for e in range(degree + 1)]


def _terms(evaluator: Evaluator[E], variable: str, node: Node) -> dict[int, E]:
    """The coefficient of each power of the variable."""
    one = evaluator.ring.one
    if all(part.name != variable for part in node.walk()):
        return {0: evaluator.form(node).constant}
    if node.kind == "name":
        return {1: one}
    exponent = evaluator.parser.integer(node.parts[1], "an exponent") if node.kind == "power" else 1
    if node.kind in ("inverse", "tuple") or exponent < 0:
        raise evaluator.parser.error("expected one polynomial, such as x^3 + x + 1", node.position)
    parts = list(
        map(partial(_terms, evaluator, variable), node.parts[:1] if node.kind == "power" else node.parts)
    )
    if node.kind == "sum":
        return _collected([term for part in parts for term in part.items()])
    if node.kind != "power":
        return reduce(_product, parts, {0: -one if node.kind == "negative" else one})
    require_within("exponent", exponent * max(parts[0]), "an exponent")
    power: dict[int, E] = {0: one}
    for bit in bin(exponent)[2:]:
        power = _product(_product(power, power), parts[0] if bit == "1" else {0: one})
    return power


def _product(f: dict[int, E], g: dict[int, E]) -> dict[int, E]:
    checkpoint()
    require_within("terms", len(f) * len(g) // 5, "the expansion of a polynomial")
    return _collected([(i + j, a * b) for i, a in f.items() for j, b in g.items()])


def _collected(terms: list[tuple[int, E]]) -> dict[int, E]:
    total: dict[int, E] = {}
    for e, c in terms:
        total[e] = total[e] + c if e in total else c
    return total
