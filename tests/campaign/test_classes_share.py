from verified_lcp.problems.classes import CLASSES

from .classes import trial


def test_small_matrices_agree_with_the_definitions():
    answers = set().union(*map(trial, [*range(70), 627]))  # 627 is sparse and nearly singular
    assert answers == {(name, holds) for name in CLASSES for holds in (False, True)}
