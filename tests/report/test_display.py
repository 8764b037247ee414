from dataclasses import replace

import pytest

import verified_lcp as vl
from tests.report.cases import KINDS, M, Q
from verified_lcp.arithmetic import Box, Vector
from verified_lcp.proof.seal import SEAL
from verified_lcp.report import display, facts


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("unique", "exactly one solution exists"),
        ("several", "a solution lies in this box"),
        ("uncertain", "for every M and q within the radii, exactly one"),
        ("none", "no solution exists"),
        ("none_in_box", "no solution lies in this box"),
        ("solutions", "there are exactly 4 solutions"),
        ("pieces", "there are infinitely many solutions"),
        ("nonlinear", "a solution lies in this box"),
        ("qp", "a global minimiser lies in this box"),
        ("unbounded_qp", "the program is unbounded"),
        ("game", "there are exactly 3 extreme Nash equilibria"),
    ],
)
def test_the_claim_comes_first(kind, words):
    result = KINDS[kind]()
    assert str(result).startswith(f"PROVED  {words}")
    assert repr(result) == str(result)
    assert f"<b>PROVED</b> {words}" in result._repr_html_()


def test_nothing_is_claimed_without_a_proof():
    for result in [
        vl.certify(M, Q, time_limit=0),
        vl.solve_all(M, Q, time_limit=0),
        *vl.certify_many(["no"]),
    ]:
        assert "PROVED" not in str(result) + result._repr_html_()
        assert result.message in str(result)


def test_uniqueness_in_a_box_is_not_isolation():
    result = KINDS["nonlinear"]()
    assert result.unique == "in_box"
    assert "however close" in str(result)
    assert "exactly one" not in str(result)


def test_an_excluded_box_is_not_enlarged_by_rounding():
    assert "[10/3, 4]" in str(KINDS["none_in_box"]())


def test_a_wrong_guess_is_shown_to_be_wrong():
    assert "within 0.0334 of that solution in every entry, and off by at least 0.0333" in str(
        KINDS["unique"]()
    )
    assert "nearer to another solution" in str(KINDS["several"]())


def test_names_stay_text():
    result = KINDS["names"]()
    assert all(line.isprintable() for line in str(result).split("\n"))
    assert "\nPROVED" not in str(result)
    assert "<script" not in result._repr_html_()
    assert "&lt;script" in result._repr_html_()


def test_only_the_entries_shown_are_touched():
    class Counting(Vector):
        reads = 0

        def __getitem__(self, index):
            Counting.reads += 1
            return super().__getitem__(index)

        __iter__ = None

    x = Counting(Vector.full(10**6, 1).numerators, 3)
    small = vl.certify(M, Q)
    result = replace(small, claim=replace(small.claim, seal=SEAL, box=Box(x, x)))
    assert "999,985 more" in str(result)
    assert "x[1000000]  1/3" in str(result)
    assert "999,985 more" in result._repr_html_()
    assert Counting.reads < 200


def test_long_lists_are_abridged():
    result = vl.solve_all([[-(i == j) for j in range(4)] for i in range(4)], [1] * 4)
    assert "exactly 16 solutions" in str(result)
    assert "Not shown: 6 more." in str(result)


def test_the_guess_for_a_program_is_measured():
    result = vl.certify_qp([[2]], [-2], guess=["0.75"])
    assert "The guess is within 0.25 of that KKT point" in str(result)
    assert "The guess is within 0.25." in display.brief(facts.of_result(result))
    data = display.as_json(facts.of_result(result))
    assert data["guess_error"] == data["guess_error_at_least"] == "1/4"
