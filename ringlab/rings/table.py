"""Operation tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from ringlab.markup import html_table, text_table
from ringlab.stored import storable

_MOST_COLUMNS = 32
_Entry = TypeVar("_Entry")


@storable("operation table")
@dataclass(frozen=True, repr=False)
class OperationTable(Generic[_Entry]):
    """`rows[i][j]`, or `table[i][j]`, is `elements[i]` combined with `elements[j]`."""

    symbol: str
    elements: tuple[_Entry, ...]
    rows: tuple[tuple[_Entry, ...], ...]

    def __getitem__(self, index: int) -> tuple[_Entry, ...]:
        return self.rows[index]

    def __iter__(self) -> Iterator[tuple[_Entry, ...]]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def _line(self, first: object, cells: tuple[_Entry, ...]) -> list[object]:
        line = [first, *cells[:_MOST_COLUMNS]]
        if len(cells) > _MOST_COLUMNS:
            line.append("...")
        return line

    def _lines(self) -> Iterator[list[object]]:
        return map(self._line, self.elements, self.rows)

    def __repr__(self) -> str:
        return text_table(self._line(self.symbol, self.elements), self._lines(), total=len(self))

    def _repr_html_(self) -> str:
        return html_table(self._line(self.symbol, self.elements), self._lines(), total=len(self))
