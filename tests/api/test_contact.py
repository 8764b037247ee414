import json
import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import verified_lcp as vl
from benchmarks.contact import resting_bodies
from tests.campaign import contact, trials
from tests.checker.faults.contact import VALID
from tests.support import accepted, fractions, holds, is_solution
from verified_lcp import testing

EYE = [[1, 0], [0, 1]]
HALF = {"lower": [0, "-1/2"], "upper": [None, "1/2"], "friction_index": [-1, 0]}


@pytest.mark.parametrize("certificate", VALID)
def test_the_checker_accepts_written_examples(certificate):
    assert vl.check(certificate).accepted


def test_a_share_of_the_campaign():
    statuses = {trials.run(seed, contact.contact)[1]["claim"]["status"] for seed in range(100)}
    assert statuses == {"exists", "no_solution"}


@pytest.mark.parametrize(
    ("q", "x"),
    [([-2, -3], [2, 1]), ([-2, 3], [2, -1]), ([-2, "-1/3"], [2, Fraction(1, 3)]), ([1, -3], [0, 0])],
)
def test_slipping_sticking_and_parting(q, x):
    result = accepted(vl.certify(EYE, q, **HALF))
    assert result.exact() == x
    assert vl.certify(EYE, q, **HALF, guess=x).guess_error == 0


def test_friction_can_leave_no_solution():
    # Painlevé's paradox: the friction of a slipping rod pulls it into the floor.
    M, q = [[1, -3], [0, 0]], [-1, -1]
    assert accepted(vl.certify(M, q, **HALF)).status == "no_solution"
    assert vl.certify(M, q, HALF["lower"], HALF["upper"]).status == "exists"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"friction_index": [-1, 1]}, "its own normal"),
        ({"friction_index": [1, 0]}, "itself a friction force"),
        ({"friction_index": [-1, 2]}, "from 0 to 1"),
        ({"friction_index": [-1, -2]}, "from 0 to 1"),
        ({"friction_index": [-1, 0.5]}, "from 0 to 1"),
        ({"friction_index": [True, False]}, "booleans"),
        ({"friction_index": [-1]}, "2 are needed"),
        ({"lower": [-1, -1]}, "may be negative"),
        ({"lower": [None, -1]}, "may be negative"),
        ({"upper": math.inf}, "must be finite"),
        ({"q_radius": 1}, "no radii"),
    ],
)
def test_friction_without_a_meaning_is_refused(change, words):
    with pytest.raises(vl.InputError, match=words):
        vl.certify(EYE, [-2, -3], **HALF | change)


@pytest.mark.parametrize("call", [vl.solve_all, vl.iterate, lambda problem: vl.certify_box(problem, 0, 1)])
def test_coefficients_are_never_taken_for_bounds(call):
    with pytest.raises(vl.InputError, match="fixed bounds"):
        call(vl.Problem(EYE, [-2, -3], **HALF))


def test_no_friction_at_all_is_a_plain_problem():
    assert vl.certify(EYE, [-1, -1], friction_index=[-1, -1]).certificate()["problem"]["kind"] == "lcp"


def test_labelled_indices_must_keep_their_places():
    M, index = pd.DataFrame(EYE, list("nt"), list("nt")), pd.Series({"t": 0, "n": -1})
    with pytest.raises(vl.InputError, match="order of the variables"):
        vl.certify(M, [-2, -3], **HALF | {"friction_index": index})


@pytest.mark.parametrize("key", ["friction_index", "findex"])
def test_a_json_file_and_its_certificate(key, tmp_path):
    path = tmp_path / "p.json"
    path.write_text(json.dumps({"M": EYE, "q": [-2, -3], "lower": [0, -1], "upper": [None, 1], key: [-1, 0]}))
    result = vl.certify(pickle.loads(pickle.dumps(vl.read_problem(path))))
    assert (result.exact(), result.source) == ([2, 2], "exact")
    assert vl.check(result, path).accepted
    assert not vl.check(result, vl.Problem(EYE, [-2, -3], [0, -1], [None, 1])).accepted
    assert "f = (0, 1)" in vl.format_report(result, "markdown")


def test_other_formats_refuse_indices_that_might_count_from_one(tmp_path):
    np.savez(path := tmp_path / "p.npz", M=np.eye(2), q=np.ones(2), findex=[0, 1])
    with pytest.raises(vl.InputError, match="only from JSON"):
        vl.read_problem(path, lower=0, upper=1)


@pytest.mark.parametrize("seed", range(3))
def test_the_assertion_with_friction(seed):
    case = testing.friction(4, seed)
    x = np.array(case.solution, float)
    assert testing.assert_near_solution(case.M, case.q, x + 1e-11, tol=1e-9, **case.options) < 1e-10
    with pytest.raises(AssertionError, match="proved wrong"):
        testing.assert_near_solution(case.M, case.q, x + 1e-3, tol=1e-9, **case.options)


@pytest.mark.parametrize("W", [0.3, [0.1, 0.7], [[0.3, 0.1], [0.2, 0.7]], sparse.diags_array([0.1, 0.7])])
@pytest.mark.parametrize("rows", [2, 60])
def test_the_product_is_never_rounded(W, rows):
    J = np.column_stack([np.ones(rows), np.random.default_rng(0).standard_normal(rows)])
    full = W.toarray() if sparse.issparse(W) else np.array(W) if np.ndim(W) == 2 else np.eye(2) * W
    M, q = fractions(J) @ fractions(full) @ fractions(J.T), J @ [-1, 0.01]
    result = accepted(vl.certify(vl.Gram(J, W), q))
    assert is_solution(M, q, x := result.exact())
    assert holds(result.box, x)
    assert result.unique == ("global" if rows == 2 else "unknown")
    assert "M = J W J" in vl.format_report(result, "markdown")


def test_other_entry_points_take_the_exact_product():
    found = accepted(vl.solve_all(vl.Gram([[1], [1]]), [-1, -1]))
    assert found.complete
    assert found.infinite
    assert accepted(vl.certify(vl.Gram([[2]]), [-4], q_radius=1)).box[0][0] <= Fraction(3, 4)


@pytest.mark.parametrize(("W", "words"), [([1, 2, 3], "2 are needed"), (np.eye(3), "J has 2 columns")])
def test_factors_must_fit(W, words):
    with pytest.raises(vl.InputError, match=words):
        vl.Gram(EYE, W)


def test_many_resting_contacts():
    J, W, q = resting_bodies(10, 1500)
    assert accepted(vl.certify(vl.Gram(J, W), q)).status == "exists"


def test_redundant_friction_at_rest():
    random, contacts = np.random.default_rng(0), 20
    axes = np.tile(np.eye(3), (contacts, 1))
    points = np.repeat(random.standard_normal((contacts, 3)) * [0, 1, 1], 3, axis=0)
    J = np.hstack([axes, np.cross(points, axes)])
    q = J @ [-0.0981, 0.01, 0.003, 0.001, 0.002, 0.001]
    result = vl.certify(vl.Gram(J), q, **testing.friction(contacts).options)
    assert accepted(result).status == "exists"


def test_wedged_bodies_have_no_solution_by_rounding_alone():
    J, W, q = resting_bodies(4, 300, tilt=100)
    result = accepted(vl.certify(vl.Gram(J, W), q))
    assert result.status == "no_solution"
    assert accepted(result.nearby).distance < 1e-14
