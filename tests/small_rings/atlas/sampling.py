"""Checks of the atlas that do not use the mass formula.

`python -m tests.small_rings.atlas.sampling 3000` identifies that many random rings, and then compares every
two entries that have the same invariants.
"""

import random
import sys
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations

import ringlab as rl
from ringlab.rings.atlas_labels import ORDERS, local_rows

# The prime, the degree of the residue field, the most variables, and the order to cut down to.
SHAPES = [(2, 1, 6, 256)] * 6 + [(2, 1, 5, 128)] * 2 + [(2, 1, 4, 64), (2, 2, 3, 256), (3, 1, 4, 243)]
SHAPES += [(5, 1, 2, 125), (7, 1, 2, 343)]


@cache
def free_ring(p, degree, variables, exponent):
    names, depth = ",".join("abcdef"[:variables]), {1: 7, 2: 5, 3: 4}.get(variables, 3)
    return rl.ring(f"GR({p**exponent},{degree})[{names}]/(({p},{names})^{depth})")


def random_local_ring(rng):
    """A truncated polynomial ring, modulo a few sparse relations and then random members of the socle."""
    p, degree, variables, order = rng.choice(SHAPES)
    ring = free_ring(p, degree, rng.randint(1, variables), rng.randint(1, 4))
    algebra, local = ring.algebra, ring.local
    allowed = algebra.ideal([algebra.integer(p)], local.down(local.radical))
    ideal, sparse = algebra.zero_ideal, rng.randint(0, 5)
    while algebra.unit_ideal.order > order * ideal.order:
        if sparse:
            terms, sparse = rng.choices(allowed.basis, k=3), sparse - 1
        else:
            terms = (local.up(ideal) & allowed).basis
        relation = sum(rng.randrange(p) * ring.element(v) for v in terms)
        ideal = algebra.ideal([relation.vector], ideal)
    return rl.ring(str(ring.quotient([ring.element(v) for v in ideal.basis])))


def pairs_with_equal_invariants(order):
    alike = defaultdict(list)
    for row in local_rows(order):
        alike[row.characteristic, row.fingerprint].append(row.label)
    return [pair for labels in alike.values() for pair in combinations(labels, 2)]


if __name__ == "__main__":
    rng, labels = random.Random(0), Counter()
    for _ in range(int(sys.argv[1])):
        labels[rl.identify(random_local_ring(rng)).label] += 1  # This raises if the atlas lacks the ring.
    largest = [label for label in labels if label.startswith("256.")]
    print(f"{labels.total()} random rings were identified, as {len(labels)} different entries.")
    print(f"Of order 256: {sum(labels[label] for label in largest)} rings, as {len(largest)} entries.")
    pairs = [pair for order in ORDERS for pair in pairs_with_equal_invariants(order)]
    isomorphic = [pair for pair in pairs if rl.is_isomorphic(*pair)]
    print(f"{len(pairs)} pairs of entries have equal invariants, and {len(isomorphic)} are isomorphic.")
    sys.exit(bool(isomorphic))
