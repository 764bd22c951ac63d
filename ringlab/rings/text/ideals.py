"""Expressions that may name ideals, rings and what a script has defined.

Beside the usual nodes, the trees have three more kinds. `variables` is the ideal of the variables, `maximal`
is the maximal ideal m, and `jacobian` is the ideal of the partial derivatives of its one part.
"""

import re
from collections.abc import Sequence

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.rings.text.notation import Written
from ringlab.rings.text.printing import digits
from ringlab.rings.text.syntax import Parser
from ringlab.rings.text.tokens import QUOTES, Token, depth_change, tokenize
from ringlab.rings.text.trees import Node

MAXIMAL = "m"

# Each of these gives the ideal of its arguments, whatever generators its own program would choose for it.
_SAME_IDEAL = frozenset(
    "ideal Ideal monomialIdeal matrix gens generators vars mingens trim gb std groebner slimgb interred "  # noqa: SIM905
    "GroebnerBasis groebner_basis Basis basis Generators".split()
)
FUNCTIONS = _SAME_IDEAL | {"maxideal", "jacob", "JacobianIdeal"}
_LIST = "list"
"""The name of a tuple that a program takes for a list."""
_LEFT_TO_RIGHT = ("Singular", "Macaulay2")


class IdealParser(Parser):
    """A parser that knows the names which earlier statements have given."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.rings: dict[str, list[Written]] = {}
        self.groups: dict[str, list[int]] = {}
        self.definitions: dict[str, Node] = {}
        """The numbers, polynomials and ideals that have names."""

    def at_option(self, ahead: int = 0) -> bool:
        """Whether an option such as order='lex' or Variable => a begins so many tokens ahead."""
        return self.peek(ahead).kind == "name" and self.peek(ahead + 1).kind in ("=", "=>")

    def accept_cross(self) -> bool:
        """Take the x of a product, which may be run together with what follows."""
        word = self.next
        if word.kind != "name" or word.text[0] not in "xX":
            return False
        self.take()
        self.push(*(token._replace(position=word.position + 1) for token in tokenize(word.text[1:])[:-1]))
        return True

    def skip_argument(self) -> str:
        """Take everything up to the next comma or closing bracket of this level, and give its text."""
        depth, words = 0, []
        while self.next.kind != "end" and (depth or self.next.kind not in ",)]}>"):
            token = self.take()
            depth += depth_change(token)
            if token.kind not in QUOTES:
                words.append(token.text)
        return "".join(words)

    def with_index_values(self, name: str) -> str:
        """x_n as x_3, once n is defined to be 3."""
        stem, _, index = name.rpartition("_")
        if stem and index in self.definitions:
            return f"{stem}_{digits(self.integer(self.definitions[index], 'an index'))}"
        return name

    def singular_indices(self) -> str:
        """Take the indices of a Singular variable. x(1) is named x_1, and x(1)(2) and x(1,2) are x_{1,2}."""
        indices = []
        while self.accept("("):
            indices += [self.integer(node, "an index") for node in self.listing()]
            self.expect(")")
        return subscript(indices)

    def factor(self) -> Node:
        if self.dialect == "Singular":
            self._bracket_monomial()
        return super().factor()

    def ends_exponent(self, exponent: Node) -> bool:
        """Singular and Macaulay2 read x^2^3 as x^6."""
        return self.dialect in _LEFT_TO_RIGHT or super().ends_exponent(exponent)

    def _bracket_monomial(self) -> None:
        """In Singular a monomial is one word, so that 2xy^2 is the square of 2xy, and 1/2y is half of y."""
        signs = 0
        while self.peek(signs).kind in ("+", "-"):
            signs += 1
        kinds = [self.peek(signs + ahead).kind for ahead in range(4)]
        if kinds == ["number", "/", "number", "name"]:
            *before, above, slash, below, word = (self.take() for _ in range(signs + 4))
            opening, closing = Token("(", "", above.position), Token(")", "", above.position)
            self.push(*before, opening, opening, above, slash, below, closing, word, closing)
            return
        length = 2 if kinds[0] == "number" else 1
        if kinds[length - 1 : length + 1] == ["name", "^"]:
            tokens = [self.take() for _ in range(signs + length)]
            position = tokens[signs].position
            self.push(*tokens[:signs], Token("(", "", position), *tokens[signs:], Token(")", "", position))

    def atom(self) -> Node:
        """A name is, in this order: a definition, a variable, a ring, a function, or the maximal ideal m."""
        word = self.next
        if word.kind == "[" and self.dialect:
            return self._list()
        if word.kind != "name":
            node = super().atom()
            is_list = self.dialect == "Singular" and node.kind == "tuple" and len(node.parts) > 1
            return node._replace(name=_LIST) if is_list and word.text == "(" else node
        name = self.with_index_values(word.text)
        with self.nested():
            if name in self.definitions:
                self.take()
                return self._with_methods(self.definitions[name])
            if name in self.variables:
                self.take()
                return Node("name", word.position, name=name)
            if name in self.rings and self.variables:
                return self._with_methods(self._from_ring(self.take()))
            if name in FUNCTIONS and self.peek(1).kind in ("name", "(", "{", "<", "[", *QUOTES):
                return self._with_methods(self._function(self.take()))
            if name == MAXIMAL and self.variables:
                return Node("maximal", self.take().position)
            if self.dialect == "Singular" and self.peek(1).kind == "(":
                return self._singular_variable(self.take())
            found = re.fullmatch(r"(\w+)_([0-9]{1,9})", name)
            if found and found[1] in self.rings:
                return self._generator(found[1], int(found[2]), self.take().position)
        return super().atom()

    def _list(self) -> Node:
        """In a script, square brackets make a list, even of one member."""
        position = self.take().position
        with self.nested():
            members = [] if self.next.kind == "]" else self.listing()
        self.expect("]", "an operator, a comma or ']'")
        return Node("tuple", position, tuple(members), name=_LIST, square=True)

    def refuse_arithmetic_on_lists(self, relation: Node) -> None:
        """Singular works on (f, g) entry by entry, and Python repeats [f, g] * 2. Neither takes an ideal."""
        if not self.dialect:
            return
        for node in relation.walk():
            operands = node.parts[:1] if node.kind == "power" else node.parts
            if node.kind == "tuple" or not any(
                part.kind == "tuple" and part.name == _LIST for part in operands
            ):
                continue
            is_repeated = node.kind == "product" and any(part.kind == "number" for part in node.parts)
            if is_repeated or (self.dialect == "Singular" and node.kind in ("sum", "product", "power")):
                cause = (
                    "this is ambiguous, since the program works here on a list: write ideal(...) for an ideal"
                )
                raise self.error(cause, node.position)

    def _with_methods(self, node: Node) -> Node:
        """I.gens() and I.groebner_basis() generate the same ideal as I."""
        while self.next.kind == "." and self.peek(1).text in _SAME_IDEAL:
            self.take()
            self.take()
            self.expect("(")
            self.expect(")")
        return node

    def unknown_function(self, word: Token) -> ParseError:
        cause = f"the function {shorten(word.text)} is not known: write out its result, or leave it out"
        return self.error(cause, word.position)

    def _singular_variable(self, word: Token) -> Node:
        if word.text == "var":
            index = self.integer(self.atom(), "the number of a variable")
            return self._generator("basering", index - 1, word.position)
        if not any(name.startswith(f"{word.text}_") for name in self.variables):
            raise self.unknown_function(word)
        return Node("name", word.position, name=word.text + self.singular_indices())

    def _function(self, word: Token) -> Node:
        """The ideal that one of the `FUNCTIONS` gives. Programs differ in how they pass arguments."""
        position = word.position
        if quote := self.accept(*QUOTES):
            arguments = self.listing()
            self.expect(quote.kind)
        elif self.next.kind == "<" and self.peek(2).kind == "|":  # Magma's ideal<P | ...>.
            self.take()
            self.expect("name", "the name of a ring")
            self.take()
            arguments = [] if self.next.kind == ">" else self.listing()
            self.expect(">")
        elif self.next.kind == "(" and self.peek(1).text in self.rings and self.peek(2).kind == ",":
            opening, _, _ = self.take(), self.take(), self.take()  # The ring in Ideal(R, ...) adds nothing.
            self.push(opening)
            arguments = [self.atom()]
        elif word.text in ("vars", "gens", "generators") and (whole := self._accept_ring_name()):
            arguments = [self._all_generators(whole, position)]
        else:
            arguments = [self.factor() if self.next.kind == "name" else self.atom()]
        argument = Node("tuple", position, tuple(arguments))
        if word.text == "maxideal":
            return Node("power", position, (Node("variables", position), arguments[0]))
        return argument if word.text in _SAME_IDEAL else Node("jacobian", position, (argument,))

    def _accept_ring_name(self) -> str:
        """Take R or (R), if R names a ring."""
        if self.next.text in self.rings:
            return self.take().text
        if self.next.kind == "(" and self.peek(1).text in self.rings and self.peek(2).kind == ")":
            return [self.take() for _ in range(3)][1].text
        return ""

    def _from_ring(self, ring: Token) -> Node:
        """P.ideal(...), P.gens(), P.gen(0) or P.1. Alone, as in (x, y)*P, the ring is its own unit ideal."""
        if self.next.kind != "." or self.peek(1).kind not in ("name", "number"):
            return Node("tuple", ring.position, (Node("number", ring.position, value=1),))
        self.take()
        if self.next.kind == "number":
            first = 1 if self.dialect == "Magma" else 0
            index = self.integer(self.atom(), "the number of a generator")
            return self._generator(ring.text, index - first, ring.position)
        method = self.take()
        if method.text == "ideal":
            return Node("tuple", ring.position, (self.atom(),))
        if method.text not in ("gen", "gens", "irrelevant_ideal"):
            raise self.error(f"the method {method.text} is not known: write out its result", method.position)
        self.expect("(")
        index = 0
        if method.text == "gen" and self.next.kind != ")":
            index = self.integer(self.expression(), "the number of a generator")
        self.expect(")")
        if method.text == "gen":
            return self._generator(ring.text, index, ring.position)
        return self._all_generators(ring.text, ring.position)

    def _all_generators(self, ring: str, position: int) -> Node:
        names = self.rings[ring][0].generators
        return Node("tuple", position, tuple(Node("name", position, name=name) for name in names))

    def _generator(self, ring: str, index: int, position: int) -> Node:
        generators = self._all_generators(ring, position).parts if ring in self.rings else ()
        if not 0 <= index < len(generators):
            raise self.error(f"{ring} has no generator with this number", position)
        return generators[index]


def subscript(indices: Sequence[int]) -> str:
    """Indices as the end of a name: nothing, _1 or _{1,2}."""
    joined = ",".join(map(digits, indices))
    if not joined:
        return ""
    return f"_{joined}" if joined.isdigit() else f"_{{{joined}}}"
