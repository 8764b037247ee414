import operator
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

from verified_lcp.arithmetic import Matrix, Uniform, Vector
from verified_lcp.arithmetic.matrix import SMALL

TWO = Fraction(2)
LARGEST = np.finfo(float).max


def ranged(low, high):
    return lambda rng, shape: np.ldexp(rng.uniform(-1, 1, shape), rng.integers(low, high, shape))


def drawn(*values):
    return lambda rng, shape: rng.choice(values, shape)


DOUBLES = {
    "ordinary": ranged(-3, 3),
    "whole range": ranged(-1074, 1024),
    "subnormal": ranged(-1074, -1020),
    "huge": ranged(990, 1024),
    "just within truncation": ranged(-360, 449),
    "just past truncation": ranged(-400, 452),
    "all bits set": drawn(1 - 2.0**-53),
    "cancelling": drawn(1e16, -1e16, 1.0, 2.0**-60),
    "extremes": drawn(LARGEST, -LARGEST, 5e-324, -0.0),
    "whole numbers": drawn(-1.0, 0.0, 4.0),
    "zeros": drawn(0.0, -0.0),
}


def vectors(n, seed):
    rng = random.Random(seed)
    yield [rng.randint(-1, 1) for _ in range(n)]
    yield [2**300 - 1] * n
    yield [rng.choice([-1, 1]) * rng.getrandbits(rng.choice([1, 63, 64, 3000])) for _ in range(n)]
    yield [Fraction(rng.randint(-(10**20), 10**20), rng.randint(1, 12)) for _ in range(n)]


def product(rows, x):
    return [sum(map(operator.mul, row, x)) for row in rows]


