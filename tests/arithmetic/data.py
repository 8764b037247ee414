"""Seeded matrices that are hard on floating point, each with its exact value in FLINT."""

from fractions import Fraction

import numpy as np
from flint import fmpq, fmpq_mat

from verified_lcp.arithmetic import Matrix, Vector

# Entries of these kinds are far enough from the ends of the double range for the bounds to use doubles.
MODERATE = ["benign", "positive", "absorbed", "wide", "some subnormal", "decimal", "fraction"]
KINDS = [*MODERATE, "all subnormal", "tiny", "huge"]


def draw(kind, shape, rng):
    """An array of doubles, or of fractions."""
    normal = rng.standard_normal(shape)
    match kind:
        case "positive":  # No rounding error is cancelled by one of the other sign.
            return 1 + rng.random(shape)
        case "absorbed":  # Each small term vanishes when it is added to the first.
            return np.where(np.arange(shape[-1]) == 0, 1.0, np.full(shape, 0.99 * 2.0**-53))
        case "wide":
            return np.ldexp(normal, rng.integers(-90, 90, shape))
        case "some subnormal":
            return np.ldexp(normal, rng.choice([0, 0, -530, -1022, -1060], shape))
        case "all subnormal" | "tiny" | "huge":
            return np.ldexp(normal, {"all subnormal": -1050, "tiny": -520, "huge": 1000}[kind])
        case "decimal" | "fraction":
            denominators = rng.choice([10**20] if kind == "decimal" else [3, 7, 11**30], shape)
            return (
                np.frompyfunc(Fraction, 2, 1)(
                    rng.integers(-(2**62), 2**62, shape).astype(object), denominators.astype(object)
                )
                / 3
            )
    return normal


def thinned(array, rng):
    """With most entries off the diagonal set to 0."""
    return np.where(np.eye(*array.shape, dtype=bool) | (rng.random(array.shape) < 0.2), array, 0)


def as_vector(array):
    return Vector.from_fractions([Fraction(entry) for entry in array.ravel().tolist()])


def as_matrix(array, sparse=False):
    stored = array[array != 0] if sparse else array.ravel()
    values = as_vector(stored) if array.dtype == object else stored.copy()
    return (
        Matrix.from_triplets(array.shape, *np.nonzero(array), values)
        if sparse
        else Matrix(array.shape, values)
    )


def exact(array):
    """A vector becomes a column."""
    entries = [fmpq(*entry.as_integer_ratio()) for entry in array.ravel().tolist()]
    return fmpq_mat(len(array), array.size // len(array), entries)


def absolute(matrix):
    return fmpq_mat(matrix.nrows(), matrix.ncols(), [abs(entry) for entry in matrix.entries()])


def column(matrix):
    return Vector.from_fractions(matrix.entries())
