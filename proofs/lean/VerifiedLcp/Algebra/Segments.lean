import VerifiedLcp.Algebra.Lines
import VerifiedLcp.Algebra.Semidefinite
import VerifiedLcp.Statement.Paths
/-! # Solutions that move on a straight line -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {a b m t : K} {i : Nat} {x x' : Nat → K} {y : K → Nat → K}

open Classical in
/-- The state at the distances α and β from the bounds. -/
noncomputable def Side.at (α β : K) : Side :=
  if α = 0 then (if β = 0 then .fixed else .lower) else if β = 0 then .upper else .between

namespace Lcp
variable {p : Lcp K}

noncomputable abbrev state (p : Lcp K) : (Nat → K) → Nat → Side := p.problem.state

theorem state_eq : p.state x i = .at (p.aboveLower x i) (p.belowUpper x i) := by
  have := p.aboveLower_eq_zero x i; have := p.belowUpper_eq_zero x i
  simp only [state, Problem.state, Side.at]; grind only

theorem fitsAt_state (solves : p.Solves x) (hi : i < p.n) : p.FitsAt x i (p.state x i) := by
  have := (p.complementary_iff ..).mp (solves i hi)
  rw [state_eq, Side.at]
  repeat' split
  all_goals simp only [FitsAt, Side.Fits]; grind only

/-- With a semidefinite M, w is 0 wherever two solutions differ. -/
theorem w_eq_zero_of_ne (semidefinite : ∀ e, 0 ≤ form p.n p.M e) (hx : p.Solves x) (hx' : p.Solves x') (hi : i < p.n)
    (differ : x i ≠ x' i) : p.w x i = 0 :=
  have step := (hx.step hx' (strict := fun _ => false) (fun e => ⟨semidefinite e, nofun⟩) hi).2.2.2.2
  Classical.byContradiction fun nonzero => differ (sub_eq_zero_iff.mp (step.held nonzero)).symm

end Lcp

namespace Line
variable {L : Line K}

/-- y is straight, and meets the pattern at a and b. -/
structure Segment (L : Line K) (a b : K) (pattern : Nat → Side) (y : K → Nat → K) : Prop where
  straight : IsLine y
  first : ∀ i < L.start.n, (L.lcp a).FitsAt (y a) i (pattern i)
  last : ∀ i < L.start.n, (L.lcp b).FitsAt (y b) i (pattern i)

variable {pattern : Nat → Side}

theorem Segment.fits (h : L.Segment a b pattern y) (ha : a ≤ t) (hb : t ≤ b) (hi : i < L.start.n) :
    (L.lcp t).FitsAt (y t) i (pattern i) := fits_between h.straight ha hb (h.first i hi) (h.last i hi)

theorem Segment.solves (h : L.Segment a b pattern y) (ha : a ≤ t) (hb : t ≤ b) : (L.lcp t).Solves (y t) :=
  fun _ hi => (h.fits ha hb hi).complementary

/-- If x shares a pattern with each end, the line from x to the far end solves the problem at m. -/
theorem Segment.same (h : L.Segment a b pattern y) (ha : a < m) (hb : m < b) (only : (L.lcp m).AtMostOne)
    (shared : ∀ i < L.start.n, ∃ side, (L.lcp t).FitsAt x i side ∧ (L.lcp a).FitsAt (y a) i side ∧
      (L.lcp b).FitsAt (y b) i side) : Same L.start.n x (y t) := by
  obtain ⟨e, far⟩ : ∃ e, t ≤ m ∧ e = b ∨ m ≤ t ∧ e = a := by by_cases t ≤ m; exact ⟨b, by grind⟩; exact ⟨a, by grind⟩
  obtain ⟨z, straight, rfl, last⟩ := IsLine.through (a := t) (b := e) (by grind only) x (y e)
  have solves : (L.lcp m).Solves (z m) := fun i hi => by
    obtain ⟨side, here, atA, atB⟩ := shared i hi
    rcases far with ⟨le, rfl⟩ | ⟨le, rfl⟩
    · exact (fits_between straight le (Std.le_of_lt hb) here (last ▸ atB)).complementary
    · exact (fits_between straight (Std.le_of_lt ha) le (last ▸ atA) here).complementary
  exact fun j hj => (straight j).eq_of_two (h.straight j) (a := m) (b := e) (by grind only)
    (only _ _ solves (h.solves (Std.le_of_lt ha) (Std.le_of_lt hb)) j hj) (congrFun last j) t

/-- With a semidefinite M, a solution that is the only one at one inner value is so at all of them. -/
theorem Segment.atMostOne (h : L.Segment a b pattern y) (semidefinite : ∀ e, 0 ≤ form L.start.n L.start.M e)
    (inner : a < m ∧ m < b) (only : (L.lcp m).AtMostOne) (ha : a < t) (hb : t < b) : (L.lcp t).AtMostOne := by
  suffices ∀ x, (L.lcp t).Solves x → Same L.start.n x (y t) from
    fun x x' hx hx' i hi => (this x hx i hi).trans (this x' hx' i hi).symm
  refine fun x hx => h.same inner.1 inner.2 only fun i hi => ?_
  have hy := h.solves (Std.le_of_lt ha) (Std.le_of_lt hb)
  have α := (L.aboveLower h.straight i).inside ha hb
  have β := (L.belowUpper h.straight i).inside ha hb
  have first := h.first i hi; have last := h.last i hi
  by_cases same : x i = y t i
  · refine ⟨_, Lcp.fitsAt_state hx hi, ?_⟩
    rw [show (L.lcp t).state x i = (L.lcp t).state (y t) i by
      simp only [Lcp.state_eq, Lcp.aboveLower, Lcp.belowUpper, same],
      Lcp.state_eq, Side.at]
    clear h semidefinite only hx hy inner ha hb same; generalize pattern i = side at *
    repeat' split
    all_goals cases side <;> simp only [Lcp.FitsAt, Side.Fits] at first last ⊢ <;> grind only
  · have zero := Lcp.w_eq_zero_of_ne (p := L.lcp t) semidefinite hy hx hi (Ne.symm same)
    have w := (L.w h.straight i).inside ha hb
    have within := ((L.lcp t).complementary_iff ..).mp (hx i hi)
    refine ⟨.between, ⟨within.1, within.2.1, Lcp.w_eq_zero_of_ne (p := L.lcp t) semidefinite hx hy hi same⟩, ?_⟩
    have loose : ¬ ((L.lcp t).aboveLower (y t) i = 0 ∧ (L.lcp t).belowUpper (y t) i = 0) := by
      rw [Lcp.aboveLower_eq_zero, Lcp.belowUpper_eq_zero]
      exact fun ⟨lower, upper⟩ => same (Std.le_antisymm ((hx i hi).1.2 _ upper) ((hx i hi).1.1 _ lower))
    clear h semidefinite only hx hy inner ha hb same within; generalize pattern i = side at *
    cases side <;> simp only [Lcp.FitsAt, Side.Fits] at first last ⊢ <;> grind only

end Line
end VerifiedLcp
