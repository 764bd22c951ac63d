"""Seeded families of hard systems.

python benchmarks/families.py NAME SEED > system.lin
"""

import sys
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, product
from random import Random

import ringlab as rl
from ringlab.minlin import reductions

Scope = Sequence[int]


def on_scopes(
    rng: Random,
    ring: str,
    scopes: Iterable[Scope],
    noise: float,
    heaviest: int = 1,
    differences: bool = False,
) -> str:
    """An equation with unit coefficients on each scope. A hidden assignment breaks the share `noise`."""
    scopes, R = list(scopes), rl.ring(ring)
    elements = sorted(R, key=str)
    units, errors = [a for a in elements if a.is_unit()], [a for a in elements if a != R.zero]
    hidden = [rng.choice(elements) for _ in range(1 + max(map(max, scopes)))]
    wrong = set(rng.sample(range(len(scopes)), round(noise * len(scopes))))
    lines = [f"ring: {ring}"]
    for number, scope in enumerate(scopes):
        factors = [R.one, *(-R.one if differences else rng.choice(units) for _ in scope[1:])]
        terms = list(zip(factors, scope, strict=True))
        right = sum((a * hidden[u] for a, u in terms), rng.choice(errors) if number in wrong else R.zero)
        label = f"weight {rng.randint(1, heaviest)}: " if heaviest > 1 else ""
        lines.append(f"{label}{' + '.join(f'({a})*v{u}' for a, u in terms)} = {right}")
    return "\n".join(lines) + "\n"


def sparse(rng: Random, ring: str, n: int, m: int, noise: float, arity: int = 2, heaviest: int = 1) -> str:
    """m equations, each in `arity` of the n unknowns."""
    return on_scopes(rng, ring, [rng.sample(range(n), arity) for _ in range(m)], noise, heaviest)


def grid(
    rng: Random, ring: str, width: int, height: int, noise: float, torus: bool = False, heaviest: int = 1
) -> str:
    """The differences of neighbours in a grid. Over Z/2 that is a spin glass."""
    edges = []
    for y, x, (right, down) in product(range(height), range(width), [(1, 0), (0, 1)]):
        if torus or (x + right < width and y + down < height):
            edges.append((y * width + x, (y + down) % height * width + (x + right) % width))
    return on_scopes(rng, ring, edges, noise, heaviest, differences=True)


def grid_pairs(width: int, height: int | None = None) -> list[tuple[int, int]]:
    """The neighbours in a grid, which is square unless it has a height."""
    cells = range(width * (height or width))
    return [(u, u + 1) for u in cells if (u + 1) % width] + [(u, u + width) for u in cells[:-width]]


def random_pairs(rng: Random, n: int, count: int) -> list[tuple[int, int]]:
    return [(u, v) for u, v in (rng.sample(range(n), 2) for _ in range(count))]


def k_tree(rng: Random, ring: str, n: int, k: int, noise: float) -> str:
    """Each new unknown meets a recent clique of k others, so the treewidth is k."""
    cliques, edges = [list(range(k))], list(combinations(range(k), 2))
    for u in range(k, n):
        clique = rng.choice(cliques[-10:])
        edges += [(v, u) for v in clique]
        cliques.append([*rng.sample(clique, k - 1), u])
    return on_scopes(rng, ring, edges, noise)


def recurrence(rng: Random, modulus: int, free: int, n: int) -> str:
    """Past the free unknowns, each is the sum of four earlier ones. Every unknown has a random wish."""
    sums = [" + ".join(f"v{v}" for v in rng.sample(range(u), 4)) for u in range(free, n)]
    crisp = [f"crisp: v{u} = {total}" for u, total in enumerate(sums, free)]
    wishes = [f"v{u} = {rng.randrange(modulus)}" for u in range(n)]
    return "\n".join([f"ring: Z/{modulus}", *crisp, *wishes]) + "\n"


def dense_code(rng: Random, length: int, dimension: int, errors: int) -> str:
    """Decoding a random binary code."""
    scopes = [[u for u in range(dimension) if rng.getrandbits(1)] or [0] for _ in range(length)]
    return on_scopes(rng, "Z/2", scopes, errors / length)


def reed_solomon(rng: Random, p: int, length: int, dimension: int, errors: int) -> str:
    """Fitting a polynomial over GF(p) to points, some of which are wrong."""
    hidden, wrong = [rng.randrange(p) for _ in range(dimension)], rng.sample(range(length), errors)
    lines = [f"ring: Z/{p}"]
    for number in range(length):
        powers = [pow(number + 1, j, p) for j in range(dimension)]
        right = sum(a * c for a, c in zip(powers, hidden, strict=True))
        if number in wrong:
            right += rng.randrange(1, p)
        lines.append(f"{' + '.join(f'{a}*v{j}' for j, a in enumerate(powers))} = {right % p}")
    return "\n".join(lines) + "\n"


def syndrome(checks: Iterable[Scope], error: Sequence[bool]) -> str:
    """The sparsest binary vector on which the checks have the same parities as on `error`."""
    crisp = [f"crisp: {' + '.join(f'v{u}' for u in c)} = {sum(error[u] for u in c) % 2}" for c in checks]
    return "\n".join(["ring: Z/2", *crisp, *(f"v{u} = 0" for u in range(len(error)))]) + "\n"


