"""Claims that come without a certificate, decided again by the searches."""

from ringlab.caching import cached_property
from ringlab.certificates import Report
from ringlab.certificates.base import require
from ringlab.certificates.bounds import Theorems
from ringlab.certificates.implications import GENERAL, MONOMIAL
from ringlab.errors import LimitError, UnverifiedError
from ringlab.markup import shorten
from ringlab.properties import classify, generated_lattice
from ringlab.queries import COMPLEXITY, condition_of
from ringlab.rings import Ring

_REPORTED = (*GENERAL, *MONOMIAL, *COMPLEXITY)


def status_by(theorems: Theorems, best: str, published: str) -> str:
    """What some theorems say of approximability, given today's verdict and that of the literature.

    Theorems F and G lower the factors of the literature, and cover no other ring.
    """
    if theorems is Theorems.LITERATURE or (theorems is Theorems.CRITERION and best == "yes"):
        return published
    return best


def answers_of(report: Report, theorems: Theorems = Theorems.DICHOTOMY) -> dict[str, str]:
    """The answer that a report gives to each word of a query, by these theorems at most.

    The census has its own version, on purpose: this one checks what that one wrote.
    """
    answers = {name: verdict.answer for name, verdict in report.items()}
    status = report.complexity.approximable
    if theorems < Theorems.of(report.complexity) and report.complexity.published is not None:
        status = status_by(theorems, status, report.complexity.published.approximable)
    for word, value in COMPLEXITY.items():
        if status == "undecided":
            answers[word] = "undecided"
        else:
            answers[word] = "yes" if status == value else "no"
    return answers


class Recomputed:
    """The answers for one ring, each searched for when it is first wanted, with its certificate checked."""

    def __init__(self, ring: Ring, theorems: Theorems = Theorems.DICHOTOMY) -> None:
        self._ring, self._theorems = ring, theorems
        self._answers: dict[str, str] = {}

    @cached_property
    def _name(self) -> str:
        return shorten(str(self._ring))

    def prepare(self, names: list[str]) -> None:
        """Decide several properties in one search, which shares the work between them."""
        asked = {"approximable" if name in COMPLEXITY else name for name in names if name in _REPORTED}
        if self._ring.monomials is None:
            for name in asked.intersection(MONOMIAL):
                require(False, f"{self._name} is not a monomial ring, so it has no answer for {name}")
        if not asked:
            return
        report = classify(self._ring, properties=asked)
        if report.interrupted:
            raise KeyboardInterrupt
        report._check()
        answers = answers_of(report, self._theorems)
        if "approximable" not in asked:  # The complexity was then not searched for.
            answers = {name: answers[name] for name in report}
        self._answers |= answers

    def answer(self, name: str) -> str:
        """Either "yes" or "no". It raises `UnverifiedError` if a limit leaves the question open."""
        if name not in _REPORTED:
            return "yes" if self._computed(name) else "no"
        if name not in self._answers:
            self.prepare([name])
        if self._answers[name] == "undecided":
            raise UnverifiedError(f"a limit left {name} undecided for {self._name}, so it was not recomputed")
        return self._answers[name]

    def _computed(self, name: str) -> bool:
        """The answer to a name that a report does not have."""
        try:
            if condition := condition_of(name):
                return condition.holds_in(self._ring)
            if name == "gorenstein":
                return self._ring.is_gorenstein()
            return generated_lattice(self._ring).is_distributive()
        except LimitError as error:
            raise UnverifiedError(f"{name} was not recomputed for {self._name}: {error}") from None
