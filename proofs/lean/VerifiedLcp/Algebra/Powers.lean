import VerifiedLcp.Algebra.Order
/-! # Whole powers in an ordered field -/
namespace VerifiedLcp
open Lean.Grind
variable {K : Type} [OrderedField K] {x y : K}

theorem pow_le_pow (h : 0 ≤ x) (le : x ≤ y) (k : Nat) : 0 ≤ x ^ k ∧ x ^ k ≤ y ^ k := by
  induction k with
  | zero => simp only [pow_zero]; grind
  | succ k ih =>
    have := mul_nonneg ih.1 h; have := mul_le_mul_of_nonneg_left le ih.1
    have := mul_le_mul_of_nonneg_right ih.2 (Std.le_trans h le)
    simp only [pow_succ]; grind only

theorem neg_pow (x : K) (k : Nat) : (-x) ^ k = if k % 2 = 0 then x ^ k else -x ^ k := by
  induction k with
  | zero => simp [pow_zero]
  | succ k ih => simp only [pow_succ, ih]; split <;> split <;> first | omega | grind only

theorem pow_rises {k : Nat} (le : x ≤ y) (odd : x < 0 → k % 2 ≠ 0) : x ^ k ≤ y ^ k := by
  by_cases sign : x < 0
  · have := fun h => pow_le_pow (x := -y) (y := -x) h (by grind) k
    have := pow_le_pow (x := -x) (y := -x) (by grind) (by grind) k
    have := fun h => pow_le_pow h (Std.le_refl y) k
    simp only [neg_pow, if_neg (odd sign)] at *; grind only
  · exact (pow_le_pow (Std.not_lt.mp sign) le k).2

theorem zpow_negSucc (y : K) (k : Nat) : y ^ Int.negSucc k = y⁻¹ ^ (k + 1) := by
  rw [show Int.negSucc k = -((k + 1 : Nat) : Int) from rfl, Field.zpow_neg, Field.zpow_natCast]
  induction k + 1 <;> simp_all only [pow_zero, pow_succ, Field.inv_one, Field.inv_mul]

end VerifiedLcp
