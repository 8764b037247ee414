import VerifiedLcp.Exact.Elimination
import VerifiedLcp.Rules.Existence.Point
import VerifiedLcp.Rules.Trees.CombineWithRadii
import VerifiedLcp.Statement.Lists
/-! # Trees, which account for every solution -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

inductive Step
  | split (index cut : Nat)
  | combine (y : Vec)
  | solution (k : Nat)
  | piece (k : Nat)
  | cut (index : Nat) (place : Q)

namespace Tree
variable (p : LcpData)

/-- The held values determine x, and the solution `y` has them. -/
def leaf (R : Region) (y : Vec) : Check Unit := do
  requireAll p.n (fun i => ((R i).last ≤ 1 → p.lower i == some (y i)) ∧ (3 ≤ (R i).first → p.upper i == some (y i)))
    "leaf-held-x"
  requireAll p.n (fun i => 1 ≤ (R i).first ∧ (R i).last ≤ 3 → p.w y i == 0) "leaf-held-w"
  require (fullRank p.n p.M (fun i => 1 ≤ (R i).first ∧ (R i).last ≤ 3) fun j => ¬ Held p (R j) j) "leaf-rank"

def spanOf : Side → Span
  | .lower => ⟨0, 1⟩ | .between => ⟨1, 3⟩ | .upper => ⟨3, 4⟩ | .fixed => ⟨0, 4⟩

def step (transposed : Mat) (points : Array Vec) (pieces : Array (Nat → Span)) (R : Region) : Step → Check (List Region)
  | .split i c => split p R i c
  | .combine y => if p.radii.isNone then combine p transposed R y else do combineWithRadii p transposed R y; return []
  | .solution k => match points[k]? with
    | none => .error "index-range"
    | some y => do leaf p R y; return []
  | .piece k => match pieces[k]? with
    | none => .error "index-range"
    | some S => do
      requireAll p.n (fun i => (S i).first ≤ (R i).first ∧ (R i).last ≤ (S i).last) "leaf-in-piece"
      return []
  | .cut .. => .error "cut-needs-box"

def check (points : List Vec) (pieces : List (Nat → Span)) (steps : List Step) (start := root p) : Check Unit :=
  runStack (step p (Mat.transpose p.n p.n p.M) points.toArray pieces.toArray) steps [start]

variable {p} {L : Lcp K} {x : Nat → K} {R : Region} {rest : List Region}

theorem leaf_sound {y : Vec} (h : leaf p R y = .ok ()) (listed : (p.to K).Solves (y.to K))
    (solves : (p.to K).Solves x) (hx : (p.to K).InRegion R x) : Same p.n x (y.to K) := by
  passed [leaf] at h
  obtain ⟨heldX, heldW, rank⟩ := h
  in_field K at heldX heldW
  have held (j) (hj : j < p.n) (held : Held p (R j) j) : x j - y.to K j = 0 := by
    obtain ⟨-, -, -, low, high, -⟩ := (solves j hj).cell_iff
    obtain ⟨first, last⟩ := hx j hj
    suffices some (x j) = some (y.to K j) by rw [Option.some.inj this]; exact sub_self _
    rcases held with e | e | e
    · exact (low (by omega)).symm.trans ((heldX j hj).1 e)
    · exact (high (by omega)).symm.trans ((heldX j hj).2 e)
    · have fixed := (LcpData.fixed_iff (K := K)).mp e
      exact ((solves j hj).1.of_fixed fixed).1.symm.trans ((listed j hj).1.of_fixed fixed).1
  intro j hj
  suffices x j - y.to K j = 0 from sub_eq_zero_iff.mp this
  refine eq_zero_of_fullRank rank (z := fun j => x j - y.to K j)
    (fun j hj other => held j hj (Decidable.byContradiction fun free => other (decide_eq_true free)))
    (fun i hi row => ?_) j hj
  have row := of_decide_eq_true row
  obtain ⟨-, nonneg, nonpos, -⟩ := (solves i hi).cell_iff
  obtain ⟨first, last⟩ := hx i hi
  refine ((p.to K).w_sub ..).symm.trans ?_
  rw [← p.to_w y, heldW i hi row, Std.le_antisymm (nonpos.mp (by omega)) (nonneg.mp (by omega))]
  exact sub_self _

