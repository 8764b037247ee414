import VerifiedLcp.Claims.Problems
import VerifiedLcp.Rules.Friction.Reduction
import VerifiedLcp.Rules.Models.Reduction
/-! # Each problem as an LCP -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- The witness's choices for the reduction. -/
structure Settings where
  lifted : Bool := false
  bits : Nat := 0

def ProblemData.reduce (settings : Settings) : ProblemData → Check Reduction
  | .lcp p => .ok p.reduction
  | .contact c => c.reduce settings.lifted
  | .model p m => m.reduce p settings.bits

/-- To prove a statement about each problem that the data stand for, one may use its reduction. -/
theorem ProblemData.each_of_reduce {d : ProblemData} {settings : Settings} {r : Reduction}
    (h : d.reduce settings = .ok r) {statement : (Nat → K) → Problem K → Prop}
    (proves : ∀ t P, InRanges d.ranges t → P.n = d.n → r.Sound P → statement t P) : d.Each statement := by
  have free (t : Nat → K) : InRanges [] t := fun _ _ => nofun
  cases d with
  | lcp p => cases h; exact fun t L covers => proves t _ (free t) covers.n (LcpData.reduction_sound covers)
  | contact c => exact fun t => proves t _ (free t) rfl (ContactData.reduce_sound K h)
  | model p m =>
    intro t allowed
    have ⟨defined, sound⟩ := Model.reduce_sound (p := p) (bits := settings.bits) h allowed
    exact ⟨defined, fun N covers => proves t _ allowed covers.n (sound N covers)⟩

end VerifiedLcp
