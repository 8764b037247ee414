import VerifiedLcp.Exact.Blocks
import VerifiedLcp.Rules.Convexity
import VerifiedLcp.Rules.Preconditioned
/-! # From the witnesses of the format, which list indices, to those of the rules. No proof depends on this. -/
namespace VerifiedLcp

/-- Where each of `n` indices stands in the list. -/
def positions (n : Nat) (indices : List Nat) : Table (Option Nat) :=
  .ofArray (indices.zipIdx.foldl (fun places e => places.setIfInBounds e.1 (some e.2)) (Array.replicate n none))

/-- The rows and columns of a symmetric matrix, in the order of the list. Transposing sorts each row. -/
def Mat.principal (n : Nat) (P : Mat) (indices : List Nat) : Mat :=
  let place := positions n indices
  let index := Table.ofList indices
  Mat.transpose indices.length indices.length fun a => (P (index a)).relabel place

def Preconditioned.ofIndices (n : Nat) (centre radius : Vec) (free clamped : List Nat) (C : Mat) : Preconditioned :=
  let place := positions n (free ++ clamped)
  let index := Table.ofList (free ++ clamped)
  let count := free.length
  { centre, radius
    role := table n fun i => (place i).elim .outside fun a => if a < count then .free else .clamped
    matrix := table n fun i => (place i).elim [] fun a => (C a).relabel (some ∘ index) }

namespace Convexity

/-- P = [I W]' P_KK [I W], for K = `basis`. -/
def core (basis : List Nat) (d : MonotoneWitness) (W : Mat) (n : Nat) (P : Mat) : Convexity :=
  if basis.length = n then definite d else
  let place := positions n basis
  let index := Table.ofList basis
  let other := Table.ofList ((List.range n).filter fun j => (place j).isNone)
  congruent basis.length (P.principal n basis)
    (table basis.length fun a => Row.add [(index a, 1)] ((W a).relabel (some ∘ other))) default (definite d)

/-- P = 0. -/
def zero : Convexity := congruent 0 default default default (definite ⟨default, default, default, 1⟩)

/-- Each block has its indices, and makes its witness from its size and its part of P. -/
def blocks (parts : List (List Nat × (Nat → Mat → Convexity))) (n : Nat) (P : Mat) : Convexity :=
  let order := parts.flatMap (·.1)
  let B := P.principal n order
  congruent n B (.ofList (order.map fun j => [(j, 1)])) (positions n order) (halving B parts.length 0 parts)
where halving (B : Mat) : Nat → Nat → List (List Nat × (Nat → Mat → Convexity)) → Convexity
  | _, start, [(indices, make)] =>
    let k := indices.length
    make k (table k fun a => (B (start + a)).window start k 0)
  | 0, _, _ => zero
  | depth + 1, start, parts =>
    let left := parts.take (parts.length / 2)
    let right := parts.drop (parts.length / 2)
    let k := (left.map (·.1.length)).sum
    directSum k (right.map (·.1.length)).sum (halving B depth start left) (halving B depth (start + k) right)

end Convexity
end VerifiedLcp
