"""The script for a whole report. It is made from the JSON, none of which is verified here."""

from collections.abc import Iterator
from textwrap import indent

from ringlab.budget import checkpoint
from ringlab.certificates.base import Certificate
from ringlab.certificates.implications import consequences
from ringlab.certificates.report import FORMAT, Report
from ringlab.certificates.verdict import ANSWERS
from ringlab.errors import CertificateError, InputError, LimitError, RinglabError
from ringlab.jsonfiles import Json, json_text
from ringlab.reading.printing import digits
from ringlab.references import with_numbers
from ringlab.rings import Ring, as_ring
from ringlab.verification.reports import read_report
from ringlab.verification.singular.kinds import WRITERS, Check, Evidence
from ringlab.verification.singular.notation import SingularRing, harmless
from ringlab.verification.singular.procedures import procedures_for

_KEYS = {"format": int, "ring": str, "order": int, "properties": dict}
_UNREAD = "an unknown or unreadable certificate"

_HEAD = """\
// A second opinion on a ringlab report. Run it with: Singular -q FILE
// Its last line of output is FAILED if a check fails. Otherwise it is PARTLY CHECKED if a claim was
// left out, and the word verified if none was.
// A ring is a polynomial ring modulo the ideal `zero`.
int failures = 0;"""

_TAIL = """\
// An error in Singular ends checkReport early, and `finished` then stays 0.
int finished = 0;
finished = checkReport();
if (finished == 1 and failures == 0) {{
  print("checked in full: {settled}");
  print("{success}");
}} else {{
  print("FAILED");
}}
quit;
"""


def singular_script(report: Report | dict[str, object]) -> str:
    """A Singular script that checks the evidence of a report, or of its JSON, with Singular's arithmetic.

    The script lists what it does not check, and ends with `verified` only if that is no claim of the report.
    The report is not verified first, so a false one gives a script that fails or leaves the false claim out.

    >>> import ringlab as rl
    >>> script = singular_script(rl.classify("GF(2)[x,y]/(x^2, y^2)"))
    >>> [line.strip() for line in script.splitlines() if "std(ideal" in line]
    ['ideal zero = std(ideal(2, x^2, y^2));']
    """
    data = _report_json(report)
    try:
        script = _Script(as_ring(data["ring"]), data)
    except RecursionError:
        raise LimitError("the report is nested too deeply") from None
    body = script.body()
    gaps = script.gaps or _other_faults(data)
    notes = [f'print("not checked: {harmless(gap)}");' for gap in dict.fromkeys(gaps)]
    notes.append('print("assumed: the theorems that lead from the evidence to the answers");')
    main = f"proc checkReport() {{\n{indent(body, '  ')}\n  return(1);\n}}"
    tail = _TAIL.format(settled=", ".join(script.settled), success="PARTLY CHECKED" if gaps else "verified")
    return "\n\n".join([_HEAD, *procedures_for(body), main, "\n".join(notes), tail])


def _other_faults(data: Json) -> list[str]:
    """Singular does not read the reasons, or what the theorems make of the answers. So ringlab does."""
    try:
        read_report(data)
    except RinglabError as error:
        return [f"the rest of the report, in which ringlab finds a fault ({error})"]
    return []


def _report_json(report: object) -> Json:
    data = report.to_dict() if isinstance(report, Report) else report
    if not isinstance(data, dict):
        raise InputError("a report is a Report or a JSON object; load_report reads one from a file")
    for key, kind in _KEYS.items():
        if type(data.get(key)) is not kind:
            raise InputError(
                f"this is not a report on one ring: it lacks {key!r}, or that is of the wrong type"
            )
    if data["format"] != FORMAT:
        raise InputError(f"this version writes scripts only for reports of the format {FORMAT}")
    return data


