import VerifiedLcp.Algebra.Semidefinite
import VerifiedLcp.Exact.Elimination
import VerifiedLcp.Rules.AffineModel
import VerifiedLcp.Rules.Convexity.Semidefinite
/-! # What one solution tells of all the others, if M is positive semidefinite -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- y for the equations S (x - z) = 0, and v for the signs of w. -/
structure Multipliers where
  (equations signs : Vec)
  deriving Inhabited

/-- Z holds a solution z, and W its w. Every solution agrees with z where it is `held`. -/
structure SolutionSet where
  (Z W : BoxData)
  S : Mat
  held : Table Bool

def LcpData.solutionSet (p : LcpData) (Z : BoxData) (strict : Nat → Bool) : SolutionSet :=
  let m := p.model Z
  let W := table p.n (p.range m)
  ⟨Z, W, p.doubled, table p.n fun i => strict i || p.fixed i || 0 < (W i).lo || (W i).hi < 0⟩

theorem LcpData.solutionSet_Z (p : LcpData) (Z : BoxData) (strict : Nat → Bool) : (p.solutionSet Z strict).Z = Z := rfl

namespace SolutionSet
variable (p : LcpData) (s : SolutionSet)

/-- Then w is at least 0 there, at every solution. -/
def belowUpper (i : Nat) : Bool := (p.upper i).all ((s.Z i).hi < ·)

/-- Then w is at most 0 there, at every solution. -/
def aboveLower (i : Nat) : Bool := (p.lower i).all (· < (s.Z i).lo)

