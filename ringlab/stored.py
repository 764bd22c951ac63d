"""Pickles that outlive a change of layout.

A new pickle names only `restore`, with a kind, a version and data. `storable` gives a class its kind.

The pickle of an earlier release names the module of each class in it. `MOVED` says where such a class is now.
Importing ringlab adds a finder that acts only on the modules in that table, so that a plain `pickle.load`
follows the table.
"""

import copyreg
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any, TypeVar

from ringlab.caching import cached_property
from ringlab.errors import InputError

VERSION = 1
"""Raise it when the data of any kind changes, and let `restore` upgrade the earlier data."""

# Each row is "module:Name" then and now, without the leading "ringlab.". The old module may be gone or not.
MOVED = {
    # Algebra and rings
    "census.isomorphism:IsomorphismVerdict": "rings.isomorphism.decision:IsomorphismVerdict",
    "isomorphism.automorphisms:AutomorphismGroup": "rings.isomorphism.automorphisms:AutomorphismGroup",
    "isomorphism.automorphisms:_Class": "stored:Discarded",
    "isomorphism.cotangent:LocalAutomorphisms": "stored:Discarded",
    "isomorphism.cotangent:_Search": "stored:Discarded",
    "isomorphism.filtration:Framed": "stored:Discarded",
    "isomorphism.lifting:Point": "stored:Discarded",
    "isomorphism.unipotent:Substitution": "stored:Discarded",
    "isomorphism.unipotent:UnipotentGroup": "stored:Discarded",
    "isomorphism.unipotent:_Correction": "stored:Discarded",
    "isomorphism.decision:IsomorphismVerdict": "rings.isomorphism.decision:IsomorphismVerdict",
    "rings.catalog:Catalog": "catalogs:Catalog",
    # Certificates and verification
    "certificates.derivation:Step": "certificates.derivation:DerivationStep",
    "certificates.elimination:DistributiveByElimination": "certificates.helly:DistributiveByElimination",
    "certificates.elimination:PrincipalRadical": "certificates.helly:PrincipalRadical",
    "certificates.partition:Partition": "certificates.partition:CosetPartition",
    "certificates.singular:singular_script": "verification.singular:singular_script",
    "certificates.witness:Level": "certificates.levels:Level",
    # Systems and solvers
    "minlin.bergen.flows:Network": "minlin.flows:Network",
    "minlin.bergen.levels:Partition": "minlin.bergen.levels:LevelClasses",
    "minlin.reductions.building:Builder": "minlin.reductions.system_builder:Builder",
    # The atlas
    "small_rings.entries:AtlasEntry": "small_rings.atlas.entries:AtlasEntry",
    "small_rings.identification:Identification": "small_rings.atlas.identification:Identification",
    "small_rings.listing:Atlas": "small_rings.atlas.selection:Atlas",
    # The figures of the paper's page
    "plots.bipartite:plot_bundle": "plots.products:plot_bundle",
    "plots.bipartite:plot_zero_divisors": "plots.products:plot_zero_divisors",
    # Censuses
    "census.families:FiniteRings": "small_rings.census.families:FiniteRings",
    "census.families:LocalRings": "small_rings.census.families:LocalRings",
    "census.families:MonomialRings": "small_rings.census.families:MonomialRings",
    "census.families:_GivenRings": "small_rings.census.families:GivenRings",
    "census.records:Coverage": "small_rings.census.records:Coverage",
    "census.records:Finding": "small_rings.census.records:Finding",
    "census.results:Census": "small_rings.census.results:Census",
    "census.results:SearchResult": "small_rings.census.results:SearchResult",
}


_Class = TypeVar("_Class", bound=type)
_BUILDERS: dict[str, Callable[..., object]] = {}


def storable(
    kind: str,
    data: Callable[[Any], tuple[Any, ...]] | None = None,
    build: Callable[..., object] | None = None,
) -> Callable[[_Class], _Class]:
    """Let a class pickle as this kind, which never changes once it is released.

    `data` gives the arguments from which `build`, or else the class itself, makes an equal object. Without
    `data`, the attributes are stored, but no cached property.
    """

    def register(cls: _Class) -> _Class:
        arguments = data or _attributes
        _BUILDERS[kind] = (build or cls) if data else partial(_with_attributes, cls)
        copyreg.pickle(cls, lambda thing: (restore, (kind, VERSION, arguments(thing))))
        if issubclass(cls, Exception):  # Dask replaces that entry for every error, and then asks the class.
            cls.__reduce__ = copyreg.dispatch_table[cls]  # type: ignore[method-assign, assignment]
        return cls

    return register


def _attributes(thing: Any) -> tuple[dict[str, Any]]:
    cls = type(thing)
    if not hasattr(thing, "__dict__"):
        return ({name: getattr(thing, name) for name in cls.__slots__},)
    state = thing.__getstate__() or {}
    return (
        {name: state[name] for name in state if not isinstance(getattr(cls, name, None), cached_property)},
    )


def _with_attributes(cls: type, attributes: dict[str, Any]) -> object:
    thing: object = object.__new__(cls)
    for name, value in attributes.items():
        object.__setattr__(thing, name, value)  # It may be frozen.
    return thing


def restore(kind: str, version: int, data: tuple[Any, ...]) -> object:
    """The object that was pickled with this data. Every new pickle names this function, so it stays here."""
    if kind not in _BUILDERS:
        _import_until_known(kind)
    if version > VERSION or kind not in _BUILDERS:
        raise InputError(f"a later version of ringlab pickled this {kind}: upgrade ringlab to open it")
    return _BUILDERS[kind](*data)


def _import_until_known(kind: str) -> None:
    for part in (
        *import_module("ringlab")._PARTS,
        "minlin.arrays",
        "minlin.bergen",
        "minlin.majority",
        "minlin.reductions",
    ):
        import_module(f"ringlab.{part}")
        if kind in _BUILDERS:
            return


class Discarded:
    """Stands for a class of intermediate results, which the object that held them computes anew."""

    def __new__(cls, *arguments: object) -> "Discarded":
        return super().__new__(cls)

    def __setstate__(self, state: object) -> None:
        pass


def _moved(module: str, name: str) -> object:
    """What the table has for a name that this module lacks."""
    place = MOVED.get(f"{module.removeprefix('ringlab.')}:{name}")
    if place is None:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    new_module, new_name = place.split(":")
    return getattr(import_module(f"ringlab.{new_module}"), new_name)


class _Loader:
    """Load a module as usual, but with its old names too. One that is gone has no code to run."""

    def __init__(self, usual: Any) -> None:
        self._usual = usual

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module = ModuleType(spec.name)
        vars(module)["__getattr__"] = partial(_moved, spec.name)
        return module

    def exec_module(self, module: ModuleType) -> None:
        if self._usual is not None:
            self._usual.exec_module(module)

    def __getattr__(self, name: str) -> object:
        return getattr(self._usual, name)


class _Finder:
    """Find the modules that the table names, and the packages that held them."""

    def __init__(self) -> None:
        paths = [row.partition(":")[0].split(".") for row in MOVED]
        self._modules = {".".join(["ringlab", *path[: i + 1]]) for path in paths for i in range(len(path))}

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> Any:
        if name not in self._modules:
            return None
        spec: Any = PathFinder.find_spec(name, path) or ModuleSpec(name, None, is_package=True)
        spec.loader = _Loader(spec.loader)
        return spec


def follow_moved_names() -> None:
    """Make the old names importable. No module outside ringlab is affected."""
    sys.meta_path.insert(0, _Finder())
