import VerifiedLcp.Rules.Trends.Nodes
/-! # The range of a quantity on one part of a path -/
namespace VerifiedLcp
open Lean.Grind
variable {K : Type} [OrderedField K] {ι : Type} {p : Precision} {F : Formulas} {I : Interval} {s t y : K}

/-- `middle + s change ± error`, for s from -1 to 1. -/
structure Band where
  (middle change error : Q)
  deriving Inhabited

/-- A range of t, and a band for each of the first `n` entries of x. -/
structure Strip where
  n : Nat
  range : Interval
  x : Nat → Band

/-- It runs from -1 to 1 as t runs through the interval, and is 0 if that is a point. -/
def Interval.position (I : Interval) (t : K) : K := (2 * t - I.lo.to K - I.hi.to K) / (I.hi.to K - I.lo.to K)

def Band.Has (B : Band) (s y : K) : Prop := abs (y - (B.middle.to K + s * B.change.to K)) ≤ B.error.to K

def Strip.Has (S : Strip) (t : K) (x : Nat → K) : Prop :=
  S.range.Has t ∧ ∀ j < S.n, (S.x j).Has (S.range.position t) (x j)

theorem Interval.Has.at_position (h : I.Has t) :
    VerifiedLcp.abs (I.position t) ≤ 1 ∧ t = I.mid.to K + I.position t * I.radius.to K := by
  simp only [Has, position, mid, radius, abs_le] at h ⊢; in_field K
  generalize I.lo.to K = a, I.hi.to K = b at *
  by_cases point : b - a = 0
  · rw [point, Field.div_eq_mul_inv _ 0, Field.inv_zero]; grind only
  have e := Field.div_mul_cancel (x := 2 * t - a - b) point
  generalize (2 * t - a - b) / (b - a) = s at e ⊢
  have := (pos_mul_sign (a := b - a) (by grind only) (1 - s)).2
  have := (pos_mul_sign (a := b - a) (by grind only) (1 + s)).2
  grind only

def Band.series (p : Precision) (B : Band) : Series :=
  .rounded p 2 ⟨[B.middle.lowestTerms, B.change.lowestTerms], B.error.lowestTerms,
    Series.common [B.middle, B.change, B.error]⟩

theorem Band.Has.series {B : Band} (h : B.Has s y) (hs : abs s ≤ 1) : (B.series p).Has s y :=
  .rounded (by simpa only [Series.Has, Polynomial.value, Q.to_lowestTerms, mul_zero, add_zero, Has] using h) hs

/-- Steps from `t (i, false)` to `t (i, true)`, within an interval. -/
abbrev Steps.within (I : Interval) (t : ι × Bool → K) (has : ∀ i, I.Has (t i)) : Steps K ι where
  h i := t (i, true) + -t (i, false)
  s i := I.position (t i)
  bounded := (Bounded.of_has fun _ => has _).add (Bounded.of_has fun _ => has _).neg
  inside i := (has i).at_position.1

namespace Strip
variable {S : Strip} {d : Dual} {x : Nat → K}

/-- From the variable of the strip to that of the interval. -/
def restrict (p : Precision) (S : Strip) (I : Interval) (a : Series) : Series :=
  let position (t : Q) := (2 * t - S.range.lo - S.range.hi) / (S.range.hi - S.range.lo)
  if I.lo == S.range.lo && I.hi == S.range.hi then a else a.after p (.through ⟨position I.lo, position I.hi⟩)

private theorem has_restrict {a : Series} (h : a.Has (S.range.position t) y) (within : I.Has t) :
    (S.restrict p I a).Has (I.position t) y := by
  simp only [restrict]; split
  next same => simp only [Bool.and_eq_true, Q.beq_iff K] at same; simpa only [Interval.position, same] using h
  refine h.after (Series.has_through ?_) within.at_position.1
  have := within.at_position.2; generalize I.position t = s at this ⊢
  simp only [Interval.position, Interval.mid, Interval.radius] at this ⊢; in_field K at this ⊢
  simp only [Field.div_eq_mul_inv _ (S.range.hi.to K - S.range.lo.to K)]
  generalize (S.range.hi.to K - S.range.lo.to K)⁻¹ = r; clear h within; grind only

/-- The quantity for t in I. Given slopes of x, it comes with its derivative. -/
def model (p : Precision) (F : Formulas) (S : Strip) (I : Interval) (slope : Option (Nat → Interval)) : Check Dual :=
  let entry (B : Band) := S.restrict p I (B.series p)
  Taylor.quantity p F ⟨S.n, ⟨.through I, slope.map fun _ => .one, true⟩,
    fun j => ⟨entry (S.x j), slope.map fun v => entry ⟨(v j).mid, 0, (v j).radius⟩, true⟩⟩

