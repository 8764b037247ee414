"""The reach of `classify`, beside plain enumeration of the minors in FLINT: `python -m benchmarks.classes`.

Words on the command line choose the cases whose titles hold them. Times are seconds of CPU.
"""

import os
import sys
import tempfile
from fractions import Fraction
from itertools import combinations

import flint
import numpy as np

import verified_lcp as vl

ENUMERATED_UP_TO = 18


def cpu_seconds(function):
    """Those of child processes are counted too."""
    before = sum(os.times()[:4])
    result = function()
    return sum(os.times()[:4]) - before, result


def minors_in_flint(M):
    ratios = [[Fraction(entry).as_integer_ratio() for entry in row] for row in M.tolist()]
    whole = flint.fmpq_mat([[flint.fmpq(*ratio) for ratio in row] for row in ratios]).numer_denom()[0]
    rows, n = whole.tolist(), len(M)
    subsets = (K for size in range(n) for K in combinations(range(n), size + 1))
    return all(flint.fmpz_mat([[rows[i][j] for j in K] for i in K]).det() > 0 for K in subsets)


def morris(n):
    return np.eye(n) + 2 * np.roll(np.eye(n), 1, axis=1)


def without_structure(n, rng):
    """A dense P-matrix that has no cheap witness: a cycle, or two, with noise."""
    return (
        np.eye(n) + 2 * np.eye(n)[(np.arange(n) + 1 + (n + 1) % 2) % n] + 1e-5 * rng.standard_normal((n, n))
    )


def interlaced(n, rng):
    """Cycles of three, with noise: pruning finds little."""
    return np.kron(morris(3) + np.roll(np.eye(3), 1, axis=1), np.eye(n // 3)) + 1e-4 * rng.standard_normal(
        (n, n)
    )


def scaled_definite(n, rng, margin=0.05):
    G, K = rng.standard_normal((2, n, n)) / np.sqrt(n)
    rows, columns = 10 ** rng.uniform(-2, 2, (2, n))
    return rows[:, None] * (G @ G.T + margin * np.eye(n) + K - K.T) * columns


def block_triangular(n, rng):
    M = np.triu(3 * rng.standard_normal((n, n)))
    for first in range(0, n, 5):
        M[first : first + 5, first : first + 5] = morris(5) + 0.01 * rng.random((5, 5))
    order = rng.permutation(n)
    return M[np.ix_(order, order)]


def h_matrix(n, rng):
    M = rng.standard_normal((n, n))
    np.fill_diagonal(M, 1.01 * np.abs(M).sum(axis=1))
    return M * 10 ** rng.uniform(-2, 2, n)


def small_minor(n, rng, order):
    M = np.eye(n) + 0.01 * rng.standard_normal((n, n))
    K = rng.choice(n, order, replace=False)
    M[K, np.roll(K, 1)] = -1.1
    return M


def leading_minor(n, rng):
    return np.eye(n) - (1 + 0.3 * rng.standard_normal((n, n))) / (0.9 * n)


def horn(n):
    """Copositive, on the boundary, and not semidefinite plus nonnegative."""
    distance = np.abs(np.subtract.outer(np.arange(n), np.arange(n)))
    return np.where((distance == 1) | (distance == n - 1), -1, 1)


def clique_matrix(n, rng):
    """k (J - A) - J for a graph's adjacency matrix A and clique number k: on the boundary."""
    A = np.triu(rng.random((n, n)) < 0.6, 1)
    A = A | A.T
    cliques = (K for size in range(n, 0, -1) for K in combinations(range(n), size))
    k = next(len(K) for K in cliques if A[np.ix_(K, K)].sum() == len(K) * (len(K) - 1))
    return k * (1 - A.astype(int)) - 1


def rounded_gram(n, rng):
    """Semidefinite with a large kernel that meets the orthant, until rounding and a nudge."""
    G = rng.standard_normal((n, n // 2))
    G -= G.mean(axis=0)
    return G @ G.T + 1e-14 * (horn(n) + 1)


CASES = [
    ("P", "cycles with noise", lambda rng: without_structure(18, rng)),
    ("P", "interlaced cycles", lambda rng: interlaced(18, rng)),
    ("P", "Morris's cycle", lambda rng: morris(201)),
    ("P", "diagonal scaling", lambda rng: scaled_definite(1000, rng)),
    ("P", "block triangular", lambda rng: block_triangular(1000, rng)),
    ("P", "H-matrix", lambda rng: h_matrix(1000, rng)),
    ("P", "negative minor of order 3", lambda rng: small_minor(200, rng, 3)),
    ("P", "negative minor of order 4", lambda rng: small_minor(200, rng, 4)),
    ("P", "negative leading minor", lambda rng: leading_minor(200, rng)),
    ("copositive", "Horn's pattern", lambda rng: horn(12)),
    ("copositive", "clique number", lambda rng: clique_matrix(12, rng)),
    ("copositive", "rounded Gram matrix", lambda rng: rounded_gram(12, rng)),
]


def measure(name, M, path):
    ours, result = cpu_seconds(lambda: vl.classify(M, name))
    if result.holds is None:
        return f"undecided | {ours:.2f} | | |"
    result.save(path)
    checking, verdict = cpu_seconds(lambda: vl.check(path))
    assert verdict.accepted, verdict.reason
    peer = "|"
    if name == "P" and len(M) <= ENUMERATED_UP_TO:
        theirs, answer = cpu_seconds(lambda: minors_in_flint(M))
        assert answer == result.holds
        peer = f"{theirs:.2f} | {ours / theirs:.2f}"
    return f"{result.holds} | {ours:.2f} | {checking:.2f} | {peer}"


def main(words):
    print("| Class | Matrix | n | Holds | classify | check | FLINT's minors | Ratio |\n" + "|---" * 8 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for name, title, make in CASES:
            if not words or any(word in title for word in words):
                M = make(np.random.default_rng(0))
                print(f"| {name} | {title} | {len(M)} | {measure(name, M, f'{folder}/c.json')} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
