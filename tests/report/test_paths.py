"""What is printed and reported for a path."""

import copy
import csv
import io
import json
import re
from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import verified_lcp as vl
from tests.report.cases import PATHS, M, T
from tests.report.reading import holds, read, table
from verified_lcp.cli import main
from verified_lcp.report.decimals import inward

FORMATS = "text", "markdown", "latex", "csv"


@cache
def path(name):
    return PATHS[name]()


def rows(result, **options):
    return list(csv.DictReader(io.StringIO(vl.format_report(result, "csv", **options))))


def theorem(result, **options):
    return vl.format_report(result, **options).split("\n\n")[0]


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("exact", "for every value of t in [0, 1], exactly one solution x(t) exists"),
        ("jump", "for every value of t in [0, 1], a solution x(t) exists"),
        ("none", "for every value of t in [0, 1], no solution exists"),
        ("plain", "for every value of ε in [0, 0.29999999999999998], exactly one solution x(ε) exists"),
        (
            "partly_none",
            "for every value of t in [0, 1/3], a solution x(t) exists;"
            " and for every value of t in (1/3, 1], no solution exists",
        ),
    ],
)
def test_the_claim_comes_first(name, claim):
    result = path(name)
    assert str(result).startswith(f"PROVED  {claim}   (n = ")
    assert repr(result) == str(result)
    assert f"<b>PROVED</b> {claim}" in result._repr_html_()
    assert f"Then {claim}." in theorem(result)


@pytest.mark.parametrize("name", PATHS)
def test_a_saved_certificate_says_what_the_result_does(name):
    result = path(name)
    certificate = json.loads(json.dumps(result.certificate()))
    for format in FORMATS:
        assert vl.format_report(certificate, format) == vl.format_report(result, format)
    assert f"Then {str(result).split('  ')[1]}." in theorem(certificate)
    assert result.message in str(result)
    assert not re.search(r"\{t\}|\{ε\}|\$t", vl.format_report(certificate) + str(result))


@pytest.mark.parametrize("name", PATHS)
@pytest.mark.parametrize("digits", [None, 1, 30])
def test_claimed_ranges_are_rounded_inward_and_enclosures_outward(name, digits):
    result = path(name)
    found = rows(result, digits=digits)
    statuses = {"no solution exists": "no_solution", "nothing is claimed": "undecided"}
    for row in (row for row in found if row["item"] == "Piece"):
        lo, hi = Fraction(row["lower"]), Fraction(row["upper"])
        status = statuses.get(row["condition"].split(";")[0], "exists")
        met = [piece for piece in result.pieces if piece.range[0] < hi and lo < piece.range[1]]
        assert status in {piece.status for piece in met}
        assert status == "undecided" or {piece.status for piece in met} == {status}
        assert status == "undecided" or met[0].range[0] <= lo < hi <= met[-1].range[1]
    points = [point for point in result.breakpoints for _ in point.changes]
    listed = [row for row in found if row["item"].startswith(("Breakpoint", "Quantity"))]
    for row, (lo, hi) in zip(listed, [*result.quantities.values(), *points], strict=True):
        assert Fraction(row["lower"]) <= lo <= hi <= Fraction(row["upper"])


@given(st.fractions(), st.fractions(0, 1), st.integers(-40, 40), st.integers(0, 40), st.integers(1, 20))
def test_inward_keeps_most_of_a_range(start, length, size, closeness, digits):
    lo = start * Fraction(10) ** size
    hi = lo + length * Fraction(10) ** (size - closeness)
    (a, b), (c, d) = (map(Fraction, inward(lo, hi, digits, outside=side).ends) for side in (False, True))
    assert c <= lo <= a <= b <= hi <= d
    assert b - a >= (hi - lo) * Fraction(9, 10)


def test_an_undecided_piece_is_named_and_has_no_end_of_its_neighbours():
    text = str(path("pole"))
    solved, open_piece, refuted = (re.split(r"  +", line.strip()) for line in text.split("\n")[3:6])
    assert [solved[1], open_piece[1]] == ["a solution exists", "nothing is claimed"]
    assert read(solved[0])[1] == read(open_piece[0])[0] < Fraction(1, 2) < read(refuted[0])[0]
    assert open_piece[0][0] + open_piece[0][-1] == "()"
    assert f"Nothing is claimed for t in {open_piece[0]}." in text
    assert "as at a fold" in text


def test_many_ranges_are_left_to_the_table():
    result = vl.certify_path([[0]], [abs(abs(abs(8 * T - 4) - 2) - 1) - Fraction(1, 2)])
    certificate = result.certificate()
    assert "in the 4 ranges that are marked so, no solution exists" in theorem(certificate)
    assert vl.format_report(certificate).count("  no solution exists") == 4


@pytest.mark.parametrize("format", ["text", "markdown"])
@pytest.mark.parametrize("notation", [None, "interval", "compact", "pm"])
def test_the_table_of_breakpoints(format, notation):
    found = table(vl.format_report(path("exact"), format, notation=notation), format)[-2:]
    assert [row[2:] for row in found] == [
        ["3/7", "coal", "leaves its lower bound"],
        ["6/7", "gas", "reaches its lower bound"],
    ]
    assert all(holds(row[1], Fraction(row[2]), Fraction(row[2])) for row in found)
    assert ("±" in found[0][1]) == (notation == "pm")


