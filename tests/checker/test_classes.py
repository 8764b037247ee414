"""The claim about a matrix's classes: its parts, its bounds and its wording."""

from fractions import Fraction

import pytest

from tests.checker import build as b
from tests.checker.faults.classes import IDENTITY, ONE, SWAPPED, claimed, definite, fails, h_bound, vector
from verified_lcp.checker import check

NOT_P = fails(SWAPPED, "P", 1, -1, q=[-1, -1], solutions=[[1, 0], [0, 1]])


@pytest.mark.parametrize(
    ("document", "lines"),
    [
        (NOT_P, ["  P: no", "For the claimed q, the LCP has the two listed solutions."]),
        (
            fails([[1]], "P", 1, radius=ONE, q=[0], solutions=[[1], [0]]),
            [
                "  P: not for every M within the radius",
                "For the claimed q and one M within the radius, the LCP has the two listed solutions.",
            ],
        ),
        (
            h_bound([["3/10"]], "10/3"),
            [
                "  H: yes",
                "For all x and q, the solution x* has |x - x*| <= 3.34 |min(x, Mx + q)| in the maximum norm.",
            ],
        ),
        (
            definite([[2]], [1], [1], 1, ONE, bound_2=4),
            [
                "  positive_definite: yes, for every M within the radius",
                "For all x and q, the solution x* has |x - x*| <= 4 |min(x, Mx + q)| in the Euclidean norm.",
            ],
        ),
    ],
)
def test_the_verdict_repeats_all_that_was_claimed(document, lines):
    assert check(document).claim.splitlines()[1 : 1 + len(lines)] == lines


def test_a_certificate_that_decides_no_class_is_undecided():
    verdict = check(claimed(SWAPPED, {}, {"P": vector(1, -1)}))
    assert (verdict.accepted, verdict.status) == (False, "undecided")


def test_padding_is_any_string():
    assert check(b.edited(NOT_P, "witness.padding", "anything")).accepted
    assert check(b.edited(NOT_P, "witness.padding", [])).reason.endswith("[type]")


@pytest.mark.parametrize("key", ["q", "solutions"])
def test_q_and_the_solutions_come_together(key):
    assert check(b.edited(NOT_P, f"claim.{key}")).reason.endswith("[key-missing]")


def test_where_two_solutions_agree_the_vertex_has_the_sign_plus():
    """That vertex is [[0, 0], [-1, 1]]; with the other sign it would be [[0, 0], [1, 1]]."""
    radius = b.text([[1, 0], [1, 0]])
    plus, minus = (
        check(fails(IDENTITY, "P", 1, 0, radius=radius, q=[0, last], solutions=[[1, 0], [0, 0]]))
        for last in (1, 0)
    )
    assert plus.accepted
    assert minus.reason.endswith("[class-two-solutions]")


def test_a_counterexample_to_semimonotonicity_is_negative_on_all_its_support():
    assert check(fails([[-1, 0], [1, 1]], "semimonotone", 1, 0)).accepted
    assert check(fails([[0, -1], [1, 0]], "semimonotone", 1, 1)).reason.endswith("[class-counterexample]")


@pytest.mark.parametrize("turned", [list, lambda rows: list(zip(*rows, strict=True))], ids=["row", "column"])
def test_the_euclidean_bound_counts_the_magnitudes_and_radii_of_the_heaviest_line(turned):
    """One line sums to 8 + 1, and no other to more than 6 + 1/2."""
    M = turned([[4, -2, -2], [0, 4, 0], [0, 0, 4]])
    radius = b.text(turned([[0, "1/2", "1/2"], [0, 0, 0], [0, 0, 0]]))
    enough, short = (
        check(definite(M, [1] * 3, [1] * 3, 1, radius, bound_2=c)) for c in (10, 10 - Fraction(1, 10**9))
    )
    assert enough.accepted
    assert short.reason.endswith("[class-error-bound]")
