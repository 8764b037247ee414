import VerifiedLcp.Exact.Contact
import VerifiedLcp.Statement.Formulas
/-! # The complementarity problems that a certificate can hold, and the quantities that it can name -/
namespace VerifiedLcp

inductive ProblemData
  | lcp (p : LcpData)
  | contact (c : ContactData)
  | model (numbers : LcpData) (m : Model)

def ProblemData.n : ProblemData → Nat
  | .lcp p | .model p _ => p.n
  | .contact c => c.n

def ProblemData.ranges : ProblemData → List (Q × Q)
  | .model _ m => m.ranges
  | _ => []

variable {K : Type} [OrderedField K]

/-- The statement holds for all data within the radii, and for all values t of the parameters. -/
def ProblemData.Each (statement : (Nat → K) → Problem K → Prop) : ProblemData → Prop
  | .lcp p => ∀ t L, p.Covers L → statement t L.problem
  | .contact c => ∀ t, statement t (c.problem K)
  | .model p m => ∀ t, InRanges m.ranges t → m.Defined t ∧ ∀ N, p.Covers N → statement t (m.problem t N)

/-- A quantity, with the ends that are claimed for it. `none` is infinite. -/
structure Enclosed where
  name : String
  nodes : Formulas
  (lo hi : Option Q)

abbrev Enclosed.Holds (q : Enclosed) (t x : Nat → K) : Prop := q.nodes.LiesIn t x (q.lo.map (Q.to K)) (q.hi.map (Q.to K))

/-- Those that hold on all of the claimed box, and those that hold at every solution. -/
structure Quantities where
  (inBox ranges : List Enclosed := [])

def Quantities.Hold (claimed : Quantities) (t : Nat → K) (InBox Solves : (Nat → K) → Prop) : Prop :=
  (∀ q ∈ claimed.inBox, ∀ x, InBox x → q.Holds t x) ∧ ∀ q ∈ claimed.ranges, ∀ x, Solves x → q.Holds t x

end VerifiedLcp
