import VerifiedLcp.Rules.Programs.Optimality
import VerifiedLcp.Rules.Uniqueness
/-! # The witness `unbounded`: a feasible point, and a ray along which the objective falls without limit -/
namespace VerifiedLcp.ProgramData
variable (p : ProgramData)

/-- A move along d never reaches the bounds. -/
abbrev Recedes (l u : Option Q) (d : Q) : Prop := (l.isSome → 0 ≤ d) ∧ (u.isSome → d ≤ 0)

def checkUnbounded (feasible : Existence) (d : Vec) : Check Unit := do
  let Z ← feasible.check p.feasibility.kkt none
  let Ad := table p.m fun i => (p.A i).dot p.n d
  let Pd := table p.n fun j => (p.P j).dot p.n d
  requireAll p.n (fun j => Recedes (p.lower j) (p.upper j) (d j)) "ray-bounds"
  requireAll p.m (fun i => Recedes (p.rowLower i) (p.rowUpper i) (Ad i)) "ray-rows"
  let curvature := total p.n fun j => d j * Pd j
  require (curvature < 0 ∨ curvature == 0 ∧
    total p.n (fun j => p.c j * d j + Pd j * (Z j).mid + (Pd j).abs * (Z j).radius) < 0) "ray-descends"

variable {K : Type} [OrderedField K] {p}

private theorem Recedes.stays {l u : Option Q} {d : Q} {x t : K} (h : Recedes l u d) (ht : 0 ≤ t)
    (hx : Between (l.map (Q.to K)) (u.map (Q.to K)) x) :
    Between (l.map (Q.to K)) (u.map (Q.to K)) (x + t * d.to K) := by
  have := (mul_sign t (d.to K)).2; have := (mul_sign t (-d.to K)).2
  unfold Recedes at h; in_field K at h
  cases l <;> cases u <;> simp [Between] at h hx ⊢ <;> grind only

/-- t a + t² b falls below every level. -/
private theorem falls {a b : K} (h : b < 0 ∨ b = 0 ∧ a < 0) (level : K) : ∃ t, 0 ≤ t ∧ t * a + t * t * b < level := by
  obtain ⟨start, rate, nonneg, positive, steep⟩ : ∃ start rate : K, 0 ≤ start ∧ 0 < rate ∧ a + start * b ≤ -rate := by
    obtain h | h := h
    · refine ⟨(abs a + 1) * (-b)⁻¹, 1,
        mul_nonneg (by grind only [abs]) (Std.le_of_lt (inv_pos (by grind only))), by grind only, ?_⟩
      rw [show (abs a + 1) * (-b)⁻¹ * b = -(abs a + 1) by grind only]; grind only [abs]
    · exact ⟨0, -a, by grind only⟩
  obtain ⟨more, far, reach⟩ : ∃ more, 0 ≤ more ∧ more * rate = abs level + 1 :=
    ⟨(abs level + 1) * rate⁻¹, mul_nonneg (by grind only [abs]) (Std.le_of_lt (inv_pos positive)), by grind only⟩
  have ht : 0 ≤ start + more := by grind only
  have : 0 ≤ more * -b := mul_nonneg far (by grind only)
  have := mul_le_mul_of_nonneg_left (show a + (start + more) * b ≤ -rate by clear h reach; grind only) ht
  have := mul_nonneg nonneg (Std.le_of_lt positive)
  have : -level < more * rate := by rw [reach]; clear h; grind only [abs]
  exact ⟨start + more, ht, by clear h reach steep; grind only⟩

theorem unbounded {feasible : Existence} {d : Vec} (symmetric : Symmetric p.n (p.P.to K))
    (h : p.checkUnbounded feasible d = .ok ()) : (p.to K).Unbounded := fun level => by
  passed [checkUnbounded] at h
  obtain ⟨Z, exists_, bounds, rows, descends⟩ := h
  obtain ⟨z, solves, hz⟩ := Existence.solutionIn (uniqueness := none) (fun _ => nofun) exists_
    (LcpData.covers_own K rfl)
  have start : (p.to K).Feasible z := (kkt_of_solves K solves).feasible
  in_field K at descends
  have slope : (p.to K).slope z (d.to K) ≤ sum p.n fun j => (p.c j).to K * (d j).to K +
      mulVec p.n (p.P.to K) (d.to K) j * (Z j).mid.to K +
      abs (mulVec p.n (p.P.to K) (d.to K) j) * (Z j).radius.to K := by
    simp only [Program.slope, right_distrib]
    rw [← sum_add, ← symmetric.swap, sum_add]
    refine sum_le fun j hj => ?_
    have := (abs_le.mp (abs_mul_le (Std.le_refl (abs (mulVec p.n (p.P.to K) (d.to K) j)))
      (Interval.Has.near_mid (hz j (Nat.lt_add_right _ hj))))).2
    simp only [Vec.to] at this ⊢; clear descends bounds rows; grind only
  have descends : form p.n (p.P.to K) (d.to K) < 0 ∨ form p.n (p.P.to K) (d.to K) = 0 ∧ (p.to K).slope z (d.to K) < 0 :=
    descends.imp id (And.imp id (Std.lt_of_le_of_lt slope))
  clear slope
  obtain ⟨t, ht, below⟩ := falls (a := (p.to K).slope z (d.to K)) (b := form p.n (p.P.to K) (d.to K) / 2)
    (by clear bounds rows; grind only) (level - (p.to K).objective z)
  refine ⟨fun j => z j + t * d.to K j, ⟨fun j hj => (bounds j hj).stays ht (start.1 j hj), fun i hi => ?_⟩, ?_⟩
  · have := (rows i hi).stays ht (start.2 i hi)
    rw [Row.to_dot] at this; rwa [mulVec_add, mulVec_scale]
  · rw [Program.objective_along symmetric]; clear bounds rows descends; grind only

end VerifiedLcp.ProgramData
