"""The campaign's share for `iterate`: every form, on linear, uncertain and polynomial problems."""

import itertools
from fractions import Fraction

import verified_lcp as vl

from . import problems

FORMS = ["auto", "auto", "auto", "preconditioned", "printed", "range", "scaled"]


def _start(rng, near):
    """Wide, or narrow with the solution inside, on the edge or just outside."""
    size = rng.choice([1000, 10, 1, Fraction(1, 3), Fraction(1, 1000), Fraction(1, 10**20)])
    starts = [x - rng.choice([0, 1, 1, 1, 1, 2, 2, -1]) * size for x in near]
    return starts, [a + rng.choice([0, 1, 2, 2, 2, 3, 3]) * size for a in starts]


def _problem(rng):
    """The arguments, and a point that is often a solution."""
    if rng.random() < 0.2:
        bounds = problems.random_bounds(rng, n := rng.randint(1, 2))
        f, near = problems.polynomial(rng, n, bounds)
        given = {"M": f, "guess": near}
    else:
        M, q, bounds = problems.linear_problem(rng, rng.choice(problems.FAMILIES), n := rng.randint(1, 4))
        given = {"M": problems.as_given(rng, M), "q": q.tolist()}
    given["lower"], given["upper"] = zip(*bounds, strict=True)
    if "q" in given:
        box = vl.certify(**given, width=0).box
        near = [x for x, _ in box] if box else [rng.randint(-2, 2) for _ in range(n)]
        if rng.random() < 0.2:
            given[rng.choice(["M_radius", "q_radius"])] = Fraction(1, 10 ** rng.choice([1, 3, 30]))
    return given, near


def iterate(rng):
    given, near = _problem(rng)
    options = {
        "start": _start(rng, near) if rng.random() < 0.8 else None,
        "form": rng.choice(FORMS),
        "arithmetic": rng.choice(["arb", "mpmath"]),
        "bits": rng.choice([None, None, 2, 3, 5, 8, 24, 64, 300]),
        "tol": rng.choice([0, Fraction(1, 10**6), Fraction(1, 10**40)]),
    }
    steps = list(vl.iterate(**given, **options, max_steps=6, max_restarts=1, time_limit=5))
    assert all(a.box.holds(b.box) for a, b in itertools.pairwise(steps) if b.k)
    last = rng.choice([steps[-1], steps[-1], rng.choice(steps)])
    result = last.result()
    assert not last.exists or result.box == last.box
    assert (last.status == "excluded") == (result.status == "none_in_box")
    return result
