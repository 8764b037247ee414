import VerifiedLcp.Rules.Programs.Optimality
/-! # Enclosures of the multipliers and of the objective of a program -/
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

end VerifiedLcp.ProgramData
