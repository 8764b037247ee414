import VerifiedLcp.Algebra.Powers
import VerifiedLcp.Exact.Fraction
/-! # Fractions and their powers, rounded down or up as the Python checker does it -/
namespace VerifiedLcp
open Lean.Grind
variable {K : Type} [OrderedField K]

def bitLength (k : Nat) : Nat := if k = 0 then 0 else k.log2 + 1

namespace Q

/-- A multiple of 2^-places next to `a`. Comparing the two spares a proof about division. -/
def fixedPoint (places : Int) (up : Bool) (a : Q) : Q :=
  let numerator := a.num * (2 ^ places.toNat : Nat)
  let denominator : Int := (a.den * 2 ^ (-places).toNat : Nat)
  let units := if up then -(-numerator / denominator) else numerator / denominator
  let near : Q := ⟨units * (2 ^ (-places).toNat : Nat), 2 ^ places.toNat, Nat.two_pow_pos _⟩
  if up then max near a else min near a

def dyadic (bits : Nat) (up : Bool) (a : Q) : Q :=
  let a := a.lowestTerms
  (a.fixedPoint ((bits + bitLength a.den : Nat) - (bitLength a.num.natAbs : Int)) up).lowestTerms

/-- A short fraction stays as it is. -/
def rounded (bits : Nat) (up : Bool) (a : Q) : Q :=
  let a := a.lowestTerms
  if bitLength a.num.natAbs ≤ bits ∧ bitLength a.den ≤ bits then a else a.dyadic bits up

variable (K) (a : Q)

theorem fixedPoint_outward (places : Int) :
    (a.fixedPoint places false).to K ≤ a.to K ∧ a.to K ≤ (a.fixedPoint places true).to K := by
  have outward (a b c : K) : min b a ≤ a ∧ a ≤ max c a := by grind
  simp only [fixedPoint, Bool.false_eq_true, if_false, if_true, to_min, to_max]; exact outward _ _ _

theorem dyadic_outward (bits : Nat) : (a.dyadic bits false).to K ≤ a.to K ∧ a.to K ≤ (a.dyadic bits true).to K := by
  simpa only [dyadic, to_lowestTerms] using a.lowestTerms.fixedPoint_outward K _

theorem rounded_outward (bits : Nat) :
    (a.rounded bits false).to K ≤ a.to K ∧ a.to K ≤ (a.rounded bits true).to K := by
  have := a.lowestTerms.dyadic_outward K bits
  simp only [rounded]; split <;> simp_all

def pow (k : Nat) : Q := ⟨a.num ^ k, a.den ^ k, Nat.pow_pos a.positive⟩

@[simp] theorem to_pow (k : Nat) : (a.pow k).to K = a.to K ^ k := by
  induction k with
  | zero => rw [pow_zero, ← to_one K]; simp only [pow, Int.pow_zero, Nat.pow_zero]; rfl
  | succ k ih =>
    rw [pow_succ, ← ih]
    simp only [pow, Q.to, Int.pow_succ, Nat.pow_succ, Ring.intCast_mul, Semiring.natCast_mul, Field.div_eq_mul_inv,
      Field.inv_mul]
    grind only

/-- A bound on a^k for a ≥ 0, by squaring. The first argument limits the number of digits of k. -/
def powerBound (bits : Nat) (up : Bool) : Nat → Nat → Q
  | 0, k => a.pow k
  | digits + 1, k =>
    let half := powerBound bits up digits (k / 2)
    max ((if k % 2 = 0 then half * half else half * half * a).rounded bits up) 0

end Q

private theorem max_zero {b c d : K} (hb : b ≤ c) (hc : 0 ≤ c) (hd : c ≤ d) :
    0 ≤ max b 0 ∧ max b 0 ≤ c ∧ c ≤ max d 0 := by grind

theorem Q.powerBound_outward {a : Q} (h : 0 ≤ a.to K) (bits digits k : Nat) :
    0 ≤ (a.powerBound bits false digits k).to K ∧ (a.powerBound bits false digits k).to K ≤ a.to K ^ k ∧
      a.to K ^ k ≤ (a.powerBound bits true digits k).to K := by
  have nonnegative (k : Nat) := (pow_le_pow h (Std.le_refl _) k).1
  induction digits generalizing k with
  | zero => simp [powerBound, nonnegative]
  | succ digits ih =>
    obtain ⟨low, below, above⟩ := ih (k / 2)
    have halves : a.to K ^ k = (a.to K ^ (k / 2)) ^ 2 * a.to K ^ (k % 2) := by
      rw [Semiring.pow_two, ← Semiring.pow_add, ← Semiring.pow_add]; congr 1; omega
    have square (b : Q) : (if k % 2 = 0 then b * b else b * b * a).to K = b.to K ^ 2 * a.to K ^ (k % 2) := by
      rcases Nat.mod_two_eq_zero_or_one k with e | e <;>
        simp [e, Semiring.pow_two, pow_zero, Semiring.pow_one, mul_one]
    have step {b c : K} (hb : 0 ≤ b) (le : b ≤ c) :=
      mul_le_mul_of_nonneg_right (pow_le_pow hb le 2).2 (nonnegative (k % 2))
    have lower := Std.le_trans (square _ ▸ (rounded_outward K _ bits).1) (halves ▸ step low below)
    have upper := Std.le_trans (halves ▸ step (nonnegative _) above) (square _ ▸ (rounded_outward K _ bits).2)
    simp only [powerBound, to_max, to_zero]; exact max_zero lower (nonnegative k) upper

end VerifiedLcp
