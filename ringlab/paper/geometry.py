"""The paper's exponent sets, and its diagram of implications."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product

from ringlab.geometry import Combination, ExponentSet, Hyperplane
from ringlab.geometry.downsets import Point
from ringlab.geometry.parallelograms import plus
from ringlab.paper.claims import Claim, Drawing, Findings, claim, disputed, has
from ringlab.plots import plot_implications, plot_staircase
from ringlab.plots.implications import COUNTEREXAMPLES
from ringlab.properties import staircase
from ringlab.rings import catalog, ring


def _listed(points: tuple[Point, ...]) -> str:
    return ", ".join(map(str, points)) or "none"


def described(label: str, name: str, text: str, is_nonzero: Callable[[Point], bool]) -> Claim:
    """The claim that a rule gives the non-zero exponents of a catalog ring."""
    steps = staircase(name)
    box = list(product(range(2 + max(map(max, steps.generators))), repeat=steps.variables))
    agreed = sum(is_nonzero(point) == steps.is_nonzero(point) for point in box)
    found = (
        f"the rule and {steps.ring} agree on {agreed} of {len(box)} exponents, of "
        f"which {steps.dimension} are in N"
    )
    return claim(label, text, agreed == len(box), found)


def _crosses(points: ExponentSet, nonzero: tuple[Point, Point], zero: tuple[Point, Point]) -> bool:
    """Whether these points refute Condition P."""
    return (
        plus(*nonzero) == plus(*zero)
        and all(map(points.is_nonzero, nonzero))
        and all(map(points.is_zero, zero))
    )


def plane_examples() -> Findings:
    label, steps = "fig:geometry-example", staircase("staircase_example")
    yield described(
        label,
        "staircase_example",
        "Outside (x^4, x*y^2, y^3) lie two rows of four exponents, and (0, 2).",
        lambda point: (point[0] < 4 and point[1] < 2) or point == (0, 2),
    )
    yield Drawing(
        label, "", "Z is what touches the shade.", partial(plot_staircase, steps, show=["generators"])
    )

    label, apx = "fig:convex-hulls", staircase("R_APX")
    yield has(label, apx.ring, z_hole_free=True, helly=True, lineal=False)
    yield claim(
        label,
        "There, (2, 0) + (0, 2) = (1, 1) + (1, 1) refutes Condition P.",
        _crosses(apx, ((2, 0), (0, 2)), ((1, 1), (1, 1))),
        f"the search finds {apx.parallelogram()}",
    )
    captioned = staircase("GF(2)[x,y]/(x^4, x^2*y, y^3)")
    yield disputed(
        label,
        (
            "The right picture (fig:sub2-second, and fig:sub2) has a Z-hole at (3, "
            "1), and shows (x^4, x^2*y, y^3).",
            (3, 1) in captioned.z_holes,
        ),
        ("It shows (x^4, x*y^2, y^3), as the text says.", steps.z_holes == ((3, 1),)),
        f"Z-holes of (x^4, x^2*y, y^3): {_listed(captioned.z_holes)}\nZ-holes of (x^4, "
        f"x*y^2, y^3): {_listed(steps.z_holes)}",
    )
    yield claim(
        label,
        "That hole is halfway between the points (4, 0) and (2, 2) of Z.",
        _crosses(steps, ((3, 1), (3, 1)), ((4, 0), (2, 2))),
        f"the search finds {steps.z_segment}",
    )
    yield has(label, steps.ring, z_one_convex=False, helly=False)
    shown = ["generators", "z_hull"]
    yield Drawing(label, "left", "No Z-hole.", partial(plot_staircase, apx, show=[*shown, "parallelogram"]))
    yield Drawing(label, "right", "A Z-hole.", partial(plot_staircase, steps, show=[*shown, "holes"]))


def diagram() -> Findings:
    label = "figure:link"
    arrows = [(example.ring, {example.has: True, example.lacks: False}) for example in COUNTEREXAMPLES]
    for name, stated in [*arrows, ("lineal_not_bergen", {"lineal": True, "bergen": False})]:
        is_new = catalog()[name].appears.startswith("not in the paper")
        yield has(label, name, "New, and not peer reviewed: " * is_new + name, **stated)
    yield Drawing(
        label,
        "",
        "The paper leaves open whether lineal rings are Bergen. The arrow MNB is new.",
        plot_implications,
    )


def cancellation() -> Findings:
    products = {}
    for field in ("GF(2)", "GF(3)", "GF(4)"):
        x, y = (catalog()["two_squares"].over(field)(name) for name in "xy")
        products[field] = (x + y) * (x - y), x * y
    yield claim(
        "sec:no-cancellation",
        "Modulo (x^2, y^2), the product (x + y)(x - y) is 0 and xy is not, whatever the field.",
        all(not cancelled and term for cancelled, term in products.values()),
        "; ".join(f"over {field} they are {p} and {q}" for field, (p, q) in products.items()),
    )


def holes() -> Findings:
    label, knt, r347 = "sec:mtl-not-bergen", staircase("R_KNT"), staircase("R_347")
    yield described(
        label,
        "R_KNT",
        "In R_KNT a monomial is non-zero if 12a + 15b + 20c ≤ 60, but for x^2*y*z.",
        lambda point: Hyperplane((12, 15, 20), 61).is_below(point) and point != (2, 1, 1),
    )
    yield claim(
        label, "R_KNT has an N-hole at (2, 1, 1).", (2, 1, 1) in knt.n_holes, _holes(knt, knt.n_holes)
    )
    yield described(
        label,
        "R_347",
        "In R_347 a monomial is zero if 28a + 21b + 12c ≥ 84, but for x*y*z^3.",
        lambda point: Hyperplane((28, 21, 12), 84).is_below(point) or point == (1, 1, 3),
    )
    yield claim(
        label, "R_347 has a Z-hole at (1, 1, 3).", (1, 1, 3) in r347.z_holes, _holes(r347, r347.z_holes)
    )
    shares = {(3, 0, 0): 28, (0, 4, 0): 21, (0, 0, 7): 28, (0, 0, 8): 7}
    printed = Combination.of({point: Fraction(share, 84) for point, share in shares.items()})
    yield claim(
        label,
        "That hole is 28/84 of (3, 0, 0), 21/84 of (0, 4, 0), 28/84 of (0, 0, 7) and 7/84 of (0, 0, 8).",
        list(printed.value) == [1, 1, 3]
        and sum(printed.coefficients) == 1
        and all(map(r347.is_zero, shares)),
        f"the shares sum to {sum(printed.coefficients)}, and give ({', '.join(map(str, printed.value))})",
    )
    yield Drawing(
        label, "knt", "R_KNT.", partial(plot_staircase, knt, show=["generators", "n_hull", "holes"])
    )
    yield Drawing(
        label, "347", "R_347.", partial(plot_staircase, r347, show=["generators", "z_hull", "holes"])
    )


def _holes(points: ExponentSet, found: tuple[Point, ...]) -> str:
    return "all holes: " + ("; ".join(f"{hole} = {points.combination(hole)}" for hole in found) or "none")


def double_hole_free() -> Findings:
    label, name = "sec:counter:double-hole-free", "double_hole_free"
    yield described(
        label,
        name,
        "The non-zero monomials are those with 12a + 8b + 6c ≤ 24, and xyz, x*y^2 and x^2*y.",
        lambda point: (
            Hyperplane((12, 8, 6), 25).is_below(point) or point in [(1, 1, 1), (1, 2, 0), (2, 1, 0)]
        ),
    )
    yield has(label, name, "The ring", z_hole_free=True, n_hole_free=True, lineal=False)
    steps, nonzero = staircase(ring(name)), ((2, 1, 0), (0, 0, 4))
    yield disputed(
        label,
        (
            "x^2*y · z^4 = x^2*x · y*z^3 refutes Condition P.",
            _crosses(steps, nonzero, ((3, 0, 0), (0, 1, 3))),
        ),
        ("x^2*y · z^4 = x^2*z · y*z^3 does.", _crosses(steps, nonzero, ((2, 0, 1), (0, 1, 3)))),
        f"the search finds {steps.parallelogram()}",
    )
    yield Drawing(
        label,
        "",
        "No hole, and a parallelogram.",
        partial(plot_staircase, steps, show=["generators", "parallelogram"]),
    )
