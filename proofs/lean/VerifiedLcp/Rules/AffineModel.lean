import VerifiedLcp.Exact.Radii
/-! # The range of f on a box, and the step x - C f(x) -/
namespace VerifiedLcp

/-- The midpoint and radius of a box, f at the midpoint, and how far the radii can move f on the box. -/
structure AffineModel where
  (mid radius w error : Vec)

namespace LcpData
variable (p : LcpData)

def model (X : BoxData) : AffineModel :=
  let mid := table p.n fun i => (X i).mid
  let radius := table p.n fun i => (X i).radius
  ⟨mid, radius, table p.n (p.w mid), p.error fun j => (mid j).abs + radius j⟩

def range (m : AffineModel) (i : Nat) : Interval := .around (m.w i) ((p.M i).spread p.n m.radius + m.error i)

/-- How far the radii can move c'f on the box. -/
def combinedError (m : AffineModel) (c : Row) : Q := if p.radii.isSome then c.spread p.n m.error else 0

/-- Entry `i` of the step, where `c` is row `i` of C. The row of I - C M is formed before the box enters. -/
def step (m : AffineModel) (c : Row) (i : Nat) : Interval :=
  .around (m.mid i - c.dot p.n m.w) ((Row.sub [(i, 1)] (c.times p.n p.M)).spread p.n m.radius + p.combinedError m c)

/-- The box from clamp(centre - radius) to clamp(centre + radius). -/
def trialBox (centre radius : Vec) : Check BoxData := do
  p.checkWithin centre "centre-bounds"
  requireAll p.n (fun i => 0 ≤ radius i) "radius-nonnegative"
  return table p.n fun i => p.clampEnds i (.around (centre i) (radius i))

variable {K : Type} [OrderedField K] {p} {L : Lcp K} {X : BoxData} {x : Nat → K} {i : Nat}

theorem Covers.model_error (h : p.Covers L) (hx : (X.to K).Has p.n x) (hi : i < p.n) :
    abs (L.w x i - (p.to K).w x i) ≤ ((p.model X).error i).to K :=
  h.w_within_error (hi := hi) fun j hj => by
    have := Interval.Has.near_mid (hx j hj)
    in_field K; clear hx; grind only [abs]

theorem Covers.combined_error (h : p.Covers L) (hx : (X.to K).Has p.n x) (c : Row) :
    abs ((sum p.n fun k => c.to K k * L.w x k) - sum p.n fun k => c.to K k * (p.to K).w x k) ≤
      (p.combinedError (p.model X) c).to K := by
  unfold combinedError; split
  · exact Std.le_trans (Std.le_of_eq (congrArg abs (by termwise))) (Row.abs_le_spread _ _ fun _ => h.model_error hx)
  next exact =>
    rw [sum_congr fun k hk => by rw [h.w_exact (by simpa using exact) x hk], Q.to_zero, sub_self]
    grind only [abs]

theorem Covers.range_has (h : p.Covers L) (hx : (X.to K).Has p.n x) (hi : i < p.n) :
    (p.range (p.model X) i).Has (L.w x i) := by
  have own : abs ((p.to K).w x i - ((p.model X).w i).to K) ≤ ((p.M i).spread p.n (p.model X).radius).to K := by
    simp only [model, table_get, to_w, Lcp.w_sub]
    exact Row.abs_le_spread _ _ fun j hj => Interval.Has.near_mid (hx j hj)
  have := h.model_error hx hi
  simp only [range, Interval.has_around, Q.to_add, abs_le] at own this ⊢; clear hx; grind only

theorem Covers.step_has (h : p.Covers L) (hx : (X.to K).Has p.n x) (c : Row) (hi : i < p.n) :
    (p.step (p.model X) c i).Has (x i - sum p.n fun k => c.to K k * L.w x k) := by
  have own : abs (x i - (sum p.n fun k => c.to K k * (p.to K).w x k) -
      ((p.model X).mid i - c.dot p.n (p.model X).w).to K) ≤
      ((Row.sub [(i, 1)] (c.times p.n p.M)).spread p.n (p.model X).radius).to K := by
    simp only [model, table_get, Q.to_sub, Row.to_dot, to_w]
    refine Std.le_trans (Std.le_of_eq (congrArg abs ?_))
      (Row.abs_le_spread _ _ fun j hj => Interval.Has.near_mid (hx j hj))
    have identity := mulVec_diagonal (f := fun _ => 1) (x := fun j => x j - (X j).mid.to K) hi
    have product := (p.to K).combination_sub (c.to K) x fun j => (X j).mid.to K
    in_field K
    simp only [mulVec, Mat.to, sub_mul _ (sum _ _), ← sum_sub] at *
    grind only
  have := h.combined_error hx c
  simp only [step, Interval.has_around, Q.to_add, abs_le] at own this ⊢; clear hx; grind only

theorem Covers.diagonal_step_has (h : p.Covers L) (hx : (X.to K).Has p.n x) (d : Q) (hi : i < p.n) :
    (p.step (p.model X) [(i, d)] i).Has (x i - d.to K * L.w x i) := by
  have := h.step_has hx [(i, d)] hi
  rw [sum_single hi (by simp; grind)] at this; simpa using this

end LcpData

variable {K : Type} [OrderedField K]

/-- The box is not empty, and lies within the bounds. -/
def Lcp.Admits (p : Lcp K) (X : Box K) : Prop := ∀ i < p.n,
  X.lo i ≤ X.hi i ∧ Between (p.lower i) (p.upper i) (X.lo i) ∧ Between (p.lower i) (p.upper i) (X.hi i)

theorem LcpData.trialBox_admitted {p : LcpData} {centre radius : Vec} {X : BoxData} {M : Nat → Nat → K} {q : Nat → K}
    (h : p.trialBox centre radius = .ok X) : (p.withData M q).Admits (X.to K) := by
  passed [trialBox] at h
  obtain ⟨within, nonnegative, rfl⟩ := h
  intro i hi
  have ordered := (within_of_check K within i hi).ordered
  have := nonnegative i hi
  simp only [table_get, clampEnds, Interval.around]; in_field K at this ⊢
  exact ⟨clamp_mono _ _ (by grind only), ordered.between_clamp _, ordered.between_clamp _⟩

end VerifiedLcp
