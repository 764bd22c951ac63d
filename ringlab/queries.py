"""Questions such as "lineal and not bergen": their grammar, and their value in three-valued logic."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

from ringlab.budget import current_limits, require_within
from ringlab.certificates.implications import GENERAL, MONOMIAL, consequences
from ringlab.errors import InputError, ParseError
from ringlab.markup import shorten

COMPLEXITY = {"approximable": "yes", "inapproximable": "no", "open": "open"}
"""The words for what is known of Min-2-Lin, with the value of `approximable` that each asks for.

No ring is open since Theorem H. The runs that earlier releases stored have that word.
"""
NAMES = (*GENERAL, *MONOMIAL, *COMPLEXITY, "distributive")

_OPERATORS = {
    **dict.fromkeys(("and", "but", "&", "&&", "∧"), "and"),
    **dict.fromkeys(("or", "|", "||", "∨"), "or"),
    **dict.fromkeys(("not", "non", "!", "~", "¬"), "not"),
    **{bracket: bracket for bracket in "()"},
}
_JOINER = r"[-_ \t‐‑–−]"
_SPELLED = (name.replace("one", "(?:one|1)").replace("_", f"{_JOINER}?") for name in NAMES if "_" in name)
_TOKEN = re.compile(rf"(?:{'|'.join(_SPELLED)})\b|non-|\w+(?:-\w+)*|&&|\|\||[^\s\ufeff]", re.IGNORECASE)
_BY_LETTERS = {name.replace("_", ""): name for name in NAMES}

Truth = bool | None
"""None is undecided."""


@dataclass(frozen=True)
class Query:
    """A name, or an operator with its operands."""

    word: str
    operands: tuple["Query", ...] = ()

    def names(self) -> Iterator[str]:
        """The names in the order in which they are written."""
        if not self.operands:
            yield self.word
        for operand in self.operands:
            yield from operand.names()

    def value(self, answer: Callable[[str], Truth]) -> Truth:
        """The value in Kleene's logic. Names are looked up from left to right, and only while they matter."""
        if not self.operands:
            return answer(self.word)
        if self.word == "not":
            inner = self.operands[0].value(answer)
            return None if inner is None else not inner
        decisive = self.word == "or"
        result: Truth = not decisive
        for operand in self.operands:
            if (found := operand.value(answer)) is decisive:
                return decisive
            if found is None:
                result = None
        return result

    def needs(self, name: str) -> bool:
        """Whether the known implications show that only a ring with this property can match."""
        facts = consequences({name: False}, monomial=name in MONOMIAL)
        return self.value(lambda other: facts[other].value if other in facts else None) is False

    def __str__(self) -> str:
        if not self.operands:
            return self.word
        looser = {"not": ("and", "or"), "and": ("or",)}.get(self.word, ())
        parts = [f"({operand})" if operand.word in looser else str(operand) for operand in self.operands]
        return f"not {parts[0]}" if self.word == "not" else f" {self.word} ".join(parts)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self._matches = _TOKEN.finditer(text)
        self._advance()

    def _advance(self) -> None:
        match = next(self._matches, None)
        self.position, self.written = (match.start(), match[0]) if match else (len(self.text), "")
        letters = re.sub(_JOINER, "", self.written.lower())
        self.token: str | None
        if letters in _OPERATORS:
            self.token = _OPERATORS[letters]
        else:
            self.token = _BY_LETTERS.get(letters.replace("1", "one"))

    def take(self, token: str) -> bool:
        if self.token != token:
            return False
        self._advance()
        return True

    def error(self, expected: str) -> ParseError:
        found = repr(shorten(self.written, 30)) if self.written else "the end"
        cause = f"expected {expected}, not {found}"
        if self.token is None and self.written[:1].isalpha():
            near = get_close_matches(self.written[:40].lower(), (*NAMES, "and", "or", "not"), n=1)
            cause += f"; is {near[0]} meant?" if near else f"; the properties are {', '.join(NAMES)}"
        return ParseError.at(cause, self.text, self.position)

    def joined(self, operator: Literal["or", "and"], depth: int) -> Query:
        operands: list[Query] = []
        while not operands or self.take(operator):
            operand = self.joined("and", depth) if operator == "or" else self.factor(depth)
            operands += operand.operands if operand.word == operator else [operand]
        return Query(operator, tuple(operands)) if len(operands) > 1 else operands[0]

    def factor(self, depth: int) -> Query:
        require_within("nesting", depth, "the nesting of the query")
        if self.take("not"):
            return Query("not", (self.factor(depth + 1),))
        if self.take("("):
            inner = self.joined("or", depth + 1)
            if not self.take(")"):
                raise self.error("'and', 'or' or ')'")
            return inner
        if (name := self.token) is None or name not in NAMES:
            raise self.error("a property")
        self._advance()
        return Query(name)


def parse_query(text: object) -> Query:
    """Read a query. `not` binds tightest, then `and`, then `or`.

    >>> print(parse_query("Helly & !(lineal | Z-1-convex)"))
    helly and not (lineal or z_one_convex)
    """
    if not isinstance(text, str):
        raise InputError(f"a query is text, such as 'helly and not lineal', not {shorten(repr(text))}")
    require_within("text_length", len(text), "the query")
    parser = _Parser(text)
    try:
        query = parser.joined("or", 0)
    except RecursionError:
        raise InputError(f"Python cannot follow a query nested {current_limits().nesting:,} deep") from None
    if parser.written:
        raise parser.error("'and', 'or' or the end")
    return query
