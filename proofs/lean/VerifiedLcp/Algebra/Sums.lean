import VerifiedLcp.Algebra.Order
/-! # Finite sums and matrix products -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n m i : Nat} {f g x y r : Nat → K} {A B : Nat → Nat → K}

/-- Choose a value for each index that meets a condition. The others get `other`. -/
theorem choose_each {ι α : Type} {P : ι → Prop} {R : ι → α → Prop} (other : α) (h : ∀ i, P i → ∃ a, R i a) :
    ∃ f : ι → α, ∀ i, P i → R i (f i) :=
  Classical.axiomOfChoice (r := fun i a => P i → R i a) fun i =>
    (Classical.em (P i)).elim (fun yes => (h i yes).imp fun _ h _ => h) fun no => ⟨other, (absurd · no)⟩

theorem sum_congr (h : ∀ i < n, f i = g i) : sum n f = sum n g := by
  induction n <;> grind [sum]

theorem sum_le (h : ∀ i < n, f i ≤ g i) : sum n f ≤ sum n g := by
  induction n with
  | zero => grind [sum]
  | succ n ih => have := ih (by grind); have := h n; grind [sum]

theorem sum_zero (h : ∀ i < n, f i = 0) : sum n f = 0 := by induction n <;> grind [sum]

theorem sum_nonneg (h : ∀ i < n, 0 ≤ f i) : 0 ≤ sum n f := by
  have := sum_le h; rwa [sum_zero fun _ _ => rfl] at this

theorem sum_nonpos (h : ∀ i < n, f i ≤ 0) : sum n f ≤ 0 :=
  Std.le_trans (sum_le h) (Std.le_of_eq (sum_zero fun _ _ => rfl))

theorem sum_add (n : Nat) (f g : Nat → K) : sum n f + sum n g = sum n fun i => f i + g i := by
  induction n <;> grind [sum]

theorem sum_sub (n : Nat) (f g : Nat → K) : sum n f - sum n g = sum n fun i => f i - g i := by
  induction n <;> grind [sum]

theorem sum_neg (n : Nat) (f : Nat → K) : -sum n f = sum n fun i => -f i := by
  induction n <;> grind [sum]

theorem mul_sum (c : K) (n : Nat) (f : Nat → K) : c * sum n f = sum n fun i => c * f i := by
  induction n <;> grind [sum]

theorem sum_mul (c : K) (n : Nat) (f : Nat → K) : sum n f * c = sum n fun i => f i * c := by
  induction n <;> grind [sum]

