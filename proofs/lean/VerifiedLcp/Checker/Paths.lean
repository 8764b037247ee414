import VerifiedLcp.Checker.Boxes
import VerifiedLcp.Claims.Paths
import VerifiedLcp.Rules.Paths
import VerifiedLcp.Rules.Paths.Breakpoints
import VerifiedLcp.Rules.Paths.Pieces
import VerifiedLcp.Rules.Paths.Reduction
import VerifiedLcp.Rules.Trends.AlongPath
/-! # What follows from all the parts of a path together -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

structure PathWitness where
  precision : Precision
  uniqueness : PathUniqueness
  leaves : List (Interval × PartRule)
  /-- By the name of the quantity. -/
  cuts : List (String × List Q)

section
-- The ends of pieces and breakpoints are read in lowest terms, so they can be compared as they are written.
local instance : DecidableEq Q := fun a b =>
  decidable_of_iff (a.num = b.num ∧ a.den = b.den) (by cases a; cases b; simp)

private instance : DecidableEq PathPiece := fun a b => decidable_of_iff
  (a.lo = b.lo ∧ a.hi = b.hi ∧ a.openLo = b.openLo ∧ a.openHi = b.openHi ∧ a.status = b.status)
  (by cases a; cases b; simp)

private instance : DecidableEq Breakpoint := fun a b =>
  decidable_of_iff (a.lo = b.lo ∧ a.hi = b.hi ∧ a.changes = b.changes) (by cases a; cases b; simp)
end

namespace PathWitness
variable (w : PathWitness)

def cutsOf (q : Enclosed) : List Q := (w.cuts.lookup q.name).getD []

def checkRange (solved : List Part) (q : Enclosed) : Check Unit := do
  require (¬ solved.isEmpty) "quantity-solved"
  requireEach solved fun part => do
    let I ← part.rangeOf w.precision q.nodes (w.cutsOf q)
    require (between q.lo q.hi I.lo ∧ between q.lo q.hi I.hi) "quantity-enclosed"

variable {w} in
theorem range_sound {solved : List Part} {q : Enclosed} (h : w.checkRange solved q = .ok ()) {part : Part}
    (member : part ∈ solved) {t : K} {x : Nat → K} (has : part.Has t x) : q.Holds (fun _ => t) x := by
  passed [checkRange, between_iff K] at h
  obtain ⟨I, found, within⟩ := h.2 part member
  obtain ⟨defined, has⟩ := Strip.rangeOf_sound found has
  exact ⟨defined, within.1.of_le within.2 has⟩

end PathWitness

def AffinePath.isOnly (S : AffinePath) (solved : List Part) : Bool :=
  S.isUnique || S.strict.isSome && solved.all (·.isIsolated)

def PathClaim.checkParts (S : AffinePath) (w : PathWitness) (parts : List Part) : PathClaim → Check Unit
  | .path pieces unique breakpoints complete quantities => do
    let (solved, long) := (parts.filter Part.isSolved, parts.filter Part.isLong)
    require (parts.any (·.status ≠ .undecided)) "claims-something"
    require (pieces = Pieces.of parts) "path-pieces"
    require (breakpoints = Breakpoints.of S.line.first.n long) "path-breakpoints"
    require (complete → Breakpoints.isComplete S.line.first.n breakpoints long) "path-breakpoints"
    require (unique → ¬ solved.isEmpty ∧ S.isOnly solved) "path-unique"
    requireEach quantities fun (q, trend) => do
      w.checkRange solved q
      requireEach trend.toList fun trend => do
        require (parts.all (·.status ≠ .undecided)) "trend-decided"
        trend.checkAlong w.precision q.nodes (w.cutsOf q) (S.isOnly solved) solved
  | .exists box width unique guess quantities => do
    require (parts.all Part.isSolved) "parts-solved"
    requireEach parts fun part => requireEach (List.range S.n) fun j => do
      require ((← part.rangeOf w.precision [.x j] []).Inside (box j)) "box-holds-enclosure"
    checkBox S.n box box width
    checkGuess S.n box guess
    require (unique → S.isOnly parts) "path-unique"
    requireEach quantities (w.checkRange parts)
  | .noSolution =>
    require (match Pieces.of parts with
      | [⟨lo, hi, false, false, .noSolution⟩] => lo == S.line.range.lo && hi == S.line.range.hi
      | _ => false : Bool) "parts-refuted"

def PathClaim.check (claim : PathClaim) (numbers : LcpData) (m : Model) (w : PathWitness) : Check Unit := do
  let S ← w.uniqueness.check numbers.n (← m.line numbers w.precision.bits).data
  claim.checkParts S w (← S.parts w.leaves)

