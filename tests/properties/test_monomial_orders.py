import json
import pickle
import random
from itertools import islice, permutations, product

import networkx as nx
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
from ringlab.properties.partitions import MergingPartition, OrderPartition, catalog_order, check_partition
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


def is_matching(partition, elements, table):
    """The definition, on every element. `table` has the places of all products."""
    cosets = list(map(partition.class_of, elements))
    names = list(map(cosets.index, cosets))
    assert all(a in c and names.count(n) == c.order for a, c, n in zip(elements, cosets, names, strict=True))
    for row in table:
        edges = {(names[p], names[image]) for p, image in enumerate(row)}
        targets = [target for _, target in edges if elements[target]]
        if len(edges) != len(set(names)) or len(targets) != len(set(targets)):
            return False
    return True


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
        matching = is_matching(partition, elements, table)
        assert bool(check_partition(order, classes)) == matching
        outcomes.add(matching)
        if found := partition.mismatch():
            p, q, r = found
            assert (p * r or q * r) and (q in partition.class_of(p)) != (q * r in partition.class_of(p * r))
    assert True in outcomes and (False in outcomes or ring.characteristic == 3)


def members(pattern, field):
    return set(product(*(field if c == "*" else c for c in pattern)))


def all_splittings(left, patterns, field):
    """Every way to split a set of lists of coefficients into patterns."""
    if not left:
        yield []
    for pattern in patterns if left else ():
        if min(left) in (covered := members(pattern, field)) and covered <= left:
            yield from ([pattern, *rest] for rest in all_splittings(left - covered, patterns, field))