def units(value):
    """A double in units of the least subnormal, so that long sums need no gcd."""
    numerator, denominator = value.as_integer_ratio()
    return numerator * (2**1074 // denominator)


# A row of 4095 is the longest for its slice width, and so comes nearest to 2^53.
@pytest.mark.parametrize("shape", [(7, 5), (51, 51), (1, 4095), (2600, 1)])
@pytest.mark.parametrize("kind", DOUBLES)
def test_dense_products_are_exact(kind, shape):
    array = DOUBLES[kind](np.random.default_rng(1), shape)
    matrix, rows = Matrix.from_floats(array), [list(map(units, row)) for row in array.tolist()]
    for x in vectors(shape[1], 2):
        assert list((matrix @ Vector.from_fractions(x)) * 2**1074) == product(rows, x)


@pytest.mark.parametrize("n", [9, 80])
@pytest.mark.parametrize("kind", DOUBLES)
def test_sparse_products_are_exact(kind, n):
    rng = np.random.default_rng(3)
    stored = rng.random((n, n)) < 0.5
    stored[[0, 4, -1]], stored[2] = False, True
    array = np.where(stored, DOUBLES[kind](rng, (n, n)), 0)
    matrix = Matrix.from_triplets((n, n), *np.nonzero(stored), array[stored])
    assert (len(matrix.values) > SMALL) == (n == 80)
    rows = [list(map(units, row)) for row in array.tolist()]
    for x in vectors(n, 4):
        assert list((matrix @ Vector.from_fractions(x)) * 2**1074) == product(rows, x)


@pytest.mark.parametrize("length", [2501, 2**14 - 1, 2**14 + 1, 2**17 - 1])
def test_long_rows_of_set_bits_do_not_round(length):
    entry, factor = 1 - 2.0**-53, 2**200 - 1
    result = Matrix.from_floats(np.full((1, length), entry)) @ Vector.full(length, factor)
    assert list(result) == [length * Fraction(entry) * factor]


def sample(rng, shape, storage):
    """A matrix and its rows as fractions."""
    array = ranged(-1074, 1024)(rng, shape) * (rng.random(shape) < 0.6)
    matrix = Matrix.from_floats(sparse.csr_array(array) if "sparse" in storage else array)
    factor = Fraction(1, 3) if "rational" in storage else 1
    if factor != 1:
        matrix = matrix.with_values(matrix.entries * factor)
    return matrix, np.array([[Fraction(x) * factor for x in row] for row in array.tolist()], object)


@pytest.mark.parametrize("storage", ["dense", "sparse", "dense rational", "sparse rational"])
@pytest.mark.parametrize("seed", range(10))
def test_operations_agree_with_fractions(storage, seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(1, 6))
    (A, a), (B, b) = sample(rng, (n, n), storage), sample(rng, (n, n), "dense")
    rows, columns = rng.permutation(n)[:3], rng.permutation(n)[:2]
    left, right = rng.integers(-40, 40, (2, n)) * 30 ** (seed % 2)
    powers = np.array([[TWO ** int(i + j) for j in right] for i in left])
    for ours, theirs in [
        (A, a),
        (A.dense(), a),
        (-A, -a),
        (abs(A), abs(a)),
        (A + B, a + b),
        (A - B, a - b),
        (A.transposed(), a.T),
        (A.times_matrix(B), a.dot(b)),
        (A.block(rows, columns), a[rows][:, columns]),
        (A.block(None, columns), a[:, columns]),
        (A.scaled(left, right), a * powers),
        (Matrix.from_blocks([[A, B], [B, B]]), np.block([[a, b], [b, b]])),
        (Matrix.from_flint(A.to_flint()), a),
        (Matrix.from_diagonal(A.diagonal), np.diag(a.diagonal())),
        (pickle.loads(pickle.dumps(A)), a),
    ]:
        assert ours.rows() == theirs.tolist()
    for x in vectors(n, seed):
        assert list(A @ Vector.from_fractions(x)) == product(a, x)


@pytest.mark.parametrize("shift", [-53, -1, 1, 53])
@pytest.mark.parametrize("entry", [5e-324, 2.0**-1022, 3e-292, 1.5, LARGEST, LARGEST / 2])
def test_scaling_is_exact_at_the_ends_of_the_range(entry, shift):
    scaled = Matrix.from_floats(np.array([[entry]])).scaled(np.array([shift]), np.array([0]))
    assert scaled.rows() == [[Fraction(entry) * TWO**shift]]


def test_triplets_for_one_place_add_exactly():
    places = np.zeros(3, np.int64)
    assert Matrix.from_triplets((1, 1), places, places, np.array([1e16, 1, -1e16])).rows() == [[1]]


def test_a_uniform_matrix_multiplies_without_being_stored():
    assert list(Uniform(Fraction(1, 3)) @ Vector.from_fractions([1, 5])) == [2, 2]


@pytest.mark.parametrize("storage", ["sparse", "sparse rational"])
@pytest.mark.parametrize("terms", [4, 2**22])
def test_sparse_operands_give_sparse_results(storage, terms, monkeypatch):
    monkeypatch.setattr("verified_lcp.arithmetic.matrix._TERMS", terms)
    rng = np.random.default_rng(5)
    (A, a), (B, b) = sample(rng, (6, 6), storage), sample(rng, (6, 6), "sparse")
    wide, tall, zero = Matrix.zeros(6, 60), Matrix.zeros(60, 6), np.zeros((6, 60), int)
    for ours, theirs in [
        (A + B, a + b),
        (A - B, a - b),
        (A.times_matrix(B), a.dot(b)),
        (A.dense().without_zeros(), a),
        (
            Matrix.from_blocks([[wide, A], [Matrix.zeros(60, 60), tall]]),
            np.block([[zero, a], [np.zeros((60, 66), int)]]),
        ),
    ]:
        assert ours.is_sparse
        assert ours.rows() == theirs.tolist()
    assert not len((A - A).without_zeros().values)


def test_a_product_of_full_sparse_matrices_is_exact():
    a = np.random.default_rng(6).integers(1, 9, (60, 60)).astype(float)
    A = Matrix.from_floats(sparse.csr_array(a))
    assert A.times_matrix(A).is_sparse
    assert A.times_matrix(A).rows() == (a @ a).tolist()


def test_huge_sparse_matrices_are_never_filled():
    n = 10**5
    D, Z = Matrix.from_floats(2 * sparse.eye_array(n, format="csr")), Matrix.zeros(n, n)
    whole = Matrix.from_blocks([[D + Z, Z], [Z - D, D.times_matrix(D)]])
    assert (whole @ Vector.full(2 * n, 1)).equals(2).all()


@pytest.mark.parametrize("entry", [1, -(2**200) + 1, Fraction(2**90 - 1, 3)])
def test_a_sparse_product_with_long_sums_is_exact(entry, monkeypatch):
    monkeypatch.setattr("verified_lcp.arithmetic.matrix._TERMS", 0)
    a = np.random.default_rng(7).choice([1, 1, 1, -1, 3], (90, 90))
    A = Matrix.from_floats(sparse.block_diag([a.astype(float), sparse.eye_array(300)], format="csr"))
    A, square = A.with_values(A.entries * entry), np.arange(90)
    assert A.times_matrix(A).block(square, square).rows() == ((a @ a).astype(object) * entry**2).tolist()
    assert (A.times_matrix(A).diagonal[90:]).equals(entry**2).all()
