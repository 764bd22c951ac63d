"""Congruences as textbooks and programs write them: 3x ≡ 5 (mod 12), or a ⊕ b == 1."""

import re
from functools import lru_cache
from math import lcm

from ringlab.budget import Limits, current_limits, require_within
from ringlab.errors import InputError, ParseError
from ringlab.markup import shorten
from ringlab.reading.printing import digits
from ringlab.reading.syntax import Parser, shallow
from ringlab.rings import Ring

_RELATION = re.compile(r"(?:≡|\\equiv(?![A-Za-z]))(?![_₀-₉])|(?<![=<>!])==(?!=)")
_XOR = re.compile(r"⊕|⨁|⊻|\\oplus(?![A-Za-z])")
_ALIGNMENT = re.compile(r"&(?=\s*(?:[=≡]|\\equiv))|(?:(?<=[=≡])|(?<=\\equiv))\s*&|\\\\\s*$")
_MOD = r"(?:\\(?:text|mathrm|operatorname)\{\s*mod\s*\}|\\b?mod|mod(?:ulo)?\.?)"
_GAP = r"(?:\s|~|\\[ ,;:]|\\q?quad)"
_NUMBER = r"[0-9{][0-9\s^*{}()+\-·×²³⁰¹⁴-⁹]*?|[mnpq]"
_MODULUS = re.compile(
    r"(?=[\\(\[m])"  # Most places fail here, at once.
    rf"(?:\\pmod{_GAP}*+(?P<latex>{_NUMBER})"
    rf"|[(\[]{_GAP}*+{_MOD}{_GAP}*+(?P<bracketed>{_NUMBER})\s*[)\]]"
    rf"|(?<![A-Za-z_]){_MOD}{_GAP}*+(?P<bare>{_NUMBER}))"
    r"[\s$.,;]*+$",
    re.IGNORECASE,
)
_REMAINDER = re.compile(
    rf"(?P<left>\s*(?:\((?:[^()]|\([^()]*\))*+\)|[\w*\[\]]+))(?P<modulus>\s*(?<![A-Za-z_]){_MOD}{_GAP}*+[0-9]{{1,99}})"
    r"(?P<right>\s*==?\s*(?P<remainder>[0-9]{1,99}))[\s.,;]*"
)
_LAST_COMMA = re.compile(r"[,;]\s*$")
_INNER_MODULUS = re.compile(r"[\w)]\s*\(\s*mod\s*[0-9]+\s*\)", re.IGNORECASE)


def _padded(replacement: str, pattern: re.Pattern[str], line: str) -> str:
    """The line with a pattern replaced, and with every column where it was."""
    return pattern.sub(lambda match: replacement.ljust(len(match[0])), line)


def split_modulus(line: str) -> tuple[str, int | None]:
    """The line without a modulus at its end, and that modulus.

    >>> split_modulus("3x ≡ 5 (mod 2^4)"), split_modulus("u = 2*mod8")
    (('3x ≡ 5 ', 16), ('u = 2*mod8', None))
    """
    if "&" in line or "\\\\" in line:
        line = _padded("", _ALIGNMENT, line)
    if "mod" in line and (said := _REMAINDER.fullmatch(line)):  # (a + b) mod 4 = 1
        equation, modulus = split_modulus(f"{said['left']}{said['right']} {said['modulus']}")
        if modulus is None or int(said["remainder"]) >= modulus:
            raise ParseError.at("a remainder is less than its modulus", line, said.start("remainder"))
        return equation, modulus
    match = _MODULUS.search(line) if "mod" in line.lower() else None
    before = line[: match.start()] if match else line
    # After an operator, a word like mod8 is an unknown. Without brackets, it may also begin the line.
    follows_operator = before.rstrip().endswith((*"+-−*·/=≡(", "\\equiv", "\\cdot"))
    if match is None or (follows_operator and re.search(r"mod\w", match[0]) and "\\" not in match[0]):
        if inner := _INNER_MODULUS.search(line):
            raise ParseError.at("a modulus comes at the end of its line", line, inner.start() + 1)
        return line, None
    modulus = _read_modulus(match[match.lastgroup or 0], current_limits())
    return _LAST_COMMA.sub("", before), modulus


@lru_cache(maxsize=256)
def _read_modulus(text: str, limits: Limits) -> int:
    """A file repeats its moduli. What is accepted depends on the limits in force."""
    parser = Parser(text)
    with shallow():
        modulus = parser.integer(parser.expression(), "a modulus")
    parser.expect("end", "the end of the modulus")
    if modulus < 2:
        raise InputError(f"a modulus is at least 2, not {shorten(digits(modulus))}")
    return modulus


def as_equation(line: str, ring: Ring) -> str:
    """A congruence without its modulus, in the symbols that the grammar knows."""
    if ring.characteristic != 2 and (xor := _XOR.search(line)):
        raise ParseError.at("⊕ is a sum only where 1 + 1 = 0; over this ring, write +", line, xor.start())
    return _padded("+", _XOR, _padded("=", _RELATION, line))


def multiplier(ring: Ring, modulus: int) -> int:
    """The factor that turns a congruence into an equation: a ≡ 0 (mod m) exactly when (n/m)*a = 0 in Z/n."""
    n = ring.characteristic
    if modulus == n or (ring.order == n and n % modulus == 0):
        return n // modulus
    raise InputError(
        f"a congruence modulo {shorten(digits(modulus))} is no equation over {shorten(str(ring))}; "
        "without a line 'ring:', the moduli give the ring"
    )


def common_modulus(moduli: set[int]) -> int:
    """The n for which every congruence is an equation over Z/n."""
    n = 1
    for modulus in moduli:
        n = lcm(n, modulus)
        require_within("modulus_bits", n.bit_length(), "the least common multiple of the moduli")
    return n
