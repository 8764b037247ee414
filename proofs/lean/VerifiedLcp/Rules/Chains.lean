import VerifiedLcp.Rules.Trees.Trimming
import VerifiedLcp.Rules.Uniqueness
/-! # Chains of iterates: every solution in one box lies in the next -/
namespace VerifiedLcp

inductive Move
  | minmax (box : Option BoxData) (matrix : Option Mat)
  | split (index : Nat) (cut : Q)
  | unique (existence : Existence) (trimming : Option Trimming)
  | tree (solutions : List Vec) (steps : List Step)

namespace Chain
variable (p : LcpData)

/-- Where a step leads: a box, or the empty set. -/
abbrev Target := Option BoxData

def holds (Y : Target) (X : BoxData) : Bool := Y.any (X.Inside p.n)

def free (Z : BoxData) (j : Nat) : Bool := ¬ p.lower j == some (Z j).lo ∧ ¬ p.upper j == some (Z j).hi

/-- Entry i of C f on a box is within `spread` of `value`, and within `rest` of `value + slope (x_i - mid)`. -/
structure Line where
  (value spread slope mid rest : Q)

def line (m : AffineModel) (c : Row) (i : Nat) : Line :=
  let J := c.times p.n p.M
  let spread := J.spread p.n m.radius + p.combinedError m c
  ⟨c.dot p.n m.w, spread, J.entry i, m.mid i, spread - (J.entry i).abs * m.radius i⟩

def Line.at (L : Line) (t : Q) : Q := L.value + L.slope * (t - L.mid)

def Line.excludes (L : Line) (l u : Option Q) (Z : Interval) : Bool :=
  L.value + L.spread < 0 ∧ ¬ u == some Z.hi ∨ 0 < L.value - L.spread ∧ ¬ l == some Z.lo

def Line.shaves (L : Line) (Z B : Interval) : Bool :=
  (Z.lo < B.lo → B.lo ≤ Z.hi ∧ L.at Z.lo + L.rest < 0 ∧ L.at B.lo + L.rest ≤ 0) ∧
  (B.hi < Z.hi → Z.lo ≤ B.hi ∧ 0 < L.at Z.hi - L.rest ∧ 0 ≤ L.at B.hi - L.rest)

/-- Every solution in Z lies in B. -/
def minmax (Z : BoxData) (B : Target) (C : Nat → Row) : Check Unit := do
  let isFree := table p.n (free p Z)
  requireAll p.n (fun i => (∀ e ∈ C i, (isFree e.1 ∨ e.1 = i) ∨ e.2 == 0) ∧ (isFree i ∨ 0 ≤ (C i).entry i))
    "chain-matrix"
  let m := p.model Z
  let lines := table p.n fun i => line p m (C i) i
  require ((∃ i ∈ List.range p.n, (lines i).excludes (p.lower i) (p.upper i) (Z i)) ∨
    B.any fun B => ∀ i ∈ List.range p.n, (lines i).shaves (Z i) (B i)) "chain-minmax"

def move (uniqueness : Option Uniqueness) (Y : Target) (Z : BoxData) : Move → Check (List BoxData)
  | .minmax box matrix => do
    require (box.all (·.Inside p.n Z)) "chain-box-inside"
    let B := box.or Y
    (if holds p B Z then .ok () else minmax p Z B fun i => matrix.elim [(i, 1)] (· i))
    return box.toList
  | .split i t => do
    require (Z.CanCut p.n i t) "chain-split-inside"
    return [false, true].map (Z.part p.n i t)
  | .unique existence trimming => do
    require uniqueness.isSome "chain-unique-proved"
    let E ← Trimming.check p (← existence.check p uniqueness) trimming
    let both : BoxData := table p.n fun i => ⟨max (Z i).lo (E i).lo, min (Z i).hi (E i).hi⟩
    require ((∃ i ∈ List.range p.n, (both i).hi < (both i).lo) ∨ holds p Y both) "chain-unique-inside"
    return []
  | .tree solutions steps => do
    require (∀ y ∈ solutions, holds p Y (table p.n fun i => ⟨y i, y i⟩)) "chain-solution-inside"
    Slab.check p Z solutions steps
    return []

