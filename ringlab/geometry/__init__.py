"""Exponent sets and their convexity, in exact arithmetic. This part knows points, not rings."""

from ringlab.geometry.exponents import ExponentSet
from ringlab.geometry.hulls import Combination as Combination
from ringlab.geometry.hulls import Hyperplane as Hyperplane
from ringlab.geometry.parallelograms import Parallelogram as Parallelogram

__all__ = [
    "ExponentSet",
]