/-- The parts are proved for a line that stands for the problem. -/
private structure Proved (S : AffinePath) (L : Line K) (problem : K → Problem K) (parts : List Part) : Prop where
  describes : S.Describes L
  stands : L.StandsFor S.n problem
  tiles : Tiles (S.line.range.lo.to K) (S.line.range.hi.to K) parts
  each : ∀ part ∈ parts, part.Proved L S.n

namespace Proved
variable {S : AffinePath} {L : Line K} {problem : K → Problem K} {parts : List Part} {part : Part} {t : K}
  (h : Proved S L problem parts)
include h

private theorem refuted (has : Status.noSolution.At (Pieces.of parts) t) : (problem t).NoSolution := fun x solves =>
  have ⟨part, member, status, has⟩ := (Pieces.at_iff h.tiles).mp has
  ((h.stands.reduces t).onto x solves).elim fun z found => (h.each part member).2 status t has z found.1

private theorem only {solved : List Part} (checked : S.isOnly solved) (member : part ∈ parts) (listed : part ∈ solved)
    (isSolved : part.isSolved) (has : part.range.Has t) : (L.lcp t).AtMostOne := by
  rcases Bool.or_eq_true_iff.mp checked with settled | isolated
  · exact h.describes.unique settled t
  · obtain ⟨_, holds⟩ := (h.each part member).1 isSolved
    exact holds.only (List.all_eq_true.mp (Bool.and_eq_true_iff.mp isolated).2 part listed) t has

