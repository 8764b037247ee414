import VerifiedLcp.Rules.Audits.Enclosures
import VerifiedLcp.Statement.Errors
/-! # Bounds on the error of an answer, from the residual at a point or on a box -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- The first `n` unknowns may be `move` away from `answer`, and their w may change by `change`.
Any further unknowns are multipliers. They are free, and their w may change by `sideChange`. -/
structure Tolerance where
  n : Nat
  answer : Vec
  (move change sideChange : Q)

namespace Tolerance
variable (a : Tolerance)

def slack (i : Nat) : Q := if i < a.n then a.change else a.sideChange

/-- The multipliers are set to 0. -/
def box (i : Nat) : Interval := if i < a.n then .around (a.answer i) a.move else ⟨0, 0⟩

structure Allows (P : Problem K) (y d : Nat → K) : Prop where
  solves : (P.shifted d).Solves y
  near : ∀ i < a.n, abs (y i - (a.answer i).to K) ≤ a.move.to K
  small : ∀ i < P.n, abs (d i) ≤ (a.slack i).to K

end Tolerance

namespace BoundRange
variable (B : BoundRange)

def clampPoint (p : Q) : Interval :=
  ⟨Q.clamp (B.lower.map (·.lo)) (B.upper.map (·.lo)) p, Q.clamp (B.lower.map (·.hi)) (B.upper.map (·.hi)) p⟩

def narrow (X : Interval) : Interval :=
  ⟨Q.clamp (B.lower.map (·.lo)) (B.upper.map (·.hi)) X.lo, Q.clamp (B.lower.map (·.lo)) (B.upper.map (·.hi)) X.hi⟩

/-- A change of w by at most `slack` makes it complementary to the clamped point. -/
def isSmall (p : Q) (W : Interval) (slack : Q) : Bool :=
  0 ≤ slack && (B.lower.any (min p (B.clampPoint p).hi ≤ ·.lo) || W.hi ≤ slack) &&
    (B.upper.any (·.hi ≤ max p (B.clampPoint p).lo) || -W.lo ≤ slack)

/-- No change of w by at most `slack` makes it complementary to a point of Z. -/
def violated (Z W : Interval) (slack : Q) : Bool :=
  W.hi + slack < 0 && B.upper.all (Z.hi < ·.lo) || 0 < W.lo - slack && B.lower.all (·.hi < Z.lo)

variable {B} {l u : Option K} {y w d : K} {X W : Interval} {p slack : Q}

