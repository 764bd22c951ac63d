"""Leaving it to the checker to try every assignment, where those are few and no short proof turns up."""

from collections.abc import Iterator

from ringlab.budget import current_limits
from ringlab.jsonfiles import Json
from ringlab.minlin.proofs.checker.listing import assignment_count, least_cost
from ringlab.minlin.proofs.search.parts import Part, Prover

_MOST_EVALUATIONS = 5_000_000
_SECONDS_AN_EVALUATION = 2e-6
_LEAST_DELAY = 0.5


class Listing(Prover):
    method = "listing"
    _least = 0

    @staticmethod
    def delay(part: Part) -> float | None:
        assignments = assignment_count(part.question, part.numbers)
        evaluations = assignments * len(part.rows)
        if evaluations > _MOST_EVALUATIONS or assignments > current_limits().listing:
            return None
        return _LEAST_DELAY + evaluations * _SECONDS_AN_EVALUATION

    def steps(self) -> Iterator[None]:
        self._least = least_cost(self.part.question, self.part.numbers, self.part.target)
        self.part.target = self._least
        yield

    def bound(self) -> int:
        return self._least

    def evidence(self) -> tuple[int, Json]:
        return self._least, {}
