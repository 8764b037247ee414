import csv
from fractions import Fraction

import pytest

import verified_lcp as vl

STEPS = list(vl.iterate([[3, 1], [1, 4]], [-1, -2], (0, "7/3"), "1e-3", "scaled"))


def test_csv_holds_each_iterate_and_bounds_its_width():
    rows = list(csv.DictReader(vl.format_report(STEPS[-1].result(), "csv", 4).splitlines()))
    assert len(rows) == 3 * len(STEPS)
    for row in rows:
        step, ends = STEPS[int(row["item"].removeprefix("k = "))], (row["lower"], row["upper"])
        lo, hi = (step.width,) * 2 if row["quantity"] == "width" else step.box[int(row["index"]) - 1]
        assert Fraction(ends[0]) <= lo <= hi <= Fraction(ends[1]) <= hi * Fraction(1001, 1000)


@pytest.mark.parametrize("format", ["text", "markdown", "latex"])
def test_the_table_has_a_row_for_each_entry_and_an_exact_start(format):
    text = vl.format_report(STEPS[-1].result(), format, 2).replace(r"\,", "")
    assert text.count("[0, 7/3]") == 2
    assert "width" in text
    assert f"{STEPS[-1].k} steps of the min-max iteration" in text


def test_an_excluded_chain_claims_only_its_start_box():
    *_, last = vl.iterate([[2, 1], [1, 2]], [-5, -6], (0, 2), form="scaled", max_restarts=0)
    assert "no solution lies in X^(0)" in vl.format_report(last.result())


def test_a_plot_from_a_certificate(tmp_path):
    pytest.importorskip("matplotlib")
    STEPS[-1].result().save(tmp_path / "chain.json")
    drawn, direct = (vl.plot_iterates(source).axes[1].lines[0] for source in (tmp_path / "chain.json", STEPS))
    assert list(drawn.get_ydata()) == list(direct.get_ydata())
    with pytest.raises(vl.InputError, match="no iterates"):
        vl.plot_iterates(vl.certify([[1]], [1]))
