"""Computing the atlas from nothing, in steps that are kept in a folder."""

import gzip
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from more_itertools import chunked

from ringlab.algebra.integers import factor, logarithm
from ringlab.budget import current_limits, limits
from ringlab.certificates.base import require
from ringlab.errors import InputError, UndecidedError
from ringlab.files import FilePath, check_outputs, make_folder, read_text, write_file
from ringlab.progress import progress_bar
from ringlab.properties import classify, generated_lattice
from ringlab.rings import as_ring
from ringlab.rings.atlas_labels import FILE_NAME, AtlasRow
from ringlab.rings.catalog import catalog_folder
from ringlab.rings.isomorphism import automorphism_group
from ringlab.rings.presented import PresentedRing
from ringlab.small_rings.atlas.entries import STORED
from ringlab.small_rings.atlas.identification import fingerprint
from ringlab.small_rings.atlas.mass_formula import mass_counts
from ringlab.small_rings.enumeration.extensions import covering
from ringlab.small_rings.enumeration.local_rings import Kind, kinds, texts_of_kind

_ROWS_IN_A_STEP = 200
# The ring of order 128 with six variables has this many extensions.
_WIDEST = 2**22


def _computed_row(label: str, text: str, kind: Kind) -> AtlasRow:
    """The invariants and answers of a ring. The certificate of each answer is checked."""
    ring = as_ring(text)
    assert isinstance(ring, PresentedRing)
    report = classify(ring)
    if report.interrupted:
        raise KeyboardInterrupt
    best, published = report.complexity, report.complexity.published
    if report.undecided() or published is None or "undecided" in (best.approximable, published.approximable):
        raise UndecidedError(f"a limit left an answer undecided for {label}, {text}")
    report._check()

    held = {name for name, verdict in report.items() if verdict.answer == "yes"}
    # A tangle gives three annihilators that break the distributive law.
    if "helly" in held and generated_lattice(ring).is_distributive():
        held.add("distributive")
    # For the ring P/I, the number of relations is the dimension of I/mI over the residue field.
    cover = PresentedRing(covering(ring._presentation, kind.prime))
    return AtlasRow(
        label=label,
        presentation=text,
        characteristic=str(ring.characteristic),
        residue_order=str(kind.prime**kind.degree),
        hilbert_function=",".join(map(str, ring.hilbert_function())),
        socle_dimension=str(ring.socle_dimension()),
        variables=str(kind.variables),
        relations=str(logarithm(cover.order // ring.order, kind.prime**kind.degree)),
        automorphisms=str(automorphism_group(ring).order),
        fingerprint=fingerprint(ring),
        properties=",".join(name for name in STORED if name in held),
        approximability=best.approximable,
        published=published.approximable,
    )


def _computed_lines(rings: Iterable[tuple[str, str, Kind]]) -> Iterator[str]:
    return ("\t".join(_computed_row(*ring)) for ring in rings)


def _kept(path: Path, compute: Callable[[], Iterable[str]]) -> list[str]:
    """The lines of a step. A file is written whole or not at all, so one that exists is finished."""
    if not path.exists():
        write_file(path, "".join(f"{line}\n" for line in compute()))
    return read_text(path).splitlines()


def _rows_of_order(order: int, folder: Path, progress: bool | None) -> list[AtlasRow]:
    """Enumerate the local rings of an order, then classify them. Finished steps are read from the folder."""
    shown = partial(progress_bar, progress)
    rings: list[tuple[str, str, Kind]] = []
    for kind in shown(list(kinds(order)), desc=f"listing order {order}"):
        path = folder / f"rings-{order}-{kind.degree}-{kind.variables}.txt"
        for text in _kept(path, partial(texts_of_kind, kind)):
            rings.append((f"{order}.{len(rings) + 1}", text, kind))

    rows = []
    for step in shown(list(chunked(rings, _ROWS_IN_A_STEP)), desc=f"classifying order {order}"):
        path = folder / f"rows-{step[0][0]}.tsv"
        columns = [line.split("\t") for line in _kept(path, partial(_computed_lines, step))]
        is_whole = all(len(values) == len(AtlasRow._fields) for values in columns)
        if not is_whole or [values[:2] for values in columns] != [[label, text] for label, text, _ in step]:
            raise InputError(f"{path} is not from this computation: remove it, or use an empty folder")
        rows += [AtlasRow(*values) for values in columns]
    return rows


def rebuild(
    folder: FilePath, orders: Sequence[int], *, progress: bool | None = None
) -> dict[int, list[AtlasRow]]:
    """Compute the local rings that the rings of these orders are products of, and write them as an atlas.

    The shipped atlas is not read. Each order must pass the mass formula. The file goes into the folder,
    beside the finished steps, from which a later call resumes.
    """
    path = make_folder(folder)
    check_outputs([path / FILE_NAME], {"the shipped atlas": catalog_folder() / FILE_NAME})
    prime_powers = {p**k for order in orders for p, top in factor(order) for k in range(1, top + 1)}
    rows: dict[int, list[AtlasRow]] = {}
    with limits(listing=max(_WIDEST, current_limits().listing)):
        for order in sorted(prime_powers):
            rows[order] = _rows_of_order(order, path, progress)
            for count in mass_counts(order, rows.__getitem__):
                require(count.mass == count.ideals, f"the rings of order {order} fail the mass formula")

    lines = [
        "\t".join(row) + "\n"
        for row in [AtlasRow._fields, *(row for group in rows.values() for row in group)]
    ]
    write_file(path / FILE_NAME, gzip.compress("".join(lines).encode(), mtime=0))
    return rows
