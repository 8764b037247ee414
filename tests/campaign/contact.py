"""The campaign's share for friction, matrices in factors, and nearby problems."""

from fractions import Fraction

import numpy as np

import verified_lcp as vl
from tests import oracle
from verified_lcp.proof.certificate import problem_document

from . import problems

_COEFFICIENTS = [
    (-1, 1),
    (Fraction(-1, 3), Fraction(1, 3)),
    (-2, 1),
    (0, 2),
    (0, 0),
    (1, 3),
    (-2, -1),
    (1, 1),
]


def _friction(rng, bounds):
    normals = [j for j, (lower, _) in enumerate(bounds) if lower is not None and lower >= 0][
        : rng.randint(1, 2)
    ]
    index = [rng.choice([-1, *normals * 3]) if i not in normals else -1 for i in range(len(bounds))]
    return index, [rng.choice(_COEFFICIENTS) if j >= 0 else own for j, own in zip(index, bounds, strict=True)]


def contact(rng):
    n, m = rng.randint(1, 5), rng.randint(1, 3)
    bounds, index = problems.random_bounds(rng, n), None
    if factored := rng.random() < 0.6:
        J = problems.integers(rng, n, m)
        M = vl.Gram(
            J, rng.choice([None, [rng.randint(0, 3) for _ in range(m)], problems.integers(rng, m, m)])
        )
        q = J.astype(float) @ [rng.randint(-9, 9) / 10 for _ in range(m)]
    else:
        M = problems.matrix(rng, rng.choice(["small", "definite", "singular"]), n)
    if not factored or rng.random() < 0.4:
        q = problems.integers(rng, n, size=3)
    if not factored or rng.random() < 0.5:
        index, bounds = _friction(rng, bounds)
    guess = [rng.randint(-4, 4) / 2 for _ in range(n)] if rng.random() < 0.3 else None
    options = {
        "bits": rng.choice([None, None, 4, 200]),
        "width": rng.choice([None, None, 0, Fraction(1, 10**30)]),
    }
    result = vl.certify(
        M, q, *zip(*bounds, strict=True), guess, friction_index=index, time_limit=20, **options
    )
    assert result.status != "undecided"
    if result.box:
        x = result.exact()
        assert all(lo <= entry <= hi for entry, (lo, hi) in zip(x, result.box, strict=True))
        assert oracle.instances(result.certificate()["problem"])[0].has_solution([(a, a) for a in x])
        assert options["width"] is None or result.width <= options["width"]
    if result.nearby is None:
        return result
    given, changed = problem_document(result.problem), result.nearby.certificate()["problem"]
    gaps = np.subtract(oracle.vector(given.pop("q")), oracle.vector(changed.pop("q")))
    assert given == changed
    assert max(abs(gaps)) == result.nearby.distance < 1e-12
    return result.nearby
