"""Constants of other notations, which the grammar would read as products or as unknowns."""

import re

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.equations import QUOTED_NAME

DOUBTFUL_NUMBER = re.compile(
    r"(?=[01TFtf(])(?:(?<![\w.])(?:"
    r"(?P<coded>0[xX][0-9a-fA-F]+|0[bB][01]+|0[oO][0-7]+|1[eE][0-9]+)|(?P<truth>[Tt]rue|[Ff]alse))(?![\w\[])"
    r"|(?P<tag>\([0-9]{1,4}\)))"
)
_BEFORE_TAG = re.compile(r"[\w)\]}](?:\s|\\q?quad)+$")
_AFTER_TAG = re.compile(r"(?:\s|\\q?quad)+[\w(]")


def refuse_doubtful_numbers(line: str) -> None:
    """Raise an error for 0xFF, 1e3, True, or the number of an equation in a book, as in `u = 1  (2)`."""
    if DOUBTFUL_NUMBER.search(line) is None:
        return
    bare = QUOTED_NAME.sub(lambda name: "_" * len(name[0]), line)
    for match in DOUBTFUL_NUMBER.finditer(bare):
        advice = _advice(match, bare)
        if advice is not None:
            cause = f"{shorten(match[0])} {advice}. In a file, --format lin takes the second reading"
            raise ParseError.at(cause, line, match.start())


def _advice(match: re.Match[str], line: str) -> str | None:
    """The two readings and how to write each, or None if the rest of the line leaves only one."""
    word, before, after = match[0], line[: match.start()], line[match.end() :]
    if match["truth"]:
        return f'may be a constant or an unknown; write 1 or 0, or "{word}" in quotes'
    if match["coded"]:
        # Beside 3x2, the term 0x1 is a product.
        if re.search(rf"(?<![^\W\d])(?<!\b{word[0]}){word[1]}[0-9]", line):
            return None
        return (
            f"may be a number or a product; write it in decimal digits, or as {word[0]}*{shorten(word[1:])}"
        )
    is_first = not before.strip() and _AFTER_TAG.match(after)
    is_last = not after.strip(" .,;") and _BEFORE_TAG.search(before[-50:])
    if is_first or is_last:
        return "may be the number of the equation or a factor; leave it out, or write * beside it"
    return None
