"""The tree of a branch and bound. Kept whole, with the evidence at its nodes, it is a proof."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from typing import Any, Generic, TypeVar


@dataclass(order=True)
class Node:
    """A set of assignments, none of which costs less than `bound`. It starts with the bound of its parent."""

    bound: int
    evidence: Any = field(default=None, compare=False, kw_only=True)
    """The dual solution that last raised the bound."""
    branch: Any = field(default=None, compare=False, kw_only=True)
    """What the two children decide differently."""
    children: Sequence[Any] = field(default=(), compare=False, kw_only=True)


Kind = TypeVar("Kind", bound=Node)


class Tree(ABC, Generic[Kind]):
    """It always works on an open node of least bound, so that the bound of the whole tree rises early."""

    def __init__(self, root: Kind, is_kept: bool) -> None:
        """Unless the tree is kept, nothing refers to a node that is done, and its memory is freed."""
        self._kept = [root] if is_kept else []
        self._open: list[Kind] = []
        self._node = root
        self._enter(root)

    @abstractmethod
    def _enter(self, node: Kind) -> None:
        """Make ready to work on this node instead of the present one."""

    def _split(self, branch: object, children: Sequence[Kind]) -> None:
        self._node.branch, self._node.children = branch, children
        for child in children:
            heappush(self._open, child)

    def _move_on(self) -> None:
        """Leave the present node, which is closed or split."""
        if self._open:
            node = heappop(self._open)
            self._enter(node)
            self._node = node

    def lower(self, upper: int) -> int:
        """No assignment costs less than this, given that one costs `upper`."""
        return min(upper, self._node.bound, *(node.bound for node in self._open[:1]))

    def preorder(self, bound: int) -> Iterator[Kind]:
        """The least subtree of a kept tree that shows a bound which `lower` gave.

        Its leaves are the nodes that reach the bound. Their parents do not, so each has its own evidence.
        """
        pending = self._kept.copy()
        while pending:
            node = pending.pop()
            yield node
            if node.bound < bound:
                pending.extend(reversed(node.children))
