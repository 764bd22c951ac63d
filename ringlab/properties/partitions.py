"""Partitions that are compatible with a weak monomial order: the test of Lemma 69, and a search."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations_with_replacement, groupby, product
from operator import itemgetter
from typing import Any, NamedTuple

from more_itertools import map_reduce

from ringlab.budget import checked, checkpoint, deadline, require_within
from ringlab.caching import cached_property
from ringlab.certificates.cycles import Pattern, pattern_text
from ringlab.certificates.monomial.base import scalars
from ringlab.certificates.verdict import Verdict
from ringlab.errors import InputError
from ringlab.geometry.downsets import Point
from ringlab.geometry.parallelograms import plus
from ringlab.markup import html_table, mathematics, shorten, text_table
from ringlab.properties.orders import MonomialOrder, monomial_order
from ringlab.rings import Coset, Element
from ringlab.rings.catalog import order_table
from ringlab.stored import storable

Classes = Mapping[int, Iterable[str | Sequence[object]]]
Stars = frozenset[int]
"""The places at which a pattern is free."""

_HEADERS = ("Level", "Ann.", "Monomials", "Classes")


@storable("mismatch", tuple)
class Mismatch(NamedTuple):
    """Elements for which p ≡ q and pr ≡ qr differ in truth, where pr and qr are not both zero."""

    p: Element
    q: Element
    r: Element


@storable("faulty partition", lambda error: error.args)
class _NotAPartitionError(InputError):
    """Patterns that can be read, but that overlap or leave a gap."""


@storable("partition by an order")
class OrderPartition:
    """A partition of a monomial ring into cosets, by the coefficients on each element's earliest level.

    A singleton level has a class for each non-zero coefficient. For each cycle level, `classes` lists
    patterns such as `"0*1"` or `["alpha", "*", 0]`, in which a star leaves a coefficient free.
    """

    def __init__(self, order: MonomialOrder, classes: Classes) -> None:
        _require_order(order)
        if not isinstance(classes, Mapping) or set(classes) != set(order.cycle_levels):
            raise InputError(
                f"give a list of patterns for each of the cycle levels {list(order.cycle_levels)}"
            )
        self.order, self.ring, self._monomials = order, order.ring, order.staircase.monomials
        self.patterns = {level: self._read(level, classes[level]) for level in order.cycle_levels}
        for level, patterns in self.patterns.items():
            if fault := self._fault(patterns, len(order.levels[level])):
                raise _NotAPartitionError(f"the classes of level {level} {fault}")

    def _read(self, level: int, patterns: object) -> list[Pattern]:
        width = len(self.order.levels[level])
        if isinstance(patterns, str) or not isinstance(patterns, Iterable):
            raise InputError(f"level {level} needs a list of patterns, not {shorten(repr(patterns))}")
        read = []
        for pattern in patterns:
            if not isinstance(pattern, Sequence) or len(pattern) != width:
                raise InputError(
                    f"a pattern of level {level} has {width} entries, unlike {shorten(repr(pattern))}"
                )
            read.append(tuple(None if str(entry) == "*" else self._scalar(entry) for entry in pattern))
        return read

    def _scalar(self, value: object) -> Element:
        scalar = self.ring(value)
        if any(map(any, self._monomials.terms(scalar))):
            raise InputError(f"{shorten(str(scalar))} is not a coefficient")
        return scalar

    def _fault(self, patterns: list[Pattern], width: int) -> str | None:
        """Why the patterns do not split the non-zero lists of coefficients, if they do not."""
        zero, size = self.ring.zero, self._monomials.field.order
        if not all(map(any, patterns)):
            return "reach into later levels: each needs a coefficient that is fixed and not zero"
        if pair := _overlapping(patterns):
            return f"hold {pattern_text(_common_member(*pair, zero))} twice"

        def has_gap(start: Pattern) -> bool:
            """Whether the patterns, which are disjoint, hold too few of the lists that begin in this way."""
            checkpoint()
            rests = (p[len(start) :] for p in [(zero,) * width, *patterns] if _overlap(start, p))
            return bool(sum(size ** rest.count(None) for rest in rests) < size ** (width - len(start)))

        missed: Pattern = ()
        if not has_gap(missed):
            return None
        while len(missed) < width:
            missed = next(filter(has_gap, ((*missed, c) for c in chain([zero], scalars(self._monomials)))))
        return f"miss {pattern_text(missed)}"

    def _classify(self, element: Element) -> tuple[int, Pattern]:
        level, terms = self.order.level_of(element), self._monomials.terms(element)
        found = tuple(terms.get(point, self.ring.zero) for point in self.order.levels[level]) if terms else ()
        return level, self._pattern(level, found) if level in self.patterns else found

    @cached_property
    def _by_stars(self) -> dict[int, dict[Stars, set[Pattern]]]:
        return {level: map_reduce(found, _stars, reducefunc=set) for level, found in self.patterns.items()}

    def _pattern(self, level: int, coefficients: Pattern) -> Pattern:
        groups = self._by_stars[level].items()
        return next(found for stars, group in groups if (found := _starred(coefficients, stars)) in group)

    def _representative(self, level: int, pattern: Pattern) -> tuple[Element, list[Point]]:
        """The member of a class with the fewest terms, and the exponents that are free on its level."""
        entries = list(zip(self.order.levels[level], pattern, strict=True))
        member = sum((c * self._monomials.element(point) for point, c in entries if c), self.ring.zero)
        return member, [point for point, c in entries if c is None]

    def class_of(self, element: object) -> Coset:
        """The class of an element."""
        level, pattern = self._classify(self.ring(element))
        member, free = self._representative(level, pattern) if pattern else (self.ring.zero, [])
        later = chain(free, *self.order.levels[level + 1 :])
        return Coset(member, self.ring.ideal(map(self._monomials.element, later)))

    def _cosets(self, level: int) -> list[Coset]:
        return [self.class_of(member) for member, _ in self._classes(level)]

    def mismatch(self) -> Mismatch | None:
        """Elements that break the matching property, or None if the partition is a matching.

        Only products on cycle levels can (Lemma 69). A product of two classes is affine in the free
        coefficients of each, so it is enough to switch those on one at a time. This also finds any
        cancellation on the earliest level of a product, which the lemma's proof takes to be impossible.
        """
        return next(self._mismatches(), None)

    def _mismatches(self, start: int = 0) -> Iterator[Mismatch]:
        """Those with a factor from the level `start` on. A caller may merge classes meanwhile.

        It takes one member r of each class, and one p of each class whose product with r is on a cycle level.
        Two such p must not have their products in one class. And a product must keep its class when a free
        monomial is added to p, also after one has been added to r. Both roles are tried for each class, which
        is why one r can speak for its own.
        """
        partners = [_cycle_products(self.order, j) for j in range(len(self.order.levels))]
        for j in filter(partners.__getitem__, range(len(partners))):
            for r, free_in_r in self._classes(j):
                images: dict[Hashable, Element] = {}
                for i, later_than_i in partners[j].items():
                    factors = [r, *(r + self._monomials.element(m) for m in free_in_r + partners[i][j])]
                    for p, free_in_p in self._classes(i) if max(i, j) >= start else ():
                        checkpoint()
                        earlier = images.setdefault(self._classify(p * r), p)
                        if earlier != p:
                            yield Mismatch(earlier, p, r)
                        for point, factor in checked(product(free_in_p + later_than_i, factors)):
                            q = p + self._monomials.element(point)
                            if self._classify(p * factor) != self._classify(q * factor):
                                yield Mismatch(p, q, factor)

    def _classes(self, level: int) -> Iterator[tuple[Element, list[Point]]]:
        if level in self.patterns:
            return (self._representative(level, pattern) for pattern in self.patterns[level])
        return (self._representative(level, (c,)) for c in scalars(self._monomials))

    def _rows(self) -> Iterator[tuple[object, ...]]:
        for row in self.order.rows():
            yield *row, shorten(", ".join(map(pattern_text, self.patterns.get(row[0], ()))), 400)

    def __repr__(self) -> str:
        return text_table(_HEADERS, self._rows(), total=len(self.order.levels))

    def _repr_html_(self) -> str:
        caption = f"A partition of {shorten(str(self.ring))}"
        rows = ((*map(mathematics, row), classes) for *row, classes in self._rows())
        return html_table(_HEADERS, rows, caption=mathematics(caption), total=len(self.order.levels))


def _require_order(order: object) -> None:
    if not isinstance(order, MonomialOrder):
        raise InputError(
            f"expected an order from find_monomial_order or monomial_order, not {shorten(repr(order))}"
        )


class MergingPartition(OrderPartition):
    """A partition whose classes can be merged. It begins with the `kept` patterns, and else no stars."""

    def __init__(self, order: MonomialOrder, kept: Mapping[int, Iterable[Pattern]]) -> None:
        self.order, self.ring, self._monomials = order, order.ring, order.staircase.monomials
        count = sum(self._monomials.field.order ** len(order.levels[i]) for i in order.cycle_levels)
        require_within("listing", count, "the number of patterns on the cycle levels")
        self._field = [self.ring.zero, *scalars(self._monomials)] if count else []
        self._owners: dict[int, dict[Pattern, Pattern]] = {level: {} for level in order.cycle_levels}
        for level in order.cycle_levels:
            finest = filter(any, self._members((None,) * len(order.levels[level])))
            for pattern in kept.get(level, finest):
                self._add(level, pattern)
        self._list_patterns()

    def _list_patterns(self) -> None:
        self.patterns = {
            level: list(dict.fromkeys(owners.values())) for level, owners in self._owners.items()
        }

    def _members(self, pattern: Pattern) -> Iterator[Pattern]:
        return checked(product(*(self._field if c is None else [c] for c in pattern)))

    def _add(self, level: int, pattern: Pattern) -> None:
        self._owners[level] |= dict.fromkeys(self._members(pattern), pattern)

    def _pattern(self, level: int, coefficients: Pattern) -> Pattern:
        return self._owners[level][coefficients]

    def close(self, start: int = 0) -> bool:
        """Merge until there is no mismatch from the level `start` on, or say that this cannot be.

        At a mismatch one of p ≡ q and pr ≡ qr holds, and a matching needs both. So every merger is forced,
        and the partition always refines each matching one that it refined at first.
        """
        while True:
            before = self.patterns
            for p, q, r in self._mismatches(start):
                if not (self._join(p, q) and self._join(p * r, q * r)):
                    return False
            self._list_patterns()
            if self.patterns == before:
                return True

    def _join(self, p: Element, q: Element) -> bool:
        """Put two elements into the least pattern that splits no class, if there is such a pattern."""
        (level, first), (other_level, second) = self._classify(p), self._classify(q)
        if level != other_level or first == second:
            return level == other_level
        hull, met = first, {first, second}
        while (larger := _hull(met)) != hull:
            if not any(hull := larger):  # It would reach into later levels.
                return False
            met |= {self._pattern(level, member) for member in self._members(hull)}
        self._add(level, hull)
        return True


def _hull(patterns: Iterable[Pattern]) -> Pattern:
    """The least pattern that holds all of these."""
    return tuple(column[0] if len(set(column)) == 1 else None for column in zip(*patterns, strict=True))


def _cycle_products(order: MonomialOrder, partner: int) -> dict[int, list[Point]]:
    """Each level whose product with `partner` is a cycle level, and the later points that land there."""
    checkpoint()
    head = order.levels[partner][0]
    products = (order.level_of_exponent.get(plus(level[0], head)) for level in order.levels)
    found = {}
    for target, run in groupby(enumerate(products), key=itemgetter(1)):
        if target is None:
            break
        if len(order.levels[target]) > 1:
            numbers = [number for number, _ in run]
            for number in numbers:
                found[number] = list(chain(*order.levels[number + 1 : numbers[-1] + 1]))
    return found


def _stars(pattern: Pattern) -> Stars:
    return frozenset(i for i, c in enumerate(pattern) if c is None)


def _starred(pattern: Pattern, stars: Stars) -> Pattern:
    return tuple(None if i in stars else c for i, c in enumerate(pattern))


def _overlapping(patterns: Iterable[Pattern]) -> tuple[Pattern, Pattern] | None:
    """Two patterns with a common member. They agree once each has the stars of both."""
    groups = map_reduce(patterns, _stars)
    for first, second in combinations_with_replacement(groups, 2):
        seen: dict[Pattern, Pattern] = {}
        for pattern in checked(groups[first]):
            if (key := _starred(pattern, first | second)) in seen and first == second:
                return pattern, pattern
            seen[key] = pattern
        for pattern in groups[second] if first != second else ():
            if other := seen.get(_starred(pattern, first | second)):
                return other, pattern
    return None


def _overlap(first: Pattern, second: Pattern) -> bool:
    return all(a is None or b is None or a == b for a, b in zip(first, second, strict=False))


def _common_member(first: Pattern, second: Pattern, zero: Element) -> Pattern:
    """Coefficients that fit two patterns that overlap, with 0 where both are free."""
    fixed = (b if a is None else a for a, b in zip(first, second, strict=True))
    return tuple(zero if c is None else c for c in fixed)


def check_partition(order: MonomialOrder, classes: Classes, time_limit: float | None = None) -> Verdict:
    """Whether `classes`, written as for `OrderPartition`, are a matching. A no names the fault.

    >>> check_partition(*catalog_order("R_347")).answer
    'yes'
    >>> check_partition(*catalog_order("R_347", as_printed=True)).reason
    'the classes of level 21 hold 110 twice'
    """
    with deadline(time_limit):
        try:
            partition = OrderPartition(order, classes)
        except _NotAPartitionError as fault:
            return Verdict("no", str(fault))
        if not (found := partition.mismatch()):
            return Verdict("yes", "p ≡ q exactly when pr ≡ qr, wherever pr lies on a cycle level")
    p, q, r = found
    before, after = ("≡", "≢") if q in partition.class_of(p) else ("≢", "≡")
    return Verdict("no", f"{p} {before} {q}, but multiplying by {r} gives {p * r} {after} {q * r}")


def find_partition(order: MonomialOrder, time_limit: float | None = None) -> dict[int, list[Any]] | None:
    """The finest classes for the cycle levels that `check_partition` accepts, or None if there are none.

    None is proved: it merges only what it must. It lists all coefficients on a cycle level, so over a large
    field it raises `LimitError`. Another order of the same ring may have classes where this one has none.

    >>> order, _ = catalog_order("R_KNT")
    >>> find_partition(order)[17]
    ['*01', '01*', '1*0', '111']
    """
    _require_order(order)
    with deadline(time_limit):
        partition = MergingPartition(order, {})
        if not partition.close():
            return None
    return {level: list(map(_typed, patterns)) for level, patterns in partition.patterns.items()}


def matching_partition(order: MonomialOrder, classes: Classes | None) -> OrderPartition:
    """The partition with these classes, or by default the finest. It must be a matching."""
    if classes is None:
        finest = MergingPartition(order, {})
        if not finest.close():
            raise InputError("no classes on the cycle levels of this order are a matching")
        return finest
    if not (verdict := check_partition(order, classes)):
        raise InputError(f"the classes are not a matching: {verdict.reason}")
    return OrderPartition(order, classes)


def _typed(pattern: Pattern) -> str | tuple[str, ...]:
    """A pattern as a user would type it."""
    text = pattern_text(pattern)
    return text if len(text) == len(pattern) else tuple("*" if c is None else str(c) for c in pattern)


def catalog_order(name: str, *, as_printed: bool = False) -> tuple[MonomialOrder, dict[int, list[str]]]:
    """The paper's order for R_KNT or R_347, with the patterns of its cycle levels.

    Two patterns for R_347 are corrected, unless you ask for them `as_printed`.

    >>> order, classes = catalog_order("R_347")
    >>> order.cycle_levels, classes[21]
    ((21, 24, 25), ['0*1', '*10', '10*', '111'])
    """
    table = order_table(name, as_printed=as_printed)
    return monomial_order(table.ring, table.order), table.classes
