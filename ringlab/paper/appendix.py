"""The appendix: the orders of R_KNT and R_347, a ring that is not monomial, and a lattice."""

from collections.abc import Mapping
from functools import partial
from itertools import combinations, combinations_with_replacement, product
from math import prod

from ringlab.algebra.integers import equal_to
from ringlab.catalogs import catalog
from ringlab.certificates.levels import LevelRecord
from ringlab.certificates.witness import BergenWitness
from ringlab.geometry import Hyperplane
from ringlab.geometry.parallelograms import plus
from ringlab.markup import Html, html_table, mathematics
from ringlab.paper.claims import Claim, Drawing, Exhibits, Table, braces, claim, disputed, has
from ringlab.paper.geometry import described
from ringlab.plots import plot_lattice, plot_staircase
from ringlab.properties import (
    MonomialOrder,
    annihilator_chain,
    annihilator_lattice,
    bergen_witness,
    catalog_order,
    check_monomial_order,
    check_partition,
    forced_cycles,
    generated_lattice,
    staircase,
)
from ringlab.properties.lattices import Obstruction
from ringlab.properties.order_witnesses import tail, tail_record
from ringlab.properties.partitions import Classes, OrderPartition
from ringlab.rings import Ring, ring

# The column "Ann." of Table 2, as printed.
_INDICES = (0, 1, 2, 3, 4, 5, 6, 7, 8, 8, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 14, 14, 15, 15, 15, 15)


def _is_order(name: str) -> Exhibits:
    order, _ = catalog_order(name)
    verdict = check_monomial_order(name, order)
    yield claim(
        f"The printed levels are a weak monomial order of {name}.",
        verdict,
        f"{verdict.reason}; there are {len(order.levels)} levels, and the cycle levels "
        f"are {braces(order.cycle_levels)}",
    )


def appendix_witness(order: MonomialOrder, classes_from: Mapping[int, Classes], last: int) -> BergenWitness:
    """The witness whose i-th ideal has the monomials from level i on. Its last ideal has single elements.

    `classes_from` has the levels at which a partition begins. The ideals after them inherit it.
    """
    chain, records = annihilator_chain(order.ring), []
    for i in range(last):
        if i in classes_from:
            partition = OrderPartition(order, classes_from[i])
        records.append(tail_record(partition, i, chain if i in classes_from else None))
    ideal = tail(order, last)
    records.append(LevelRecord(ideal, ideal.order, "discrete"))
    return BergenWitness(
        prod(record.classes for record in records), tuple(records), chain, order=order.levels
    )


def _shown_witness(name: str, witness: BergenWitness) -> Exhibits:
    """The appendix's own witness, which must pass the same check as any other, beside the one found here."""
    doubt, found = witness._doubt(), bergen_witness(name)
    tops = [some.records[0].classes for some in (witness, found)]
    yield claim(
        f"Its chain of ideals, with these classes, is a witness that {name} is Bergen.",
        doubt is None,
        doubt
        or f"it has {tops[0]} top classes and γ {equal_to(witness.gamma)}; "
        f"the witness that ringlab finds has {tops[1]} and γ {equal_to(found.gamma)}",
    )
    yield Table(Html(witness._repr_html_()))


def _levels_drawing(name: str, order: MonomialOrder) -> Drawing:
    caption = f"Each non-zero monomial of {name} carries its level in the printed order."
    return Drawing("", caption, partial(plot_staircase, order.ring, color=order))


def knt() -> Exhibits:
    """R_KNT is Bergen, by its printed order and the classes of its cycle levels."""
    order, classes = catalog_order("R_KNT")
    yield from _is_order("R_KNT")
    verdict = check_partition(order, classes)
    yield claim("The printed classes of its cycle levels give a matching partition.", verdict, verdict.reason)
    forced = forced_cycles(order.ring)
    yield claim(
        "No order splits either cycle level.",
        {frozenset(order.levels[i]) for i in order.cycle_levels} == set(map(frozenset, forced)),
        "the annihilators alone tie "
        + " and ".join(braces(map(order.staircase.monomial, cycle)) for cycle in forced),
    )
    yield has("R_KNT", bergen=True)
    # Only maximal monomials are left from level 16 on.
    yield from _shown_witness("R_KNT", appendix_witness(order, {0: classes}, last=16))
    yield _levels_drawing("R_KNT", order)


def r347() -> Exhibits:
    """R_347 is Bergen, once one of its printed classes is corrected."""
    order, classes = catalog_order("R_347")
    printed = check_partition(*catalog_order("R_347", as_printed=True))
    corrected = check_partition(order, classes)
    yield disputed(
        ("The printed classes of the levels 21, 24 and 25 give a matching partition.", printed),
        ("They do with 10* in place of 1*0, on the levels 21 and 25.", corrected),
        f"as printed: {printed.reason}\nwith the correction: {corrected.reason}",
    )
    steps = order.staircase
    late = [point for level in order.levels[21:] for point in level]
    alive = [(p, r) for p, r in product(late, steps.nonzero[1:]) if steps.is_nonzero(plus(p, r))]
    levels, factors = {order.level_of_exponent[p] for p, _ in alive}, {steps.monomial(r) for _, r in alive}
    yield claim(
        "From level 21 on, a product with a monomial other than 1 is zero, but "
        "for z times the levels 21 and 22.",
        (levels, factors) == ({21, 22}, {"z"}),
        f"the non-zero products are of {braces(factors)} with the levels {braces(levels)}",
    )
    yield has("R_347", bergen=True)
    # From level 21 on, the appendix splits the levels 21 and 25 into all seven classes.
    split = classes | {level: [f"{bits:03b}" for bits in range(1, 8)] for level in (21, 25)}
    yield from _shown_witness("R_347", appendix_witness(order, {0: classes, 21: split}, last=24))


