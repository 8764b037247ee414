/-
Run `lake build VerifiedLcp` in proofs/lean, and there `lake env lean` on this file.
Problem fingerprint (SHA-256): 1691ac0cfd04835b0e665f13070c37b1f713bd0748cacbf6295ad5dffa1239d5
-/
import VerifiedLcp.Checker
import VerifiedLcp.Rules.Layouts

namespace Certificate
open VerifiedLcp
set_option maxRecDepth 100000
set_option maxHeartbeats 0

/-- A row of a matrix lists (column, value), from 0. A bound `none` is infinite. -/
noncomputable def problem : LcpData where
  n := 7
  M := (.ofList [[(0, 1/7)],
    [(1, 2/7)],
    [(2, 3/7)],
    [(3, 4/7)],
    [(4, 5/7)],
    [(5, 6/7)],
    [(6, 1)]])
  q := (.ofList [-1, -1, -1, -1, -1, -1, -1])
  lower := (.ofList [some (0), some (0), some (0), some (0), some (0), some (0), some (0)])
  upper := (.ofList [none, none, none, none, none, none, none])

noncomputable def box : BoxData :=
  (.ofList [⟨3940649673949183/562949953421312, 3940649673949185/562949953421312⟩,
    ⟨3940649673949183/1125899906842624, 3940649673949185/1125899906842624⟩,
    ⟨2627099782632789/1125899906842624, 1313549891316395/562949953421312⟩,
    ⟨3940649673949183/2251799813685248, 3940649673949185/2251799813685248⟩,
    ⟨3152519739159347/2251799813685248, 788129934789837/562949953421312⟩,
    ⟨2627099782632789/2251799813685248, 1313549891316395/1125899906842624⟩,
    ⟨4503599627370495/4503599627370496, 4503599627370497/4503599627370496⟩])

/-- The proof. No statement depends on it. -/
noncomputable def witness : Witness where
  existence := some (.minmax (.ofList [7, 7/2, 6660489232627812778272001190764310636452817579/2854495385411919762116571938898990272765493248, 7/4, 3996293539576687666963200714458586381871690547/2854495385411919762116571938898990272765493248, 3330244616313906389136000595382155318226408789/2854495385411919762116571938898990272765493248, 1]) (.ofList [1/713623846352979940529142984724747568191373312, 1/713623846352979940529142984724747568191373312, 1/713623846352979940529142984724747568191373312, 1/713623846352979940529142984724747568191373312, 1/713623846352979940529142984724747568191373312, 1/713623846352979940529142984724747568191373312, 1/713623846352979940529142984724747568191373312]) (.ofList [2, 1, 1, 1/2, 1/2, 1/2, 1/2]))
  uniqueness := some (.contraction (.ofList [1, 1, 1, 1, 1, 1, 1]))

theorem main (K : Type) [OrderedField K] :
    (problem.to K).SolutionIn (box.to K) ∧
    (problem.to K).AtMostOne :=
  have holds := check_sound K (witness := witness)
    (claim := .lcp problem (.exists box (1/281474976710656) .global none [])) (by decide +kernel)
  ⟨holds.1, holds.2.2.1 rfl⟩

#print axioms main

end Certificate
