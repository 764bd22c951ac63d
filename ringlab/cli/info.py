"""`ringlab info`."""

from argparse import ArgumentParser, Namespace

from ringlab.budget import bounded, grace
from ringlab.cli.options import add_ring, add_time_limit, chosen_ring
from ringlab.cli.output import ANSWERED, LEFT_OPEN, print_json
from ringlab.markup import text_list
from ringlab.rings.summary import summary
from ringlab.small_rings.atlas.identification import label_text, quick_identification

_USUAL_SECONDS = 3


def configure(parser: ArgumentParser) -> None:
    add_ring(parser)
    add_time_limit(parser)


def run(arguments: Namespace) -> int:
    """Print the invariants that are found in time, and the ring's label in the atlas."""
    with grace(arguments.time_limit):
        ring = chosen_ring(arguments)
        # These three are always given. The other invariants are left out if they take long.
        with bounded("finding the maximal ideals"):
            structure = {"local": ring.is_local(), "field": ring.is_field(), "chain": ring.is_chain()}
    seconds = _USUAL_SECONDS if arguments.time_limit is None else arguments.time_limit
    facts, complete = summary(ring, seconds)
    found = quick_identification(ring)
    if arguments.json:
        values = {fact.key: fact.value for fact in facts}
        values |= {"label": found.label, "names": list(found.names)}
        print_json({"ring": str(ring), **values, **structure, "complete": complete})
    else:
        rows = [("ring", str(ring)), *((fact.name, fact.text) for fact in facts)]
        if found:
            rows.append(("label", label_text(found)))
        if not complete:
            rows.append(("others", f"not found within {seconds:g} s: raise --time-limit"))
        print(text_list(rows))
    # Without a time limit, only the cheap invariants were asked for.
    if complete or arguments.time_limit is None:
        return ANSWERED
    return LEFT_OPEN
