"""Group rings, tensor products and changes of the coefficient field. Each distributes over direct sums."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from math import gcd
from numbers import Integral

from ringlab.algebra.integers import signed
from ringlab.algebra.polynomials import Polynomial, rearranged, total
from ringlab.budget import bounded
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings import tensor_presentations
from ringlab.rings.base import Ring
from ringlab.rings.coefficients import coefficient_field, coefficients
from ringlab.rings.constructions import direct_sum, variable_names
from ringlab.rings.constructions import ring as as_ring
from ringlab.rings.conversion import in_order, whole_number
from ringlab.rings.element import Element
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.presented import PresentedRing, reduced_basis
from ringlab.rings.text.notation import Written, tensor


@bounded("building the ring")
def group_ring(ring: object, orders: int | Sequence[int], *, names: object = ()) -> Ring:
    """R[G], where G is the product of the cyclic groups with these orders.

    Each cyclic group adds a variable. Without `names`, a single one is g, and several are g1, g2, ...

    >>> group_ring("Z/4", [2, 3])
    (Z/4)[g1,g2]/(g1^2 - 1, g2^3 - 1)
    """
    base = as_ring(ring)
    given = [orders] if isinstance(orders, Integral) else in_order(orders, "the orders of the cyclic groups")
    checked = [whole_number(order, "the order of a cyclic group", least=1) for order in given]
    chosen = variable_names(names)
    if not chosen:
        chosen = tensor_presentations.new_names("g", len(checked), base.names)
    presentations = (
        tensor_presentations.group_ring(coefficients(part), checked, chosen) for part in base.summands
    )
    return direct_sum([PresentedRing(presentation) for presentation in presentations])


@bounded("building the ring")
def tensor_product(first: object, second: object, *, over: object = "Z") -> Ring:
    """The tensor product over Z, or `over` the field or Galois ring of coefficients that both rings have.

    It has the variables and relations of both. A name x that the first ring has too becomes x_2. Over Z
    that holds for alpha as well, so the product of GF(4) with itself has order 16.

    >>> tensor_product("(Z/4)[x]/(x^2)", "GF(2)[x]/(x^3)")
    (Z/2)[x,x_2]/(x^2, x_2^3)
    >>> tensor_product("GF(4)[x]/(x^2)", "GF(4)[y]/(y^2)", over="GF(4)")
    GF(4)[x,y]/(x^2, y^2)
    """
    scalars, summands = coefficients(over), []
    for left, right in product(as_ring(first).summands, as_ring(second).summands):
        if gcd(left.characteristic, right.characteristic) > 1:
            written = tensor(Written(coefficients(left)), Written(coefficients(right)), scalars)
            summands.append(PresentedRing(written.presentation))
    if not summands:
        raise InputError("this tensor product is the zero ring: the two characteristics are coprime")
    return direct_sum(summands)


def _image_of_alpha(small: PresentedRing, large: Ring) -> Element | None:
    """A root in the large field of the polynomial that defines the small one, or None if it has none."""
    degree = small.algebra.rank
    if small.characteristic != large.characteristic or large.algebra.rank % degree:
        return None
    minimal = small._basis.polynomials[0]
    f = [minimal.get((e,), 0) for e in range(degree + 1)]
    # Conway polynomials are chosen so that this power is a root.
    norm = large(ALPHA) ** ((large.order - 1) // (small.order - 1))
    if sum(c * norm**e for e, c in enumerate(f)) == 0:
        return norm
    return large.roots(f)[0]


def _with_alpha_replaced(f: Polynomial, root: Element) -> Polynomial:
    """f with a member of a field for its first variable, which then stands for that field's generator."""
    space = root.ring.algebra.space
    terms = ({(e, *m[1:]): c * a} for m, c in f.items() for e, a in space.entries((root ** m[0]).vector))
    return total(terms, space.modulus)


def _rewritten(
    ring: PresentedRing, old: PresentedRing, relations: Sequence[Polynomial], field: Presentation
) -> Presentation:
    """These relations of the ring over another field. If they use alpha, the old field must embed in it."""
    names = ring._presentation.names
    variables = [name for name in names if name not in old.names]
    renamed = [tensor_presentations.unused_name(x, names) if x in field.spellings else x for x in variables]
    relations = [rearranged(f, names, [*old._labels, *variables]) for f in relations]
    if old._labels and any(m[0] for f in relations for m in f):
        root = _image_of_alpha(old, PresentedRing(field))
        if root is None:
            raise InputError(f"the relations use alpha from {old}, which is no subfield of {field.text()}")
        relations = [_with_alpha_replaced(f, root) for f in relations]
    else:
        relations = [rearranged(f, [*old._labels, *renamed], [*field.names, *renamed]) for f in relations]
    return field.adjoin(renamed).relate(relations)


def _over_field(ring: Ring, field: Presentation) -> Ring:
    """One summand over another field."""
    if not isinstance(ring, PresentedRing) or ring._field is None:
        raise InputError(
            f"{shorten(str(ring))} has no field of coefficients to change, as its characteristic is not "
            "prime. To extend its coefficients, take the tensor_product with a Galois ring"
        )
    as_written = _rewritten(ring, ring._field, ring._presentation.relations, field)
    p = ring.characteristic
    if p != field.modulus:
        # Equal rings have one reduced Gröbner basis, so what agrees with it depends on the ring alone.
        basis = [{m: signed(c % p, p) for m, c in f.items()} for f in ring._reduced_relations(ring._basis)]
        from_basis = _rewritten(ring, ring._field, basis, field)
        if reduced_basis(as_written) != reduced_basis(from_basis):
            raise InputError(
                f"in another characteristic, the relations of {shorten(str(ring))} give different rings: "
                f"{shorten(as_written.text(), 200)} as written, and {shorten(from_basis.text(), 200)} "
                "from their Gröbner basis. Give ringlab.ring the text of the one that you mean"
            )
    return PresentedRing(as_written)


@bounded("changing the field")
def change_field(ring: object, field: object) -> Ring:
    """The ring with the same variables and relations, as it prints them, over another field.

    Where the new field contains the old one, this is the extension of scalars. Another characteristic has
    no such meaning, since x + y and x - y are equal only modulo 2. So there it raises `InputError`, unless
    the written relations and their reduced Gröbner basis give the same ring, as monomials always do.

    >>> change_field("GF(4)[x,y]/(x^2 + alpha*y^2, x*y)", "GF(16)")
    GF(16)[x,y]/(alpha^2*y^2 + alpha*y^2 + x^2, x*y)
    >>> change_field("R_APX", 3)
    GF(3)[x,y]/(x^3, x*y, y^3)
    """
    built, new = as_ring(ring), coefficient_field(field)
    if new.variables:
        raise InputError(f"write the field as GF(q), with modulus= if need be, not as {shorten(new.text())}")
    new = replace(new, relations=(), written_as_field=True)
    return direct_sum([_over_field(summand, new) for summand in built.summands])
