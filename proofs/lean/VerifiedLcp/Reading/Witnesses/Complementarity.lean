import VerifiedLcp.Checker.Complementarity
import VerifiedLcp.Checker.Lists
import VerifiedLcp.Reading.Witnesses.Chains
import VerifiedLcp.Reading.Witnesses.Quantities
import VerifiedLcp.Reading.Witnesses.States
/-! # Reading the witness for a complementarity problem -/
namespace VerifiedLcp.Reading

def nonlinear {α : Type} : Read α := notCovered "a proof that takes f as a nonlinear function"

def settings (d : ProblemData) (j : Json) : Read Settings := do
  let isModel := d matches .model ..
  if isModel && !j.has "model" then nonlinear
  let bits ← j.when isModel "model" fun m => do
    m.only ["bits", "linear"]
    if ← m.field "linear" Json.toBool then precision m else nonlinear
  let lifted ← j.when (d matches .contact _ && j.has "lifted") "lifted" Json.toBool
  return { bits := bits.getD 0, lifted := lifted.getD false }

def lcpWitness (d : ProblemData) (claim : LcpClaim) (j : Json) : Read LcpWitness := do
  if let (.contact c, true) := (d, (j.find? "existence").any (·.has "parts")) then
    j.only ["existence", "quantities"]
    let bits ← j.optional "quantities" fun q => do q.only ["bits"]; precision q
    return { states := ← j.field "existence" (states c), quantities := { bits := bits.getD 0 } }
  let settings ← settings d j
  j.only ["model", "lifted", "existence", "trimming", "uniqueness", "exclusion", "tree", "steps", "quantities"]
  let lcp := (← ofCheck (d.reduce settings)).lcp
  let n := lcp.n
  let (chain, unique, claimed) := match claim with
    | .exists _ _ unique _ iterates claimed => (!iterates.isEmpty, unique == Unique.global, claimed)
    | .noneInBox _ iterates => (!iterates.isEmpty, !iterates.isEmpty && j.has "uniqueness", {})
    | _ => (false, false, {})
  expect (!(d matches .contact _) || !chain && !(claim matches .noneInBox .. | .exists _ _ .inBox ..))
    "this claim does not suit a problem with friction or factors"
  let found ← j.when (claim matches .exists ..) "existence" (existence n)
  return {
    settings
    existence := found
    trimming := ← j.when ((claim matches .exists ..) && j.has "trimming") "trimming" (trimming n)
    uniqueness := ← j.when unique "uniqueness" (uniquenessAfter lcp found)
    exclusion := ← j.when (claim matches .noneInBox _ []) "exclusion" fun e => do
      e.only ["index", "scaling"]
      return (← e.field "index" (index n), ← e.field "scaling" number)
    tree := (← j.when (claim matches .noSolution) "tree" (tree n)).getD []
    steps := (← j.when chain "steps" (Json.each (Json.each (move n)))).getD []
    quantities := ← quantityWitness lcp claimed j }

def listWitness (d : ProblemData) (claim : ListClaim) (j : Json) : Read ListWitness := do
  let settings ← settings d j
  j.only ["model", "second_points", "tree"]
  let n := (← ofCheck (d.reduce settings)).lcp.n
  return ⟨settings.bits, ← j.field "second_points" (Json.each (vector n)),
    (← j.when claim.complete "tree" (tree n)).getD []⟩

end VerifiedLcp.Reading
