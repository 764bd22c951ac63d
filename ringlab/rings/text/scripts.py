"""A whole text: one ring, or the statements of a script in Sage, Magma, Macaulay2, Singular or GAP."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from heapq import merge

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError, ParseError
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import InfiniteRingError, PresentedRing
from ringlab.rings.text.clauses import with_values
from ringlab.rings.text.grammar import RingReader
from ringlab.rings.text.groups import at_named_group, read_group
from ringlab.rings.text.ideals import FUNCTIONS
from ringlab.rings.text.notation import Written
from ringlab.rings.text.singular import read_declaration
from ringlab.rings.text.syntax import factorisations, shallow
from ringlab.rings.text.tokens import Token, depth_change
from ringlab.rings.text.transcripts import cleaned
from ringlab.rings.text.trees import Node
from ringlab.rings.text.variables import read_variables

_SINGULAR_TYPES = {"ideal", "poly", "int", "bigint", "number", "def"}
_RING_METHODS = {"quotient", "quo", "quotient_ring", "quotient_by_principal_ideal", "extension"}


def read_summands(text: str, named: Mapping[str, str], field: Presentation | None = None) -> list[Written]:
    """The summands of a ring. `named` gives the text for a name, and `field` replaces the coefficients."""
    with shallow():
        reader = _ScriptReader(text, named, field)
        summands = reader.whole()
    for letter in reader.letters:
        if letter.text in reader.scope:
            cause = f"{letter.text} is a generator and is given a value: put that among the relations"
            raise reader.error(cause, letter.position)
    return [replace(s, presentation=s.presentation.with_divisors(reader.factors)) for s in summands]


def _read_named(name: str, named: Mapping[str, str], field: Presentation | None) -> list[Written]:
    return read_summands(named[name], {other: text for other, text in named.items() if other != name}, field)


class _ScriptReader(RingReader):
    """The ring of a script is the last one that it makes or mentions."""

    def __init__(self, text: str, named: Mapping[str, str], field: Presentation | None) -> None:
        """Tokenize the statements that matter, end each with a semicolon, and substitute the clauses."""
        require_within("text_length", len(text), "the text")
        script = cleaned(text)
        super().__init__(
            script.text, {name: partial(_read_named, name, named, field) for name in named}, field
        )
        self.text, self.dialect = text, script.dialect
        ends = (Token(";", ";", position) for position in script.ends)
        *tokens, end = reversed(self._pending)
        tokens = [*merge(ends, tokens, key=lambda token: token.position), end]
        self.letters: list[Token] = []
        """The letters that were given values after a ring."""
        if self.dialect in ("", "script", "Magma"):
            tokens, self.letters = with_values(tokens)
        self._pending = tokens[::-1]
        self._current: list[Written] = []
        self._ring_name = ""
        self._values_of_rings: dict[str, dict[str, Node]] = {}
        """The polynomials and ideals that were named while each ring was the current one."""
        self._ideals: dict[str, Node] = {}
        """The ideals that were named since the current ring was made."""

    def whole(self) -> list[Written]:
        """The summands of the ring that the whole text describes."""
        if not self.dialect:
            summands = self.ring()
            self._skip_punctuation()
            self.expect("end", "the end of the ring")
            return summands
        self._skip_punctuation()
        while self.next.kind != "end":
            checkpoint()
            self._statement()
            if not self._skip_punctuation():
                self.expect("end", "the end of the statement")
        if not self._current:
            raise ParseError("the text defines no ring: write one, such as Z/8 or GF(2)[x]/(x^2)")
        return self._with_last_ideal()

    def _skip_punctuation(self) -> bool:
        """Take the marks at the end of a statement, and say whether another may follow."""
        ended = False
        while mark := self.accept(".", "..", ";", ","):
            if mark.kind == ";":
                ended = True
        return ended

    def _with_last_ideal(self) -> list[Written]:
        """A script that ends with an infinite ring and an ideal of it has one finite ring: their quotient."""
        if not self._ideals or len(self._current) > 1:
            return self._current
        try:
            PresentedRing(self._current[0].resolved())
        except InfiniteRingError:
            quotients = {
                name: self.related(self._current[0], [ideal]) for name, ideal in self._ideals.items()
            }
            first, *others = quotients.values()
            if any(other.presentation != first.presentation for other in others):
                last = list(quotients)[-1]
                raise InputError(
                    f"it is ambiguous which of the ideals {', '.join(quotients)} is meant: "
                    f"end with a quotient, such as R/{last}, or in Singular qring Q = std({last});"
                ) from None
            return [first]
        return self._current

    def _statement(self) -> None:
        """Read one statement, whose first few tokens show its kind."""
        word = self.next.text
        declares = self.peek(1).kind == "name"
        if declares and word in ("Let", "let", "time"):
            self.take()
            self._statement()
        elif declares and word == "ring":
            self.take()
            name = self.take().text
            self._set_ring(name, [read_declaration(self)])
        elif declares and word == "qring":
            self._quotient_ring()
        elif declares and word in ("use", "setring"):
            self.take()
            self._return_to_ring()
        elif declares and word in _SINGULAR_TYPES and self.peek(2).kind == "=":
            self.take()
            self._assignment(is_ideal=word == "ideal")
        elif self._unpacks():
            self._unpacking()
        elif self._assigns():
            self._assignment(is_ideal=self.dialect == "Singular" and self._names_ideal(word))
        elif word in self.definitions and self.peek(1).kind in ("+", "*") and self.peek(2).kind == "=":
            self._update()
        elif self._displays_base():
            self.rings["oo"] = self.rings[self.take().text]
        elif self._at_expression():
            self._refuse_equation()
            self._define({"oo": self._value()})  # Macaulay2's name for the last result.
        else:
            self._ring_statement("")

    def _return_to_ring(self) -> None:
        """In Singular, each ring has its own polynomials and ideals, even where their names are the same."""
        name = self.next.text
        self._set_ring("", self.primary())
        if self.dialect == "Singular":
            self._ring_name = name
            self._define(self._values_of_rings.get(name, {}))

    def _refuse_equation(self) -> None:
        """A bare expression changes nothing. An equation is meant to, so it must not be passed over."""
        ahead = depth = 0
        while (token := self.peek(ahead)).kind not in (";", "end"):
            checkpoint()
            depth += depth_change(token)
            if token.kind == "=" and depth == 0:
                raise self.error("an equation on its own is not read: put it among the relations of the ring")
            ahead += 1

    def _displays_base(self) -> bool:
        """Whether the statement only shows the coefficients or the polynomial ring of the current ring."""
        if self.next.text not in self.rings or self.peek(1).kind not in (";", "end"):
            return False
        shown, current = self.rings[self.next.text], self._current
        if len(shown) > 1 or len(current) > 1 or not current[0].presentation.relations:
            return False
        base, top = shown[0].presentation, current[0].presentation
        is_below = base.scalars == top.scalars and set(base.variables) <= set(top.variables)
        return is_below and not base.relations

    def _update(self) -> None:
        """I += J is I = I + (J)."""
        name, operator, _ = self.take(), self.take(), self.take()
        parts = (self.definitions[name.text], self._value())
        self._name_value(name.text, Node("sum" if operator.kind == "+" else "product", name.position, parts))

    def _names_ideal(self, name: str) -> bool:
        return name in self.definitions and self.definitions[name].kind == "tuple"

    def _assigns(self) -> bool:
        if self.next.kind != "name":
            return False
        ahead = 2 if self.peek(1).kind == "." else 1
        if self.peek(ahead).kind == "<":
            while self.peek(ahead).kind not in (">", "|", "end"):
                ahead += 1
            ahead += 1
            if self.peek(ahead).kind == ",":  # Magma's Q<a>, f := ... names the projection too.
                ahead += 2
        return self.peek(ahead).kind == "="

    def _unpacks(self) -> bool:
        first = 1 if self.next.kind in ("(", "[") else 0
        return self.peek(first).kind == "name" and self.peek(first + 1).kind == ","

    def _unpacking(self) -> None:
        """x, y = P.gens(), or Magma's Q, f := quo<...>, whose second value is the projection."""
        position = self.next.position
        names = read_variables(self, single=True)
        while self.accept(",") and self.next.kind != "=":
            names += read_variables(self, single=True)
        self.expect("=")
        if not self._at_expression():
            self._ring_statement(names[0])
            return
        values = self._value()
        if values.kind != "tuple" or len(values.parts) != len(names):
            raise self.error(f"expected {len(names)} values, one for each name", position)
        self._define(dict(zip(names, values.parts, strict=True)))

    def _assignment(self, is_ideal: bool) -> None:
        """Read `name = ...` or `name.<x,y> = ...`, whose right side is a group, a ring, or an expression."""
        if "[" in self.next.text and self.next.text.partition("[")[0] in self.definitions:
            raise self.error("a change to one entry is not read: give the whole list or ideal again")
        name = self.take().text
        self.accept(".")
        if self.accept("<"):
            is_sequence = self.next.kind == "["
            self.announced = read_variables(self)
            if is_sequence:  # Magma's P<[x]> names the variables x[1], x[2], ...
                self.announced = [f"{stem}[]" for stem in self.announced]
            self.expect(">", "a comma or '>'")
            if self.next.kind == "," and self.peek(1).kind == "name":  # Magma's projection.
                self.take()
                self.take()
        self.expect("=")
        self.groups.pop(name, None)
        if at_named_group(self) and self.next.text not in {*self.scope, *self.rings, *self.definitions}:
            self.groups[name] = read_group(self)
            return
        if self.announced or not (is_ideal or self._at_expression()):
            self._ring_statement(name)
            return
        value = self._value()
        # On paper, I = (x^2) is an ideal. For a program it is a polynomial, which gives the same quotient.
        if is_ideal or (value.bracketed and name[0] in "IJ"):
            value = Node("tuple", value.position, (value,))
        self._name_value(name, value._replace(bracketed=False))

    def _name_value(self, name: str, value: Node) -> None:
        self._define({name: value, "oo": value})
        if any(node.kind in ("name", "tuple") for node in value.walk()):
            self._values_of_rings.setdefault(self._ring_name, {})[name] = value
        self._ideals.pop(name, None)
        if _is_ideal(value):
            self._ideals[name] = value

    def _define(self, values: Mapping[str, Node]) -> None:
        for name, value in values.items():
            self.rings.pop(name, None)
            self.definitions.pop(name, None)
            if not (value.kind == "name" and value.name == name):
                self.definitions[name] = value

    def _value(self) -> Node:
        """A number, a polynomial or an ideal."""
        with self.using(self.scope):
            nodes = self.listing()
        value = nodes[0] if len(nodes) == 1 else Node("tuple", nodes[0].position, tuple(nodes))
        for node in value.walk():
            if node.kind == "name" and node.name not in self.scope and not node.value:
                raise self.undeclared(node, self.scope)
        return value

    def _at_expression(self) -> bool:
        """Whether a number, a polynomial or an ideal comes next, and not a ring."""
        ahead = 0
        while self.peek(ahead).kind in ("(", "{", "÷"):
            ahead += 1
        word, following = self.peek(ahead), self.peek(ahead + 1)
        if word.kind != "name":
            return True
        if word.text in self.rings:
            member = self.peek(ahead + 2)
            if following.kind == "." and member.kind in ("name", "number"):
                return member.text not in _RING_METHODS
            return following.kind == "*" and member.kind in ("(", "[")
        if word.text in self.definitions or word.text in FUNCTIONS or word.text in ("var", "m"):
            return True
        stem = word.text.partition("_")[0]
        if stem != word.text and stem in self.rings and word.text[len(stem) + 1 :].isdigit():
            return True
        if any(name.startswith(f"{stem}_") for name in self.scope):
            return True
        return following.kind != "[" and next(factorisations(word.text, self.scope), None) is not None

    def _quotient_ring(self) -> None:
        """qring Q = std(I)"""
        position, name = self.take().position, self.take().text
        self.expect("=")
        if not self._current:
            raise self.error("qring needs a ring: declare one first, as in ring r = 2, (x, y), dp;", position)
        self._set_ring(name, [self.divide(self.single(self._current), self.listing)])

    def _ring_statement(self, name: str) -> None:
        position = self.next.position
        summands = self.ring()
        names, self.announced = self.announced, []
        if names:
            summands = [self._with_names(self.single(summands), names, position)]
        self._set_ring(name, summands)

    def _with_names(self, written: Written, names: list[str], position: int) -> Written:
        """F.<a> = GF(4) and Q.<a,b> = P.quotient(I) give second names to generators that exist already."""
        presentation, generators = written.presentation, written.generators
        if not generators:  # The generator of Z/m is 1.
            self._define({names[0]: Node("number", position, value=1)})
            return written
        if len(names) != len(generators):
            raise self.error(
                f"the ring has {len(generators)} generators, so it takes as many names", position
            )
        if not presentation.variables:
            self.definitions.pop(names[0], None)
            written = replace(written, presentation=presentation.with_alias(names[0]))
            self.declare(written)
            return written
        self._define(
            {new: Node("name", position, name=old) for new, old in zip(names, generators, strict=True)}
        )
        return written

    def _set_ring(self, name: str, summands: list[Written]) -> None:
        if summands != self._current:
            self._ideals = {}
        self._current = summands
        if name:
            self._ring_name = name
            self._values_of_rings.pop(name, None)
        # Singular and Macaulay2 have a name for the current ring.
        for key in filter(None, (name, "basering", "oo")):
            self.definitions.pop(key, None)
            self.rings[key] = summands


def _is_ideal(node: Node) -> bool:
    return any(part.kind in ("tuple", "variables", "maximal", "jacobian") for part in node.walk())
