import VerifiedLcp.Rules.Optimality
/-! # The steps from one solution to another, if M is positive semidefinite -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat} {L L' : Lcp K} {strict : Nat → Bool} {x x' z : Nat → K}

theorem form_doubled (M : Nat → Nat → K) (e : Nat → K) : form n (fun i j => M i j + M j i) e = 2 * form n M e := by
  have flipped : form n (fun i j => M j i) e = form n M e := by rw [form_eq, form_eq, sum_comm]; termwise
  rw [show 2 * form n M e = form n M e + form n (fun i j => M j i) e by grind only]
  clear flipped; simp only [form_eq]; termwise

/-- Terms that are not negative, and whose sum is not positive. -/
theorem terms_zero {f : Nat → K} (terms : ∀ i < n, 0 ≤ f i) (total : sum n f ≤ 0) : ∀ i < n, f i = 0 :=
  fun i hi => Std.le_antisymm (Std.le_trans (term_le_sum terms hi) total) (terms i hi)

/-- What holds at one index of a step from the solution z, where z changes by e, and w by d. -/
structure Movable (l u : Option K) (z w e d : K) : Prop where
  held : w ≠ 0 → e = 0
  above : l = some z → 0 ≤ e
  below : u = some z → e ≤ 0
  rises : w = 0 → u ≠ some z → 0 ≤ d
  falls : w = 0 → l ≠ some z → d ≤ 0

/-- e'Me = e'w(x) - e'w(z) has no positive term, so all its terms are 0. -/
theorem Lcp.Solves.step (hz : L.Solves z) (hx : L.Solves x) (convex : Convex L.n L.M strict) {i : Nat} (hi : i < L.n) :
    let e := fun j => x j - z j
    (strict i → e i = 0) ∧ (L.upper i ≠ some (z i) → 0 ≤ L.w x i) ∧ (L.lower i ≠ some (z i) → L.w x i ≤ 0) ∧
      mulVec L.n (fun i j => L.M i j + L.M j i) e i = 0 ∧
      Movable (L.lower i) (L.upper i) (z i) (L.w z i) (e i) (mulVec L.n L.M e i) := by
  intro e
  have flat : form L.n L.M e ≤ 0 :=
    Std.le_trans (sum_le fun _ => hx.opposed hz) (Std.le_of_eq (sum_zero fun _ _ => rfl))
  have doubled : Convex L.n (fun i j => L.M i j + L.M j i) fun _ => false := fun e =>
    ⟨by have := (convex e).1; rw [form_doubled]; grind only, nofun⟩
  refine ⟨(convex e).2 flat i hi, ?_⟩
  rw [doubled.kernel (fun _ _ _ _ => add_comm ..) (by rw [form_doubled]; grind only) i hi]
  have term := terms_zero (f := fun i => -(e i * mulVec L.n L.M e i))
    (fun i hi => by have := hx.opposed hz hi; grind only)
    (by have := (convex e).1; rw [← sum_neg, ← form]; grind only) i hi
  have one := (hz i hi).sign (hx i hi).1; have other := (hx i hi).sign (hz i hi).1
  simp only [e, ← L.w_sub] at term ⊢
  have first := of_mul_eq_zero (show (x i - z i) * L.w z i = 0 by grind only)
  have second := of_mul_eq_zero (show (x i - z i) * L.w x i = 0 by grind only)
  obtain ⟨⟨low, high⟩, up, down⟩ := hx i hi
  have low := low (z i); have high := high (z i)
  clear term one other flat
  refine ⟨?_, ?_, trivial, ?_, ?_, ?_, ?_, ?_⟩ <;> grind only

/-- No step from z, other than 0, lies in the kernel of M + M' and suits every index. -/
def Lcp.Rigid (L : Lcp K) (z : Nat → K) : Prop :=
  ∀ e, (∀ i < L.n, mulVec L.n (fun i j => L.M i j + L.M j i) e i = 0 ∧
    Movable (L.lower i) (L.upper i) (z i) (L.w z i) (e i) (mulVec L.n L.M e i)) → ∀ i < L.n, e i = 0

theorem Lcp.Rigid.atMostOne (rigid : L.Rigid z) (convex : Convex L.n L.M strict) (solves : L.Solves z) :
    L.AtMostOne := by
  have same {x} (hx : L.Solves x) (i) (hi : i < L.n) : x i = z i :=
    sub_eq_zero_iff.mp (rigid _ (fun _ hi => (solves.step hx convex hi).2.2.2) i hi)
  exact fun x y hx hy i hi => (same hx i hi).trans (same hy i hi).symm

/-- Only M matters, and which bounds z is on, and where w is 0 at an index whose bounds differ. -/
theorem Lcp.Rigid.of_alike (rigid : L.Rigid z) (n : L'.n = L.n) (M : ∀ i < L.n, ∀ j < L.n, L'.M i j = L.M i j)
    (lower : ∀ i < L.n, L'.lower i = some (x' i) ↔ L.lower i = some (z i))
    (upper : ∀ i < L.n, L'.upper i = some (x' i) ↔ L.upper i = some (z i))
    (w : ∀ i < L.n, ¬ (L.lower i = some (z i) ∧ L.upper i = some (z i)) → (L'.w x' i = 0 ↔ L.w z i = 0)) :
    L'.Rigid x' := fun e step => by
  rw [n] at step ⊢
  refine rigid e fun i hi =>
    ⟨Eq.trans (sum_congr fun j hj => by simp only [M i hi j hj, M j hj i hi]) (step i hi).1, ?_⟩
  obtain ⟨held, above, below, rises, falls⟩ := (step i hi).2
  rw [show mulVec L.n L'.M e i = mulVec L.n L.M e i from sum_congr fun j hj => by rw [M i hi j hj]] at rises falls
  have lower := lower i hi; have upper := upper i hi; have w := w i hi
  clear step M; constructor <;> grind only

end VerifiedLcp
