"""What is proved about a reduced problem is carried back to the model, and no more."""

from dataclasses import replace
from fractions import Fraction

import pytest

import verified_lcp as vl
from tests.proof.cases import IDENTITY, box, matrix, rejection, solved, vector
from verified_lcp.arithmetic import Box
from verified_lcp.base.clock import Clock
from verified_lcp.checker.reading import decode
from verified_lcp.checker.reading.formulas import decode_node
from verified_lcp.problems.bounds import Bounds
from verified_lcp.problems.expressions import Range
from verified_lcp.problems.nonlinear import NonlinearProblem
from verified_lcp.problems.problem import read_lcp, wrapped
from verified_lcp.proof import claims, statements
from verified_lcp.proof.judge import Solutions, judged
from verified_lcp.proof.models import own_matrix, own_node, reduced
from verified_lcp.proof.rules.chain import Chain
from verified_lcp.proof.seal import SEAL

BETWEEN = read_lcp([[0]], [0], [-vl.pi], [vl.pi])  # With 3 bits, each bound has the error 1/8.
SEGMENT = read_lcp([[0, 1], [-1, 0]], [0, 1])
DOMINANT = {"rule": "squares"}
SMALL = [("constant", Fraction(355, 113)), ("pi",), ("sub", 0, 1)]


def reduction(model, bits=3):
    return reduced(model, bits, True, Clock())


def accepted(result):
    assert vl.check(result.certificate()).reason == ""
    return result


def test_a_claim_about_another_problem_is_not_carried_back():
    other = read_lcp([[1]], [-1])
    with pytest.raises(ValueError, match="not about the reduced problem"):
        reduction(BETWEEN).exists(claims.exists(solved(other, 1)), None, 53)
    with pytest.raises(ValueError, match="not about the reduced problem"):
        reduction(BETWEEN).unchanged(claims.exists(solved(other, 1)))


def test_a_box_is_widened_by_the_error_of_the_bounds():
    found = reduction(BETWEEN)
    claim = found.exists(claims.exists(solved(found.problem, 1)), vector(0), 53)
    assert (claim.box, claim.guess_error, rejection(claim)) == (box(("7/8", "9/8")), Fraction(9, 8), "")
    assert found.exists(claims.exists(solved(found.problem, "1/3")), None, 8).box.lower[0].denominator % 3


@pytest.mark.parametrize(
    ("Z", "k", "X"),
    [
        ((0, 1), 1, ("-1/8", "9/8")),
        ((0, 1), 0, ("1/8", "7/8")),
        (("-25/8", "25/8"), 0, ("-13/4", "13/4")),
        (("-26/8", "26/8"), 0, ("-13/4", "13/4")),
        ((-3, 3), 0, ("-23/8", "23/8")),
        ((-9, 9), 0, ("-71/8", "71/8")),
    ],
)
def test_the_first_iterate_is_narrowed_and_the_others_are_widened(Z, k, X):
    assert reduction(BETWEEN).iterate(box(Z), k) == box(X)


def test_only_z_has_one_solution_in_its_box():
    assert accepted(vl.certify([[-1]], [vl.sqrt(2)], guess=[1.4])).unique == "in_box"
    assert accepted(vl.certify([[-1]], [10], vl.pi, guess=[10])).unique == "unknown"
    assert accepted(vl.certify_nonlinear(lambda x: abs(x) - vl.pi, [3], -9)).unique == "unknown"
    assert accepted(vl.certify([[1]], [-10], vl.pi)).unique == "global"


@pytest.mark.parametrize(
    ("M", "q", "lower", "start", "status", "unique"),
    [
        (-1, 10, vl.pi, (9, 11), "exists", "unknown"),
        (1, -10, vl.pi, (0, 11), "exists", "global"),
        (1, -10, vl.pi, (0, 9), "none_in_box", None),
    ],
)
def test_chains(M, q, lower, start, status, unique):
    *_, last = vl.iterate([[M]], [q], start, lower=lower, max_restarts=0)
    claim = accepted(last.result()).certificate()["claim"]
    assert (claim["status"], claim.get("unique")) == (status, unique)


@pytest.mark.parametrize(("q", "lower", "unique"), [(vl.pi, 0, "in_box"), (10, vl.pi, "unknown")])
def test_a_chain_keeps_one_solution_in_its_box_only_if_z_is_x(q, lower, unique):
    found = reduction(read_lcp([[-1]], [q], [lower]))
    inner = vl.certify(wrapped(found.problem), guess=[9]).claim
    start = Box(inner.box.lower - found.error * 3, inner.box.upper + found.error * 3)
    assert inner.unique == "in_box"
    chain = Chain.begin(found.problem, start).holding(inner)
    assert found.chain(replace(chain, seal=SEAL, unique="in_box"), Clock()).unique == unique


def test_lists_and_refutations():
    assert accepted(vl.solve_all(lambda x: abs(x) - 1, lower=[None])).complete
    assert accepted(vl.certify([[0]], [-1], vl.pi)).status == "no_solution"
    assert accepted(vl.certify_nonlinear(lambda x: x * abs(x) - 4, [1])).status == "exists"


