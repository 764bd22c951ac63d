"""Exponent sets and their convexity, in exact arithmetic. This part knows points, not rings."""

from ringlab.geometry.exponents import ExponentSet
from ringlab.geometry.hulls import Combination, Hyperplane
from ringlab.geometry.parallelograms import Parallelogram

__all__ = ["Combination", "ExponentSet", "Hyperplane", "Parallelogram"]
