import argparse
import multiprocessing
import os
import sys
import time
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tqdm import tqdm

from .campaign import run_seeds

parser = argparse.ArgumentParser(prog="python -m tests.campaign", description="Try to make the package lie.")
parser.add_argument("--problems", type=int, default=100_000)
parser.add_argument("--first-seed", type=int, default=0)
parser.add_argument("--jobs", type=int, default=os.cpu_count())
arguments = parser.parse_args()

seeds = range(arguments.first_seed, arguments.first_seed + arguments.problems)
batches = [seeds[k : k + 100] for k in range(0, len(seeds), 100)]
counts, faults, started = Counter(), [], time.monotonic()
os.environ["OPENBLAS_NUM_THREADS"] = "1"
context = multiprocessing.get_context("spawn")
with ProcessPoolExecutor(arguments.jobs, context, warnings.simplefilter, ("error",)) as pool:
    for found, failed in tqdm(pool.map(run_seeds, batches), total=len(batches), disable=None):
        counts.update(found)
        faults += failed
        for fault in failed:
            print(fault, flush=True)
for name, count in sorted(counts.items()):
    print(f"{name:32}{count:10,}")
print(f"{len(faults)} faults in {time.monotonic() - started:.0f} s")
sys.exit(bool(faults))
