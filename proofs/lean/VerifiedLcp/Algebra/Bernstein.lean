import VerifiedLcp.Algebra.Order
/-! # Polynomials in Bernstein's form, on the interval from -1 to 1 -/
namespace VerifiedLcp
open Lean.Grind
attribute [local instance] Semiring.natCast
variable {K : Type} [OrderedField K] {s t : K} {n : Nat} {b c : Nat → K}

/-- The polynomial of degree n with the coefficients b 0, …, b n, by de Casteljau's rule. -/
def bernstein (s : K) : Nat → (Nat → K) → K
  | 0, b => b 0
  | n + 1, b => (1 - s) / 2 * bernstein s n b + (1 + s) / 2 * bernstein s n fun j => b (j + 1)

theorem bernstein_linear {f : Nat → K} (α β γ : K) (h : ∀ j ≤ n, f j = α * b j + β * c j + γ) :
    bernstein s n f = α * bernstein s n b + β * bernstein s n c + γ := by
  induction n generalizing f b c with
  | zero => exact h 0 (Nat.le_refl 0)
  | succ n ih =>
    simp only [bernstein]
    rw [ih fun j hj => h j (by omega), ih (f := fun j => f (j + 1)) fun j hj => h (j + 1) (by omega)]; grind only

theorem bernstein_le (hs : abs s ≤ 1) (h : ∀ j ≤ n, b j ≤ c j) : bernstein s n b ≤ bernstein s n c := by
  induction n generalizing b c with
  | zero => exact h 0 (Nat.le_refl 0)
  | succ n ih =>
    rw [abs_le] at hs
    have := mul_le_mul_of_nonneg_left (ih fun j hj => h j (by omega)) (c := (1 - s) / 2) (by grind only)
    have := mul_le_mul_of_nonneg_left (ih (b := fun j => b (j + 1)) fun j hj => h (j + 1) (by omega))
      (c := (1 + s) / 2) (by grind only)
    simp only [bernstein]; grind only

theorem bernstein_constant (a : K) : bernstein s n (fun _ => a) = a := by
  induction n <;> simp only [bernstein, *]; grind only

theorem bernstein_neg : bernstein s n (fun j => -b j) = -bernstein s n b := by
  rw [bernstein_linear (b := b) (c := b) (-1) 0 0 (by grind only)]; grind only

private theorem bernstein_raised (b : Nat → K) :
    bernstein s (n + 1) (fun j => (j : K) * b (j - 1)) = ((n : K) + 1) * ((1 + s) / 2) * bernstein s n b := by
  induction n generalizing b with
  | zero => simp only [bernstein, Nat.zero_add, Semiring.natCast_zero, Semiring.natCast_one]; grind only
  | succ n ih =>
    rw [bernstein, ih, bernstein_linear (n := n + 1) (b := fun j => (j : K) * b (j - 1 + 1)) (c := b) 1 1 0,
      ih fun j => b (j + 1)]
    · simp only [bernstein, Semiring.natCast_succ]; grind only
    · intro j _
      cases j <;> simp only [Nat.add_sub_cancel, Semiring.natCast_succ, Semiring.natCast_zero] <;> grind only

/-- One step of Horner's rule. -/
theorem bernstein_horner (a : K)
    (h : ∀ j ≤ n + 1, c j = a + (j : K) * (b (j - 1) + b j) / ((n + 1 : Nat) : K) - b j) :
    bernstein s (n + 1) c = a + s * bernstein s n b := by
  have positive : 0 < ((n + 1 : Nat) : K) := OrderedRing.pos_natCast_of_pos _ (by omega)
  have cancel := Field.mul_inv_cancel (a := ((n + 1 : Nat) : K)) (by grind only)
  simp only [Field.div_eq_mul_inv] at h
  generalize ((n + 1 : Nat) : K)⁻¹ = r at h cancel
  rw [bernstein_linear (b := fun j => (j : K) * (b (j - 1) + b (j - 1 + 1))) (c := b) r (-1) a,
    bernstein_raised fun j => b j + b (j + 1),
    bernstein_linear (n := n) (b := b) (c := fun j => b (j + 1)) 1 1 0 (by grind only), bernstein]
  · rw [Semiring.natCast_succ] at cancel; clear positive h; grind only
  · intro j hj
    rw [h j hj]; clear positive h cancel
    cases j <;> simp only [Nat.add_sub_cancel, Semiring.natCast_zero] <;> grind only

/-- If the coefficients rise, so does the polynomial. -/
theorem bernstein_rises (hs : abs s ≤ 1) (ht : abs t ≤ 1) (lt : s < t) (h : ∀ j < n, b j ≤ b (j + 1)) :
    bernstein s n b ≤ bernstein t n b ∧ (b 0 < b n → bernstein s n b < bernstein t n b) := by
  induction n generalizing b with
  | zero => simp only [bernstein]; grind only
  | succ n ih =>
    have first := ih (b := b) fun j hj => h j (by omega)
    have rest := ih (b := fun j => b (j + 1)) fun j hj => h (j + 1) (by omega)
    have order {r : K} (hr : abs r ≤ 1) := bernstein_le (n := n) (b := b) hr fun j hj => h j (by omega)
    have low := order hs; have high := order ht
    have start : n = 0 → b 0 < b (n + 1) → bernstein s n b < bernstein s n fun j => b (j + 1) := by
      rintro rfl; exact id
    have ends : b 0 < b (n + 1) → n = 0 ∨ b 0 < b n ∨ b (0 + 1) < b (n + 1) := by
      have chain (k : Nat) : k < n → b (0 + 1) ≤ b (k + 1) := by
        induction k with
        | zero => exact fun _ => Std.le_refl _
        | succ k ih => exact fun hk => Std.le_trans (ih (by omega)) (h _ (by omega))
      cases n with
      | zero => simp
      | succ n => have := chain n (by omega); grind only
    simp only [bernstein]; rw [abs_le] at hs ht
    generalize bernstein s n b = x, bernstein t n b = x', (bernstein s n fun j => b (j + 1)) = y,
      (bernstein t n fun j => b (j + 1)) = y' at *
    clear ih order h
    -- With the middle of s and t, each of the two halves has a positive weight.
    have one := pos_mul_sign (a := 2 - s - t) (by grind only) (x' - x)
    have two := pos_mul_sign (a := 2 + s + t) (by grind only) (y' - y)
    have three := pos_mul_sign (a := t - s) (by grind only) (y - x + (y' - x'))
    grind (splits := 30) only

end VerifiedLcp
