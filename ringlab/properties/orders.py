"""Weak monomial orders (Appendix A.2): find one, list them all, or check your own."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from numbers import Integral
from operator import sub
from typing import NamedTuple

from ringlab.budget import deadline
from ringlab.caching import cached_property
from ringlab.certificates.monomial.base import heading
from ringlab.certificates.monomial.orders import OrderLevels
from ringlab.certificates.verdict import Verdict
from ringlab.errors import CertificateError, InputError
from ringlab.geometry import orders
from ringlab.geometry.downsets import Point, read_point
from ringlab.geometry.parallelograms import plus
from ringlab.markup import html_table, mathematics, shorten, text_table
from ringlab.properties.staircases import Staircase, staircase
from ringlab.rings import Element, Ring
from ringlab.stored import storable
from ringlab.typesetting import latex_table

_HEADERS = ("Level", "Ann.", "Monomials")
_TIE_HEADERS = ("cycle", "forced", "as the product", "strict because")


@storable("monomial order")
class MonomialOrder:
    """A weak order of the non-zero monomials that multiplication preserves, with 1 first and 0 after all.

    `find_monomial_order`, `monomial_orders` and `monomial_order` make one.
    """

    def __init__(self, steps: Staircase, levels: orders.Levels, *, is_optimal: bool = False) -> None:
        self.staircase, self.ring = steps, steps.ring
        self.levels = levels
        """The exponents on each level, earliest first. The level of 0 is left out."""
        self.is_optimal = is_optimal
        """Whether a search has proved that no order has more singleton levels."""

    @cached_property
    def level_of_exponent(self) -> dict[Point, int]:
        """The level of each point of N."""
        return {point: number for number, level in enumerate(self.levels) for point in level}

    @property
    def singleton_levels(self) -> tuple[int, ...]:
        """The numbers of the levels that hold one monomial."""
        return tuple(number for number, level in enumerate(self.levels) if len(level) == 1)

    @property
    def cycle_levels(self) -> tuple[int, ...]:
        """The numbers of the levels that hold more than one."""
        return tuple(number for number, level in enumerate(self.levels) if len(level) > 1)

    @property
    def annihilator_indices(self) -> tuple[int, ...]:
        """For each level, the place of its monomials' annihilator in the chain of those."""
        index = {
            point: i for i, members in enumerate(self.staircase.annihilator_classes) for point in members
        }
        return tuple(index[level[0]] for level in self.levels)

    def level_of(self, element: object) -> int:
        """The level map: the earliest level among an element's monomials. For 0 it is `len(levels)`."""
        terms = self.staircase.monomials.terms(element)
        return min(map(self.level_of_exponent.__getitem__, terms), default=len(self.levels))

    def rows(self) -> Iterator[tuple[int, int, str]]:
        """The table that it shows, like Table 2: level, annihilator index and monomials."""
        for number, (index, level) in enumerate(zip(self.annihilator_indices, self.levels, strict=True)):
            yield number, index, shorten(", ".join(map(self.staircase.monomial, level)), 400)

    def latex(self) -> str:
        r"""Every level, as a LaTeX table like Table 2 of the paper.

        >>> print(find_monomial_order("GF(2)[x]/(x^3)").latex())
        \begin{tabular}{rrl}...
        2 & 2 & $x^{2}$ \tabularnewline...
        """
        monomials = (", ".join(map(self.staircase.monomial, level)) for level in self.levels)
        rows = zip(range(len(self.levels)), self.annihilator_indices, monomials, strict=True)
        return latex_table(_HEADERS, rows)

    def __len__(self) -> int:
        return len(self.levels)

    def __getitem__(self, number: int) -> tuple[Point, ...]:
        return self.levels[number]

    def _key(self) -> tuple[object, ...]:
        return self.ring, self.staircase.names, tuple(map(frozenset, self.levels))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MonomialOrder) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return text_table(_HEADERS, self.rows(), total=len(self.levels))

    def _repr_html_(self) -> str:
        caption = f"A weak monomial order of {shorten(str(self.ring))}"
        rows = (list(map(mathematics, row)) for row in self.rows())
        return html_table(_HEADERS, rows, caption=mathematics(caption), total=len(self.levels))


