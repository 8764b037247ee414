import VerifiedLcp.Checker.Audits
import VerifiedLcp.Reading.Witnesses.Convexity
import VerifiedLcp.Reading.Witnesses.Trees
/-! # Reading the witness of an audit -/
namespace VerifiedLcp.Reading

/-- The answer has `n` entries. If the problem is a `program`, then `d` is its KKT conditions. -/
def auditWitness (n : Nat) (d : ProblemData) (program : Option ProgramData) (a : Audit) (j : Json) :
    Read AuditWitness := do
  j.only ["bits", "lifted", "point", "convexity", "tree"]
  let hasTree := a.moreThan.isSome && j.has "tree"
  let lifted ← j.when (d matches .contact _ && hasTree && j.has "lifted") "lifted" Json.toBool
  let settings : Settings := { bits := ← precision j, lifted := lifted.getD false }
  let conditions := d.conditions settings
  if conditions matches .error "model-affine" then notCovered "an audit of a nonlinear f"
  return {
    settings
    point := (← j.when a.atMost.isSome "point" (vector d.n)).getD default
    convexity := ← j.when (a.atMost.isSome && program.isSome) "convexity" (convexity n (program.elim default (·.P)))
    tree := ← j.when hasTree "tree" fun steps => do
      let sizes ← ofCheck (conditions >>= a.sizes n)
      tree ((← ofCheck (d.linear settings)).problem (a.widest n sizes (a.moreThan.getD 0))).n steps }

end VerifiedLcp.Reading
