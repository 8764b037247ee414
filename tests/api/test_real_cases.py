"""The problems in ../shared/cases, with the answers that its README lists."""

import json
from fractions import Fraction

import pytest

import verified_lcp as vl
from tests.support import CASES, accepted, holds, needs_cases

pytestmark = needs_cases

SEVERAL = {"lcp_CPS_1", "lcp_CPS_3", "lcp_CPS_5", "lcp_tobenna"}
SICONOS = [path for path in sorted(CASES.glob("siconos/*.dat")) if "Rectangular" not in path.name]


def exact(rows):
    return {tuple(map(Fraction, row)) for row in rows}


@pytest.mark.parametrize("path", SICONOS, ids=lambda path: path.stem)
def test_siconos(path):
    problem = vl.read_problem(path)
    result = accepted(vl.certify(problem))
    assert result.status == ("no_solution" if "Pang" in path.stem else "exists")
    assert not (path.stem in SEVERAL and result.unique == "global")
    if problem.n <= 16 and result.box:
        found = accepted(vl.solve_all(problem))
        assert (found.infinite or len(found.solutions) > 1) == (path.stem in SEVERAL)


def test_mmc_at_256_bits():
    assert accepted(vl.certify(vl.read_problem(CASES / "siconos/lcp_mmc.dat"), bits=256)).width < 1e-60


@pytest.mark.parametrize("path", sorted(CASES.glob("reports/*.json")), ids=lambda path: path.stem)
def test_reports(path):
    report = json.loads(path.read_text())
    if "extreme_equilibria" in report:
        found = accepted(vl.equilibria(**report["problem"]))
        assert found.complete
        assert {x + y for x, y in found.extreme} == exact(x + y for x, y in report["extreme_equilibria"])
        return
    problem = vl.read_problem(path)
    found = accepted(vl.solve_all(problem))
    assert found.complete
    assert found.infinite == (report["count"] == "infinite")
    assert sorted(tuple(s.exact()) for s in found.solutions) == sorted(exact(report.get("solutions", [])))
    for x in exact(report.get("solutions", [])):
        assert holds(vl.certify(problem, guess=[float(entry) for entry in x]).box, x)
    if "wrong_answer" in report:
        audit = accepted(vl.certify(problem, guess=report["wrong_answer"]))
        assert audit.unique == "global"
        assert audit.guess_error >= audit.guess_error_at_least > 0.4
