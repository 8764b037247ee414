import itertools
from fractions import Fraction

import pytest

from tests.proof.cases import proved_definite, rejection, vector
from verified_lcp.checker.classes import _infer
from verified_lcp.problems.classes import CLASSES, read_square
from verified_lcp.proof.rules import memberships as rules
from verified_lcp.proof.rules.classes import classified, inferred
from verified_lcp.proof.seal import SEAL


def assumed(answers):
    witnesses = {True: rules.Signs(SEAL), False: rules.Counterexample(SEAL, vector(1))}
    square = read_square([[1]])
    return [rules.Membership(SEAL, square, name, witnesses[holds]) for name, holds in answers]


def refuted(square, name, *x):
    return next(rules.refutations(square, vector(*x), [name]))


def test_we_infer_what_the_checker_infers():
    compared = 0
    for names in itertools.combinations(CLASSES, 2):
        for answers in itertools.product([True, False], repeat=2):
            known = dict(zip(names, answers, strict=True))
            try:
                ours = inferred(assumed(known.items()))
            except ValueError:
                continue
            _infer(known)
            assert {name: holds for name, (holds, _) in ours.items()} == known
            compared += 1
    assert compared > 200


def test_facts_that_contradict_each_other_give_no_claim():
    with pytest.raises(ValueError, match="contradict"):
        inferred(assumed([("positive_definite", True), ("semimonotone", False)]))


def test_a_fact_about_another_matrix_gives_no_claim():
    with pytest.raises(ValueError, match="another matrix"):
        classified(read_square([[1, 1], [1, 1]]), [rules.z_matrix(read_square([[1]]))], ["Z"])


def test_the_claim_has_the_answers_asked_for_and_the_proofs_that_they_need():
    square = read_square([[2, -1], [-1, 2]])
    facts = [rules.z_matrix(square), rules.s_matrix(square, vector(1, 1))]
    for names, classes, proofs, undecided in [
        (["P", "copositive"], {"P": True}, {"Z", "S"}, ("copositive",)),
        (["Z"], {"Z": True}, {"Z"}, None),
    ]:
        claim = classified(square, facts, names)
        assert (claim.classes, set(claim.witness.proofs), claim.undecided) == (classes, proofs, undecided)
        assert rejection(claim) == ""
    assert classified(square, facts, ["copositive"]) is None


@pytest.mark.parametrize(("M", "radius"), [([[1, 2], [3, 1]], None), ([[2, 1], [1, 2]], 1)])
def test_a_matrix_that_is_not_p_comes_with_two_solutions(M, radius):
    square = read_square(M, radius)
    claim = classified(square, [refuted(square, "P", 1, -1)], ["P"])
    assert ([list(x) for x in claim.solutions], rejection(claim)) == ([[1, 0], [0, 1]], "")


@pytest.mark.parametrize("M", [[[4, 2, 2], [0, 4, 0], [0, 0, 4]], [[4, 0, 0], [2, 4, 0], [2, 0, 4]]])
@pytest.mark.parametrize(("radius", "bound"), [(None, Fraction(9, 2)), ("1/3", 10)])
def test_the_euclidean_bound_counts_rows_columns_and_the_radius(M, radius, bound):
    square = read_square(M, radius)
    fact = rules.positive_definite(square, proved_definite(square.M, square.M_radius))
    claim = classified(square, [fact], ["P"])
    assert bound <= claim.bound_2 < bound * Fraction("1.001")
    assert (claim.bound_inf, rejection(claim)) == (None, "")


def test_a_long_bound_is_rounded_up():
    entry = Fraction(3**40, 3**41 + 1)
    square = read_square([[entry]])
    claim = classified(square, [rules.h_matrix(square, vector(1))], ["H"])
    assert 1 / entry < claim.bound_inf < Fraction("3.001")
    assert rejection(claim) == ""
