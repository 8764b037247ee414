"""Rebuild Tables 1 and 2 of Elfoutayeni and Khaladi (2013) from certificates, beside the published ones.

With a folder as its argument, it also saves a certificate of each example there.
"""

import sys
from fractions import Fraction
from pathlib import Path

import verified_lcp as vl
from verified_lcp.testing import paper_diagonal, paper_tridiagonal

# For each example: the problem, b in the start box [0, b], and the paper's step count and intervals.
PUBLISHED = {
    "example1": (
        paper_tridiagonal(),
        3,
        20,
        "2.499997 2.499999 0.000017 0.000025 2.499999 2.499999 0.000078 0.000099",
    ),
    "example2_n3": (paper_diagonal(3), 3, 7, "2.999992 2.999997 1.444446 1.444449 0.999994 0.999997"),
    "example2_n5": (
        paper_diagonal(5),
        5,
        13,
        "4.999992 4.999995 2.555552 2.555556 1.666666 1.666667 1.250000 1.250005 1.000005 1.000009",
    ),
    "example2_n7": (
        paper_diagonal(7),
        7,
        27,
        "7.000002 7.000009 3.499994 3.500045 2.333333 2.333334 "
        "1.750012 1.750017 1.399992 1.400004 1.166665 1.166669 1.000003 1.000011",
    ),
}


misses = total = 0
for name, (case, b, steps, table) in PUBLISHED.items():
    last = {
        form: [*vl.iterate(case.M, case.q, (0, b), "1e-6", form)][-1]
        for form in ("printed", "range", "scaled", "auto")
    }
    ours = ", ".join(f"{form} {step.status} at k = {step.k}" for form, step in last.items())
    print(f"\n{name}: the paper reports k = {steps}; here {ours}\n")
    # The range form is what the paper's proof describes. The report checks every iterate before it prints.
    result = last["range"].result()
    print(vl.format_report(result, digits=8))
    if len(sys.argv) > 1:
        result.save(Path(sys.argv[1]) / f"{name}.json")
    ends = table.split()
    print(f"{'exact':>7}  as published")
    for x, lower, upper in zip(result.exact(), ends[::2], ends[1::2], strict=True):
        missed = not Fraction(lower) <= x <= Fraction(upper)
        misses, total = misses + missed, total + 1
        print(f"{x!s:>7}  [{lower}, {upper}]{'  misses' * missed}")
print(f"\n{misses} of the {total} published intervals miss the exact solution.")
