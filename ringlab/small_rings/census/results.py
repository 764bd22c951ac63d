"""The outcome of a census or a search, as a table and as JSON."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ringlab.algebra.integers import order_text
from ringlab.certificates.migration import EARLIER_BASIS
from ringlab.errors import UndecidedError
from ringlab.files import FilePath, check_outputs, write_file
from ringlab.jsonfiles import json_text
from ringlab.markup import csv_text, shorten
from ringlab.queries import COMPLEXITY, NAMES, PREDICATE, condition_of, parse_query
from ringlab.rings.atlas_labels import spelled_out
from ringlab.small_rings.census.families import MonomialRings
from ringlab.small_rings.census.records import Coverage, Finding
from ringlab.stored import storable
from ringlab.tables import DERIVED_NOTE, Table, Tabulated, table_suffix

BASIS = "the literature, and the majority dichotomy, which is derived here and not peer reviewed"
"""What the answers on complexity rest on. A stored file without it rests on the literature alone."""


class Results(Tabulated):
    """What a census and a search share: `rings`, `undecided`, `rows` by size, and their `coverage`."""

    _basis = EARLIER_BASIS
    """A run that was pickled before Theorem H does not come to rest on it."""

    def __init__(self, rings: list[Finding], undecided: list[Finding], coverage: Coverage) -> None:
        self.rings, self.undecided, self.coverage, self._basis = rings, undecided, coverage, BASIS

    @abstractmethod
    def _counted(self) -> Iterable[tuple[int, str]]:
        """A size and a column, once for each ring that counts there."""

    @property
    @abstractmethod
    def columns(self) -> tuple[str, ...]:
        """What `rows` count, besides the total and the undecided rings."""

    @property
    def rows(self) -> list[dict[str, Any]]:
        """The counts for each order or dimension. `complete` is false where the run stopped."""
        family, rows = self.coverage.family, dict[int, dict[str, Any]]()
        lead = {"variables": family.variables} if isinstance(family, MonomialRings) else {}
        for size, total in self.coverage.examined.items():
            counts = dict.fromkeys((*self.columns, "undecided"), 0)
            complete = size != self.coverage.unfinished
            rows[size] = {**lead, family.measure: size, "total": total, **counts, "complete": complete}
        for size, column in (*self._counted(), *((finding.size, "undecided") for finding in self.undecided)):
            rows[size][column] += 1
        return list(rows.values())

    @property
    def is_settled(self) -> bool:
        """Whether no limit cut the run short, and no ring is undecided."""
        return not (self.coverage.limited or self.undecided)

    def __iter__(self) -> Iterator[Finding]:
        return iter(self.rings)

    def __len__(self) -> int:
        return len(self.rings)

    def __getitem__(self, index: int) -> Finding:
        return self.rings[index]

    def to_dict(self) -> dict[str, Any]:
        """The JSON that `ringlab verify` reads: the coverage, the counts and the rings that were kept."""
        # Identifying each ring of a monomial census would take as long as the census.
        with_label = not (isinstance(self, Census) and isinstance(self.coverage.family, MonomialRings))
        return {
            "format": 1,
            "basis": self._basis,
            "coverage": self.coverage.to_dict(),
            "rows": self.rows,
            "rings": [finding.to_dict(with_label=with_label) for finding in self.rings],
            "undecided": [finding.to_dict(with_label=with_label) for finding in self.undecided],
        }

    def _findings(self) -> list[Finding]:
        return self.rings

    def _data(self) -> Table:
        listed = self._findings()
        asked = dict.fromkeys(name for finding in listed for name in finding.answers)
        names = [name for name in NAMES if name in asked] + [name for name in asked if name not in NAMES]
        headers = ["ring", self.coverage.family.measure, "decided", *names]
        rows: list[list[object]] = [
            [f.text, f.size, "yes" if f.decided else "no", *map(f.answers.get, names)] for f in listed
        ]
        if any(finding.label for finding in listed):
            headers.append("label")
            for row, finding in zip(rows, listed, strict=True):
                row.append(finding.label and spelled_out(finding.label))
        return Table(headers, rows)

    def to_csv(self, *, counts: bool = False) -> str:
        """A line for each ring with its answers, or with `counts` a line for each of the `rows`."""
        if not counts:
            return super().to_csv()
        rows = self.rows
        return csv_text([list(rows[0]), *(list(row.values()) for row in rows)])

    def save(self, path: FilePath, *, counts: bool = False) -> None:
        """Write `to_dict`, `to_csv` or `latex`, by the suffix .json, .csv or .tex."""
        writers = {
            ".json": lambda: json_text(self.to_dict()) + "\n",
            ".csv": lambda: self.to_csv(counts=counts),
            ".tex": lambda: self.latex() + "\n",
        }
        writer = writers[table_suffix(path, list(writers))]
        if self.coverage.store is not None:
            check_outputs([path], {"the store of this run": self.coverage.store})
        write_file(path, writer())

    def summary(self) -> str:
        """What was covered, in words."""
        count = len(self.undecided)
        sentences = [str(self.coverage)]
        sentences.append(f"Undecided, and counted apart: {count:,}." if count else "None was undecided.")
        if COMPLEXITY.keys() & self._asked():
            sentences.append(DERIVED_NOTE)
        return " ".join(sentences)

    def _asked(self) -> Iterable[str]:
        """The names in the question."""
        return self.columns


@storable("census")
class Census(Results):
    """Every ring of a family with its answers. `rows` count the rings that have each property."""

    def __init__(self, names: Sequence[str], findings: list[Finding], coverage: Coverage) -> None:
        super().__init__(findings, [finding for finding in findings if not finding.decided], coverage)
        self._names = tuple(names)

    @property
    def columns(self) -> tuple[str, ...]:
        return self._names

    def _counted(self) -> Iterable[tuple[int, str]]:
        return ((f.size, name) for f in self.rings for name in self._names if f.answers.get(name) == "yes")

    def _table(self) -> Table:
        measure, rows = self.coverage.family.measure, [row for row in self.rows if row["total"]]
        keys = ["total", *self._names]
        if self.undecided:
            keys.append("undecided")
        sizes = [order_text(row[measure]) for row in rows]
        if rows and not rows[-1]["complete"]:  # A run stops in its last row.
            sizes[-1] += " (part)"
        lines = [[size, *map(row.get, keys)] for size, row in zip(sizes, rows, strict=True)]
        table = Table([measure, *keys], lines, [self.summary()])
        return table.transposed() if 0 < len(rows) <= 20 else table


@storable("result of a search")
class SearchResult(Results):
    """The `rings` that match the `query`, smallest first, each with a report that passed `verify`."""

    def __init__(self, query: str, findings: list[Finding], coverage: Coverage) -> None:
        super().__init__([f for f in findings if f.decided], [f for f in findings if not f.decided], coverage)
        self.query = query

    def __bool__(self) -> bool:
        """Whether the family has a match. A search that a limit left open is neither true nor false."""
        if not (self.rings or self.is_settled):
            raise UndecidedError(self.summary())
        return bool(self.rings)

    @property
    def columns(self) -> tuple[str, ...]:
        return ("matches",)

    def _counted(self) -> Iterable[tuple[int, str]]:
        return ((finding.size, "matches") for finding in self.rings)

    def _asked(self) -> Iterable[str]:
        return () if self.query == PREDICATE else parse_query(self.query).names()

    def _findings(self) -> list[Finding]:
        return self.rings + self.undecided

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, "query": self.query, **super().to_dict()}

    def summary(self) -> str:
        count = len(self.rings)
        found = {0: "No ring examined is", 1: "1 ring is"}.get(count, f"{count:,} rings are")
        if not count and self.undecided:
            found = "No ring was shown to be"
        if any(map(condition_of, self._asked())):
            found += " such that"
        return f"{found} {shorten(self.query, 200)}. {super().summary()}"

    def _table(self) -> Table:
        measure, listed, notes = self.coverage.family.measure, self._findings(), [self.summary()]
        if any(finding.label for finding in listed):
            rows = [[order_text(f.size), f.label or "", _shown(f)] for f in listed]
            return Table([measure, "label", "ring"], rows, notes)
        return Table([measure, "ring"], [[order_text(f.size), _shown(f)] for f in listed], notes)


def _shown(finding: Finding) -> str:
    return finding.text if finding.decided else f"undecided: {finding.text}"
