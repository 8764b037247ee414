import VerifiedLcp.Paper.Convergence
import VerifiedLcp.Paper.Propositions
/-!
# The printed theorem is false

It says: if ρ(I - M) < 1 and X holds a solution, the iterates converge to it. Here both hypotheses hold,
and the box [0, 2]² never moves, by the paper's formula (3) or by the true range with any scaling.
-/
namespace VerifiedLcp.Paper.Counterexample
variable (K : Type) [OrderedField K]

/-- M = [[2/5, -3/5], [3/5, 2/5]] and q = (1/5, -1). -/
def problem : Lcp K :=
  standard 2 (fun i j => if i = j then 2 / 5 else if i = 0 then -3 / 5 else 3 / 5) fun i => if i = 0 then 1 / 5 else -1

def start : Box K := ⟨fun _ => 0, fun _ => 2⟩

variable {K}

private theorem both {P : Nat → Prop} : (∀ i < 2, P i) ↔ P 0 ∧ P 1 := by simp [Nat.forall_lt_succ_right]

/-- ρ(I - M) < 1: if a + bi is an eigenvalue of I - M, with the eigenvector x + iy, then a² + b² < 1. -/
theorem spectral_radius {a b : K} {x y : Nat → K} (nonzero : ∃ i < 2, x i ≠ 0 ∨ y i ≠ 0)
    (real : ∀ i < 2, x i - mulVec 2 (problem K).M x i = a * x i - b * y i)
    (imaginary : ∀ i < 2, y i - mulVec 2 (problem K).M y i = b * x i + a * y i) : a * a + b * b < 1 := by
  obtain ⟨i, hi, nonzero⟩ := nonzero
  have positive : 0 < sum 2 fun i => x i * x i + y i * y i :=
    Std.lt_of_lt_of_le (by have := mul_sign (x i) (x i); have := mul_sign (y i) (y i); clear real imaginary; grind only)
      (term_le_sum (fun j _ => by
        have := mul_self_nonneg (x j); have := mul_self_nonneg (y j); clear real imaginary; grind only) hi)
  have norms : (a * a + b * b - 18 / 25) * (sum 2 fun i => x i * x i + y i * y i) = 0 := by
    have turn (i) : (a * a + b * b) * (x i * x i + y i * y i) =
        (a * x i - b * y i) * (a * x i - b * y i) + (b * x i + a * y i) * (b * x i + a * y i) := by
      clear real imaginary positive; grind only
    have first := turn 0; have second := turn 1
    rw [← real _ (by omega), ← imaginary _ (by omega)] at first second
    simp [mulVec, sum, problem, standard] at first second ⊢; clear real imaginary positive turn; grind only
  have := (of_mul_eq_zero norms).resolve_right (Std.ne_of_lt positive).symm
  clear real imaginary positive norms; grind only

theorem w_at_one {x : Nat → K} (one : Same 2 x fun _ => 1) : ∀ i < 2, (problem K).w x i = 0 := by
  simp [both, Lcp.w, mulVec, sum, problem, standard, one 0, one 1]; grind only

/-- The centre (1, 1) of the box is a solution. -/
theorem solution : (problem K).Solves (fun _ => 1) ∧ (start K).Has 2 fun _ => 1 := by
  refine ⟨fun i hi => ?_, fun _ _ => by simp only [start]; grind only⟩
  rw [w_at_one (fun _ _ => rfl) i hi]; simp [Complementary, Between, problem, standard]; grind only

/-- The paper's step, with any box F that holds the values of f, cuts nothing off. -/
theorem printed_step_stays {F : Box K} (values : ∀ x, (start K).Has 2 x → F.Has 2 ((problem K).w x)) : ∀ i < 2,
    max 0 ((printedImage (problem K) (start K) F).lo i) = 0 ∧
    min 2 ((printedImage (problem K) (start K) F).hi i) = 2 := by
  intro i hi
  have zero := values _ solution.2 i hi
  rw [w_at_one (fun _ _ => rfl) i hi] at zero
  simp only [printedImage, start, problem, standard, clamp, Option.elim]; clear values; grind only [max_def, min_def]

/-- The iterates of the true range are all the first box, whatever the scaling. -/
theorem never_moves {D : Nat → K} (positive : ∀ i < 2, 0 < D i) (k : Nat) :
    ∀ i < 2, (iterate (problem K) D (start K) k).lo i = 0 ∧ (iterate (problem K) D (start K) k).hi i = 2 := by
  induction k with
  | zero => exact fun _ _ => ⟨rfl, rfl⟩
  | succ k ih =>
    intro i hi
    show (next _ D (iterate _ D _ k)).lo i = 0 ∧ (next _ D (iterate _ D _ k)).hi i = 2
    generalize iterate (problem K) D (start K) k = X at *
    have centre : Same 2 (midpoint X) fun _ => 1 := fun j hj => by simp only [midpoint, ih j hj]; grind only
    have size : Same 2 (radius X) fun _ => 1 := fun j hj => by simp only [radius, ih j hj]; grind only
    have wide : ∀ i < 2, 1 ≤ mulVec 2 (gain (problem K) D) (radius X) i := by
      have := both.mp positive
      simp [both, mulVec, sum, size 0, size 1, gain, problem, standard]; clear ih positive; grind only [abs]
    have wide : 1 ≤ mulVec (problem K).n (gain (problem K) D) (radius X) i := wide i hi
    simp only [next, w_at_one centre i hi, centre i hi, ih i hi]
    generalize mulVec (problem K).n (gain (problem K) D) (radius X) i = s at *
    simp only [problem, standard, clamp, Option.elim]; clear ih positive; grind only [max_def, min_def]

end VerifiedLcp.Paper.Counterexample
