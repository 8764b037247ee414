import VerifiedLcp.Claims.Problems
/-! # The claims about a complementarity problem and a box -/
namespace VerifiedLcp

inductive Unique | unknown | inBox | global
  deriving DecidableEq

inductive LcpClaim
  | exists (box : BoxData) (width : Q) (unique : Unique) (guess : Option (Vec × Q)) (iterates : List BoxData)
      (quantities : Quantities)
  | noneInBox (box : BoxData) (iterates : List BoxData)
  | noSolution

variable {K : Type} [OrderedField K]

def LcpClaim.Holds (t : Nat → K) (p : Problem K) : LcpClaim → Prop
  | .exists box width unique guess iterates quantities =>
    p.SolutionIn (box.to K) ∧ (box.to K).WidthAtMost p.n (width.to K) ∧
    (unique = .global → p.AtMostOne) ∧ (unique = .inBox → p.AtMostOneIn (box.to K)) ∧
    (∀ g ∈ guess, (box.to K).Near p.n (g.1.to K) (g.2.to K)) ∧ p.Iterates (iterates.map (BoxData.to K)) ∧
    quantities.Hold t ((box.to K).Has p.n) p.Solves
  | .noneInBox box iterates => ¬ p.SolutionIn (box.to K) ∧ p.Iterates (iterates.map (BoxData.to K))
  | .noSolution => p.NoSolution

end VerifiedLcp
