import VerifiedLcp.Exact.Taylor.Polynomials
/-!
# Taylor models: a polynomial in a variable from -1 to 1, give or take an error

A model stays exact for as long as nothing is dropped. The rounding is that of the Python checker.
-/
namespace VerifiedLcp
open Lean.Grind Polynomial
variable {K : Type} [OrderedField K] {s y z : K}

/-- The degree at which Taylor models are cut off, and the binary places that inexact ones keep. -/
structure Precision where
  (bits order : Nat)

structure Series where
  terms : Polynomial
  error : Q
  /-- Python keeps all the numbers over this denominator. Here it only decides when to round. -/
  denominator : Nat

namespace Series
variable {p : Precision} {a b : Series}

def Has (a : Series) (s y : K) : Prop := abs (y - a.terms.value s) ≤ a.error.to K

instance : Inhabited Series := ⟨[], 0, 1⟩

theorem has_zero : (default : Series).Has s 0 := by
  show abs (0 - 0) ≤ (0 : Q).to K
  simp only [Q.to_zero, abs_le]; grind only

/-- Each of `count` coefficients adds one unit to the error. Comparing with the true change spares a proof. -/
def rounded (p : Precision) (count : Nat) (a : Series) : Series :=
  if a.error == 0 || a.denominator >>> p.bits ≤ 1 then { a with terms := a.terms.trim } else
    let near : Polynomial := a.terms.map (·.fixedPoint p.bits false)
    let error := a.error.fixedPoint p.bits false + ⟨(1 + count : Nat), 2 ^ p.bits, Nat.two_pow_pos _⟩
    ⟨near.trim, max (a.error + (a.terms.add (near.scale (-1))).norm) error, 2 ^ p.bits⟩

theorem Has.rounded (h : a.Has s y) (hs : abs s ≤ 1) {count : Nat} : (a.rounded p count).Has s y := by
  unfold Series.rounded; split
  · simpa only [Has, value_trim] using h
  · have := value_le_norm hs (a.terms.add (scale (-1) (a.terms.map (·.fixedPoint p.bits false))))
    simp only [Has, value_trim, value_add, value_scale, abs_le, Q.to_max, Q.to_add, Q.to_neg, Q.to_one] at h this ⊢
    clear hs; grind

/-- The least common denominator. -/
def common (numbers : List Q) : Nat := numbers.foldr (·.lowestTerms.den.lcm) 1

def constant (p : Precision) (I : Interval) : Series :=
  if I.isPoint then ⟨trim [I.lo.lowestTerms], 0, common [I.lo]⟩
  else rounded p 1 ⟨[I.mid.lowestTerms], I.radius.lowestTerms, 2 * common [I.lo, I.hi]⟩

theorem has_constant {I : Interval} (h : I.Has y) (hs : abs s ≤ 1) : (constant p I).Has s y := by
  unfold constant; split
  next point => simp only [Has, value_trim, value, Q.to_lowestTerms, Q.to_zero, h.eq_lo point, abs_le]; grind only
  · exact .rounded (by simpa only [Has, value, Q.to_lowestTerms, mul_zero, add_zero] using h.near_mid) hs

/-- It runs through the interval as the variable runs from -1 to 1. -/
def through (I : Interval) : Series := ⟨trim [I.mid.lowestTerms, I.radius.lowestTerms], 0, 2 * common [I.lo, I.hi]⟩

theorem has_through {I : Interval} (h : y = I.mid.to K + s * I.radius.to K) : (through I).Has s y := by
  simp only [Has, through, value_trim, value, Q.to_lowestTerms, Q.to_zero, abs_le]; grind only

def neg (a : Series) : Series := { a with terms := a.terms.scale (-1) }

theorem Has.neg (h : a.Has s y) : a.neg.Has s (-y) := by
  simp only [Has, Series.neg, value_scale, Q.to_neg, Q.to_one, abs_le] at *; grind only

def size (a : Series) : Nat := max 1 a.terms.length

