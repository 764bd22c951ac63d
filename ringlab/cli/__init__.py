"""The `ringlab` command."""

from ringlab.cli.main import main

__all__ = ["main"]
