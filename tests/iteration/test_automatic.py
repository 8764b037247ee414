import itertools
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import verified_lcp as vl
from benchmarks.problems import dense, obstacle
from tests.api.test_nonlinear import kojima_shindo
from tests.support import accepted, holds, planted_problems
from verified_lcp.testing import paper_diagonal, paper_tridiagonal

LAPLACIAN = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (50, 50), format="csr")


def converged(*arguments, **options):
    """The iterates of a run that has converged without a restart, and whose chain the checker accepts."""
    steps = list(vl.iterate(*arguments, **options))
    last = steps[-1]
    assert (last.status, last.exists, last.restarts) == ("converged", True, 0), last.message
    assert all(a.box.holds(b.box) for a, b in itertools.pairwise(steps))
    assert accepted(last.result()).box == last.box
    return steps


@pytest.mark.parametrize("arithmetic", ["arb", "mpmath"])
@pytest.mark.parametrize(
    ("M", "q", "b"),
    [
        (paper_tridiagonal().M, paper_tridiagonal().q, 3),
        (paper_diagonal(7).M, paper_diagonal(7).q, 7),
        ([["2/5", "-3/5"], ["3/5", "2/5"]], ["1/7", -1], 2),
        (*dense(5), "1e300"),
        (*dense(25), 100),
        (LAPLACIAN, ["-1/7"] * 50, 100),
    ],
)
def test_three_thousand_digits_in_a_dozen_steps(M, q, b, arithmetic):
    steps = converged(M, q, (0, b), "1e-3000", arithmetic=arithmetic)
    assert len(steps) <= 13
    assert holds(steps[-1].box, vl.certify(M, q).exact())


@settings(max_examples=30)
@given(planted_problems(), st.lists(st.sampled_from([0, 1, 10**9]), min_size=12, max_size=12))
def test_a_unique_solution_is_reached_from_wide_boxes_and_from_their_edges(case, margins):
    problem, x = case
    start = [
        [entry + sign * m for entry, m in zip(x, margins[sign > 0 :: 2], strict=False)] for sign in (-1, 1)
    ]
    assert holds(converged(problem, start=start, tol="1e-40")[-1].box, x)


def test_a_sparse_matrix_that_is_definite_only_beyond_doubles():
    big = 2**60
    M = sparse.csr_array(
        np.array([[big + 1, big, big, 0], [big, big + 1, big, 0], [big, big, big + 1, 0], [0, 0, 0, 1]])
    )
    assert converged(M, [-1] * 4, (0, 9), "1e-40")[-1].result().unique == "global"


def test_a_sparse_problem_is_never_made_dense(monkeypatch):
    problem = vl.Problem(*obstacle(30))
    monkeypatch.setattr(type(problem.M), "dense", None)
    assert converged(problem, start=(0, 10), tol="1e-30")[-1].k <= 3


def test_friction_is_refused_and_factors_are_multiplied_out():
    with pytest.raises(vl.InputError, match="friction"):
        vl.iterate(vl.Problem(np.eye(2), [-1, 1], [0, -1], [None, 1], friction_index=[-1, 0]), start=(0, 9))
    assert holds(converged(vl.Gram([[1, 2]]), [-1])[-1].box, ["1/5"])


@pytest.mark.parametrize("n", [3, 30])
def test_a_solution_just_outside_the_start_box_is_excluded(n):
    M, q = dense(n)[0], -np.ones(n)
    b = [x - Fraction(x > 0, 10**70) for x in vl.certify(M, q).exact()]
    *_, last = vl.iterate(M, q, (0, b), max_restarts=0)
    assert (last.status, last.exists) == ("excluded", False)
    assert accepted(last.result()).status == "none_in_box"


@pytest.mark.parametrize("degenerate", [False, True])
def test_a_guess_leads_to_its_own_solution_of_an_indefinite_problem(degenerate):
    rng = np.random.default_rng(3)
    M, x = rng.integers(-9, 10, (16, 16)), rng.integers(1, 9, 16) * (np.arange(16) % 2)
    w = (x == 0) * (np.arange(16) >= 6 * degenerate)
    exact = [Fraction(int(entry), 7) for entry in x]
    q = [Fraction(int(entry), 7) for entry in w - M @ x]
    steps = converged(M, q, guess=x / 7 + 1e-4 * rng.standard_normal(16), tol="1e-200")
    assert 1 < len(steps) <= 10
    assert holds(steps[-1].box, exact)


def test_a_guess_on_a_segment_of_solutions_needs_no_step():
    (only,) = converged([[3, 3], [3, 3]], [-1, -1], guess=[0.1, 0.23], tol="1e-60")
    (a, b), (c, d) = only.box
    assert a + c <= Fraction(1, 3) <= b + d


def test_a_tree_finds_the_one_solution_in_a_wide_box():
    assert converged([[1, 2], [2, 1]], [-1, -1], (["1/2", 0], 99), 0)[-1].box == [(1, 1), (0, 0)]


