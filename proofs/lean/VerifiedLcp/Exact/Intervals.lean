import VerifiedLcp.Exact.Data
import VerifiedLcp.Exact.Rounding
/-!
# Intervals, rounded outward to `bits` significant bits

Single numbers stay exact. The rounding is that of the Python checker, so that both get the same intervals.
-/
namespace VerifiedLcp
open Lean.Grind
variable {K : Type} [OrderedField K] {x y : K} {bits : Nat} {I J R : Interval}

namespace Interval

def point (a : Q) : Interval := ⟨a, a⟩

def isPoint (I : Interval) : Bool := I.lo == I.hi

theorem Has.eq_lo (h : I.Has x) (point : I.isPoint = true) : x = I.lo.to K := by
  have := (Q.beq_iff K _ _).mp point; unfold Has at h; grind

theorem has_point_iff {a : Q} : (point a).Has x ↔ x = a.to K := by simp only [Has, point]; grind

theorem has_zero : (default : Interval).Has (0 : K) := has_point_iff.mpr (Q.to_zero K).symm

def outward (bits : Nat) (I : Interval) : Interval := ⟨I.lo.rounded bits false, I.hi.rounded bits true⟩

theorem Has.outward (h : I.Has x) : (I.outward bits).Has x :=
  ⟨Std.le_trans (Q.rounded_outward K _ _).1 h.1, Std.le_trans h.2 (Q.rounded_outward K _ _).2⟩

/-- Unless it is a single number, its ends get powers of two as denominators. -/
def dyadic (bits : Nat) (I : Interval) : Interval :=
  if I.isPoint then I else ⟨I.lo.dyadic bits false, I.hi.dyadic bits true⟩

theorem Has.dyadic (h : I.Has x) : (I.dyadic bits).Has x := by
  unfold Interval.dyadic; split
  · exact h
  · exact ⟨Std.le_trans (Q.dyadic_outward K _ _).1 h.1, Std.le_trans h.2 (Q.dyadic_outward K _ _).2⟩

/-- The result R of an operation on I and J, which is exact if they are single numbers. -/
def result (bits : Nat) (I J R : Interval) : Interval :=
  if I.isPoint && J.isPoint then ⟨R.lo.lowestTerms, R.hi.lowestTerms⟩ else R.outward bits

theorem Has.result (h : R.Has x) : (result bits I J R).Has x := by
  unfold Interval.result; split
  · simpa [Has] using h
  · exact h.outward

def neg (I : Interval) : Interval := ⟨-I.hi, -I.lo⟩

theorem Has.neg (h : I.Has x) : I.neg.Has (-x) := by simp only [Has, Interval.neg] at *; in_field K; grind

def add (bits : Nat) (I J : Interval) : Interval := result bits I J ⟨I.lo + J.lo, I.hi + J.hi⟩

theorem Has.add_exact (hx : I.Has x) (hy : J.Has y) : Has ⟨I.lo + J.lo, I.hi + J.hi⟩ (x + y) := by
  simp only [Has] at *; in_field K; grind only

theorem Has.add (hx : I.Has x) (hy : J.Has y) : (I.add bits J).Has (x + y) := (hx.add_exact hy).result

def hull (I J : Interval) : Interval := ⟨Min.min I.lo J.lo, Max.max I.hi J.hi⟩

theorem has_hull (h : I.Has x ∨ J.Has x) : (I.hull J).Has x := by
  simp only [Has, hull] at h ⊢; in_field K; grind

def scale (c : Q) (I : Interval) : Interval := hull (point (c * I.lo)) (point (c * I.hi))

private theorem mul_between {a b : K} (c : K) (h : a ≤ x ∧ x ≤ b) :
    min (c * a) (c * b) ≤ c * x ∧ c * x ≤ max (c * a) (c * b) := by
  have := (mul_sign c (x - a)).2; have := (mul_sign (-c) (x - a)).2
  have := (mul_sign c (b - x)).2; have := (mul_sign (-c) (b - x)).2
  grind

theorem Has.scale (h : I.Has x) (c : Q) : (I.scale c).Has (c.to K * x) := by
  simp only [Has, Interval.scale, hull, point]; in_field K; exact mul_between _ h

def mul (bits : Nat) (I J : Interval) : Interval := result bits I J (hull (J.scale I.lo) (J.scale I.hi))

theorem Has.mul (hx : I.Has x) (hy : J.Has y) : (I.mul bits J).Has (x * y) := by
  have low := hy.scale I.lo; have high := hy.scale I.hi; have := mul_between y hx
  refine .result ?_
  simp only [Has, hull, mul_comm y] at low high this ⊢; in_field K; clear hx hy; grind

def inverse (J : Interval) : Check Interval := do
  require (0 < J.lo ∨ J.hi < 0) "divisor-nonzero"
  return ⟨J.hi.inv, J.lo.inv⟩

theorem Has.inverse (hy : J.Has y) (h : J.inverse = .ok R) : R.Has y⁻¹ ∧ y ≠ 0 := by
  passed [Interval.inverse] at h; obtain ⟨sign, rfl⟩ := h; in_field K at sign
  have falls {a b : K} (le : a ≤ b) (sign : 0 < a ∨ b < 0) : b⁻¹ ≤ a⁻¹ := by
    have positive : 0 < a * b := (mul_sign a b).1.mpr (by grind)
    have := Field.mul_inv_cancel (a := a) (by grind); have := Field.mul_inv_cancel (a := b) (by grind)
    exact le_of_mul_le positive (by rw [show a * b * b⁻¹ = a by grind, show a * b * a⁻¹ = b by grind]; exact le)
  obtain ⟨lo, hi⟩ := hy
  refine ⟨?_, by grind⟩
  simp only [Has, Q.to_inv]; exact ⟨falls hi (by grind), falls lo (by grind)⟩

