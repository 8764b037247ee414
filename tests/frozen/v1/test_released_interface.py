"""Every name, argument and member that the first release documented. It imports the public names only."""

import json
import math
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction as F
from pathlib import Path

import flint
import mpmath
import numpy as np
import pytest
import scipy.sparse

import verified_lcp as vl
from verified_lcp import testing

HERE = Path(__file__).parent
M, Q, X = [[2, 1], [1, 2]], [-5, -6], [F(4, 3), F(7, 3)]
CAPPED = [F(3, 2), 2]  # the solution if x <= 2


def holds(box, point):
    return all(lo <= x <= hi for (lo, hi), x in zip(box, point, strict=True))


@pytest.fixture(params=["position", "keyword"])
def call(request):
    """Pass the arguments in the order written, or by name. `named` ones are always passed by name."""

    def invoke(function, named=None, /, **arguments):
        if request.param == "position":
            return function(*arguments.values(), **(named or {}))
        return function(**arguments, **(named or {}))

    return invoke


@pytest.mark.parametrize("form", [list, np.array, scipy.sparse.csr_array, flint.fmpq_mat, flint.fmpz_mat])
def test_matrices(form):
    assert vl.certify(form(M), Q).exact() == X


@pytest.mark.parametrize(
    "entry", [F(5, 2), Decimal("2.5"), flint.fmpq(5, 2), mpmath.mpf(2.5), 2.5, "5/2", "25e-1"]
)
def test_entries(entry):
    assert vl.certify([[entry]], [-1]).exact() == [F(2, 5)]


def test_uncertain_entries_missing_bounds_and_bad_input():
    assert vl.Problem([[flint.arb(2).sqrt()]], [-1]).uncertain
    assert vl.Problem([[mpmath.iv.mpf([1, 2])]], [-1]).uncertain
    assert vl.certify([[1]], [1], lower=-math.inf).exact() == vl.certify([[1]], [1], [None]).exact() == [-1]
    assert issubclass(vl.InputError, ValueError)
    with pytest.raises(vl.InputError, match="q"):
        vl.certify(M, [1])


def test_problem(call):
    named = {"M_radius": "1e-9", "q_radius": [0, "1e-9"], "name": "pair", "labels": ["a", "b"]}
    problem = call(vl.Problem, named, M=M, q=Q, lower=0, upper=[2, 2])
    assert (problem.n, problem.name, list(problem.labels)) == (2, "pair", ["a", "b"])
    assert (problem.source, problem.uncertain) == ("exact", True)
    assert holds(vl.certify(problem).box, CAPPED)


@pytest.mark.parametrize("path", sorted((HERE / "files").iterdir()), ids=lambda path: path.name)
def test_problem_files(path):
    problem = vl.read_problem(path)
    assert (problem.M.rows(), list(problem.q)) == ([[2, 1], [F(1, 2), 2]], Q)
    assert list(problem.bounds.upper) == [9, 9] or "relay" not in path.name


def test_reading(call, tmp_path):
    (matrix := tmp_path / "M.txt").write_text("2, 1\n1, 2\n")
    (vector := tmp_path / "q.txt").write_text("-0.1\n-5/3\n")
    named = {"format": "csv", "float64": True}
    assert call(vl.read_problem, named, path=matrix, q_path=vector).q[0] == F(-0.1)
    assert list(call(vl.read_vector, {**named, "length": 2}, path=vector)) == [F(-0.1), F(-5, 3)]
    assert vl.read_vector(vector)[0] == F(-1, 10)


def test_certify(call):
    arguments = {"lower": 0, "upper": 2, "guess": [1, 2], "bits": 80, "width": "1e-6", "time_limit": math.inf}
    result = call(vl.certify, {"M_radius": "1e-12", "q_radius": "1e-12"}, M=M, q=Q, **arguments)
    assert (result.status, result.unique, result.message) == ("exists", "global", "")
    assert holds(result.box, CAPPED)
    assert 0 < result.width <= F(1, 10**6)
    assert F(49, 100) < result.guess_error_at_least <= F(1, 2) <= result.guess_error < F(51, 100)


def test_result(call, tmp_path):
    result = vl.certify(vl.Problem(M, Q))
    assert result.rule == result.certificate()["witness"]["existence"]["rule"]
    assert result.source == "exact"
    assert call(result.exact, time_limit=60) == X
    assert (3 * result.to_arb()[0]).contains(4)
    assert 4 in 3 * result.to_mpmath()[0]
    assert holds(zip(*(map(F, ends) for ends in result.to_numpy()), strict=True), X)
    assert str(result).startswith("PROVED")
    call(result.save, path=tmp_path / "c.json.gz")
    assert (tmp_path / "c.json.gz").read_bytes()[:2] == b"\x1f\x8b"
    assert vl.certify(M, Q, width=0).box[0] == (X[0], X[0])
    none = vl.certify([[0]], [-1])
    assert (none.status, none.box, none.width) == ("no_solution", None, None)


def test_solve_all(call, tmp_path):
    found = call(vl.solve_all, M=[[0, 1], [0, -1]], q=[0, 1], lower=0, upper=math.inf, time_limit=60)
    assert (found.status, found.message, found.source) == ("exists", "", "exact")
    assert (found.complete, found.infinite) == (True, True)
    (point,), (piece,) = found.solutions, found.pieces
    assert (point.exact(), list(point.box)) == ([0, 1], [(0, 0), (1, 1)])
    assert (list(piece.pattern), piece.sample[1]) == (["between", "lower"], 0)
    found.save(tmp_path / "all.json")
    assert json.loads((tmp_path / "all.json").read_text()) == found.certificate()


