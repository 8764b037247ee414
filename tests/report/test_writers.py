import csv
import io
import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import verified_lcp as vl
from tests.report.cases import KINDS, M, Q, diagonal
from verified_lcp.cli import main
from verified_lcp.report.writers import WRITERS


def rows(certificate, digits=None):
    return list(csv.DictReader(io.StringIO(vl.format_report(certificate, "csv", digits))))


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_in_every_format(kind):
    result = KINDS[kind]()
    claim = str(result).split("  ")[1].replace("this box", "the tabulated box")
    assert f"Then {claim}." in vl.format_report(result, "text")
    assert f"Then {claim}." in vl.format_report(result, "markdown")
    assert vl.format_report(result, "latex").isascii()
    assert rows(result)


@given(st.data(), st.integers(2, 60), st.integers(1, 25))
def test_x_and_w_are_enclosed(data, bits, digits):
    """x is planted on a lower bound, on an upper bound and in between."""
    sizes = st.fractions(0, 9, max_denominator=50)
    a, b, c, d, e = (data.draw(sizes) for _ in range(5))
    matrix = [[7, 1, -2], [2, 9, 3], [-1, 1, 5]]
    x, w = [-a, b, c], [d, -e, 0]
    q = [w[i] - sum(m * x_j for m, x_j in zip(matrix[i], x, strict=True)) for i in range(3)]
    found = rows(vl.certify(matrix, q, [-a, None, 0], [None, b, 10], bits=bits), digits)
    for row, exact in zip(found, x + w, strict=True):
        assert Fraction(row["lower"]) <= exact <= Fraction(row["upper"])


def test_w_is_enclosed_for_all_the_data_within_the_radii():
    w = rows(vl.certify([[2, 0], [1, 2]], [-2, 3], q_radius=1))[-1]
    assert Fraction(w["lower"]) <= Fraction(5, 2)
    assert Fraction(w["upper"]) >= Fraction(11, 2)


def test_w_of_a_nonlinear_problem():
    free, active = rows(KINDS["nonlinear"]())[2:]
    assert (free["lower"], free["upper"]) == ("0", "0")
    assert Fraction(active["lower"]) ** 2 < 2 < Fraction(active["upper"]) ** 2 < Fraction("2.0000001")


@pytest.mark.parametrize("kind", WRITERS)
def test_a_false_certificate_gets_no_report(kind):
    certificate = vl.certify(M, Q).certificate()
    certificate["problem"]["q"][0] = "-4"
    with pytest.raises(vl.InputError, match="rejected"):
        vl.format_report(certificate, kind)


@pytest.mark.parametrize("options", [{"format": "pdf"}, {"digits": 0}, {"digits": 2.5}, {"digits": 10**9}])
def test_bad_options(options):
    with pytest.raises(vl.InputError, match=next(iter(options))):
        vl.format_report(vl.certify(M, Q), **options)


def test_long_vectors_are_abridged_except_in_csv():
    result = vl.certify(diagonal(45))
    assert "30 more" in vl.format_report(result)
    assert "x[20]" not in vl.format_report(result)
    assert "x[20]" in vl.format_report(result, full=True)
    assert len(rows(result)) == 90


def test_names_stay_text():
    result = KINDS["names"]()
    markdown = vl.format_report(result, "markdown")
    assert not any(active in markdown for active in ("<script", "[a]", " *b*", "$", "http://", "\x1b"))
    assert {line.count("|") for line in markdown.splitlines() if line.startswith("|")} == {5}
    assert rows(result)[2]["label"] == "'=1+1;'@SUM(A1)"
    assert r"\input{" not in vl.format_report(result, "latex")


def test_an_empty_incomplete_list_gets_no_report(tmp_path):
    certificate = KINDS["solutions"]().certificate()
    certificate["claim"] |= {"solutions": [], "complete": False}
    del certificate["witness"]["tree"]
    with pytest.raises(vl.InputError, match="claims nothing"):
        vl.format_report(certificate)
    (tmp_path / "c.json").write_text(json.dumps(certificate))
    assert main(["report", str(tmp_path / "c.json")]) == 4


def test_the_budget_is_passed_to_the_checker(tmp_path):
    certificate = vl.certify(M, Q).certificate()
    with pytest.raises(vl.InputError, match="limit-budget"):
        vl.format_report(certificate, budget=1e-9)
    with pytest.raises(vl.InputError, match="limit-budget"):
        vl.write_bundle(certificate, tmp_path, budget=1e-9)
    with pytest.raises(vl.InputError, match="budget must be"):
        vl.format_report(certificate, budget=0)
