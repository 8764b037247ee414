import VerifiedLcp.Algebra.QuadraticForms
import VerifiedLcp.Rules.Programs.Kkt
/-! # A KKT point of a convex program is a minimiser -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- The rate at which the objective changes from x along e. -/
def Program.slope (p : Program K) (x e : Nat → K) : K := sum p.n fun j => (mulVec p.n p.P x j + p.c j) * e j

theorem Program.objective_along {p : Program K} (h : Symmetric p.n p.P) (x e : Nat → K) (t : K) :
    p.objective (fun j => x j + t * e j) = p.objective x + t * p.slope x e + t * t * form p.n p.P e / 2 := by
  simp only [objective, slope, h.form_add, left_distrib, right_distrib,
    mul_left_comm (p.c _) t, ← sum_add, ← mul_sum]
  clear h; grind only

theorem Program.objective_from {p : Program K} (h : Symmetric p.n p.P) (x x' : Nat → K) : p.objective x' =
    p.objective x + p.slope x (fun j => x' j - x j) + form p.n p.P (fun j => x' j - x j) / 2 := by
  have := objective_along h x (fun j => x' j - x j) 1
  simpa only [one_mul, add_sub_self] using this

namespace ProgramData
variable {p : ProgramData} {z x : Nat → K} {strict : Nat → Bool}

/-- From a KKT point to a feasible x, the slope is a sum of terms that are not negative. -/
theorem slope_terms (solves : (p.kkt.to K).Solves z) (feasible : (p.to K).Feasible x) :
    (p.to K).slope z (fun j => x j - z j) = (sum p.n fun j => (x j - z j) * (p.kkt.to K).w z j) +
      (sum p.sides.size fun k => z (p.n + k) * p.slack K x k) ∧
    (∀ j < p.n, 0 ≤ (x j - z j) * (p.kkt.to K).w z j) ∧ ∀ k < p.sides.size, 0 ≤ z (p.n + k) * p.slack K x k := by
  obtain ⟨top, sides⟩ := (kkt_solves_iff K).mp solves
  refine ⟨?_, fun j hj => (top j hj).sign (feasible.1 j hj), fun k hk => (mul_sign _ _).2.mpr ?_⟩
  · have rows : (sum p.sides.size fun k => z (p.n + k) * p.slack K x k) =
        -sum p.m fun i => mulVec p.n (p.A.to K) (fun j => x j - z j) i * p.multiplier K z i := by
      rw [sum_multiplier, sum_neg]; refine sum_congr fun k hk => ?_
      have zero : z (p.n + k) * p.slack K z k = 0 := by obtain e | e := (sides k hk).2.2.2 <;> rw [e] <;> grind only
      simp only [slack, mulVec_sub] at zero ⊢; clear top sides; grind only
    rw [rows, sum_congr (n := p.m) fun _ _ => mul_comm .., sum_mulVec, sum_neg, sum_add]
    refine sum_congr fun j hj => ?_
    rw [kkt_w_top K hj]; simp only [mulVec, Vec.to]; clear top sides rows; grind only
  · have := slack_of_feasible K hk feasible; have := (sides k hk).2.1; clear top sides; grind only

theorem minimises (symmetric : Symmetric p.n (p.P.to K)) (convex : Convex p.n (p.P.to K) strict)
    (solves : (p.kkt.to K).Solves z) : (p.to K).Minimises z := by
  refine ⟨(kkt_of_solves K solves).feasible, fun x feasible => ?_⟩
  obtain ⟨slope, first, second⟩ := slope_terms solves feasible
  have := sum_nonneg first; have := sum_nonneg second; have := (convex fun j => x j - z j).1
  rw [Program.objective_from (p := p.to K) symmetric z x, slope]; clear first second slope; grind only

/-- Any other minimiser solves the KKT conditions with the same multipliers. -/
theorem solves_of_minimises (symmetric : Symmetric p.n (p.P.to K)) (convex : Convex p.n (p.P.to K) strict)
    (solves : (p.kkt.to K).Solves z) (best : (p.to K).Minimises x) :
    let z' : Nat → K := fun i => if i < p.n then x i else z i
    (p.kkt.to K).Solves z' ∧ ∀ j < p.n, (p.kkt.to K).w z' j = (p.kkt.to K).w z j ∧ (strict j → x j - z j = 0) := by
  intro z'
  obtain ⟨slope, first, second⟩ := slope_terms solves best.1
  obtain ⟨flat, tightFirst, tightSecond⟩ : form p.n (p.P.to K) (fun j => x j - z j) ≤ 0 ∧
      (sum p.n fun j => (x j - z j) * (p.kkt.to K).w z j) ≤ 0 ∧
      (sum p.sides.size fun k => z (p.n + k) * p.slack K x k) ≤ 0 := by
    have lower := best.2 z (kkt_of_solves K solves).feasible
    have := sum_nonneg first; have := sum_nonneg second; have := (convex fun j => x j - z j).1
    rw [Program.objective_from (p := p.to K) symmetric z x, slope] at lower; clear first second slope; grind only
  have same : Same p.n z' x := fun j hj => if_pos hj
  have kept (k : Nat) : z' (p.n + k) = z (p.n + k) := if_neg (by omega)
  have still (j) (hj : j < p.n) : (p.kkt.to K).w z' j = (p.kkt.to K).w z j := by
    have := convex.kernel symmetric flat j hj
    rw [mulVec_sub, sub_eq_zero_iff] at this
    simp only [kkt_w_top K hj, multiplier, kept, mulVec_congr same, this]
  obtain ⟨top, sides⟩ := (kkt_solves_iff K).mp solves
  refine ⟨(kkt_solves_iff K).mpr ⟨fun j hj => ?_, fun k hk => ?_⟩, fun j hj => ⟨still j hj, (convex _).2 flat j hj⟩⟩
  · rw [still j hj, same j hj]
    have zero : (x j - z j) * (p.kkt.to K).w z j = 0 := terms_zero first tightFirst j hj
    obtain e | e := of_mul_eq_zero zero
    · exact sub_eq_zero_iff.mp e ▸ top j hj
    · exact ⟨best.1.1 j hj, by simp [e, Std.lt_irrefl]⟩
  · rw [kept, slack, mulVec_congr same, ← slack]
    have feasible := slack_of_feasible K hk best.1
    exact ⟨feasible.2, (sides k hk).2.1, feasible.1, of_mul_eq_zero (terms_zero second tightSecond k hk)⟩

end ProgramData

end VerifiedLcp
