"""For each kind of certificate that Singular checks, what it shows and the lines that check it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from typing import Any

from ringlab.algebra.integers import prime_power
from ringlab.certificates.base import require
from ringlab.jsonfiles import Json, typed
from ringlab.reading.printing import digits
from ringlab.rings import Element, Ideal
from ringlab.rings.text.linear_forms import parse_equation
from ringlab.verification.singular.notation import SingularRing, harmless

_LARGEST_TESTED_PRIME = 2**31 - 2
_ATTEMPTS = 100


@dataclass
class Check:
    """`lines` check a certificate that shows `facts`, except for the conditions in `gaps`."""

    facts: dict[str, bool]
    lines: list[str]
    gaps: list[str] = field(default_factory=list)
    parts: list[Json] = field(default_factory=list)
    """Certificates about the same ring, whose facts count as those of this one."""


@dataclass
class Evidence:
    """The JSON of a certificate or of a part of one. What cannot be read raises `CertificateError`."""

    data: Json
    notation: SingularRing
    subject: str

    def items(self, key: str, kind: type) -> list[Any]:
        return typed(self.data.get(key), list[kind], repr(key))  # type: ignore[valid-type]

    def elements(self, key: str) -> list[Element]:
        return [self.notation.ring(text) for text in self.items(key, str)]

    def polynomial(self, key: str) -> str:
        return self.notation.polynomial(self.notation.ring(typed(self.data.get(key), str, repr(key))))

    def ideal(self, generators: list[Element]) -> str:
        if not generators:
            return "ideal(0)"
        return f"ideal({', '.join(map(self.notation.polynomial, generators))})"

    def call(self, procedure: str, *arguments: str) -> str:
        return f'{procedure}("{self.subject}", {", ".join(arguments)});'


def _long_list(items: list[str]) -> str:
    return "list(" + ",".join(f"\n  {item}" for item in items) + ")"


def _of_elements(procedure: str, keys: str, refuted: str) -> Callable[[Evidence], Check]:
    """The writer of a kind that refutes a property by a few elements, each under a one-letter key."""

    def write(evidence: Evidence) -> Check:
        return Check({refuted: False}, [evidence.call(procedure, *map(evidence.polynomial, keys))])

    return write


def _all_of(evidence: Evidence) -> Check:
    return Check({}, [], parts=evidence.items("parts", dict))


def _maximal_ideal(evidence: Evidence) -> Check:
    generators = evidence.elements("generators")
    check = _maximality(evidence, generators)
    check.lines.append(evidence.call("nilpotent", evidence.ideal(generators)))
    check.facts["local"] = True
    if len(generators) <= 1:
        check.facts["chain"] = True
    if not generators:
        check.facts["field"] = True
    return check


def _maximality(evidence: Evidence, generators: list[Element]) -> Check:
    """The order of the quotient and a generator of it are hints, which Singular does not take on trust."""
    ring = evidence.notation.ring
    ideal = ring.ideal(generators)
    index = ring.order // ideal.order
    power = prime_power(index) if index > 1 else None
    p, degree = (2, 1) if power is None else power  # With no true hint to give, Singular refutes this one.
    generator = evidence.notation.polynomial(_field_generator(ideal, p, degree))
    line = evidence.call("maximal", evidence.ideal(generators), digits(p), str(degree), generator)
    gaps = ["that the residue characteristic is a prime"] if p > _LARGEST_TESTED_PRIME else []
    return Check({}, [line], gaps)


def _field_generator(ideal: Ideal, p: int, degree: int) -> Element:
    """If the quotient is a field of order p^degree, an element in no subfield. At least half are such."""
    ring, rng = ideal.ring, Random(0)
    candidates = [ring.one, *ring.gens, *(ring.random_element(rng) for _ in range(_ATTEMPTS))]
    for candidate in candidates:
        conjugate = candidate
        for _ in range(1, degree):
            conjugate = conjugate**p
            if conjugate - candidate in ideal:
                break
        else:
            return candidate
    return ring.one


def _annihilator_chain(evidence: Evidence) -> Check:
    elements = [evidence.notation.polynomial(a) for a in evidence.elements("elements")]
    require(elements, "the chain is empty")
    line = evidence.call("annihilatorChain", f"list({', '.join(elements)})")
    return Check({"lineal": True}, [line], ["that the chain holds every annihilator"])


def _derivation(evidence: Evidence) -> Check:
    steps = []
    for data in evidence.items("steps", dict):
        step = Evidence({"premises": []} | data, evidence.notation, evidence.subject)
        require(data.get("rule") in ("times", "cancel", "coset"), "a step has an unknown rule")
        premises = ", ".join(map(digits, step.items("premises", int)))
        members = [step.polynomial("a"), step.polynomial("b"), f'"{data["rule"]}"', f"list({premises})"]
        if data.get("r") is not None:
            members.append(step.polynomial("r"))
        steps.append(f"list({', '.join(members)})")
    line = evidence.call("derivation", evidence.ideal(evidence.elements("ideal")), _long_list(steps))
    return Check({"bergen": False}, [line])


def _sum_gadget(evidence: Evidence) -> Check:
    """The equations as rows of a matrix, with the maximal ideals, each of which Singular checks first."""
    notation, ring = evidence.notation, evidence.notation.ring
    terminals = evidence.items("terminals", str)
    require(len(terminals) == len(set(terminals)) == 3, "a sum gadget has three terminals")
    equations = [parse_equation(ring, text) for text in evidence.items("equations", str)]
    require(equations, "the gadget has no equations")
    names = dict.fromkeys([*terminals, *(name for terms, _ in equations for name in terms)])
    positions = {name: position for position, name in enumerate(names, 1)}

    def vector(entries: dict[int, Element]) -> str:
        terms = [f"({notation.polynomial(a)})*gen({position})" for position, a in entries.items() if a]
        return " + ".join(terms) if terms else "0*gen(1)"

    rows = [vector({positions[name]: a for name, a in terms.items()}) for terms, _ in equations]
    constants = vector({position: constant for position, (_, constant) in enumerate(equations, 1)})
    check, ideals = Check({"majority": False}, []), []
    for ideal in ring.maximal_ideals():
        maximality = _maximality(evidence, list(ideal.generators))
        check.lines += maximality.lines
        check.gaps += maximality.gaps
        ideals.append(evidence.ideal(list(ideal.generators)))
    check.lines.append(f"// The unknowns are {harmless(', '.join(names))}")
    arguments = [f"list({', '.join(ideals)})", str(len(names)), _long_list(rows), constants]
    check.lines.append(evidence.call("sumGadget", *arguments))
    return check


WRITERS: dict[str, Callable[[Evidence], Check]] = {
    "idempotent": _of_elements("idempotent", "e", "local"),
    "zero_divisors": _of_elements("zeroDivisors", "ab", "field"),
    "incomparable_ideals": _of_elements("incomparableIdeals", "ab", "chain"),
    "magic_square": _of_elements("magicSquare", "abcd", "lineal"),
    "tangle": _of_elements("tangle", "abcd", "helly"),
    "maximal_ideal": _maximal_ideal,
    "annihilator_chain": _annihilator_chain,
    "derivation": _derivation,
    "sum_gadget": _sum_gadget,
    "all_of": _all_of,
}