private theorem has_entry {B : Band} (has : S.Has t x) (within : I.Has t) (h : B.Has (S.range.position t) y) :
    (S.restrict p I (B.series p)).Has (I.position t) y :=
  has_restrict (h.series has.1.at_position.1) within

theorem model_value (h : S.model p F I none = .ok d) (has : S.Has t x) (within : I.Has t) :
    F.Defined (fun _ => t) x ∧ d.series.Has (I.position t) (F.last (fun _ => t) x) :=
  have ⟨model, defined⟩ := Taylor.quantity_sound (T := .within (ι := Unit) I (fun _ => t) fun _ => within)
    (t := fun _ => t) (x := fun _ => x) h
    ⟨Dual.has_still (fun _ => Series.has_through within.at_position.2) fun _ => rfl,
      fun j hj => Dual.has_still (fun _ => has_entry has within (has.2 j hj)) fun _ => rfl⟩
  ⟨defined ((), true), model.values ((), true)⟩

/-- Along the line x + t v. -/
theorem model_slope {slope : Nat → Interval} (h : S.model p F I slope = .ok d) {v : Nat → K}
    (slopes : ∀ j < S.n, (slope j).Has (v j)) (t : ι × Bool → K) (has : ∀ i, S.Has (t i) fun j => x j + t i * v j)
    (within : ∀ i, I.Has (t i)) :
    d.Has (.within I t within) fun i => F.last (fun _ => t i) fun j => x j + t i * v j := by
  refine (Taylor.quantity_sound h ⟨?_, fun j hj => ?_⟩).1
  · exact Dual.has_line (fun i => Series.has_through (within i).at_position.2) (fun _ => 1) (fun _ => Series.has_one)
      fun i => by dsimp only; grind only
  · refine Dual.has_line (fun i => has_entry (has i) (within i) ((has i).2 j hj)) (fun _ => v j)
      (fun i => has_entry (has _) (within _) ?_) fun i => by dsimp only; grind only
    simpa only [Band.Has, Q.to_zero, mul_zero, add_zero] using (slopes j hj).near_mid

/-- The cuts strictly inside the range, in order. -/
def cutsInside (S : Strip) (cuts : List Q) : List Q :=
  let rec insert (c : Q) : List Q → List Q
    | [] => [c]
    | first :: rest => if c ≤ first then c :: first :: rest else first :: insert c rest
  (cuts.filter fun c => S.range.lo < c ∧ c < S.range.hi).foldr insert []

def rangeOn (p : Precision) (F : Formulas) (S : Strip) (I : Interval) : List Q → Check Interval
  | [] => return (← S.model p F I none).series.range
  | c :: cuts => do
    let first ← S.model p F ⟨I.lo, c⟩ none
    return first.series.range.hull (← rangeOn p F S ⟨c, I.hi⟩ cuts)

/-- Holds the quantity on the strip. The cuts may be in any order, and outside the range. -/
def rangeOf (p : Precision) (F : Formulas) (cuts : List Q) (S : Strip) : Check Interval :=
  S.rangeOn p F S.range (S.cutsInside cuts)

theorem rangeOf_sound {cuts : List Q} (h : S.rangeOf p F cuts = .ok I) (has : S.Has t x) :
    F.Defined (fun _ => t) x ∧ I.Has (F.last (fun _ => t) x) := by
  have stretch {J : Interval} {d : Dual} (h : S.model p F J none = .ok d) (within : J.Has t) :=
    (model_value h has within).imp_right fun h => h.range within.at_position.1
  have within := has.1
  unfold rangeOf at h; generalize S.cutsInside cuts = inside, S.range = J at h within
  induction inside generalizing I J with
  | nil => passed [rangeOn] at h; obtain ⟨_, h, rfl⟩ := h; exact stretch h within
  | cons c rest ih =>
    passed [rangeOn] at h; obtain ⟨_, first, _, others, rfl⟩ := h
    rcases Std.le_total (a := t) (b := c.to K) with le | le
    · exact (stretch first ⟨within.1, le⟩).imp_right fun h => Interval.has_hull (.inl h)
    · exact (ih _ others ⟨le, within.2⟩).imp_right fun h => Interval.has_hull (.inr h)

end Strip
end VerifiedLcp
