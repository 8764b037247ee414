"""The classes of a small matrix, by their definitions: minors, signs, and z3 for inequalities."""

from fractions import Fraction
from itertools import combinations, product

import z3


def determinant(A):
    if not A:
        return Fraction(1)
    return sum(
        (-1) ** j * a * determinant([r[:j] + r[j + 1 :] for r in A[1:]]) for j, a in enumerate(A[0]) if a
    )


def minors(M):
    subsets = (K for size in range(len(M)) for K in combinations(range(len(M)), size + 1))
    return [determinant([[M[i][j] for j in K] for i in K]) for K in subsets]


def _exists(M, conditions):
    x = [z3.Real(f"x{i}") for i in range(len(M))]
    w = [z3.Sum([z3.RealVal(str(a)) * v for a, v in zip(row, x, strict=True)]) for row in M]
    solver = z3.SimpleSolver()
    solver.add(z3.Or([v != 0 for v in x]), *conditions(list(zip(x, w, strict=True))))
    return solver.check() == z3.sat


def _on_support(M, condition):
    """Whether some nonzero x >= 0 has the condition on (M x)_i wherever x_i > 0."""
    return _exists(M, lambda pairs: [z3.Or(x == 0, z3.And(x > 0, condition(w))) for x, w in pairs])


def _reversed_strictly(pairs):
    weak = [z3.Or(z3.And(x >= 0, w <= 0), z3.And(x <= 0, w >= 0)) for x, w in pairs]
    return [*weak, z3.Or([z3.And(x != 0, w != 0) for x, w in pairs])]


def truth(M, name):
    n = range(len(M))
    A = [[M[i][j] + M[j][i] for j in n] for i in n]
    comparison = [[abs(M[i][j]) * (1 if i == j else -1) for j in n] for i in n]
    return {
        "positive_definite": lambda: min(minors(A)) > 0,
        "positive_semidefinite": lambda: min(minors(A)) >= 0,
        "Z": lambda: all(M[i][j] <= 0 for i in n for j in n if i != j),
        "M": lambda: truth(M, "Z") and truth(M, "P"),
        "H": lambda: min(minors(comparison)) > 0,
        "S": lambda: _exists(M, lambda pairs: [z3.And(x > 0, w > 0) for x, w in pairs]),
        "P": lambda: min(minors(M)) > 0,
        "R0": lambda: (
            not _exists(M, lambda pairs: [z3.And(x >= 0, w >= 0, z3.Or(x == 0, w == 0)) for x, w in pairs])
        ),
        "semimonotone": lambda: not _on_support(M, lambda w: w < 0),
        "column_sufficient": lambda: not _exists(M, _reversed_strictly),
        # At a minimum of x'A x over the simplex, A x equals that minimum on the support.
        "copositive": lambda: not _on_support(A, lambda w: w < 0),
        "strictly_copositive": lambda: not _on_support(A, lambda w: w <= 0),
    }[name]()


def truth_within(M, R, name):
    """For positive_definite, H and P: every corner of the box of matrices, and no 0 on the diagonal."""
    n = len(M)
    ends = [{M[i][j] - R[i][j], M[i][j] + R[i][j]} for i in range(n) for j in range(n)]
    corners = ([list(flat[i * n : (i + 1) * n]) for i in range(n)] for flat in product(*ends))
    return all(abs(M[i][i]) > R[i][i] for i in range(n)) and all(truth(N, name) for N in corners)
