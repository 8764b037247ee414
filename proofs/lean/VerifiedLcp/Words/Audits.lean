import VerifiedLcp.Claims.Audits
import VerifiedLcp.Words.Numbers
/-! # An accepted audit in words -/
namespace VerifiedLcp

/-- `backward t` names the change of the data that a backward error of t allows. -/
def Audit.words (a : Audit) (solution : String) (backward : String → String) : List String :=
  let sentence (has : Bool) (bound : Q) :=
    let t := bound.bound has
    let start := s!"It has {if has then "a" else "no"} {solution} within {t}"
    let after (change : String) :=
      s!"{start} |x| of the answer x, after {if has then "some" else "any"} change {change}. |.| is the largest entry."
    match a.measure with
    | .forward => s!"{start} of the answer x in every entry."
    | .backward => after (backward t)
    | .absolute => after s!"of w by constants of at most {t}"
  a.atMost.toList.map (sentence true) ++ a.moreThan.toList.map (sentence false)

end VerifiedLcp
