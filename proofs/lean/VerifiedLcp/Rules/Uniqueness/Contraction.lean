import VerifiedLcp.Algebra.Dominance
import VerifiedLcp.Exact.Radii
/-! # The uniqueness rule `contraction`: with its columns weighted, M is diagonally dominant -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {p : LcpData} {M : Nat → Nat → K}

def Row.dominance (n : Nat) (r : Row) (v : Nat → Q) (i : Nat) : Q :=
  let d := r.entry i
  (d + d.abs) * v i - r.spread n v

theorem Row.dominance_le {n : Nat} (A : Nat → Row) {v : Nat → Q} (h : ∀ j < n, 0 ≤ (v j).to K) (i : Nat) :
    ((A i).dominance n v i).to K ≤ VerifiedLcp.dominance n (fun i => (A i).to K) (fun j => (v j).to K) i := by
  have := Row.le_spread K (A i) v h
  simp only [dominance, VerifiedLcp.dominance]; in_field K; grind only

def Contraction.check (p : LcpData) (weights : Vec) : Check Unit := do
  requireAll p.n (fun i => 0 < weights i) "contraction-weights-positive"
  let moved := p.radius.times p.n weights
  requireAll p.n (fun i => moved i < (p.M i).dominance p.n weights i) "contraction-dominant"

theorem Contraction.sound {weights : Vec} (h : check p weights = .ok ()) (covers : p.radius.Covers p.n p.M M) :
    ReversesNoSign p.n M := by
  passed [check] at h; in_field K at h; simp only [Radii.to_times] at h
  have nonnegative (j) (hj : j < p.n) := Std.le_of_lt (h.1 j hj)
  refine .of_dominant h.1 fun i hi => ?_
  have dominant := Std.lt_of_lt_of_le (h.2 i hi) (Row.dominance_le p.M nonnegative i)
  have := dominance_near (A := fun i => (p.M i).to K) hi nonnegative (covers i hi)
  clear h covers nonnegative; grind only

end VerifiedLcp