@pytest.mark.parametrize(
    "options",
    [
        {"M": [[1, 2], [2, 1]], "q": [-1, -1]},
        {"M": [[1, 1], [1, 1]], "q": [-1, -1]},
        {"M": [[-1]], "q": [1], "q_radius": "0.01"},
        {"M": lambda x: [(x[0] - 1) * (x[0] - 3)]},
    ],
)
def test_two_solutions_are_named_as_the_cause(options):
    *_, last = vl.iterate(**options, start=(0, 5))
    assert (last.status, last.exists) == ("stalled", True)
    assert "two solutions" in last.message
    assert "two solutions" in accepted(last.result()).message


def test_running_out_of_time_is_named_as_the_cause():
    *_, last = vl.iterate(*dense(30), (0, 9), time_limit=0)
    assert (last.status, last.exists, last.result().status) == ("stalled", False, "undecided")
    assert "time limit" in last.message


@pytest.mark.parametrize("form", ["auto", "preconditioned", "scaled", "range"])
def test_a_nonlinear_function_in_every_form_that_moves(form):
    steps = converged(lambda x: [x[0] ** 2 / 4 - Fraction(1, 2)], start=(1, 2), tol="1e-40", form=form)
    assert all(lo**2 <= 2 <= hi**2 for step in steps for lo, hi in step.box)


def test_nonlinear_digits_double_from_a_wide_box():
    steps = converged(lambda x: [x[0] ** 3 + x[1] - 3, x[1] ** 3 - x[0]], start=(0, 100), tol="1e-3000")
    (lo, hi), _ = steps[-1].box[::-1]
    assert lo**9 + lo <= 3 <= hi**9 + hi
    assert len(steps) <= 25


def test_a_nonlinear_solution_on_the_edge_and_sympy():
    x = sympy.Symbol("x")
    assert converged([9 * x**2 - 4], variables=[x], start=(0, "2/3"))[-1].box[0][1] == Fraction(2, 3)


def test_kojima_and_shindo():
    f = kojima_shindo
    assert holds(converged(f, guess=[1.01, 0, 2.9, 0])[-1].box, [1, 0, 3, 0])
    lo, hi = converged(f, start=([1, 0, 0, 0], [2, "0.1", "0.1", 1]), tol="1e-3")[-1].box[0]
    assert lo**2 <= Fraction(3, 2) <= hi**2


def test_a_nonlinear_box_without_a_solution_and_one_beyond_the_domain():
    *_, last = vl.iterate(lambda x: [x[0] ** 2 - 2], start=(2, 9), max_restarts=0)
    assert accepted(last.result()).status == "none_in_box"
    *_, last = vl.iterate(lambda x: [vl.log(x[0])], start=(0, 9))
    assert (last.status, "domain" in last.message) == ("stalled", True)


@pytest.mark.parametrize(
    "options",
    [
        {"M": lambda x: x, "q": (0, 1)},
        {"M": lambda x: x, "q_radius": 1, "guess": [1]},
        {"M": lambda x: [], "start": (0, 1)},
        {"M": lambda x: x, "start": ([0, 0], 1), "guess": [1]},
    ],
)
def test_bad_arguments_for_a_function(options):
    with pytest.raises(vl.InputError):
        vl.iterate(**options)


@pytest.mark.parametrize(
    ("M", "q", "start"),
    [
        (*dense(8), (0, 100)),
        ([[1, 2], [2, 1]], [-1, -1], (["3/5", 0], 5)),
        ([[2, 3], [3, 1]], [-2, -3], None),
    ],
)
def test_radii_end_no_wider_than_certify(M, q, start):
    radii = {"M_radius": "1e-5", "q_radius": "1e-3"}
    *_, last = vl.iterate(M, q, start, **radii)
    assert (last.status, last.exists, "narrowest" in last.message) == ("stalled", True, True)
    guess = last.box.midpoint()
    assert accepted(last.result()).width <= vl.certify(M, q, guess=guess, **radii).width * Fraction(21, 20)


def test_a_long_chain_is_thinned_to_true_iterates_and_survives_pickling():
    steps = list(vl.iterate(LAPLACIAN[:6, :6], ["-1/7"] * 6, (0, 9), "1e-20", "scaled"))
    assert len(steps) > 400
    listed = accepted(pickle.loads(pickle.dumps(steps[-1])).result()).certificate()["claim"]["iterates"]
    assert (len(listed), listed[-1]["k"]) == (30, steps[-1].k)
    assert all(
        steps[link["k"]].box == [tuple(map(Fraction, pair)) for pair in link["box"]] for link in listed
    )


def test_every_iterate_has_a_result():
    steps = list(vl.iterate(*dense(4), (0, 50), "1e-60"))
    assert [accepted(step.result()).box for step in steps] == [step.box for step in steps]
