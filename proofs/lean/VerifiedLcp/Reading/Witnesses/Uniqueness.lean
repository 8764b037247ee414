import VerifiedLcp.Reading.Witnesses.Convexity
import VerifiedLcp.Reading.Witnesses.Trees
import VerifiedLcp.Rules.Uniqueness
/-! # Reading the witness of uniqueness -/
namespace VerifiedLcp.Reading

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

/-- With a witness of existence, the rule may also be `semidefinite`. -/
def uniquenessAfter (p : LcpData) (found : Option Existence) (j : Json) : Read Uniqueness := do
  if (← rule j) != "semidefinite" then return ← uniqueness p.n j
  let some found := found | reject "the rule 'semidefinite' needs a solution"
  j.only ["rule", "convexity", "multipliers"]
  return .semidefinite found (← j.field "convexity" (convexity p.n p.leastDoubled))
    (← j.optional "multipliers" (multipliers p.n))

end VerifiedLcp.Reading
