import VerifiedLcp.Algebra.Order
/-!
# Exact numbers

Fractions are not kept in lowest terms. The entries of a vector or matrix share one denominator when they
are read, so the terms of an inner product do too, and adding them takes no greatest common divisor.
-/
namespace VerifiedLcp
open Lean.Grind
attribute [local instance] Semiring.natCast Ring.intCast

namespace Q

def ofInt (a : Int) : Q := ⟨a, 1, Nat.one_pos⟩

def add (a b : Q) : Q :=
  if a.den = b.den then ⟨a.num + b.num, a.den, a.positive⟩
  else if a.num = 0 then b
  else if b.num = 0 then a
  else
    let g := a.den.gcd b.den
    ⟨a.num * (b.den / g : Nat) + b.num * (a.den / g : Nat), a.den * (b.den / g),
      Nat.mul_pos a.positive (Nat.div_gcd_pos_of_pos_right _ b.positive)⟩

def mul (a b : Q) : Q :=
  if a.num = 0 then a else if b.num = 0 then b
  else ⟨a.num * b.num, a.den * b.den, Nat.mul_pos a.positive b.positive⟩

def inv (a : Q) : Q := if h : a.num = 0 then a else ⟨a.num.sign * a.den, a.num.natAbs, by omega⟩

def le (a b : Q) : Bool := if a.den = b.den then a.num ≤ b.num else a.num * b.den ≤ b.num * a.den

def lowestTerms (a : Q) : Q :=
  let g := a.num.natAbs.gcd a.den
  ⟨a.num / g, a.den / g, Nat.div_gcd_pos_of_pos_right _ a.positive⟩

instance {n : Nat} : OfNat Q n := ⟨ofInt n⟩
instance : Inhabited Q := ⟨0⟩
instance : Add Q := ⟨add⟩
instance : Mul Q := ⟨mul⟩
instance : Neg Q := ⟨fun a => ⟨-a.num, a.den, a.positive⟩⟩
instance : Sub Q := ⟨fun a b => a + -b⟩
instance : Div Q := ⟨fun a b => a * b.inv⟩
instance : LE Q := ⟨fun a b => a.le b⟩
instance : LT Q := ⟨fun a b => ¬ b ≤ a⟩
instance : DecidableLE Q := fun a b => inferInstanceAs (Decidable (a.le b = true))
instance : DecidableLT Q := fun a b => inferInstanceAs (Decidable (¬ b ≤ a))
instance : BEq Q := ⟨fun a b => a ≤ b && b ≤ a⟩
instance : Max Q := ⟨fun a b => if a ≤ b then b else a⟩
instance : Min Q := ⟨fun a b => if a ≤ b then a else b⟩

def abs (a : Q) : Q := if 0 ≤ a.num then a else -a

def clamp (l u : Option Q) (y : Q) : Q :=
  let z := l.elim y (max y)
  u.elim z (min z)

variable (K : Type) [OrderedField K] (a b : Q)

private theorem den_pos : 0 < (a.den : K) := OrderedRing.pos_natCast_of_pos _ a.positive

private theorem to_mul_den : a.to K * (a.den : K) = (a.num : K) := by
  have := den_pos K a; rw [to]; exact Field.div_mul_cancel (by grind)

private theorem to_eq {x : K} (h : x * (a.den : K) = (a.num : K)) : a.to K = x := by
  have := den_pos K a
  rw [to, ← h, ← Field.mul_div, Field.div_eq_mul_inv, Field.mul_inv_cancel (by grind), Semiring.mul_one]

private theorem to_of_zero {a : Q} (h : a.num = 0) : a.to K = 0 :=
  to_eq K a (by rw [h, Ring.intCast_zero, Semiring.zero_mul])

private theorem cast_le (x y : Int) : x ≤ y ↔ (x : K) ≤ (y : K) := by
  refine ⟨fun h => ?_, OrderedRing.le_of_intCast_le_intCast x y⟩
  have := OrderedRing.nonneg_intCast_of_nonneg (R := K) (y - x) (by omega)
  rw [Ring.intCast_sub] at this; grind

theorem to_ofNat (n : Nat) : (OfNat.ofNat n : Q).to K = OfNat.ofNat n :=
  to_eq K (ofInt n) (by simp [ofInt, Ring.intCast_natCast, Semiring.natCast_one, Semiring.mul_one,
    Semiring.ofNat_eq_natCast n])

@[simp] theorem to_zero : (0 : Q).to K = 0 := to_ofNat K 0
@[simp] theorem to_one : (1 : Q).to K = 1 := to_ofNat K 1
@[simp] theorem to_two : (2 : Q).to K = 2 := to_ofNat K 2

@[simp] theorem to_neg : (-a).to K = -a.to K :=
  to_eq K _ (show _ * (a.den : K) = ((-a.num : Int) : K) by
    rw [Ring.intCast_neg, Ring.neg_mul, to_mul_den])

@[simp] theorem to_add : (a + b).to K = a.to K + b.to K := by
  show (add a b).to K = _
  unfold add
  split
  next same =>
    apply to_eq; simp only [Ring.intCast_add, ← to_mul_den, same, Semiring.right_distrib]
  split
  next zero => rw [to_of_zero K zero]; grind
  split
  next zero => rw [to_of_zero K zero]; grind
  have common : b.den * (a.den / a.den.gcd b.den) = a.den * (b.den / a.den.gcd b.den) := by
    rw [← Nat.mul_div_assoc _ (Nat.gcd_dvd_left ..), ← Nat.mul_div_assoc _ (Nat.gcd_dvd_right ..), Nat.mul_comm]
  apply to_eq
  simp only [Ring.intCast_add, Ring.intCast_mul, Ring.intCast_natCast, ← to_mul_den, Semiring.mul_assoc,
    ← Semiring.natCast_mul, common, Semiring.right_distrib]

