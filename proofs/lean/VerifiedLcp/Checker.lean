import VerifiedLcp.Checker.Audits
import VerifiedLcp.Checker.Complementarity
import VerifiedLcp.Checker.Lists
import VerifiedLcp.Checker.Paths
import VerifiedLcp.Checker.Programs
import VerifiedLcp.Claims
/-! # The checker, and its theorem `check_sound` -/
namespace VerifiedLcp

/-- No statement depends on the witness, so it need not be read faithfully. -/
def Claim.Witness : Claim → Type
  | .lcp .. => LcpWitness
  | .list .. => ListWitness
  | .path .. => PathWitness
  | .program .. => ProgramWitness
  | .audit .. | .programAudit .. => AuditWitness

def Claim.check : (claim : Claim) → claim.Witness → Check Unit
  | .lcp problem claim => claim.check problem
  | .list problem claim => claim.check problem
  | .path numbers model claim => claim.check numbers model
  | .program problem claim => claim.check problem
  | .audit problem claim => claim.check problem
  | .programAudit problem claim => claim.checkProgram problem

/-- **If the checker accepts, the claim holds over every ordered field.** -/
theorem check_sound (K : Type) [OrderedField K] : {claim : Claim} → {witness : claim.Witness} →
    claim.check witness = .ok () → claim.Holds K
  | .lcp .., _ => LcpClaim.sound K
  | .list .., _ => ListClaim.sound K
  | .path .., _ => PathClaim.sound K
  | .program .., _ => ProgramClaim.sound K
  | .audit .., _ => Audit.sound K
  | .programAudit .., _ => Audit.program_sound K

end VerifiedLcp
