"""Elimination where it matters most: rows in at most two unknowns over Z/p^k.

The steps are those of `sparse`, written out on plain integers, which is four times as fast.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import gcd

from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, PresumedChain, Residues, Row, Values
from ringlab.minlin.linear.sparse import Reason


class PairElimination:
    """A weighted union-find. The link (parent, scale, offset, reason) means scale * parent + offset."""

    steps = 0
    """It takes none beyond reading the rows."""

    def __init__(self, arithmetic: Residues) -> None:
        self._modulus = arithmetic.modulus
        self._checked_depth = arithmetic.depth if isinstance(arithmetic, PresumedChain) else None
        self._links: dict[int, tuple[int, int, int, Reason]] = {}

    def eliminate(self, rows: Sequence[Row], forgiving: bool) -> Reason | None:
        """Why the rows are inconsistent, if they are. With `forgiving`, contradictions are passed over.

        The depth of a row is the gcd of its coefficients with the modulus. Rows are taken by rising depth, so
        a pivot divides every coefficient that is still to come, and substituting for it loses no solution. A
        row is looked at once for each depth at most. The loop is one piece because a call for each row would
        be slow.
        """
        modulus, links, parents = self._modulus, self._links, set()
        checked_depth = self._checked_depth
        waiting: defaultdict[int, list[tuple[Reason, Row]]] = defaultdict(list, {1: list(enumerate(rows))})
        while waiting:
            level = min(waiting)
            for count, (reason, row) in enumerate(waiting.pop(level)):
                if count % 128 == 0:
                    checkpoint()

                # Substitute the links. The row becomes a*u + b*v + c = 0, where u and v are roots.
                u = v = ONE
                a = b = c = 0
                for unknown, coefficient in row.items():
                    if unknown in links:
                        link = links[unknown]
                        unknown, scale, offset, origin = (
                            self._compressed(unknown) if link[0] in links else link
                        )
                        reason = reason, origin
                        c += coefficient * offset
                        coefficient = coefficient * scale % modulus
                    if unknown == ONE:
                        c += coefficient
                    elif unknown == u or u == ONE:
                        u, a = unknown, (a + coefficient) % modulus
                    else:
                        v, b = unknown, coefficient

                # Let u be the pivot: the unknown of least depth, and in a tie one that is no parent yet.
                if checked_depth is None:
                    depth, other_depth = gcd(a, modulus), gcd(b, modulus)
                else:
                    depth, other_depth = checked_depth(a), checked_depth(b)
                if other_depth < depth or (other_depth == depth and u in parents):
                    u, a, depth, v, b = v, b, other_depth, u, a

                # The row is a contradiction, or gives a link for u, or waits for the pass of its depth.
                if c % depth != 0:
                    if not forgiving:
                        return reason
                elif depth == level and a:
                    precision = modulus // depth
                    inverse = pow(-a // depth, -1, precision)
                    scale, offset = b // depth * inverse % precision, c // depth * inverse % precision
                    links[u] = (v if scale else ONE, scale, offset, reason)
                    parents.add(v)
                elif a:
                    waiting[depth].append((reason, {u: a, v: b, ONE: c} if b else {u: a, ONE: c}))
        return None

    def _compressed(self, unknown: int) -> tuple[int, int, int, Reason]:
        """Link every unknown on the way from this one straight to the root."""
        modulus, links, path = self._modulus, self._links, []
        while (link := links[unknown])[0] in links:
            path.append(unknown)
            unknown = link[0]
        for below in reversed(path):
            _, factor, shift, reason = links[below]
            root, scale, offset, origin = link
            scale = factor * scale % modulus
            links[below] = link = (
                root if scale else ONE,
                scale,
                (factor * offset + shift) % modulus,
                (reason, origin),
            )
        return link

    def values(self) -> Values:
        values: Values = {}
        for unknown, (parent, scale, offset, _) in reversed(self._links.items()):
            values[unknown] = (scale * values.get(parent, 0) + offset) % self._modulus
        return values
