"""Random instances for the reductions, and brute force for cuts."""

from itertools import product

from more_itertools import powerset

from ringlab.minlin.reductions import BinaryCSP, PairedMinCut


def random_csp(rng, variables, domain, constraints):
    """Each relation holds a bijection, so that every value is allowed with some other."""

    def relation():
        extra = [pair for pair in product(range(domain), repeat=2) if rng.random() < 0.15]
        return [*enumerate(rng.sample(range(domain), domain)), *extra]

    return BinaryCSP(domain, [(*rng.sample(range(variables), 2), relation()) for _ in range(constraints)])


def random_split_cut(rng, pairs):
    def edge(half):
        return tuple(rng.sample(["s", "t", (half, 1), (half, 2)], 2))

    fixed = [edge(rng.randrange(2)) for _ in range(rng.randrange(2))]
    return PairedMinCut([rng.sample([edge(0), edge(1)], 2) for _ in range(pairs)], fixed)


def cuts(problem):
    """Every solution, the cheapest first."""

    def separates(deleted):
        edges = [e for i, pair in enumerate(problem.pairs) if i not in deleted for e in pair]
        edges += problem.fixed
        seen = {problem.s}
        while more := {w for edge in edges if seen.intersection(edge) for w in edge} - seen:
            seen |= more
        return problem.t not in seen

    return [frozenset(deleted) for deleted in powerset(range(len(problem.pairs))) if separates(deleted)]