/-- A step from X to Y. Its boxes are within the bounds by construction; checking that spares an invariant. -/
def step (uniqueness : Option Uniqueness) (X : BoxData) (Y : Target) (moves : List Move) : Check Unit :=
  runStack (fun Z next => do
    p.checkWithin (fun i => (Z i).lo) "chain-bounds"
    p.checkWithin (fun i => (Z i).hi) "chain-bounds"
    move p uniqueness Y Z next) moves (p.cut X)

/-- Follow the steps from X through the other boxes. Give the last box, and the steps that are left. -/
def follow (uniqueness : Option Uniqueness) (X : BoxData) :
    List BoxData → List (List Move) → Check (BoxData × List (List Move))
  | [], steps => .ok (X, steps)
  | _ :: _, [] => .error "length"
  | Y :: others, moves :: steps => do step p uniqueness X (some Y) moves; follow uniqueness Y others steps

variable {K : Type} [OrderedField K] {p} {L : Lcp K} {x : Nat → K} {X Z : BoxData} {Y : Target}
  {uniqueness : Option Uniqueness}

def Reaches (n : Nat) (Y : Target) (x : Nat → K) : Prop := ∃ B, Y = some B ∧ (B.to K).Has n x

theorem reaches_of_holds (h : holds p Y X = true) (hx : (X.to K).Has p.n x) : Reaches p.n Y x := by
  obtain ⟨B, same, inside⟩ := (Option.any_eq_true ..).mp h
  exact ⟨B, same, (of_decide_eq_true inside).has hx⟩

theorem line_bounds (covers : p.Covers L) (hx : (Z.to K).Has p.n x) (c : Row) {i : Nat} (hi : i < p.n) :
    let line := line p (p.model Z) c i
    let v := sum p.n fun k => c.to K k * L.w x k
    abs (v - line.value.to K) ≤ line.spread.to K ∧
    abs (v - line.value.to K - line.slope.to K * (x i - line.mid.to K)) ≤ line.rest.to K := by
  let J := c.times p.n p.M
  let z := fun j => x j - (Z j).mid.to K
  have near (j) (hj : j < p.n) : abs (z j) ≤ (Z j).radius.to K := Interval.Has.near_mid (hx j hj)
  have linear : (sum p.n fun k => c.to K k * (p.to K).w x k) - (c.dot p.n (p.w fun j => (Z j).mid)).to K =
      sum p.n fun j => J.to K j * z j := by
    simp only [J, Row.to_dot, Row.to_times, p.to_w]
    exact (p.to K).combination_sub ..
  have moved := covers.combined_error hx c
  have spread := Row.abs_le_spread J _ near
  have term (j) (hj : j < p.n) := abs_le.mp (abs_mul_le (Std.le_refl (abs (J.to K j))) (near j hj))
  have up := term_le_sum (f := fun j => abs (J.to K j) * (Z j).radius.to K - J.to K j * z j)
    (fun j hj => sub_nonneg_iff.mpr (term j hj).2) hi
  have down := term_le_sum (f := fun j => abs (J.to K j) * (Z j).radius.to K + J.to K j * z j)
    (fun j hj => by have := (term j hj).1; clear term up near linear; grind only) hi
  have := Row.le_spread K J (fun j => (Z j).radius) fun j hj => Std.le_trans (abs_nonneg _) (near j hj)
  rw [← sum_sub] at up; rw [← sum_add] at down
  simp only [line]; generalize p.combinedError _ c = error at moved ⊢
  simp only [LcpData.model, table_get, abs_le, Q.to_add, Q.to_sub, Q.to_mul, Q.to_abs, Row.to_entry, J, z]
    at up down this moved spread linear ⊢
  clear term near; grind only

