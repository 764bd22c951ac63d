"""Sharing the work among the parts of a system, and that on one part among its routes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from itertools import islice
from random import Random
from types import ModuleType
from typing import Any

from ringlab.minlin.exact.parts import Microseconds, Part

_FIRST_TURN = 64


@dataclass(frozen=True, eq=False)
class Route:
    """A method that improves the bounds of a part. It is a generator, which yields the work of each step."""

    name: str
    function: str
    """Its module in `ringlab.minlin` and its name. Many load large libraries, so each is imported late."""
    applies: Callable[[Any], bool] = lambda part: True
    share: int | Callable[[Any], int] | None = None
    """Its share of the work. A route without one is quick, and runs to its end before the others."""
    wait: Microseconds | Callable[[Any], Microseconds] = 0
    """How much work the others do before it starts."""

    def module(self) -> ModuleType:
        return import_module(f"ringlab.minlin.{self.function.rpartition('.')[0]}")

    def steps(self, part: Part, rng: Random) -> Iterator[Microseconds]:
        yield from getattr(self.module(), self.function.rpartition(".")[2])(part, rng)
        yield 0  # The last bound that it proves is then seen as its own.


def bounds_in_turns(parts: Sequence[Part], routes: Sequence[Route], rng: Random) -> Iterator[tuple[int, int]]:
    """The sums of the parts' lower and upper bounds after each step, until they meet.

    The parts take ever longer turns, the smallest first, so that none starves.
    """
    lower, upper = sum(part.lower for part in parts), sum(part.upper for part in parts)
    yield lower, upper
    searches = {part: _search(part, routes, rng) for part in sorted(parts, key=lambda part: part.size)}
    turn = 1
    while searches:
        searches = {part: steps for part, steps in searches.items() if part.lower < part.upper}
        for part, steps in searches.items():
            others = lower - part.lower, upper - part.upper
            for _ in islice(steps, turn):
                lower, upper = others[0] + part.lower, others[1] + part.upper
                yield lower, upper
        turn = max(_FIRST_TURN, 2 * turn)


def _search(part: Part, routes: Sequence[Route], rng: Random) -> Iterator[None]:
    """Guess an assignment, and follow the routes until the bounds meet. Some of them never give up."""
    part.guess(rng)
    yield
    steps = _routes_in_turns(part, routes, rng)
    while part.lower < part.upper:
        yield next(steps)


def _routes_in_turns(part: Part, routes: Sequence[Route], rng: Random) -> Iterator[None]:
    """Step through the routes that apply, always that which is furthest behind its share."""
    for route in routes:
        if route.share is None and route.applies(part):
            steps = route.steps(part, rng)
            while _step(route, steps, part) is not None:
                yield

    def value(setting: int | Callable[[Any], int]) -> int:
        return setting(part) if callable(setting) else setting

    shares = {
        route: value(route.share) for route in routes if route.share is not None and route.applies(part)
    }
    waiting = sorted(((value(route.wait), route) for route in shares), key=lambda pair: pair[0])
    running: dict[Route, Iterator[Microseconds]] = {}
    used: dict[Route, float] = {}
    while waiting or running:
        while waiting and (waiting[0][0] <= part.spent or not running):
            _, route = waiting.pop(0)
            running[route], used[route] = route.steps(part, rng), min(used.values(), default=0)
        route = min(used, key=used.__getitem__)
        work = _step(route, running[route], part)
        if work is None:
            del running[route], used[route]
        else:
            part.spent += work
            used[route] += (1 + work) / shares[route]
        yield


def _step(route: Route, steps: Iterator[Microseconds], part: Part) -> Microseconds | None:
    before = part.lower
    try:
        return next(steps, None)
    finally:
        if part.lower > before:
            part.route = route.name
