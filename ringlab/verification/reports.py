"""The account of one report."""

from ringlab.algebra.integers import order_text
from ringlab.certificates import Complexity, Report
from ringlab.certificates.base import require
from ringlab.certificates.checker import check_report
from ringlab.errors import LimitError, UnverifiedError
from ringlab.jsonfiles import Json, with_keys
from ringlab.markup import shorten
from ringlab.rings import Ring
from ringlab.verification.account import RingAccount, Verification

REASONS = "reason: the wording of the reason for each property"
NO_ALGORITHM = "complexity: that a local factor is neither Bergen nor a fiber product of Bergen rings"


def read_report(data: Json) -> Report:
    """The report of some JSON, every key of which must belong to it."""
    report = Report.from_dict(data)
    _refuse_unread_keys(data, report.to_dict(), "the report")
    return report


def _refuse_unread_keys(data: object, read: object, name: str) -> None:
    """Refuse any key, at any depth, that is missing from what was read of the data and written again."""
    if isinstance(data, dict) and isinstance(read, dict):
        for key, value in with_keys(data, name, (), read).items():
            _refuse_unread_keys(value, read[key], repr(key))
    elif isinstance(data, list) and isinstance(read, list):
        # The lengths may differ, since an ideal may be written with other generators.
        for item, read_item in zip(data, read, strict=False):
            _refuse_unread_keys(item, read_item, f"a member of {name}")


def check_ring(report: Report, account: Verification) -> RingAccount:
    """Check a report, and add to the account what that took beyond its certificates."""
    for local in check_report(report):
        _require_no_algorithm(local)
        if NO_ALGORITHM not in account.recomputed:
            account.recomputed.append(NO_ALGORITHM)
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
    account.checked += [
        f"format, ring, order: {shorten(ring.ring)} has the order {order_text(report.ring.order)}",
        "properties: each yes and no above, by its certificate",
        *_complexity_lines(report.complexity),
    ]
    if ring.undecided:
        account.not_checked.append(f"undecided, so not checked: {', '.join(ring.undecided)}")
    account.not_checked.append(REASONS)
    return account


def _complexity_lines(complexity: Complexity) -> list[str]:
    published = complexity.published
    if published is None:
        return [
            f"complexity, from published theorems alone, {complexity.approximable}: {complexity.summary()}"
        ]
    return [
        f"complexity, with its reasons, {complexity.approximable}: {complexity.summary()}",
        f"complexity.published, {published.approximable}: {published.summary()}",
    ]
