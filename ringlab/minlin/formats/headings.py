"""What the heading of a column, or the name of an attribute, says that it holds."""

import re
from collections.abc import Mapping, Sequence
from itertools import permutations

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats.signs import SIGNS_ADVICE, are_units, is_blank, signed_number
from ringlab.minlin.formats.source import Source

UNCLEAR_ENDS = "it is not clear which two columns hold the vertices; call just them source and target"

_ROLES = {
    "source": r"(source|src|from|tail|ego|sender|rater|von)(node|vertex)?(id)?|u|(node|vertex|id|v)[1a]",
    "target": r"(target|tgt|dst|dest|destination|sink|to|head|alter|receiver|ratee|nach)(node|vertex)?(id)?"
    r"|v|(node|vertex|id|v)[2b]",
    "sign": r"(edge|link)?(signs?|sgn|polarity|sentiment)",
    "weight": r"(edge|link)?(weights?|w|rating|value|score)",
    "offset": r"offsets?|d|delta|diff(erence)?|shift|angle|phase|residue|rhs|mod(ulus)?",
    "note": r"(edge|row)?(id|index|key|no)|(edge|row)number|unnamed0|time(stamp)?|date|year",
}
_PARTNERS = {"^source": "target", "^src": "dst", "^from": "to", "1$": "2", "2$": "3", "a$": "b", "b$": "c"}
_AMOUNT = re.compile(r"(?!\d\d?\.\d\d?\.\d+$)\W*\d[\d.,' ]*(?:[eE][-+]?\d+)?\W*")
TIME = re.compile(r"(18|19|20)[0-9]{2}[01][0-9][0-3][0-9]|([89]|1[0-9])[0-9]{8}([0-9]{3})?(\.[0-9]*)?")
_YEAR_OR_TIME = re.compile(f"(18|19|20)[0-9]{{2}}|{TIME.pattern}")
_IDENTIFIER = re.compile(r"([\W_]id|I[Dd]|pmid)$")


def _letters(heading: str) -> str:
    return re.sub(r"\(.*|[\W_]", "", heading.lower())


def role(heading: str) -> str:
    """A key of `_ROLES`, or "" for a heading that says nothing."""
    letters = _letters(heading) if heading.strip("#") else "index"
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, letters)), "")


def is_header(cells: Sequence[str]) -> bool:
    """Whether a row names the values, or both vertices, and has no number where an edge would."""
    if len(cells) < 3 or any(signed_number(cell) is not None for cell in cells[1:]):
        return False
    roles = set(map(role, cells))
    return bool(roles & {"sign", "weight"}) or {"source", "target"} <= roles


def name_one_set(first: str, second: str) -> bool:
    """Whether two headings name vertices of one kind, as truster and trustee do, unlike user and item."""
    a, b = (_letters(heading).removesuffix("id") for heading in (first, second))
    is_partner = b in ("friend", "partner", "neighbor", "neighbour")
    if is_partner or (a, b) in (("start", "end"), ("first", "second")):
        return True
    return bool(role(first) and role(second)) or len(a + b) <= 4 or a[:3] == b[:3] or a[-4:] == b[-4:]


def end_columns(headings: Sequence[str]) -> tuple[int, int]:
    """Where the two vertices of an edge are: under source and target, gene1 and gene2, or what is left."""
    words = list(map(_letters, headings))
    sources, targets, free = (
        [i for i, heading in enumerate(headings) if role(heading) == wanted]
        for wanted in ("source", "target", "")
    )
    named = [(i, j) for i in sources for j in targets]
    exact = [(i, j) for i, j in named if (words[i], words[j]) == ("source", "target")]
    partners = [
        (i, j)
        for i, j in permutations(free[:50], 2)
        if any(re.sub(one, other, words[i]) == words[j] != words[i] for one, other in _PARTNERS.items())
    ]
    pairs, left = exact or named or partners, sorted(sources + targets + free)
    if len(pairs) == 1:
        return pairs[0]
    # A third candidate right beside the first two could be a vertex as well.
    if not pairs and (len(left) == 2 or (left == free and len(left) > 2 and left[2] != left[1] + 1)):
        return left[0], left[1]
    raise ParseError(UNCLEAR_ENDS)


def sign_columns(
    source: Source, headings: Sequence[str], cells: Mapping[int, set[str]], place: int | None = None
) -> tuple[int, int | None]:
    """Where the signs are, and the weights if they stand apart, among the columns of `cells`.

    A column is passed over only if it can hold neither. Without a header, the signs must be in their `place`.
    """
    roles = {i: role(headings[i]) for i in cells}
    if offsets := [headings[i] for i in cells if roles[i] == "offset" and "sign" not in roles.values()]:
        raise ParseError(
            f"the numbers under {shorten(offsets[0])!r} need a ring: name it, as with --ring Z/360 "
            "(ring= in Python), or call the column 'sign'"
        )
    sign, weight = named_column(headings, roles, "sign"), named_column(headings, roles, "weight")
    time = TIME if place is None else _YEAR_OR_TIME  # A header would call a year a year.
    others = [i for i in cells if not roles[i] and not all(map(time.fullmatch, cells[i]))]
    if sign is None:
        # Beside weights, only a column of bare signs or of the user's labels is taken for the signs.
        rivals = [i for i in others if weight is None or not source.labels.are_sized or are_units(cells[i])]
        usual = [weight] if weight is not None else [place] if place is not None else rivals
        found = [i for i in dict.fromkeys(usual + rivals) if source.labels.show_in(cells[i])] or usual
        if len(found) != 1 or sum(are_units(cells[i]) for i in usual) > 1 or place not in (None, found[0]):
            names = shorten(", ".join(headings[i] for i in cells)) or "nothing"
            raise ParseError(
                f"beside their vertices the edges have {names}, and it is not clear where the signs are; "
                f"call them 'sign', as in the header 'source target weight sign', or {SIGNS_ADVICE}"
            )
        sign = found[0]
    if weight is None and source.weighted:
        for i in others:
            if i != sign and not _IDENTIFIER.search(headings[i]) and _may_be_weights(cells[i]):
                raise ParseError(
                    f"{shorten(headings[i])!r} may hold the weights; call their column 'weight', as in the "
                    "header 'source target sign weight', or give --unweighted (weighted=False in Python)"
                )
    return sign, None if weight == sign else weight


def named_column(headings: Sequence[str], roles: dict[int, str], name: str) -> int | None:
    """The column that has this very name, or else the only candidate."""
    candidates = [i for i in roles if roles[i] == name]
    found = [i for i in candidates if _letters(headings[i]) == name] or candidates
    if len(found) > 1:
        first, second = (shorten(headings[i]) for i in found[:2])
        raise ParseError(f"both {first!r} and {second!r} may be the {name}; call just one column {name!r}")
    return found[0] if found else None


def _may_be_weights(cells: set[str]) -> bool:
    """Whether the cells are mostly amounts, like 7, $7 or 7 000, and not just signs."""
    amounts = list(filter(_AMOUNT.fullmatch, cells))
    return not are_units(amounts) and 2 * len(amounts) >= sum(not is_blank(cell) for cell in cells)
