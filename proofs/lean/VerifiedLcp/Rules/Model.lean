import VerifiedLcp.Exact.Data
/-! # The range of f on a box, and the step x - C f(x) -/
namespace VerifiedLcp

/-- The midpoint and radius of a box, and f at the midpoint. -/
structure Model where
  (mid radius w : Vec)

namespace LcpData
variable (p : LcpData)

def model (X : BoxData) : Model :=
  let mid := table p.n fun i => (X i).mid
  ⟨mid, table p.n fun i => (X i).radius, table p.n (p.w mid)⟩

def range (m : Model) (i : Nat) : Interval := .around (m.w i) ((p.M i).spread p.n m.radius)

/-- Entry `i` of the step, where `c` is row `i` of C. The row of I - C M is formed before the box enters. -/
def step (m : Model) (c : Row) (i : Nat) : Interval :=
  .around (m.mid i - c.dot p.n m.w) ((Row.sub [(i, 1)] (c.times p.n p.M)).spread p.n m.radius)

/-- The box from clamp(centre - radius) to clamp(centre + radius). -/
def trialBox (centre radius : Vec) : Check BoxData := do
  p.checkWithin centre "centre-bounds"
  requireAll p.n (fun i => 0 ≤ radius i) "radius-nonnegative"
  return table p.n fun i => p.clampEnds i (.around (centre i) (radius i))

variable {K : Type} [OrderedField K] {X : BoxData} {x : Nat → K} {i : Nat}

theorem range_has (hx : (X.to K).Has p.n x) (i : Nat) : (p.range (p.model X) i).Has ((p.to K).w x i) := by
  simp only [range, model, table_get, Interval.has_around, to_w, Lcp.w_sub]
  exact Row.abs_le_spread _ _ fun j hj => Interval.Has.near_mid (hx j hj)

theorem step_has (hx : (X.to K).Has p.n x) (c : Row) (hi : i < p.n) :
    (p.step (p.model X) c i).Has (x i - sum p.n fun k => c.to K k * (p.to K).w x k) := by
  simp only [step, model, table_get, Interval.has_around, Q.to_sub, Row.to_dot, to_w]
  refine Std.le_trans (Std.le_of_eq (congrArg abs ?_))
    (Row.abs_le_spread _ _ fun j hj => Interval.Has.near_mid (hx j hj))
  have identity := mulVec_diagonal (f := fun _ => 1) (x := fun j => x j - (X j).mid.to K) hi
  have product := (p.to K).combination_sub (c.to K) x fun j => (X j).mid.to K
  in_field K
  simp only [mulVec, Mat.to, (by grind only : ∀ a b c : K, (a - b) * c = a * c - b * c) _ (sum _ _), ← sum_sub] at *
  grind only

theorem diagonal_step_has (hx : (X.to K).Has p.n x) (d : Q) (hi : i < p.n) :
    (p.step (p.model X) [(i, d)] i).Has (x i - d.to K * (p.to K).w x i) := by
  have := p.step_has hx [(i, d)] hi
  rw [sum_single hi (by simp; grind)] at this; simpa using this

end LcpData

variable {K : Type} [OrderedField K]

/-- The box is not empty, and lies within the bounds. -/
def Lcp.Admits (p : Lcp K) (X : Box K) : Prop := ∀ i < p.n,
  X.lo i ≤ X.hi i ∧ Between (p.lower i) (p.upper i) (X.lo i) ∧ Between (p.lower i) (p.upper i) (X.hi i)

variable (K) in
theorem LcpData.trialBox_admitted {p : LcpData} {centre radius : Vec} {X : BoxData}
    (h : p.trialBox centre radius = .ok X) : (p.to K).Admits (X.to K) := by
  passed [trialBox] at h
  obtain ⟨within, nonnegative, rfl⟩ := h
  intro i hi
  have ordered := (within_of_check K within i hi).ordered
  have := nonnegative i hi
  simp only [table_get, clampEnds, Interval.around]; in_field K at this ⊢
  exact ⟨clamp_mono _ _ (by grind only), ordered.between_clamp _, ordered.between_clamp _⟩

end VerifiedLcp
