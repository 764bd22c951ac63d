"""The check of a report's certificates."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from ringlab.certificates.base import Certificate, require
from ringlab.certificates.bounds import check_complexity
from ringlab.certificates.complexity import Complexity
from ringlab.certificates.implications import GENERAL, MONOMIAL
from ringlab.certificates.structure import proves
from ringlab.certificates.verdict import Verdict
from ringlab.errors import CertificateError, InputError, LimitError, UnverifiedError
from ringlab.markup import shorten
from ringlab.rings import Ring


def check_report(ring: Ring, verdicts: Mapping[str, Verdict], complexity: Complexity) -> list[Ring]:
    """Check each yes and no, and the complexity. It returns the local factors said to have no algorithm.

    It raises `CertificateError` at the first condition that fails. If none fails, but some check could not
    finish within the limits, it raises `UnverifiedError`.
    """
    unfinished: list[str] = []
    checked: list[Certificate] = []
    for name, verdict in verdicts.items():
        with _checking(name, unfinished):
            certificate = _certificate_for(ring, name, verdict)
            if certificate is not None and certificate not in checked:
                certificate.check(ring)
                checked.append(certificate)
    without_algorithm: list[Ring] = []
    with _checking("complexity", unfinished):
        without_algorithm = check_complexity(ring, verdicts, complexity)
    if unfinished:
        raise UnverifiedError(
            "no fault was found, but some checks could not finish. " + "; ".join(unfinished)
        )
    return without_algorithm


def _certificate_for(ring: Ring, name: str, verdict: Verdict) -> Certificate | None:
    """The certificate of a verdict, which must be of a kind that shows its answer. None if undecided."""
    names = GENERAL if ring.monomials is None else GENERAL + MONOMIAL
    require(name in names, "this ring has no such property")
    certificate = verdict.certificate
    if not verdict.decided:
        require(certificate is None, "an undecided verdict has no certificate")
        return None
    if certificate is None:
        raise CertificateError("there is no certificate")
    require(
        proves(certificate, ring, name) is bool(verdict),
        f"a {certificate.kind} does not show the answer {verdict.answer}",
    )
    return certificate


@contextmanager
def _checking(name: str, unfinished: list[str]) -> Iterator[None]:
    try:
        yield
    except (CertificateError, InputError) as error:
        raise CertificateError(f"{shorten(name)}: {error}") from None
    except (LimitError, UnverifiedError) as error:
        unfinished.append(f"{name}: {error}")
