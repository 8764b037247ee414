"""`python -m benchmarks.costs`: how much of its budget a check uses, and the time of some costly tasks."""

import time
from fractions import Fraction

import numpy as np

import verified_lcp as vl
from verified_lcp import checker

from .measure import timed
from .problems import dense, dense_path, elasticity


class Largest:
    """Stands in for the limit on memory, and keeps the largest size that is compared with it."""

    size = 0

    def __lt__(self, size):
        self.size = max(self.size, size)
        return False


def budget_row(name, result):
    certificate = result.certificate()
    with checker.budgeted(1) as budget:
        budget.memory, started = Largest(), time.process_time()
        verdict = checker.check(certificate)
    assert verdict.accepted, verdict.reason
    seconds = time.process_time() - started
    print(f"| {name} | {budget.spent:.0e} | {budget.memory.size / 1e6:.0f} MB | {seconds:.1f} |", flush=True)


def budgets():
    print("| Certificate of | Work | Largest structure | Check, s |\n|---|---|---|---|")
    budget_row("dense(1000)", vl.certify(*dense(1000)))
    budget_row("elasticity(100)", vl.certify(*elasticity(100)))
    arctangent = vl.certify_nonlinear(lambda x: [vl.atan(x[0]) - Fraction(1, 2)], [0.5], bits=40_000)
    budget_row("One equation with `atan`, at 40,000 bits", arctangent)
    budget_row("The 8,192 solutions of an LCP", vl.solve_all(-np.eye(13), np.ones(13)))
    budget_row("The 4,095 equilibria of a game", vl.equilibria(np.eye(12), np.eye(12)))


def variance_along_a_path(n=50):
    M, q, d = dense_path(n)
    t = vl.Parameter("t", 0, 1)
    variance = {"variance": lambda x: sum(x[i] * sum(M[i, j] * x[j] for j in range(n)) for i in range(n))}
    return vl.certify_path(M, q + t * d, quantities=variance)


def exact_program(n=200):
    rng = np.random.default_rng(0)
    A, (P, c) = rng.standard_normal((n, n)), dense(n)
    return vl.certify_qp((P + P.T) / 2, c, A, u=rng.random(n), width=0)


def main():
    budgets()
    print("\n| Task | Seconds |\n|---|---|")
    for task in variance_along_a_path, exact_program:
        seconds, result = timed(task)
        print(f"| {task.__name__}: {result.status} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
