"""A binary tree of cases, each with the best leaf that was found for it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

Leaf = TypeVar("Leaf")


@dataclass(eq=False)
class Node(Generic[Leaf]):
    """`leaf` shows `bound` for the whole case. The children, if there are any, split it at `branch`."""

    leaf: Leaf
    bound: int = 0
    branch: Any = None
    children: tuple[Node[Leaf], ...] = ()

    def proved(self) -> int:
        """The best bound that some subtree with this root shows."""
        nodes = [self]
        for node in nodes:
            nodes.extend(node.children)
        shown: dict[Node[Leaf], int] = {}
        for node in reversed(nodes):
            by_cases = min((shown[child] for child in node.children), default=0)
            shown[node] = max(node.bound, by_cases)
        return shown[self]

    def preorder(self, bound: int) -> Iterator[Node[Leaf]]:
        """The least subtree that shows the bound. Its leaves are the nodes whose own bound is enough."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            if node.bound < bound:
                pending.extend(reversed(node.children))
