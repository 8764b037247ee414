import VerifiedLcp.Rules.Paths.Box
import VerifiedLcp.Rules.Paths.Slopes
import VerifiedLcp.Rules.Paths.Tree
import VerifiedLcp.Rules.Uniqueness
/-! # The table of the rules for the parts of an affine path, and for uniqueness along it -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {L : Line K}

inductive PartRule
  | none
  | segment (first last : Existence) (isolated : Option (Multipliers × Multipliers × Multipliers))
  | box (existence : Existence)
  | tree (steps : List Step)

inductive PathUniqueness
  | none
  | settled (rule : Uniqueness)
  | semidefinite (convexity : Convexity)

def PathUniqueness.check (n : Nat) (line : LineData) : PathUniqueness → Check AffinePath
  | .none => .ok { n, line }
  | .settled rule => do
    require rule.isOfMatrix "word-unknown"
    rule.check line.first
    return { n, line, isUnique := true, definite := match rule with | .monotone d => some d | _ => .none }
  | .semidefinite convexity => return { n, line, strict := ← line.first.checkSemidefinite convexity }

theorem PathUniqueness.sound {rule : PathUniqueness} {n : Nat} {line : LineData} {S : AffinePath}
    (h : rule.check n line = .ok S) (size : n ≤ L.start.n) (covers : line.Covers L) :
    S.Describes L ∧ S.n = n ∧ S.line = line := by
  cases rule <;> passed [check] at h
  · cases h; exact ⟨⟨size, covers, nofun, nofun, nofun⟩, rfl, rfl⟩
  · obtain ⟨kind, h, rfl⟩ := h
    refine ⟨⟨size, covers, fun _ t => Uniqueness.atMostOne_of_matrix h kind covers.first.n covers.first.M ?_,
      fun d given => by dsimp only at given; split at given <;> cases given; exact h, nofun⟩, rfl, rfl⟩
    intro i hi lower upper
    simpa [Bounds.to, lower, upper] using And.intro (covers.first.lower i hi) (covers.first.upper i hi)
  · obtain ⟨strict, h, rfl⟩ := h
    have n : L.start.n = line.first.n := covers.first.n
    exact ⟨⟨size, covers, nofun, nofun, fun _ given => by cases given; exact n ▸ LcpData.semidefinite h covers.first.M⟩,
      rfl, rfl⟩

namespace AffinePath
variable (S : AffinePath)

def part (I : Interval) : PartRule → Check Part
  | .none => .ok (.unsolved I .undecided)
  | .segment first last isolated => S.segment I first last isolated
  | .box existence => S.box I existence
  | .tree steps => do
    if I.lo < I.hi then PathTree.check (S.line.lcp I.lo) (S.line.lcp I.mid) (S.line.lcp I.hi) steps
    else Tree.check (S.line.lcp I.lo) [] [] steps
    return .unsolved I .noSolution

def each : List (Interval × PartRule) → Check (List Part)
  | [] => .ok []
  | (I, leaf) :: rest => do
    require (I.lo ≤ I.hi ∧ I.Inside S.line.range) "parts-inside"
    return (← S.part I leaf) :: (← each rest)

def shareSlopes (size : Nat) (before : Part) : List Part → List Part
  | [] => []
  | part :: rest => Part.withSlopes size before part (rest.headD part) :: shareSlopes size part rest

def parts (leaves : List (Interval × PartRule)) : Check (List Part) := do
  let parts := shareSlopes S.line.first.n (.unsolved default .undecided) (← S.each leaves)
  require (tiles S.line.range.lo S.line.range.hi parts) "parts-complete"
  return parts

variable {S}

/-- What the rules prove of a part, before the boxes take their neighbours' slopes. -/
private structure Found (L : Line K) (n : Nat) (part : Part) : Prop where
  solved : part.isSolved → part.lo K ≤ part.hi K ∧ ∃ z, part.Holds L n z ∧ (part.slopes = none →
    (∀ t, (L.lcp t).AtMostOne) ∧ ∀ t, part.range.Has t → ∀ i < L.start.n, (L.lcp t).state (z t) i ∈ part.states i)
  refuted : part.status = .noSolution → ∀ t, part.piece.Has t → (L.lcp t).NoSolution
  segment : part.slopeList ≠ [] → part.IsSegment L n part.slopeList

