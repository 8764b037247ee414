import VerifiedLcp.Reading.Values
import VerifiedLcp.Rules.Trees.Tree
/-! # Reading a tree -/
namespace VerifiedLcp.Reading

def tree (n : Nat) : Json → Read (List Step) := Json.each fun
  | .list #[.text "split", i, c] => return .split (← index n i) (← c.toNat)
  | .list #[.text "combine", y] => .combine <$> vector n y
  | .list #[.text "solution", k] => .solution <$> k.toNat
  | .list #[.text "piece", k] => .piece <$> k.toNat
  | .list #[.text "cut", i, place] => return .cut (← index n i) (← number place)
  | _ => reject "a step is unknown or malformed"

end VerifiedLcp.Reading
