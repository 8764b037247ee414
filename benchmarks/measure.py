"""Timing and peak memory."""

import multiprocessing
import re
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def timed(function):
    """Seconds, and the function's result."""
    time.sleep(0.3)  # Let the idle BLAS threads of the run before stop spinning.
    started = time.perf_counter()
    result = function()
    return time.perf_counter() - started, result


def side_by_side(ours, peer, repeats):
    """The median seconds of each over alternating runs, and our last result."""
    our_times, peer_times = [], []
    for _ in range(repeats):
        result = None  # Kept results would make each run start with more memory in use.
        seconds, result = timed(ours)
        our_times.append(seconds)
        peer_times.append(timed(peer)[0])
    return statistics.median(our_times), statistics.median(peer_times), result


def peak_gigabytes():
    """On Linux, the peak of this process plus that of a forked deputy. Pages that they share count twice."""
    status = Path("/proc/self/status")
    if not status.exists():
        return float("nan")
    import resource

    # Unlike getrusage, this does not start from the parent's peak.
    own = int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1])
    return (own + resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss) * 1024 / 1e9


def in_fresh_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
