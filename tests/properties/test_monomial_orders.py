import pickle
import random
from itertools import islice, permutations, product

import pytest
from more_itertools import set_partitions

import ringlab as rl
from ringlab.properties.orders import (
    check_monomial_order,
    find_monomial_order,
    forced_cycles,
    monomial_order,
    monomial_orders,
)
from ringlab.properties.partitions import OrderPartition, catalog_order, check_partition
from tests.geometry.shapes import is_weak_order

SQUARE_ZERO = "GF(2)[x,y]/(x^2, x*y, y^2)"


@pytest.mark.parametrize("text", ["GF(2)[x,y]/(x^3, x*y, y^2)", "GF(3)[x,y]/((x,y)^3)", "R_APX"])
def test_the_check_of_an_order_against_the_definition(text):
    ring = rl.ring(text)
    origin, *rest = ring.monomials.nonzero
    every = [[[origin], *order] for parts in set_partitions(rest) for order in permutations(parts)]
    accepted = [levels for levels in every if check_monomial_order(ring, levels)]
    assert accepted == list(filter(is_weak_order, every))
    assert {monomial_order(ring, levels) for levels in accepted} == set(monomial_orders(ring))
    assert (find_monomial_order(ring) is None) == (not accepted)


def test_ways_to_write_an_order():
    ring = rl.ring(SQUARE_ZERO)
    forms = (
        "1 < {x, y}",
        "1 ≺ y, x ≺ 0",
        [1, {"x", "y"}],
        [(0, 0), [ring("x"), (0, 1)], 0],
        [[[0, 0]], [[1, 0], [0, 1]]],
    )
    (order,) = {monomial_order(ring, form) for form in forms}
    assert check_monomial_order(ring, order) and pickle.loads(pickle.dumps(order)) == order
    assert [order.level_of(a) for a in ("1 + x", "y", 0)] == [0, 1, 2]
    for levels, fault in ("1 < x", "no level"), ("1 < x < y < x", "twice"), ("x < 1 < y", "1 alone"):
        assert fault in check_monomial_order(ring, levels).reason
    for levels in "1 < x + y", "1 < x^2 < y", "1 < t", "", 5, [1, None], [1, (1, 0, 0)], "1 < x":
        with pytest.raises(rl.InputError):
            monomial_order(ring, levels)


@pytest.mark.parametrize("name", ["R_KNT", "R_347"])
def test_the_papers_orders_and_classes(name):
    order, classes = catalog_order(name)
    assert is_weak_order(order.levels) and check_partition(order, classes)
    assert {frozenset(order.levels[i]) for i in order.cycle_levels} == set(
        map(frozenset, forced_cycles(name))
    )
    assert "x*z^2" in repr(order) and "111" in OrderPartition(order, classes)._repr_html_()


def test_the_annihilator_column_of_the_papers_table():
    expected = [
        0,
        1,
        2,
        3,
        4,
        5,
        6,
        7,
        8,
        8,
        9,
        10,
        10,
        11,
        11,
        12,
        12,
        13,
        13,
        14,
        14,
        14,
        14,
        15,
        15,
        15,
        15,
    ]
    assert list(catalog_order("R_347")[0].annihilator_indices) == expected


def test_faults_in_the_papers_classes():
    assert "110 twice" in check_partition(*catalog_order("R_347", as_printed=True)).reason
    order, classes = catalog_order("R_347")
    assert "miss 101" in check_partition(order, classes | {21: ["0*1", "*10", "100", "111"]}).reason
    assert "later levels" in check_partition(order, classes | {21: ["***"]}).reason
    finest = ["".join(bits) for bits in product("01", repeat=3)][1:]
    assert "multiplying by" in check_partition(order, classes | {21: finest, 25: finest}).reason
    for bad in {}, classes | {21: ["01"]}, classes | {21: "0*1"}, classes | {21: ["x01"]}, None:
        with pytest.raises(rl.InputError):
            check_partition(order, bad)
    with pytest.raises(rl.InputError, match="R_KNT"):
        catalog_order("R_APX")


def random_patterns(rng, field, width, start=()):
    """A random tree of patterns, in which a star is possible once some coefficient is not zero."""
    if len(start) == width:
        return [start] * (set(start) != {"0"})
    entries = "*" if set(start) - {"0"} and rng.random() < 0.6 else field
    return [p for entry in entries for p in random_patterns(rng, field, width, (*start, entry))]


@pytest.mark.parametrize(
    "text", ["GF(2)[x,y]/((x,y)^3)", "GF(2)[x,y]/(x^4, x^2*y, y^2)", "GF(3)[x,y]/(x^3, x*y, y^2)"]
)
def test_the_check_of_a_partition_against_the_matching_property(text):
    ring, rng, outcomes = rl.ring(text), random.Random(1), set()
    elements, field = list(ring), [str(c) for c in ring.monomials.field]
    table = [[elements.index(p * r) for p in elements] for r in elements]
    for order, _ in product(islice(monomial_orders(ring), 30), range(6)):
        classes = {i: random_patterns(rng, field, len(order.levels[i])) for i in order.cycle_levels}
        partition = OrderPartition(order, classes)
        cosets = list(map(partition.class_of, elements))
        assert all(
            a in coset and cosets.count(coset) == coset.order
            for a, coset in zip(elements, cosets, strict=True)
        )
        names, matching = list(map(cosets.index, cosets)), True
        for row in table:
            edges = {(names[p], names[image]) for p, image in enumerate(row)}
            targets = [target for _, target in edges if elements[target]]
            matching &= len(edges) == len(set(names)) and len(targets) == len(set(targets))
        assert bool(check_partition(order, classes)) == matching
        outcomes.add(matching)
        if found := partition.mismatch():
            p, q, r = found
            assert (p * r or q * r) and (q in partition.class_of(p)) != (q * r in partition.class_of(p * r))
    assert True in outcomes and (False in outcomes or ring.characteristic == 3)
