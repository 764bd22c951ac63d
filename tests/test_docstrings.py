"""Every public name has a docstring, and every public function an example. pytest runs the examples."""

import inspect
from functools import cached_property
from importlib import import_module

MODULES = ["ringlab", "ringlab.minlin.bergen", "ringlab.minlin.reductions"]
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in map(import_module, MODULES)
    for name in module.__all__
}


def members(owner):
    """The methods and properties that ringlab's own classes give to a class."""
    bases = [base for base in owner.__mro__ if base.__module__.startswith("ringlab")]
    for name in {name for base in bases for name in vars(base) if not name.startswith("_")}:
        member = inspect.getattr_static(owner, name)
        if inspect.isroutine(member) or isinstance(member, property | cached_property):
            # One that overrides another is described by the docstring of that one.
            yield name, any(vars(base)[name].__doc__ for base in bases if name in vars(base))


def test_every_public_name_has_a_docstring():
    # A dataclass without one is given its signature.
    missing = [
        name for name, thing in PUBLIC.items() if (thing.__doc__ or "").startswith(f"{thing.__name__}(")
    ]
    missing += [name for name, thing in PUBLIC.items() if not thing.__doc__]
    assert missing == []


def test_every_public_method_has_a_docstring():
    classes = {name: thing for name, thing in PUBLIC.items() if inspect.isclass(thing)}
    found = {f"{name}.{member}": has for name, owner in classes.items() for member, has in members(owner)}
    assert len(found) > 300 and sorted(name for name, has in found.items() if not has) == []


def test_every_public_function_has_an_example():
    functions = {name: thing for name, thing in PUBLIC.items() if not inspect.isclass(thing)}
    assert len(functions) > 60
    assert [name for name, thing in functions.items() if ">>> " not in (thing.__doc__ or "")] == []
