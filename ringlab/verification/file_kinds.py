"""Which kind of file this is, and which check is for it."""

import os
from collections.abc import Callable
from typing import NamedTuple

from ringlab.budget import deadline
from ringlab.certificates import Certificate, Report, Verdict
from ringlab.errors import InputError, LimitError
from ringlab.jsonfiles import Json, read_json
from ringlab.verification.account import Verification
from ringlab.verification.reports import (
    read_certificate,
    read_report,
    verify_certificate,
    verify_report,
    with_lower_case_keys,
)

# The checks import the census and the solver's formats only when a file needs them.


def _optimum(data: Json, repeat: bool) -> Verification:
    from ringlab.minlin.proofs import OptimumProof

    proof = OptimumProof.from_dict(data)
    checked = [f"format, kind, system, within: {proof.system.summary}"]
    if proof.assignment is not None:
        checked.append("assignment, cost: it satisfies the crisp equations, and breaks exactly this weight")
    if proof.clash is None:
        checked.append("lower_bound, parts, status: the proof of the bound, in exact arithmetic")
    else:
        checked.append("clash, status: the crisp equations add up to a contradiction")
    return Verification("optimum", f"verified: {proof.summary}", checked)


def _solution(data: Json, repeat: bool) -> Verification:
    raise InputError(
        "this file holds no certificate: it is what `solve --json` prints, without the system. "
        "`ringlab solve FILE --certificate OUT` writes a proof that can be verified"
    )


def _certificate(data: Json, repeat: bool) -> Verification:
    return verify_certificate(*read_certificate(with_lower_case_keys(data)))


def _report(data: Json, repeat: bool) -> Verification:
    data = with_lower_case_keys(data)
    if "answers" not in data:
        return verify_report(read_report(data))
    from ringlab.verification.entries import verify_entry

    return verify_entry(data)


def _search(data: Json, repeat: bool) -> Verification:
    from ringlab.verification.runs import verify_search

    return verify_search(with_lower_case_keys(data), repeat)


def _census(data: Json, repeat: bool) -> Verification:
    from ringlab.verification.runs import verify_census

    return verify_census(with_lower_case_keys(data), repeat)


def _reports(data: Json, repeat: bool) -> Verification:
    from ringlab.verification.runs import verify_reports

    return verify_reports(with_lower_case_keys(data))


class _Kind(NamedTuple):
    keys: set[str]
    """A file with any of these keys is of this kind. Its check refuses the keys of other kinds."""
    check: Callable[[Json, bool], Verification]


_KINDS = (
    _Kind({"properties", "complexity", "answers"}, _report),
    _Kind({"system", "parts"}, _optimum),
    _Kind({"query"}, _search),
    _Kind({"coverage", "rows"}, _census),
    _Kind({"rings"}, _reports),
    _Kind({"assignment"}, _solution),
    _Kind({"certificate"}, _certificate),
)


def verify(report: object, *, time_limit: float | None = None, repeat: bool = False) -> Verification:
    """Check everything that a report, a certificate, a census, a search or a proof of an optimum says.

    It takes the object, its JSON, or the path of its file. The result says of each field whether it was
    checked by a certificate, recomputed, or not checked. The atlas shows that no small ring is missing.
    With `repeat` the family is listed and searched afresh. Without it, the check of a search beyond the atlas
    is not `complete`.

    It raises `CertificateError` at the first thing that is false. If it finds nothing false, but cannot
    finish within the limits, it raises `UnverifiedError` or `TimeLimitError`.

    >>> import ringlab as rl
    >>> report = rl.classify("Z/8", properties=["lineal", "helly"])
    >>> verify(report).summary
    'verified: lineal yes, helly yes'
    >>> verify(report.to_dict() | {"order": 9})
    Traceback (most recent call last):
    ringlab.errors.CertificateError: the order of the ring is 8
    """
    with deadline(time_limit):
        if isinstance(report, Report):
            return verify_report(Report(report.ring, report, report.complexity))  # Making it again checks it.
        if isinstance(report, Verdict) and report.certificate is not None:
            report = report.certificate
        if isinstance(report, Certificate):
            return verify_certificate(report, report._named_ring())
        data = _json_of(report)
        keys = {str(key).lower() for key in data}
        kind = next((kind for kind in _KINDS if kind.keys & keys), None)
        if kind is None and "kind" in keys:
            raise InputError("a certificate's JSON lacks its ring: the certificate's `save` writes both")
        if kind is None:
            raise InputError(
                "this file holds no certificates: it is not a report, a census, a search or a proof of an "
                "optimum, which `classify`, `census`, `search` and `solve --certificate` write"
            )
        try:
            return kind.check(data, repeat)
        except RecursionError:
            raise LimitError("the file is nested too deeply") from None


def _json_of(subject: object) -> Json:
    if isinstance(subject, str | os.PathLike):
        subject = read_json(subject)
    elif callable(to_dict := getattr(type(subject), "to_dict", None)):
        subject = to_dict(subject)
    if not isinstance(subject, dict):
        raise InputError(
            "verify takes a report, a census, a search or a proof, as an object or a JSON object"
        )
    return subject