def test_certify_box(call):
    assert call(vl.certify_box, M=M, q=Q, a=[0, 0], b=[4, 4], lower=0, upper=9).status == "exists"
    assert vl.certify_box([[1]], [-5], [0], [1]).status == "none_in_box"


@pytest.mark.parametrize(("form", "arithmetic"), [("printed", "arb"), ("range", "mpmath"), ("scaled", "arb")])
def test_iterate(call, form, arithmetic):
    named = {"lower": 0, "upper": math.inf, "max_steps": 500, "max_restarts": 1}
    options = {"start": (0, 4), "tol": "1e-9", "form": form, "arithmetic": arithmetic, "bits": 80}
    run = list(call(vl.iterate, named, M=[["1/2", 0], [0, "1/2"]], q=[-1, "-1/2"], **options))
    first, last = run[0], run[-1]
    assert (first.k, first.width, list(first.box)) == (0, 4, [(0, 4), (0, 4)])
    assert holds(last.box, [2, 1])
    assert last.restarts == 0
    assert isinstance(last.message, str)
    if form != "printed":
        assert (first.status, last.status, last.exists) == ("running", "converged", True)
        assert last.width <= F(1, 10**9)


def test_certify_many(call):
    problems = [vl.Problem(M, Q), ([[0]], [-1]), HERE / "files/table.csv", HERE / "missing.json"]
    with ThreadPoolExecutor(1) as pool:
        results = call(vl.certify_many, {"bits": 128}, problems=problems, executor=pool)
    assert [result.status for result in results] == ["exists", "no_solution", "exists", "error"]
    assert results[0].width < F(1, 2**120)
    assert "missing.json" in results[3].message


def test_certify_nonlinear(call):
    def f(x):
        return [vl.exp(x[0] - 1) + vl.log(x[0]) - 1, vl.sqrt(x[1]) - 2]

    options = {"lower": F(1, 2), "upper": 9, "bits": 64, "width": "1e-30", "time_limit": 60}
    result = call(vl.certify_nonlinear, f=f, guess=[1.1, 3], **options)
    assert holds(result.box, [1, 4])
    assert result.width <= F(1, 10**30)
    assert (result.unique, result.source) == ("in_box", "exact")


def test_certify_qp(call):
    program = {"P": [[2, 0], [0, 4]], "c": [0, 0], "A": [[1, 1], [1, 0]], "l": [1, None], "u": [1, 5]}
    result = call(vl.certify_qp, **program, bits=64, width="1e-20", time_limit=60)
    assert (result.status, result.optimal, result.exact()) == ("exists", True, [F(2, 3), F(1, 3)])
    assert holds(
        [*result.box, *result.multipliers, result.objective], [*result.exact(), F(-4, 3), 0, F(2, 3)]
    )
    assert vl.certify_qp(None, [1], None, None, None).status == "no_solution"


def test_equilibria(call, tmp_path):
    game = call(vl.equilibria, A=[[3, 0], [0, 2]], B=[[2, 0], [0, 3]], time_limit=60)
    assert (game.complete, len(game.extreme)) == (True, 3)
    assert ((F(3, 5), F(2, 5)), (F(2, 5), F(3, 5))) in game.extreme
    game.save(tmp_path / "game.json")
    assert vl.check(tmp_path / "game.json").accepted


def test_check(call):
    result = vl.certify(M, Q)
    for certificate in result, result.certificate(), HERE / "minmax.json":
        verdict = call(vl.check, certificate=certificate, problem=vl.Problem(M, Q))
        assert verdict.accepted
        assert "solution" in verdict.claim
    other = vl.check(result, HERE / "problem.json")
    assert not other.accepted
    assert "problem" in other.reason


def test_publishing(call, tmp_path):
    path, named = HERE / "minmax.json", {"full": True}
    for format in "text", "markdown", "latex":
        assert "1.333" in call(vl.format_report, named, certificate=path, format=format, digits=5)
    assert vl.format_report(path, "csv", 3).splitlines()[:2] == [
        "item,quantity,index,label,lower,upper,condition",
        "Solution,x,1,,1.33,1.34,",
    ]
    files = call(vl.write_bundle, named, certificate=path, folder=tmp_path / "bundle", digits=5)
    names = {"README.md", "certificate.json", "check.pyz", "table.csv", "table.tex"}
    assert names <= {file.name for file in files if file.exists()}


def test_plot_iterates(call, tmp_path):
    pytest.importorskip("matplotlib")
    call(vl.plot_iterates, iterates=vl.iterate(M, Q, (0, 4)), path=tmp_path / "run.svg")
    assert "<svg" in (tmp_path / "run.svg").read_text()


def test_assert_near_solution(call):
    named = {"tol": "1e-3", "lower": 0, "upper": 2, "time_limit": 60}
    assert 0 < call(testing.assert_near_solution, named, M=M, q=Q, x=[1.5001, 2]) <= F(1, 1000)
    with pytest.raises(AssertionError, match="proved wrong"):
        testing.assert_near_solution(vl.Problem(M, Q), [1, 2], tol=1e-9)


def test_generators(call):
    assert list(call(testing.paper_tridiagonal, n=4).solution) == [F(5, 2), 0, F(5, 2), 0]
    assert list(call(testing.paper_diagonal, n=3).solution) == [3, F(3, 2), 1]
    assert list(call(testing.murty, n=3).solution) == [0, 0, 1]
    assert call(testing.unsolvable, n=3, seed=1).solution is None
    for generator in testing.positive_definite, testing.degenerate, testing.singular:
        case = call(generator, n=4, seed=1)
        assert isinstance(case, testing.Case)
        assert case.unique == (generator is not testing.singular)
        assert case.to_numpy()[0].tolist() == [list(row) for row in case.M]
        assert testing.assert_near_solution(case.M, case.q, case.solution, tol=0) == 0
