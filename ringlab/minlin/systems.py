"""A system of weighted and crisp linear equations over one ring."""

import gzip
from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, groupby
from numbers import Integral
from typing import TYPE_CHECKING, Any, cast, overload

from ringlab.budget import deadline, require_within
from ringlab.certificates import SumGadget
from ringlab.errors import InputError, RinglabError, RingMismatchError, located
from ringlab.files import FilePath, as_path, read_text, write_file
from ringlab.markup import MOST_ROWS, html_table, shorten
from ringlab.minlin.equations import (
    Equation,
    counted,
    find_name,
    total_weight,
    vectors_of,
    written_name,
)
from ringlab.minlin.formats.doubts import lookalikes, refuse_lookalikes, refuse_strays, strays
from ringlab.minlin.formats.lin import LineReader, read_lin, without_comment
from ringlab.minlin.formats.objects import (
    graph_content,
    has_remainder,
    items,
    matrix_content,
    new_symbols,
    offset_content,
    sympy_congruence,
    sympy_rows,
    unknown_name,
)
from ringlab.minlin.formats.registry import read_system
from ringlab.minlin.formats.signs import Signs
from ringlab.minlin.formats.source import Content, Source, numbered_lines
from ringlab.minlin.linear.arithmetic import arithmetic_of
from ringlab.minlin.printing import system_latex
from ringlab.minlin.relations import Relation, relation_of
from ringlab.minlin.weights import Weight, checked_weight, weight_text
from ringlab.rings import Ring, as_ring
from ringlab.rings.conversion import is_sympy
from ringlab.rings.suggestions import Guessable, OperatorError
from ringlab.rings.text.linear_forms import linear_from_sympy
from ringlab.stored import storable

if TYPE_CHECKING:
    from ringlab.minlin.arrays import EquationArrays

SignLabels = str | Sequence[object] | None
"""The labels of positive and of negative edges, as in "1,2" or ("friend", "foe")."""


