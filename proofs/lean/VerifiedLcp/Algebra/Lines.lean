import VerifiedLcp.Algebra.Order
import VerifiedLcp.Statement.Lists
/-! # Affine functions of t, and problems whose q and bounds are such functions -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {a b t : K} {f g : K → K}

def IsAffine (f : K → K) : Prop := ∃ c d, ∀ t, f t = c + t * d

namespace IsAffine

theorem const (c : K) : IsAffine fun _ => c := ⟨c, 0, by grind⟩

theorem line (c d : K) : IsAffine fun t => c + t * d := ⟨c, d, fun _ => rfl⟩

theorem add : IsAffine f → IsAffine g → IsAffine fun t => f t + g t
  | ⟨c, d, _⟩, ⟨c', d', _⟩ => ⟨c + c', d + d', by grind⟩

theorem sub : IsAffine f → IsAffine g → IsAffine fun t => f t - g t
  | ⟨c, d, _⟩, ⟨c', d', _⟩ => ⟨c - c', d - d', by grind⟩

theorem scale (k : K) : IsAffine f → IsAffine fun t => k * f t
  | ⟨c, d, _⟩ => ⟨k * c, k * d, by grind⟩

theorem sum {n : Nat} {F : K → Nat → K} (h : ∀ j, IsAffine (F · j)) : IsAffine fun t => sum n (F t) := by
  induction n with
  | zero => exact const 0
  | succ n ih => exact ih.add (h n)

theorem through (different : a ≠ b) (x y : K) : ∃ f, IsAffine f ∧ f a = x ∧ f b = y :=
  ⟨_, line (x - a * ((y - x) / (b - a))) ((y - x) / (b - a)), by grind, by grind⟩

/-- An affine function is constant or strictly monotone. -/
theorem inside (h : IsAffine f) (ha : a < t) (hb : t < b) :
    f a = f t ∧ f t = f b ∨ f a < f t ∧ f t < f b ∨ f t < f a ∧ f b < f t := by
  obtain ⟨c, d, h⟩ := h
  have := pos_mul_sign (a := t - a) (by grind) d
  have := pos_mul_sign (a := b - t) (by grind) d
  simp only [h]; grind

theorem eq_of_two (hf : IsAffine f) (hg : IsAffine g) (different : a ≠ b) (first : f a = g a) (last : f b = g b)
    (t : K) : f t = g t := by
  obtain ⟨c, d, h⟩ := hf.sub hg
  have := h a; have := h b; have := h t
  have := of_mul_eq_zero (a := a - b) (b := d) (by grind)
  grind

theorem zero_inside (h : IsAffine f) (inner : a < t ∧ t < b) (first : f a ≤ 0) (last : f b ≤ 0) (here : 0 ≤ f t)
    (s : K) : f s = 0 := by
  have := h.inside inner.1 inner.2
  exact h.eq_of_two (const 0) (a := a) (b := t) (by grind only) (by grind only) (by grind only) s

theorem secant (h : IsAffine f) (different : a ≠ b) (s t : K) : f t - f s = (t - s) * ((f b - f a) / (b - a)) := by
  obtain ⟨c, d, h⟩ := h
  have : (f b - f a) / (b - a) = d := by simp only [h]; grind
  rw [this, h, h]; grind

end IsAffine

/-- Each entry of x is an affine function of t. -/
def IsLine (x : K → Nat → K) : Prop := ∀ j, IsAffine (x · j)

theorem IsLine.through (different : a ≠ b) (x y : Nat → K) : ∃ z, IsLine z ∧ z a = x ∧ z b = y := by
  obtain ⟨z, h⟩ := Classical.axiomOfChoice fun j => IsAffine.through different (x j) (y j)
  exact ⟨fun t j => z j t, fun j => (h j).1, funext fun j => (h j).2.1, funext fun j => (h j).2.2⟩

/-- Within [a, b], S holds just on a closed interval, which may be empty. -/
def IsInterval (a b : K) (S : K → Prop) : Prop := ∃ c d, ∀ t, a ≤ t → t ≤ b → (S t ↔ c ≤ t ∧ t ≤ d)

namespace IsInterval
variable {S T : K → Prop}

theorem const (P : Prop) : IsInterval a b fun _ => P := by
  by_cases P
  · exact ⟨a, b, by grind⟩
  · exact ⟨1, 0, by grind⟩

theorem and : IsInterval a b S → IsInterval a b T → IsInterval a b fun t => S t ∧ T t
  | ⟨c, d, hS⟩, ⟨c', d', hT⟩ => ⟨max c c', min d d', fun t ha hb => by
    simp only [hS t ha hb, hT t ha hb]; clear hS hT; grind⟩

