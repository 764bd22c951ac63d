"""The names of coefficient rings: Z/m, fields and Galois rings."""

import re
from dataclasses import dataclass, field
from math import gcd

from ringlab.algebra.integers import abbreviate
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.text.ideals import IdealParser
from ringlab.rings.text.relations import univariate
from ringlab.rings.text.tokens import QUOTES, Token
from ringlab.rings.text.trees import Node
from ringlab.rings.text.variables import read_variables

# A letter, perhaps a size, and perhaps the x of a product or a cyclic group run on to it.
_SHORT = re.compile(r"(ZZ|Z|GF|FF|F)(?:_?([0-9]+)|_(\w*)|)(x(?:Z|G|F)\w*|x|(?<=[0-9])C_?[0-9]*)?")
_INTEGERS = {"integers", "integerring", "zmod", "zmodnz", "integermodring", "residueclassring", "zn"}
_FIELDS = {"gf", "finitefield", "galoisfield"}
_INFINITE = {"Q", "QQ", "R", "RR", "C", "CC", "Rationals", "RationalField"}
_NAME_OPTIONS = {"name", "names", "Variable"}
_POLYNOMIAL_OPTIONS = {"modulus", "irreducible_poly"}
# These choose how another program stores or prints a field, and do not change it.
_HARMLESS_OPTIONS = {"impl", "implementation", "repr", "proof", "check_irreducible", "SizeLimit", "Strategy"}


@dataclass
class _Arguments:
    numbers: list[Node] = field(default_factory=list)
    alias: str = ALPHA
    polynomial: Node | None = None


def read_scalars(parser: IdealParser, word: Token) -> Presentation | None:
    """The coefficient ring that begins with this word, which is taken already, or None if none does."""
    key = word.text.lower()
    if key == "ring" and parser.accept_words("of integers"):
        return Presentation(0)
    if key == "integer" and parser.accept_words("ring"):
        return Presentation(0)
    if key == "finite" and parser.accept_words("field"):
        alias = parser.expect("name").text if parser.accept_words("in") else ALPHA
        parser.accept_words("of size")
        return Presentation.galois_field(parser.integer(parser.factor(), "the order")).with_alias(alias)
    if key in _INTEGERS:
        moduli = [parser.integer(node, "the modulus") for node in _arguments(parser, 0, 1).numbers]
        return Presentation(gcd(*moduli))
    if key in ("gr", "galoisring"):
        return _galois_ring(parser)
    if key in _FIELDS and parser.next.kind == "(":
        given = _arguments(parser, 1, 2)
        return _with_generator(parser, Presentation.galois_field(_power(parser, given.numbers)), given)
    if key == "gf" and parser.next.text in parser.definitions:
        return Presentation.galois_field(parser.integer(parser.atom(), "the order"))
    text = parser.with_index_values(word.text)
    for spelling in (text, text.upper()):
        if match := _SHORT.fullmatch(spelling):
            return _short_form(parser, word, match)
    if word.text in _INFINITE:
        raise InputError(f"the ring is infinite: its coefficients are {word.text}")
    if word.text in ("k", "K"):
        raise InputError(f"the field {word.text} has no size: write GF(2), say")
    return None


def _galois_ring(parser: IdealParser) -> Presentation:
    given = _arguments(parser, 2, 3)
    *base, last = given.numbers
    if _free_names(last) and given.polynomial is None:  # Magma's GaloisRing(p, a, D).
        characteristic = _power(parser, base)
        given.polynomial = last
        degree = len(_coefficients(parser, last, characteristic)) - 1
        return _with_generator(parser, Presentation.galois_ring(characteristic, degree), given)
    if last.kind == "power":
        raise InputError("GR(m, p^n) is ambiguous: write the degree second, as in GR(4,2), and not the order")
    ring = Presentation.galois_ring(_power(parser, base), parser.integer(last, "the degree"))
    return _with_generator(parser, ring, given)


def _power(parser: IdealParser, nodes: list[Node]) -> int:
    return parser.integer(Node("power", nodes[0].position, tuple(nodes)), "the order")


def _with_generator(parser: IdealParser, scalars: Presentation, given: _Arguments) -> Presentation:
    if given.polynomial is not None:
        scalars = scalars.with_polynomial(_coefficients(parser, given.polynomial, scalars.modulus))
    return scalars.with_alias(given.alias)


def _free_names(node: Node) -> set[str]:
    """The names in a polynomial. A name alone is more likely a number that was given no value."""
    return {part.name for part in node.walk() if part.kind == "name"} if node.parts else set()


def _coefficients(parser: IdealParser, node: Node, modulus: int) -> list[int]:
    """The coefficients of a polynomial, constant term first. That is also Sage's order in a list."""
    if node.kind == "tuple":
        return [parser.integer(part, "a coefficient") for part in node.parts]
    _, f = univariate(parser, node, Presentation(modulus))
    (degree,) = max(f, default=(0,))
    require_within("dimension", degree, "the degree")
    return [f.get((e,), 0) for e in range(degree + 1)]


def _arguments(parser: IdealParser, least: int, most: int) -> _Arguments:
    """The arguments of GF, GR or Zmod: so many numbers, and perhaps a generator's name and polynomial."""
    given = _Arguments()
    named = False
    if parser.accept("("):
        while parser.next.kind != ")":
            if parser.at_option():
                _option(parser, given)
            elif parser.next.kind in QUOTES and not named:
                given.alias, named = _one_name(parser), True
            elif named:  # Sage's third argument.
                given.polynomial = _polynomial(parser)
            else:
                node = parser.expression()
                given.numbers += node.parts if node.kind == "tuple" and not node.square else [node]
            if not parser.accept(","):
                break
        parser.expect(")")
    if not least <= len(given.numbers) <= most:
        raise InputError(f"expected {least} or {most} numbers in brackets, not {len(given.numbers)}")
    return given


def _option(parser: IdealParser, given: _Arguments) -> None:
    """Read one option, such as modulus=x^2 + 1, into the arguments."""
    option, _ = parser.take(), parser.take()
    if option.text in _NAME_OPTIONS:
        given.alias = _one_name(parser)
    elif option.text in _POLYNOMIAL_OPTIONS:
        given.polynomial = _polynomial(parser)
        if option.text == "irreducible_poly" and given.polynomial and given.polynomial.kind == "tuple":
            # galois lists the coefficients from the highest down.
            given.polynomial = given.polynomial._replace(parts=given.polynomial.parts[::-1])
    elif option.text == "order":
        given.numbers.append(parser.expression())
    elif option.text in _HARMLESS_OPTIONS:
        parser.skip_argument()
    else:
        cause = f"the option {shorten(option.text)} is not known: a field takes name= and modulus="
        raise parser.error(cause, option.position)


def _one_name(parser: IdealParser) -> str:
    (name, *others) = read_variables(parser, single=True)
    if others:
        raise InputError("a field has one generator, and takes one name for it")
    return name


def _polynomial(parser: IdealParser) -> Node | None:
    """The value of modulus=, or None for the standard one."""
    quote = parser.accept(*QUOTES)
    node = None if parser.accept_words("conway") or parser.accept_words("None") else parser.expression()
    if quote:
        parser.expect(quote.kind)
    if node and quote and node.kind == "name" and len(node.name) > 1:
        raise parser.error(
            "another program's choice of modulus is not known: give the polynomial", node.position
        )
    return node


def _short_form(parser: IdealParser, word: Token, match: re.Match[str]) -> Presentation:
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
