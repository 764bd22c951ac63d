"""The definitions, on operation tables. They judge the fast methods, and share no logic with them."""

from functools import cache, cached_property
from itertools import combinations, product

import ringlab as rl


class Tables:
    """A ring with its elements numbered. Number 0 is zero."""

    def __init__(self, ring):
        self.ring, self.elements = ring, list(ring)
        self.index = {a: i for i, a in enumerate(self.elements)}
        self.all = range(len(self.elements))
        self.add, self.mul = self._tables()
        self.negative = [row.index(0) for row in self.add]
        self.span = cache(self._span)

    def _tables(self):
        """The rows of additive generators come from the ring, and the others from the ring axioms."""
        add, mul, sums = {0: list(self.all)}, {0: [0] * len(self.all)}, []
        for g, generator in enumerate(self.elements):
            if g in add:
                continue
            add[g] = [self.index[generator + b] for b in self.elements]
            mul[g] = [self.index[generator * b] for b in self.elements]
            reached = list(add)
            for a in reached:
                if (total := add[g][a]) not in add:
                    add[total] = [add[g][c] for c in add[a]]
                    sums.append((total, a, g))
                    reached.append(total)
        for total, a, g in sums:
            mul[total] = [add[left][right] for left, right in zip(mul[a], mul[g], strict=True)]
        return [add[a] for a in self.all], [mul[a] for a in self.all]

    def minus(self, a, b):
        return self.add[a][self.negative[b]]

    def _span(self, generators):
        ideal = {0}
        for g in generators:
            if g not in ideal:
                ideal = {self.add[a][b] for a in ideal for b in set(self.mul[g])}
        return frozenset(ideal)

    def annihilator(self, a):
        return frozenset(b for b in self.all if not self.mul[a][b])

    @cached_property
    def annihilators(self):
        return {self.annihilator(a) for a in self.all}

    def ideals(self):
        found = {self.span((a,)) for a in self.all}
        while larger := {self.span(I | J) for I, J in combinations(found, 2)} - found:
            found |= larger
        return found

    def is_field(self):
        return len(self.annihilators) == 2

    def is_local(self):
        others = frozenset(a for a in self.all if len(self.annihilator(a)) > 1)
        return self.span(others) == others

    def is_chain(self):
        return totally_ordered({frozenset(row) for row in self.mul})

    def is_lineal(self):
        return totally_ordered(self.annihilators)

    def tangled(self, A, B, C):
        cosets = {frozenset(self.add[d][c] for c in C) for d in A}
        return any(coset & B and not coset & A & B for coset in cosets)

    def is_helly(self):
        pairs = [(A, B) for A, B in combinations(self.annihilators, 2) if not (A <= B or B <= A)]
        return not any(self.tangled(A, B, C) for (A, B), C in product(pairs, self.annihilators))

    def is_matching(self, classes):
        """Whether the sets are cosets of ideals, with {0} among them, that each r maps as a matching."""
        label = {a: i for i, members in enumerate(classes) for a in members}
        for members in classes:
            differences = frozenset(self.minus(a, min(members)) for a in members)
            if self.span(differences) != differences:
                return False
        for row in self.mul:
            images = [{label[row[a]] for a in members} for members in classes]
            nonzero = [min(image) for image in images if image != {label[0]}]
            if any(len(image) > 1 for image in images) or len(set(nonzero)) < len(nonzero):
                return False
        return len(classes[label[0]]) == 1

    def finest_partition(self, ideal):
        """The least equivalence under the times, cancel and coset rules, or None if 0 is not alone."""
        label = {a: frozenset([a]) for a in ideal}

        def join(members):
            union = frozenset().union(*(label[a] for a in members))
            grew = any(label[a] != union for a in members)
            label.update(dict.fromkeys(union, union))
            return grew

        changed = True
        while changed and len(label[0]) == 1:
            changed = False
            for row in self.mul:
                sources = {}
                for a in ideal:
                    if row[a]:
                        sources.setdefault(label[row[a]], []).append(a)
                for members in [*sources.values(), *({row[a] for a in c} for c in set(label.values()))]:
                    changed |= join(members)
            for members in set(label.values()):
                differences = self.span(frozenset(self.minus(a, min(members)) for a in members))
                changed |= join([self.add[min(members)][d] for d in differences])
        return set(label.values()) if len(label[0]) == 1 else None

    def is_bergen(self):
        ideal = frozenset(self.all)
        while len(ideal) > 1:
            if (classes := self.finest_partition(ideal)) is None:
                return False
            lower = self.span(frozenset(self.minus(a, min(members)) for members in classes for a in members))
            if lower == ideal:
                return False
            ideal = lower
        return True


def totally_ordered(sets):
    return all(A <= B or B <= A for A, B in combinations(sets, 2))


def random_ring(rng, characteristic, most=256):
    """A ring of a random presentation, mostly local, cut down by random elements to at most this order."""
    p = next(p for p in (2, 3, 5, 7) if characteristic % p == 0)
    while True:
        names = "xyz"[: rng.randint(1, 3)]
        small = [*names, *[str(p)] * (characteristic > p)]

        def term(small=small):
            return "*".join([str(rng.randrange(1, p)), *rng.choices(small, k=rng.choice([2, 2, 2, 3]))])

        relations = [f"({','.join(small)})^{rng.randint(3, 5)}"]
        if rng.random() < 0.15:
            relations = [
                f"{x}^{rng.randint(2, 3)} + {rng.choice([*names, '1'])} + {rng.randrange(p)}" for x in names
            ]
        relations += ["+".join(term() for _ in range(rng.randint(1, 3))) for _ in range(rng.randint(0, 2))]
        try:
            ring = rl.ring(f"(Z/{characteristic})[{','.join(names)}]/({', '.join(relations)})")
            while ring.order > most:
                ring = ring.quotient(
                    rng.choice(list(ring.socle()))
                    if ring.socle().order < 999
                    else rng.choice(ring.socle().generators)
                )
        except rl.InputError:
            continue
        if ring.characteristic == characteristic:
            return rl.ring(str(ring))
