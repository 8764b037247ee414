import VerifiedLcp.Exact.Indices
import VerifiedLcp.Rules.Convexity.Steps
/-! # The convexity witnesses of the format, built from the four steps. No proof depends on this. -/
namespace VerifiedLcp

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
