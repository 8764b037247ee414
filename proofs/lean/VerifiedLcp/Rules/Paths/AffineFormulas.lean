import VerifiedLcp.Rules.Models.Kinks
/-! # Formulas that are affine in the one parameter, as far as their form shows -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat} {lo : K}

/-- A value that depends on the parameters t, on x, and on the unknowns z of the kinks. -/
abbrev Varying (K : Type) := (t x z : Nat → K) → K

def Varying.Constant (f : Varying K) : Prop := ∃ c, ∀ t x z, f t x z = c

/-- As t moves from `lo`, the value changes at one rate for all x and z. Only the first `n` entries of x matter. -/
def Varying.AffineInT (n : Nat) (lo : K) (f : Varying K) : Prop :=
  ∃ rate, ∀ t x x' z, Same n x x' → f t x z = f (fun _ => lo) x' z + (t 0 - lo) * rate

namespace Varying
variable {f g : Varying K}

theorem Constant.affine (h : f.Constant) : f.AffineInT n lo := h.elim fun _ e => ⟨0, fun _ _ _ _ _ => by grind⟩

theorem AffineInT.add (hf : f.AffineInT n lo) (hg : g.AffineInT n lo) : AffineInT n lo fun t x z => f t x z + g t x z :=
  have ⟨c, hf⟩ := hf; have ⟨d, hg⟩ := hg
  ⟨c + d, fun t x x' z same => by simp only [hf t x x' z same, hg t x x' z same]; clear hf hg; grind only⟩

theorem AffineInT.sub (hf : f.AffineInT n lo) (hg : g.AffineInT n lo) : AffineInT n lo fun t x z => f t x z - g t x z :=
  have ⟨c, hf⟩ := hf; have ⟨d, hg⟩ := hg
  ⟨c - d, fun t x x' z same => by simp only [hf t x x' z same, hg t x x' z same]; clear hf hg; grind only⟩

theorem AffineInT.scale (hf : f.AffineInT n lo) (c : K) (e : ∀ t x z, g t x z = f t x z * c) : g.AffineInT n lo :=
  have ⟨d, hf⟩ := hf
  ⟨d * c, fun t x x' z same => by rw [e, e, hf t x x' z same, right_distrib, mul_assoc]⟩

theorem affine_unknown (j : Nat) : AffineInT n lo fun _ _ z => z j := ⟨0, fun _ _ _ _ _ => by grind⟩

/-- Each of the values is affine, and is constant if it is marked so. -/
def Marks (n : Nat) (lo : K) (constant : Nat → Bool) (v : (t x z : Nat → K) → Nat → K) (j : Nat) : Prop :=
  AffineInT n lo (v · · · j) ∧ (constant j = true → Constant (v · · · j))

theorem Marks.before {constant : Nat → Bool} {v : (t x z : Nat → K) → Nat → K} {k : Nat}
    (h : ∀ j < k, Marks n lo constant v j) (j : Nat) : Marks n lo constant (fun t x z => before k (v t x z)) j := by
  have zero : Constant (K := K) fun _ _ _ => 0 := ⟨0, fun _ _ _ => rfl⟩
  by_cases hj : j < k <;> simp only [Marks, VerifiedLcp.before, hj, if_true, if_false]
  · exact h j hj
  · exact ⟨zero.affine, fun _ => zero⟩

end Varying
open Varying

/-- It has at most the degree 1, if its arguments have and its kink is an unknown. -/
def Node.isAffine (constant : Nat → Bool) : Node → Bool
  | .mul a b => constant a || constant b
  | .div _ b => constant b
  | .pow a k => k == 1 || constant a
  | _ => true

section
variable {constant : Nat → Bool} {v : (t x z : Nat → K) → Nat → K} {node : Node} (hv : ∀ j, Marks n lo constant v j)
include hv

private theorem same_value {j : Nat} (h : constant j = true) (t x z : Nat → K) :
    v t x z j = v (fun _ => 0) (fun _ => 0) (fun _ => 0) j := ((hv j).2 h).elim fun _ e => (e ..).trans (e ..).symm

private theorem Node.constant_value (h : node.isConstant constant = true) :
    Constant fun t x z => node.value (v t x z) t x := by
  refine ⟨node.value (v (fun _ => 0) (fun _ => 0) (fun _ => 0)) (fun _ => 0) (fun _ => 0), fun t x z => ?_⟩
  cases node <;> simp only [isConstant, Bool.and_eq_true, Bool.false_eq_true] at h <;> simp only [value] <;>
    first | rw [same_value hv h] | rw [same_value hv h.1, same_value hv h.2 t]

