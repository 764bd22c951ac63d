"""Elements and linear equations over a ring, from text or from sympy."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import reduce
from typing import Generic, Literal, NamedTuple, Protocol, Self, TypeVar

from ringlab.algebra.polynomials import Polynomial
from ringlab.errors import AmbiguityError, InputError, NotAUnitError
from ringlab.markup import shorten
from ringlab.reading.syntax import Parser, factorisations, shallow
from ringlab.reading.tokens import Token
from ringlab.reading.trees import Node
from ringlab.rings.conversion import sympy_text
from ringlab.rings.presentation import ALPHA

_ONE = Node("number", 0, value=1)


class Arithmetic(Protocol):
    """The operations of `Element` that an expression can ask for."""

    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...


E = TypeVar("E", bound=Arithmetic)


class RingOf(Protocol[E]):
    """A `Ring`, with `E` for the type of its elements. `Ring` imports this module."""

    zero: E
    one: E

    @property
    def characteristic(self) -> int: ...
    @property
    def names(self) -> Mapping[str, E]: ...
    @property
    def summands(self) -> Sequence[RingOf[E]]: ...
    def __call__(self, value: object, /) -> E: ...
    def _evaluate(self, f: Polynomial, /) -> E: ...


class _Form(NamedTuple, Generic[E]):
    """A linear combination of unknowns, plus a constant."""

    terms: dict[str, E]
    constant: E

    def times(self, c: E) -> _Form[E]:
        return _Form({name: c * a for name, a in self.terms.items()}, c * self.constant)


class Evaluator(Generic[E]):
    """Evaluates trees in a ring. With `unknowns`, a name that is no generator is an unknown."""

    def __init__(self, ring: RingOf[E], parser: Parser, unknowns: bool = False) -> None:
        self.ring, self.parser, self.unknowns = ring, parser, unknowns

    def form(self, node: Node) -> _Form[E]:
        """The value of a tree. A product of two unknowns, or a power of one, is an error."""
        ring = self.ring
        match node.kind:
            case "number":
                return _Form({}, ring(node.value))
            case "name" if node.name in ring.names:
                return _Form({}, ring.names[node.name])
            case "name" if self.unknowns:
                return _Form({node.name: ring.one}, ring.zero)
            case "name" if node.name.replace("_", "") in ring.names:  # LaTeX writes x1 as x_{1}.
                return _Form({}, ring.names[node.name.replace("_", "")])
            case "name":
                raise self.parser.undeclared(node, list(ring.names))
            case "negative":
                return self.form(node.parts[0]).times(-ring.one)
            case "sum":
                return self._sum(node)
            case "product":
                return reduce(self._product, node.parts[1:], self.form(node.parts[0]))
            case "tuple":
                return _Form({}, self._tuple(node))
        return self._power(node)

    def _sum(self, node: Node) -> _Form[E]:
        terms: dict[str, E] = {}
        constant, others = self.ring.zero, list(node.parts)
        if len(others) > 3:
            constant, others = self._monomials(others)
        for form in map(self.form, others):
            constant += form.constant
            for name, a in form.terms.items():
                terms[name] = terms[name] + a if name in terms else a
        return _Form(terms, constant)

    def _monomials(self, nodes: Sequence[Node]) -> tuple[E, list[Node]]:
        """The sum of the terms like -3*x^2*y, which the ring looks up all at once, and the other terms."""
        places = {name: place for place, name in enumerate(self.ring.names)}
        f, others = Polynomial(), []
        for node in nodes:
            c, exponents, factors = 1, [0] * len(places), [node]
            for factor in factors:
                base, exponent = factor.parts if factor.kind == "power" else (factor, _ONE)
                if factor.kind == "number":
                    c = c * factor.value % self.ring.characteristic
                elif factor.kind in ("product", "negative"):
                    c = -c if factor.kind == "negative" else c
                    factors += factor.parts
                elif base.kind == "name" and base.name in places and exponent.kind == "number":
                    exponents[places[base.name]] += exponent.value
                else:
                    others.append(node)
                    break
            else:
                f[tuple(exponents)] = f.get(tuple(exponents), 0) + c
        return self.ring._evaluate(f), others

    def _product(self, left: _Form[E], node: Node) -> _Form[E]:
        right = self.form(node)
        if left.terms and right.terms:
            names = [next(iter(form.terms)) for form in (left, right)]
            cause = (
                f"the product of the two unknowns {shorten(names[0])} and {shorten(names[1])} is not linear"
            )
            raise self.parser.error(cause + self._hint(names), node.position)
        return left.times(right.constant) if left.terms else right.times(left.constant)

    def _hint(self, names: list[str]) -> str:
        for name in names:
            for reading in factorisations(name, list(self.ring.names)):
                meant = "*".join(f"{generator}^{e}" if e else generator for generator, e in reading)
                return f"; if {name} is a coefficient, write {meant}"
        if ALPHA in self.ring.names:
            return f"; the generator of the coefficients is called {ALPHA}"
        if self.ring.names:
            return f"; the generators of the ring are {shorten(', '.join(self.ring.names))}"
        return ""

    def _power(self, node: Node) -> _Form[E]:
        """A power or an inverse, which must not be of an unknown."""
        base = self.form(node.parts[0])
        exponent = -1 if node.kind == "inverse" else self.parser.integer(node.parts[1], "an exponent")
        if exponent == 1 and isinstance(self.parser, _StoredParser):
            return base
        is_bit = exponent == 1 and (base.terms or node.parts[0].kind == "number")
        if self.unknowns and self.ring.characteristic == 2 and is_bit:
            raise self.parser.error("^ is a power here: for the exclusive or, write + or ⊕", node.position)
        if base.terms:
            name = next(iter(base.terms))
            use = "dividing by" if node.kind == "inverse" else "a power of"
            raise self.parser.error(
                f"{use} the unknown {shorten(name)} is not linear{self._hint([name])}", node.position
            )
        try:
            return _Form({}, base.constant**exponent)
        except NotAUnitError as error:
            raise NotAUnitError(str(self.parser.error(str(error), node.position))) from None

    def _tuple(self, node: Node) -> E:
        summands = self.ring.summands
        if len(summands) == 1 or len(summands) != len(node.parts):
            shape = f"has {len(summands)} parts" if len(summands) > 1 else "is not a tuple"
            raise self.parser.error(f"an element of {shorten(str(self.ring))} {shape}", node.position)
        placed = zip(summands, node.parts, strict=True)
        return self.ring([Evaluator(ring, self.parser).form(part).constant for ring, part in placed])


def parse_element(ring: RingOf[E], text: str) -> E:
    parser = Parser(text, list(ring.names))
    with shallow():
        node = parser.expression()
        parser.expect("end", "an operator or the end")
        return Evaluator(ring, parser).form(node).constant


def parse_generators(ring: RingOf[E], text: str) -> list[E]:
    """One element or several with commas. Brackets around them mean a tuple only in a product."""
    parser = Parser(text, list(ring.names))
    with shallow():
        nodes = parser.listing()
        parser.expect("end", "an operator, a comma or the end")
        if [node.kind for node in nodes] == ["tuple"] and (
            len(ring.summands) == 1 or {part.kind for part in nodes[0].parts} == {"tuple"}
        ):
            nodes = list(nodes[0].parts)
        for part in (part for node in nodes for part in node.walk() if part.may_add_ideals()):
            cause = "(f) + (g) may be a sum of ideals or of elements: write f, g or f + g"
            raise AmbiguityError.at(cause, text, part.position)
        return [Evaluator(ring, parser).form(node).constant for node in nodes]


Mode = Literal["typed", "literal", "stored"]
"""Typed text needs one reading. In literal text u(2) is a product. In stored text nothing is in doubt."""


class _EquationParser(Parser):
    """In an equation any name has a meaning, so a bracket is a factor only if it can be nothing else."""

    def __init__(self, text: str, generators: Collection[str], multiplies_calls: bool) -> None:
        super().__init__(text)
        self._generators, self._multiplies_calls = generators, multiplies_calls

    def check_adjacent(self, before: Node, after: Token, node: Node) -> None:
        if after.kind not in ("(", "{"):
            return
        inside = node.parts[0] if node.kind == "power" and not node.bracketed else node
        names = {part.name for part in inside.walk() if part.kind == "name"}
        if before.kind == "name" and not before.bracketed:
            if self._multiplies_calls and inside.kind == "number":
                return
            if before.name not in self._generators and not (
                inside.parts and names and names <= set(self._generators)
            ):
                name, call = (
                    shorten(before.name),
                    shorten(self.text[before.position : self.last.position + 1]),
                )
                cause = f"{call} may be an indexed unknown or a product; write {name}[...] or {name}*(...)"
                raise AmbiguityError.at(cause, self.text, before.position)
        super().check_adjacent(before, after, node)
        if inside.kind == "number" and self.next.kind in ("end", ".", ",", ";") and self.text.count("(") == 1:
            raise AmbiguityError.at(
                "this may be a modulus or a factor; write (mod m), or *", self.text, after.position
            )
        is_one_unknown = inside.kind == "name" and inside.name not in self._generators and after.kind == "("
        is_one_term = inside.kind not in ("sum", "negative", "tuple") and node is inside
        if (is_one_unknown and not before.bracketed) or (is_one_term and self.is_spaced(after)):
            cause = "this may be a label or a factor; leave it out, or write * before it"
            raise AmbiguityError.at(cause, self.text, after.position)


class _StoredParser(Parser):
    def check_adjacent(self, before: Node, after: Token, node: Node) -> None:
        """An equation that ringlab has stored was accepted as a product."""


def parse_equation(ring: RingOf[E], text: str, mode: Mode = "typed") -> tuple[dict[str, E], E]:
    """The coefficient of each unknown, which may be 0, and the constant on the right."""
    parser = _StoredParser(text) if mode == "stored" else _EquationParser(text, ring.names, mode == "literal")
    with shallow():
        left = parser.expression()
        parser.expect("=", "an operator or '='")
        right = parser.expression()
        parser.accept(".", ";", ",")
        parser.expect("end", "an operator or the end of the equation")
        difference = Node("sum", 0, (left, Node("negative", right.position, (right,))))
        terms, constant = Evaluator(ring, parser, unknowns=True).form(difference)
    return terms, -constant


def linear_from_sympy(ring: RingOf[E], equation: object) -> tuple[dict[str, E], E]:
    """The same for a sympy equation, or an expression that is to be 0."""
    if isinstance(equation, bool) or type(equation).__name__ in ("BooleanTrue", "BooleanFalse"):
        raise InputError(
            f"sympy has decided this equation over the integers ({equation}); use Eq(..., evaluate=False)"
        )
    text = sympy_text(equation, characteristic=ring.characteristic)
    return parse_equation(ring, text if "=" in text else f"{text} = 0")
