import VerifiedLcp.Checker.Boxes
import VerifiedLcp.Checker.Quantities
import VerifiedLcp.Claims.Programs
import VerifiedLcp.Rules.Programs.Enclosures
import VerifiedLcp.Rules.Programs.Infeasible
import VerifiedLcp.Rules.Programs.Unbounded
import VerifiedLcp.Rules.Programs.UniqueMinimiser
/-! # Which rules each claim about a program needs -/
namespace VerifiedLcp

structure ProgramWitness where
  existence : Option Existence := none
  uniqueness : Option Uniqueness := none
  tree : List Step := []
  convexity : Option Convexity := none
  combination : Vec := default
  unbounded : Option (Existence × Vec) := none
  quantities : QuantityWitness := {}

variable (K : Type) [OrderedField K]

/-- A KKT point in Z is a minimiser, and if `unique` the only one. -/
def checkOptimal (p : ProgramData) (w : ProgramWitness) (Z : BoxData) (unique : Bool) : Check Unit := do
  let strict ← (← need w.convexity "key-missing").check p.n p.P
  if unique then UniqueMinimiser.check p.n p.kkt Z strict w.combination else .ok ()

def ProgramClaim.checkRules (p : ProgramData) (w : ProgramWitness) : ProgramClaim → Check Unit
  | .kktPoint box width multipliers objective optimal unique quantities => do
    let lcp := p.kkt
    checkUniqueness lcp w.uniqueness
    let existence ← need w.existence "key-missing"
    let Z ← existence.check lcp w.uniqueness
    checkBox p.n Z box width
    p.checkMultipliers Z multipliers
    require ((p.objectiveRange box).Inside objective) "objective-enclosed"
    quantities.check w.quantities p.n [] box lcp true existence
    if optimal then checkOptimal p w Z unique else require (¬ unique) "unique-optimal"
  | .noKktPoint => Tree.check p.kkt [] [] w.tree
  | .infeasible => Tree.check p.feasibility.kkt [] [] w.tree
  | .unbounded => do
    let ray ← need w.unbounded "key-missing"
    p.checkUnbounded ray.1 ray.2
  | .both first second => do first.checkRules p w; second.checkRules p w

theorem ProgramClaim.rules_sound {p : ProgramData} {w : ProgramWitness} {claim : ProgramClaim}
    (symmetric : Symmetric p.n (p.P.to K)) (h : claim.checkRules p w = .ok ()) : claim.Holds (p.to K) := by
  induction claim with
  | kktPoint box width multipliers objective optimal unique quantities =>
    passed [checkRules] at h
    obtain ⟨uniqueness, rule, -, Z, exists_, inside, signs, value, enclosed, best⟩ := h
    obtain ⟨z, solves, hz⟩ := Existence.solutionIn (checked_of_ok uniqueness) exists_ (LcpData.covers_own K rfl)
    obtain ⟨inside, narrow⟩ := box_sound K inside
    have hx := inside.has fun j hj => hz j (Nat.lt_add_right _ hj)
    refine ⟨⟨z, _, ProgramData.kkt_of_solves K solves, hx, ProgramData.multipliers_sound signs hz,
      (ProgramData.objectiveRange_has symmetric hx).of_inside value, ?_⟩, narrow,
      Quantities.sound enclosed (fun _ _ => nofun) (LcpData.covers_own K rfl) fun _ =>
        ⟨Nat.le_add_right _ _, fun _ ⟨_, kkt⟩ => ProgramData.solves_of_kkt K kkt⟩⟩
    cases optimal
    · exact ⟨nofun, fun yes => (require_ok.mp best yes).elim⟩
    passed [if_true, checkOptimal] at best
    obtain ⟨_, -, strict, convex, only⟩ := best
    have convex := Convexity.sound K convex
    exact ⟨fun _ => ProgramData.minimises symmetric convex solves,
      fun yes _ => UniqueMinimiser.same (if_pos yes ▸ only) symmetric convex hz solves⟩
  | noKktPoint => exact ProgramData.noKktPoint K (Tree.refutes h (LcpData.covers_own K rfl))
  | infeasible =>
    have none := ProgramData.infeasible K (Tree.refutes h (LcpData.covers_own K rfl))
    exact ⟨none, fun x _ kkt => none x kkt.feasible⟩
  | unbounded => passed [checkRules] at h; exact h.elim fun _ h => ProgramData.unbounded symmetric h.2
  | both _ _ first second => exact ⟨first (then_ok.mp h).1, second (then_ok.mp h).2⟩

def ProgramClaim.check (claim : ProgramClaim) (p : ProgramData) (w : ProgramWitness) : Check Unit := do
  checkSymmetric p.n p.P
  claim.checkRules p w

theorem ProgramClaim.sound {claim : ProgramClaim} {p : ProgramData} {w : ProgramWitness}
    (h : claim.check p w = .ok ()) : claim.Holds (p.to K) :=
  rules_sound K (symmetric_of_check K (then_ok.mp h).1) (then_ok.mp h).2

end VerifiedLcp
