import VerifiedLcp.Claims.Complementarity
import VerifiedLcp.Claims.Paths
import VerifiedLcp.Reading.Formulas
import VerifiedLcp.Reading.Parts
/-! # Reading a claim that is proved part by part -/
namespace VerifiedLcp.Reading

def range (j : Json) : Read (Q × Q) := do
  let I ← j.field "range" interval
  return (I.lo.lowestTerms, I.hi.lowestTerms)

def pathPiece (j : Json) : Read PathPiece := do
  j.only ["range", "status", "open"]
  let (lo, hi) ← range j
  let [openLo, openHi] ← j.field "open" (Json.each Json.toBool) | reject "a piece has two ends"
  .mk lo hi openLo openHi <$> j.field "status" fun
    | .text "exists" => pure .solved | .text "no_solution" => pure .noSolution | .text "undecided" => pure .undecided
    | _ => reject "the word is unknown"

def state : Json → Read Side
  | .text "lower" => pure .lower | .text "between" => pure .between | .text "upper" => pure .upper
  | .text "fixed" => pure .fixed | _ => reject "a state is unknown"

def breakpoint (j : Json) : Read Breakpoint := do
  j.only ["range", "changes"]
  let (lo, hi) ← range j
  .mk lo hi <$> j.field "changes" (Json.each fun
    | .list #[i, before, after] => return ⟨← i.toNat, ← state before, ← state after⟩
    | _ => reject "a change is malformed")

def trend : Json → Read Trend
  | .text "constant" => pure .constant | .text "increasing" => pure .increasing | .text "decreasing" => pure .decreasing
  | .text "nondecreasing" => pure .nondecreasing | .text "nonincreasing" => pure .nonincreasing
  | _ => reject "a trend is unknown"

/-- A certificate does not say whether it lists every breakpoint. Only a box can hide one. So that is claimed, and
then checked, if each box lies within a listed range, or in one piece with a segment, whose states it then has. -/
def hidesNone (pieces : List PathPiece) (listed : List Breakpoint) (parts : List (Interval × Json)) : Bool :=
  let long (rule : String) := parts.filterMap fun (I, leaf) =>
    match leaf.find? "rule" with | some (.text name) => if name == rule && I.lo < I.hi then some I else none | _ => none
  let segments := long "segment"
  (long "box").all fun I => listed.any (fun b => I.Inside ⟨b.lo, b.hi⟩) ||
    pieces.any fun piece => I.Inside ⟨piece.lo, piece.hi⟩ && segments.any (·.Inside ⟨piece.lo, piece.hi⟩)

/-- `plain` reads the claims that can also be made without parts. -/
def pathClaim (defined : Named) (parts : List (Interval × Json)) (plain : Json → Read LcpClaim) (j : Json) :
    Read PathClaim := do
  expect (!(j.find? "unique" matches some (.text "in_box"))) "'in_box' does not suit an affine path"
  if (← j.field "status" Json.toText) != "path" then
    j.only ["status", "box", "width", "unique", "guess", "guess_error", "quantities"]
    match ← plain j with
    | .exists box width unique guess _ quantities => return .exists box width (unique == .global) guess quantities.inBox
    | .noSolution => return .noSolution
    | _ => reject "this status does not suit a witness with parts"
  j.only ["status", "unique", "pieces", "breakpoints", "quantities", "trends"]
  let unique ← j.field "unique" Json.toText
  expect (unique ∈ ["global", "unknown"]) "the word for uniqueness is unknown"
  let pieces ← j.field "pieces" (Json.each pathPiece)
  let listed ← j.field "breakpoints" (Json.each breakpoint)
  let quantities := (← j.optional "quantities" (enclosed defined)).getD []
  let trends := (j.find? "trends").getD (.object [])
  trends.only (quantities.map (·.name))
  return .path pieces (unique == "global") listed (hidesNone pieces listed parts)
    (← quantities.mapM fun q => return (q, ← trends.optional q.name trend))

end VerifiedLcp.Reading
