import VerifiedLcp.Algebra.Dominance
/-! # Matrices that are positive definite after scaling, and the error bound that they give -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat} {A : Nat → Nat → K} {R S : Nat → K} {μ : K}

/-- y' diag(R) A diag(S) y ≥ μ y'y, with R, S and μ positive. -/
structure Definite (n : Nat) (A : Nat → Nat → K) (R S : Nat → K) (μ : K) : Prop where
  rows : ∀ i < n, 0 < R i
  columns : ∀ i < n, 0 < S i
  modulus : 0 < μ
  bound : ∀ y : Nat → K, μ * (sum n fun i => y i * y i) ≤ form n (fun i j => R i * (A i j * S j)) y

theorem Definite.bound_unscaled (h : Definite n A R S μ) (z : Nat → K) :
    ∃ y : Nat → K, (∀ i < n, z i = S i * y i) ∧
      μ * (sum n fun i => y i * y i) ≤ sum n fun i => R i * (y i * mulVec n A z i) := by
  obtain ⟨y, hy⟩ : ∃ y : Nat → K, ∀ i < n, z i = S i * y i :=
    ⟨fun i => z i / S i, fun i hi => by have := h.columns i hi; grind only⟩
  refine ⟨y, hy, Std.le_trans (h.bound y) (Std.le_of_eq (sum_congr fun i _ => ?_))⟩
  rw [mulVec_congr (A := A) hy]; clear hy; termwise

/-- The error bound, squared so that it needs no roots. -/
theorem Definite.error_bound (h : Definite n A R S μ) {z e : Nat → K} {δ : K} (nonnegative : 0 ≤ δ)
    (residual : ∀ i < n, z i * mulVec n A z i ≤ abs (z i) * e i)
    (small : (sum n fun i => R i * e i * (R i * e i)) ≤ μ * δ * (μ * δ)) :
    ∀ i < n, abs (z i) ≤ δ * S i := by
  obtain ⟨y, hy, bound⟩ := h.bound_unscaled z
  have size (i) (hi : i < n) : abs (z i) = S i * abs (y i) := by
    rw [hy i hi, abs_mul, abs_of_nonneg (Std.le_of_lt (h.columns i hi))]
  have terms : (sum n fun i => 2 * μ * (R i * (y i * mulVec n A z i))) ≤
      sum n fun i => μ * μ * (y i * y i) + R i * e i * (R i * e i) := sum_le fun i hi => by
    have scaled := residual i hi
    rw [size i hi, hy i hi] at scaled
    have : y i * mulVec n A z i ≤ abs (y i) * e i := le_of_mul_le (h.columns i hi) (by clear hy size; grind only)
    have := mul_le_mul_of_nonneg_left this (Std.le_of_lt (mul_pos h.modulus (h.rows i hi)))
    have := mul_self_nonneg (μ * abs (y i) - R i * e i)
    rw [show y i * y i = abs (y i) * abs (y i) by unfold abs; split <;> grind only]
    clear hy size residual; grind only
  rw [← sum_add, ← mul_sum, ← mul_sum] at terms
  have := mul_le_mul_of_nonneg_left bound (Std.le_of_lt h.modulus)
  have total : (sum n fun i => y i * y i) ≤ δ * δ :=
    le_of_mul_le (mul_pos h.modulus h.modulus) (by clear hy size residual; grind only)
  intro i hi
  rw [size i hi, mul_comm]
  exact mul_le_mul_of_nonneg_right (abs_le_of_mul_self_le nonnegative
    (Std.le_trans (term_le_sum (fun j _ => mul_self_nonneg (y j)) hi) total)) (Std.le_of_lt (h.columns i hi))

theorem Definite.eq_zero (h : Definite n A R S μ) {z : Nat → K} (opposed : ∀ i < n, z i * mulVec n A z i ≤ 0) :
    ∀ i < n, z i = 0 := fun i hi => by
  have := h.error_bound (z := z) (e := fun _ => 0) (Std.le_refl 0)
    (by simpa only [mul_zero]) (by rw [sum_zero (by grind only)]; grind only) i hi
  rw [abs_le] at this; grind only

theorem Definite.reversesNoSign (h : Definite n A R S μ) : ReversesNoSign n A := fun _ => h.eq_zero

theorem Definite.atMostOne {p : Lcp K} (h : Definite p.n p.M R S μ) : p.AtMostOne := h.reversesNoSign.atMostOne

end VerifiedLcp
