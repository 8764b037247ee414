"""Prove a collection of programs, and time that beside exact SoPlex or PIQP.

    python -m benchmarks.collections FOLDER [NAME ...] [--jobs N] [--soplex PATH]

FOLDER holds MPS or QPS files, perhaps gzipped, and perhaps optima.json, which maps each name to its optimum.
Each problem has a process of its own. Times are CPU seconds, without the start of Python and the imports.
"""

import argparse
import json
import math
import os
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import numpy as np
from scipy import sparse

import verified_lcp as vl
from verified_lcp.base import clock

from .measure import in_fresh_process

SUFFIXES = {".mps", ".qps", ".sif"}
EXACT_SOPLEX = """int:syncmode = 1
int:readmode = 1
int:solvemode = 2
int:checkmode = 2
real:feastol = 0
real:opttol = 0
"""


@dataclass
class Outcome:
    name: str
    outcome: str | None = None
    note: str = ""
    objective: tuple | None = None
    rule: str = ""
    reading: float = math.nan
    proving: float = math.nan
    checking: float = math.nan
    peer: str = ""
    peer_seconds: float = math.nan


def cpu_seconds():
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def timed(function, *arguments, **options):
    started = cpu_seconds()
    result = function(*arguments, **options)
    return cpu_seconds() - started, result


def soplex_seconds(path, soplex):
    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder, "exact.set")
        settings.write_text(EXACT_SOPLEX)
        command = [soplex, f"--loadset={settings}", "-t600", path]
        seconds, done = timed(subprocess.run, command, capture_output=True, text=True)
    return seconds if "problem is solved" in done.stdout else math.nan


def piqp_seconds(program):
    """From matrices of doubles to an unproved answer at 1e-9, whether or not it reaches that."""
    import piqp

    def ends(bounds):
        lower = np.where(bounds.has_lower, bounds.lower.approximate(), -np.inf)
        return lower, np.where(bounds.has_upper, bounds.upper.approximate(), np.inf)

    (low, high), equal = ends(program.bounds), program.bounds.fixed
    rows = sparse.csr_matrix(program.A.approximate())
    data = (
        sparse.csc_matrix(program.P.approximate()),
        program.c.approximate(),
        rows[equal].tocsc(),
        low[equal],
    )
    data += rows[~equal].tocsc(), low[~equal], high[~equal], *ends(program.x_bounds)

    def solve():
        solver = piqp.SparseSolver()
        solver.settings.eps_abs = solver.settings.eps_duality_gap_abs = 1e-9
        solver.settings.eps_rel = solver.settings.eps_duality_gap_rel = 0
        solver.setup(*data)
        solver.solve()

    return timed(solve)[0]


def warm_up():
    """Small programs that import all that the large ones need."""
    for P in None, sparse.eye_array(60):
        vl.check(vl.certify_qp(P, np.ones(60), sparse.eye_array(60), 1, 2).certificate())


def attempt(path, options):
    resource.setrlimit(resource.RLIMIT_DATA, (int(options.gigabytes * 1e9),) * 2)
    # With time_limit the proof would run in a worker, whose CPU time is not counted here.
    clock.DEFAULT_SECONDS = options.seconds
    warm_up()
    found = Outcome(name_of(path))
    found.reading, program = timed(vl.read_problem, path)
    found.proving, result = timed(vl.certify, program)
    if result.outcome is None or found.proving > options.seconds:
        found.note = result.message or "too slow"
        return found
    certificate = result.certificate()
    found.checking, verdict = timed(vl.check, certificate)
    if not verdict.accepted:
        found.note = f"REJECTED: {verdict.reason}"
        return found
    found.outcome, found.objective = result.outcome, result.objective
    found.rule = certificate["witness"].get("existence", {}).get("rule", "tree")
    if not program.P.entries.is_zero():
        found.peer, found.peer_seconds = "PIQP", piqp_seconds(program)
    elif options.soplex:
        found.peer, found.peer_seconds = "SoPlex", soplex_seconds(path, options.soplex)
    return found


