"""The names of coefficient rings: Z/m, fields and Galois rings."""

import re
from math import gcd

from ringlab.algebra.integers import abbreviate, prime_power
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.reading.languages import MACAULAY2
from ringlab.reading.tokens import Token
from ringlab.reading.trees import Node
from ringlab.rings.presentation import ALPHA, Presentation, may_be_order
from ringlab.rings.text.functions import Arguments, read_arguments, refuse_options
from ringlab.rings.text.scope import Scope
from ringlab.rings.text.values import Fraction, Listing
from ringlab.rings.text.variables import names_in

# A letter, perhaps a size, and perhaps the x of a product or a cyclic group run on to it.
_SHORT = re.compile(r"(ZZ|Z|GF|FF|F)(?:_?([0-9]+)|_(\w*)|)(x(?:Z|G|F)\w*|x|(?<=[0-9])C_?[0-9]*)?")
_INTEGERS = {"integers", "integerring", "zmod", "zmodnz", "integermodring", "residueclassring", "zn"}
_FIELDS = {"gf", "finitefield", "galoisfield"}
_INFINITE = {"Q", "QQ", "R", "RR", "C", "CC", "Rationals", "RationalField"}
_NAME_OPTIONS = ("name", "names", "Variable")
_POLYNOMIAL_OPTIONS = ("modulus", "irreducible_poly")
# These choose how another program stores or prints a field, and do not change it.
_HARMLESS_OPTIONS = ("impl", "implementation", "repr", "proof", "check_irreducible", "SizeLimit", "Strategy")


def read_scalars(reader: Scope, word: Token) -> Presentation | None:
    """The coefficient ring that begins with this word, which is taken already, or None if none does."""
    key = word.text.lower()
    if (key == "ring" and reader.accept_words("of integers")) or (
        key == "integer" and reader.accept_words("ring")
    ):
        return Presentation(0)
    if key == "finite" and reader.accept_words("field"):
        alias = reader.expect("name").text if reader.accept_words("in") else ALPHA
        reader.accept_words("of size")
        return Presentation.galois_field(reader.integer(reader.factor(), "the order")).with_alias(alias)
    if key in _INTEGERS:
        given = read_arguments(reader) if reader.next.kind == "(" else Arguments([], {})
        refuse_options(given, "order")
        return Presentation(gcd(*_numbers(reader, [*given.positional, *given.options.values()], 0, 1)))
    if key in ("gr", "galoisring"):
        return _galois_ring(reader, word, read_arguments(reader))
    if key in _FIELDS and (reader.next.kind == "(" or reader.language is MACAULAY2):
        return _field(reader, read_arguments(reader))
    text = reader.with_index_values(word.text)
    if match := _SHORT.fullmatch(text) or _SHORT.fullmatch(text.upper()):
        return _short_form(reader, word, match)
    if word.text in _INFINITE:
        raise InputError(
            f"the ring is infinite: its coefficients are {word.text}. "
            "Write GF(p) for them, and try several primes with rl.sweep(text, p=[2, 3, 5])"
        )
    if word.text in ("k", "K"):
        raise InputError(f"the field {word.text} has no size: write GF(2), say")
    return None


def _numbers(reader: Scope, nodes: list[Node], least: int, most: int) -> list[int]:
    if len(nodes) == 1 and nodes[0].kind == "tuple" and not nodes[0].square:  # Sage's GF((2, 3)).
        nodes = list(nodes[0].parts)
    if not least <= len(nodes) <= most:
        raise InputError(f"expected {least} or {most} numbers in brackets, not {len(nodes)}")
    return [reader.integer(node, "the size") for node in nodes]


def _prime_power(numbers: list[int]) -> int:
    """The number that is given alone, or as a prime and an exponent."""
    if len(numbers) == 1:
        return numbers[0]
    p, k = numbers
    require_within("modulus_bits", (p.bit_length() - 1) * k, "the order")
    if k < 1 or p < 2 or prime_power(p) != (p, 1):
        raise InputError(
            "two numbers are read only as a prime and an exponent: write the power, as in GF(2^4)"
        )
    return int(p**k)


def _split(given: Arguments) -> tuple[list[Node], Arguments]:
    """The numbers that come first, and then the options. Sage's name and modulus need no keyword."""
    quoted = [place for place, node in enumerate(given.positional) if node.kind == "string"]
    count = quoted[0] if quoted else len(given.positional)
    extra = given.positional[count:]
    options = dict(zip(("name", "modulus"), extra, strict=False))
    if len(extra) > 2 or options.keys() & given.options.keys():
        raise InputError("a field takes its size, one name and one modulus")
    options |= given.options
    numbers = given.positional[:count] + ([options.pop("order")] if "order" in options else [])
    return numbers, Arguments([], options)


