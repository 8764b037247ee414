import VerifiedLcp.Algebra.Bernstein
import VerifiedLcp.Exact.Intervals
/-! # Polynomials with exact coefficients, for a variable from -1 to 1 -/
namespace VerifiedLcp
open Lean.Grind
attribute [local instance] Semiring.natCast
variable {K : Type} [OrderedField K] {s : K}

theorem Q.to_ofInt_natCast (n : Nat) : (Q.ofInt n).to K = (n : K) :=
  (Q.to_ofNat K n).trans (Semiring.ofNat_eq_natCast n)

/-- The coefficients, from the constant term on. -/
abbrev Polynomial := List Q

namespace Polynomial

def value (s : K) : Polynomial → K
  | [] => 0
  | c :: rest => c.to K + s * value s rest

def norm : Polynomial → Q
  | [] => 0
  | c :: rest => c.abs + norm rest

theorem value_le_norm (hs : abs s ≤ 1) (P : Polynomial) : abs (P.value s) ≤ P.norm.to K := by
  induction P with
  | nil => simp only [value, norm, Q.to_zero]; grind [abs]
  | cons c rest ih =>
    have := abs_mul_le hs ih; have := abs_add_le (c.to K) (s * value s rest)
    simp only [value, norm, Q.to_add, Q.to_abs]; grind only

def add : Polynomial → Polynomial → Polynomial
  | [], R => R
  | P, [] => P
  | a :: P, b :: R => (a + b) :: add P R

theorem value_add (P R : Polynomial) : (P.add R).value s = P.value s + R.value s := by
  fun_induction add P R <;> simp only [value, Q.to_add, *] <;> grind only

def scale (c : Q) (P : Polynomial) : Polynomial := P.map (c * ·)

theorem value_scale (c : Q) (P : Polynomial) : (P.scale c).value s = c.to K * P.value s := by
  induction P <;> simp_all only [scale, List.map, value, Q.to_mul] <;> grind only

/-- Without zeros at the end. -/
def trim : Polynomial → Polynomial
  | [] => []
  | c :: rest => let kept := trim rest; if kept.isEmpty && c == 0 then [] else c :: kept

theorem value_trim (P : Polynomial) : P.trim.value s = P.value s := by
  induction P with
  | nil => rfl
  | cons c rest ih =>
    simp only [trim]; split
    next h =>
      simp only [Bool.and_eq_true, List.isEmpty_iff, Q.beq_iff K, Q.to_zero] at h
      simp only [value, ← ih, h]; grind only
    · simp only [value, ih]

private theorem value_take (hs : abs s ≤ 1) (n : Nat) (P : Polynomial) :
    abs (P.value s - value s (P.take n)) ≤ (norm (P.drop n)).to K := by
  induction P generalizing n with
  | nil => simp only [List.take_nil, List.drop_nil, value, norm, Q.to_zero]; grind [abs]
  | cons c rest ih =>
    cases n with
    | zero => have := value_le_norm hs (c :: rest); simp only [List.take, List.drop, value, abs_le] at *; grind only
    | succ n => have := abs_mul_le hs (ih n); simp only [List.take, List.drop, value, abs_le] at *; grind only

/-- The first n coefficients of the product with R, and a bound on the other terms. -/
def mul (R : Polynomial) : Nat → Polynomial → Polynomial × Q
  | _, [] => ([], 0)
  | n, c :: rest =>
    let (kept, dropped) := mul R (n - 1) rest
    (add (scale c (R.take n)) (0 :: kept), c.abs * norm (R.drop n) + dropped)

theorem value_mul (hs : abs s ≤ 1) (R P : Polynomial) (n : Nat) :
    abs (P.value s * R.value s - (mul R n P).1.value s) ≤ (mul R n P).2.to K := by
  induction P generalizing n with
  | nil => simp only [mul, value, Q.to_zero, abs_le]; grind only
  | cons c rest ih =>
    have first := abs_mul_le (Std.le_refl (abs (c.to K))) (value_take hs n R)
    have others := abs_mul_le hs (ih (n - 1))
    simp only [mul, value_add, value_scale, value]; in_field K
    rw [abs_le] at first others ⊢; clear ih hs; grind only

/-- Bernstein's coefficients, at the degree `P.length - 1`. -/
def controlPoints : Polynomial → List Q
  | [] => []
  | c :: rest =>
    let b := controlPoints rest
    (List.range (rest.length + 1)).map fun (j : Nat) =>
      (c + .ofInt j * (b.getD (j - 1) 0 + b.getD j 0) / .ofInt rest.length - b.getD j 0).lowestTerms

theorem value_controlPoints (P : Polynomial) :
    P.value s = bernstein s (P.length - 1) fun j => (P.controlPoints.getD j 0).to K := by
  induction P with
  | nil => simp [value, bernstein, controlPoints]
  | cons c rest ih =>
    have entry (j : Nat) (hj : j ≤ rest.length) : ((controlPoints (c :: rest)).getD j 0).to K = c.to K +
        (j : K) * (((controlPoints rest).getD (j - 1) 0).to K + ((controlPoints rest).getD j 0).to K) /
        (rest.length : K) - ((controlPoints rest).getD j 0).to K := by
      rw [controlPoints]; simp [Nat.lt_succ_of_le hj, Q.to_ofInt_natCast]
    rw [value, ih]
    cases rest with
    | nil =>
      refine Eq.trans ?_ (entry 0 (Nat.le_refl 0)).symm
      show c.to K + s * (0 : Q).to K = _
      clear entry ih
      simp only [controlPoints, List.getD_nil, Q.to_zero, Field.div_eq_mul_inv]; grind only
    | cons d rest =>
      generalize controlPoints (c :: d :: rest) = next, controlPoints (d :: rest) = b at entry ⊢
      exact (bernstein_horner (n := rest.length) (b := fun j => (b.getD j 0).to K) _ entry).symm

def range (P : Polynomial) : Interval :=
  let b := P.controlPoints
  b.foldr (fun c I => (Interval.point c).hull I) (.point (b.getD 0 0))

theorem has_range (hs : abs s ≤ 1) (P : Polynomial) : P.range.Has (P.value s) := by
  have all (b : List Q) (I : Interval) :
      ∀ c ∈ b, (b.foldr (fun c I => (Interval.point c).hull I) I).Has (c.to K) := by
    induction b with
    | nil => simp
    | cons d b ih =>
      exact List.forall_mem_cons.mpr
        ⟨Interval.has_hull (.inl (Interval.has_point d)), fun c member => Interval.has_hull (.inr (ih c member))⟩
  cases P with
  | nil => exact Interval.has_point_iff.mpr (Q.to_zero K).symm
  | cons c rest =>
    have each (j : Nat) (hj : j ≤ rest.length) :
        (range (c :: rest)).Has (((controlPoints (c :: rest)).getD j 0).to K) :=
      all _ _ _ (by
        have : j < (controlPoints (c :: rest)).length := by simp [controlPoints]; omega
        simp [this])
    rw [value_controlPoints]
    have low := bernstein_le hs fun j hj => (each j hj).1
    have high := bernstein_le hs fun j hj => (each j hj).2
    rw [bernstein_constant] at low high; exact ⟨low, high⟩

end Polynomial
end VerifiedLcp
