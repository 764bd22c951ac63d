"""The atlas of all commutative rings of order below 512, and naming a ring by it."""

from ringlab.small_rings.atlas.entries import AtlasEntry
from ringlab.small_rings.atlas.identification import Identification, identify
from ringlab.small_rings.atlas.selection import Atlas as Atlas
from ringlab.small_rings.atlas.selection import atlas

__all__ = ["AtlasEntry", "Identification", "atlas", "identify"]
