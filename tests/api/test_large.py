"""Problems large enough for the binary64 path, the sparse route and the pivoting fallbacks."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import linalg, sparse

import verified_lcp as vl
from benchmarks.problems import dense, elasticity, friction, gaussian, obstacle
from tests.support import accepted, holds, is_solution
from verified_lcp.arithmetic import Matrix


def second_difference(n):
    return sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n), format="lil")


@pytest.fixture
def stays_sparse(monkeypatch):
    dense_copy = Matrix.dense

    def guarded(matrix):
        assert not matrix.is_sparse or min(matrix.shape) < 500, "a large sparse matrix was made dense"
        return dense_copy(matrix)

    monkeypatch.setattr(Matrix, "dense", guarded)


def test_dense_doubles_stay_doubles():
    result = accepted(vl.certify(*dense(320)))
    assert (result.rule, result.unique) == ("monotone", "global")
    assert result.width < 1e-14
    assert "entries" not in vars(result.problem.M)


def test_high_precision_from_one_factorisation():
    result = accepted(vl.certify(*dense(100), bits=1024))
    assert 0 < result.width < Fraction(1, 2**1015)
    assert holds(result.box, vl.certify(*dense(100), width=0).exact())


def test_decimal_data():
    M, q = (np.char.mod("%.6f", part).tolist() for part in dense(70))
    result = accepted(vl.certify(M, q))
    assert (result.rule, result.source) == ("monotone", "decimal")
    assert is_solution(M, q, result.exact())


@pytest.mark.usefixtures("stays_sparse")
@pytest.mark.parametrize(
    ("problem", "rule"),
    [
        (obstacle(40), "minmax"),
        ((*obstacle(40), -0.002, 0.002), "minmax"),
        (elasticity(18), "monotone"),
        ((obstacle(30)[0] + sparse.diags([-3.0, 3.0], [-1, 1], (900, 900)), obstacle(30)[1]), "monotone"),
        ((second_difference(4000), np.sin(np.arange(4000) / 200)), "minmax"),
        ((second_difference(1000) @ second_difference(1000), np.sin(np.arange(1000) / 70)), "monotone"),
    ],
    ids=["obstacle", "two obstacles", "elasticity", "convection", "string", "beam"],
)
def test_sparse(problem, rule):
    result = accepted(vl.certify(*problem))
    assert (result.rule, result.unique, result.message) == (rule, "global", "")
    assert result.width <= max(hi for _, hi in result.box) / 2**50


@pytest.mark.parametrize("options", [{}, {"q_radius": 1e-9}], ids=["exact", "uncertain"])
def test_sparse_and_indefinite(options):
    M, x = sparse.csr_array(obstacle(14)[0] - 3.1 * sparse.eye(196)), np.arange(1, 197) / 7
    result = accepted(vl.certify(M, -M @ x, guess=x, **options))
    assert result.rule == "preconditioned"


@pytest.mark.usefixtures("stays_sparse")
def test_large_degenerate_sparse():
    L, x = obstacle(50)[0], np.random.default_rng(0).integers(0, 3, 2500)
    result = accepted(vl.certify(3 * L, -L @ x))
    assert holds(result.box, [Fraction(int(entry), 3) for entry in x])
    assert result.width < 1e-15


@pytest.mark.usefixtures("stays_sparse")
@pytest.mark.parametrize(("load", "status"), [(0.1, "exists"), (-0.1, "no_solution")])
def test_a_floating_string_is_singular(load, status):
    M = second_difference(2000)
    M[0, 0] = M[-1, -1] = 1
    assert accepted(vl.certify(M, np.sin(np.arange(2000) * np.pi / 250) + load)).status == status


@pytest.mark.usefixtures("stays_sparse")
@pytest.mark.parametrize("leftover", [1, -1])
@pytest.mark.parametrize("upper", [None, 500])
def test_a_floating_membrane_balanced_up_to_rounding(leftover, upper):
    T = second_difference(40)
    T[0, 0] = T[-1, -1] = 1
    q = [Fraction(int(k), 7) for k in np.random.default_rng(0).integers(-9, 10, 1600)]
    q[0] -= sum(q) - Fraction(leftover, 10**17)
    result = accepted(vl.certify(sparse.kronsum(T, T, format="csr"), q, -500, upper))
    if leftover < 0 and upper is None:
        assert result.status == "no_solution"
    else:
        assert (-500 * leftover, -500 * leftover) in list(result.box)


def test_a_transport_problem_that_is_short_by_a_rounding_error():
    m, rng = 16, np.random.default_rng(0)
    A = np.vstack([-np.kron(np.eye(m), np.ones(m)), np.kron(np.ones(m), np.eye(m))])
    M = np.block([[np.zeros((m * m, m * m)), -A.T], [A, np.zeros((2 * m, 2 * m))]])
    supply = rng.random(m)
    demand = rng.permutation(supply)
    demand[0] = np.nextafter(demand[0], 1)
    result = accepted(vl.certify(M, np.concatenate([rng.random(m * m), supply, -demand])))
    assert result.status == "no_solution"
    assert len(result.certificate()["witness"]["tree"]) == 1


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_symmetric_and_indefinite_within_bounds(form):
    M, q = gaussian(200)
    assert accepted(vl.certify(form(M + M.T), q, 0, 1)).status == "exists"


@pytest.mark.parametrize(("contacts", "seed"), [(3, 0), (4, 1), (8, 0), (8, 1), (12, 2), (25, 3), (50, 6)])
def test_friction_with_redundant_contacts(contacts, seed):
    assert accepted(vl.certify(*friction(contacts, seed))).status == "exists"


def test_singular_with_rounded_entries():
    rng = np.random.default_rng(0)
    B, x = rng.standard_normal((60, 20)), np.maximum(rng.standard_normal(60), 0)
    M, q = B @ B.T, -B @ (B.T @ x) + (x == 0)
    assert is_solution(M, q, accepted(vl.certify(M, q)).exact())


def test_infeasible_with_a_farkas_vector_that_must_be_exact():
    B = np.random.default_rng(0).integers(-3, 4, (160, 40))
    assert accepted(vl.certify(B @ B.T, -np.ones(160))).status == "no_solution"


def test_a_bounded_problem_always_has_a_solution():
    assert accepted(vl.certify(*gaussian(45), -1, 1)).status == "exists"


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.csr_array.toarray])
@pytest.mark.parametrize("spoilt", [False, True])
def test_many_independent_parts(form, spoilt):
    rng = np.random.default_rng(0)
    blocks = [rng.integers(-4, 5, (n, n)) * rng.choice([1, 0.1]) for n in rng.integers(1, 7, 60)]
    loads = [-block.sum(axis=1) for block in blocks]
    kept = [k for k in range(60) if vl.certify(blocks[k], loads[k]).status == "exists"]
    assert len(kept) > 50
    # The last part is feasible, but has no solution.
    M = sparse.csr_array(linalg.block_diag(*(blocks[k] for k in kept), *[[[0, 1], [0, 1]]] * spoilt))
    q = np.concatenate([loads[k] for k in kept] + [[-1, 1]] * spoilt)
    order = rng.permutation(len(q))
    result = accepted(vl.certify(form(M[order][:, order]), q[order]))
    assert result.status == ("no_solution" if spoilt else "exists")


def test_each_independent_part_keeps_its_share_of_the_guess():
    # Twenty parts are solved by 0 and by 1. In the last, active-set steps meet a singular block.
    M = linalg.block_diag(-np.eye(20), [[0, 1], [1, 0]])
    result = accepted(vl.certify(M, [1] * 20 + [-1, -1], guess=[1] * 20 + [2, 0]))
    assert result.box == [(1, 1)] * 22
