"""What every notation for a ring is read with: the steps that adjoin variables and divide by relations."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from math import gcd

from ringlab.algebra.integers import abbreviate
from ringlab.markup import shorten
from ringlab.rings.presentation import Presentation
from ringlab.rings.text.ideals import FUNCTIONS, IdealParser
from ringlab.rings.text.notation import Written
from ringlab.rings.text.relations import RelationReader
from ringlab.rings.text.tensors import tensor
from ringlab.rings.text.tokens import Token
from ringlab.rings.text.trees import Node


def _is_constant(node: Node) -> bool:
    return all(part.kind in ("number", "sum", "negative", "product", "power") for part in node.walk())


class RingParser(IdealParser, ABC):
    """The state that the readers of the notations share. `RingReader` joins them into one grammar.

    A ring is a list of summands, of which there are several only in a product.
    """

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

    @abstractmethod
    def product(self) -> list[Written]:
        """Read a ring, which may be a direct product."""

    @abstractmethod
    def primary(self) -> list[Written]:
        """Read a named ring, a constructor with its arguments, or a ring in brackets."""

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

    def single(self, summands: list[Written]) -> Written:
        if len(summands) > 1:
            raise self.error("a product takes no variables or relations of its own: give them to each factor")
        return summands[0]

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

    def program_tensor(self, left: Written, right: Written) -> Written:
        """A program takes its tensor products over the coefficients."""
        scalars = left.presentation.scalars
        return tensor(left, right, scalars if scalars == right.presentation.scalars else None)

    def divide(self, written: Written, read: Callable[[], list[Node]]) -> Written:
        """The quotient by the relations that `read` parses."""
        base = written.presentation
        if not base.names:
            return self._divide_integers(written, read)
        with self.using(list(base.spellings)):
            return self.related(written, read())

    def related(self, written: Written, nodes: list[Node]) -> Written:
        self._refuse_adic(written, nodes)
        for node in nodes:
            self.refuse_arithmetic_on_lists(node)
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
        """A quotient of Z or Z/m, in the forms Z/8, Z/(8), Z/8Z and Z/nZ. The moduli give their gcd."""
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
