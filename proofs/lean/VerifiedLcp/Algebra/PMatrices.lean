import VerifiedLcp.Algebra.BoxTheorem
import VerifiedLcp.Algebra.Dominance
/-! # P-matrices from their parts: triangular blocks, pivots and cycles -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n k i : Nat} {M A : Nat → Nat → K} {z : Nat → K}

theorem ReversesNoSign.congr (h : ReversesNoSign n A) (same : ∀ i < n, ∀ j < n, M i j = A i j) :
    ReversesNoSign n M := fun z reversed => h z fun i hi =>
  Std.le_trans (Std.le_of_eq (congrArg _ (sum_congr fun j hj => by rw [same i hi j hj]))) (reversed i hi)

theorem eq_zero_of_reversed {d a : K} (positive : 0 < d) (h : a * (d * a) ≤ 0) : a = 0 :=
  eq_zero_of_mul_self (le_of_mul_le positive (by grind only))

/-- Solve from the highest level down. `block` says that the diagonal block of each level is a P-matrix. -/
theorem ReversesNoSign.of_triangular {level : Nat → Nat} (bounded : ∀ i < n, level i < n)
    (below : ∀ i < n, ∀ j < n, level j < level i → M i j = 0)
    (block : ∀ l < n, ∀ z : Nat → K,
      (∀ i < n, level i = l → z i * (sum n fun j => if level j = l then M i j * z j else 0) ≤ 0) →
      ∀ i < n, level i = l → z i = 0) : ReversesNoSign n M := fun z reversed => by
  suffices ∀ depth, ∀ i < n, n ≤ level i + depth → z i = 0 from fun i hi => this n i hi (by omega)
  intro depth
  induction depth with
  | zero => intro i hi; have := bounded i hi; omega
  | succ depth higher =>
    refine fun i hi deep => block (level i) (bounded i hi) z (fun a ha same => ?_) i hi rfl
    refine Std.le_trans (Std.le_of_eq (congrArg _ (sum_congr fun j hj => ?_))) (reversed a ha)
    split
    · rfl
    by_cases lower : level j < level a
    · rw [below a ha j hj lower, zero_mul]
    · rw [higher j hj (by omega), mul_zero]

/-- The indices other than `i`, in rising order. -/
def skip (i a : Nat) : Nat := if a < i then a else a + 1

theorem sum_skip (hi : i < n + 1) (f : Nat → K) : sum (n + 1) f = f i + sum n fun a => f (skip i a) := by
  induction n with
  | zero => cases Nat.lt_one_iff.mp hi; exact add_comm ..
  | succ n ih =>
    by_cases last : i = n + 1
    · subst last; rw [sum, add_comm]; exact congrArg _ (sum_congr fun a ha => by rw [skip, if_pos ha])
    · rw [sum, ih (by omega), sum, show skip i n = n + 1 from if_neg (by omega)]; grind only

private theorem skip_onto {j : Nat} (hi : i < n + 1) (hj : j < n + 1) : j = i ∨ ∃ a < n, j = skip i a := by
  by_cases same : j = i
  · exact .inl same
  · exact .inr ⟨if j < i then j else j - 1, by grind [skip]⟩

private theorem skip_other {a : Nat} (ha : a < n) : skip i a < n + 1 ∧ skip i a ≠ i := by grind [skip]

section Pivot
variable (hi : i < n + 1) (positive : 0 < M i i) (minor : ReversesNoSign n fun a b => M (skip i a) (skip i b))
  (schur : ReversesNoSign n fun a b => M (skip i a) (skip i b) - M (skip i a) i / M i i * M i (skip i b))
include hi

include minor in
private theorem zero_of_entry (zero : z i = 0)
    (reversed : ∀ j < n + 1, j ≠ i → z j * mulVec (n + 1) M z j ≤ 0) : ∀ j < n + 1, z j = 0 := fun j hj => by
  obtain rfl | ⟨a, ha, rfl⟩ := skip_onto hi hj
  · exact zero
  refine minor (fun a => z (skip i a)) (fun a ha => ?_) a ha
  have := reversed _ (skip_other ha).1 (skip_other ha).2
  rwa [mulVec, sum_skip hi, zero, mul_zero, zero_add] at this

