import VerifiedLcp.Algebra.Dominance
/-! # Quadratic forms x'A x, and when they are not negative -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n k : Nat} {A P B : Nat → Nat → K}

def Symmetric (n : Nat) (A : Nat → Nat → K) : Prop := ∀ i < n, ∀ j < n, A i j = A j i

theorem form_eq (A : Nat → Nat → K) (y : Nat → K) :
    form n A y = sum n fun i => sum n fun j => y i * (A i j * y j) := by simp only [form, mulVec, mul_sum]

theorem form_transpose (A : Nat → Nat → K) (y : Nat → K) : form n (fun i j => A j i) y = form n A y := by
  rw [form_eq, form_eq, sum_comm]; termwise

theorem form_doubled (M : Nat → Nat → K) (e : Nat → K) : form n (fun i j => M i j + M j i) e = 2 * form n M e := by
  have flipped := form_transpose (n := n) M e
  rw [show 2 * form n M e = form n M e + form n (fun i j => M j i) e by grind only]
  clear flipped; simp only [form_eq]; termwise

theorem form_congr (h : ∀ i < n, ∀ j < n, P i j = B i j) (e : Nat → K) : form n P e = form n B e := by
  simp only [form_eq]; exact sum_congr fun i hi => sum_congr fun j hj => by rw [h i hi j hj]

/-- e'(T'B T)e = (T e)'B(T e). -/
theorem form_congruent (T : Nat → Nat → K) (e : Nat → K) :
    form n (fun i j => sum k fun a => T a i * sum k fun b => B a b * T b j) e = form k B (mulVec n T e) := by
  simp only [form, ← mulVec_mulVec (A := fun i a => T a i)]
  rw [sum_mulVec]; exact sum_congr fun a _ => by rw [mulVec_mulVec (A := B)]

theorem Symmetric.swap (h : Symmetric n P) (x y : Nat → K) :
    (sum n fun i => x i * mulVec n P y i) = sum n fun j => mulVec n P x j * y j := by
  rw [sum_mulVec]; exact sum_congr fun j hj => congrArg (· * _) (sum_congr fun i hi => by simp only [h i hi j hj])

theorem Symmetric.form_add (h : Symmetric n P) (x e : Nat → K) (t : K) : form n P (fun j => x j + t * e j) =
    form n P x + 2 * t * (sum n fun j => mulVec n P x j * e j) + t * t * form n P e := by
  rw [(by grind only : ∀ a : K, 2 * t * a = t * a + t * a)]
  conv => rhs; lhs; rhs; lhs; rw [← h.swap]
  simp only [form, mulVec_add, mulVec_scale, mul_sum, sum_add]; exact sum_congr (by clear h; grind only)

/-- Gershgorin's bound. -/
theorem form_of_dominant {μ : Nat → K} (symmetric : Symmetric n A)
    (dominant : ∀ i < n, μ i ≤ dominance n A (fun _ => 1) i) (y : Nat → K) :
    (sum n fun i => μ i * (y i * y i)) ≤ form n A y := by
  have swap : (sum n fun i => sum n fun j => abs (A i j) * (y j * y j)) =
      sum n fun i => sum n fun j => abs (A i j) * (y i * y i) := by
    rw [sum_comm]; exact sum_congr fun i hi => sum_congr fun j hj => by rw [symmetric i hi j hj]
  have rows : (sum n fun i => 2 * (μ i * (y i * y i)) + sum n fun j => abs (A i j) * (y i * y i)) ≤
      sum n fun i => 2 * (sum n fun j => y i * (A i j * y j)) + sum n fun j => abs (A i j) * (y j * y j) := by
    refine sum_le fun i hi => ?_
    have diagonal := term_le_sum (i := i) (n := n) (f := fun j =>
      2 * (y i * (A i j * y j)) + abs (A i j) * (y j * y j) + abs (A i j) * 1 * (y i * y i)) (fun j _ => by
        have plus := mul_nonneg (abs_nonneg (A i j)) (mul_self_nonneg (y i + y j))
        have minus := mul_nonneg (abs_nonneg (A i j)) (mul_self_nonneg (y i - y j))
        unfold abs at *; split <;> simp only [*, if_true, if_false] at plus minus <;> grind only) hi
    have := mul_le_mul_of_nonneg_right (dominant i hi) (mul_self_nonneg (y i))
    rw [← sum_add, ← sum_add, ← mul_sum] at diagonal
    simp only [dominance, ← sum_mul] at *; clear swap dominant symmetric; grind only
  rw [← sum_add, ← sum_add, swap, ← mul_sum, ← mul_sum, ← form_eq] at rows
  clear swap; grind only

