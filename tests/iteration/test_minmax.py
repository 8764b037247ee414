from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import verified_lcp as vl
from tests.support import accepted, holds, planted_problems
from verified_lcp.testing import paper_diagonal, paper_tridiagonal

ARITHMETICS = ["arb", "mpmath"]
FORMS = ["printed", "range", "scaled"]
EXAMPLES = [(paper_tridiagonal(), 3), *((paper_diagonal(n), n) for n in (3, 5, 7))]


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
@pytest.mark.parametrize(("form", "counts"), [("range", [28, 37, 70, 103]), ("scaled", [2, 1, 1, 1])])
def test_step_counts_of_the_papers_examples(arithmetic, form, counts):
    for (case, b), count in zip(EXAMPLES, counts, strict=True):
        steps = list(vl.iterate(case.M, case.q, start=(0, b), form=form, arithmetic=arithmetic))
        assert [step.k for step in steps] == list(range(count + 1))
        assert (steps[-1].status, steps[-1].exists) == ("converged", True)
        assert holds(steps[-1].box, case.solution)


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
def test_the_printed_form_stalls(arithmetic):
    ends = [[*vl.iterate(c.M, c.q, (0, b), form="printed", arithmetic=arithmetic)][-1] for c, b in EXAMPLES]
    assert [end.status for end in ends] == ["stalled"] * 4
    assert ends[0].box[0] == ends[0].box[2] == (0, 3)
    assert [end.k for end in ends[1:]] == [0, 0, 0]


@pytest.mark.parametrize("form", FORMS)
def test_counterexample_to_the_printed_theorem(form):
    (only,) = vl.iterate([["2/5", "-3/5"], ["3/5", "2/5"]], ["1/5", -1], start=([0, 0], [2, 2]), form=form)
    assert (only.status, only.exists, only.box) == ("stalled", False, [(0, 2), (0, 2)])


@given(
    planted_problems(),
    st.sampled_from([*FORMS, "preconditioned", "auto"]),
    st.sampled_from(ARITHMETICS),
    st.integers(2, 200),
)
def test_every_iterate_holds_the_solution(case, form, arithmetic, bits):
    problem, x = case
    start = [entry - Fraction(1, 3) for entry in x], [entry + 2 for entry in x]
    steps = list(vl.iterate(problem, start=start, form=form, arithmetic=arithmetic, bits=bits, max_steps=25))
    assert all(holds(step.box, x) and step.restarts == 0 for step in steps)
    assert [step.status == "running" for step in steps] == [True] * (len(steps) - 1) + [False]


@given(planted_problems(["dominant"]))
def test_the_computed_start_box_of_an_h_matrix_holds_the_solution(case):
    assert holds(next(vl.iterate(case[0])).box, case[1])


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
def test_a_hundred_thousand_bits(arithmetic):
    tol = Fraction(1, 2**99_990)
    *_, last = vl.iterate([[3, 0], [1, 7]], [-1, -2], (0, 1), tol, arithmetic=arithmetic, bits=100_000)
    assert (last.status, last.exists) == ("converged", True)
    assert 0 < last.width <= tol
    assert holds(last.box, ["1/3", "5/21"])


@pytest.mark.parametrize("form", ["scaled", "preconditioned", "auto"])
def test_precision_follows_the_tolerance_unless_it_is_set(form):
    *_, last = vl.iterate([[3, 1], [1, 4]], [-1, -2], tol=1e-60, form=form, bits=20)
    assert (last.status, "bits" in last.message) == ("stalled", True)
    *_, last = vl.iterate([[3, 1], [1, 4]], [-1, -2], tol=1e-60, form=form)
    assert last.status == "converged"
    assert holds(accepted(last.result()).box, ["2/11", "5/11"])


@pytest.mark.parametrize(
    ("form", "arithmetic", "lower", "upper"),
    [
        ("range", "arb", "67281/65536", "282997/262144"),
        ("range", "mpmath", "538251/524288", "70749/65536"),
        ("scaled", "arb", "137287/131072", "277295/262144"),
        ("scaled", "mpmath", "549151/524288", "554589/524288"),
    ],
)
def test_the_plain_forms_keep_the_iterates_of_the_first_release(form, arithmetic, lower, upper):
    M = [["9/10", "1/7"], ["-1/3", "6/5"]]
    steps = list(vl.iterate(M, [-1, "-1/9"], (-1, 5), 0, form, arithmetic, 20, max_steps=4))
    assert steps[-1].box[0] == (Fraction(lower), Fraction(upper))


def test_a_box_without_a_solution_is_enlarged():
    steps = list(vl.iterate([[1]], [-100], start=(0, 1)))
    assert steps[0].status == "excluded"
    assert (steps[-1].status, steps[-1].box) == ("converged", [(100, 100)])
    assert steps[-1].restarts == sum(step.status == "excluded" for step in steps)


def test_restarts_are_capped():
    *_, last = vl.iterate([[-1]], [-1], start=(0, 1), max_restarts=3)
    assert (last.status, last.restarts) == ("excluded", 3)


@pytest.mark.parametrize(
    "options",
    [
        {"form": "x"},
        {"arithmetic": "x"},
        {"bits": 1},
        {"tol": -1},
        {"start": (1, 0)},
        {"start": 3},
        {"max_steps": -1},
        {"form": ["auto"]},
        {"guess": [1, 2]},
        {"q_radius": -1},
        {"time_limit": -1},
    ],
)
def test_bad_options_are_refused_before_the_first_step(options):
    with pytest.raises(vl.InputError):
        vl.iterate([[1]], [1], **options)


def test_certify_box_is_exact_on_the_edge():
    case = paper_diagonal(7)
    result = accepted(vl.certify_box(case.M, case.q, [0] * 7, [7] * 7))
    assert (result.status, result.unique, result.width) == ("exists", "global", 7)
    short = accepted(vl.certify_box(vl.Problem(case.M, case.q), 0, 7 - Fraction(1, 10**40)))
    assert (short.status, short.box) == ("none_in_box", None)


def test_certify_box_outside_the_bounds_and_undecided():
    assert accepted(vl.certify_box([[1]], [1], -2, -1)).status == "none_in_box"
    assert accepted(vl.certify_box([[1]], [1], -2, 0)).status == "exists"
    assert vl.certify_box([[-1]], [1], "1/2", 2).status == "undecided"
