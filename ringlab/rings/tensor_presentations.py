"""Group rings and tensor products, as presentations."""

from collections.abc import Collection, Sequence
from itertools import count
from math import gcd, prod

from ringlab.algebra.polynomials import rearranged, shifted
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.rings.presentation import ALPHA, Presentation


def unused_name(wanted: str, taken: Collection[str]) -> str:
    """The wanted name if it is free, and otherwise the first of x_2, x_3, ... that is."""
    if wanted not in taken:
        return wanted
    stem = "".join(letter for letter in wanted if letter.isalpha())
    if not stem:
        stem = "x"
    # In LaTeX, x2 and x_2 look the same.
    index = next(i for i in count(2) if f"{stem}_{i}" not in taken and f"{stem}{i}" not in taken)
    return f"{stem}_{index}"


def new_names(stem: str, number: int, taken: Collection[str]) -> list[str]:
    """Unused names: if they are free, the stem for a single variable, and stem1, stem2, ... for several."""
    require_within("variables", number, "the number of variables")
    names: list[str] = []
    for index in range(1, number + 1):
        wanted = stem if number == 1 else f"{stem}{index}"
        names.append(unused_name(wanted, [*taken, *names]))
    return names


def group_ring(base: Presentation, orders: Sequence[int], names: Sequence[str] = ()) -> Presentation:
    """The group ring of the product of the cyclic groups with these orders.

    A cyclic group of order n adds a variable g and the relation g^n = 1. Without `names`, the variable of
    a single group is g, and those of several are g1, g2, ...

    >>> group_ring(Presentation(4), [2, 3]).text()
    '(Z/4)[g1,g2]/(g1^2 - 1, g2^3 - 1)'
    """
    if any(order < 1 for order in orders):
        raise InputError("the order of a cyclic group is at least 1")
    require_within("variables", len(orders), "the number of cyclic groups")
    require_within("dimension", prod(orders), "the order of the group")
    if not names:
        names = new_names("g", len(orders), base.spellings)
    if len(names) != len(orders):
        raise InputError(f"the group has {len(orders)} cyclic factors, and each needs one name")
    free = base.adjoin(names)
    one = (0,) * len(free.names)
    places = enumerate(orders, start=len(base.names))
    return free.relate({shifted(one, place, order): 1, one: -1} for place, order in places)


def tensor_product(left: Presentation, right: Presentation, *, over_scalars: bool = False) -> Presentation:
    """The tensor product over Z, which has the variables and the relations of both sides.

    With `over_scalars` it is taken over the Galois field or Galois ring of coefficients that the two
    sides share, so their generators alpha are identified. A name on the right that the left has too is
    changed, as `unused_name` does it.

    >>> from ringlab.rings.text.rings import read_coefficients as read
    >>> tensor_product(read("(Z/4)[x]/(x^2)"), read("(Z/6)[x]/(x^3)")).text()
    '(Z/2)[x,x_2]/(x^2, x_2^3)'
    """
    characteristic = gcd(left.modulus, right.modulus)
    if characteristic == 1:
        raise InputError("this tensor product is the zero ring: the two characteristics are coprime")
    if over_scalars and left.scalars != right.scalars:
        raise InputError("the two rings do not have the same coefficients")

    # One side keeps its coefficients. The other's alpha, unless it is shared, becomes a variable.
    right_alpha = right.alias if right.alias else ALPHA
    scalars_from_right = left.degree == 1 and right.degree > 1 and not right.spellings.keys() & left.names
    if scalars_from_right:
        product = right.scalars.with_alias(right_alpha).adjoin(left.variables)
        product = product.relate(rearranged(f, left.names, product.names) for f in left.relations)
    else:
        product = left
    shared = right.degree > 1 and (over_scalars or scalars_from_right)

    # Adjoin the generators of the right side, under names that are free.
    wanted = list(right.variables)
    if right.degree > 1 and not shared:
        wanted.insert(0, right_alpha)
    added: list[str] = []
    for index, name in enumerate(wanted):
        added.append(unused_name(name, [*product.spellings, *added, *wanted[index + 1 :]]))
    product = product.adjoin(added)

    # Add its relations, in those names.
    renamed = [ALPHA, *added] if shared else added
    relations = right.relations if shared else right.all_relations()
    product = product.relate(rearranged(f, renamed, product.names) for f in relations)
    if product.modulus != characteristic:
        product = product.with_modulus(characteristic)
    return product.with_divisors([*left.divisors, *right.divisors])
