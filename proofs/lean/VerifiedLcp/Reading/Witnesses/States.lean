import VerifiedLcp.Reading.Witnesses.Convexity
import VerifiedLcp.Rules.Friction.States
/-! # Reading the witness of the states rule -/
namespace VerifiedLcp.Reading

def zeroRule (k : Nat) (j : Json) : Read ZeroRule := do
  let B ← j.field "matrix" (matrix k k)
  if !["weights", "squared", "definite", "distance"].any j.has then return .preconditioned B
  return .regular ⟨← j.field "weights" (vector k), B, ← j.field "squared" Json.toBool,
    ← j.field "definite" (definite k), ← j.field "distance" number⟩

/-- What a part says about one of its unknowns. -/
structure Unknown where
  (index owner : Nat)
  centre : Q
  direction : Row
  combinations : List Row
  deriving Inhabited

/-- `inequalities i` is how many of them unknown i has. -/
def statesPart (n : Nat) (inequalities : Nat → Nat) (owner : Nat) (j : Json) : Read (States.Part × List Unknown) := do
  j.only ["indices", "centre", "radius", "rows", "matrix", "combinations", "weights", "squared", "definite", "distance"]
  let listed ← j.field "indices" (indexList n)
  let index := Table.ofList listed
  let size := listed.length
  let centre ← j.field "centre" (vector size)
  let radius ← j.field "radius" (vector size)
  expect ((List.range size).all (0 ≤ radius ·)) "a radius is negative"
  let moving := (List.range size).filter (0 < radius ·)
  let k := moving.length
  let rows := (← j.field "rows" fun r => do sized k (← indices size r)).toList
  let zero ← if k == 0 then j.field "matrix" fun _ => pure (.preconditioned default) else zeroRule k j
  -- The equations come first, and then the inequalities of each unknown in turn.
  let (starts, count) := listed.foldl (fun (starts, next) i => (starts.push next, next + inequalities i)) (#[], size)
  let Y := (← j.optional "combinations" (matrix count k)).getD default
  let (slot, kept) := (positions size moving, positions size rows)
  return (⟨k, .ofList (moving.map radius), .ofList (rows.map index), zero⟩, listed.zipIdx.map fun (i, a) => {
    index := i, owner, centre := centre a
    direction := (slot a).toList.map (·, 1)
    -- A kept equation is combined with itself, which makes its range exactly 0.
    combinations := (kept a).elim (Y a) (fun r => [(r, 1)]) :: (List.range' (starts.getD a 0) (inequalities i)).map Y })

def states (c : ContactData) (j : Json) : Read States := do
  j.only ["rule", "parts", "states"]
  expect ((← rule j) == "states") "only the states rule has parts"
  let state ← j.field "states" (pattern c.n)
  let inequalities (i : Nat) := (c.law i default (state i)).elim 0 (·.2.length)
  let parts ← j.field "parts" fun parts => do
    (← parts.toItems).toList.zipIdx.mapM fun (part, owner) => statesPart c.n inequalities owner part
  let listed := parts.flatMap (·.2)
  let order := listed.map (·.index)
  expect (order.length == c.n && distinct c.n order) "each unknown must be in exactly one part"
  let (place, listed) := (positions c.n order, Table.ofList listed)
  let each {α : Type} (get : Unknown → α) := table c.n fun i => get (listed ((place i).getD 0))
  return ⟨state, each (·.centre), each (·.direction), each (·.owner), (parts.map (·.1)).toArray, each (·.combinations)⟩

end VerifiedLcp.Reading
