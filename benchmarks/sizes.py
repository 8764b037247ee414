"""Time and memory at growing sizes. Each runs in a process of its own, so that the peak is its own."""

import numpy as np
from scipy.sparse.linalg import splu

import verified_lcp as vl

from . import problems
from .measure import peak_gigabytes, timed


def proved(result, width=None):
    assert result.status == "exists", result.message
    assert width is None or result.width < width
    return result


def certify(family, size, guess=None):
    """Seconds, peak gigabytes, n, and a guess as a float solver might give it."""
    proved(vl.certify(*getattr(problems, family)(20)))
    problem = getattr(problems, family)(size)
    seconds, result = timed(lambda: vl.certify(*problem, guess=guess))
    peak = peak_gigabytes()
    return seconds, peak, len(problem[1]), proved(result, 1e-10).to_numpy()[0].astype(np.float32)


def factorise(size):
    splu(problems.obstacle(20)[0].tocsc())
    M = problems.obstacle(size)[0].tocsc()
    return timed(lambda: splu(M))[0]
