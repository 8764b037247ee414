import VerifiedLcp.Reading.Witnesses.Existence
import VerifiedLcp.Rules.Chains
/-! # Reading the witnesses that narrow a box: trimming, and the moves of a chain of iterates -/
namespace VerifiedLcp.Reading

def trimming (n : Nat) (j : Json) : Read Trimming := do
  j.only ["box", "trims"]
  let trims ← j.field "trims" <| Json.each fun
    | .list #[.text side, i, place, steps] => do
      expect (side == "lower" || side == "upper") "the side must be lower or upper"
      return ⟨side == "upper", ← index n i, ← number place, ← tree n steps⟩
    | _ => reject "a trim is malformed"
  return ⟨← j.field "box" (box n), trims⟩

def move (n : Nat) (j : Json) : Read Move := do
  match ← rule j with
  | "minmax" =>
    j.only ["rule", "box", "matrix"]
    return .minmax (← j.optional "box" (box n)) (← j.optional "matrix" (matrix n n))
  | "split" => j.only ["rule", "index", "at"]; return .split (← j.field "index" (index n)) (← j.field "at" number)
  | "unique" =>
    j.only ["rule", "existence", "trimming"]
    return .unique (← j.field "existence" (existence n)) (← j.optional "trimming" (trimming n))
  | "tree" =>
    j.only ["rule", "solutions", "tree"]
    return .tree (← j.field "solutions" (Json.each (vector n))) (← j.field "tree" (tree n))
  | other => unknownRule other

end VerifiedLcp.Reading
