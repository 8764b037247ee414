"""Exact readers for the files that problems come in; docs/formats.md describes each format."""

from .detection import FORMATS
from .reading import is_matrix_and_vector, read_problem, read_vector

__all__ = ["FORMATS", "is_matrix_and_vector", "read_problem", "read_vector"]
