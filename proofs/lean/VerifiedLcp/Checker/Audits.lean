import VerifiedLcp.Checker.Problems
import VerifiedLcp.Rules.Audits.Models
import VerifiedLcp.Rules.Audits.Programs
import VerifiedLcp.Rules.Convexity.Steps
/-! # Which rules an audit needs -/
namespace VerifiedLcp

structure AuditWitness where
  settings : Settings
  point : Vec := default
  convexity : Option Convexity := none
  tree : Option (List Step) := none

def ProblemData.conditions (settings : Settings) : ProblemData → Check Conditions
  | .lcp p => p.conditions
  | .contact c => c.conditions
  | .model p m => m.conditions p settings.bits

def ProblemData.linear (settings : Settings) : ProblemData → Check Linear
  | .lcp p => do require p.radii.isNone "audit-tree-exact"; return .leading p.n p
  | .contact c => c.linear settings.lifted
  | .model p m => m.linear p settings.bits

/-- A lower bound is proved by the tree if there is one, and otherwise by `residual`. -/
def AuditWitness.refute (w : AuditWitness) (d : ProblemData) (residual : Tolerance → Check Unit) (a : Tolerance) :
    Check Unit :=
  match w.tree with
  | none => residual a
  | some steps => do Tree.check ((← d.linear w.settings).problem a) [] [] steps

def Audit.check (a : Audit) (d : ProblemData) (w : AuditWitness) : Check Unit := do
  let c ← d.conditions w.settings
  a.checkBounds c.n c w.point (w.refute d c.checkResidual)

def Audit.checkProgram (a : Audit) (p : ProgramData) (w : AuditWitness) : Check Unit := do
  checkSymmetric p.n p.P
  requireEach a.atMost.toList fun t => do
    require (0 ≤ t) "audit-nonnegative"
    let _ ← (← need w.convexity "key-missing").check p.n p.P
  let kkt := p.kkt
  let c ← kkt.conditions
  a.checkBounds p.n c w.point (w.refute (.lcp kkt) (if c.n ≤ p.n then c.checkResidual else p.checkSides c))

variable {K : Type} [OrderedField K] {a : Audit} {w : AuditWitness}

private theorem refute_sound {d : ProblemData} {residual} {a : Tolerance} {P : Problem K} {y e : Nat → K}
    (h : w.refute d residual a = .ok ()) (linear : ∀ r, d.linear w.settings = .ok r → r.Sound a P)
    (otherwise : residual a = .ok () → ¬ a.Allows P y e) : ¬ a.Allows P y e := by
  unfold AuditWitness.refute at h; split at h
  · exact otherwise h
  · exact (bind_ok.mp h).elim fun r h => (linear r h.1).forbids h.2

private theorem lcp_linear {p : LcpData} {L : Lcp K} (covers : p.Covers L) {settings : Settings} {a : Tolerance}
    (le : a.n ≤ L.n) (r : Linear) (h : (ProblemData.lcp p).linear settings = .ok r) : r.Sound a L.problem := by
  passed [ProblemData.linear, Option.isNone_iff_eq_none] at h
  exact h.2 ▸ Linear.leading_sound covers h.1 (covers.n ▸ le)

variable (K) in
theorem Audit.sound {d : ProblemData} (h : a.check d w = .ok ()) :
    d.Each fun (_ : Nat → K) P => a.Holds P.ErrorAtMost := by
  passed [check] at h; obtain ⟨c, found, h⟩ := h
  have holds {P : Problem K} (encloses : c.Enclose P)
      (linear : ∀ b : Tolerance, b.n ≤ P.n → ∀ r, d.linear w.settings = .ok r → r.Sound b P) :
      a.Holds P.ErrorAtMost := by
    rw [← P.near_eq, encloses.n]
    exact bounds_sound h encloses (Nat.le_refl _) fun b size h _ _ =>
      refute_sound h (linear b (by rw [size, encloses.n]; exact Nat.le_refl _))
        (encloses.forbids · (Nat.le_of_eq size.symm))
  cases d with
  | lcp p => exact fun _ L covers => holds (LcpData.conditions_sound found covers) fun _ => lcp_linear covers
  | contact c =>
    exact fun _ => holds (ContactData.conditions_sound K found) fun _ le _ h => ContactData.linear_sound K h le
  | model p m =>
    intro t allowed
    obtain ⟨defined, encloses⟩ := Model.conditions_sound found allowed
    exact ⟨defined, fun N covers => holds (encloses N covers) fun _ le _ h =>
      Model.linear_sound h allowed covers (Nat.le_trans le (Nat.le_of_eq covers.n))⟩

variable (K) in
theorem Audit.program_sound {p : ProgramData} (h : a.checkProgram p w = .ok ()) : a.Holds (p.to K).ErrorAtMost := by
  passed [checkProgram, Option.mem_toList] at h; obtain ⟨symmetric, convex, c, found, h⟩ := h
  have symmetric := symmetric_of_check K symmetric
  have covers := LcpData.covers_own K (p := p.kkt) rfl
  have encloses := LcpData.conditions_sound found covers
  have le : p.n ≤ p.kkt.n := Nat.le_add_right ..
  obtain ⟨upper, lower⟩ := bounds_sound h encloses (Nat.le_trans le (Nat.le_of_eq encloses.n)) fun b size h _ _ =>
    refute_sound h (lcp_linear covers (size ▸ le)) fun h => by
      split at h
      next noSides => exact encloses.forbids h (size ▸ noSides)
      · exact ProgramData.sides_forbid h encloses size
  refine ⟨fun t given => ?_, fun t given h => lower t given (ProgramData.near_of_errorAtMost symmetric h)⟩
  obtain ⟨sign, _, -, _, convex, -⟩ := convex t given
  in_field K at sign
  exact ProgramData.errorAtMost_of_near symmetric (Convexity.sound K convex) sign (upper t given)

end VerifiedLcp
