"""One ring as people write it: on a keyboard, in LaTeX, or in a statement of a script."""

import re
from collections.abc import Callable
from dataclasses import replace
from difflib import get_close_matches

from ringlab.algebra.integers import prime_power
from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.presentation import Presentation
from ringlab.rings.text.brackets import read_brackets, with_group
from ringlab.rings.text.constructors import CONSTRUCTORS, read_extension, read_quotient_arguments
from ringlab.rings.text.groups import read_group_factor, starts_group
from ringlab.rings.text.ideals import FUNCTIONS, MAXIMAL
from ringlab.rings.text.notation import Written
from ringlab.rings.text.ring_parser import RingParser
from ringlab.rings.text.scalars import read_scalars
from ringlab.rings.text.sums_of_copies import read_copies, starts_copies
from ringlab.rings.text.tensors import tensor
from ringlab.rings.text.tokens import CLOSING, Token
from ringlab.rings.text.trees import Node

_QUOTIENT_METHODS = (". quotient (", ". quo (", ". quotient_ring (", ". quotient_by_principal_ideal (")
_COEFFICIENTS = re.compile(r"(?:ZZ?|FF?|GF)_?[0-9]*")


def name_key(name: str) -> str:
    """Names of rings match whatever their letter case and underscores."""
    return name.replace("_", "").lower()


