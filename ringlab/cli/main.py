"""Chooses a command, and turns errors into messages and exit statuses."""

import gc
import io
import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from importlib import import_module

from ringlab import __version__
from ringlab.budget import limits
from ringlab.cli.output import BAD_INPUT, CHECK_FAILED, LEFT_OPEN, check_files, print_json, printed
from ringlab.errors import CertificateError, RinglabError, TimeLimitError, UndecidedError, UnverifiedError
from ringlab.markup import whole_tables

# Each is a module of this package, imported only when it is chosen.
COMMANDS = {
    "info": "a ring's order, structure and invariants, with no search",
    "export": "write a ring for Singular, Macaulay2, Sage, Magma or LaTeX",
    "classify": "decide Bergen, lineal, Helly and more, with certificates",
    "verify": "check a report, a census, a search or a proof of an optimum",
    "plot": "draw a ring's staircase, or another figure of it",
    "solve": "delete the fewest equations from a system",
    "census": "count the small rings that have each property",
    "search": "find the smallest rings that match a query",
    "atlas": "list the commutative rings of an order below 512",
    "identify": "find a ring's label in the atlas, with an isomorphism",
    "paper": "recompute the paper's examples, tables and figures",
    "catalog": "list the named rings",
}

_EPILOG = """\
examples:
  ringlab classify 'GF(2)[x,y]/(x^3, x*y, y^3)'
  ringlab plot R_347 -o r347.png

exit status: 0 answered, 1 a check failed, 2 bad input, 3 a limit left part of the answer open"""

_STATUSES = (
    (CertificateError, CHECK_FAILED),
    (TimeLimitError, LEFT_OPEN),
    (UnverifiedError, LEFT_OPEN),
    (UndecidedError, LEFT_OPEN),
)


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    if not value.isdecimal():
        raise ArgumentTypeError(f"{text!r} is not of the form dimension=20000")
    return name.replace("-", "_"), int(value)


def build_parser(configured: Sequence[str]) -> ArgumentParser:
    """The parser, with the arguments of the commands named."""
    parser = ArgumentParser(
        prog="ringlab",
        description="Finite commutative rings and MinLin.",
        epilog=_EPILOG,
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"ringlab {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name in configured:
            module = import_module(f"ringlab.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
            command.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
            command.add_argument(
                "--limit",
                type=_limit,
                action="append",
                default=[],
                metavar="NAME=N",
                help="change a limit on size",
            )
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status."""
    # Orders may have more digits than Python prints by default. A caller's own setting comes back afterwards.
    most_digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return _run(list(sys.argv[1:] if argv is None else argv), owns_process=argv is None)
    finally:
        sys.set_int_max_str_digits(most_digits)


@contextmanager
def _loading_for_good() -> Iterator[None]:
    """A process keeps its modules, and searching them for garbage would add a sixth to a short command."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _run(words: list[str], *, owns_process: bool) -> int:
    """Run a command. An error becomes one line on standard error, and an exit status."""
    printed.clear()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _loading_for_good() if owns_process else nullcontext():
            arguments = build_parser(words[:1]).parse_args(words)
        check_files(arguments)
        with limits(**dict(arguments.limit)), whole_tables(not sys.stdout.isatty()):
            status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except RinglabError as error:
        message = str(error)
        status = next((code for kind, code in _STATUSES if isinstance(error, kind)), BAD_INPUT)
    except KeyboardInterrupt:
        message, status = "interrupted", LEFT_OPEN
    except MemoryError:
        message, status = "the memory ran out", LEFT_OPEN
    except OSError as error:  # Standard output is full, or its reader has left as `head` does.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would complain at exit
        if isinstance(error, BrokenPipeError):
            return LEFT_OPEN
        message, status = str(error), BAD_INPUT
    print(f"ringlab {' '.join(words[:1])}: {message}", file=sys.stderr)
    if "--json" in words and status != BAD_INPUT and not printed.is_set():
        print_json({"error": message})
    return status
