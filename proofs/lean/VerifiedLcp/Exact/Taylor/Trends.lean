import VerifiedLcp.Exact.Taylor.Series
import VerifiedLcp.Statement.Trends
/-! # The changes that a trend allows -/
namespace VerifiedLcp.Trend
open Lean.Grind
attribute [local instance] Semiring.natCast
variable {K : Type} [OrderedField K] {trend : Trend} {I : Interval}

theorem Relates.trans {x y z : K} (h : trend.Relates x y) (next : trend.Relates y z) : trend.Relates x z := by
  cases trend <;> simp only [Relates] at * <;> grind

/-- Every change in the interval has a sign that the trend allows. -/
def allows (I : Interval) : Trend → Bool
  | .constant => 0 ≤ I.lo ∧ I.hi ≤ 0
  | .increasing => 0 < I.lo
  | .decreasing => I.hi < 0
  | .nondecreasing => 0 ≤ I.lo
  | .nonincreasing => I.hi ≤ 0

def weak : Trend → Trend
  | .increasing => .nondecreasing
  | .decreasing => .nonincreasing
  | trend => trend

theorem relates_of_allows {y z c δ : K} (h : trend.allows I = true) (has : I.Has δ) (positive : 0 < c)
    (change : z = y + c * δ) : trend.Relates y z := by
  have := pos_mul_sign positive δ
  cases trend <;> simp only [allows, decide_eq_true_eq, Relates, Interval.Has] at h has ⊢ <;> in_field K at h <;>
    grind only

theorem relates_of_change {y z : K} (h : trend.allows I = true) (has : I.Has (z - y)) : trend.Relates y z :=
  relates_of_allows h has zero_lt_one (by grind only)

/-- The condition of the Python checker on the signs of a derivative, which may be 0 at the ends. -/
def allowsSlope (trend : Trend) (a : Series) : Bool :=
  trend.weak.allows a.range && match trend with
    | .increasing => a.error < a.terms.range.hi
    | .decreasing => a.terms.range.lo < -a.error
    | _ => true

/-- Bernstein's coefficients have the trend. -/
def ofControlPoints (trend : Trend) (P : Polynomial) : Bool :=
  let b := P.controlPoints
  let change (j k : Nat) := Interval.point (b.getD k 0 - b.getD j 0)
  trend.allows (change 0 (P.length - 1)) &&
    (List.range (P.length - 1)).all fun j => trend.weak.allows (change j (j + 1))

theorem relates_of_controlPoints {P : Polynomial} {s t : K} (h : trend.ofControlPoints P = true) (hs : abs s ≤ 1)
    (ht : abs t ≤ 1) (lt : s < t) : trend.Relates (P.value s) (P.value t) := by
  simp only [ofControlPoints, Bool.and_eq_true, List.all_eq_true, List.mem_range] at h
  have ends := relates_of_change h.1 (Interval.has_point_iff.mpr (Q.to_sub K _ _).symm)
  have each (j) (hj) := relates_of_change (h.2 j hj) (Interval.has_point_iff.mpr (Q.to_sub K _ _).symm)
  have up := bernstein_rises (n := P.length - 1) (b := fun j => (P.controlPoints.getD j 0).to K) hs ht lt
  have down := bernstein_rises (n := P.length - 1) (b := fun j => -(P.controlPoints.getD j 0).to K) hs ht lt
  have flips (y z : K) : (-y ≤ -z ↔ z ≤ y) ∧ (-y < -z ↔ z < y) := by clear up down each h; grind only
  simp only [bernstein_neg, ← Polynomial.value_controlPoints, flips] at up down
  cases trend <;> simp only [Relates, weak] at ends each ⊢
  · exact Std.le_antisymm (up fun j hj => each j hj ▸ Std.le_refl _).1 (down fun j hj => each j hj ▸ Std.le_refl _).1
  · exact (up each).2 ends
  · exact (down each).2 ends
  · exact (up each).1
  · exact (down each).1

/-- It is enough to go from c to d in equal steps. -/
theorem relates_of_steps {f : K → K} {c h : K} (N : Nat) (positive : 0 < h)
    (each : ∀ t, c ≤ t → t + h ≤ c + ((N + 1 : Nat) : K) * h → trend.Relates (f t) (f (t + h))) :
    trend.Relates (f c) (f (c + ((N + 1 : Nat) : K) * h)) := by
  induction N with
  | zero =>
    simp only [Nat.zero_add, Semiring.natCast_one, one_mul] at each ⊢; exact each c (Std.le_refl _) (Std.le_refl _)
  | succ N ih =>
    have := mul_pos (OrderedRing.pos_natCast_of_pos (R := K) (N + 1) (by omega)) positive
    rw [Semiring.natCast_succ (N + 1), right_distrib, one_mul, ← Semiring.add_assoc] at each ⊢
    generalize ((N + 1 : Nat) : K) * h = length at *
    exact (ih fun t above below => each t above (by clear ih each; grind only)).trans
      (each _ (by clear ih each; grind only) (Std.le_refl _))

end VerifiedLcp.Trend