class _Script:
    """The checks of a report, ring by ring, and the `gaps` that they leave."""

    def __init__(self, ring: Ring, report: Json) -> None:
        """Write the checks of the order, of each answer, and of the evidence for the complexity."""
        self.gaps: list[str] = []
        self.settled = ["the order"]
        """What is checked in full."""
        self._ring = ring
        self._sections: dict[str, tuple[SingularRing, list[str]]] = {}
        self._written: dict[tuple[str, str], Check] = {}
        self._shown: dict[str, dict[str, bool]] = {}
        """For each answer, all that follows from its certificate."""

        order = f'claim(elementCount(0) == {digits(report["order"])}, "order", "the ring has this order");'
        self._lines(ring).append(order)
        answers = {}
        for name, verdict in report["properties"].items():
            if not isinstance(verdict, dict) or verdict.get("answer") not in (*ANSWERS, "undecided"):
                self._fail(ring, harmless(name), "the answer is yes, no or undecided")
            elif verdict["answer"] in ANSWERS:
                answers[name] = verdict["answer"]
                self._answer(name, verdict)
        self._compare_across(answers)

        for inner_ring, certificate in self._inner(report.get("complexity"), ring, "complexity"):
            self._certificate(certificate, inner_ring, "complexity")
        complexity = report.get("complexity")
        if not isinstance(complexity, dict) or not _is_from_answers(complexity):
            self.gaps.append("the complexity")
        self.gaps += [f"the key {key}" for key in report if key not in (*_KEYS, "complexity", "paper")]

    def body(self) -> str:
        sections = []
        for number, (notation, lines) in enumerate(self._sections.values(), 1):
            sections.append("\n".join([*notation.declaration(f"R{number}"), *lines]))
        return "\n\n".join(sections)

    def _section(self, ring: Ring) -> tuple[SingularRing, list[str]]:
        if str(ring) not in self._sections:
            self._sections[str(ring)] = (SingularRing(ring), [])
        return self._sections[str(ring)]

    def _lines(self, ring: Ring) -> list[str]:
        return self._section(ring)[1]

    def _fail(self, ring: Ring, subject: str, statement: str) -> None:
        self._lines(ring).append(f'claim(0, "{subject}", "{harmless(with_numbers(statement))}");')

    def _answer(self, name: str, verdict: Json) -> None:
        """Check the certificate of a yes or no, and compare that answer with what it shows."""
        ring, answer, certificate = self._ring, verdict["answer"], verdict.get("certificate")
        subject = f"{harmless(name)} {answer}"
        self._lines(ring).append(f"\n// {subject}")
        if not isinstance(certificate, dict):
            self._fail(ring, subject, "there is a certificate")
            return
        check = self._certificate(certificate, ring, subject)
        self.gaps += [f"{subject}: {gap}" for gap in check.gaps]
        if not check.gaps:
            self.settled.append(subject)

        found = consequences(check.facts, ring.monomials is not None)
        self._shown[name] = {other: consequence.value for other, consequence in found.items()}
        if name in found:
            lines = self._lines(ring)
            lines += [f"// By a theorem: {harmless(statement)}" for statement in found[name].statements]
            shown = "yes" if found[name].value else "no"
            lines.append(f'answer("{subject}", "{answer}", "{shown}");')
        elif not any(gap.startswith(_UNREAD) for gap in check.gaps):
            self._fail(ring, subject, "the certificate shows this answer")

    def _compare_across(self, answers: dict[str, str]) -> None:
        """An answer whose own evidence is not fully checked may still be refuted by that of another."""
        for name, answer in answers.items():
            for other, shown in self._shown.items():
                if other != name and name in shown and shown[name] != ANSWERS[answer]:
                    statement = f"it agrees with the certificate for {other}"
                    self._fail(self._ring, f"{harmless(name)} {answer}", statement)

    def _certificate(self, data: Json, ring: Ring, subject: str) -> Check:
        """Write the checks of a certificate and of those inside it, unless they are written already."""
        checkpoint()
        key = (str(ring), json_text(data, indent=None))
        if key in self._written:
            self._lines(ring).append("// The certificate is one that was met above.")
            return self._written[key]
        check = self._own_check(data, ring, subject)
        self._lines(ring).extend(check.lines)
        for part in check.parts:
            inner = self._certificate(part, ring, subject)
            check.facts |= inner.facts
            check.gaps += inner.gaps
        if not check.parts:
            contents = {name: value for name, value in data.items() if name != "kind"}
            for inner_ring, certificate in self._inner(contents, ring, subject):
                check.gaps += self._certificate(certificate, inner_ring, subject).gaps
        self._written[key] = check
        return check

    def _own_check(self, data: Json, ring: Ring, subject: str) -> Check:
        kind = data.get("kind")
        if isinstance(kind, str) and kind not in WRITERS:
            return _unchecked(data, ring)
        try:
            if not isinstance(kind, str):
                raise CertificateError("it has no kind")
            return WRITERS[kind](Evidence(data, self._section(ring)[0], subject))
        except (CertificateError, InputError) as error:
            self._fail(ring, subject, f"the certificate can be read ({error})")
            return Check({}, [])

    def _inner(self, value: object, ring: Ring, subject: str) -> Iterator[tuple[Ring, Json]]:
        """The outermost certificates in some JSON. Those beside a key `ring` are about that ring."""
        if isinstance(value, list):
            for item in value:
                yield from self._inner(item, ring, subject)
        elif isinstance(value, dict) and "kind" in value:
            yield ring, value
        elif isinstance(value, dict):
            if isinstance(value.get("ring"), str):
                try:
                    ring = as_ring(value["ring"])
                except InputError as error:
                    self._fail(ring, subject, f"the ring of a certificate can be read ({error})")
                    return
            yield from self._inner(list(value.values()), ring, subject)


def _is_from_answers(complexity: Json) -> bool:
    """Whether a verdict, and its published one, says only what theorems make of the report's answers."""
    published = complexity.get("published")
    if isinstance(published, dict) and not _is_from_answers(published):
        return False
    claim = [complexity.get(key) for key in ("approximable", "factor_at_least", "factor_at_most")]
    grounds = complexity.get("grounds")
    by_majority = isinstance(grounds, list) and {"rule": "majority_constant"} in grounds
    unbounded = "yes" if by_majority else "undecided"
    return claim in (["no", None, None], [unbounded, 1, None], [unbounded, 2, None])


def _unchecked(data: Json, ring: Ring) -> Check:
    """A kind without a writer. If ringlab can read it, it is at least known what it would show."""
    try:
        facts = Certificate.from_dict(data, ring).facts()
    except CertificateError:
        return Check({}, [], [f"{_UNREAD} of the kind {data['kind']}"])
    return Check(dict(facts), [], [f"a certificate of the kind {data['kind']}"])
