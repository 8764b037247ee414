import VerifiedLcp.Algebra.Degree
/-! # As the data of an LCP move, a single strict solution can leave a box only through a face -/
namespace VerifiedLcp
open Classical
variable {K : Type} [OrderedField K] {l u : Option K} {x v w : K}

/-- It is 0 exactly if x and w are complementary. -/
private noncomputable def residual (l u : Option K) (x w : K) : K := x - clamp l u (x - w)

private theorem residual_eq_zero (h : Ordered l u) : residual l u x w = 0 ↔ Complementary l u x w := by
  rw [complementary_iff_fixed h zero_lt_one, one_mul, residual, sub_eq_zero_iff, eq_comm]

private theorem residual_signs (h : Ordered l u) (low : residual l u x v ≤ 0) (high : 0 ≤ residual l u x w) :
    Between l u x ∧ (0 < v → l = some x) ∧ (w < 0 → u = some x) := by
  unfold residual at *; by_bounds l u

private theorem complementary_between (h : Ordered l u)
    (signs : min (residual l u x v) (residual l u x w) ≤ 0 ∧ 0 ≤ max (residual l u x v) (residual l u x w)) :
    ∃ t, (0 ≤ t ∧ t ≤ 1) ∧ Complementary l u x (v + t * (w - v)) := by
  have cases : Complementary l u x v ∨ Complementary l u x w ∨ Between l u x ∧ (v < 0 ∧ 0 < w ∨ w < 0 ∧ 0 < v) := by
    have := @residual_signs _ _ l u x v w h; have := @residual_signs _ _ l u x w v h
    have := @residual_eq_zero _ _ l u x v h; have := @residual_eq_zero _ _ l u x w h
    unfold Complementary at *; grind (splits := 20)
  clear signs h
  rcases cases with h | h | ⟨between, opposite⟩
  · exact ⟨0, by grind only, by rwa [zero_mul, add_zero]⟩
  · exact ⟨1, by grind only, by rwa [show v + 1 * (w - v) = w by grind only]⟩
  · obtain ⟨t, share, zero⟩ := exists_share (x := -v) (y := w - v) (by grind only)
    exact ⟨t, share, between, by grind only⟩

/-- x is at no bound with w = 0, unless the bounds are equal. -/
def Strict (l u : Option K) (x w : K) : Prop := w = 0 → (l = some x ↔ u = some x)

private theorem residual_near {y : K} (h : Complementary l u x w) (strict : Strict l u x w)
    (stays : ∀ a, l = some a ∨ u = some a → (x - w < a → y - v < a) ∧ (a < x - w → a < y - v)) :
    residual l u y v = if l = some x ∨ u = some x then y - x else v - w := by
  have := stays (l.getD x); have := stays (u.getD x); clear stays
  unfold residual Strict at *; by_bounds l u

namespace Lcp
variable {p : Lcp K} {c : Nat → K}

/-- Near a strict solution, each entry of the residual is that of w, or that of x - c. -/
private theorem residual_affine (solves : p.Solves c) {i : Nat} (hi : i < p.n)
    (strict : Strict (p.lower i) (p.upper i) (c i) (p.w c i)) :
    Around p.n c fun x => residual (p.lower i) (p.upper i) (x i) (p.w x i) =
      if p.lower i = some (c i) ∨ p.upper i = some (c i) then x i - c i else p.w x i - p.w c i := by
  have step : PiecewiseLinear p.n fun x => x i - p.w x i := .sub (.entry hi) (p.piecewiseLinear i)
  have stays (bound : Option K) : Around p.n c fun x => ∀ a, bound = some a →
      (c i - p.w c i < a → x i - p.w x i < a) ∧ (a < c i - p.w c i → a < x i - p.w x i) := by
    cases bound with
    | none => exact ⟨1, zero_lt_one, by simp⟩
    | some a =>
      by_cases below : c i - p.w c i < a
      · exact (step.around (.constant a) below).mono (by grind only)
      by_cases above : a < c i - p.w c i
      · exact (PiecewiseLinear.around (.constant a) step above).mono (by grind only)
      · exact ⟨1, zero_lt_one, by grind only⟩
  exact ((stays (p.lower i)).and (stays (p.upper i))).mono fun x h =>
    residual_near (solves i hi) strict fun a bound => bound.elim (h.1 a) (h.2 a)

