import VerifiedLcp.Algebra.Order
/-! # Taylor's formula for y^-k, whose remainder needs no mean value -/
namespace VerifiedLcp
open Lean.Grind
attribute [local instance] Semiring.natCast
variable {K : Type} [OrderedField K] {u w : K}

/--
The divided difference of y^-k at y = 1 / w and at j copies of 1 / u, by Leibniz's rule. If w = u, it is the j-th
coefficient of the Taylor series there.
-/
def divided (u w : K) : (k j : Nat) → K
  | k, 0 => w ^ k
  | 0, _ + 1 => 0
  | k + 1, j + 1 => u * (divided u w k (j + 1) - divided u w (k + 1) j)

theorem divided_step {m y : K} (hu : m * u = 1) (hw : y * w = 1) (k j : Nat) :
    divided u w k j = divided u w k (j + 1) * (y - m) + divided u u k j := by
  induction k generalizing j with
  | zero => cases j <;> simp only [divided, pow_zero] <;> grind only
  | succ k ih =>
    induction j with
    | zero =>
      have := ih 0
      simp only [divided, pow_succ] at this ⊢; clear ih
      generalize w ^ k = W, u ^ k = U at *; grind only
    | succ j next =>
      have := ih (j + 1); clear ih
      rw [divided, divided.eq_3 u w k (j + 1), divided.eq_3 u u k j]; grind only

private theorem divided_next (k j : Nat) :
    ((j : K) + 1) * divided u u k (j + 1) = -(k : K) * divided u u (k + 1) j := by
  induction k generalizing j with
  | zero => simp only [divided, Semiring.natCast_zero]; grind only
  | succ k ih =>
    induction j with
    | zero =>
      have := ih 0
      simp only [divided, pow_succ, Semiring.natCast_succ, Semiring.natCast_zero] at this ⊢; clear ih
      generalize u ^ k = U at *; grind only
    | succ j next =>
      have := ih (j + 1); clear ih
      rw [divided, divided.eq_3 u u (k + 1) j]; simp only [Semiring.natCast_succ] at *
      generalize (j : K) = J, (k : K) = L at *; grind only

/-- Each coefficient follows from the one before. -/
theorem divided_succ (k j : Nat) :
    divided u u k (j + 1) = divided u u k j * -((k + j : Nat) : K) * u * ((j + 1 : Nat) : K)⁻¹ := by
  have positive : 0 < ((j + 1 : Nat) : K) := OrderedRing.pos_natCast_of_pos _ (by omega)
  have cancel := Field.mul_inv_cancel (a := ((j + 1 : Nat) : K)) (by grind only)
  generalize ((j + 1 : Nat) : K)⁻¹ = r at cancel; clear positive
  cases k with
  | zero => cases j <;> simp only [divided, Nat.add_zero, Semiring.natCast_zero] <;> grind only
  | succ k =>
    have := divided_next (u := u) k j
    rw [divided]; simp only [Semiring.natCast_add, Semiring.natCast_one] at *
    generalize (j : K) = J, (k : K) = L at *; grind only

private theorem divided_rises {σ u' w' : K} (hu : 0 ≤ σ * u ∧ σ * u ≤ σ * u') (hw : 0 ≤ σ * w ∧ σ * w ≤ σ * w')
    (k j : Nat) : 0 ≤ σ ^ k * (-σ) ^ j * divided u w k j ∧
      σ ^ k * (-σ) ^ j * divided u w k j ≤ σ ^ k * (-σ) ^ j * divided u' w' k j := by
  have product {a b c d : K} (h : 0 ≤ a ∧ a ≤ b) (h' : 0 ≤ c ∧ c ≤ d) : 0 ≤ a * c ∧ a * c ≤ b * d :=
    ⟨mul_nonneg h.1 h'.1, Std.le_trans (mul_le_mul_of_nonneg_left h'.2 h.1)
      (mul_le_mul_of_nonneg_right h.2 (Std.le_trans h'.1 h'.2))⟩
  induction k generalizing j with
  | zero => clear product; cases j <;> simp only [divided, pow_zero, mul_zero] <;> grind only
  | succ k ih =>
    induction j with
    | zero =>
      have := product hw (ih 0)
      simp only [divided, pow_succ, pow_zero] at this ⊢; clear ih product hu hw
      generalize w ^ k = W, w' ^ k = W', σ ^ k = S at *; grind only
    | succ j next =>
      have sum {a b c d : K} (h : 0 ≤ a ∧ a ≤ b) (h' : 0 ≤ c ∧ c ≤ d) : 0 ≤ a + c ∧ a + c ≤ b + d := by
        clear ih next product; grind only
      have := product hu (sum (ih (j + 1)) next)
      rw [divided, divided.eq_3 u' w' k j]; simp only [pow_succ] at this ⊢; clear ih next product sum hu hw
      generalize (-σ) ^ j = T, σ ^ k = S at *; grind only

/-- The remainder lies between the coefficients at the two points, if these have one sign. -/
theorem divided_between (sign : 0 < u * w) (k j : Nat) :
    min (divided u u k j) (divided w w k j) ≤ divided u w k j ∧
      divided u w k j ≤ max (divided u u k j) (divided w w k j) := by
  obtain ⟨σ, unit, hu, hw⟩ : ∃ σ : K, (σ = 1 ∨ σ = -1) ∧ 0 ≤ σ * u ∧ 0 ≤ σ * w := by
    rcases (mul_sign u w).1.mp sign with h | h
    · exact ⟨1, by grind only⟩
    · exact ⟨-1, by grind only⟩
  have power {τ : K} (h : τ = 1 ∨ τ = -1) (n : Nat) : τ ^ n = 1 ∨ τ ^ n = -1 := by
    induction n with
    | zero => exact .inl (pow_zero τ)
    | succ n ih => rw [pow_succ]; rcases ih with e | e <;> rw [e] <;> grind only
  have signs : σ ^ k * (-σ) ^ j = 1 ∨ σ ^ k * (-σ) ^ j = -1 := by
    rcases power unit k with e | e <;> rcases power (τ := -σ) (by grind only) j with f | f <;> rw [e, f] <;> grind only
  have rises {a b a' b' : K} (ha : 0 ≤ σ * a) (hb : 0 ≤ σ * b) (la : σ * a ≤ σ * a') (lb : σ * b ≤ σ * b') :=
    (divided_rises ⟨ha, la⟩ ⟨hb, lb⟩ k j).2
  generalize σ ^ k * (-σ) ^ j = ε at signs rises
  rcases Std.le_total (a := σ * u) (b := σ * w) with le | le
  · have := rises hu hu (Std.le_refl _) le; have := rises hu hw le (Std.le_refl _)
    clear rises power sign unit hu hw le; rcases signs with rfl | rfl <;> grind
  · have := rises hu hw (Std.le_refl _) le; have := rises hw hw le (Std.le_refl _)
    clear rises power sign unit hu hw le; rcases signs with rfl | rfl <;> grind

end VerifiedLcp