theorem all {n : Nat} {S : Nat → K → Prop} (h : ∀ i, IsInterval a b (S i)) :
    IsInterval a b fun t => ∀ i < n, S i t := by
  induction n with
  | zero => simpa using const True
  | succ n ih => simpa only [Nat.forall_lt_succ_right] using ih.and (h n)

theorem le (hf : IsAffine f) (hg : IsAffine g) : IsInterval a b fun t => f t ≤ g t := by
  obtain ⟨c, d, h⟩ := hg.sub hf
  by_cases zero : d = 0
  · simpa only [show ∀ t, f t ≤ g t ↔ 0 ≤ c by grind] using const (0 ≤ c)
  obtain ⟨root, h⟩ : ∃ root, ∀ t, g t - f t = d * (t - root) := ⟨-c / d, by grind⟩
  by_cases 0 < d
  · exact ⟨root, b, fun t _ _ => by have := (mul_sign d (t - root)).2; have := h t; grind only⟩
  · exact ⟨a, root, fun t _ _ => by have := (mul_sign d (t - root)).2; have := h t; grind only⟩

theorem eq (hf : IsAffine f) (hg : IsAffine g) : IsInterval a b fun t => f t = g t := by
  simpa only [show ∀ x y : K, x ≤ y ∧ y ≤ x ↔ x = y by grind] using (le (a := a) (b := b) hf hg).and (le hg hf)

