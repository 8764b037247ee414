"""Exact rational vectors and matrices. Nothing here rounds, except where a name says so."""

from .box import Box
from .matrix import Matrix, Uniform
from .vector import Floats, Indices, Mask, Vector

__all__ = ["Box", "Floats", "Indices", "Mask", "Matrix", "Uniform", "Vector"]
