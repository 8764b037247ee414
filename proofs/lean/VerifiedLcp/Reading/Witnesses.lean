import VerifiedLcp.Reading.Values
import VerifiedLcp.Rules.Chains
import VerifiedLcp.Rules.Layouts
import VerifiedLcp.Rules.SolutionSet
/-! # Reading the witness of each rule. A fault here or in the folder `Witnesses` could not make a false claim pass. -/
namespace VerifiedLcp.Reading

/-- Some witnesses can be read only after a check, which tells their size. -/
def ofCheck {α : Type} (result : Check α) : Read α := result.mapError fun name => .rejected s!"a check fails: {name}"

def rule (j : Json) : Read String := j.field "rule" Json.toText

def unknownRule {α : Type} (name : String) : Read α := notCovered s!"the rule '{Json.shown name}'"

def precision (j : Json) : Read Nat := do
  let bits ← j.field "bits" Json.toNat
  expect (2 ≤ bits) "bits must be at least 2"
  return bits

def distinct (n : Nat) (items : List Nat) : Bool :=
  let place := positions n items
  items.zipIdx.all fun (i, k) => place i == some k

def indexList (n : Nat) (j : Json) : Read (List Nat) := Array.toList <$> indices n j

def tree (n : Nat) : Json → Read (List Step) := Json.each fun
  | .list #[.text "split", i, c] => return .split (← index n i) (← c.toNat)
  | .list #[.text "combine", y] => .combine <$> vector n y
  | .list #[.text "solution", k] => .solution <$> k.toNat
  | .list #[.text "piece", k] => .piece <$> k.toNat
  | .list #[.text "cut", i, place] => return .cut (← index n i) (← number place)
  | _ => reject "a step is unknown or malformed"

def trimming (n : Nat) (j : Json) : Read Trimming := do
  j.only ["box", "trims"]
  let trims ← j.field "trims" <| Json.each fun
    | .list #[.text side, i, place, steps] => do
      expect (side == "lower" || side == "upper") "the side must be lower or upper"
      return ⟨side == "upper", ← index n i, ← number place, ← tree n steps⟩
    | _ => reject "a trim is malformed"
  return ⟨← j.field "box" (box n), trims⟩

def definite (n : Nat) (j : Json) : Read MonotoneWitness := do
  let name ← rule j
  if name != "monotone" then unknownRule name
  j.only ["rule", "row_scale", "column_scale", "factor", "modulus"]
  return ⟨← j.field "row_scale" (vector n), ← j.field "column_scale" (vector n), ← j.field "factor" (matrix n n),
    ← j.field "modulus" number⟩

def multipliers (n : Nat) (j : Json) : Read Multipliers := do
  j.only ["equations", "signs"]
  return ⟨← j.field "equations" (vector n), ← j.field "signs" (vector n)⟩

def dominance (n : Nat) (j : Json) : Read Dominance := do
  if (← rule j) != "contraction" then return .monotone (← definite n j)
  j.only ["rule", "weights"]
  .contraction <$> j.field "weights" (vector n)

/-- A step for a part of size `n`, and the sizes of the parts that it puts back. -/
def pStep (n : Nat) (j : Json) : Read (PStep × List Nat) := do
  match ← rule j with
  | "triangular" =>
    j.only ["rule", "levels"]
    let groups := Groups.ofLevels n (Table.ofArray (← sized n (← j.field "levels" (indices n))))
    return (.triangular groups, ((List.range n).map groups.size).filter (1 < ·))
  | "pivot" => j.only ["rule", "index"]; return (.pivot (← j.field "index" (index n)), [n - 1, n - 1])
  | "cycle" => j.only ["rule"]; return (.cycle, [])
  | "minors" => j.only ["rule"]; return (.minors, [])
  | _ => return (.test (← dominance n j), [])

def pSteps (done : List PStep) : List Json → List Nat → Read (List PStep)
  | [], _ => pure done.reverse
  | _ :: _, [] => reject "a step finds no part left"
  | j :: rest, n :: sizes => do let (step, parts) ← pStep n j; pSteps (step :: done) rest (parts ++ sizes)

def uniqueness (n : Nat) (j : Json) : Read Uniqueness := do
  match ← rule j with
  | "contraction" => j.only ["rule", "weights"]; .contraction <$> j.field "weights" (vector n)
  | "P" => j.only ["rule", "steps"]; .P <$> j.field "steps" fun steps => do pSteps [] (← steps.toItems).toList [n]
  | "eliminated" =>
    j.only ["rule", "matrix", "uniqueness"]
    return .eliminated (← j.field "matrix" (matrix n n)) (← j.field "uniqueness" (dominance n))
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
  | "degree" =>
    j.only ["rule", "box", "shift", "solution", "tree", "faces"]
    return .degree ⟨← j.field "box" (box n), ← vec "shift", ← vec "solution", ← j.field "tree" (tree n),
      ← j.field "faces" (Json.each (tree n))⟩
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
  | "unique" =>
    j.only ["rule", "existence", "trimming"]
    return .unique (← j.field "existence" (existence n)) (← j.optional "trimming" (trimming n))
  | "tree" =>
    j.only ["rule", "solutions", "tree"]
    return .tree (← j.field "solutions" (Json.each (vector n))) (← j.field "tree" (tree n))
  | other => unknownRule other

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

def convexity (n : Nat) (P : Mat) (j : Json) : Read Convexity := do
  if (← j.optional "rule" Json.toText) != some "blocks" then return (← block n j) n P
  j.only ["rule", "blocks"]
  let parts ← j.field "blocks" <| Json.each fun part => do
    part.only ["indices", "convexity"]
    let listed ← part.field "indices" (indexList n)
    expect (!listed.isEmpty) "a block is empty"
    return (listed, ← part.field "convexity" (block listed.length))
  let order := parts.flatMap (·.1)
  expect (order.length == n && distinct n order) "each index must be in exactly one block"
  return .blocks parts n P

/-- With a witness of existence, the rule may also be `semidefinite`. -/
def uniquenessAfter (p : LcpData) (found : Option Existence) (j : Json) : Read Uniqueness := do
  if (← rule j) != "semidefinite" then return ← uniqueness p.n j
  let some found := found | reject "the rule 'semidefinite' needs a solution"
  j.only ["rule", "convexity", "multipliers"]
  return .semidefinite found (← j.field "convexity" (convexity p.n p.leastDoubled))
    (← j.optional "multipliers" (multipliers p.n))

end VerifiedLcp.Reading
