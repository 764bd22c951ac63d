"""Rings, elements and users' words in Singular's language. No user's text becomes code."""

import re

from ringlab.algebra.integers import prime_power
from ringlab.markup import shorten
from ringlab.reading.printing import digits, polynomial_text
from ringlab.rings import Element, Ring
from ringlab.rings.coefficients import coefficients
from ringlab.rings.printed import NAME

# Any other name might be a reserved word, or clash with a name in the procedures.
_SAFE_NAMES = ("t", "u", "v", "w", "x", "y", "z", "alpha")
_LARGEST_PRIME_FIELD = 2**29
_USUAL_EXPONENT = 10_000


def harmless(text: object) -> str:
    """Text that can stand in a comment or a string, and that cannot be taken for the script's verdict."""
    plain = re.sub(r"[^A-Za-z0-9 _,.:()\[\]^*+=/'-]|/\*", "?", shorten(str(text), 200))
    return re.sub(r"(?i)verified", "?", plain)


class SingularRing:
    """A ring as a polynomial ring with the ideal `zero`, straight from its presentation.

    The coefficients are a prime field where Singular has it, and otherwise the integers. A direct sum
    gets a variable `one(i)` for the identity of each summand.
    """

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self._presentations = [coefficients(summand) for summand in ring.summands]
        self._variables: list[dict[str, str]] = []
        taken: list[str] = []
        for presentation in self._presentations:
            variables = {}
            for name in presentation.names:
                is_free = name in _SAFE_NAMES and name not in taken
                variables[name] = name if is_free else f"gn({len(taken) + 1})"
                taken.append(name)
            self._variables.append(variables)

    def declaration(self, name: str) -> list[str]:
        """The lines that make this the current ring."""
        lines = [f"// The ring {harmless(self.ring)}"]
        for variables in self._variables:
            lines += [f"// {new} stands for {harmless(old)}" for old, new in variables.items() if new != old]
        names = [new for variables in self._variables for new in variables.values()]
        if len(self._presentations) > 1:
            field = None
            names.append(f"one(1..{len(self._presentations)})")
            lines.append("// one(i) is the identity of summand i")
            relations = self._relations_of_sum()
        else:
            field = self._prime_field()
            relations = self._relations(0)
        if not names:
            lines.append("// Singular needs a variable, so t is one that equals 0")
            names, relations = ["t"], [*relations, "t"]

        scalars = "integer" if field is None else field
        lines.append(f"ring {name} = {scalars}, ({', '.join(names)}), {self._ordering()};")
        if field:
            lines.append(f'claim(char(basering) == {field}, "the ring", "its characteristic is a prime");')
        return [*lines, f"ideal zero = std(ideal({', '.join(relations)}));", "export zero;"]

    def _prime_field(self) -> int | None:
        modulus = self._presentations[0].modulus
        if modulus < _LARGEST_PRIME_FIELD and prime_power(modulus) == (modulus, 1):
            return modulus
        return None

    def _ordering(self) -> str:
        """With many variables, Singular takes only small exponents unless it is told otherwise."""
        degrees = (sum(m) for presentation in self._presentations for f in presentation.relations for m in f)
        degree = max(degrees, default=0)
        return "dp" if degree < _USUAL_EXPONENT else f"(dp, L({4 * degree}))"

    def _relations(self, index: int) -> list[str]:
        presentation, names = self._presentations[index], list(self._variables[index].values())
        written = [polynomial_text(f, names, ascending=False) for f in presentation.all_relations()]
        return [digits(presentation.modulus), *written]

    def _relations_of_sum(self) -> list[str]:
        ones = [f"one({i})" for i in range(1, len(self._presentations) + 1)]
        relations = [" + ".join(ones) + " - 1"]
        for index, one in enumerate(ones):
            relations += [f"{one}*{other}" for other in ones[:index]]
            relations += [f"{one}*{name} - {name}" for name in self._variables[index].values()]
            relations += [f"{one}*({relation})" for relation in self._relations(index)]
        return relations

    def polynomial(self, a: Element) -> str:
        """An element as a Singular polynomial."""
        if len(self._variables) == 1:
            text = _renamed(str(a), self._variables[0])
            return f"poly({text})" if text.isdigit() else text
        parts = zip(str(a)[1:-1].split(", "), self._variables, strict=True)
        terms = [f"one({i})*({_renamed(*part)})" for i, part in enumerate(parts, 1) if part[0] != "0"]
        return " + ".join(terms) if terms else "poly(0)"


def _renamed(polynomial: str, variables: dict[str, str]) -> str:
    return re.sub(NAME, lambda name: variables[name[0]], polynomial)