/-- Row i is the share `t i` of the way from that of p to that of M and q. -/
def towards (p : Lcp K) (M : Nat → Nat → K) (q t : Nat → K) : Lcp K :=
  { p with M := fun i j => p.M i j + t i * (M i j - p.M i j), q := fun i => p.q i + t i * (q i - p.q i) }

private theorem towards_w (M : Nat → Nat → K) (q t x : Nat → K) (i : Nat) :
    (p.towards M q t).w x i = p.w x i + t i * ({ p with M, q }.w x i - p.w x i) := by
  have : mulVec p.n (p.towards M q t).M x i = mulVec p.n p.M x i + t i * (mulVec p.n M x i - mulVec p.n p.M x i) := by
    simp only [towards]; termwise
  simp only [Lcp.w, towards] at *; grind only

/-- `faces` says that no problem on the way has a solution on a face of X that is not a bound. -/
theorem solutionIn_of_degree {X : Box K} {M : Nat → Nat → K} {q : Nat → K} (solves : p.Solves c) (inside : X.Has p.n c)
    (strict : ∀ i < p.n, Strict (p.lower i) (p.upper i) (c i) (p.w c i))
    (only : ∀ x, p.Solves x → X.Has p.n x → Same p.n x c)
    (faces : ∀ t x, (∀ i < p.n, 0 ≤ t i ∧ t i ≤ 1) → (p.towards M q t).Solves x → X.Has p.n x →
      ∀ i < p.n, (x i = X.lo i → p.lower i = some (x i)) ∧ (x i = X.hi i → p.upper i = some (x i))) :
    { p with M, q }.SolutionIn X := by
  have ordered (i) (hi : i < p.n) := (solves i hi).1.ordered
  have linear (L : Lcp K) (i) (hi : i < L.n) :
      PiecewiseLinear L.n fun x => residual (L.lower i) (L.upper i) (x i) (L.w x i) :=
    .sub (.entry hi) (.clamp _ _ (.sub (.entry hi) (L.piecewiseLinear i)))
  -- Each end that is a bound moves outward, so that a solution at a bound is in the interior.
  let U : Box K := ⟨fun i => if p.lower i = some (X.lo i) then X.lo i - 1 else X.lo i,
    fun i => if p.upper i = some (X.hi i) then X.hi i + 1 else X.hi i⟩
  have inX {x : Nat → K} (h : U.Has p.n x) (within : ∀ i < p.n, Between (p.lower i) (p.upper i) (x i)) :
      X.Has p.n x := fun i hi => by
    have := h i hi; have := (within i hi).1 (X.lo i); have := (within i hi).2 (X.hi i)
    clear faces only strict linear ordered within; grind only
  refine (exists_zero_of_degree (U := U) (c := c) (linear p) (linear { p with M, q })
    (A := fun i => if p.lower i = some (c i) ∨ p.upper i = some (c i) then fun j => if i = j then 1 else 0 else p.M i)
    ?inside ?affine ?only ?faces).imp fun x ⟨inU, zero⟩ => ?_
  case inside => exact fun i hi => by have := inside i hi; clear faces only strict linear ordered inX; grind only
  case affine =>
    refine .all fun i hi => (residual_affine solves hi (strict i hi)).mono fun x h => h.trans ?_
    simp only [mulVec]; split
    · exact ((mulVec_diagonal (f := fun _ => 1) (x := fun j => x j - c j) hi).trans (one_mul _)).symm
    · exact p.w_sub x c i
  case only =>
    intro x inU zero
    have h : p.Solves x := fun i hi => (residual_eq_zero (ordered i hi)).mp (zero i hi)
    exact only x h (inX inU fun i hi => (h i hi).1)
  case faces =>
    intro x inU signs i hi
    obtain ⟨t, ht⟩ : ∃ t : Nat → K, ∀ i < p.n, (0 ≤ t i ∧ t i ≤ 1) ∧
        Complementary (p.lower i) (p.upper i) (x i) (p.w x i + t i * ({ p with M, q }.w x i - p.w x i)) :=
      choose_each 0 fun i hi => complementary_between (ordered i hi) (signs i hi)
    have hx := inX inU fun i hi => (ht i hi).2.1
    have := faces t x (fun i hi => (ht i hi).1) (fun i hi => by rw [towards_w]; exact (ht i hi).2) hx i hi
    have := hx i hi; clear faces only strict linear ordered inX ht signs; grind only
  have h : { p with M, q }.Solves x := fun i hi => (residual_eq_zero (ordered i hi)).mp (zero i hi)
  exact ⟨h, inX inU fun i hi => (h i hi).1⟩

end Lcp
end VerifiedLcp
