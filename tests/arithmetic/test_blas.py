import itertools

import numpy as np
import pytest
from scipy import sparse

from verified_lcp.arithmetic.blas import product

LAYOUTS = [np.ascontiguousarray, np.asfortranarray, lambda array: np.repeat(array, 2, axis=-1)[..., ::2]]


@pytest.mark.parametrize("shape", [(130,), (130, 1), (130, 7), (130, 0)])
@pytest.mark.parametrize("height", [0, 1, 3, 90])
def test_every_layout_gives_the_product(height, shape):
    rng = np.random.default_rng(0)
    A, B = rng.integers(-9, 10, (height, 130)), rng.integers(-9, 10, shape)
    for left, right in itertools.product(LAYOUTS, repeat=2):
        assert np.array_equal(product(left(A.astype(float)), right(B.astype(float))), A @ B)


def test_either_factor_may_be_sparse():
    A, B = np.random.default_rng(0).integers(-9, 10, (2, 130, 130)).astype(float)
    assert np.array_equal(product(A, sparse.csr_array(B)), A @ B)
    assert np.array_equal(product(sparse.csr_array(A), B), A @ B)
