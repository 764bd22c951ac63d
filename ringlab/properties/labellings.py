"""Threshold labellings (Section 6.3.1), and the partitions that they induce (Definition 55)."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, get_args

from ringlab.budget import deadline
from ringlab.errors import InputError
from ringlab.geometry.downsets import Point
from ringlab.markup import html_table, shorten, text_table
from ringlab.properties.cancellations import search_cancellations
from ringlab.properties.classification import annihilator_chain
from ringlab.properties.staircases import Staircase, staircase
from ringlab.rings import Coset, Ideal, Ring, as_ring
from ringlab.stored import storable

Kind = Literal["general", "monomial", "linear"]

_HEADERS = ("Label", "Classes", "Ideal")


class ThresholdLabelling(ABC):
    """Integer labels L, for which uv = 0 exactly when L(u) + L(v) reaches the `threshold`.

    Call it on an element for the label. `threshold_labelling` makes one.
    """

    def __init__(self, ring: Ring, kind: Kind, labels: Sequence[int]) -> None:
        self.ring, self.kind = ring, kind
        self.labels = tuple(labels)
        """The labels in use, rising. The last is the threshold, and only 0 has it."""
        self.threshold = self.labels[-1]

    @abstractmethod
    def __call__(self, element: object) -> int: ...

    @abstractmethod
    def _ideal(self, place: int) -> Ideal:
        """The elements whose label is at this place in `labels`, or later."""

    def _place(self, label: int) -> int:
        if label not in self.labels:
            raise InputError(f"no element has the label {shorten(repr(label))}")
        return self.labels.index(label)

    def ideal(self, label: int) -> Ideal:
        """The elements with this label or a higher one."""
        return self._ideal(self._place(label))

    def _next_ideal(self, label: int) -> Ideal:
        return self._ideal(min(self._place(label) + 1, len(self.labels) - 1))

    def class_of(self, element: object) -> Coset:
        """The elements that differ from this one only by something with a higher label."""
        return Coset(self.ring(element), self._next_ideal(self(element)))

    def class_count(self, label: int | None = None) -> int:
        """The number of classes with one label, or in all."""
        if label is None:
            return sum(map(self.class_count, self.labels))
        return max(1, self.ideal(label).order // self._next_ideal(label).order - 1)

    def classes(self) -> Iterator[Coset]:
        """The classes of the induced partition, lazily: by label, and {0} last."""
        for label in self.labels[:-1]:
            finer = self._next_ideal(label)
            for vector in filter(None, self.ideal(label).span.transversal(finer.span)):
                yield Coset(self.ring.element(vector), finer)
        yield self.class_of(0)

    def _rows(self) -> Iterator[tuple[object, ...]]:
        for label in self.labels:
            count = self.class_count(label)
            shown = count if count < 10**15 else f"about 2^{count.bit_length() - 1}"
            yield label, shown, shorten(str(self.ideal(label)), 200)

    def _caption(self) -> str:
        return (
            f"A {self.kind} threshold labelling of {shorten(str(self.ring))}, with threshold {self.threshold}"
        )

    def __repr__(self) -> str:
        return f"{self._caption()}\n{text_table(_HEADERS, self._rows(), total=len(self.labels))}"

    def _repr_html_(self) -> str:
        return html_table(_HEADERS, self._rows(), caption=self._caption(), total=len(self.labels))


@storable("labelling by a chain")
class _ChainLabelling(ThresholdLabelling):
    """Labels by depth in the chain of annihilators. Ann reverses that chain, which gives the threshold."""

    def __init__(self, ring: Ring, kind: Kind, falling: Sequence[Ideal]) -> None:
        super().__init__(ring, kind, range(len(falling)))
        self._falling = falling

    def __call__(self, element: object) -> int:
        a = self.ring(element)
        return bisect_left(self._falling, True, key=lambda ideal: a not in ideal) - 1

    def _ideal(self, place: int) -> Ideal:
        return self._falling[place]


@storable("labelling by monomials")
class _MonomialLabelling(ThresholdLabelling):
    """An element has the least label among its monomials."""

    def __init__(
        self, steps: Staircase, kind: Kind, by_exponent: Mapping[Point, int], threshold: int
    ) -> None:
        super().__init__(steps.ring, kind, [*sorted(set(by_exponent.values())), threshold])
        self._steps, self._by_exponent = steps, by_exponent
        self._ideals: dict[int, Ideal] = {}

    def __call__(self, element: object) -> int:
        terms = self._steps.monomials.terms(element)
        return min(map(self._by_exponent.__getitem__, terms), default=self.threshold)

    def _ideal(self, place: int) -> Ideal:
        if place not in self._ideals:
            later = (point for point, label in self._by_exponent.items() if label >= self.labels[place])
            self._ideals[place] = self.ring.ideal(map(self._steps.monomials.element, later))
        return self._ideals[place]


def threshold_labelling(
    ring: Ring | str, kind: Kind = "general", time_limit: float | None = None
) -> ThresholdLabelling | None:
    """A threshold labelling of that kind, or None if the ring has none.

    A "general" one exists when the ring is lineal, and a "monomial" one when it is also monomial.
    A "linear" one, with L(uv) = L(u) + L(v) unless uv = 0, is given for fully convex rings and chain rings.
    If a limit leaves the question open, it raises a `RinglabError`.

    >>> L = threshold_labelling("GF(2)[x,y]/(x^2, x*y, y^2)", "linear")
    >>> L("1 + x"), L("x + y"), L.threshold
    (0, 1, 2)
    >>> list(L.classes())
    [1 + (x, y), {y}, {x}, {x + y}, {0}]
    """
    if kind not in get_args(Kind):
        raise InputError(f"the kind is 'general', 'monomial' or 'linear', not {shorten(repr(kind))}")
    ring = as_ring(ring)
    with deadline(time_limit):
        if kind == "general" or (kind == "linear" and ring.monomials is None and ring.is_chain()):
            return _from_annihilators(ring, kind)
        steps = staircase(ring)
        if kind == "linear":
            if not (plane := steps.hyperplane):
                return None
            return _MonomialLabelling(
                steps, kind, {p: plane.weight(p) for p in steps.nonzero}, plane.threshold
            )
        if not (steps.annihilator_chain and search_cancellations(ring).facts()["no_cancellations"]):
            return None
        labels = {point: label for label, members in enumerate(steps.annihilator_chain) for point in members}
        return _MonomialLabelling(steps, kind, labels, len(steps.annihilator_chain))


def _from_annihilators(ring: Ring, kind: Kind) -> ThresholdLabelling | None:
    try:
        members = annihilator_chain(ring).members()
    except InputError:  # The ring is not lineal.
        return None
    return _ChainLabelling(ring, kind, [Ideal(ring, span) for span in reversed(members)])
