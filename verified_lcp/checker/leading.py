"""The zero of a large dense linear system, enclosed from the leading bits of its data.

An exact product C J costs several times more than one of short integers. See proofs/products.md.
"""

from math import isqrt
from operator import mul

from .budget import multiply, quotient, spend, spend_on
from .matrices import Matrix
from .products import dense_product
from .vectors import Vector

FROM_ENTRIES = 100**2  # of J; with fewer, or if it is sparse, the exact product is quick


def distance_to_zero(J: Matrix, w: Vector, C: Matrix) -> Vector | None:
    """Prove J regular, and return a bound on abs(z) where J z + w = 0. None proves nothing.

    C should be near the inverse of J. It only guides the choice of R, shifts and v, and any choice is sound.
    """
    n = J.width
    if len(J.values) < max(FROM_ENTRIES, n * n // 8):
        return None
    rows, inverse = J.full_rows(), C.full_rows()
    sizes = [sum(map(abs, row)).bit_length() for row in rows]
    grid = [1 << size - min(sizes) for size in sizes]
    spend_on(3 * n * n, C.values.bits, max(sizes) - min(sizes))
    reach = [sum(map(mul, map(abs, row), grid)) for row in inverse]
    one = multiply(C.denominator, J.denominator)
    shift = max(1, one.bit_length() - (n * min(reach)).bit_length() + 6)
    shifts = [shift + size - min(sizes) for size in sizes]
    for spare in (0, 4):
        # The rounding of J takes half of each margin, and that of C about an eighth; less with spare bits.
        v = [quotient(n * u << shift + spare, one) + 1 for u in reach]
        spend_on(2 * n * n, J.values.bits, max(v).bit_length())
        A = _rounded(rows, v, shifts)
        wanted = isqrt(sum(sum(map(mul, row, row)) for row in A[::8]) * 8 // n).bit_length() + 1 + spare
        R = _rounded(inverse, grid, [max(1, u.bit_length() - wanted) for u in reach])
        if margins := _margins(R, A):
            # N = R diag(2^-shifts) J diag(v) is dominant, and N y = b gives abs(y) <= max(abs(b) / margins).
            top = max(shifts)
            spend_on(n * n, w.bits + top, wanted)
            scaled = [entry << top - own for entry, own in zip(w.numerators, shifts, strict=True)]
            pairs = zip(R, margins, strict=True)
            y = 1 + max(quotient(abs(sum(map(mul, row, scaled))) << 64, margin) for row, margin in pairs)
            return Vector(v, w.denominator << top + 64).scaled(multiply(y, J.denominator))
    return None


def _rounded(rows: list[list[int]], factors: list[int], shifts: list[int]) -> list[list[int]]:
    """Round each rows[i][j] factors[j] / 2^shifts[i] to a nearest integer."""
    result = []
    for row, shift in zip(rows, shifts, strict=True):
        spend(100 * len(row), shift * len(row) // 8)
        half = 1 << shift - 1
        result.append([entry + half >> shift for entry in map(mul, row, factors)])
    return result


def _margins(R: list[list[int]], A: list[list[int]]) -> list[int] | None:
    """By how much each row of R B is dominant, for every B within 1/2 of A. None unless all are."""
    margins = []
    for i, row in enumerate(dense_product(R, A)):
        margins.append(2 * abs(row[i]) - sum(map(abs, row)) - (len(A) * sum(map(abs, R[i])) + 1) // 2)
        if margins[-1] <= 0:
            return None
    return margins