private theorem undecided {n : Nat} {I : Interval} : Found L n (.unsolved I .undecided) :=
  ⟨nofun, nofun, fun h => (h rfl).elim⟩

private theorem part_sound (describes : S.Describes L) {I : Interval} {leaf : PartRule} {part : Part}
    (h : S.part I leaf = .ok part) (le : I.lo.to K ≤ I.hi.to K) (inside : ∀ t : K, I.Has t → S.line.range.Has t) :
    Found L S.n part := by
  cases leaf <;> simp only [AffinePath.part] at h
  · cases h; exact undecided
  · obtain ⟨⟨z, holds⟩, line⟩ := segment_sound describes h le inside
    passed [segment] at h; obtain ⟨_, -, _, -, -, -, -, rfl⟩ := h
    exact ⟨fun _ => ⟨le, z, holds, nofun⟩, nofun, line _ rfl⟩
  · obtain ⟨unique, z, holds, states⟩ := box_sound describes h le inside
    passed [box] at h; obtain ⟨-, _, -, -, rfl⟩ := h
    exact ⟨fun _ => ⟨le, z, holds, fun _ => ⟨describes.unique unique, states⟩⟩, nofun, fun h => (h rfl).elim⟩
  have atA := describes.covers.lcp (inside _ ⟨Std.le_refl _, le⟩)
  split at h <;> passed [] at h <;> obtain ⟨h, rfl⟩ := h <;> refine ⟨nofun, fun _ t has => ?_, fun h => (h rfl).elim⟩
  all_goals rename_i long _
  all_goals simp only [PathPiece.Has, Part.piece, Part.isOpen, Part.isLong, Part.unsolved, long] at has
  all_goals rw [Q.lt_iff K] at long
  · have middle := Interval.mid_inner long
    exact PathTree.sound h atA (describes.covers.lcp (inside _ ⟨Std.le_of_lt middle.1, Std.le_of_lt middle.2⟩))
      (describes.covers.lcp (inside _ ⟨le, Std.le_refl _⟩)) middle has
  · exact Std.le_antisymm has.1 (Std.le_trans has.2 (Std.not_lt.mp long)) ▸ Tree.refutes h atA

private theorem each_sound (describes : S.Describes L) {leaves : List (Interval × PartRule)} {parts : List Part}
    (h : S.each leaves = .ok parts) : ∀ part ∈ parts, Found L S.n part := by
  induction leaves generalizing parts with
  | nil => cases h; nofun
  | cons _ _ ih =>
    passed [each] at h; obtain ⟨inside, part, found, rest, others, rfl⟩ := h
    exact List.forall_mem_cons.mpr
      ⟨part_sound describes found ((Q.le_iff K ..).mp inside.1) fun _ has => has.of_inside inside.2, ih others⟩

private theorem shared {n : Nat} {before : Part} {parts : List Part} (size : n ≤ L.start.n) (first : Found L n before)
    (h : ∀ part ∈ parts, Found L n part) : ∀ part ∈ shareSlopes L.start.n before parts, part.Proved L n := by
  induction parts generalizing before with
  | nil => nofun
  | cons part rest ih =>
    obtain ⟨own, others⟩ := List.forall_mem_cons.mp h
    have last : Found L n (rest.headD part) := by cases rest; exact own; exact others _ List.mem_cons_self
    refine List.forall_mem_cons.mpr ⟨⟨fun solved => ?_, ?_⟩, ih own others⟩
    · obtain ⟨le, z, holds, box⟩ := own.solved (by unfold Part.withSlopes at solved; split at solved <;> exact solved)
      exact ⟨z, holds.withSlopes size le box first.segment last.segment⟩
    · unfold Part.withSlopes; split <;> exact own.refuted

theorem parts_sound (describes : S.Describes L) {leaves : List (Interval × PartRule)} {parts : List Part}
    (h : S.parts leaves = .ok parts) :
    Tiles (S.line.range.lo.to K) (S.line.range.hi.to K) parts ∧ ∀ part ∈ parts, part.Proved L S.n := by
  passed [AffinePath.parts] at h; obtain ⟨found, checked, tiled, rfl⟩ := h
  have size : L.start.n = S.line.first.n := describes.covers.first.n
  exact ⟨.of_check K tiled, size ▸ shared describes.size undecided (each_sound describes checked)⟩

end AffinePath
end VerifiedLcp
