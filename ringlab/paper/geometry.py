"""The paper's exponent sets, and its diagram of implications."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product

from ringlab.catalogs import catalog
from ringlab.certificates.implications import IMPLICATIONS, PROSE
from ringlab.geometry import Combination, ExponentSet, Hyperplane
from ringlab.geometry.downsets import Point
from ringlab.geometry.parallelograms import plus
from ringlab.markup import Html, html
from ringlab.paper.claims import Anchor, Claim, Drawing, Exhibits, Table, claim, disputed, has
from ringlab.plots import plot_implications, plot_staircase
from ringlab.plots.implications import COUNTEREXAMPLES, anchor
from ringlab.properties import staircase
from ringlab.references import with_numbers
from ringlab.rings import ring


def _points_text(points: tuple[Point, ...]) -> str:
    return ", ".join(map(str, points)) or "none"


def described(name: str, text: str, is_nonzero: Callable[[Point], bool]) -> Claim:
    """The claim that a rule gives the non-zero exponents of a catalog ring."""
    steps = staircase(name)
    box = list(product(range(2 + max(map(max, steps.generators))), repeat=steps.variables))
    agreed = sum(1 for point in box if is_nonzero(point) == steps.is_nonzero(point))
    found = (
        f"the rule and {steps.ring} agree on {agreed} of {len(box)} exponents, of "
        f"which {steps.dimension} are in N"
    )
    return claim(text, agreed == len(box), found)


def _crosses(points: ExponentSet, nonzero: tuple[Point, Point], zero: tuple[Point, Point]) -> bool:
    """Whether these points refute Condition P."""
    return (
        plus(*nonzero) == plus(*zero)
        and all(map(points.is_nonzero, nonzero))
        and all(map(points.is_zero, zero))
    )


def plane_example() -> Exhibits:
    """A staircase in two variables."""
    yield described(
        "staircase_example",
        "Outside (x^4, x*y^2, y^3) lie two rows of four exponents, and (0, 2).",
        lambda point: (point[0] < 4 and point[1] < 2) or point == (0, 2),
    )
    yield Drawing(
        "",
        "The dots are the points of N. The shaded region, with its boundary, holds those of Z.",
        partial(plot_staircase, staircase("staircase_example"), show=["generators"]),
    )


def convex_hulls() -> Exhibits:
    """R_APX has no Z-hole but fails Condition P, and the ring of Figure 5 has a Z-hole."""
    apx, steps = staircase("R_APX"), staircase("staircase_example")
    yield has(apx.ring, z_hole_free=True, helly=True, lineal=False)
    yield claim(
        "There, (2, 0) + (0, 2) = (1, 1) + (1, 1) refutes Condition P.",
        _crosses(apx, ((2, 0), (0, 2)), ((1, 1), (1, 1))),
        f"the search finds {apx.parallelogram()}",
    )

    captioned = staircase("GF(2)[x,y]/(x^4, x^2*y, y^3)")
    yield disputed(
        (
            "Figures 2b and 6b have a Z-hole at (3, 1), and show (x^4, x^2*y, y^3).",
            (3, 1) in captioned.z_holes,
        ),
        ("They show (x^4, x*y^2, y^3), as the text says.", steps.z_holes == ((3, 1),)),
        f"Z-holes of (x^4, x^2*y, y^3): {_points_text(captioned.z_holes)}\nZ-holes of (x^4, "
        f"x*y^2, y^3): {_points_text(steps.z_holes)}",
    )
    yield claim(
        "That hole is halfway between the points (4, 0) and (2, 2) of Z.",
        _crosses(steps, ((3, 1), (3, 1)), ((4, 0), (2, 2))),
        f"the search finds {steps.z_segment}",
    )
    yield has(steps.ring, z_one_convex=False, helly=False)

    shown = ["generators", "z_hull"]
    yield Drawing(
        "left",
        "Modulo (x^3, x*y, y^3), no point of N lies in the hull of Z, but Condition P fails.",
        partial(plot_staircase, apx, show=[*shown, "parallelogram"]),
    )
    yield Drawing(
        "right",
        "Modulo (x^4, x*y^2, y^3), the point (3, 1) of N lies in the hull of Z.",
        partial(plot_staircase, steps, show=[*shown, "holes"]),
    )


def diagram() -> Exhibits:
    for example in COUNTEREXAMPLES:
        found = _separates(example.ring, example.has, example.lacks)
        yield found
        yield Anchor(anchor(example.has, example.lacks), found)
    yield _separates("lineal_not_bergen", "lineal", "bergen")
    yield Drawing("", "The diagram shows which property implies which.", plot_implications)
    yield Table(_implications())


def _separates(name: str, held: str, lacked: str) -> Claim:
    is_new = catalog()[name].appears.startswith("not in the paper")
    subject = f"Found here, and not peer reviewed: {name}" if is_new else name
    return has(name, subject, **{held: True, lacked: False})


def _implications() -> Html:
    """The solid arrows, each with the theorem or the argument that it rests on."""
    rows = []
    for premises, conclusion, statement in IMPLICATIONS:
        arrow = f"{' and '.join(PROSE[name] for name in premises)} ⇒ {PROSE[conclusion]}"
        reason = with_numbers(statement[0].upper() + statement[1:])
        name = anchor("-and-".join(premises), conclusion)
        rows.append(f'<tr id="{name}"><td>{html(arrow)}</td><td>{html(reason)}.</td></tr>')
    rows.append(
        f'<tr id="{anchor("approximable", "majority")}"><td>majority ⇔ approximable</td><td>A majority gives '
        "a constant factor, and unless FPT = W[1] nothing else does "
        "(derived here, not peer reviewed).</td></tr>"
    )
    return Html(
        f"<p>The solid arrows are theorems, and are not recomputed.</p><table>{''.join(rows)}</table>"
    )


def cancellation() -> Exhibits:
    products = {}
    for field in ("GF(2)", "GF(3)", "GF(4)"):
        x, y = (catalog()["two_squares"].over(field)(name) for name in "xy")
        products[field] = (x + y) * (x - y), x * y
    yield claim(
        "Modulo (x^2, y^2), the product (x + y)(x - y) is 0 and xy is not, whatever the field.",
        all(not cancelled and term for cancelled, term in products.values()),
        "; ".join(f"over {field} they are {p} and {q}" for field, (p, q) in products.items()),
    )


def holes() -> Exhibits:
    """The rules that give R_KNT and R_347, and the hole of each."""
    knt, r347 = staircase("R_KNT"), staircase("R_347")
    yield described(
        "R_KNT",
        "In R_KNT a monomial is non-zero if 12a + 15b + 20c ≤ 60, but for x^2*y*z.",
        lambda point: Hyperplane((12, 15, 20), 61).is_below(point) and point != (2, 1, 1),
    )
    yield claim("R_KNT has an N-hole at (2, 1, 1).", (2, 1, 1) in knt.n_holes, _holes(knt, knt.n_holes))
    yield described(
        "R_347",
        "In R_347 a monomial is zero if 28a + 21b + 12c ≥ 84, but for x*y*z^3.",
        lambda point: Hyperplane((28, 21, 12), 84).is_below(point) or point == (1, 1, 3),
    )
    yield claim("R_347 has a Z-hole at (1, 1, 3).", (1, 1, 3) in r347.z_holes, _holes(r347, r347.z_holes))
    shares = {(3, 0, 0): 28, (0, 4, 0): 21, (0, 0, 7): 28, (0, 0, 8): 7}
    printed = Combination.of({point: Fraction(share, 84) for point, share in shares.items()})
    yield claim(
        "That hole is 28/84 of (3, 0, 0), 21/84 of (0, 4, 0), 28/84 of (0, 0, 7) and 7/84 of (0, 0, 8).",
        list(printed.value) == [1, 1, 3]
        and sum(printed.coefficients) == 1
        and all(map(r347.is_zero, shares)),
        f"the shares sum to {sum(printed.coefficients)}, and give ({', '.join(map(str, printed.value))})",
    )
    yield Drawing(
        "knt",
        "In R_KNT the monomial x^2*y*z is zero, though its exponent lies in the hull of N.",
        partial(plot_staircase, knt, show=["generators", "n_hull", "holes"]),
    )
    yield Drawing(
        "347",
        "In R_347 the monomial x*y*z^3 is not zero, though its exponent lies in the hull of Z.",
        partial(plot_staircase, r347, show=["generators", "z_hull", "holes"]),
    )


def _holes(points: ExponentSet, found: tuple[Point, ...]) -> str:
    return "all holes: " + ("; ".join(f"{hole} = {points.combination(hole)}" for hole in found) or "none")


def double_hole_free() -> Exhibits:
    """A ring with no hole on either side that still fails Condition P."""
    name = "double_hole_free"
    yield described(
        name,
        "The non-zero monomials are those with 12a + 8b + 6c ≤ 24, and xyz, x*y^2 and x^2*y.",
        lambda point: (
            Hyperplane((12, 8, 6), 25).is_below(point) or point in [(1, 1, 1), (1, 2, 0), (2, 1, 0)]
        ),
    )
    yield has(name, "The ring", z_hole_free=True, n_hole_free=True, lineal=False)
    steps, nonzero = staircase(ring(name)), ((2, 1, 0), (0, 0, 4))
    yield disputed(
        (
            "x^2*y · z^4 = x^2*x · y*z^3 refutes Condition P.",
            _crosses(steps, nonzero, ((3, 0, 0), (0, 1, 3))),
        ),
        ("x^2*y · z^4 = x^2*z · y*z^3 does.", _crosses(steps, nonzero, ((2, 0, 1), (0, 1, 3)))),
        f"the search finds {steps.parallelogram()}",
    )
    yield Drawing(
        "",
        "The ring has no hole, yet two points of Z have the same sum as two points of N.",
        partial(plot_staircase, steps, show=["generators", "parallelogram"]),
    )
