"""The verdicts on one ring, with their JSON."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from textwrap import fill, wrap
from typing import TYPE_CHECKING, Any

from ringlab.algebra.integers import abbreviate, order_text
from ringlab.budget import no_limits
from ringlab.certificates.base import decode, require
from ringlab.certificates.checker import check_report
from ringlab.certificates.complexity import Complexity
from ringlab.certificates.implications import APPROXIMABLE, FPT, GENERAL, MONOMIAL, PROSE, property_name
from ringlab.certificates.migration import is_earlier_report, upgraded_complexity, upgraded_verdict
from ringlab.certificates.reasons import verdict_by
from ringlab.certificates.verdict import Verdict
from ringlab.errors import InputError, LimitError
from ringlab.files import FilePath, suffix_of, write_file
from ringlab.hints import missing_attribute
from ringlab.jsonfiles import json_text
from ringlab.markup import Html, html_lines, html_table, mathematics, shorten, text_list
from ringlab.references import ARXIV, VERSION, citations, cited_labels, with_numbers
from ringlab.rings import Ring, as_ring
from ringlab.rings.printed import read_ring
from ringlab.stored import storable
from ringlab.typesetting import latex_table

FORMAT = 1
_MOST_LINES = 20
_MOST_ASIDE = 200
_LINES_OF_A_PAGE = 52


@storable("verdict on complexity")
@dataclass(frozen=True, repr=False, eq=False)
class _ComplexityRow(Verdict):
    """The complexity verdict in the form of the other rows of a report. Its answer may also be "open"."""

    lines: tuple[str, ...] = ()

    _WITHOUT_TRUTH = ("undecided", "open")

    def evidence(self, most: int = _MOST_LINES) -> list[str]:
        return list(self.lines[:most])


def _stored_report(report: Report) -> tuple[Any, ...]:
    data = report.to_dict()
    for name in report.undecided():  # Unlike a file, a pickle keeps the details.
        data["properties"][name] = report[name].to_dict()
    return report.ring, data, report.interrupted, report._unproved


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

    A name may have any case and hyphens. "approximable" and "fpt" give the complexity as verdicts. A
    report that no search gave is checked when it is made, and each of its reasons is derived anew.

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
            self._verdicts = self._stored_verdicts()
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

    def _stored_verdicts(self) -> dict[str, Verdict]:
        return {name: verdict._as_stored() for name, verdict in self.items()}

    def __getitem__(self, name: str) -> Verdict:
        if name in self._verdicts:
            return self._verdicts[name]
        meant = property_name(name)
        complexity = self.complexity
        if meant == APPROXIMABLE:
            return _ComplexityRow(
                complexity.approximable, complexity.summary(), lines=(*complexity._sources(),)
            )
        if meant == FPT:
            reason, *lines = complexity._fpt_sources()
            return _ComplexityRow(complexity.fpt, reason, lines=tuple(lines))
        if isinstance(meant, str) and meant in self._verdicts:
            return self._verdicts[meant]
        raise _NoSuchProperty(f"this report has no property {shorten(repr(name))}; it has {', '.join(self)}")

    if not TYPE_CHECKING:  # A type checker should still notice a name that does not exist.

        def __getattr__(self, name: str) -> Any:
            calls = {known: f"report.{known}" for known in dir(self) if not known.startswith("_")}
            for row in (*GENERAL, *MONOMIAL, APPROXIMABLE, FPT):
                calls[row] = calls[f"is_{row}"] = calls[f"has_{row}"] = f"report[{row!r}]"
            calls |= {"verify": "rl.verify(report)", "plot": "rl.plot_implications(report)"}
            raise missing_attribute("a report", name, calls)

    def __iter__(self) -> Iterator[str]:
        return iter(self._verdicts)

    def __len__(self) -> int:
        return len(self._verdicts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and (self.ring, self._stored_verdicts(), self.complexity) == (
            other.ring,
            other._stored_verdicts(),
            other.complexity,
        )

    def __array__(self, dtype: Any = object, copy: object = None) -> Any:
        """The rows of property, answer and reason. `pandas.DataFrame` would else see only the names."""
        import numpy as np

        verdicts = {name: self[name] for name in (*self, APPROXIMABLE, FPT)}
        return np.array([(name, v.answer, with_numbers(v.reason)) for name, v in verdicts.items()], dtype)

    def undecided(self) -> list[str]:
        """The properties that a limit left open."""
        return [name for name, verdict in self.items() if not verdict.decided]

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `ringlab classify --json`, which `from_dict` and `verify` read."""
        return {
            "format": FORMAT,
            "ring": str(self.ring),
            "order": self.ring.order,
            "properties": {name: verdict.to_dict() for name, verdict in self._stored_verdicts().items()},
            "complexity": self.complexity.to_dict(),
            "paper": citations(self._reasons()),
        }

    def _reasons(self) -> list[str]:
        """Every sentence that may cite the paper."""
        reasons = [verdict.reason for verdict in self.values()]
        for complexity in (self.complexity, self.complexity.published):
            if complexity is not None:
                reasons += [*complexity.reasons, complexity.fpt_reason]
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
        """Write the JSON that `load_report` and `ringlab verify` read, or `latex` if the suffix is .tex."""
        if suffix_of(path) == ".csv":
            raise InputError(
                "a report is saved as JSON or LaTeX: for CSV, write rl.compare([report]).save(path)"
            )
        write_file(path, (self.latex() if suffix_of(path) == ".tex" else json_text(self.to_dict())) + "\n")

    def _rows(self) -> Iterator[tuple[str, str, list[str]]]:
        """The sources of the complexity, then each verdict with the evidence that is its own.

        Long proofs of a monomial property are left out.
        """
        yield APPROXIMABLE, self.complexity.approximable, self.complexity._sources()
        yield FPT, self.complexity.fpt, self.complexity._fpt_sources()
        for name, verdict in self.items():
            evidence = []
            if verdict.certificate is not None and name in verdict.certificate.facts():
                evidence = verdict.evidence(_MOST_LINES)
            if name in MONOMIAL and sum(map(len, evidence)) > _MOST_ASIDE:
                evidence = []
            yield name, verdict.answer, [with_numbers(verdict.reason), *evidence]

    def _lead(self) -> str:
        """The sentence to quote."""
        summary = self.complexity.summary()
        return f"{summary[0].upper()}{summary[1:]}."

    def _title(self) -> str:
        return f"{shorten(str(self.ring), 300)}, of order {order_text(self.ring.order)}"

    def _footnotes(self) -> list[str]:
        notes = []
        if cited_labels(self._reasons()):
            notes.append(f"Numbered results are those of Dabrowski et al., {VERSION} ({ARXIV}).")
        if self.complexity.is_derived:
            notes.append("Lettered theorems are proved in ringlab's manual.")
        return notes

    def __repr__(self) -> str:
        table = text_list(((name, answer, "\n".join(lines)) for name, answer, lines in self._rows()))
        lead = fill(self._lead(), 100, break_on_hyphens=False)
        return "\n".join([self._title(), lead, table, *self._footnotes()])

    def latex(self) -> str:
        r"""The verdicts with their evidence, as a LaTeX table. It needs amsmath and amssymb.

        >>> import ringlab as rl
        >>> print(rl.classify("Z/4").latex())
        {...\begin{tabular}...
        chain & yes & ...
        """
        rows = [(PROSE.get(name, name), answer, "\n".join(lines)) for name, answer, lines in self._rows()]
        if sum(len(wrap(line, 48)) for *_, text in rows for line in text.split("\n")) > _LINES_OF_A_PAGE:
            # To stay on one page, the lines of each row are run together.
            rows = [(a, b, re.sub(r"(?<![.:,])\n", "; ", text).replace("\n", " ")) for a, b, text in rows]
        title = f"{self.ring}, of order {order_text(self.ring.order)}. {self._lead()}"
        return latex_table(["property", "answer", "evidence"], rows, title, notes=self._footnotes())

    def _repr_html_(self) -> Html:
        rows = (
            (name, Html(f"<b>{mathematics(answer)}</b>"), html_lines(lines))
            for name, answer, lines in self._rows()
        )
        caption = Html(f"{mathematics(self._title())}<br><b>{mathematics(self._lead())}</b>")
        table = html_table(["property", "answer", "evidence"], rows, caption=caption)
        return Html(table + "".join(f"<p><small>{note}</small></p>" for note in self._footnotes()))


def _parts(data: dict[str, Any], ring: Ring) -> tuple[dict[str, Verdict], Complexity]:
    properties, stated = data["properties"], data["complexity"]
    if is_earlier_report(data):
        properties = {name: upgraded_verdict(item) for name, item in properties.items()}
        stated = upgraded_complexity(stated)
    verdicts = {name: decode(Verdict, item, ring, shorten(str(name))) for name, item in properties.items()}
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
