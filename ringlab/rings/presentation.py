"""A ring as it is written: coefficients, variables and relations, before anything is computed."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from math import gcd

from ringlab.algebra.integers import abbreviate, factor, prime_power
from ringlab.algebra.polynomials import Monomial, Polynomial, rearranged
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.text.printing import digits, name_latex, polynomial_text
from ringlab.rings.text.tokens import is_name

ALPHA = "alpha"

# The fields below order 100, as galois has them. Its first answer in a process takes seconds.
SMALL_CONWAY = {
    (2, 2): (1, 1, 1),
    (2, 3): (1, 1, 0, 1),
    (2, 4): (1, 1, 0, 0, 1),
    (2, 5): (1, 0, 1, 0, 0, 1),
    (2, 6): (1, 1, 0, 1, 1, 0, 1),
    (3, 2): (2, 2, 1),
    (3, 3): (1, 2, 0, 1),
    (3, 4): (2, 0, 0, 2, 1),
    (5, 2): (2, 4, 1),
    (7, 2): (3, 6, 1),
}


@lru_cache(maxsize=256)
def conway_coefficients(p: int, degree: int) -> tuple[int, ...]:
    """The Conway polynomial, constant term first."""
    if (p, degree) in SMALL_CONWAY:
        return SMALL_CONWAY[p, degree]
    import galois

    try:
        return tuple(int(c) for c in reversed(galois.conway_poly(p, degree).coeffs))
    except (LookupError, OverflowError):
        raise InputError(
            f"no Conway polynomial of degree {degree} over GF({abbreviate(p)}) is on record; "
            "give an irreducible polynomial yourself, as in GF(p)[t]/(...)"
        ) from None


@dataclass(frozen=True)
class Presentation:
    """Z/modulus, extended by a root alpha of the Conway polynomial if `degree` > 1, then by the variables.

    The modulus 0 is Z. The relations are polynomials in `names`. `alias` is a second name for alpha,
    as in GF(4, 'a').
    """

    modulus: int
    degree: int = 1
    variables: tuple[str, ...] = ()
    relations: tuple[Polynomial, ...] = ()
    written_as_field: bool = False
    alias: str = ""

    @staticmethod
    def galois_field(order: int) -> "Presentation":
        power = prime_power(order) if order > 1 else None
        if power is None:
            shown = abbreviate(order)
            primes = factor(order) if 1 < order < 10**15 else ()
            split = " = " + " * ".join(f"{p}" + f"^{k}" * (k > 1) for p, k in primes) if primes else ""
            raise InputError(
                f"no field has {shown}{split} elements: that is not a prime power. Is Z/{shown} meant?"
            )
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
        return (ALPHA,) * (self.degree > 1) + self.variables

    @property
    def spellings(self) -> dict[str, int]:
        """Each word that text may use for a generator, with that generator's place in `names`."""
        places = {name: place for place, name in enumerate(self.names)}
        if self.alias:
            places[self.alias] = 0
        return places

    @property
    def scalars(self) -> "Presentation":
        """The coefficients alone, in a form that compares equal however they were written."""
        return replace(self, variables=(), relations=(), written_as_field=self.degree > 1, alias="")

    def with_modulus(self, modulus: int) -> "Presentation":
        """The quotient by a divisor of the modulus."""
        return replace(self, modulus=modulus)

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
        return replace(self, variables=tuple(names[self.degree > 1 :]), relations=relations)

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
        p, _ = prime_power(self.modulus) or (self.modulus, 1)
        rest = (0,) * len(self.variables)
        conway = {(i, *rest): c for i, c in enumerate(conway_coefficients(p, self.degree)) if c}
        return [conway, *self.relations]

    def _coefficients(self, latex: bool) -> str:
        modulus, degree = digits(self.modulus), self.degree
        power = prime_power(self.modulus) if degree > 1 or gcd(self.modulus, 210) > 1 else None
        if power and power[1] > 1 and self.modulus >= 2**16:
            modulus = f"{power[0]}^{{{power[1]}}}" if latex else f"{power[0]}^{power[1]}"
        options = ""
        if self.alias:
            options = f', "{self.alias}"' if "'" in self.alias else f", '{self.alias}'"
        if degree > 1 and power and power[1] > 1:
            return rf"\mathrm{{GR}}({modulus}, {degree})" if latex else f"GR({modulus},{degree}{options})"
        if degree > 1 or self.written_as_field:
            order = digits(self.modulus**degree)
            if degree > 1 and len(order) > 4:
                order = f"{modulus}^{{{degree}}}" if latex else f"{modulus}^{degree}"
            return rf"\mathbb{{F}}_{{{order}}}" if latex else f"GF({order}{options})"
        if latex:
            return rf"\mathbb{{Z}}_{{{modulus}}}"
        return f"(Z/{modulus})" if self.variables else f"Z/{modulus}"

    def text(self, *, latex: bool = False, most: int | None = None) -> str:
        """The presentation, with at most `most` of its relations."""
        if not self.variables:
            return self._coefficients(latex)
        shown = [polynomial_text(f, self.names, ascending=False, latex=latex) for f in self.relations[:most]]
        if len(shown) < len(self.relations):
            shown.append(r"\ldots" if latex else "...")
        variables = ",".join(map(name_latex, self.variables) if latex else self.variables)
        return f"{self._coefficients(latex)}[{variables}]/({', '.join(shown)})"
