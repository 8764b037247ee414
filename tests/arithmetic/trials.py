"""Each function gives what the package computes inside `mode`, and the exact value, computed outside it."""

from contextlib import nullcontext

import numpy as np
from flint import fmpq_mat

from tests.arithmetic.data import absolute, as_matrix, as_vector, column, draw, exact, thinned
from verified_lcp.arithmetic import Vector
from verified_lcp.arithmetic.binary64 import InverseDefect, bound_dominance, bound_product


def product(kind, vector_kind, sparse=False, mode=nullcontext, *, bound=True):
    rng = np.random.default_rng(0)
    A, v = draw(kind, (26, 100), rng), draw(vector_kind, (100,), rng)
    v = abs(v) if bound else v
    matrix, vector = as_matrix(A, sparse), as_vector(v)
    with mode():
        found = bound_product(matrix, vector) if bound else matrix @ vector
    return found, column((absolute(exact(A)) if bound else exact(A)) * exact(v))


def defect(kind, vector_kind, sparse=False, mode=nullcontext, n=16):
    """C is the inverse as far as doubles can tell, so that I - C J is all rounding error."""
    rng = np.random.default_rng(1)
    J, v = draw(kind, (n, n), rng), abs(draw(vector_kind, (n,), rng))
    J = thinned(J, rng) if sparse else J
    with np.errstate(all="ignore"):
        scale = abs(J.astype(float)).max()
        C = np.nan_to_num(np.linalg.pinv(J.astype(float) / scale) / scale)
    rule, vector = InverseDefect(as_matrix(C), as_matrix(J, sparse)), as_vector(v)
    with mode():
        found = rule.bound(vector)
    return found, column(absolute(exact(np.eye(n)) - exact(C) * exact(J)) * exact(v))


def dominance(kind, shape, sparse=False, mode=nullcontext, n=12):
    """N is F'F and a skew part, rounded, so that E is all rounding error; or else unrelated to F."""
    rng = np.random.default_rng(2)
    F, N = draw(kind, (n, n), rng).astype(float), draw(kind, (n, n), rng)
    F, N = (thinned(F, rng), thinned(N, rng)) if sparse else (F, N)
    F = np.triu(F) if shape == "triangular" else F
    if shape != "unrelated" and kind != "huge":
        gram = F.T @ F
        N = N - N.T + (np.array(list(as_vector(gram))).reshape(n, n) if N.dtype == object else gram)
    matrices = as_matrix(N, sparse), as_matrix(F, sparse)
    with mode():
        found = bound_dominance(*matrices)
    E = (exact(N) + exact(N).transpose()) / 2 - exact(F).transpose() * exact(F)
    diagonal = Vector.from_fractions([E[i, i] for i in range(n)])
    return found, diagonal + abs(diagonal) - column(absolute(E) * fmpq_mat(n, 1, [1] * n))
