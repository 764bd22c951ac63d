"""What a run may take from a store: batches that agree with themselves, less the rings to examine again."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from ringlab import __version__
from ringlab.budget import checkpoint, current_limits, deadline
from ringlab.certificates.base import require
from ringlab.certificates.implications import GENERAL, IMPLICATIONS
from ringlab.certificates.migration import is_earlier_report
from ringlab.errors import CertificateError, LimitError, UnverifiedError
from ringlab.jsonfiles import Json, parse_json
from ringlab.markup import shorten
from ringlab.queries import COMPLEXITY, Truth
from ringlab.rings import as_ring
from ringlab.small_rings.census.evaluation import TRUTHS, Question, complexity_truths
from ringlab.small_rings.census.families import Family, Seed
from ringlab.small_rings.census.records import Batch, Finding

_THEOREMS = 3
"""Raise this when a new theorem changes which rings are approximable, inapproximable or open."""


def question_key(question: Question, family: Family) -> str:
    """The name under which a store keeps the batches of a question.

    A search stores nothing of the rings that did not match, so no check of a finding could tell that one of
    them matches under a new theorem. A question about complexity therefore names its theorems. For the same
    reason, a run that is afresh shares nothing with one that may have read the atlas.
    """
    names = question.names if question.query is None else question.query.names()
    key: Json = {"query": str(question.query)} if question.query else {"properties": question.names}
    # A later version may have mended an answer, so it asks again.
    key |= {"reports": question.reports, "ring_time_limit": question.seconds, "ringlab": __version__}
    if not COMPLEXITY.keys().isdisjoint(names):
        key["theorems"] = _THEOREMS
    if family.afresh:
        key["afresh"] = True
    return json.dumps(key)


def positions_to_redo(batch: Batch) -> list[int]:
    """The rings with an earlier release's report, and the undecided ones if a limit may since have risen."""
    retry = _has_risen(batch.limits)
    return [
        position
        for position, finding in batch.findings.items()
        if _is_outdated(finding) or (retry and _has_undecided(finding))
    ]


def _has_risen(limits: Mapping[str, int]) -> bool:
    """A limit that the store does not record may have been any number."""
    return any(value > limits.get(name, 0) for name, value in asdict(current_limits()).items())


def _has_undecided(finding: Finding) -> bool:
    return not finding.decided or "undecided" in finding.answers.values()


def _is_outdated(finding: Finding) -> bool:
    return finding.report_json is not None and is_earlier_report(parse_json(finding.report_json))


def merged(stored: Batch, positions: Sequence[int], redone: Batch, limits: Mapping[str, int]) -> Batch:
    """The stored batch with the rings at `positions` as they were found again, under these limits.

    The limits are kept only while some answer is undecided.
    """
    findings = dict(stored.findings)
    for place, position in enumerate(positions):
        old, new = findings.pop(position, None), redone.findings.get(place)
        if new is None:  # The ring does not match.
            continue
        # One limit may have fallen while another rose.
        if old is not None and not _is_outdated(old) and _progress(old) > _progress(new):
            new = old
        findings[position] = new
    batch = Batch(stored.examined, dict(sorted(findings.items())))
    if any(map(_has_undecided, findings.values())):
        return replace(batch, limits=dict(limits))
    return batch


def _progress(finding: Finding) -> tuple[bool, int]:
    return finding.decided, sum(1 for answer in finding.answers.values() if answer != "undecided")


def check_batch(batch: Batch, question: Question, family: Family, seeds: Sequence[Seed]) -> None:
    """Raise `CertificateError` unless a stored batch is about these rings and agrees with itself."""
    require(batch.examined == len(seeds), f"a batch of {len(seeds)} rings counts {batch.examined}")
    require(set(batch.findings) <= set(range(len(seeds))), "a ring lies outside its batch")
    if question.query is None:
        require(len(batch.findings) == len(seeds), "a ring of a census is missing")
    for position, finding in batch.findings.items():
        checkpoint()
        _check_ring(finding, family, seeds[position])
        _check_answers(finding, question)
        _check_report(finding, question)


def _require_of(finding: Finding, condition: bool, fault: str) -> None:
    if not condition:
        raise CertificateError(f"{shorten(finding.text)} {fault}")


def _check_ring(finding: Finding, family: Family, seed: Seed) -> None:
    """The family lists each ring under its true size, so the right ring has the right size too."""
    if finding.text == seed:
        return
    ring = family.ring(seed)
    is_same = finding.text == str(ring) or as_ring(finding.text) == ring
    _require_of(finding, is_same, f"stands in the place of another ring, of the stored {family.measure}")


def _check_answers(finding: Finding, question: Question) -> None:
    """The answers must obey the implications, and be those that the question asks for or matches."""
    answers = finding.answers
    _require_of(finding, set(answers.values()) <= TRUTHS.keys(), "has an answer that is no answer")
    for rule in IMPLICATIONS:
        if answers.get(rule.conclusion) == "no":
            applies = all(answers.get(name) == "yes" for name in rule.premises)
            _require_of(finding, not applies, f"has answers that break the rule that {rule.statement}")
    if question.query is None:
        _require_of(finding, answers.keys() == set(question.names), "answers another question")
        is_decided = "undecided" not in answers.values()
        _require_of(finding, finding.decided == is_decided, "is marked wrongly as decided or undecided")
        return
    matches = question.query.value(lambda name: TRUTHS[answers.get(name, "undecided")])
    # A match whose report could not be verified in time is kept as undecided.
    allowed = [True] if finding.decided else [True, None]
    _require_of(finding, matches in allowed, "does not match the query by its own answers")


def _check_report(finding: Finding, question: Question) -> None:
    """A finding has a report if it should, and that agrees with it. That of a match is verified again."""
    is_match = question.query is not None and finding.decided
    if finding.report_json is None:
        needs_report = question.reports if question.query is None else is_match
        _require_of(finding, not needs_report, "has lost its report")
        return
    report = parse_json(finding.report_json)
    _require_of(finding, report["ring"] == finding.text, "has the report of another ring")
    _require_of(finding, report["order"] == finding.ring.order, "has a report that gives another order")
    reported = _truths_of(report)
    for name, answer in finding.answers.items():
        if name in reported or name in GENERAL:
            agrees = name in reported and reported[name] == TRUTHS[answer]
            _require_of(finding, agrees, f"and its report differ on {name}")
    if is_match and not _is_outdated(finding):
        # It passed this check before it was stored, so a limit is no reason to doubt it.
        with suppress(UnverifiedError, LimitError), deadline(question.seconds):
            _ = finding.report  # Reading checks it.


def _truths_of(report: dict[str, Any]) -> dict[str, Truth]:
    """The answers that a report in JSON gives."""
    truths = {name: TRUTHS[verdict["answer"]] for name, verdict in report["properties"].items()}
    return truths | complexity_truths(report["complexity"]["approximable"])
