"""A ring from its tables of addition and multiplication."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import product
from types import MappingProxyType

from ringlab.algebra.howell import Echelon
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import bounded, checkpoint, require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.conversion import in_order, rows_of
from ringlab.rings.element import Element
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.subrings import needed_generators, presentation_on
from ringlab.rings.table import OperationTable
from ringlab.rings.tensor_presentations import new_names

Table = list[list[int]]


class _CheckedTables:
    """Two tables on 0, ..., n - 1 that satisfy the axioms. The first axiom that fails raises `InputError`.

    The elements g for which a law in a, b and g holds for all a and b are closed under addition (Light's
    test). So each law is checked only for generators g of the additive group, in n^2 log n steps in all.
    """

    def __init__(self, add: Table, mul: Table, labels: Sequence[object]) -> None:
        """Check the axioms of addition, then of multiplication. Errors name elements by their labels."""
        self.add, self.mul, self._labels = add, mul, labels
        self._all = range(len(labels))
        self._require_commutative(add, "addition", "+")
        self.zero = self._identity(add, "addition has no identity: no element 0 has 0 + a = a for all a")
        for a in self._all:
            if self.zero not in add[a]:
                raise self._failure("{0} has no additive inverse: no element b has {0} + b = 0", a)
        self.generators = self._additive_generators()
        self._require_commutative(mul, "multiplication", "*")
        self.one = self._identity(mul, "multiplication has no identity: no element 1 has 1*a = a for all a")
        self._require_distributive()
        for a, b, c in product(self.generators, repeat=3):
            if mul[mul[a][b]][c] != mul[a][mul[b][c]]:
                law = "multiplication is not associative: ({0} * {1}) * {2} is not {0} * ({1} * {2})"
                raise self._failure(law, a, b, c)
        if self.one == self.zero:
            raise InputError("these are the tables of the zero ring, in which 1 = 0")

    def _failure(self, law: str, *elements: int) -> InputError:
        shown = (shorten(str(self._labels[a])) for a in elements)
        return InputError(law.format(*(f"({text})" if " " in text else text for text in shown)))

    def _require_commutative(self, table: Table, name: str, symbol: str) -> None:
        for a in self._all:
            checkpoint()
            for b in range(a):
                if table[a][b] != table[b][a]:
                    law = f"{name} is not commutative: {{0}} {symbol} {{1}} is not {{1}} {symbol} {{0}}"
                    raise self._failure(law, b, a)

    def _identity(self, table: Table, failure: str) -> int:
        unchanged = list(self._all)
        if unchanged not in table:
            raise InputError(failure)
        return table.index(unchanged)

    def _additive_generators(self) -> list[int]:
        """Elements of which every element is a sum. Each is checked to associate."""
        add, generators, reached = self.add, [], {self.zero}
        for g in self._all:
            if g in reached:
                continue
            for a in self._all:
                checkpoint()
                for b in self._all:
                    if add[add[a][g]][b] != add[a][add[g][b]]:
                        law = "addition is not associative: ({0} + {1}) + {2} is not {0} + ({1} + {2})"
                        raise self._failure(law, a, g, b)
            generators.append(g)
            while more := {add[a][g] for a in reached} - reached:
                reached |= more
        return generators

    def _require_distributive(self) -> None:
        add = self.add
        for g, a in product(self.generators, self._all):
            checkpoint()
            times_a = self.mul[a]
            for b in self._all:
                if times_a[add[b][g]] != add[times_a[b]][times_a[g]]:
                    law = "the distributive law fails: {0} * ({1} + {2}) is not {0} * {1} + {0} * {2}"
                    raise self._failure(law, a, b, g)

    def algebra(self) -> tuple[Algebra, list[Vector]]:
        """The ring on the additive generators, and the vector of each element."""
        characteristic, multiple = 1, self.one
        while multiple != self.zero:
            characteristic, multiple = characteristic + 1, self.add[multiple][self.one]
        free = space(characteristic, len(self.generators))
        # Walk the Cayley graph. An edge that closes a cycle is a relation between the generators.
        vectors, relations, pending = {self.zero: 0}, Echelon(free), [self.zero]
        for a in pending:
            for place, g in enumerate(self.generators):
                b, v = self.add[a][g], free.add(vectors[a], free.unit(place))
                if b in vectors:
                    relations.insert(free.subtract(v, vectors[b]))
                else:
                    vectors[b] = v
                    pending.append(b)
        zero = relations.span()
        actions = [[vectors[self.mul[g][h]] for h in self.generators] for g in self.generators]
        steps = [(place, -1) for place in range(free.rank)]
        algebra = Algebra(zero, zero.reduce(vectors[self.one]), actions, steps)
        return algebra, [zero.reduce(vectors[a]) for a in self._all]


class RingFromTables(PresentedRing):
    """A ring that knows the element for each entry of its tables. See `ring_from_tables`."""

    def __init__(self, presentation: Presentation, vectors: Mapping[Hashable, Vector]) -> None:
        super().__init__(presentation)
        self._vectors_of_entries = vectors

    @property
    def table_elements(self) -> Mapping[Hashable, Element]:
        return MappingProxyType({entry: Element(self, v) for entry, v in self._vectors_of_entries.items()})


def _presented(algebra: Algebra, entries: Mapping[Vector, Hashable]) -> RingFromTables:
    """The algebra as a quotient of a polynomial ring, with the element there for each entry of the tables."""
    # Generators of the radical come first, so that a local ring gets variables that are nilpotent.
    candidates = [*LocalStructure(algebra).radical_generators, *algebra.generators]
    generators = needed_generators(algebra, candidates)
    names = "xyz"[: len(generators)] if len(generators) <= 3 else new_names("x", len(generators), ())
    named = dict(zip(names, generators, strict=True))
    presentation = presentation_on(algebra, named)
    ring = PresentedRing(presentation)
    monomials = algebra.substituted(ring.algebra.steps, [named[x] for x in ring._labels])
    vectors = {algebra.reduce(algebra.space.combine(v, monomials)): v for v in ring.algebra.elements()}
    return RingFromTables(presentation, {entry: vectors[v] for v, entry in entries.items()})


def _numbered(rows: list[list[object]], places: Mapping[object, int], what: str) -> Table:
    if len(rows) != len(places) or len(rows[0]) != len(places):
        size = len(places)
        raise InputError(f"{what} is {len(rows)} by {len(rows[0])}, but must be {size} by {size}")
    for row in rows:
        for entry in row:
            if not isinstance(entry, Hashable) or entry not in places:
                raise InputError(
                    f"{what} is not closed: its entry {shorten(repr(entry))} is none of the elements "
                    f"{shorten(', '.join(map(str, places)))}. If they have other names, give elements=[...]"
                )
    return [[places[entry] for entry in row] for row in rows]


def ring_from_tables(add: object, mul: object, *, elements: object = None) -> RingFromTables:
    """The ring in which `add[i][j]` is the sum of elements i and j, and `mul[i][j]` their product.

    The entries are the numbers 0, ..., n - 1, or else the `elements`, listed in the order of the rows.
    The ring's `table_elements` gives the element for each entry. If the tables are not those of a
    commutative ring with 1, `InputError` names the first axiom that fails, with elements that break it.

    >>> add = [[0, 1, 2, 3], [1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0]]
    >>> R = ring_from_tables(add, [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 0, 2], [0, 3, 2, 1]])
    >>> R, R.table_elements[3]
    (GF(2)[x]/(x^2), 1 + x)
    """
    sums, products = rows_of(add, "the addition table"), rows_of(mul, "the multiplication table")
    require_within("listing", len(sums) ** 2, "the addition table")
    if elements is None:
        elements = add.elements if isinstance(add, OperationTable) else range(len(sums))
    labels = in_order(elements, "the elements")
    places = {label: place for place, label in enumerate(labels) if isinstance(label, Hashable)}
    if len(places) < len(labels):
        raise InputError("the elements must be distinct, and each a number, a text or a tuple")
    with bounded("building a ring from its tables"):
        tables = _CheckedTables(
            _numbered(sums, places, "the addition table"),
            _numbered(products, places, "the multiplication table"),
            labels,
        )
        algebra, vectors = tables.algebra()
        return _presented(algebra, dict(zip(vectors, places, strict=True)))
