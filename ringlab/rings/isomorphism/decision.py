"""Whether two rings are isomorphic."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from math import inf
from typing import Literal

from ringlab.algebra.field_polynomials import flint_polynomials
from ringlab.algebra.integers import abbreviate
from ringlab.algebra.modules import residue_betti_numbers
from ringlab.algebra.vectors import Vector
from ringlab.budget import OutOfStepsError, bounded, deadline
from ringlab.errors import LimitError, UndecidedError
from ringlab.markup import html_table, shorten
from ringlab.rings import Homomorphism, Ring, as_ring
from ringlab.rings.conversion import is_truth_value
from ringlab.rings.isomorphism.equations import Automorphisms, EquationSearch
from ringlab.rings.isomorphism.flags import Flagged
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.isomorphism.lifting import find_isomorphism, on_generators
from ringlab.stored import storable

Invariants = Iterator[tuple[str, list[int]]]

_NO_IMAGES = "a complete search found no images of the generators that satisfy the relations"
_NO_ZERO = "a complete search found no solution to the equations of an isomorphism"

# The choices that the search for images may make at first, and in about the time of one attempt at equations.
_FIRST_STEPS = 32
_STEPS_OF_A_TURN = 1500
# A Betti number takes a Howell form. With this many columns that is a matter of milliseconds.
_LAST_BETTI_NUMBER = 4
_MOST_COLUMNS = 400
# Below this field the search for images is quicker, and past these sizes the equations are too long to write.
_SMALLEST_FIELD = 4
_LONGEST_FLAGGED = 20
_LARGEST_DETERMINANT = 6


@storable("verdict on an isomorphism")
@dataclass(frozen=True)
class IsomorphismVerdict:
    """The `answer` of `is_isomorphic`, its `reason`, and for a yes the `map`, checked to be an isomorphism.

    It is true for yes and false for no. Testing an undecided one raises `UndecidedError`.
    """

    answer: Literal["yes", "no", "undecided"]
    reason: str
    map: Homomorphism | None = None

    def __bool__(self) -> bool:
        if self.answer == "undecided":
            raise UndecidedError(f"whether the rings are isomorphic is undecided: {self.reason}")
        return self.answer == "yes"

    def __eq__(self, other: object) -> bool:
        """Beside True or False it stands for its truth value, and beside text for its answer."""
        if is_truth_value(other):
            return bool(self) == bool(other)
        if isinstance(other, str):
            return self.answer == other
        return vars(self) == vars(other) if isinstance(other, IsomorphismVerdict) else NotImplemented

    def __radd__(self, count: int) -> int:
        """So that `sum` counts those that are yes."""
        return count + bool(self)

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)

    def __repr__(self) -> str:
        return f"{self.answer}: {self.reason}"

    def _repr_html_(self) -> str:
        return html_table((), [("isomorphic", self.answer, self.reason)])


def _contrast(name: str, *sides: list[int]) -> str:
    shown = (shorten(", ".join(map(abbreviate, numbers))) if numbers else "none" for numbers in sides)
    return f"they differ in {name}: {' against '.join(shown)}"


def _difference(first: Invariants, second: Invariants) -> str | None:
    for (name, one), (_, other) in zip(first, second, strict=True):
        if one != other:
            return _contrast(name, one, other)
    return None


def _plain_invariants(ring: Framed) -> Invariants:
    yield "the order", [ring.algebra.order]
    yield "the characteristic", [ring.algebra.space.modulus]
    yield "the order of the residue field", [ring.field.order]
    if not ring.is_galois_ring:
        yield from ring.shape()


def _costly_invariants(ring: Framed) -> Invariants:
    """Which of them are computed depends only on earlier ones."""
    numbers = ring.hilbert_function()[:2]
    length = sum(ring.hilbert_function())
    while 1 < len(numbers) <= _LAST_BETTI_NUMBER and numbers[-1] * length * ring.degree <= _MOST_COLUMNS:
        numbers = residue_betti_numbers(ring.local, len(numbers))
        yield "the Betti numbers of the residue field", numbers
    if length <= _LONGEST_FLAGGED:
        yield "the orders of ideals made from the (M^j : M^i)", ring.flag[1]


def _by_search(first: Framed, second: Framed, steps: float = inf) -> list[Vector] | str:
    images = find_isomorphism(first, second, steps)
    return _NO_IMAGES if images is None else images


def _attempts_at_equations(first: Framed, second: Framed) -> Iterator[list[Vector] | str | None]:
    """For algebras over a field, the answer of each attempt, or None where it has none."""
    field = flint_polynomials(first.prime, tuple(first.field.polynomial)).base_field()
    source = Flagged(first, first.field.generator, field)
    # An isomorphism is linear over the residue field for one of these ways to identify the two.
    targets = [Flagged(second, scalar, field) for scalar in second.scalars_like(first)]
    ours, theirs = source.special_quadrics(), targets[0].special_quadrics()
    if ours != theirs:
        yield _contrast("the ranks of special quadrics on M/M^2, negative where not split", ours, theirs)
    if source.generators > _LARGEST_DETERMINANT:
        return
    automorphisms = Automorphisms(source)
    ours, theirs = [automorphisms.tangent_dimension], [Automorphisms(targets[0]).tangent_dimension]
    if ours != theirs:
        yield _contrast("the dimension of a space of derivations", ours, theirs)
    equations = EquationSearch(automorphisms, targets)
    for number in count():
        try:
            yield equations.attempt(number) or _NO_ZERO
        except OutOfStepsError:
            yield None


def _by_turns(first: Framed, second: Framed) -> list[Vector] | str:
    """The search and the equations take ever longer turns. The search sits out at first if M/M^2 is large."""
    candidates, steps = first.field.order ** (len(first.frame) - 1), _STEPS_OF_A_TURN
    attempts = _attempts_at_equations(first, second)
    while True:
        if candidates <= steps or steps > 4 * _STEPS_OF_A_TURN:
            with suppress(OutOfStepsError):
                return _by_search(first, second, steps)
        if found := next(attempts, None):
            return found
        steps *= 2


def local_images(first: Framed, second: Framed) -> list[Vector] | str:
    """The images of the first's generators under an isomorphism, or the reason that there is none."""
    if reason := _difference(_plain_invariants(first), _plain_invariants(second)):
        return reason
    if first.is_galois_ring:
        # The Teichmüller lifts of two roots of one polynomial have the same relations.
        return on_generators(first, second.algebra, [next(second.scalars_like(first))])
    # Most pairs that users meet take a few choices, which cost less than the other invariants.
    with suppress(OutOfStepsError):
        return _by_search(first, second, _FIRST_STEPS + first.loewy_length)
    if reason := _difference(_costly_invariants(first), _costly_invariants(second)):
        return reason
    is_algebra = first.algebra.space.modulus == first.prime
    is_short = first.loewy_length > 2 and sum(first.hilbert_function()) <= _LONGEST_FLAGGED
    if is_algebra and is_short and first.field.order >= _SMALLEST_FIELD:
        return _by_turns(first, second)
    return _by_search(first, second)


