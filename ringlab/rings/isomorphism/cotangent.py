"""The automorphisms of a local algebra as they act on M/M^2, by a chain of stabilisers.

Let the frame be a scalar and x_1, ..., x_n, and let F be the span in M/M^2 of p and x_1, ..., x_(i-1).
Among the automorphisms that fix the scalar and F, three smaller groups follow one another:

- those that fix the line of x_i modulo F, whose index is the size of an orbit of lines;
- those that fix x_i modulo F, whose index is the order of a subgroup of the units of the residue field;
- those that fix x_i, whose index is the order of a subgroup of F.

The chain is built from its small end, so that the automorphisms known so far spare most of the searches.
Each search is complete. The cost grows with the number of lines, q^(n-1) for a residue field of order q.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from ringlab.algebra.howell import LinearMap, Span, combinations, side_by_side
from ringlab.algebra.integers import factor
from ringlab.algebra.modules import FreeModule
from ringlab.algebra.polynomials import Polynomial
from ringlab.algebra.standard_basis import initial_form, order_of
from ringlab.algebra.units import primitive_root
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.isomorphism.unipotent import Substitution, UnipotentGroup


class _AutomorphismSearch:
    """Finds an automorphism with given images of the start of the frame, modulo M^2."""

    def __init__(self, framed: Framed, unipotent: UnipotentGroup) -> None:
        self.framed, self.unipotent = framed, unipotent
        frame = framed.frame
        self._outlines = [list(framed.outline(frame[: i + 1])) for i in range(len(frame))]
        base = framed.algebra.ideal([framed.algebra.integer(framed.prime)], framed.power(2))
        ideals = [base + socle for socle in framed.socles]
        self._levels = [next(ideal for ideal in ideals if x in ideal) for x in frame[1:]]
        # For each x_i, the initial forms that are linear in it and have no later generator.
        self._linear: list[list[Polynomial]] = [[] for _ in frame]
        for f in unipotent.basis.relations:
            corner = next(iter(f))
            last = max(place for place, exponent in enumerate(corner) if exponent)
            if last > 1 and corner[last] == 1 and order_of(corner) < framed.loewy_length:
                self._linear[last - 1].append(initial_form(f))

    def level(self, i: int) -> Span:
        """The least of the ideals Ann(M^t) + (p) + M^2 that holds x_i. Every automorphism keeps it."""
        return self._levels[i - 1]

    def candidates(self, images: Sequence[Vector]) -> tuple[Vector, Span] | None:
        """A coset that holds each possible image of the next generator, or None if there is no image."""
        framed, i = self.framed, len(images)
        algebra, forms, level = framed.algebra, self._linear[i], self.level(i)
        if not forms:
            return 0, level
        padding = [0] * (len(framed.frame) - i)
        point = Substitution(self.unipotent.basis, [*images, *padding]).point
        module = FreeModule(algebra, len(forms))
        slopes = module.pack(point.slope(f, i + 1) for f in forms)
        negligible = side_by_side([framed.power(order_of(next(iter(f))) + 1) for f in forms])
        linear = LinearMap(algebra.space, ((v, module.scale(v, slopes)) for v in level.basis), negligible)
        start = linear.preimage(module.pack(algebra.scale(-1, point.value(f)) for f in forms))
        return None if start is None else (start, linear.kernel)

    def _next_images(self, images: Sequence[Vector]) -> Iterator[Vector]:
        """The members of that coset modulo M^2. The frame's own come first, as they often serve."""
        coset = self.candidates(images)
        if coset is None:
            return
        start, directions = coset
        algebra, frame, square = self.framed.algebra, self.framed.frame, self.framed.power(2)
        likely = [*frame[len(images) :], *frame[1 : len(images)]]
        likely = [square.reduce(v) for v in likely if algebra.subtract(v, start) in directions]
        others = (square.reduce(algebra.add(start, v)) for v in directions.transversal(square))
        yield from likely
        yield from (v for v in others if v not in likely)

    def extend(self, images: Sequence[Vector]) -> Substitution | None:
        checkpoint()
        outlines = zip(self._outlines[len(images) - 1], self.framed.outline(images), strict=True)
        if any(wanted != found for wanted, found in outlines):
            return None
        if len(images) == len(self._outlines):
            return self.unipotent.lift(images)
        return self.first(images, self._next_images(images))

    def first(self, images: Sequence[Vector], choices: Iterable[Vector]) -> Substitution | None:
        """An automorphism that takes the next generator to one of the choices."""
        for v in choices:
            found = self.extend([*images, self.framed.algebra.reduce(v)])
            if found is not None:
                return found
        return None


