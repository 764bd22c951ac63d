"""Rings and elements pickle as the text that they print, and ideals and maps as elements."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from ringlab.algebra.howell import Span
from ringlab.algebra.modules import FreeModule
from ringlab.budget import no_limits
from ringlab.rings.base import Ring
from ringlab.rings.element import Element
from ringlab.rings.from_tables import RingFromTables
from ringlab.rings.homomorphism import Homomorphism
from ringlab.rings.ideal import Ideal
from ringlab.rings.matrices import Submodule
from ringlab.rings.presented import PresentedRing
from ringlab.rings.printed import read_element, read_presentations
from ringlab.rings.subrings import Subring
from ringlab.stored import storable


def _ring(text: str, second_names: tuple[tuple[str, str], ...]) -> PresentedRing:
    with no_limits():
        (presentation,) = read_presentations(text)
        return PresentedRing(replace(presentation, second_names=second_names))


def _element(ring: Ring, text: str) -> Element:
    if len(text) < 100 and text.isdecimal():  # An assignment over Z/m may hold a million of these.
        return ring(int(text))
    with no_limits():
        return read_element(ring, text)


def _ideal_data(ideal: Ideal) -> tuple[Ring, list[Element]]:
    """Finding the fewest generators could need the factors of the modulus, and finding these does not."""
    return ideal.ring, [Element(ideal.ring, v) for v in ideal.ring.algebra.ideal_generators(ideal.span)]


def _ideal(ring: Ring, generators: Sequence[Element]) -> Ideal:
    return Ideal(ring, ring.algebra.ideal([a.vector for a in generators]))


def _map_data(f: Homomorphism) -> tuple[Ring, Ring, list[Element]]:
    return f.source, f.target, [Element(f.target, v) for v in f._images]


def _map(source: Ring, target: Ring, images: Sequence[Element]) -> Homomorphism:
    return Homomorphism._known(source, target, [a.vector for a in images])


def _subring_data(ring: Subring) -> tuple[Ring, dict[str, Element]]:
    return ring.inclusion.target, {name: ring.inclusion(a) for name, a in ring.names.items()}


def _tables_data(ring: RingFromTables) -> tuple[PresentedRing, dict[Hashable, Element]]:
    plain = PresentedRing(ring._presentation, ring._basis)
    return plain, {entry: plain(a) for entry, a in ring.table_elements.items()}


def _tables(plain: PresentedRing, elements: Mapping[Hashable, Element]) -> RingFromTables:
    return RingFromTables(plain._presentation, {entry: a.vector for entry, a in elements.items()})


def _submodule(ring: Ring, rank: int, span: Span) -> Submodule:
    return Submodule(ring, FreeModule(ring.algebra, rank), span)


storable("ring", lambda ring: (str(ring), ring._presentation.second_names), _ring)(PresentedRing)
storable("element", lambda a: (a.ring, str(a)), _element)(Element)
storable("ideal", _ideal_data, _ideal)(Ideal)
storable("homomorphism", _map_data, _map)(Homomorphism)
storable("subring", _subring_data)(Subring)
storable("ring from tables", _tables_data, _tables)(RingFromTables)
storable("submodule", lambda part: (part.ring, part._length, part.span), _submodule)(Submodule)