def ldpc(rng: Random, n: int, errors: int) -> str:
    """Gallager's low-density code, in which a bit has three checks and a check has six bits."""
    layers, wrong = [rng.sample(range(n), n) for _ in range(3)], set(rng.sample(range(n), errors))
    checks = [bits[i : i + 6] for bits in layers for i in range(0, n, 6)]
    return syndrome(checks, [u in wrong for u in range(n)])


def toric_code(rng: Random, side: int, noise: float) -> str:
    """A bit on each edge of a torus, and a check at each vertex."""
    stars = []
    for x, y in product(range(side), repeat=2):
        here, left, above = y * side + x, y * side + (x - 1) % side, (y - 1) % side * side + x
        stars.append([2 * here, 2 * here + 1, 2 * left, 2 * above + 1])
    return syndrome(stars, [rng.random() < noise for _ in range(2 * side**2)])


def lights_out(rng: Random, side: int) -> str:
    """The puzzle Lights Out, with as few presses as possible."""
    cells = list(product(range(side), repeat=2))
    checks = [[i for i, (a, b) in enumerate(cells) if abs(a - x) + abs(b - y) <= 1] for x, y in cells]
    return syndrome(checks, [rng.random() < 0.5 for _ in cells])


def tangled(rng: Random, n: int, m: int, noise: float) -> str:
    """The paper's reduction from Min-3-Lin, through a tangle."""
    source = rl.System.parse(sparse(rng, "Z/2", n, m, noise, arity=3))
    return str(reductions.Min3LinToMin2Lin(source, "GF(2)[x,y]/(x^2, y^2)").target)


def squared(rng: Random, n: int, m: int) -> str:
    """The paper's reduction from a binary CSP, through Paired Min Cut and a magic square."""
    constraints = []
    for _ in range(m):
        ends = f"l{rng.randrange(n)}", f"r{rng.randrange(n)}"
        constraints.append((*ends, list(enumerate(rng.sample(range(3), 3)))))
    cut = reductions.CSPToPairedCut(reductions.BinaryCSP(3, constraints)).target
    return str(reductions.PairedCutToMin2Lin(cut, "R_APX").target)


def differences(rng: Random, modulus: int, equations: int, errors: int) -> str:
    """Equations u - v = c with few errors, three for each unknown."""
    hidden = [rng.randrange(modulus) for _ in range(equations // 3)]
    wrong, lines = set(rng.sample(range(equations), errors)), [f"ring: Z/{modulus}"]
    for number in range(equations):
        u, v = rng.sample(range(len(hidden)), 2)
        error = rng.randrange(1, modulus) if number in wrong else 0
        lines.append(f"v{u} - v{v} = {(hidden[u] - hidden[v] + error) % modulus}")
    return "\n".join(lines) + "\n"


def nearly_equal_weights(rng: Random, n: int, m: int, base: int) -> str:
    """A random signed graph whose weights are the base plus 0, 1 or 2."""
    edges = rng.sample(list(combinations(range(n), 2)), m)
    lines = [f"weight {base + rng.randrange(3)}: v{u} + v{v} = {rng.randrange(2)}" for u, v in edges]
    return "\n".join(["ring: Z/2", *lines]) + "\n"


FAMILIES: dict[str, Callable[[Random], str]] = {
    "z3-5%": lambda rng: sparse(rng, "Z/3", 2000, 6000, 0.05),
    "z4-10%": lambda rng: sparse(rng, "Z/4", 400, 1200, 0.1),
    "z6-20%": lambda rng: sparse(rng, "Z/6", 100, 300, 0.2),
    "gf4-20%": lambda rng: sparse(rng, "GF(4)", 80, 240, 0.2),
    "z4-weighted": lambda rng: sparse(rng, "Z/4", 200, 600, 0.15, heaviest=100),
    "planar-z2-large": lambda rng: grid(rng, "Z/2", 100, 100, 0.5),
    "planar-z2-weighted": lambda rng: grid(rng, "Z/2", 50, 50, 0.5, heaviest=1000),
    "torus-z2-weighted": lambda rng: grid(rng, "Z/2", 30, 30, 0.5, torus=True, heaviest=1000),
    "grid-z8": lambda rng: grid(rng, "Z/8", 30, 30, 0.1),
    "strip-z4": lambda rng: grid(rng, "Z/4", 5, 100, 0.3),
    "long-strip-z4": lambda rng: grid(rng, "Z/4", 5, 1000, 0.3),
    "recurrence-z4": lambda rng: recurrence(rng, 4, 8, 150),
    "3-tree-z5": lambda rng: k_tree(rng, "Z/5", 300, 3, 0.3),
    "xor3": lambda rng: sparse(rng, "Z/2", 100, 400, 0.05, arity=3),
    "ldpc": lambda rng: ldpc(rng, 600, 30),
    "toric-code": lambda rng: toric_code(rng, 20, 0.08),
    "dense-code": lambda rng: dense_code(rng, 80, 40, 6),
    "dense-large": lambda rng: dense_code(rng, 600, 300, 3),
    "reed-solomon": lambda rng: reed_solomon(rng, 31, 30, 10, 8),
    "lights-out": lambda rng: lights_out(rng, 19),
    "tangled": lambda rng: tangled(rng, 40, 160, 0.08),
    "squared": lambda rng: squared(rng, 6, 24),
    "heavy-weights": lambda rng: nearly_equal_weights(rng, 50, 350, 10**12),
}

if __name__ == "__main__":
    print(FAMILIES[sys.argv[1]](Random(int(sys.argv[2]))), end="")
