import VerifiedLcp.Checker.Quantities
import VerifiedLcp.Reading.Witnesses.Uniqueness
/-! # Reading the witness for quantities -/
namespace VerifiedLcp.Reading

def rangeWitness (n : Nat) (j : Json) : Read RangeWitness := do
  j.only ["lower", "upper"]
  return ⟨← j.optional "lower" (multipliers n), ← j.optional "upper" (multipliers n)⟩

def quantityWitness (p : LcpData) (claimed : Quantities) (witness : Json) : Read QuantityWitness :=
  (·.getD {}) <$> witness.optional "quantities" fun j => do
    j.only ["bits", "convexity", "ranges"]
    let convex ← j.when (j.has "ranges") "convexity" fun c => convexity p.n p.leastDoubled c
    let ranges ← convex.mapM fun convex => j.field "ranges" fun proofs => do
      proofs.only (claimed.ranges.map (·.name))
      return (convex, .ofList (← claimed.ranges.mapM fun q => proofs.field q.name (rangeWitness p.n)))
    return { bits := ← precision j, ranges }

end VerifiedLcp.Reading
