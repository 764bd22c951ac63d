"""XOR constraints in DIMACS files, as CryptoMiniSat reads them: `x1 -2 3 0` is x1 + (x2 + 1) + x3 = 1."""

import re

from ringlab.budget import require_within
from ringlab.errors import ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.source import Content, Source, numbered_lines
from ringlab.rings import Ring, as_ring

_PROBLEM = re.compile(r"p\s+(w?cnf|xor|xnf|xcnf)\s+([0-9]{1,18})\s+([0-9]{1,18})(?:\s+[0-9]+)?")
_CONSTRAINT = re.compile(r"(x\s*)?((?:[-+]?[1-9][0-9]{0,17}\s+)*)0")


def is_xor(source: Source) -> bool:
    lines = [line.lower() for line in source.opening if not _is_comment(line)]
    if not lines:  # The comments of a generated formula can be long.
        return re.search(r"^p\s+w?cnf\s", source.text, re.MULTILINE) is not None
    if any(map(_PROBLEM.fullmatch, lines)):
        return True
    return all(line.startswith("x") and _CONSTRAINT.fullmatch(line) for line in lines)


def _is_comment(line: str) -> bool:
    return line[:1] in "cC#"


def read_xor(source: Source) -> Content:
    """The system over Z/2 with an equation of weight 1 for each constraint."""
    ring = as_ring("Z/2")
    equations: list[Equation] = []
    problem = None
    for number, whole in numbered_lines(source.text):
        line = whole.strip().lower().replace("−", "-")
        if line == "%":  # The files of SATLIB end in this way.
            break
        if _is_comment(line):
            continue
        if problem is None and not equations and (problem := _PROBLEM.fullmatch(line)):
            if problem[1] == "wcnf":
                raise ParseError(f"line {number}: weighted clauses are not read; a .lin file takes weights")
            continue
        try:
            equations.append(_equation(ring, line, number, problem))
            require_within("equations", len(equations), "the number of equations")
        except RinglabError as error:
            raise located(error, f"line {number}") from None
    # Some programs leave the XOR lines out of the count, so only a larger count shows a fault.
    if problem and int(problem[3]) > len(equations):
        raise ParseError(
            f"the line 'p' counts {int(problem[3]):,} constraints, but {len(equations):,} follow"
        )
    if not problem and not equations:
        raise ParseError("the text has no XOR constraint, like 'x1 -2 3 0'")
    return Content(ring, [name for e in equations for name in e.unknowns], equations)


def _equation(ring: Ring, line: str, number: int, problem: re.Match[str] | None) -> Equation:
    """The equation of an XOR constraint or a unit clause. `problem` is the line 'p', if there was one."""
    match = _CONSTRAINT.fullmatch(line)
    if match is None:
        raise ParseError(
            f"expected one XOR constraint that ends in 0, like 'x1 -2 3 0', not {shorten(line)!r}"
        )
    literals = list(map(int, match[2].split()))
    is_marked = match[1] is not None or (problem is not None and problem[1] == "xor")
    if not is_marked and len(literals) != 1:
        raise ParseError(
            f"{shorten(line)!r} is an ordinary clause, an OR, which is no linear equation; "
            "an XOR constraint begins with x"
        )
    terms: dict[str, int] = {}
    right = 1
    for literal in literals:
        if problem and abs(literal) > int(problem[2]):
            raise ParseError(f"there is no variable {abs(literal)} among the {int(problem[2]):,} counted")
        name = f"x{abs(literal)}"
        terms[name] = terms.get(name, 0) ^ 1
        if literal < 0:
            right ^= 1
    return Equation(ring, tuple(terms), tuple(terms.values()), right, 1, number)
