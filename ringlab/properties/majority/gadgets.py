"""Writing a sum gadget: from equations between numbered unknowns, from a tangle, or from a local factor."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ringlab.certificates import SumGadget, Tangle
from ringlab.certificates.majority import term_text
from ringlab.rings import Element, Ideal, Ring

U, V, W, CENTRE = range(4)
"""The numbers of the three terminals, and of the first unknown that is not a terminal."""


class Link(NamedTuple):
    """The equation a * x[i] = b * x[j]."""

    a: Element
    i: int
    b: Element
    j: int

    def flipped(self) -> "Link":
        return Link(self.b, self.j, self.a, self.i)

    def substituted(self, old: int, factor: Element, new: int) -> "Link":
        """The equation with factor * x[new] in the place of x[old]."""
        a, i, b, j = self
        if i == old:
            a, i = a * factor, new
        if j == old:
            b, j = b * factor, new
        return Link(a, i, b, j)


def sharpening(t: Element, ideal: Ideal, maximal: Ideal) -> Element:
    """For t outside the ideal, a multiplier m such that r*m*t is in the ideal exactly when r is in `maximal`.

    Equations that say t*(u + v + w) ∈ ideal can ask for more than u + v + w ∈ M. With m*t they do not.
    """
    multiplier = t.ring.one
    while step := next((m for m in maximal.generators if m * multiplier * t not in ideal), None):
        multiplier *= step
    return multiplier


def tangle_elements(tangle: Tangle, maximal: Ideal) -> tuple[Element, Element]:
    """s in Ann(a) and t in Ann(b) that differ by a member of Ann(c), sharpened for the gadget."""
    first, second, third = tangle.cosets()
    s, t = (meet.representative for coset in (first, second) if (meet := coset & third))
    multiplier = sharpening(t, (first.ideal & second.ideal) + third.ideal, maximal)
    return multiplier * s, multiplier * t


def gadget_of_tangle(tangle: Tangle, maximal: Ideal) -> SumGadget:
    """The three equations of the paper's Theorem 41, for a tangle in the local factor of this ideal."""
    a, b, c = tangle.a, tangle.b, tangle.c
    s, t = tangle_elements(tangle, maximal)
    links = [Link(a, CENTRE, a * t, V), Link(b, CENTRE, b * s, U), Link(c, CENTRE, -c * t, W)]
    return written(a.ring, links)


def without_copies(links: Sequence[Link]) -> list[Link]:
    """The same gadget without the unknowns that an equation gives as a multiple of another."""
    links = list(links)
    while (place := next((k for k, link in enumerate(links) if _defines(link)), None)) is not None:
        link = links.pop(place)
        a, i, b, j = link if link.a.is_unit() else link.flipped()
        links = [other.substituted(i, b / a, j) for other in links]
    return [link for link in links if link.a or link.b]


def _defines(link: Link) -> bool:
    if link.i < CENTRE or link.j < CENTRE or link.i == link.j:
        return False
    return link.a.is_unit() or link.b.is_unit()


def _free_names(ring: Ring, letters: str) -> Iterator[str]:
    """Names for unknowns that no generator has, and that do not begin like one."""
    yield from (letter for letter in letters if letter not in ring.names)
    stem = letters[0].upper()
    while any(name.startswith(stem) or stem.startswith(name) for name in ring.names):
        stem = "_" + stem
    yield from (f"{stem}{number}" for number in count(1))


def written(ring: Ring, links: Sequence[Link]) -> SumGadget:
    """The gadget of these equations, with names for the unknowns."""
    terminals = _free_names(ring, "uvwabc" if ring.names.keys().isdisjoint("uvw") else "abcuvw")
    names = {number: next(terminals) for number in (U, V, W)}
    spare = _free_names(ring, "pqsrtkmn")
    for link in links:
        for number in (link.i, link.j):
            if number not in names:
                names[number] = next(spare)
    equations = (f"{term_text(a, names[i])} = {term_text(b, names[j])}" for a, i, b, j in links)
    return SumGadget(tuple(equations), (names[U], names[V], names[W]), ring)


def links_of(gadget: SumGadget, ring: Ring) -> list[Link]:
    """The equations of a gadget that passes its check, with the unknowns numbered."""
    numbers = {name: number for number, name in enumerate(gadget.terminals)}
    links = []
    for terms in gadget._terms(ring):
        sides = [(a, numbers.setdefault(name, len(numbers))) for name, a in terms.items()]
        if len(sides) == 1:
            sides.append((ring.zero, sides[0][1]))
        if sides:
            (a, i), (b, j) = sides
            links.append(Link(a, i, -b, j))
    return links


def lifted(gadget: SumGadget, ring: Ring, index: int) -> SumGadget:
    """A gadget of one local factor as one of the whole ring, in which the other factors are left free."""
    parts = ring.decomposition()
    links = links_of(gadget, parts.factors[index])
    return written(ring, [Link(parts.embed(index, a), i, parts.embed(index, b), j) for a, i, b, j in links])
