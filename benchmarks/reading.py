"""`python -m benchmarks.reading`: time and peak memory of `read_problem` on large text files."""

import tempfile
from pathlib import Path

import numpy as np
from scipy import io, sparse

import verified_lcp as vl

from .measure import in_fresh_process, peak_gigabytes, timed


def write_dense(folder, random, n=1000):
    np.savetxt(path := folder / "M.csv", random.standard_normal((n, n)), delimiter=",")
    return f"CSV, n = {n:,}", path, n


def write_sparse(folder, random, n=10**6):
    offsets = [-1000, -1, 0, 1, 1000]
    M = sparse.diags_array([random.standard_normal(n - abs(k)) for k in offsets], offsets=offsets)
    io.mmwrite(path := folder / "M.mtx", M.tocoo())
    return f"Matrix Market, n = {n:,}, five entries a row", path, n


def read(path, q_path, float64):
    seconds, _ = timed(lambda: vl.read_problem(path, q_path, float64=float64))
    return f"{seconds:.2g} s, {peak_gigabytes():.1f} GB"


def main():
    print("| File | Exact decimals | `float64=True` |\n|---|---|---|")
    random = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        for write in write_dense, write_sparse:
            name, path, n = write(Path(folder), random)
            np.savetxt(q_path := Path(folder, "q.txt"), random.standard_normal(n))
            exact, rounded = (in_fresh_process(read, path, q_path, float64) for float64 in (False, True))
            print(f"| {name} ({path.stat().st_size / 1e6:.0f} MB) | {exact} | {rounded} |", flush=True)


if __name__ == "__main__":
    main()
