"""`python -m benchmarks.games`: all extreme equilibria beside lrsnash, and the time to the first."""

import itertools
import re
import subprocess
import sys
import tempfile
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np

import verified_lcp as vl

from .measure import side_by_side, timed

PAYOFFS = {
    "0 or 1": lambda random, shape: random.integers(0, 2, shape),
    "0 to 2": lambda random, shape: random.integers(0, 3, shape),
    "0 to 99": lambda random, shape: random.integers(0, 100, shape),
    "Gaussian": lambda random, shape: random.standard_normal(shape),
}


def blotto(soldiers, fields):
    plans = np.array([p for p in itertools.product(range(soldiers + 1), repeat=fields) if sum(p) == soldiers])
    return np.sign(plans[:, None] - plans).sum(axis=2)


def lrsnash(A, B):
    """The number of extreme equilibria."""
    rows = (" ".join(str(Fraction(entry)) for entry in row) for row in [*A.tolist(), *B.tolist()])
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "game").write_text("{} {}\n".format(*A.shape) + "\n".join(rows) + "\n")
        output = subprocess.run(["lrsnash", path], capture_output=True, text=True, check=True).stdout
    return int(re.search(r"equilibria found: *(\d+)", output)[1])


def main(sizes):
    vl.equilibria([[1]])
    missed = False
    print("| Size | Payoffs | Equilibria | equilibria | lrsnash | Ratio |\n|---|---|---|---|---|---|")
    for size, (name, draw) in itertools.product(sizes, PAYOFFS.items()):
        A, B = draw(np.random.default_rng(size), (2, size, size))
        repeats = 1 if size > 12 else 3
        ours, peer, result = side_by_side(partial(vl.equilibria, A, B), partial(lrsnash, A, B), repeats)
        count = len(result.extreme)
        assert (vl.check(result).accepted, result.complete) == (True, True)
        assert size > 12 or count == lrsnash(A, B)
        missed |= ours > (peer if size >= 12 else 0.2)
        print(f"| {size} | {name} | {count} | {ours:.3f} s | {peer:.3f} s | {ours / peer:.2f} |")
    print("\n| Game | First equilibrium |\n|---|---|")
    A, B = np.random.default_rng(0).standard_normal((2, 100, 100))
    games = {"Blotto, 6 on 3": [blotto(6, 3)], "Gaussian 100 × 100": [A, B], "The same, zero sum": [A]}
    for name, payoffs in games.items():
        seconds, result = timed(partial(vl.equilibria, *payoffs, limit=1))
        assert vl.check(result).accepted
        missed |= seconds > 1
        print(f"| {name} | {seconds:.3f} s |")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main([*map(int, sys.argv[1:])] or [9, 12, 15]))
