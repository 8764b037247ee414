import VerifiedLcp.Exact.Checks
import VerifiedLcp.Reading.Json
import VerifiedLcp.Statement.Formulas
/-! # What the theorem in a report needs, beside the checker -/
namespace VerifiedLcp

/-- The kernel reads the witness and runs the check. -/
theorem Reading.checks {α : Type} (read : Read α) (check : α → Check Unit)
    (h : read.toOption.any (fun witness => (check witness).isOk) = true) : ∃ witness, check witness = .ok () := by
  obtain ⟨witness, -, ok⟩ := (Option.any_eq_true ..).mp h
  exact ⟨witness, by cases e : check witness <;> simp_all [Except.isOk, Except.toBool]⟩

/-- Show that nodes of a list have the values that are written in the usual notation. -/
macro "write_out" nodes:ident : tactic => `(tactic|
  (unfold $nodes:ident
   repeat (rewrite [Formulas.value]; simp only [List.getElem?_cons_zero, List.getElem?_cons_succ, Option.elim,
     Node.value, Nat.reduceLT, ↓reduceIte, Q.to_neg, Q.to_div, and_self])
   repeat rewrite [Q.to_ofNat]
   all_goals and_intros <;> first | rfl | trivial))

end VerifiedLcp
