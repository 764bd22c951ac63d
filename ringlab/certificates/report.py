"""The verdicts on one ring, with their JSON."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ringlab.algebra.integers import abbreviate, order_text
from ringlab.certificates.base import decode, require
from ringlab.certificates.complexity import Complexity
from ringlab.certificates.implications import APPROXIMABLE, GENERAL, MONOMIAL, PROSE, property_name
from ringlab.certificates.verdict import Verdict
from ringlab.errors import CertificateError, InputError, LimitError
from ringlab.files import FilePath, write_file
from ringlab.hints import missing_attribute
from ringlab.jsonfiles import json_text, read_json
from ringlab.markup import Html, html_lines, html_table, mathematics, shorten, text_table
from ringlab.references import PRINTED, VERSION, citations, cited_labels, with_numbers
from ringlab.rings import Ring, as_ring
from ringlab.typesetting import latex_table, latex_text

FORMAT = 1
_MOST_LINES = 20
_MOST_ASIDE = 200


@dataclass(frozen=True, repr=False, eq=False)
class _ComplexityRow(Verdict):
    """The complexity verdict in the form of the other rows of a report. Its answer may also be "open"."""

    lines: tuple[str, ...] = ()

    _WITHOUT_TRUTH = ("undecided", "open")

    def evidence(self, most: int = _MOST_LINES) -> list[str]:
        return list(self.lines[:most])


class Report(Mapping[str, Verdict]):
    """A mapping from the name of a property to its `Verdict`, with the `ring` and its `complexity`.

    A name may have any case and hyphens. "approximable" gives the complexity as a verdict.

    >>> import ringlab as rl
    >>> report = rl.classify("R_APX")
    >>> report["Z-hole-free"].answer, report["approximable"].answer
    ('yes', 'yes')
    """

    def __init__(
        self,
        ring: Ring,
        verdicts: Mapping[str, Verdict],
        complexity: Complexity,
        *,
        interrupted: bool = False,
    ) -> None:
        self.ring, self.complexity, self._verdicts = as_ring(ring), complexity, dict(verdicts)
        self.interrupted = interrupted
        """Whether Ctrl-C ended the search."""

    def __getitem__(self, name: str) -> Verdict:
        if name in self._verdicts:
            return self._verdicts[name]
        meant = property_name(name)
        if meant == APPROXIMABLE:
            summary, *lines = self.complexity._lines()
            return _ComplexityRow(self.complexity.approximable, summary, lines=tuple(lines))
        if isinstance(meant, str) and meant in self._verdicts:
            return self._verdicts[meant]
        raise _NoSuchProperty(f"this report has no property {shorten(repr(name))}; it has {', '.join(self)}")

    if not TYPE_CHECKING:  # A type checker should still notice a name that does not exist.

        def __getattr__(self, name: str) -> Any:
            calls = {known: f"report.{known}" for known in dir(self) if not known.startswith("_")}
            for row in (*GENERAL, *MONOMIAL, APPROXIMABLE):
                calls[row] = calls[f"is_{row}"] = calls[f"has_{row}"] = f"report[{row!r}]"
            calls |= {"verify": "rl.verify(report)", "plot": "rl.plot_implications(report)"}
            raise missing_attribute("a report", name, calls)

    def __iter__(self) -> Iterator[str]:
        return iter(self._verdicts)

    def __len__(self) -> int:
        return len(self._verdicts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and (self.ring, self._verdicts, self.complexity) == (
            other.ring,
            other._verdicts,
            other.complexity,
        )

    def undecided(self) -> list[str]:
        """The properties that a limit left open."""
        return [name for name, verdict in self.items() if not verdict.decided]

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `ringlab classify --json`, which `from_dict` and `verify` read."""
        return {
            "format": FORMAT,
            "ring": str(self.ring),
            "order": self.ring.order,
            "properties": {name: verdict.to_dict() for name, verdict in self.items()},
            "complexity": self.complexity.to_dict(),
            "paper": citations(self._reasons()),
        }

    def _reasons(self) -> list[str]:
        """Every sentence that may cite the paper."""
        reasons = [verdict.reason for verdict in self.values()] + list(self.complexity.reasons)
        if self.complexity.published is not None:
            reasons += self.complexity.published.reasons
        return reasons

    @staticmethod
    def from_dict(data: object) -> Report:
        """Read what `to_dict` gave. This does not verify it."""
        if not isinstance(data, dict):
            raise InputError("a report is a Report or a JSON object; load_report reads one from a file")
        _require_format(data)
        ring = as_ring(data["ring"])
        require(data["order"] == ring.order, f"the order of the ring is {abbreviate(ring.order)}")
        try:
            verdicts = {
                name: decode(Verdict, item, ring, shorten(str(name)))
                for name, item in data["properties"].items()
            }
            complexity = decode(Complexity, data["complexity"], ring, "the complexity")
        except RecursionError:
            raise LimitError("the report is nested too deeply") from None
        report = Report(ring, verdicts, complexity)
        if "paper" in data:
            _check_citations(data["paper"], cited_labels(report._reasons()))
        return report

    def save(self, path: FilePath) -> None:
        """Write the JSON that `load_report` and `ringlab verify` read."""
        write_file(path, json_text(self.to_dict()) + "\n")

    def _rows(self) -> Iterator[tuple[str, str, list[str]]]:
        """Each verdict with the evidence that is its own. Long proofs of a monomial property are left out."""
        for name, verdict in self.items():
            evidence = []
            if verdict.certificate is not None and name in verdict.certificate.facts():
                evidence = verdict.evidence(_MOST_LINES)
            if name in MONOMIAL and sum(map(len, evidence)) > _MOST_ASIDE:
                evidence = []
            yield name, verdict.answer, [with_numbers(verdict.reason), *evidence]
        yield APPROXIMABLE, self.complexity.approximable, self.complexity._lines()

    def _title(self) -> str:
        return f"{shorten(str(self.ring), 300)}, of order {order_text(self.ring.order)}"

    def _footnotes(self) -> list[str]:
        if not cited_labels(self._reasons()):
            return []
        return [f"Numbered results are those of Dabrowski et al., {VERSION}."]

    def __repr__(self) -> str:
        table = text_table([], ((name, answer, "\n".join(lines)) for name, answer, lines in self._rows()))
        return "\n".join([self._title(), table, *self._footnotes()])

    def latex(self) -> str:
        r"""The verdicts with their evidence, as a LaTeX table. It needs amsmath and amssymb.

        >>> import ringlab as rl
        >>> print(rl.classify("Z/4").latex())
        \begin{tabular}...
        chain & yes & ...
        """
        rows = ((PROSE.get(name, name), answer, "\n".join(lines)) for name, answer, lines in self._rows())
        title = f"{self.ring}, of order {order_text(self.ring.order)}"
        table = latex_table(["property", "answer", "evidence"], rows, r"llp{0.55\linewidth}", title)
        return "\n\n".join([table, *map(latex_text, self._footnotes())])

    def _repr_html_(self) -> Html:
        rows = (
            (name, Html(f"<b>{mathematics(answer)}</b>"), html_lines(lines))
            for name, answer, lines in self._rows()
        )
        table = html_table(["property", "answer", "evidence"], rows, caption=mathematics(self._title()))
        return Html(table + "".join(f"<p><small>{note}</small></p>" for note in self._footnotes()))


