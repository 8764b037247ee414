import VerifiedLcp.Claims
import VerifiedLcp.Words.Audits
import VerifiedLcp.Words.Paths
/-! # An accepted claim in words. Nothing here is proved. -/
namespace VerifiedLcp

def chainWords (iterates : List BoxData) : List String :=
  if iterates.length < 2 then []
  else [s!"Every solution in the first of the {iterates.length} iterates lies in the others."]

def LcpClaim.words : LcpClaim → List String
  | .exists _ width unique guess iterates quantities => [s!"It has a solution in {boxWords width}.", match unique with
      | .global => "It has no other solution."
      | .inBox => "No other solution lies in that box. Nothing is claimed outside it, however close."
      | .unknown => "Nothing is claimed about other solutions."] ++
    guess.toList.map (fun g => s!"The guess is within {g.2.bound true} of that solution.") ++ chainWords iterates ++
    quantities.words "solution"
  | .noneInBox _ iterates => "It has no solution in the claimed box." :: chainWords iterates
  | .noSolution => ["It has no solution."]

def ListClaim.words : ListClaim → List String
  | ⟨points, pieces, complete⟩ =>
    [s!"It has the listed solutions ({points.length}) and the listed pieces of infinitely many ({pieces.length}).",
      if complete then "It has no other solution." else "Nothing is claimed about other solutions."]

def ProgramClaim.words (p : ProgramData) : ProgramClaim → List String
  | .kktPoint _ width _ value optimal unique quantities =>
    let best := if p.negated then "maximiser" else "minimiser"
    let (lo, hi) := if p.negated then (-value.hi, -value.lo) else (value.lo, value.hi)
    [s!"It has a {if optimal then s!"global {best}" else "KKT point"} in {boxWords width}.",
      s!"The objective there lies in [{lo.bound false}, {hi.bound true}]."] ++
    (if p.m == 0 then [] else ["It has multipliers in the claimed ranges."]) ++
    (if unique then [s!"It has no other {best}."] else []) ++ quantities.words "KKT point"
  | .noKktPoint => ["It has no KKT point."]
  | .infeasible => ["It has no feasible point."]
  | .unbounded => ["It is unbounded."]
  | .both first second => first.words p ++ second.words p

def ProgramData.words (p : ProgramData) : String :=
  let rows := if p.m == 0 then "" else s!" and {boundWords p.m p.rowLower p.rowUpper "Ax"}"
  s!"A linear or quadratic program (n = {p.n}, m = {p.m}), with {boundWords p.n p.lower p.upper "x"}{rows}."

def Claim.words : Claim → List String
  | .lcp problem claim => problem.eachWords ++ claim.words
  | .list p claim => p.eachWords ++ claim.words
  | .path numbers model claim => claim.words (.model numbers model)
  | .program p claim => p.words :: claim.words p
  | .audit problem claim => problem.eachWords ++ claim.words "solution" "q = w(0)" "|q|"
  | .programAudit p claim => p.words :: claim.words (if p.negated then "maximiser" else "minimiser")
    "c and the rows' bounds" "of the largest entry of each"

end VerifiedLcp
