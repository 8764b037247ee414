import VerifiedLcp.Rules.Paths.Parts
/-! # Joining parts into the pieces of a path -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {a b t : K} {status : Status}

namespace Pieces

/-- `piece` is still growing, and has these states. Exact segments stay apart, as each is affine. -/
def grow (piece : PathPiece) (states : Array (List Side)) : List Part → List PathPiece
  | [] => [piece]
  | part :: rest =>
    if piece.status = part.status ∧ ¬ (piece.openHi ∧ part.isOpen) ∧ ¬ part.isExact ∧
      states.toList = part.states.stored.toList
    then grow { piece with hi := part.range.hi, openHi := part.isOpen } states rest
    else piece :: grow part.piece part.states.stored rest

def of : List Part → List PathPiece
  | [] => []
  | part :: rest => grow part.piece part.states.stored rest

private theorem at_cons {piece : PathPiece} {pieces : List PathPiece} :
    status.At (piece :: pieces) t ↔ piece.status = status ∧ piece.Has t ∨ status.At pieces t := by
  simp only [Status.At, List.mem_cons, exists_eq_or_imp]

private theorem long_of_open {part : Part} (h : part.isOpen) : part.lo K < part.hi K :=
  part.isLong_iff.mp (Bool.and_eq_true_iff.mp h).2

private theorem grow_at {piece : PathPiece} {states : Array (List Side)} {parts : List Part}
    (h : Tiles (piece.hi.to K) b parts) (le : piece.lo.to K ≤ piece.hi.to K)
    (long : piece.openLo ∨ piece.openHi → piece.lo.to K < piece.hi.to K) :
    status.At (grow piece states parts) t ↔ status.At (piece :: parts.map Part.piece) t := by
  induction parts generalizing piece states with
  | nil => rfl
  | cons part rest ih =>
    obtain ⟨start, ordered, others⟩ := h
    have := long_of_open (K := K) (part := part)
    rw [grow]; split
    next joins =>
      rw [ih (piece := { piece with hi := part.range.hi, openHi := part.isOpen }) others (Std.le_trans le ordered)
        (by clear ih; grind only)]
      simp only [List.map_cons, at_cons, PathPiece.Has, Part.piece, ← joins.1]
      have := joins.2.1; clear ih joins others; grind (splits := 40) only
    · rw [at_cons, ih (piece := part.piece) others (Std.le_trans (Std.le_of_eq start) ordered)
        (by simpa [Part.piece] using this)]
      simp only [List.map_cons, at_cons]

/-- The pieces say of each t what the parts say. -/
theorem at_iff {parts : List Part} (h : Tiles a b parts) :
    status.At (of parts) t ↔ ∃ part ∈ parts, part.status = status ∧ part.piece.Has t := by
  suffices status.At (of parts) t ↔ status.At (parts.map Part.piece) t by
    refine this.trans ⟨fun ⟨_, member, h⟩ => ?_, fun ⟨_, member, h⟩ => ⟨_, List.mem_map_of_mem member, h⟩⟩
    obtain ⟨part, listed, rfl⟩ := List.mem_map.mp member
    exact ⟨part, listed, h⟩
  cases parts with
  | nil => rfl
  | cons part rest =>
    exact grow_at (piece := part.piece) h.2.2 (h.within List.mem_cons_self).2.1
      (by simpa [Part.piece] using long_of_open)

theorem solved_iff {parts : List Part} (h : Tiles a b parts) :
    Status.solved.At (of parts) t ↔ ∃ part ∈ parts, part.isSolved ∧ part.range.Has t := by
  rw [at_iff h]
  refine exists_congr fun part => and_congr_right fun _ => ?_
  simp +contextual [Part.isSolved, Part.piece, Part.isOpen, PathPiece.Has, Interval.Has]

end Pieces
end VerifiedLcp
