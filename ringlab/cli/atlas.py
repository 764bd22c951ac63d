"""`ringlab atlas`."""

import re
from argparse import ArgumentParser, Namespace
from collections import Counter

from ringlab.cli.options import add_outputs, add_progress
from ringlab.cli.output import ANSWERED, CHECK_FAILED, print_json, show
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.atlas_labels import bare_label, factors_of, local_rows
from ringlab.small_rings.atlas import Atlas, atlas
from ringlab.small_rings.atlas.selection import chosen_orders
from ringlab.tables import Table


def configure(parser: ArgumentParser) -> None:
    """The arguments that choose rings of the atlas, or rebuild it."""
    add = parser.add_argument
    add(
        "which",
        nargs="?",
        metavar="ORDER",
        help="an order such as 64, a range such as 2-64, or a label such as 64.17 (default: every order)",
    )
    add("query", nargs="?", metavar="QUERY", help="only the rings that match this, as in `search`")
    add("--query", dest="named_query", metavar="QUERY", help="the same, where no order is given")
    add("--counts", action="store_true", help="print only the number of rings of each order")
    add_outputs(parser)
    add("--rebuild", metavar="FOLDER", help="compute these orders anew in this folder, and compare them")
    add_progress(parser)


def _orders(text: str | None) -> list[int]:
    if text is None:
        return chosen_orders(None)
    match = re.fullmatch(r"([0-9]{1,100})(?:(?:-|–|\.\.)([0-9]{1,100}))?", text.strip())
    if match is None:
        raise InputError(
            f"{shorten(text)!r} is not an order such as 64 or a range such as 2-64. "
            "Give a query after the order, or with --query"
        )
    first = int(match[1])
    last = first if match[2] is None else int(match[2])
    if first > last:
        raise InputError(f"the range {shorten(text)} is empty")
    return chosen_orders(range(first, last + 1))


def _rebuild(arguments: Namespace) -> int:
    """Compute some orders anew. The check fails if they differ from the shipped atlas."""
    from ringlab.small_rings.atlas.rebuilding import rebuild  # The searches would slow every other run.

    rebuilt = rebuild(arguments.rebuild, _orders(arguments.which), progress=arguments.progress)
    differing = [order for order, rows in rebuilt.items() if tuple(rows) != local_rows(order)]
    count = sum(map(len, rebuilt.values()))
    if arguments.json:
        print_json({"format": 1, "orders": list(rebuilt), "local_rings": count, "differing": differing})
    else:
        print(f"Local rings rebuilt: {count:,}. Every order passes the mass formula.")
        if differing:
            print(f"These orders differ from the shipped atlas: {', '.join(map(str, differing))}.")
        else:
            print("They agree with the shipped atlas.")
    return CHECK_FAILED if differing else ANSWERED


def _print_counts(entries: Atlas, orders: list[int], arguments: Namespace) -> None:
    totals = Counter(entry.order for entry in entries)
    local = Counter(entry.order for entry in entries if len(entry.factors) == 1)
    rows = [(order, totals[order], local[order]) for order in sorted(totals)]
    for path in arguments.output:
        Table(["order", "rings", "local"], rows).save(path)
    if arguments.json:
        counts = [{"order": order, "total": totals[order], "local": local[order]} for order in orders]
        print_json({"format": 1, "counts": counts})
        return
    print("order  rings  local")
    for row in [*rows, ("all", totals.total(), local.total())]:
        print(*(f"{cell:>5}" for cell in row), sep="  ")


def run(arguments: Namespace) -> int:
    """Rebuild, show one ring, count or list, as the arguments say."""
    if arguments.query is not None and arguments.named_query is not None:
        raise InputError("give one query, and join its parts by `and`")
    query = arguments.named_query if arguments.query is None else arguments.query
    if arguments.rebuild is not None:
        if query is not None or arguments.counts or arguments.output:
            raise InputError("--rebuild takes orders, and no query, --counts or -o")
        return _rebuild(arguments)
    if label := arguments.which and bare_label(arguments.which):
        if query is not None or arguments.counts:
            raise InputError("a label names one ring, so it takes no query or --counts")
        factors_of(label)  # Says why, if no ring has the label.
        entries = Atlas([atlas(int(label.partition(".")[0]))[label]])
    else:
        orders = _orders(arguments.which)
        entries = atlas(orders, query)
        if arguments.counts or (arguments.which is None and query is None):
            _print_counts(entries, orders, arguments)
            return ANSWERED
    for path in arguments.output:
        entries.save(path)
    if arguments.json or not entries:
        show(arguments, entries)
    elif label:
        print(entries[0])
    else:  # No line wraps, since a program may read them.
        print("\n".join(f"{entry.label:<11}{entry.presentation}" for entry in entries))
    return ANSWERED
