"""The tree of an expression."""

from collections.abc import Iterator
from typing import NamedTuple

from ringlab.budget import checkpoint


class Node(NamedTuple):
    kind: str
    """One of number, name, sum, negative, product, inverse, power, tuple, string and value."""
    position: int
    parts: tuple["Node", ...] = ()
    name: str = ""
    value: int = 0
    """The value of a number, or the radicand of a name that was written as a square root."""
    given: object = None
    """What a leaf of the kind value was evaluated to."""
    bracketed: bool = False
    """It was written in round brackets."""
    is_word: bool = False
    """It was written as one word, like xy2."""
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

    def is_in_brackets(self) -> bool:
        """Whether it is in round brackets, or is a product or a power of what is."""
        if self.bracketed:
            return True
        if self.kind == "power":
            return self.parts[0].is_in_brackets()
        return self.kind == "product" and all(part.is_in_brackets() for part in self.parts)

    def may_add_ideals(self) -> bool:
        """Whether this is a sum like (2) + (x)^2, with brackets that a sum of elements would not need."""
        if self.kind != "sum" or not all(part.is_in_brackets() for part in self.parts):
            return False
        powers = [part.parts[0] for part in self.parts if part.kind == "power"]
        return any(part.bracketed for part in self.parts) or any(not base.parts for base in powers)
