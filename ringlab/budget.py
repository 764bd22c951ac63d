"""Limits on size and time.

Both are ambient, so that an inner loop can honour them without an argument passed through
every layer. They belong to the current thread or task, and end with their `with` block.
"""

import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar, Token
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from functools import wraps
from numbers import Integral, Real
from typing import ParamSpec, TypeVar

from ringlab.errors import InputError, LimitError, TimeLimitError
from ringlab.stored import storable

__all__ = ["Limits", "current_limits", "limits"]

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Item = TypeVar("_Item")
# A larger number of seconds might not fit in a float.
_FOREVER = 10**18


@storable("limits")
@dataclass(frozen=True)
class Limits:
    """The largest input that ringlab takes. `limits` changes them."""

    text_length: int = 2_000_000
    """Characters in one ring, element or equation."""
    file_size: int = 500_000_000
    """Bytes in one file."""
    nesting: int = 100
    """Brackets inside brackets."""
    exponent: int = 100_000
    """The power of a variable in a relation."""
    terms: int = 200_000
    """Terms in an expanded relation, and generators in a power of an ideal."""
    modulus_bits: int = 10_000
    """Bits in a modulus or any other integer."""
    variables: int = 200
    """Variables of a ring."""
    dimension: int = 5_000
    """Monomials that span a ring as an additive group."""
    equations: int = 5_000_000
    """Equations in a system."""
    listing: int = 1_000_000
    """Items in a list, table or graph that holds every element, ideal or class."""
    seconds: int = 60
    """Time for one operation, such as building a ring or finding an ideal, where no time limit is given."""
    work: int = 5_000_000
    """Steps in a search that may give up, such as that for a majority. A step takes about a microsecond."""


_limits = ContextVar("limits", default=Limits())  # noqa: B039 - frozen
_UNLIMITED = Limits(**dict.fromkeys(vars(Limits()), sys.maxsize))
_deadline = ContextVar("deadline", default=math.inf)


def current_limits() -> Limits:
    """The limits in force.

    >>> with limits(listing=500):
    ...     current_limits().listing
    500
    """
    return _limits.get()


@contextmanager
def limits(**changes: int) -> Iterator[Limits]:
    """Change some of the `Limits` inside a `with` block.

    >>> with limits(dimension=20_000):
    ...     current_limits().dimension
    20000
    """
    known = [field.name for field in fields(Limits)]
    for name, value in changes.items():
        if name not in known:
            raise InputError(f"there is no limit named {name!r}; the limits are {', '.join(known)}")
        if not isinstance(value, Integral) or value < 1:
            raise InputError(f"the limit {name} must be a positive integer, not {value!r}")
    plain = {name: int(value) for name, value in changes.items()}
    with _under(replace(_limits.get(), **plain)) as changed:
        yield changed


@contextmanager
def _under(chosen: Limits) -> Iterator[Limits]:
    token = _limits.set(chosen)
    try:
        yield chosen
    finally:
        _limits.reset(token)


def no_limits() -> AbstractContextManager[Limits]:
    """For restoring a pickled object, which was within the limits under which it was made."""
    return _under(_UNLIMITED)


def require_within(limit: str, value: float, what: str) -> None:
    """Refuse `what` if its size `value` passes the named field of `Limits`."""
    bound = getattr(_limits.get(), limit)
    if value > bound:
        raise LimitError(f"{what} is too large: the limit '{limit}' is {bound:,}", limit)


class Work:
    """The steps that one search has taken. Unlike seconds, they are the same on every machine."""

    def __init__(self, task: str) -> None:
        self.task = task
        self.steps = 0

    def affords(self, steps: int) -> bool:
        """Whether that many more steps stay within the limit 'work'."""
        return self.steps + steps <= _limits.get().work

    def spend(self, steps: int) -> None:
        """Count steps, and raise `LimitError` once they pass the limit or the deadline has passed."""
        checkpoint()
        self.steps += steps
        require_within("work", self.steps, self.task)


class OutOfStepsError(Exception):
    """An `Allowance` is spent. It never reaches a user."""


class Allowance:
    """The `steps` that one attempt may take before another method gets its turn. They may be part of more."""

    def __init__(self, steps: float, whole: "Allowance | None" = None) -> None:
        self.steps = self._left = steps
        self._spend_of_whole = whole.spend if whole else lambda _: checkpoint()

    def spend(self, steps: int) -> None:
        self._spend_of_whole(steps)
        self._left -= steps
        if self._left < 0:
            raise OutOfStepsError


def as_seconds(time_limit: object) -> float:
    """A user's time limit, which may be a number of numpy or sympy. None is no limit."""
    if time_limit is None:
        return math.inf
    if isinstance(time_limit, Real | Decimal):
        try:
            seconds = float(time_limit)
        except OverflowError:
            seconds = -math.inf if time_limit < 0 else math.inf
        if seconds >= 0:
            return seconds
    raise InputError(f"a time limit is a number of seconds, zero or more, not {time_limit!r}")


@contextmanager
def deadline(seconds: float | None) -> Iterator[None]:
    """Make `checkpoint` raise after `seconds`. An inner deadline never extends an outer one."""
    end = time.monotonic() + as_seconds(seconds)
    token = _deadline.set(min(end, _deadline.get()))
    try:
        yield
    finally:
        _deadline.reset(token)


def grace(seconds: float | None) -> AbstractContextManager[None]:
    """A deadline one second later, around building a ring and searching it: even 0 then gives an answer."""
    return deadline(as_seconds(seconds) + 1)


class bounded:
    """Run a step that may explode, under the caller's deadline or else `Limits.seconds`.

    It is a `with` block, or a decorator, which adds about half a microsecond to a call.
    """

    def __init__(self, task: str) -> None:
        self._task = task

    def _error(self, *, is_own: bool) -> TimeLimitError:
        advice = f" of {_limits.get().seconds} s (the limit 'seconds')" if is_own else ""
        return TimeLimitError(f"the time limit{advice} ran out while {self._task}")

    def __enter__(self) -> None:
        self._token = _start_own_deadline() if _deadline.get() == math.inf else None

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if self._token is not None:
            _deadline.reset(self._token)
        if isinstance(error, TimeLimitError):
            raise self._error(is_own=self._token is not None) from None

    def __call__(self, function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        @wraps(function)
        def within_limit(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
            if _deadline.get() < math.inf:
                return function(*arguments, **options)
            token = _start_own_deadline()
            try:
                return function(*arguments, **options)
            except TimeLimitError:
                raise self._error(is_own=True) from None
            finally:
                _deadline.reset(token)

        return within_limit


def _start_own_deadline() -> Token[float]:
    seconds = _limits.get().seconds
    return _deadline.set(time.monotonic() + (seconds if seconds < _FOREVER else _FOREVER))


def seconds_left() -> float:
    """The time until the deadline: infinite if there is none."""
    return max(0.0, _deadline.get() - time.monotonic())


def require_time(seconds: float) -> None:
    """Before a call that cannot be interrupted, raise `TimeLimitError` if it would pass the deadline."""
    if seconds >= seconds_left():
        raise TimeLimitError("the time limit ran out")


def checkpoint() -> None:
    """Raise `TimeLimitError` if the deadline has passed."""
    if time.monotonic() >= _deadline.get():
        raise TimeLimitError("the time limit ran out")


def checked(items: Iterable[_Item]) -> Iterator[_Item]:
    """The items, with a `checkpoint` before each."""
    for item in items:
        checkpoint()
        yield item
