import VerifiedLcp.Reading.Witnesses
/-! # From the bytes of a certificate to a proved claim, and that claim in words -/
namespace VerifiedLcp

def accept (bytes : ByteArray) : Read Claim := do
  let json ← Json.parse bytes
  let claim ← Reading.claim json
  let witness ← json.field "witness" (Reading.witness claim)
  match check witness claim with
  | .ok _ => pure claim
  | .error name => reject s!"a check fails: {name}"

/-- **If the bytes are accepted, the claim that they state holds over every ordered field.** -/
theorem accept_sound (K : Type) [OrderedField K] {bytes : ByteArray} {claim : Claim} (h : accept bytes = .ok claim) :
    Json.parse bytes >>= Reading.claim = .ok claim ∧ claim.Holds K := by
  simp only [accept, bind, Except.bind] at h ⊢
  repeat' split at h
  all_goals cases h
  exact ⟨by assumption, check_sound K (congrArg Except.isOk ‹check _ claim = _›)⟩

-- The build fails if the theorem rests on anything but the three axioms of Lean's own mathematics.
/-- info: 'VerifiedLcp.accept_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms accept_sound

private def chainWords (iterates : List BoxData) : List String :=
  if iterates.length < 2 then []
  else [s!"Every solution in the first of the {iterates.length} iterates lies in the others."]

def LcpClaim.words : LcpClaim → List String
  | .exists _ _ unique guess iterates => ["It has a solution in the claimed box.", match unique with
      | .global => "It has no other solution."
      | .inBox => "No other solution lies in that box. Nothing is claimed outside it, however close."
      | .unknown => "Nothing is claimed about other solutions."] ++
    guess.toList.map (fun _ => "The guess is within the claimed distance of that solution.") ++ chainWords iterates
  | .noneInBox _ iterates => "It has no solution in the claimed box." :: chainWords iterates
  | .noSolution => ["It has no solution."]
  | .solutions points pieces complete =>
    [s!"It has the listed solutions ({points.length}) and the listed pieces of infinitely many ({pieces.length}).",
      if complete then "It has no other solution." else "Nothing is claimed about other solutions."]

def ProgramClaim.words : ProgramClaim → List String
  | .kktPoint _ _ _ _ optimal unique =>
    [s!"It has a {if optimal then "global optimum" else "KKT point"} in the claimed box.",
      "Its multipliers and its objective value lie in the claimed ranges."] ++
    if unique then ["It has no other optimum."] else []
  | .noKktPoint => ["It has no KKT point."]
  | .infeasible => ["It has no feasible point."]
  | .unbounded => ["It is unbounded."]
  | .both first second => first.words ++ second.words

def Claim.words : Claim → List String
  | .lcp p claim => s!"A linear complementarity problem (n = {p.n})." :: claim.words
  | .program p claim => s!"A quadratic program (n = {p.n}, m = {p.m})." :: claim.words

end VerifiedLcp
