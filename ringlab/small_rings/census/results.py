"""The outcome of a census or a search, as tables, JSON and CSV."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ringlab.algebra.integers import abbreviate
from ringlab.certificates.migration import EARLIER_BASIS
from ringlab.errors import InputError, UndecidedError
from ringlab.files import FilePath, check_outputs, write_file
from ringlab.jsonfiles import json_text
from ringlab.markup import csv_text, html, html_table, shorten, text_table
from ringlab.queries import COMPLEXITY, NAMES, parse_query
from ringlab.rings.atlas_labels import spelled_out
from ringlab.small_rings.census.families import MonomialRings
from ringlab.small_rings.census.records import Coverage, Finding
from ringlab.stored import storable

BASIS = "the literature, and the majority dichotomy, which is derived here and not peer reviewed"
"""What the answers on complexity rest on. A stored file without it rests on the literature alone."""
_DERIVED_NOTE = (
    "Answers on approximability use results that are derived here and not peer reviewed; "
    "the report of a ring also gives the verdict from the literature alone."
)


class Results(ABC):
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

    def to_csv(self, *, counts: bool = False) -> str:
        """A line for each ring with its answers, or with `counts` a line for each of the `rows`."""
        if counts:
            rows = self.rows
            return csv_text([list(rows[0]), *(list(row.values()) for row in rows)])
        names = [name for name in NAMES if any(name in finding.answers for finding in self._findings())]
        headers = ["ring", self.coverage.family.measure, "decided", *names]
        lines: list[list[object]] = [
            [f.text, f.size, "yes" if f.decided else "no", *(f.answers.get(name, "") for name in names)]
            for f in self._findings()
        ]
        if any(finding.label for finding in self._findings()):
            headers.append("label")
            for line, finding in zip(lines, self._findings(), strict=True):
                line.append("" if finding.label is None else spelled_out(finding.label))
        return csv_text([headers, *lines])

    def save(self, path: FilePath, *, counts: bool = False) -> None:
        """Write `to_dict` or `to_csv`, by the suffix .json or .csv."""
        name = str(path).lower()
        if not name.endswith((".json", ".csv")):
            raise InputError(f"cannot tell the format of {shorten(str(path))}: end the name in .json or .csv")
        if self.coverage.store is not None:
            check_outputs([path], {"the store of this run": self.coverage.store})
        as_json = name.endswith(".json")
        write_file(path, json_text(self.to_dict()) + "\n" if as_json else self.to_csv(counts=counts))

    def summary(self) -> str:
        """What was covered, in words."""
        count = len(self.undecided)
        sentences = [str(self.coverage)]
        sentences.append(f"Undecided, and counted apart: {count:,}." if count else "None was undecided.")
        if COMPLEXITY.keys() & self._asked():
            sentences.append(_DERIVED_NOTE)
        return " ".join(sentences)

    def _asked(self) -> Iterable[str]:
        """The names in the question."""
        return self.columns

    @abstractmethod
    def _table(self) -> tuple[list[str], list[list[object]]]:
        """The headers and rows to show."""

    def __repr__(self) -> str:
        headers, rows = self._table()
        if not rows:
            return self.summary()
        return f"{text_table(headers, rows, total=len(rows))}\n{self.summary()}"

    def _repr_html_(self) -> str:
        headers, rows = self._table()
        table = html_table(headers, rows, total=len(rows)) if rows else ""
        return f"{table}<p>{html(self.summary())}</p>"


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

    def _table(self) -> tuple[list[str], list[list[object]]]:
        measure, rows = self.coverage.family.measure, [row for row in self.rows if row["total"]]
        keys = ["total", *self._names]
        if self.undecided:
            keys.append("undecided")
        sizes = [abbreviate(row[measure]) for row in rows]
        if rows and not rows[-1]["complete"]:  # A run stops in its last row.
            sizes[-1] += " (part)"
        if len(rows) > 20:
            return [measure, *keys], [[s, *map(row.get, keys)] for s, row in zip(sizes, rows, strict=True)]
        return [measure, *sizes], [[key, *(row[key] for row in rows)] for key in keys if rows]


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
        return parse_query(self.query).names()

    def _findings(self) -> list[Finding]:
        return self.rings + self.undecided

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, "query": self.query, **super().to_dict()}

    def summary(self) -> str:
        count = len(self.rings)
        found = {0: "No ring examined is", 1: "1 ring is"}.get(count, f"{count:,} rings are")
        if not count and self.undecided:
            found = "No ring was shown to be"
        return f"{found} {shorten(self.query, 200)}. {super().summary()}"

    def _table(self) -> tuple[list[str], list[list[object]]]:
        measure, listed = self.coverage.family.measure, self._findings()
        if any(finding.label for finding in listed):
            return [measure, "label", "ring"], [[abbreviate(f.size), _label(f), _shown(f)] for f in listed]
        return [measure, "ring"], [[abbreviate(f.size), _shown(f)] for f in listed]


def _label(finding: Finding) -> str:
    label = finding.label
    return "" if label is None else label


def _shown(finding: Finding) -> str:
    text = shorten(finding.text, 1000)
    return text if finding.decided else f"undecided: {text}"
