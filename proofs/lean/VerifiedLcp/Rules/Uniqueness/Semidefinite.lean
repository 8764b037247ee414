import VerifiedLcp.Rules.Convexity.SolutionSet
import VerifiedLcp.Rules.Existence.Preconditioned
/-! # The uniqueness rule `semidefinite`: the solutions form a convex set, so an isolated one is the only one -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {p : LcpData} {Z : BoxData} {L : Lcp K} {z : Nat → K}

private theorem free_row {l u : Option K} {a b c d x w e r : K} (h : Complementary l u x w)
    (feasible : FeasibleStep l u x w e r) (low : Between l u a) (high : Between l u d) (order : a < b ∧ c < d)
    (has : clamp l u b ≤ x ∧ x ≤ clamp l u c) (nonempty : b ≤ c) : r = 0 := by
  rw [(low.of_le high (x := b) (by grind only)).clamp_eq, (low.of_le high (x := c) (by grind only)).clamp_eq] at has
  obtain ⟨-, -, -, rises, falls⟩ := feasible
  have := low.1 x; have := high.2 x; have := h.2
  grind only

/-- With nothing clamped, a step from the solution is 0 off the free indices, and in the kernel of their block. -/
theorem Preconditioned.isolated {r : Preconditioned} (h : r.check p = .ok Z)
    (unclamped : ∀ i < p.n, r.role i ≠ .clamped) (covers : p.Covers L) (solves : L.Solves z)
    (hz : (Z.to K).Has p.n z) : L.Isolated z := by
  obtain ⟨X, trial, -⟩ := bind_ok.mp h
  obtain ⟨contracts, -, fit, enclosure⟩ := facts h trial covers
  have solves := covers.solves_iff.mp solves
  have roles (i) (hi : i < p.n) (other : r.role i ≠ .free) : r.role i = .outside := by
    have := unclamped i hi; cases e : r.role i <;> simp_all only [ne_eq, not_true_eq_false]
  have nonempty (i) (hi : i < p.n) :=
    have has := covers.step_has (x := (X.to K).lo) (X := X)
      (fun j hj => ⟨Std.le_refl _, (contracts.admitted j hj).1⟩) (r.matrix i) hi
    Std.le_trans has.1 has.2
  have inside : (X.to K).Has p.n z := fun i hi => by
    have has : (Z i).Has (z i) := hz i hi
    have fit := fit i hi; rw [enclosure] at has
    by_cases free : r.role i = .free
    · simp only [fits, free, decide_eq_true_eq, reduceCtorEq, if_false, Interval.Has, LcpData.clampEnds] at fit has
      in_field K at fit has
      obtain ⟨-, low, high⟩ := contracts.admitted i hi
      exact ⟨Std.le_trans (low.clamp_eq ▸ clamp_mono _ _ (Std.le_of_lt fit.1)) has.1,
        Std.le_trans has.2 (high.clamp_eq ▸ clamp_mono _ _ (Std.le_of_lt fit.2))⟩
    · rwa [if_pos (roles i hi free)] at has
  rw [Lcp.Isolated, covers.n]; intro e step
  have feasible (i) (hi : i < p.n) := covers.lower i hi ▸ covers.upper i hi ▸ covers.w_eq ▸ (step i hi).2
  refine contracts.block_no_kernel (fun i hi other => ?_) fun i hi free => ?_ <;> have fit := fit i hi
  · simp only [fits, roles i hi other, decide_eq_true_eq] at fit; in_field K at fit
    have range := covers.withData.range_has inside hi; have point := inside i hi
    obtain ⟨held, above, below, -, -⟩ := feasible i hi
    simp only [Interval.Has, Bounds.to] at range point above below
    rw [show (X i).lo.to K = z i by have := fit.1; clear fit feasible step enclosure; grind only] at fit
    clear feasible step enclosure nonempty roles unclamped; grind only
  · have has : (Z i).Has (z i) := hz i hi
    simp only [enclosure, fits, free, decide_eq_true_eq, reduceCtorEq, if_false, Interval.Has,
      LcpData.clampEnds] at fit has
    in_field K at fit has
    exact free_row (solves i hi) (feasible i hi) (contracts.admitted i hi).2.1 (contracts.admitted i hi).2.2 fit has
      (nonempty i hi)

/-- Z holds a solution, by the preconditioned rule if `found` is given. -/
def UniqueSolution.check (p : LcpData) (Z : BoxData) (strict : Nat → Bool) (found : Option Preconditioned)
    (multipliers : Option Multipliers) : Check Unit :=
  if multipliers.isNone ∧ found.any fun r => ∀ i ∈ List.range p.n, r.role i ≠ .clamped then .ok ()
  else (p.solutionSet Z strict).checkIsolated p (multipliers.getD default)

theorem UniqueSolution.sound {strict : Nat → Bool} {found : Option Preconditioned} {multipliers : Option Multipliers}
    (h : check p Z strict found multipliers = .ok ()) (a : KnownSolution p Z strict L z)
    (checked : ∀ r, found = some r → r.check p = .ok Z) : L.AtMostOne := by
  unfold check at h; split at h
  next isolated =>
    simp only [Option.any_eq_true, decide_eq_true_eq, List.mem_range] at isolated
    obtain ⟨-, r, given, unclamped⟩ := isolated
    exact (r.isolated (checked r given) unclamped a.covers a.solves a.has).atMostOne (a.covers.n ▸ a.convex) a.solves
  · exact a.atMostOne h

end VerifiedLcp
