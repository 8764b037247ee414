import VerifiedLcp.Reading.Contact
import VerifiedLcp.Reading.Formulas
/-! # Reading the problem -/
namespace VerifiedLcp.Reading

def radii (n : Nat) (j : Json) : Read (Option Radii) := do
  if !j.has "M_radius" && !j.has "q_radius" then return none
  let (M, constant) ← (·.getD default) <$> j.optional "M_radius" fun R =>
    if R.has "constant" then do R.only ["constant"]; return (default, ← R.field "constant" number)
    else return (← matrix n n R, 0)
  let q := (← j.optional "q_radius" (vector n)).getD default
  expect (0 ≤ constant && (List.range n).all fun i => 0 ≤ q i && (M i).all (0 ≤ ·.2)) "a radius is negative"
  return some ⟨M, constant, q⟩

def lcp (j : Json) : Read LcpData := do
  j.only ["kind", "name", "labels", "source", "quantities", "M", "q", "lower", "upper", "M_radius", "q_radius"]
  let q ← j.field "q" numbers
  let n ← dimension 1 q.size
  description n j
  let (lower, upper) ← bounds n j
  return { n, M := ← j.field "M" (matrix n n), q := .ofArray (aligned q), lower, upper, radii := ← radii n j }

/-- A problem that is given by f has only its bounds as numbers. Also give the positions of f's entries. -/
def function (j : Json) : Read (LcpData × List Nat) := do
  j.only ["kind", "name", "labels", "source", "quantities", "nodes", "outputs", "lower", "upper"]
  let outputs ← j.field "outputs" (indices (← j.field "nodes" Json.toItems).size)
  let n ← dimension 1 outputs.size
  description n j
  let (lower, upper) ← bounds n j
  return ({ n, M := default, q := default, lower, upper }, outputs.toList)

/-- The problem without its formulas. -/
def numbersOf : Json → Json
  | .object members => .object <| (members.filter (·.1 != "formulas")).map fun (key, part) =>
    (key, if key ∈ ["M", "q", "lower", "upper"] then (part.find? "numbers").getD part else part)
  | other => other

def terms (n count : Nat) (problem : Json) (key : String) : Read (List Term) := do
  if !(problem.find? key).any (·.has "numbers") then return []
  problem.field key fun j => do
    j.only ["numbers", "rows", "columns", "formulas"]
    let rows ← j.field "rows" (indices n)
    let columns ← sized rows.size ((← j.when (key == "M") "columns" (indices n)).getD (rows.map fun _ => 0))
    let formulas ← sized rows.size (← j.field "formulas" (indices count))
    return (List.range rows.size).map fun k => ⟨rows[k]!, columns[k]!, formulas[k]!⟩

def model (j : Json) (isFunction : Bool) : Read (LcpData × Model × List Parameter) := do
  let plain := if j.has "formulas" then numbersOf j else j
  let (numbers, outputs) ← if isFunction then function plain else (·, []) <$> lcp plain
  let formulas := (← j.optional "formulas" Json.toItems).getD #[]
  let f := (← j.optional "nodes" Json.toItems).getD #[]
  let known ← parameters (formulas ++ f)
  let added := terms numbers.n formulas.size j
  return (numbers, {
    ranges := known.map fun p => (p.lo, p.hi)
    formulas := ← nodes 0 known formulas
    inM := ← added "M", inQ := ← added "q", inLower := ← added "lower", inUpper := ← added "upper"
    f := ← nodes numbers.n known f
    outputs }, known)

/-- A complementarity problem, with its parameters. -/
def problem (j : Json) : Read (ProblemData × List Parameter) := do
  match ← j.field "kind" Json.toText, j.has "formulas" with
  | "lcp", false => return (.lcp (← lcp j), [])
  | "contact", _ => return (.contact (← contact j), [])
  | "coulomb", _ => notCovered "round friction cones"
  | "game", _ => notCovered "a game"
  | "matrix", _ => notCovered "the classes of a matrix"
  | kind, _ =>
    if kind ∉ ["lcp", "nonlinear"] then notCovered s!"a problem of the kind '{Json.shown kind}'"
    let (numbers, m, known) ← model j (kind == "nonlinear")
    return (.model numbers m, known)

/-- The program as a minimisation. -/
def program (j : Json) : Read ProgramData := do
  j.only ["kind", "name", "labels", "source", "quantities", "P", "c", "A", "rows", "lower", "upper",
    "x", "constant", "sense", "row_labels"]
  let c ← j.field "c" numbers
  let n ← dimension 1 c.size
  let m ← dimension 0 (← j.field "rows" Json.toNat)
  description n j
  discard <| j.optional "row_labels" (texts m)
  let sense := (← j.optional "sense" Json.toText).getD "min"
  expect (sense ∈ ["min", "max"]) "the sense must be min or max"
  let sign : Q := if sense == "max" then -1 else 1
  let P ← j.field "P" (matrix n n)
  let (rowLower, rowUpper) ← bounds m j
  let (lower, upper) := (← j.optional "x" fun x => do x.only ["lower", "upper"]; bounds n x).getD default
  return ({ n, m, P := table n fun i => (P i).scale sign, A := ← j.field "A" (matrix m n)
            c := .ofArray ((aligned c).map (sign * ·)), constant := sign * (← j.optional "constant" number).getD 0
            lower, upper, rowLower, rowUpper, negated := sense == "max" })

end VerifiedLcp.Reading
