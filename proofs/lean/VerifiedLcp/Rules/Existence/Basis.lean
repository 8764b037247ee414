import VerifiedLcp.Algebra.Regular
import VerifiedLcp.Exact.Rows
import VerifiedLcp.Rules.Uniqueness.Monotone
/-! # The existence rule `basis`: a definite square system whose solution has the right signs on the other rows -/
namespace VerifiedLcp

structure Basis where
  centre : Vec
  rows : Array Nat
  directions : Mat
  definite : MonotoneWitness
  distance : Q
  combinations : Mat

namespace Basis

def check (p : LcpData) (b : Basis) : Check BoxData := do
  require p.radii.isNone "basis-exact-data"
  let k := b.rows.size
  let w := table p.n (p.w b.centre)
  let G := table p.n fun i => (p.M i).times p.n b.directions
  let N := table k fun r => G (b.rows.getD r 0)
  let wR := table k fun r => w (b.rows.getD r 0)
  b.definite.check k N
  b.definite.checkResidual k wR b.distance
  let s := table k fun j => b.distance * b.definite.columnScale j
  let X := table p.n fun i => Interval.around (b.centre i) ((b.directions i).spread k s)
  p.checkWithin (fun i => (X i).lo) "basis-bounds"
  p.checkWithin (fun i => (X i).hi) "basis-bounds"
  -- A listed row is combined with itself, which makes its W exactly 0.
  let listed := Mat.transpose k p.n fun r => [(b.rows.getD r 0, 1)]
  let W := table p.n fun i =>
    let Y := if (listed i).isEmpty then b.combinations i else listed i
    Interval.around (w i - Y.dot k wR) (((G i).sub (Y.times k N)).spread k s)
  requireAll p.n (fun i => (0 < (W i).hi → p.lower i == some (X i).hi) ∧ ((W i).lo < 0 → p.upper i == some (X i).lo))
    "basis-signs"
  return X

variable {K : Type} [OrderedField K]

theorem _root_.VerifiedLcp.Definite.exists_zero {k : Nat} {N : Nat → Nat → K} {R S e : Nat → K} {μ δ : K}
    (h : Definite k N R S μ) (nonnegative : 0 ≤ δ)
    (small : (sum k fun i => R i * e i * (R i * e i)) ≤ μ * δ * (μ * δ)) :
    ∃ y, (∀ r < k, mulVec k N y r = -e r) ∧ ∀ j < k, abs (y j) ≤ δ * S j := by
  have regular : NoKernel k N := fun z zero => h.eq_zero fun i hi => by simp [zero i hi, mul_zero]
  obtain ⟨y, solves⟩ := regular.onto fun r => -e r
  refine ⟨y, solves, h.error_bound (e := fun i => abs (e i)) nonnegative (fun i hi => ?_)
    (Std.le_trans (Std.le_of_eq (sum_congr fun i _ => ?_)) small)⟩
  · rw [solves i hi, ← abs_mul]; clear small solves; grind only [abs]
  · clear small solves; unfold abs; split <;> grind only

private theorem complementary_of_signs {l u : Option K} {a b c d x w : K} (low : Between l u a) (high : Between l u b)
    (hx : a ≤ x ∧ x ≤ b) (hw : c ≤ w ∧ w ≤ d) (signs : (0 < d → l = some b) ∧ (c < 0 → u = some a)) :
    Complementary l u x w := by by_bounds l u

theorem sound {p : LcpData} {L : Lcp K} {b : Basis} {X : BoxData} (h : b.check p = .ok X) (covers : p.Covers L) :
    L.SolutionIn (X.to K) := by
  passed [check, MonotoneWitness.checkResidual] at h
  obtain ⟨exact, definite, ⟨nonnegative, small⟩, low, high, signs, rfl⟩ := h
  simp only [Lcp.SolutionIn, covers.solves_exact (Option.isNone_iff_eq_none.mp exact), covers.n]
  in_field K at nonnegative small signs
  obtain ⟨y, solves, bounded⟩ := (MonotoneWitness.sound K definite).exists_zero nonnegative small
  unfold Mat.to at solves; simp only [table_get] at solves
  have bounded (j) (hj : j < b.rows.size) : abs (y j) ≤ (b.distance * b.definite.columnScale j).to K := by
    rw [Q.to_mul]; exact bounded j hj
  let x := fun i => b.centre.to K i + mulVec b.rows.size (b.directions.to K) y i
  have hx (i) : (Interval.around (b.centre i)
      ((b.directions i).spread b.rows.size fun j => b.distance * b.definite.columnScale j)).Has (x i) := by
    rw [Interval.has_around, add_sub_cancel_left]
    exact Row.abs_le_spread _ _ bounded
  have hw (i) : (p.to K).w x i =
      (p.w b.centre i).to K + sum b.rows.size fun j => ((p.M i).times p.n b.directions).to K j * y j := by
    simp only [p.to_w, Lcp.w, x, mulVec_add, mulVec_mulVec, Row.to_times]
    exact add_right_comm _ _ _
  refine ⟨x, fun i hi => complementary_of_signs (LcpData.within_of_check K low i hi)
    (LcpData.within_of_check K high i hi) (hx i) ?_ (signs i hi), fun i _ => by simp only [table_get]; exact hx i⟩
  rw [hw]
  exact Row.combined_has _ (fun r hr => (congrArg (· + _) (solves r hr)).trans (neg_add_cancel _)) bounded ..

end Basis
end VerifiedLcp
