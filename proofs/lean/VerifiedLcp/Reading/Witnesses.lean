import VerifiedLcp.Checker
import VerifiedLcp.Reading.Claims
import VerifiedLcp.Rules.Layouts
/-! # Reading the witness. A fault here could not make a false claim pass. -/
namespace VerifiedLcp.Reading

def rule (j : Json) : Read String := j.field "rule" Json.toText

def unknownRule {α : Type} (name : String) : Read α := notCovered s!"the rule '{Json.shown name}'"

def distinct (n : Nat) (items : List Nat) : Bool :=
  let place := positions n items
  items.zipIdx.all fun (i, k) => place i == some k

def indexList (n : Nat) (j : Json) : Read (List Nat) := Array.toList <$> indices n j

def tree (n : Nat) : Json → Read (List Step) := Json.each fun
  | .list #[.text "split", i, c] => return .split (← index n i) (← c.toNat)
  | .list #[.text "combine", y] => .combine <$> vector n y
  | .list #[.text "solution", k] => .solution <$> k.toNat
  | .list #[.text "piece", k] => .piece <$> k.toNat
  | _ => reject "a step is unknown or malformed"

def definite (n : Nat) (j : Json) : Read MonotoneWitness := do
  let name ← rule j
  if name != "monotone" then unknownRule name
  j.only ["rule", "row_scale", "column_scale", "factor", "modulus"]
  return ⟨← j.field "row_scale" (vector n), ← j.field "column_scale" (vector n), ← j.field "factor" (matrix n n),
    ← j.field "modulus" number⟩

def uniqueness (n : Nat) (j : Json) : Read Uniqueness := do
  match ← rule j with
  | "contraction" => j.only ["rule", "weights"]; .contraction <$> j.field "weights" (vector n)
  | "tree" =>
    j.only ["rule", "solution", "tree"]
    return .tree (← j.field "solution" (vector n)) (← j.field "tree" (tree n))
  | _ => .monotone <$> definite n j

def existence (n : Nat) (j : Json) : Read Existence := do
  let vec (key : String) := j.field key (vector n)
  match ← rule j with
  | "point" => j.only ["rule", "x"]; .point <$> vec "x"
  | "minmax" =>
    j.only ["rule", "centre", "radius", "scaling"]
    return .minmax (← vec "centre") (← vec "radius") (← vec "scaling")
  | "monotone" => j.only ["rule", "centre", "distance"]; return .monotone (← vec "centre") (← j.field "distance" number)
  | "preconditioned" =>
    j.only ["rule", "centre", "radius", "free", "clamped", "matrix"]
    let free ← j.field "free" (indexList n)
    let clamped ← j.field "clamped" (indexList n)
    expect (distinct n (free ++ clamped)) "an index is repeated in free and clamped"
    let k := free.length + clamped.length
    return .preconditioned (.ofIndices n (← vec "centre") (← vec "radius") free clamped
      (← j.field "matrix" (matrix k k)))
  | "basis" =>
    j.only ["rule", "centre", "rows", "directions", "definite", "distance", "combinations"]
    let rows ← j.field "rows" (indices n)
    let k := rows.size
    expect (0 < k && rising rows.toList) "the rows must rise strictly, and there must be one"
    return .basis ⟨← vec "centre", rows, ← j.field "directions" (matrix n k), ← j.field "definite" (definite k),
      ← j.field "distance" number, (← j.optional "combinations" (matrix n k)).getD default⟩
  | other => unknownRule other

def move (n : Nat) (j : Json) : Read Move := do
  match ← rule j with
  | "minmax" =>
    j.only ["rule", "box", "matrix"]
    return .minmax (← j.optional "box" (box n)) (← j.optional "matrix" (matrix n n))
  | "split" => j.only ["rule", "index", "at"]; return .split (← j.field "index" (index n)) (← j.field "at" number)
  | "unique" => j.only ["rule", "existence"]; .unique <$> j.field "existence" (existence n)
  | "tree" =>
    j.only ["rule", "solutions", "tree"]
    return .tree (← j.field "solutions" (Json.each (vector n))) (← j.field "tree" (tree n))
  | other => unknownRule other

