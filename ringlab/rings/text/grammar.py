"""One ring as people write it: on a keyboard, in LaTeX, or in a statement of a script."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from math import gcd

from ringlab.algebra.integers import abbreviate, prime_power
from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.presentation import Presentation
from ringlab.rings.text.brackets import read_brackets, with_group
from ringlab.rings.text.constructors import CONSTRUCTORS, read_extension, read_quotient_arguments
from ringlab.rings.text.groups import read_group_factor, starts_group
from ringlab.rings.text.ideals import FUNCTIONS, MAXIMAL, IdealParser
from ringlab.rings.text.notation import Written
from ringlab.rings.text.relations import RelationReader
from ringlab.rings.text.scalars import read_scalars
from ringlab.rings.text.sums_of_copies import read_copies, starts_copies
from ringlab.rings.text.tensors import read_subscript, read_tensor_power, tensor
from ringlab.rings.text.tokens import CLOSING, Token
from ringlab.rings.text.trees import Node

_QUOTIENT_METHODS = (". quotient (", ". quo (", ". quotient_ring (", ". quotient_by_principal_ideal (")
_COEFFICIENTS = re.compile(r"(?:ZZ?|FF?|GF)_?[0-9]*")


def name_key(name: str) -> str:
    """Names of rings match whatever their letter case and underscores."""
    return name.replace("_", "").lower()


def _is_constant(node: Node) -> bool:
    return all(part.kind in ("number", "sum", "negative", "product", "power") for part in node.walk())


class RingReader(IdealParser):
    """Reads rings. A ring is a list of summands, of which there are several only in a product."""

    def __init__(
        self, text: str, named: Mapping[str, Callable[[], list[Written]]], field: Presentation | None
    ) -> None:
        """`named` reads the ring of each name in a catalog, and `field` replaces the coefficients."""
        super().__init__(text)
        self.named, self.field = named, field
        self.announced: list[str] = []
        """The names in R.<x,y> = ..., until a construction uses them."""
        self.scope: list[str] = []
        """The generators of all rings so far, which a script may use in its polynomials."""

    @property
    def is_program(self) -> bool:
        """Whether the text is known to be for a program in which [i] and [C4] declare variables."""
        return self.dialect in ("Singular", "Macaulay2")

    @contextmanager
    def using(self, variables: Sequence[str]) -> Iterator[None]:
        """Read expressions in these variables."""
        before, self.variables = self.variables, variables
        try:
            yield
        finally:
            self.variables = before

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
            over = read_subscript(self, left)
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

    def program_tensor(self, left: Written, right: Written) -> Written:
        """A program takes its tensor products over the coefficients."""
        scalars = left.presentation.scalars
        return tensor(left, right, scalars if scalars == right.presentation.scalars else None)

    def _summand(self) -> list[Written]:
        summands = self.primary()
        while True:
            checkpoint()
            position = self.next.position
            if self.next.kind == "^" and "⊗" in (self.peek(1).kind, self.peek(2).kind):
                with self.placed(position):
                    summands = [read_tensor_power(self, self.single(summands))]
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
        bracketed_group = word.kind == "(" and self.peek(1).text.startswith("C") and starts_group(self)
        if bracketed_group or re.fullmatch(r"C(_?[0-9]+|_)", word.text):  # F_2 C_4 and F_2(C_2 x C_2)
            return lambda base: with_group(self, base, read_group_factor(self), word.position)
        return None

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

    def single(self, summands: list[Written]) -> Written:
        if len(summands) > 1:
            raise self.error("a product takes no variables or relations of its own: give them to each factor")
        return summands[0]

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

    def coefficients(self, base: Written, names: Sequence[str]) -> Written:
        """The ring that these variables are about to be adjoined to."""
        if self.field and not base.presentation.variables:
            return replace(base, presentation=self.field)
        # After A.<a> = P.quotient(...), a script is free to use the old name of a for a new variable.
        for newer, node in list(self.definitions.items()):
            if node.kind == "name" and node.name in names and node.name in base.presentation.variables:
                base = base.renamed(node.name, newer)
                del self.definitions[newer]
        return base

    def adjoin(self, base: Written, names: list[str], position: int, *, series: bool = False) -> Written:
        with self.placed(position):
            extended = self.coefficients(base, names).adjoin(names, series=series)
        self.declare(extended)
        return extended

    def declare(self, written: Written) -> None:
        """Let later statements use the ring's generators. A new variable hides what had its name."""
        self.scope = list(dict.fromkeys([*self.scope, *written.presentation.spellings]))
        for name in written.newest:
            self.definitions.pop(name, None)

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

    def divide(self, written: Written, read: Callable[[], list[Node]]) -> Written:
        """The quotient by the relations that `read` parses."""
        base = written.presentation
        if not base.names:
            return self._divide_integers(written, read)
        with self.using(list(base.spellings)):
            return self.related(written, read())

    def related(self, written: Written, nodes: list[Node]) -> Written:
        self._refuse_adic(written, nodes)
        reader = RelationReader(self, written)
        relations = [f for node in nodes for f in reader.generators(node)]
        return written.relate(relations, reader.denominators)

    def _refuse_adic(self, written: Written, nodes: list[Node]) -> None:
        """In Z_3[x]/(9, x^2), the 9 says nothing over Z/3, and does over the 3-adic integers."""
        if not written.maybe_adic:
            return
        p = written.presentation.modulus
        members = [
            part for node in nodes for inner in node.walk() if inner.kind == "tuple" for part in inner.parts
        ]
        constants = [part for part in (*nodes, *members) if _is_constant(part)]
        if not any(self.integer(part, "a relation") for part in constants):
            return
        lifted = replace(written, presentation=written.presentation.with_modulus(p * p))
        reader = RelationReader(self, lifted, ones=("Z", "ZZ"))
        one = (0,) * len(written.presentation.names)
        generators = [f for node in nodes for f in reader.generators(node)]
        if not any(f.keys() == {one} and f[one] % (p * p) for f in generators):
            shown = abbreviate(p)
            raise self.error(
                f"Z_{shown} is ambiguous beside this relation: "
                f"write Z/{shown}, or Z for the {shown}-adic integers",
                constants[0].position,
            )

    def _divide_integers(self, written: Written, read: Callable[[], list[Node]]) -> Written:
        base, word = written.presentation, self.next.text
        symbol = re.fullmatch(r"([a-z]\w*?)(Z*)", word)
        if symbol and word not in FUNCTIONS and word not in self.definitions:
            if symbol[1] not in self.definitions:
                raise self.error(f"the modulus must be a number, and {shorten(symbol[1])} has no value")
            position = self.take().position
            self.push(Token("name", symbol[1], position), Token("name", symbol[2], position))
        with self.using(()):
            nodes = read()
        self._refuse_adic(written, nodes)
        # In Z/(4Z), the ring's own name stands for 1.
        reader = RelationReader(self, written, ones=("Z", "ZZ"))
        moduli = [f[()] for node in nodes for f in reader.generators(node) if f]
        suffix = re.fullmatch(rf"ZZ?(?:_?{base.modulus % 10**50})?(x\w*)?", self.next.text)
        if suffix and not self.text[: self.next.position].rstrip(" \t").endswith("\n"):
            position = self.take().position
            if suffix[1]:
                self.push(Token("name", suffix[1], position))
        return Written(base.with_modulus(gcd(base.modulus, *moduli)))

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
