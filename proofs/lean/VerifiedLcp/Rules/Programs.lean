import VerifiedLcp.Rules.Optimality
import VerifiedLcp.Rules.Witnesses
/-! # Programs: the multipliers, the objective, infeasibility and rays -/
namespace VerifiedLcp.ProgramData
variable (p : ProgramData)

def checkMultipliers (Z claimed : BoxData) : Check Unit :=
  let signs := p.signs
  let count := p.sides.size
  requireAll p.m (fun i => (Interval.around ((signs i).dot count fun k => (Z (p.n + k)).mid)
    ((signs i).spread count fun k => (Z (p.n + k)).radius)).Inside (claimed i)) "multipliers-enclosed"

def objectiveRange (X : BoxData) : Interval :=
  let m := table p.n fun j => (X j).mid
  let r := table p.n fun j => (X j).radius
  let Pm := table p.n fun j => (p.P j).dot p.n m
  .around (total p.n (fun j => m j * Pm j) / 2 + total p.n (fun j => p.c j * m j) + p.constant)
    (total p.n (fun j => (Pm j + p.c j).abs * r j) + total p.n (fun j => r j * (p.P j).spread p.n r) / 2)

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

variable {K : Type} [OrderedField K] {p} {z : Nat → K} {X Z : BoxData}

theorem multipliers_sound (h : p.checkMultipliers Z X = .ok ()) (hz : (Z.to K).Has p.kkt.n z) :
    (X.to K).Has p.m (p.multiplier K z) := fun i hi => by
  refine Interval.Has.of_inside (Interval.has_around.mpr ?_) (requireAll_ok.mp h i hi)
  refine Std.le_trans (Std.le_of_eq (congrArg abs ?_))
    (Row.abs_le_spread _ _ fun k hk => Interval.Has.near_mid (hz _ (Nat.add_lt_add_left hk p.n)))
  rw [multiplier, Row.to_dot, sum_sub]
  exact sum_congr fun k hk => by rw [signs, Mat.to_transpose K _ hk hi, Row.to_single]; grind only

theorem objectiveRange_has (symmetric : Symmetric p.n (p.P.to K)) (hz : (X.to K).Has p.n z) :
    (p.objectiveRange X).Has ((p.to K).objective z) := by
  have near (j) (hj : j < p.n) := Interval.Has.near_mid (hz j hj)
  have linear := abs_le.mp <| abs_sum_le fun j hj =>
    abs_mul_le (Std.le_refl (abs (mulVec p.n (p.P.to K) (fun j => (X j).mid.to K) j + (p.c j).to K))) (near j hj)
  have quadratic := abs_le.mp <| abs_sum_le fun j hj => abs_mul_le (near j hj) (Row.abs_le_spread (p.P j) _ near)
  rw [Program.objective_from (p := p.to K) symmetric (fun j => (X j).mid.to K) z, objectiveRange,
    Interval.has_around, abs_le]
  in_field K
  simp only [Program.objective, Program.slope, form, mulVec, Mat.to, Vec.to] at linear quadratic ⊢
  clear near symmetric hz; grind only

variable (K) in
theorem noKktPoint (h : (p.kkt.to K).NoSolution) : (p.to K).NoKktPoint :=
  fun _ _ kkt => (solves_of_kkt K kkt).elim fun z solves => h z solves.1

variable (K) in
theorem infeasible (h : (p.feasibility.kkt.to K).NoSolution) : (p.to K).Infeasible := fun x feasible =>
  noKktPoint K h x (fun _ => 0) ⟨fun j hj => ⟨feasible.1 j hj, by
    simp [feasibility, mulVec, Mat.to, Vec.to, zero_mul, mul_zero,
      sum_zero fun _ _ => rfl, add_zero, Std.lt_irrefl]⟩,
    fun i hi => ⟨feasible.2 i hi, by constructor <;> intro <;> grind only⟩⟩

private theorem Recedes.stays {l u : Option Q} {d : Q} {x t : K} (h : Recedes l u d) (ht : 0 ≤ t)
    (hx : Between (l.map (Q.to K)) (u.map (Q.to K)) x) :
    Between (l.map (Q.to K)) (u.map (Q.to K)) (x + t * d.to K) := by
  have := (mul_sign t (d.to K)).2; have := (mul_sign t (-d.to K)).2
  unfold Recedes at h; in_field K at h
  cases l <;> cases u <;> simp [Between] at h hx ⊢ <;> grind only

/-- t a + t² b falls below every floor. -/
private theorem falls {a b : K} (h : b < 0 ∨ b = 0 ∧ a < 0) (floor : K) : ∃ t, 0 ≤ t ∧ t * a + t * t * b < floor := by
  obtain ⟨start, rate, nonneg, positive, steep⟩ : ∃ start rate : K, 0 ≤ start ∧ 0 < rate ∧ a + start * b ≤ -rate := by
    obtain h | h := h
    · refine ⟨(abs a + 1) * (-b)⁻¹, 1,
        mul_nonneg (by grind only [abs]) (Std.le_of_lt (inv_pos (by grind only))), by grind only, ?_⟩
      rw [show (abs a + 1) * (-b)⁻¹ * b = -(abs a + 1) by grind only]; grind only [abs]
    · exact ⟨0, -a, by grind only⟩
  obtain ⟨more, far, reach⟩ : ∃ more, 0 ≤ more ∧ more * rate = abs floor + 1 :=
    ⟨(abs floor + 1) * rate⁻¹, mul_nonneg (by grind only [abs]) (Std.le_of_lt (inv_pos positive)), by grind only⟩
  have ht : 0 ≤ start + more := by grind only
  have : 0 ≤ more * -b := mul_nonneg far (by grind only)
  have := mul_le_mul_of_nonneg_left (show a + (start + more) * b ≤ -rate by clear h reach; grind only) ht
  have := mul_nonneg nonneg (Std.le_of_lt positive)
  have : -floor < more * rate := by rw [reach]; clear h; grind only [abs]
  exact ⟨start + more, ht, by clear h reach steep; grind only⟩

theorem unbounded {feasible : Existence} {d : Vec} (symmetric : Symmetric p.n (p.P.to K))
    (h : p.checkUnbounded feasible d = .ok ()) : (p.to K).Unbounded := fun floor => by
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
    (by clear bounds rows; grind only) (floor - (p.to K).objective z)
  refine ⟨fun j => z j + t * d.to K j, ⟨fun j hj => (bounds j hj).stays ht (start.1 j hj), fun i hi => ?_⟩, ?_⟩
  · have := (rows i hi).stays ht (start.2 i hi)
    rw [Row.to_dot] at this; rwa [mulVec_add, mulVec_scale]
  · rw [Program.objective_along symmetric]; clear bounds rows descends; grind only

end VerifiedLcp.ProgramData
