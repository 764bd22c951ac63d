"""The paper's small rings: where they stand, their tables, annihilators and classes."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import combinations, product

from ringlab.certificates import Tangle
from ringlab.paper.claims import Drawing, Exhibits, braces, claim, disputed, has, verified
from ringlab.plots import plot_lattice, plot_table, plot_tangle, plot_zero_divisors
from ringlab.properties import bergen_witness, threshold_labelling
from ringlab.rings import Homomorphism, Ring, monomial_ring, ring
from ringlab.rings.isomorphism import fiber_product

# Table 1 as printed. A digit is an index into the elements.
_ELEMENTS = ("0", "1", "1 + x", "1 + y", "1 + x + y", "x", "y", "x + y")
_TABLES = {
    "+": "01234567 10567234 25076143 36705412 47650321 52143076 63412705 74321650",
    "*": "00000000 01234567 02143567 03412567 04321567 05555000 06666000 07777000",
}
_SQUARE_ZERO_CLASSES: list[Sequence[str]] = [["0"], ["x"], ["y"], ["x + y"], _ELEMENTS[1:5]]


def separations() -> Exhibits:
    """Rings that tell field, chain, lineal and Helly apart, with their annihilators and a tangle."""
    yield has("Z/8", field=False, chain=True, lineal=True)
    yield has(ring("square_zero"), chain=False, bergen=True, lineal=True)
    yield has("R_APX", lineal=False, helly=True)
    squares = ring("two_squares")
    yield has(squares, local=True, lineal=False, helly=False)

    killed = ring("square_zero").annihilator("x")
    yield claim(
        f"In {killed.ring}, Ann(x) has the elements 0, x, y and x + y.",
        set(killed) == set(map(killed.ring, ["0", "x", "y", "x + y"])),
        f"Ann(x) = {braces(killed)}",
    )

    x, y = squares.gens
    first, second = squares.annihilator(x), squares.annihilator(y)
    yield claim(
        f"In {squares}, neither of Ann(x) and Ann(y) includes the other.",
        not (first <= second or second <= first),
        f"Ann(x) = {first} and Ann(y) = {second}",
    )
    tangle = Tangle(x, y, x + y, x)
    sets = [set(coset) for coset in tangle.cosets()]
    yield claim(
        "There, Ann(x), Ann(y) and x + Ann(x + y) are a tangle.",
        all(a & b for a, b in combinations(sets, 2)) and not set.intersection(*sets),
        f"the sets are {', '.join(map(braces, sets))}",
    )
    yield Drawing(
        "tangle",
        "Any two of the three cosets meet, and no element is in all three.",
        partial(plot_tangle, tangle),
    )
    yield Drawing(
        "square",
        "The products x·x and y·y are 0 and x·y is not, so the ring is not lineal.",
        partial(plot_zero_divisors, squares),
    )


def operation_tables() -> Exhibits:
    """Table 1, entry by entry."""
    R = ring("square_zero")
    elements = [R(text) for text in _ELEMENTS]
    for name, table in (("addition", R.addition_table()), ("multiplication", R.multiplication_table())):
        place = [table.elements.index(a) for a in elements]
        printed = _TABLES[table.symbol].split()
        cells = product(range(len(elements)), repeat=2)
        agreed = sum(1 for i, j in cells if table[place[i]][place[j]] == elements[int(printed[i][j])])
        yield claim(
            f"The printed {name} table is that of {R}.",
            agreed == R.order**2,
            f"{agreed} of {R.order**2} entries agree",
        )
        yield Drawing(
            name, f"This is the {name} table of {R}.", partial(plot_table, R, operation=table.symbol)
        )
    yield claim(
        "Its additive group is Z/2 x Z/2 x Z/2.",
        (R.order, R.characteristic) == (8, 2),
        f"the order is {R.order} and the characteristic {R.characteristic}",
    )


def _partition(R: Ring, classes: Iterable[Iterable[object]]) -> set[frozenset[object]]:
    return {frozenset(map(R, members)) for members in classes}


def witnesses() -> Exhibits:
    """The printed classes of four small Bergen rings, on every level."""
    printed: dict[str, Sequence[Sequence[Iterable[object]]]] = {
        "GF(3)": [[[0], [1], [2]]],
        "Z/4": [[[0], [2], [1, 3]], [[0], [2]]],
        "Z/8": [[[0], [4], [2, 6], [1, 3, 5, 7]], [[0], [4], [2, 6]], [[0], [4]]],
        "square_zero": [_SQUARE_ZERO_CLASSES, _SQUARE_ZERO_CLASSES[:4]],
    }
    for name, levels in printed.items():
        R = ring(name)
        witness = bergen_witness(R)
        witness.check(R)
        found = [{frozenset(coset) for coset in level.cosets()} for level in witness.levels]
        yield claim(
            f"{R} has a Bergen witness whose first classes are {', '.join(map(braces, levels[0]))}.",
            found == [_partition(R, classes) for classes in levels],
            "\n".join(f"on {level.ideal}: {', '.join(map(str, level.cosets()))}" for level in witness.levels),
        )
    yield Drawing(
        "ideals",
        "This ring is Bergen, though its ideals do not form a chain.",
        partial(plot_lattice, "square_zero"),
    )


def weighted_rings() -> Exhibits:
    """Rings from weights and a threshold are Bergen, tried in two variables."""
    rings = [
        monomial_ring("GF(2)", ["x", "y"], weights=weights, threshold=threshold)
        for weights, threshold in product([(1, 1), (1, 2), (2, 3)], range(2, 6))
    ]
    rings = list(dict.fromkeys(rings))  # Different weights can give the same ring.
    bergen = [R for R in rings if verified(R)["bergen"]]
    chains = [R for R in rings if R.is_chain()]
    yield disputed(
        (
            "Weights and a threshold in two or more variables give a Bergen ring that is no chain ring.",
            bergen == rings and not chains,
        ),
        (
            "It is Bergen, and it is no chain ring if two or more variables are not zero.",
            bergen == rings and chains == [R for R in rings if R.zero in R.gens],
        ),
        f"of {len(rings)} such rings in x and y, {len(bergen)} are Bergen and {len(chains)} "
        f"are chain rings: {braces(chains)}",
    )


def labellings() -> Exhibits:
    """The threshold labelling of a ring of order 8."""
    R = ring("square_zero")
    labelling = threshold_labelling(R, "linear")
    labels = {text: labelling(text) for text in _ELEMENTS} if labelling else {}
    threshold = labelling.threshold if labelling else None
    yield claim(
        f"{R} has a linear threshold labelling with 0 on the units, 1 on x, y "
        "and x + y, and the threshold 2.",
        threshold == 2 and list(labels.values()) == [2, 0, 0, 0, 0, 1, 1, 1],
        ", ".join(f"L({text}) = {value}" for text, value in labels.items()),
    )


def classes_of_a_labelling() -> Exhibits:
    R = ring("square_zero")
    labelling = threshold_labelling(R, "linear")
    classes = list(labelling.classes()) if labelling else []
    yield claim(
        "That labelling puts the units in one class, and leaves every other element alone.",
        set(map(frozenset, classes)) == _partition(R, _SQUARE_ZERO_CLASSES),
        f"the classes are {', '.join(map(str, classes))}",
    )


def approximable_ring() -> Exhibits:
    """A fiber product that is not Bergen, and yet has a constant factor."""
    R = ring("R_APX")
    yield has(R, "R_APX", local=True, bergen=False)
    halves = [ring(f"GF(2)[{name}]/({name}^3)") for name in "xy"]
    fiber = fiber_product(*halves)
    x, y = halves[0]("x"), halves[1]("y")
    left, right = Homomorphism(R, halves[0], {"x": x, "y": 0}), Homomorphism(R, halves[1], {"x": 0, "y": y})
    pairs = {(left(a), right(a)) for a in R}
    yield claim(
        f"R_APX is the fiber product of {halves[0]} and {halves[1]} over GF(2).",
        len(pairs) == R.order == fiber.order and all(a.is_unit() == b.is_unit() for a, b in pairs),
        f"setting y = 0 and x = 0 maps its {R.order} elements to {len(pairs)} pairs, "
        f"and the product has {fiber.order}",
    )
    found = verified(R).complexity
    yield claim(
        "Min-2-Lin over R_APX has an FPT approximation within a constant, but under ETH none below 2.",
        (found.approximable, found.factor_at_least) == ("yes", 2),
        f"the hypotheses of the theorems hold: {found.summary()}",
    )


def direct_sum() -> Exhibits:
    found = verified(ring("Z/6")).complexity
    yield claim(
        "Over Z/6 the factor 2 is reached, and under ETH nothing less is.",
        found.factor_at_least == found.factor_at_most == 2,
        f"the hypotheses of the theorems hold: {found.summary()}",
    )