/-- Decide a statement about a range of bounds, for each kind of bounds in turn. -/
local macro "by_range" B:ident l:ident u:ident : tactic => `(tactic|
  (obtain ⟨_ | L, _ | U⟩ := $B:ident <;> cases $l:ident <;> cases $u:ident <;>
    simp [Has, HoldsBound, Interval.Has, Complementary, Between, Ordered, clamp, Q.le_iff K, Q.lt_iff K,
      Interval.Inside, clampPoint, narrow, violated, abs_le] at * <;> grind (splits := 40)))

private theorem clampPoint_has (h : B.Has l u) : (B.clampPoint p).Has (clamp l u (p.to K)) := by by_range B l u

private theorem on_bounds (h : B.Has l u) (order : Ordered l u) {Y : Interval} (hy : Y.Has (clamp l u (p.to K))) :
    (B.lower.any (min p Y.hi ≤ ·.lo) → l = some (clamp l u (p.to K))) ∧
    (B.upper.any (·.hi ≤ max p Y.lo) → u = some (clamp l u (p.to K))) := by by_range B l u

private theorem isSmall_sound (h : B.Has l u) (order : Ordered l u) (hw : W.Has w) (ok : B.isSmall p W slack = true) :
    ∃ d, Complementary l u (clamp l u (p.to K)) (w + d) ∧ abs d ≤ slack.to K := by
  have on := on_bounds h order (clampPoint_has (p := p) h)
  have within := order.between_clamp (p.to K)
  simp only [isSmall, Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq] at ok
  rw [Q.le_iff K 0, Q.le_iff K W.hi, Q.le_iff K (-W.lo), Q.to_zero, Q.to_neg] at ok
  obtain ⟨⟨nonnegative, high⟩, low⟩ := ok
  have high := high.imp_left on.1; have low := low.imp_left on.2
  generalize clamp l u (p.to K) = y at high low within
  obtain ⟨_, _⟩ := hw
  by_cases fine : (0 < w → l = some y) ∧ (w < 0 → u = some y)
  · exact ⟨0, by rw [add_zero]; exact ⟨within, fine⟩, by rw [abs_le]; grind only⟩
  · exact ⟨-w, ⟨within, by grind only, by grind only⟩, by rw [abs_le]; grind only⟩

private theorem narrow_has (h : B.Has l u) (within : Between l u y) (hy : X.Has y) :
    (B.narrow X).Inside X ∧ (B.narrow X).Has y := by by_range B l u

private theorem not_violated (h : B.Has l u) (solves : Complementary l u y (w + d)) (hy : X.Has y) (hw : W.Has w)
    (small : abs d ≤ slack.to K) : ¬ B.violated X W slack = true := by by_range B l u

end BoundRange

namespace Conditions
variable (c : Conditions) (a : Tolerance)

def checkPoint (point : Vec) : Check Unit := do
  let B := table c.n (c.bounds (table c.n fun i => ⟨point i, point i⟩))
  let Y := table c.n fun i => (B i).clampPoint (point i)
  let W ← c.w Y
  requireAll a.n (fun i => (Y i).Inside (.around (a.answer i) a.move)) "audit-point-near"
  requireAll c.n (fun i => (B i).isSmall (point i) (W i) (a.slack i)) "audit-residual-small"

/-- `fails` tests one index, given its bounds, its interval and the range of its w. -/
def checkViolated (fails : Nat → BoundRange → Interval → Interval → Bool) : Check Unit := do
  let X := table c.n a.box
  let B := table c.n (c.bounds X)
  let Z : BoxData := table c.n fun i => (B i).narrow (X i)
  if Z.Inside c.n X then
    let W ← c.w Z
    require (∃ i ∈ List.range c.n, fails i (B i) (Z i) (W i)) "audit-residual-large"

def checkResidual : Check Unit := c.checkViolated a fun i B Z W => B.violated Z W (a.slack i)

variable {c a} {P : Problem K} {y d : Nat → K}

theorem Enclose.allows (encloses : c.Enclose P) {point : Vec} (h : c.checkPoint a point = .ok ()) (le : a.n ≤ c.n) :
    ∃ y d, a.Allows P y d := by
  passed [checkPoint] at h; obtain ⟨W, found, near, small⟩ := h
  obtain ⟨y, clamps⟩ := encloses.clamps (point.to K)
  have bounds := encloses.bounds (X := table c.n fun i => ⟨point i, point i⟩)
    (fun i _ => by simp only [table_get]; exact Interval.has_point _) clamps
  rw [Problem.Clamps, encloses.n] at clamps
  have hy (i) (hi : i < c.n) := (clamps i hi).2 ▸ BoundRange.clampPoint_has (p := point i) (bounds i hi)
  have hw := encloses.w found (x := y) (by simp only [BoxData.to, table_get]; exact hy)
  obtain ⟨d, changed⟩ := choose_each 0 fun i hi =>
    BoundRange.isSmall_sound (bounds i hi) (clamps i hi).1 (hw i hi) (small i hi)
  refine ⟨y, d, fun i hi => ?_, fun i hi => ?_, fun i hi => (changed i (encloses.n ▸ hi)).2⟩
  · have hi : i < c.n := encloses.n ▸ hi
    exact (clamps i hi).2 ▸ (changed i hi).1
  · exact Interval.has_around.mp ((hy i (Nat.lt_of_lt_of_le hi le)).of_inside (near i hi))

/-- At every point of the box that is within its bounds, some index fails. -/
theorem Enclose.fails (encloses : c.Enclose P) {fails} (h : c.checkViolated a fails = .ok ())
    (within : ∀ i < c.n, Between (P.lower y i) (P.upper y i) (y i)) (hy : ∀ i < c.n, (a.box i).Has (y i)) :
    ∃ i < c.n, ∃ B Z W, fails i B Z W = true ∧ B.Has (P.lower y i) (P.upper y i) ∧ Z.Has (y i) ∧ W.Has (P.w y i) := by
  have bounds := encloses.bounds (X := table c.n a.box) (x := y) (y := y)
    (by simp only [BoxData.to, table_get]; exact hy)
    fun i hi => have h := within i (encloses.n ▸ hi); ⟨h.ordered, h.clamp_eq.symm⟩
  have narrow (i) (hi : i < c.n) := BoundRange.narrow_has (bounds i hi) (within i hi) (hy i hi)
  rw [checkViolated, if_pos fun i hi => by simpa only [table_get] using (narrow i (List.mem_range.mp hi)).1] at h
  passed [List.mem_range] at h; obtain ⟨W, found, i, hi, fails⟩ := h
  exact ⟨i, hi, _, _, _, fails, bounds i hi, (narrow i hi).2,
    encloses.w found (by simp only [BoxData.to, table_get]; exact fun i hi => (narrow i hi).2) i hi⟩

theorem Enclose.forbids (encloses : c.Enclose P) (h : c.checkResidual a = .ok ()) (le : c.n ≤ a.n) :
    ¬ a.Allows P y d := fun allows => by
  have own {i} (hi : i < c.n) : i < P.n := encloses.n ▸ hi
  obtain ⟨i, hi, B, Z, W, fails, bounds, hy, hw⟩ := encloses.fails h (fun i hi => (allows.solves i (own hi)).1)
    fun i hi => by
      have hi := Nat.lt_of_lt_of_le hi le
      rw [Tolerance.box, if_pos hi]; exact Interval.has_around.mpr (allows.near i hi)
  exact BoundRange.not_violated bounds (allows.solves i (own hi)) hy hw (allows.small i (own hi)) fails

end Conditions
end VerifiedLcp
