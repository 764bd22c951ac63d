"""The verdicts on one ring, with their JSON."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ringlab.algebra.integers import abbreviate, order_text
from ringlab.budget import no_limits
from ringlab.certificates.base import decode, require
from ringlab.certificates.checker import check_report
from ringlab.certificates.complexity import Complexity
from ringlab.certificates.implications import APPROXIMABLE, GENERAL, MONOMIAL, PROSE, property_name
from ringlab.certificates.migration import is_earlier_report, upgraded_complexity
from ringlab.certificates.reasons import verdict_by
from ringlab.certificates.verdict import Verdict
from ringlab.errors import InputError, LimitError
from ringlab.files import FilePath, write_file
from ringlab.hints import missing_attribute
from ringlab.jsonfiles import json_text
from ringlab.markup import Html, html_lines, html_table, mathematics, shorten, text_list
from ringlab.references import VERSION, citations, cited_labels, with_numbers
from ringlab.rings import Ring, as_ring
from ringlab.rings.printed import read_ring
from ringlab.stored import storable
from ringlab.typesetting import latex_table, latex_text

FORMAT = 1
_MOST_LINES = 20
_MOST_ASIDE = 200


@storable("verdict on complexity")
@dataclass(frozen=True, repr=False, eq=False)
class _ComplexityRow(Verdict):
    """The complexity verdict in the form of the other rows of a report. Its answer may also be "open"."""

    lines: tuple[str, ...] = ()

    _WITHOUT_TRUTH = ("undecided", "open")

    def evidence(self, most: int = _MOST_LINES) -> list[str]:
        return list(self.lines[:most])


def _stored_report(report: Report) -> tuple[Any, ...]:
    return report.ring, report.to_dict(), report.interrupted, report._unproved


def _report(ring: Ring, data: dict[str, Any], interrupted: bool, unproved: Sequence[Ring]) -> Report:
    """A pickled report is not checked again: it was searched or checked when it was made."""
    with no_limits():
        report = Report(ring, *_parts(data, ring), interrupted=interrupted, _searched=True)
    report._unproved = unproved
    report._derive_reasons()
    return report


@storable("report", _stored_report, _report)
class Report(Mapping[str, Verdict]):
    """A mapping from the name of a property to its `Verdict`, with the `ring` and its `complexity`.

    A name may have any case and hyphens. "approximable" gives the complexity as a verdict. A report that
    no search gave is checked when it is made, and its reasons are derived from its certificates.

    >>> import ringlab as rl
    >>> report = rl.classify("R_APX")
    >>> report["Z-hole-free"].answer, report["approximable"].answer
    ('yes', 'yes')
    """

    _unproved: Sequence[Ring] = ()
    """The local factors that are said to have no algorithm, where no search has shown that."""

    def __init__(
        self,
        ring: Ring,
        verdicts: Mapping[str, Verdict],
        complexity: Complexity,
        *,
        interrupted: bool = False,
        _searched: bool = False,
    ) -> None:
        self.ring, self.complexity, self._verdicts = as_ring(ring), complexity, dict(verdicts)
        self.interrupted = interrupted
        """Whether Ctrl-C ended the search."""
        if not _searched:
            self._unproved = check_report(self.ring, self._verdicts, complexity)
            self._derive_reasons()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The pickle of an earlier release has that release's wording."""
        vars(self).update(state)
        self._derive_reasons()

    def _check(self) -> None:
        """Check the certificates that a search found."""
        check_report(self.ring, self._verdicts, self.complexity)

    def _derive_reasons(self) -> None:
        for name, verdict in self.items():
            if verdict.certificate is not None:
                self._verdicts[name] = verdict_by(verdict.certificate, self.ring, name)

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
        """Read what `to_dict` gave, and check its certificates. A false one is a `CertificateError`."""
        if not isinstance(data, dict):
            raise InputError("a report is a Report or a JSON object; load_report reads one from a file")
        _require_format(data)
        ring = read_ring(data["ring"])
        require(data["order"] == ring.order, f"the order of the ring is {abbreviate(ring.order)}")
        try:
            return Report(ring, *_parts(data, ring))
        except RecursionError:
            raise LimitError("the report is nested too deeply") from None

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
        table = text_list(((name, answer, "\n".join(lines)) for name, answer, lines in self._rows()))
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


def _parts(data: dict[str, Any], ring: Ring) -> tuple[dict[str, Verdict], Complexity]:
    verdicts = {
        name: decode(Verdict, item, ring, shorten(str(name))) for name, item in data["properties"].items()
    }
    stated = upgraded_complexity(data["complexity"]) if is_earlier_report(data) else data["complexity"]
    return verdicts, decode(Complexity, stated, ring, "the complexity")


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


@storable("missing property", lambda error: error.args)
class _NoSuchProperty(InputError, KeyError):
    __str__ = InputError.__str__
