"""The variables of a ring: from a list of them, or from the multipliers in Z_4 + uZ_4."""

import re
from collections.abc import Sequence

from more_itertools import unique_everseen

from ringlab.budget import require_within
from ringlab.rings.text.syntax import Parser
from ringlab.rings.text.tokens import CLOSING, GREEK, QUOTES

_LETTER = re.compile(rf"({'|'.join(sorted(GREEK, key=lambda name: (-len(name), name)))}|[^\W\d_])(_?[0-9]+)?")


def read_variables(parser: Parser, closing: str) -> list[str]:
    """Names up to the closing bracket. They may be quoted, in a list, or a range such as a..d."""
    names, depth = [], 0
    if closing == "]" and parser.next.kind == "[":
        raise parser.error("power series are not supported: write [x] and give a power of x as a relation")
    parser.accept_words("names =")
    while True:
        while opening := parser.accept(*QUOTES, "[", "("):
            depth += opening.kind in CLOSING
        names.append(parser.expect("name", "a variable").text)
        if parser.accept_words(". ."):
            names += _range(parser, names.pop())
        while end := parser.accept(*QUOTES, *"])" * bool(depth)):
            depth -= end.kind not in QUOTES
        if not parser.accept(","):
            parser.expect(closing, f"a comma or {closing!r}")
            return names


def _range(parser: Parser, first: str) -> list[str]:
    last = parser.expect("name", "the last variable").text
    if len(first) == len(last) == 1 and first < last:
        return [chr(code) for code in range(ord(first), ord(last) + 1)]
    if (found := re.fullmatch(r"(\D+)([0-9]{1,9}) \1([0-9]{1,9})", f"{first} {last}")) and int(
        found[2]
    ) < int(found[3]):
        require_within("variables", int(found[3]) - int(found[2]), "the number of variables")
        return [f"{found[1]}{index}" for index in range(int(found[2]), int(found[3]) + 1)]
    raise parser.error("a range of variables is written a..d or x_1..x_4")


def variables_of(multipliers: Sequence[str]) -> list[str]:
    """The letters in products such as uv and u^2. Beside u, u2 is its square; otherwise it is a name."""
    found = [(match[1], match[2] or "") for text in multipliers for match in _LETTER.finditer(text)]
    bare = {letter for letter, index in found if not index}
    return list(
        unique_everseen(letter + index * (letter not in bare or "_" in index) for letter, index in found)
    )
