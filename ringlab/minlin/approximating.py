"""What the two approximations share: binary systems, their parts over the local factors, and lower bounds."""

from collections.abc import Iterator, Sequence
from functools import cache

from ringlab.budget import checkpoint
from ringlab.errors import InputError
from ringlab.minlin.arguments import Assignment, expect
from ringlab.minlin.consistency import check_consistency
from ringlab.minlin.equations import Equation
from ringlab.minlin.systems import System, checked_system, derived_system
from ringlab.rings import Homomorphism, Ideal


def checked_binary(system: System) -> System:
    """The argument, if it is a system with at most two unknowns in each equation."""
    for equation in checked_system(system):
        if len(equation.unknowns) > 2 and len(equation.terms) > 2:
            raise InputError(
                f"line {equation.line} has {len(equation.terms)} unknowns, and the approximation takes at "
                "most two: Min-3-Lin has no constant-factor FPT approximation unless FPT = W[1]. "
                'Use method="exact" (--method exact)'
            )
    return system


def project(system: System, projection: Homomorphism) -> System:
    """The image of a system under a homomorphism, such as that onto a local factor.

    >>> system = System("Z/6", ["3*a + b = 4"])
    >>> [project(system, f).equations for f in system.ring.decomposition().projections]
    [(<line 1: a + b = 0>,), (<line 1: 0*a + b = 1>,)]
    """
    ring = checked_system(system).ring
    expect(projection, Homomorphism, "the projection")
    image, equations = cache(lambda vector: projection(ring.element(vector)).vector), []
    for e in system:
        checkpoint()
        vectors = tuple(map(image, e.vectors))
        equations.append(Equation(projection.target, e.unknowns, vectors, image(e.right), e.weight, e.line))
    return derived_system(projection.target, equations, system.unknowns)


def joined_values(system: System, parts: Sequence[Assignment]) -> Assignment:
    """The values of the system's unknowns that have these images, one assignment for each local factor."""
    join = cache(system.ring.decomposition().join)
    return {name: join(tuple(part[name] for part in parts)) for name in system.unknowns}


def lightest(system: System) -> int:
    """The least that a deletion costs."""
    return min((int(e.weight) for e in system if e.weight), default=1)


def packings(system: System, within: Ideal | None = None) -> Iterator[tuple[int, list[Equation]]]:
    """Ever larger lower bounds on the optimum, each with the equations that it has not used up.

    Each round finds a minimal clash, and takes the least weight that is left in it from all of its soft
    equations. Every assignment breaks an equation of each clash, and no weight is taken twice, so the
    amounts add up to a lower bound. A round uses up an equation, and costs one check of consistency. The last
    equations are consistent, unless the crisp ones are not.

    >>> list(packings(System("Z/4", ["weight 3: a = 0", "a = 1", "a = 1"])))[-1]
    (2, [<line 1: weight 3: a = 0>])
    """
    equations = list(system)
    left = {id(e): int(e.weight) for e in equations if e.weight}
    bound = 0
    while True:
        clash = check_consistency(derived_system(system.ring, equations), within).clash
        soft = {id(e) for e in clash if not e.crisp}
        if not soft:
            return
        amount = min(left[key] for key in soft)
        for key in soft:
            left[key] -= amount
        equations = [e for e in equations if e.crisp or left[id(e)]]
        bound += amount
        yield bound, equations
