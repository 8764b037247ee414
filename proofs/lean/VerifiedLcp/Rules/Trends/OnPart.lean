import VerifiedLcp.Exact.Taylor.Trends
import VerifiedLcp.Rules.Trends.Ranges
/-!
# The trend of a quantity on one part of a path

The Python checker finds the signs of the derivative, and the same signs are required here. In an ordered field they
prove the trend if the derivative stays off 0, or if its model holds each difference quotient. If the quantity is a
polynomial, its Bernstein coefficients prove it. Otherwise the range is halved, up to a limit.
-/
namespace VerifiedLcp
open Lean.Grind
attribute [local instance] Semiring.natCast
variable {K : Type} [OrderedField K] {trend : Trend} {I : Interval}

/-- A check that ends with this name has found no fault. The certificate is then not covered. -/
def trendNotCovered : String := "a trend whose derivative is only just proved to keep its sign"

namespace Strip

/-- Whether the model `d` of the quantity on I proves the trend. A higher order may show it to be a polynomial. -/
def proves (p : Precision) (F : Formulas) (trend : Trend) (S : Strip) (I : Interval) (d : Dual) : Bool :=
  let slopes := (d.slope.getD default).range
  trend.allows slopes && (d.holdsChords || slopes.inverse.isOk) ||
    (S.model { p with order := 2 * p.order + 1 } F I none).toOption.any fun exact =>
      exact.series.error == 0 && trend.ofControlPoints exact.series.terms

def provesOnHalves (p : Precision) (F : Formulas) (trend : Trend) (S : Strip) (slope : Nat → Interval) :
    (halvings : Nat) → Interval → Dual → Bool
  | 0, I, d => S.proves p F trend I d
  | halvings + 1, I, d =>
    S.proves p F trend I d || [⟨I.lo, I.mid.lowestTerms⟩, ⟨I.mid.lowestTerms, I.hi⟩].all fun half =>
      (S.model p F half slope).toOption.any (provesOnHalves p F trend S slope halvings half)

def stretches (I : Interval) : List Q → List Interval
  | [] => [I]
  | c :: cuts => ⟨I.lo, c⟩ :: stretches ⟨c, I.hi⟩ cuts

/-- For one of a part's slopes. It passes if the range is a point. -/
def checkTrend (p : Precision) (F : Formulas) (cuts : List Q) (trend : Trend) (S : Strip) (slope : Nat → Interval) :
    Check Unit :=
  requireEach (stretches S.range (S.cutsInside cuts)) fun I => if I.hi ≤ I.lo then pure () else do
    let d ← S.model p F I slope
    require (trend.allowsSlope (d.slope.getD default)) "trend-signs"
    require (S.provesOnHalves p F trend slope 12 I d) trendNotCovered

/-- From the end of one strip to the start of the next. -/
def checkJump (p : Precision) (F : Formulas) (trend : Trend) (S next : Strip) : Check Unit := do
  let before ← S.model p F (.point S.range.hi) none
  let after ← next.model p F (.point next.range.lo) none
  let allowed := if S.range.hi == next.range.lo then trend.weak else trend
  require (allowed.allows (after.series.sub p before.series).range) "trend-signs"

variable {p : Precision} {F : Formulas} {cuts : List Q} {S next : Strip} {slope : Nat → Interval} {x y v : Nat → K}

private theorem has_between {c t d : K} (first : S.Has c fun j => x j + c * v j)
    (last : S.Has d fun j => x j + d * v j) (above : c ≤ t) (below : t ≤ d) : S.Has t fun j => x j + t * v j := by
  refine ⟨⟨Std.le_trans first.1.1 above, Std.le_trans below last.1.2⟩, fun j hj => ?_⟩
  have one := first.2 j hj; have two := last.2 j hj; clear first last
  simp only [Band.Has, Interval.position, Field.div_eq_mul_inv, abs_le] at one two ⊢
  generalize (S.range.hi.to K - S.range.lo.to K)⁻¹ = r at one two ⊢
  rcases Std.le_total (a := 0) (b := v j - 2 * r * (S.x j).change.to K) with sign | sign
  · have := mul_le_mul_of_nonneg_left above sign; have := mul_le_mul_of_nonneg_left below sign; grind only
  · have sign : 0 ≤ 2 * r * (S.x j).change.to K - v j := by grind only
    have := mul_le_mul_of_nonneg_left above sign; have := mul_le_mul_of_nonneg_left below sign; grind only

/-- The quantity has the trend along the line x + t v, for as long as that is in the strip and t is in I. -/
private def Along (F : Formulas) (trend : Trend) (S : Strip) (x v : Nat → K) (I : Interval) : Prop :=
  trend.Holds (fun t => (S.Has t fun j => x j + t * v j) ∧ I.Has t)
    fun t => F.last (fun _ => t) fun j => x j + t * v j