def _local_map(source: Ring, target: Ring) -> Homomorphism | str:
    """An isomorphism of local rings, or the reason that there is none."""
    if source == target:
        return Homomorphism._known(
            source, target, [target(source.element(v)).vector for v in source.algebra.generators]
        )
    images = local_images(Framed(source.algebra), Framed(target.algebra))
    return images if isinstance(images, str) else Homomorphism._known(source, target, images)


def find_map(source: Ring, target: Ring) -> Homomorphism | str:
    """A checked isomorphism, or the reason that there is none. The local factors are matched one by one."""
    if source.order != target.order:
        return _contrast("the order", [source.order], [target.order])
    if source.characteristic != target.characteristic:
        return _contrast("the characteristic", [source.characteristic], [target.characteristic])
    ours, theirs = source.decomposition(), target.decomposition()
    if len(ours.factors) != len(theirs.factors):
        return _contrast("the number of local factors", [len(ours.factors)], [len(theirs.factors)])
    unmatched, images = dict(enumerate(theirs.factors)), [target.zero] * len(source.algebra.generators)
    for projection in ours.projections:
        for index, factor in unmatched.items():  # noqa: B007 - the match is used below
            found = _local_map(projection.target, factor)
            if isinstance(found, Homomorphism):
                break
        else:
            if len(ours.factors) == 1:
                return found
            return f"the local factor {shorten(str(projection.target))} occurs more often in the first ring"
        del unmatched[index]
        parts = (theirs.embed(index, found(projection(source.element(v)))) for v in source.algebra.generators)
        images = [image + part for image, part in zip(images, parts, strict=True)]
    whole = Homomorphism._known(source, target, [image.vector for image in images])
    whole._check()
    assert whole.is_injective()
    return whole


def is_isomorphic(first: object, second: object, *, time_limit: float | None = None) -> IsomorphismVerdict:
    """Decide whether two rings are isomorphic. A yes holds the map from the first to the second.

    Without a `time_limit`, the limit 'seconds' applies. At any limit the answer is undecided.

    >>> is_isomorphic("(Z/4)[x]/(x^2 - 2)", "(Z/4)[x]/(x^2 - 2*x - 2)").answer
    'no'
    >>> is_isomorphic("GF(2)[x]/(x^2 + 1)", "GF(2)[y]/(y^2)").map
    GF(2)[x]/(x^2 + 1) -> GF(2)[y]/(y^2): x -> 1 + y
    """
    source, target = as_ring(first), as_ring(second)
    try:
        with deadline(time_limit), bounded("searching for an isomorphism"):
            found = find_map(source, target)
    except LimitError as error:
        return IsomorphismVerdict("undecided", str(error))
    if isinstance(found, str):
        return IsomorphismVerdict("no", found)
    images = ", ".join(f"{a} -> {b}" for a, b in zip(source.gens, found.images, strict=True))
    if not images:
        images = "1 -> 1"
    return IsomorphismVerdict("yes", f"by the map {shorten(images, 300)}", found)
