import VerifiedLcp.Checker
import VerifiedLcp.Reading.Claims
import VerifiedLcp.Reading.Witnesses.Audits
import VerifiedLcp.Reading.Witnesses.Complementarity
import VerifiedLcp.Reading.Witnesses.Paths
import VerifiedLcp.Reading.Witnesses.Programs
/-! # From the bytes of a certificate to a proved claim -/
namespace VerifiedLcp

def Reading.witness : (claim : Claim) → Json → Read claim.Witness
  | .lcp problem claim => lcpWitness problem claim
  | .list problem claim => listWitness problem claim
  | .path numbers model claim => pathWitness numbers model claim
  | .program problem claim => programWitness problem claim
  | .audit problem claim => auditWitness problem.n problem none claim
  | .programAudit problem claim => auditWitness problem.n (.lcp problem.kkt) problem claim

def accept (bytes : ByteArray) : Read Claim := do
  let json ← Json.parse bytes
  let claim ← Reading.claim json
  let witness ← json.field "witness" (Reading.witness claim)
  match claim.check witness with
  | .ok _ => pure claim
  | .error name => if name == trendNotCovered then notCovered name else reject s!"a check fails: {name}"

/-- **If the bytes are accepted, the claim that they state holds over every ordered field.** -/
theorem accept_sound (K : Type) [OrderedField K] {bytes : ByteArray} {claim : Claim} (h : accept bytes = .ok claim) :
    Json.parse bytes >>= Reading.claim = .ok claim ∧ claim.Holds K := by
  simp only [accept, bind, Except.bind] at h ⊢
  repeat' split at h
  all_goals cases h
  exact ⟨by assumption, check_sound K ‹claim.check _ = _›⟩

-- The build fails if the theorem rests on anything but the three axioms of Lean's own mathematics.
/-- info: 'VerifiedLcp.accept_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms accept_sound

end VerifiedLcp
