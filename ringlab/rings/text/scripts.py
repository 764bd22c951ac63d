"""A whole text in one language: a ring alone, or statements whose ring is the last that they mention."""

from dataclasses import replace

from ringlab.budget import checkpoint
from ringlab.errors import AmbiguityError, InputError, ParseError
from ringlab.markup import shorten
from ringlab.reading.clauses import with_values
from ringlab.reading.languages import MACAULAY2, MAGMA, PAPER, SAGE, SINGULAR
from ringlab.reading.syntax import factorisations
from ringlab.reading.tokens import Token, depth_change
from ringlab.rings.presented import InfiniteRingError, PresentedRing
from ringlab.rings.text import singular, values
from ringlab.rings.text.constructors import named
from ringlab.rings.text.grammar import RingReader
from ringlab.rings.text.notation import Written
from ringlab.rings.text.values import Fraction, Ideal, Listing, Opaque, Rings, Value
from ringlab.rings.text.variables import read_variables

_SINGULAR_TYPES = ("ideal", "poly", "int", "bigint", "number", "def")
# Singular's other settings, such as degBound and noether, change what std computes.
_SINGULAR_SETTINGS = ("short", "printlevel", "echo")


class ScriptReader(RingReader):
    """Every statement is read. One that is not understood stops the reading."""

    def whole(self) -> list[Written]:
        """The summands of the ring that the text describes."""
        self._current: list[Written] = []
        self._ideals: dict[str, Value] = {}
        """What was named since the current ring was made, and may be an ideal."""
        self._locals: dict[str, dict[str, Value]] = {}
        """In Singular, each ring has its own polynomials and ideals, even where their names are the same."""
        self._basering = ""
        letters: list[Token] = []
        has_equals = any(token.kind in ("=", ":=") for token in self.tokens)
        if self.language is PAPER and has_equals:
            self.tokens, letters = with_values(self.text, self.tokens)
        is_script = self.language is SINGULAR or self.is_session or (has_equals and self._has_assignment())
        summands = self._statements() if is_script else self._ring_alone()
        for letter in letters:
            if letter.text in self.homes:
                cause = f"{letter.text} is a generator and is given a value: put that among the relations"
                raise self.error(cause, letter.position)
        return [self._finished(summand) for summand in summands]

    def _finished(self, ring: Written) -> Written:
        """The ring with the factors that its modulus was written with, and the names that it was given."""
        home = ring.presentation.with_divisors(self.factors)
        names = self.second_names(ring)
        for new, own in names.items():
            if home.spellings.get(new, home.spellings[own]) != home.spellings[own]:
                raise AmbiguityError(
                    f"{new} is one generator, and a second name of {own}: choose another name"
                )
        second = tuple((new, own) for new, own in names.items() if new not in home.spellings)
        return replace(ring, presentation=replace(home, second_names=second))

    def _has_assignment(self) -> bool:
        starts = [0, *(place + 1 for place, token in enumerate(self.tokens) if token.kind == ";")]
        return any(map(self._assigns, starts))

    def _ring_alone(self) -> list[Written]:
        # A line break matters here only before a word, which may begin a second ring.
        *tokens, end = self.tokens
        pairs = zip(tokens, [*tokens[1:], end], strict=False)
        self.tokens = [*(t for t, after in pairs if t.kind != ";" or t.text or after.kind == "name"), end]
        summands = self._with_conditions(self.product())
        self._accept_end()
        self.expect("end", "the end of the ring")
        return summands

    def _with_conditions(self, summands: list[Written]) -> list[Written]:
        """A ring with any relations that follow it, as in k[x] with x^2 = 0."""
        if self.language is PAPER and summands[0].presentation.variables and self.accept_conditions():
            return [self.divide(self.single(summands), self.conditions)]
        return summands

    def _accept_end(self) -> bool:
        """Take the marks at the end of a statement, and say whether another may follow."""
        marks = []
        while mark := self.accept(";", *((".", "..", ",") if self.language is PAPER else ())):
            marks.append(mark.kind)
        return ";" in marks

    def _statements(self) -> list[Written]:
        self._accept_end()
        while self.next.kind != "end":
            checkpoint()
            first = self.next
            with self.placed(first.position):
                self._statement()
            if self.next.kind == "=":
                raise self.error("an equation on its own is not read: put it among the relations of the ring")
            if not self._accept_end():
                self.expect("end", "the end of the statement")
            if first.text in ("exit", "quit") and first.text not in self.values:
                self.expect("end", f"nothing after {first.text}")
        if not self._current:
            raise ParseError("the text defines no ring: write one, such as Z/8 or GF(2)[x]/(x^2)")
        return self._with_last_ideal()

    def _with_last_ideal(self) -> list[Written]:
        """A script that ends with an infinite ring and an ideal of it has one finite ring: their quotient."""
        if not self._ideals or len(self._current) > 1:
            return self._current
        ring = self._current[0]
        try:
            PresentedRing(ring.resolved())
        except InfiniteRingError:
            first, *others = (self.related(ring, ideal) for ideal in self._ideals.values())
            if any(other.presentation != first.presentation for other in others):
                last = next((name for name in reversed(self._ideals) if " " not in name), "I")
                raise AmbiguityError(
                    f"it is ambiguous which of the ideals {', '.join(self._ideals)} is meant: "
                    f"end with a quotient, such as R/{last}, or in Singular qring Q = std({last});"
                ) from None
            return [first]
        return self._current

    def _statement(self) -> None:
        self.mentioned = []
        keyword = self.next.text if self.peek(1).kind == "name" and self.next.text not in self.values else ""
        if keyword in ("Let", "let", "time"):
            self.take()
        if self.language is SINGULAR and keyword in ("ring", "qring", "setring"):
            self._change_basering(self.take().text)
        elif self.language is SINGULAR and (keyword in _SINGULAR_TYPES or self._assigns(0)):
            self._typed_assignment(self.take().text if keyword else "")
        elif self._assigns(0):
            self._assignment()
        else:
            if keyword == "use":
                self.take()
            self._note("", self._right_side())

    def _assigns(self, ahead: int) -> bool:
        """Whether the statement so many tokens ahead is a = ..., a += ..., P.<x> = ... or a, b = ...."""
        if self.peek(ahead).text in ("Let", "let", "time") and self.peek(ahead + 1).kind == "name":
            ahead += 1
        start, depth = ahead, 0
        while (token := self.peek(ahead)).kind not in (";", "end"):
            if depth == 0 and token.kind in self.language.assignments:
                shape = "".join(self.peek(place).kind for place in range(start, min(ahead, start + 3)))
                return shape in ("name", "name+", "name*") or shape.startswith(
                    ("name<", "name.<", "name,", "(name,", "[name,")
                )
            depth += depth_change(token)
            ahead += 1
        return False

    def _right_side(self) -> Value:
        """One value, or a list of them with commas."""
        nodes = [self.expression()]
        if isinstance(ring := nodes[0].given, Rings):
            nodes = [self.leaf(Rings(self._with_conditions(ring.summands)), nodes[0].position)]
        while self.next.kind == "," and self.peek(1).kind not in (";", "end"):
            self.take()
            nodes.append(self.expression())
        found = list(map(self.evaluate, nodes))
        if isinstance(found[0], Fraction):
            found[0] = found[0]._replace(bracketed=nodes[0].bracketed)
        return found[0] if len(found) == 1 else Listing(found)

    def _assignment(self) -> None:
        names = read_variables(self, single=True)
        if (self.language is SAGE and self.accept(".")) or (
            self.language in (MAGMA, PAPER) and self.next.kind == "<"
        ):
            self._announce()
        while self.accept(",") and self.next.kind == "name":
            names += read_variables(self, single=True)
        operator = self.accept("+", "*")
        if not self.accept(*self.language.assignments):
            raise self.unexpected(repr(self.language.assignments[0]))
        value = self._right_side()

        announced, self.announced = self.announced, []
        if announced:
            value = Rings([named(self, self.single(self._as_ring(value, self.next.position)), announced)])
        if operator:
            if len(names) > 1 or names[0] not in self.values:
                raise InputError(f"{shorten(names[0])} has no value yet")
            old = self.leaf(self.values[names[0]], operator.position)
            kind = "sum" if operator.kind == "+" else "product"
            value = self.evaluate(
                old._replace(kind=kind, parts=(old, self.leaf(value, old.position)), given=None)
            )
        if len(names) == 1 or (isinstance(value, Rings) and self.language is not SAGE):
            # Magma's Q, f := quo<...> names the projection too.
            self.values |= dict.fromkeys(names[1:], Opaque(self.error("a projection is not read"), False))
            self._note(names[0], value)
        elif isinstance(value, Listing) and value.is_exact and len(value.members) == len(names):
            for name, member in zip(names, value.members, strict=True):
                self._note(name, member)
        else:
            raise InputError(f"expected {len(names)} values, one for each name")

    def _announce(self) -> None:
        """The names in P.<x,y>. Magma's P<[x]> names the variables x[1], x[2], ..."""
        self.expect("<")
        suffix = "[]" if self.next.kind == "[" else ""
        self.announced = [name + suffix for name in read_variables(self)]
        self.expect(">", "a comma or '>'")

    def _typed_assignment(self, kind: str) -> None:
        """In Singular a name keeps the type that it was declared with."""
        name = self.expect("name").text
        self.expect("=")
        old = self.values.get(name)
        value = self._right_side()
        if not kind and name in _SINGULAR_SETTINGS:
            return
        if not kind and old is None and "[" not in name:
            raise InputError(
                f"{shorten(name)} is not declared, and if it is a setting it may change the ring"
            )
        if isinstance(value, Opaque):
            value = Opaque(value.error, kind == "ideal" or (kind in ("", "def") and value.may_be_ideal))
        elif kind == "ideal" or (not kind and isinstance(old, Ideal | Opaque)):
            value = Ideal(values.generators(value))
        elif kind != "def" and not isinstance(value, Fraction):
            raise values.unsuited(value, "a number or a polynomial")
        self._note(name, value)

    def _change_basering(self, keyword: str) -> None:
        """ring r = ..., qring Q = std(I), or setring r."""
        name = self.expect("name").text
        if keyword == "ring":
            ring = singular.read_declaration(self)
        elif keyword == "qring":
            self.expect("=")
            ring = self.divide(self.ring_here(), self.listing)
        else:
            ring = self.single(self._as_ring(self.values.get(name, Listing([])), self.next.position))
        self._locals[self._basering] = {
            key: value
            for key, value in self.values.items()
            if not isinstance(value, Rings)
            and not (isinstance(value, Fraction) and value.integer is not None)
        }
        for key in self._locals[self._basering]:
            del self.values[key]
        self._basering = name
        self.values["basering"] = Rings([ring])
        self._note(name, Rings([ring]))
        if keyword == "setring":
            for key, value in self._locals.get(name, {}).items():
                self._note(key, value)

    def _note(self, name: str, value: Value) -> None:
        """Give a name its value, if there is a name, and keep track of the last ring and its ideals."""
        if "[" in name and name.partition("[")[0] in self.values:
            raise InputError("a change to one entry is not read: give the whole list or ideal again")
        if name and self.language is PAPER:
            self._refuse_relation(name, value)
        self.mention(value)
        for met in self.mentioned:
            is_named = bool(name) and met is value
            if isinstance(met, Ideal):
                if self._ideals and not is_named and met not in self._ideals.values():
                    self._ideals["one without a name"] = met
            elif is_named or not self._is_base(met):
                self._ideals = self._ideals if met.summands == self._current else {}
                self._current = met.summands
        self.mentioned = []
        if isinstance(value, Rings) and name:
            self.declare(value.summands[0])
        if self.language is MACAULAY2:
            self.values["oo"] = value
        if not name:
            return
        self.values[name] = value
        self._ideals.pop(name, None)
        is_principal = self.language is PAPER and isinstance(value, Fraction) and value.bracketed
        if isinstance(value, Ideal) or is_principal or (isinstance(value, Opaque) and value.may_be_ideal):
            self._ideals[name] = value

    def _refuse_relation(self, name: str, value: Value) -> None:
        """On paper, xy = 0 after a ring is a relation. For a program it gives the name xy a value."""
        reading = next(factorisations(name, self.homes), None)
        if reading and isinstance(value, Fraction):
            own = {
                self.homes[x].presentation.names[self.homes[x].presentation.spellings[x]] for x, _ in reading
            }
            if (
                value.used_names != own
                or len(value.above) > 1
                or (name in self.homes and max(map(sum, value.above)) > 1)
            ):
                raise AmbiguityError(
                    f"{shorten(name)} = ... may be a relation: put it among those of the ring"
                )

    def _is_base(self, ring: Rings) -> bool:
        """Whether a ring is just the coefficients or the polynomial ring of the current one."""
        if len(ring.summands) != 1 or len(self._current) != 1:
            return False
        base, top = ring.summands[0].presentation, self._current[0].presentation
        is_below = base.scalars == top.scalars and set(base.variables) <= set(top.variables)
        return is_below and not base.relations
