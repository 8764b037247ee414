/-
Run `lake build VerifiedLcp` in proofs/lean, and there `lake env lean` on this file.
Problem fingerprint (SHA-256): add68e19111149ce8f52c264323f4a9dfacaddecc4cc286ed6e2edfd88e27723
-/
import VerifiedLcp.Checker
import VerifiedLcp.Rules.Layouts

namespace Certificate
open VerifiedLcp
set_option maxRecDepth 100000
set_option maxHeartbeats 0

/-- A row of a matrix lists (column, value), from 0. A bound `none` is infinite. -/
noncomputable def problem : LcpData where
  n := 3
  M := (.ofList [[(0, 1/3)],
    [(1, 2/3)],
    [(2, 1)]])
  q := (.ofList [-1, -1, -1])
  lower := (.ofList [some (0), some (0), some (0)])
  upper := (.ofList [none, none, none])

noncomputable def box : BoxData :=
  (.ofList [⟨3, 3⟩,
    ⟨3/2, 3/2⟩,
    ⟨1, 1⟩])

/-- The proof. No statement depends on it. -/
noncomputable def witness : Witness where
  existence := some (.minmax (.ofList [3, 3/2, 1]) (.ofList [0, 0, 0]) (.ofList [1, 1/2, 1/2]))
  uniqueness := some (.contraction (.ofList [1, 1, 1]))

theorem main (K : Type) [OrderedField K] :
    (problem.to K).SolutionIn (box.to K) ∧
    (problem.to K).AtMostOne :=
  have holds := check_sound K (witness := witness)
    (claim := .lcp problem (.exists box (0) .global none [])) (by decide +kernel)
  ⟨holds.1, holds.2.2.1 rfl⟩

#print axioms main

end Certificate
