"""What the commands print, and how they end."""

from threading import Event

from ringlab.jsonfiles import json_text

ANSWERED, CHECK_FAILED, BAD_INPUT, LEFT_OPEN = range(4)

printed = Event()
"""Whether the one JSON object is out, so that a later error must not add another."""


def print_json(data: object) -> None:
    print(json_text(data))
    printed.set()
