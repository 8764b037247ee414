import VerifiedLcp.Claims.Paths
import VerifiedLcp.Words.Numbers
/-! # A claim that is proved part by part, in words -/
namespace VerifiedLcp

/-- A long number is rounded towards the inside of the piece. -/
def PathPiece.words (piece : PathPiece) : String :=
  let ends := s!"{piece.lo.bound true}, {piece.hi.bound false}"
  let claimed := match piece.status with
    | .solved => "it has a solution" | .noSolution => "it has no solution" | .undecided => "nothing is claimed"
  s!"For each value in {if piece.openLo then "(" else "["}{ends}{if piece.openHi then ")" else "]"}, {claimed}."

/-- Solved pieces are closed, so those in a row share one sentence. -/
def PathPiece.joined (pieces : List PathPiece) : List PathPiece :=
  pieces.foldr (init := []) fun
    | piece, next :: rest =>
      if piece.status = .solved ∧ next.status = .solved then { next with lo := piece.lo } :: rest
      else piece :: next :: rest
    | piece, [] => [piece]

def Trend.words : Trend → String
  | .constant => "constant" | .increasing => "increasing" | .decreasing => "decreasing"
  | .nondecreasing => "nondecreasing" | .nonincreasing => "nonincreasing"

def PathClaim.words (d : ProblemData) : PathClaim → List String
  | .path pieces unique breakpoints complete quantities =>
    let own := breakpoints.filter (·.changes.any (·.index < d.n))
    d.words ++ "It has one parameter." :: (PathPiece.joined pieces).map PathPiece.words ++
    (if pieces.all (·.status ≠ .solved) then [] else
      [if unique then "Wherever a solution is claimed, there is no other."
        else "Nothing is claimed about other solutions.",
        s!"The claimed solution, one for each value, has those listed breakpoints at which an entry of x changes \
          ({own.length}). " ++ if complete
          then "Between the listed ranges each entry keeps its state, except perhaps at finitely many values."
          else "It may have others."]) ++
    quantities.map fun (q, trend) =>
      s!"At that solution {q.words}{trend.elim "" (s!", and it is {·.words} in the parameter")}."
  | .exists _ width unique guess quantities =>
    d.eachWords ++ [s!"It has a solution in {boxWords width}.",
      if unique then "It has no other solution." else "Nothing is claimed about other solutions."] ++
    guess.toList.map (fun g => s!"The guess is within {g.2.bound true} of that solution.") ++
    quantities.map (s!"At that solution {·.words}.")
  | .noSolution => d.eachWords ++ ["It has no solution."]

end VerifiedLcp
