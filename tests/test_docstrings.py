"""Every public name has a docstring, and every public function an example. pytest runs the examples."""

import inspect
from functools import cached_property

import ringlab as rl
from docs.conf import INTERNAL, SECTIONS, documented

PUBLIC = {f"{part}.{name}": thing for part in SECTIONS for name, thing in documented(part).items()}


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


def test_the_reference_lists_every_public_name():
    assert set(rl.__all__) <= {name.rpartition(".")[2] for name in PUBLIC}


def test_what_the_reference_hides_exists():
    bases = {base.__name__: base for thing in PUBLIC.values() for base in getattr(thing, "__mro__", ())}
    for owner, hidden in INTERNAL.items():
        assert [name for name in hidden.split() if name not in inspect.getsource(bases[owner])] == [], owner
