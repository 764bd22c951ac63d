"""What the heading of a column, or the name of an attribute, says that it holds."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats.signs import SIGNS_ADVICE, Signs, is_negative, signed_number

_ROLES = {
    "source": r"source[a-z]*|(src|from|tail|ego|sender|rater)(node|vertex)?(id)?|u|(node|vertex|id|v)[1a]",
    "target": r"target[a-z]*|(tgt|dst|dest|destination|sink|to|head|alter|receiver|ratee)(node|vertex)?(id)?"
    r"|v|(node|vertex|id|v)[2b]",
    "sign": r"(edge|link)?(signs?|sgn|polarity|sentiment)",
    "weight": r"(edge|link)?(weights?|w|rating|value|score)",
    "note": r"|(edge|row)?(id|index|key|no|number)|unnamed0|time(stamp)?|date|year",
}
_ITEMS = re.compile(r"(item|movie|film|product|book|song|bill|event|paper|article|rollcall)s?(id)?")

Values = Callable[[int], set[str]]
"""The different cells under each heading."""


class SignColumns(NamedTuple):
    sign: int
    weight: int | None = None
    """Where the weights are, if they stand apart from the signs."""
    heading: str = ""
    """What the heading of the signs says that they are, if anything."""


def _letters(heading: str) -> str:
    return re.sub(r"\(.*|[\W_]", "", heading.lower())


def role(heading: str) -> str:
    """One of source, target, sign, weight and note, or "" for a heading that says nothing."""
    letters = _letters(heading)
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, letters)), "")


def names_items(heading: str) -> bool:
    """Whether a column holds things that are rated or voted on, and do not vote themselves."""
    return _ITEMS.fullmatch(_letters(heading)) is not None


def with_role(headings: Sequence[str], wanted: str) -> list[int]:
    return [i for i, heading in enumerate(headings) if role(heading) == wanted]


def is_header(cells: Sequence[str]) -> bool:
    """Whether a row names the signs, or both vertices, and has no sign where an edge would."""
    roles = set(map(role, cells))
    names_columns = "sign" in roles or "weight" in roles or {"source", "target"} <= roles
    if len(cells) < 3 or not names_columns:
        return False
    return all(signed_number(cell) is None for cell in cells[2:])


def end_columns(headings: Sequence[str]) -> tuple[int, int]:
    """Where the two vertices of an edge are."""
    sources, targets = with_role(headings, "source"), with_role(headings, "target")
    if sources and targets:
        return _best(headings, sources, "source"), _best(headings, targets, "target")
    free = with_role(headings, "")
    if sources or targets or len(free) < 2:
        ends = {"'source'": sources, "'target'": targets}
        lacking = " and ".join(name for name, columns in ends.items() if not columns)
        raise ParseError(f"the header lacks {lacking}: an edge needs a column for each of its two vertices")
    if len(free) == 2 or free[2] != free[1] + 1:
        return free[0], free[1]
    # Among three or more candidates, only a pair like gene1 and gene2 is clear.
    stems = [re.sub("[1a]$", "", _letters(headings[i])) for i in free]
    for first, stem, second in zip(free, stems, free[1:], strict=False):
        if _letters(headings[second]) in (f"{stem}2", f"{stem}b"):
            return first, second
    raise ParseError(
        "the header does not say which two columns hold the vertices; name them source and target"
    )


def _best(headings: Sequence[str], candidates: list[int], name: str) -> int:
    """The column that has this very name, or else the first candidate."""
    exact = [i for i in candidates if _letters(headings[i]) == name]
    if len(exact) > 1:
        raise ParseError(f"two columns are named {name!r}")
    return exact[0] if exact else candidates[0]


def sign_columns(
    headings: Sequence[str], free: list[int], values: Values, signs: Signs | None
) -> SignColumns:
    """Where the signs and the weights are, among the columns that are `free` of vertices."""
    roles = {i: role(headings[i]) for i in free}
    named = [i for i in free if roles[i] == "sign"]
    weights = [i for i in free if roles[i] == "weight"]
    others = [i for i in free if roles[i] == ""]
    weight = _best(headings, weights, "weight") if weights else None
    if named:
        return SignColumns(_best(headings, named, "sign"), weight, "sign")
    if signs is not None:
        labelled = [i for i in others if all(signs.sign(cell) is not None for cell in values(i))]
        if len(labelled) == 1 and not (signs.are_sized and weights):
            return SignColumns(labelled[0], weight)
    if weight is not None:
        return SignColumns(weight, None, "weight")
    if len(others) == 1:
        return SignColumns(others[0])
    names = shorten(", ".join(headings[i] for i in free)) or "nothing"
    raise ParseError(
        f"beside their vertices the edges have {names}, but no sign; call it 'sign', or {SIGNS_ADVICE}"
    )


def refuse_other_signs(name: str, cells: set[str]) -> None:
    """Where no edge was found negative, make sure that this unused column does not hold the signs."""
    if any(map(is_negative, cells)):
        raise ParseError(
            f"the signs seem to be in {name}; call it 'sign', as in the header 'source target weight sign'"
        )
    if len(cells) == 2 and not are_times(cells):
        first, second = map(shorten, sorted(cells))
        raise ParseError(
            f"there is no negative edge, unless {first!r} and {second!r} in {name} are the signs; "
            f"{SIGNS_ADVICE}, or give --signs +,- to pass over it"
        )


def are_times(cells: set[str]) -> bool:
    """Whether the cells can all be years or timestamps."""
    return all(number is not None and number >= 1800 for number in map(signed_number, cells))
