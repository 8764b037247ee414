import VerifiedLcp.Rules.Basis
import VerifiedLcp.Rules.Preconditioned
import VerifiedLcp.Rules.Tree
/-! # The table of the rules for uniqueness and for existence -/
namespace VerifiedLcp
variable (K : Type) [OrderedField K]

inductive Uniqueness
  | contraction (weights : Vec)
  | monotone (definite : MonotoneWitness)
  | tree (solution : Vec) (steps : List Step)

def Uniqueness.check (p : LcpData) : Uniqueness → Check Unit
  | .contraction weights => Contraction.check p weights
  | .monotone definite => definite.check p.n p.M
  | .tree solution steps => do Point.check p solution; Tree.check p [solution] [] steps

theorem Uniqueness.sound {p : LcpData} {rule : Uniqueness} (h : rule.check p = .ok ()) : (p.to K).AtMostOne := by
  cases rule
  · exact Contraction.sound K h
  · exact Definite.atMostOne (p := p.to K) (MonotoneWitness.sound K h)
  · exact Tree.atMostOne K (then_ok.mp h).1 (then_ok.mp h).2

inductive Existence
  | point (x : Vec)
  | minmax (centre radius scaling : Vec)
  | preconditioned (witness : Preconditioned)
  | monotone (centre : Vec) (distance : Q)
  | basis (witness : Basis)

/-- The uniqueness witness, if there is one, has been checked. -/
def Checked (p : LcpData) (uniqueness : Option Uniqueness) : Prop :=
  ∀ rule, uniqueness = some rule → rule.check p = .ok ()

/-- Give a box that holds a solution. -/
def Existence.check (p : LcpData) (uniqueness : Option Uniqueness) : Existence → Check BoxData
  | .point x => do Point.check p x; return table p.n fun i => ⟨x i, x i⟩
  | .minmax centre radius scaling => Minmax.check p centre radius scaling
  | .preconditioned witness => witness.check p
  | .basis witness => witness.check p
  | .monotone centre distance => match uniqueness with
    | some (.monotone definite) => Monotone.check p definite centre distance
    | _ => .error "monotone-proved"

theorem Existence.sound {p : LcpData} {uniqueness : Option Uniqueness} {rule : Existence} {X : BoxData}
    (checked : Checked p uniqueness) (h : rule.check p uniqueness = .ok X) : (p.to K).SolutionIn (X.to K) := by
  cases rule <;> simp only [check] at h
  case point x =>
    passed [] at h; obtain ⟨solves, rfl⟩ := h
    exact ⟨_, Point.sound K solves, fun i _ => by simp⟩
  case minmax => exact Minmax.sound K h
  case preconditioned => exact Preconditioned.sound K h
  case basis => exact Basis.sound K h
  case monotone =>
    split at h
    · exact Monotone.sound K (checked _ rfl) h
    · contradiction

end VerifiedLcp
