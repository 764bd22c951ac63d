"""Finite commutative rings and MinLin.

The public names are those of `ringlab.__all__`. Each part is imported on first use, so that
a program pays only for what it calls. A part may also offer the class of a result, for annotations, which it
imports as `Name as Name` and leaves out of its `__all__`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ringlab.stored import follow_moved_names as _follow_moved_names

__version__ = "0.1.0"

_follow_moved_names()

_PARTS = (
    "errors",
    "budget",
    "rings",
    "rings.isomorphism",
    "certificates",
    "verification",
    "properties",
    "geometry",
    "minlin",
    "small_rings.atlas",
    "small_rings.census",
    "catalogs",
    "plots",
    "experiments",
    "paper",
)

if TYPE_CHECKING:
    from ringlab.budget import *
    from ringlab.catalogs import *
    from ringlab.certificates import *
    from ringlab.errors import *
    from ringlab.experiments import *
    from ringlab.geometry import *
    from ringlab.minlin import *
    from ringlab.paper import *
    from ringlab.plots import *
    from ringlab.properties import *
    from ringlab.rings import *
    from ringlab.rings.isomorphism import *
    from ringlab.small_rings.atlas import *
    from ringlab.small_rings.census import *
    from ringlab.verification import *
else:

    def __getattr__(name: str) -> object:
        parts = (import_module(f"ringlab.{part}") for part in _PARTS)
        if name == "__all__":
            return sorted(public for part in parts for public in part.__all__)
        if not name.startswith("_"):
            for part in parts:
                if name in part.__all__:
                    globals()[name] = getattr(part, name)
                    return globals()[name]
        raise _missing(name)

    def _missing(name: str) -> AttributeError:
        """The error for a name that is not public, which says what to write instead."""
        from ringlab.hints import missing_attribute

        calls = {}
        if not name.startswith("_") and name not in _PARTS:
            from ringlab.rings.catalog import built_in_entries
            from ringlab.rings.suggestions import guesses, members

            calls |= {entry.name: f"rl.ring({entry.name!r})" for entry in built_in_entries()}
            calls |= members(__getattr__("Ring")) | guesses("rl")
            calls |= {public: f"rl.{public}" for public in __getattr__("__all__")}
        return missing_attribute("module 'ringlab'", name, calls)

    def __dir__() -> list[str]:
        return __getattr__("__all__")
