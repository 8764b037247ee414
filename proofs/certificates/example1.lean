/-
Run `lake build VerifiedLcp` in proofs/lean, and there `lake env lean` on this file.
Problem fingerprint (SHA-256): f8563df9d72b38f731db0d9acb3d75d3d8e5552e5e409ed0757c9995206e0e3d
-/
import VerifiedLcp.Checker
import VerifiedLcp.Rules.Layouts

namespace Certificate
open VerifiedLcp
set_option maxRecDepth 100000
set_option maxHeartbeats 0

/-- A row of a matrix lists (column, value), from 0. A bound `none` is infinite. -/
noncomputable def problem : LcpData where
  n := 4
  M := (.ofList [[(0, 8/5), (1, -1/5)],
    [(0, -1/5), (1, 8/5), (2, -1/5)],
    [(1, -1/5), (2, 8/5), (3, -1/5)],
    [(2, -1/5), (3, 8/5)]])
  q := (.ofList [-4, 3, -4, 2])
  lower := (.ofList [some (0), some (0), some (0), some (0)])
  upper := (.ofList [none, none, none, none])

noncomputable def box : BoxData :=
  (.ofList [⟨5/2, 5/2⟩,
    ⟨0, 0⟩,
    ⟨5/2, 5/2⟩,
    ⟨0, 0⟩])

/-- The proof. No statement depends on it. -/
noncomputable def witness : Witness where
  existence := some (.minmax (.ofList [5/2, 0, 5/2, 0]) (.ofList [0, 0, 0, 0]) (.ofList [1/4, 1/4, 1/4, 1/4]))
  uniqueness := some (.contraction (.ofList [4, 4, 4, 4]))

theorem main (K : Type) [OrderedField K] :
    (problem.to K).SolutionIn (box.to K) ∧
    (problem.to K).AtMostOne :=
  have holds := check_sound K (witness := witness)
    (claim := .lcp problem (.exists box (0) .global none [])) (by decide +kernel)
  ⟨holds.1, holds.2.2.1 rfl⟩

#print axioms main

end Certificate
