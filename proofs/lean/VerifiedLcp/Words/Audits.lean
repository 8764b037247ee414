import VerifiedLcp.Claims.Audits
import VerifiedLcp.Words.Numbers
/-! # An accepted audit in words -/
namespace VerifiedLcp

/-- A backward error changes the `data`, by at most t times their `size`. -/
def Audit.words (a : Audit) (solution data size : String) : List String :=
  let sentence (has : Bool) (bound : Q) :=
    let t := bound.bound has
    let start := s!"It has {if has then "a" else "no"} {solution} within {t}"
    let after (change : String) :=
      s!"{start} |x| of the answer x, after {if has then "some" else "any"} change {change}. |.| is the largest entry."
    match a.measure with
    | .forward => s!"{start} of the answer x in every entry."
    | .backward => after s!"of {data} by at most {t} {size}"
    | .absolute => after s!"of {data} by at most {t} in each entry"
  a.atMost.toList.map (sentence true) ++ a.moreThan.toList.map (sentence false)

end VerifiedLcp
