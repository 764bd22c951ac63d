"""Automorphism groups, against a search through all images and against known orders."""

from itertools import combinations_with_replacement
from math import prod

import pytest

import ringlab as rl
from tests.rings.samples import each_small_ring, tables_of


def extended(tables, generators, images):
    """The map that respects the tables and has these images, on all that it reaches, or None."""
    one = tables.index[tables.ring.one]
    f = {one: one}
    pending = [one]
    for a in pending:
        for table in (tables.add, tables.mul):
            for b, image in zip([one, *generators], [one, *images], strict=True):
                c, value = table[a][b], table[f[a]][image]
                if c not in f:
                    pending.append(c)
                if f.setdefault(c, value) != value:
                    return None
    return f


def all_automorphisms(tables):
    generators = []
    while missing := set(tables.all) - extended(tables, generators, generators).keys():
        generators.append(
            max(missing, key=lambda a: len(extended(tables, [*generators, a], [*generators, a])))
        )
    partial = [[]]
    for count in range(1, len(generators) + 1):
        tried = ([*images, b] for images in partial for b in tables.all)
        partial = [images for images in tried if extended(tables, generators[:count], images)]
    for images in partial:
        f = extended(tables, generators, images)
        if len(set(f.values())) == len(f) and all(
            f[table[a][b]] == table[f[a]][f[b]]
            for table in (tables.add, tables.mul)
            for a, b in combinations_with_replacement(tables.all, 2)
        ):
            yield tuple(f[a] for a in tables.all)


@each_small_ring
def test_against_all_images(name):
    tables = tables_of(name)
    group = rl.automorphism_group(tables.ring)
    found = [tuple(tables.index[f(a)] for a in tables.elements) for f in group]
    assert sorted(found) == sorted(all_automorphisms(tables)) and group.order == len(found)


def general_linear(n, q):
    return prod(q**n - q**i for i in range(n))


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("GF(32003)[x,y,z]/(x,y,z)^2", general_linear(3, 32003)),
        ("GF(9)[x,y]/(x,y)^3", 2 * general_linear(2, 9) * 9**6),
        ("GF(101)[x,y]/(x^2, y^2)", 2 * 100**2 * 101**2),
        ("GF(2^61 - 1)[x]/(x^4)", (2**61 - 2) * (2**61 - 1) ** 2),
        ("GR(8,6)", 6),
        ("GF(4)^5 x Z/4", 2**5 * 120),
    ],
)
def test_known_orders(text, order):
    group = rl.automorphism_group(text)
    assert group.order == order
    for f in group.generators:
        f._check()
        assert f in group


def test_a_limit_gives_no_smaller_group():
    with pytest.raises(rl.TimeLimitError, match="automorphisms"):
        rl.automorphism_group("R_347", time_limit=0)
    with pytest.raises(rl.LimitError, match="listing"):
        list(rl.automorphism_group("GF(2)[x]/(x^40)"))
