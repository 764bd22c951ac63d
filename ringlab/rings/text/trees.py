"""The tree of an expression."""

from collections.abc import Iterator
from typing import NamedTuple

from ringlab.budget import checkpoint


class Node(NamedTuple):
    kind: str
    """One of number, name, sum, negative, product, inverse, power and tuple; `ideals.py` adds some."""
    position: int
    parts: tuple["Node", ...] = ()
    name: str = ""
    value: int = 0
    """The value of a number, or the radicand of a name that was written as a square root."""
    bracketed: bool = False
    square: bool = False
    """It was written in square brackets, like the exponent of a Frobenius power."""

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, from left to right."""
        pending = [self]
        while pending:
            checkpoint()
            node = pending.pop()
            yield node
            pending += reversed(node.parts)
