"""The properties, and the theorems that lead from some of them to others (Figure 7)."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

GENERAL = ("field", "local", "chain", "bergen", "lineal", "majority", "helly")
MONOMIAL = (
    "fully_convex",
    "condition_p",
    "z_hole_free",
    "n_hole_free",
    "z_one_convex",
    "no_cancellations",
    "weak_monomial_order",
)

_ADJECTIVES = {
    "field": "a field",
    "chain": "a chain ring",
    "bergen": "Bergen",
    "majority": "a ring with a majority",
    "helly": "Helly",
    "fully_convex": "fully convex",
    "condition_p": "within Condition P",
    "z_hole_free": "Z-hole-free",
    "n_hole_free": "N-hole-free",
    "z_one_convex": "Z-1-convex",
    "no_cancellations": "free of cancellations",
    "weak_monomial_order": "weakly ordered",
}
"""What a ring with the property is, where that is not the property's name."""

PROSE = {name: name.replace("_", " ") for name in GENERAL + MONOMIAL} | {
    "bergen": "Bergen",
    "helly": "Helly",
    "condition_p": "Condition P",
    "z_hole_free": "Z-hole-free",
    "n_hole_free": "N-hole-free",
    "z_one_convex": "Z-1-convex",
}
"""The name of each property in a sentence or a figure."""

APPROXIMABLE = "approximable"
FPT = "fpt"
"""The names under which a report shows its complexity verdict."""


def adjective(name: str, value: bool = True) -> str:
    """What a ring with or without the property is."""
    word = _ADJECTIVES.get(name, name)
    return word if value else f"not {word}"


def property_name(spelling: object) -> object:
    """The name of a property, from a spelling with any case, hyphens or blanks. Anything else is kept.

    >>> property_name("Z-1-convex"), property_name("Condition P"), property_name("noetherian")
    ('z_one_convex', 'condition_p', 'noetherian')
    """
    if not isinstance(spelling, str):
        return spelling
    letters = re.sub(r"[-_\s‐‑–−]", "", spelling.lower()).replace("1", "one")
    for name in (*GENERAL, *MONOMIAL, APPROXIMABLE, FPT):
        if name.replace("_", "") == letters:
            return name
    return spelling


class Implication(NamedTuple):
    premises: tuple[str, ...]
    conclusion: str
    statement: str


IMPLICATIONS = (
    Implication(("field",), "chain", "a field is a chain ring"),
    Implication(("chain",), "bergen", "chain rings are Bergen (lem:chain-is-bergen)"),
    Implication(("bergen",), "lineal", "Bergen rings are lineal (prop:bergenislineal)"),
    Implication(("lineal",), "local", "lineal rings are local (prop:lineal-is-local)"),
    Implication(("lineal",), "helly", "lineal rings are Helly (prop:lineal-is-helly)"),
    Implication(("bergen",), "majority", "Bergen rings have a majority (derived here, not peer reviewed)"),
    Implication(("majority",), "helly", "rings with a majority are Helly (derived here, not peer reviewed)"),
    Implication(("fully_convex",), "bergen", "fully convex rings are Bergen (lm:fully-convex-to-bergen)"),
    Implication(("fully_convex",), "z_hole_free", "a separating hyperplane leaves no Z-hole"),
    Implication(("fully_convex",), "n_hole_free", "a separating hyperplane leaves no N-hole"),
    Implication(("lineal",), "condition_p", "lineal rings meet Condition P"),
    Implication(("condition_p",), "weak_monomial_order", "the annihilators of the monomials give an order"),
    Implication(
        ("weak_monomial_order",), "condition_p", "an order makes the monomials' annihilators a chain"
    ),
    Implication(("lineal",), "no_cancellations", "lineal rings have no cancellations (lm:lineal-implies-nc)"),
    Implication(("z_hole_free",), "no_cancellations", "cancellations need Z-holes (lm:zhf-to-nc)"),
    Implication(("no_cancellations",), "helly", "rings without cancellations are Helly (lm:no-cancel-helly)"),
    Implication(("helly",), "z_one_convex", "Helly rings are Z-1-convex (lm:helly-to-z1c)"),
    Implication(
        ("condition_p", "no_cancellations"), "lineal", "Condition P without cancellations gives lineal"
    ),
)


class Consequence(NamedTuple):
    value: bool
    given: tuple[str, ...]
    """The facts that it rests on."""
    statements: tuple[str, ...]


def consequences(
    facts: Mapping[str, bool], monomial: bool, rules: Sequence[Implication] = IMPLICATIONS
) -> dict[str, Consequence]:
    """All that follows from the facts, by the implications and their contrapositives, shortest way first."""
    known = {name: Consequence(value, (name,), ()) for name, value in facts.items()}
    rules = [rule for rule in rules if monomial or {*rule.premises, rule.conclusion} <= set(GENERAL)]
    while True:
        found: dict[str, Consequence] = {}
        for rule in rules:
            # As a clause, the rule is broken only by these values.
            breaking = dict.fromkeys(rule.premises, True) | {rule.conclusion: False}
            met = [
                known[name]
                for name, value in breaking.items()
                if name in known and known[name].value == value
            ]
            free = [name for name in breaking if name not in known]
            if len(free) == 1 and len(met) == len(breaking) - 1:
                given = dict.fromkeys(name for part in met for name in part.given)
                statements = (*(statement for part in met for statement in part.statements), rule.statement)
                found.setdefault(free[0], Consequence(not breaking[free[0]], tuple(given), statements))
        if not found:
            return known
        known |= found