/-- Of the solutions that agree in their first n entries, one is chosen once and for all. -/
private theorem solutions : ∃ x, Follows L S.n (parts.filter Part.isSolved) x ∧
    ∀ part ∈ parts.filter Part.isSolved, ∀ t, part.range.Has t → (problem t).Solves (x part t) := by
  obtain ⟨z, holds⟩ := choose_each (fun _ _ => 0) fun part (member : part ∈ parts.filter Part.isSolved) =>
    (h.each part (List.mem_filter.mp member).1).1 (List.mem_filter.mp member).2
  have : Nonempty K := ⟨0⟩
  let x (part : Part) (t : K) := Classical.epsilon fun x => (problem t).Solves x ∧ Same S.n x (z part t)
  have chosen (part) (member) (t) (has) : (problem t).Solves (x part t) ∧ Same S.n (x part t) (z part t) :=
    Classical.epsilon_spec (p := fun x => (problem t).Solves x ∧ Same S.n x (z part t))
      ⟨_, (h.stands.reduces t).solves _ ((holds part member).solves t has).1, fun _ _ => rfl⟩
  refine ⟨x, ⟨fun part member => ⟨_, holds part member, fun t has => (chosen part member t has).2⟩,
    fun part member other also t has has' same => ?_⟩, fun part member t has => (chosen part member t has).1⟩
  have same (i) (hi : i < S.n) : z part t i = z other t i := by
    rw [← (chosen part member t has).2 i hi, same i hi, (chosen other also t has').2 i hi]
  simp +contextual only [x, Same, same]

private theorem path {w : PathWitness} {pieces unique breakpoints complete quantities} {InRange : K → Prop}
    (checked : (PathClaim.path pieces unique breakpoints complete quantities).checkParts S w parts = .ok ()) :
    (PathClaim.path pieces unique breakpoints complete quantities).HoldsOf S.n InRange problem := by
  passed [PathClaim.checkParts] at checked
  obtain ⟨-, rfl, rfl, isComplete, isUnique, enclosed⟩ := checked
  obtain ⟨x, follows, solves⟩ := h.solutions
  obtain ⟨pick, picked⟩ := choose_each (R := fun (t : K) part => part ∈ parts.filter Part.isSolved ∧ part.range.Has t)
    (.unsolved default .undecided) fun t (solved : Status.solved.At (Pieces.of parts) t) => by
      simpa only [List.mem_filter, and_assoc] using (Pieces.solved_iff h.tiles).mp solved
  have only (checked : S.isOnly (parts.filter Part.isSolved)) (part) (member : part ∈ parts.filter Part.isSolved) (t) :=
    h.only (t := t) checked (List.mem_filter.mp member).1 member (List.mem_filter.mp member).2
  have describes (part) (member : part ∈ parts.filter Part.isLong) :
      part.Describes ⟨problem, Status.solved.At (Pieces.of parts), fun t => x (pick t) t⟩ S.n := by
    obtain ⟨member, long⟩ := List.mem_filter.mp member
    refine ⟨part.isLong_iff.mp long, fun solved t has => (Pieces.solved_iff h.tiles).mpr ⟨part, member, solved, has⟩,
      fun t ha hb solved => ?_⟩
    obtain ⟨listed, has⟩ := picked t solved
    cases h.tiles.eq_of_inner member (List.mem_filter.mp listed).1 ⟨ha, hb⟩ has
    obtain ⟨z, holds, same⟩ := follows.each _ listed
    refine ⟨(List.mem_filter.mp listed).2, fun i hi => ?_⟩
    show (problem t).state _ i ∈ _
    rw [h.stands.state hi (same t has i hi)]; exact holds.states t ha hb i (Nat.lt_of_lt_of_le hi h.describes.size)
  refine ⟨fun _ => h.refuted, fun t => x (pick t) t, fun t solved => ?_, Breakpoints.sound h.tiles.long describes,
    fun yes => ?_, fun q trend member => ⟨fun t solved => ?_, fun word given s t hs ht later => ?_⟩⟩
  · have ⟨listed, has⟩ := picked t solved
    exact ⟨solves _ listed t has, fun yes => (h.stands.reduces t).atMostOne (only (isUnique yes).2 _ listed t has)⟩
  · refine Breakpoints.complete h.tiles.long h.describes.covers.long describes
      (Nat.le_trans h.describes.size (Nat.le_of_eq h.describes.covers.first.n)) (fun t solved => ?_) (isComplete yes)
    have ⟨listed, has⟩ := picked t solved
    have within := h.tiles.within (List.mem_filter.mp listed).1
    exact ⟨Std.le_trans within.1 has.1, Std.le_trans has.2 within.2.2⟩
  · exact PathWitness.range_sound (enclosed _ member).1 (picked t solved).1
      (follows.has (picked t solved).1 (picked t solved).2).2
  · exact Trend.along ((enclosed _ member).2 word (Option.mem_toList.mpr given)).2 follows h.describes.size
      (fun _ member => (h.tiles.within (List.mem_filter.mp member).1).2.1) (h.tiles.ordered.filter _) only
      (picked s hs).1 (picked t ht).1 (picked s hs).2 (picked t ht).2 later

private theorem sound {w : PathWitness} {claim : PathClaim} {InRange : K → Prop}
    (checked : claim.checkParts S w parts = .ok ()) (within : ∀ t, InRange t → S.line.range.Has t) :
    claim.HoldsOf S.n InRange problem := by
  cases claim
  case path => exact h.path checked
  all_goals passed [PathClaim.checkParts] at checked
  · obtain ⟨solved, inside, narrow, near, isUnique, enclosed⟩ := checked
    refine ⟨(box_sound K narrow).2, guess_sound K near, fun t allowed => ?_⟩
    obtain ⟨part, member, has⟩ := h.tiles.cover h.describes.covers.long (within t allowed).1 (within t allowed).2
    have solved := List.all_eq_true.mp solved part member
    obtain ⟨z, holds⟩ := (h.each part member).1 solved
    obtain ⟨solves, near⟩ := holds.solves t has
    refine ⟨fun yes => (h.stands.reduces t).atMostOne (h.only (isUnique yes) member member solved has), z t,
      (h.stands.reduces t).solves _ solves, fun j hj => ?_,
      fun q listed => PathWitness.range_sound (enclosed q listed) member near⟩
    obtain ⟨I, found, inside⟩ := inside part member j (List.mem_range.mpr hj)
    have := (Strip.rangeOf_sound found near).2.of_inside inside
    rwa [Formulas.last, Formulas.value] at this
  · split at checked
    case h_2 => contradiction
    rename_i lo hi whole
    simp only [Bool.and_eq_true] at checked; in_field K at checked
    exact fun t allowed => h.refuted ⟨⟨lo, hi, false, false, .noSolution⟩, whole ▸ List.mem_cons_self, rfl,
      Std.le_trans (Std.le_of_eq checked.1) (within t allowed).1,
      Std.le_trans (within t allowed).2 (Std.le_of_eq checked.2.symm)⟩

end Proved

variable (K) in
theorem PathClaim.sound {claim : PathClaim} {numbers : LcpData} {m : Model} {w : PathWitness}
    (h : claim.check numbers m w = .ok ()) : claim.Holds (numbers.to K) m := by
  passed [check] at h; obtain ⟨line, reduced, S, unique, parts, found, h⟩ := h
  obtain ⟨ranges, defined, L, covers, stands⟩ := Model.exists_line K reduced
  obtain ⟨describes, size, same⟩ := PathUniqueness.sound unique stands.size covers
  obtain ⟨tiles, each⟩ := AffinePath.parts_sound describes found
  refine ⟨congrArg List.length ranges, fun t _ => defined t, ?_⟩
  show claim.HoldsOf numbers.n _ _
  exact size ▸ Proved.sound ⟨describes, size ▸ stands, tiles, each⟩ h fun t allowed =>
    same ▸ allowed 0 (line.lo, line.hi) (ranges ▸ rfl)

end VerifiedLcp
