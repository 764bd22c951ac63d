"""Rings as people write them: on a keyboard, in LaTeX, and in Sage, Magma, Macaulay2 and GAP."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from math import gcd
from typing import NamedTuple, TypeVar

from ringlab.algebra.integers import abbreviate
from ringlab.budget import require_within
from ringlab.errors import InputError, ParseError
from ringlab.markup import shorten
from ringlab.rings.presentation import Presentation
from ringlab.rings.text.relations import RelationReader
from ringlab.rings.text.syntax import Node, Parser, shallow
from ringlab.rings.text.tokens import CLOSING, Token, tokenize

_T = TypeVar("_T")

_SHORT = re.compile(r"(ZZ|Z|GF|FF|F)(?:_?([0-9]+)|_(\w*)|)(x(?:Z|G|F)\w*|x)?")
_INTEGERS = {"integers", "integerring", "zmod", "zmodnz", "integermodring", "residueclassring", "zn"}
_FIELDS = {"gf", "finitefield", "galoisfield"}
_INFINITE = {"Q", "QQ", "R", "RR", "C", "CC", "Rationals", "RationalField"}
_QUOTES = ("'", '"')


class Written(NamedTuple):
    """One summand of a ring, with what its notation promises beyond the presentation."""

    presentation: Presentation
    gaussian: bool = False
    """It was written with [i], which may mean a square root of -1."""
    free_rank: int | None = None
    """It was written as a sum of this many copies of its coefficients, as in Z_4 + uZ_4."""


def name_key(name: str) -> str:
    """Names of rings match whatever their letter case and underscores."""
    return name.replace("_", "").lower()


def read_summands(text: str, named: Mapping[str, str], field: Presentation | None = None) -> list[Written]:
    """The summands of a ring. `named` gives the text for a name, and `field` replaces the coefficients."""
    with shallow():
        return _RingReader(text, named, field).whole()


class _RingReader(Parser):
    def __init__(self, text: str, named: Mapping[str, str], field: Presentation | None) -> None:
        super().__init__(text)
        self.named, self.field = named, field

    def whole(self) -> list[Written]:
        if self.next.kind == "name" and self.peek(1).kind == "=":
            self.take(), self.take()
        summands = self._product()
        self.accept(".", ";", ",")
        self.expect("end", "the end of the ring")
        return summands

    def _placed(self, position: int, build: Callable[[], _T]) -> _T:
        try:
            return build()
        except InputError as error:
            raise (error if isinstance(error, ParseError) else self.error(str(error), position)) from None

    def _product(self) -> list[Written]:
        summands = self._summand()
        while self.accept("×", "⊕", "*") or self._accept_cross():
            summands += self._summand()
            require_within("variables", len(summands), "the number of summands")
        return summands

    def _accept_cross(self) -> bool:
        word = self.next
        if word.kind != "name" or word.text[0] not in "xX":
            return False
        self.take()
        self.push(*(token._replace(position=word.position + 1) for token in tokenize(word.text[1:])[:-1]))
        return True

    def _summand(self) -> list[Written]:
        summands = self._primary()
        while True:
            position = self.next.position
            if self.accept("^"):
                copies = self.integer(self.factor(), "the number of copies")
                if copies < 1:
                    raise self.error("with no copies this is the zero ring", position)
                require_within("variables", copies * len(summands), "the number of summands")
                summands *= copies
            elif self.accept("["):
                summands = [self._adjoin(self._single(summands), self._variables("]"), position)]
            elif self.accept("/") or any(
                map(self.accept_words, ["mod", "modulo", ". quotient", ". quo", ". quotient_ring"])
            ):
                summands = [self._divide(self._single(summands), self._ideal)]
            elif self.next.kind == "+":
                return [self._sum_of_copies(self._single(summands))]
            else:
                return summands

    def _single(self, summands: list[Written]) -> Written:
        if len(summands) > 1:
            raise self.error("a product takes no variables or relations of its own: give them to each factor")
        return summands[0]

    def _primary(self) -> list[Written]:
        with self.nested():
            if bracket := self.accept("(", "{"):
                summands = self._product()
                self.expect(CLOSING[bracket.kind])
                return summands
            if self.accept("÷"):
                return [self._divide(self._single(self._primary()), self._ideal)]
            word = self.expect("name", "a ring, such as Z/8 or GF(2)[x]/(x^2)")
            return self._placed(word.position, lambda: self._by_name(word))

    def _by_name(self, word: Token) -> list[Written]:
        key = name_key(word.text)
        for name, text in self.named.items():
            if name_key(name) == key:
                others = {other: spelt for other, spelt in self.named.items() if other != name}
                return _RingReader(text, others, self.field).whole()
        if key == "quo" and self.accept("<"):
            above = self._single(self._product())
            self.expect("|")
            quotient = self._divide(above, self.listing)
            self.expect(">")
            return [quotient]
        if key == "polynomialring" and self.accept("("):
            base = self._single(self._product())
            self.expect(",")
            if self.accept("number"):
                self.expect(",", "the names of the variables")
            return [self._adjoin(base, self._variables(")"), word.position)]
        return [Written(self._coefficients(word))]

    def _coefficients(self, word: Token) -> Presentation:
        key = word.text.lower()
        if key in _INTEGERS:
            return Presentation(gcd(*self._arguments("the modulus", (0, 1))))
        if key in ("gr", "galoisring"):
            *base, degree = self._arguments("a parameter", (2, 3))
            return Presentation.galois_ring(self._power(base), degree)
        if key in _FIELDS and self.next.kind == "(":
            return Presentation.galois_field(self._power(self._arguments("the order", (1, 2))))
        if match := _SHORT.fullmatch(word.text) or _SHORT.fullmatch(word.text.upper()):
            return self._short_form(word, match)
        if word.text in _INFINITE:
            raise InputError(f"the ring is infinite: its coefficients are {word.text}")
        if word.text in ("k", "K"):
            raise InputError(f"the field {word.text} has no size: write GF(2), say")
        close = get_close_matches(word.text[:60].lower(), [name.lower() for name in self.named], 1, 0.5)
        hints = [f"; did you mean {name}?" for name in self.named if name.lower() in close]
        raise InputError(
            f"no ring is named {shorten(word.text)}" + [*hints, ", in the catalog or otherwise"][0]
        )

    def _power(self, numbers: list[int]) -> int:
        base, exponent = [*numbers, 1][:2]
        parts = (Node("number", 0, value=base), Node("number", 0, value=exponent))
        return self.integer(Node("power", self.next.position, parts), "the order")

    def _arguments(self, role: str, counts: tuple[int, ...]) -> list[int]:
        numbers = []
        if self.accept("("):
            while self.next.kind != ")":
                if quote := self.accept(*_QUOTES):  # Sage's name for a generator; ours is always alpha.
                    self.expect("name"), self.expect(quote.kind)
                else:
                    numbers.append(self.integer(self.expression(), role))
                if not self.accept(","):
                    break
            self.expect(")")
        if len(numbers) not in counts:
            raise InputError(
                f"expected {' or '.join(map(str, counts))} numbers in brackets, not {len(numbers)}"
            )
        return numbers

    def _short_form(self, word: Token, match: re.Match[str]) -> Presentation:
        """Z, Z4, Z_4, Z_{2^2}, and the same for fields."""
        letter, number, symbol, rest = match.groups()
        integers = letter[0] == "Z"
        if symbol:
            raise InputError(f"the size must be a number, and {shorten(symbol)} has no value")
        if rest:
            self.push(Token("name", rest, word.position + match.start(4)))
        if number:
            self.push(Token("number", number, word.position))
        elif symbol is None and (rest or self.next.kind not in ("(", "number")):
            if not integers:
                raise InputError(f"the field {letter} has no size: write GF(2), say")
            return Presentation(0)
        size = self.integer(self._atom(), "the size")
        shown = abbreviate(size)
        if integers and symbol is None and not number:
            raise InputError(
                f"{letter}({shown}) is ambiguous (in GAP, a field element): write GF({shown}) or Z/{shown}"
            )
        if self.next.kind == "^" and letter != "GF":
            k = shorten(self.peek(1).text) if self.peek(1).kind == "number" else "k"
            readings = (
                f"Z/{shown}^{k} or (Z/{shown})^{k}" if integers else f"GF({shown}^{k}) or GF({shown})^{k}"
            )
            raise InputError(f"this power is ambiguous: write {readings}")
        return Presentation(abs(size)) if integers else Presentation.galois_field(size)

    def _variables(self, closing: str) -> list[str]:
        names, depth = [], 0
        if closing == "]" and self.next.kind == "[":
            raise self.error("power series are not supported: write [x] and give a power of x as a relation")
        while True:
            while opening := self.accept(*_QUOTES, "[", "("):
                depth += opening.kind in CLOSING
            names.append(self.expect("name", "a variable").text)
            while self.accept(*_QUOTES) or (depth and self.accept("]", ")") and (depth := depth - 1) >= 0):
                pass
            if not self.accept(","):
                self.expect(closing, f"a comma or {closing!r}")
                return names

    def _adjoin(self, written: Written, names: list[str], position: int) -> Written:
        base = written.presentation
        if self.field and not base.variables:
            base = self.field
        return Written(self._placed(position, lambda: base.adjoin(names)), written.gaussian or names == ["i"])

    def _ideal(self) -> list[Node]:
        if self.accept_words("ideal") and (quote := self.accept(*_QUOTES)):
            nodes = self.listing()
            self.expect(quote.kind)
            return nodes
        factors = [self.factor()]
        while self.next.kind in ("(", "<") or (self.next.kind == "*" and self._continues_ideal(self.peek(1))):
            self.accept("*")
            factors.append(self.factor())
        node = Node("product", factors[0].position, tuple(factors))
        if self.next.kind == "+" and self.peek(1).kind in ("(", "<"):
            self.take()
            with self.nested():
                return [node, *self._ideal()]
        return [node]

    def _continues_ideal(self, token: Token) -> bool:
        return (
            token.kind == "number"
            or token.text in self.variables
            or (bool(self.variables) and token.kind in CLOSING)
        )

    def _divide(self, written: Written, read: Callable[[], list[Node]]) -> Written:
        base = written.presentation
        if (
            not base.names
            and (symbol := re.fullmatch(r"([a-z]\w*?)Z*", self.next.text))
            and symbol[1] != "ideal"
        ):
            raise self.error(f"the modulus must be a number, and {shorten(symbol[1])} has no value")
        self.variables = base.names
        nodes, self.variables = read(), ()
        reader = RelationReader(self, base.names, base.modulus)
        relations = [f for node in nodes for f in reader.generators(node)]
        if base.names:
            return written._replace(presentation=base.relate(relations))
        if suffix := re.fullmatch(r"ZZ?(x\w*)?", self.next.text):
            word = self.take()
            self.push(*[Token("name", suffix[1], word.position)] * bool(suffix[1]))
        return Written(replace(base, modulus=gcd(base.modulus, *(f[()] for f in relations if f))))

    def _sum_of_copies(self, written: Written) -> Written:
        """Z_4 + uZ_4, u^2 = 0: the notation of coding theory."""
        base, start, copies = written.presentation, self.next.position, 1
        names: dict[str, None] = {}
        while self.accept("+"):
            while self.next.kind in ("name", "^", "number", "*", "{", "}"):
                word = self.take()
                found = re.fullmatch(r"(.*?)((?:ZZ|Z|GF|FF|F)(?:_?[0-9]+|_)?)?", word.text)
                if word.kind == "name" and found:
                    names |= dict.fromkeys(re.findall(r"alpha|[^\W\d_](?:_?[0-9]+)?", found[1]))
                    if found[2]:
                        self.push(Token("name", found[2], word.position))
                        break
            [copy] = self._primary()
            if self.accept("/"):
                copy = self._divide(copy, lambda: [self.factor()])
            if copy.presentation != base or not names:
                raise self.error(
                    "expected multiples of one ring, as in Z_4 + uZ_4; for a direct sum, write x", start
                )
            copies += 1
        extended = self._adjoin(written, list(names), start)
        separator = self.accept(",", ";", "|")
        if not (
            self.accept_words("with") or self.accept_words("where") or separator or self.next.kind == "("
        ):
            raise self.error(
                f"the ring is not determined without a relation: add one, as in ', {min(names)}^2 = 0'"
            )
        return Written(self._divide(extended, self._conditions).presentation, free_rank=copies)

    def _conditions(self) -> list[Node]:
        # Without this, "and" would be read as one more factor.
        self._pending = [t._replace(kind=",") if t.text == "and" else t for t in self._pending]
        nodes = self.equalities()
        while self.accept(","):
            self.accept(",")
            nodes += self.equalities()
        return nodes
