"""A quick share of `python -m tests.mutation`."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.mutation.listed import listed_survivors
from tests.mutation.mutants import all_mutants


def test_every_listed_survivor_is_still_a_mutant():
    assert listed_survivors().keys() <= {mutant.key for mutant in all_mutants()}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="each mutant runs in a forked process")
def test_a_seeded_sample_is_killed():
    command = [sys.executable, "-m", "tests.mutation", "--sample", "6"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "6 mutants: 6 killed" in done.stdout