private theorem Node.affine_value (h : node.isAffine constant = true) (fits : node.fits n 1 = true)
    (plain : node.kink constant = none) : AffineInT n lo fun t x z => node.value (v t x z) t x := by
  by_cases isConstant : node.isConstant constant = true
  · exact (constant_value hv isConstant).affine
  cases node <;> simp only [isAffine, Node.isConstant, Node.fits, kink] at h fits plain isConstant <;>
    simp only [value]
  case x j => exact ⟨0, fun t x x' z same => by simp only [same j (of_decide_eq_true fits), mul_zero, add_zero]⟩
  case parameter k => obtain rfl : k = 0 := by simpa using fits
                      exact ⟨1, fun _ _ _ _ _ => by grind only⟩
  case add a b => exact (hv a).1.add (hv b).1
  case sub a b => exact (hv a).1.sub (hv b).1
  case mul a b =>
    rcases Bool.or_eq_true_iff.mp h with h | h
    · exact (hv b).1.scale _ fun t x z => by rw [same_value hv h, mul_comm]
    · exact (hv a).1.scale _ fun t x z => by rw [same_value hv h t]
  case div a b => exact (hv a).1.scale _ fun t x z => by rw [same_value hv h t, Lean.Grind.Field.div_eq_mul_inv]
  case pow a k =>
    obtain rfl : k = 1 := by simpa [isConstant] using h
    simpa only [Lean.Grind.Field.zpow_one] using (hv a).1
  all_goals clear hv; grind

private theorem Kink.affine (kink : Kink) (j : Nat) :
    (AffineInT n lo fun t x z => kink.value (v t x z) (z j)) ∧ AffineInT n lo fun t x z => kink.w (v t x z) (z j) :=
  have y := affine_unknown (n := n) (lo := lo) j
  match kink with
  | .abs a => ⟨y.sub (hv a).1, (y.sub (hv a).1).sub (hv a).1⟩
  | .max a b => ⟨(hv b).1.add y, ((hv b).1.add y).sub (hv a).1⟩
  | .min a b => ⟨(hv b).1.sub y, (hv a).1.sub ((hv b).1.sub y)⟩

end

namespace Graph

/-- Checking the table `constant` here spares a proof about how it was made. -/
def isAffine (g : Graph) (n : Nat) : Bool := g.fits n 1 &&
  g.nodes.zipIdx.all fun e => e.1.isAffine g.constant && (!g.constant e.2 || e.1.isConstant g.constant)

variable {g : Graph} (h : g.isAffine n = true) (lo)
include h

omit lo in
private theorem checked {k : Nat} {node : Node} (here : g.nodes[k]? = some node) :
    node.fits n 1 = true ∧ node.isAffine g.constant = true ∧
      (g.constant k = true → node.isConstant g.constant = true) := by
  obtain ⟨fits, each⟩ := Bool.and_eq_true_iff.mp h
  have := List.all_eq_true.mp each (node, k) (List.mem_zipIdx_iff_getElem?.mpr here)
  exact ⟨List.all_eq_true.mp fits _ (List.mem_of_getElem? here), by clear each fits h; grind⟩

theorem relaxed_affine (k : Nat) : Marks n lo g.constant g.relaxed k := by
  induction k using Nat.strongRecOn with | _ k ih
  have hv := Marks.before ih
  unfold Marks; simp only [fun t x z : Nat → K => relaxed.eq_1 g t x z k]
  cases here : g.nodes[k]? with
  | none => exact ⟨Constant.affine ⟨0, fun _ _ _ => rfl⟩, fun _ => ⟨0, fun _ _ _ => rfl⟩⟩
  | some node =>
    obtain ⟨fits, affine, constant⟩ := checked h here
    cases isKink : node.kink g.constant <;> simp only [Option.elim, isKink]
    · exact ⟨Node.affine_value hv affine fits isKink, fun marked => Node.constant_value hv (constant marked)⟩
    · refine ⟨(Kink.affine hv _ _).1, fun marked => ?_⟩
      have := constant marked
      cases node <;> simp_all only [Node.kink, Node.isConstant, Bool.and_eq_true, if_true, reduceCtorEq]

theorem w_affine (r : Nat) : AffineInT n lo (g.w · · · r) := by
  unfold w; cases g.kinks[r]?
  · exact Constant.affine ⟨0, fun _ _ _ => rfl⟩
  · exact (Kink.affine (Marks.before fun j _ => relaxed_affine lo h j) _ _).2

omit lo in
/-- Each divisor is constant. -/
theorem defined_of_affine {t x z : Nat → K} (defined : g.Defined t x z) (t' x' z' : Nat → K) :
    g.Defined t' x' z' := by
  intro k node here
  have same {j : Nat} (marked : g.constant j = true) : before k (g.relaxed t' x' z') j = before k (g.relaxed t x z) j :=
    ((relaxed_affine (0 : K) h j).2 marked).elim fun _ e => by simp only [before, e]
  have affine := (checked h here).2.1; have defined := defined k node here
  cases node <;> simp only [Node.Defined, Node.isAffine] at affine defined ⊢
  · rwa [same affine]
  · intro negative; rw [same (by clear same defined; grind)]; exact defined negative

end Graph
end VerifiedLcp
