import VerifiedLcp.Claims.Problems
import VerifiedLcp.Rules.Convexity.SolutionSet
import VerifiedLcp.Rules.Models.AffineForms
/-! # The range of a quantity over all solutions of a monotone problem -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {p : LcpData} {Z : BoxData} {strict : Nat → Bool} {L : Lcp K} {z x : Nat → K}

/-- Multipliers for each finite end. -/
structure RangeWitness where
  (lower upper : Option Multipliers)
  deriving Inhabited

/-- c'x + d is at most the claimed end. -/
def checkEnd (p : LcpData) (s : SolutionSet) (c : Nat → Q) (d : Q) (claimed : Option Q) :
    Option Multipliers → Check Unit
  | none => require claimed.isNone "quantity-enclosed"
  | some m => do let bound ← s.largest p c m; require (claimed.all (bound + d ≤ ·)) "quantity-enclosed"

theorem KnownSolution.end_sound (a : KnownSolution p Z strict L z) {c : Nat → Q} {d e : Q} {m : Option Multipliers}
    (h : checkEnd p (p.solutionSet Z strict) c d (some e) m = .ok ()) (solves : L.Solves x) :
    (sum p.n fun j => (c j).to K * x j) + d.to K ≤ e.to K := by
  cases m <;> passed [checkEnd, Option.isNone_some, Bool.false_eq_true, Option.all_some, decide_eq_true_eq] at h
  obtain ⟨_, largest, h⟩ := h
  have := a.largest largest solves
  in_field K at h; grind only

/-- With the held unknowns as constants, the quantity is c'x + d in the first n unknowns. -/
def Enclosed.checkRange (q : Enclosed) (bits n : Nat) (parameters : List (Q × Q)) (p : LcpData) (s : SolutionSet)
    (w : RangeWitness) : Check Unit := do
  let forms ← q.nodes.forms bits n parameters fun j => if s.held j then some (s.Z j) else none
  let form := forms (q.nodes.length - 1)
  require form.coefficients.radius.isZero "range-exact"
  let column := Mat.transpose 1 n fun _ => form.coefficients.mid
  let c := table p.n fun j => if j < n then (column j).entry 0 else 0
  checkEnd p s (-c ·) (-form.constant.lo) (q.lo.map (-·)) w.lower
  checkEnd p s c form.constant.hi q.hi w.upper

theorem KnownSolution.range_sound (a : KnownSolution p Z strict L z) {q : Enclosed} {bits n : Nat}
    {parameters : List (Q × Q)} {w : RangeWitness}
    (h : q.checkRange bits n parameters p (p.solutionSet Z strict) w = .ok ()) {t y : Nat → K}
    (allowed : InRanges parameters t) (size : n ≤ p.n) (solves : L.Solves y) (same : Same n y x) : q.Holds t x := by
  passed [Enclosed.checkRange] at h
  obtain ⟨forms, found, exact, lower, upper⟩ := h
  obtain ⟨has, defined⟩ := Formulas.forms_sound found allowed (fun _ : Unit => x) fun j hj I given => by
    have hj' := Nat.lt_of_lt_of_le hj size
    split at given <;> cases given
    exact ⟨z j, a.has j hj', fun _ => same j hj ▸ a.held solves hj' ‹_›⟩
  obtain ⟨d, c, hd, hc, value⟩ := has (q.nodes.length - 1)
  generalize forms (q.nodes.length - 1) = form at *
  have linear : (sum p.n fun j => (if j < n then
      (Mat.transpose 1 n (fun _ => form.coefficients.mid) j).entry 0 else 0).to K * y j) =
      sum n fun j => c j * x j := by
    obtain ⟨k, e⟩ := Nat.exists_eq_add_of_le size
    rw [e, sum_split, sum_zero (n := k) fun j _ => by rw [if_neg (by omega), Q.to_zero, zero_mul], add_zero]
    refine sum_congr fun j hj => ?_
    have near := abs_le.mp (hc.near_mid j)
    rw [Row.to_of_isZero K exact] at near
    rw [if_pos hj, Row.to_entry, Mat.to_transpose K _ Nat.one_pos hj, same j hj]; congr 1; grind only
  refine ⟨defined (), fun e given => ?_, fun e given => ?_⟩ <;>
    obtain ⟨e, claimed, rfl⟩ := Option.map_eq_some_iff.mp given <;>
    rw [Formulas.last, show q.nodes.value t x _ = _ from value ()]
  · have := a.end_sound (e := -e) (by simpa only [claimed, Option.map_some] using lower) solves
    simp only [Q.to_neg, neg_mul, ← sum_neg, linear] at this; have := hd.1; grind only
  · have := a.end_sound (claimed ▸ upper) solves
    rw [linear] at this; have := hd.2; grind only

end VerifiedLcp
