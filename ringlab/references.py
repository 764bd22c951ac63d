"""The numbers that the paper's results have in print.

Stored sentences and JSON cite the paper by the labels of its LaTeX source, which do not change from one
version to the next. Whatever is shown to a reader goes through `with_numbers`.
"""

import re
from collections.abc import Iterable

ARXIV = "2410.09932"
VERSION = "arXiv version 2"
"""The version of the paper that has these numbers."""

# The labels that ringlab cites, or that a stored report may. A row of a release is never deleted.
PRINTED = {
    "eq:z8-example": "Equation (△)",
    "fig:z8-matchings": "Figure 1",
    "fig:sub1": "Figure 2a",
    "fig:sub2": "Figure 2b",
    "prop:sumapproximation": "Proposition 2",
    "tb:mt-z2-li": "Table 1",
    "sec:annihilators": "Section 3.2",
    "prop:lineal-is-local": "Proposition 8",
    "prop:lineal-is-helly": "Proposition 10",
    "prop:helly-direct-sum": "Proposition 11",
    "thm:bergen-algo": "Theorem 12",
    "lem:next-level": "Lemma 15",
    "sec:bergenrings": "Section 4.2",
    "lem:chain-is-bergen": "Lemma 18",
    "lem:simplebergenexample": "Lemma 19",
    "prop:bergenislineal": "Proposition 20",
    "prop:in-ideal": "Proposition 22",
    "lem:branch-simple": "Lemma 23",
    "fig:classassignment": "Figure 3",
    "lem:deleted-edges": "Lemma 30",
    "thm:our-shadow-cover": "Theorem 33",
    "alg:branch": "Algorithm 1",
    "alg:branchundecided": "Algorithm 2",
    "alg:branchunsat": "Algorithm 3",
    "thm:list-conformal-cuts": "Theorem 34",
    "lem:min3lin-special": "Lemma 37",
    "eq:chop": "Equation (5)",
    "thm:gap-min3lin(group)-is-hard": "Theorem 39",
    "cor:gap-min3lin(ring)-is-hard": "Corollary 40",
    "sec:inapprox-non-helly": "Section 5.2",
    "thm:non-helly-hard": "Theorem 41",
    "lem:gap-2csp-bipartite": "Lemma 43",
    "thm:gap-paired-cut": "Theorem 44",
    "thm:incomparable-annihilators": "Theorem 45",
    "fig:gadget": "Figure 4",
    "sec:geometry": "Section 6",
    "fig:geometry-example": "Figure 5",
    "fig:sub1-second": "Figure 6a",
    "fig:sub2-second": "Figure 6b",
    "fig:convex-hulls": "Figure 6",
    "figure:link": "Figure 7",
    "sec:no-cancellation": "Section 6.2",
    "lm:lineal-implies-nc": "Lemma 48",
    "lm:nc-gives-monomial-ideals": "Lemma 49",
    "sec:threshold": "Section 6.3.1",
    "ex:MTL-example": "Example 52",
    "def:ntl-eqcl": "Definition 55",
    "ex:equi-classes": "Example 56",
    "lm:fully-convex-to-bergen": "Lemma 57",
    "sec:mtl-not-bergen": "Section 6.3.4",
    "lm:zhf-to-nc": "Lemma 60",
    "lm:no-cancel-helly": "Lemma 61",
    "lm:helly-to-z1c": "Lemma 62",
    "sec:geometry-other": "Section 6.5",
    "sec:discussion": "Section 7",
    "sec:counter:double-hole-free": "Appendix A.1",
    "ssec:knt-347": "Appendix A.2",
    "lm:verify-bergen": "Lemma 69",
    "sec:counter:KNT": "Appendix A.2.1",
    "sec:counter:347": "Appendix A.2.2",
    "tab:347": "Table 2",
    "sec:counter:huneke-swanson": "Appendix A.3",
    "sec:counter:annihilator-lattice": "Appendix A.4",
}

_LONGEST_FIRST = sorted(PRINTED, key=len, reverse=True)
_LABEL = re.compile(rf"(?<![\w:-])(?:{'|'.join(map(re.escape, _LONGEST_FIRST))})(?![\w-])")


def with_numbers(text: str) -> str:
    """The text with a printed number in place of each label.

    >>> with_numbers("Bergen rings are lineal (prop:bergenislineal)")
    'Bergen rings are lineal (Proposition 20)'
    """
    return _LABEL.sub(lambda label: PRINTED[label[0]], text)


def cited_labels(texts: Iterable[str]) -> list[str]:
    """The labels in some texts, each once."""
    return list(dict.fromkeys(label for text in texts for label in _LABEL.findall(text)))


def citations(texts: Iterable[str]) -> dict[str, object]:
    """The JSON key `paper`: the version, and the number of each label that these texts cite."""
    references = [{"label": label, "number": PRINTED[label]} for label in cited_labels(texts)]
    return {"version": VERSION, "references": references}