class _Lines:
    """The lines over the residue field in M/F. Each is named by a vector of coordinates over GF(p)."""

    def __init__(self, framed: Framed, scalars: Sequence[Vector], i: int, fixed: Span) -> None:
        self._algebra = algebra = framed.algebra
        self._degree = len(scalars)
        self.basis = [algebra.multiply(c, x) for x in framed.frame[i:] for c in scalars]
        self.space = space(framed.prime, len(self.basis))
        self._coordinates = combinations(self.basis, fixed)
        self._scalar = self.matrix(algebra.multiply(framed.frame[0], v) for v in self.basis)

    def matrix(self, images: Iterable[Vector]) -> list[Vector]:
        rows = (self._coordinates.lift(v) for v in images)
        return [self.space.from_entries(self._algebra.space.entries(row)) for row in rows]

    def element(self, line: Vector) -> Vector:
        lifted = self._algebra.space.from_entries(self.space.entries(line))
        return self._algebra.reduce(self._algebra.space.combine(lifted, self.basis))

    def _name(self, v: Vector) -> Vector:
        """The member of the line of v whose last coordinate over the residue field is 1."""
        if self._degree == 1:
            return self.space.scale(pow(self.space.leading(v)[1], -1, self.space.modulus), v)
        multiples = [v]
        while len(multiples) < self._degree:
            multiples.append(self.space.combine(multiples[-1], self._scalar))
        return Span.of(self.space, multiples).basis[0]

    def __iter__(self) -> Iterator[Vector]:
        nothing = Span.of(self.space)
        for place in range(0, self.space.rank, self._degree):
            earlier = Span.of(self.space, map(self.space.unit, range(place)))
            yield from (self.space.unit(place) + v for v in earlier.transversal(nothing))

    def close(self, lines: set[Vector], pending: list[Vector], matrices: Sequence[Sequence[Vector]]) -> None:
        """Add to the lines the orbits of the pending ones."""
        lines.update(pending)
        while pending:
            checkpoint()
            line = pending.pop()
            for matrix in matrices:
                image = self._name(self.space.combine(line, matrix))
                if image not in lines:
                    lines.add(image)
                    pending.append(image)


