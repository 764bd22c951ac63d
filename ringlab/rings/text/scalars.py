"""The names of coefficient rings: Z/m, fields and Galois rings."""

import re
from math import gcd

from ringlab.algebra.integers import abbreviate
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.text.syntax import Node, Parser
from ringlab.rings.text.tokens import QUOTES, Token

# A letter, perhaps a size, and perhaps the x of a product run on to it.
_SHORT = re.compile(r"(ZZ|Z|GF|FF|F)(?:_?([0-9]+)|_(\w*)|)(x(?:Z|G|F)\w*|x)?")
_INTEGERS = {"integers", "integerring", "zmod", "zmodnz", "integermodring", "residueclassring", "zn"}
_FIELDS = {"gf", "finitefield", "galoisfield"}
_INFINITE = {"Q", "QQ", "R", "RR", "C", "CC", "Rationals", "RationalField"}


def read_scalars(parser: Parser, word: Token) -> Presentation | None:
    """The coefficient ring that begins with this word, which is taken already, or None if none does."""
    key = word.text.lower()
    if key == "ring" and parser.accept_words("of integers"):
        return Presentation(0)
    if key == "finite" and parser.accept_words("field"):
        alias = parser.expect("name").text if parser.accept_words("in") else ALPHA
        parser.accept_words("of size")
        return Presentation.galois_field(parser.integer(parser.factor(), "the order")).with_alias(alias)
    if key in _INTEGERS:
        return Presentation(
            gcd(*(parser.integer(node, "the modulus") for node in _arguments(parser, 0, 1)[0]))
        )
    if key in ("gr", "galoisring"):
        (*base, degree), alias = _arguments(parser, 2, 3)
        if degree.kind == "power":
            raise InputError(
                "GR(m, p^n) is ambiguous: write the degree second, as in GR(4,2), and not the order"
            )
        return Presentation.galois_ring(
            _power(parser, base), parser.integer(degree, "the degree")
        ).with_alias(alias)
    if key in _FIELDS and parser.next.kind == "(":
        numbers, alias = _arguments(parser, 1, 2)
        return Presentation.galois_field(_power(parser, numbers)).with_alias(alias)
    if match := _SHORT.fullmatch(word.text) or _SHORT.fullmatch(word.text.upper()):
        return _short_form(parser, word, match)
    if word.text in _INFINITE:
        raise InputError(f"the ring is infinite: its coefficients are {word.text}")
    if word.text in ("k", "K"):
        raise InputError(f"the field {word.text} has no size: write GF(2), say")
    return None


def _power(parser: Parser, nodes: list[Node]) -> int:
    return parser.integer(Node("power", nodes[0].position, tuple(nodes)), "the order")


def _arguments(parser: Parser, least: int, most: int) -> tuple[list[Node], str]:
    nodes, alias = [], ALPHA
    if parser.accept("("):
        while parser.next.kind != ")":
            parser.accept_words("name =")
            if quote := parser.accept(*QUOTES):  # Sage's name for the generator.
                alias = parser.expect("name").text
                parser.expect(quote.kind)
            else:
                nodes.append(parser.expression())
            if not parser.accept(","):
                break
        parser.expect(")")
    if not least <= len(nodes) <= most:
        raise InputError(f"expected {least} or {most} numbers in brackets, not {len(nodes)}")
    return nodes, alias


def _short_form(parser: Parser, word: Token, match: re.Match[str]) -> Presentation:
    """Z, Z4, Z_4, Z_{2^2}, and the same for fields."""
    letter, number, symbol, rest = match.groups()
    integers = letter[0] == "Z"
    if symbol:
        raise InputError(f"the size must be a number, and {shorten(symbol)} has no value")
    if rest:
        parser.push(Token("name", rest, word.position + match.start(4)))
    if number:
        parser.push(Token("number", number, word.position))
    elif symbol is None and (rest or parser.next.kind not in ("(", "number")):
        if not integers:
            raise InputError(f"the field {letter} has no size: write GF(2), say")
        return Presentation(0)
    elif integers and symbol is not None and "(" in (parser.next.kind, parser.peek(1).kind):
        raise InputError("Z_(p) is ambiguous: write Z/m, or Z/p^k for a quotient of the localisation at p")
    size = parser.integer(parser.atom(), "the size")
    shown = abbreviate(size)
    if integers and symbol is None and not number:
        raise InputError(
            f"{letter}({shown}) is ambiguous (in GAP, a field element): write GF({shown}) or Z/{shown}"
        )
    if parser.next.kind == "^":
        k = shorten(parser.peek(1).text) if parser.peek(1).kind == "number" else "k"
        readings = f"Z/{shown}^{k} or (Z/{shown})^{k}" if integers else f"GF({shown}^{k}) or GF({shown})^{k}"
        raise InputError(f"this power is ambiguous: write {readings}")
    return Presentation(abs(size)) if integers else Presentation.galois_field(size)
