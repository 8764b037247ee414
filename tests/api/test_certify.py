import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import verified_lcp as vl
from benchmarks.problems import dense, gaussian
from tests.support import accepted, fractions, holds, is_solution, planted_problems

TEN = Fraction(10)


@given(planted_problems(), st.integers(2, 400))
def test_box_holds_the_planted_solution(case, bits):
    problem, x = case
    result = accepted(vl.certify(problem, bits=bits))
    assert (result.status, result.unique) == ("exists", "global")
    assert holds(result.box, x)
    assert all((hi - lo) * 2**bits <= 8 * abs(entry) for entry, (lo, hi) in zip(x, result.box, strict=True))
    assert result.exact() == x


@given(planted_problems(), st.integers(0, 300))
def test_width_is_met(case, digits):
    result = accepted(vl.certify(case[0], width=f"1e-{digits}"))
    assert holds(result.box, case[1])
    assert result.width <= TEN**-digits


@pytest.mark.parametrize(
    ("M", "q", "rule", "unique"),
    [
        ([[2, 1], [1, 2]], [-5, -6], "minmax", "global"),
        ([["2/5", "-3/5"], ["3/5", "2/5"]], ["1/7", -1], "monotone", "global"),
        ([[1, 2, 0], [0, 1, 2], [2, 0, 1]], [-1, -1, -1], "preconditioned", "global"),
        ([[1, 2], [2, 1]], [-1, -1], "preconditioned", "in_box"),
        ([[1, 1], [1, 1]], [-1, -1], "point", "unknown"),
    ],
)
def test_which_rule_proves_what(M, q, rule, unique):
    result = accepted(vl.certify(M, q))
    assert (result.rule, result.unique) == (rule, unique)
    assert is_solution(M, q, result.exact())


def test_the_default_box_has_neighbouring_doubles_as_ends():
    for lo, hi in vl.certify([[2, 1], [1, 2]], [-5, -6]).box:
        assert (float(lo), np.nextafter(float(lo), np.inf)) == (lo, hi)


def test_a_degenerate_component_is_an_exact_point():
    result = accepted(vl.certify([[3, 1], [3, 4]], [-1, -1]))
    assert result.box == [(Fraction(1, 3), Fraction(1, 3)), (0, 0)]


def test_a_hundred_thousand_bits(tmp_path):
    result = vl.certify([[2, 1], [1, 2]], [-5, -6], bits=100_000)
    result.save(tmp_path / "long.json")
    assert vl.check(tmp_path / "long.json").accepted
    assert holds(result.box, ["4/3", "7/3"])
    assert result.width < Fraction(1, 2**99_990)


def test_text_and_floats_mean_different_numbers():
    text, binary = vl.certify([[1]], ["-0.1"]), vl.certify([[1]], [-0.1])
    assert (text.source, text.exact()) == ("decimal", [Fraction(1, 10)])
    assert (binary.source, binary.exact()) == ("binary", [Fraction(0.1)])


@pytest.mark.parametrize(
    ("gap", "status"), [(TEN**-30, "no_solution"), (-(TEN**-30), "exists"), (0, "exists")]
)
def test_solvability_that_doubles_cannot_see(gap, status):
    assert accepted(vl.certify([[1, -1], [-1, 1]], [1, -1 - gap])).status == status


def test_a_huge_solution_that_doubles_call_impossible():
    assert vl.certify([[1, -1], [-1, 1 + TEN**-40]], [0, -1]).exact() == [10**40, 10**40]


@pytest.mark.parametrize("n", [12, 45])
def test_hilbert(n):
    H, x = [[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)], [i % 3 for i in range(n)]
    result = accepted(vl.certify(H, (np.array(x) == 0) - fractions(H).dot(x)))
    assert result.unique == "global"
    assert holds(result.box, x)


@pytest.mark.parametrize("reach", [150, 1000])
def test_rows_and_columns_of_any_size(reach):
    M, q = map(fractions, dense(12))
    rows, columns = (
        np.array([TEN ** int(k) for k in ks])
        for ks in np.random.default_rng(0).integers(-reach, reach, (2, 12))
    )
    result = accepted(vl.certify(M * np.outer(rows, columns), q * rows))
    assert holds(result.box, vl.certify(M, q).exact() / columns)
    assert all(hi - lo <= hi / 2**50 for lo, hi in result.box)


