import VerifiedLcp.Exact.Blocks
/-! # Lists of indices, and the submatrices that they choose -/
namespace VerifiedLcp

/-- Where each of `n` indices stands in the list. -/
def positions (n : Nat) (indices : List Nat) : Table (Option Nat) :=
  .ofArray (indices.zipIdx.foldl (fun places e => places.setIfInBounds e.1 (some e.2)) (Array.replicate n none))

/-- The rows and columns of a symmetric matrix, in the order of the list. Transposing sorts each row. -/
def Mat.principal (n : Nat) (P : Mat) (indices : List Nat) : Mat :=
  let place := positions n indices
  let index := Table.ofList indices
  Mat.transpose indices.length indices.length fun a => (P (index a)).relabel place

end VerifiedLcp