/-- Two closed intervals that cover [a, b] have a common point, unless one is enough. -/
theorem cover (hS : IsInterval a b S) (hT : IsInterval a b T) (le : a ≤ b) (start : S a)
    (covers : ∀ t, a ≤ t → t ≤ b → S t ∨ T t) :
    ∃ m, a ≤ m ∧ m ≤ b ∧ (∀ t, a ≤ t → t ≤ m → S t) ∧ (m < b → ∀ t, m ≤ t → t ≤ b → T t) := by
  obtain ⟨c, d, hS⟩ := hS
  obtain ⟨c', d', hT⟩ := hT
  have first := (hS a (Std.le_refl a) le).mp start
  have covers (t) (ha : a ≤ t) (hb : t ≤ b) := (covers t ha hb).imp (hS t ha hb).mp (hT t ha hb).mp
  refine ⟨min d b, by grind only [min_def], by grind only [min_def],
    fun t _ _ => (hS t ‹_› (by grind only [min_def])).mpr (by grind only [min_def]),
    fun _ t _ _ => (hT t (by grind only [min_def]) ‹_›).mpr ?_⟩
  have := covers b; have := covers ((d + c') / 2)
  clear hS hT covers; grind only [min_def]

end IsInterval

/-! With the distances from the bounds, no statement needs to ask which bounds are finite. -/

/-- The conditions of `Problem.InPiece` on one index, at the distances α and β from its bounds. -/
def Side.Fits (α β w : K) : Side → Prop
  | .lower => α = 0 ∧ 0 ≤ β ∧ 0 ≤ w
  | .between => 0 ≤ α ∧ 0 ≤ β ∧ w = 0
  | .upper => 0 ≤ α ∧ β = 0 ∧ w ≤ 0
  | .fixed => α = 0 ∧ β = 0

namespace Lcp
variable (p : Lcp K) (x : Nat → K) (i : Nat)

def aboveLower : K := (p.lower i).elim 1 (x i - ·)

def belowUpper : K := (p.upper i).elim 1 (· - x i)

theorem aboveLower_eq_zero : p.aboveLower x i = 0 ↔ p.lower i = some (x i) := by
  unfold aboveLower; cases p.lower i <;> simp <;> grind

theorem belowUpper_eq_zero : p.belowUpper x i = 0 ↔ p.upper i = some (x i) := by
  unfold belowUpper; cases p.upper i <;> simp <;> grind

theorem complementary_iff (w : K) : Complementary (p.lower i) (p.upper i) (x i) w ↔
    0 ≤ p.aboveLower x i ∧ 0 ≤ p.belowUpper x i ∧ (0 < w → p.aboveLower x i = 0) ∧ (w < 0 → p.belowUpper x i = 0) := by
  unfold aboveLower belowUpper Complementary Between; cases p.lower i <;> cases p.upper i <;> simp <;> grind

def FitsAt (side : Side) : Prop := side.Fits (p.aboveLower x i) (p.belowUpper x i) (p.w x i)

variable {p x i} in
theorem FitsAt.complementary {side : Side} (h : p.FitsAt x i side) :
    Complementary (p.lower i) (p.upper i) (x i) (p.w x i) := by
  rw [complementary_iff]; cases side <;> grind [FitsAt, Side.Fits]

end Lcp

/-- The problem at t = 0, and the rates at which q and the bounds change. -/
structure Line (K : Type) where
  start : Lcp K
  (q lower upper : Nat → K)

namespace Line
variable (L : Line K) {x : K → Nat → K} {i : Nat}

abbrev lcp (t : K) : Lcp K :=
  ⟨L.start.n, L.start.M, fun i => L.start.q i + t * L.q i,
    fun i => (L.start.lower i).map (· + t * L.lower i), fun i => (L.start.upper i).map (· + t * L.upper i)⟩

theorem w (h : IsLine x) (i : Nat) : IsAffine fun t => (L.lcp t).w (x t) i :=
  (IsAffine.sum fun j => (h j).scale _).add (.line _ _)

theorem aboveLower (h : IsLine x) (i : Nat) : IsAffine fun t => (L.lcp t).aboveLower (x t) i := by
  simp only [Lcp.aboveLower]; cases L.start.lower i
  · exact .const 1
  · exact (h i).sub (.line _ _)

theorem belowUpper (h : IsLine x) (i : Nat) : IsAffine fun t => (L.lcp t).belowUpper (x t) i := by
  simp only [Lcp.belowUpper]; cases L.start.upper i
  · exact .const 1
  · exact (IsAffine.line _ _).sub (h i)

/-- The conditions of a pattern are linear in t and x together. -/
theorem fits_interval (h : IsLine x) (i : Nat) (side : Side) :
    IsInterval a b fun t => (L.lcp t).FitsAt (x t) i side := by
  have α := L.aboveLower h i; have β := L.belowUpper h i; have w := L.w h i; have zero := IsAffine.const (0 : K)
  cases side
  · exact .and (.eq α zero) (.and (.le zero β) (.le zero w))
  · exact .and (.le zero α) (.and (.le zero β) (.eq w zero))
  · exact .and (.le zero α) (.and (.eq β zero) (.le w zero))
  · exact .and (.eq α zero) (.eq β zero)

variable {L} in
theorem fits_between {side : Side} (h : IsLine x) (ha : a ≤ t) (hb : t ≤ b)
    (first : (L.lcp a).FitsAt (x a) i side) (last : (L.lcp b).FitsAt (x b) i side) :
    (L.lcp t).FitsAt (x t) i side := by
  obtain ⟨c, d, iff⟩ := L.fits_interval (a := a) (b := b) h i side
  have le := Std.le_trans ha hb
  exact (iff t ha hb).mpr ⟨Std.le_trans ((iff a (Std.le_refl a) le).mp first).1 ha,
    Std.le_trans hb ((iff b le (Std.le_refl b)).mp last).2⟩

end Line
/-- The two problems differ only in q and in the values of their finite bounds. -/
structure Lcp.Parallel (A B : Lcp K) : Prop where
  n : B.n = A.n
  M : B.M = A.M
  lower : ∀ i < A.n, (B.lower i).isSome = (A.lower i).isSome
  upper : ∀ i < A.n, (B.upper i).isSome = (A.upper i).isSome

/-- This is A for s = 0 and B for s = 1. -/
def Lcp.interpolate (A B : Lcp K) (s : K) : Lcp K where
  n := A.n
  M := A.M
  q i := A.q i + s * (B.q i - A.q i)
  lower i := (A.lower i).map fun a => a + s * ((B.lower i).getD 0 - a)
  upper i := (A.upper i).map fun a => a + s * ((B.upper i).getD 0 - a)

theorem Lcp.exists_line (A B : Lcp K) (a k : K) : ∃ L : Line K, ∀ t, L.lcp t = A.interpolate B ((t - a) * k) := by
  let rate (l l' : Nat → Option K) (i : Nat) := k * ((l' i).getD 0 - (l i).getD 0)
  refine ⟨⟨A.interpolate B (-a * k), fun i => k * (B.q i - A.q i), rate A.lower B.lower, rate A.upper B.upper⟩,
    fun t => ?_⟩
  simp only [Line.lcp, interpolate, rate, Lcp.mk.injEq, true_and]
  refine ⟨funext fun i => by grind only, funext fun i => ?_, funext fun i => ?_⟩
  · cases A.lower i <;> simp; grind only
  · cases A.upper i <;> simp; grind only

end VerifiedLcp
