"""Exact products and bounds must hold whatever another library has done to the processor's state."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.arithmetic.in_mode import MODES

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    compiler, path = shutil.which("cc"), tmp_path_factory.mktemp("modes") / "modes.so"
    if compiler is None:
        pytest.skip("there is no C compiler")
    command = [compiler, "-shared", "-fPIC", "-o", path, HERE / "modes.c", "-lm"]
    if (done := subprocess.run(command, capture_output=True, text=True)).returncode:
        pytest.skip(f"modes.c does not compile here: {done.stderr}")
    return path


@pytest.mark.parametrize("mode", MODES[1:])
def test_in_another_mode(library, mode):
    # With one thread, the mode reaches all of BLAS.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "tests.arithmetic.in_mode", library, mode]
    done = subprocess.run(command, cwd=HERE.parents[1], env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
