import VerifiedLcp.Exact.Taylor.Polynomials
/-!
# What stands in for derivatives in an ordered field

There is no mean value theorem, and the field may have infinitely large numbers. But over a family of steps, a function
may follow its tangent up to a *rational* multiple of the square of the step. Then finitely many steps are fine enough.
-/
namespace VerifiedLcp
open Lean.Grind
attribute [local instance] Semiring.natCast Ring.intCast
variable {K : Type} [OrderedField K] {ι : Type}

/-- One rational number bounds the whole family. -/
def Bounded (r : ι → K) : Prop := ∃ C : Q, ∀ i, abs (r i) ≤ C.to K

namespace Bounded
variable {a b : ι → K}

theorem of_has {I : Interval} (h : ∀ i, I.Has (a i)) : Bounded a :=
  ⟨I.abs.hi, fun i => (h i).abs.2⟩

theorem number (c : Q) : Bounded fun _ : ι => c.to K := of_has fun _ => Interval.has_point c

theorem zero : Bounded fun _ : ι => (0 : K) := Q.to_zero K ▸ number 0

theorem add : Bounded a → Bounded b → Bounded fun i => a i + b i
  | ⟨C, ha⟩, ⟨D, hb⟩ => ⟨C + D, fun i => by have := ha i; have := hb i; simp only [Q.to_add, abs_le] at *; grind only⟩

theorem neg : Bounded a → Bounded fun i => -a i
  | ⟨C, ha⟩ => ⟨C, fun i => by have := ha i; simp only [abs_le] at *; grind only⟩

theorem mul : Bounded a → Bounded b → Bounded fun i => a i * b i
  | ⟨C, ha⟩, ⟨D, hb⟩ => ⟨C * D, fun i => Q.to_mul K C D ▸ abs_mul_le (ha i) (hb i)⟩

theorem by_natural : Bounded a → ∃ N : Nat, ∀ i, abs (a i) ≤ (N : K)
  | ⟨C, h⟩ => by
    have : C ≤ Q.ofInt C.num.natAbs := by
      have := Int.mul_le_mul_of_nonneg_left (Int.ofNat_le.mpr C.positive) (Int.natCast_nonneg C.num.natAbs)
      show Q.le _ _ = true
      unfold Q.le; split <;> refine _root_.decide_eq_true ?_ <;> simp [Q.ofInt] at this ⊢ <;> omega
    rw [Q.le_iff K, Q.to_ofInt_natCast] at this
    exact ⟨_, fun i => Std.le_trans (h i) this⟩

end Bounded

/-- Over a step of length h, the value y becomes z = y + h δ, give or take a bounded multiple of h². -/
structure Tangent (h y z δ : ι → K) : Prop where
  (step : Bounded h) (start : Bounded y) (slope : Bounded δ)
  rest : ∃ ρ, Bounded ρ ∧ ∀ i, z i = y i + h i * (δ i + h i * ρ i)

