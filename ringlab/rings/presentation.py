"""A ring as it is written: coefficients, variables and relations, before anything is computed."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import gcd

from more_itertools import rstrip

from ringlab.algebra.field_polynomials import is_irreducible, recorded_conway, standard_polynomial
from ringlab.algebra.integers import abbreviate, factor, logarithm, prime_power, split_by
from ringlab.algebra.polynomials import Monomial, Polynomial, rearranged
from ringlab.budget import require_within
from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.reading.printing import digits, polynomial_text
from ringlab.reading.tokens import is_name
from ringlab.typesetting import name_latex

ALPHA = "alpha"

# Divisors of a modulus up to this size are found at once, and need not be remembered.
_EASY_DIVISOR = 1 << 32


@dataclass(frozen=True)
class Presentation:
    """Z/modulus, extended by a root alpha of `minimal_polynomial` if `degree` > 1, then by the variables.

    The modulus 0 is Z. The relations are polynomials in `names`.
    """

    modulus: int
    degree: int = 1
    variables: tuple[str, ...] = ()
    relations: tuple[Polynomial, ...] = ()
    written_as_field: bool = False
    alias: str = ""
    """A second name for alpha, as in GF(4, 'a')."""
    polynomial: tuple[int, ...] = ()
    """The polynomial of alpha, where it is not the standard one."""
    divisors: tuple[int, ...] = ()
    """Large factors that the modulus was written with, which would be hard to find again."""
    second_names: tuple[tuple[str, str], ...] = ()
    """The names that a script gave to generators, each with the generator's own. They are not printed."""

    @staticmethod
    def galois_field(order: int) -> "Presentation":
        power = prime_power(order) if order > 1 else None
        if power is None:
            shown = abbreviate(order)
            split = ""
            if 1 < order < 10**15:
                split = " = " + " * ".join(_power_text(p, k, latex=False) for p, k in factor(order))
            raise InputError(
                f"no field has {shown}{split} elements: that is not a prime power. Is Z/{shown} meant?"
            )
        require_within("dimension", power[1], "the degree")
        return Presentation(*power, written_as_field=True)

    @staticmethod
    def galois_ring(characteristic: int, degree: int) -> "Presentation":
        if characteristic < 2 or prime_power(characteristic) is None:
            raise InputError(
                f"the characteristic of a Galois ring is a prime power, not {abbreviate(characteristic)}"
            )
        if degree < 1:
            raise InputError(f"the degree of a Galois ring is at least 1, not {abbreviate(degree)}")
        require_within("dimension", degree, "the degree")
        return Presentation(characteristic, degree)

    @property
    def names(self) -> tuple[str, ...]:
        """All generators: alpha, if there is one, and then the variables."""
        return (ALPHA, *self.variables) if self.degree > 1 else self.variables

    @cached_property
    def spellings(self) -> dict[str, int]:
        """Each word that text may use for a generator, with that generator's place in `names`."""
        places = {name: place for place, name in enumerate(self.names)}
        if self.alias:
            places[self.alias] = 0
        for second, own in self.second_names:
            if own in places:
                places.setdefault(second, places[own])
        return places

    @property
    def minimal_polynomial(self) -> tuple[int, ...]:
        """The coefficients of the polynomial of alpha, constant term first."""
        if self.polynomial:
            return tuple(c % self.modulus for c in self.polynomial)
        p, _ = _as_power(self.modulus)
        return standard_polynomial(p, self.degree)

    @property
    def scalars(self) -> "Presentation":
        """The coefficients alone, in a form that compares equal however they were written."""
        return Presentation(self.modulus, self.degree, (), (), self.degree > 1, "", self.polynomial)

    def with_modulus(self, modulus: int) -> "Presentation":
        """The quotient by a divisor of the modulus."""
        return replace(self, modulus=modulus)

    def with_divisors(self, numbers: Iterable[int]) -> "Presentation":
        """The same ring, which remembers these numbers as aids in factoring its characteristic."""
        large = {abs(n) for n in (*self.divisors, *numbers) if abs(n) > _EASY_DIVISOR}
        return replace(self, divisors=tuple(sorted(large)))

    def with_polynomial(self, coefficients: Sequence[int]) -> "Presentation":
        """This Galois field or Galois ring, on a root of another polynomial, given constant term first."""
        p, _ = _as_power(self.modulus)
        reduced = list(rstrip((c % self.modulus for c in coefficients), lambda c: c == 0))
        if len(reduced) != self.degree + 1 or reduced[-1] % p == 0:
            raise InputError(f"the modulus of {self.text()} must be monic, of degree {self.degree}")
        inverse = pow(reduced[-1], -1, self.modulus)
        monic = tuple(c * inverse % self.modulus for c in reduced)
        if not is_irreducible(monic, p):
            raise InputError(f"the modulus is reducible over GF({abbreviate(p)}): give an irreducible one")
        if self.degree == 1 or monic == recorded_conway(p, self.degree):
            return self
        return replace(self, polynomial=monic)

    def with_alias(self, name: str) -> "Presentation":
        """The same coefficients, with a second name for alpha. Without an alpha there is nothing to name."""
        if self.degree == 1 or name == ALPHA:
            return self
        return replace(self, alias=name)

    def adjoin(self, variables: Iterable[str]) -> "Presentation":
        names = list(self.names)
        for name in variables:
            if not is_name(name):
                raise InputError(f"{shorten(name)!r} cannot name a variable: use letters, digits and _")
            if self.degree > 1 and name in (ALPHA, self.alias):
                raise InputError(f"the variable {shorten(name)} names the field's generator already")
            if name in names:
                raise InputError(f"the variable {shorten(name)} is declared twice")
            names.append(name)
            require_within("variables", len(names), "the number of variables")
        relations = tuple(rearranged(f, self.names, names) for f in self.relations)
        added = names[len(self.names) :]
        return replace(self, variables=(*self.variables, *added), relations=relations)

    def relate(self, relations: Iterable[Polynomial]) -> "Presentation":
        return replace(self, relations=(*self.relations, *relations))

    def with_monomials(self, variables: Iterable[str], generators: Iterable[Monomial]) -> "Presentation":
        """The quotient of self[variables] by the monomials with these exponents."""
        generators = list(generators)
        require_within("exponent", max((max(m, default=0) for m in generators), default=0), "an exponent")
        return self.adjoin(variables).relate({(0,) * len(self.names) + m: 1} for m in generators)

    def all_relations(self) -> list[Polynomial]:
        """The relations, with that of alpha."""
        if self.degree == 1:
            return list(self.relations)
        rest = (0,) * len(self.variables)
        own = {(i, *rest): c for i, c in enumerate(self.minimal_polynomial) if c}
        return [own, *self.relations]

    def _modulus_text(self, latex: bool) -> str:
        """The modulus in digits, as a power of a prime, or as a product that would be hard to find again."""
        parts = Counter(split_by(self.modulus, self.divisors))
        if len([part for part in parts if part > _EASY_DIVISOR]) > 1:
            powers = [_power_text(base, exponent, latex) for base, exponent in parts.items()]
            return r" \cdot ".join(powers) if latex else f"({'*'.join(powers)})"
        if self.modulus >= 2**16 and (self.degree > 1 or gcd(self.modulus, 210) > 1):
            return _power_text(*_as_power(self.modulus), latex)
        return digits(self.modulus)

    def _options(self) -> str:
        """What GF(q) and GR(m,n) need beside their numbers to read back."""
        options = ""
        if self.alias:
            options += f', "{self.alias}"' if "'" in self.alias else f", '{self.alias}'"
        if self.polynomial:
            f: Polynomial = {(i,): c for i, c in enumerate(self.minimal_polynomial) if c}
            options += f", modulus={polynomial_text(f, ['x'], ascending=False)}"
        return options

    def _coefficients(self, latex: bool) -> str:
        """The symbol of the coefficients: a Galois ring, a field or Z/m."""
        modulus, degree = self._modulus_text(latex), self.degree
        if degree > 1 and prime_power(self.modulus) != (self.modulus, 1):
            if may_be_order(self.modulus, degree):
                modulus = "{},{}".format(*_as_power(self.modulus))
            return (
                rf"\mathrm{{GR}}({modulus}, {degree})"
                if latex
                else f"GR({modulus},{degree}{self._options()})"
            )
        if degree > 1 or self.written_as_field:
            order = digits(self.modulus**degree)
            if len(order) > 4:
                order = _power_text(self.modulus, degree, latex)
            return rf"\mathbb{{F}}_{{{order}}}" if latex else f"GF({order}{self._options()})"
        if latex:
            return rf"\mathbb{{Z}}_{{{modulus}}}"
        return f"(Z/{modulus})" if self.variables else f"Z/{modulus}"

    def text(self, *, latex: bool = False, most: int | None = None) -> str:
        """The presentation, with at most `most` of its relations."""
        if latex and self.polynomial:  # The symbol of a field does not say which polynomial alpha has.
            spelt_out = Presentation(self.modulus, 1, self.names, tuple(self.all_relations()))
            return spelt_out.text(latex=True, most=most)
        if not self.variables:
            return self._coefficients(latex)
        shown = [polynomial_text(f, self.names, ascending=False, latex=latex) for f in self.relations[:most]]
        if len(shown) < len(self.relations):
            shown.append(r"\ldots" if latex else "...")
        variables = ",".join(map(name_latex, self.variables) if latex else self.variables)
        return f"{self._coefficients(latex)}[{variables}]/({', '.join(shown)})"


def may_be_order(characteristic: int, degree: int) -> bool:
    """Whether GR(characteristic, degree) has a second reading, as some authors put the order there."""
    return 1 < characteristic < degree and characteristic ** logarithm(degree, characteristic) == degree


def _as_power(n: int) -> tuple[int, int]:
    """(p, k) for a prime power p^k, and (n, 1) for any other number."""
    power = prime_power(n)
    return (n, 1) if power is None else power


def _power_text(base: int, exponent: int, latex: bool) -> str:
    if exponent == 1:
        return digits(base)
    return f"{digits(base)}^{{{exponent}}}" if latex else f"{digits(base)}^{exponent}"
