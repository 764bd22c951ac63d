"""Which rings the approximation covers, and the chain of ideals that it descends in each."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import and_

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.certificates.complexity import fiber_factor
from ringlab.certificates.levels import Level
from ringlab.certificates.witness import BergenWitness
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.approximating import project
from ringlab.minlin.arguments import Assignment
from ringlab.minlin.equations import Equation
from ringlab.minlin.systems import System
from ringlab.properties import bergen_witness, is_helly
from ringlab.properties.fibers import fiber_ideals, merged_ideals, projections
from ringlab.properties.inquiry import Inquiry
from ringlab.properties.searches import SEARCHES
from ringlab.rings import Coset, Element, Homomorphism, Ideal, Ring, as_ring
from ringlab.stored import storable

_SECONDS_FOR_A_REASON = 10


@storable("classes of a level")
class LevelClasses:
    """The non-zero classes of one level, numbered, and how the ring's elements match them."""

    def __init__(self, level: Level) -> None:
        self.level = level
        self.ring = level.ideal.ring
        self.zero = Coset(0, self.ring.ideal())
        self._images: dict[Element, list[int | None]] = {}

    @property
    def spread(self) -> int:
        """The most edges of one bundle in a conformal cut: one at each of its two unknowns."""
        return min(2, self.level.classes - 1)

    @cached_property
    def cosets(self) -> list[Coset]:
        require_within("listing", self.level.classes, "the number of classes")
        return [coset for coset in self.level.cosets() if coset != self.zero]

    @cached_property
    def _numbers(self) -> dict[Coset, int]:
        return {coset: number for number, coset in enumerate(self.cosets)}

    def number(self, a: Element) -> int | None:
        """The number of the class of a, or None for 0."""
        return self._numbers[self.level.class_of(a)] if a else None

    def images(self, r: Element) -> list[int | None]:
        """The number of r times each class."""
        if r not in self._images:
            self._images[r] = [self._image(r, coset) for coset in self.cosets]
        return self._images[r]

    def _image(self, r: Element, coset: Coset) -> int | None:
        checkpoint()
        return self.number(r * coset.representative)


@lru_cache(maxsize=4096)
def _sum_of_multiples(ring: Ring, terms: tuple[tuple[Vector, Ideal], ...]) -> Ideal:
    return ring.ideal(*(ideal * ring.element(a) for a, ideal in terms))


def is_solvable(equation: Equation, cosets: Mapping[str, Coset]) -> bool:
    """Whether one equation has a solution with each unknown in its coset."""
    algebra, gap = equation.ring.algebra, equation.right
    terms = [(a, cosets[name]) for name, a in zip(equation.unknowns, equation.vectors, strict=True) if a]
    for a, coset in terms:
        if b := coset.representative.vector:
            gap = algebra.subtract(gap, algebra.multiply(a, b))
    if not gap:
        return True
    return gap in _sum_of_multiples(equation.ring, tuple((a, coset.ideal) for a, coset in terms)).span


