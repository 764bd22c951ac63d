"""The local algebras of dimension at most 6 with the residue field GF(q), in characteristic above 3.

Over the algebraic closure they are the types of Poonen's classification. Each is here in all its forms over
GF(q), so that no two are isomorphic. The benchmark uses them too.
"""

import random
from itertools import combinations, combinations_with_replacement

import sympy
from sympy.abc import t, x, y, z

import ringlab as rl
from ringlab.algebra.quotient import subring
from ringlab.reading.printing import polynomial_text

# Their generators are outside the socle, and n is not a square.
CORES = [
    ("", ""),
    *(("x", f"x^{e}") for e in (3, 4, 5, 6)),
    *(("x y", f"x*y, y^2 - {a}*x^{e}") for a in "1n" for e in (2, 4)),
    ("x y", "x*y, y^2 - x^3"),
    *(("x y", f"{quadric}, x^3, x^2*y, x*y^2, y^3") for quadric in ("0", "x^2", "x*y", "x^2 - n*y^2")),
    ("x y", "x^2, y^3"),
    ("x y", "x*y, x^3, y^4"),
    ("x y", "x^2, x*y^2, y^4"),
    ("x y", "x^2 + y^3, x*y^2, y^4"),
    ("x y z", "x*y, x*z, y*z, y^2 - x^2, z^2 - x^2"),
    *(("x y z", f"x*y, x*z, y*z, y^2 - x^3, z^2 - {a}*x^3") for a in "1n"),
    *(("x y z w", f"x*y, x*z, x*w, y*z, y*w, z*w, y^2 - x^2, z^2 - x^2, w^2 - {a}*x^2") for a in "1n"),
]


def _irreducible(field, degree, rng):
    """A monic polynomial in t of degree 2, 3 or 4 that stays irreducible over the field."""
    p, alpha = field.characteristic, sympy.Symbol("alpha") if field.gens else 0
    while True:
        f = t**degree + sum((rng.randrange(p) + rng.randrange(p) * alpha) * t**e for e in range(degree))
        if rl.quotient_ring(field, [t], [f]).is_field():
            return f


def _of_pencil(*conics):
    """Products of x, y and z are read off two conics, as coefficients of u and v."""
    pairs = combinations_with_replacement((x, y, z), 2)
    products = [f"{a * b} - ({conics[0].diff(a, b)})*u - ({conics[1].diff(a, b)})*v" for a, b in pairs]
    return "x y z u v", ", ".join(products + [f"{a}*{b}" for a in "xyzuv" for b in "uv"])


def _through(quartic):
    """The pencil of the conics through the points (1 : t : t^2) at the roots."""
    coefficients = sympy.Poly(quartic, t).all_coeffs()
    terms = zip(coefficients, (z * z, y * z, y * y, x * y, x * x), strict=True)
    return _of_pencil(x * z - y * y, sum(c * monomial for c, monomial in terms))


def _of_cubic(cubic):
    """The Gorenstein algebra whose dual generator is this binary cubic."""
    _, b, c, d = sympy.Poly(cubic, t).all_coeffs()
    quadric = sympy.Matrix([[x * x, x * y, y * y], [3, b, c], [b, c, 3 * d]]).det()
    cubics = [3 * x * x * y - b * x**3, 3 * x * y * y - c * x**3, y**3 - d * x**3]
    return "x y", ", ".join(map(str, [quadric, *cubics, x**4]))


def local_algebras(q):
    field, rng = rl.ring(f"GF({q})"), random.Random(0)
    second, third, fourth = (_irreducible(field, degree, rng) for degree in (2, 3, 4))
    n = sympy.expand(sympy.discriminant(second, t))
    quartics = [
        *(t * (t - 1) * f for f in ((t + 1) * (t - 2), second, t * (t + 1), t * (t - 1), t * t)),
        *(second * f for f in (second, second.subs(t, t + 1), t * t)),
        *(t * third, fourth, t**4),
    ]
    cores = [(names, relations.replace("n", f"({n})")) for names, relations in CORES]
    cores += [*map(_through, quartics), _of_pencil(x * y, x * z)]
    cores += map(_of_cubic, (t**3 - t, t * second, third))
    rings = []
    for names, relations in cores:
        variables, given = names.split(), relations.split(", ") if names else []
        while (ring := rl.quotient_ring(field, variables, given) if variables else field).length() <= 6:
            rings.append(ring)
            variables = [*variables, f"s{len(variables)}"]
            given = [*given, *(f"{variables[-1]}*{other}" for other in variables)]
    return rings


def alike(rings):
    """The pairs that have one Hilbert function."""
    return [(a, b) for a, b in combinations(rings, 2) if a.hilbert_function() == b.hilbert_function()]


def disguised(ring, rng):
    """The same ring on random generators, of which there may be more than it needs."""
    count = min(map(len, [ring.gens, ring.local.radical_generators])) + rng.randint(0, 1) or 1
    while True:
        generators = [ring.random_element(rng).vector for _ in range(count)]
        span, relations = subring(ring.algebra, generators)
        if span == ring.algebra.unit_ideal:
            names = [f"t{i}" for i in range(count)]
            texts = [polynomial_text(f, names, ascending=False) for f in relations]
            return rl.quotient_ring(ring.characteristic, names, texts)
        count += 1
