import VerifiedLcp.Claims
import VerifiedLcp.Reading.Audits
import VerifiedLcp.Reading.Paths
import VerifiedLcp.Reading.Problems
import VerifiedLcp.Rules.Models.Extension
/-! # Reading the claim. The theorem is about what this file returns. -/
namespace VerifiedLcp.Reading

/-- A number that the format wants to be exactly the largest of `n` values. -/
def largest (n : Nat) (value : Nat → Q) (j : Json) : Read Q := do
  let claimed ← number j
  expect ((List.range n).any (value · == claimed)) "it is not the exact value"
  return claimed

def boxAndWidth (n : Nat) (j : Json) : Read (BoxData × Q) := do
  let X ← j.field "box" (box n)
  return (X, ← j.field "width" (largest n fun i => (X i).hi - (X i).lo))

def iterates (n : Nat) (j : Json) : Read (List BoxData) := do
  let items ← j.each fun item => do
    item.only ["k", "box"]
    return (← item.field "k" Json.toNat, ← item.field "box" (box n))
  expect (items.head?.any (·.1 == 0) && rising (items.map (·.1))) "the labels k must rise from 0"
  return items.map (·.2)

def piece (n : Nat) (j : Json) : Read Piece := do
  j.only ["pattern", "sample"]
  return ⟨← j.field "pattern" (pattern n), ← j.field "sample" (vector n)⟩

def listClaim (n : Nat) (j : Json) : Read ListClaim := do
  j.only ["status", "solutions", "pieces", "complete"]
  let pieces ← j.field "pieces" (Json.each (piece n))
  expect (pieces.map (·.pattern.stored)).Nodup "a pattern is listed twice"
  let points ← j.field "solutions" (Json.each (vector n))
  let complete ← j.field "complete" Json.toBool
  if points.isEmpty && pieces.isEmpty && !complete then notCovered "a certificate that claims nothing"
  return ⟨points, pieces, complete⟩

def lcpClaim (n : Nat) (defined : Named) (j : Json) : Read LcpClaim := do
  let chain := (·.getD []) <$> j.optional "iterates" (iterates n)
  match ← j.field "status" Json.toText with
  | "exists" =>
    j.only ["status", "box", "width", "unique", "guess", "guess_error", "iterates", "quantities", "ranges"]
    let (X, width) ← boxAndWidth n j
    let unique : Unique ← j.field "unique" fun
      | .text "global" => pure .global | .text "in_box" => pure .inBox | .text "unknown" => pure .unknown
      | _ => reject "the word is unknown"
    let guess ← j.when (j.has "guess_error") "guess" (vector n)
    let guess ← guess.mapM fun (g : Vec) => do
      return (g, ← j.field "guess_error" (largest n fun i => max (g i - (X i).lo) ((X i).hi - g i)))
    return .exists X width unique guess (← chain) (← quantities defined j)
  | "none_in_box" => j.only ["status", "box", "iterates"]; return .noneInBox (← j.field "box" (box n)) (← chain)
  | "no_solution" => j.only ["status"]; return .noSolution
  | other => notCovered s!"the status '{Json.shown other}'"

def programClaim (p : ProgramData) (defined : Named) (j : Json) : Read ProgramClaim := do
  match ← j.field "status" Json.toText, ← j.optional "outcome" Json.toText with
  | "exists", outcome =>
    j.only ["status", "box", "width", "multipliers", "objective", "optimal", "unique", "outcome", "quantities", "ranges"]
    let (X, width) ← boxAndWidth p.n j
    let value ← j.field "objective" interval
    let optimal ← j.field "optimal" Json.toBool
    let unique ← j.optional "unique" Json.toText
    expect (unique.all (· == "global") && outcome.all (· == "unbounded" && !optimal))
      "the words of the claim do not agree"
    let point := .kktPoint X width (← j.field "multipliers" (box p.m))
      (if p.negated then ⟨-value.hi, -value.lo⟩ else value) optimal unique.isSome (← quantities defined j)
    return if outcome.isSome then .both point .unbounded else point
  | "no_solution", outcome =>
    j.only ["status", "outcome"]
    match outcome with
    | none => return .noKktPoint
    | some "infeasible" => return .infeasible
    | some "unbounded" => return .both .noKktPoint .unbounded
    | _ => reject "the outcome is unknown"
  | "unbounded", _ => j.only ["status"]; return .unbounded
  | other, _ => notCovered s!"the status '{Json.shown other}' of a program"

/-- The witness has the keys for quantities exactly if the claim has. -/
def matchingKeys (j : Json) : Read Unit := do
  let (claim, witness) := (← j.field "claim" pure, ← j.field "witness" pure)
  expect (claim.has "quantities" == witness.has "quantities" &&
    claim.has "ranges" == (witness.find? "quantities").any (·.has "ranges")) "the witness does not suit the quantities"

def claim (j : Json) : Read Claim := do
  expect ((← j.field "format" Json.toText) == "verified-lcp-certificate") "the format is not ours"
  let version ← j.field "version" Json.toNat
  expect (version ∈ [1, 2, 3]) "the version must be 1, 2 or 3"
  j.only ["format", "version", "problem", "claim", "witness"]
  if (← j.field "problem" (·.field "kind" Json.toText)) == "qp" then
    let p ← j.field "problem" program
    let defined ← j.field "problem" (named p.n [])
    if (← j.field "claim" (·.field "status" Json.toText)) == "audit" then
      return .programAudit p (← j.field "claim" (audit p.n))
    matchingKeys j
    return .program p (← j.field "claim" (programClaim p defined))
  let (d, known) ← j.field "problem" problem
  let defined ← j.field "problem" (named d.n known)
  if let (.model numbers m, true) := (d, (← j.field "witness" pure).has "parts") then
    expect numbers.radii.isNone "a witness with parts needs data without radii"
    let parts ← j.field "witness" (parts m.ranges)
    return .path numbers m (← j.field "claim" (pathClaim defined parts (lcpClaim d.n defined)))
  match ← j.field "claim" (·.field "status" Json.toText), d with
  | "solutions", .lcp p =>
    expect p.radii.isNone "a list of solutions needs exact data"
    return .list d (← j.field "claim" (listClaim p.n))
  | "solutions", .model p m =>
    let claim ← j.field "claim" (listClaim (m.size p.n))
    if !claim.pieces.isEmpty && m.size p.n != p.n then
      notCovered "pieces of infinitely many solutions of a problem with abs, max or min"
    return .list d claim
  | "audit", _ => return .audit d (← j.field "claim" (audit d.n))
  | _, _ => matchingKeys j; return .lcp d (← j.field "claim" (lcpClaim d.n defined))

end VerifiedLcp.Reading
