"""Operation tables."""

from collections.abc import Iterator
from dataclasses import dataclass

from ringlab.markup import html_table, text_table
from ringlab.rings.element import Element

_MOST_COLUMNS = 32


@dataclass(frozen=True, repr=False)
class OperationTable:
    """`rows[i][j]`, or `table[i][j]`, is `elements[i]` combined with `elements[j]`."""

    symbol: str
    elements: tuple[Element, ...]
    rows: tuple[tuple[Element, ...], ...]

    def __getitem__(self, index: int) -> tuple[Element, ...]:
        return self.rows[index]

    def __iter__(self) -> Iterator[tuple[Element, ...]]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def _line(self, first: object, cells: tuple[Element, ...]) -> list[object]:
        return [first, *cells[:_MOST_COLUMNS], *["..."] * (len(cells) > _MOST_COLUMNS)]

    def _lines(self) -> Iterator[list[object]]:
        return map(self._line, self.elements, self.rows)

    def __repr__(self) -> str:
        return text_table(self._line(self.symbol, self.elements), self._lines(), total=len(self))

    def _repr_html_(self) -> str:
        return html_table(self._line(self.symbol, self.elements), self._lines(), total=len(self))
