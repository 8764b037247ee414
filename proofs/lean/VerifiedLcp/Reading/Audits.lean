import VerifiedLcp.Claims.Audits
import VerifiedLcp.Reading.Values
/-! # Reading the claim of an audit -/
namespace VerifiedLcp.Reading

def audit (n : Nat) (j : Json) : Read Audit := do
  j.only ["status", "answer", "measure", "at_most", "more_than"]
  if !j.has "at_most" && !j.has "more_than" then notCovered "a certificate that claims nothing"
  let measure : Measure ← j.field "measure" fun
    | .text "forward" => pure .forward | .text "backward" => pure .backward
    | .text "backward, absolute in q" => pure .absolute | _ => reject "the word is unknown"
  return ⟨← j.field "answer" (vector n), measure, ← j.optional "at_most" number, ← j.optional "more_than" number⟩

end VerifiedLcp.Reading