/-- A line that is negative at a and not positive at b is negative on [a, b). -/
private theorem negative_between {k c a b x : K} (ha : c + k * a < 0) (hb : c + k * b ≤ 0) (hx : a ≤ x ∧ x < b) :
    c + k * x < 0 := by
  have := (mul_sign k (b - x)).1; have := (mul_sign (-k) (x - a)).2; grind only

theorem minmax_sound {C : Nat → Row} (h : minmax p Z Y C = .ok ()) (inside : Slab.Inside p L Z x) :
    Reaches p.n Y x := by
  passed [minmax] at h
  obtain ⟨shape, done⟩ := h
  have zero (j) (hj : j < p.n) (isFree : free p Z j) : L.w x j = 0 := by
    have := of_decide_eq_true isFree; have := inside.signs hj; clear shape done; grind only
  have signs (i) (hi : i < p.n) : let v := sum p.n fun k => (C i).to K k * L.w x k
      (0 < v → 0 < L.w x i) ∧ (v < 0 → L.w x i < 0) := by
    obtain ⟨columns, diagonal⟩ := shape i hi
    in_field K at columns diagonal
    rw [sum_single hi fun j hj off => by
      by_cases e : free p Z j
      · rw [zero j hj e, mul_zero]
      · rw [Row.to_of_all K _ (P := fun j => free p Z j ∨ j = i) columns (by simp [e, off]), zero_mul]]
    have := mul_sign ((C i).to K i) (L.w x i); have := zero i hi
    clear shape done columns zero; grind only
  clear shape zero
  obtain ⟨i, hi, excludes⟩ | shaves := done
  · have hi := List.mem_range.mp hi
    have bound := abs_le.mp (line_bounds inside.covers inside.has (C i) hi).1
    have sign := signs i hi; have ends := inside.signs hi
    simp only [Line.excludes, decide_eq_true_eq, Q.lt_iff K, Q.to_add, Q.to_sub, Q.to_zero] at excludes sign
    clear signs; grind only
  obtain ⟨B, same, shaves⟩ := (Option.any_eq_true ..).mp shaves
  refine ⟨B, same, fun i hi => ?_⟩
  have bound := abs_le.mp (line_bounds inside.covers inside.has (C i) hi).2
  have sign := signs i hi; have ends := inside.signs hi; have has := inside.has i hi
  have shave := of_decide_eq_true (of_decide_eq_true shaves i (List.mem_range.mpr hi) :)
  generalize line p (p.model Z) (C i) i = row at bound shave
  simp only [Line.at] at shave sign has ⊢; in_field K at shave
  clear signs shaves
  refine ⟨Std.not_lt.mp fun below => ?_, Std.not_lt.mp fun above => ?_⟩
  · obtain ⟨_, first, second⟩ := shave.1 (Std.lt_of_le_of_lt has.1 below)
    clear shave
    have := negative_between (k := row.slope.to K)
      (c := row.value.to K - row.slope.to K * row.mid.to K + row.rest.to K)
      (by grind only) (by grind only) ⟨has.1, below⟩
    grind only
  · obtain ⟨_, first, second⟩ := shave.2 (Std.lt_of_lt_of_le above has.2)
    clear shave
    have := negative_between (k := row.slope.to K)
      (c := row.slope.to K * row.mid.to K - row.value.to K + row.rest.to K)
      (a := -(Z i).hi.to K) (b := -(B i).hi.to K) (x := -x i) (by grind only) (by grind only) (by grind only)
    grind only

