"""`python -m benchmarks.iteration`: the time of `iterate` as a multiple of that of `certify`."""

import sys
from functools import partial

import verified_lcp as vl

from . import problems
from .measure import side_by_side

# The problem, the width, and the largest ratio that is aimed for.
CASES = {
    "dense(300)": (partial(problems.dense, 300), "1e-50", 5),
    "obstacle, n = 10,000": (partial(problems.obstacle, 100), "1e-12", 10),
}


def last_result(M, q, start, width):
    *_, last = vl.iterate(M, q, start, width)
    assert last.status == "converged"
    return last.result()


def main():
    print("| Problem | Width | Start | iterate | certify | Ratio | Target |\n|---|---|---|---|---|---|---|")
    missed = False
    for name, (make, width, target) in CASES.items():
        M, q = make()
        for start in None, (0, 1000):
            ours, peer, result = side_by_side(
                partial(last_result, M, q, start, width), partial(vl.certify, M, q, width=width), 5
            )
            assert vl.check(result).accepted
            missed |= ours > target * peer
            cells = (
                name,
                width,
                start or "computed",
                f"{ours:.3f} s",
                f"{peer:.3f} s",
                f"{ours / peer:.1f}",
                target,
            )
            print("|", " | ".join(map(str, cells)), "|")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
