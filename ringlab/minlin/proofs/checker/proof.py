"""A proof of an optimum, with its JSON."""

from __future__ import annotations

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

from ringlab.certificates.base import require
from ringlab.errors import CertificateError
from ringlab.files import FilePath, write_file
from ringlab.jsonfiles import Json, at, fields, json_text, require_value
from ringlab.markup import html, html_table, shorten, text_table
from ringlab.minlin.equations import counted
from ringlab.minlin.proofs.checker.claims import check_clash, check_cost, check_lower_bound
from ringlab.minlin.proofs.checker.question import Question
from ringlab.minlin.systems import System, stored_system
from ringlab.minlin.weights import Weight, common_denominator, exact_text, parse_weight, ratio, weight_json
from ringlab.rings import Coset, Element, Ring
from ringlab.stored import storable

FORMAT = 1
KIND = "optimum"
_HEADERS = ("part", "equations", "bound", "method")


@storable("proof of an optimum")
@dataclass(frozen=True, repr=False, kw_only=True)
class OptimumProof:
    """An assignment of a system, with a proof that none costs less than `lower_bound`.

    `prove_optimum` makes one, and `from_dict` reads one. Both check it.

    >>> import ringlab as rl
    >>> from ringlab.minlin.proofs import prove_optimum
    >>> proof = prove_optimum(rl.solve(rl.System("Z/4", ["u = 1", "weight 2: 2*u = 0"])))
    >>> proof.cost, proof.lower_bound, proof.is_optimal
    (1, 1, True)
    >>> OptimumProof.from_dict(proof.to_dict() | {"cost": 0})
    Traceback (most recent call last):
    ringlab.errors.CertificateError: the assignment costs 1, not 0
    """

    system: System
    within: Mapping[str, Coset]
    """The cosets that unknowns are held to. Every claim is about the assignments inside them."""
    assignment: dict[str, Element] | None
    cost: Weight | None
    """The weight of the equations that the assignment breaks, or None if there is no assignment."""
    lower_bound: Weight | None
    """No assignment costs less. It is None if the system is infeasible."""
    parts: list[Json]
    """The proof of the lower bound, as JSON."""
    clash: Json | None = None
    """If the system is infeasible, a core of crisp equations, as JSON."""

    @property
    def status(self) -> str:
        """What is proved: `optimal`, `feasible` (the bounds differ), `infeasible` or `unknown`."""
        if self.lower_bound is None:
            return "infeasible"
        if self.assignment is None:
            return "unknown"
        return "optimal" if self.cost == self.lower_bound else "feasible"

    @property
    def is_optimal(self) -> bool:
        """Whether the proved bound reaches the cost of the assignment."""
        return self.status == "optimal"

    def check(self) -> None:
        """Check every claim in exact arithmetic, and raise `CertificateError` at the first that fails."""
        question = Question(self.system, self.within)
        unknowns = set(self.system.unknowns)
        require(unknowns.issuperset(self.within), "'within' names something that is no unknown of the system")

        if self.assignment is None or self.cost is None:
            require(self.assignment is None and self.cost is None, "an assignment and a cost come together")
        else:
            require(unknowns.issubset(self.assignment), "the assignment leaves out an unknown of the system")
            require(unknowns.issuperset(self.assignment), "the assignment names something that is no unknown")
            check_cost(question, self.assignment, self.cost)

        if self.lower_bound is not None:
            require(self.clash is None, "a proof has a lower bound or a clash, not both")
            check_lower_bound(question, self.parts, self.lower_bound)
        elif self.clash is None:
            raise CertificateError("a proof needs a 'lower_bound' or a 'clash'")
        else:
            require(not self.parts, "a proof with a clash has no parts")
            check_clash(question, self.clash)

    def to_dict(self) -> dict[str, Any]:
        """The proof as JSON, with the system as `.lin` text and elements as text."""
        values = None
        if self.assignment is not None:
            values = {unknown: str(value) for unknown, value in self.assignment.items()}
        return {
            "format": FORMAT,
            "kind": KIND,
            "status": self.status,
            "cost": weight_json(self.cost),
            "lower_bound": weight_json(self.lower_bound),
            "system": f"{self.system}\n",
            "within": {unknown: _coset_json(coset) for unknown, coset in self.within.items()},
            "assignment": values,
            "clash": deepcopy(self.clash),
            "parts": deepcopy(self.parts),
        }

    @staticmethod
    def from_dict(data: object) -> OptimumProof:
        """Read what `to_dict` gave, and check it. Anything malformed or false raises `CertificateError`."""
        version, kind, status, cost, lower_bound, text, within, values, clash, parts = fields(
            data,
            "the proof",
            format=int,
            kind=str,
            status=str,
            cost=int | float | str | None,
            lower_bound=int | float | str | None,
            system=str,
            within=dict[str, Json],
            assignment=dict[str, str] | None,
            clash=Json | None,
            parts=list[Json],
        )
        require(version == FORMAT, f"this version reads only the format {FORMAT}")
        require(kind == KIND, f"'kind' must be {KIND!r}")
        with at("the system"):
            system = stored_system(text)

        proof = OptimumProof(
            system=system,
            within=_read_cosets(within, system.ring),
            assignment=None if values is None else _read_assignment(values, system.ring),
            cost=_read_weight(cost, "'cost'"),
            lower_bound=_read_weight(lower_bound, "'lower_bound'"),
            parts=parts,
            clash=clash,
        )
        proof.check()
        require(status == proof.status, f"'status' must be {proof.status!r}")
        # The copies keep later changes of `data` out of a proof that was checked.
        return replace(proof, parts=deepcopy(parts), clash=deepcopy(clash))

    def save(self, path: FilePath) -> None:
        """Write the JSON that `ringlab verify` reads."""
        write_file(path, json_text(self.to_dict()) + "\n")

    @property
    def summary(self) -> str:
        """What is proved, in one line."""
        if self.lower_bound is None:
            claim = "the crisp equations have no common solution"
        elif self.cost is None:
            claim = f"no assignment is given, and none costs less than {exact_text(self.lower_bound)}"
        elif self.is_optimal:
            claim = f"the assignment costs {exact_text(self.cost)}, and none costs less"
        else:
            claim = (
                f"the assignment costs {exact_text(self.cost)}, and none costs less than "
                f"{exact_text(self.lower_bound)}; it is not proved optimal"
            )
        if self.within:
            claim += f" (with {counted(len(self.within), 'unknown')} held to cosets)"
        return f"{self.status}: {claim}"

    def _rows(self) -> list[tuple[object, ...]]:
        scale = common_denominator(e.weight for e in self.system)
        return [
            (position, len(part["equations"]), exact_text(ratio(part["bound"], scale)), _method_text(part))
            for position, part in enumerate(self.parts, 1)
        ]

    def __repr__(self) -> str:
        heading = f"{self.summary}\n{self.system.summary}"
        if not self.parts:
            return heading
        return f"{heading}\n\n{text_table(_HEADERS, self._rows(), total=len(self.parts))}"

    def _repr_html_(self) -> str:
        heading = f"<p><b>{html(self.summary)}</b><br>{html(self.system.summary)}</p>"
        if not self.parts:
            return heading
        return heading + html_table(_HEADERS, self._rows(), total=len(self.parts))


