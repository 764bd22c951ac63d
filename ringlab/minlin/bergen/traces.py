"""The record of a successful search, level by level."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ringlab.markup import html_table, shorten, text_table
from ringlab.minlin.bergen.graphs import Cut
from ringlab.rings import Ideal
from ringlab.stored import storable


@storable("step of a trace")
@dataclass(frozen=True, repr=False)
class Step:
    """One compression: the cost of `equations` equations over `ideal` fell from `before` to `after`.

    `cut` gave the classes, and holds the graph and its simple instance. It came from shadow removal if
    `sampled`, and else is a closest conformal cut. `guesses` counts the guesses of classes that were
    tried, `deleted` is the weight that was deleted at this level, summed over the parts of a fiber product,
    and `below` holds the compressions of the other equations at the next ideal.
    """

    ideal: Ideal
    level: int
    k: int
    equations: int
    before: int
    after: int
    guesses: int
    cut: Cut
    sampled: bool
    below: "Trace"
    deleted: int | None = None

    def __repr__(self) -> str:
        return f"<Step at level {self.level} with k = {self.k}: cost {self.before} to {self.after}>"


@storable("trace", lambda trace: (tuple(trace),))
class Trace(tuple[Step, ...]):
    """The compressions that led to a result, in order. It shows as a table, with those below them."""

    _HEADERS = ("ring", "level", "ideal", "k", "equations", "cost", "guesses", "cut", "deleted", "found by")

    def walk(self) -> Iterator[Step]:
        """Each step, followed by the steps below it."""
        for step in self:
            yield step
            yield from step.below.walk()

    def _rows(self) -> Iterable[tuple[object, ...]]:
        for step in self.walk():
            place = shorten(str(step.ideal.ring), 30), step.level, shorten(str(step.ideal), 30)
            work = step.k, step.equations, f"{step.before} -> {step.after}", step.guesses, step.cut.size
            deleted = "" if step.deleted is None else step.deleted
            method = "shadow removal" if step.sampled else "closest cut"
            yield *place, *work, deleted, method

    def __repr__(self) -> str:
        return text_table(self._HEADERS, self._rows()) if self else "no compression was needed"

    def _repr_html_(self) -> str:
        return html_table(self._HEADERS, self._rows(), caption="compressions" if self else repr(self))
