"""A ring with what its notation says beyond a presentation, and the presentation that this comes to."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import gcd
from typing import NamedTuple

from ringlab.algebra.integers import prime_power
from ringlab.algebra.polynomials import Polynomial, constant, rearranged, shifted, variable
from ringlab.errors import AmbiguityError, InputError
from ringlab.markup import shorten
from ringlab.reading.printing import polynomial_text
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import InfiniteRingError, PresentedRing, ZeroRingError
from ringlab.rings.series import completed
from ringlab.rings.tensor_presentations import tensor_product, unused_name


class Denominator(NamedTuple):
    """A polynomial that a relation divides by."""

    polynomial: Polynomial
    names: tuple[str, ...]

    def __str__(self) -> str:
        return polynomial_text(self.polynomial, self.names, ascending=False)


class Convention(NamedTuple):
    """A letter that may stand for an algebraic number, as i does, or be a variable."""

    name: str
    polynomial: Polynomial
    """The number's minimal polynomial, in one variable."""
    certain: bool
    """The coefficients are written so that a ring which is finite with a variable is meant that way."""


class Root(NamedTuple):
    """A square root in the ring: it is `scale * generator + shift`, or with scale 0 it has no such form."""

    radicand: int
    name: str
    generator: str
    scale: int = 1
    shift: int = 0


@dataclass(frozen=True)
class Written:
    """One summand of a ring."""

    presentation: Presentation
    bracketed: bool = False
    """Its coefficients were written as `str` writes them, (Z/m), which marks a polynomial ring."""
    maybe_adic: bool = False
    """Its coefficients were written as Z_p for a prime p, which is also the symbol of the p-adic integers."""
    multipliers: tuple[str, ...] = ()
    """It was written as Z_4 + uZ_4, which says that 1 and these are a basis."""
    convention: Convention | None = None
    roots: tuple[Root, ...] = ()
    series: tuple[str, ...] = ()
    """The variables of a power series ring, or those at whose origin it is localised."""
    laurent: tuple[str, ...] = ()
    """The variables that were declared with their inverses."""
    denominators: tuple[Denominator, ...] = ()
    newest: tuple[str, ...] = ()
    """The variables that were adjoined last."""

    @property
    def generators(self) -> tuple[str, ...]:
        """What a script counts as the generators of the ring."""
        if self.newest:
            return self.newest
        if self.presentation.variables:
            return self.presentation.variables
        return self.presentation.names

    def adjoin(self, names: Sequence[str], *, series: bool = False) -> "Written":
        base = self
        if self.series and not series:
            try:
                base = Written(self.resolved())
            except InfiniteRingError:
                raise InputError(
                    "polynomials over an infinite power series ring are not read: write [[x,y]] or [y][[x]]"
                ) from None
        extended = replace(
            base, presentation=base.presentation.adjoin(names), multipliers=(), newest=tuple(names)
        )
        return extended.localised(names) if series else extended

    def localised(self, names: Sequence[str]) -> "Written":
        return replace(self, series=tuple(dict.fromkeys([*self.series, *names])))

    def relate(self, relations: Iterable[Polynomial], denominators: Sequence[Denominator] = ()) -> "Written":
        presentation = self.presentation.relate(relations)
        return replace(self, presentation=presentation, denominators=(*self.denominators, *denominators))

    def renamed(self, old: str, new: str) -> "Written":
        """The same ring with another name for one variable."""
        presentation = self.resolved()
        if new in presentation.spellings:
            raise InputError(f"the variable {shorten(old)} is declared twice")
        variables = tuple(new if name == old else name for name in presentation.variables)
        return Written(replace(presentation, variables=variables))

    def root(self, name: str) -> Polynomial | None:
        """The square root with this name, as a polynomial in the generator that it was written with."""
        names = self.presentation.names
        for root in self.roots:
            if root.name == name and root.scale:
                linear = {variable(names.index(root.generator), len(names)): root.scale}
                return linear | constant(root.shift, len(names))
        return None

    def maximal_ideal(self) -> list[Polynomial]:
        """What m means: the maximal ideal of a finite local ring, and otherwise that of the origin."""
        presentation = self.presentation
        unclear = InputError("it is ambiguous which maximal ideal m is: write its generators, as in (x, y)^3")
        with suppress(InfiniteRingError):
            resolved = self.resolved()
            ring = PresentedRing(resolved)
            if not ring.is_local() or resolved.names != presentation.names:
                raise unclear
            return [ring._declared(ring._terms(v)) for v in ring.local.radical_generators]
        power = prime_power(presentation.modulus)
        if power is None or self.laurent or self.convention:
            raise unclear
        one = (0,) * len(presentation.names)
        scalars = len(presentation.names) - len(presentation.variables)
        if any(c % power[0] for f in presentation.relations for m, c in f.items() if not any(m[scalars:])):
            raise unclear
        variables = [{variable(place, len(one)): 1} for place in range(scalars, len(one))]
        return variables if power[1] == 1 else [{one: power[0]}, *variables]

    def resolved(self) -> Presentation:
        """The ring as a quotient of a polynomial ring. With any notation to resolve, it must be finite."""
        presentation = self._without_convention()
        try:
            if self.series:
                presentation = completed(presentation, self.series)
            if self.laurent:
                presentation = _with_inverses(presentation, self.laurent)
            ring = PresentedRing(presentation) if self.denominators else None
        except ZeroRingError:
            if not self.denominators:
                raise
            raise _not_a_unit(self.denominators[0]) from None
        for denominator in self.denominators:
            if ring and not ring(str(denominator)).is_unit():
                raise _not_a_unit(denominator)
        return presentation

    def _without_convention(self) -> Presentation:
        """i is a square root of -1 where the ring would be infinite without that, and ω and ζ_n are alike."""
        given = self.presentation
        if self.convention is None:
            return given
        name, polynomial, certain = self.convention
        algebraic = given.relate([rearranged(polynomial, [name], given.names)])
        try:
            plain = PresentedRing(completed(given, self.series) if self.series else given)
        except InfiniteRingError:
            return algebraic
        relation = polynomial_text(polynomial, [name], ascending=False)
        defect = plain(relation)
        if defect and not defect.is_unit() and not certain:
            raise AmbiguityError(
                f"[{name}] is ambiguous here: with {shorten(relation)} = 0 the ring is "
                f"{PresentedRing(algebraic)}, and with {name} as a variable it is {plain}. "
                "Write the one that you mean"
            )
        return given