def div (bits : Nat) (I J : Interval) : Check Interval := return I.mul bits (← J.inverse)

theorem Has.div (hx : I.Has x) (hy : J.Has y) (h : I.div bits J = .ok R) : R.Has (x / y) ∧ y ≠ 0 := by
  passed [Interval.div] at h; obtain ⟨_, h, rfl⟩ := h
  exact ⟨Field.div_eq_mul_inv x y ▸ hx.mul (hy.inverse h).1, (hy.inverse h).2⟩

def abs (I : Interval) : Interval := ⟨Max.max (Max.max I.lo (-I.hi)) 0, Max.max (-I.lo) I.hi⟩
def max (I J : Interval) : Interval := ⟨Max.max I.lo J.lo, Max.max I.hi J.hi⟩
def min (I J : Interval) : Interval := ⟨Min.min I.lo J.lo, Min.min I.hi J.hi⟩

theorem Has.abs (h : I.Has x) : I.abs.Has (VerifiedLcp.abs x) := by
  simp only [Has, Interval.abs] at *; in_field K; grind [VerifiedLcp.abs]

theorem Has.max (hx : I.Has x) (hy : J.Has y) : (I.max J).Has (Max.max x y) := by
  simp only [Has, Interval.max] at *; in_field K; grind

theorem Has.min (hx : I.Has x) (hy : J.Has y) : (I.min J).Has (Min.min x y) := by
  simp only [Has, Interval.min] at *; in_field K; grind

/-- A bound on a^k, where a < 0 comes only with an odd k. -/
def powerEnd (bits k : Nat) (up : Bool) (a : Q) : Q :=
  if a < 0 then -(-a).powerBound bits (!up) (bitLength k) k else a.powerBound bits up (bitLength k) k

private theorem powerEnd_outward {a : Q} {k : Nat} (odd : a.to K < 0 → k % 2 ≠ 0) (bits : Nat) :
    (powerEnd bits k false a).to K ≤ a.to K ^ k ∧ a.to K ^ k ≤ (powerEnd bits k true a).to K := by
  unfold powerEnd; split <;> rename_i sign <;> in_field K at sign
  · have := Q.powerBound_outward (K := K) (a := -a) (by simp; grind) bits (bitLength k) k
    simp only [Q.to_neg, neg_pow, if_neg (odd sign), Bool.not_true, Bool.not_false] at this ⊢; grind only
  · exact (Q.powerBound_outward (Std.not_lt.mp sign) _ _ _).2

def wholePower (bits k : Nat) (I : Interval) : Interval :=
  if I.isPoint && k ≤ 64 then point (I.lo.pow k) else
    let base := if k % 2 = 0 then I.abs else I
    ⟨powerEnd bits k false base.lo, powerEnd bits k true base.hi⟩

theorem Has.wholePower (h : I.Has x) (k : Nat) : (I.wholePower bits k).Has (x ^ k) := by
  have ends {B : Interval} {b : K} (h : B.Has b) (odd : B.lo.to K < 0 → k % 2 ≠ 0) :
      Has ⟨powerEnd bits k false B.lo, powerEnd bits k true B.hi⟩ (b ^ k) :=
    ⟨Std.le_trans (powerEnd_outward odd bits).1 (pow_rises h.1 odd),
      Std.le_trans (pow_rises h.2 (by have := h.1; grind))
        (powerEnd_outward (by have := h.1; have := h.2; grind) bits).2⟩
  unfold Interval.wholePower; split
  next exact => exact has_point_iff.mpr (by rw [Q.to_pow, ← h.eq_lo (by simp_all)])
  by_cases even : k % 2 = 0 <;> simp only [even, if_true, if_false]
  · rw [show x ^ k = VerifiedLcp.abs x ^ k by unfold VerifiedLcp.abs; split <;> simp [neg_pow, even]]
    exact ends h.abs (by simp only [Interval.abs]; in_field K; grind)
  · exact ends h fun _ => even

def pow (bits : Nat) (I : Interval) : Int → Check Interval
  | (k : Nat) => .ok (I.wholePower bits k)
  | .negSucc k => wholePower bits (k + 1) <$> (point 1).div bits I

theorem Has.pow {k : Int} (hx : I.Has x) (h : I.pow bits k = .ok R) : R.Has (x ^ k) ∧ (k < 0 → x ≠ 0) := by
  match k with
  | (k : Nat) => cases h; exact ⟨Field.zpow_natCast x k ▸ hx.wholePower k, by omega⟩
  | .negSucc k =>
    passed [Interval.pow, map_eq_pure_bind] at h; obtain ⟨_, h, rfl⟩ := h
    obtain ⟨inverse, nonzero⟩ := (has_point_iff.mpr (Q.to_one K).symm).div hx h
    rw [Field.div_eq_mul_inv, one_mul] at inverse; rw [zpow_negSucc]
    exact ⟨inverse.wholePower _, fun _ => nonzero⟩

end Interval

end VerifiedLcp
