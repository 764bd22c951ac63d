"""What the names of a text stand for, and the value of an expression in them."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from math import gcd

from ringlab.algebra.integers import abbreviate
from ringlab.algebra.polynomials import Polynomial
from ringlab.budget import checkpoint
from ringlab.errors import AmbiguityError, InputError
from ringlab.reading.languages import MACAULAY2, PAPER, SAGE, SINGULAR, Script
from ringlab.reading.printing import digits
from ringlab.reading.syntax import Parser
from ringlab.reading.trees import Node
from ringlab.rings.presentation import Presentation
from ringlab.rings.text import values
from ringlab.rings.text.notation import Written
from ringlab.rings.text.values import Fraction, Ideal, Listing, Opaque, Rings, Value

MAXIMAL = "m"


class Scope(Parser, ABC):
    """A parser that evaluates. Calls, rings and named values are evaluated as they are met, and are leaves
    of the tree. Generators stay names, so that dots can run through them."""

    def __init__(self, script: Script, field: Presentation | None) -> None:
        """`field` replaces the coefficients."""
        super().__init__(script.pasted, tokens=script.tokens())
        self.language, self.field, self.is_session = script.language, field, script.is_session
        self.powers_from_left = script.language.powers_from_left
        self.refuses_codes = script.language is not SINGULAR
        self.values: dict[str, Value] = {}
        self.homes: dict[str, Written] = {}
        """Each generator so far, with the last ring that has it."""
        self.variables = self.homes
        self._generators: dict[str, Fraction] = {}
        """The value that each generator had last, since a long relation asks for it again and again."""
        self.latest: Written | None = None
        self.within: Written | None = None
        """The ring whose relations are being read."""
        self.reads_rings = True
        """False where a ring is at most a name or a call, so that / and + after it are arithmetic."""
        self.announced: list[str] = []
        """The names in R.<x,y> = ..., until a construction uses them."""
        self.mentioned: list[Rings | Ideal] = []
        self.adds_ideals = False
        """Whether (2) + (x) is read as a sum of ideals."""
        self.met_such_a_sum = False

    @abstractmethod
    def product(self) -> list[Written]:
        """Read a ring, which may be a direct product."""

    @abstractmethod
    def primary(self) -> list[Written]:
        """Read a named ring, a constructor with its arguments, or a ring in brackets."""

    @contextmanager
    def using(self, ring: Written | None) -> Iterator[None]:
        """Read polynomials, in the generators of this ring if there is one."""
        before = self.within, self.variables, self.reads_rings
        if ring is not None:
            self.within, self.variables = ring, ring.presentation.spellings
        self.reads_rings = False
        yield
        self.within, self.variables, self.reads_rings = before

    def ring_here(self) -> Written:
        """The ring that m and maxideal refer to."""
        ring = self.within or self.latest
        if ring is None:
            raise InputError("this needs a ring: declare one first")
        return ring

    def leaf(self, value: Value, position: int) -> Node:
        if not isinstance(value, Fraction):
            return Node("value", position, given=value)
        if value.integer is not None:
            return Node("number", position, value=value.integer, bracketed=value.bracketed)
        return Node("value", position, given=value, bracketed=value.bracketed)

    def integer(self, node: Node, role: str) -> int:
        if isinstance(node.given, Opaque):
            raise node.given.error
        return super().integer(node, role)

    def with_index_values(self, name: str) -> str:
        """x_n as x_3, once n is 3."""
        stem, _, index = name.rpartition("_")
        if stem and index in self.values:
            number = self.integer(self.leaf(self.values[index], self.next.position), "an index")
            return f"{stem}_{digits(number)}"
        return name

    def mention(self, value: Value) -> None:
        if isinstance(value, Rings | Ideal):
            self.mentioned.append(value)
        elif isinstance(value, Listing):
            for member in value.members:
                self.mention(member)

    # The value of a tree.

    def evaluate(self, node: Node) -> Value:
        with self.placed(node.position):
            return self._value(node)

    def _value(self, node: Node) -> Value:
        checkpoint()
        match node.kind:
            case "number" if self.within is not None and not self.within.maybe_adic:
                return values.constant(node.value, self.within.presentation)
            case "number":
                return values.constant(node.value)
            case "name":
                return self._named(node)
            case "string":
                return Opaque(self.error("text in quotes is not read here", node.position), False)
            case "tuple":
                members = [self._value(part) for part in node.parts]
                is_tuple = not node.square and self.text[node.position] != "{"
                if (
                    self.language is PAPER
                    and not node.square
                    and not any(isinstance(m, Rings) for m in members)
                ):
                    return Ideal(values.generators(Listing(members)))
                return Listing(members, is_tuple=is_tuple)
            case "negative":
                return values.negative(self._value(node.parts[0]))
            case "sum":
                return self._sum(node)
            case "product":
                return self._product(node)
            case "power":
                return self._power(node)
        assert isinstance(node.given, Value)
        return node.given

    def _named(self, node: Node) -> Value:
        """A generator, a square root, or else the maximal ideal m."""
        ring = self.within
        if ring is None or node.name not in self.variables:
            ring = self.homes.get(node.name)
        if ring is not None:
            known = self._generators.get(node.name)
            if known is None or known.home is not ring.presentation:
                known = self._generators[node.name] = values.generator(node.name, ring.presentation)
            return known
        if self.homes or self.within:
            ring = self.ring_here()
            if (root := ring.root(node.name)) is not None:
                return Fraction(ring.presentation, root)
            if node.name == MAXIMAL and self.variables:
                return Ideal([Fraction(ring.presentation, f) for f in ring.maximal_ideal()])
        raise self.undeclared(node, list(self.variables))

    def _sum(self, node: Node) -> Value:
        terms = [self._value(part) for part in node.parts]
        if any(isinstance(term, Ideal) for term in terms):
            self._check_sum_of_ideals(node, terms)
        elif self.language is PAPER and node.may_add_ideals():
            self.met_such_a_sum = True
            if self.adds_ideals:
                return Ideal(values.generators(Listing(terms)))
        elif self.language not in (PAPER, SAGE) and (lists := [t for t in terms if isinstance(t, Listing)]):
            # A tuple may still be an ideal on paper, but a list or a matrix is this program's.
            error = InputError if lists[0].is_tuple else AmbiguityError
            raise error(
                f"{self.language.name} takes a sum on a list entry by entry: write ideal(...) for an ideal"
            )
        return values.total(terms)

    def _check_sum_of_ideals(self, node: Node, terms: list[Value]) -> None:
        """Beside an ideal, each other term is one more generator. That must be what the text means."""
        pairs = list(zip(node.parts, terms, strict=True))
        loose = [part for part, term in pairs if isinstance(term, Fraction) and not part.is_in_brackets()]
        nonzero = [term for term in terms if not isinstance(term, Fraction) or term.above]
        subtracts = len(nonzero) > 1 and any(p.kind == "negative" and isinstance(t, Ideal) for p, t in pairs)
        has_m = MAXIMAL not in self.variables and any(part.name == MAXIMAL for part in node.walk())
        if has_m and (subtracts or (loose and len(nonzero) > 1)):
            raise InputError(
                "m is ambiguous here: give it a value, or for the maximal ideal write (f, m^2) or (f) + m^2"
            )
        if subtracts:
            raise InputError(
                "an ideal cannot be subtracted, or set equal to anything but 0: write out the relations"
            )
        if len(loose) > 1:
            raise InputError("an ideal plus several terms is ambiguous: write I + (f + g), or I + (f) + (g)")

    def _product(self, node: Node) -> Value:
        result = self._factor(node.parts[0])
        for part in node.parts[1:]:
            if part.kind != "inverse":
                result = values.product(result, self._factor(part))
                continue
            below = self._value(part.parts[0])
            exact = values.exact_quotient(result, below)
            if self.language is SINGULAR and not node.is_word:
                self._check_singular_division(node, part, below, is_exact=exact is not None)
            result = values.product(result, values.inverse(below)) if exact is None else exact
        return result

    def _check_singular_division(self, node: Node, part: Node, below: Value, is_exact: bool) -> None:
        """Singular drops the remainder when it divides by a polynomial, or one integer by another."""
        upto = node._replace(parts=node.parts[: node.parts.index(part) + 1])
        of_integers = all(inner.kind not in ("name", "value") for inner in upto.walk())
        by_polynomial = isinstance(below, Fraction) and below.used_names & set(below.home.variables)
        if of_integers or (by_polynomial and not is_exact):
            raise self.error(
                "Singular drops the remainder of this division: write out its result", part.position
            )

    def _factor(self, node: Node) -> Value:
        value = self._value(node)
        if isinstance(value, Fraction) and len(value.above) == 1:
            self.factors.update(value.above.values())
        return value

    def _power(self, node: Node) -> Value:
        base, written = self._value(node.parts[0]), node.parts[1]
        if not written.square:
            return values.power(base, self.integer(written, "an exponent"))
        if written.kind == "tuple" and len(written.parts) == 1:
            written = written.parts[0]
        return values.frobenius_power(base, self.integer(written, "an exponent"))

    def polynomial(self, node: Node, base: Presentation) -> tuple[str, Polynomial]:
        """The one new name in a polynomial over the base, and the polynomial, with that name last."""
        names = {part.name for part in node.walk() if part.kind == "name"}
        names = names.union(*(p.given.used_names for p in node.walk() if isinstance(p.given, Fraction)))
        names -= base.spellings.keys()
        if len(names) != 1:
            raise self.error("expected a polynomial in one new variable, such as x^3 + x + 1", node.position)
        ring = Written(base.adjoin(names))
        with self.using(ring):
            f = self.evaluate(node)
        if not isinstance(f, Fraction) or f.units:
            raise self.error("expected one polynomial, such as x^3 + x + 1", node.position)
        return names.pop(), values.moved(f, ring.presentation).above

    # The steps that make one ring from another.

    def single(self, summands: list[Written]) -> Written:
        if len(summands) > 1:
            raise self.error("a product takes no variables or relations of its own: give them to each factor")
        return summands[0]

    def declare(self, ring: Written, new_names: Sequence[str] = ()) -> Written:
        """Let later statements use the ring's generators. A new one hides the value that had its name."""
        self.homes |= dict.fromkeys(ring.presentation.spellings, ring)
        self.latest = ring
        for name in new_names:
            self.values.pop(name, None)
        return ring

    def second_names(self, ring: Written) -> dict[str, str]:
        """The names whose value is a generator of the ring, as after Q.<a> = P.quotient(I), with its own."""
        found = {}
        for name, f in self.values.items():
            if (
                isinstance(f, Fraction)
                and not f.units
                and [(sum(m), c) for m, c in f.above.items()] == [(1, 1)]
            ):
                (own,) = f.used_names
                if own in ring.presentation.names and f.home.scalars == ring.presentation.scalars:
                    found[name] = own
        return found

    def coefficients(self, base: Written, names: Sequence[str]) -> Written:
        """The ring that these variables are about to be adjoined to."""
        if self.field and not base.presentation.variables:
            return replace(base, presentation=self.field)
        if self.language is MACAULAY2 and base.presentation.alias in names:
            base = replace(base, presentation=replace(base.presentation, alias=""))
        # After A.<a> = P.quotient(...), a script is free to use the old name of a for a new variable.
        renamings = {old: new for new, old in self.second_names(base).items() if new not in names}
        for old in renamings.keys() & names & set(base.presentation.variables):
            base = base.renamed(old, renamings[old])
            del self.values[renamings[old]]
            stale = Opaque(
                self.error(f"a value from before {old} was declared again is not read: define it anew")
            )
            for name, value in self.values.items():
                if isinstance(value, Ideal | Listing) or (
                    isinstance(value, Fraction) and old in value.used_names
                ):
                    self.values[name] = stale
        return base

    def adjoin(self, base: Written, names: list[str], position: int, *, series: bool = False) -> Written:
        with self.placed(position):
            return self.declare(self.coefficients(base, names).adjoin(names, series=series), names)

    def divide(self, ring: Written, read: Callable[[], list[Node]]) -> Written:
        """The quotient by the relations that `read` parses. Z/8Z and Z/nZ end in the name of the ring."""
        position, base = self.next.position, ring.presentation
        symbol = re.fullmatch(r"([a-z]\w*?)(Z+)", self.next.text)
        if symbol and not base.names and self.next.text not in self.values:
            self.take()
            self.push_text(f"{symbol[1]} {symbol[2]}", position)
        with self.using(ring), self.placed(position):
            nodes = read()
            if not base.names and (
                name := next((n for node in nodes for n in node.walk() if n.kind == "name"), None)
            ):
                self.integer(name, "the modulus")
            quotient = self.related(ring, Listing([self.evaluate(node) for node in nodes]))
        suffix = re.fullmatch(rf"ZZ?(?:_?{base.modulus % 10**50})?(x\w*)?", self.next.text)
        if suffix and not base.names and not (self.is_spaced(self.next) and self.peek(1).kind == "/"):
            self.push_text(suffix[1] or "", self.take().position)
        return quotient

    def related(self, ring: Written, ideal: Value) -> Written:
        base, given = ring.presentation, values.generators(ideal)
        integers = [f.integer for f in given if f.integer]
        if ring.maybe_adic and integers and gcd(*integers) % base.modulus**2 == 0:
            # In Z_3[x]/(9, x^2), the 9 says nothing over Z/3, and does over the 3-adic integers.
            p = abbreviate(base.modulus)
            raise InputError(
                f"Z_{p} is ambiguous beside this relation: write Z/{p}, or Z for the {p}-adic integers"
            )
        relations = [values.moved(f, base).above for f in given]
        units = [unit for f in given for unit in f.units]
        if base.names:
            return ring.relate(relations, units)
        if units:
            raise InputError("a modulus is an integer, so it cannot divide or have a negative exponent")
        return Written(base.with_modulus(gcd(base.modulus, *(f[()] for f in relations if f))))

    def accept_conditions(self) -> bool:
        ahead = self.next.kind in (",", "|") and self.peek(1).kind not in ("end", ";")
        separator = self.accept(",", "|") if ahead else None
        return self.accept_words("with") or self.accept_words("where") or bool(separator)

    def conditions(self) -> list[Node]:
        self.rename("and", ",", kind=",")
        nodes = self.equalities()
        while self.accept(","):
            self.accept(",")
            nodes += self.equalities()
        return nodes
