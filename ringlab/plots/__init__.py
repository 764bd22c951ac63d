"""Figures, and the explorer. Each figure takes `ax=None`, and returns the matplotlib axes that it drew on."""

from ringlab.plots.canvas import to_tikz
from ringlab.plots.census import plot_census
from ringlab.plots.class_graphs import plot_class_graph
from ringlab.plots.explorer import Explorer as Explorer
from ringlab.plots.explorer import explore
from ringlab.plots.implications import plot_implications
from ringlab.plots.lattices import plot_lattice
from ringlab.plots.obstructions import plot_gadget, plot_tangle
from ringlab.plots.products import plot_bundle, plot_zero_divisors
from ringlab.plots.staircases.figure import plot_staircase
from ringlab.plots.staircases.rotatable import rotatable_staircase
from ringlab.plots.systems import plot_system
from ringlab.plots.tables import plot_table

__all__ = [
    "explore",
    "plot_bundle",
    "plot_census",
    "plot_class_graph",
    "plot_gadget",
    "plot_implications",
    "plot_lattice",
    "plot_staircase",
    "plot_system",
    "plot_table",
    "plot_tangle",
    "plot_zero_divisors",
    "rotatable_staircase",
    "to_tikz",
]
