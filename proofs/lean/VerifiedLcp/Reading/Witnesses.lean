import VerifiedLcp.Exact.Indices
import VerifiedLcp.Reading.Values
/-! # What the readers in the folder `Witnesses` share. A fault in these could not make a false claim pass. -/
namespace VerifiedLcp.Reading

/-- Some witnesses can be read only after a check, which tells their size. -/
def ofCheck {α : Type} (result : Check α) : Read α := result.mapError fun name => .rejected s!"a check fails: {name}"

def rule (j : Json) : Read String := j.field "rule" Json.toText

def unknownRule {α : Type} (name : String) : Read α := notCovered s!"the rule '{Json.shown name}'"

def precision (j : Json) : Read Nat := do
  let bits ← j.field "bits" Json.toNat
  expect (2 ≤ bits) "bits must be at least 2"
  return bits

def distinct (n : Nat) (items : List Nat) : Bool :=
  let place := positions n items
  items.zipIdx.all fun (i, k) => place i == some k

def indexList (n : Nat) (j : Json) : Read (List Nat) := Array.toList <$> indices n j

end VerifiedLcp.Reading
