"""The verdicts on one ring, and how the searches share their results and their time."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from ringlab.budget import deadline, seconds_left
from ringlab.certificates import Certificate, Verdict
from ringlab.certificates.implications import MONOMIAL, consequences
from ringlab.certificates.reasons import verdict_by
from ringlab.certificates.structure import AllOf, Factor
from ringlab.errors import LimitError
from ringlab.rings import Ring

Search = Callable[["Inquiry"], Certificate]
"""What finds evidence on one property, or raises `LimitError`. It may ask the inquiry for others."""

Result = TypeVar("Result")

# Past this length, a chain or a witness is not written out where a theorem can stand for it.
_LONGEST_WRITTEN = 200


class Inquiry:
    """The verdicts on one ring, each found when first asked for. A limit gives "undecided"."""

    def __init__(
        self, ring: Ring, searches: Mapping[str, Search], *, share: float = 1, written_out: bool = False
    ) -> None:
        """Each search may take a `share` of the time left. With `written_out`, no witness is too long."""
        self.ring, self.share, self.written_out = ring, share, written_out
        self.verdicts: dict[str, Verdict] = {}
        self._searches = searches
        self._obstacles: dict[str, LimitError] = {}
        self._related: dict[Ring, Inquiry] = {}
        self._results: dict[object, Any] = {}

    def ask(self, name: str) -> Verdict:
        if name not in self.verdicts:
            try:
                with deadline(seconds_left() * self.share):
                    self.verdicts[name] = verdict_by(self._searches[name](self), self.ring, name)
            except LimitError as error:
                self._obstacles[name] = LimitError(error.cause, error.limit, timed=error.timed)
                self.verdicts[name] = Verdict.undecided(str(error), "time" if error.timed else error.limit)
        return self.verdicts[name]

    def evidence(self, name: str, context: str = "") -> Certificate:
        """The certificate for either answer. If there is none, the `LimitError` begins with the `context`."""
        certificate = self.ask(name).certificate
        if certificate is None:
            obstacle = self._obstacles[name]
            raise LimitError(context + obstacle.cause, obstacle.limit, timed=obstacle.timed)
        return certificate

    def proof(self, name: str, answer: str = "yes") -> Certificate | None:
        """The certificate for this answer, if the ring has the property and that is its answer."""
        if name in MONOMIAL and self.ring.monomials is None:
            return None
        verdict = self.ask(name)
        return verdict.certificate if verdict.answer == answer else None

    def once(self, compute: Callable[[Inquiry], Result]) -> Result:
        """What a function gives for this inquiry. It is kept, so that several searches can use it."""
        if compute not in self._results:
            self._results[compute] = compute(self)
        result: Result = self._results[compute]
        return result

    def about(self, ring: Ring) -> Inquiry:
        """The inquiry about a related ring, such as a factor of this one."""
        if ring not in self._related:
            self._related[ring] = Inquiry(ring, self._searches, share=self.share)
        return self._related[ring]

    @property
    def factors(self) -> list[Inquiry]:
        """An inquiry for each local factor of a ring that is not local."""
        return [self.about(local) for local in self.ring.local_factors()]

    def evidence_on_factors(self, name: str) -> tuple[Factor, ...]:
        return tuple(
            Factor(local.ring, local.evidence(name, "in a local factor, ")) for local in self.factors
        )

    def facts(self) -> dict[str, bool]:
        return {name: bool(verdict) for name, verdict in self.verdicts.items() if verdict.decided}

    def implied(self, name: str) -> Certificate | None:
        """The evidence of the verdicts so far from which an answer follows, if one does."""
        found = consequences(self.facts(), self.ring.monomials is not None).get(name)
        if found is None:
            return None
        parts = tuple(filter(None, (self.verdicts[given].certificate for given in found.given)))
        return parts[0] if len(parts) == 1 else AllOf(parts)

    def retry(self) -> None:
        """Forget what is undecided, and let each search take all the time that is left."""
        self.share = 1
        self.verdicts = {name: verdict for name, verdict in self.verdicts.items() if verdict.decided}
        for related in self._related.values():
            related.retry()

    @property
    def is_long(self) -> bool:
        """Whether the ring is local, and so long that a theorem may stand for its chain or witness."""
        return not self.written_out and self.ring.is_local() and self.ring.length() > _LONGEST_WRITTEN

    def by_theorem(self, name: str) -> Certificate | None:
        """For a long local ring, the premise of a theorem that gives the answer."""
        applies = self.is_long and (self.proof("chain") or self.proof("fully_convex"))
        return self.implied(name) if applies else None
