"""Files of earlier releases, which hold sentences in place of fields. Only here is a sentence read."""

import re
from collections.abc import Mapping, Sequence

from ringlab.certificates.grounds import DERIVED, RULES, Ground
from ringlab.certificates.implications import IMPLICATIONS, adjective, consequences
from ringlab.certificates.verdict import OBSTACLES, Verdict
from ringlab.errors import CertificateError
from ringlab.jsonfiles import Json, shown, typed

_REWORDED = {
    "its tangle gives a sum gadget": ("it has a sum gadget", "helly"),
    "a product cancels along a segment of Z": ("a product cancels at Z-holes", "z_one_convex"),
}
"""Reasons that told how a certificate was found: today's reason, and the property that they also deny."""

_FIBERS = "a fiber product of Bergen rings over the residue field, with {splitting}, has"
_REWORDED_RULES = {
    "no_majority": "unless FPT = W[1], a ring without a majority has no constant factor",
    "field": "Min-2-Lin over a field is in FPT",
    "bergen_two": "a Bergen ring has a randomised FPT approximation within the factor 2",
    "fibers_constant": _FIBERS + " a constant factor (by the method of sec:discussion)",
    "fibers_gamma": _FIBERS + " the factor {figure} (by the method of sec:discussion)",
    "fibers_two_each": _FIBERS + " the factor {figure}: 2 for each ring",
    "no_algorithm": "neither Bergen nor a fiber product of Bergen rings: no known algorithm applies",
    "unfinished": "the search for an upper bound did not finish",
}

EARLIER_LONGEST_FACTOR = 10**4000
EARLIER_BASIS = "published theorems, and results that are derived here and not peer reviewed"
"""The `basis` of a run that had the majority criterion, and not its converse."""

_BY_ORDER = {
    "local": r"the local rings of order (?P<sizes>.+), up to isomorphism",
    "finite": r"all rings of order (?P<sizes>.+), up to isomorphism",
    "given": r"the given rings of order (?P<sizes>.+)",
}
_MONOMIAL = (
    r"the monomial rings over (?P<field>.+?) of dimension (?P<sizes>.+?) in "
    r"(?:any number of variables|(?:at most )?(?P<variables>[0-9]{1,9}) variables?"
    r"|variables of weights (?P<weights>[0-9, ]{1,4000}[0-9]))"
    r"(?P<condition_p> that meet Condition P)?"
    r"(?P<midway> with no non-zero monomial midway between two zero ones)?"
    r", (?:up to renaming|(?P<labelled>labelled))"
)
_NUMBER = "[0-9]{1,600}"


def is_earlier_report(data: Json) -> bool:
    complexity = data.get("complexity")
    return isinstance(complexity, dict) and "grounds" not in complexity


def upgraded_complexity(data: Json) -> Json:
    """A complexity verdict with the `grounds` of its sentences. Without `published` they name no source."""
    if data.get("published") is None:
        return _with_grounds(data, is_marked=False)
    published = _with_grounds(typed(data["published"], Json, "'published'"), is_marked=True)
    return _with_grounds(data, is_marked=True) | {"published": published}


def _with_grounds(data: Json, *, is_marked: bool) -> Json:
    sentences = typed(data.get("reasons"), list[str], "'reasons' of the complexity")
    grounds = [ground_of(sentence, is_marked=is_marked) for sentence in sentences]
    return data | {"reasons": list(map(str, grounds)), "grounds": list(map(vars, grounds))}


def ground_of(sentence: str, *, is_marked: bool) -> Ground:
    """The ground that gives this sentence, which ends with its source if it `is_marked`."""
    plain = sentence[:1000].replace("γ ≈ ", "γ = about ")
    for rule, (today, _) in RULES.items():
        template = _REWORDED_RULES.get(rule, today)
        pattern = re.escape(template).replace(r"\{splitting\}", "(?P<splitting>.+)")
        pattern = pattern.replace(r"\{figure\}", "(?P<figure>.+?)", 1).replace(r"\{figure\}", "(?P=figure)")
        if match := re.match(f"(?i)(?:for the factor (?P<local>.+?), )?{pattern}", plain):
            ground = Ground(rule, **match.groupdict())
            mark = _earlier_mark(ground) if is_marked else ""
            if sentence.replace("γ = about ", "γ ≈ ") == ground.worded(template) + mark:
                return ground
    raise CertificateError(f"complexity: no theorem gives the reason {shown(sentence)}")