/-- Prove an identity between linear combinations of sums, term by term. -/
macro "termwise" : tactic => `(tactic|
  (try simp only [mulVec, mul_sum, sum_mul, sum_add, sum_sub, sum_neg]
   repeat (apply sum_congr; intro _ _)
   grind))

theorem sum_comm (n m : Nat) (A : Nat → Nat → K) :
    (sum n fun i => sum m fun j => A i j) = sum m fun j => sum n fun i => A i j := by
  induction n with
  | zero => exact (sum_zero fun _ _ => rfl).symm
  | succ n ih => simp only [sum, ih, sum_add]

theorem sum_single (hi : i < n) (h : ∀ j < n, j ≠ i → f j = 0) : sum n f = f i := by
  induction n with
  | zero => omega
  | succ n ih =>
    by_cases e : i = n
    · rw [sum, sum_zero (by grind)]; grind
    · rw [sum, ih (by omega) (by grind), h n (by omega) (by omega)]; grind

theorem sum_split (n m : Nat) (f : Nat → K) : sum (n + m) f = sum n f + sum m fun k => f (n + k) := by
  induction m with
  | zero => grind [sum]
  | succ m ih => rw [← Nat.add_assoc]; grind [sum]

theorem term_le_sum (h : ∀ j < n, 0 ≤ f j) (hi : i < n) : f i ≤ sum n f := by
  have := sum_le (n := n) (f := fun j => if j = i then f j else 0) (g := f) (by grind)
  rw [sum_single hi (by grind)] at this; simpa using this

/-- Terms that are not negative, and whose sum is not positive. -/
theorem terms_zero (terms : ∀ i < n, 0 ≤ f i) (total : sum n f ≤ 0) : ∀ i < n, f i = 0 :=
  fun i hi => Std.le_antisymm (Std.le_trans (term_le_sum terms hi) total) (terms i hi)

theorem abs_sum_le (h : ∀ i < n, abs (f i) ≤ g i) : abs (sum n f) ≤ sum n g := by
  simp only [abs_le, sum_neg] at *
  exact ⟨sum_le fun i hi => (h i hi).1, sum_le fun i hi => (h i hi).2⟩

theorem exists_largest (f : Nat → K) (h : 0 < n) : ∃ i < n, ∀ j < n, f j ≤ f i := by
  induction n with
  | zero => omega
  | succ n ih =>
    by_cases e : n = 0
    · exact ⟨0, by grind⟩
    · obtain ⟨i, hi, largest⟩ := ih (by omega)
      by_cases f i ≤ f n
      · exact ⟨n, by omega, fun j _ => by have := largest j; grind⟩
      · exact ⟨i, by omega, fun j _ => by have := largest j; grind⟩

theorem mulVec_congr (h : Same n x y) : mulVec n A x i = mulVec n A y i :=
  sum_congr fun j hj => by rw [h j hj]

theorem mulVec_zero (h : ∀ j < n, x j = 0) : mulVec n A x i = 0 := sum_zero (by grind)

theorem mulVec_sub : mulVec n A (fun j => x j - y j) i = mulVec n A x i - mulVec n A y i := by termwise

theorem mulVec_add : mulVec n A (fun j => x j + y j) i = mulVec n A x i + mulVec n A y i := by termwise

theorem mulVec_scale (c : K) : mulVec n A (fun j => c * x j) i = c * mulVec n A x i := by termwise

theorem mulVec_diagonal (hi : i < n) : mulVec n (fun i j => if i = j then f i else 0) x i = f i * x i := by
  rw [mulVec, sum_single hi (by grind)]; simp

theorem mulVec_mulVec :
    mulVec m A (mulVec n B x) i = mulVec n (fun i j => sum m fun k => A i k * B k j) x i := by
  simp only [mulVec, mul_sum, sum_mul]; rw [sum_comm]; termwise

/-- y'(A x) = (A'y)'x. -/
theorem sum_mulVec (m n : Nat) (A : Nat → Nat → K) (x y : Nat → K) :
    (sum m fun i => y i * mulVec n A x i) = sum n fun j => mulVec m (fun j i => A i j) y j * x j := by
  simp only [mulVec, mul_sum, sum_mul]; rw [sum_comm]; termwise

/-! The theorem in a report states the claims about an LCP by these names. -/

abbrev Lcp.SolutionIn (p : Lcp K) (X : Box K) : Prop := ∃ x, p.Solves x ∧ X.Has p.n x
abbrev Lcp.NoSolution (p : Lcp K) : Prop := ∀ x, ¬ p.Solves x
abbrev Lcp.AtMostOne (p : Lcp K) : Prop := ∀ x y, p.Solves x → p.Solves y → Same p.n x y
abbrev Lcp.AtMostOneIn (p : Lcp K) (X : Box K) : Prop := p.problem.AtMostOneIn X
abbrev Lcp.Iterates (p : Lcp K) (boxes : List (Box K)) : Prop := p.problem.Iterates boxes

theorem Lcp.w_sub (p : Lcp K) (x y : Nat → K) (i : Nat) :
    p.w x i - p.w y i = mulVec p.n p.M (fun j => x j - y j) i := by
  grind [Lcp.w, mulVec_sub]

/-- c'f(x) - c'f(y) = (c'M)(x - y). -/
theorem Lcp.combination_sub (p : Lcp K) (c x y : Nat → K) :
    (sum p.n fun k => c k * p.w x k) - (sum p.n fun k => c k * p.w y k) =
      sum p.n fun j => (sum p.n fun k => c k * p.M k j) * (x j - y j) := by
  have := mulVec_mulVec (m := p.n) (n := p.n) (A := fun _ => c) (B := p.M) (x := fun j => x j - y j) (i := 0)
  rwa [← funext (p.w_sub x y), mulVec_sub] at this

/-- A vector z that is not 0 touches the boundary of some multiple t v of a positive vector. -/
theorem exists_touching {z v : Nat → K} (hv : ∀ j < n, 0 < v j) (hi : i < n) (hz : z i ≠ 0) :
    ∃ t, 0 < t ∧ (∃ k < n, abs (z k) = t * v k) ∧ ∀ j < n, abs (z j) ≤ t * v j := by
  obtain ⟨k, hk, largest⟩ := exists_largest (fun j => abs (z j) * (v j)⁻¹) (n := n) (by omega)
  have cancel : ∀ j < n, abs (z j) * (v j)⁻¹ * v j = abs (z j) := fun j hj => by have := hv j hj; grind
  refine ⟨abs (z k) * (v k)⁻¹, ?_, ⟨k, hk, (cancel k hk).symm⟩, fun j hj => ?_⟩
  · exact Std.lt_of_lt_of_le (mul_pos (by grind [abs]) (inv_pos (hv i hi))) (largest i hi)
  · rw [← cancel j hj]; exact mul_le_mul_of_nonneg_right (largest j hj) (Std.le_of_lt (hv j hj))

end VerifiedLcp
