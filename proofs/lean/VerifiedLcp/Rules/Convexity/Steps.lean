import VerifiedLcp.Rules.Uniqueness.Monotone
/-!
# Convexity: e'Pe ≥ 0

The witnesses of the format are built from four steps. A core is a congruence to a definite matrix, and
`blocks` is a congruence, by a permutation, to a direct sum.
-/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n k : Nat} {P B : Nat → Nat → K}

def checkSymmetric (n : Nat) (A : Mat) : Check Unit :=
  let A' := Mat.transpose n n A
  requireAll n (fun i => ((A i).sub (A' i)).isZero) "qp-symmetric"

variable (K) in
theorem symmetric_of_check {A : Mat} (h : checkSymmetric n A = .ok ()) : Symmetric n (A.to K) :=
  fun i hi j hj => (Row.eq_of_sub (requireAll_ok.mp h i hi) j).trans (Mat.to_transpose K _ hj hi)

inductive Convexity
  /-- A monotone witness with equal scales. -/
  | definite (witness : MonotoneWitness)
  /-- P - F' diag(multiples) F is diagonally dominant. F has `count` rows. -/
  | squares (weights : Vec) (count : Nat) (multiples : Vec) (factor : Mat)
  /-- P = T'B T. Index j is strict if row `source j` of T picks entry j, and is strict for B. -/
  | congruent (size : Nat) (B T : Mat) (source : Table (Option Nat)) (inner : Convexity)
  /-- P has two diagonal blocks, of these sizes. -/
  | directSum (first second : Nat) (left right : Convexity)

namespace Convexity

/-- Give the strict indices. -/
def check (n : Nat) (P : Mat) : Convexity → Check (Table Bool)
  | definite d => do
    d.check n P
    requireAll n (fun i => d.rowScale i == d.columnScale i) "convexity-equal-scales"
    return table n fun _ => true
  | squares v k μ F => do
    checkSymmetric n P
    requireAll n (fun i => 0 < v i) "squares-weights-positive"
    requireAll k (fun a => 0 ≤ μ a) "squares-multiples-nonnegative"
    let F' := Mat.transpose k n F
    let margin := table n fun i => ((P i).sub (((F' i).scaleColumns μ).times k F)).dominance n v i
    requireAll n (fun i => 0 ≤ margin i) "squares-dominant"
    return table n fun i => 0 < margin i
  | congruent k B T source inner => do
    let strict ← inner.check k B
    let BT := table k fun a => (B a).times k T
    let T' := Mat.transpose k n T
    requireAll n (fun i => ((P i).sub ((T' i).times k BT)).isZero) "convexity-congruent"
    return table n fun j => (source j).any fun a => a < k ∧ strict a ∧ ((T a).sub [(j, 1)]).isZero
  | directSum k m left right => do
    require (n = k + m) "blocks-partition"
    requireAll n (fun i => ∀ e ∈ P i, (e.1 < k ↔ i < k) ∨ e.2 == 0) "blocks-separate"
    let first ← left.check k P
    let second ← right.check m (table m fun i => (P (k + i)).window k m 0)
    return table n fun j => if j < k then first j else second (j - k)

private theorem squares_sound {A F : Mat} {v μ : Vec} {strict : Table Bool}
    (h : check n A (squares v k μ F) = .ok strict) :
    Convex n (A.to K) strict := by
  passed [check] at h
  obtain ⟨symmetric, positive, multiples, dominant, rfl⟩ := h
  in_field K at positive multiples dominant
  let E := fun i => (A i).sub (((Mat.transpose k n F i).scaleColumns μ).times k F)
  have entry (i) (hi : i < n) (j) :
      (E i).to K j = A.to K i j - sum k fun a => F.to K a i * (μ.to K a * F.to K a j) := by
    simp only [E, Row.to_sub, Row.to_times, Row.to_scaleColumns, mul_assoc, Mat.sum_transpose K _ _ hi]
  have margin := Row.dominance_le (K := K) E fun j hj => Std.le_of_lt (positive j hj)
  have rest : Convex n (fun i => (E i).to K) fun i => 0 < (E i).dominance n v i :=
    convex_of_dominant (fun i hi j hj => by
      simp only [entry i hi, entry j hj, symmetric_of_check K symmetric i hi j hj]
      exact congrArg _ (sum_congr fun _ _ => (by grind only : ∀ a b c : K, a * (b * c) = c * (b * a)) _ _ _))
    positive fun i hi => ⟨Std.le_trans (dominant i hi) (margin i), fun strict =>
      Std.lt_of_lt_of_le (by simpa [Q.lt_iff K] using strict) (margin i)⟩
  intro e
  have below : form n (fun i => (E i).to K) e ≤ form n (A.to K) e := by
    have squares : form n (A.to K) e - form n (fun i => (E i).to K) e =
        form k (fun a b => if a = b then μ.to K a else 0) (mulVec n (F.to K) e) := by
      rw [← form_congruent]; simp only [form_eq, sum_sub]
      refine sum_congr fun i hi => sum_congr fun j _ => ?_
      rw [entry i hi, sum_congr (f := fun a => F.to K a i * sum k _) fun a ha =>
        congrArg _ (mulVec_diagonal (f := μ.to K) (x := fun b => F.to K b j) ha)]
      exact (by grind only : ∀ a b c d : K, a * (b * c) - a * ((b - d) * c) = a * (d * c)) _ _ _ _
    refine sub_nonneg_iff.mp (squares ▸ sum_nonneg fun a ha => ?_)
    rw [mulVec_diagonal ha, mul_left_comm]
    exact mul_nonneg (multiples a ha) (mul_self_nonneg _)
  rw [table_get]
  exact ⟨Std.le_trans (rest e).1 below, fun flat => (rest e).2 (Std.le_trans below flat)⟩

private theorem form_directSum {m : Nat} (separate : ∀ i < k + m, ∀ j, ¬ (j < k ↔ i < k) → P i j = 0) (e : Nat → K) :
    form (k + m) P e = form k P e + form m (fun i j => P (k + i) (k + j)) fun i => e (k + i) := by
  simp only [form, mulVec, sum_split]
  congr 1 <;> refine sum_congr fun i hi => ?_
  · rw [sum_zero (n := m) fun j _ => by rw [separate i (by omega) _ (by omega), zero_mul],
      add_zero]
  · rw [sum_zero (n := k) fun j _ => by rw [separate _ (by omega) _ (by omega), zero_mul],
      zero_add]

variable (K) in
theorem sound {witness : Convexity} {A : Mat} {strict : Table Bool} (h : witness.check n A = .ok strict) :
    Convex n (A.to K) strict := by
  induction witness generalizing n A strict with
  | definite d =>
    passed [check] at h; in_field K at h
    have definite := MonotoneWitness.sound K h.1
    refine convex_of_squares (μ := fun _ => d.modulus.to K) definite.columns
      (fun _ _ => ⟨Std.le_of_lt definite.modulus, fun _ => definite.modulus⟩) fun y => ?_
    rw [← mul_sum]
    exact Std.le_trans (definite.bound y)
      (Std.le_of_eq (form_congr (fun i hi _ _ => by simp only [Vec.to, h.2.1 i hi]) y))
  | squares => exact squares_sound h
  | congruent k B T source inner ih =>
    passed [check] at h
    obtain ⟨innerStrict, checked, same, rfl⟩ := h
    intro e
    rw [form_congr (B := fun i j => sum k fun a => T.to K a i * sum k fun b => B.to K a b * T.to K b j)
      fun i hi j _ => by
        simp only [Mat.to, Row.eq_of_sub (K := K) (same i hi), Row.to_times, Mat.sum_transpose K _ _ hi],
      form_congruent]
    refine ⟨(ih checked _).1, fun flat j hj isStrict => ?_⟩
    simp only [table_get, Option.any_eq_true, decide_eq_true_eq] at isStrict
    obtain ⟨a, -, ha, isStrict, unit⟩ := isStrict
    have zero := (ih checked _).2 flat a ha isStrict
    simp only [mulVec, Mat.to, Row.eq_of_sub (K := K) unit, Row.to_single, Q.to_one] at zero
    rwa [← mulVec.eq_1 n (fun i j => if i = j then 1 else 0), mulVec_diagonal hj, one_mul] at zero
  | directSum k m left right ihLeft ihRight =>
    passed [check] at h
    obtain ⟨rfl, separate, first, hl, second, hr, rfl⟩ := h
    in_field K at separate
    intro e
    have a := ihLeft hl e; have b := ihRight hr fun i => e (k + i)
    rw [form_congr (B := fun i j => A.to K (k + i) (k + j)) fun i _ j hj => by
      simp [Mat.to, Row.to_window, hj, Nat.add_comm]] at b
    rw [form_directSum fun i hi j => Row.to_of_all K _ (P := fun j => j < k ↔ i < k) (separate i hi), table_get]
    have := a.1; have := b.1
    clear ihLeft ihRight separate
    refine ⟨by clear a b; grind only, fun flat j hj isStrict => ?_⟩
    split at isStrict
    next low => exact a.2 (by clear a b; grind only) j low isStrict
    next high =>
      simpa [Nat.add_sub_cancel' (Nat.le_of_not_lt high)] using
        b.2 (by clear a b; grind only) (j - k) (by omega) isStrict

end Convexity
end VerifiedLcp
