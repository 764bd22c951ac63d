"""The generators of an ideal of polynomials, from its tree."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations_with_replacement
from math import comb
from typing import NamedTuple

from ringlab.algebra import polynomials
from ringlab.algebra.integers import logarithm, prime_power
from ringlab.algebra.polynomials import Monomial, Polynomial
from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError
from ringlab.rings.presentation import Presentation
from ringlab.rings.text.printing import polynomial_text
from ringlab.rings.text.syntax import Parser
from ringlab.rings.text.trees import Node

_Factor = frozenset[tuple[Monomial, int]]


class Denominator(NamedTuple):
    """A polynomial that a relation divides by."""

    polynomial: Polynomial
    names: tuple[str, ...]

    def __str__(self) -> str:
        return polynomial_text(self.polynomial, self.names, ascending=False)


@dataclass(frozen=True)
class Scope:
    """The ring in which relations are read. `Written` adds the names that its notation gives a meaning."""

    presentation: Presentation

    def variable_ideal(self) -> list[Polynomial]:
        names = self.presentation.names
        return [
            {polynomials.variable(names.index(name), len(names)): 1} for name in self.presentation.variables
        ]

    def maximal_ideal(self) -> list[Polynomial]:
        raise InputError("m is the maximal ideal here: give the variable another name")

    def root(self, name: str) -> Polynomial | None:
        return None


class _Fraction(NamedTuple):
    """A polynomial over a product of others, which are kept apart so that sums find a common denominator."""

    above: Polynomial
    below: Counter[_Factor]


# A list is an ideal, by its generators. Their denominators are units, and are left out.
_Value = _Fraction | list[Polynomial]


def _generators(value: _Value) -> list[Polynomial]:
    return value if isinstance(value, list) else [value.above]


def _in_brackets(node: Node) -> bool:
    if node.bracketed:
        return True
    if node.kind == "power":
        return _in_brackets(node.parts[0])
    return node.kind == "product" and all(map(_in_brackets, node.parts))


class RelationReader:
    """Evaluates trees in Z/m[names]. A tuple is an ideal, and has sums, products and powers.

    Fractions are cleared. That is right if each of the `denominators` is a unit in the final ring, which
    `Written.resolved` checks.
    """

    def __init__(self, parser: Parser, base: Scope, ones: Sequence[str] = ()) -> None:
        """`ones` are names that stand for 1."""
        self._parser, self._base, self._ones = parser, base, ones
        self._places, self._modulus = base.presentation.spellings, base.presentation.modulus
        self._names = base.presentation.names
        self._one = polynomials.constant(1, len(self._names))
        self.denominators: list[Denominator] = []

    def generators(self, node: Node) -> list[Polynomial]:
        return _generators(self._value(node))

    def _value(self, node: Node) -> _Value:
        """The fraction or the ideal that a tree stands for."""
        checkpoint()
        match node.kind:
            case "number":
                return _Fraction(polynomials.constant(node.value, len(self._names)), Counter())
            case "name":
                return _Fraction(self._named(node), Counter())
            case "tuple":
                return [f for part in node.parts for f in self.generators(part)]
            case "variables":
                return self._base.variable_ideal()
            case "maximal":
                with self._parser.placed(node.position):
                    return self._base.maximal_ideal()
            case "jacobian":
                places = [self._places[name] for name in self._base.presentation.variables]
                given = self.generators(node.parts[0])
                return [polynomials.derivative(f, i, self._modulus) for f in given for i in places]
            case "inverse":
                return self._inverse(self._value(node.parts[0]), node)
            case "power":
                return self._power(node)
            case "product":
                return self._product_of(node)
            case "negative":
                return self._negative(node)
        return self._sum(node)

    def _named(self, node: Node) -> Polynomial:
        if node.name in self._places:
            return {polynomials.variable(self._places[node.name], len(self._names)): 1}
        if node.name in self._ones:
            return self._one
        if (root := self._base.root(node.name)) is not None:
            return root
        raise self._parser.undeclared(node, list(self._places))

    def _negative(self, node: Node) -> _Value:
        value = self._value(node.parts[0])
        if isinstance(value, list):
            self._refuse_parameter(node)
            return value
        return _Fraction(polynomials.negative(value.above), value.below)

    def _refuse_parameter(self, node: Node) -> None:
        """In x^2 - m, the letter is more likely a number without a value than the maximal ideal."""
        if any(part.kind == "maximal" for part in node.walk()):
            cause = (
                "m is ambiguous here: give it a value, or for the maximal ideal write (f, m^2) or (f) + m^2"
            )
            raise self._parser.error(cause, node.position)

    def _sum(self, node: Node) -> _Value:
        values = [self._value(part) for part in node.parts]
        fractions = [value for value in values if isinstance(value, _Fraction)]
        if len(fractions) == len(values):
            return self._total(fractions)
        self._refuse_difference(node, values)
        loose = [part for part, value in zip(node.parts, values, strict=True) if isinstance(value, _Fraction)]
        if not all(map(_in_brackets, loose)):
            self._refuse_parameter(node)
            if len(loose) > 1:
                cause = "an ideal plus several terms is ambiguous: write I + (f + g), or I + (f) + (g)"
                raise self._parser.error(cause, node.position)
        return [f for value in values for f in _generators(value)]

    def _refuse_difference(self, node: Node, values: list[_Value]) -> None:
        """Beside an ideal, an equation or a difference makes sense only with 0."""
        nonzero = [part for part, value in zip(node.parts, values, strict=True) if any(_generators(value))]
        for part, value in zip(node.parts, values, strict=True):
            if part.kind == "negative" and isinstance(value, list) and len(nonzero) > 1:
                cause = (
                    "an ideal cannot be subtracted, or set equal to anything but 0: write out the relations"
                )
                raise self._parser.error(cause, part.position)

    def _total(self, fractions: list[_Fraction]) -> _Fraction:
        common: Counter[_Factor] = Counter()
        for fraction in fractions:
            common |= fraction.below
        terms = (self._times_all(f.above, common - f.below) if common else f.above for f in fractions)
        return _Fraction(polynomials.total(terms, self._modulus), common)

    def _times_all(self, f: Polynomial, factors: Counter[_Factor]) -> Polynomial:
        return self._multiply([f, *(self._raise(dict(g), e) for g, e in factors.items())])

    def _multiply(self, factors: Iterable[Polynomial]) -> Polynomial:
        return reduce(lambda f, g: polynomials.product(f, g, self._modulus), factors)

    def _raise(self, f: Polynomial, exponent: int) -> Polynomial:
        return polynomials.power(f, exponent, len(self._names), self._modulus)

    def _product_of(self, node: Node) -> _Value:
        result = self._factor(node.parts[0])
        for part in node.parts[1:]:
            if part.kind == "inverse":
                result = self._divided(result, self._value(part.parts[0]), part)
            else:
                result = self._product(result, self._factor(part))
        return result

    def _factor(self, node: Node) -> _Value:
        value = self._value(node)
        if isinstance(value, _Fraction) and value.above.keys() == self._one.keys():
            self._parser.factors.update(value.above.values())
        return value

    def _product(self, left: _Value, right: _Value) -> _Value:
        if isinstance(left, _Fraction) and isinstance(right, _Fraction):
            return _Fraction(self._multiply([left.above, right.above]), left.below + right.below)
        require_within("terms", len(_generators(left)) * len(_generators(right)), "a product of ideals")
        return [self._multiply([f, g]) for f in _generators(left) for g in _generators(right)]

    def _divided(self, above: _Value, below: _Value, node: Node) -> _Value:
        """A division that comes out exactly, like (x^7 - 1)/(x - 1), needs no unit."""
        if isinstance(above, _Fraction) and isinstance(below, _Fraction) and not below.below:
            exact = polynomials.exact_quotient(above.above, below.above, self._modulus)
            if exact is not None:
                return _Fraction(exact, above.below)
            if self._parser.dialect == "Singular" and self._has_variables(below.above):
                cause = "Singular drops the remainder of this division: write out its result"
                raise self._parser.error(cause, node.position)
        return self._product(above, self._inverse(below, node))

    def _has_variables(self, f: Polynomial) -> bool:
        places = [self._places[name] for name in self._base.presentation.variables]
        return any(monomial[place] for monomial in f for place in places)

    def _inverse(self, value: _Value, node: Node) -> _Fraction:
        """The reciprocal of a fraction. Its numerator joins the `denominators`, which must be units."""
        if isinstance(value, list):
            raise self._parser.error(
                "a relation cannot divide by an ideal, or give it a negative exponent", node.position
            )
        if not self._names:
            raise self._parser.error(
                "a modulus is an integer, so it cannot divide or have a negative exponent", node.position
            )
        self.denominators.append(Denominator(value.above, self._names))
        below: Counter[_Factor] = Counter([frozenset(value.above.items())])
        if list(value.above.values()) == [1]:  # A monomial is the product of its variables.
            (monomial,) = value.above
            powers = {polynomials.variable(i, len(monomial)): e for i, e in enumerate(monomial) if e}
            below = Counter({frozenset([(variable, 1)]): e for variable, e in powers.items()})
        return _Fraction(self._times_all(self._one, value.below), below)

    def _power(self, node: Node) -> _Value:
        base, written = self._value(node.parts[0]), node.parts[1]
        if written.square and written.kind == "tuple" and len(written.parts) == 1:
            written = written.parts[0]._replace(square=True)
        exponent = self._parser.integer(written, "an exponent")
        if exponent < 0:
            base, exponent = self._inverse(base, node), -exponent
        require_within("exponent", exponent, "an exponent")
        if isinstance(base, _Fraction):
            below = Counter({factor: e * exponent for factor, e in base.below.items()})
            return _Fraction(self._raise(base.above, exponent), +below)
        if written.square:
            return self._frobenius_power(base, exponent, node)
        return self._ideal_power(base, exponent)

    def _frobenius_power(self, ideal: list[Polynomial], q: int, node: Node) -> list[Polynomial]:
        """I^[q] has the q-th powers of the generators, where that does not depend on their choice."""
        p = self._modulus
        is_additive = q > 0 and prime_power(p) == (p, 1) and prime_power(q) == (p, logarithm(q, p))
        is_monomial = q > 0 and all(len(f) <= 1 for f in ideal)
        if not (q == 1 or is_additive or is_monomial):
            raise self._parser.error(
                "I^[q] is ambiguous unless I has monomial generators or q is a power of the prime "
                "characteristic: write out the powers",
                node.position,
            )
        return [self._raise(f, q) for f in ideal]

    def _ideal_power(self, ideal: list[Polynomial], exponent: int) -> list[Polynomial]:
        if not ideal:
            return [] if exponent else [self._one]
        small = min(len(ideal), exponent) < 200
        size = comb(len(ideal) + exponent - 1, exponent) if small else len(ideal) * exponent**2
        require_within("terms", size, "a power of an ideal")
        ladders = [[self._one] for _ in ideal]
        for f, ladder in zip(ideal, ladders, strict=True):
            for _ in range(exponent):
                ladder.append(self._multiply([ladder[-1], f]))
        return [
            self._multiply([self._one, *(ladders[i][e] for i, e in Counter(choice).items())])
            for choice in combinations_with_replacement(range(len(ideal)), exponent)
        ]


def univariate(parser: Parser, node: Node, base: Presentation) -> tuple[str, Polynomial]:
    """The one new name in a polynomial over the base, and the polynomial with that as its last variable."""
    names = {part.name for part in node.walk() if part.kind == "name"} - base.spellings.keys()
    if len(names) != 1:
        raise parser.error("expected a polynomial in one new variable, such as x^3 + x + 1", node.position)
    reader = RelationReader(parser, Scope(base.adjoin(names)))
    found = reader.generators(node)
    if len(found) != 1 or reader.denominators:
        raise parser.error("expected one polynomial, such as x^3 + x + 1", node.position)
    return names.pop(), found[0]
