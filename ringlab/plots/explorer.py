"""A ring that is changed by typing or clicking, in a notebook."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from itertools import groupby, product
from math import prod
from operator import le
from typing import Any, NamedTuple

from ringlab.algebra.polynomials import reading_key
from ringlab.budget import deadline, grace, limits
from ringlab.certificates import Report, Tangle
from ringlab.certificates.implications import APPROXIMABLE, FPT, PROSE
from ringlab.errors import InputError, LimitError, RinglabError
from ringlab.geometry.downsets import Point, read_point
from ringlab.markup import Html, html, html_lines, html_table, mathematics, shorten
from ringlab.plots.canvas import BLUE, INK, ORANGE, PALE, YELLOW, Axes, label, render
from ringlab.plots.implications import plot_implications
from ringlab.plots.lattices import plot_lattice
from ringlab.plots.obstructions import plot_tangle
from ringlab.plots.staircases.figure import plot_staircase
from ringlab.properties import Staircase, classify, staircase
from ringlab.references import with_numbers
from ringlab.rings import Ring, as_ring

_MOST_SWITCHES, _MOST_HOLES, _LISTING, _FIGURE_SECONDS = 600, 3, 20_000, 3
_TOO_MANY = f"the board has at most {_MOST_SWITCHES} monomials, and this ring needs more"


class _View(NamedTuple):
    """All that is on show for one ring. It is computed whole, before any widget changes."""

    report: Report
    picture: bytes
    switches: list[Point]
    holes: dict[Point, str]
    """Each hole among the switches, with the side in whose hull it lies."""
    changes: list[str]


class Explorer:
    """A text box for a ring, with its picture and its verdicts. `explore` makes one.

    A monomial ring also gets a switch for each monomial. `ring` and `report` are those on show, and `widget`
    is the ipywidgets box.
    """

    def __init__(self, ring: Ring | str, time_limit: float | None) -> None:
        """Lay out the empty widgets, and then show the ring in them."""
        try:
            import ipywidgets
        except ImportError:
            raise RinglabError("the explorer needs ipywidgets: install the extra ringlab[explorer]") from None
        self._widgets, self._time_limit = ipywidgets, time_limit
        self._view = _view_of(ring, time_limit, None)
        self._switches: dict[tuple[str, Point], Any] = {}
        self._grids: dict[Point, Any] = {}
        self._box = ipywidgets.Text(description="Ring", continuous_update=False, layout={"width": "98%"})
        beside = {"flex_flow": "row wrap", "align_items": "flex-start", "grid_gap": "12px"}
        self._board = ipywidgets.Box(layout=beside)
        # With room for three lines, the news of a click seldom moves the board under the pointer.
        self._status = ipywidgets.HTML(layout={"min_height": "64px"})
        self._verdicts = ipywidgets.HTML(layout={"flex": "1 1 340px"})
        room = {"max_width": "400px", "max_height": "600px", "object_fit": "contain"}
        self._picture = ipywidgets.Image(format="png", layout=room)
        results = ipywidgets.Box([self._picture, self._verdicts], layout=beside)
        self.widget = ipywidgets.VBox([ipywidgets.VBox([self._box, self._status]), self._board, results])
        self._paint()
        self._box.observe(self._typed, "value")

    @property
    def ring(self) -> Ring:
        """The ring on show. Assigning another shows that, or raises an error if it cannot."""
        return self.report.ring

    @ring.setter
    def ring(self, ring: Ring | str) -> None:
        view = _view_of(ring, self._time_limit, self._view)
        try:
            self._view = view
            self._paint()
        except KeyboardInterrupt:  # The widgets must not be left between two rings.
            self._paint()
            raise

    @property
    def report(self) -> Report:
        """The verdicts on the ring on show."""
        return self._view.report

    @property
    def changes(self) -> list[str]:
        """The properties that the last step lost and gained, and the holes that it opened."""
        return list(self._view.changes)

    def set_ring(self, text: Ring | str) -> bool:
        """Show a ring as the text box does, and say whether that worked.

        If the text is no ring, the explorer says why, and keeps the ring that it has.
        """
        return self._attempt(partial(setattr, self, "ring", text))

    def toggle(self, monomial: str | Iterable[int]) -> None:
        """Make a monomial zero with its multiples, or non-zero with its divisors. A click does this.

        The monomial is text, or a tuple of exponents.
        """
        steps = staircase(self.ring)
        point = self._exponent(monomial, steps)
        if not any(point):
            raise InputError("1 stays non-zero, since the zero ring is left out")
        if steps.is_nonzero(point):
            kept = {other for other in steps.nonzero if not all(map(le, point, other))}
        elif prod(e + 1 for e in point) > _MOST_SWITCHES:
            raise LimitError(_TOO_MANY)
        else:
            kept = {*steps.nonzero, *product(*(range(e + 1) for e in point))}
        ring = steps.monomials.with_nonzero(kept)
        if self._view.switches and not _in_sight(ring):
            raise LimitError(_TOO_MANY)
        self.ring = ring

    def _exponent(self, monomial: str | Iterable[int], steps: Staircase) -> Point:
        if not isinstance(monomial, str):
            return read_point(monomial, steps.variables)
        named = {steps.monomial(point): point for point in self._view.switches}
        if (point := named.get(monomial.replace(" ", ""))) is None:
            example = f"; they are written like {max(named, key=len)}" if named else ""
            raise InputError(f"{shorten(monomial)} has no switch{example}")
        return point

    def _attempt(self, step: Callable[[], None]) -> bool:
        """Take a step, and let the status line say why if it fails."""
        try:
            self._status.value = "Working ..."
            step()
        except RinglabError as error:
            self._say(Html(f'<b>Not changed:</b><pre style="white-space:pre-wrap">{html(error)}</pre>'))
            return False
        except KeyboardInterrupt:
            self._say(Html("<b>Interrupted.</b>"))
            raise
        return True

    def _clicked(self, point: Point, _button: object) -> None:
        with suppress(KeyboardInterrupt):
            self._attempt(partial(self.toggle, point))

    def _typed(self, change: Any) -> None:
        if change.new == str(self.ring):  # `_paint` has written it, or a typo was undone.
            self._say(Html())
        else:
            with suppress(KeyboardInterrupt):
                self.set_ring(change.new)

    def _say(self, news: Html) -> None:
        """The status line names the ring on show, since the text box may hold another."""
        hint = "Click a monomial to switch it." if self._view.switches else "Type a ring, and press Enter."
        if not self._view.switches and self.ring.monomials and self.ring.monomials.variables:
            hint = f"It needs a board of more than {_MOST_SWITCHES} monomials, so it has none."
        ring = mathematics(shorten(str(self.ring), 300))
        self._status.value = f'<div style="line-height:1.5">On show: {ring}. {hint}<div>{news}</div></div>'

    def _paint(self) -> None:
        self._box.value, self._picture.value = str(self.ring), self._view.picture
        self._verdicts.value = _verdicts_table(self.report, brief=bool(self._view.switches))
        self._lay_out_switches()
        self._say(Html(f"<b>{html_lines(self._view.changes)}</b>"))

    def _lay_out_switches(self) -> None:
        """A grid for each slice, with the first variable across and the second upwards."""
        slices = {rest: list(members) for rest, members in groupby(self._view.switches, lambda p: p[2:])}
        for rest, members in slices.items():
            if rest not in self._grids:
                self._grids[rest] = self._widgets.GridBox(layout={"flex": "none"})
            width = 1 + max(point[0] for point in members)
            self._grids[rest].layout.grid_template_columns = f"repeat({width}, auto)"
            upright = sorted(members, key=lambda point: (-sum(point[1:2]), point[0]))
            self._grids[rest].children = [self._switch(point) for point in upright]
        self._board.children = [self._grids[rest] for rest in slices]

    def _switch(self, point: Point) -> Any:
        steps = staircase(self.ring)
        text, is_on, side = steps.monomial(point), steps.is_nonzero(point), self._view.holes.get(point)
        if (switch := self._switches.get((text, point))) is None:
            look = {"width": "auto", "min_width": "40px", "padding": "0 4px", "margin": "1px"}
            switch = self._widgets.Button(disabled=not any(point), layout=look)
            switch.on_click(partial(self._clicked, point))
            self._switches[text, point] = switch
        switch.tooltip = f"{text} is not zero" if is_on else f"{text} is zero"
        if side is None:
            sign, colours = "", (BLUE, "white") if is_on else (PALE, INK)
        else:  # A hole looks as it does in the picture.
            sign, colours = ("★ ", (YELLOW, INK)) if side == "Z" else ("◆ ", (ORANGE, INK))
        switch.description = sign + label(text)
        switch.style.button_color, switch.style.text_color = colours
        return switch

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return {**self.widget._repr_mimebundle_(**options), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<Explorer of {shorten(str(self.ring))}; it needs a running notebook>"


def _view_of(given: Ring | str, time_limit: float | None, before: _View | None) -> _View:
    with grace(time_limit):
        try:
            ring = as_ring(given)
        except RinglabError as error:
            # IPython shows these lines in place of a traceback, which would say nothing about a typo.
            vars(error)["_render_traceback_"] = partial(list, [f"{type(error).__name__}: {error}"])
            raise
    report = classify(ring, time_limit)
    if report.interrupted:
        raise KeyboardInterrupt
    switches, holes = _in_sight(ring), {}
    if switches:
        with suppress(LimitError), deadline(_FIGURE_SECONDS):
            holes = dict.fromkeys(staircase(ring).z_holes, "Z") | dict.fromkeys(staircase(ring).n_holes, "N")
    changes = [] if before is None else _changes(before, report, holes)
    return _View(report, _picture(report), switches, holes, changes)


def _in_sight(ring: Ring) -> list[Point]:
    """In each slice, a rectangle that holds N and the generators. It is empty if the ring gets no board."""
    if ring.monomials is None or not ring.monomials.variables:
        return []
    tops: dict[Point, Point] = {}
    for point in (*ring.monomials.nonzero, *ring.monomials.generators):
        tops[point[2:]] = tuple(map(max, tops.get(point[2:], point[:2]), point[:2]))
    if sum(prod(e + 1 for e in top) for top in tops.values()) > _MOST_SWITCHES:
        return []
    rests = sorted(tops, key=reading_key)
    return [start + rest for rest in rests for start in product(*(range(e + 1) for e in tops[rest]))]


def _picture(report: Report) -> bytes:
    """The staircase, a tangle or the annihilators. If that passes a limit, the verdicts in their diagram."""
    ring, evidence = report.ring, report["helly"].certificate
    draw: Callable[[], Axes] = partial(plot_lattice, ring, kind="annihilators")
    if ring.monomials is not None and (variables := ring.monomials.variables):
        panels = ["cubes"] if len(variables) == 3 else None  # The switches already show the slices.
        draw = partial(plot_staircase, ring, panels=panels)
    elif isinstance(evidence, Tangle):
        draw = partial(plot_tangle, evidence)
    with suppress(LimitError), deadline(_FIGURE_SECONDS), limits(listing=_LISTING):
        return render(draw, "png", dpi=110)
    return render(partial(plot_implications, report), "png", dpi=110)


def _changes(before: _View, report: Report, holes: dict[Point, str]) -> list[str]:
    """A property that is undecided on either side has not been lost or gained."""
    old, lines = before.report, []
    shared = [name for name in (*report, APPROXIMABLE) if name in old]
    for word, turn in (("lost", ("yes", "no")), ("gained", ("no", "yes"))):
        if names := [name for name in shared if (old[name].answer, report[name].answer) == turn]:
            lines.append(f"{word}: {', '.join(names)}")
    opened = [point for point, side in holes.items() if before.holes.get(point) != side]
    for point in opened[:_MOST_HOLES]:
        steps = staircase(report.ring)
        lines.append(
            f"new {holes[point]}-hole: {steps.monomial(point)}, as {point} = {steps.combination(point)}"
        )
    if opened[_MOST_HOLES:]:
        lines.append(f"and {len(opened) - _MOST_HOLES} more")
    return lines or ["no property was lost or gained"]


def _verdicts_table(report: Report, brief: bool) -> str:
    """Beside a board, a line for each verdict. Otherwise the whole report, with its evidence."""
    verdicts = {PROSE.get(name, name): report[name] for name in (*report, APPROXIMABLE, FPT)}
    rows = (
        (name, Html(f"<b>{v.answer}</b>"), mathematics(with_numbers(v.reason)))
        for name, v in verdicts.items()
    )
    table = html_table(("property", "answer", "why"), rows) if brief else report._repr_html_()
    return f'<div class="jp-RenderedHTMLCommon" style="line-height:1.3">{table}</div>'


def explore(ring: Ring | str = "R_APX", time_limit: float | None = 5) -> Explorer:
    """Type any ring, or switch the monomials of a monomial ring, and see the picture and the verdicts follow.

    It needs the extra `explorer`. `time_limit` is for the classification after each step.

    >>> explorer = explore("R_APX")
    >>> explorer.toggle("x*y")
    >>> explorer.ring, explorer.report["lineal"].answer
    (GF(2)[x,y]/(x^3, x^2*y, x*y^2, y^3), 'yes')
    >>> explorer.set_ring("(Z/4)[x]/(x^2)"), explorer.changes
    (True, ['lost: bergen, lineal, majority, helly, approximable'])
    """
    return Explorer(ring, time_limit)
