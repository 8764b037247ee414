"""How far the data of two problems lie apart."""

from fractions import Fraction

from ...arithmetic import Matrix, Vector
from ...problems.bounds import Bounds
from ...problems.posed import Posed


def distance_between(first: Posed, second: Posed) -> Fraction:
    """The largest difference between corresponding numbers. All else must be the same."""
    return _distance(first.fields(), second.fields())


def _distance(a: object, b: object) -> Fraction:
    if a is b:
        return Fraction(0)
    if isinstance(a, dict) and isinstance(b, dict) and a.keys() == b.keys():
        return max(_distance(a[key], b[key]) for key in a)
    if isinstance(a, Vector) and isinstance(b, Vector) and len(a) == len(b):
        return abs(a - b).max()
    if isinstance(a, Matrix) and isinstance(b, Matrix) and a.shape == b.shape:
        gaps = (a - b).entries
        return _distance(gaps, Vector.full(len(gaps)))
    if isinstance(a, Bounds) and isinstance(b, Bounds):
        masks = [[bounds.has_lower.tolist(), bounds.has_upper.tolist()] for bounds in (a, b)]
        return max(_distance(a.lower, b.lower), _distance(a.upper, b.upper), _distance(*masks))
    if a != b:
        raise ValueError("the problems differ in more than their numbers")
    return Fraction(0)