include positive schur in
private theorem zero_of_row (zero : mulVec (n + 1) M z i = 0)
    (reversed : ∀ j < n + 1, j ≠ i → z j * mulVec (n + 1) M z j ≤ 0) : z i = 0 := by
  have others := schur (fun a => z (skip i a)) fun a ha => by
    have row : mulVec n (fun a b => M (skip i a) (skip i b) - M (skip i a) i / M i i * M i (skip i b))
        (fun a => z (skip i a)) a = mulVec (n + 1) M z (skip i a) - M (skip i a) i / M i i * mulVec (n + 1) M z i := by
      rw [mulVec, mulVec, mulVec, mul_sum, sum_sub, sum_skip hi,
        show M (skip i a) i * z i - M (skip i a) i / M i i * (M i i * z i) = 0 by
          clear reversed zero; grind only, zero_add]
      exact sum_congr (by clear reversed zero; grind only)
    have := reversed _ (skip_other ha).1 (skip_other (i := i) ha).2
    rw [row, zero]; clear row reversed zero; grind only
  rw [mulVec, sum_skip hi, sum_zero fun a ha => by rw [others a ha, mul_zero], add_zero] at zero
  exact (of_mul_eq_zero zero).resolve_left (by grind only)

include positive minor schur in
/-- Solve with x between 0 and z, but with x_i from z_i up. Then (M x)_i = 0, so the complement reverses x. -/
private theorem entry_nonpositive (reversed : ∀ j < n + 1, z j * mulVec (n + 1) M z j ≤ 0) : ¬ 0 < z i := fun sign => by
  obtain ⟨B, hB⟩ : ∃ B, (sum n fun a => abs (M i (skip i a)) * abs (z (skip i a))) = B := ⟨_, rfl⟩
  obtain ⟨top, tall⟩ : ∃ top, z i < top ∧ B < M i i * top := by
    clear reversed hB minor schur
    obtain ⟨b, rfl⟩ : ∃ b, B = M i i * b := ⟨B / M i i, by grind only⟩
    exact ⟨max (z i) b + 1, by grind only [max_def],
      Lean.Grind.OrderedRing.mul_lt_mul_of_pos_left (by grind only [max_def]) positive⟩
  obtain ⟨x, solves⟩ := exists_solution_on_box (n := n + 1) (Lcp.affine ⟨n + 1, M, fun _ => 0, default, default⟩)
    ⟨fun j => if j = i then z i else min 0 (z j), fun j => if j = i then top else max 0 (z j)⟩
    (by clear reversed hB; grind only [max_def, min_def])
  simp only [Lcp.w, add_zero] at solves
  have within (j) (hj : j < n + 1) (other : j ≠ i) : abs (x j) ≤ abs (z j) ∧ x j * mulVec (n + 1) M x j ≤ 0 ∧
      (x j - z j) * (mulVec (n + 1) M x j - mulVec (n + 1) M z j) ≤ 0 := by
    have solves := solves j hj; have reversed := Std.not_lt.mpr (reversed j hj)
    simp only [if_neg other, Complementary, Between, Option.some.injEq, forall_eq'] at solves
    simp only [← Std.not_lt (a := (0 : K)) (b := _ * _), (mul_sign _ _).1] at reversed ⊢
    generalize mulVec (n + 1) M x j = v at *; generalize mulVec (n + 1) M z j = w at *
    clear hB tall
    refine ⟨?_, ?_, ?_⟩ <;> grind only [abs, max_def, min_def]
  have here := solves i hi
  simp only [if_true, Complementary, Between, Option.some.injEq, forall_eq'] at here
  have atLower (lowest : z i = x i) : mulVec (n + 1) M x i ≤ 0 := by
    have same := zero_of_entry hi minor (z := fun j => x j - z j) (by simp only [lowest, sub_self])
      fun j hj other => mulVec_sub (A := M) ▸ (within j hj other).2.2
    rw [mulVec_congr fun j hj => sub_eq_zero_iff.mp (same j hj)]
    exact le_of_mul_le sign (by rw [mul_zero]; exact reversed i hi)
  have atUpper (highest : top = x i) : 0 ≤ mulVec (n + 1) M x i := by
    have := abs_le.mp (hB ▸ abs_sum_le fun a ha =>
      abs_mul_le (Std.le_refl (abs (M i (skip i a)))) (within _ (skip_other ha).1 (skip_other (i := i) ha).2).1)
    rw [mulVec, sum_skip hi, ← highest]; clear within solves reversed here atLower hB; grind only
  have := zero_of_row hi positive schur (z := x) (by clear within solves reversed hB; grind only)
    fun j hj other => (within j hj other).2.1
  clear within solves reversed hB; grind only

include positive minor schur in
theorem ReversesNoSign.of_pivot : ReversesNoSign (n + 1) M := fun z reversed => by
  have one := entry_nonpositive hi positive minor schur reversed
  have other := entry_nonpositive hi positive minor schur (z := fun j => -1 * z j) fun j hj => by
    have := reversed j hj; rw [mulVec_scale]; grind only
  exact zero_of_entry hi minor (by clear reversed; grind only) fun j hj _ => reversed j hj

end Pivot

/-- f 0 * … * f (n - 1). -/
def product : Nat → (Nat → K) → K
  | 0, _ => 1
  | n + 1, f => product n f * f n

/-- Along a cycle of rows with the entries d and -o, the ratio y (k + 1) o k / y k would be at least d k. -/
theorem cycle_zero {d o y : Nat → K} (positive : ∀ k < n, 0 < d k) (closed : y n = y 0)
    (reversed : ∀ k < n, y k * (d k * y k - o k * y (k + 1)) ≤ 0) (determinant : product n o < product n d) :
    ∀ k ≤ n, y k = 0 := by
  have back (k) (hk : k < n) (zero : y (k + 1) = 0) : y k = 0 :=
    eq_zero_of_reversed (positive k hk) (by have := reversed k hk; rw [zero] at this; grind only)
  have start : y 0 = 0 := Classical.byContradiction fun nonzero => by
    have grows (k) (hk : k ≤ n) : 0 < product k d ∧ ∃ r, product k d ≤ r ∧ product k o * y k = r * y 0 := by
      induction k with
      | zero => exact ⟨zero_lt_one, 1, Std.le_refl _, rfl⟩
      | succ k ih =>
        obtain ⟨size, r, large, ratio⟩ := ih (by omega)
        have moved : y k ≠ 0 := fun zero => by
          have := of_mul_eq_zero (a := r) (b := y 0) (by rw [← ratio, zero, mul_zero])
          clear ih back reversed positive; grind only
        obtain ⟨s, step⟩ : ∃ s, o k * y (k + 1) = s * y k :=
          ⟨o k * y (k + 1) / y k, by clear ih back reversed positive ratio; grind only⟩
        have reversed := reversed k hk; have positive := positive k hk
        have steep : d k ≤ s := le_of_mul_le (c := y k * y k) (Std.not_le.mp (mt eq_zero_of_mul_self moved))
          (by rw [step] at reversed; clear ih back ratio step; grind only)
        refine ⟨mul_pos size positive, r * s, Std.le_trans (mul_le_mul_of_nonneg_right large (Std.le_of_lt positive))
          (mul_le_mul_of_nonneg_left steep (Std.le_trans (Std.le_of_lt size) large)), ?_⟩
        rw [product, mul_assoc, step, mul_left_comm, ratio]; clear ih back ratio step reversed; grind only
    obtain ⟨-, r, large, ratio⟩ := grows n (Nat.le_refl n)
    have := of_mul_eq_zero (a := product n o - r) (b := y 0)
      (by rw [closed] at ratio; clear grows back reversed; grind only)
    clear grows back reversed ratio; grind only
  suffices ∀ left k, k + left = n → y k = 0 from fun k hk => this (n - k) k (by omega)
  intro left
  induction left with
  | zero => rintro k rfl; exact closed.trans start
  | succ left ih => exact fun k total => back k (by omega) (ih _ (by omega))

end VerifiedLcp
