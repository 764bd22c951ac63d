"""Expressions as trees. What a name or a tuple means is left to whoever evaluates them."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from difflib import get_close_matches
from itertools import islice

from ringlab.budget import checkpoint, require_within
from ringlab.errors import AmbiguityError, InputError, LimitError, ParseError
from ringlab.markup import shorten
from ringlab.reading.ellipses import check_run_out, filled_in
from ringlab.reading.printing import digits
from ringlab.reading.tokens import CLOSING, Token, tokenize
from ringlab.reading.trees import Node

# Digits after a variable are its exponent, unless they could well be an index: x0, x1, x_12.
_EXPONENT = re.compile("[2-9][0-9]*|1[0-9]+")
CODED_NUMBER = re.compile(
    r"0[xX][0-9a-fA-F]+\b|0[bB][01]+\b|0[oO][0-7]+\b|[0-9]+(?:[eE][0-9]+|(?:_[0-9]+)+)\b"
)
"""A number as programs write it, which has the look of a product too."""


@contextmanager
def shallow() -> Iterator[None]:
    """Report a tree too deep for Python's stack, which a raised limit on nesting lets through."""
    try:
        yield
    except RecursionError:
        raise LimitError("the text is nested more deeply than Python's recursion limit allows") from None


class Parser:
    """Reads expressions from a stream of tokens.

    While `variables` is not empty, a word that is none of them is split into them: `x2y` is x^2 * y.
    """

    powers_from_left = False
    """Whether x^2^3 is x^6."""
    refuses_codes = True
    """Whether 2e3 may be a number. In Singular it is a monomial."""

    def __init__(self, text: str, variables: Collection[str] = (), tokens: list[Token] | None = None) -> None:
        self.text = text
        self.variables = variables
        self.tokens = tokenize(text) if tokens is None else tokens
        self.last = self.next
        """The token that was taken last."""
        self._depth = 0
        self.factors: set[int] = set()
        """The integers that were multiplied together. They give away the factors of a modulus."""

    @property
    def tokens(self) -> list[Token]:
        """Those that are left to read."""
        return self._pending[::-1]

    @tokens.setter
    def tokens(self, tokens: list[Token]) -> None:
        self._pending: list[Token] = tokens[::-1]

    @property
    def next(self) -> Token:
        return self._pending[-1]

    def peek(self, ahead: int) -> Token:
        return self._pending[max(-1 - ahead, -len(self._pending))]

    def take(self) -> Token:
        self.last = self._pending.pop() if len(self._pending) > 1 else self.next
        return self.last

    def push(self, *tokens: Token) -> None:
        """Put tokens back in front of the stream."""
        self._pending += reversed(tokens)

    def push_text(self, text: str, position: int) -> None:
        self.push(*(token._replace(position=position) for token in tokenize(text)[:-1]))

    @contextmanager
    def inside(self, string: Node) -> Iterator[None]:
        """Read the whole of a text in quotes, and then go on where the reading was."""
        outside = self._pending
        try:
            tokens = tokenize(string.name)
        except ParseError:
            raise self.error("the text in these quotes cannot be read", string.position) from None
        self.tokens = [token._replace(position=string.position + 1 + token.position) for token in tokens]
        yield
        self.expect("end", "the closing quote")
        self._pending = outside

    def accept(self, *kinds: str) -> Token | None:
        return self.take() if self._pending[-1].kind in kinds else None

    def accept_words(self, phrase: str) -> bool:
        """Take these words, in any letter case, if they come next."""
        words = phrase.lower().split()
        if any(
            self.peek(i).text.lower() != word or self.peek(i).kind == "string" for i, word in enumerate(words)
        ):
            return False
        del self._pending[-len(words) :]
        return True

    def accept_cross(self) -> bool:
        """Take the x of a product, which may be run together with what follows."""
        if self.next.kind != "name" or self.next.text[0] not in "xX":
            return False
        word = self.take()
        self.push_text(word.text[1:], word.position + 1)
        return True

    def rename(self, old: str, new: str, kind: str = "name") -> None:
        """Read a word as another from here on."""
        self._pending = [t._replace(kind=kind, text=new) if t.text == old else t for t in self._pending]

    def expect(self, kind: str, wanted: str = "") -> Token:
        if self.next.kind != kind:
            raise self.unexpected(wanted if wanted else repr(kind))
        return self.take()

    def error(self, cause: str, position: int | None = None) -> ParseError:
        return ParseError.at(cause, self.text, self.next.position if position is None else position)

    def unexpected(self, wanted: str) -> ParseError:
        found = "the text ends" if self.next.kind == "end" else f"found {shorten(self.next.text)!r}"
        return self.error(f"expected {wanted}, but {found}")

    def undeclared(self, node: Node, known: Sequence[str]) -> ParseError:
        close = get_close_matches(node.name[:60], known, 1)
        hint = ""
        if re.fullmatch(r"(?:[A-Za-z]_[ijk])+", node.name):
            hint = "; an index does not run by itself, so write dots, as in x_1^2, ..., x_4^2"
        elif close:
            hint = f"; did you mean {close[0]}?"
        elif known:
            hint = f"; the variables are {', '.join(known)}"
        return self.error(f"the variable {shorten(node.name)} is not declared{hint}", node.position)

    @contextmanager
    def placed(self, position: int) -> Iterator[None]:
        """Give this place to any error that has none."""
        try:
            yield
        except InputError as error:
            if isinstance(error, ParseError) and error.position is not None:
                raise
            kind = AmbiguityError if isinstance(error, AmbiguityError) else ParseError
            raise kind.at(str(error), self.text, position) from None

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        require_within("nesting", self._depth // 2, "the depth of brackets and exponents")
        yield
        self._depth -= 1

    def expression(self) -> Node:
        terms, gaps = [self._term()], []
        while self.next.kind in ("+", "-"):
            checkpoint()
            if self.next.kind == "+" and self.peek(1).kind == "…":
                self.take()
                terms += self.after_dots(terms, self._term, "+")
                gaps.append(len(terms) - 1)
            else:
                terms.append(self._term())
        for gap in gaps:
            with self.placed(terms[gap].position):
                check_run_out(terms, gap)
        return terms[0] if len(terms) == 1 else Node("sum", terms[0].position, tuple(terms))

    def equalities(self) -> list[Node]:
        """An expression, or for a chain a = b = c the differences a - c and b - c."""
        sides = [self.expression()]
        while self.accept("="):
            sides.append(self.expression())
        if len(sides) == 1:
            return sides
        last = Node("negative", sides[-1].position, (sides[-1],))
        return [Node("sum", side.position, (side, last)) for side in sides[:-1]]

    def _term(self) -> Node:
        """Factors that are multiplied, divided, or written side by side."""
        factors = [self.factor()]
        while True:
            checkpoint()
            times = self.accept("*", "×")
            if self.next.kind == "…":
                factors += self.after_dots(factors, self.factor, "*")
            elif times:
                factors.append(self.factor())
            elif slash := self.accept("/"):
                factors.append(Node("inverse", slash.position, (self.factor(),)))
            elif self.next.kind in ("name", "(", "{", "<", "÷", "√"):
                if factors[-1].kind == "inverse":
                    raise self.error("a/bc is ambiguous: write (a/b)*c or a/(b*c)")
                after = self.next
                factors.append(self.factor())
                self.check_adjacent(factors[-2], after, factors[-1])
            else:
                return (
                    factors[0] if len(factors) == 1 else Node("product", factors[0].position, tuple(factors))
                )

    def check_adjacent(self, before: Node, after: Token, node: Node) -> None:
        """Refuse a factor that begins with the token `after` and has no sign before it, if it may be none."""
        if (
            after.kind == "("
            and node.kind == "number"
            and (self.is_spaced(after) or (before.kind == "name" and not before.bracketed))
        ):
            cause = "this number may be an index, a label or a modulus: for a factor, write * before it"
            raise AmbiguityError.at(cause, self.text, after.position)

    def is_spaced(self, token: Token) -> bool:
        return re.search(r"(?:[\s~]|\\(?:q?quad|[,;:]))$", self.text[: token.position][-7:]) is not None

    def after_dots(self, before: list[Node], read: Callable[[], Node], separator: str) -> list[Node]:
        """Take the dots and the item after them. Gives the items that were left out, and that last one."""
        dots = self.take()
        if not self.accept(separator) and separator == "+":
            raise self.unexpected("'+' after the dots")
        last = read()
        with self.placed(dots.position):
            return filled_in(before[-1:] if dots.kind == ".." else before, last)

    def factor(self) -> Node:
        """An atom with its signs and its exponents."""
        return self._signed_power(is_exponent=False)

    def _signed_power(self, is_exponent: bool) -> Node:
        start, negative = self.next.position, False
        while sign := self.accept("+", "-"):
            if sign.kind == "-":
                negative = not negative
        node = self.atom()
        raised = 0
        while self.next.kind == "^" and not (is_exponent and self._ends_exponent(node)):
            caret = self.take()
            raised += 1
            require_within("nesting", raised, "the number of exponents")
            with self.nested():
                node = Node("power", caret.position, (node, self._signed_power(is_exponent=True)))
        return Node("negative", start, (node,)) if negative else node

    def _ends_exponent(self, exponent: Node) -> bool:
        """Whether the next ^ raises the whole power. x^2^3 is x^8, but I^[2]^3 is (I^[2])^3."""
        next_is_square = self.peek(1).kind == "[" or (self.peek(1).kind, self.peek(2).kind) == ("{", "[")
        return self.powers_from_left or exponent.square or next_is_square

    def atom(self) -> Node:
        """A number, a name, a square root, a LaTeX fraction, or something in brackets."""
        if self.variables and self.at_root():
            return self._root()
        if self.next.kind == "√":
            raise self.error("a square root is read only in a ring: here write the name of its generator")
        if self.next.kind == "name" and self.variables and self.next.text not in self.variables:
            self._split()
        if token := self.accept("number"):
            code = (
                CODED_NUMBER.match(self.text, token.position)
                if self.variables and self.refuses_codes
                else None
            )
            if code and (token.text == "0" or self.next.text not in self.variables):
                cause = f"{shorten(code[0])} may be a number or a product: write it out, with * in products"
                raise AmbiguityError.at(cause, self.text, token.position)
            require_within("modulus_bits", (len(token.text.lstrip("0")) - 1) * 3.32, "an integer")
            # Unlike int(), Decimal has no limit of its own on the number of digits.
            return Node("number", token.position, value=int(Decimal(token.text)))
        if token := self.accept("name"):
            if token.text.endswith("_") and self.next.kind in ("{", "("):
                raise self.error(
                    "a subscript holds numbers or names, with commas between: write x_{1,2}, say"
                )
            return Node("name", token.position, name=token.text)
        with self.nested():
            if token := self.accept("÷"):
                above, below = self.atom(), self.atom()
                return Node("product", token.position, (above, Node("inverse", below.position, (below,))))
            return self._bracketed()

    def _bracketed(self) -> Node:
        """One expression in brackets, or a tuple. Angle brackets always make a tuple."""
        opening = self.accept(*CLOSING)
        if opening is None:
            raise self.unexpected("a number, a name or a bracket")
        parts = self.listing()
        self.expect(CLOSING[opening.kind], f"an operator, a comma or {CLOSING[opening.kind]!r}")
        square = opening.kind == "["
        if len(parts) == 1 and opening.kind != "<":
            (node,) = parts
            if not opening.text:
                return node._replace(is_word=True)
            return node._replace(
                bracketed=opening.kind == "(" or node.bracketed, square=square or node.square
            )
        return Node("tuple", opening.position, tuple(parts), square=square)

    def at_root(self) -> bool:
        if self.next.text in ("sqrt", "Sqrt") and self.next.text not in self.variables:
            return self.peek(1).kind in ("(", "{")
        return self.next.kind == "√"

    def _root(self) -> Node:
        """A square root of an integer stands for the generator that `root_name` names."""
        position = self.take().position
        if self.next.kind == "[":
            raise self.error("only square roots are read: give another root as a variable with its relation")
        sign = -1 if self.accept("-") else 1
        with self.nested():
            radicand = sign * self.integer(self.atom(), "the number under a root")
        return Node("name", position, name=root_name(radicand), value=radicand)

    def listing(self) -> list[Node]:
        parts = self.item([])
        while self.accept(",") or self.next.kind == "..":
            parts += self.item(parts)
        return parts

    def item(self, before: list[Node]) -> list[Node]:
        """The next member of a list, or all that its dots stand for."""
        checkpoint()
        if before and self.next.kind in ("…", ".."):
            return self.after_dots(before, self.expression, ",")
        return self.equalities()

    def _split(self) -> None:
        word = self.next
        checkpoint()
        readings = list(islice(factorisations(word.text, self.variables), 2))
        if len(readings) > 1:
            first, second = ("*".join(f"{name}^{e}" if e else name for name, e in r) for r in readings)
            raise self.error(f"{word.text} is ambiguous: write {first} or {second}")
        if readings:
            self.take()
            for name, exponent in reversed(readings[0]):
                pieces = [("name", name)]
                if exponent:
                    pieces = [("(", ""), *pieces, ("^", "^"), ("number", exponent), (")", ")")]
                self.push(*(Token(kind, text, word.position) for kind, text in pieces))

    def integer(self, node: Node, role: str) -> int:
        """The value of an expression that must be a plain integer: an exponent, say."""
        if node.kind == "number":
            return node.value
        if node.kind == "name":
            raise self.error(f"{role} must be a number, and {shorten(node.name)} has no value", node.position)
        if node.kind not in ("sum", "negative", "product", "power"):
            raise self.error(f"{role} must be an integer", node.position)
        checkpoint()
        value, *others = values = [self.integer(part, role) for part in node.parts]
        if node.kind == "product":
            self.factors.update(values)
        for other in others:
            if node.kind == "sum":
                value += other
            elif node.kind == "product":
                value *= other
            elif other < 0:
                raise self.error(f"{role} cannot have a negative exponent", node.position)
            else:
                require_within("modulus_bits", (abs(value).bit_length() - 1) * other, role)
                value **= other
            require_within("modulus_bits", value.bit_length(), role)
        return -value if node.kind == "negative" else value


def root_name(radicand: int) -> str:
    """The name of the generator that a square root stands for.

    >>> root_name(2), root_name(-5), root_name(-1)
    ('sqrt2', 'sqrtm5', 'i')
    """
    if radicand == -1:
        return "i"
    return f"sqrtm{digits(-radicand)}" if radicand < 0 else f"sqrt{digits(radicand)}"


def factorisations(word: str, variables: Collection[str]) -> Iterator[list[tuple[str, str]]]:
    """The ways to read a word as a run of variables, each with the digits of its exponent or none."""
    if len(word) > 200:
        return
    # Filled from the end, two readings at most for each place, so that no word takes exponential time.
    readings: dict[int, list[list[tuple[str, str]]]] = {len(word): [[]]}
    for start in reversed(range(len(word))):
        readings[start] = []
        for name in variables:
            if not word.startswith(name, start):
                continue
            end = start + len(name)
            exponent = None if name[-1].isdigit() else _EXPONENT.match(word, end)
            power = exponent[0] if exponent else ""
            readings[start] += [[(name, power), *rest] for rest in readings[end + len(power)]]
        del readings[start][2:]
    yield from readings[0]
