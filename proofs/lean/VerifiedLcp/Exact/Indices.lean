import VerifiedLcp.Exact.Matrix
/-! # Lists of indices, and the submatrices that they choose -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

def Row.relabel (r : Row) (label : Nat → Option Nat) : Row := r.filterMap fun e => (label e.1).map (·, e.2)

theorem Row.to_relabel (r : Row) {label : Nat → Option Nat} {j b : Nat} (h : ∀ k, label k = some b ↔ k = j) :
    (r.relabel label).to K b = r.to K j := by
  unfold relabel
  induction r with
  | nil => rfl
  | cons e r ih =>
    have := h e.1
    cases found : label e.1 <;> simp_all [Row.to, zero_add]

/-- Where each of `n` indices stands in the list. -/
def positions (n : Nat) (indices : List Nat) : Table (Option Nat) :=
  .ofArray (indices.zipIdx.foldl (fun places e => places.setIfInBounds e.1 (some e.2)) (Array.replicate n none))

/-- The rows and columns of a symmetric matrix, in the order of the list. Transposing sorts each row. -/
def Mat.principal (n : Nat) (P : Mat) (indices : List Nat) : Mat :=
  let place := positions n indices
  let index := Table.ofList indices
  Mat.transpose indices.length indices.length fun a => (P (index a)).relabel place

end VerifiedLcp
