"""Strong Gröbner bases over Z and Z/m, by Buchberger's algorithm.

Each leading coefficient divides the modulus, and the leading term of every member of the ideal is
a multiple of one in the basis. Besides S-polynomials this takes gcd-polynomials and annihilator
multiples; over a field neither arises. Pairs are pruned by the criteria of Gebauer and Möller,
applied to terms rather than monomials. Where the polynomials are long, all pairs of one degree are
reduced together.
"""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from itertools import count, groupby
from math import gcd, lcm
from struct import pack, unpack
from typing import NamedTuple

from ringlab.algebra.integers import extended_gcd, normalising_unit
from ringlab.algebra.polynomials import Monomial, Polynomial
from ringlab.budget import checked, checkpoint
from ringlab.errors import LimitError

_LANE = 32
_Terms = dict[int, int]
# A matrix pays once the latest members have so many terms on average, and so many pairs share it.
_LATEST = 16
_LONG = 20
_FEWEST_ROWS = 4
_MOST_ROWS = 256
# Squaring pays for a monomial whose degree is so many times that of any remainder.
_HIGH = 16


class TermOrder:
    """Graded reverse lexicographic order, as integer keys that add when monomials multiply.

    With `scalar_last`, the last variable only breaks ties. It then behaves as a coefficient.
    """

    def __init__(self, variables: int, scalar_last: bool = False) -> None:
        self.variables = variables
        self._graded = variables - 1 if scalar_last else variables
        self._graded_lanes = (1 << self._graded * _LANE) - 1
        self.guards = sum(1 << (lane + 1) * _LANE - 1 for lane in range(self._graded + 1))
        self._format = f"<{self._graded + 1}I"

    def key(self, monomial: Monomial) -> int:
        graded = monomial[: self._graded]
        lanes = int.from_bytes(pack(self._format, 0, *graded), "little")
        return (sum(graded) << (self._graded + 1) * _LANE) - lanes + sum(monomial[self._graded :])

    def lanes(self, key: int) -> int:
        """The exponents side by side. Subtraction borrows a guard bit unless one monomial divides another."""
        return (-(key >> _LANE) & self._graded_lanes) << _LANE | key & (1 << _LANE) - 1

    def degree(self, key: int) -> int:
        """The degree by which the order goes first. It leaves out a scalar."""
        return -(-(key >> _LANE) >> self._graded * _LANE)

    def key_of_lanes(self, lanes: int) -> int:
        graded, scalar = divmod(lanes, 1 << _LANE)
        degree = graded % ((1 << _LANE) - 1)  # the sum of the lanes, as in casting out nines
        return ((degree << self._graded * _LANE) - graded << _LANE) + scalar

    def lcm(self, left: int, right: int) -> int:
        """The lanes of the least common multiple of two monomials, from theirs."""
        no_borrow = (left | self.guards) - right & self.guards
        left_is_larger = no_borrow - (no_borrow >> _LANE - 1)
        return right ^ (left ^ right) & left_is_larger

    def monomial(self, key: int) -> Monomial:
        lanes = self.lanes(key)
        scalar, *graded = unpack(self._format, lanes.to_bytes((self._graded + 1) * _LANE // 8, "little"))
        return (*graded, scalar)[: self.variables]


class Basis(NamedTuple):
    """A reduced basis: one for each ideal. The modulus generates the integers in the ideal."""

    modulus: int
    polynomials: list[Polynomial]
    """Sorted by leading monomial, each with its terms in descending order."""


class _Term(NamedTuple):
    key: int
    lanes: int
    coefficient: int


class _Member(NamedTuple):
    lead: _Term
    tail: _Terms

    def times(self, c: int, key: int) -> _Terms:
        """The multiple by c and by the monomial that moves the lead to `key`."""
        shift = key - self.lead.key
        return {key: c * self.lead.coefficient} | {k + shift: c * a for k, a in self.tail.items()}


def _sum(f: _Terms, g: _Terms) -> _Terms:
    return f | {key: c + f.get(key, 0) for key, c in g.items()}


class _Reducer:
    """Division by the polynomials in `members`, over Z/modulus. A monomial is its key in the order."""

    def __init__(self, order: TermOrder, modulus: int) -> None:
        self.order = order
        self.modulus = modulus
        self.members: list[_Member] = []
        self._divisors: dict[int, tuple[int, _Member | None]] = {}

    def divides(self, small: _Term, large: _Term) -> bool:
        return not ((large.lanes - small.lanes) & self.order.guards or large.coefficient % small.coefficient)

    def divisor(self, key: int) -> _Member | None:
        """The member with the least leading coefficient among those whose monomial divides this one."""
        seen, best = self._divisors.get(key, (0, None))
        if seen < len(self.members):
            lanes, guards = self.order.lanes(key), self.order.guards
            for member in self.members[seen:]:
                if not (lanes - member.lead.lanes) & guards and (
                    best is None
                    or (member.lead.coefficient, len(member.tail)) < (best.lead.coefficient, len(best.tail))
                ):
                    best = member
            self._divisors[key] = len(self.members), best
        return best

    def remainder(self, terms: _Terms) -> list[tuple[int, int]]:
        """The normal form, in descending order. It uses up `terms`."""
        heap = [-key for key in terms]
        heapify(heap)
        modulus, rest = self.modulus, []
        while heap:
            key = -heappop(heap)
            c = terms.pop(key) % modulus if modulus else terms.pop(key)
            if c and (member := self.divisor(key)):
                checkpoint()
                quotient, c = divmod(c, member.lead.coefficient)
                shift = key - member.lead.key
                tail = member.tail.items() if quotient else ()
                for k, a in tail:
                    k += shift
                    if k in terms:
                        terms[k] -= quotient * a
                    else:
                        terms[k] = -quotient * a
                        heappush(heap, -k)
            if c:
                rest.append((key, c))
        return rest

    def member(self, terms: list[tuple[int, int]]) -> _Member:
        """The multiple by a unit whose leading coefficient is positive and divides the modulus."""
        (key, c), modulus = terms[0], self.modulus
        unit = normalising_unit(c, modulus)
        tail = {k: a * unit % modulus if modulus else a * unit for k, a in terms[1:]}
        return _Member(_Term(key, self.order.lanes(key), gcd(c, modulus)), tail)

    def multiple_at(self, key: int) -> tuple[int, list[int], list[int]] | None:
        """The divisor of a monomial, moved up to it: its leading coefficient, other keys and coefficients."""
        if (member := self.divisor(key)) is None:
            return None
        shift = key - member.lead.key
        return member.lead.coefficient, [k + shift for k in member.tail], list(member.tail.values())


class _Buchberger(_Reducer):
    """Buchberger's algorithm, smallest lcm first. `active` has the members whose leads are minimal."""

    def __init__(self, order: TermOrder, modulus: int, generators: Iterable[_Terms]) -> None:
        super().__init__(order, modulus)
        self.active: list[_Member] = []
        self._tickets = count()
        self._queue: list[tuple[int, int, _Terms | None]] = []
        self._pairs: dict[int, tuple[_Term, _Member, _Member]] = {}
        for terms in generators:
            self._enqueue(terms)

    def _enqueue(self, terms: _Terms) -> None:
        if terms:
            heappush(self._queue, (max(terms), next(self._tickets), terms))

    def _lcm(self, s: _Term, t: _Term) -> _Term:
        lanes = self.order.lcm(s.lanes, t.lanes)
        return _Term(self.order.key_of_lanes(lanes), lanes, lcm(s.coefficient, t.coefficient))

    def run(self) -> int:
        """Complete the basis. Stop early with a smaller modulus if the ideal holds one."""
        while self._queue:
            checkpoint()
            batch = self._take(_MOST_ROWS if self._is_dense() else 1)
            if len(batch) >= _FEWEST_ROWS:
                batch = self._lowest_remainders(batch)
            for terms in batch:
                if rest := self.remainder(terms):
                    new = self.member(rest)
                    if not new.lead.key:
                        return new.lead.coefficient
                    self._add(new)
        return self.modulus

    def _is_dense(self) -> bool:
        latest = self.members[-_LATEST:]
        return self.modulus > 0 and sum(len(member.tail) for member in latest) >= _LATEST * _LONG

    def _take(self, most: int) -> list[_Terms]:
        """At most so many polynomials from the queue, all of its least degree."""
        degree, batch = self.order.degree(self._queue[0][0]), list[_Terms]()
        while self._queue and len(batch) < most and self.order.degree(self._queue[0][0]) == degree:
            _, ticket, terms = heappop(self._queue)
            if terms is not None:
                batch.append(self._with_low_powers(terms) if degree > _HIGH**2 else terms)
            elif ticket in self._pairs:
                checkpoint()
                top, f, g = self._pairs.pop(ticket)
                left = f.times(top.coefficient // f.lead.coefficient, top.key)
                right = g.times(-top.coefficient // g.lead.coefficient, top.key)
                batch.append(_sum(left, right))
        return batch

    def _with_low_powers(self, terms: _Terms) -> _Terms:
        """The polynomial with each very high monomial, such as that of x^p - x, replaced by its remainder."""
        order = self.order
        leads = (order.monomial(member.lead.key) for member in self.active if member.lead.coefficient == 1)
        powers = [sum(lead) for lead in leads if sum(lead) in lead]
        if len(powers) < order.variables:  # Remainders may still be of any length.
            return terms
        result: _Terms = {}
        for key, c in terms.items():
            is_high = order.degree(key) > _HIGH * sum(powers)
            for k, a in self._by_squaring(order.monomial(key)) if is_high else [(key, 1)]:
                result[k] = result.get(k, 0) + c * a
        return result

    def _by_squaring(self, monomial: Monomial) -> list[tuple[int, int]]:
        """A remainder of a monomial, from that of its square root."""
        if not any(monomial):
            return [(0, 1)]
        root = self._by_squaring(tuple(e // 2 for e in monomial))
        odd, square = self.order.key(tuple(e % 2 for e in monomial)), dict[int, int]()
        for left, a in checked(root):
            for right, b in root:
                square[left + right + odd] = square.get(left + right + odd, 0) + a * b
        return self.remainder(square)

    def _lowest_remainders(self, batch: list[_Terms]) -> list[_Terms]:
        """The remainders of the least degree, in ascending order. They may divide the others, which wait."""
        from ringlab.algebra.batch_division import remainders  # It loads numpy.

        found, lowest = sorted(remainders(batch, self.modulus, self.multiple_at), key=max), []
        for terms in found:
            if self.order.degree(max(terms)) == self.order.degree(max(found[0])):
                lowest.append(terms)
            else:
                self._enqueue(terms)
        return lowest

    def _add(self, new: _Member) -> None:
        """Put a reduced polynomial into the basis, and queue all that must be reduced on its account."""
        lead = new.lead
        # The annihilator multiple: the least one whose leading term the modulus kills.
        if self.modulus and lead.coefficient > 1:
            self._enqueue({k: a * (self.modulus // lead.coefficient) for k, a in new.tail.items()})
        self._drop_pairs(lead)
        self._queue_gcds(new)
        self._queue_pairs(new)
        guards = self.order.guards
        self.active = [
            old
            for old in self.active
            if (old.lead.lanes - lead.lanes) & guards or old.lead.coefficient % lead.coefficient
        ]
        self.active.append(new)
        self.members.append(new)

    def _drop_pairs(self, lead: _Term) -> None:
        """The chain criterion: a pair is not needed if the new lead splits it into two with smaller lcms."""
        lanes, guards = lead.lanes, self.order.guards
        multiples = [ticket for ticket, pair in self._pairs.items() if not (pair[0].lanes - lanes) & guards]
        for ticket in checked(multiples):
            top, f, g = self._pairs[ticket]
            if self.divides(lead, top) and self._lcm(lead, f.lead) != top != self._lcm(lead, g.lead):
                del self._pairs[ticket]

    def _queue_gcds(self, new: _Member) -> None:
        """The gcd-polynomial with each active member, unless one leading coefficient divides the other."""
        a = new.lead.coefficient
        for old in self.active if a > 1 else ():
            if a % old.lead.coefficient and old.lead.coefficient % a:
                checkpoint()
                _, s, t = extended_gcd(a, old.lead.coefficient)
                key = self._lcm(new.lead, old.lead).key
                self._enqueue(_sum(new.times(s, key), old.times(t, key)))

    def _queue_pairs(self, new: _Member) -> None:
        """Queue one pair for each minimal lcm, unless two coprime leads have it (the product criterion).

        The S-polynomial of two single terms is 0, so they are left out.
        """
        lead, order, candidates = new.lead, self.order, []
        for place, old in enumerate(self.active):
            if new.tail or old.tail:
                lanes, c = order.lcm(lead.lanes, old.lead.lanes), lcm(lead.coefficient, old.lead.coefficient)
                is_needed = (
                    lanes != lead.lanes + old.lead.lanes or c != lead.coefficient * old.lead.coefficient
                )
                candidates.append((lanes, c, is_needed, place))
        candidates.sort()  # A divisor now comes before its multiples.
        while candidates:
            checkpoint()
            lanes, c, is_needed, place = candidates[0]
            candidates = [other for other in candidates if (other[0] - lanes) & order.guards or other[1] % c]
            if is_needed:
                top, ticket = _Term(order.key_of_lanes(lanes), lanes, c), next(self._tickets)
                self._pairs[ticket] = top, new, self.active[place]
                heappush(self._queue, (top.key, ticket, None))


def _encode(f: Polynomial, order: TermOrder) -> _Terms:
    terms = {}
    for monomial, c in f.items():
        checkpoint()
        if sum(monomial) >> _LANE - 1:  # It would not fit into a lane, whatever the limits.
            raise LimitError(f"the degree of a relation is too large: it must be below 2^{_LANE - 1}")
        terms[order.key(monomial)] = c
    return terms


def groebner(generators: Iterable[Polynomial], modulus: int, order: TermOrder) -> Basis:
    """The reduced basis of the ideal of Z[x] with these generators and `modulus`, which may be 0.

    If the ideal turns out to hold a proper divisor of the modulus, the algorithm starts again modulo that. At
    worst the cost is doubly exponential in the number of variables.
    """
    given = [_encode(f, order) for f in generators]
    modulus = gcd(modulus, *(f[0] for f in given if list(f) == [0]))
    if all(list(f.values()) == [1] for f in given):
        return _interreduce(given, modulus, order)
    found: list[_Terms] = []
    while modulus != 1:
        state = _Buchberger(order, modulus, found + [dict(f) for f in given])
        modulus = state.run()
        found = [member.times(1, member.lead.key) for member in state.active]
        if modulus == state.modulus:
            break
    return _interreduce(found, modulus, order)


def reduced(basis: Iterable[Polynomial], modulus: int, order: TermOrder) -> Basis:
    """The reduced form of what is already a strong Gröbner basis."""
    return _interreduce([_encode(f, order) for f in basis], modulus, order)


def _interreduce(basis: list[_Terms], modulus: int, order: TermOrder) -> Basis:
    """The reduced basis from a strong Gröbner basis. It compares all leads, and reduces each tail once."""
    reducer = _Reducer(order, modulus)
    members = []
    for f in basis:
        checkpoint()
        terms = sorted(((key, c % modulus if modulus else c) for key, c in f.items()), reverse=True)
        # A lead that the modulus kills is accounted for by the modulus, and its tail by other members.
        if terms and terms[0][1]:
            members.append(reducer.member(terms))

    # Keep the members whose leading terms are minimal.
    members.sort(key=lambda member: member.lead)
    for _, group in groupby(members, key=lambda member: sum(order.monomial(member.lead.key))):
        # Monomials of one degree divide each other only if they are equal.
        earlier, leads = list(reducer.members), set()
        for new in group:
            checkpoint()
            if new.lead.key not in leads and not any(reducer.divides(old.lead, new.lead) for old in earlier):
                leads.add(new.lead.key)
                reducer.members.append(new)

    # Replace each tail by its normal form.
    polynomials = []
    for member in reducer.members:
        checkpoint()
        terms = [(member.lead.key, member.lead.coefficient), *reducer.remainder(dict(member.tail))]
        polynomials.append({order.monomial(key): c for key, c in terms})
    return Basis(modulus, polynomials)
