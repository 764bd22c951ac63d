"""Loading one report or certificate, and the account of it."""

from typing import Any

from ringlab.algebra.integers import order_text
from ringlab.budget import deadline
from ringlab.certificates import Complexity, Report
from ringlab.certificates.base import Certificate, contents, require
from ringlab.certificates.implications import consequences
from ringlab.certificates.migration import is_earlier_reason, is_earlier_report, upgraded_complexity
from ringlab.errors import CertificateError, InputError, LimitError, UnverifiedError
from ringlab.files import FilePath
from ringlab.jsonfiles import Json, fields, read_json, require_value, typed, with_keys
from ringlab.markup import shorten
from ringlab.references import PRINTED, VERSION, cited_labels, with_numbers
from ringlab.rings import Ring
from ringlab.rings.printed import read_ring
from ringlab.verification.account import RingAccount, Verification

REASONS = "reason, reasons: they are the words that the evidence gives"
NO_ALGORITHM = "complexity: that a local factor is neither Bergen nor a fiber product of Bergen rings"


def load_report(path: FilePath, *, time_limit: float | None = None) -> Report:
    """Read a report from a file, or from standard input for `-`, and check it.

    A false answer or bound is a `CertificateError`, and a check that passes a limit is an `UnverifiedError`.
    The reasons are derived from the certificates, whatever the file says.

    >>> import pathlib, tempfile
    >>> import ringlab as rl
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     rl.classify("Z/8").save(path := pathlib.Path(folder, "report.json"))
    ...     load_report(path)["chain"].answer
    'yes'
    """
    with deadline(time_limit):
        report = Report.from_dict(with_lower_case_keys(read_json(path)))
        recompute_unproved(report)
    return report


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


def read_report(data: Json) -> Report:
    """The checked report of some JSON, which must say nothing that the report does not."""
    report = Report.from_dict(data)
    written = report.to_dict()
    _refuse_unread_keys(data, written, "the report")
    _check_words(data, report)
    if "paper" in data:
        reasons = [verdict["reason"] for verdict in data["properties"].values()]
        for complexity in filter(None, (data["complexity"], data["complexity"].get("published"))):
            reasons += [*complexity["reasons"], complexity.get("fpt_reason", "")]
        _check_citations(data["paper"], cited_labels(reasons))
    return report


def _check_words(data: Json, report: Report) -> None:
    """No claim is taken from a file's sentences. But people read them, so they must be the derived ones."""
    is_earlier, monomial = is_earlier_report(data), report.ring.monomials is not None
    for name, verdict in report.items():
        reason = data["properties"][name]["reason"]
        if reason != verdict.reason and not (
            is_earlier and is_earlier_reason(reason, name, report, monomial=monomial)
        ):
            require_value(reason, verdict.reason, f"{name}: the reason")
    stated = upgraded_complexity(data["complexity"]) if is_earlier else data["complexity"]
    for name, words, complexity in (
        ("complexity", stated, report.complexity),
        ("complexity.published", stated.get("published", {}), report.complexity.published),
    ):
        if complexity is None:
            continue
        require_value(words.get("reasons"), list(complexity.reasons), f"{name}: 'reasons'")
        if not is_earlier or "fpt_reason" in words:
            require_value(words.get("fpt_reason"), complexity.fpt_reason, f"{name}: 'fpt_reason'")


def _check_citations(paper: Any, cited: list[str]) -> None:
    """The key `paper` must list each cited label once, with the number that it has in print."""
    require(isinstance(paper, dict) and paper.get("version") == VERSION, f"'paper' must be of {VERSION}")
    listed = []
    for reference in typed(paper.get("references"), list, "the references"):
        label, number = fields(reference, "a reference", label=str, number=str)
        require(label in PRINTED, f"the paper has no label {shorten(repr(label))}")
        require_value(number, PRINTED[label], f"the number of {label}")
        listed.append(label)
    for label in cited + listed:
        require(listed.count(label) == 1, f"the references must have {label} exactly once")


def _refuse_unread_keys(data: object, read: object, name: str) -> None:
    """Refuse any key, at any depth, that is missing from what was read of the data and written again."""
    if isinstance(data, dict) and isinstance(read, dict):
        for key, value in with_keys(data, name, (), read).items():
            _refuse_unread_keys(value, read[key], repr(key))
    elif isinstance(data, list) and isinstance(read, list):
        # The lengths may differ, since an ideal may be written with other generators.
        for item, read_item in zip(data, read, strict=False):
            _refuse_unread_keys(item, read_item, f"a member of {name}")


