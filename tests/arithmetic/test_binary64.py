"""The bounds in doubles against exact arithmetic. A bound that is strict everywhere came from doubles."""

from fractions import Fraction

import numpy as np
import pytest

from tests.arithmetic import trials
from tests.arithmetic.data import KINDS, MODERATE, as_matrix
from verified_lcp.arithmetic import Vector
from verified_lcp.arithmetic.binary64 import InverseDefect, bound_product

VECTORS = ["positive", "wide", "some subnormal", "fraction", "huge", "all subnormal"]
INVERTIBLE = set(MODERATE) - {"absorbed"}
SHAPES = ["triangular", "full", "unrelated"]
each_kind = pytest.mark.parametrize("kind", KINDS)
each_layout = pytest.mark.parametrize("sparse", [False, True], ids=["dense", "sparse"])


@each_kind
@each_layout
def test_product(kind, sparse):
    for vector_kind in VECTORS:
        bound, truth = trials.product(kind, vector_kind, sparse)
        assert (truth <= bound).all()
        assert (bound <= truth * (1 + Fraction(1, 2**40))).all()
        assert (truth < bound).all() or sparse or kind not in MODERATE


@each_kind
@each_layout
def test_inverse_defect(kind, sparse):
    for vector_kind in VECTORS:
        bound, truth = trials.defect(kind, vector_kind, sparse)
        assert (truth <= bound).all()
        assert (truth < bound).all() or kind not in INVERTIBLE or vector_kind != "positive"


@each_kind
@each_layout
@pytest.mark.parametrize("shape", SHAPES)
def test_dominance(kind, shape, sparse):
    bound, truth = trials.dominance(kind, shape, sparse)
    assert (bound <= truth).all()
    assert (bound < truth).all() or kind not in MODERATE


@pytest.mark.parametrize("shape", SHAPES)
def test_dominance_over_several_tiles(shape):
    bound, truth = trials.dominance("benign", shape, n=230)
    assert (bound < truth).all()
    assert (truth - bound).max() < 1e-8


@each_layout
def test_tight_on_benign_data(sparse):
    assert trials.defect("benign", "positive", sparse)[0].max() < 1e-10
    for shape in SHAPES:
        bound, truth = trials.dominance("benign", shape, sparse)
        assert (truth - bound).max() < 1e-11


def test_small_matrices_go_exactly():
    for bound, truth in trials.defect("benign", "fraction", n=3), trials.dominance("decimal", "full", n=3):
        assert bound.equals(truth).all()


def test_zeros_stay_zero():
    array = np.ones((60, 60))
    array[7] = 0
    matrix = as_matrix(array)
    assert bound_product(matrix, Vector.full(60, 1))[7] == 0
    assert bound_product(matrix, Vector.full(60)).is_zero()
    assert InverseDefect(matrix, matrix).bound(Vector.full(60)).is_zero()