def test_upper_bounds_and_kinks():
    assert "x_1       reaches its upper bound" in str(vl.certify_path([[1]], [-2 * T], upper=1))
    assert "x_1       leaves its upper bound" in str(vl.certify_path([[1]], [2 * T - 2], upper=1))
    assert "goes from its upper to its lower" in str(vl.certify_path([[0]], [2 * T - 1], upper=1))
    assert "kink 1    changes branch" in str(path("kink"))


def test_the_report_says_whether_the_breakpoints_are_complete_as_the_checker_does():
    degenerate_at_the_start = vl.certify_path([[1 + T]], [-T])
    for result, is_whole in (path("exact"), True), (path("in_M"), True), (degenerate_at_the_start, False):
        text = vl.format_report(result)
        assert ("stays on one bound" in text, "there may be others" in text) == (is_whole, not is_whole)
        assert ("none elsewhere" in vl.check(result.certificate()).claim) == is_whole


def test_uniqueness_is_not_overstated():
    assert "other solutions" not in str(path("exact"))
    assert "can be chosen" not in theorem(path("exact"))
    for name, is_isolated in ("jump", False), ("s_curve", True):
        text = vl.format_report(path(name))
        assert "exactly one" not in text
        assert "need not be continuous" in text
        assert "These solutions can be chosen so that" in theorem(path(name))
        assert ("isolated" in text) == is_isolated == (path(name).unique == "in_box")


def test_only_trends_that_the_certificate_claims_are_stated():
    result = path("exact")
    assert "the quantity total is nondecreasing, and the quantity Q_2 is nonincreasing." in theorem(result)
    assert re.search(r"hump .* none proved", str(result))
    assert "the quantity level is strictly increasing" in theorem(path("s_curve"))
    certificate = copy.deepcopy(result.certificate())
    del certificate["claim"]["trends"]
    assert "creasing" not in "".join(vl.format_report(certificate, format) for format in FORMATS)
    certificate["claim"]["trends"] = {"total": "increasing"}
    with pytest.raises(vl.InputError, match="rejected"):
        vl.format_report(certificate)


def test_show_chooses_quantities_and_variables():
    result = path("exact")
    report = vl.format_report(result, show=["coal", "total"], caption="A & B")
    assert "Table: A & B" in report
    assert "hump" not in report
    assert "each chosen entry is in the range" in report
    found = {row["label"]: row for row in rows(result, show=["coal", "total"]) if row["item"] == "Solution"}
    assert (found["coal"]["lower"], found["coal"]["upper"], len(found)) == ("0", "1.25", 1)
    assert "chosen entry" not in vl.format_report(result, show=["total"])
    assert "x_2" in vl.format_report(path("in_M"), show=["x[2]"]).split("\n\n")[2]
    with pytest.raises(vl.InputError, match='did you mean "coal"'):
        vl.format_report(result, show=["coals"])
    with pytest.raises(vl.InputError, match="no rows"):
        vl.format_report(path("none"), show=["x[1]"])


def test_long_tables_are_abridged():
    result = path("many")
    for text in str(result), result._repr_html_(), vl.format_report(result):
        assert "30 more" in text
        assert "20/47" not in text.split("exactly one")[1]
    assert vl.format_report(result, full=True).count("leaves its") == 45
    assert sum(row["exact"].endswith("/47") for row in rows(result)) == 45


def test_names_stay_text():
    result = path("names")
    assert all(line.isprintable() for line in str(result).split("\n"))
    assert "\nPROVED" not in str(result)
    assert "<script" not in result._repr_html_()
    markdown = vl.format_report(result, "markdown")
    assert not any(active in markdown for active in ("<script", "[a]", " *b*", "$", "http://", "\x1b"))
    assert "The name of the parameter `P_1`" in markdown
    assert r"\input{" not in vl.format_report(result, "latex")
    assert not any(cell.startswith("=") for row in rows(result) for cell in row.values())


def test_an_undecided_path_claims_nothing():
    result = vl.certify_path(M, [T, -1], time_limit=0)
    assert str(result).startswith("UNDECIDED  nothing is claimed")
    assert "PROVED" not in result._repr_html_()
    assert result.to_pandas().empty


def test_to_pandas_has_a_row_for_each_change():
    frame = path("jump").to_pandas()
    assert frame[["breakpoint", "variable", "before", "after"]].to_numpy().tolist() == [
        [1, 0, "between", "lower"],
        [1, 1, "lower", "between"],
    ]
    assert Fraction(frame["lower"][0]) < Fraction(1, 3) < Fraction(frame["upper"][0])
    assert list(path("none").to_pandas().columns) == list(frame.columns)


def test_the_command(tmp_path, capsys):
    path("exact").save(file := tmp_path / "c.json")
    assert main(["report", str(file), "--show", "gas", "--notation", "pm", "--format", "markdown"]) == 0
    assert capsys.readouterr().out == vl.format_report(file, "markdown", show=["gas"], notation="pm")
    assert main(["report", str(file), "--format", "lean"]) == 0
    assert "theorem main" in capsys.readouterr().out
    path("in_M").save(file)
    assert main(["report", str(file), "--format", "lean"]) == 4
    assert "not covered" in "".join(capsys.readouterr())