def recompute_unproved(report: Report) -> None:
    """Search again for what a stored report claims without a certificate."""
    for local in report._unproved:
        _require_no_algorithm(local)


def _repeated_parts(evidence: object) -> str:
    parts = {inner._repeats() for inner in contents(evidence) if isinstance(inner, Certificate)}
    return " and ".join(sorted(filter(None, parts)))


def read_certificate(data: Json) -> tuple[Certificate, Ring]:
    """What a certificate's `save` wrote. It is not yet checked."""
    with_keys(data, "the file of a certificate", ("ring", "certificate"), ())
    ring = read_ring(typed(data["ring"], str, "the ring"))
    certificate = Certificate.from_dict(data["certificate"], ring)
    _refuse_unread_keys(data["certificate"], certificate.to_dict(), "the certificate")
    return certificate, ring


def verify_certificate(certificate: Certificate, ring: Ring) -> Verification:
    try:
        certificate.check(ring)
    except InputError as error:
        raise CertificateError(str(error)) from None
    except LimitError as error:
        raise UnverifiedError(f"no fault was found, but the check could not finish: {error}") from None
    implied = consequences(certificate.facts(), ring.monomials is not None)
    answers = {name: "yes" if fact.value else "no" for name, fact in implied.items()}
    found = RingAccount(str(ring), answers, {}, [], None)
    account = Verification("certificate", f"verified: {found.answers_text()}", _rings=[found])
    account.checked.append(f"ring, certificate: the {certificate.kind} holds in {shorten(found.ring)}")
    if parts := _repeated_parts(certificate):
        account.recomputed.append(f"the check of the certificate repeats {parts}")
    return account


def check_ring(report: Report, account: Verification) -> RingAccount:
    """Finish the check of a report whose certificates have passed, and add to the account what that took."""
    recompute_unproved(report)
    evidence: dict[str, object] = {name: verdict.certificate for name, verdict in report.items()}
    sentences = [
        f"{name}: the check of its certificate repeats {parts}"
        for name, value in (evidence | {"complexity": report.complexity.evidence}).items()
        if (parts := _repeated_parts(value))
    ]
    if report._unproved:
        sentences.append(NO_ALGORITHM)
    account.recomputed += [sentence for sentence in sentences if sentence not in account.recomputed]
    verified = {name: verdict.answer for name, verdict in report.items() if verdict.decided}
    return RingAccount(str(report.ring), verified, {}, report.undecided(), report.complexity)


def _require_no_algorithm(local: Ring) -> None:
    """No certificate says that a ring has no splitting into Bergen rings, so the search is repeated."""
    from ringlab.properties.approximability import upper_bound_proof
    from ringlab.properties.classification import ALL_SEARCHES
    from ringlab.properties.inquiry import Inquiry

    name = shorten(str(local))
    try:
        proof = upper_bound_proof(Inquiry(local, ALL_SEARCHES))
    except LimitError as error:
        raise UnverifiedError(
            f"no fault was found, but the search for an algorithm over {name} could not finish: {error}"
        ) from None
    require(
        proof is None,
        f"complexity: no algorithm is said to apply, but {name} is Bergen or a fiber product of Bergen rings",
    )


def verify_report(report: Report) -> Verification:
    account = Verification("report")
    ring = check_ring(report, account)
    account._rings.append(ring)
    account.summary = f"verified: {ring.answers_text()}"
    exception = " that is not recomputed" if account.recomputed else ""
    account.checked += [
        f"format, ring, order: {shorten(ring.ring)} has the order {order_text(report.ring.order)}",
        f"properties: each yes and no above{exception}, by its certificate",
        *_complexity_lines(report.complexity),
        REASONS,
    ]
    if ring.undecided:
        account.not_checked.append(f"undecided, so not checked: {', '.join(ring.undecided)}")
    return account


def _complexity_lines(complexity: Complexity) -> list[str]:
    named = {"complexity, from the literature alone": complexity}
    if complexity.published is not None:
        named = {"complexity": complexity, "complexity.published": complexity.published}
    lines = [f"{name}, {verdict.approximable}: {verdict.summary()}" for name, verdict in named.items()]
    if complexity._is_earlier:
        return lines
    return [*lines, f"complexity.fpt, {complexity.fpt}: {with_numbers(complexity.fpt_reason)}"]