@[simp] theorem to_sub : (a - b).to K = a.to K - b.to K := by
  show (a + -b).to K = _; rw [to_add, to_neg, Ring.sub_eq_add_neg]

@[simp] theorem to_mul : (a * b).to K = a.to K * b.to K := by
  show (mul a b).to K = _
  unfold mul
  split
  next zero => rw [to_of_zero K zero]; grind
  split
  next zero => rw [to_of_zero K zero]; grind
  apply to_eq; simp only [Ring.intCast_mul, Semiring.natCast_mul, ← to_mul_den]; grind

@[simp] theorem to_inv : a.inv.to K = (a.to K)⁻¹ := by
  unfold inv
  split
  next zero => rw [to_of_zero K zero, Field.inv_zero]
  next nonzero =>
    have : a.to K ≠ 0 := fun zero => nonzero (by
      have h := to_mul_den K a
      rw [zero, Semiring.zero_mul, ← Ring.intCast_zero] at h
      exact Int.le_antisymm ((cast_le K _ _).mpr (by simp [h])) ((cast_le K _ _).mpr (by simp [h])))
    apply to_eq
    show _ * (a.num.natAbs : K) = ((a.num.sign * a.den : Int) : K)
    rw [← Ring.intCast_natCast, ← Int.sign_mul_self, Ring.intCast_mul, Ring.intCast_mul, ← to_mul_den K a,
      Ring.intCast_natCast]
    grind

@[simp] theorem to_div : (a / b).to K = a.to K / b.to K := by
  show (a * b.inv).to K = _; rw [to_mul, to_inv, Field.div_eq_mul_inv]

@[simp] theorem to_lowestTerms : a.lowestTerms.to K = a.to K := by
  refine (to_eq K a ?_).symm
  have num := Int.ediv_mul_cancel (Int.ofNat_dvd_left.mpr (Nat.gcd_dvd_left a.num.natAbs a.den))
  have den := Nat.div_mul_cancel (Nat.gcd_dvd_right a.num.natAbs a.den)
  conv => rhs; rw [← num]
  conv => lhs; rhs; rw [← den]
  rw [Semiring.natCast_mul, ← Semiring.mul_assoc, Ring.intCast_mul, Ring.intCast_natCast]
  exact congrArg (· * (a.num.natAbs.gcd a.den : K)) (to_mul_den K a.lowestTerms)

theorem le_iff : a ≤ b ↔ a.to K ≤ b.to K := by
  show a.le b = true ↔ _
  unfold le
  split
  next same =>
    simp only [decide_eq_true_eq, cast_le K, ← to_mul_den, same]
    exact Field.IsOrdered.mul_le_mul_iff_of_pos_right (den_pos K b)
  · simp only [decide_eq_true_eq, cast_le K, Ring.intCast_mul, Ring.intCast_natCast, ← to_mul_den,
      Semiring.mul_assoc, CommSemiring.mul_comm (b.den : K)]
    exact Field.IsOrdered.mul_le_mul_iff_of_pos_right (mul_pos (den_pos K a) (den_pos K b))

theorem lt_iff : a < b ↔ a.to K < b.to K := by show ¬ b ≤ a ↔ _; rw [le_iff K, Std.not_le]

theorem beq_iff : (a == b) = true ↔ a.to K = b.to K := by
  show (decide (a ≤ b) && decide (b ≤ a)) = true ↔ _; simp only [Bool.and_eq_true, decide_eq_true_eq, le_iff K]; grind

theorem beq_false_iff : (a == b) = false ↔ a.to K ≠ b.to K := by rw [Ne, ← beq_iff]; simp

theorem bound_beq_iff (l u : Option Q) : (l == u) = true ↔ l.map (to K) = u.map (to K) := by
  cases l <;> cases u <;> simp [beq_iff K]

@[simp] theorem to_max : (max a b).to K = max (a.to K) (b.to K) := by
  show (if a ≤ b then b else a).to K = _; have := le_iff K a b; grind

@[simp] theorem to_min : (min a b).to K = min (a.to K) (b.to K) := by
  show (if a ≤ b then a else b).to K = _; have := le_iff K a b; grind

@[simp] theorem to_abs : a.abs.to K = VerifiedLcp.abs (a.to K) := by
  have : 0 ≤ a.num ↔ 0 ≤ a.to K := by
    rw [cast_le K, ← to_mul_den, Ring.intCast_zero, (mul_sign _ _).2]; have := den_pos K a; grind
  unfold abs VerifiedLcp.abs; split <;> simp_all

@[simp] theorem to_clamp (l u : Option Q) :
    (clamp l u a).to K = VerifiedLcp.clamp (l.map (to K)) (u.map (to K)) (a.to K) := by
  cases l <;> cases u <;> simp [clamp, VerifiedLcp.clamp]

@[simp] theorem to_ite (c : Prop) [Decidable c] : (if c then a else b).to K = if c then a.to K else b.to K :=
  apply_ite ..

end Q
end VerifiedLcp
