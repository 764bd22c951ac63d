"""The generators of an ideal of polynomials, from its tree."""

from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import combinations_with_replacement
from math import comb

from ringlab.algebra import polynomials
from ringlab.algebra.polynomials import Polynomial
from ringlab.budget import require_within
from ringlab.rings.presentation import Presentation
from ringlab.rings.text.syntax import Node, Parser

# A list is an ideal, by its generators.
_Value = Polynomial | list[Polynomial]


def _generators(value: _Value) -> list[Polynomial]:
    return value if isinstance(value, list) else [value]


def _in_brackets(node: Node) -> bool:
    factors = node.parts[:1] if node.kind == "power" else node.parts if node.kind == "product" else ()
    return node.bracketed or (bool(factors) and all(map(_in_brackets, factors)))


class RelationReader:
    """Evaluates trees in Z/m[names]. A tuple is an ideal, and has sums, products and powers."""

    def __init__(self, parser: Parser, base: Presentation, ones: Sequence[str] = ()) -> None:
        self._ones, self._places = ones, base.spellings
        self._parser, self._names, self._modulus = parser, base.names, base.modulus

    def generators(self, node: Node) -> list[Polynomial]:
        return _generators(self._value(node))

    def _value(self, node: Node) -> _Value:
        count = len(self._names)
        if node.kind == "number" or node.name in self._ones:
            return polynomials.constant(1 if node.name else node.value, count)
        if node.kind == "name":
            if node.name not in self._places:
                raise self._parser.undeclared(node, self._names)
            return {polynomials.variable(self._places[node.name], count): 1}
        if node.kind == "inverse":
            raise self._parser.error("a relation is a polynomial, so it cannot divide", node.position)
        if node.kind == "power":
            return self._power(node)
        values = [self._value(part) for part in node.parts]
        flat = [f for value in values for f in _generators(value)]
        if node.kind == "product":
            return reduce(self._product, values)
        if node.kind == "tuple":
            return flat
        if any(isinstance(value, list) for value in values):
            loose = [
                part for part, value in zip(node.parts, values, strict=True) if not isinstance(value, list)
            ]
            if len(loose) > 1 and not all(map(_in_brackets, loose)):
                cause = "an ideal plus several terms is ambiguous: write I + (f + g), or I + (f) + (g)"
                raise self._parser.error(cause, node.position)
            return flat
        if node.kind == "negative":
            return polynomials.negative(flat[0])
        return polynomials.total(flat, self._modulus)

    def _product(self, left: _Value, right: _Value) -> _Value:
        require_within("terms", len(_generators(left)) * len(_generators(right)), "a product of ideals")
        products = [
            polynomials.product(f, g, self._modulus) for f in _generators(left) for g in _generators(right)
        ]
        return products if isinstance(left, list) or isinstance(right, list) else products[0]

    def _power(self, node: Node) -> _Value:
        base, exponent = self._value(node.parts[0]), self._parser.integer(node.parts[1], "an exponent")
        if exponent < 0:
            raise self._parser.error("a relation is a polynomial, so no exponent is negative", node.position)
        require_within("exponent", exponent, "an exponent")
        count, modulus = len(self._names), self._modulus
        if not isinstance(base, list):
            return polynomials.power(base, exponent, count, modulus)
        size = comb(len(base) + exponent - 1, exponent) if min(len(base), exponent) < 200 else None
        require_within("terms", size or len(base) * exponent**2, "a power of an ideal")
        ladders = [[polynomials.constant(1, count)] for _ in base]
        for f, ladder in zip(base, ladders, strict=True):
            for _ in range(exponent):
                ladder.append(polynomials.product(ladder[-1], f, modulus))
        generators = []
        for choice in combinations_with_replacement(range(len(base)), exponent):
            powers = (ladders[i][e] for i, e in Counter(choice).items())
            generators.append(reduce(lambda f, g: polynomials.product(f, g, modulus), powers, ladders[0][0]))
        return generators
