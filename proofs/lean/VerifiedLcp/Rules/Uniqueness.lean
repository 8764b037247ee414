import VerifiedLcp.Rules.Existence
import VerifiedLcp.Rules.Uniqueness.Eliminated
import VerifiedLcp.Rules.Uniqueness.Semidefinite
/-! # The table of the rules for uniqueness -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {p : LcpData} {L : Lcp K} {X : BoxData}

inductive Uniqueness
  | contraction (weights : Vec)
  | monotone (definite : MonotoneWitness)
  | P (steps : List PStep)
  | eliminated (matrix : Mat) (test : Dominance)
  | tree (solution : Vec) (steps : List Step)
  /-- This rule starts from a solution, so it holds the claim's witness of existence. -/
  | semidefinite (existence : Existence) (convexity : Convexity) (multipliers : Option Multipliers)

def Uniqueness.check (p : LcpData) : Uniqueness → Check Unit
  | .contraction weights => Contraction.check p weights
  | .monotone definite => definite.check p.n p.M p.radii
  | .P steps => PMatrix.check steps [p]
  | .eliminated matrix test => Eliminated.check p matrix test
  | .tree solution steps => do Point.check p solution; Tree.check p [solution] [] steps
  | .semidefinite existence convexity multipliers => do
    UniqueSolution.check p (← existence.enclose p none) (← p.checkSemidefinite convexity) existence.preconditioned?
      multipliers

/-- The rules that use only M, and which indices have no bound. -/
def Uniqueness.isOfMatrix : Uniqueness → Bool
  | .tree .. | .semidefinite .. => false
  | _ => true

theorem Uniqueness.atMostOne_of_matrix {rule : Uniqueness} (h : rule.check p = .ok ()) (kind : rule.isOfMatrix = true)
    (n : L.n = p.n) (near : p.CoversMatrix L.M)
    (free : ∀ i < p.n, p.lower i = none → p.upper i = none → L.lower i = none ∧ L.upper i = none) : L.AtMostOne := by
  cases rule
  case contraction => exact ReversesNoSign.atMostOne (n ▸ Contraction.sound h near)
  case monotone => exact Definite.atMostOne (n ▸ MonotoneWitness.definite h near)
  case P => exact ReversesNoSign.atMostOne (n ▸ PMatrix.sound h p (.head _) _ near)
  case eliminated => exact Eliminated.sound h n near free
  all_goals contradiction

theorem Uniqueness.atMostOne {rule : Uniqueness} (h : rule.check p = .ok ()) (covers : p.Covers L) : L.AtMostOne := by
  cases rule
  case tree => exact Tree.atMostOne (then_ok.mp h).1 (then_ok.mp h).2 covers
  case semidefinite existence _ _ =>
    passed [check] at h
    obtain ⟨Z, found, strict, convex, only⟩ := h
    obtain ⟨z, solves, hz⟩ := Existence.encloses (fun _ given => by cases given) found covers
    refine UniqueSolution.sound only ⟨covers, LcpData.semidefinite convex covers.M, solves, covers.n ▸ hz⟩ ?_
    intro _ given; cases existence <;> cases given; exact found
  all_goals
    refine atMostOne_of_matrix h rfl covers.n covers.M fun i hi lower upper => ?_
    simp [covers.lower i hi, covers.upper i hi, Bounds.to, lower, upper]

/-- The uniqueness witness, if there is one, has been checked. -/
def Checked (p : LcpData) (uniqueness : Option Uniqueness) : Prop :=
  ∀ rule, uniqueness = some rule → rule.check p = .ok ()

def checkUniqueness (p : LcpData) (rule : Option Uniqueness) : Check Unit := rule.elim (.ok ()) (·.check p)

theorem checked_of_ok {rule : Option Uniqueness} (h : checkUniqueness p rule = .ok ()) : Checked p rule :=
  fun _ given => by simpa [checkUniqueness, given] using h

/-- The existence rule `monotone` needs the uniqueness rule of that name. -/
def Existence.check (p : LcpData) (uniqueness : Option Uniqueness) (rule : Existence) : Check BoxData :=
  rule.enclose p (match uniqueness with | some (.monotone definite) => some definite | _ => none)

theorem Existence.solutionIn {uniqueness : Option Uniqueness} {rule : Existence} (checked : Checked p uniqueness)
    (h : rule.check p uniqueness = .ok X) (covers : p.Covers L) : L.SolutionIn (X.to K) :=
  encloses (fun _ given => by split at given <;> cases given; exact checked _ rfl) h covers

end VerifiedLcp
