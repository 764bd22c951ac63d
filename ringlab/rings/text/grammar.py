"""Rings as people write them: on a keyboard, in LaTeX, and in Sage, Magma, Macaulay2 and GAP."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from math import gcd
from typing import NamedTuple, TypeVar

from ringlab.budget import require_within
from ringlab.errors import InputError, ParseError
from ringlab.markup import shorten
from ringlab.rings.presentation import Presentation
from ringlab.rings.text.relations import RelationReader
from ringlab.rings.text.scalars import read_scalars
from ringlab.rings.text.syntax import Node, Parser, shallow
from ringlab.rings.text.tokens import CLOSING, QUOTES, Token, tokenize
from ringlab.rings.text.variables import read_variables, variables_of

_T = TypeVar("_T")

_QUOTIENTS = ("/", "mod", "modulo", ". quotient", ". quo", ". quotient_ring")
# In Z_4 + uZ_4, a multiplier and the name of a ring run together.
_COPY = re.compile(r"(.*?)((?:ZZ|Z|GF|FF|F)(?:_?[0-9]+|_)?)(.*)")


class Written(NamedTuple):
    """One summand of a ring, with what its notation says beyond the presentation."""

    presentation: Presentation
    gaussian: bool = False
    """It was written with [i], which may mean a square root of -1."""
    bracketed: bool = False
    """Its coefficients were written as `str` writes them, (Z/m), which marks a polynomial ring."""
    multipliers: tuple[str, ...] = ()
    """It was written as Z_4 + uZ_4, which says that 1 and these are a basis."""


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
        self._assigned: dict[str, list[Written]] = {}
        self._announced: list[str] = []

    def whole(self) -> list[Written]:
        """One ring, or several statements of which each uses the one before."""
        summands = self._statement()
        while True:
            ended = False
            while mark := self.accept(".", ";", ","):
                ended |= mark.kind == ";"
            ended |= self.text[: self.next.position].rstrip(" \t").endswith("\n")
            if self.next.kind == "end" or not (ended and self._assigned):
                self.expect("end", "the end of the ring")
                return summands
            summands = self._statement()

    def _statement(self) -> list[Written]:
        name = None
        if self.next.kind == "name" and self.next.text != "quo" and self._assigns():
            name = self.take().text
            self.accept(".")
            self._announced = read_variables(self, ">") if self.accept("<") else []
            self.expect("=")
        summands = self._product()
        if summands[0].presentation.variables and self._accept_conditions():
            summands = [self._divide(self._single(summands), self._conditions)]
        if name:
            self._assigned[name] = summands
        return summands

    def _assigns(self) -> bool:
        return self.peek(1).kind in ("=", "<") or (self.peek(1).kind, self.peek(2).kind) == (".", "<")

    def _placed(self, position: int, build: Callable[[], _T]) -> _T:
        try:
            return build()
        except InputError as error:
            raise (error if isinstance(error, ParseError) else self.error(str(error), position)) from None

    def _product(self) -> list[Written]:
        summands = self._summand()
        while self.accept("×", "⊕", "*") or self._accept_cross():
            summands = summands + self._summand()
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
                summands = summands * copies
            elif self.accept("["):
                names = self._announced if self._announced and self.accept("]") else read_variables(self, "]")
                summands = [self._adjoin(self._single(summands), names, position)]
            elif any(map(self.accept_words, _QUOTIENTS)):
                summands = [self._divide(self._single(summands), self._ideal)]
            elif self.next.kind == "+" or (
                self.next.kind == "⊕" and re.fullmatch(r"[a-y]+[ZF]_?\d*", self.peek(1).text)
            ):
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
                return [summand._replace(bracketed=bracket.kind == "(") for summand in summands]
            if self.accept("÷"):
                return [self._divide(self._single(self._primary()), self._ideal)]
            word = self.expect("name", "a ring, such as Z/8 or GF(2)[x]/(x^2)")
            return self._assigned.get(word.text) or self._placed(word.position, lambda: self._by_name(word))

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
            return [self._polynomial_ring(word.position)]
        if scalars := read_scalars(self, word):
            return [Written(scalars)]
        close = get_close_matches(word.text[:60].lower(), [name.lower() for name in self.named], 1, 0.5)
        hints = [f"; did you mean {name}?" for name in self.named if name.lower() in close]
        raise InputError(
            f"no ring is named {shorten(word.text)}" + [*hints, ", in the catalog or otherwise"][0]
        )

    def _polynomial_ring(self, position: int) -> Written:
        base, count = self._single(self._product()), None
        if self.next.kind == "," and self.peek(1).kind == "number":
            self.take()
            count = self.integer(self.atom(), "the number of variables")
        if self._announced and self.accept(")"):
            names = self._announced
        else:
            self.expect(",", "the names of the variables")
            names = read_variables(self, ")")
        if count not in (None, len(names)):
            raise InputError(
                f"the number of variables is not that of their names, {len(names)}: name each one"
            )
        return self._adjoin(base, names, position)

    def _adjoin(self, written: Written, names: list[str], position: int) -> Written:
        base = self.field if self.field and not written.presentation.variables else written.presentation
        extended = self._placed(position, lambda: base.adjoin(names))
        return Written(extended, written.gaussian or names == ["i"], written.bracketed)

    def _ideal(self) -> list[Node]:
        if self.accept_words("ideal") and (quote := self.accept(*QUOTES)):
            nodes = self.listing()
            self.expect(quote.kind)
            return nodes
        bracketed, factors = self.next.kind in CLOSING, [self.factor()]
        while self.next.kind in ("(", "<") or (self.next.kind == "*" and self._continues_ideal(self.peek(1))):
            self.accept("*")
            factors.append(self.factor())
        node = Node("product", factors[0].position, tuple(factors))
        if self.variables and self.next.kind in ("+", "-"):
            if not (
                bracketed and self.accept("+") and (self.next.kind in CLOSING or self.next.text == "ideal")
            ):
                raise self.error(
                    "it is unclear where the relations end: put them in brackets, as in /(x^2 + 1)"
                )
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
        self.variables = list(base.spellings)
        nodes, self.variables = read(), ()
        # In Z/(4Z), the ring's own name stands for 1.
        reader = RelationReader(self, base, ones=() if base.names else ("Z", "ZZ"))
        relations = [f for node in nodes for f in reader.generators(node)]
        if base.names:
            return written._replace(presentation=base.relate(relations))
        if suffix := re.fullmatch(rf"ZZ?(?:_?{base.modulus % 10**50})?(x\w*)?", self.next.text):
            word = self.take()
            self.push(*[Token("name", suffix[1], word.position)] * bool(suffix[1]))
        return Written(replace(base, modulus=gcd(base.modulus, *(f[()] for f in relations if f))))

    def _sum_of_copies(self, written: Written) -> Written:
        """Z_4 + uZ_4, u^2 = 0: the notation of coding theory."""
        start, multipliers = self.next.position, []
        while self.accept("+", "⊕"):
            before = self._multiplier()
            copy = self._single(self._primary())
            if self.accept("/"):
                copy = self._divide(copy, lambda: [self.factor()])
            multipliers.append(before + self._multiplier())
            if copy.presentation != written.presentation or not variables_of(multipliers[-1:]):
                raise self.error(
                    "expected multiples of one ring, as in Z_4 + uZ_4; for a direct sum, write x", start
                )
        names = variables_of(multipliers)
        extended = self._adjoin(written, names, start)
        if not (self._accept_conditions() or self.next.kind == "("):
            raise self.error(
                f"the ring is not determined without a relation: add one, as in ', {names[0]}^2 = 0'"
            )
        return Written(self._divide(extended, self._conditions).presentation, multipliers=tuple(multipliers))

    def _multiplier(self) -> str:
        """The factors up to a ring's name, which is left to read, or up to the end of the term."""
        text = ""
        while self.next.kind in ("name", "^", "number", "*", "{", "}") and self.next.text not in (
            "with",
            "where",
        ):
            word = self.take()
            if found := _COPY.fullmatch(word.text):
                self.push(*[Token("name", part, word.position) for part in found.groups()[1:] if part])
                text += f" {found[1]}"
                break
            text += f" {word.text}"
        return text.replace("*", " ")

    def _accept_conditions(self) -> bool:
        ahead = self.next.kind in (",", "|") and self.peek(1).kind != "end"
        separator = self.accept(",", "|") if ahead else None
        return self.accept_words("with") or self.accept_words("where") or bool(separator)

    def _conditions(self) -> list[Node]:
        self.rename("and", ",", kind=",")
        nodes = self.equalities()
        while self.accept(","):
            self.accept(",")
            nodes += self.equalities()
        return nodes
