import VerifiedLcp.Checker.Programs
import VerifiedLcp.Reading.Witnesses.Existence
import VerifiedLcp.Reading.Witnesses.Quantities
/-! # Reading the witness for a program -/
namespace VerifiedLcp.Reading

def programWitness (p : ProgramData) (claim : ProgramClaim) (j : Json) : Read ProgramWitness := do
  if j.has "minimum" then notCovered "the global minimum of a nonconvex program"
  j.only ["existence", "convexity", "uniqueness", "tree", "unbounded", "quantities"]
  let n := p.n + p.sides.size
  let main := match claim with | .both first _ => first | _ => claim
  let point ← j.when (main matches .kktPoint ..) "existence" (existence n)
  let convex ← j.when (main matches .kktPoint (optimal := true) ..) "convexity" (convexity p.n p.P)
  let combination ← j.when (main matches .kktPoint (unique := true) ..) "uniqueness" fun u => do
    u.only ["combination"]
    u.optional "combination" (vector n)
  return {
    existence := point
    convexity := convex
    uniqueness := match point, convex with
      | some (.monotone ..), some (.definite d) => some (.monotone d)
      | _, _ => none
    combination := combination.join.getD default
    quantities := ← quantityWitness p.kkt (match main with | .kktPoint (quantities := q) .. => q | _ => {}) j
    tree := (← j.when (main matches .noKktPoint | .infeasible) "tree" (tree n)).getD []
    unbounded := ← j.when (claim matches .unbounded | .both ..) "unbounded" fun u => do
      u.only ["feasible", "ray"]
      return (← u.field "feasible" (existence n), ← u.field "ray" (vector p.n)) }

end VerifiedLcp.Reading
