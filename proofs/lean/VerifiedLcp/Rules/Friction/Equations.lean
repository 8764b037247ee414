import VerifiedLcp.Rules.Uniqueness
/-! # The rules `regular` and `preconditioned` for equations: N y + e = 0 has a solution with abs(y) ≤ radius -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {k : Nat}

/-- The regular rule. `matrix` is near diag(weights) N. It is definite, or if `squared` its Gram matrix is. -/
structure Regular where
  weights : Vec
  matrix : Mat
  squared : Bool
  definite : MonotoneWitness
  distance : Q

namespace Regular

def gram (k : Nat) (B : Mat) : Mat :=
  let B' := Mat.transpose k k B
  table k fun i => (B' i).times k B

/-- Every z with abs(B z) ≤ error has abs(z) ≤ distance * rowScale. -/
def checkBound (g : Regular) (k : Nat) (error : Vec) : Check Unit := do
  g.definite.check k (if g.squared then gram k g.matrix else g.matrix)
  requireAll k (fun i => g.definite.rowScale i == g.definite.columnScale i) "regular-scales-equal"
  require (0 ≤ g.distance) "regular-distance-nonnegative"
  if g.squared then
    require (total k (fun i => error i * error i) ≤ g.definite.modulus * (g.distance * g.distance)) "regular-residual"
  else g.definite.checkResidual k error g.distance

def check (g : Regular) (k : Nat) (N : Mat) (e radius : Vec) : Check Unit := do
  requireAll k (fun i => 0 < g.weights i) "regular-weights-positive"
  g.checkBound k <| table k fun i =>
    g.weights i * (e i).abs + ((g.matrix i).sub ((N i).scale (g.weights i))).spread k radius
  requireAll k (fun i => g.distance * g.definite.columnScale i < radius i) "part-inside"

private theorem squared_bound {A B : Nat → Nat → K} {R S z e : Nat → K} {μ δ : K} (h : Definite k A R S μ)
    (equal : Same k R S) (gram : ∀ i < k, mulVec k A z i = mulVec k (fun j i => B i j) (mulVec k B z) i)
    (nonnegative : 0 ≤ δ) (residual : ∀ i < k, abs (mulVec k B z i) ≤ e i)
    (small : (sum k fun i => e i * e i) ≤ μ * (δ * δ)) : ∀ i < k, abs (z i) ≤ δ * S i := by
  obtain ⟨y, hy, bound⟩ := h.bound_unscaled z
  have squares : (sum k fun i => R i * (y i * mulVec k A z i)) = sum k fun i => mulVec k B z i * mulVec k B z i := by
    rw [sum_mulVec]; exact sum_congr fun i hi => by rw [gram i hi, equal i hi, hy i hi, ← mul_assoc, mul_comm]
  have below : (sum k fun i => mulVec k B z i * mulVec k B z i) ≤ sum k fun i => e i * e i :=
    sum_le fun i hi => (abs_le.mp (abs_mul_le (residual i hi) (residual i hi))).2
  have total := le_of_mul_le h.modulus (Std.le_trans (squares ▸ bound) (Std.le_trans below small))
  intro i hi
  have positive := Std.le_of_lt (h.columns i hi)
  rw [hy i hi, mul_comm]
  exact abs_mul_le (abs_le_of_mul_self_le nonnegative
    (Std.le_trans (term_le_sum (fun j _ => mul_self_nonneg (y j)) hi) total)) (Std.le_of_eq (abs_of_nonneg positive))

variable (K) in
private theorem bound_sound {g : Regular} {error : Vec} (h : g.checkBound k error = .ok ()) :
    (∀ i < k, 0 ≤ g.distance.to K * (g.definite.columnScale i).to K) ∧ NoKernel k (g.matrix.to K) ∧
    ∀ z, (∀ i < k, abs (mulVec k (g.matrix.to K) z i) ≤ (error i).to K) →
      ∀ i < k, abs (z i) ≤ g.distance.to K * (g.definite.columnScale i).to K := by
  passed [checkBound] at h; obtain ⟨definite, equal, nonnegative, small⟩ := h
  have definite := MonotoneWitness.sound K definite
  in_field K at equal nonnegative
  refine ⟨fun i hi => mul_nonneg nonnegative (Std.le_of_lt (definite.columns i hi)), ?_⟩
  cases squared : g.squared <;> simp only [squared, Bool.false_eq_true, if_false, if_true] at definite small <;>
    passed [MonotoneWitness.checkResidual] at small <;> in_field K at small
  · refine ⟨fun z zero => definite.eq_zero fun i hi => by simp [zero i hi, mul_zero], fun z residual => ?_⟩
    exact definite.error_bound nonnegative
      (fun i hi => (abs_le.mp (abs_mul_le (Std.le_refl _) (residual i hi))).2) small.2
  have product (z : Nat → K) (i) (hi : i < k) : mulVec k ((gram k g.matrix).to K) z i =
      mulVec k (fun j i => g.matrix.to K i j) (mulVec k (g.matrix.to K) z) i := by
    refine Eq.trans ?_ (Mat.sum_transpose K _ _ hi)
    simp only [gram, mulVec, Mat.to, table_get]; exact Row.apply_times ..
  exact ⟨fun z zero => definite.eq_zero fun i hi => by simp [product z i hi, mulVec_zero zero, mul_zero],
    fun z residual => squared_bound definite equal (product z) nonnegative residual small⟩

/-- The step y - B⁻¹ diag(weights) (N y + e) lies strictly inside the box, so no bound of the box is active. -/
theorem sound {g : Regular} {N : Mat} {e radius : Vec} (h : g.check k N e radius = .ok ()) :
    ∃ y : Nat → K, (∀ i < k, (N i).apply k y + (e i).to K = 0) ∧ ∀ j < k, abs (y j) ≤ (radius j).to K := by
  passed [check] at h; obtain ⟨positive, bound, inside⟩ := h
  obtain ⟨nonnegative, regular, bound⟩ := bound_sound K bound
  in_field K at positive inside
  obtain ⟨column, unit⟩ := Classical.axiomOfChoice fun j => regular.onto fun i => if i = j then g.weights.to K i else 0
  let p : Lcp K := ⟨k, N.to K, e.to K, fun _ => none, fun _ => none⟩
  obtain ⟨y, solves⟩ := exists_solution_on_box (n := k) (p.affine.mulVec (n := k) fun i j => column j i)
    ⟨fun i => -radius.to K i, radius.to K⟩ fun i hi => by
      have := nonnegative i hi; have := inside i hi; simp only [Vec.to]; clear bound unit; grind only
  have small (j) (hj : j < k) : abs (y j) ≤ (radius j).to K :=
    abs_le.mpr ⟨(solves j hj).1.1 _ rfl, (solves j hj).1.2 _ rfl⟩
  have inverts (i) (hi : i < k) :
      mulVec k (g.matrix.to K) (mulVec k (fun i j => column j i) (p.w y)) i = g.weights.to K i * p.w y i := by
    rw [mulVec_mulVec, ← mulVec_diagonal hi]; exact sum_congr fun j _ => congrArg (· * _) (unit j i hi)
  generalize mulVec k (fun i j => column j i) (p.w y) = v at solves inverts
  have step := bound (fun j => y j - v j) fun i hi => by
    have defect := Row.abs_le_spread ((g.matrix i).sub ((N i).scale (g.weights i))) radius small
    have := abs_mul_le (Std.le_of_eq (abs_of_nonneg (Std.le_of_lt (positive i hi)))) (Std.le_refl (abs ((e i).to K)))
    rw [← Row.apply, Row.apply_sub, Row.apply_scale] at defect
    rw [mulVec_sub, inverts i hi, table_get, Q.to_add, Q.to_mul, Q.to_abs]
    show abs ((g.matrix i).apply k y - (g.weights i).to K * ((N i).apply k y + (e i).to K)) ≤ _
    rw [abs_le] at this defect ⊢; clear bound unit solves inverts small inside nonnegative positive; grind only
  have still (i) (hi : i < k) : v i = 0 := by
    have := (solves i hi).2; have := abs_le.mp (step i hi); have := inside i hi
    simp only [Option.some.injEq, Vec.to] at *; clear bound unit solves inverts small step; grind only
  refine ⟨y, fun i hi => ?_, small⟩
  exact (of_mul_eq_zero ((inverts i hi).symm.trans (mulVec_zero still))).resolve_left
    (Std.ne_of_lt (positive i hi)).symm

end Regular

inductive ZeroRule
  | preconditioned (matrix : Mat)
  | regular (witness : Regular)

def ZeroRule.check (k : Nat) (N : Mat) (e radius : Vec) : ZeroRule → Check Unit
  | .regular g => g.check k N e radius
  | .preconditioned C => do
    let equations : LcpData := { n := k, M := N, q := e, lower := default, upper := default }
    let Y ← Existence.check equations none (.preconditioned ⟨default, radius, table k fun _ => .free, C⟩)
    requireAll k (fun j => (Y j).Inside ⟨-radius j, radius j⟩) "part-inside"

variable (K) in
theorem ZeroRule.sound {rule : ZeroRule} {N : Mat} {e radius : Vec} (h : rule.check k N e radius = .ok ()) :
    ∃ y : Nat → K, (∀ i < k, (N i).apply k y + (e i).to K = 0) ∧ ∀ j < k, abs (y j) ≤ (radius j).to K := by
  cases rule with
  | regular g => exact Regular.sound h
  | preconditioned C =>
    passed [check] at h; obtain ⟨Y, found, inside⟩ := h
    obtain ⟨y, solves, hy⟩ := Existence.solutionIn (K := K) (by nofun) found (LcpData.covers_own K rfl)
    refine ⟨y, fun i hi => ?_, fun j hj => ?_⟩
    · have signs := (solves i hi).2
      exact Std.le_antisymm (Std.not_lt.mp fun h => nomatch signs.1 h) (Std.not_lt.mp fun h => nomatch signs.2 h)
    · simpa [abs_le, Interval.Has] using Interval.Has.of_inside (hy j hj) (inside j hj)

end VerifiedLcp
