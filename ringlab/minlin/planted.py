"""Random systems with a hidden solution and a few errors."""

from random import Random

from ringlab.budget import checked, require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.objects import numbered_names
from ringlab.minlin.systems import System, derived_system
from ringlab.rings import Element, Ring, as_ring
from ringlab.rings.conversion import whole_number

FAMILIES = {
    "uniform": "any non-zero coefficients",
    "differences": "u - v = c",
    "zero-divisors": "three coefficients in four are non-zero non-units",
}


def random_system(
    ring: Ring | str,
    unknowns: int,
    equations: int,
    errors: int = 0,
    *,
    seed: int | None = 1,
    family: str = "uniform",
    arity: int = 2,
    heaviest: int = 1,
) -> System:
    """A system in v1, v2, ... of which a hidden assignment breaks exactly `errors` equations.

    So the optimum is at most their weight. Each can be solved alone. An equation has `arity` unknowns, and a
    weight from 1 to `heaviest`. The `family` of coefficients is "uniform", "differences" for u - v = c, or
    "zero-divisors" for mostly non-units. The same arguments give the same system.

    >>> from ringlab.minlin import solve
    >>> system = random_system("Z/8", unknowns=8, equations=30, errors=2, seed=4)
    >>> system, solve(system).cost
    (<System of 30 equations in 8 unknowns over Z/8>, 2)
    """
    R = as_ring(ring)
    unknowns = whole_number(unknowns, "the number of unknowns", least=1)
    equations = whole_number(equations, "the number of equations", least=0)
    errors = whole_number(errors, "the number of errors", least=0)
    arity = whole_number(arity, "the arity", least=1)
    heaviest = whole_number(heaviest, "the largest weight", least=1)
    seed = 1 if seed is None else whole_number(seed, "a seed", least=0)
    require_within("equations", max(unknowns, equations), "the system")
    if family not in FAMILIES:
        raise InputError(f"the families are {', '.join(FAMILIES)}, and not {shorten(repr(family))}")
    if arity > unknowns:
        raise InputError(f"an equation has {arity} of the {unknowns} unknowns: give a lower arity=")
    if errors > equations:
        raise InputError(f"{equations} equations cannot hold {errors} errors")

    rng = Random(f"{unknowns} {equations} {errors} {seed}")
    divisors = [g for M in R.maximal_ideals() for g in M.generators] if family == "zero-divisors" else []

    def non_zero_multiple(a: Element) -> Element:
        while not (product := a * R.random_element(rng)):
            pass
        return product

    def coefficient(position: int) -> Element:
        if family == "differences":
            return -R.one if position else R.one
        return non_zero_multiple(rng.choice(divisors) if divisors and rng.random() < 0.75 else R.one)

    hidden = {name: R.random_element(rng) for name in numbered_names(R, "v", unknowns)}
    names, faulty, made = list(hidden), set(rng.sample(range(equations), errors)), []
    for number in checked(range(equations)):
        terms = {name: coefficient(i) for i, name in enumerate(rng.sample(names, arity))}
        constant = sum((a * hidden[name] for name, a in terms.items()), R.zero)
        if number in faulty:
            constant += non_zero_multiple(rng.choice(list(terms.values())))
        made.append(Equation.of(R, terms, constant, rng.randint(1, heaviest), number + 1))
    return derived_system(R, made, [*(name for e in made for name in e.unknowns), *names])
