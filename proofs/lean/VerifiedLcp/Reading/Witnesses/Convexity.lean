import VerifiedLcp.Reading.Witnesses
import VerifiedLcp.Rules.Convexity.Witnesses
/-! # Reading the witnesses that a matrix is definite or semidefinite -/
namespace VerifiedLcp.Reading

def definite (n : Nat) (j : Json) : Read MonotoneWitness := do
  let name ← rule j
  if name != "monotone" then unknownRule name
  j.only ["rule", "row_scale", "column_scale", "factor", "modulus"]
  return ⟨← j.field "row_scale" (vector n), ← j.field "column_scale" (vector n), ← j.field "factor" (matrix n n),
    ← j.field "modulus" number⟩

/-- A core or a `squares` witness, waiting for its matrix. -/
def block (n : Nat) (j : Json) : Read (Nat → Mat → Convexity) := do
  match ← j.optional "rule" Json.toText with
  | none =>
    j.only ["basis", "definite", "combination"]
    let basis ← j.field "basis" (indexList n)
    let k := basis.length
    expect (rising basis) "the basis must rise strictly"
    let W ← j.when (0 < k && k < n) "combination" (matrix k (n - k))
    return (← j.when (0 < k) "definite" (definite k)).elim (fun _ _ => .zero) (.core basis · (W.getD default))
  | some "squares" =>
    j.only ["rule", "weights", "multiples", "factor"]
    let weights := (← j.optional "weights" (vector n)).getD (table n fun _ => 1)
    let multiples := aligned ((← j.optional "multiples" numbers).getD #[])
    let factor ← j.when (j.has "multiples") "factor" (matrix multiples.size n)
    return fun _ _ => .squares weights multiples.size (.ofArray multiples) (factor.getD default)
  | some other => unknownRule other

def convexity (n : Nat) (P : Mat) (j : Json) : Read Convexity := do
  if (← j.optional "rule" Json.toText) != some "blocks" then return (← block n j) n P
  j.only ["rule", "blocks"]
  let parts ← j.field "blocks" <| Json.each fun part => do
    part.only ["indices", "convexity"]
    let listed ← part.field "indices" (indexList n)
    expect (!listed.isEmpty) "a block is empty"
    return (listed, ← part.field "convexity" (block listed.length))
  let order := parts.flatMap (·.1)
  expect (order.length == n && distinct n order) "each index must be in exactly one block"
  return .blocks parts n P

end VerifiedLcp.Reading
