import VerifiedLcp.Algebra.BoxTheorem
import VerifiedLcp.Algebra.Regular
import VerifiedLcp.Exact.Indices
import VerifiedLcp.Rules.AffineModel
/-! # The existence rule `preconditioned`: x - C f(x) maps a box into itself, strictly on the free indices -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

inductive Role | outside | free | clamped
  deriving DecidableEq, Inhabited

/-- What the rule knows of the rows of C that belong to the free indices. -/
structure Contracts (p : Lcp K) (X : Box K) (role : Nat → Role) (C : Nat → Nat → K) : Prop where
  admitted : p.Admits X
  columns : ∀ i < p.n, role i = .free → ∀ j, role j ≠ .free → C i j = 0
  strict : ∀ x, X.Has p.n x → ∀ i < p.n, role i = .free →
    X.lo i < x i - mulVec p.n C (p.w x) i ∧ x i - mulVec p.n C (p.w x) i < X.hi i

namespace Contracts
variable {p : Lcp K} {X : Box K} {role : Nat → Role} {C : Nat → Nat → K} (h : Contracts p X role C)
include h

/-- A kernel vector of the free block of C M would join two points whose steps are too far apart. -/
theorem no_kernel {z : Nat → K} (support : ∀ j < p.n, role j ≠ .free → z j = 0)
    (kernel : ∀ i < p.n, role i = .free → mulVec p.n C (mulVec p.n p.M z) i = 0) : ∀ i < p.n, z i = 0 := by
  refine fun i hi => Classical.byContradiction fun nonzero => ?_
  have nonempty (j) (hj : j < p.n) := (h.admitted j hj).1
  obtain ⟨t, ht, ⟨k, hk, touches⟩, bounded⟩ := exists_touching (z := z)
    (v := fun j => if role j = .free then X.hi j - X.lo j else 1) (fun j hj => by
      have := h.strict X.lo (fun j hj => ⟨Std.le_refl _, nonempty j hj⟩) j hj
      clear kernel support nonempty; grind only) hi nonzero
  have free : role k = .free := Classical.byContradiction fun other => by
    simp only [support k hk other, other, if_false, abs] at touches; grind only
  have size (j) : abs (t⁻¹ * z j) = t⁻¹ * abs (z j) := by rw [abs_mul, abs_of_nonneg (Std.le_of_lt (inv_pos ht))]
  have cancel (a : K) : t⁻¹ * (t * a) = a := by clear bounded touches size; grind only
  have short (j) (hj : j < p.n) : abs (t⁻¹ * z j) ≤ X.hi j - X.lo j := by
    by_cases e : role j = .free
    · simpa only [size, e, if_true, cancel] using
        mul_le_mul_of_nonneg_left (bounded j hj) (Std.le_of_lt (inv_pos ht))
    · have := nonempty j hj; rw [support j hj e, abs_le]; clear bounded touches size cancel; grind only
  have long : abs (t⁻¹ * z k) = X.hi k - X.lo k := by rw [size, touches, if_pos free, cancel]
  have still : mulVec p.n C (mulVec p.n p.M fun j => t⁻¹ * z j) k = 0 := by
    rw [funext fun i => mulVec_scale (n := p.n) (A := p.M) (x := z) (i := i) t⁻¹, mulVec_scale, kernel k hk free]
    exact mul_zero _
  obtain ⟨u, hu⟩ : ∃ u : Nat → K, ∀ j, t⁻¹ * z j = u j := ⟨_, fun _ => rfl⟩
  simp only [hu] at short long still
  clear hu size cancel bounded touches kernel support nonempty
  let x := fun j => (X.lo j + X.hi j - u j) / 2
  have one := h.strict x (fun j hj => by have := abs_le.mp (short j hj); grind only) k hk free
  have other := h.strict (fun j => x j + u j) (fun j hj => by have := abs_le.mp (short j hj); grind only) k hk free
  have : p.w (fun j => x j + u j) = fun i => p.w x i + mulVec p.n p.M u i := by
    funext i; simp only [Lcp.w, mulVec_add]; clear one other; grind only
  rw [this, mulVec_add, still] at other
  clear this short; grind only [abs]