class RingReader(RingParser):
    """Reads rings by recursive descent: direct products, tensor products, then a ring with its suffixes."""

    def ring(self) -> list[Written]:
        """A whole ring, with any relations that follow it as conditions."""
        summands = self.product()
        if summands[0].presentation.variables and self.accept_conditions():
            return [self.divide(self.single(summands), self.conditions)]
        return summands

    def product(self) -> list[Written]:
        summands = self._tensor_product()
        while self.accept("×", "⊕", "*") or self.accept_cross():
            summands = summands + self._tensor_product()
            require_within("variables", len(summands), "the number of summands")
        return summands

    def _tensor_product(self) -> list[Written]:
        summands = self._summand()
        while self.next.kind == "⊗" or self._at_program_tensor():
            left, sign = self.single(summands), self.take()
            over = _read_subscript(self, left)
            right = self.single(self._summand())
            with self.placed(sign.position):
                summands = [
                    tensor(left, right, over) if sign.kind == "⊗" else self.program_tensor(left, right)
                ]
            self.declare(summands[0])
        return summands

    def _at_program_tensor(self) -> bool:
        """Whether Macaulay2's R ** S comes next, and not a power."""
        if self.next.kind != "^" or not self.text.startswith("**", self.next.position):
            return False
        ahead = 1
        while self.peek(ahead).kind == "(":
            ahead += 1
        return self.peek(ahead).kind == "name" and self.peek(ahead).text not in self.definitions

    def _summand(self) -> list[Written]:
        """A primary ring with its suffixes, such as powers, brackets and quotients, from left to right."""
        summands = self.primary()
        while True:
            checkpoint()
            position = self.next.position
            if self.next.kind == "^" and "⊗" in (self.peek(1).kind, self.peek(2).kind):
                with self.placed(position):
                    summands = [_read_tensor_power(self, self.single(summands))]
                self.declare(summands[0])
            elif not self._at_program_tensor() and self.accept("^"):
                copies = self.integer(self.factor(), "the number of copies")
                if copies < 1:
                    raise self.error("with no copies this is the zero ring", position)
                if copies > 1 and self.dialect == "Macaulay2":
                    raise self.error("in Macaulay2 this is a free module: leave it out", position)
                require_within("variables", copies * len(summands), "the number of summands")
                summands = summands * copies
            elif starts_copies(self):
                return [read_copies(self, self.single(summands))]
            elif (read := self._postfix()) is not None:
                with self.placed(position):
                    summands = [read(self.single(summands))]
            else:
                return summands

    def _postfix(self) -> Callable[[Written], Written] | None:
        """If the next tokens make a new ring from the one before them, the function that reads on."""
        word = self.next
        if word.kind == "[":
            return lambda base: read_brackets(self, base)
        if any(map(self.accept_words, ("/", "mod", "modulo"))):
            return self._quotient
        if any(map(self.accept_words, _QUOTIENT_METHODS)):
            return lambda base: read_quotient_arguments(self, base)
        if self.accept_words(". extension ("):
            return lambda base: read_extension(self, base, ")")
        if word.kind == "name" and word.text.startswith("_"):
            return self._localisation
        if self._at_group():
            return lambda base: with_group(self, base, read_group_factor(self), word.position)
        return None

    def _at_group(self) -> bool:
        """Whether the group of F_2 C_4 or F_2(C_2 x C_2) comes next."""
        if self.next.kind == "(":
            return self.peek(1).text.startswith("C") and starts_group(self)
        return re.fullmatch(r"C(_?[0-9]+|_)", self.next.text) is not None

    def _quotient(self, base: Written) -> Written:
        """What follows a slash. The ring may be named again after the relations, as in Z[i]/4Z[i]."""
        quotient = self.divide(base, self._ideal)
        if base.presentation.variables and _COEFFICIENTS.fullmatch(self.next.text):
            position = self.next.position
            again = self.single(self.primary())
            while self.next.kind == "[":
                again = read_brackets(self, again)
            if again.presentation != base.presentation:
                raise self.error("expected the ring before the slash again, or x for a product", position)
        return quotient

    def primary(self) -> list[Written]:
        with self.nested():
            if bracket := self.accept("(", "{"):
                summands = self.product()
                self.expect(CLOSING[bracket.kind])
                return [replace(summand, bracketed=bracket.kind == "(") for summand in summands]
            if self.accept("÷"):
                return [self.divide(self.single(self.primary()), self._ideal)]
            word = self.expect("name", "a ring, such as Z/8 or GF(2)[x]/(x^2)")
            if word.text in self.rings and not (word.text in ("GF", "GR") and self.next.kind == "("):
                return self.rings[word.text]
            with self.placed(word.position):
                return self._by_name(word)

    def _by_name(self, word: Token) -> list[Written]:
        """The ring that begins with this word: one from a catalog, a constructor, or a coefficient ring."""
        key = name_key(word.text)
        for name, read in self.named.items():
            if name_key(name) == key:
                summands = read()
                self.declare(summands[0])
                return summands
        if key == "galois" and self.accept("."):
            return self.primary()
        if key == "gf" and self._at_ring():
            key = "tofield"
        if key in CONSTRUCTORS:
            return CONSTRUCTORS[key](self)
        if scalars := read_scalars(self, word):
            if self.dialect == "Macaulay2" and not scalars.alias and not self._declares("a"):
                scalars = scalars.with_alias("a")  # Macaulay2's name for the generator of a field.
            subscripted = word.text.startswith("Z_") and prime_power(scalars.modulus) == (scalars.modulus, 1)
            written = Written(scalars, maybe_adic=subscripted)
            self.declare(written)
            return [written]
        if self.dialect and self.next.kind in ("(", "name"):
            raise self.unknown_function(word)
        close = get_close_matches(word.text[:60].lower(), [name.lower() for name in self.named], 1, 0.5)
        hints = [f"; did you mean {name}?" for name in self.named if name.lower() in close]
        hint = hints[0] if hints else ", in the catalog or otherwise"
        raise InputError(f"no ring is named {shorten(word.text)}{hint}")

    def _at_ring(self) -> bool:
        """Whether the argument of GF is a ring, as Macaulay2 allows."""
        word = self.peek(1 if self.next.kind == "(" else 0).text
        return word in self.rings or word == "ZZ"

    def _declares(self, name: str) -> bool:
        return re.search(rf"\[(?:[^][]*[,\s])?{name}\s*(?:[],]|\.\.)", self.text) is not None

    def _localisation(self, base: Written) -> Written:
        """k[x,y]_(x,y) or k[x,y]_m"""
        word = self.take()
        variables = base.presentation.variables
        with self.using(variables):
            ideal = self.atom() if word.text == "_" else Node("name", word.position, name=word.text[1:])
        given = {part.name for part in (ideal.parts if ideal.kind == "tuple" else [ideal])}
        is_maximal = ideal.kind == "maximal" or (given == {MAXIMAL} and MAXIMAL not in self.definitions)
        if not variables or not (given == set(variables) or is_maximal):
            raise InputError(
                "a localisation is read only at the ideal of all the variables, as in GF(2)[x,y]_(x,y)"
            )
        return base.localised(variables)

    def _ideal(self) -> list[Node]:
        """The relations after a slash."""
        opens = self._opens_ideal()
        factors = [self.factor()]
        while self.next.kind in ("(", "<") or (self.next.kind == "*" and self._continues_ideal(self.peek(1))):
            self.accept("*")
            factors.append(self.factor())
        node = Node("product", factors[0].position, tuple(factors))
        if not (self.variables and self.next.kind in ("+", "-")):
            return [node]
        if not (opens and self.accept("+") and self._opens_ideal()):
            raise self.error("it is unclear where the relations end: put them in brackets, as in /(x^2 + 1)")
        with self.nested():
            return [node, *self._ideal()]

    def _opens_ideal(self) -> bool:
        word = self.next.text
        if word in self.definitions:
            return self.definitions[word].kind == "tuple"
        return self.next.kind in CLOSING or (
            word not in self.variables and (word in FUNCTIONS or word == MAXIMAL)
        )

    def _continues_ideal(self, token: Token) -> bool:
        if token.kind == "number" or token.text in self.variables or token.text in self.definitions:
            return True
        return bool(self.variables) and (token.kind in CLOSING or token.text == MAXIMAL)


def _read_subscript(reader: RingReader, left: Written) -> Presentation | None:
    """The ring in the subscript of ⊗, if it has one. A k without a value is the field of the left side."""
    word = reader.next
    if word.kind != "name" or not word.text.startswith("_"):
        return None
    reader.take()
    name = word.text[1:]
    if name in ("k", "K", "F") and name not in reader.rings:
        return left.presentation.scalars
    if name:
        # In braces, the name cannot run on into the ring that follows.
        reader.push(
            *(Token(kind, text, word.position) for kind, text in [("{", "{"), ("name", name), ("}", "}")])
        )
    return reader.single(reader.primary()).presentation


def _read_tensor_power(reader: RingReader, base: Written) -> Written:
    """R^{⊗3}"""
    reader.expect("^")
    opening = reader.accept("{", "(")
    reader.expect("⊗")
    copies = reader.integer(reader.atom(), "the number of copies")
    if opening:
        reader.expect(CLOSING[opening.kind])
    if copies < 1:
        raise InputError("the number of copies is at least 1")
    require_within("variables", copies, "the number of copies")
    power = base
    for _ in range(copies - 1):
        power = tensor(power, base, None)
    return power
