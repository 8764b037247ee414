"""Prove a collection of complementarity models, each from its own start.

    python -m benchmarks.models FOLDER [NAME ...] [--jobs N] [--seconds S]

FOLDER holds AMPL's text .nl files, and perhaps their .col and .row files.
Each model has a process of its own. Times are CPU seconds, without the start of Python and the imports.
"""

import math
import resource
import statistics
from dataclasses import dataclass

import verified_lcp as vl
from verified_lcp.base import clock

from .collections import attempt_apart, folder_parser, run_chosen, timed, warm_up


@dataclass
class Outcome:
    name: str
    verdict: str = "missed"
    rule: str = ""
    note: str = ""
    reading: float = math.nan
    proving: float = math.nan
    checking: float = math.nan


def attempt(path, options):
    resource.setrlimit(resource.RLIMIT_DATA, (int(options.gigabytes * 1e9),) * 2)
    warm_up()
    # With time_limit the proof would run in a worker, whose CPU time is not counted here.
    clock.DEFAULT_SECONDS = options.seconds
    found = Outcome(path.stem)
    found.reading, model = timed(vl.read_problem, path)
    found.proving, result = timed(vl.certify, model)
    proved = result.nearby if result.status == "undecided" else result
    if proved is None:
        found.note = result.message
        return found
    found.checking, verdict = timed(vl.check, proved.certificate())
    if verdict.accepted:
        found.verdict, found.rule = result.status if proved is result else "nearby", proved.rule or ""
    else:
        found.note = f"REJECTED: {verdict.reason}"
    return found


def in_own_process(path, options):
    found, times = attempt_apart(attempt, Outcome, path, options)
    print(f"{found.name:18} {found.verdict:11} {found.rule:14} {times}  {found.note}".rstrip(), flush=True)
    return found


def summary(outcomes):
    proved = [found for found in outcomes if found.verdict not in ("missed", "nearby")]
    yield f"Proved {len(proved)} of {len(outcomes)}"
    for verdict in "nearby", "missed":
        names = [found.name for found in outcomes if found.verdict == verdict]
        yield f"{verdict.capitalize()}: {', '.join(names) or 'none'}"
    for stage in ("proving", "checking") if proved else ():
        seconds = {found.name: getattr(found, stage) for found in proved}
        slowest, median = max(seconds, key=seconds.get), statistics.median(seconds.values())
        yield f"{stage.capitalize()}: median {median:.2f} s, at most {seconds[slowest]:.1f} s ({slowest})"


def main():
    options = folder_parser(__doc__, seconds=20).parse_args()
    outcomes = run_chosen(in_own_process, sorted(options.folder.glob("*.nl")), options)
    print(*summary(outcomes), sep="\n")


if __name__ == "__main__":
    main()
