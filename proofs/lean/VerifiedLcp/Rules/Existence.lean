import VerifiedLcp.Rules.Existence.Basis
import VerifiedLcp.Rules.Existence.Degree
import VerifiedLcp.Rules.Existence.Minmax
import VerifiedLcp.Rules.Existence.Monotone
import VerifiedLcp.Rules.Existence.Preconditioned
/-! # The table of the rules for existence -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {p : LcpData} {L : Lcp K} {X : BoxData}

inductive Existence
  | point (x : Vec)
  | minmax (centre radius scaling : Vec)
  | preconditioned (witness : Preconditioned)
  | monotone (centre : Vec) (distance : Q)
  | basis (witness : Basis)
  | degree (witness : Degree)

/-- Give a box that holds a solution. `definite`, if there is one, has been checked. -/
def Existence.enclose (p : LcpData) (definite : Option MonotoneWitness) : Existence → Check BoxData
  | .point x => do Point.check p x; return table p.n fun i => ⟨x i, x i⟩
  | .minmax centre radius scaling => Minmax.check p centre radius scaling
  | .preconditioned witness => witness.check p
  | .basis witness => witness.check p
  | .degree witness => witness.check p
  | .monotone centre distance => match definite with
    | some definite => Monotone.check p definite centre distance
    | none => .error "monotone-proved"

theorem Existence.encloses {definite : Option MonotoneWitness} {rule : Existence}
    (checked : ∀ d, definite = some d → d.check p.n p.M p.radii = .ok ()) (h : rule.enclose p definite = .ok X)
    (covers : p.Covers L) : L.SolutionIn (X.to K) := by
  cases rule <;> simp only [enclose] at h
  case point x =>
    passed [] at h; obtain ⟨solves, rfl⟩ := h
    exact ⟨_, (covers.solves_exact (Point.exact solves)).mpr (Point.sound K solves), fun i _ => by simp⟩
  case minmax => exact Minmax.sound h covers
  case preconditioned => exact Preconditioned.sound h covers
  case basis => exact Basis.sound h covers
  case degree => exact Degree.sound h covers
  case monotone =>
    split at h
    · exact Monotone.sound (checked _ rfl) h covers
    · contradiction

def Existence.preconditioned? : Existence → Option Preconditioned
  | .preconditioned witness => some witness
  | _ => none

end VerifiedLcp
