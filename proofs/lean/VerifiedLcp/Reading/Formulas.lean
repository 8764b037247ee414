import VerifiedLcp.Claims.Problems
import VerifiedLcp.Reading.Values
/-! # Formulas, their parameters, and quantities -/
namespace VerifiedLcp.Reading

structure Parameter where
  name : String
  (lo hi : Q)
  deriving BEq

def parameter : Json → Read Parameter
  | .list #[.text name, lo, hi] => do
    let found : Parameter := ⟨name, ← number lo, ← number hi⟩
    expect (found.lo ≤ found.hi) "a parameter has an empty range"
    return found
  | _ => reject "a parameter needs a name and two ends"

/-- The parameters among these nodes, in the order of their names. -/
def parameters (nodes : Array Json) : Read (List Parameter) := do
  let all ← nodes.toList.filterMapM fun | .list #[.text "parameter", p] => some <$> parameter p | _ => pure none
  let found := all.eraseDups.mergeSort (·.name ≤ ·.name)
  expect (found.map (·.name)).Nodup "a parameter has two ranges"
  return found

def transcendental {α : Type} (what : String) : Read α :=
  notCovered s!"a formula with {what}, which is not rational and so has no meaning in a general ordered field"

/-- The node at this position, in a formula of `n` unknowns. -/
def node (n : Nat) (known : List Parameter) (position : Nat) (j : Json) : Read Node := do
  let earlier := index position
  match j with
  | .list #[.text "x", i] => .x <$> index n i
  | .list #[.text "constant", c] => .constant <$> number c
  | .list #[.text "parameter", p] =>
    let some k := known.idxOf? (← parameter p) | reject "a quantity has a parameter that the problem lacks"
    return .parameter k
  | .list #[.text "add", a, b] => return .add (← earlier a) (← earlier b)
  | .list #[.text "sub", a, b] => return .sub (← earlier a) (← earlier b)
  | .list #[.text "mul", a, b] => return .mul (← earlier a) (← earlier b)
  | .list #[.text "div", a, b] => return .div (← earlier a) (← earlier b)
  | .list #[.text "max", a, b] => return .max (← earlier a) (← earlier b)
  | .list #[.text "min", a, b] => return .min (← earlier a) (← earlier b)
  | .list #[.text "abs", a] => .abs <$> earlier a
  | .list #[.text "pow", a, exponent] =>
    let k := (← number exponent).lowestTerms
    if k.den == 1 then return .pow (← earlier a) k.num else transcendental "a root"
  | .list #[.text "pi"] => transcendental "pi"
  | .list #[.text name, _] =>
    if name ∈ ["exp", "log", "sin", "cos", "tan", "atan", "tanh"] then transcendental name
    else reject "a node is unknown or malformed"
  | _ => reject "a node is unknown or malformed"

def nodes (n : Nat) (known : List Parameter) (items : Array Json) : Read Formulas :=
  Array.toList <$> items.mapIdxM (node n known)

/-- The quantities that a problem defines, by name. -/
abbrev Named := List (String × Formulas)

def named (n : Nat) (known : List Parameter) (problem : Json) : Read Named := do
  let found ← (·.getD []) <$> problem.optional "quantities" (Json.each fun j => do
    j.only ["name", "nodes"]
    let name ← j.field "name" Json.toText
    let formula := (nodes n known (← j.field "nodes" Json.toItems)).mapError fun
      | .notCovered what => .notCovered s!"the quantity '{Json.shown name}' is {what}"
      | rejected => rejected
    return (name, ← formula))
  expect ((found.map (·.1)).Nodup && found.all (!·.2.isEmpty)) "each quantity needs nodes, and a name of its own"
  return found

/-- An object that gives some of the quantities two ends each. -/
def enclosed (defined : Named) : Json → Read (List Enclosed)
  | .object members => members.mapM fun (name, ends) => do
    let some nodes := defined.lookup name | reject s!"there is no quantity '{Json.shown name}'"
    let #[lo, hi] ← ends.toItems | reject "a pair is needed"
    return ⟨name, nodes, ← bound "-inf" lo, ← bound "inf" hi⟩
  | _ => reject "an object is needed"

def quantities (defined : Named) (claim : Json) : Read Quantities := do
  let inBox ← claim.optional "quantities" (enclosed defined)
  let ranges ← claim.optional "ranges" (enclosed defined)
  expect (inBox.isSome || ranges.isNone) "ranges need the key 'quantities'"
  return ⟨inBox.getD [], ranges.getD []⟩

end VerifiedLcp.Reading