class LocalAutomorphisms:
    """The `order` and the `generators` of the automorphism group of a local algebra."""

    def __init__(self, framed: Framed) -> None:
        """Go up the chain from the unipotent group. The order is the product of the indices on the way."""
        self._framed, self._algebra, self._frame = framed, framed.algebra, framed.frame
        unipotent = UnipotentGroup(framed)
        self._search = _AutomorphismSearch(framed, unipotent)
        self._scalars = list(unipotent.basis.layers[0].values())
        self._found: list[Substitution] = []

        self.order: int = framed.prime ** len(unipotent.generators)
        for i in reversed(range(1, len(self._frame))):
            fixed = self._algebra.ideal(
                [self._algebra.integer(framed.prime), *self._frame[1:i]], framed.power(2)
            )
            self.order *= self._translations(i, fixed)
            dilations = self._dilations(i, fixed)
            self.order *= dilations * self._orbit_of_line(i, fixed, dilations)
        self.order *= self._field_automorphisms()
        self.generators = [*reversed(self._found), *reversed(unipotent.generators)]

    def _keep(self, automorphism: Substitution | None) -> bool:
        """Note the result of a search, and say whether it found anything."""
        if automorphism is not None:
            self._found.append(automorphism)
        return automorphism is not None

    def _choices(self, i: int, v: Vector, fixed: Span) -> Iterator[Vector]:
        """The members of v + F that pass the linear conditions on the image of x_i."""
        algebra, directions = self._algebra, self._directions[i]
        inclusion = fixed.modulo(directions)
        step = inclusion.preimage(algebra.subtract(self._frame[i], v))
        if step is not None:
            start = algebra.add(v, inclusion.kernel.reduce(step))
            yield from (algebra.add(start, w) for w in inclusion.kernel.transversal(self._framed.power(2)))

    @cached_property
    def _directions(self) -> dict[int, Span]:
        """For each i, a group that holds the changes of x_i by the automorphisms that fix all before it."""
        cosets = {i: self._search.candidates(self._frame[:i]) for i in range(1, len(self._frame))}
        return {i: coset[1] for i, coset in cosets.items() if coset is not None}

    def _translations(self, i: int, fixed: Span) -> int:
        """The order of the group of the v in F for which some automorphism takes x_i to x_i + v."""
        algebra, square = self._algebra, self._framed.power(2)
        reached = square
        # With each new basis vector b the group gains at most one dimension, by some b + (earlier ones).
        earlier = square
        for b in (fixed & self._directions[i]).basis:
            if b in earlier:
                continue
            steps = (algebra.add(b, v) for v in earlier.transversal(reached))
            found = self._search.first(self._frame[:i], (algebra.add(self._frame[i], v) for v in steps))
            if self._keep(found):
                reached = reached.extended([algebra.subtract(self._found[-1].images[i], self._frame[i])])
            earlier = earlier.extended([b])
        return reached.order // square.order

    @cached_property
    def _primitive_root(self) -> Vector:
        return primitive_root(self._framed.field)

    def _dilations(self, i: int, fixed: Span) -> int:
        """The order of the group of the scalars c for which some automorphism takes x_i into c*x_i + F.

        It is a subgroup of a cyclic group, so the largest power of each prime in its order determines it.
        """
        algebra, units, order = self._algebra, self._framed.field.order - 1, 1
        for prime, most in factor(units):
            for exponent in range(most, 0, -1):
                c = algebra.power(self._primitive_root, units // prime**exponent)
                choices = self._choices(i, algebra.multiply(c, self._frame[i]), fixed)
                if self._keep(self._search.first(self._frame[:i], choices)):
                    order *= prime**exponent
                    break
        return order

    def _lines_by_transvections(self, i: int) -> int | None:
        """The size of the orbit if transvections show it to be as large as it can be, and otherwise None.

        The generators from x_i on are a block on the level of x_i, and then some on lower levels. If x_i
        can be added to each member of its block and each later generator to x_i, then the group acts on the
        block as SL does. It then reaches every line that is not within the lower levels.
        """
        algebra, frame, search = self._algebra, self._frame, self._search
        later = range(i + 1, len(frame))
        block = [j for j in later if search.level(j) == search.level(i)]
        transvections = []
        for target, source in chain(((i, j) for j in later), ((j, i) for j in block)):
            for c in self._scalars:
                images = list(frame)
                images[target] = algebra.add(frame[target], algebra.multiply(c, frame[source]))
                transvection = search.unipotent.lift(images)
                if transvection is None:
                    return None
                transvections.append(transvection)
        self._found += transvections
        q: int = self._framed.field.order
        return int(q ** (len(later) + 1) - q ** (len(later) - len(block))) // (q - 1)

    def _orbit_of_line(self, i: int, fixed: Span, dilations: int) -> int:
        """The number of lines modulo F to which automorphisms take that of x_i.

        One search decides a whole orbit of the automorphisms that are known so far.
        """
        size = self._lines_by_transvections(i)
        if size is not None:
            return size
        q = self._framed.field.order
        count = (q ** (len(self._frame) - i) - 1) // (q - 1)
        require_within("listing", count, "the number of lines to which a generator might go")
        lines = _Lines(self._framed, self._scalars, i, fixed)
        matrices = list({tuple(lines.matrix(map(g, lines.basis))): None for g in self._found})
        orbit, excluded = set[Vector](), set[Vector]()
        lines.close(orbit, [lines.space.unit(0)], matrices)
        for line in lines:
            if line in orbit or line in excluded:
                continue
            choices = self._on_line(i, lines.element(line), fixed, dilations)
            if self._keep(self._search.first(self._frame[:i], choices)):
                matrices.append(tuple(lines.matrix(map(self._found[-1], lines.basis))))
                lines.close(orbit, list(orbit), matrices)
            else:
                lines.close(excluded, [line], matrices)
        return len(orbit)

    def _on_line(self, i: int, v: Vector, fixed: Span, dilations: int) -> Iterator[Vector]:
        """The possible images of x_i on the line of v, up to the known dilations of x_i."""
        for _ in range((self._framed.field.order - 1) // dilations):
            checkpoint()
            yield from self._choices(i, v, fixed)
            v = self._algebra.multiply(self._primitive_root, v)

    def _field_automorphisms(self) -> int:
        """The order of the group induced on the residue field. A power of Frobenius generates it."""
        degree = self._framed.degree
        for steps, scalar in enumerate(self._framed.scalars_like(self._framed)):
            if steps and degree % steps == 0 and self._keep(self._search.extend([scalar])):
                return degree // steps
        return 1
