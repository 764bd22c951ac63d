"""The rings that a census or a search lists: each with its answers, and perhaps with a report."""

from dataclasses import dataclass, replace

from ringlab.certificates import Report
from ringlab.certificates.base import require
from ringlab.certificates.bounds import Theorems
from ringlab.errors import UnverifiedError
from ringlab.jsonfiles import at, shown, typed
from ringlab.markup import shorten
from ringlab.queries import COMPLEXITY, is_known
from ringlab.rings import Ring, as_ring
from ringlab.rings.atlas_labels import is_label
from ringlab.rings.isomorphism import is_isomorphic
from ringlab.rings.printed import read_ring
from ringlab.verification.account import RingAccount, Verification
from ringlab.verification.recomputing import Recomputed, answers_of
from ringlab.verification.reports import REASONS, check_ring, read_report


@dataclass(frozen=True)
class Entry:
    """One listed ring as it was read, before any of its claims is checked."""

    place: str
    ring: Ring
    answers: dict[str, str]
    report: Report | None
    label: str | None


def read_entries(data: object, key: str) -> list[Entry]:
    items = typed(data, list, repr(key))
    return [read_entry(item, f"entry {number} of {key!r}") for number, item in enumerate(items, 1)]


def read_entry(data: object, place: str) -> Entry:
    with at(place):
        rest = dict(typed(data, dict, "it"))
        answers = typed(rest.pop("answers", {}), dict, "'answers'")
        for name, answer in answers.items():
            require(is_known(name), f"'answers' names {shown(name)}, which is no property")
            require(answer in ("yes", "no", "undecided"), f"{name} has the answer {shown(answer)}")
        label = typed(rest.pop("label"), str, "'label'") if "label" in rest else None
        if rest.keys() == {"ring"}:
            return Entry(place, read_ring(typed(rest["ring"], str, "'ring'")), answers, None, label)
        report = read_report(rest)
        return Entry(place, report.ring, answers, report, label)


def _check_label(ring: Ring, label: str) -> None:
    require(is_label(label), f"'label' is {shown(label)}, which is no label")
    verdict = is_isomorphic(ring, as_ring(label))
    if verdict.answer == "undecided":
        raise UnverifiedError(f"its label was not checked: {verdict.reason}")
    require(bool(verdict), f"'label' says {label}, which is another ring")


def _own_theorems(entry: Entry) -> Theorems:
    if entry.report is not None:
        return Theorems.of(entry.report.complexity)
    return Theorems.CRITERION if entry.answers.get("open") == "yes" else Theorems.DICHOTOMY


def check_entry(entry: Entry, account: Verification, theorems: Theorems | None) -> RingAccount:
    """Compare each answer with the entry's report, or else with a new search.

    Answers on complexity rest on the `theorems` that a run names. A lone entry has to show its own.
    """
    if theorems is None:
        theorems = _own_theorems(entry)
    with at(f"{entry.place}, {shorten(str(entry.ring))}"):
        if entry.label is not None:
            _check_label(entry.ring, entry.label)
        if entry.report is None:
            ring, certified = RingAccount(str(entry.ring), {}, {}, [], None), {}
        else:
            ring, certified = check_ring(entry.report, account), answers_of(entry.report)

        if entry.report is not None and Theorems.of(entry.report.complexity) != theorems:
            certified = {name: answer for name, answer in certified.items() if name not in COMPLEXITY}

        others = {}
        for name, answer in entry.answers.items():
            if name in certified:
                require(
                    answer == certified[name],
                    f"'answers' says {answer} for {name}, and the ring's report says {certified[name]}",
                )
            else:
                others[name] = answer

        decided = {name: answer for name, answer in others.items() if answer != "undecided"}
        again = Recomputed(entry.ring, theorems)
        again.prepare(list(decided))
        for name, answer in decided.items():
            require(again.answer(name) == answer, f"'answers' says {answer} for {name}, which is false")
    undecided = [name for name in others if name not in decided]
    return replace(ring, recomputed=decided, undecided=ring.undecided + undecided)


def check_entries(entries: list[Entry], account: Verification, theorems: Theorems | None) -> None:
    """Check them all, and say so in the account."""
    before = len(account.recomputed)
    rings = [check_entry(entry, account, theorems) for entry in entries]
    account._rings += rings
    reports = sum(1 for entry in entries if entry.report is not None)
    if reports:
        exception = ", except as recomputed" if len(account.recomputed) > before else ""
        account.checked.append(f"rings: the reports of {counted(reports)}, by their certificates{exception}")
        account.checked.append(REASONS)
    if any(entry.answers for entry in entries if entry.report is not None):
        account.checked.append("answers: they agree with those certificates")
    recomputed = sum(len(ring.recomputed) for ring in rings)
    if recomputed:
        account.recomputed.append(f"answers: {recomputed:,} that have no certificate in the file")
    used = {theorems} if theorems else set(map(_own_theorems, entries))
    if used - {Theorems.DICHOTOMY} and any(COMPLEXITY.keys() & entry.answers for entry in entries):
        account.checked.append("approximability: as it was known before Theorem H, by which no ring is open")
    if any(entry.label is not None for entry in entries):
        account.recomputed.append("label: each ring is isomorphic to the ring of its label")
    undecided = sum(1 for ring in rings if ring.undecided)
    if undecided:
        account.not_checked.append(f"undecided, so not checked: some answers of {counted(undecided)}")


def counted(rings: int) -> str:
    return "1 ring" if rings == 1 else f"{rings:,} rings"


def verify_entry(data: object) -> Verification:
    """One ring that was taken out of a census or a search."""
    entry = read_entry(data, "the entry")
    account = Verification("report")
    check_entries([entry], account, None)
    (ring,) = account._rings
    if entry.report is None:
        account.summary = f"no fault found: {shorten(ring.ring)}. The file holds no certificates."
    else:
        account.summary = f"verified: {ring.answers_text()}"
    return account
