"""What the commands print and write, and how they end."""

from argparse import Namespace
from threading import Event
from typing import Any

from ringlab.errors import InputError
from ringlab.files import check_outputs, is_same_file

ANSWERED, CHECK_FAILED, BAD_INPUT, LEFT_OPEN = range(4)

printed = Event()
"""Whether the one JSON object is out, so that a later error must not add another."""


def print_json(data: object) -> None:
    from ringlab.jsonfiles import json_text

    print(json_text(data))
    printed.set()


def show(arguments: Namespace, result: Any) -> None:
    """Print a result as text, or with --json its `to_dict`."""
    if arguments.json:
        print_json(result.to_dict())
    else:
        print(result)


class InputFile(str):
    """The type of an argument that names a file which the command reads."""


class OutputFile(str):
    """The type of an argument that names a file which the command writes."""


def check_files(arguments: Namespace) -> None:
    """Refuse an output that cannot be written, or that would replace an input or another output."""
    values = [*vars(arguments).values()]
    values += [item for value in values if isinstance(value, list) for item in value]
    inputs = {f"the input {path}": path for path in values if isinstance(path, InputFile) and path != "-"}
    outputs = [path for path in values if isinstance(path, OutputFile)]
    check_outputs(outputs, {**inputs, "standard input": 0, "standard output": 1})
    for role, path in inputs.items():
        if is_same_file(path, 1):
            raise InputError(f"standard output goes to {role}. Name another file")
