"""The shortcut for dense systems, against exact solutions."""

import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq_mat

import verified_lcp as vl
from tests.checker import build as b
from verified_lcp.checker import check, decode, leading, models, products


@pytest.fixture(autouse=True)
def at_any_size(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(leading, "FROM_ENTRIES", 1)


def test_the_bound_holds_whatever_guides_it() -> None:
    rng, found = random.Random(0), 0
    for _ in range(400):
        n = rng.randint(1, 6)
        rows, columns = ([2 ** rng.choice([0, 0, 30]) for _ in range(n)] for _ in range(2))
        J = [[rng.randint(-9, 9) * r * c for c in columns] for r in rows]
        w = [rng.randint(-9, 9) for _ in range(n)]
        regular = fmpq_mat(J).det() != 0
        inverse = np.linalg.pinv(np.array(J, float) / np.outer(rows, columns)) / np.outer(columns, rows)
        C = [[Fraction(3 * c * rng.choice([1] * 9 + [1.1, 0])) for c in row] for row in inverse.tolist()]
        thirds = [[Fraction(entry, 3) for entry in row] for row in J]
        matrices = [decode.matrix(b.text(part), "", n, n) for part in (thirds, C)]
        bound = leading.distance_to_zero(matrices[0], decode.vector(b.integers(w, 1, 7), ""), matrices[1])
        if bound is not None:
            assert regular
            z = fmpq_mat(J).solve(fmpq_mat(n, 1, w)).entries()
            assert all(abs(Fraction(str(z[i]))) * 3 / 7 <= bound[i] for i in range(n))
            found += 1
    assert 150 < found < 400


def test_a_singular_matrix_that_rounds_to_a_regular_one() -> None:
    """(1/2, 1/2) twice is within 1/2 of the identity."""
    assert leading._margins([[1, 0], [0, 1]], [[1, 0], [0, 1]]) is None
    assert leading._margins([[1, 0], [0, 1]], [[2, 0], [0, -3]]) == [1, 2]
    assert leading._rounded([5, -5, 7, -7], [1, 1, 1, 1], 4) == [1, -1, 2, -2]


@pytest.mark.parametrize("top", [0, 1, 127, 128, 2**31, 2**70])
def test_dense_products_at_the_edge_of_a_slot(top: int) -> None:
    for factor in 0, 1, top:
        rows = products.dense_product([[factor] * 2, [-factor] * 2], [[top, -top]] * 2)
        assert list(rows) == [[2 * factor * top, -2 * factor * top], [-2 * factor * top, 2 * factor * top]]


@pytest.mark.parametrize("spread", [0, 12])
@pytest.mark.parametrize("mean", [0, 3])
def test_a_proof_needs_no_exact_product(spread: int, mean: int, monkeypatch: pytest.MonkeyPatch) -> None:
    rng, n = np.random.default_rng(0), 130
    scales = 2.0 ** rng.integers(-spread, spread + 1, (2, n))
    M, q = (rng.standard_normal((n, n)) + mean) * np.outer(*scales), rng.standard_normal(n) * scales[0]
    document = vl.certify(M, q, -np.inf, np.inf).certificate()
    assert document["witness"]["existence"]["rule"] == "preconditioned"
    lower = document["claim"]["box"][0][0]
    assert check(b.edited(document, "claim.box.0", [lower, lower])).reason.endswith("[box-holds-enclosure]")
    monkeypatch.setattr(models.Model, "step", None)
    assert check(document).accepted
