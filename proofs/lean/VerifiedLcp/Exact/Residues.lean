import VerifiedLcp.Exact.Matrix
/-! # Rows of whole numbers, modulo a prime. Elimination with them keeps its numbers short. -/
namespace VerifiedLcp
open Lean.Grind
attribute [local instance] Semiring.natCast Ring.intCast
variable {K : Type} [OrderedField K] {a b c d : K}

/-- A product of two residues is still a small integer. No proof needs this to be a prime. -/
def prime : Int := 32749

def Q.residue (a : Q) : Q := if a.den = 1 then .ofInt (a.num % prime) else a

/-- a^(prime - 2), by repeated squaring. -/
def Q.inverseModulo (a : Q) : Q := .ofInt <| (List.range 15).foldr (init := 1) fun bit power =>
  power * power % prime * (if (prime - 2).toNat.testBit bit then a.num else 1) % prime

def Row.residues (r : Row) : Row := Row.normalise (r.map fun e => (e.1, e.2.residue))

/-- A multiple of the row whose entries are whole numbers, or else the row 0. -/
def Row.whole (r : Row) : Row :=
  let scaled := (r.scale (.ofInt (r.foldl (fun common e => common.lcm e.2.den) 1 : Nat))).normalise
  if scaled.all (·.2.den = 1) then scaled else []

/-- Whole numbers that differ by a multiple of the prime. -/
def Congruent (a b : K) : Prop := ∃ x k : Int, a = (x : K) ∧ b = ((x + prime * k : Int) : K)

private theorem to_integer {a : Q} (h : a.den = 1) : a.to K = (a.num : K) := by
  rw [Q.to, h, Semiring.natCast_one, Field.div_eq_mul_inv, Field.inv_one, mul_one]

theorem Congruent.mul (h : Congruent a b) (h' : Congruent c d) : Congruent (a * c) (b * d) := by
  obtain ⟨x, k, rfl, rfl⟩ := h; obtain ⟨y, l, rfl, rfl⟩ := h'
  exact ⟨x * y, x * l + k * y + prime * k * l, (Ring.intCast_mul ..).symm,
    (Ring.intCast_mul ..).symm.trans (congrArg _ (by grind only))⟩

theorem Congruent.sub (h : Congruent a b) (h' : Congruent c d) : Congruent (a - c) (b - d) := by
  obtain ⟨x, k, rfl, rfl⟩ := h; obtain ⟨y, l, rfl, rfl⟩ := h'
  exact ⟨x - y, k - l, (Ring.intCast_sub ..).symm, (Ring.intCast_sub ..).symm.trans (congrArg _ (by grind only))⟩

theorem Congruent.ofInt (x : Int) : Congruent ((Q.ofInt x).to K) ((Q.ofInt x).to K) :=
  ⟨x, 0, to_integer rfl, by rw [Int.mul_zero, Int.add_zero]; exact to_integer rfl⟩

theorem Congruent.nonzero (h : Congruent 1 b) : b ≠ 0 := by
  have injective {x y : Int} (h : (x : K) = (y : K)) : x = y :=
    Int.le_antisymm (OrderedRing.le_of_intCast_le_intCast x y (Std.le_of_eq h))
      (OrderedRing.le_of_intCast_le_intCast y x (Std.le_of_eq h.symm))
  obtain ⟨x, k, same, rfl⟩ := h
  cases injective (Ring.intCast_one.trans same)
  intro zero
  have := injective (zero.trans Ring.intCast_zero.symm)
  unfold prime at *; omega

private theorem Congruent.shift (h : Congruent a b) (moved : ∃ l : Int, a = c + ((prime * l : Int) : K)) :
    Congruent c b := by
  obtain ⟨x, k, same, rfl⟩ := h; obtain ⟨l, moved⟩ := moved
  refine ⟨x - prime * l, k + l, ?_, congrArg _ (by grind only)⟩
  rw [Ring.intCast_sub, ← same, moved, AddCommGroup.add_sub_cancel]

private theorem no_shift (a : K) : a = a + ((prime * 0 : Int) : K) := by rw [Int.mul_zero, Ring.intCast_zero, add_zero]

private theorem to_residue (a : Q) : ∃ l : Int, a.to K = a.residue.to K + ((prime * l : Int) : K) := by
  unfold Q.residue; split
  next whole =>
    refine ⟨a.num / prime, ?_⟩
    rw [to_integer whole, to_integer rfl, ← Ring.intCast_add]; exact congrArg _ (Int.emod_add_mul_ediv ..).symm
  · exact ⟨0, no_shift _⟩

theorem Congruent.residue {a : Q} (h : Congruent (a.to K) b) : Congruent (a.residue.to K) b := h.shift (to_residue a)

theorem Congruent.residues {r : Row} {j : Nat} (h : Congruent (r.to K j) b) : Congruent (r.residues.to K j) b := by
  refine h.shift ?_
  clear h; rw [Row.residues, Row.to_normalise]
  induction r with
  | nil => exact ⟨0, no_shift _⟩
  | cons e r ih =>
    obtain ⟨l, rest⟩ := ih; obtain ⟨k, first⟩ := to_residue (K := K) e.2
    simp only [List.map, Row.to, rest, first]; split
    · refine ⟨k + l, ?_⟩
      rw [Int.mul_add, Ring.intCast_add]
      exact (by clear rest first; grind only : ∀ a b c d : K, a + b + (c + d) = a + c + (b + d)) _ _ _ _
    · exact ⟨l, by rw [zero_add, zero_add]⟩

theorem Row.to_whole (r : Row) :
    ∃ c, ∀ j, r.whole.to K j = c * r.to K j ∧ Congruent (r.whole.to K j) (r.whole.to K j) := by
  have integers (s : Row) (h : s.all (·.2.den = 1)) (j) : Congruent (s.to K j) (s.to K j) := by
    suffices ∃ x : Int, s.to K j = (x : K) from this.elim fun x h => ⟨x, 0, h, by simpa using h⟩
    induction s with
    | nil => exact ⟨0, Ring.intCast_zero.symm⟩
    | cons e s ih =>
      simp only [List.all_cons, Bool.and_eq_true, decide_eq_true_eq] at h
      obtain ⟨x, rest⟩ := ih h.2
      rw [Row.to, rest, to_integer h.1]; split
      · exact ⟨_, (Ring.intCast_add ..).symm⟩
      · exact ⟨x, zero_add _⟩
  simp only [whole]; split
  next h => exact ⟨_, fun j => ⟨by rw [to_normalise, to_scale], integers _ h j⟩⟩
  · exact ⟨0, fun j => ⟨(zero_mul _).symm, integers [] rfl j⟩⟩

end VerifiedLcp
