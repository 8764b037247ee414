import VerifiedLcp.Rules.Trees.Tree
/-! # Trees that account for the solutions in a box, by taking its ends as the bounds -/
namespace VerifiedLcp

/-- The problem that has Z's ends as its bounds. -/
def LcpData.slab (p : LcpData) (Z : BoxData) : LcpData :=
  { p with lower := table p.n fun i => some (Z i).lo, upper := table p.n fun i => some (Z i).hi }

/-- The part of Z with x_i ≥ t if `upper`, and else that with x_i ≤ t. -/
def BoxData.part (Z : BoxData) (n i : Nat) (t : Q) (upper : Bool) : BoxData :=
  table n fun j => if j = i then (if upper then ⟨t, (Z i).hi⟩ else ⟨(Z i).lo, t⟩) else Z j

abbrev BoxData.CanCut (Z : BoxData) (n i : Nat) (t : Q) : Prop := i < n ∧ (Z i).lo ≤ t ∧ t ≤ (Z i).hi

namespace Slab
variable (p : LcpData)

/-- Only a true bound lets w be other than 0, so the other ends of Z have no cell 0 or 4. -/
def root (Z : BoxData) : Region :=
  table p.n fun i => ⟨if p.lower i == some (Z i).lo then 0 else 1, if p.upper i == some (Z i).hi then 4 else 3⟩

/-- Z holds no solution but those listed. -/
def check (Z : BoxData) (solutions : List Vec) (steps : List Step) : Check Unit := do
  let slab := p.slab Z
  requireEach solutions (Point.check slab)
  Tree.check slab solutions [] steps (root p Z)

