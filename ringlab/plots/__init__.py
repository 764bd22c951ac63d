"""Figures. Each takes `ax=None`, and returns the matplotlib axes that it drew on."""

from ringlab.plots.staircases.figure import plot_staircase

__all__ = ["plot_staircase"]
