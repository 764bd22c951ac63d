"""What the commands print, and how they end."""

import json

ANSWERED, CHECK_FAILED, BAD_INPUT, LEFT_OPEN = range(4)


def print_json(data: object) -> None:
    print(json.dumps(data, indent=1))
