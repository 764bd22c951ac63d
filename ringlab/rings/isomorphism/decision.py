"""Whether two rings are isomorphic."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ringlab.algebra.integers import abbreviate
from ringlab.budget import bounded, deadline
from ringlab.errors import TimeLimitError, UndecidedError
from ringlab.markup import html_table, shorten
from ringlab.rings import Homomorphism, Ring, as_ring
from ringlab.rings.conversion import is_truth_value
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.isomorphism.lifting import find_isomorphism
from ringlab.stored import storable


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

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)

    def __repr__(self) -> str:
        return f"{self.answer}: {self.reason}"

    def _repr_html_(self) -> str:
        return html_table((), [("isomorphic", self.answer, self.reason)])


def _contrast(name: str, *sides: list[int]) -> str:
    shown = (shorten(", ".join(map(abbreviate, numbers))) if numbers else "none" for numbers in sides)
    return f"they differ in {name}: {' against '.join(shown)}"


def _difference(first: Framed, second: Framed) -> str | None:
    def invariants(ring: Framed) -> Iterator[tuple[str, list[int]]]:
        yield "the order", [ring.algebra.order]
        yield "the characteristic", [ring.algebra.space.modulus]
        yield from ring.shape()

    for (name, one), (_, other) in zip(invariants(first), invariants(second), strict=True):
        if one != other:
            return _contrast(name, one, other)
    return None


def _local_map(source: Ring, target: Ring) -> Homomorphism | str:
    """An isomorphism of local rings, or the reason that there is none."""
    if source == target:
        return Homomorphism._known(
            source, target, [target(source.element(v)).vector for v in source.algebra.generators]
        )
    first, second = Framed(source.algebra), Framed(target.algebra)
    if reason := _difference(first, second):
        return reason
    if (images := find_isomorphism(first, second)) is None:
        return "a complete search found no images of the generators that satisfy the relations"
    return Homomorphism._known(source, target, images)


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

    Without a `time_limit`, the limit 'seconds' applies.

    >>> is_isomorphic("(Z/4)[x]/(x^2 - 2)", "(Z/4)[x]/(x^2 - 2*x - 2)").answer
    'no'
    >>> is_isomorphic("GF(2)[x]/(x^2 + 1)", "GF(2)[y]/(y^2)").map
    GF(2)[x]/(x^2 + 1) -> GF(2)[y]/(y^2): x -> 1 + y
    """
    source, target = as_ring(first), as_ring(second)
    try:
        with deadline(time_limit), bounded("searching for an isomorphism"):
            found = find_map(source, target)
    except TimeLimitError as error:
        return IsomorphismVerdict("undecided", str(error))
    if isinstance(found, str):
        return IsomorphismVerdict("no", found)
    images = ", ".join(f"{a} -> {b}" for a, b in zip(source.gens, found.images, strict=True))
    if not images:
        images = "1 -> 1"
    return IsomorphismVerdict("yes", f"by the map {shorten(images, 300)}", found)
