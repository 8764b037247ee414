import VerifiedLcp.Checker.Paths
import VerifiedLcp.Reading.Parts
import VerifiedLcp.Reading.Witnesses.Existence
import VerifiedLcp.Reading.Witnesses.Uniqueness
/-! # Reading the witness for an affine path -/
namespace VerifiedLcp.Reading

def isolated (n : Nat) (j : Json) : Read (Multipliers × Multipliers × Multipliers) := do
  let entry (j : Json) : Read Multipliers := do
    j.only ["multipliers"]
    return (← j.optional "multipliers" (multipliers n)).getD default
  let .list #[first, middle, last] := j | reject "three entries are needed"
  return (← entry first, ← entry middle, ← entry last)

def leaf (n : Nat) (j : Json) : Read PartRule := do
  match ← rule j with
  | "none" => j.only ["rule"]; return .none
  | "segment" =>
    j.only ["rule", "ends", "isolated"]
    let .list #[first, last] ← j.field "ends" pure | reject "a segment has two ends"
    return .segment (← existence n first) (← existence n last) (← j.optional "isolated" (isolated n))
  | "box" => j.only ["rule", "existence"]; .box <$> j.field "existence" (existence n)
  | "tree" => j.only ["rule", "tree"]; .tree <$> j.field "tree" (tree n)
  | _ => reject "the rule does not suit a part of an affine path"

def pathUniqueness (p : LcpData) (j : Json) : Read PathUniqueness := do
  if (← rule j) != "semidefinite" then return .settled (← uniqueness p.n j)
  j.only ["rule", "convexity"]
  .semidefinite <$> j.field "convexity" (convexity p.n p.leastDoubled)

def series (j : Json) : Read Precision := do
  j.only ["bits", "order", "affine"]
  let order ← j.field "order" Json.toNat
  expect (1 ≤ order && order ≤ 32) "the order must be from 1 to 32"
  return ⟨← precision j, order⟩

def pathWitness (numbers : LcpData) (m : Model) (claim : PathClaim) (j : Json) : Read PathWitness := do
  j.only (["series", "parts", "uniqueness"] ++ if claim matches .noSolution then [] else ["cuts"])
  let precision ← j.field "series" series
  if !m.isAffine numbers.n then notCovered "a path with a formula that is not affine, even if it is not used"
  let p := (← ofCheck (m.line numbers precision.bits)).first
  let names := match claim with
    | .path _ _ _ _ quantities => quantities.map (·.1.name)
    | .exists _ _ _ _ quantities => quantities.map (·.name)
    | .noSolution => []
  let cuts := (j.find? "cuts").getD (.object [])
  cuts.only names
  return {
    precision
    uniqueness := (← j.optional "uniqueness" (pathUniqueness p)).getD .none
    leaves := ← (← parts m.ranges j).mapM fun (I, entry) => return (I, ← leaf p.n entry)
    cuts := ← names.mapM fun name => return (name, (← cuts.optional name (Json.each number)).getD []) }

end VerifiedLcp.Reading