def find_monomial_order(ring: Ring | str, time_limit: float | None = None) -> MonomialOrder | None:
    """A weak monomial order with as many singleton levels as the search finds, or None if there is none.

    One exists exactly under Condition P. `classify` gives the cycle that rules them out.

    >>> order = find_monomial_order("R_KNT")
    >>> len(order.singleton_levels), len(order.cycle_levels), order.is_optimal
    (20, 2, True)
    """
    with deadline(time_limit):
        steps = staircase(ring)
        if not steps.meets_condition_p:
            return None
        levels, is_optimal = orders.finest_order(steps)
        return MonomialOrder(steps, levels, is_optimal=is_optimal)


def monomial_orders(ring: Ring | str) -> Iterator[MonomialOrder]:
    """Every weak monomial order, lazily.

    >>> len(list(monomial_orders("GF(2)[x,y]/(x^2, x*y, y^2)")))
    3
    """
    steps = staircase(ring)
    return (
        MonomialOrder(steps, levels)
        for levels in (orders.all_orders(steps) if steps.meets_condition_p else ())
    )


@storable("tie", tuple)
class Tie(NamedTuple):
    """`killer` kills `later` and not `earlier`. So earlier ≺ later, and factor*earlier ⪯ factor*later."""

    earlier: Element
    later: Element
    killer: Element
    factor: Element


@storable("forced cycles", lambda cycles: (cycles.staircase, tuple(cycles)))
class ForcedCycles(tuple[tuple[Point, ...], ...]):
    """A tuple of the sets of exponents that every order ties. It shows the products that tie them."""

    staircase: Staircase

    def __new__(cls, steps: Staircase, cycles: orders.Levels) -> "ForcedCycles":
        made = super().__new__(cls, cycles)
        made.staircase = steps
        return made

    def ties(self, number: int) -> list[Tie]:
        """Inequalities that lead from each monomial of one cycle to each other.

        >>> forced_cycles("R_KNT").ties(0)[0]
        Tie(earlier=z^2, later=x^2*y, killer=z, factor=x)
        """
        import networkx

        cycle, graph = self[number], networkx.DiGraph()
        graph.add_edges_from((p, q, {"tie": tie}) for p in cycle for q in cycle if (tie := self._tie(p, q)))
        paths = (networkx.shortest_path(graph, p, q) for p, q in pairwise([*cycle, cycle[0]]))
        edges = dict.fromkeys(chain.from_iterable(map(pairwise, paths)))
        return [graph.edges[edge]["tie"] for edge in edges]

    def _tie(self, p: Point, q: Point) -> Tie | None:
        """Why one product gives p ⪯ q, if one does. Then their greatest common divisor is such a factor."""
        steps, factor = self.staircase, tuple(map(min, p, q))
        a, b = (tuple(map(sub, point, factor)) for point in (p, q))
        for killer in steps.nonzero:
            if steps.is_nonzero(plus(a, killer)) and not steps.is_nonzero(plus(b, killer)):
                return Tie(*map(steps.monomials.element, (a, b, killer, factor)))
        return None

    def _rows(self) -> Iterator[tuple[str, ...]]:
        for number, cycle in enumerate(self):
            names = shorten(", ".join(map(self.staircase.monomial, cycle)))
            for a, b, killer, factor in self.ties(number):
                yield (
                    names,
                    f"{a * factor} ⪯ {b * factor}",
                    f"({a} ≺ {b}) times {factor}",
                    f"{killer} kills only {b}",
                )
                names = ""

    def __repr__(self) -> str:
        return text_table(_TIE_HEADERS, self._rows()) if self else "()"

    def _repr_html_(self) -> str | None:
        rows = (list(map(mathematics, row)) for row in self._rows())
        return html_table(_TIE_HEADERS, rows) if self else None