@pytest.mark.parametrize(
    "text",
    [
        "GF(2)[x,y]/((x,y)^3)",
        "GF(2)[x,y]/(x^4, x^2*y, y^2)",
        "GF(2)[x,y]/(x^4, x*y, y^2)",
        "GF(2)[x,y]/(x^4, x^2*y, x*y^2, y^3)",
        "GF(3)[x,y]/(x^3, x*y, y^2)",
    ],
)
def test_the_search_for_classes_against_all_partitions(text):
    ring, found_some = rl.ring(text), False
    elements, field = list(ring), [str(c) for c in ring.monomials.field]
    table = [[elements.index(p * r) for p in elements] for r in elements]
    for order in monomial_orders(ring):
        widths = [len(order.levels[i]) for i in order.cycle_levels]
        if sum(widths) > 5 or max(widths, default=0) > 3:
            continue
        choices = [
            all_splittings(members("*" * n, field) - {("0",) * n}, [*product([*field, "*"], repeat=n)], field)
            for n in widths
        ]
        every = [dict(zip(order.cycle_levels, choice, strict=True)) for choice in product(*choices)]
        good = [classes for classes in every if check_partition(order, classes)]
        found = rl.find_partition(order)
        assert (found is None) == (not good)
        if found is not None:
            found_some = True
            assert is_matching(OrderPartition(order, found), elements, table)
            for classes, level in product(good, found):  # It is the finest.
                larger = [members(pattern, field) for pattern in classes[level]]
                assert all(any(members(pattern, field) <= c for c in larger) for pattern in found[level])
        for classes in good[:: 1 + len(good) // 3]:
            witness = rl.bergen_witness(ring, order=order, classes=classes)
            witness.check(ring)
            assert set(witness.levels[0].cosets()) == set(map(OrderPartition(order, classes).class_of, ring))
            assert all("".join(pattern) in str(witness) for level in classes.values() for pattern in level)
    assert found_some


def test_the_appendix_is_found_again():
    for name in ("R_KNT", "R_347"):
        order, classes = catalog_order(name)
        found = find_monomial_order(name)
        assert [set(found[i]) for i in found.cycle_levels] == [set(order[i]) for i in order.cycle_levels]
    assert {i: set(found) for i, found in rl.find_partition(order).items()} == {
        i: set(printed) for i, printed in classes.items()
    }
    witness = rl.bergen_witness("R_347", order=order, classes=classes)
    assert [level.classes for level in witness.levels] == [*range(40, 19, -1), 25, 18, 512]
    assert ", ".join(classes[24]) in str(witness)
    assert "y*z^4, x*y^2, x^2*z" in str(witness) and "**10" in witness._repr_html_()
    assert r"\verb|**10|" in witness.latex() and "0*1" in str(rl.bergen_witness("R_KNT"))


@pytest.mark.parametrize(
    ("name", "field"), [("not_convex_24", 2), ("n_hole_26", 2), ("R_KNT", 3), ("not_convex_24", 4)]
)
def test_a_witness_from_an_order_is_checked_after_it_is_stored(name, field):
    ring = rl.catalog()[name].over(field)
    order = find_monomial_order(ring)
    witness = rl.bergen_witness(ring, order=order, classes=rl.find_partition(order))
    assert witness == rl.bergen_witness(ring, order=order) == pickle.loads(pickle.dumps(witness))
    data = json.loads(json.dumps(witness.to_dict()))
    rl.Certificate.from_dict(data, ring).check(ring)
    with pytest.raises(rl.CertificateError, match="multiplying"):
        rl.Certificate.from_dict(data | {"order": data["order"][:1] + data["order"][:0:-1]}, ring).check(ring)
    del data["levels"][0]["merged"][-1]
    with pytest.raises(rl.CertificateError):
        rl.Certificate.from_dict(data, ring).check(ring)


def test_verify_takes_a_witness_and_its_file(tmp_path):
    witness = rl.bergen_witness("R_KNT", order=find_monomial_order("R_KNT"))
    witness.save(path := tmp_path / "witness.json")
    for given in (witness, path, rl.is_bergen("R_KNT")):
        assert rl.verify(given).to_dict()["verified"]["bergen"] == "yes"
    data = json.loads(path.read_text())
    for change in ({"gamma": 2}, {"remark": "trust me"}):
        with pytest.raises(rl.CertificateError):
            rl.verify(data | {"certificate": data["certificate"] | change})
    with pytest.raises(rl.CertificateError):
        rl.verify(data | {"ring": str(rl.ring("R_347"))})
    with pytest.raises(rl.InputError, match="lacks its ring"):
        rl.verify(witness.to_dict())


def test_orders_with_ties_above_the_socle():
    """There the classes are split on the way down, or the general search takes over."""
    tie_of_multipliers = monomial_order(
        "GF(2)[x,y,z]/((x,y,z)^4)",
        "1 < x < z < y < x^2 < x*z < z^2 < {x*y, y*z} < y^2 < x^3 < x^2*z"
        "< {x^2*y, x*y^2, x*y*z, x*z^2, y^3, y^2*z, y*z^2, z^3}",
    )
    for order in [tie_of_multipliers, *monomial_orders("GF(2)[x,y]/((x,y)^4)")]:
        assert rl.verify(rl.bergen_witness(order.ring, order=order)).summary.startswith(
            "verified: bergen yes"
        )


def test_merging_fails_exactly_if_no_coarser_classes_are_a_matching():
    order, field = monomial_order("GF(2)[x,y]/((x,y)^3)", "1 < x < y < {x^2, x*y, y^2}"), "01"
    every = list(all_splittings(members("***", field) - {("0",) * 3}, [*product("01*", repeat=3)], field))
    good = [
        [members(p, field) for p in patterns] for patterns in every if check_partition(order, {3: patterns})
    ]
    outcomes = set()
    for patterns in every:
        is_possible = any(
            all(any(members(p, field) <= c for c in larger) for p in patterns) for larger in good
        )
        assert MergingPartition(order, OrderPartition(order, {3: patterns}).patterns).close() == is_possible
        outcomes.add(is_possible)
    assert outcomes == {True, False}


def test_what_gives_no_witness():
    order, classes = catalog_order("R_347", as_printed=True)
    with pytest.raises(rl.InputError, match="110 twice"):
        rl.bergen_witness("R_347", order=order, classes=classes)
    with pytest.raises(rl.InputError, match="order="):
        rl.bergen_witness("R_347", classes=classes)
    with pytest.raises(rl.RinglabError):
        rl.bergen_witness("R_KNT", order=order)
    with pytest.raises(rl.InputError, match="find_monomial_order"):
        rl.find_partition("R_347")
    with pytest.raises(rl.TimeLimitError):
        rl.find_partition(order, time_limit=0)
    with pytest.raises(rl.LimitError, match="listing"):
        rl.find_partition(find_monomial_order(rl.catalog()["R_347"].over(101)))


@pytest.mark.parametrize("name", ["R_KNT", "R_347", "not_convex_24", "n_hole_26"])
def test_the_products_that_force_a_cycle(name):
    cycles = pickle.loads(pickle.dumps(forced_cycles(name)))
    for number, cycle in enumerate(cycles):
        graph = nx.DiGraph()
        for a, b, killer, factor in cycles.ties(number):
            assert a * killer and not b * killer and f"{a * factor} ⪯ {b * factor}" in repr(cycles)
            graph.add_edge(a * factor, b * factor)
        assert set(graph) == set(map(cycles.staircase.monomials.element, cycle))
        assert nx.is_strongly_connected(graph)


@pytest.mark.parametrize("text", ["GF(2)[x,y,z]/((x,y,z)^7)", "GF(32003)[x,y]/((x,y)^4)", "GF(4)[x]/(x)"])
def test_an_order_without_ties_needs_no_listing(text):
    order = find_monomial_order(text)
    assert rl.find_partition(order) == {}
    witness = rl.bergen_witness(text, order=order, classes={})
    assert rl.verify(witness)
    assert witness[0].classes == 1 + (order.ring.monomials.field.order - 1) * len(order)
