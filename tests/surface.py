"""The public surface as a set of lines. `python -m tests.surface` pins it in data/public.json."""

import contextlib
import dataclasses
import inspect
import io
import json
from importlib import import_module
from pathlib import Path

from ringlab.cli.main import COMMANDS, build_parser, main
from tests.reference import DATA

MODULES = ["ringlab", "ringlab.minlin.bergen", "ringlab.minlin.reductions"]
SYSTEM = str(Path(__file__).parent.parent / "catalog" / "systems" / "z8-example.lin")
RUNS = [
    ["info", "Z/8"],
    ["classify", "R_APX"],
    ["verify", str(DATA / "formats" / "report-1-graded.json")],
    ["solve", SYSTEM],
    ["solve", "--method", "bergen", "--seed", "0", SYSTEM],
    ["census", "--variables", "2", "--dimension", "3"],
    ["census", "--order", "4"],
    ["search", "not helly"],
    ["catalog"],
]


def arguments(name, function):
    """A line for each parameter, with its place unless it is keyword-only."""
    with contextlib.suppress(ValueError):  # Built-in functions have no signature.
        for place, parameter in enumerate(inspect.signature(function).parameters.values()):
            where = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{place}: "
            if parameter.name not in ("self", "cls"):
                yield f"{name}({where}{parameter.name}{'=' * (parameter.default is not parameter.empty)})"


def python_names():
    for module in map(import_module, MODULES):
        for short in module.__all__:
            thing, name = getattr(module, short), f"{module.__name__}.{short}"
            yield name
            if not inspect.isclass(thing):
                yield from arguments(name, thing) if callable(thing) else ()
                continue
            if dataclasses.is_dataclass(thing):
                yield from (
                    f"{name}.{field.name}" for field in dataclasses.fields(thing) if field.name[0] != "_"
                )
            for owner in (base for base in thing.__mro__ if base.__module__.startswith("ringlab")):
                for member in (member for member in vars(owner) if member[0] != "_"):
                    yield f"{name}.{member}"
                    if inspect.isroutine(method := getattr(thing, member)) and callable(method):
                        yield from arguments(f"{name}.{member}", method)


def flags():
    for name, parser in build_parser(list(COMMANDS))._subparsers._group_actions[0].choices.items():
        yield from (f"ringlab {name} {flag}" for action in parser._actions for flag in action.option_strings)


def keys(data, path):
    for item in data if isinstance(data, list) else ():
        yield from keys(item, path)
    for key, value in data.items() if isinstance(data, dict) else ():
        yield f"{path}.{key}"
        if key not in ("certificate", "assignment"):
            yield from keys(value, f"{path}.{key}")


def json_keys():
    for words in RUNS:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            main([*words, "--json"])
        yield from keys(json.loads(printed.getvalue()), f"json {words[0]}")


def surface():
    return {*python_names(), *flags(), *json_keys()}


if __name__ == "__main__":
    (DATA / "public.json").write_text(json.dumps(sorted(surface()), indent=0) + "\n")
