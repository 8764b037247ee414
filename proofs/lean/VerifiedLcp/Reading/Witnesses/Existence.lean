import VerifiedLcp.Reading.Witnesses.Convexity
import VerifiedLcp.Reading.Witnesses.Trees
import VerifiedLcp.Rules.Existence
/-! # Reading the witness of existence -/
namespace VerifiedLcp.Reading

def existence (n : Nat) (j : Json) : Read Existence := do
  let vec (key : String) := j.field key (vector n)
  match ← rule j with
  | "point" => j.only ["rule", "x"]; .point <$> vec "x"
  | "minmax" =>
    j.only ["rule", "centre", "radius", "scaling"]
    return .minmax (← vec "centre") (← vec "radius") (← vec "scaling")
  | "monotone" => j.only ["rule", "centre", "distance"]; return .monotone (← vec "centre") (← j.field "distance" number)
  | "preconditioned" =>
    j.only ["rule", "centre", "radius", "free", "clamped", "matrix"]
    let free ← j.field "free" (indexList n)
    let clamped ← j.field "clamped" (indexList n)
    expect (distinct n (free ++ clamped)) "an index is repeated in free and clamped"
    let k := free.length + clamped.length
    return .preconditioned (.ofIndices n (← vec "centre") (← vec "radius") free clamped
      (← j.field "matrix" (matrix k k)))
  | "degree" =>
    j.only ["rule", "box", "shift", "solution", "tree", "faces"]
    return .degree ⟨← j.field "box" (box n), ← vec "shift", ← vec "solution", ← j.field "tree" (tree n),
      ← j.field "faces" (Json.each (tree n))⟩
  | "basis" =>
    j.only ["rule", "centre", "rows", "directions", "definite", "distance", "combinations"]
    let rows ← j.field "rows" (indices n)
    let k := rows.size
    expect (0 < k && rising rows.toList) "the rows must rise strictly, and there must be one"
    return .basis ⟨← vec "centre", rows, ← j.field "directions" (matrix n k), ← j.field "definite" (definite k),
      ← j.field "distance" number, (← j.optional "combinations" (matrix n k)).getD default⟩
  | other => unknownRule other

end VerifiedLcp.Reading