def _earlier_mark(ground: Ground) -> str:
    """Those releases did not tell a preprint from a reviewed paper."""
    if ground.rule == "fibers_gamma":
        return " [a published method, whose constant is worked out here]"
    return {None: "", DERIVED: f" [{DERIVED}]"}.get(ground.source, " [published]")


def upgraded_verdict(data: object) -> object:
    """An undecided verdict gets the obstacle that its reason names. No other word of that is used."""
    if not isinstance(data, dict) or data.get("answer") != "undecided":
        return data
    reason = str(data.get("reason"))
    words = {name: f"--limit {name}=" for name in OBSTACLES} | {
        "time": "time limit",
        "interrupt": "interrupted",
    }
    return data | {"stopped_by": next((name for name, word in words.items() if word in reason), None)}


def is_earlier_reason(reason: str, name: str, verdicts: Mapping[str, Verdict], *, monomial: bool) -> bool:
    """Whether an earlier release gave this reason for the verdict, which has passed its check.

    Those releases named the implications that the search happened to use, which need not be the shortest way
    from the certificate.
    """
    verdict = verdicts[name]
    if verdict.certificate is None:  # They wrote any error's message, which is not shown or vouched for.
        return True
    reason = _respelt(reason)
    if reason == verdict.reason:
        return True
    if reason in _REWORDED:
        today, denied = _REWORDED[reason]
        return verdict.reason == today and verdicts.get(denied) != "yes"
    known = consequences(verdict.certificate.facts(), monomial)
    premises, _, theorems = reason.removeprefix("it is ").partition(", and ")
    given = {
        other: fact.value
        for other, fact in known.items()
        if adjective(other, fact.value) in premises.split(" and ")
    }
    rules = [rule for rule in IMPLICATIONS if rule.statement in theorems.split("; ")]
    found = consequences(given, monomial, rules).get(name)
    if found is None or not found.statements:
        return False
    premises = " and ".join(adjective(other, given[other]) for other in found.given)
    return reason == f"it is {premises}, and {'; '.join(found.statements)}"


def _respelt(reason: str) -> str:
    """The earliest reports spell the same reasons in another way."""
    if premise := re.match(r"(\w+) is (yes|no),", reason):
        reason = f"it is {adjective(premise[1], premise[2] == 'yes')},{reason[premise.end() :]}"
    return reason.replace("γ = about ", "γ ≈ ").replace("with no cancellations", "without cancellations")


def family_definition(sentence: str, examined: Sequence[int]) -> tuple[Json, str]:
    """The `definition` of the family that a run describes, and the words for its sizes.

    Where those words are cut short, the family has just the sizes that were `examined`.
    """
    for kind, pattern in _BY_ORDER.items():
        if match := re.fullmatch(pattern, sentence):
            return {"kind": kind, "sizes": _sizes(match["sizes"], examined)}, match["sizes"]
    match = re.fullmatch(_MONOMIAL, sentence)
    if match is None:
        raise CertificateError(f"ringlab has no family called {shown(sentence)}")
    weights = [int(weight) for weight in re.findall("[0-9]+", match["weights"] or "")]
    definition = {
        "kind": "monomial",
        "sizes": _sizes(match["sizes"], examined),
        "field": match["field"],
        "variables": int(match["variables"]) if match["variables"] else len(weights) or None,
        "labelled": bool(match["labelled"]),
        "condition_p": bool(match["condition_p"]),
        "weights": weights,
        "midpoints": not match["midway"],
    }
    return definition, match["sizes"]


def _sizes(words: str, examined: Sequence[int]) -> Json | list[int]:
    if run := re.fullmatch(f"({_NUMBER}) to ({_NUMBER})", words):
        return {"from": int(run[1]), "to": int(run[2])}
    if re.fullmatch(f"{_NUMBER}(, {_NUMBER})*", words):
        return [int(size) for size in words.split(", ")]
    return list(examined)
