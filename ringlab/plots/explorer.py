"""A staircase that is changed by clicking, in a notebook."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby, product
from math import prod
from operator import le
from typing import Any

from ringlab.algebra.polynomials import reading_key
from ringlab.certificates import Report
from ringlab.certificates.implications import PROSE
from ringlab.errors import InputError, LimitError, RinglabError
from ringlab.geometry.downsets import Point, read_point
from ringlab.markup import Html, html, html_table, mathematics, shorten
from ringlab.plots.canvas import BLUE, INK, PALE, label, render
from ringlab.plots.staircases.figure import plot_staircase
from ringlab.properties import Staircase, classify, staircase
from ringlab.references import with_numbers
from ringlab.rings import Ring

_MOST_SWITCHES = 600


class Explorer:
    """A switch for each monomial of a ring, beside its picture and its verdicts. `explore` makes one.

    `ring` and `report` are those on show, and `widget` is the ipywidgets box. Assign to `ring` to show
    another one.
    """

    def __init__(self, ring: Ring | str, time_limit: float | None) -> None:
        """Lay out the empty widgets, and then show the ring in them."""
        self._steps, self._time_limit = staircase(ring), time_limit
        try:
            import ipywidgets
        except ImportError:
            raise RinglabError("the explorer needs ipywidgets: install the extra ringlab[explorer]") from None
        self._widgets = ipywidgets
        self._switches: dict[Point, Any] = {}
        self._grids: dict[Point, Any] = {}
        beside = {"flex_flow": "row wrap", "align_items": "flex-start", "grid_gap": "12px"}
        self._board = ipywidgets.Box(layout=beside)
        self._status, self._verdicts = ipywidgets.HTML(), ipywidgets.HTML(layout={"flex": "1 1 340px"})
        self._picture = ipywidgets.Image(format="png", layout={"max_width": "400px", "object_fit": "contain"})
        results = ipywidgets.Box([self._picture, self._verdicts], layout=beside)
        self.widget = ipywidgets.VBox([self._status, self._board, results])
        self._show(self._steps.ring)

    @property
    def ring(self) -> Ring:
        """The ring on show. Assigning a ring or its text changes the switches, the picture and the report."""
        return self._steps.ring

    @ring.setter
    def ring(self, ring: Ring | str) -> None:
        self._show(staircase(ring).ring)

    @property
    def report(self) -> Report:
        """The verdicts on the ring on show."""
        return self._report

    def toggle(self, monomial: str | Iterable[int]) -> None:
        """Make a monomial zero with its multiples, or non-zero with its divisors. A click does this.

        The monomial is text, or a tuple of exponents.
        """
        point, steps = self._exponent(monomial), self._steps
        if not any(point):
            raise InputError("1 stays non-zero, since the zero ring is left out")
        if steps.is_nonzero(point):
            kept = {other for other in steps.nonzero if not all(map(le, point, other))}
        else:
            _require_few(prod(e + 1 for e in point))
            kept = {*steps.nonzero, *product(*(range(e + 1) for e in point))}
        self._show(steps.monomials.with_nonzero(kept))

    def _exponent(self, monomial: str | Iterable[int]) -> Point:
        if not isinstance(monomial, str):
            return read_point(monomial, self._steps.variables)
        named = {self._steps.monomial(point): point for point in self._in_sight(self._steps)}
        if (point := named.get(monomial.replace(" ", ""))) is None:
            raise InputError(
                f"{shorten(monomial)} has no switch; they are written like {max(named, key=len)}"
            )
        return point

    def _clicked(self, point: Point, _button: object) -> None:
        self._status.value = "Working ..."
        try:
            self.toggle(point)
        except RinglabError as error:
            self._status.value = f"<b>Not changed:</b> {html(error)}"

    @staticmethod
    def _in_sight(steps: Staircase) -> Iterator[Point]:
        """In each slice, a rectangle that holds N and the generators."""
        tops: dict[Point, Point] = {}
        for point in (*steps.nonzero, *steps.generators):
            tops[point[2:]] = tuple(map(max, tops.get(point[2:], point[:2]), point[:2]))
        _require_few(sum(prod(e + 1 for e in top) for top in tops.values()))
        for rest in sorted(tops, key=reading_key):
            yield from (start + rest for start in product(*(range(e + 1) for e in tops[rest])))

    def _show(self, ring: Ring) -> None:
        """Nothing changes until all is computed, so that an error leaves the last ring on show."""
        steps = staircase(ring)
        if not steps.variables:
            raise InputError("a ring without variables has no monomial to switch")
        points = list(self._in_sight(steps))
        report = classify(ring, self._time_limit)
        panels = ["cubes"] if steps.variables == 3 else None  # The switches already show the slices.
        picture = render(partial(plot_staircase, ring, panels=panels), "png", dpi=110)
        if steps.names != self._steps.names:  # A switch is labelled with the names of the variables.
            self._switches, self._grids = {}, {}
        self._report, self._steps, self._picture.value = report, steps, picture
        self._verdicts.value = _verdicts_table(report)
        self._lay_out_switches(points)
        self._status.value = f"{mathematics(shorten(str(ring), 300))}. Click a monomial to switch it."

    def _lay_out_switches(self, points: list[Point]) -> None:
        """A grid for each slice, with the first variable across and the second upwards."""
        slices = {rest: list(members) for rest, members in groupby(points, lambda point: point[2:])}
        for rest, members in slices.items():
            if rest not in self._grids:
                self._grids[rest] = self._widgets.GridBox(layout={"flex": "none"})
            width = 1 + max(point[0] for point in members)
            self._grids[rest].layout.grid_template_columns = f"repeat({width}, auto)"
            upright = sorted(members, key=lambda point: (-sum(point[1:2]), point[0]))
            self._grids[rest].children = [self._switch(point) for point in upright]
        self._board.children = [self._grids[rest] for rest in slices]

    def _switch(self, point: Point) -> Any:
        text, is_on = self._steps.monomial(point), self._steps.is_nonzero(point)
        if point not in self._switches:
            look = {"width": "auto", "min_width": "40px", "padding": "0 4px", "margin": "1px"}
            self._switches[point] = self._widgets.Button(
                description=label(text), disabled=not any(point), layout=look
            )
            self._switches[point].on_click(partial(self._clicked, point))
        switch = self._switches[point]
        switch.tooltip = f"{text} is not zero" if is_on else f"{text} is zero"
        switch.style.button_color, switch.style.text_color = (BLUE, "white") if is_on else (PALE, INK)
        return switch

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return {**self.widget._repr_mimebundle_(**options), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<Explorer of {shorten(str(self.ring))}; it needs a running notebook>"


def _verdicts_table(report: Report) -> str:
    verdicts = {PROSE[name]: verdict for name, verdict in report.items()}
    verdicts |= {name: report[name] for name in ("approximable", "fpt")}
    rows = (
        (name, Html(f"<b>{v.answer}</b>"), mathematics(with_numbers(v.reason)))
        for name, v in verdicts.items()
    )
    table = html_table(("property", "answer", "why"), rows)
    return f'<div class="jp-RenderedHTMLCommon" style="line-height:1.3">{table}</div>'


def _require_few(switches: int) -> None:
    if switches > _MOST_SWITCHES:
        raise LimitError(f"the explorer shows at most {_MOST_SWITCHES} monomials, and this ring needs more")


def explore(ring: Ring | str = "R_APX", time_limit: float | None = 5) -> Explorer:
    """Switch the monomials of a monomial ring on and off, and see the picture and the verdicts follow.

    It needs the extra `explorer`. `time_limit` is for the classification after each click.

    >>> explorer = explore("R_APX")
    >>> explorer.toggle("x*y")
    >>> explorer.ring, explorer.report["lineal"].answer
    (GF(2)[x,y]/(x^3, x^2*y, x*y^2, y^3), 'yes')
    """
    return Explorer(ring, time_limit)