/-- e'Pe ≥ 0, and it is 0 only if e is 0 at each strict index. -/
def Convex (n : Nat) (P : Nat → Nat → K) (strict : Nat → Bool) : Prop :=
  ∀ e, 0 ≤ form n P e ∧ (form n P e ≤ 0 → ∀ j < n, strict j → e j = 0)

/-- A lower bound of the form by weighted squares, in units of `v`. -/
theorem convex_of_squares {v μ : Nat → K} {strict : Nat → Bool} (positive : ∀ i < n, 0 < v i)
    (weights : ∀ i < n, 0 ≤ μ i ∧ (strict i → 0 < μ i))
    (bound : ∀ y : Nat → K, (sum n fun i => μ i * (y i * y i)) ≤ form n (fun i j => v i * (P i j * v j)) y) :
    Convex n P strict := fun e => by
  obtain ⟨y, hy⟩ : ∃ y : Nat → K, ∀ i < n, e i = v i * y i :=
    ⟨fun i => e i / v i, fun i hi => by have := positive i hi; clear bound weights; grind only⟩
  have same : form n (fun i j => v i * (P i j * v j)) y = form n P e := by
    simp only [form_eq]; refine sum_congr fun i hi => sum_congr fun j hj => ?_
    rw [hy i hi, hy j hj]; clear hy bound weights; grind only
  have terms (i) (hi : i < n) := mul_nonneg (weights i hi).1 (mul_self_nonneg (y i))
  refine ⟨same ▸ Std.le_trans (sum_nonneg terms) (bound y), fun flat j hj isStrict => ?_⟩
  have := Std.le_trans (term_le_sum terms hj) (Std.le_trans (bound y) (same ▸ flat))
  rw [hy j hj, eq_zero_of_mul_self (a := y j) (le_of_mul_le ((weights j hj).2 isStrict)
    (by rwa [mul_zero])), mul_zero]

theorem convex_of_dominant {v : Nat → K} {strict : Nat → Bool} (symmetric : Symmetric n P) (positive : ∀ i < n, 0 < v i)
    (dominant : ∀ i < n, 0 ≤ dominance n P v i ∧ (strict i → 0 < dominance n P v i)) : Convex n P strict := by
  refine convex_of_squares (μ := fun i => v i * dominance n P v i) positive (fun i hi =>
    ⟨mul_nonneg (Std.le_of_lt (positive i hi)) (dominant i hi).1,
      fun h => mul_pos (positive i hi) ((dominant i hi).2 h)⟩)
    (form_of_dominant (fun i hi j hj => ?_) fun i hi => Std.le_of_eq ?_) <;> clear dominant
  · simp only [symmetric i hi j hj]; clear symmetric; grind only
  · have size (j) (hj : j < n) := abs_of_nonneg (Std.le_of_lt (positive j hj))
    simp only [dominance, abs_mul, size i hi]
    rw [sum_congr (f := fun j => v i * (abs (P i j) * abs (v j)) * 1) (g := fun j => v i * (abs (P i j) * v j))
      fun j hj => by rw [size j hj, mul_one], ← mul_sum]
    clear size symmetric positive; grind only

/-- If P is semidefinite and e'Pe = 0, a step along -P e would go below 0 unless P e = 0. -/
theorem Convex.kernel {strict : Nat → Bool} (convex : Convex n P strict) (h : Symmetric n P) {e : Nat → K}
    (flat : form n P e ≤ 0) : ∀ j < n, mulVec n P e j = 0 := fun j hj => by
  refine eq_zero_of_mul_self (Std.le_trans (term_le_sum (fun j _ => mul_self_nonneg (mulVec n P e j)) hj) ?_)
  have along (t) := h.form_add e (mulVec n P e) t ▸ (convex fun j => e j + t * mulVec n P e j).1
  have curvature := (convex (mulVec n P e)).1
  generalize (sum n fun j => mulVec n P e j * mulVec n P e j) = a at *
  generalize form n P (mulVec n P e) = b at *
  obtain ⟨t, rfl⟩ : ∃ t, a = t * (b + 1) := ⟨a / (b + 1), by clear along; grind only⟩
  have := along (-t); have := mul_nonneg (mul_self_nonneg t) curvature
  rw [eq_zero_of_mul_self (a := t) (by clear along convex h; grind only), zero_mul]
  exact Std.le_refl _

end VerifiedLcp
