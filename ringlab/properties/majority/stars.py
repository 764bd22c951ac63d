"""The search for a sum gadget in the shape of a star: three paths of equations from one central unknown.

The centre p has a domain E, the values for which the paths can be followed at all. Each path has a kernel,
the values in E for which its terminal can be 0. If the three kernels do not distribute, they give a gadget
as the three annihilators of a tangle do. The search works with ideals alone, so its cost does not depend on
the size of the residue field.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations, count

from more_itertools import unique_everseen

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work
from ringlab.certificates import SumGadget
from ringlab.errors import LimitError, TimeLimitError
from ringlab.properties.majority.gadgets import CENTRE, Link, U, V, W, sharpening, without_copies, written
from ringlab.rings import Element, Ideal, Ring


@dataclass(frozen=True, eq=False)
class _Path:
    """The equation divisor * p = factor * q, followed by the `rest` from q.

    The last equation has no rest. It is divisor * p = g * terminal, where g is chosen later.
    """

    domain: Span
    kernel: Span
    length: int
    divisor: Vector
    factor: Vector = 0
    rest: _Path | None = None


@dataclass(frozen=True)
class _Star:
    """Three paths to the terminals, and `guards`: paths without a terminal, which only narrow the domain."""

    paths: tuple[_Path, _Path, _Path]
    guards: tuple[_Path, ...]

    @property
    def length(self) -> int:
        return sum(path.length for path in self.paths) + sum(guard.length - 1 for guard in self.guards)


class _Search:
    """The stars over one local ring. Ideals are kept once each, so that no operation on them is repeated."""

    def __init__(self, ring: Ring, work: Work) -> None:
        self.ring = ring
        self.best: _Star | None = None
        self._work = work
        algebra = ring.algebra
        row_operations = algebra.rank * (algebra.rank + 24) // 16
        bits = algebra.rank * algebra.space.width
        steps_for_a_row = 1 if algebra.space.modulus == 2 else 3 + algebra.space.width // 24 + bits // 2000
        self._steps_for_an_ideal = 10 + row_operations * steps_for_a_row
        self._ideals: dict[Span, Span] = {}
        self.join = cache(lambda left, right: self._kept(left + right))
        self.meet = cache(lambda left, right: self._kept(left & right))
        self._times = cache(lambda ideal, b: self._kept(algebra.times([b], ideal)))
        self._colon = cache(lambda ideal, c: self._kept(algebra.colon(ideal, [c])))

    def _kept(self, ideal: Span) -> Span:
        self._work.spend(self._steps_for_an_ideal)
        return self._ideals.setdefault(ideal, ideal)

    def paths(self, multipliers: Sequence[Vector], longest: int) -> list[_Path]:
        """A shortest path for each domain and kernel that the multipliers give."""
        algebra = self.ring.algebra
        whole, zero = self._kept(algebra.unit_ideal), self._kept(algebra.zero_ideal)
        found: dict[tuple[Span, Span], _Path] = {}
        for a in multipliers:
            kernel = self._colon(zero, a)
            found.setdefault((whole, kernel), _Path(whole, kernel, 1, a))
        for length in range(2, longest + 1):
            shorter = [path for path in found.values() if path.length == length - 1]
            for divisor in (algebra.one, *multipliers):
                self._work.spend(4 * len(shorter) * len(multipliers))
                for rest in shorter:
                    for factor in multipliers:
                        domain = self._colon(self._times(rest.domain, factor), divisor)
                        kernel = self._colon(self._times(rest.kernel, factor), divisor)
                        if (domain, kernel) not in found:
                            found[domain, kernel] = _Path(domain, kernel, length, divisor, factor, rest)
        return list(found.values())

    def _domains(self, paths: Sequence[_Path]) -> Iterator[tuple[Span, tuple[_Path, ...]]]:
        """Each intersection of up to three domains, with paths that have those domains."""
        singles = list(unique_everseen(paths, key=lambda path: path.domain))
        reached: dict[Span, tuple[_Path, ...]] = {path.domain: (path,) for path in singles}
        pending = list(reached)
        for domain in pending:
            yield domain, reached[domain]
            if len(reached[domain]) < 3:
                self._work.spend(len(singles))
                for path in singles:
                    if (smaller := self.meet(domain, path.domain)) not in reached:
                        reached[smaller] = (*reached[domain], path)
                        pending.append(smaller)

    def try_all(self, paths: Sequence[_Path]) -> None:
        """Keep as `best` the shortest star of these paths whose kernels do not distribute."""
        for domain, guards in self._domains(paths):
            self._work.spend(2 * len(paths))
            kernels: dict[Span, _Path] = {}
            for path in paths:
                if self.meet(domain, path.domain) is domain:
                    kernels.setdefault(self.meet(domain, path.kernel), path)
            for triple in self._antichains(kernels):
                if self.best is not None and _Star(triple, ()).length >= self.best.length:
                    continue
                if self._gap(triple, domain):
                    self._keep(triple, guards)

    def _antichains(self, kernels: dict[Span, _Path]) -> Iterator[tuple[_Path, _Path, _Path]]:
        """The triples of paths with incomparable kernels. No other triple can fail to distribute."""
        rivals: dict[Span, list[Span]] = {}
        for C in kernels:
            self._work.spend(len(rivals))
            rivals[C] = [A for A in rivals if self.join(A, C) is not A and self.join(A, C) is not C]
            own = set(rivals[C])
            for B in rivals[C]:
                self._work.spend(1 + len(rivals[B]) // 3)
                for A in rivals[B]:
                    if A in own:
                        yield kernels[A], kernels[B], kernels[C]

    def _gap(self, paths: Iterable[_Path], domain: Span) -> Vector:
        """An element of B ∩ (A + C) outside (A ∩ B) + C, for the kernels A, B and C; 0 if they distribute."""
        A, B, C = (self.meet(domain, path.kernel) for path in paths)
        wide, narrow = self.meet(B, self.join(A, C)), self.join(self.meet(A, B), C)
        if self.meet(wide, narrow) is wide:
            return 0
        return self.ring.algebra.reduce(wide.outside(narrow))

    def _domain(self, star: _Star) -> Span:
        return reduce(self.meet, (path.domain for path in (*star.paths, *star.guards)))

    def _keep(self, paths: tuple[_Path, _Path, _Path], guards: Sequence[_Path]) -> None:
        """Keep the star with the fewest of these guards that will do, if it is the shortest so far."""
        for size in range(len(guards) + 1):
            for chosen in combinations(guards, size):
                star = _Star(paths, chosen)
                if self._gap(paths, self._domain(star)):
                    if self.best is None or star.length < self.best.length:
                        self.best = star
                    return


def _gadget(ring: Ring, star: _Star) -> SumGadget:
    """The equations of a star, with the coefficients of its terminals.

    Take t in the second kernel and s in the first, with t - s in the third. Then p = s*u + t*v solves the
    equations when u + v + w = 0. When u = v = 0, they ask that t*w lie in (A ∩ B) + C.
    """
    domain = reduce(Span.__and__, (path.domain for path in (*star.paths, *star.guards)))
    A, B, C = (Ideal(ring, domain & path.kernel) for path in star.paths)
    narrow = (A & B) + C
    t = ring.element((B & (A + C)).span.outside(narrow.span))
    t *= sharpening(t, narrow, ring.radical())
    coset = (t + C) & A
    assert coset is not None, "t lies in A + C"
    s = coset.representative
    numbers = count(CENTRE + 1)
    links: list[Link] = []
    for guard in star.guards:
        links += _equations(guard, ring.zero, U, numbers)[:-1]
    first, second, third = star.paths
    links += _equations(second, s, U, numbers)
    links += _equations(first, t, V, numbers)
    links += _equations(third, -t, W, numbers)
    return written(ring, without_copies(links))


def _equations(path: _Path, value: Element, terminal: int, numbers: Iterator[int]) -> list[Link]:
    """The equations of a path, such that this value of the centre goes with the value 1 of the terminal."""
    ring, here = value.ring, CENTRE
    algebra = ring.algebra
    links = []
    while path.rest is not None:
        there = next(numbers)
        links.append(Link(ring.element(path.divisor), here, ring.element(path.factor), there))
        graph = ((q, algebra.multiply(path.factor, q)) for q in path.rest.domain.rows.values())
        times_factor = LinearMap(algebra.space, graph, algebra.zero_ideal)
        onward = times_factor.preimage(algebra.multiply(path.divisor, value.vector))
        assert onward is not None, "the value lies in the domain of the path"
        path, here, value = path.rest, there, ring.element(onward)
    divisor = ring.element(path.divisor)
    return [*links, Link(divisor, here, divisor * value, terminal)]


def _rounds(ring: Ring, hints: Sequence[Element]) -> Iterator[tuple[list[Vector], int]]:
    """Ever more multipliers, with the length that a path may have."""
    generators = list(ring.radical().generators)

    def sums(terms: Sequence[Element]) -> list[Element]:
        return [a + b for a, b in combinations(terms, 2)]

    def vectors(elements: Iterable[Element]) -> list[Vector]:
        useful = (a.vector for a in elements if a.vector in ring.local.radical)
        return list(unique_everseen(v for v in useful if v not in ring.local.socle))

    yield vectors(generators + sums(generators)), 2
    special = [*hints, *(b for a in hints for b in ring.annihilator(a).generators)]
    terms = list(map(ring.element, vectors(generators + special)))
    yield vectors(terms + sums(terms)), 2
    yield vectors(generators + sums(generators)), 3
    products = [a * b for a in generators for b in generators]
    terms = list(map(ring.element, vectors(terms + products)))
    differences = [a - b for a, b in combinations(terms, 2)]
    wide = vectors(terms + sums(terms) + differences)
    yield wide, 2
    yield wide, 3


def star_gadget(ring: Ring, work: Work, hints: Sequence[Element] = ()) -> SumGadget | None:
    """A short gadget of a local ring, or None if the search finds none. `hints` have unusual annihilators.

    It widens in rounds, and returns the shortest star of the first round that has one. It raises
    `LimitError` at the limit 'work'. Neither that nor None shows that the ring has a majority.
    """
    search = _Search(ring, work)
    try:
        for multipliers, longest in _rounds(ring, hints):
            search.try_all(search.paths(multipliers, longest))
            if search.best is not None:
                break
    except LimitError as error:
        if search.best is None or isinstance(error, TimeLimitError):
            raise
    return None if search.best is None else _gadget(ring, search.best)
