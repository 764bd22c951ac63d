"""Questions such as "lineal and not bergen": their grammar, and their value in three-valued logic."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne
from typing import Any, Literal, NamedTuple

from ringlab.budget import current_limits, require_within
from ringlab.certificates.implications import GENERAL, MONOMIAL, consequences
from ringlab.errors import InputError, ParseError
from ringlab.markup import shorten
from ringlab.rings import Ring
from ringlab.rings.isomorphism import automorphism_group

COMPLEXITY = {"approximable": "yes", "inapproximable": "no", "open": "open"}
"""The words for what is known of Min-2-Lin, with the value of `approximable` that each asks for.

No ring is open since Theorem H. The runs that earlier releases stored have that word.
"""
NAMES = (*GENERAL, *MONOMIAL, *COMPLEXITY, "distributive", "gorenstein")
PREDICATE = "accepted by a Python predicate"
"""The query of a search by a function. No text is read as it."""

_OF_LOCAL_RINGS: dict[str, Callable[[Ring], object]] = {
    "residue_order": lambda ring: ring.local.residue_order,
    "embedding_dimension": Ring.embedding_dimension,
    "socle_dimension": Ring.socle_dimension,
    "hilbert_function": lambda ring: tuple(ring.hilbert_function()),
}
INVARIANTS: dict[str, Callable[[Ring], object]] = {
    "order": lambda ring: ring.order,
    "characteristic": lambda ring: ring.characteristic,
    "factors": lambda ring: len(ring.local_factors()),
    "length": Ring.length,
    "loewy_length": Ring.loewy_length,
    "automorphisms": lambda ring: automorphism_group(ring).order,
    **_OF_LOCAL_RINGS,
}
"""What a query may compare with a number. The atlas has them all."""
_RELATIONS: dict[str, Callable[[Any, Any], bool]] = {"=": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_OTHER_SIGNS = {"==": "=", "≠": "!=", "≤": "<=", "≥": ">="}

_OPERATORS = {
    **dict.fromkeys(("and", "but", "&", "&&", "∧"), "and"),
    **dict.fromkeys(("or", "|", "||", "∨"), "or"),
    **dict.fromkeys(("not", "non", "!", "~", "¬"), "not"),
    **{bracket: bracket for bracket in "()"},
}
_JOINER = r"[-_ \t‐‑–−]"
_WORDS = (*NAMES, *INVARIANTS)
_SPELLED = (name.replace("one", "(?:one|1)").replace("_", f"{_JOINER}?") for name in _WORDS if "_" in name)
_TOKEN = re.compile(
    rf"(?:{'|'.join(_SPELLED)})\b|non-|\w+(?:-\w+)*|[=!<>]=|&&|\|\||[^\s\ufeff]", re.IGNORECASE
)
_BY_LETTERS = {name.replace("_", ""): name for name in _WORDS}

Truth = bool | None
"""None is undecided."""


class Condition(NamedTuple):
    """A comparison such as socle_dimension = 1. It is false of a ring that lacks the invariant."""

    invariant: str
    sign: str
    value: int | tuple[int, ...]

    def holds(self, value: object) -> bool:
        return value is not None and _RELATIONS[self.sign](value, self.value)

    def holds_in(self, ring: Ring) -> bool:
        if self.invariant in _OF_LOCAL_RINGS and not ring.is_local():
            return False
        return self.holds(INVARIANTS[self.invariant](ring))

    def __str__(self) -> str:
        value = list(self.value) if isinstance(self.value, tuple) else self.value
        return f"{self.invariant} {self.sign} {value}"


@lru_cache(maxsize=256)
def condition_of(name: str) -> Condition | None:
    """The comparison that a name of a query is, if it is one."""
    if name.partition(" ")[0] not in INVARIANTS:
        return None
    with suppress(ParseError):
        condition = _Parser(name).condition()
        if str(condition) == name:
            return condition
    return None


def is_known(name: str) -> bool:
    """Whether a query can have this name."""
    return name in NAMES or condition_of(name) is not None


@dataclass(frozen=True)
class Query:
    """A name, or an operator with its operands. The name of a comparison is its text."""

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
            near = get_close_matches(self.written[:40].lower(), (*_WORDS, "and", "or", "not"), n=1)
            cause += f"; is {near[0]} meant?" if near else f"; the properties are {', '.join(_WORDS)}"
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
        if self.token in INVARIANTS:
            return Query(str(self.condition()))
        if (name := self.token) is None or name not in NAMES:
            raise self.error("a property")
        self._advance()
        return Query(name)

    def condition(self) -> Condition:
        invariant = str(self.token)
        self._advance()
        sign, is_list = _OTHER_SIGNS.get(self.written, self.written), invariant == "hilbert_function"
        if sign not in (("=", "!=") if is_list else _RELATIONS):
            raise self.error(f"a comparison, as in {invariant} = {'[1, 2, 1]' if is_list else 2}")
        self._advance()
        return Condition(invariant, sign, self._numbers() if is_list else self._number())

    def _skip(self, mark: str) -> bool:
        if found := self.written == mark:
            self._advance()
        return found

    def _number(self) -> int:
        if not re.fullmatch("[0-9]{1,1000}", number := self.written):
            raise self.error("a whole number")
        self._advance()
        return int(number)

    def _numbers(self) -> tuple[int, ...]:
        closing = next((pair[1] for pair in ("[]", "()") if self._skip(pair[0])), None)
        numbers = [self._number()]
        while self._skip(","):
            numbers.append(self._number())
        if closing and not self._skip(closing):
            raise self.error(f"a comma or {closing!r}")
        return tuple(numbers)


def parse_query(text: object) -> Query:
    """Read a query. `not` binds tightest, then `and`, then `or`.

    >>> print(parse_query("Helly & !(lineal | Z-1-convex)"))
    helly and not (lineal or z_one_convex)
    >>> print(parse_query("socle dimension≥2 and hilbert_function == 1,2,1"))
    socle_dimension >= 2 and hilbert_function = [1, 2, 1]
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