theorem move_sound {next : Move} {rest : List BoxData} (checked : Checked p uniqueness)
    (h : move p uniqueness Y Z next = .ok rest) (inside : Slab.Inside p L Z x) :
    Reaches p.n Y x ∨ ∃ Z' ∈ rest, (Z'.to K).Has p.n x := by
  cases next <;> passed [move] at h
  case minmax box matrix =>
    obtain ⟨-, done, rfl⟩ := h
    have reaches : Reaches p.n (box.or Y) x := by
      split at done
      next e => exact reaches_of_holds e inside.has
      · exact minmax_sound done inside
    cases box
    · exact .inl reaches
    · exact .inr (by simpa [Reaches] using reaches)
  case split i t =>
    obtain ⟨cut, rfl⟩ := h
    obtain ⟨upper, inside⟩ := inside.part cut
    exact .inr ⟨_, List.mem_map_of_mem (by simp), inside.has⟩
  case unique existence trimming =>
    obtain ⟨given, enclosure, exists_, E, trimmed, done, -⟩ := h
    obtain ⟨rule, given⟩ := Option.isSome_iff_exists.mp given
    obtain ⟨y, solves, hy⟩ := Existence.solutionIn checked exists_ inside.covers
    have same := Uniqueness.atMostOne (checked rule given) inside.covers x y inside.solves solves
    rw [inside.covers.n] at hy same
    have hy := Trimming.sound trimmed inside.covers solves hy
    have both (i) (hi : i < p.n) : (max (Z i).lo (E i).lo).to K ≤ x i ∧ x i ≤ (min (Z i).hi (E i).hi).to K := by
      have a := inside.has i hi; have b := hy i hi; rw [← same i hi] at b
      in_field K; dsimp only at a b; clear done; grind only [max_def, min_def]
    obtain ⟨i, hi, empty⟩ | done := done
    · have := both i (List.mem_range.mp hi)
      exact (empty ((Q.le_iff K _ _).mpr (Std.le_trans this.1 this.2))).elim
    · exact .inl (reaches_of_holds done (by simp only [BoxData.to, table_get]; exact both))
  case tree solutions steps =>
    obtain ⟨held, tree, -⟩ := h
    obtain ⟨y, member, same⟩ := Slab.sound tree inside
    exact .inl (reaches_of_holds (held y member) fun i hi => by simp [same i hi])

theorem step_sound {moves : List Move} (checked : Checked p uniqueness) (h : step p uniqueness X Y moves = .ok ())
    (covers : p.Covers L) (solves : L.Solves x) (hx : (X.to K).Has p.n x) : Reaches p.n Y x := by
  obtain ⟨Z, member, hz⟩ := p.cut_has (fun i hi => (covers.solves_iff.mp solves i hi).1) hx
  refine Classical.byContradiction fun missed =>
    runStack_sound (P := fun Z : BoxData => (Z.to K).Has p.n x) h (fun Z next rest h hz => ?_) Z member hz
  simp only [then_ok] at h
  exact (move_sound checked h.2.2
    ⟨covers, solves, hz, LcpData.within_of_check K h.1, LcpData.within_of_check K h.2.1⟩).resolve_left missed

theorem empty_sound {moves : List Move} (checked : Checked p uniqueness) (h : step p uniqueness X none moves = .ok ())
    (covers : p.Covers L) : ¬ L.SolutionIn (X.to K) := fun ⟨_, solves, hx⟩ =>
  nomatch step_sound checked h covers solves (covers.n ▸ hx)

theorem follow_sound {others : List BoxData} {steps : List (List Move)} {result : BoxData × List (List Move)}
    (checked : Checked p uniqueness) (h : follow p uniqueness X others steps = .ok result)
    (covers : p.Covers L) (solves : L.Solves x) (hx : (X.to K).Has p.n x) :
    (result.1.to K).Has p.n x ∧ ∀ B ∈ others.map (BoxData.to K), B.Has p.n x := by
  fun_induction follow p uniqueness X others steps with
  | case1 => cases h; exact ⟨hx, by simp⟩
  | case2 => contradiction
  | case3 X Y others moves steps ih =>
    obtain ⟨first, rest⟩ := then_ok.mp h
    obtain ⟨_, ⟨⟩, hy⟩ := step_sound checked first covers solves hx
    exact ⟨(ih rest hy).1, List.forall_mem_cons.mpr ⟨hy, (ih rest hy).2⟩⟩

end Chain
end VerifiedLcp
