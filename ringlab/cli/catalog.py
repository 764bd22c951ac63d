"""`ringlab catalog`."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from ringlab.catalogs import catalog, load_catalog
from ringlab.cli.output import ANSWERED, InputFile, print_json
from ringlab.references import citations


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "text", nargs="?", default="", metavar="TEXT", help="only the entries that mention this"
    )
    parser.add_argument("--catalog", type=InputFile, metavar="FILE", help="list this catalog file instead")


def run(arguments: Namespace) -> int:
    entries = (load_catalog(arguments.catalog) if arguments.catalog else catalog()).filter(arguments.text)
    if arguments.json:
        cited = citations(entry.appears for entry in entries)
        print_json({"rings": [asdict(entry) for entry in entries], "paper": cited})
    else:
        print(entries if len(entries) else "no entry mentions that")
    return ANSWERED
