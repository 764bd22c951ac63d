"""The places of the paper that are checked, in its order. All that a check yields gets its label."""

from ringlab.paper import appendix, geometry, hierarchy, systems

_SECTIONS = {
    "fig:z8-matchings": (systems.bundles, "Equations over Z/8 as matchings"),
    "eq:z8-example": (systems.hidden_inconsistency, "An inconsistency that no cut shows"),
    "tb:mt-z2-li": (hierarchy.operation_tables, "The tables of a ring of order 8"),
    "sec:annihilators": (hierarchy.separations, "Rings that separate chain, lineal and Helly"),
    "sec:bergenrings": (hierarchy.witnesses, "Small Bergen rings and their witnesses"),
    "lem:simplebergenexample": (hierarchy.weighted_rings, "Bergen rings from weights and a threshold"),
    "lem:branch-simple": (systems.homogenising, "Making an equation homogeneous"),
    "fig:classassignment": (systems.class_assignment, "A class assignment graph and its cuts"),
    "sec:inapprox-non-helly": (systems.tangle_gadget, "A sum of three from a tangle"),
    "thm:non-helly-hard": (systems.gadget_of_any_tangle, "The gadget of an arbitrary tangle"),
    "fig:gadget": (systems.pair_gadget, "The gadget for a pair of edges"),
    "fig:geometry-example": (geometry.plane_example, "The exponents of a monomial ring"),
    "fig:convex-hulls": (geometry.convex_hulls, "Convex hulls in two variables"),
    "figure:link": (geometry.diagram, "The evidence for each arrow"),
    "sec:no-cancellation": (geometry.cancellation, "A product in which terms cancel"),
    "ex:MTL-example": (hierarchy.labellings, "A threshold labelling"),
    "ex:equi-classes": (hierarchy.classes_of_a_labelling, "The classes of that labelling"),
    "sec:mtl-not-bergen": (geometry.holes, "The holes of R_KNT and R_347"),
    "sec:discussion": (hierarchy.approximable_ring, "R_APX is approximable, though not Bergen"),
    "prop:sumapproximation": (hierarchy.direct_sum, "The factor for a direct sum"),
    "sec:counter:double-hole-free": (geometry.double_hole_free, "A ring without holes that is not lineal"),
    "sec:counter:KNT": (appendix.knt, "R_KNT is Bergen"),
    "sec:counter:347": (appendix.r347, "R_347 is Bergen"),
    "tab:347": (appendix.table_of_347, "The weak monomial order of R_347"),
    "sec:counter:huneke-swanson": (appendix.huneke_swanson, "A lineal ring that is not monomial"),
    "sec:counter:annihilator-lattice": (appendix.lattice, "Annihilators that are not distributive"),
}
CHECKS = {label: check for label, (check, _) in _SECTIONS.items()}
TITLES = {label: title for label, (_, title) in _SECTIONS.items()}
