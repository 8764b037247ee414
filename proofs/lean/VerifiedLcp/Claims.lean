import VerifiedLcp.Exact.Data
/-! # The claims that a certificate can make, and which statement each one stands for -/
namespace VerifiedLcp

inductive Unique | unknown | inBox | global
  deriving DecidableEq

structure Piece where
  pattern : Table Side
  sample : Vec

inductive LcpClaim
  | exists (box : BoxData) (width : Q) (unique : Unique) (guess : Option (Vec × Q)) (iterates : List BoxData)
  | noneInBox (box : BoxData) (iterates : List BoxData)
  | noSolution
  | solutions (points : List Vec) (pieces : List Piece) (complete : Bool)

inductive ProgramClaim
  | kktPoint (box : BoxData) (width : Q) (multipliers : BoxData) (objective : Interval) (optimal unique : Bool)
  | noKktPoint
  | infeasible
  | unbounded
  | both (first second : ProgramClaim)

inductive Claim
  | lcp (problem : LcpData) (claim : LcpClaim)
  | program (problem : ProgramData) (claim : ProgramClaim)

variable {K : Type} [OrderedField K]

def LcpClaim.Holds (p : Lcp K) : LcpClaim → Prop
  | .exists box width unique guess iterates =>
    p.SolutionIn (box.to K) ∧ (box.to K).WidthAtMost p.n (width.to K) ∧
    (unique = .global → p.AtMostOne) ∧ (unique = .inBox → p.AtMostOneIn (box.to K)) ∧
    (∀ g ∈ guess, (box.to K).Near p.n (g.1.to K) (g.2.to K)) ∧ p.Iterates (iterates.map (BoxData.to K))
  | .noneInBox box iterates => ¬ p.SolutionIn (box.to K) ∧ p.Iterates (iterates.map (BoxData.to K))
  | .noSolution => p.NoSolution
  | .solutions points pieces complete =>
    p.Lists (points.map (Vec.to K)) (pieces.map fun piece => (piece.pattern, piece.sample.to K)) ∧
    (complete → p.NoOther (points.map (Vec.to K)) (pieces.map (·.pattern)))

def ProgramClaim.Holds (p : Program K) : ProgramClaim → Prop
  | .kktPoint box width multipliers objective optimal unique =>
    p.KktPointIn (box.to K) (multipliers.to K) (objective.lo.to K) (objective.hi.to K) optimal unique ∧
    (box.to K).WidthAtMost p.n (width.to K)
  | .noKktPoint => p.NoKktPoint
  | .infeasible => p.Infeasible ∧ p.NoKktPoint
  | .unbounded => p.Unbounded
  | .both first second => first.Holds p ∧ second.Holds p

variable (K) in
def Claim.Holds : Claim → Prop
  | .lcp problem claim => claim.Holds (problem.to K)
  | .program problem claim => claim.Holds (problem.to K)

end VerifiedLcp