def _not_a_unit(denominator: Denominator) -> InputError:
    return InputError(
        f"a relation cannot divide by {shorten(str(denominator))}, or give it a negative exponent, "
        "since the relations do not make it a unit: multiply through by it"
    )


def _with_inverses(presentation: Presentation, names: Sequence[str]) -> Presentation:
    """Make these variables units. Where the relations do not, a new variable is the inverse."""
    with suppress(InfiniteRingError):
        ring = PresentedRing(presentation)
        names = [name for name in names if not ring.names[name].is_unit()]
    for name in names:
        presentation = presentation.adjoin(
            [unused_name(f"{name}_inv" if name.isalnum() else "inv", presentation.spellings)]
        )
        count = len(presentation.names)
        product = shifted(variable(count - 1, count), presentation.names.index(name))
        presentation = presentation.relate([{product: 1} | constant(-1, count)])
    return presentation


def tensor(left: Written, right: Written, over: Presentation | None) -> Written:
    """The tensor product. With no ring to take it over, every natural choice must give the same."""
    first, second = left.resolved(), right.resolved()
    if over is None:
        if gcd(first.degree, second.degree) > 1:
            raise InputError(
                "this tensor product is ambiguous, since the two sides share a larger field than the prime "
                f"field: write ⊗_Z, or ⊗_{{{first.scalars.text()}}} for the coefficients that they share"
            )
        return Written(tensor_product(first, second))
    if over.variables:
        raise InputError("a tensor product is read only over Z, Z/m, a field or a Galois ring")
    for side in (first, second):
        if over.modulus and (side.modulus == 0 or over.modulus % side.modulus):
            raise InputError(f"the coefficients of each side must be an algebra over {over.text()}")
        if over.degree > 1 and side.scalars != replace(over.scalars, modulus=side.modulus):
            raise InputError(f"a tensor product over {over.text()} needs those coefficients on both sides")
    if over.degree > 1:
        characteristic = gcd(first.modulus, second.modulus)
        first, second = first.with_modulus(characteristic), second.with_modulus(characteristic)
    return Written(tensor_product(first, second, over_scalars=over.degree > 1))


def program_tensor(left: Written, right: Written) -> Written:
    """A program takes its tensor products over the coefficients."""
    shared = set(left.presentation.variables) & set(right.presentation.variables)
    if shared - (set(left.generators) & set(right.generators)):
        raise InputError("a tensor product over a ring with variables is not read: write it as one quotient")
    scalars = left.presentation.scalars
    return tensor(left, right, scalars if scalars == right.presentation.scalars else None)