theorem free_congr {a b : Nat → K} (same : ∀ j < p.n, role j = .free → a j = b j) {i : Nat} (hi : i < p.n)
    (free : role i = .free) : mulVec p.n C a i = mulVec p.n C b i :=
  sum_congr fun j hj => by
    by_cases e : role j = .free
    · rw [same j hj e]
    · simp only [h.columns i hi free j e, zero_mul]

theorem block_no_kernel {z : Nat → K} (support : ∀ j < p.n, role j ≠ .free → z j = 0)
    (kernel : ∀ i < p.n, role i = .free → mulVec p.n p.M z i = 0) : ∀ i < p.n, z i = 0 :=
  h.no_kernel support fun _ hi free => (h.free_congr kernel hi free).trans (mulVec_zero fun _ _ => rfl)

/-- The free block of M is onto, so that of C has no kernel either. -/
theorem eq_zero {w : Nat → K} (kernel : ∀ i < p.n, role i = .free → mulVec p.n C w i = 0) :
    ∀ i < p.n, role i = .free → w i = 0 := by
  let J := fun i j => if role i = .free then p.M i j else if i = j then 1 else 0
  have rows (z : Nat → K) (i) (hi : i < p.n) :
      mulVec p.n J z i = if role i = .free then mulVec p.n p.M z i else z i := by
    have := mulVec_diagonal (f := fun _ => (1 : K)) (x := z) hi
    split <;> simp only [mulVec, J, *, if_true, if_false] at this ⊢
    rw [this, one_mul]
  have regular : NoKernel p.n J := fun z zero => h.block_no_kernel
    (fun j hj e => by simpa [rows z j hj, e] using zero j hj) fun j hj e => by simpa [rows z j hj, e] using zero j hj
  obtain ⟨z, hz⟩ := regular.onto fun i => if role i = .free then w i else 0
  have hits (j) (hj : j < p.n) (e : role j = .free) : mulVec p.n p.M z j = w j := by
    simpa [rows z j hj, e] using hz j hj
  have zero := h.no_kernel (z := z) (fun j hj e => by simpa [rows z j hj, e] using hz j hj)
    fun i hi free => (h.free_congr hits hi free).trans (kernel i hi free)
  exact fun i hi free => hits i hi free ▸ mulVec_zero zero

/-- Some point of X has f = 0 on the free indices, and solves the problem with C f and the bounds X. -/
theorem exists_zero : ∃ x, X.Has p.n x ∧ (∀ i < p.n, role i = .free → p.w x i = 0) ∧
    ∀ i < p.n, Complementary (some (X.lo i)) (some (X.hi i)) (x i) (mulVec p.n C (p.w x) i) := by
  obtain ⟨x, solves⟩ := exists_solution_on_box (p.affine.mulVec (n := p.n) C) X fun i hi => (h.admitted i hi).1
  have hx : X.Has p.n x := fun i hi => ⟨(solves i hi).1.1 _ rfl, (solves i hi).1.2 _ rfl⟩
  refine ⟨x, hx, h.eq_zero fun i hi free => ?_, solves⟩
  have := h.strict x hx i hi free; have := (solves i hi).2; clear solves; grind only

end Contracts

/-- The witness. `matrix` has a row and a column for every index, and they are empty for those outside. -/
structure Preconditioned where
  (centre radius : Vec)
  role : Table Role
  matrix : Mat

/-- From the witness of the format, which lists the indices. No proof depends on this. -/
def Preconditioned.ofIndices (n : Nat) (centre radius : Vec) (free clamped : List Nat) (C : Mat) : Preconditioned :=
  let place := positions n (free ++ clamped)
  let index := Table.ofList (free ++ clamped)
  let count := free.length
  { centre, radius
    role := table n fun i => (place i).elim .outside fun a => if a < count then .free else .clamped
    matrix := table n fun i => (place i).elim [] fun a => (C a).relabel (some ∘ index) }

