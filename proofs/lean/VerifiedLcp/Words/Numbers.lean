import VerifiedLcp.Claims.Problems
import VerifiedLcp.Reading.Json
/-! # Numbers, problems and quantities in words -/
namespace VerifiedLcp

def Q.exactly (a : Q) : String :=
  let g := a.num.natAbs.gcd a.den
  if a.den == g then s!"{a.num / (g : Int)}" else s!"{a.num / (g : Int)}/{a.den / g}"

def Q.isShort (a : Q) : Bool :=
  (a.num.natAbs / a.num.natAbs.gcd a.den).log2 + (a.den / a.num.natAbs.gcd a.den).log2 ≤ 64

/-- The number itself if it is short, and otherwise a decimal of about 17 digits on the side asked for. -/
def Q.bound (a : Q) (up : Bool) : String :=
  if a.isShort then a.exactly else
    let exponent : Int := ((a.num.natAbs.log2 : Int) - (a.den.log2 : Int)) * 30103 / 100000 - 17
    let numerator : Int := a.num * 10 ^ (-exponent).toNat
    let denominator : Int := (a.den : Int) * 10 ^ exponent.toNat
    -- Division by a positive integer rounds down.
    let units := if up then -(-numerator / denominator) else numerator / denominator
    let digits := (toString units.natAbs).toList
    s!"{if units < 0 then "-" else ""}{String.ofList (digits.take 1)}.{String.ofList (digits.drop 1)}e{exponent + digits.length - 1}"

def sideWords (n : Nat) (side : Bounds) (infinity : String) : Option String :=
  let ends := (List.range n).map fun i => side i
  let listed := if ends.all (· == side 0) then ends.take 1 else ends
  if listed.length > 8 || listed.any (·.any (!·.isShort)) then none else
    match listed.map fun entry => (entry.map Q.exactly).getD infinity with
    | [text] => some text
    | texts => some s!"({", ".intercalate texts})"

def boundWords (n : Nat) (lower upper : Bounds) (subject : String) : String :=
  match sideWords n lower "-inf", sideWords n upper "inf" with
  | some l, some u => s!"{l} <= {subject} <= {u}"
  | _, _ => s!"{subject} within the bounds that the certificate lists"

def boxWords (width : Q) : String :=
  "the claimed box, " ++ if width.num == 0 then "which is a single point" else s!"of width at most {width.bound true}"

def Enclosed.words (q : Enclosed) : String :=
  let ends := s!"[{q.lo.elim "-inf" (·.bound false)}, {q.hi.elim "inf" (·.bound true)}]"
  s!"the quantity '{Json.shown q.name}', as the certificate defines it, lies in {ends}"

def Quantities.words (claimed : Quantities) (solution : String) : List String :=
  claimed.inBox.map (s!"In all of that box {·.words}.") ++ claimed.ranges.map (s!"At every {solution} {·.words}.")

def LcpData.radiusWords (p : LcpData) : List String :=
  if p.radii.isSome then ["What follows holds for every M and q within the radii."] else []

/-- The problem, apart from its parameters. -/
def ProblemData.words : ProblemData → List String
  | .lcp p => s!"A linear complementarity problem (n = {p.n}), with {boundWords p.n p.lower p.upper "x"}." :: p.radiusWords
  | .contact c => [s!"A linear complementarity problem (n = {c.n}), with the certificate's factors, bounds and friction."]
  | .model p m =>
    let bounds := if m.inLower.isEmpty && m.inUpper.isEmpty then boundWords p.n p.lower p.upper "x"
      else "formulas in the bounds"
    s!"A complementarity problem (n = {p.n}) that is given by formulas, with {bounds}." :: p.radiusWords

def ProblemData.eachWords (d : ProblemData) : List String :=
  d.words ++ if d.ranges.isEmpty then [] else ["What follows holds for all values of the parameters in their ranges."]

end VerifiedLcp
