import VerifiedLcp.Statement
/-! # Products, magnitudes and clamping in an ordered field -/
namespace VerifiedLcp
open Lean.Grind Classical
variable {K : Type} [OrderedField K] {a b c d x y w : K} {l u : Option K}

export Lean.Grind.OrderedRing (mul_pos mul_nonneg mul_le_mul_of_nonneg_left mul_le_mul_of_nonneg_right
  mul_lt_mul_of_pos_right zero_le_one zero_lt_one)
export Lean.Grind.Semiring (add_comm add_zero left_distrib right_distrib mul_assoc mul_one one_mul mul_zero zero_mul
  pow_zero pow_succ)
export Lean.Grind.CommSemiring (mul_comm mul_left_comm)
export Lean.Grind.AddCommMonoid (zero_add)
export Lean.Grind.AddCommGroup (add_neg_cancel neg_add_cancel sub_self sub_eq_zero_iff)
export Lean.Grind.Ring (neg_mul)
export Lean.Grind.Field (of_mul_eq_zero)
export Lean.Grind.OrderedAdd (sub_nonneg_iff)

instance : OrderedField Rat := {}

theorem add_right_comm (a b c : K) : a + b + c = a + c + b := by grind only
theorem add_sub_cancel_left (a b : K) : a + b - a = b := by grind only
theorem add_sub_self (a b : K) : a + (b - a) = b := by grind only
theorem sub_mul (a b c : K) : (a - b) * c = a * c - b * c := by grind only

theorem inv_pos (h : 0 < a) : 0 < a⁻¹ := Field.IsOrdered.inv_pos_iff.mpr h

/-- The sign of a product, in the form that `grind` can use. -/
theorem mul_sign (a b : K) : (0 < a * b ↔ 0 < a ∧ 0 < b ∨ a < 0 ∧ b < 0) ∧
    (0 ≤ a * b ↔ 0 ≤ a ∧ 0 ≤ b ∨ a ≤ 0 ∧ b ≤ 0) :=
  ⟨OrderedRing.mul_pos_iff, OrderedRing.mul_nonneg_iff⟩

theorem pos_mul_sign (h : 0 < a) (b : K) : (0 < a * b ↔ 0 < b) ∧ (a * b < 0 ↔ b < 0) := by
  have := mul_sign a b; grind

theorem mul_self_nonneg (a : K) : 0 ≤ a * a := by have := mul_sign a a; grind

theorem eq_zero_of_mul_self (h : a * a ≤ 0) : a = 0 := by have := mul_sign a a; grind

theorem le_of_mul_le (hc : 0 < c) (h : c * a ≤ c * b) : a ≤ b :=
  (Field.IsOrdered.mul_le_mul_iff_of_pos_left hc).mp h

@[grind =] theorem max_def (a b : K) : max a b = if a ≤ b then b else a := rfl
@[grind =] theorem min_def (a b : K) : min a b = if a ≤ b then a else b := rfl

theorem abs_nonneg (a : K) : 0 ≤ abs a := by grind [abs]
theorem abs_le : abs a ≤ b ↔ -b ≤ a ∧ a ≤ b := by grind [abs]
theorem abs_of_nonneg (h : 0 ≤ a) : abs a = a := by grind [abs]
theorem abs_add_le (a b : K) : abs (a + b) ≤ abs a + abs b := by grind [abs]
theorem abs_mul (a b : K) : abs (a * b) = abs a * abs b := by have := mul_sign a b; grind [abs]

theorem abs_mul_le (ha : abs a ≤ c) (hb : abs b ≤ d) : abs (a * b) ≤ c * d := by
  have := mul_le_mul_of_nonneg_right ha (abs_nonneg b)
  have := mul_le_mul_of_nonneg_left hb (Std.le_trans (abs_nonneg a) ha)
  grind [abs_mul]

theorem abs_le_of_mul_self_le (hb : 0 ≤ b) (h : a * a ≤ b * b) : abs a ≤ b := by
  have := mul_sign (a - b) (a + b); grind [abs]

