"""Comparing a certificate with the user's problem, and the size that pays for its check."""

import json

import pytest

from tests.checker import build as b
from tests.checker.faults.classes import holds
from tests.checker.valid import ONE, PAIR, TIED, VALID
from verified_lcp.checker import budget, check, size_needed

DOMINANT = holds([[2, 1], [1, 2]], "H", "weights", weights=["1", "1"])


def named(document, length):
    return b.edited(document, "problem.name", "n" * length)


@pytest.mark.parametrize("problem", [DOMINANT["problem"], PAIR, b.lcp([[2, 1], [1, 2]], [0, 1], -1, 1)])
def test_a_class_is_about_every_problem_with_that_matrix(problem):
    assert check(DOMINANT, problem).reason == ""


@pytest.mark.parametrize("problem", [ONE, PAIR | {"M_radius": {"constant": "1"}}, TIED])
def test_a_class_is_about_no_other_problem(problem):
    assert check(DOMINANT, problem).reason.endswith("[same-problem]")


@pytest.mark.parametrize(
    ("given", "words"),
    [({}, "are not in the given problem"), ({"labels": ["b", "a"]}, "are not those of the given problem")],
)
def test_missing_labels_are_told_from_different_ones(given, words):
    labelled = b.edited(VALID["point"], "problem.labels", ["a", "b"])
    assert words in check(labelled, PAIR | given).reason


def test_parsed_json_earns_a_budget_by_its_length(monkeypatch):
    monkeypatch.setattr(budget, "FLOOR", 10_000)
    assert check(VALID["point"]).reason.endswith("[limit-budget]")
    assert check(named(VALID["point"], budget.SMALL)).accepted


def test_the_size_needed_pays_for_reading_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(budget, "FLOOR", 4_000_000)
    document, path = named(VALID["point"], 200_000), tmp_path / "c.json"
    path.write_text(json.dumps(document))
    assert check(document).accepted
    assert check(path).reason.endswith("[limit-budget]")
    path.write_text(json.dumps(document).ljust(size_needed(document)))
    assert check(path).accepted
