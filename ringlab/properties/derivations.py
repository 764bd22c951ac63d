"""From a closure that failed to the few steps that a reader needs."""

from collections.abc import Iterable

from ringlab.algebra.howell import Span
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.certificates import Derivation
from ringlab.certificates.derivation import DerivationStep
from ringlab.properties.closure import Closure, Congruence, Merger
from ringlab.rings import Ideal

_Pair = tuple[Vector, Vector]


def joined_by_cosets(algebra: Algebra, pairs: Iterable[_Pair], a: Vector, b: Vector) -> bool:
    """Whether each coset partition that keeps the pairs together keeps a with b."""
    cosets: list[tuple[Vector, Span]] = []
    for p, q in pairs:
        ideal = algebra.ideal([algebra.subtract(p, q)])
        while met := [(v, other) for v, other in cosets if algebra.subtract(p, v) in ideal + other]:
            cosets = [coset for coset in cosets if coset not in met]
            ideal = sum((other for _, other in met), ideal)
        cosets.append((p, ideal))
    return any(ideal.reduce(v) == ideal.reduce(a) == ideal.reduce(b) for v, ideal in cosets)


class _Writer:
    def __init__(self, closure: Closure) -> None:
        self.closure, self.ring = closure, closure.ring
        self.steps: list[DerivationStep] = []
        self._numbers: dict[frozenset[Vector], int] = {}

    def _write(self, pair: _Pair, rule: str, premises: tuple[int, ...], r: Vector | None) -> int:
        a, b = map(self.ring.element, pair)
        self.steps.append(DerivationStep(a, b, rule, premises, None if r is None else self.ring.element(r)))
        self._numbers[frozenset(pair)] = len(self.steps)
        return len(self.steps)

    def _write_once(self, pair: _Pair, rule: str, premises: tuple[int, ...], r: Vector | None) -> int:
        if frozenset(pair) in self._numbers:
            return self._numbers[frozenset(pair)]
        return self._write(pair, rule, premises, r)

    def default(self, a: Vector, b: Vector) -> int:
        """Two elements of a default class: something kills their difference and not them."""
        algebra = self.ring.algebra
        r = algebra.annihilator([algebra.subtract(a, b)]).outside(algebra.annihilator([a]))
        return self._write_once((a, b), "cancel", (), r)

    def _merger(self, merger: Merger) -> int:
        pair = merger.a, merger.b
        if frozenset(pair) in self._numbers:
            return self._numbers[frozenset(pair)]
        return self._write(pair, merger.rule, (self.prove(merger.premise),), merger.r)

    def prove(self, congruence: Congruence) -> int:
        """Write the steps for a congruence, and give the number of the last."""
        algebra, a, b = self.ring.algebra, congruence.a, congruence.b
        lower = self.closure.partition.parts[congruence.layer - 1]
        if known := self._numbers.get(frozenset((a, b))):
            return known
        if algebra.subtract(a, b) in lower:
            return self.default(a, b)
        mergers = {(merger.a, merger.b): merger for merger in congruence.mergers}
        # Default classes are added for good once the mergers are few: until then, work modulo them.
        modulo = [(p, algebra.add(p, d)) for p, _ in mergers for d in algebra.ideal_generators(lower)]
        chosen = self._needed(list(mergers), modulo, congruence)
        chosen += self._needed(
            [pair for pair in dict.fromkeys(modulo) if pair not in mergers], chosen, congruence
        )
        premises = tuple(
            self._merger(mergers[pair]) if pair in mergers else self.default(*pair) for pair in chosen
        )
        return self._write_once((a, b), "coset", premises, None)

    def _needed(self, pairs: list[_Pair], given: list[_Pair], congruence: Congruence) -> list[_Pair]:
        """A minimal part of the pairs that, with those given, proves the congruence."""
        for pair in list(pairs):
            checkpoint()
            rest = [other for other in pairs if other != pair]
            if joined_by_cosets(self.ring.algebra, given + rest, congruence.a, congruence.b):
                pairs = rest
        return pairs


def derivation(closure: Closure) -> Derivation:
    """Why the closure reached 0, or why its differences generate the whole ideal."""
    writer, algebra, partition = _Writer(closure), closure.ring.algebra, closure.partition
    if closure.contradiction:
        last = writer.prove(closure.contradiction)
        del writer.steps[last:]
    else:
        top, reached = len(partition.parts) - 1, algebra.zero_ideal
        for a, ideal in partition.merged_classes(top):
            for d in algebra.ideal_generators(ideal, reached):
                writer.prove(closure.congruence(a, algebra.add(a, d), top))
            reached += ideal
    return Derivation(Ideal(closure.ring, closure.ideal), tuple(writer.steps))
