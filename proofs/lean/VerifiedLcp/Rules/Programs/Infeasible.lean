import VerifiedLcp.Rules.Programs.Kkt
/-! # A program has no KKT point, or no feasible point, if an LCP has no solution -/
namespace VerifiedLcp.ProgramData
variable {K : Type} [OrderedField K] {p : ProgramData}

variable (K) in
theorem noKktPoint (h : (p.kkt.to K).NoSolution) : (p.to K).NoKktPoint :=
  fun _ _ kkt => (solves_of_kkt K kkt).elim fun z solves => h z solves.1

variable (K) in
theorem infeasible (h : (p.feasibility.kkt.to K).NoSolution) : (p.to K).Infeasible := fun x feasible =>
  noKktPoint K h x (fun _ => 0) ⟨fun j hj => ⟨feasible.1 j hj, by
    simp [feasibility, mulVec, Mat.to, Vec.to, zero_mul, mul_zero,
      sum_zero fun _ _ => rfl, add_zero, Std.lt_irrefl]⟩,
    fun i hi => ⟨feasible.2 i hi, by constructor <;> intro <;> grind only⟩⟩

end VerifiedLcp.ProgramData