def _method_text(part: Json) -> str:
    """The method of a part, with the size of its evidence."""
    evidence = part["evidence"]
    sizes = []
    if "cores" in evidence:
        sizes.append(counted(len(evidence["cores"]), "core"))
    if "tree" in evidence:
        sizes.append(counted((len(evidence["tree"]) + 1) // 2, "case"))
    return ", ".join([part["method"], *sizes])


def _coset_json(coset: Coset) -> Json:
    return {"representative": str(coset.representative), "ideal": list(map(str, coset.ideal.generators))}


def _read_weight(stated: float | str | None, name: str) -> Weight | None:
    """A number has one spelling, that of `weight_json`."""
    if stated is None:
        return None
    weight = parse_weight(stated if isinstance(stated, str) else json_text(stated))
    require(weight is not None, f"{name} must be a number, zero or more")
    require_value(stated, weight_json(weight), name)
    return weight


def _read_cosets(data: dict[str, Json], ring: Ring) -> dict[str, Coset]:
    cosets = {}
    for unknown, coset in data.items():
        with at(f"the coset of {shorten(unknown)}"):
            representative, generators = fields(coset, "a coset", representative=str, ideal=list[str])
            cosets[unknown] = Coset(ring(representative), ring.ideal([ring(text) for text in generators]))
    return cosets


def _read_assignment(data: dict[str, str], ring: Ring) -> dict[str, Element]:
    assignment = {}
    for unknown, text in data.items():
        with at(f"the value of {shorten(unknown)}"):
            assignment[unknown] = ring(text)
    return assignment
