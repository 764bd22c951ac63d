"""What an object says when it is asked, as plain data that one version of ringlab can hand to another."""

import inspect
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice

import ringlab as rl

MOST_ITEMS = 40
# These change the object, or answer differently from call to call.
NOT_QUESTIONS = {"clear", "random_element", "save", "write", "to_csv", "to_galois", "to_sympy", "toggle"}
# These lead to the insides, which were never promised.
INSIDES = {"algebra", "args", "local", "network", "right", "span", "stage", "vector", "vectors"}


def is_ours(thing):
    return type(thing).__module__.startswith("ringlab")


def questions(thing):
    """The public attributes, and the methods that need no argument."""
    for name in dir(thing):
        if name.startswith("_") or name in NOT_QUESTIONS | INSIDES:
            continue
        member = inspect.getattr_static(thing, name, None)
        if not inspect.isfunction(member):
            yield name
        else:
            _, *parameters = inspect.signature(member).parameters.values()
            if all(parameter.default is not parameter.empty for parameter in parameters):
                yield name
    yield from (name for name in ("__iter__", "__repr__", "__str__", "_repr_html_") if hasattr(thing, name))


def ask(thing, name):
    answer = getattr(thing, name)
    if inspect.isfunction(inspect.getattr_static(thing, name, None)):
        answer = answer()
    return list(islice(answer, MOST_ITEMS)) if isinstance(answer, Iterator) else answer


def plain(value):
    """The mathematics in a value. Sentences and other objects become None, since their wording may change."""
    if isinstance(value, bool | int | Fraction):
        return value
    if isinstance(value, rl.Element | rl.Ideal | rl.Coset | rl.Ring | rl.Equation):
        return str(value)
    if isinstance(value, str):
        return str(value) if value.isidentifier() else None
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in islice(value.items(), MOST_ITEMS)}
    if isinstance(value, set | frozenset):
        return sorted(map(plain, value), key=repr)[:MOST_ITEMS]
    if isinstance(value, list | tuple):
        return [plain(item) for item in value[:MOST_ITEMS]]
    return None


def agrees(then, now):
    """Whether `now` says all that `then` does. A dictionary may have gained keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        return all(agrees(value, now.get(key)) for key, value in then.items())
    if isinstance(then, list) and isinstance(now, list):
        is_prose = then and all(item is None for item in then)
        return bool(now) if is_prose else len(then) == len(now) and all(map(agrees, then, now))
    return then is None or then == now