namespace Preconditioned
variable (p : LcpData) (r : Preconditioned)

/-- What index `i` must satisfy, given its interval X, its step and the range of f. -/
def fits (i : Nat) (X step range : Interval) : Bool :=
  match r.role i with
  | .free => X.lo < step.lo ∧ step.hi < X.hi
  | .clamped => 0 < (r.matrix i).entry i ∧ (p.clampEnds i step).Inside X
  | .outside => X.lo == X.hi ∧ (p.lower i == some X.lo ∧ (p.upper i == some X.lo ∨ 0 < range.lo) ∨
      p.upper i == some X.lo ∧ range.hi < 0)

def check : Check BoxData := do
  let X ← p.trialBox r.centre r.radius
  requireAll p.n (fun i => ∀ e ∈ r.matrix i, (r.role e.1 = .free ∨ e.1 = i) ∨ e.2 == 0) "clamped-column-diagonal"
  let m := p.model X
  let step := table p.n fun i => p.step m (r.matrix i) i
  requireAll p.n (fun i => r.fits p i (X i) (step i) (p.range m i)) "preconditioned-inside"
  return table p.n fun i => if r.role i = .outside then X i else p.clampEnds i (step i)

def checkUniqueIn (box : BoxData) : Check Unit := do
  let X ← p.trialBox r.centre r.radius
  requireAll p.n (fun i => r.role i ≠ .clamped) "in-box-rule"
  requireAll p.n (fun i => (box i).Inside (X i)) "in-box-inside"
  requireAll p.n (fun i => r.role i = .free →
    ¬ p.lower i == some (box i).lo ∧ ¬ p.upper i == some (box i).hi) "in-box-off-bounds"

variable {p r} {X G : BoxData} {L : Lcp K}

theorem facts (h : r.check p = .ok G) (trial : p.trialBox r.centre r.radius = .ok X) (covers : p.Covers L) :
    Contracts (p.withData L.M L.q) (X.to K) r.role (r.matrix.to K) ∧
    (∀ i < p.n, ∀ j, r.role j ≠ .free → j ≠ i → (r.matrix i).to K j = 0) ∧
    (∀ i < p.n, r.fits p i (X i) (p.step (p.model X) (r.matrix i) i) (p.range (p.model X) i)) ∧
    ∀ i, G i = if r.role i = .outside then X i else p.clampEnds i (p.step (p.model X) (r.matrix i) i) := by
  passed [check] at h
  obtain ⟨X', trial', columns, fit, rfl⟩ := h
  cases trial.symm.trans trial'
  in_field K at columns
  have zero (i) (hi : i < p.n) (j) (other : r.role j ≠ .free) (off : j ≠ i) : (r.matrix i).to K j = 0 :=
    Row.to_of_all K _ (P := fun j => r.role j = .free ∨ j = i) (columns i hi) (by simp [other, off])
  refine ⟨⟨LcpData.trialBox_admitted trial, fun i hi free j other => zero i hi j other fun e => other (e ▸ free),
    fun x hx i hi free => ?_⟩, zero, fit, by simp⟩
  have inside := fit i hi
  have step := covers.withData.step_has hx (r.matrix i) hi
  simp only [fits, free, decide_eq_true_eq] at inside; in_field K at inside
  exact ⟨Std.lt_of_lt_of_le inside.1 step.1, Std.lt_of_le_of_lt step.2 inside.2⟩

