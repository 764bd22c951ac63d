"""From the text of a ring to the ring. Where two readings of it survive, they must agree."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ringlab.budget import bounded, require_within
from ringlab.errors import AmbiguityError, InputError
from ringlab.markup import shorten
from ringlab.reading.languages import PAPER, Language, Script, scripts
from ringlab.reading.syntax import shallow
from ringlab.reading.tokens import tokenize
from ringlab.rings.base import Ring
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.presented import InfiniteRingError, PresentedRing, ZeroRingError
from ringlab.rings.products import DirectSum
from ringlab.rings.text.notation import Written
from ringlab.rings.text.scripts import ScriptReader

_Values = tuple[tuple[str, str], ...]


class _Reading(NamedTuple):
    language: Language
    adds_ideals: bool
    summands: list[Written]

    def __str__(self) -> str:
        return "with (f) + (g) as a sum of ideals" if self.adds_ideals else f"in {self.language.name}"


def read_ring(
    text: str, named: Mapping[str, str], field: Presentation | None = None, values: _Values = ()
) -> Ring:
    """`named` gives the text for each name in a catalog, and `field` replaces the coefficients.

    `values` has the letters of a sweep, each with the text that it stands for.
    """
    return _ring(_read_summands(text, named, field, values))


def _ring(written: list[Written]) -> Ring:
    summands = [_build(summand) for summand in written]
    return DirectSum(summands) if len(summands) > 1 else summands[0]


def _read_summands(
    text: str, named: Mapping[str, str], field: Presentation | None, values: _Values = ()
) -> list[Written]:
    """The ring of a text, in every language that it may be in."""
    require_within("text_length", len(text), "the text")
    catalog = {name: partial(_read_named, name, named, field) for name in named}
    return _agreed(
        [replace(script, values=values) for script in scripts(text)], ScriptReader.whole, catalog, field
    )


def _read_named(name: str, named: Mapping[str, str], field: Presentation | None) -> list[Written]:
    return _read_summands(named[name], {other: text for other, text in named.items() if other != name}, field)


def _agreed(
    candidates: list[Script],
    read: Callable[[ScriptReader], list[Written]],
    named: Mapping[str, Callable[[], list[Written]]],
    field: Presentation | None = None,
) -> list[Written]:
    """The ring that all the readings give. A reading that fails, or gives no finite ring, is none."""
    readings: list[_Reading] = []
    failures: list[InputError] = []
    unreadable: list[InputError] = []
    for script, adds_ideals in (pending := [(script, False) for script in candidates]):
        reader = None
        try:
            with shallow(), bounded("expanding the relations"):
                reader = ScriptReader(script, named, field)
                reader.adds_ideals = adds_ideals
                summands = read(reader)
        except AmbiguityError:
            raise
        except InputError as error:
            (unreadable if reader is None else failures).append(error)
            continue
        if all(summands != other.summands for other in readings):
            readings.append(_Reading(script.language, adds_ideals, summands))
        if reader.met_such_a_sum and not adds_ideals:
            pending.append((script, True))
    if not readings:
        raise [*failures, *unreadable][0]
    return readings[0].summands if len(readings) == 1 else _the_finite_one(readings)


def _the_finite_one(readings: list[_Reading]) -> list[Written]:
    finite: dict[Ring, _Reading] = {}
    for reading in readings:
        with suppress(InfiniteRingError, ZeroRingError):
            finite.setdefault(_ring(reading.summands), reading)
    if len(finite) > 1:
        shown = [f"{reading} it is {shorten(str(ring))}" for ring, reading in finite.items()]
        raise AmbiguityError(f"the text is ambiguous: {', and '.join(shown)}. Write the one that you mean")
    # A program's script whose ring is infinite is not saved by brackets that the program ignores.
    is_program = readings[0].language is not PAPER
    return next((r for r in finite.values() if not (r.adds_ideals and is_program)), readings[0]).summands


def read_quotient(free: Presentation, texts: Sequence[str]) -> Ring:
    """The quotient by the relations in these texts."""
    joined = "\n, ".join(text.replace("\n", " ") for text in texts) if texts else "0"
    for text in texts:
        tokenize(text)  # Each must close its own brackets.

    def read(reader: ScriptReader) -> list[Written]:
        quotient = reader.divide(Written(free), reader.listing)
        reader.expect("end", "an operator or the end")
        return [replace(quotient, presentation=quotient.presentation.with_divisors(reader.factors))]

    script = Script(PAPER, joined, joined)
    return _ring(_agreed([script], read, {}))


def _resolved(written: Written) -> Presentation:
    if not written.series:
        return written.resolved()
    with bounded("passing from power series to polynomials"):
        return written.resolved()


def _build(written: Written) -> Ring:
    ring = PresentedRing(_resolved(written))
    if written.multipliers:
        _check_copies(ring, written)
    return ring


def _check_copies(ring: Ring, written: Written) -> None:
    """Z_4 + uZ_4 says that 1 and u are a basis."""
    presentation = written.presentation
    scalars = [ring.one, *(ring(ALPHA) ** k for k in range(1, presentation.degree))]
    basis = [(c * ring(text)).vector for text in ("1", *written.multipliers) for c in scalars]
    spanned = ring.algebra.size(ring.algebra.zero_ideal.extended(basis))
    if not spanned == ring.order == presentation.modulus ** len(basis):
        raise InputError(f"these relations give {ring}, which is not the sum of the copies as written")


def read_coefficients(text: str) -> Presentation:
    """A coefficient ring, which may be Z."""
    summands = _read_summands(text, {}, None)
    if len(summands) > 1:
        raise InputError("the coefficients cannot be a product: build each factor, and take their direct_sum")
    convention = summands[0].convention
    if convention and convention.name == "i":
        raise InputError("coefficients with [i] are ambiguous: make i a variable, with the relation i^2 + 1")
    if convention and not convention.certain:
        raise InputError(
            f"coefficients with [{convention.name}] are ambiguous: make it a variable, and give its relation"
        )
    return _resolved(replace(summands[0], convention=None))
