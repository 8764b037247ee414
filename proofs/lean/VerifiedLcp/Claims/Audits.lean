import VerifiedLcp.Exact.Data
import VerifiedLcp.Statement.Errors
/-! # The claim that the error of an answer is at most one number, or more than another -/
namespace VerifiedLcp

structure Audit where
  answer : Vec
  measure : Measure
  (atMost moreThan : Option Q)

/-- `ErrorAtMost` is that of a complementarity problem or of a program. -/
def Audit.Holds {K : Type} [OrderedField K] (a : Audit) (ErrorAtMost : Measure → (Nat → K) → K → Prop) : Prop :=
  (∀ t ∈ a.atMost, ErrorAtMost a.measure (a.answer.to K) (t.to K)) ∧
  ∀ t ∈ a.moreThan, ¬ ErrorAtMost a.measure (a.answer.to K) (t.to K)

end VerifiedLcp