def lcpWitness (n : Nat) (claim : LcpClaim) (j : Json) : Read Witness := do
  j.only ["existence", "uniqueness", "exclusion", "tree", "second_points", "steps"]
  let (chain, unique) := match claim with
    | .exists _ _ unique _ iterates => (!iterates.isEmpty, unique == Unique.global)
    | .noneInBox _ iterates => (!iterates.isEmpty, !iterates.isEmpty && j.has "uniqueness")
    | _ => (false, false)
  return {
    existence := ← j.when (claim matches .exists ..) "existence" (existence n)
    uniqueness := ← j.when unique "uniqueness" (uniqueness n)
    exclusion := ← j.when (claim matches .noneInBox _ []) "exclusion" fun e => do
      e.only ["index", "scaling"]
      return (← e.field "index" (index n), ← e.field "scaling" number)
    tree := (← j.when (claim matches .noSolution | .solutions _ _ true) "tree" (tree n)).getD []
    secondPoints := (← j.when (claim matches .solutions ..) "second_points" (Json.each (vector n))).getD []
    steps := (← j.when chain "steps" (Json.each (Json.each (move n)))).getD [] }

/-- A core or a `squares` witness, waiting for its matrix. -/
def block (n : Nat) (j : Json) : Read (Nat → Mat → Convexity) := do
  match ← j.optional "rule" Json.toText with
  | none =>
    j.only ["basis", "definite", "combination"]
    let basis ← j.field "basis" (indexList n)
    let k := basis.length
    expect (rising basis) "the basis must rise strictly"
    let W ← j.when (0 < k && k < n) "combination" (matrix k (n - k))
    return (← j.when (0 < k) "definite" (definite k)).elim (fun _ _ => .zero) (.core basis · (W.getD default))
  | some "squares" =>
    j.only ["rule", "weights", "multiples", "factor"]
    let weights := (← j.optional "weights" (vector n)).getD (table n fun _ => 1)
    let multiples := aligned ((← j.optional "multiples" numbers).getD #[])
    let factor ← j.when (j.has "multiples") "factor" (matrix multiples.size n)
    return fun _ _ => .squares weights multiples.size (.ofArray multiples) (factor.getD default)
  | some other => unknownRule other

def convexity (p : ProgramData) (j : Json) : Read Convexity := do
  if (← j.optional "rule" Json.toText) != some "blocks" then return (← block p.n j) p.n p.P
  j.only ["rule", "blocks"]
  let parts ← j.field "blocks" <| Json.each fun part => do
    part.only ["indices", "convexity"]
    let listed ← part.field "indices" (indexList p.n)
    expect (!listed.isEmpty) "a block is empty"
    return (listed, ← part.field "convexity" (block listed.length))
  let order := parts.flatMap (·.1)
  expect (order.length == p.n && distinct p.n order) "each index must be in exactly one block"
  return .blocks parts p.n p.P

def programWitness (p : ProgramData) (claim : ProgramClaim) (j : Json) : Read Witness := do
  if j.has "minimum" then notCovered "the global minimum of a nonconvex program"
  j.only ["existence", "convexity", "uniqueness", "tree", "unbounded"]
  let n := p.n + p.sides.size
  let main := match claim with | .both first _ => first | _ => claim
  let point ← j.when (main matches .kktPoint ..) "existence" (existence n)
  let convex ← j.when (main matches .kktPoint (optimal := true) ..) "convexity" (convexity p)
  let combination ← j.when (main matches .kktPoint (unique := true) ..) "uniqueness" fun u => do
    u.only ["combination"]
    u.optional "combination" (vector n)
  return {
    existence := point
    convexity := convex
    uniqueness := match point, convex with
      | some (.monotone ..), some (.definite d) => some (.monotone d)
      | _, _ => none
    combination := combination.join.getD default
    tree := (← j.when (main matches .noKktPoint | .infeasible) "tree" (tree n)).getD []
    unbounded := ← j.when (claim matches .unbounded | .both ..) "unbounded" fun u => do
      u.only ["feasible", "ray"]
      return (← u.field "feasible" (existence n), ← u.field "ray" (vector p.n)) }

def witness : Claim → Json → Read Witness
  | .lcp p claim => lcpWitness p.n claim
  | .program p claim => programWitness p claim

end VerifiedLcp.Reading
