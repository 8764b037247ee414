"""One parameter t, on which q and the bounds depend affinely and M does not. See proofs/paths.md."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple, cast

from ..exact.series import Ring, Series
from ..exact.vectors import Bounds, Box, Vector, aligned
from ..reading import decode
from ..reading.problems import Lcp, Model
from ..refusal import require, require_all
from .affine import is_affine
from .convexity import Convexity
from .existence import Existence, check_existence
from .models import linear_model
from .parts import Cube, Part, state_of, states_of
from .reduced import reduce
from .semidefinite import check_only_solution, check_semidefinite
from .trees import Region, Steps
from .uniqueness import Monotone, check_uniqueness


class Line(Sequence[Series]):
    """The entries of middle + s change ± error, made when they are asked for."""

    def __init__(self, ring: Ring, middle: Vector, change: Vector, error: Vector) -> None:
        self.ring, (self.parts, self.denominator) = ring, aligned(middle, change, error)

    def __len__(self) -> int:
        return len(self.parts[0])

    def __getitem__(self, j: Any) -> Any:
        # In lowest terms, so that whether it is rounded does not depend on the other entries.
        entry = Vector([part[j] for part in self.parts], self.denominator)
        denominator, *coefficients, error = entry.lowest_terms()
        return Series(self.ring, coefficients, error, denominator)


@dataclass(frozen=True)
class End:
    """At this t, Z holds a solution of the problem."""

    t: Fraction
    problem: Lcp
    Z: Box

    def conditions(self) -> Iterator[tuple[bool, bool, bool, bool]]:
        """For each index, whether these are proved: x = l, x = u, w >= 0 and w <= 0."""
        bounds, Z = self.problem.bounds, self.Z
        on_lower = [not above for above in bounds.above_lower(Z.upper)]
        on_upper = [not below for below in bounds.below_upper(Z.lower)]
        nonnegative, nonpositive = bounds.below_upper(Z.upper), bounds.above_lower(Z.lower)
        if not Z.radius.bits:
            W = linear_model(self.problem, Z).range()
            nonnegative = list(map(max, nonnegative, W.lower.nonnegative()))
            nonpositive = list(map(max, nonpositive, (-W.upper).nonnegative()))
        return zip(on_lower, on_upper, nonnegative, nonpositive, strict=True)


class Around(NamedTuple):
    """One lcp with radii for all t in a part. x is its z + s change, for s from -1 to 1."""

    cube: Cube
    problem: Lcp
    change: Vector


class Segments:
    """The problem at each t lies on the line through those at the two ends of the range."""

    def __init__(self, model: Model, ring: Ring) -> None:
        require(
            len(model.parameters) == 1 and is_affine(model), "path-affine", "the problem is not affine in t"
        )
        self.n, self.ring, (_, self.lo, self.hi) = model.n, ring, model.parameters[0]
        require(self.lo < self.hi, "path-range", "the range is a single point")
        witness = {"model": {"bits": ring.bits, "linear": True}}
        ends = [reduce(model.restricted([(t, t)]), witness)[0] for t in (self.lo, self.hi)]
        require(not any(end.error.bits for end in ends), "path-rational", "the bounds must be rational")
        self.first, last = (cast(Lcp, end.problem) for end in ends)
        moving = ([end.q, end.q_radius, end.bounds.lower, end.bounds.upper] for end in (self.first, last))
        self.lines = [(start, end - start) for start, end in zip(*moving, strict=True)]
        self.uncertain = self.first.uncertain or last.uncertain
        self.monotone: Monotone | None = None
        self.convexity: Convexity | None = None
        self.is_unique = False

    def at(self, t: Fraction) -> Lcp:
        share, first = (t - self.lo) / (self.hi - self.lo), self.first
        q, radius, lower, upper = (
            start + change.scaled(share) if change.bits else start for start, change in self.lines
        )
        bounds = Bounds(lower, upper, first.bounds.has_lower, first.bounds.has_upper)
        return replace(first, q=q, q_radius=radius, bounds=bounds, uncertain=self.uncertain)

    def check_uniqueness(self, value: object) -> bool:
        """Return whether that settles it. A semidefinite M still needs each solution to be isolated."""
        rules = ["contraction", "monotone", "P", "eliminated", "semidefinite"]
        if decode.tag(value, "uniqueness", "rule", rules) == "semidefinite":
            found = decode.fields(value, "uniqueness", ["rule", "convexity"])
            self.convexity = check_semidefinite(self.first, found["convexity"])
        else:
            self.monotone, self.is_unique = check_uniqueness(self.first, value), True
        return self.is_unique

    def part(self, cube: Cube, value: object) -> Part:
        (a, b), rule = cube[0], decode.tag(value, "a part", "rule", ["segment", "box", "tree"])
        if rule == "tree":
            tree = decode.fields(value, "a part", ["rule", "tree"])["tree"]
            _RefutingSteps(self.at((a + b) / 2), self.at(a), self.at(b)).walk(tree)
            return Part(cube, "no_solution", is_open=a < b)
        if rule == "box":
            existence = decode.fields(value, "a part", ["rule", "existence"])["existence"]
            around = self.around(cube)
            return self.box(around, check_existence(around.problem, existence, self.monotone).enclosure)
        found = decode.fields(value, "a part", ["rule", "ends"], ["isolated"])
        first, last = map(self._end, (a, b), decode.items(found["ends"], "ends", 2))
        part = self.segment(first, last)
        if "isolated" in found:
            require(part.is_exact, "isolated-exact", "'isolated' needs exact ends")
            self._check_isolated(first, last, found["isolated"])
        return replace(part, is_isolated="isolated" in found)

    def _end(self, t: Fraction, existence: object) -> End:
        problem = self.at(t)
        return End(t, problem, check_existence(problem, existence, self.monotone).enclosure)

    def segment(self, first: End, last: End) -> Part:
        """Where both solutions meet one set of linear conditions, so does each point between them."""
        states, fits = [], []
        for one, other in zip(first.conditions(), last.conditions(), strict=True):
            on_lower, on_upper, nonnegative, nonpositive = map(min, one, other)
            states.append({state_of(on_lower, on_upper)})
            fits.append((on_upper or nonnegative) and (on_lower or nonpositive))
        require_all(fits, "segment-pattern", "the two ends are not proved to share a condition at index {}")
        A, B, length = first.Z.take(range(self.n)), last.Z.take(range(self.n)), last.t - first.t
        change, slopes = B.midpoint - A.midpoint, []
        if length:
            rate, error = change.scaled(1 / length), (A.radius + B.radius).scaled(1 / length)
            slopes.append(Line(self.ring, rate, Vector.filled(0, self.n), error))
        else:
            require(not change.bits, "segment-point", "a part of length 0 has two different ends")
        x = Line(self.ring, (A.midpoint + B.midpoint).halved(), change.halved(), A.radius.maximum(B.radius))
        is_exact = not (first.Z.radius.bits or last.Z.radius.bits)
        return Part([(first.t, last.t)], "exists", x, states, slopes, is_exact)

    def _check_isolated(self, first: End, last: End, value: object) -> None:
        """Inside an exact segment, every point touches the same limits as the middle one."""
        require(self.convexity is not None, "isolated-semidefinite", "'isolated' needs that uniqueness rule")
        t, x = (first.t + last.t) / 2, (first.Z.lower + last.Z.lower).halved()
        middle = End(t, self.at(t), Box(x, x))
        for end, entry in zip((first, middle, last), decode.items(value, "isolated", 3), strict=True):
            multipliers = decode.fields(entry, "each of isolated", [], ["multipliers"])
            witness = {"rule": "semidefinite", "convexity": self.convexity, **multipliers}
            check_only_solution(end.problem, Existence(end.Z), witness)

    def around(self, cube: Cube) -> Around:
        (a, b), has_lower = cube[0], self.first.bounds.has_lower
        first, middle, last = map(self.at, (a, (a + b) / 2, b))
        low, high = last.bounds.lower - middle.bounds.lower, last.bounds.upper - middle.bounds.upper
        alike = zip((low - high).numerators, has_lower, middle.bounds.has_upper, strict=True)
        require_all((not all(entry) for entry in alike), "box-moves-alike", "the bounds of x[{}] move apart")
        change, M, R = low.where(has_lower, high), middle.M, middle.M_radius
        radius = (
            abs(last.q - middle.q + M.times(change))
            + R.times(abs(change))
            + first.q_radius.maximum(last.q_radius)
        )
        return Around(cube, replace(middle, q_radius=radius, uncertain=True), change)

    def box(self, around: Around, Z: Box) -> Part:
        """Z holds a solution for each problem `around` the part. With uniqueness, that is continuous."""
        require(self.is_unique, "box-unique", "a box needs a proof of uniqueness for M")
        (cube, problem, change), own = around, range(self.n)
        off_lower, off_upper = problem.bounds.above_lower(Z.lower), problem.bounds.below_upper(Z.upper)
        is_point = [not radius for radius in Z.radius.numerators]
        x = Line(self.ring, Z.midpoint.take(own), change.take(own), Z.radius.take(own))
        return Part(cube, "exists", x, list(map(states_of, off_lower, off_upper, is_point)))


def with_slopes(before: Part, part: Part, after: Part) -> Part:
    """A unique solution has one slope for each pattern of states. A box may have only its neighbours'."""
    if part.slopes is not None:
        return part
    segments = [other for other in (before, after) if other.slopes]
    known = [other.states for other in segments]
    patterns: list[list[set[str]]] = [part.states]
    doubts = [i for i, states in enumerate(part.states) if len(states) > 1]
    if len(doubts) == 1:
        (i,) = doubts
        patterns = [[*part.states[:i], {state}, *part.states[i + 1 :]] for state in part.states[i]]
    if not all(pattern in known for pattern in patterns):
        return part
    return replace(part, slopes=[slope for other in segments for slope in other.slopes or ()])


class _RefutingSteps(Steps):
    """A tree for the middle of a part. Each largest value is convex in t, so its ends bound it in between."""

    def __init__(self, middle: Lcp, *ends: Lcp) -> None:
        super().__init__(middle, (), (), game=False)
        self.ends = [Steps(end, (), (), game=False) for end in ends]

    def combine(self, region: Region, value: object) -> list[Region]:
        y = decode.vector(value, "y", self.problem.n)
        largest = max(end.largest(region, y) for end in self.ends)
        require(largest <= 0, "path-refuted", "the largest value is positive at an end of the part")
        return super().combine(region, value)
