"""The multipliers, or failing those the characters, that add a core up to a contradiction.

Both are members of a kernel over Z/m, where m is the characteristic. With n equations over a ring of
additive rank r, that is a Howell form of n*r rows.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import checkpoint
from ringlab.jsonfiles import Json
from ringlab.minlin.linear.arithmetic import ONE, Row
from ringlab.rings import Ring


def explained_core(ring: Ring, rows: Mapping[int, Row], core: Sequence[int]) -> Json:
    """The JSON of the rows with these numbers, which must be inconsistent."""
    numbers = sorted(core)
    chosen = [rows[number] for number in numbers]
    if multipliers := _multipliers(ring.algebra, chosen):
        return {"equations": numbers, "multipliers": [str(ring.element(y)) for y in multipliers]}
    tables = [_character_table(ring, values) for values in _characters(ring.algebra, chosen)]
    return {"equations": numbers, "characters": tables}


def _character_table(ring: Ring, values: Vector) -> dict[str, int]:
    ambient = ring.algebra.space
    return {str(ring.element(ambient.unit(index))): c for index, c in sorted(ambient.entries(values))}


def _first_lanes(rows: list[Row], rank: int) -> dict[int, int]:
    """Where the `rank` coordinates of each unknown begin."""
    unknowns = dict.fromkeys(unknown for row in rows for unknown in row if unknown != ONE)
    return {unknown: position * rank for position, unknown in enumerate(unknowns)}


def _blocks(algebra: Algebra, v: Vector, count: int) -> list[Vector]:
    """A long vector as its first pieces, each as long as an element."""
    stride = algebra.rank * algebra.space.width
    return [v >> position * stride & (1 << stride) - 1 for position in range(count)]


def _multipliers(algebra: Algebra, rows: list[Row]) -> list[Vector] | None:
    """Elements y with which the sum of y * row is a non-zero constant, if there are any.

    They exist for every core if the ring is self-injective, as Z/m and all chain rings are.
    """
    rank, modulus, width = algebra.rank, algebra.space.modulus, algebra.space.width
    first_lanes = _first_lanes(rows, rank)
    # A source is a multiplier for each row, and then the constant that they give.
    sources = space(modulus, (len(rows) + 1) * rank)
    constant_lane = len(rows) * rank
    graph = []
    for position, row in enumerate(rows):
        checkpoint()
        products = {unknown: algebra.multiples(a) for unknown, a in row.items()}
        constants = products.pop(ONE, [0] * rank)
        for k in range(rank):
            source = sources.unit(position * rank + k) | constants[k] << constant_lane * width
            image = sum(multiples[k] << first_lanes[u] * width for u, multiples in products.items())
            graph.append((source, image))

    relations = [v << lane * width for lane in first_lanes.values() for v in algebra.zero_ideal.basis]
    zero = Span.of(space(modulus, len(first_lanes) * rank), relations)
    for member in LinearMap(sources, graph, zero).kernel.rows.values():
        if algebra.reduce(member >> constant_lane * width):
            return _blocks(algebra, member, len(rows))
    return None


def _characters(algebra: Algebra, rows: list[Row]) -> list[Vector]:
    """For each row an additive map to Z/m, as its values on the basis, such that the sum is 0 = c, not 0.

    They exist for every core, since the characters of a finite abelian group separate a subgroup, here
    the possible left sides, from any element outside it.
    """
    rank, ambient, relations = algebra.rank, algebra.space, algebra.zero_ideal.basis
    first_lanes = _first_lanes(rows, rank)
    sources = space(ambient.modulus, len(rows) * rank + 1)
    constant_lane = len(rows) * rank
    free_lane = len(first_lanes) * rank
    graph = []
    for position, row in enumerate(rows):
        checkpoint()
        # Each lane of the image is one condition: a sum of values of the characters that must be 0.
        arguments = dict(enumerate(relations, free_lane))
        free_lane += len(relations)
        for unknown in row.keys() - {ONE}:
            arguments.update(enumerate(algebra.multiples(row[unknown]), first_lanes[unknown]))
        images: defaultdict[int, Vector] = defaultdict(int)
        for lane, argument in arguments.items():
            for k, c in ambient.entries(argument):
                images[k] |= c << lane * ambient.width
        for k, c in enumerate(ambient.coordinates(row.get(ONE, 0))):
            graph.append((sources.unit(position * rank + k) | c << constant_lane * ambient.width, images[k]))

    kernel = LinearMap(sources, graph, Span.of(space(ambient.modulus, free_lane))).kernel
    if constant_lane not in kernel.rows:
        raise AssertionError("the rows of a core have a common solution")
    return _blocks(algebra, kernel.rows[constant_lane], len(rows))