/-- A weighted mean of two numbers keeps a bound that both have. -/
theorem mean_le (hw : 0 ≤ w ∧ w ≤ 1) (ha : a ≤ c) (hb : b ≤ c) : a + w * (b - a) ≤ c := by
  have := mul_le_mul_of_nonneg_left ha (sub_nonneg_iff.mpr hw.2); have := mul_le_mul_of_nonneg_left hb hw.1; grind only

theorem le_mean (hw : 0 ≤ w ∧ w ≤ 1) (ha : c ≤ a) (hb : c ≤ b) : c ≤ a + w * (b - a) := by
  have := mul_le_mul_of_nonneg_left ha (sub_nonneg_iff.mpr hw.2); have := mul_le_mul_of_nonneg_left hb hw.1; grind only

theorem mean_between (hw : 0 ≤ w ∧ w ≤ 1) (a b : K) : min a b ≤ a + w * (b - a) ∧ a + w * (b - a) ≤ max a b :=
  ⟨le_mean hw (by grind) (by grind), mean_le hw (by grind) (by grind)⟩

/-- A number between 0 and y is a share of y. -/
theorem exists_share (h : 0 ≤ x ∧ x ≤ y ∨ y ≤ x ∧ x ≤ 0) : ∃ θ, (0 ≤ θ ∧ θ ≤ 1) ∧ x = y * θ := by
  by_cases zero : y = 0
  · exact ⟨0, by grind only⟩
  have e : x = y * (x * y⁻¹) := by have := Field.mul_inv_cancel zero; grind only
  generalize x * y⁻¹ = θ at e
  have := mul_sign y θ; have := mul_sign y (1 - θ)
  exact ⟨θ, by grind (splits := 30) only, e⟩

/-- min(max(y, l), u). -/
noncomputable def clamp (l u : Option K) (y : K) : K :=
  let z := l.elim y (max y)
  u.elim z (min z)

/-- l ≤ u. -/
def Ordered (l u : Option K) : Prop := ∀ a b, l = some a → u = some b → a ≤ b

/-- Decide a statement about one index, for each kind of bounds in turn. -/
macro "by_bounds" l:ident u:ident : tactic => `(tactic|
  (cases $l:ident <;> cases $u:ident <;>
    simp [Complementary, Between, Ordered, clamp] at * <;> grind (splits := 40)))

theorem clamp_mono (l u : Option K) (h : x ≤ y) : clamp l u x ≤ clamp l u y := by by_bounds l u

theorem Between.clamp_eq (h : Between l u x) : clamp l u x = x := by by_bounds l u

theorem Between.ordered (h : Between l u x) : Ordered l u := by by_bounds l u

theorem Ordered.between_clamp (h : Ordered l u) (y : K) : Between l u (clamp l u y) := by by_bounds l u

theorem Between.of_le (ha : Between l u a) (hb : Between l u b) (h : a ≤ x ∧ x ≤ b) : Between l u x := by
  by_bounds l u

theorem Between.of_fixed (h : Between l u x) (fixed : l ≠ none ∧ l = u) : l = some x ∧ u = some x := by by_bounds l u

theorem complementary_scale (hc : 0 < c) : Complementary l u x (c * w) ↔ Complementary l u x w := by
  simp only [Complementary, pos_mul_sign hc]

/-- Solutions are the fixed points of x ↦ clamp(x - c w). -/
theorem complementary_iff_fixed (h : Ordered l u) (hc : 0 < c) :
    Complementary l u x w ↔ clamp l u (x - c * w) = x := by
  rw [← complementary_scale hc]; generalize c * w = v; clear hc; by_bounds l u

/-- A solution on [a, b] whose clamped step stays in [a, b] is a solution for the true bounds. -/
theorem Complementary.of_step_inside (h : Complementary (some a) (some b) x w)
    (ha : Between l u a) (hb : Between l u b)
    (inside : a ≤ clamp l u (x - w) ∧ clamp l u (x - w) ≤ b) : Complementary l u x w := by
  by_bounds l u

/-- The sign lemma: w pushes a solution x away from every other point y within the bounds. -/
theorem Complementary.sign (h : Complementary l u x w) (hy : Between l u y) : 0 ≤ (y - x) * w := by
  rw [(mul_sign _ _).2]; by_bounds l u

end VerifiedLcp
