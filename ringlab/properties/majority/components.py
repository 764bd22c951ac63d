"""The search for a majority among the components of the pairs of a lineal ring."""

from collections import defaultdict
from collections.abc import Hashable

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.certificates import AnnihilatorChain
from ringlab.certificates.components import ClassProducts, PairComponents, UnionFind
from ringlab.rings import Ring


def pair_components(ring: Ring, chain: AnnihilatorChain) -> PairComponents | None:
    """The least equivalence with a ≡ b exactly when ra ≡ rb ≠ 0, or None if it gives no majority.

    It starts from the classes of the layers, and applies both directions until nothing changes. Each round
    takes a step for each product of two classes that lies in the socle. If two layers meet, then some
    non-zero element would be equivalent to 0. None does not show that the ring has no majority.
    """
    products = ClassProducts(ring, chain.members())
    classes = UnionFind()
    while _apply_rules(products, classes):
        checkpoint()
    groups: dict[Hashable, list[Vector]] = defaultdict(list)
    for a in products.layer:
        groups[classes.find(a)].append(a)
    if any(products.layer[a] != products.layer[group[0]] for group in groups.values() for a in group):
        return None
    if not products.scalars_permute_freely():
        return None
    merged = [tuple(map(ring.element, group)) for group in groups.values() if len(group) > 1]
    return PairComponents(chain, tuple(reversed(merged)))


def _apply_rules(products: ClassProducts, classes: UnionFind) -> bool:
    """One round of multiplying and cancelling. It says whether anything was merged."""
    changed = False
    for r, partners in products.partners.items():
        product_of_class: dict[Hashable, frozenset[Vector]] = {}
        factor_of_product: dict[Hashable, Vector] = {}
        for a in partners:
            product = frozenset((a, r))
            changed |= products.joined.merge(product, product_of_class.setdefault(classes.find(a), product))
            changed |= classes.merge(a, factor_of_product.setdefault(products.joined.find(product), a))
    return changed
