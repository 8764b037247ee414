"""What a user's type checker knows."""

import inspect
import subprocess
import sys

import verified_lcp as vl
from tests.support import ROOT
from verified_lcp import testing

PROGRAM = """
from fractions import Fraction
from typing import Literal, assert_type
import flint, numpy as np, scipy.sparse
import verified_lcp as vl

result = vl.certify([[2, 1], [1, "8/5"]], [Fraction(1), 0.5], upper=[None, 3], width="1e-9")
vl.certify(np.eye(2), np.ones(2), lower=-np.inf, q_radius=flint.fmpq(1, 3))
vl.certify(scipy.sparse.eye_array(2), (1, 2))
vl.certify(flint.fmpq_mat(2, 2), [flint.arb(1), 2])
vl.certify(vl.read_problem("a.json"), guess=vl.read_vector("x.txt"))
Status = Literal["exists", "no_solution", "none_in_box", "classified", "undecided", "error"]
assert_type(result.status, Status)
assert_type(result.width, Fraction | None)
assert result.box is not None
assert_type(result.box[0], tuple[Fraction, Fraction])
assert_type(result.exact(), list[Fraction])
assert_type(vl.check(result).accepted, bool)
vl.certify(5, [1])  # type: ignore
vl.certify([[1]], [1], bits="many")  # type: ignore
result.boxes  # type: ignore
vl.certfy  # type: ignore
"""


def test_mypy_knows_arguments_and_results(tmp_path):
    (tmp_path / "user.py").write_text(PROGRAM)
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "user.py"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_no_public_function_takes_or_returns_any():
    public = [getattr(module, name) for module in (vl, testing) for name in module.__all__]
    loose = [
        f"{function.__name__}: {name}"
        for function in filter(inspect.isfunction, public)
        for name, kind in function.__annotations__.items()
        if str(kind) in ("Any", "typing.Any")
    ]
    assert loose == []
