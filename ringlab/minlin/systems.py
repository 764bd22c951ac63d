"""A system of weighted and crisp linear equations over one ring."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, groupby, islice
from os import PathLike, fspath
from typing import Any

from ringlab.budget import require_within
from ringlab.errors import InputError, RinglabError, RingMismatchError, located
from ringlab.files import FilePath, read_text, write_file
from ringlab.markup import MOST_ROWS, html_table, shorten
from ringlab.minlin.collection import collector_paused
from ringlab.minlin.equations import Equation, checked_weight, vectors_of
from ringlab.minlin.formats.edges import parse_edges
from ringlab.minlin.formats.lin import RING_LINE, LineReader, checked_unknown, parse_lin, without_comment
from ringlab.minlin.formats.lines import numbered_lines, warn
from ringlab.minlin.formats.objects import graph_equations, matrix_equations
from ringlab.minlin.linear.arithmetic import arithmetic_of
from ringlab.rings import Ring, as_ring
from ringlab.rings.conversion import is_galois_field
from ringlab.rings.linear import linear_from_sympy
from ringlab.rings.text.syntax import factorisations


class System:
    """Linear equations over a ring, each crisp or with a weight. `str` gives its `.lin` text.

    `equations` may hold text, sympy equations, and equations of another system, which keep their lines.

    >>> system = System("Z/8", ["crisp: x = 4", "2a = x"])
    >>> system.add({"a": 3, "b": -1}, 0, weight=5)
    <line 3: weight 5: 3*a + 7*b = 0>
    >>> system.unknowns, system.cost({"x": 4, "a": 2, "b": 0})
    (('x', 'a', 'b'), 5)
    """

    def __init__(self, ring: Ring | str, equations: Iterable[Any] = ()) -> None:
        self.ring = as_ring(ring)
        self._equations: list[Equation] = []
        self._unknowns: dict[str, None] = {}
        self._last_line = 0
        self._warned = False
        self._reader: LineReader | None = None
        if isinstance(equations, str | Mapping) or not isinstance(equations, Iterable):
            raise InputError(f"the equations must come in a list, not a {type(equations).__name__}")
        for is_made, run in groupby(equations, key=lambda given: isinstance(given, Equation)):
            if is_made:
                self._extend(list(map(self._over_this_ring, run)))
            else:
                for given in run:
                    self.add(given)

    @classmethod
    def parse(cls, text: str) -> "System":
        """The system in `.lin` text."""
        with collector_paused():
            ring, equations = parse_lin(text)
        system = cls._of(ring, (), equations)
        system._warn_of_products(equations)
        return system

    @classmethod
    def parse_edges(cls, text: str, *, weighted: bool = True) -> "System":
        """The system over Z/2 of a signed edge list. Without `weighted`, only the signs count.

        >>> System.parse_edges("source,target,sign\\nann,bob,-1").equations
        (<line 2: ann + bob = 1>,)
        """
        ring = as_ring("Z/2")
        with collector_paused():
            return cls._of(ring, (), parse_edges(ring, text, weighted=weighted))

    @classmethod
    def read(cls, path: FilePath, *, weighted: bool = True) -> "System":
        """The system in a `.lin` file or a signed edge list; `-` is standard input.

        Without `weighted`, every equation that is not crisp costs 1.
        """
        text, name = read_text(_checked_path(path)), fspath(path)
        try:
            if not _is_lin(name, text):
                return cls.parse_edges(text, weighted=weighted)
            system = cls.parse(text)
        except RinglabError as error:
            raise located(error, "standard input" if path == "-" else name) from None
        return (
            system
            if weighted
            else cls._of(system.ring, (), [replace(e, weight=e.weight and 1) for e in system])
        )

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        vector: Any,
        ring: Ring | str | None = None,
        *,
        unknowns: Iterable[Any] | None = None,
        weights: Iterable[int | None] | None = None,
    ) -> "System":
        """The system `matrix @ unknowns = vector`. A galois array brings its ring. A weight None is crisp.

        >>> System.from_matrix([[1, 2], [0, 3]], [1, 0], "Z/4", weights=[None, 2]).equations
        (<line 1: crisp: u1 + 2*u2 = 1>, <line 2: weight 2: 3*u2 = 0>)
        """
        if ring is None:
            if not is_galois_field(type(matrix)):
                raise InputError("name the ring of the matrix, as in System.from_matrix(A, b, 'Z/8')")
            ring = as_ring(type(matrix))
        ring = as_ring(ring)
        return cls._of(ring, *matrix_equations(ring, matrix, vector, unknowns, weights))

    @classmethod
    def from_graph(cls, graph: Any, *, sign: str | None = None, weight: str | None = "weight") -> "System":
        """The system over Z/2 of a signed networkx graph, whose optimum is the frustration index.

        `sign` and `weight` name attributes of the edges. By default the sign is that of the attribute
        "sign" or, failing that, of "weight". An edge without a weight costs 1.
        """
        ring = as_ring("Z/2")
        return cls._of(ring, *graph_equations(ring, graph, sign, weight))

    @classmethod
    def _of(cls, ring: Ring, unknowns: Iterable[str], equations: list[Equation]) -> "System":
        system = cls(ring)
        system._unknowns = dict.fromkeys(unknowns)
        system._extend(equations)
        return system

    def add(
        self, equation: Any, constant: Any = None, *, weight: int | None = None, crisp: bool = False
    ) -> Equation:
        """Add an equation under the next line number, and return it.

        It is text, a sympy equation, an `Equation`, or a mapping from unknowns to coefficients whose
        right side is `constant`. `weight` and `crisp` override what it says of itself.
        """
        if crisp and weight is not None:
            raise InputError("an equation is crisp or has a weight, not both")
        if constant is not None and not isinstance(equation, Mapping):
            raise InputError("only a mapping of coefficients takes a constant; a weight is given as weight=")
        made = self._equation(equation, constant, self._last_line + 1)
        if crisp or weight is not None:
            made = replace(made, weight=None if crisp else checked_weight(weight))
        self._extend([made])
        if not isinstance(equation, Mapping | Equation):
            self._warn_of_products([made])
        return made

    def _equation(self, given: Any, constant: Any, line: int) -> Equation:
        if isinstance(given, Equation):
            return replace(self._over_this_ring(given), line=line)
        if isinstance(given, str):
            self._reader = self._reader or LineReader(self.ring)
            return self._reader.equation(
                " ".join(without_comment(part) for _, part in numbered_lines(given)), line
            )
        if not isinstance(given, Mapping):
            return Equation.of(self.ring, *linear_from_sympy(self.ring, given), line=line)
        terms = {checked_unknown(str(name), self.ring): a for name, a in given.items()}
        if len(terms) < len(given):
            raise InputError("two unknowns of the equation have the same name")
        return Equation.of(self.ring, terms, 0 if constant is None else constant, line=line)

    def _over_this_ring(self, equation: Equation) -> Equation:
        if equation.ring != self.ring:
            raise RingMismatchError(f"the equation is over {equation.ring}, and the system over {self.ring}")
        return equation

    def _extend(self, equations: list[Equation]) -> None:
        require_within("equations", len(self) + len(equations), "the number of equations")
        self._equations += equations
        self._unknowns |= dict.fromkeys(chain.from_iterable(e.unknowns for e in equations))
        self._last_line = max(self._last_line, max((e.line for e in equations), default=0))

    def _warn_of_products(self, equations: list[Equation]) -> None:
        """Warn, once, of an unknown like xy, x2 or xu, where a product was probably meant."""
        generators = tuple(self.ring.names)
        suspects = ((e.line, name) for e in equations for name in e.unknowns if name.startswith(generators))
        seen = set()
        for line, name in suspects if generators and not self._warned else ():
            if name not in seen and (product := self._as_product(name, generators)):
                warn(f"line {line}: {shorten(name)} is read as an unknown; for the product, write {product}")
                self._warned = True
                return
            seen.add(name)

    def _as_product(self, name: str, generators: tuple[str, ...]) -> str | None:
        for end in range(min(len(name), 50), 0, -1):
            if not name[end:] or name[end:] in self._unknowns:
                for reading in islice(factorisations(name[:end], generators), 1):
                    factors = [base + f"^{exponent}" * bool(exponent) for base, exponent in reading]
                    return "*".join(filter(None, [*factors, name[end:]]))
        return None

    @property
    def equations(self) -> tuple[Equation, ...]:
        """The equations in order."""
        return tuple(self._equations)

    @property
    def unknowns(self) -> tuple[str, ...]:
        """The names of the unknowns, in the order in which they first appear."""
        return tuple(self._unknowns)

    def copy(self) -> "System":
        """A system that later additions to this one leave alone."""
        copy = System(self.ring)
        copy._equations, copy._unknowns = self._equations.copy(), self._unknowns.copy()
        copy._last_line, copy._warned = self._last_line, self._warned
        return copy

    def violated(self, assignment: Mapping[str, Any]) -> tuple[Equation, ...]:
        """The equations that an assignment breaks."""
        dot, value = (
            arithmetic_of(self.ring).dot,
            vectors_of(self._unknowns, assignment, self.ring).__getitem__,
        )
        return tuple(e for e in self._equations if dot(e.vectors, map(value, e.unknowns)) != e.right)

    def cost(self, assignment: Mapping[str, Any]) -> int | None:
        """The weight of the equations that an assignment breaks, or None if one of them is crisp."""
        broken = self.violated(assignment)
        return None if any(e.crisp for e in broken) else sum(e.weight or 0 for e in broken)

    def write(self, path: FilePath) -> None:
        """Save the system as a `.lin` file."""
        write_file(_checked_path(path), f"{self}\n")

    def __len__(self) -> int:
        return len(self._equations)

    def __iter__(self) -> Iterator[Equation]:
        return iter(self._equations)

    def __eq__(self, other: object) -> bool:
        """Whether the same equations, with the same weights, come in the same order."""
        if not (isinstance(other, System) and self.ring == other.ring and len(self) == len(other)):
            return False
        pairs = zip(self, other, strict=True)
        return all((e.terms, e.constant, e.weight) == (f.terms, f.constant, f.weight) for e, f in pairs)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_reader": None}

    def __str__(self) -> str:
        return "\n".join([f"ring: {self.ring}", *map(str, self)])

    @property
    def summary(self) -> str:
        """The size and the ring, in a phrase."""
        sizes = counted(len(self), "equation"), counted(len(self._unknowns), "unknown")
        return f"{sizes[0]} in {sizes[1]} over {shorten(str(self.ring))}"

    def __repr__(self) -> str:
        return f"<System of {self.summary}>"

    def _repr_html_(self) -> str:
        rows = ((e.line, e.weight or "crisp", e.text) for e in self._equations[: MOST_ROWS + 1])
        return html_table(["line", "weight", "equation"], rows, caption=self.summary, total=len(self))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def checked_system(system: object) -> System:
    """The argument, if it is a system."""
    if not isinstance(system, System):
        raise InputError(
            f"expected a System, not a {type(system).__name__}; see System.parse and System.read"
        )
    return system


def _checked_path(path: FilePath) -> FilePath:
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected the path of a file, not a {type(path).__name__}")
    return path


def _is_lin(name: str, text: str) -> bool:
    """Whether a file means to be a `.lin` file, so that a fault in it is reported as one."""
    lines = (without_comment(line) for _, line in numbered_lines(text))
    start = list(islice(filter(str.strip, lines), 10))
    has_equations = len(start) > 0 and all(re.fullmatch(r'[^"=]+=[^"=]*', line) for line in start[-2:])
    return name.lower().endswith(".lin") or has_equations or any(map(RING_LINE.match, start))
