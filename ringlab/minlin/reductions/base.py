"""What every reduction offers."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from ringlab.markup import html_table

Source = TypeVar("Source")
Target = TypeVar("Target")
SourceSolution = TypeVar("SourceSolution")
TargetSolution = TypeVar("TargetSolution")


class Reduction(ABC, Generic[Source, Target, SourceSolution, TargetSolution]):
    """An instance `source`, the instance `target` made from it, and maps between their solutions."""

    source: Source
    target: Target
    guarantee = "Neither map raises the cost, so the two optima are equal."

    @abstractmethod
    def forward(self, solution: SourceSolution) -> TargetSolution:
        """Carry a solution of `source` to one of `target`."""

    @abstractmethod
    def backward(self, solution: TargetSolution) -> SourceSolution:
        """Carry a solution of `target` back to one of `source`."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__} from {self.source!r} to {self.target!r}>"

    def _repr_html_(self) -> str:
        rows = [(repr(self.source), repr(self.target), self.guarantee)]
        return html_table(("source", "target", "guarantee"), rows, caption=type(self).__name__)