def test_no_solution_by_one_vector_and_by_a_tree():
    infeasible, feasible = vl.certify([[1, -1], [-1, 1]], [-1, -1]), vl.certify([[0, 1], [0, 1]], [-1, 1])
    assert [step[0] for step in accepted(infeasible).certificate()["witness"]["tree"]] == ["combine"]
    assert accepted(feasible).certificate()["witness"]["tree"][0][0] == "split"
    assert (feasible.status, feasible.box, feasible.width) == ("no_solution", None, None)


def test_guess_error_brackets_the_true_error():
    result = accepted(vl.certify([[2, 1], [1, 2]], [-5, -6], guess=[1.33, 2.33]))
    error = max(Fraction(4, 3) - Fraction(1.33), Fraction(7, 3) - Fraction(2.33))
    assert result.guess_error_at_least <= error <= result.guess_error <= error + result.width


@pytest.mark.parametrize("x", [(1, 0), (0, 1), (Fraction(1, 3), Fraction(1, 3))])
@pytest.mark.parametrize("noise", [0, 1e-12, 0.1])
def test_the_guess_selects_its_own_solution(x, noise):
    assert holds(vl.certify([[1, 2], [2, 1]], [-1, -1], guess=[float(v) + noise for v in x]).box, x)


def test_a_guess_near_a_continuum_has_a_small_error():
    result = accepted(vl.certify(np.ones((3, 3)), [-1] * 3, guess=[0.3, 0.7, 1e-17]))
    assert result.guess_error < 1e-15


@pytest.mark.parametrize("seed", range(12))
def test_a_guess_on_a_singular_block_is_not_abandoned(seed):
    rng = np.random.default_rng(seed)
    B, x = rng.integers(-3, 4, (90, 30)), rng.integers(0, 4, 90) * (rng.random(90) < 0.5)
    q = rng.integers(0, 4, 90) * (x == 0) - B @ B.T @ x
    rows, columns = 2.0 ** rng.integers(-20, 21, (2, 90))
    guess = x / columns * (1 + 1e-13 * rng.standard_normal(90))
    result = accepted(vl.certify(rows[:, None] * (B @ B.T) * columns, rows * q, guess=guess))
    assert result.guess_error < 1e-9 * guess.max()


@pytest.mark.parametrize("M", [[[-1, -1], [-2, 1]], [[3, 1], [1, 7]], [["0.1", "0.3"], ["0.7", "-0.9"]]])
def test_refinement_towards_zero_ends(M):
    result = vl.certify(M, [0, 0], -np.inf, guess=[3e9, "-1/3"], time_limit=20)
    assert list(accepted(result).box) == [(0, 0), (0, 0)]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("bits", [2, 10])
def test_the_exact_solution_is_the_one_in_a_coarse_box(seed, bits):
    M, q = gaussian(7, seed)
    for solution in vl.solve_all(M, q).solutions:
        result = vl.certify(M, q, guess=list(map(float, solution.exact())), bits=bits)
        assert result.exact() == solution.exact()


def test_undecided_says_why_and_has_no_certificate(tmp_path):
    result = vl.certify(*gaussian(50), time_limit=0)
    assert (result.status, result.box, result.unique) == ("undecided", None, "unknown")
    assert "time limit" in result.message
    with pytest.raises(vl.InputError, match="nothing was proved"):
        result.save(tmp_path / "none.json")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"bits": 1}, "bits"),
        ({"bits": 64.0}, "bits"),
        ({"bits": 10**9}, "bits"),
        ({"width": -1}, "width"),
        ({"width": float("nan")}, "width"),
        ({"guess": [1]}, "guess has 1"),
        ({"guess": [1, float("inf")]}, "guess, entry 2"),
        ({"time_limit": -1}, "time_limit"),
        ({"lower": [0, 2], "upper": [1, 1]}, "entry 2"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(vl.InputError, match=cause):
        vl.certify([[2, 1], [1, 2]], [-5, -6], **options)


def test_results_survive_pickling():
    result = vl.certify(*dense(60))
    assert pickle.loads(pickle.dumps(result)).certificate() == result.certificate()


def test_threads_at_different_precisions():
    def width(bits):
        result = accepted(vl.certify_nonlinear(lambda x: [x[0] ** 2 - 2], [1], bits=bits))
        ((lo, hi),) = result.box
        assert lo**2 < 2 < hi**2
        return result.width * 2**bits

    with ThreadPoolExecutor(4) as pool:
        assert max(pool.map(width, [60, 2000, 100, 900] * 4)) <= 8
