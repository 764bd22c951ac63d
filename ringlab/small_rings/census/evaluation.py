"""What is asked of each ring, and the work on one batch."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from inspect import isroutine

from ringlab.budget import checkpoint, deadline, limits
from ringlab.caching import cached_property
from ringlab.certificates import Report
from ringlab.certificates.implications import MONOMIAL, consequences
from ringlab.errors import CertificateError, InputError, LimitError, UndecidedError, UnverifiedError
from ringlab.jsonfiles import json_text
from ringlab.markup import shorten
from ringlab.properties import classify, generated_lattice
from ringlab.queries import COMPLEXITY, Query, Truth, condition_of
from ringlab.rings import Ring
from ringlab.small_rings.census.families import Family, Seed
from ringlab.small_rings.census.records import Batch, Finding

_WORDS = {True: "yes", False: "no", None: "undecided"}
TRUTHS = {word: truth for truth, word in _WORDS.items()}
GEOMETRIC = {
    "fully_convex": "is_fully_convex",
    "condition_p": "meets_condition_p",
    "z_hole_free": "is_z_hole_free",
    "n_hole_free": "is_n_hole_free",
    "z_one_convex": "is_z_one_convex",
}
# Each of these facts settles much else, and takes far less time than building the ring.
_SHORTCUTS = [
    (name, value, {other: fact.value for other, fact in consequences({name: value}, monomial=True).items()})
    for name, value in [
        ("condition_p", False),
        ("fully_convex", True),
        ("z_hole_free", True),
        ("z_one_convex", False),
    ]
]


@dataclass(frozen=True)
class Question:
    """A search asks for the rings that match a `query`. A census asks for `names` of every ring."""

    query: Query | None
    names: tuple[str, ...]
    reports: bool
    """Whether each finding keeps its certificates."""
    seconds: float | None
    """The time for one ring."""
    predicate: Callable[[Ring], object] | None = None
    """The user's function, which a search then asks in place of its query."""


def _truths(report: Report) -> dict[str, Truth]:
    return {name: TRUTHS[verdict.answer] for name, verdict in report.items()}


def complexity_truths(approximable: str) -> dict[str, Truth]:
    """What a complexity verdict with this answer says of each word on complexity in a query."""
    if approximable == "undecided":
        return dict.fromkeys(COMPLEXITY, None)
    return {name: approximable == value for name, value in COMPLEXITY.items()}


class _Subject:
    """One ring, of which no more is computed than is asked."""

    def __init__(self, family: Family, seed: Seed, size: int) -> None:
        self._family, self._seed = family, seed
        self._entry = family.entry(seed, size)
        self._exponents = family.exponents(seed)
        self.known: dict[str, Truth] = {}

    @cached_property
    def ring(self) -> Ring:
        return self._family.ring(self._seed)

    @property
    def text(self) -> str:
        """The ring as text. That of a ring from the atlas is known without building it."""
        return str(self._seed if self._entry else self.ring)

    def forget_stored_answers(self) -> None:
        if self._entry:
            self._entry, self.known = None, {}

    def _classify(self, properties: list[str] | None) -> Report:
        report = classify(self.ring, properties=properties)
        if report.interrupted:
            raise KeyboardInterrupt
        return report

    @cached_property
    def report(self) -> Report:
        return self._classify(None)

    def reported(self) -> dict[str, Truth]:
        """The answers that the full report gives."""
        return _truths(self.report) | complexity_truths(self.report.complexity.approximable)

    def answer(self, name: str) -> Truth:
        if name not in self.known:
            try:
                self.known = {**self._find(name), **self.known}
            except LimitError:
                self.known[name] = None
        return self.known[name]

    def _find(self, name: str) -> Mapping[str, Truth]:
        """One answer, and any that come with it, from the cheapest source: atlas, exponents or search."""
        if self._entry and (stored := self._entry._answer(name)) is not None:
            return {name: stored}
        if self._exponents is not None:
            if name in GEOMETRIC:
                return {name: getattr(self._exponents, GEOMETRIC[name])}
            for fact, value, following in _SHORTCUTS:
                if name in following and self.answer(fact) is value:
                    return following
        if condition := condition_of(name):
            return {name: condition.holds_in(self.ring)}
        if name == "gorenstein":
            return {name: self.ring.is_gorenstein()}
        if name == "distributive":
            return {name: generated_lattice(self.ring).is_distributive()}
        if name in COMPLEXITY:  # By the dichotomy, the majority settles it.
            return complexity_truths(_WORDS[self.answer("majority")])
        if name in MONOMIAL and self.ring.monomials is None:
            return {name: None}
        return _truths(self._classify([name]))


def _accepts(predicate: Callable[[Ring], object], subject: _Subject) -> Truth:
    try:
        value = predicate(subject.ring)
        # Even "no", an empty iterator, a report of noes and an uncalled method are true.
        if isinstance(value, str | Iterator | Report) or isroutine(value):
            raise InputError(f"the predicate must give True or False, not {shorten(repr(value))}")
        return bool(value)
    except (LimitError, UndecidedError):
        return None
    except Exception as error:
        error.add_note(f"The predicate was called on {shorten(subject.text, 300)}.")
        raise


def _confirmed(subject: _Subject, query: Query | None) -> Truth:
    """Whether a match stands, on the certificates of its report alone. A predicate is taken at its word."""
    subject.forget_stored_answers()
    try:
        subject.known |= subject.reported()
        subject.report._check()
    except (UnverifiedError, LimitError):
        return None
    if query is None:
        return True
    if (matched := query.value(subject.answer)) is False:
        raise CertificateError(
            f"the certificates of {subject.ring} contradict the search, which is a fault in ringlab"
        )
    return matched


def _answer_all(question: Question, subject: _Subject) -> bool:
    """Ask a ring each question of a census, and say whether all were decided."""
    if question.reports:
        _ = subject.ring  # Built outside its own time limit, so that there is a report in any case.
    with deadline(question.seconds):
        if question.reports:
            subject.forget_stored_answers()
            subject.known = subject.reported()
        return None not in [subject.answer(name) for name in question.names]


def _finding(question: Question, subject: _Subject, size: int) -> Finding | None:
    """What a run keeps of one ring: its answers, and perhaps its report. None if it fails the query."""
    if question.query is None:
        decided = _answer_all(question, subject)
        keep = question.reports
    else:
        with deadline(question.seconds):
            query = None if question.predicate else question.query
            matched = (
                _accepts(question.predicate, subject)
                if question.predicate
                else question.query.value(subject.answer)
            )
            if matched is False:
                return None
            if matched:
                matched = _confirmed(subject, query)
        decided = keep = bool(matched)
    names = question.names if question.query is None else subject.known
    answers = {name: _WORDS[subject.known[name]] for name in names}
    report = json_text(subject.report.to_dict(), indent=None) if keep else None
    return Finding(subject.text, size, decided, answers, report)


def examine(
    question: Question,
    family: Family,
    size: int,
    seeds: Sequence[Seed],
    bounds: dict[str, int],
    seconds: float,
) -> Batch:
    """A task for a worker, which takes over the caller's limits and the time that it has left."""
    findings = {}
    with limits(**bounds), deadline(seconds):
        for position, seed in enumerate(seeds):
            subject = _Subject(family, seed, size)
            if finding := _finding(question, subject, size):
                findings[position] = finding
            checkpoint()  # What the run's own deadline cut short is not an undecided ring.
    return Batch(len(seeds), findings)
