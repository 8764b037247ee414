"""Exact vectors and matrices, and arithmetic that bounds its own error: Arb, mpmath and binary64."""

from .box import Box
from .matrix import Matrix, Uniform
from .vector import Floats, Indices, Mask, Vector

__all__ = ["Box", "Floats", "Indices", "Mask", "Matrix", "Uniform", "Vector"]
