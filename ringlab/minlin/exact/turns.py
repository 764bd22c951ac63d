"""Sharing the work on one part among its routes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from random import Random
from typing import Any

from ringlab.minlin.exact.parts import Part, Work


@dataclass(frozen=True, eq=False)
class Route:
    """A method that improves the bounds of a part. It is a generator, which yields the work of each step."""

    name: str
    function: str
    """Its module in this package and its name. Many load large libraries, so each is imported late."""
    applies: Callable[[Any], bool]
    share: int | Callable[[Any], int] | None = None
    """Its share of the work. A route without one is quick, and runs to its end before the others."""
    wait: Work | Callable[[Any], Work] = 0
    """How much work the others do before it starts."""

    def steps(self, part: Part, rng: Random) -> Iterator[Work]:
        module, _, name = self.function.rpartition(".")
        yield from getattr(import_module(f"ringlab.minlin.exact.{module}"), name)(part, rng)
        yield 0  # The last bound that it proves is then seen as its own.


def in_turns(routes: Sequence[Route], part: Part, rng: Random) -> Iterator[None]:
    """Step through the routes that apply, always that which is furthest behind its share.

    It ends only if all of them give up, and some of them never do. The caller stops when the bounds meet.
    """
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
    running: dict[Route, Iterator[Work]] = {}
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


def _step(route: Route, steps: Iterator[Work], part: Part) -> Work | None:
    before = part.lower
    try:
        return next(steps, None)
    finally:
        if part.lower > before:
            part.route = route.name