theorem sound (h : r.check p = .ok G) (covers : p.Covers L) : L.SolutionIn (G.to K) := by
  rw [covers.solutionIn_iff]
  obtain ⟨X, trial, -⟩ := bind_ok.mp h
  obtain ⟨contracts, zero, fit, enclosure⟩ := facts h trial covers
  obtain ⟨x, hx, free, solves⟩ := contracts.exists_zero
  suffices ∀ i < p.n, Complementary (p.lower.to K i) (p.upper.to K i) (x i) ((p.withData L.M L.q).w x i) ∧
      (G i).Has (x i) from
    ⟨x, fun i hi => (this i hi).1, fun i hi => (this i hi).2⟩
  intro i hi
  obtain ⟨-, low, high⟩ := contracts.admitted i hi
  have within := low.of_le high (hx i hi)
  have fit := fit i hi
  have step := p.has_clamp i (covers.withData.step_has hx (r.matrix i) hi)
  have solves := solves i hi
  have row : (sum p.n fun k => (r.matrix i).to K k * (p.withData L.M L.q).w x k) =
      (r.matrix i).to K i * (p.withData L.M L.q).w x i :=
    sum_single hi fun j hj off => by
      by_cases e : r.role j = .free
      · rw [free j hj e, mul_zero]
      · rw [zero i hi j e off, zero_mul]
  rw [mulVec, row] at solves; rw [row] at step; rw [enclosure]
  cases role : r.role i <;> simp only [fits, role, decide_eq_true_eq, reduceCtorEq, if_true, if_false] at fit ⊢
  · have range := covers.withData.range_has hx hi; have point := hx i hi
    refine ⟨⟨within, ?_⟩, point⟩
    in_field K at fit; simp only [Interval.Has, Bounds.to] at range point ⊢
    rw [show x i = (X i).lo.to K by have := fit.1; clear fit; grind only]
    clear solves step row zero free enclosure; grind only
  · rw [free i hi role] at step ⊢
    rw [show x i - (r.matrix i).to K i * 0 = x i by grind only, within.clamp_eq] at step
    exact ⟨⟨within, by simp [Std.lt_irrefl]⟩, step⟩
  · have positive := fit.1; in_field K at positive
    have done := (complementary_scale positive).mp (solves.of_step_inside low high (step.of_inside fit.2))
    exact ⟨done, (complementary_iff_fixed within.ordered positive).mp done ▸ step⟩

private theorem off_bounds {l u : Option K} {a b c d x w : K} (h : Complementary l u x w) (low : Between l u a)
    (high : Between l u d) (order : a ≤ b ∧ b ≤ x ∧ x ≤ c ∧ c ≤ d) (off : ¬ l = some b ∧ ¬ u = some c) : w = 0 := by
  by_bounds l u

theorem uniqueIn_sound {box : BoxData} (h : r.check p = .ok G) (unique : r.checkUniqueIn p box = .ok ())
    (covers : p.Covers L) : L.AtMostOneIn (box.to K) := by
  rw [covers.atMostOneIn_iff]
  passed [checkUniqueIn] at unique
  obtain ⟨X, trial, unclamped, inside, off⟩ := unique
  obtain ⟨contracts, -, fit, -⟩ := facts h trial covers
  simp only [Interval.Inside] at inside; in_field K at inside off
  have zero {x} (solves : (p.withData L.M L.q).Solves x) (hx : (box.to K).Has p.n x) (i) (hi : i < p.n)
      (free : r.role i = .free) :=
    off_bounds (solves i hi) (contracts.admitted i hi).2.1 (contracts.admitted i hi).2.2
      ⟨(inside i hi).1, (hx i hi).1, (hx i hi).2, (inside i hi).2⟩ (off i hi free)
  intro x y sx sy hx hy i hi
  suffices x i - y i = 0 by grind only
  refine contracts.block_no_kernel (z := fun j => x j - y j) (fun j hj other => ?_) (fun j hj free => ?_) i hi
  · have role : r.role j = .outside := by
      have := unclamped j hj; cases e : r.role j <;> simp_all only [ne_eq, not_true_eq_false]
    have point := fit j hj
    simp only [fits, role, decide_eq_true_eq] at point
    have point := (Q.beq_iff K _ _).mp point.1
    have a := hx j hj; have b := hy j hj; have := inside j hj
    simp only at a b; clear zero off fit inside unclamped; grind only
  · rw [← Lcp.w_sub, zero sx hx j hj free, zero sy hy j hj free]; grind only

end Preconditioned
end VerifiedLcp
