import argparse
import statistics
import subprocess
import sys
import tempfile
from fractions import Fraction
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt

import verified_lcp as vl

from . import peers, sizes, spread
from .measure import in_fresh_process, side_by_side, timed, with_family_peak
from .problems import dense, elasticity, friction, gaussian, obstacle, obstacle_3d, stopping
from .sizes import proved

ROOT = Path(__file__).parent.parent
RATIOS = []


def table(*headings):
    print(f"\n| {' | '.join(headings)} |\n{'|---' * len(headings)}|")


def row(*cells):
    print(f"| {' | '.join(f'{c:.3g}' if isinstance(c, float) else str(c) for c in cells)} |", flush=True)


def ratio(name, peer_name, target, ours, theirs):
    RATIOS.append((f"{name}\nagainst {peer_name}", ours / theirs))
    row(
        name,
        peer_name,
        ours,
        theirs,
        f"{ours / theirs:.2g}",
        f"{target:g} (missed)" if ours > target * theirs else f"{target:g}",
    )


def compare(name, peer_name, target, ours, peer, repeats, width=None):
    seconds, theirs, result = side_by_side(ours, peer, repeats)
    assert result.accepted if name.startswith("check") else proved(result, width)
    ratio(name, peer_name, target, seconds, theirs)
    return result


def compare_check(name, peer_name, target, result, peer, repeats):
    with tempfile.TemporaryDirectory() as folder:
        result.save(path := Path(folder) / "certificate.json")
        name = f"check {name}, {path.stat().st_size / 1e6:.0f} MB"
        compare(name, peer_name, target, lambda: vl.check(path), peer, repeats)


def dense_targets():
    table("Problem", "Peer", "Ours, s", "Peer, s", "Ratio", "Target")
    small, medium, large = dense(500), dense(1000), dense(2000)
    vl.certify(*small), peers.lemke(*small), peers.arb_solver(*dense(50), 1024)()
    for n, target, repeats in (200, 1, 15), (1000, 0.3, 5):
        problem = dense(n)
        solvers = {"PIQP": peers.piqp_solver(*problem), "DAQP": peers.daqp_solver(*problem)}
        runs = {
            name: side_by_side(lambda problem=problem: vl.certify(*problem), solver, repeats)
            for name, solver in solvers.items()
        }
        faster = min(runs, key=lambda name, runs=runs: runs[name][1])
        ours, theirs, result = runs[faster]
        proved(result, 1e-12)
        ratio(f"dense({n})", f"{faster}, the faster of PIQP and DAQP", target, ours, theirs)
    lemke = "QuantEcon Lemke"
    compare("dense(2000)", lemke, 0.2, lambda: vl.certify(*large), lambda: peers.lemke(*large), 3, 1e-12)
    compare(
        "dense(2000)", "float active set", 3, lambda: vl.certify(*large), lambda: peers.active_set(*large), 9
    )
    solver, width = peers.arb_solver(*small, 1024), Fraction(1, 2**1000)
    compare(
        "dense(500), 1024 bits", "arb_mat.solve", 0.1, lambda: vl.certify(*small, bits=1024), solver, 3, width
    )
    compare_check("dense(1000)", lemke, 15, result, lambda: peers.lemke(*medium), 3)


def sparse_targets():
    table("Problem", "Peer", "Ours, s", "Peer, s", "Ratio", "Target")
    vl.certify(*elasticity(20)), peers.piqp_solver(*obstacle(20))()
    membrane, body = obstacle(316), elasticity(100)
    solver = peers.piqp_solver(*membrane)
    result = compare("obstacle(316)", "PIQP", 0.2, lambda: vl.certify(*membrane), solver, 3, 1e-10)
    compare_check("obstacle(316)", "PIQP", 1, result, solver, 1)
    compare("elasticity(100)", "PIQP", 2, lambda: vl.certify(*body), peers.piqp_solver(*body), 5)
    for name, problem in (
        ("obstacle_3d(50)", obstacle_3d(50)),
        ("obstacle_3d(50, wind=1)", obstacle_3d(50, wind=1)),
        ("stopping(100000)", stopping(100_000)),
    ):
        ours, peer = partial(vl.certify, *problem), partial(peers.krylov_active_set, *problem)
        compare(name, "Krylov active set", 4, ours, peer, 5, 1e-10)