def table_of_347() -> Exhibits:
    """Table 2 is a weak monomial order, and has the right annihilator beside each level."""
    order, _ = catalog_order("R_347")
    yield from _is_order("R_347")
    agreed = sum(
        1 for found, printed in zip(order.annihilator_indices, _INDICES, strict=False) if found == printed
    )
    yield claim(
        "The second column gives the place of each level's annihilator in their chain.",
        order.annihilator_indices == _INDICES,
        f"{agreed} of {len(order.levels)} rows agree",
    )
    yield _levels_drawing("R_347", order)
    yield Table(
        html_table(("level", "annihilator", "monomials"), ([*map(mathematics, row)] for row in order.rows())),
    )


def huneke_swanson() -> Exhibits:
    """A lineal ring R that is not monomial, and the monomial ring R′ of which it is a quotient."""
    entry = catalog()["huneke_swanson"]
    for field in ("GF(2)", "GF(3)", "GF(4)"):
        yield has(entry.over(field), lineal=True)
    R, cover = entry.ring, ring("huneke_swanson_cover")
    x, y = R.gens
    weights = Hyperplane((3, 2), 8)
    wrong = [(a, b) for a, b in product(range(6), repeat=2) if bool(x**a * y**b) != weights.is_below((a, b))]
    yield claim(
        "There, x^a y^b is zero exactly when 3a + 2b ≥ 8.",
        not wrong,
        f"of the exponents up to (5, 5), {len(wrong)} break the rule",
    )
    yield described(
        "huneke_swanson_cover", "The same rule gives R′, the ring without x^2 + y^3.", weights.is_below
    )
    yield has(cover, "R′", fully_convex=True)
    onto = cover.projection("x^2 + y^3")
    pairs = list(combinations_with_replacement(cover.maximal_ideal(), 2))
    new = sum(1 for r, s in pairs if r * s != 0 and r * s in onto.kernel)
    yield claim(
        "Two non-units with the product 0 in R have it in R′ too.",
        not new and onto.target == R,
        f"over GF(2), {new} of the {len(pairs):,} pairs of non-units of R′ have a "
        "non-zero product that dies in R",
    )
    yield Drawing(
        "cover",
        "A line separates the exponents of the non-zero monomials of R′ from the others.",
        partial(plot_staircase, cover),
    )
    yield Drawing(
        "annihilators",
        "The annihilators of R form a chain.",
        partial(plot_lattice, R, kind="annihilators"),
    )


def lattice() -> Exhibits:
    """A Helly ring whose annihilators are not distributive."""
    R = ring("diamond")
    yield has(R, "GF(2)[x,y,z]/((x,y,z)^4, x*y*z)", z_hole_free=True, no_cancellations=True, helly=True)
    yield _annihilators_of_monomials(R)
    yield from _diamonds(R)


def _annihilators_of_monomials(R: Ring) -> Claim:
    """The printed formula for the annihilator of a monomial, tried on each that is not zero."""
    M, steps = R.maximal_ideal(), staircase(R)
    monomial = steps.monomials.element
    agreed = 0
    for point in steps.nonzero:
        printed = M ** (4 - sum(point))
        if max(point) <= 1:  # The monomial divides xyz.
            printed += R.ideal(monomial([1 - e for e in point]))
        if R.annihilator(monomial(point)) == printed:
            agreed += 1
    return claim(
        "A monomial m of degree d is killed by the (4 - d)th power of M, by xyz/m if "
        "that is a monomial, and by no more.",
        agreed == steps.dimension,
        f"true for {agreed} of the {steps.dimension} non-zero monomials",
    )


def _diamonds(R: Ring) -> Exhibits:
    """The annihilators have a diamond, and so do the ideals, but the lattice L′ between them has none."""
    M = R.maximal_ideal()
    middle = R.annihilator("x*y"), R.annihilator("x*z"), R.annihilator("y*z")
    pairs = list(combinations(middle, 2))
    meets, joins = {a & b for a, b in pairs}, {(a + b).annihilator().annihilator() for a, b in pairs}
    annihilators = annihilator_lattice(R)
    yield claim(
        "Ann(xy), Ann(xz) and Ann(yz) form a diamond between M^2 and M, so the "
        "annihilators are not distributive.",
        (meets, joins) == ({M**2}, {M}) and not annihilators.is_distributive(),
        f"the meets are {braces(meets)}, and the joins are {braces(joins)}; there are "
        f"{len(annihilators)} annihilators",
    )

    generated = generated_lattice(R)
    yield claim(
        "The lattice L′ that the annihilators generate by sums and intersections is distributive.",
        generated.is_distributive(),
        f"it has {len(generated)} members, and {'no' if generated.is_distributive() else 'an'} obstruction",
    )

    pairs = list(combinations(map(R.ideal, ["x^3", "y^3", "x^3 + y^3"]), 2))
    meets, joins = {a & b for a, b in pairs}, {a + b for a, b in pairs}
    yield claim(
        "The ideals (x^3), (y^3) and (x^3 + y^3) form a diamond too.",
        len(meets) == len(joins) == 1 and meets != joins,
        f"the meets are {braces(meets)}, and the sums are {braces(joins)}",
    )
    yield Drawing(
        "",
        "The marked diamond has Ann(xy) = (z) + M^2, Ann(xz) = (y) + M^2 and Ann(yz) = (x) + M^2.",
        partial(plot_lattice, R, kind="annihilators", mark=Obstruction("diamond", M**2, middle, M)),
    )
    yield Drawing(
        "generated",
        "Once the sums of annihilators are added, the lattice has no diamond and no pentagon.",
        partial(plot_lattice, R, kind="generated"),
    )