def test_a_quantity_is_rounded_outward_unless_it_is_one_number():
    third = Fraction(1, 3)
    lo, hi = statements.rounded_ends(third, 2 * third, 8)
    assert lo < third < 2 * third < hi
    assert statements.rounded_ends(third, third, 8) == (third, third)


def test_ranges():
    quantities = {"x": lambda x: x[0], "minus": lambda x: 1 - x[0], "undefined": lambda x: 1 / (x[0] - x[0])}
    result = accepted(vl.certify([[0]], [0], quantities=quantities))
    assert result.ranges == {"x": (0, float("inf")), "minus": (-float("inf"), 1), "undefined": None}
    assert accepted(vl.certify([[1]], [-1], quantities={"v": quantities["undefined"]})).quantities == {}


@pytest.mark.parametrize(
    ("M", "q", "lower", "rule"),
    [
        ([[0, 1], [-1, 0]], [-vl.pi, 1], 0, "semidefinite"),
        ([[1, 1], [1, 1]], [0, 0], 0, "semidefinite"),
        ([[-1, 0], [5, 1]], [vl.pi, 1], [None, 0], "eliminated"),
    ],
)
def test_uniqueness(M, q, lower, rule, monkeypatch):
    monkeypatch.setattr("verified_lcp.solve.lcp.other_solutions.only_solution", lambda claim: None)
    assert accepted(vl.certify(M, q, lower)).certificate()["witness"]["uniqueness"]["rule"] == rule


@pytest.mark.parametrize("radius", [None, "1/100"])
def test_a_segment_is_not_called_one_solution(radius):
    assert (
        accepted(vl.certify([[0, 1], [-1, 0]], [0, 1], 0, 5, q_radius=radius and [0, radius])).unique
        != "global"
    )


def test_the_checker_judges_each_proof_of_uniqueness():
    claim = claims.exists(solved(SEGMENT, 0, 0))
    assert statements.isolated(claim, DOMINANT, None, Clock()) is None
    weights = {"rule": "contraction", "weights": vector(1, 1)}
    assert statements.eliminated(claim, matrix(IDENTITY), weights, Clock()) is None


def test_a_solution_that_is_alone_in_its_box_needs_no_rank():
    """With a radius on M, no rank can be found."""
    claim = vl.certify([[1]], [-3], M_radius="1/9").claim
    assert statements.isolated(replace(claim, seal=SEAL, unique="in_box"), DOMINANT, None, Clock())
    assert not statements.isolated(replace(claim, seal=SEAL, unique="unknown"), DOMINANT, None, Clock())


def test_an_exact_point_shows_more_than_its_box():
    wide = claims.exists(solved(read_lcp([[0]], [1]), 0).widened(box((0, 1))))
    assert box((0, 0)) == statements.solution_set(wide, DOMINANT, Clock()).Z


def test_a_list_needs_rational_bounds():
    found = reduction(read_lcp([[0]], [1], [vl.pi]))
    keys = {"complete": False, "solutions": (vector("25/8"),), "pieces": ()}
    listed = judged(Solutions, found.problem, {"second_points": ()}, Clock(), **keys)
    with pytest.raises(ValueError, match="rational bounds"):
        found.unchanged(listed)


def test_the_reduced_problem_keeps_its_radius_its_labels_and_its_zeros():
    dense = reduction(read_lcp([[vl.pi]], [1])).problem
    assert (dense.M.entries[0], dense.M_radius.entries[0], dense.M.is_sparse) == (
        Fraction(25, 8),
        0.125,
        False,
    )
    assert reduction(read_lcp({(0, 0): vl.pi}, [1] * 3)).problem.M.is_sparse
    assert not reduction(read_lcp({(0, 0): vl.pi}, [1] * 2)).problem.M.is_sparse
    kinked = NonlinearProblem([("x", 0), ("abs", 0)], [1], Bounds.nonnegative(1), "exact", None, ["p"])
    assert reduction(kinked).problem.labels == ["p", "kink 1"]


def test_quantities_get_the_bits_that_are_asked_for():
    claim = claims.exists(solved(SEGMENT, 0, 0))
    for bits in 20, 200:
        lo, hi = statements.on_box(claim, {"v": SMALL}, bits, Clock()).quantities["v"]
        assert 0 < hi - lo < lo * 4 / 2**bits
    assert statements.on_box(claim, {"v": [("x", 0), ("log", 0)]}, 53, Clock()) is None


@pytest.mark.parametrize(
    "entry", [Fraction(1, 2), Fraction(1, 3), Fraction(10**400)], ids=["double", "third", "huge"]
)
def test_the_checkers_matrix_keeps_its_values(entry):
    given = decode.matrix([["1", str(entry)]], "M", 1, 2)
    assert own_matrix(given).dense().entries.equals(vector(1, entry)).all()


def test_the_checkers_parameter_keeps_its_range():
    node = decode_node(["parameter", ["t", "1/3", "2"]], 0, 1)
    assert own_node(node) == ("parameter", Range("t", Fraction(1, 3), Fraction(2)))
