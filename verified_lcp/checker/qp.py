"""Quadratic programs: the KKT conditions, the multipliers, the objective and convexity."""

from operator import lt

from . import decode
from .matrices import Matrix
from .problems import NO_RADIUS, Lcp, Qp
from .products import product
from .refusal import require, require_all
from .uniqueness import check_monotone
from .vectors import Bounds, Box, Vector


def _sides(problem: Qp) -> list[tuple[int, int]]:
    """Return the row and the sign of each side."""
    bounds = problem.bounds
    sides = []
    for i, fixed in enumerate(bounds.fixed):
        if bounds.has_lower[i] and not fixed:
            sides.append((i, -1))
        if bounds.has_upper[i]:
            sides.append((i, 1))
    return sides


def kkt_problem(problem: Qp) -> Lcp:
    """Return the lcp whose solutions are the KKT points, each followed by its multipliers."""
    n, bounds, sides = problem.n, problem.bounds, _sides(problem)
    rows, signs, size = [i for i, _ in sides], Vector([sign for _, sign in sides]), n + len(sides)
    G = problem.A.submatrix(rows, range(n)).rows_scaled(signs)
    h = signs * bounds.upper.take(rows).where(signs.positive(), bounds.lower.take(rows))
    M = Matrix.blocks((problem.P, G.transposed), (-G, Matrix.zero(len(sides), len(sides))))
    zero, signed = Vector.filled(0, size), [False] * n + [not bounds.fixed[i] for i in rows]
    return Lcp.certain(M, Vector.joined([problem.c, h]), Bounds(zero, zero, signed, [False] * size))


def check_multipliers(problem: Qp, enclosure: Box, value: object) -> None:
    """The claimed box holds each row's sum of signed multipliers, given an enclosure for the KKT lcp."""
    claimed = decode.box(value, "claim.multipliers", problem.A.height)
    rows: list[dict[int, int]] = [{} for _ in range(problem.A.height)]
    for k, (i, sign) in enumerate(_sides(problem)):
        rows[i][problem.n + k] = sign
    S = Matrix.of(rows, len(enclosure.lower), 1)
    y = Box.around(S.times(enclosure.midpoint), S.absolute.times(enclosure.radius))
    require_all(y.inside(claimed), "multipliers-enclosed", "claim.multipliers[{}] misses proved values")


def check_objective(problem: Qp, box: Box, value: object) -> Box:
    """The claimed pair, which is returned, holds the objective at every point of the box."""
    claimed = decode.box([value], "claim.objective", 1)
    m, r = box.midpoint, box.radius
    Pm = problem.P.times(m)
    middle = (m * (Pm.halved() + problem.c)).total()
    spread = (r * (abs(Pm + problem.c) + problem.P.absolute.times(r).halved())).total()
    enclosed = claimed.lower[0] <= middle - spread and middle + spread <= claimed.upper[0]
    require(enclosed, "objective-enclosed", "claim.objective does not hold the objective's range on the box")
    return claimed


def check_convexity(P: Matrix, value: object) -> None:
    """Prove that P = [I W]' P_KK [I W] with P_KK positive definite, so that P is positive semidefinite."""
    place = "witness.convexity"
    found = decode.fields(value, place, ["basis"], ["definite", "combination"])
    K = decode.indices(found["basis"], f"{place}.basis", P.width)
    require(all(map(lt, K, K[1:])), "basis-rises", "the basis must rise strictly")
    if not K:
        decode.fields(value, place, ["basis"])
        require(len(P.values) == 0, "convexity-zero", "the basis is empty, but P is not 0")
        return
    N = sorted(set(range(P.width)).difference(K))
    decode.fields(value, place, ["basis", "definite", "combination"] if N else ["basis", "definite"])
    P_KK = P.submatrix(K, K)
    proved = check_monotone(P_KK, NO_RADIUS, found["definite"], f"{place}.definite")
    equal = not any((proved.row_scale - proved.column_scale).numerators)
    require(equal, "convexity-equal-scales", "row_scale and column_scale differ")
    if N:
        W = decode.matrix(found["combination"], f"{place}.combination", len(K), len(N))
        spanned = product(P_KK, W).equal_rows(P.submatrix(K, N))
        require_all(spanned, "convexity-basis-rows", "row {} of P_KK W differs from that of P_KN")
        spanned = product(P.submatrix(N, K), W).equal_rows(P.submatrix(N, N))
        require_all(spanned, "convexity-other-rows", "row {} of P_NK W differs from that of P_NN")
