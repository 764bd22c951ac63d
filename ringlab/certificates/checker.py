"""The check of a whole report."""

from collections.abc import Iterator
from contextlib import contextmanager

from ringlab.budget import deadline
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.bounds import check_complexity
from ringlab.certificates.implications import GENERAL, MONOMIAL
from ringlab.certificates.report import Report
from ringlab.certificates.structure import proves
from ringlab.errors import CertificateError, InputError, LimitError, UnverifiedError
from ringlab.markup import shorten


def verify(report: Report | dict[str, object], *, time_limit: float | None = None) -> None:
    """Check each yes and no of a report, or of its JSON, and its complexity.

    It raises `CertificateError` at the first condition that fails. If none fails, but some exhaustion
    could not be repeated within the limits, it raises `UnverifiedError`. Undecided verdicts claim nothing.
    """
    with deadline(time_limit):
        report = report if isinstance(report, Report) else Report.from_dict(report)
        ring, unfinished = report.ring, list[str]()
        checked: list[Certificate] = []
        for name, verdict in report.items():
            with _checking(name, unfinished):
                require(name in GENERAL + MONOMIAL * bool(ring.monomials), "this ring has no such property")
                if not verdict.decided:
                    continue
                if (certificate := verdict.certificate) is None:
                    raise CertificateError("there is no certificate")
                proved = proves(certificate, ring, name)
                require(
                    proved is bool(verdict), f"a {certificate.kind} does not show the answer {verdict.answer}"
                )
                if certificate not in checked:
                    certificate.check(ring)
                    checked.append(certificate)
        with _checking("complexity", unfinished):
            check_complexity(report)
    if unfinished:
        raise UnverifiedError(
            "no fault was found, but some checks could not finish. " + "; ".join(unfinished)
        )


@contextmanager
def _checking(name: str, unfinished: list[str]) -> Iterator[None]:
    try:
        yield
    except (CertificateError, InputError) as error:
        raise CertificateError(f"{shorten(name)}: {error}") from None
    except (LimitError, UnverifiedError) as error:
        unfinished.append(f"{name}: {error}")
