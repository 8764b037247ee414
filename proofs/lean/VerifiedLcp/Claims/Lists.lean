import VerifiedLcp.Exact.Data
import VerifiedLcp.Statement.Lists
/-! # The claim that lists solutions -/
namespace VerifiedLcp

structure Piece where
  pattern : Table Side
  sample : Vec

/-- After the entries of x, a point has one for each kink. Nothing is claimed about those. -/
structure ListClaim where
  points : List Vec
  pieces : List Piece
  complete : Bool

variable {K : Type} [OrderedField K]

def ListClaim.Holds (p : Problem K) (claim : ListClaim) : Prop :=
  p.Lists (claim.points.map (Vec.to K)) (claim.pieces.map fun piece => (piece.pattern, piece.sample.to K)) ∧
  (claim.complete → p.NoOther (claim.points.map (Vec.to K)) (claim.pieces.map (·.pattern)))

end VerifiedLcp
