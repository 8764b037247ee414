import VerifiedLcp.Claims.Audits
import VerifiedLcp.Rules.Audits.Residuals
/-! # From a measure and a bound on the error, to how far x may move and w may change -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {n : Nat} {x y : Nat → K}

theorem norm_le {b : K} : norm n x ≤ b ↔ 0 ≤ b ∧ ∀ i < n, abs (x i) ≤ b := by
  induction n with
  | zero => simp [norm]
  | succ n ih => rw [norm, Nat.forall_lt_succ_right, ← and_assoc, ← ih]; clear ih; grind

theorem norm_eq {m : Nat} (h : ∀ b, 0 ≤ b → ((∀ i < n, abs (x i) ≤ b) ↔ ∀ i < m, abs (y i) ≤ b)) :
    norm n x = norm m y :=
  have same (b : K) : norm n x ≤ b ↔ norm m y ≤ b := by rw [norm_le, norm_le]; exact and_congr_right (h b)
  Std.le_antisymm ((same _).mpr (Std.le_refl _)) ((same _).mp (Std.le_refl _))

def normRange (n : Nat) (X : Nat → Interval) : Interval := (List.range n).foldl (fun I i => I.max (X i).abs) ⟨0, 0⟩

theorem normRange_has {X : Nat → Interval} (h : ∀ i < n, (X i).Has (x i)) : (normRange n X).Has (norm n x) := by
  unfold normRange
  induction n with
  | zero => exact Interval.has_zero
  | succ n ih =>
    rw [Nat.forall_lt_succ_right] at h; rw [List.range_succ, List.foldl_append]; exact (ih h.1).max h.2.abs

/-- Enclosures of the three sizes that a bound on the error is multiplied by. -/
structure Sizes where
  (move change sideChange : Interval)

def Audit.sizes (a : Audit) (n : Nat) (c : Conditions) : Check Sizes :=
  let move := normRange n fun i => .point (a.answer i)
  match a.measure with
  | .forward => return ⟨.point 1, .point 0, .point 0⟩
  | .absolute => return ⟨move, .point 1, .point 1⟩
  | .backward => do
    let q ← c.w default
    return ⟨move, normRange n q, normRange (c.n - n) fun k => q (n + k)⟩

def Audit.widest (a : Audit) (n : Nat) (s : Sizes) (t : Q) : Tolerance :=
  ⟨n, a.answer, t * s.move.hi, t * s.change.hi, t * s.sideChange.hi⟩

/-- `refute` shows that nothing within a tolerance is a solution. -/
def Audit.checkBounds (a : Audit) (n : Nat) (c : Conditions) (point : Vec) (refute : Tolerance → Check Unit) :
    Check Unit := do
  let s ← a.sizes n c
  requireEach a.atMost.toList fun t => do
    require (0 ≤ t) "audit-nonnegative"
    c.checkPoint ⟨n, a.answer, t * s.move.lo, t * s.change.lo, t * s.sideChange.lo⟩ point
  requireEach a.moreThan.toList fun t => do
    require (0 ≤ t) "audit-nonnegative"
    refute (a.widest n s t)

/-- `Problem.ErrorAtMost`, where the unknowns after the first `n` are multipliers, with a size of their own for q. -/
def Problem.Near (P : Problem K) (n : Nat) (measure : Measure) (x : Nat → K) (t : K) : Prop :=
  ∃ y d, (P.shifted d).Solves y ∧ (∀ i < n, abs (y i - x i) ≤ t * measure.move n x) ∧
    (∀ i < n, abs (d i) ≤ t * measure.change n (P.w fun _ => 0)) ∧
    ∀ k < P.n - n, abs (d (n + k)) ≤ t * measure.change (P.n - n) fun k => P.w (fun _ => 0) (n + k)

theorem Problem.near_eq (P : Problem K) : P.Near P.n = P.ErrorAtMost := by
  funext _ _ _; simp [Near, ErrorAtMost]

variable {a : Audit} {c : Conditions} {P : Problem K}

private theorem sizes_have {s : Sizes} (h : a.sizes n c = .ok s) (encloses : c.Enclose P) (le : n ≤ c.n) :
    s.move.Has (a.measure.move n (a.answer.to K)) ∧ s.change.Has (a.measure.change n (P.w fun _ => 0)) ∧
    s.sideChange.Has (a.measure.change (P.n - n) fun k => P.w (fun _ => 0) (n + k)) := by
  have move := normRange_has (n := n) (X := fun i => .point (a.answer i)) fun i _ => Interval.has_point (K := K) _
  have one := Interval.has_point_iff.mpr (Q.to_one K).symm
  cases e : a.measure <;> passed [Audit.sizes, e] at h
  · exact h ▸ ⟨one, Interval.has_zero, Interval.has_zero⟩
  · obtain ⟨q, found, rfl⟩ := h
    have has := encloses.w found (x := fun _ => 0) fun _ _ => Interval.has_zero
    rw [encloses.n]
    exact ⟨move, normRange_has fun i hi => has i (by omega), normRange_has fun k hk => has _ (by omega)⟩
  · exact h ▸ ⟨move, one, one⟩

theorem Audit.bounds_sound {point : Vec} {refute : Tolerance → Check Unit} (h : a.checkBounds n c point refute = .ok ())
    (encloses : c.Enclose P) (le : n ≤ c.n)
    (refutes : ∀ allowed : Tolerance, allowed.n = n → refute allowed = .ok () → ∀ y d, ¬ allowed.Allows P y d) :
    a.Holds (P.Near n) := by
  passed [checkBounds, widest, Option.mem_toList] at h; obtain ⟨s, found, upper, lower⟩ := h
  obtain ⟨move, change, sideChange⟩ := sizes_have found encloses le
  have scaled {t : Q} (h : 0 ≤ t) {I : Interval} {v : K} (has : I.Has v) :
      (t * I.lo).to K ≤ t.to K * v ∧ t.to K * v ≤ (t * I.hi).to K := by
    in_field K at h ⊢; exact ⟨mul_le_mul_of_nonneg_left has.1 h, mul_le_mul_of_nonneg_left has.2 h⟩
  refine ⟨fun t given => ?_, fun t given ⟨y, d, solves, near, small, sides⟩ => ?_⟩
  · obtain ⟨sign, h⟩ := upper t given
    obtain ⟨y, d, solves, near, small⟩ := encloses.allows h le
    have size := encloses.n
    refine ⟨y, d, solves, fun i hi => Std.le_trans (near i hi) (scaled sign move).1,
      fun i hi => Std.le_trans ?_ (scaled sign change).1, fun k hk => Std.le_trans ?_ (scaled sign sideChange).1⟩
    · simpa only [Tolerance.slack, hi, if_true] using small i (by omega)
    · simpa (disch := omega) only [Tolerance.slack, if_neg] using small (n + k) (by omega)
  obtain ⟨sign, h⟩ := lower t given
  refine refutes _ rfl h y d ⟨solves, fun i hi => Std.le_trans (near i hi) (scaled sign move).2, fun i hi => ?_⟩
  simp only [Tolerance.slack]; split
  next own => exact Std.le_trans (small i own) (scaled sign change).2
  next side =>
    have := Std.le_trans (sides (i - n) (by omega)) (scaled sign sideChange).2
    rwa [Nat.add_sub_cancel' (by omega)] at this

end VerifiedLcp