def _require_format(data: dict[str, Any]) -> None:
    """Refuse an object that lacks a key of a report, or that has another format."""
    types = {"format": int, "ring": str, "order": int, "properties": dict, "complexity": dict}
    for key, kind in types.items():
        if type(data.get(key)) is not kind or data[key] == {}:
            raise InputError(f"this is not a report: it lacks {key!r}, or that is of the wrong type")
    if data["format"] != FORMAT:
        raise InputError(
            f"the report has the format {abbreviate(data['format'])}, and this version reads {FORMAT}"
        )


def _check_citations(paper: Any, cited: list[str]) -> None:
    """The key `paper` must list each cited label once, with the number that it has in print."""
    require(
        isinstance(paper, dict) and isinstance(paper.get("references"), list),
        "'paper' must be an object with a version and a list of references",
    )
    require(paper.get("version") == VERSION, f"the paper's numbers are those of {VERSION}")
    for reference in paper["references"]:
        label = reference.get("label") if isinstance(reference, dict) else None
        if not isinstance(label, str) or label not in PRINTED:
            raise CertificateError(f"the paper has no label {shorten(repr(label))}")
        require(
            reference == {"label": label, "number": PRINTED[label]},
            f"the reference to {label} must have the number {PRINTED[label]!r}, and nothing else",
        )
    listed = [reference["label"] for reference in paper["references"]]
    for label in cited + listed:
        require(listed.count(label) == 1, f"the references must have {label} exactly once")


class _NoSuchProperty(InputError, KeyError):
    __str__ = InputError.__str__


def load_report(path: FilePath) -> Report:
    """Read a report from a file, or from standard input for `-`. This does not verify it.

    >>> import pathlib, tempfile
    >>> import ringlab as rl
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     rl.classify("Z/8").save(path := pathlib.Path(folder, "report.json"))
    ...     load_report(path)["chain"].answer
    'yes'
    """
    return Report.from_dict(with_lower_case_keys(read_json(path)))


def with_lower_case_keys(data: Any) -> Any:
    """A report's JSON, whose keys may have been saved in any letter case."""
    if isinstance(data, list):
        return [with_lower_case_keys(item) for item in data]
    if not isinstance(data, dict):
        return data
    lowered = {key.lower(): with_lower_case_keys(value) for key, value in data.items()}
    if len(lowered) < len(data):
        raise InputError("an object of the JSON has a key twice")
    return lowered
