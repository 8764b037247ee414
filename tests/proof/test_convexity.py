import numpy as np
import pytest

from tests.proof.cases import IDENTITY, indices, matrix
from verified_lcp.arithmetic import Matrix
from verified_lcp.checker import decode
from verified_lcp.checker.convexity import check_convexity
from verified_lcp.proof import certificate
from verified_lcp.proof.rules.convexity import semidefinite
from verified_lcp.proof.rules.monotone import definite

SADDLE = [[1, 2], [2, 1]]
RANK_ONE = [[1, 2], [2, 4]]


def doubles(rows):
    return Matrix.from_floats(np.array(rows, float))


def attempt(P, basis, core, W, forms):
    proved = core and definite(
        forms[1](core), None, indices(*[0] * len(core)), Matrix.zeros(*[len(core)] * 2)
    )
    assert proved or not core
    return semidefinite(forms[0](P), indices(*basis), proved, W and matrix(W))


each_form = pytest.mark.parametrize("forms", [(a, b) for a in (matrix, doubles) for b in (matrix, doubles)])


@each_form
@pytest.mark.parametrize(
    ("P", "basis", "core", "W"),
    [
        ([[0]], [], None, None),
        (IDENTITY, [0, 1], IDENTITY, None),
        (RANK_ONE, [0], [[1]], [[2]]),
        (RANK_ONE, [1], [[4]], [["1/2"]]),
    ],
)
def test_accepted(P, basis, core, W, forms):
    witness = attempt(P, basis, core, W, forms)
    assert witness is not None
    written = certificate._object({"P": matrix(P), "witness": witness.witness})
    check_convexity(decode.matrix(written["P"], "P", len(P), len(P)), written["witness"])


@each_form
@pytest.mark.parametrize(
    ("P", "basis", "core", "W"),
    [
        pytest.param([[-1]], [], None, None, id="not 0"),
        pytest.param([[-1]], [0], None, None, id="no core"),
        pytest.param([[-1]], [0], [[1]], None, id="the core of another matrix"),
        pytest.param([[1, 1], [1, 1]], [0, 1], [[1]], None, id="a core of another size"),
        pytest.param(IDENTITY, [1, 0], IDENTITY, None, id="basis falls"),
        pytest.param([[1]], [-1], [[1]], [[1]], id="negative index"),
        pytest.param(SADDLE, [0], [[1]], None, id="no combination"),
        pytest.param(RANK_ONE, [0], [[1]], [[2], [2]], id="wrong shape"),
        pytest.param(SADDLE, [0], [[1]], [["1/2"]], id="basis rows"),
        pytest.param(SADDLE, [0], [[1]], [[2]], id="other rows"),
    ],
)
def test_refused(P, basis, core, W, forms):
    assert attempt(P, basis, core, W, forms) is None