variable {points : List Vec} {pieces : List (Nat → Span)} {steps : List Step}

/-- x is a listed solution or lies in a listed piece. -/
def Listed (L : Lcp K) (n : Nat) (points : List Vec) (pieces : List (Nat → Span)) (x : Nat → K) : Prop :=
  (∃ y ∈ points, Same n x (y.to K)) ∨ ∃ S ∈ pieces, L.InRegion S x

theorem step_sound {s : Step} (h : step p (Mat.transpose p.n p.n p.M) points.toArray pieces.toArray R s = .ok rest)
    (listed : ∀ y ∈ points, Point.check p y = .ok ()) (covers : p.Covers L) (solves : L.Solves x)
    (hx : L.InRegion R x) : Listed L p.n points pieces x ∨ ∃ R' ∈ rest, L.InRegion R' x := by
  cases s <;> simp only [step, reduceCtorEq] at h
  · simp only [covers.inRegion_iff] at hx ⊢; exact .inr (split_sound h hx)
  · split at h
    next exact =>
      have exact := Option.isNone_iff_eq_none.mp exact
      simp only [covers.inRegion_exact exact] at hx ⊢
      exact .inr (combine_sound h ((covers.solves_exact exact).mp solves) hx)
    · exact (combineWithRadii_sound (then_ok.mp h).1 covers.withData (covers.solves_iff.mp solves)
        (covers.inRegion_iff.mp hx)).elim
  · split at h
    · contradiction
    next y found =>
    have member : y ∈ points := by simpa using Array.mem_of_getElem? found
    have exact := Point.exact (listed y member)
    exact .inl (.inl ⟨y, member, leaf_sound (then_ok.mp h).1 (Point.sound K (listed y member))
      ((covers.solves_exact exact).mp solves) ((covers.inRegion_exact exact).mp hx)⟩)
  · split at h
    · contradiction
    next S found =>
    have inside := covers.n ▸ requireAll_ok.mp (then_ok.mp h).1
    exact .inl (.inr ⟨S, by simpa using Array.mem_of_getElem? found, fun i hi =>
      ⟨Nat.le_trans (inside i hi).1 (hx i hi).1, Nat.le_trans (hx i hi).2 (inside i hi).2⟩⟩)

/-- If a tree is valid, every solution in its root is a listed one or lies in a listed piece. -/
theorem sound (h : check p points pieces steps R = .ok ()) (listed : ∀ y ∈ points, Point.check p y = .ok ())
    (covers : p.Covers L) (solves : L.Solves x) (start : L.InRegion R x) : Listed L p.n points pieces x :=
  Classical.byContradiction fun missed => runStack_sound (P := fun R : Region => L.InRegion R x) h
    (fun _ _ _ h hx => (step_sound h listed covers solves hx).resolve_left missed) _ List.mem_cons_self start

theorem complete (h : check p points pieces steps = .ok ()) (listed : ∀ y ∈ points, Point.check p y = .ok ())
    (covers : p.Covers L) (solves : L.Solves x) : Listed L p.n points pieces x :=
  sound h listed covers solves (covers.inRegion_iff.mpr (in_root (covers.solves_iff.mp solves)))

theorem refutes (h : check p [] [] steps = .ok ()) (covers : p.Covers L) : L.NoSolution :=
  fun _ solves => by simpa [Listed] using complete h (by simp) covers solves

theorem atMostOne {y : Vec} (point : Point.check p y = .ok ()) (h : check p [y] [] steps = .ok ())
    (covers : p.Covers L) : L.AtMostOne := by
  have same {x} (solves : L.Solves x) : Same L.n x (y.to K) := by
    simpa [Listed, covers.n] using complete h (by simpa using point) covers solves
  exact fun _ _ a b i hi => (same a i hi).trans (same b i hi).symm

end Tree
end VerifiedLcp
