import numpy as np
import pytest
from scipy import sparse

from verified_lcp.arithmetic import gram


@pytest.mark.parametrize("batch", [1, 10**5, 10**9])
@pytest.mark.parametrize("longest", [0, 20, 300])
def test_rows_of_every_length(monkeypatch, batch, longest):
    """Small whole numbers, so that nothing rounds. The rows come in runs with nearly the same columns."""
    monkeypatch.setattr(gram, "_BATCH", batch)
    rng = np.random.default_rng(0)
    patterns = np.repeat(rng.random((30, 300)) < rng.uniform(0, longest / 300, (30, 1)), 10, axis=0)
    F = (patterns * rng.integers(-9, 10, (300, 300))).astype(float)
    assert np.array_equal(gram.sparse_gram(sparse.csr_array(F)).toarray(), F.T @ F)