@storable("system")
class System(Guessable):
    """Linear equations over a ring, each crisp or with a weight. `str` gives its `.lin` text.

    `equations` may hold text, sympy equations, and equations of other systems. These keep their lines,
    unless two would share one: then all are numbered from 1.

    >>> system = System("Z/8", ["crisp: x = 4", "2a = x"])
    >>> system.add({"a": 3, "b": -1}, 0, weight=5)
    <line 3: weight 5: 3*a + 7*b = 0>
    >>> system.unknowns, system.cost({"x": 4, "a": 2, "b": 0})
    (('x', 'a', 'b'), 5)
    """

    _noun, _symbol = "a system", "system"

    def __init__(self, ring: Ring | str, equations: Iterable[Any] | SumGadget = ()) -> None:
        """Each run of ready `Equation`s is added at once, since the solvers make many systems of them."""
        self.ring = as_ring(ring)
        self._equations: list[Equation] | EquationArrays = []
        self._unknowns: dict[str, None] = {}
        self._last_line = 0
        self._symbols: dict[str, Any] = {}
        self._suspects: list[str] = []
        self._reader: LineReader | None = None
        if isinstance(equations, SumGadget):
            equations = cast("Iterable[Any]", equations.equations)
        elif is_sympy(equations):
            equations = sympy_rows(equations)
        if isinstance(equations, str | Mapping) or not isinstance(equations, Iterable):
            raise InputError(f"the equations must come in a list, not a {type(equations).__name__}")
        for is_made, run in groupby(equations, key=lambda given: isinstance(given, Equation)):
            if is_made:
                self._extend(list(map(self._checked, run)))
                continue
            for given in run:
                made = self._equation(given, None)
                self._suspects += self._typed_names(given, made)
                self._symbols |= new_symbols(given, self.ring, self._symbols)
                self._extend([made])
        if len({e.line for e in self}) < len(self):
            self._equations = [replace(e, line=line) for line, e in enumerate(self, 1)]
            self._last_line = len(self)
        self._settle_suspects()

    @classmethod
    def parse(cls, text: str) -> "System":
        """The system in `.lin` text.

        >>> System.parse("3x + 2y ≡ 5 (mod 12)")
        <System of 1 equation in 2 unknowns over Z/12>
        """
        return cls._of(read_lin(Source(text)))

    @classmethod
    def parse_edges(
        cls,
        text: str,
        *,
        weighted: bool = True,
        format: str | None = None,
        signs: SignLabels = None,
        directed: bool | None = None,
        exact_names: bool = False,
        ring: Ring | str | None = None,
        decimal: str | None = None,
    ) -> "System":
        """The system of a signed network, or of a table of differences, in text. See `read` for the rest.

        >>> System.parse_edges("source,target,sign\\nann,bob,foe", signs="friend,foe").equations
        (<line 2: ann + bob = 1>,)
        """
        named = None if ring is None else as_ring(ring)
        source = Source(text, format, Signs.of(signs), weighted, directed, exact_names, named, decimal)
        return cls._of(read_system(source))

    @classmethod
    def read(
        cls,
        path: FilePath,
        *,
        weighted: bool = True,
        format: str | None = None,
        signs: SignLabels = None,
        directed: bool | None = None,
        exact_names: bool = False,
        ring: Ring | str | None = None,
        decimal: str | None = None,
    ) -> "System":
        """The system in a file, which may be gzipped; `-` is standard input.

        `format` is "lin", "edges", "two-mode", "matrix", "maxcut", "mtx", "xor", "pajek", "sif", "gml"
        or "graphml". Without it the suffix and the content decide, and a file with two readings is an error.
        `signs` names the labels of positive and of negative edges, as in "1,2" or ("friend", "foe").
        Without `weighted`, every equation that is not crisp costs 1. `directed` says whether an edge and the
        same edge back are two edges or one. With `exact_names`, Ann and ann are two vertices.

        With a `ring`, a table has rows u, v, d or u, v, d, weight, which say that v - u = d.
        `decimal` is "." or ",", where a table leaves open whether 1.000 is one or a thousand.

        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     _ = Path(folder, "cut.txt").write_text("2 1\\n1 2 5")
        ...     System.read(Path(folder, "cut.txt"), format="maxcut").equations
        (<line 2: weight 5: "1" + "2" = 1>,)
        """
        named = None if ring is None else as_ring(ring)
        text, name = read_text(path), as_path(path)
        try:
            source = Source(text, format, Signs.of(signs), weighted, directed, exact_names, named, decimal)
            return cls._of(read_system(source, name))
        except RinglabError as error:
            raise located(error, "standard input" if path == "-" else name) from None

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        vector: Any,
        ring: Ring | str | None = None,
        *,
        unknowns: Iterable[Any] | None = None,
        weights: Iterable[Weight | float | None] | None = None,
    ) -> "System":
        """The system `matrix @ unknowns = vector`. A weight None is crisp.

        The matrix may be a list of rows, or one of numpy, scipy, sympy or galois. The last brings its ring.

        >>> System.from_matrix([[1, 2], [0, 3]], [1, 0], "Z/4", weights=[None, 2]).equations
        (<line 1: crisp: u1 + 2*u2 = 1>, <line 2: weight 2: 3*u2 = 0>)
        """
        keys = None if unknowns is None else items(unknowns, "the unknowns")
        system = cls._of(matrix_content(matrix, vector, ring, keys, weights))
        system._symbols = new_symbols(dict.fromkeys(filter(is_sympy, keys or [])), system.ring, {})
        return system

    @classmethod
    def from_graph(
        cls,
        graph: Any,
        *,
        sign: str | None = None,
        weight: str | None = "weight",
        signs: SignLabels = None,
        ring: Ring | str | None = None,
        offset: str | None = None,
    ) -> "System":
        """The system over Z/2 of a signed networkx graph, whose optimum is the frustration index.

        `sign` and `weight` name attributes of the edges. By default the sign is that of the attribute
        "sign" or, failing that, of "weight". An edge without a weight costs 1. `signs` is as for `read`.

        With a `ring` the graph is directed, and an edge from u to v says that v - u is its attribute
        `offset`, by default "d".

        >>> import networkx as nx
        >>> graph = nx.Graph([("a", "b", {"tie": "foe"})])
        >>> System.from_graph(graph, sign="tie", signs="friend,foe").equations
        (<line 1: a + b = 1>,)
        >>> System.from_graph(nx.DiGraph([("a", "b", {"d": 30, "weight": 0.5})]), ring="Z/360").equations
        (<line 1: weight 0.5: b - a = 30>,)
        """
        if ring is not None:
            if sign is not None or signs is not None:
                raise InputError("with a ring the edges have offsets, and no signs")
            return cls._of(offset_content(graph, as_ring(ring), "d" if offset is None else offset, weight))
        if offset is not None:
            raise InputError("offsets need a ring, as in ring='Z/360'")
        return cls._of(graph_content(graph, sign, weight, signs))

    @classmethod
    def _of(cls, content: Content) -> "System":
        system = cls(content.ring)
        system._unknowns = dict.fromkeys(content.unknowns)
        system._equations = cast("list[Equation] | EquationArrays", content.equations)
        system._last_line = content.equations[-1].line if content.equations else 0
        return system

    def add(
        self,
        equation: Any,
        constant: Any = None,
        *,
        weight: Weight | float | None = None,
        crisp: bool = False,
    ) -> Equation:
        """Add an equation under the next line number, and return it.

        It is text, a sympy equation, an `Equation`, or a mapping from unknowns to coefficients whose
        right side is `constant`. `weight` and `crisp` override what it says of itself. A weight is held
        exactly, and a float means the decimal that it prints as.
        """
        if crisp and weight is not None:
            raise InputError("an equation is crisp or has a weight, not both")
        if constant is not None and not isinstance(equation, Mapping):
            raise InputError("only a mapping of coefficients takes a constant; a weight is given as weight=")
        made = self._equation(equation, constant)
        if crisp or weight is not None:
            made = replace(made, weight=None if crisp else checked_weight(weight))
        symbols = new_symbols(equation, self.ring, self._symbols)
        typed = self._typed_names(equation, made)
        # A later equation may bring x1, which shows that x2 is no power. So that question waits.
        waiting = [name for name in typed if name[:-1] in self.ring.names and name[-1].isdigit()]
        known = ChainMap(dict.fromkeys(typed), self._unknowns)
        settled = [name for name in typed if name not in waiting]
        refuse_lookalikes([made], lookalikes(self.ring, known, settled))
        refuse_strays([made], typed)
        self._extend([made])
        self._symbols |= symbols
        self._suspects += waiting
        return made

    def _equation(self, given: Any, constant: Any) -> Equation:
        """The `Equation` under the next line number for anything that `add` takes. It is not yet added."""
        line = self._last_line + 1
        if isinstance(given, Equation):
            return replace(self._checked(given), line=line)
        if isinstance(given, str):
            if self._reader is None:
                self._reader = LineReader(self.ring)
            return self._reader.equation(
                " ".join(without_comment(part) for _, part in numbered_lines(given)), line
            )
        if is_sympy(given) and has_remainder(given):
            return Equation.of(self.ring, *sympy_congruence(self.ring, given), line=line)
        if not isinstance(given, Mapping):
            return Equation.of(self.ring, *linear_from_sympy(self.ring, given), line=line)
        terms = {unknown_name(key, self.ring): a for key, a in given.items()}
        if len(terms) < len(given):
            raise InputError("two unknowns of the equation have the same name")
        return Equation.of(self.ring, terms, 0 if constant is None else constant, line=line)

    def _typed_names(self, given: Any, made: Equation) -> list[str]:
        """The new unknowns of an equation in text, where they may be something else."""
        if not isinstance(given, str):
            return []
        return [name for name in made.unknowns if name not in self._unknowns]

    def _settle_suspects(self) -> None:
        """Refuse a name that still has two readings, now that all other unknowns are known."""
        if self._suspects:
            readings = lookalikes(self.ring, self._unknowns, self._suspects)
            refuse_lookalikes(self._equations, readings)
            refuse_strays(self._equations, self._suspects)
            self._suspects = []

    def _checked(self, equation: Equation) -> Equation:
        """A ready equation must be over this ring, and `dataclasses.replace` may have given it any weight."""
        if equation.ring != self.ring:
            raise RingMismatchError(f"the equation is over {equation.ring}, and the system over {self.ring}")
        if equation.weight is None or (type(equation.weight) in (int, Fraction) and equation.weight >= 0):
            return equation
        return replace(equation, weight=checked_weight(equation.weight))

    def _extend(self, equations: list[Equation]) -> None:
        require_within("equations", len(self) + len(equations), "the number of equations")
        if not isinstance(self._equations, list):
            self._equations = list(self._equations)
        self._equations += equations
        self._unknowns |= dict.fromkeys(chain.from_iterable(e.unknowns for e in equations))
        self._last_line = max(self._last_line, max((e.line for e in equations), default=0))

    def _has_whole_weights(self) -> bool:
        """Whether all weights are positive whole numbers, as those in arrays are."""
        if not isinstance(self._equations, list):
            return True
        return all(e.weight is None or (type(e.weight) is int and e.weight > 0) for e in self._equations)

    def _reweighted(self, weights: Iterable[Weight | None]) -> "System":
        """The system with a new weight for each equation, and without those that get 0. All unknowns stay."""
        system = self.copy()
        system._equations = [
            Equation(e.ring, e.unknowns, e.vectors, e.right, weight, e.line, e.written)
            for e, weight in zip(self, weights, strict=True)
            if weight != 0
        ]
        return system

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
        # Arrays never change, so they are shared.
        copy._equations = self._equations.copy() if isinstance(self._equations, list) else self._equations
        copy._unknowns = self._unknowns.copy()
        copy._symbols, copy._suspects = self._symbols.copy(), self._suspects.copy()
        copy._last_line = self._last_line
        return copy

    __copy__ = copy

    def violated(self, assignment: Mapping[str, Any]) -> tuple[Equation, ...]:
        """The equations that an assignment breaks."""
        values = vectors_of(self._unknowns, assignment, self.ring)
        if not isinstance(self._equations, list):
            return self._equations.violated(list(values.values()))
        dot, value = arithmetic_of(self.ring).dot, values.__getitem__
        return tuple(e for e in self._equations if dot(e.vectors, map(value, e.unknowns)) != e.right)

    def cost(self, assignment: Mapping[str, Any]) -> Weight | None:
        """The weight of the equations that an assignment breaks, or None if one of them is crisp."""
        broken = self.violated(assignment)
        return None if any(e.crisp for e in broken) else total_weight(broken)

    def relation(self, unknowns: Iterable[Any] | None = None, *, time_limit: float | None = None) -> Relation:
        """The values of some unknowns, by default all, that extend to a solution of every equation.

        >>> found = System("Z/8", ["2*u = v", "4*u = 0"]).relation(["u", "v"])
        >>> found.order, (2, 4) in found
        (4, True)
        """
        self._settle_suspects()
        if unknowns is None or isinstance(unknowns, str) or not isinstance(unknowns, Iterable):
            unknowns = self._unknowns if unknowns is None else [unknowns]
        elif isinstance(unknowns, set | frozenset):
            raise InputError("the unknowns of a relation come in an order: give a list, not a set")
        names = list(map(self._name, unknowns))
        if not 0 < len(names) == len(set(names)):
            raise InputError("a relation is on one or more different unknowns")
        with deadline(time_limit):
            return relation_of(self.ring, self.equations, names)

    def _name(self, key: object) -> str:
        if (name := find_name(key, self._unknowns)) is None:
            known = shorten(", ".join(map(written_name, self.unknowns[:30])))
            raise InputError(f"the system has no unknown {shorten(repr(key))}; give a list from {known}")
        return name

    def write(self, path: FilePath) -> None:
        """Save the system as a `.lin` file, which is gzipped if its name ends in `.gz`."""
        self._settle_suspects()
        data = f"{self}\n".encode()
        if as_path(path).lower().endswith(".gz"):
            data = gzip.compress(data, mtime=0)
        write_file(path, data)

    def latex(self) -> str:
        r"""The equations as a LaTeX table, with their lines and weights. It needs amsmath and amssymb.

        >>> print(System("Z/8", ["crisp: x1 = 4", "2a = x1"]).latex())
        Over $\mathbb{Z}/8$:
        <BLANKLINE>
        \begin{tabular}{rr@{${}={}$}ll}
        (1) & $x_{1}$ & $4$ & crisp \tabularnewline
        (2) & $2\,a$ & $x_{1}$ &  \tabularnewline
        \end{tabular}
        """
        return system_latex(self.ring, checked_system(self))

    def __len__(self) -> int:
        return len(self._equations)

    def __iter__(self) -> Iterator[Equation]:
        return iter(self._equations)

    @overload
    def __getitem__(self, place: int) -> Equation: ...
    @overload
    def __getitem__(self, place: slice) -> "System": ...
    def __getitem__(self, place: int | slice) -> "Equation | System":
        """An equation by its place from 0, which is not its line. A slice gives a system."""
        if isinstance(place, slice):
            part = derived_system(self.ring, checked_system(self)._equations[place])
            part._symbols = self._symbols.copy()
            return part
        if not isinstance(place, Integral):
            raise OperatorError(f"system[i] is an equation, so i is a number, not {shorten(repr(place))}")
        if not -len(self) <= place < len(self):
            raise IndexError(f"the system has {counted(len(self), 'equation')}, counted from 0")
        return self._equations[int(place)]

    def __contains__(self, given: object) -> bool:
        """Whether it has this unknown or this `Equation`, or an equation like this text or sympy object."""
        if isinstance(given, Equation):
            return given in self.equations
        is_equation = "=" in given or "≡" in given if isinstance(given, str) else is_sympy(given)
        if not is_equation or getattr(given, "is_symbol", False):
            return find_name(given, self._unknowns) is not None
        wanted = self._equation(given, None)
        return any((e.constant, e.terms) == (wanted.constant, wanted.terms) for e in self)

    def __add__(self, other: "System | Iterable[Any]") -> "System":
        """The equations of both, over shared unknowns. Those on the right get the next lines."""
        if isinstance(other, str | Mapping) or not isinstance(other, Iterable):
            return NotImplemented
        joined = self.copy()
        for equation in other:
            joined.add(equation)
        if isinstance(other, System):
            joined._unknowns |= other._unknowns
            joined._suspects += other._suspects
            joined._symbols |= new_symbols(dict.fromkeys(other._symbols.values()), self.ring, self._symbols)
        return joined

    def __eq__(self, other: object) -> bool:
        """Whether the same equations, with the same weights, come in the same order."""
        if not (isinstance(other, System) and self.ring == other.ring and len(self) == len(other)):
            return False
        pairs = zip(self, other, strict=True)
        return all((e.terms, e.constant, e.weight) == (f.terms, f.constant, f.weight) for e, f in pairs)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_reader": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__ |= {"_symbols": {}, "_suspects": []} | state  # An old pickle lacks these.

    def __str__(self) -> str:
        lines = [f"ring: {self.ring}", *map(str, self)]
        # The declaration comes last, where it moves no equation to another line.
        used = set(chain.from_iterable(e.unknowns for e in self))
        doubtful = lookalikes(self.ring, self._unknowns, used) | dict(strays(self, used))
        if declared := [name for name in self._unknowns if name in doubtful or name not in used]:
            lines.append(f"unknowns: {', '.join(map(written_name, declared))}")
        return "\n".join(lines)

    @property
    def summary(self) -> str:
        """The size and the ring, in a phrase."""
        sizes = counted(len(self), "equation"), counted(len(self._unknowns), "unknown")
        return f"{sizes[0]} in {sizes[1]} over {shorten(str(self.ring))}"

    def __repr__(self) -> str:
        return f"<System of {self.summary}>"

    def _repr_html_(self) -> str:
        rows = ((e.line, weight_text(e.weight), e.text) for e in self._equations[: MOST_ROWS + 1])
        return html_table(["line", "weight", "equation"], rows, caption=self.summary, total=len(self))


def derived_system(ring: Ring, equations: Iterable[Equation], unknowns: Iterable[str] = ()) -> System:
    """The system of these very equations. Several may have one line: that from which they were derived."""
    system = System(ring)
    system._unknowns = dict.fromkeys(unknowns)
    system._extend(list(equations))
    return system


def stored_system(text: str) -> System:
    """The system in `.lin` text that ringlab has stored in a proof, where nothing has a second reading."""
    return System._of(read_lin(Source(text), "stored"))


def checked_system(system: object) -> System:
    """The argument, if it is a system whose names all have one reading."""
    if not isinstance(system, System):
        raise InputError(
            f"expected a System, not a {type(system).__name__}; see System.parse and System.read"
        )
    system._settle_suspects()
    return system
