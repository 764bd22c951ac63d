"""Letters that get their values after the ring, as in k[x,y]/I, where k = GF(2) and I = (x^2, y^2).

Each value is written in for its letter before the statement is read. A clause about a variable, such as
x = y, is a relation, and stays.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from more_itertools import split_after, triplewise

from ringlab.budget import checkpoint, require_within
from ringlab.errors import AmbiguityError, InputError
from ringlab.reading.tokens import Token, depth_change, tokenize

_SEPARATORS = (",", "where", "with", "and", "for")
_LETTER = re.compile(r"[A-Za-z]")


def with_values(text: str, tokens: Sequence[Token]) -> tuple[list[Token], list[Token]]:
    """The tokens without such clauses and with the values written in, and the letters that had one."""
    result: list[Token] = []
    letters: list[Token] = []
    for statement in split_after(tokens, lambda token: token.kind == ";"):
        while span := _first_definition(statement):
            start, name, end = span
            letter, value = statement[name], statement[name + 2 : end]
            statement = [*statement[:start], *statement[end:]]
            statement = _substituted(text, statement, letter.text, value)
            letters.append(letter)
        result += statement
    return result, letters


def with_parameters(text: str, tokens: list[Token], values: Iterable[tuple[str, str]]) -> list[Token]:
    """The tokens with the value of each parameter of a sweep written in."""
    for letter, value in values:
        uses = [token for token in tokens if _uses(token, letter)]
        if letter in _declared(tokens):
            raise InputError(
                f"{letter} is a variable of the ring, so it takes no value: choose another letter"
            )
        if any(
            a.text in (*_SEPARATORS, ";") and (b.text, c.kind) == (letter, "=")
            for a, b, c in triplewise(tokens)
        ):
            raise InputError(f"the text gives {letter} a value of its own: leave that out")
        if not uses:
            raise InputError(f"the text does not use {letter} as a word of its own: write * in products")
        written = [token._replace(position=uses[0].position) for token in tokenize(value)[:-1]]
        tokens = _substituted(text, tokens, letter, written)
    return tokens


def _clauses(statement: list[Token]) -> Iterator[tuple[int, int, int]]:
    """For each clause after the first: where its separators begin, where it begins, and where it ends."""
    depth = start = first = 0
    for place, token in enumerate(statement):
        depth += depth_change(token)
        closes = token.kind in (";", "end") or (token.kind == "." and place == len(statement) - 2)
        if depth == 0 and (closes or token.text in _SEPARATORS):
            if first < place:
                if start:
                    yield start, first, place
                start = place
            first = place + 1


def _first_definition(statement: list[Token]) -> tuple[int, int, int] | None:
    variables = _declared(statement)
    for start, first, end in _clauses(statement):
        checkpoint()
        letter = statement[first].text
        if end - first < 3 or statement[first + 1].kind != "=" or not _LETTER.fullmatch(letter):
            continue
        is_chain = any(token.kind == "=" for token in statement[first + 2 : end])
        if letter in variables or is_chain:
            continue
        if any(_uses(token, letter) for token in [*statement[:start], *statement[end:]]):
            return start, first, end
    return None


def _declared(statement: list[Token]) -> set[str]:
    """The words in square brackets, other than those of a Frobenius power or an index such as C_{n}."""
    words, inside = set(), False
    for before, token in pairwise(statement):
        if token.kind in ("[", "]"):
            inside = token.kind == "[" and before.kind not in ("^", "{")
        elif inside and before.kind in ("[", ",", "..", "…"):
            words.update(re.split("[ ,]", token.text))
    return words


def _uses(token: Token, letter: str) -> bool:
    return token.kind == "name" and (
        token.text in (letter, f"{letter}Z") or token.text.endswith(f"_{letter}")
    )


def _substituted(text: str, statement: list[Token], letter: str, value: list[Token]) -> list[Token]:
    """The statement with the value, in braces, for each use of the letter: alone, as in nZ, or as in Z_n."""
    for word, after in pairwise(statement):
        if word.text == letter and after.kind == "(" and any(token.kind == "name" for token in value):
            cause = f"{letter}(...) may be a value or a product: write {letter} alone, or with a *"
            raise AmbiguityError.at(cause, text, word.position)
    result: list[Token] = []
    for token in statement:
        checkpoint()
        position = token.position
        braced = [Token("{", "{", position), *value, Token("}", "}", position)]
        if not _uses(token, letter):
            result.append(token)
        elif token.text == letter:
            result += braced
        elif token.text == f"{letter}Z":
            result += [*braced, Token("name", "Z", position)]
        elif [part.kind for part in value] == ["number"]:
            result.append(token._replace(text=token.text.removesuffix(letter) + value[0].text))
        else:
            result += [token._replace(text=token.text.removesuffix(letter)), *braced]
        require_within("text_length", len(result), "the text with its values written in")
    return result
