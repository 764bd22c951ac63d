"""What the readers of elements need of a ring. `Ring` calls them, so they cannot import it."""

from collections.abc import Mapping, Sequence
from typing import Protocol, Self, TypeVar


class Arithmetic(Protocol):
    """The operations of `Element` that an expression can ask for."""

    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...


E = TypeVar("E", bound=Arithmetic)


class RingOf(Protocol[E]):
    """A `Ring`, with `E` for the type of its elements."""

    zero: E
    one: E

    @property
    def characteristic(self) -> int: ...
    @property
    def names(self) -> Mapping[str, E]: ...
    @property
    def summands(self) -> Sequence["RingOf[E]"]: ...
    def __call__(self, value: object, /) -> E: ...
