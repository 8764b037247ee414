"""`python -m benchmarks.formal [PROGRAM ...]`: the checker that is proved, and Lean's kernel on reports.

It needs `lake` and `lean` on the path. Each PROGRAM is an MPS file; those over 1,000 rows are left out.
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import verified_lcp as vl

from .measure import in_fresh_process, timed
from .problems import dense, dense_path

COMMAND = [sys.executable, "-m", "verified_lcp"]
MOST_ROWS = 1000


def seconds(*command):
    return timed(lambda: subprocess.run(command, capture_output=True, check=True))[0]


def compare(name, result, path):
    result.save(path)
    lean, python = seconds(*COMMAND, "check", "--formal", path), seconds(*COMMAND, "check", path)
    print(f"| {name} | {lean:.2g} | {python:.2g} | {lean / python:.2g} |", flush=True)


def path_of(n):
    (M, q, d), t = dense_path(n), vl.Parameter("t", 0, 1)
    return vl.certify_path(M, q + t * d)


def kernel(theorem):
    return seconds("lean", theorem), resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e9


def main(programs):
    with tempfile.TemporaryDirectory() as folder:
        path, theorem = Path(folder, "c.json"), Path(folder, "Theorem.lean")
        vl.certify(*dense(2)).save(path)
        print(f"The first check, with any build: {seconds(*COMMAND, 'check', '--formal', path):.0f} s\n")
        print("| Certificate | `check --formal`, s | `check`, s | Ratio |\n|---|---|---|---|")
        compare("dense(200)", vl.certify(*dense(200)), path)
        compare("dense_path(100)", path_of(100), path)
        for source in programs:
            if (program := vl.read_problem(source)).A.shape[0] <= MOST_ROWS:
                compare(Path(source).name, vl.certify(program), path)
        print("\n| Report | Seconds | Peak GB |\n|---|---|---|")
        results = {f"dense({n})": vl.certify(*dense(n)) for n in (4, 30)} | {"dense_path(4)": path_of(4)}
        for name, result in results.items():
            result.save(path)
            seconds(*COMMAND, "report", path, "-o", theorem)
            print("| {} | {:.0f} | {:.1f} |".format(name, *in_fresh_process(kernel, theorem)), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
