"""What the commands print, and how they end."""

import json
from threading import Event

ANSWERED, CHECK_FAILED, BAD_INPUT, LEFT_OPEN = range(4)

printed = Event()
"""Whether the one JSON object is out, so that a later error must not add another."""


def print_json(data: object) -> None:
    print(json.dumps(data, indent=1))
    printed.set()
