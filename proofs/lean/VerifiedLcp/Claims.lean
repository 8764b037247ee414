import VerifiedLcp.Claims.Audits
import VerifiedLcp.Claims.Complementarity
import VerifiedLcp.Claims.Lists
import VerifiedLcp.Claims.Paths
import VerifiedLcp.Claims.Programs
/-! # The claims that a certificate can make. The folder `Claims` says which statement each one stands for. -/
namespace VerifiedLcp

inductive Claim
  | lcp (problem : ProblemData) (claim : LcpClaim)
  | list (problem : ProblemData) (claim : ListClaim)
  | path (numbers : LcpData) (model : Model) (claim : PathClaim)
  | program (problem : ProgramData) (claim : ProgramClaim)
  | audit (problem : ProblemData) (claim : Audit)
  | programAudit (problem : ProgramData) (claim : Audit)

def Claim.Holds (K : Type) [OrderedField K] : Claim → Prop
  | .lcp problem claim => problem.Each fun (t : Nat → K) p => claim.Holds t p
  | .list problem claim => problem.Each fun (_ : Nat → K) p => claim.Holds p
  | .path numbers model claim => claim.Holds (numbers.to K) model
  | .program problem claim => claim.Holds (problem.to K)
  | .audit problem claim => problem.Each fun (_ : Nat → K) p => claim.Holds p.ErrorAtMost
  | .programAudit problem claim => claim.Holds (problem.to K).ErrorAtMost

end VerifiedLcp
