/-
Run `lake build VerifiedLcp` in proofs/lean, and there `lake env lean` on this file.
Problem fingerprint (SHA-256): b0958a1f5d35beaedc9504670b69a52e380e1585d9805fffd49a3a43010f6d39
-/
import VerifiedLcp.Checker
import VerifiedLcp.Rules.Layouts

namespace Certificate
open VerifiedLcp
set_option maxRecDepth 100000
set_option maxHeartbeats 0

/-- A row of a matrix lists (column, value), from 0. A bound `none` is infinite. -/
noncomputable def problem : LcpData where
  n := 5
  M := (.ofList [[(0, 1/5)],
    [(1, 2/5)],
    [(2, 3/5)],
    [(3, 4/5)],
    [(4, 1)]])
  q := (.ofList [-1, -1, -1, -1, -1])
  lower := (.ofList [some (0), some (0), some (0), some (0), some (0)])
  upper := (.ofList [none, none, none, none, none])

noncomputable def box : BoxData :=
  (.ofList [⟨5629499534213119/1125899906842624, 5629499534213121/1125899906842624⟩,
    ⟨5629499534213119/2251799813685248, 5629499534213121/2251799813685248⟩,
    ⟨3752999689475413/2251799813685248, 1876499844737707/1125899906842624⟩,
    ⟨5629499534213119/4503599627370496, 5629499534213121/4503599627370496⟩,
    ⟨4503599627370495/4503599627370496, 4503599627370497/4503599627370496⟩])

/-- The proof. No statement depends on it. -/
noncomputable def witness : Witness where
  existence := some (.minmax (.ofList [5, 5/2, 9514984618039732540388573129663300909218310827/5708990770823839524233143877797980545530986496, 5/4, 1]) (.ofList [1/1427247692705959881058285969449495136382746624, 1/1427247692705959881058285969449495136382746624, 1/1427247692705959881058285969449495136382746624, 1/1427247692705959881058285969449495136382746624, 1/1427247692705959881058285969449495136382746624]) (.ofList [2, 1, 1, 1/2, 1/2]))
  uniqueness := some (.contraction (.ofList [1, 1, 1, 1, 1]))

theorem main (K : Type) [OrderedField K] :
    (problem.to K).SolutionIn (box.to K) ∧
    (problem.to K).AtMostOne :=
  have holds := check_sound K (witness := witness)
    (claim := .lcp problem (.exists box (1/562949953421312) .global none [])) (by decide +kernel)
  ⟨holds.1, holds.2.2.1 rfl⟩

#print axioms main

end Certificate
