import VerifiedLcp.Exact.Data
import VerifiedLcp.Statement.Contact
/-! # Exact problems with friction, and what they stand for in a field -/
namespace VerifiedLcp

/-- M is J W J', where J has `columns` columns. If there is no W, it is J itself. -/
structure ContactData where
  (n columns : Nat)
  J : Mat
  W : Option Mat
  q : Vec
  (lower upper : Bounds)
  normal : Table (Option Nat)

namespace ContactData
variable (K : Type) [OrderedField K] (c : ContactData)

abbrev to : Contact K where
  n := c.n
  M := c.W.elim (c.J.to K) fun W => gram c.columns (c.J.to K) (W.to K)
  q := c.q.to K
  lower := c.lower.to K
  upper := c.upper.to K
  normal := c.normal

abbrev problem : Problem K := (c.to K).problem

/-- A friction force has finite coefficients, and its normal force has no friction and is not negative. -/
def checkNormals : Check Unit := requireAll c.n (name := "friction-index") fun i => (c.normal i).all fun j =>
  j < c.n && (c.normal j).isNone && (c.lower j).any (0 ≤ ·) && (c.lower i).any fun l => (c.upper i).any (l ≤ ·)

def checkBounds : Check Unit := do
  c.checkNormals
  requireAll c.n (fun i => ordered (c.lower i) (c.upper i)) "bounds-ordered"

variable {K c} {i j : Nat} {x : Nat → K}

theorem of_checkNormals (h : c.checkNormals = .ok ()) (hi : i < c.n) (e : c.normal i = some j) :
    j < c.n ∧ c.normal j = none ∧ (∃ a, c.lower j = some a ∧ 0 ≤ a.to K) ∧
      ∃ l u, c.lower i = some l ∧ c.upper i = some u ∧ l.to K ≤ u.to K := by
  have := requireAll_ok.mp h i hi
  simp only [e, Option.all_some, Bool.and_eq_true, Option.any_eq_true, decide_eq_true_eq, Q.le_iff K,
    Option.isNone_iff_eq_none, Q.to_zero] at this
  grind only

theorem bounds_plain (e : c.normal i = none) (x : Nat → K) :
    (c.problem K).lower x i = c.lower.to K i ∧ (c.problem K).upper x i = c.upper.to K i := by
  simp only [Contact.load, e, Option.elim, mul_one, Option.map_id', and_self]

/-- If the unknowns without friction lie within their bounds, no normal force is negative, so no bounds cross. -/
theorem ordered_bounds (normals : c.checkNormals = .ok ()) (hi : i < c.n)
    (listed : Ordered (c.lower.to K i) (c.upper.to K i))
    (within : ∀ j < c.n, c.normal j = none → Between (c.lower.to K j) (c.upper.to K j) (x j)) :
    Ordered ((c.problem K).lower x i) ((c.problem K).upper x i) := by
  cases e : c.normal i with
  | none => rwa [(bounds_plain e x).1, (bounds_plain e x).2]
  | some j =>
    obtain ⟨hj, plain, ⟨a, least, sign⟩, l, u, lower, upper, le⟩ := of_checkNormals (K := K) normals hi e
    simpa [Ordered, lower, upper, Contact.load, e] using
      mul_le_mul_of_nonneg_right le (Std.le_trans sign ((within j hj plain).1 _ (congrArg _ least)))

end ContactData
end VerifiedLcp
