import VerifiedLcp.Algebra.QuadraticForms
/-! # The steps from one solution to another, if M is positive semidefinite -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat} {L : Lcp K} {strict : Nat → Bool} {x z : Nat → K}

/-- What holds at one index of a step from the solution z, where z changes by e, and w by d. -/
structure FeasibleStep (l u : Option K) (z w e d : K) : Prop where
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
      FeasibleStep (L.lower i) (L.upper i) (z i) (L.w z i) (e i) (mulVec L.n L.M e i) := by
  intro e
  have flat : form L.n L.M e ≤ 0 := sum_nonpos fun _ => hx.opposed hz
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
def Lcp.Isolated (L : Lcp K) (z : Nat → K) : Prop :=
  ∀ e, (∀ i < L.n, mulVec L.n (fun i j => L.M i j + L.M j i) e i = 0 ∧
    FeasibleStep (L.lower i) (L.upper i) (z i) (L.w z i) (e i) (mulVec L.n L.M e i)) → ∀ i < L.n, e i = 0

theorem Lcp.Isolated.atMostOne (isolated : L.Isolated z) (convex : Convex L.n L.M strict) (solves : L.Solves z) :
    L.AtMostOne := by
  have same {x} (hx : L.Solves x) (i) (hi : i < L.n) : x i = z i :=
    sub_eq_zero_iff.mp (isolated _ (fun _ hi => (solves.step hx convex hi).2.2.2) i hi)
  exact fun x y hx hy i hi => (same hx i hi).trans (same hy i hi).symm

end VerifiedLcp