def attempt_apart(attempt, outcome_type, path, options):
    """The outcome in a fresh process, and its times in words. A crash is an outcome too."""
    try:
        found = in_fresh_process(attempt, path, options)
    except (BrokenProcessPool, MemoryError, vl.InputError) as error:
        found = outcome_type(name_of(path), note=f"CRASHED: {error!r}")
    return found, f"read {found.reading:6.3f}  prove {found.proving:7.3f}  check {found.checking:7.3f}"


def in_own_process(path, options):
    found, times = attempt_apart(attempt, Outcome, path, options)
    peer = f"{found.peer} {found.peer_seconds:.4f}" if found.peer else found.note
    print(f"{found.name:10} {found.outcome or 'missed':10} {found.rule:6} {times}  {peer}", flush=True)
    return found


def name_of(path):
    return path.name.split(".gz")[0].rsplit(".", 1)[0]


def agrees(found, optimum):
    """SoPlex's optima are exact to 32 digits. Those with few digits come from float solvers."""
    tolerance = Fraction(1, 10**5) if found.peer == "PIQP" else Fraction(1, 10**15)
    slack = tolerance * (1 + abs(Fraction(optimum)))
    return (
        bool(found.objective)
        and found.objective[0] - slack <= Fraction(optimum) <= found.objective[1] + slack
    )


def summary(outcomes, optima):
    proved = [found for found in outcomes if found.outcome]
    kinds = sorted({found.outcome for found in proved})
    counts = ", ".join(f"{sum(found.outcome == kind for found in proved)} {kind}" for kind in kinds)
    yield f"Proved {len(proved)} of {len(outcomes)}: {counts}"
    yield f"Missed: {', '.join(found.name for found in outcomes if not found.outcome) or 'none'}"
    if known := [found for found in proved if found.name in optima]:
        others = [found.name for found in known if not agrees(found, optima[found.name])]
        yield f"Agree with optima.json: {len(known) - len(others)} of {len(known)} {' '.join(others)}"
    if linear := [found for found in proved if found.peer == "SoPlex" and found.peer_seconds > 0]:
        ours, theirs = sum(f.reading + f.proving for f in linear), sum(f.peer_seconds for f in linear)
        yield f"File to proof, summed over {len(linear)}: {ours:.1f} s, {ours / theirs:.2f} x exact SoPlex"
    if ratios := [found.proving / found.peer_seconds for found in proved if found.peer == "PIQP"]:
        yield f"Proof, median over {len(ratios)}: {statistics.median(ratios):.1f} x PIQP"
    if proved:
        checking, proving = sum(f.checking for f in proved), sum(f.proving for f in proved)
        yield f"Checking, summed: {checking:.1f} s, {checking / proving:.2f} x proving"


def folder_parser(doc, seconds):
    """The options of every benchmark that runs on a folder of files."""
    parser = argparse.ArgumentParser(description=doc.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="only these problems")
    parser.add_argument("--skip", nargs="*", default=[], metavar="NAME")
    parser.add_argument("--jobs", type=int, default=1, help="problems at a time; 0 for one for each core")
    parser.add_argument("--seconds", type=float, default=seconds)
    parser.add_argument("--gigabytes", type=float, default=4)
    return parser


def run_chosen(run, paths, options):
    """The outcomes, in order, for the files that the options choose."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    paths = [path for path in paths if name_of(path) in (options.names or [name_of(path)])]
    paths = [path for path in paths if name_of(path) not in options.skip]
    with ThreadPoolExecutor(options.jobs or os.cpu_count()) as pool:
        return list(pool.map(lambda path: run(path, options), paths))


def main():
    parser = folder_parser(__doc__, seconds=60)
    parser.add_argument("--soplex", default=shutil.which("soplex"), help="its path, if it is not on PATH")
    options = parser.parse_args()
    paths = [
        path for path in options.folder.iterdir() if SUFFIXES.intersection(map(str.lower, path.suffixes))
    ]
    outcomes = run_chosen(in_own_process, sorted(paths, key=os.path.getsize), options)
    optima = options.folder / "optima.json"
    print(*summary(outcomes, json.loads(optima.read_text()) if optima.exists() else {}), sep="\n")


if __name__ == "__main__":
    main()