namespace Tangent
variable {h y z δ y' z' δ' : ι → K}

theorem of_line (step : Bounded h) (start : Bounded y) (slope : Bounded δ) (line : ∀ i, z i = y i + h i * δ i) :
    Tangent h y z δ :=
  ⟨step, start, slope, _, .zero, fun i => by have := line i; grind only⟩

theorem congr (a : Tangent h y z δ) (same : ∀ i, y i = y' i ∧ z i = z' i ∧ δ i = δ' i) : Tangent h y' z' δ' := by
  rwa [← funext fun i => (same i).1, ← funext fun i => (same i).2.1, ← funext fun i => (same i).2.2]

theorem neg (a : Tangent h y z δ) : Tangent h (fun i => -y i) (fun i => -z i) fun i => -δ i :=
  have ⟨_, bounded, e⟩ := a.rest
  ⟨a.step, a.start.neg, a.slope.neg, _, bounded.neg, fun i => by simp only [e i]; grind only⟩

theorem add (a : Tangent h y z δ) (b : Tangent h y' z' δ') :
    Tangent h (fun i => y i + y' i) (fun i => z i + z' i) fun i => δ i + δ' i :=
  have ⟨_, ρ, e⟩ := a.rest; have ⟨_, ρ', e'⟩ := b.rest
  ⟨a.step, a.start.add b.start, a.slope.add b.slope, _, ρ.add ρ', fun i => by simp only [e i, e' i]; grind only⟩

theorem mul (a : Tangent h y z δ) (b : Tangent h y' z' δ') :
    Tangent h (fun i => y i * y' i) (fun i => z i * z' i) fun i => δ i * y' i + δ' i * y i :=
  have ⟨_, ρ, e⟩ := a.rest; have ⟨_, ρ', e'⟩ := b.rest
  ⟨a.step, a.start.mul b.start, (a.slope.mul b.start).add (b.slope.mul a.start), _,
    ((ρ.mul b.start).add (ρ'.mul a.start)).add ((a.slope.add (a.step.mul ρ)).mul (b.slope.add (a.step.mul ρ'))),
    fun i => by simp only [e i, e' i]; grind only⟩

/-- The change is a weighted mean of two others, as at a kink. -/
theorem mean {θ v w : ι → K} (a : Tangent h y z δ) (b : Tangent h y' z' δ') (weight : Bounded θ) (start : Bounded v)
    (change : ∀ i, w i - v i = z' i - y' i + (z i - y i - (z' i - y' i)) * θ i) :
    Tangent h v w fun i => δ' i + (δ i + -δ' i) * θ i :=
  have ⟨_, ρ, e⟩ := a.rest; have ⟨_, ρ', e'⟩ := b.rest
  ⟨a.step, start, b.slope.add ((a.slope.add b.slope.neg).mul weight), _, ρ'.add ((ρ.add ρ'.neg).mul weight),
    fun i => by have := change i; simp only [e i, e' i] at this ⊢; grind only⟩

private theorem inv (a : Tangent h y z δ) (hy : Bounded fun i => (y i)⁻¹) (hz : Bounded fun i => (z i)⁻¹)
    (nonzero : ∀ i, y i ≠ 0 ∧ z i ≠ 0) :
    Tangent h (fun i => (y i)⁻¹) (fun i => (z i)⁻¹) fun i => -(δ i * ((y i)⁻¹ * (y i)⁻¹)) :=
  have ⟨_, ρ, e⟩ := a.rest
  have chord := a.slope.add (a.step.mul ρ)
  ⟨a.step, hy, (a.slope.mul (hy.mul hy)).neg, _, (((chord.mul chord).mul hz).add ρ.neg).mul (hy.mul hy), fun i => by
    have u := Field.mul_inv_cancel (nonzero i).1; have w := Field.mul_inv_cancel (nonzero i).2; have := e i
    generalize (y i)⁻¹ = U, (z i)⁻¹ = W at u w ⊢; clear e nonzero; grind only⟩

private theorem pow (a : Tangent h y z δ) (k : Nat) :
    Tangent h (fun i => y i ^ (k + 1)) (fun i => z i ^ (k + 1)) fun i => δ i * (((k + 1 : Nat) : K) * y i ^ k) := by
  induction k with
  | zero => exact a.congr fun i => by simp only [pow_succ, pow_zero, Nat.zero_add, Semiring.natCast_one]; grind only
  | succ k ih =>
    refine (ih.mul a).congr fun i => ⟨(pow_succ ..).symm, (pow_succ ..).symm, ?_⟩
    simp only [pow_succ, Semiring.natCast_succ]; generalize y i ^ k = Y, (k : K) = L; grind only

theorem zpow (a : Tangent h y z δ) (k : Int)
    (inverses : k < 0 → ∃ I : Interval, ∀ i, (I.Has (y i)⁻¹ ∧ y i ≠ 0) ∧ I.Has (z i)⁻¹ ∧ z i ≠ 0) :
    Tangent h (fun i => y i ^ k) (fun i => z i ^ k) fun i => δ i * ((k : K) * y i ^ (k - 1)) := by
  match k with
  | 0 =>
    simp only [Field.zpow_zero, Ring.intCast_zero, zero_mul, mul_zero]
    exact of_line a.step (Q.to_one K ▸ .number 1) .zero fun i => by grind only
  | (k + 1 : Nat) =>
    simp only [show ((k + 1 : Nat) : Int) - 1 = k by omega, Field.zpow_natCast, Ring.intCast_natCast]; exact a.pow k
  | .negSucc k =>
    obtain ⟨I, has⟩ := inverses (Int.negSucc_lt_zero k)
    refine ((a.inv (.of_has fun i => (has i).1.1) (.of_has fun i => (has i).2.1)
      fun i => ⟨(has i).1.2, (has i).2.2⟩).pow k).congr fun i => ⟨(zpow_negSucc ..).symm, (zpow_negSucc ..).symm, ?_⟩
    rw [show Int.negSucc k - 1 = .negSucc (k + 1) from rfl, zpow_negSucc,
      show Int.negSucc k = -((k + 1 : Nat) : Int) from rfl, Ring.intCast_neg, Ring.intCast_natCast, pow_succ, pow_succ]
    generalize (y i)⁻¹ ^ k = Y, ((k + 1 : Nat) : K) = L; generalize (y i)⁻¹ = U; clear has inverses; grind only

/-- If the slopes stay off 0, then a step of a whole fraction of `length` has the sign of its slope. -/
theorem short_steps {length : K} (a : Tangent h y z δ) (bounded : Bounded fun _ : ι => length)
    (margin : Bounded fun i => (δ i)⁻¹) (nonzero : ∀ i, δ i ≠ 0) :
    ∃ N : Nat, ∀ i, ((N + 1 : Nat) : K) * h i = length → ∃ c, 0 < c ∧ z i = y i + h i * c * δ i := by
  obtain ⟨ρ, hρ, e⟩ := a.rest
  obtain ⟨N, small⟩ := ((bounded.mul hρ).mul margin).by_natural
  refine ⟨N, fun i fraction => ⟨1 + h i * ρ i * (δ i)⁻¹, ?_, ?_⟩⟩
  · have := (abs_le.mp (small i)).1
    rw [← (pos_mul_sign (OrderedRing.pos_natCast_of_pos (R := K) (N + 1) (by omega)) _).1]
    rw [← fraction] at this; rw [Semiring.natCast_succ] at this ⊢
    generalize (N : K) = L, (δ i)⁻¹ = U at this ⊢; clear small e fraction nonzero; grind only
  · have := Field.mul_inv_cancel (nonzero i)
    rw [e i]; generalize (δ i)⁻¹ = U at this ⊢; clear small e fraction nonzero; grind only

end Tangent
end VerifiedLcp
