"""Z_4 + uZ_4, u^2 = 0: the notation of coding theory."""

import re
from collections.abc import Sequence
from dataclasses import replace

from more_itertools import unique_everseen

from ringlab.reading.tokens import GREEK, Token
from ringlab.rings.text.notation import Written
from ringlab.rings.text.scope import Scope

# A multiplier and the name of a ring run together.
_COPY = re.compile(r"(.*?)((?:ZZ|Z|GF|FF|F)(?:_?[0-9]+|_)?)(.*)")
_LETTER = re.compile(rf"({'|'.join(sorted(GREEK, key=lambda name: (-len(name), name)))}|[^\W\d_])(_?[0-9]+)?")


def starts_copies(reader: Scope) -> bool:
    if reader.next.kind == "⊕":
        return re.fullmatch(r"[a-y]+[ZF]_?\d*", reader.peek(1).text) is not None
    return reader.next.kind == "+"


def read_copies(reader: Scope, first: Written) -> Written:
    """The rest of the sum after its first copy, and the relations."""
    start, multipliers = reader.next.position, []
    while reader.accept("+", "⊕"):
        before = _multiplier(reader)
        copy = reader.single(reader.primary())
        if reader.accept("/"):
            copy = reader.divide(copy, lambda: [reader.factor()])
        multipliers.append(before + _multiplier(reader))
        if copy.presentation != first.presentation or not _variables_of(multipliers[-1:]):
            cause = "expected multiples of one ring, as in Z_4 + uZ_4; for a direct sum, write x"
            raise reader.error(cause, start)
    names = _variables_of(multipliers)
    extended = reader.adjoin(first, names, start)
    if not (reader.accept_conditions() or reader.next.kind == "("):
        raise reader.error(
            f"the ring is not determined without a relation: add one, as in ', {names[0]}^2 = 0'"
        )
    return replace(reader.divide(extended, reader.conditions), multipliers=tuple(multipliers))


def _multiplier(reader: Scope) -> str:
    """The factors up to a ring's name, which is left to read, or up to the end of the term."""
    text = ""
    while reader.next.kind in ("name", "^", "number", "*", "{", "}") and reader.next.text not in (
        "with",
        "where",
    ):
        word = reader.take()
        if found := _COPY.fullmatch(word.text):
            reader.push(*[Token("name", part, word.position) for part in found.groups()[1:] if part])
            text += f" {found[1]}"
            break
        text += f" {word.text}"
    return text.replace("*", " ")


def _variables_of(multipliers: Sequence[str]) -> list[str]:
    """The letters in products such as uv and u^2. Beside u, u2 is its square; otherwise it is a name."""
    found = [pair for text in multipliers for pair in _LETTER.findall(text)]
    bare = {letter for letter, index in found if not index}
    names = (letter if letter in bare and "_" not in index else letter + index for letter, index in found)
    return list(unique_everseen(names))
