import VerifiedLcp.Reading.Values
/-! # The tree that cuts the range of one parameter into parts -/
namespace VerifiedLcp.Reading

/-- The next part starts at `start`, and `stops` holds the ends of the open ones. -/
def partsFrom (done : List (Interval × Json)) (start : Q) : List Q → List Json → Read (List (Interval × Json))
  | [], [] => pure done.reverse
  | _ :: _, [] => reject "a part of the range is left out"
  | [], _ :: _ => reject "the list goes on after the last part"
  | stop :: stops, entry :: rest => match entry with
    | .list #[.text "split", .integer 0, place] => do
      let place ← number place
      expect (start ≤ place && place ≤ stop) "a cut is outside its range"
      partsFrom done start (place.lowestTerms :: stop :: stops) rest
    | .list _ => reject "a cut is malformed"
    | leaf => partsFrom ((⟨start, stop⟩, leaf) :: done) stop stops rest

/-- The range of each part, in lowest terms, with its entry in the witness. -/
def parts (ranges : List (Q × Q)) (witness : Json) : Read (List (Interval × Json)) := do
  if !(← witness.field "series" (·.field "affine" Json.toBool)) then
    notCovered <| if ranges.length > 1 then "a proof by Taylor models in several parameters"
      else "a curved path: the parameter enters M, or does not enter affinely"
  let [(lo, hi)] := ranges | reject "an affine path needs exactly one parameter"
  witness.field "parts" fun j => do partsFrom [] lo.lowestTerms [hi.lowestTerms] (← j.toItems).toList

end VerifiedLcp.Reading
