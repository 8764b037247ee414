import VerifiedLcp.Exact.Contact
import VerifiedLcp.Reading.Values
/-! # Reading a problem with friction, or with M in factors -/
namespace VerifiedLcp.Reading

def normals (n : Nat) (j : Json) : Read (Table (Option Nat)) := do
  .ofArray <$> (← sized n (← j.toItems)).mapM fun | .integer (-1) => pure none | entry => some <$> index n entry

def contact (j : Json) : Read ContactData := do
  let factors := !j.has "M"
  j.only ["kind", "name", "labels", "source", "quantities", "M", "J", "W", "columns", "q", "lower", "upper",
    "friction_index"]
  let q ← j.field "q" numbers
  let n ← dimension 1 q.size
  description n j
  let columns ← dimension 1 ((← j.when factors "columns" Json.toNat).getD n)
  let J ← (← j.when factors "J" (matrix n columns)).getDM (j.field "M" (matrix n n))
  let W ← j.when factors "W" (matrix columns columns)
  let (lower, upper) ← bounds n j
  let normal := (← j.optional "friction_index" (normals n)).getD default
  let c : ContactData := { n, columns, J, W, q := .ofArray (aligned q), lower, upper, normal }
  expect c.checkNormals.isOk "friction_index needs finite bounds and a normal force >= 0"
  return c

end VerifiedLcp.Reading
