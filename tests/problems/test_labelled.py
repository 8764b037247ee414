from fractions import Fraction

import pandas as pd
import pytest

import verified_lcp as vl
from tests.support import accepted
from verified_lcp.testing import assert_near_solution

M = pd.DataFrame([[2, 1], [0, 4]], index=["a", "b"], columns=["a", "b"])
Q = pd.Series({"b": -8, "a": -5})
X = [Fraction(3, 2), 2]


@pytest.mark.parametrize("matrix", [M, M.loc[["b", "a"]]])
@pytest.mark.parametrize("q", [Q, Q.to_frame(), Q.to_frame().T, [-5, -8], pd.Series([-5, -8])])
def test_rows_and_q_are_matched_by_label(matrix, q):
    result = accepted(vl.certify(matrix, q))
    assert (result.exact(), result.problem.labels) == (X, ["a", "b"])
    assert result.certificate()["problem"]["labels"] == ["a", "b"]


def test_every_other_argument_is_matched_too():
    upper, x = pd.Series({"b": 1, "a": 9}), pd.Series({"b": 2, "a": 1.5})
    for given in (M, Q), (vl.Problem(M, Q),), (vl.Problem(M.to_numpy(), [-5, -8], labels=["a", "b"]),):
        assert vl.certify(*given, upper=upper).exact() == [2, 1]
        assert vl.certify(*given, guess=x).guess_error == 0
        assert assert_near_solution(*given, x, tol=0) == 0
        assert vl.certify_box(*given, x - 0.25, x + 0.25).status == "exists"
        radius = pd.DataFrame({"b": {"b": 0, "a": 0}, "a": {"b": 0, "a": 0.5}})
        for radii in {"q_radius": pd.Series({"b": 0, "a": 1})}, {"M_radius": radius}:
            first, second = (hi - lo for lo, hi in vl.certify(*given, **radii).box)
            assert second < 1e-9 < 0.5 < first


def test_numbers_are_labels_once_they_are_shuffled():
    result = vl.certify(pd.DataFrame(M.to_numpy()), pd.Series([-8, -5], index=[1, 0]))
    assert (result.exact(), result.problem.labels) == (X, None)


def test_an_unlabelled_matrix_takes_the_labels_of_q():
    result = vl.certify(M.to_numpy(), Q[["a", "b"]], upper=pd.Series({"b": 1, "a": 9}))
    assert (result.exact(), result.problem.labels) == ([2, 1], ["a", "b"])


@pytest.mark.parametrize(
    ("matrix", "q", "words"),
    [
        (M, pd.Series({"a": 1, "c": 1}), "'b' is in the columns of M but not in q"),
        (M, pd.Series({"a": 1, "b": 1, "c": 1}), "'c' is in q but not"),
        (M, pd.Series([1, 1], index=["a", "a"]), "'a' is repeated in q"),
        (M.set_axis(["a", "c"]), Q, "not in the rows of M"),
        (M.set_axis([1, 2]).set_axis([1, 2], axis=1), pd.Series([1, 1]), "'2' is in the columns of M"),
    ],
)
def test_a_mismatch_is_refused(matrix, q, words):
    with pytest.raises(vl.InputError, match=words):
        vl.certify(matrix, q)


def test_payoffs_are_matched_by_label():
    A = pd.DataFrame([[2, 0], [3, 1]], index=["share", "take"], columns=["left", "right"])
    B = pd.DataFrame([[2, 3], [0, 1]], index=A.index, columns=A.columns)
    assert vl.equilibria(A, B.iloc[::-1, ::-1]).extreme == [((0, 1), (0, 1))]
