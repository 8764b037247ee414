import VerifiedLcp.Checker.Boxes
import VerifiedLcp.Checker.Quantities
import VerifiedLcp.Claims.Complementarity
import VerifiedLcp.Rules.Friction.States
/-! # The claim that the states rule can prove: a solution in a box, with nothing on other solutions -/
namespace VerifiedLcp

def LcpClaim.checkStates (states : States) (bits : Nat) : ProblemData → LcpClaim → Check Unit
  | .contact c, .exists box width .unknown guess [] ⟨inBox, []⟩ => do
    checkBox c.n (← states.check c) box width
    checkGuess c.n box guess
    Quantities.checkInBox inBox bits c.n [] box
  | _, _ => .error "states-not-unique"

theorem LcpClaim.states_sound (K : Type) [OrderedField K] {states : States} {bits : Nat} {d : ProblemData}
    {claim : LcpClaim} (h : claim.checkStates states bits d = .ok ()) :
    d.Each fun (t : Nat → K) P => claim.Holds t P := by
  unfold checkStates at h; split at h
  case h_2 => contradiction
  passed [] at h; obtain ⟨X, found, inside, near, enclosed⟩ := h
  obtain ⟨x, solves, hx⟩ := States.sound K found
  obtain ⟨inside, narrow⟩ := box_sound K inside
  exact fun t => ⟨⟨x, solves, inside.has hx⟩, narrow, nofun, nofun, guess_sound K near, trivial,
    Quantities.inBox_sound enclosed fun _ _ => nofun, nofun⟩

end VerifiedLcp