def add (p : Precision) (a b : Series) : Series :=
  rounded p (max a.size b.size) ⟨a.terms.add b.terms, a.error + b.error, a.denominator.lcm b.denominator⟩

theorem Has.add (ha : a.Has s y) (hb : b.Has s z) (hs : abs s ≤ 1) : (a.add p b).Has s (y + z) :=
  .rounded (by simp only [Has, value_add, Q.to_add, abs_le] at *; grind only) hs

def sub (p : Precision) (a b : Series) : Series := a.add p b.neg

theorem Has.sub (ha : a.Has s y) (hb : b.Has s z) (hs : abs s ≤ 1) : (a.sub p b).Has s (y - z) :=
  Ring.sub_eq_add_neg y z ▸ ha.add hb.neg hs

def mul (p : Precision) (a b : Series) : Series :=
  let (kept, dropped) := Polynomial.mul b.terms (p.order + 1) a.terms
  rounded p (if a.size = 1 ∨ b.size = 1 then max a.size b.size else p.order + 1)
    ⟨kept, a.terms.norm * b.error + a.error * (b.terms.norm + b.error) + dropped, a.denominator * b.denominator⟩

theorem Has.abs_le (h : a.Has s y) (hs : abs s ≤ 1) : abs y ≤ (a.terms.norm + a.error).to K := by
  have := value_le_norm hs a.terms
  simp only [Has, Q.to_add, VerifiedLcp.abs_le] at *; grind only

theorem Has.mul (ha : a.Has s y) (hb : b.Has s z) (hs : abs s ≤ 1) : (a.mul p b).Has s (y * z) := by
  have first := abs_mul_le (value_le_norm hs a.terms) hb
  have second := abs_mul_le ha (hb.abs_le hs)
  have dropped := value_mul hs b.terms a.terms (p.order + 1)
  refine .rounded ?_ hs
  clear ha hb hs; simp only [Has, Q.to_add, Q.to_mul, VerifiedLcp.abs_le] at *; grind only

/-- The variable is replaced by a model. -/
def after (p : Precision) (a inner : Series) : Series :=
  let horner := a.terms.foldr (fun c total => add p (mul p total inner) ⟨trim [c], 0, a.denominator⟩) default
  (if a.terms.isEmpty then horner.mul p inner else horner).add p ⟨[], a.error, a.denominator⟩

theorem Has.after (ha : a.Has z y) (hb : b.Has s z) (hs : abs s ≤ 1) : (a.after p b).Has s y := by
  have horner (P : Polynomial) : Has
      (P.foldr (fun c total => (total.mul p b).add p ⟨trim [c], 0, a.denominator⟩) default) s (P.value z) := by
    induction P with
    | nil => exact has_zero
    | cons c rest ih =>
      rw [value, add_comm, mul_comm, List.foldr_cons]
      exact (ih.mul hb hs).add (by simp only [Has, value_trim, value, Q.to_zero, VerifiedLcp.abs_le]; grind only) hs
  rw [show y = a.terms.value z + (y - a.terms.value z) by grind only]
  refine .add ?_ (by simp only [Has, value, VerifiedLcp.abs_le] at ha ⊢; grind only) hs
  split
  next empty => simpa only [List.isEmpty_iff.mp empty, value, zero_mul] using (horner []).mul (p := p) hb hs
  · exact horner _

def range (a : Series) : Interval := let I := a.terms.range; ⟨I.lo - a.error, I.hi + a.error⟩

theorem Has.range (h : a.Has s y) (hs : abs s ≤ 1) : a.range.Has y := by
  have := has_range hs a.terms
  simp only [Has, Series.range, Interval.Has, VerifiedLcp.abs_le] at *; in_field K; grind only

def isZero (a : Series) : Bool := a.terms.isEmpty && a.error == 0

theorem Has.eq_zero (h : a.Has s y) (zero : a.isZero = true) : y = 0 := by
  simp only [isZero, Bool.and_eq_true, List.isEmpty_iff, Q.beq_iff K, Q.to_zero] at zero
  simp only [Has, zero, value, VerifiedLcp.abs_le] at h; grind only

end Series
end VerifiedLcp
