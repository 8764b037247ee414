"""Where a text file's decimals and their nearest doubles disagree, the result says so."""

import pytest

import verified_lcp as vl
from verified_lcp.api import readings


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "p.csv").write_text(text)
        return vl.read_problem(tmp_path / "p.csv", **options)

    return read


@pytest.mark.parametrize("solve", [vl.certify, vl.solve_all])
@pytest.mark.parametrize(
    ("text", "status", "other"),
    [
        ("0.1,-0.3,-1\n-0.3,0.9,-1\n", "no_solution", "has a solution"),
        ("0.1,-0.2,-1\n-0.2,0.400000000000000001,-1\n", "exists", "has no solution"),
        ("1,-1,-0.3\n-3,3,0.9\n", "exists", None),
        ("3,-3,-0.3\n-1,1,0.1\n", "exists", None),
        ("1,-1,-0.1\n-3,3,0.3\n", "exists", "has no solution"),
    ],
)
def test_the_remark_is_made_just_where_the_verdicts_differ(read, solve, text, status, other):
    found = solve(read(text))
    assert found.status == status
    assert (vl.certify(read(text, float64=True)).status != status) == bool(other)
    assert ("--float64" in str(found)) == bool(other)
    assert (other or "") in found.message


def test_an_ordinary_problem_is_solved_once(read, monkeypatch):
    monkeypatch.setattr(readings, "prove", None)
    assert vl.certify(read("2.1,1,-5\n1,2.3,-6\n")).message == ""


def test_no_remark_where_the_reading_is_settled(read):
    assert "--float64" not in vl.certify(read("0.1,-3/10,-1\n-0.3,0.9,-1\n")).message
    assert "--float64" not in vl.certify([["0.1", "-0.3"], ["-0.3", "0.9"]], [-1, -1]).message
