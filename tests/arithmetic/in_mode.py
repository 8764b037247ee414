"""Run trials with the processor in another mode, and print those that fail. Arguments: library, mode."""

import ctypes
import sys
from contextlib import contextmanager

from tests.arithmetic import trials
from tests.arithmetic.data import KINDS

MODES = ["nearest", "downward", "upward", "toward zero", "flush"]


def _probe(one=1.0, least=5e-324):
    small = one / 2**60
    return [(one + small).hex(), (one - small).hex(), (-one - small).hex(), least * one == 0]


def failures(library, name):
    @contextmanager
    def mode():
        library.set_mode(MODES.index(name))
        try:
            yield
        finally:
            library.set_mode(0)

    usual = _probe()
    with mode():
        if _probe() == usual:
            yield "the mode has no effect"
    for kind in KINDS:
        for sparse in False, True:
            found, truth = trials.product(kind, "fraction", sparse, mode, bound=False)
            holds = {"exact product": found.equals(truth)}
            for trial in trials.product, trials.defect:
                found, truth = trial(kind, "some subnormal" if sparse else "positive", sparse, mode)
                holds[trial.__name__] = truth <= found
            found, truth = trials.dominance(kind, "triangular", sparse, mode)
            holds["dominance"] = found <= truth
            yield from (f"{trial}: {kind}, {sparse=}" for trial, held in holds.items() if not held.all())


if __name__ == "__main__":
    for failure in failures(ctypes.CDLL(sys.argv[1]), sys.argv[2]):
        print(failure)