def forced_cycles(ring: Ring | str) -> ForcedCycles:
    """The sets of exponents that the annihilators alone force onto one level of every order.

    >>> forced_cycles("R_KNT")[0]
    ((1, 0, 2), (0, 2, 1), (3, 1, 0))
    """
    steps = staircase(ring)
    if not steps.meets_condition_p:
        raise InputError(f"{shorten(str(steps.ring))} fails Condition P, so it has no weak monomial order")
    return ForcedCycles(steps, orders.forced_cycles(steps))


def monomial_order(ring: Ring | str, levels: str | Iterable[object] | MonomialOrder) -> MonomialOrder:
    """Your own order, as text like `1 < x < {y, x^2}` or as a list of levels. Any fault is an error.

    A level is a monomial or a collection of them, and a monomial is text, an element or a tuple of exponents.

    >>> monomial_order("GF(2)[x,y]/(x^2, x*y, y^2)", "1 < {x, y}").cycle_levels
    (1,)
    """
    steps = staircase(ring)
    read = _read_levels(steps, levels)
    if not (verdict := check_monomial_order(steps.ring, read)):
        raise InputError(f"this is not a weak monomial order: {verdict.reason}")
    return MonomialOrder(steps, read)


def check_monomial_order(ring: Ring | str, levels: str | Iterable[object] | MonomialOrder) -> Verdict:
    """Whether `levels`, written as for `monomial_order`, are a weak monomial order. A no names the fault.

    >>> check_monomial_order("GF(2)[x,y]/(x^3, x*y, y^2)", "1 < y < x < x^2").reason
    'y ⪯ x, but multiplying by x gives x*y = 0 ≻ x^2'
    """
    steps = staircase(ring)
    proof = OrderLevels(*heading(steps.ring), _read_levels(steps, levels))
    try:
        proof.check(steps.ring)
    except CertificateError as fault:
        return Verdict("no", str(fault))
    return Verdict.yes("1 comes first, and multiplication preserves the order", proof)


def _read_levels(steps: Staircase, levels: object) -> orders.Levels:
    if isinstance(levels, MonomialOrder):
        levels = [[*map(levels.staircase.monomials.element, level)] for level in levels.levels]
    if isinstance(levels, str):
        levels = _split_levels(levels)
    if not isinstance(levels, Iterable) or isinstance(levels, set | frozenset):
        raise InputError(f"an order is text or a list of levels, not {shorten(repr(levels))}")
    listed = [[level] if _is_monomial(level) else list(level) for level in levels]
    if listed and [str(monomial).strip() for monomial in listed[-1]] == ["0"]:
        listed.pop()
    return tuple(tuple(_read_monomial(steps, monomial) for monomial in level) for level in listed)


def _split_levels(text: str) -> list[list[str]]:
    """The monomials of each level of an order like `1 < x < {y, x^2}`."""
    levels = (part.strip().removeprefix("{").removesuffix("}") for part in re.split("[<≺]", text))
    return [level.split(",") for level in levels]


def _is_exponent(value: object) -> bool:
    # [1] is the level of 1, and not the exponent of the only variable.
    if isinstance(value, tuple) or (isinstance(value, list) and len(value) > 1):
        return all(isinstance(entry, Integral) for entry in value)
    return False


def _is_monomial(value: object) -> bool:
    return isinstance(value, str) or not isinstance(value, Iterable) or _is_exponent(value)


def _read_monomial(steps: Staircase, value: object) -> Point:
    exponent = read_point(value, steps.variables) if _is_exponent(value) else None
    terms = steps.monomials.terms(value if exponent is None else steps.monomials.element(exponent))
    if list(terms.values()) != [1]:
        raise InputError(
            f"{shorten(str(value).strip())} is not a non-zero monomial of {shorten(str(steps.ring))}"
        )
    return next(iter(terms))