@storable("stage")
class Stage:
    """One step down from an ideal of a local ring.

    A Bergen ring has one part. The top stage of a fiber product has one for each of its `projections`,
    and below it each part goes on alone. `chains` holds the levels that are left in each part.
    """

    def __init__(
        self,
        ideal: Ideal,
        chains: Sequence[Sequence[Level]],
        maps: Sequence[Homomorphism] = (),
        depth: int = 0,
    ) -> None:
        self.ideal, self.ring, self.depth = ideal, ideal.ring, depth
        self.chains, self.projections = chains, maps
        self.partitions = [LevelClasses(chain[0]) for chain in chains]
        self.spread = sum(partition.spread for partition in self.partitions)

    @cached_property
    def factor(self) -> int:
        """The factor from here down: for each part, the most edges that one equation has in any cut."""
        if not self.chains:
            return 1
        return sum(max(LevelClasses(level).spread for level in chain) for chain in self.chains)

    @cached_property
    def below(self) -> list["Stage"]:
        """The next stage of each part. That of the zero ideal has no parts."""
        return [
            Stage(top.next_ideal, [rest] if rest else [], depth=self.depth + 1) for top, *rest in self.chains
        ]

    @property
    def is_last(self) -> bool:
        """Whether each class is one element, as in a field, so that a conformal cut is an assignment."""
        return all(len(chain) == 1 for chain in self.chains)

    def systems(self, system: System) -> list[System]:
        """The image of the system in each part."""
        if not self.projections:
            return [system]
        return [project(system, f) for f in self.projections]

    def split(self, a: Element) -> list[Element]:
        """The image of an element in each part."""
        if not self.projections:
            return [a]
        return [f(a) for f in self.projections]

    def join(self, parts: Sequence[Assignment]) -> Assignment:
        """The values with these images in the parts, whose residues must agree."""
        if not self.projections:
            return parts[0]
        return {name: self._element([part[name] for part in parts]) for name in parts[0]}

    @cached_property
    def _corrections(self) -> list[Ideal]:
        """For each part, the elements that the parts before it do not see."""
        return list(accumulate((f.kernel for f in self.projections), and_, initial=self.ideal))

    def _element(self, images: list[Element]) -> Element:
        a = self.ring.zero
        for f, image, unseen in zip(self.projections, images, self._corrections, strict=False):
            if (meet := Coset(a, unseen) & Coset(f.preimage(image) or 0, f.kernel)) is None:
                raise AssertionError(f"the coordination edges let the residues of {images} differ")
            a = meet.representative
        return a


def _witness(ring: Ring) -> BergenWitness | None:
    try:
        return bergen_witness(ring)
    except InputError:
        return None


def top_stage(ring: Ring) -> tuple[Stage, int]:
    """The first stage of a local ring, and the factor that the analysis in the literature gives it."""
    if not ring.is_local():
        raise InputError(
            f"{shorten(str(ring))} is not local: project the system along ring.decomposition().projections"
        )
    if witness := _witness(ring):
        stage = Stage(ring.ideal(1), [witness.levels])
        if ring.order == ring.characteristic:  # The factor 2 for Z/p^n is that of arXiv 2509.04976.
            return stage, stage.factor
        return stage, ring.order - 1 if ring.is_field() else witness.gamma
    ideals = fiber_ideals(Inquiry(ring, SEARCHES))
    parts = projections(ideals) if len(ideals) > 1 else ()
    witnesses = list(filter(None, (_witness(f.target) for f in parts)))
    if len(witnesses) == len(ideals):
        maps = projections(merged_ideals(ideals))
        merged = witnesses if len(maps) == len(ideals) else [bergen_witness(f.target) for f in maps]
        return Stage(ring.ideal(1), [found.levels for found in merged], maps), fiber_factor(witnesses)
    if is_helly(ring, time_limit=_SECONDS_FOR_A_REASON).answer == "no":
        reason = "is not Helly, so it has no constant-factor FPT approximation unless FPT = W[1]"
    else:
        reason = "is not Bergen, and was not found to be a fiber product of Bergen rings"
    raise InputError(
        f"the approximation does not cover {shorten(str(ring))}: it {reason}. "
        'Use method="exact" (--method exact)'
    )


def approximation_factor(ring: Ring | str) -> int:
    """The factor of `approximate` over this ring: the sum of those of its local factors.

    A Bergen ring has the factor 2, except that GF(2) has 1, and a fiber product of n Bergen rings has 2n.
    Except over Z/p^n (arXiv 2509.04976), these are derived here and not peer reviewed. The paper proves the
    γ of a Bergen witness.

    >>> [approximation_factor(ring) for ring in ("GF(2)", "Z/8", "Z/12", "R_APX")]
    [1, 2, 4, 4]
    """
    return sum(top_stage(local)[0].factor for local in as_ring(ring).local_factors())