def _field(reader: Scope, given: Arguments) -> Presentation:
    numbers, given = _split(given)
    field = Presentation.galois_field(_prime_power(_numbers(reader, numbers, 1, 2)))
    # Macaulay2 calls the generator a.
    return _with_generator(reader, field.with_alias("a" if reader.language is MACAULAY2 else ALPHA), given)


def _galois_ring(reader: Scope, word: Token, given: Arguments) -> Presentation:
    """GR(m, degree), GR(p, k, degree), or Magma's GaloisRing(p, k, polynomial)."""
    nodes, given = _split(given)
    if len(nodes) not in (2, 3):
        raise InputError(f"expected 2 or 3 numbers in brackets, not {len(nodes)}")
    *base, last = nodes
    characteristic = _prime_power(_numbers(reader, base, 1, 2))
    if isinstance(last.given, Fraction) or (last.parts and any(part.kind == "name" for part in last.walk())):
        degree = len(_coefficients(reader, last, characteristic)) - 1
        given.options.setdefault("modulus", last)
    else:
        degree = reader.integer(last, "the degree")
        is_short = len(base) == 1 and word.text != "GaloisRing"
        if last.kind == "power" or (is_short and may_be_order(characteristic, degree)):
            raise InputError(
                "this is ambiguous, since the last number may be the degree or the order: "
                "write GR(p, k, d) for the characteristic p^k and the degree d"
            )
    return _with_generator(reader, Presentation.galois_ring(characteristic, degree), given)


def _with_generator(reader: Scope, scalars: Presentation, given: Arguments) -> Presentation:
    refuse_options(given, *_NAME_OPTIONS, *_POLYNOMIAL_OPTIONS, *_HARMLESS_OPTIONS)
    for option, node in given.options.items():
        if option in _NAME_OPTIONS:
            names = names_in(reader, node)
            if len(names) != 1:
                raise InputError("a field has one generator, and takes one name for it")
            scalars = scalars.with_alias(names[0])
        elif option in _POLYNOMIAL_OPTIONS and node.name not in ("conway", "None"):
            if scalars.degree == 1:
                raise InputError("a modulus is read only where the degree is 2 or more: leave it out")
            # Sage lists the coefficients from the constant term up, and galois from the highest down.
            step = -1 if option == "irreducible_poly" else 1
            scalars = scalars.with_polynomial(_coefficients(reader, node, scalars.modulus, step))
    return scalars


def _coefficients(reader: Scope, node: Node, modulus: int, step: int = 1) -> list[int]:
    """The coefficients of a polynomial, constant term first. A list is read in the direction `step`."""
    if node.kind == "string":
        if node.name.isidentifier():
            raise InputError("another program's choice of modulus is not known: give the polynomial")
        with reader.inside(node), reader.using(None):
            node = reader.expression()
    if isinstance(node.given, Listing):
        node = Node("tuple", node.position, tuple(reader.leaf(c, node.position) for c in node.given.members))
    if node.kind == "tuple":
        return [reader.integer(part, "a coefficient") for part in node.parts[::step]]
    _, f = reader.polynomial(node, Presentation(modulus))
    (degree,) = max(f, default=(0,))
    require_within("dimension", degree, "the degree")
    return [f.get((e,), 0) for e in range(degree + 1)]


def _short_form(reader: Scope, word: Token, match: re.Match[str]) -> Presentation:
    """Z, Z4, Z_4, Z_{2^2}, and the same for fields."""
    letter, number, symbol, rest = match.groups()
    integers = letter[0] == "Z"
    if symbol:
        raise InputError(f"the size must be a number, and {shorten(symbol)} has no value")
    if rest:
        reader.push(Token("name", rest, word.position + match.start(4)))
    if number:
        reader.push(Token("number", number, word.position))
    elif symbol is None and (rest or reader.next.kind not in ("(", "number")):
        if not integers:
            raise InputError(f"the field {letter} has no size: write GF(2), say")
        return Presentation(0)
    elif integers and symbol is not None and "(" in (reader.next.kind, reader.peek(1).kind):
        raise InputError("Z_(p) is ambiguous: write Z/m, or Z/p^k for a quotient of the localisation at p")
    elif letter == "GF" and symbol is None:
        raise InputError("write GF(q), with brackets")
    size = reader.integer(reader.atom(), "the size")
    shown = abbreviate(size)
    if integers and symbol is None and not number:
        raise InputError(
            f"{letter}({shown}) is ambiguous (in GAP, a field element): write GF({shown}) or Z/{shown}"
        )
    if reader.next.kind == "^":
        k = shorten(reader.peek(1).text) if reader.peek(1).kind == "number" else "k"
        readings = f"Z/{shown}^{k} or (Z/{shown})^{k}" if integers else f"GF({shown}^{k}) or GF({shown})^{k}"
        raise InputError(f"this power is ambiguous: write {readings}")
    return Presentation(abs(size)) if integers else Presentation.galois_field(size)
