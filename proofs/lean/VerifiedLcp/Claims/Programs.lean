import VerifiedLcp.Claims.Problems
/-! # The claims about a linear or quadratic program -/
namespace VerifiedLcp

inductive ProgramClaim
  | kktPoint (box : BoxData) (width : Q) (multipliers : BoxData) (objective : Interval) (optimal unique : Bool)
      (quantities : Quantities)
  | noKktPoint
  | infeasible
  | unbounded
  | both (first second : ProgramClaim)

variable {K : Type} [OrderedField K]

def ProgramClaim.Holds (p : Program K) : ProgramClaim → Prop
  | .kktPoint box width multipliers objective optimal unique quantities =>
    p.KktPointIn (box.to K) (multipliers.to K) (objective.lo.to K) (objective.hi.to K) optimal unique ∧
    (box.to K).WidthAtMost p.n (width.to K) ∧
    quantities.Hold (fun _ => 0) ((box.to K).Has p.n) fun x => ∃ y, p.Kkt x y
  | .noKktPoint => p.NoKktPoint
  | .infeasible => p.Infeasible ∧ p.NoKktPoint
  | .unbounded => p.Unbounded
  | .both first second => first.Holds p ∧ second.Holds p

end VerifiedLcp