private theorem Along.join {m : Q} (left : Along F trend S x v ⟨I.lo, m⟩) (right : Along F trend S x v ⟨m, I.hi⟩) :
    Along F trend S x v I := by
  intro c d first last lt
  by_cases before : d ≤ m.to K
  · exact left c d ⟨first.1, first.2.1, Std.le_trans (Std.le_of_lt lt) before⟩ ⟨last.1, last.2.1, before⟩ lt
  by_cases after : m.to K ≤ c
  · exact right c d ⟨first.1, after, first.2.2⟩ ⟨last.1, Std.le_trans after (Std.le_of_lt lt), last.2.2⟩ lt
  rw [Std.not_le] at before after
  have middle := has_between first.1 last.1 (Std.le_of_lt after) (Std.le_of_lt before)
  exact (left c _ ⟨first.1, first.2.1, Std.le_of_lt after⟩
      ⟨middle, Std.le_trans first.2.1 (Std.le_of_lt after), Std.le_refl _⟩ after).trans
    (right _ d ⟨middle, Std.le_refl _, Std.le_trans (Std.le_of_lt before) last.2.2⟩
      ⟨last.1, Std.le_of_lt before, last.2.2⟩ before)

private theorem along_of_slope {d : Dual} (h : S.model p F I slope = .ok d) (slopes : ∀ j < S.n, (slope j).Has (v j))
    (allowed : trend.allows (d.slope.getD default).range = true)
    (enough : d.holdsChords = true ∨ (d.slope.getD default).range.inverse.isOk = true) : Along F trend S x v I := by
  let Pair := { ends : Bool → K // ∀ b, (S.Has (ends b) fun j => x j + ends b * v j) ∧ I.Has (ends b) }
  obtain ⟨δ, has, tangent, chords⟩ := (model_slope (ι := Pair) (x := x) h slopes (fun i => i.1.val i.2)
    (fun i => (i.1.property i.2).1) fun i => (i.1.property i.2).2).tangent
  have range (i : Pair) := Series.Has.range (has i) (i.property false).2.at_position.1
  intro c e first last lt
  rcases enough with exact | margin
  · let whole : Pair := ⟨fun b => bif b then e else c, Bool.rec first last⟩
    exact Trend.relates_of_allows (c := e + -c) allowed (range whole) (by clear whole; grind only) (chords exact whole)
  obtain ⟨J, inverted⟩ : ∃ J, (d.slope.getD default).range.inverse = .ok J := by
    revert margin; cases (d.slope.getD default).range.inverse <;> simp [Except.isOk, Except.toBool]
  obtain ⟨N, fine⟩ := tangent.short_steps (length := e + -c)
    ((Bounded.of_has fun _ => last.2).add (Bounded.of_has fun _ => first.2).neg)
    (.of_has fun i => ((range i).inverse inverted).1) fun i => ((range i).inverse inverted).2
  obtain ⟨h, positive, fraction, rfl⟩ : ∃ h, 0 < h ∧ ((N + 1 : Nat) : K) * h = e + -c ∧
      e = c + ((N + 1 : Nat) : K) * h := by
    have count := OrderedRing.pos_natCast_of_pos (R := K) (N + 1) (by omega)
    clear fine range chords tangent has; generalize ((N + 1 : Nat) : K) = L at count
    have := Field.mul_inv_cancel (a := L) (by grind only)
    exact ⟨(e - c) * L⁻¹, mul_pos (by grind only) (inv_pos count), by grind only⟩
  refine Trend.relates_of_steps (f := fun t => F.last (fun _ => t) fun j => x j + t * v j) N positive
    fun t above below => ?_
  have ahead : t ≤ t + h ∧ t + h + -t = h := by clear fine range chords tangent has; grind only
  have inside (t : K) (above : c ≤ t) (below : t ≤ c + ((N + 1 : Nat) : K) * h) :=
    And.intro (has_between first.1 last.1 above below) (b := I.Has t)
      ⟨Std.le_trans first.2.1 above, Std.le_trans below last.2.2⟩
  let step : Pair := ⟨fun b => bif b then t + h else t,
    Bool.rec (inside t above (Std.le_trans ahead.1 below)) (inside _ (Std.le_trans above ahead.1) below)⟩
  obtain ⟨factor, sign, change⟩ := fine step (by rw [← fraction]; exact congrArg _ ahead.2)
  exact Trend.relates_of_allows (c := (t + h + -t) * factor) allowed (range step)
    (mul_pos (ahead.2.symm ▸ positive) sign) change

private theorem along_of_polynomial {d : Dual} (h : S.model p F I none = .ok d) (exact : (d.series.error == 0) = true)
    (controlPoints : trend.ofControlPoints d.series.terms = true) : Along F trend S x v I := by
  have value {t : K} {x : Nat → K} (has : S.Has t x ∧ I.Has t) :
      F.last (fun _ => t) x = d.series.terms.value (I.position t) := by
    have := (model_value h has.1 has.2).2
    in_field K at exact; simp only [Series.Has, exact, abs_le] at this; grind only
  intro c e first last lt
  simp only [value first, value last]
  refine Trend.relates_of_controlPoints controlPoints first.2.at_position.1 last.2.at_position.1 ?_
  have := first.2.1; have := last.2.2; clear value first last
  simp only [Interval.position, Field.div_eq_mul_inv]
  exact mul_lt_mul_of_pos_right (by grind only) (inv_pos (by grind only))

private theorem any_ok {α : Type} {found : Check α} {P : α → Bool} :
    found.toOption.any P = true ↔ ∃ a, found = .ok a ∧ P a = true := by cases found <;> simp [Except.toOption]

private theorem along_of_halves {d : Dual} {halvings : Nat} (slopes : ∀ j < S.n, (slope j).Has (v j))
    (h : S.model p F I slope = .ok d) (proved : S.provesOnHalves p F trend slope halvings I d = true) :
    Along F trend S x v I := by
  have direct {I : Interval} {d : Dual} (h : S.model p F I slope = .ok d) (proved : S.proves p F trend I d = true) :
      Along F trend S x v I := by
    simp only [proves, Bool.or_eq_true, Bool.and_eq_true, any_ok] at proved
    rcases proved with ⟨allowed, enough⟩ | ⟨_, h, exact, controlPoints⟩
    · exact along_of_slope h slopes allowed enough
    · exact along_of_polynomial h exact controlPoints
  induction halvings generalizing I d with
  | zero => exact direct h proved
  | succ halvings ih =>
    simp only [provesOnHalves, Bool.or_eq_true, List.all_cons, List.all_nil, Bool.and_eq_true, any_ok] at proved
    rcases proved with proved | ⟨⟨_, left, one⟩, ⟨_, right, two⟩, -⟩
    · exact direct h proved
    · exact (ih left one).join (ih right two)

/-- The trend holds between any two points of the strip whose chord has such a slope. -/
theorem checkTrend_sound (h : S.checkTrend p F cuts trend slope = .ok ()) {c d : K}
    (first : S.Has c x) (last : S.Has d y) (later : c < d)
    (chord : ∀ j < S.n, ∃ v, (slope j).Has v ∧ y j - x j = v * (d - c)) :
    trend.Relates (F.last (fun _ => c) x) (F.last (fun _ => d) y) := by
  obtain ⟨z, v, rfl, rfl⟩ : ∃ z v : Nat → K, x = (fun j => z j + c * v j) ∧ y = fun j => z j + d * v j := by
    clear chord; have := Field.mul_inv_cancel (a := d - c) (by grind only); generalize (d - c)⁻¹ = r at this
    refine ⟨fun j => x j - c * ((y j - x j) * r), fun j => (y j - x j) * r, ?_, ?_⟩ <;> funext j <;> grind only
  have slopes (j) (hj : j < S.n) : (slope j).Has (v j) := by
    obtain ⟨w, has, e⟩ := chord j hj; clear chord
    have := pos_mul_sign (a := d - c) (by grind only) (v j - w)
    rwa [show v j = w by dsimp only at e; grind only]
  have joined (cuts : List Q) (I : Interval) (all : ∀ J ∈ stretches I cuts, Along F trend S z v J) :
      Along F trend S z v I := by
    induction cuts generalizing I with
    | nil => exact all I (.head _)
    | cons m cuts ih => exact (all _ (.head _)).join (ih _ fun J hJ => all J (.tail _ hJ))
  refine joined (S.cutsInside cuts) S.range (fun I hI => ?_) c d ⟨first, first.1⟩ ⟨last, last.1⟩ later
  have h := requireEach_ok.mp h I hI; split at h
  next point =>
    intro c d first last lt
    have := first.2.1; have := last.2.2; in_field K at point; exfalso; clear joined slopes chord; grind only
  passed [Function.comp] at h; obtain ⟨_, modelled, -, proved⟩ := h
  exact along_of_halves slopes modelled proved

/-- Where the strips meet, the quantity may also stay as it is. -/
theorem checkJump_sound (h : S.checkJump p F trend next = .ok ()) (first : S.Has (S.range.hi.to K) x)
    (last : next.Has (next.range.lo.to K) y) :
    trend.Relates (F.last (fun _ => S.range.hi.to K) x) (F.last (fun _ => next.range.lo.to K) y) ∨
      S.range.hi.to K = next.range.lo.to K ∧
        F.last (fun _ => S.range.hi.to K) x = F.last (fun _ => next.range.lo.to K) y := by
  passed [checkJump] at h; obtain ⟨_, before, _, after, allowed⟩ := h
  have before := (model_value before first (Interval.has_point _)).2
  have after := (model_value after last (Interval.has_point _)).2
  simp only [Interval.position, Interval.point, sub_self, Field.div_eq_mul_inv, Field.inv_zero, mul_zero]
    at before after
  have inside : abs (0 : K) ≤ 1 := by rw [abs_le]; grind only
  have related := Trend.relates_of_change allowed ((after.sub before inside).range inside)
  split at related
  next meet =>
    rw [Q.beq_iff K] at meet; clear before after allowed inside
    cases trend <;> simp only [Trend.Relates, Trend.weak] at related ⊢ <;> grind only
  · exact .inl related

end Strip
end VerifiedLcp