def growth():
    table("Problem", "n", "Seconds", "Peak GB")
    for family, size in (
        ("dense", 400),
        ("dense", 4000),
        ("elasticity", 100),
        ("elasticity", 316),
        ("obstacle_3d", 100),
        *(("obstacle", m) for m in (100, 316, 1000)),  # The last solution is the guess below.
    ):
        (seconds, own, n, guess), seen = with_family_peak(sizes.certify, family, size)
        row(f"{family}({size})", f"{n:,}", seconds, max(own, seen))
    (seconds, own, n, _), seen = with_family_peak(sizes.certify, "obstacle", 1000, guess)
    row("obstacle(1000), with a guess", f"{n:,}", seconds, max(own, seen))
    table("Problem", "Peer", "Ours, s", "Peer, s", "Ratio", "Target")
    ratio(
        "obstacle(1000), with a guess", "one splu of M", 2, seconds, in_fresh_process(sizes.factorise, 1000)
    )


def small():
    table("Measure", "Value")
    for family in dense, gaussian:
        batch = [family(10, seed) for seed in range(300)]
        seconds, results = timed(lambda batch=batch: vl.certify_many(batch))
        assert all(result.status in ("exists", "no_solution") for result in results)
        row(f"Problems a second, {family.__name__}(10)", len(batch) / seconds)
    for arguments in (
        ["--version"],
        ["check", "proofs/certificates/example1.json"],
        ["certify", "examples/paper_example1.json"],
    ):
        command = [sys.executable, "-m", "verified_lcp", *arguments]
        times = [
            timed(lambda c=command: subprocess.run(c, cwd=ROOT, capture_output=True, check=True))[0]
            for _ in range(5)
        ]
        row(f"Seconds for the command `{arguments[0]}`", statistics.median(times))


def searches():
    table("Problem", "Runs", "Median, s", "Slowest, s", "Slowest check, s")
    families = {
        "`solve_all`, gaussian(25)": (10, lambda seed: vl.solve_all(*gaussian(25, seed))),
        "`solve_all`, gaussian(30)": (10, lambda seed: vl.solve_all(*gaussian(30, seed))),
        "`equilibria`, Gaussian 9 × 9": (
            10,
            lambda s: vl.equilibria(gaussian(9, s)[0], gaussian(9, s + 10)[0]),
        ),
        "`certify`, friction, n = 300": (10, lambda seed: vl.certify(*friction(50, seed))),
        "`certify`, friction, n = 1002": (3, lambda seed: vl.certify(*friction(167, seed))),
    }
    for name, (count, solve) in families.items():
        times, checks = [], []
        for seed in range(count):
            seconds, result = timed(lambda solve=solve, seed=seed: solve(seed))
            check_seconds, verdict = timed(lambda result=result: vl.check(result))
            assert verdict.accepted
            assert getattr(result, "complete", True)
            times.append(seconds), checks.append(check_seconds)
        row(name, count, statistics.median(times), max(times), max(checks))


def uncertain():
    table("Family", "Median ratio", "Largest ratio")
    for name, family in spread.FAMILIES.items():
        ratios = list(spread.ratios(family))
        row(name, statistics.median(ratios), max(ratios))
    table("Bounds", "n", "Median excess, no width (%)", "Largest excess (%)", "Median CPU s", "Largest CPU s")
    for kind in spread.BOUNDS:
        for n in (3, 6):
            unasked, asked, seconds = zip(*spread.wide_measures(kind, n), strict=True)
            excess = 100 * statistics.median(unasked), 100 * max(asked)
            row(kind, str(n), *excess, statistics.median(seconds), max(seconds))


def plot(path):
    names, measured = zip(*RATIOS[::-1], strict=True)
    _, axes = plt.subplots(figsize=(7.5, 5), layout="constrained")
    axes.scatter(measured, names, zorder=3)
    axes.axvline(1, color="0.8", zorder=0)
    axes.set(xscale="log", xlabel="our time, with proof / the peer's time")
    axes.tick_params(axis="y", labelsize=8)
    axes.grid(axis="y", color="0.93")
    plt.savefig(path, dpi=100)


if __name__ == "__main__":
    parts = {
        part.__name__: part for part in (dense_targets, sparse_targets, growth, small, searches, uncertain)
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Prints Markdown tables.")
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--plot", metavar="FILE", help="draw the ratios")
    options = parser.parse_args()
    for name in options.only:
        parts[name]()
    if options.plot and RATIOS:
        plot(options.plot)