/-- Give S y, and g = S y + M'v. -/
def combine (m : Multipliers) : Check (Vec × Vec) := do
  require p.exactMatrix "semidefinite-exact"
  requireAll p.n (fun i => (0 < m.signs i → s.belowUpper p i) ∧ (m.signs i < 0 → s.aboveLower p i))
    "semidefinite-signs"
  let M' := Mat.transpose p.n p.n p.M
  let Sy := table p.n fun i => (s.S i).dot p.n m.equations
  return (Sy, table p.n fun j => Sy j + (M' j).dot p.n m.signs)

/-- The end of the range of entry j, over all solutions, at which `slope` times it is largest. -/
def farthest (j : Nat) (slope : Q) : Option Q :=
  if slope == 0 then some 0
  else if s.held j then some (if 0 < slope then (s.Z j).hi else (s.Z j).lo)
  else if 0 < slope then p.upper j else p.lower j

/-- Bound c'x from above, by adding v'w ≥ 0 and y'S (x - z) = 0 to it. -/
def largest (c : Nat → Q) (m : Multipliers) : Check Q := do
  let (Sy, g) ← s.combine p m
  let slope := table p.n fun j => c j + g j
  requireAll p.n (fun j => (s.farthest p j (slope j)).isSome) "range-limited"
  return total p.n fun j => slope j * (s.farthest p j (slope j)).getD 0 +
    (m.signs j * p.q j + (m.signs j).abs * p.radius.q j) + ((Sy j).abs * (s.Z j).radius - Sy j * (s.Z j).mid)

/-- For the step e to another solution, g'e = v'w ≥ 0. If no g_j e_j can be positive, all of these are 0. -/
def checkIsolated (m : Multipliers) : Check Unit := do
  let (_, g) ← s.combine p m
  let inner := table p.n fun i => s.belowUpper p i && s.aboveLower p i
  requireAll p.n (fun i => m.signs i == 0 ∨ inner i ∨ (s.W i).lo == 0 ∧ (s.W i).hi == 0) "unique-tight"
  requireAll p.n (fun j => ¬ s.held j → (0 < g j → (p.upper j).any (· ≤ (s.Z j).lo)) ∧
    (g j < 0 → (p.lower j).any ((s.Z j).hi ≤ ·))) "unique-opposed"
  require (fullRankBelow p.n s.S p.M (fun i => inner i ∨ ¬ m.signs i == 0) fun j => ¬ s.held j ∧ g j == 0)
    "unique-determined"

end SolutionSet

/-- L is within the radii and semidefinite, and its solution z lies in Z. -/
structure KnownSolution (p : LcpData) (Z : BoxData) (strict : Nat → Bool) (L : Lcp K) (z : Nat → K) : Prop where
  covers : p.Covers L
  convex : Convex p.n L.M strict
  solves : L.Solves z
  has : (Z.to K).Has p.n z

namespace KnownSolution
variable {p : LcpData} {Z : BoxData} {strict : Nat → Bool} {L : Lcp K} {z x : Nat → K} {m : Multipliers}
  (a : KnownSolution p Z strict L z)
include a

private theorem facts {i : Nat} (hi : i < p.n) :
    let s := p.solutionSet Z strict
    (s.belowUpper p i → L.upper i ≠ some (z i)) ∧ (s.aboveLower p i → L.lower i ≠ some (z i)) ∧
      (s.W i).Has (L.w z i) := by
  have has := a.has i hi
  simp only [LcpData.solutionSet, SolutionSet.belowUpper, SolutionSet.aboveLower, table_get, a.covers.upper i hi,
    a.covers.lower i hi, Bounds.to] at has ⊢
  refine ⟨?_, ?_, a.covers.range_has a.has hi⟩
  · cases p.upper i <;> simp [Q.lt_iff K]; grind only
  · cases p.lower i <;> simp [Q.lt_iff K]; grind only

private theorem on_bounds {j : Nat} (hj : j < p.n) : ((p.upper j).any (· ≤ (Z j).lo) → L.upper j = some (z j)) ∧
    ((p.lower j).any ((Z j).hi ≤ ·) → L.lower j = some (z j)) := by
  obtain ⟨low, high⟩ := (a.solves j (a.covers.n ▸ hj)).1
  have has := a.has j hj
  simp only [a.covers.upper j hj, a.covers.lower j hj, Bounds.to] at has low high ⊢
  constructor
  · revert high; cases p.upper j <;> simp [Q.le_iff K]; grind only
  · revert low; cases p.lower j <;> simp [Q.le_iff K]; grind only

private theorem still {j : Nat} {e d : K} (hj : j < p.n)
    (feasible : FeasibleStep (L.lower j) (L.upper j) (z j) (L.w z j) e d)
    (flat : strict j → e = 0) (held : (p.solutionSet Z strict).held j) : e = 0 := by
  have range := (a.facts hj).2.2
  have within := (a.solves j (a.covers.n ▸ hj)).1
  simp only [LcpData.solutionSet, table_get, Bool.or_eq_true, decide_eq_true_eq, LcpData.fixed_iff (K := K),
    Q.lt_iff K, Q.to_zero, ← a.covers.lower j hj, ← a.covers.upper j hj, Interval.Has] at held range
  obtain ⟨moved, above, below, -, -⟩ := feasible
  have := within.of_fixed; grind only

private theorem step (solves : L.Solves x) {i : Nat} (hi : i < p.n) :
    let e := fun j => x j - z j
    (strict i → e i = 0) ∧ (L.upper i ≠ some (z i) → 0 ≤ L.w x i) ∧ (L.lower i ≠ some (z i) → L.w x i ≤ 0) ∧
      mulVec p.n (fun i j => L.M i j + L.M j i) e i = 0 ∧
      FeasibleStep (L.lower i) (L.upper i) (z i) (L.w z i) (e i) (mulVec p.n L.M e i) :=
  a.covers.n ▸ a.solves.step solves (a.covers.n ▸ a.convex) (a.covers.n ▸ hi)

theorem held (solves : L.Solves x) {j : Nat} (hj : j < p.n) (held : (p.solutionSet Z strict).held j) : x j = z j :=
  sub_eq_zero_iff.mp (a.still hj (a.step solves hj).2.2.2.2 (a.step solves hj).1 held)

/-- S y is orthogonal to the kernel of S, and g'x = (S y)'x + v'M x. -/
private theorem combined {Sy g : Vec} (h : (p.solutionSet Z strict).combine p m = .ok (Sy, g)) :
    (∀ i < p.n, ∀ j < p.n, L.M i j = p.M.to K i j) ∧
    (∀ i < p.n, (0 < m.signs.to K i → L.upper i ≠ some (z i)) ∧ (m.signs.to K i < 0 → L.lower i ≠ some (z i))) ∧
    (∀ e, (∀ i < p.n, mulVec p.n (fun i j => L.M i j + L.M j i) e i = 0) → (sum p.n fun j => Sy.to K j * e j) = 0) ∧
    ∀ x, (sum p.n fun j => g.to K j * x j) =
      (sum p.n fun j => Sy.to K j * x j) + sum p.n fun i => m.signs.to K i * mulVec p.n L.M x i := by
  passed [SolutionSet.combine, Prod.mk.injEq] at h
  obtain ⟨exact, signs, rfl, rfl⟩ := h
  in_field K at signs
  have same := LcpData.eq_of_exactMatrix exact a.covers.M
  refine ⟨same, fun i hi => ⟨(a.facts hi).1 ∘ (signs i hi).1, (a.facts hi).2.1 ∘ (signs i hi).2⟩, fun e kernel => ?_,
    fun x => ?_⟩
  · refine Eq.trans (sum_congr fun j hj => congrArg (· * _) ?_)
      ((sum_mulVec p.n p.n _ e (m.equations.to K)).symm.trans (sum_zero fun i hi => by rw [kernel i hi, mul_zero]))
    simp only [Vec.to, table_get, Row.to_dot, LcpData.solutionSet]
    exact sum_congr fun i hi => by simp only [p.to_doubled hj hi, same i hi j hj, same j hj i hi, add_comm]
  · rw [sum_mulVec, sum_add]; refine sum_congr fun j hj => ?_
    simp only [Vec.to, table_get, Q.to_add, right_distrib]
    rw [Row.to_dot K (Mat.transpose _ _ _ j), Mat.sum_transpose K _ _ hj]
    exact congrArg (_ + · * _) (sum_congr fun i hi => by simp only [same i hi j hj])

private theorem le_farthest (solves : L.Solves x) {j : Nat} (hj : j < p.n) {slope far : Q}
    (h : (p.solutionSet Z strict).farthest p j slope = some far) : slope.to K * x j ≤ slope.to K * far.to K := by
  have held := a.held solves hj; have has := a.has j hj
  obtain ⟨low, high⟩ := (solves j (a.covers.n ▸ hj)).1
  have low := low (far.to K); have high := high (far.to K)
  simp only [a.covers.lower j hj, a.covers.upper j hj, Bounds.to] at low high has
  simp only [SolutionSet.farthest, p.solutionSet_Z] at h
  have zero := Q.beq_iff K slope 0; have sign := Q.lt_iff K 0 slope; rw [Q.to_zero] at zero sign
  suffices 0 ≤ slope.to K * (far.to K - x j) by clear h low high held zero sign; grind only
  rw [(mul_sign _ _).2]; grind only [Option.map_some]

theorem largest {c : Nat → Q} {bound : Q} (h : (p.solutionSet Z strict).largest p c m = .ok bound)
    (solves : L.Solves x) : (sum p.n fun j => (c j).to K * x j) ≤ bound.to K := by
  passed [SolutionSet.largest] at h
  obtain ⟨⟨Sy, g⟩, combined, limited, rfl⟩ := h
  obtain ⟨-, signs, kernel, slope⟩ := a.combined combined
  have kernel := kernel _ fun i hi => (a.step solves hi).2.2.2.1
  have added : (sum p.n fun j => (c j).to K * x j) = (sum p.n fun j => (c j).to K * x j) +
      (sum p.n fun j => g.to K j * x j) - (sum p.n fun j => Sy.to K j * x j) -
      (sum p.n fun i => m.signs.to K i * mulVec p.n L.M x i) + sum p.n fun j => Sy.to K j * (x j - z j) := by
    rw [kernel, slope]; clear signs kernel slope limited; grind only
  rw [added, to_total]; simp only [sum_add, sum_sub]
  refine sum_le fun j hj => ?_
  obtain ⟨far, found⟩ := Option.isSome_iff_exists.mp (limited j hj)
  have first := a.le_farthest solves hj found
  have sign : 0 ≤ m.signs.to K j * L.w x j := by
    have := signs j hj; obtain ⟨-, up, down, -⟩ := a.step solves hj
    rw [(mul_sign _ _).2]; clear added signs kernel slope limited first; grind only
  have offset := (abs_le.mp (abs_mul_le (Std.le_refl (abs (m.signs.to K j))) (a.covers.q j hj))).2
  have centre := (abs_le.mp (abs_mul_le (Std.le_refl (abs (Sy.to K j))) (Interval.Has.near_mid (a.has j hj)))).1
  simp only [found, Option.getD, p.solutionSet_Z]
  simp only [Lcp.w, a.covers.n, Vec.to] at sign offset centre ⊢
  in_field K at first ⊢
  clear added signs kernel slope limited found combined; grind only

theorem isolated (h : (p.solutionSet Z strict).checkIsolated p m = .ok ()) : L.Isolated z := by
  passed [SolutionSet.checkIsolated] at h
  obtain ⟨⟨Sy, g⟩, combined, tight, opposed, rank⟩ := h
  obtain ⟨same, signs, kernel, slope⟩ := a.combined combined
  rw [Lcp.Isolated, a.covers.n]; intro e step
  have flat : form p.n L.M e ≤ 0 := by
    have zero : form p.n (fun i j => L.M i j + L.M j i) e = 0 := sum_zero fun i hi => by rw [(step i hi).1, mul_zero]
    rw [form_doubled] at zero; clear same signs kernel slope step tight opposed rank; grind only
  have held (j) (hj : j < p.n) := a.still hj (step j hj).2 ((a.convex e).2 flat j hj)
  have rows (i) (hi : i < p.n) : 0 ≤ m.signs.to K i * mulVec p.n L.M e i ∧
      ((p.solutionSet Z strict).belowUpper p i ∧ (p.solutionSet Z strict).aboveLower p i → mulVec p.n L.M e i = 0) := by
    obtain ⟨below, above, range⟩ := a.facts hi
    obtain ⟨-, -, -, rises, falls⟩ := (step i hi).2
    obtain ⟨-, up, down⟩ := a.solves i (a.covers.n ▸ hi)
    have tight := tight i hi; have signs := signs i hi
    simp only [Bool.and_eq_true, Q.beq_iff K, Q.to_zero, Interval.Has, Vec.to] at tight range signs ⊢
    rw [(mul_sign _ _).2]; clear same kernel slope step opposed rank held; grind only
  have columns (j) (hj : j < p.n) : 0 ≤ -(g.to K j * e j) := by
    obtain ⟨-, above, below, -, -⟩ := (step j hj).2
    obtain ⟨onUpper, onLower⟩ := a.on_bounds hj
    have opposed := opposed j hj; have held := held j hj
    simp only [Q.lt_iff K, Q.to_zero, p.solutionSet_Z, Vec.to] at opposed ⊢
    rw [← neg_mul, (mul_sign _ _).2]; clear same signs kernel slope step tight rank rows; grind only
  have balance := slope e
  rw [kernel e fun i hi => (step i hi).1, zero_add] at balance
  have gains := sum_nonneg fun i hi => (rows i hi).1; have losses := sum_nonneg columns
  have rowTerms := terms_zero (fun i hi => (rows i hi).1) (by
    rw [← sum_neg, balance] at losses; exact (by grind only : ∀ a : K, 0 ≤ -a → a ≤ 0) _ losses)
  have columnTerms := terms_zero columns (by
    rw [← sum_neg, balance]; exact (by grind only : ∀ a : K, 0 ≤ a → -a ≤ 0) _ gains)
  clear gains losses balance slope kernel signs tight opposed columns flat
  refine eq_zero_of_fullRankBelow rank (fun j hj other => ?_) (fun i hi => ?_) fun i hi chosen => ?_
  · simp only [decide_eq_true_eq, Q.beq_iff K, Q.to_zero] at other
    have := held j hj; have zero := columnTerms j hj
    have := of_mul_eq_zero (a := (g j).to K) (b := e j) ((by grind only : ∀ a : K, -a = 0 → a = 0) _ zero)
    clear same step rank held rows rowTerms columnTerms zero; grind only
  · exact Eq.trans (sum_congr fun j hj => by
      simp only [LcpData.solutionSet, Mat.to, p.to_doubled hi hj, same i hi j hj, same j hj i hi]) (step i hi).1
  · refine Eq.trans (b := mulVec p.n L.M e i) (sum_congr fun j hj => by rw [same i hi j hj]) ?_
    simp only [decide_eq_true_eq, Bool.and_eq_true, Q.beq_iff K, Q.to_zero] at chosen
    exact chosen.elim (rows i hi).2 (of_mul_eq_zero (rowTerms i hi)).resolve_left

theorem atMostOne (h : (p.solutionSet Z strict).checkIsolated p m = .ok ()) : L.AtMostOne :=
  (a.isolated h).atMostOne (a.covers.n ▸ a.convex) a.solves

end KnownSolution
end VerifiedLcp
