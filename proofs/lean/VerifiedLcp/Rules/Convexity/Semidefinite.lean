import VerifiedLcp.Rules.Convexity.Steps
/-! # Every M within the radius is positive semidefinite -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- Moving entry (i, j) by r moves 2 e'A e by at most r (e_i² + e_j²). -/
theorem form_near {n : Nat} {A M R : Nat → Nat → K} (near : ∀ i < n, ∀ j < n, abs (M i j - A i j) ≤ R i j)
    (e : Nat → K) :
    2 * form n A e ≤ 2 * form n M e + sum n fun i => e i * ((sum n (R i) + sum n (R · i)) * e i) := by
  have spread : (sum n fun i => e i * ((sum n (R i) + sum n (R · i)) * e i)) =
      (sum n fun i => sum n fun j => R i j * (e i * e i)) + sum n fun j => sum n fun i => R i j * (e j * e j) := by
    clear near; termwise
  rw [spread, sum_comm n n fun j i => R i j * (e j * e j)]
  simp only [form_eq, mul_sum, sum_add]
  refine sum_le fun i hi => sum_le fun j hj => ?_
  obtain ⟨low, high⟩ := abs_le.mp (near i hi j hj)
  clear near spread
  have := mul_nonneg (show 0 ≤ R i j + (M i j - A i j) by grind only) (mul_self_nonneg (e i + e j))
  have := mul_nonneg (sub_nonneg_iff.mpr high) (mul_self_nonneg (e i - e j))
  grind only

namespace LcpData
variable (p : LcpData) {M : Nat → Nat → K} {i j : Nat}

/-- S = M + M'. -/
def doubled : Mat := let M' := Mat.transpose p.n p.n p.M; table p.n fun i => (p.M i).add (M' i)

theorem to_doubled (hi : i < p.n) (hj : j < p.n) : (p.doubled i).to K j = p.M.to K i j + p.M.to K j i := by
  simp only [doubled, table_get, Row.to_add, Mat.to_transpose K _ hj hi]

/-- S, less the row sums of R + R' on its diagonal. -/
def leastDoubled : Mat :=
  let S := p.doubled
  let rows := p.radius.times p.n fun _ => 1
  let columns := (p.radius.transpose p.n).times p.n fun _ => 1
  table p.n fun i => (S i).sub [(i, rows i + columns i)]

/-- Give the strict indices. -/
def checkSemidefinite (witness : Convexity) : Check (Table Bool) := witness.check p.n p.leastDoubled

variable {p} in
theorem semidefinite {witness : Convexity} {strict : Table Bool} (h : p.checkSemidefinite witness = .ok strict)
    (near : p.CoversMatrix M) : Convex p.n M strict := fun e => by
  have least : form p.n (p.leastDoubled.to K) e = form p.n (fun i j => p.M.to K i j + p.M.to K j i) e -
      sum p.n fun i => e i * ((sum p.n (p.radius.entry K i) + sum p.n (p.radius.entry K · i)) * e i) := by
    rw [form, form, sum_sub]; refine sum_congr fun i hi => ?_
    rw [← mulVec_diagonal (f := fun i => sum p.n (p.radius.entry K i) + sum p.n (p.radius.entry K · i)) hi]
    simp only [mulVec, mul_sum, sum_sub]; refine sum_congr fun j hj => ?_
    simp only [leastDoubled, Mat.to, table_get, Row.to_sub, Row.to_single, Q.to_add, p.to_doubled hi hj,
      Radii.to_transpose_times _ _ hi, p.radius.to_times, Q.to_one, mul_one]
    exact (by grind only : ∀ a b c d : K, a * ((b - c) * d) = a * (b * d) - a * (c * d)) _ _ _ _
  have below : form p.n (p.leastDoubled.to K) e ≤ 2 * form p.n M e := by
    rw [least, form_doubled]
    exact (by grind only : ∀ a b c : K, a ≤ b + c → a - c ≤ b) _ _ _ (form_near near e)
  obtain ⟨nonnegative, flat⟩ := Convexity.sound K h e
  clear least near
  exact ⟨by grind only, fun zero => flat (by grind only)⟩

end LcpData

end VerifiedLcp