/-- Each open region has its own box. The cells of an index refer to its ends, so a cut starts its span afresh. -/
def step (transposed : Mat) (Z : BoxData) (R : Region) : Step → Check (List (BoxData × Region))
  | .cut i t => do
    require (Z.CanCut p.n i t) "trim-inside"
    return [false, true].map fun upper =>
      let part := Z.part p.n i t upper
      let span := root p part i
      (part, table p.n fun j => if j = i then span else R j)
  | other => do return (← Tree.step (p.slab Z) transposed #[] #[] R other).map (Z, ·)

/-- Z holds no solution, by a tree that may also cut it. -/
def refute (Z : BoxData) (steps : List Step) : Check Unit :=
  let transposed := Mat.transpose p.n p.n p.M
  runStack (fun top => step p transposed top.1 top.2) steps [(Z, root p Z)]

variable {K : Type} [OrderedField K] {p} {L : Lcp K} {x : Nat → K} {Z : BoxData} {i : Nat} {t : Q} {steps : List Step}

/-- x solves a problem within the radii and lies in the box Z, which is within the bounds. -/
structure Inside (p : LcpData) (L : Lcp K) (Z : BoxData) (x : Nat → K) : Prop where
  covers : p.Covers L
  solves : L.Solves x
  has : (Z.to K).Has p.n x
  low : ∀ i < p.n, Between (p.lower.to K i) (p.upper.to K i) ((Z i).lo.to K)
  high : ∀ i < p.n, Between (p.lower.to K i) (p.upper.to K i) ((Z i).hi.to K)

private theorem ends {l u : Option K} {a b x w : K} (h : Complementary l u x w) (hx : a ≤ x ∧ x ≤ b)
    (low : Between l u a) (high : Between l u b) : (0 < w → l = some a ∧ x = a) ∧ (w < 0 → u = some b ∧ x = b) := by
  by_bounds l u

theorem Inside.signs (h : Inside p L Z x) (hi : i < p.n) :
    (0 < L.w x i → p.lower i == some (Z i).lo ∧ x i = (Z i).lo.to K) ∧
    (L.w x i < 0 → p.upper i == some (Z i).hi ∧ x i = (Z i).hi.to K) := by
  in_field K; rw [h.covers.w_eq]
  exact ends (h.covers.solves_iff.mp h.solves i hi) (h.has i hi) (h.low i hi) (h.high i hi)

theorem Inside.covers_slab (h : Inside p L Z x) : (p.slab Z).Covers ((p.slab Z).withData L.M L.q) :=
  ⟨rfl, fun _ _ => rfl, fun _ _ => rfl, h.covers.M, h.covers.q⟩

theorem Inside.solves_slab (h : Inside p L Z x) : ((p.slab Z).withData L.M L.q).Solves x := fun i hi => by
  obtain ⟨low, high⟩ := h.covers.w_eq ▸ h.signs hi
  simp only [LcpData.slab, Bounds.to, table_get, Option.map_some]
  exact ⟨by simpa [Between] using h.has i hi, fun e => by rw [(low e).2], fun e => by rw [(high e).2]⟩

theorem Inside.in_root (h : Inside p L Z x) : ((p.slab Z).withData L.M L.q).InRegion (root p Z) x := fun i hi => by
  obtain ⟨most, nonneg, nonpos, -⟩ := (h.solves_slab i hi).cell_iff
  obtain ⟨low, high⟩ := h.covers.w_eq ▸ h.signs hi
  simp only [root, table_get, Span.Has]
  constructor <;> split
  · exact Nat.zero_le _
  next e => exact nonpos.mpr (Std.not_lt.mp fun positive => e (low positive).1)
  · exact most
  next e => exact nonneg.mpr (Std.not_lt.mp fun negative => e (high negative).1)

theorem Inside.part (h : Inside p L Z x) (cut : Z.CanCut p.n i t) : ∃ upper, Inside p L (Z.part p.n i t upper) x := by
  obtain ⟨hi, ends⟩ := cut
  in_field K at ends
  have within := (h.low i hi).of_le (h.high i hi) ends
  obtain side | side := Std.le_total (a := x i) (b := t.to K)
  case' inl => refine ⟨false, ?_⟩
  case' inr => refine ⟨true, ?_⟩
  all_goals
    refine ⟨h.covers, h.solves, fun j hj => ?_, fun j hj => ?_, fun j hj => ?_⟩ <;>
      have has := h.has j hj <;> have := h.low j hj <;> have := h.high j hj <;>
      simp only [BoxData.part, table_get, if_true, Bool.false_eq_true, if_false] at has ⊢ <;>
      split <;> simp_all only [and_self]

theorem sound {solutions : List Vec} (h : check p Z solutions steps = .ok ()) (inside : Inside p L Z x) :
    ∃ y ∈ solutions, Same p.n x (y.to K) := by
  passed [check] at h
  exact (Tree.sound h.2 h.1 inside.covers_slab inside.solves_slab inside.in_root).resolve_right (by simp)

theorem refute_sound (h : refute p Z steps = .ok ()) : ¬ Inside p L Z x := fun inside => by
  refine runStack_sound h (P := fun top => Inside p L top.1 x ∧ ((p.slab top.1).withData L.M L.q).InRegion top.2 x)
    (fun ⟨Z, R⟩ s rest h ⟨inside, hx⟩ => ?_) _ List.mem_cons_self ⟨inside, inside.in_root⟩
  unfold step at h; split at h <;> passed [] at h
  next i t =>
    obtain ⟨cut, rfl⟩ := h
    obtain ⟨upper, inside⟩ := inside.part cut
    refine ⟨_, List.mem_map_of_mem (a := upper) (by simp), inside, fun j hj => ?_⟩
    simp only [table_get]; split
    next same => exact same ▸ inside.in_root j hj
    next other => simpa only [LcpData.slab, BoxData.part, Bounds.to, table_get, if_neg other, Lcp.w] using hx j hj
  · obtain ⟨opened, h, rfl⟩ := h
    obtain ⟨R', member, hx⟩ := (Tree.step_sound (p := p.slab Z) (points := []) (pieces := []) h (by simp)
      inside.covers_slab inside.solves_slab hx).resolve_left (by simp [Tree.Listed])
    exact ⟨_, List.mem_map_of_mem member, inside, hx⟩

end Slab
end VerifiedLcp
