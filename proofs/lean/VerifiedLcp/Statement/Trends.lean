import VerifiedLcp.Statement
/-! # How a quantity changes with a parameter -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

inductive Trend
  | constant | increasing | decreasing | nondecreasing | nonincreasing
  deriving DecidableEq

/-- What the trend says of an earlier value `y` and a later value `z`. -/
def Trend.Relates (y z : K) : Trend → Prop
  | .constant => y = z
  | .increasing => y < z
  | .decreasing => z < y
  | .nondecreasing => y ≤ z
  | .nonincreasing => z ≤ y

/-- The function f has the trend on the set T. -/
def Trend.Holds (trend : Trend) (T : K → Prop) (f : K → K) : Prop :=
  ∀ s t, T s → T t → s < t → trend.Relates (f s) (f t)

end VerifiedLcp
