import VerifiedLcp.Exact.Taylor.Powers
import VerifiedLcp.Exact.Taylor.Tangents
/-! # Taylor models of a value and of its derivative -/
namespace VerifiedLcp
open Lean.Grind
attribute [local instance] Semiring.natCast Ring.intCast
variable {K : Type} [OrderedField K] {ι : Type} {p : Precision}

/-- The model of a derivative, or `none` for a value that does not depend on t. -/
abbrev Slope := Option Series

namespace Slope
variable {a b : Slope} {s y z : K}

def Has (a : Slope) (s y : K) : Prop := (a.getD default).Has s y

theorem eq_zero (h : Has none s y) : y = 0 := Series.Has.eq_zero h rfl

def neg (a : Slope) : Slope := a.map Series.neg

def add (p : Precision) : Slope → Slope → Slope
  | none, b => b
  | a, none => a
  | some a, some b => a.add p b

def mul (p : Precision) (a : Slope) (factor : Series) : Slope := a.map (·.mul p factor)

theorem Has.neg (h : a.Has s y) : a.neg.Has s (-y) := by cases a <;> exact Series.Has.neg h

theorem Has.add (ha : a.Has s y) (hb : b.Has s z) (hs : abs s ≤ 1) : (a.add p b).Has s (y + z) :=
  match a, b with
  | none, _ => by rwa [eq_zero ha, zero_add, Slope.add]
  | some _, none => by rw [eq_zero hb, add_zero]; exact ha
  | some _, some _ => Series.Has.add ha hb hs

theorem Has.mul {c : Series} (ha : a.Has s y) (hc : c.Has s z) (hs : abs s ≤ 1) : (a.mul p c).Has s (y * z) :=
  match a with
  | none => by rw [eq_zero ha, zero_mul]; exact Series.has_zero
  | some _ => Series.Has.mul ha hc hs

end Slope

/-- A family of steps in t, with their lengths h. The models' variable is s at their starts (`false`) and ends. -/
structure Steps (K ι : Type) [OrderedField K] where
  h : ι → K
  s : ι × Bool → K
  bounded : Bounded h
  inside : ∀ i, abs (s i) ≤ 1

structure Dual where
  series : Series
  slope : Slope
  /-- The slope holds each difference quotient as well, as for a kink of affine functions. -/
  holdsChords : Bool

namespace Dual
variable {T : Steps K ι} {a b d : Dual} {f g : ι × Bool → K}

structure Has (a : Dual) (T : Steps K ι) (f : ι × Bool → K) : Prop where
  values : ∀ i, a.series.Has (T.s i) (f i)
  tangent : ∃ δ, (∀ i, a.slope.Has (T.s (i, false)) (δ i)) ∧
    Tangent T.h (fun i => f (i, false)) (fun i => f (i, true)) δ ∧
    (a.holdsChords = true → ∀ i, f (i, true) = f (i, false) + T.h i * δ i)

private theorem bounded {S : Series} {r : ι → K} (h : ∀ i, S.Has (T.s (i, false)) (r i)) : Bounded r :=
  .of_has fun i => (h i).range (T.inside _)

theorem has_line {S : Series} {slope : Slope} (values : ∀ i, S.Has (T.s i) (f i)) (δ : ι → K)
    (slopes : ∀ i, slope.Has (T.s (i, false)) (δ i)) (line : ∀ i, f (i, true) = f (i, false) + T.h i * δ i) :
    Has ⟨S, slope, true⟩ T f :=
  ⟨values, δ, slopes, .of_line T.bounded (bounded fun _ => values _) (bounded slopes) line, fun _ => line⟩

theorem has_still {S : Series} (values : ∀ i, S.Has (T.s i) (f i)) (same : ∀ i, f (i, true) = f (i, false)) :
    Has ⟨S, none, true⟩ T f :=
  has_line values (fun _ => 0) (fun _ => Series.has_zero) fun i => by rw [mul_zero, add_zero, same]

def neg (a : Dual) : Dual := ⟨a.series.neg, a.slope.neg, a.holdsChords⟩

theorem Has.neg : a.Has T f → a.neg.Has T fun i => -f i
  | ⟨values, _, slopes, tangent, chords⟩ =>
    ⟨fun i => (values i).neg, _, fun i => (slopes i).neg, tangent.neg, fun h i => by rw [chords h i]; grind only⟩

def add (p : Precision) (a b : Dual) : Dual :=
  ⟨a.series.add p b.series, a.slope.add p b.slope, a.holdsChords && b.holdsChords⟩

theorem Has.add : a.Has T f → b.Has T g → (a.add p b).Has T fun i => f i + g i
  | ⟨values, _, slopes, tangent, chords⟩, ⟨values', _, slopes', tangent', chords'⟩ =>
    ⟨fun i => (values i).add (values' i) (T.inside _), _, fun i => (slopes i).add (slopes' i) (T.inside _),
      tangent.add tangent', fun h i => by
        have h := Bool.and_eq_true_iff.mp h; rw [chords h.1 i, chords' h.2 i]; grind only⟩

def isFlat (a : Dual) : Bool := a.holdsChords && (a.slope.getD default).isZero

def mul (p : Precision) (a b : Dual) : Dual :=
  ⟨a.series.mul p b.series, (a.slope.mul p b.series).add p (b.slope.mul p a.series),
    a.isFlat && (a.series.isZero || b.holdsChords) || b.isFlat && (b.series.isZero || a.holdsChords)⟩

theorem Has.mul : a.Has T f → b.Has T g → (a.mul p b).Has T fun i => f i * g i
  | ⟨values, _, slopes, tangent, chords⟩, ⟨values', _, slopes', tangent', chords'⟩ => by
    have inside := T.inside
    refine ⟨fun i => (values i).mul (values' i) (inside _), _, fun i => ((slopes i).mul (values' _) (inside _)).add
      ((slopes' i).mul (values _) (inside _)) (inside _), tangent.mul tangent', fun h i => ?_⟩
    simp only [Dual.mul, isFlat, Bool.and_eq_true, Bool.or_eq_true] at h
    rcases h with ⟨⟨own, flat⟩, other⟩ | ⟨⟨own, flat⟩, other⟩
    · rw [chords own i, Series.Has.eq_zero (slopes i) flat]
      rcases other with zero | other <;> first | rw [(values (i, false)).eq_zero zero] | rw [chords' other i]
      all_goals grind only
    · rw [chords' own i, Series.Has.eq_zero (slopes' i) flat]
      rcases other with zero | other <;> first | rw [(values' (i, false)).eq_zero zero] | rw [chords other i]
      all_goals grind only

/-- The derivative of y^k. -/
def powerRule (p : Precision) (a : Series) (k : Int) : Check Series :=
  if k = 0 then .ok default else return (Series.constant p (.point (.ofInt k))).mul p (← a.pow p (k - 1))

private theorem has_powerRule {S R : Series} {k : Int} {s y : K} (h : powerRule p S k = .ok R) (has : S.Has s y)
    (hs : abs s ≤ 1) : R.Has s ((k : K) * y ^ (k - 1)) := by
  unfold powerRule at h; split at h
  next zero => cases h; rw [zero, Ring.intCast_zero, zero_mul]; exact Series.has_zero
  obtain ⟨_, powered, h⟩ := bind_ok.mp h
  obtain rfl := pure_ok.mp h
  refine (Series.has_constant (Interval.has_point_iff.mpr ?_) hs).mul (has.pow hs powered) hs
  simp only [Q.to, Q.ofInt, Semiring.natCast_one, Field.div_eq_mul_inv, Field.inv_one, mul_one]

def pow (p : Precision) (a : Dual) (k : Int) : Check Dual := do
  let series ← a.series.pow p k
  let factor ← if a.slope.isSome then powerRule p a.series k else pure default
  return ⟨series, a.slope.mul p factor, a.isFlat || k == 0 || k == 1 && a.holdsChords⟩

theorem Has.pow {k : Int} (h : a.pow p k = .ok d) :
    a.Has T f → (d.Has T fun i => f i ^ k) ∧ ∀ i, k < 0 → f i ≠ 0
  | ⟨values, δ, slopes, tangent, chords⟩ => by
    obtain ⟨series, powered, h⟩ := bind_ok.mp h
    have inverses (negative : k < 0) : ∃ I : Interval, ∀ i, I.Has (f i)⁻¹ ∧ f i ≠ 0 :=
      (Series.inverse_of_pow powered negative).imp fun _ all i => all _ _ (values i) (T.inside i)
    obtain ⟨slope, rfl, has⟩ : ∃ slope, d = ⟨series, slope, a.isFlat || k == 0 || k == 1 && a.holdsChords⟩ ∧
        ∀ i, slope.Has (T.s (i, false)) (δ i * ((k : K) * f (i, false) ^ (k - 1))) := by
      split at h <;> obtain ⟨factor, found, h⟩ := bind_ok.mp h <;> cases h <;> refine ⟨_, rfl, fun i => ?_⟩
      · exact (slopes i).mul (has_powerRule found (values _) (T.inside _)) (T.inside _)
      · rw [show a.slope = none by simpa using ‹¬ a.slope.isSome = true›] at slopes ⊢
        rw [Slope.eq_zero (slopes i), zero_mul]; exact Series.has_zero
    refine ⟨⟨fun i => (values i).pow (T.inside i) powered, _, has,
      tangent.zpow k fun negative => (inverses negative).imp fun _ all _ => ⟨all _, all _⟩, fun linear i => ?_⟩,
      fun i negative => (inverses negative).elim fun _ all => (all i).2⟩
    simp only [isFlat, Bool.or_eq_true, Bool.and_eq_true, beq_iff_eq] at linear
    rcases linear with (⟨own, flat⟩ | rfl) | ⟨rfl, own⟩
    · simp only [chords own i, Series.Has.eq_zero (slopes i) flat, mul_zero, zero_mul, add_zero]
    · simp only [Field.zpow_zero, Ring.intCast_zero, mul_zero, zero_mul, add_zero]
    · simp only [Field.zpow_one, Int.sub_self, Field.zpow_zero, Ring.intCast_one, mul_one, chords own i]

/-- The smaller or the larger of two. If that is undetermined, the derivative lies between theirs. -/
def kink (p : Precision) (isMin : Bool) (a b : Dual) : Dual :=
  let I := (a.series.sub p b.series).range
  if 0 ≤ I.lo then (if isMin then b else a) else if I.hi ≤ 0 then (if isMin then a else b) else
    ⟨b.series.add p (.constant p (if isMin then ⟨I.lo, 0⟩ else ⟨0, I.hi⟩)),
      b.slope.add p ((a.slope.add p b.slope.neg).mul p (.constant p ⟨0, 1⟩)), a.holdsChords && b.holdsChords⟩

private theorem kink_change (isMin : Bool) (y z y' z' : K) : ∃ θ, (⟨0, 1⟩ : Interval).Has θ ∧
    (if isMin then min z z' else max z z') - (if isMin then min y y' else max y y') =
      z' - y' + (z - y - (z' - y')) * θ := by
  obtain ⟨θ, has, e⟩ := exists_share (y := z - y - (z' - y'))
    (x := (if isMin then min z z' else max z z') - (if isMin then min y y' else max y y') - (z' - y'))
    (by cases isMin <;> grind (splits := 30))
  exact ⟨θ, by simpa [Interval.Has] using has, by rw [← e]; grind only⟩

theorem Has.kink (ha : a.Has T f) (hb : b.Has T g) (isMin : Bool) :
    (kink p isMin a b).Has T fun i => if isMin then min (f i) (g i) else max (f i) (g i) := by
  have inside := T.inside
  have range (i) := ((ha.values i).sub (p := p) (hb.values i) (inside i)).range (inside i)
  unfold Dual.kink; generalize (a.series.sub p b.series).range = I at range
  have ordered {y z : K} (h : y ≤ z) : min y z = y ∧ min z y = y ∧ max y z = z ∧ max z y = z := by
    clear range inside; grind
  simp only; split
  next sign =>
    have sides (i) := ordered (y := g i) (z := f i) (by have := (range i).1; in_field K at sign; grind only)
    cases isMin <;> simpa [sides]
  split
  next sign =>
    have sides (i) := ordered (y := f i) (z := g i) (by have := (range i).2; in_field K at sign; grind only)
    cases isMin <;> simpa [sides]
  rename_i low high
  have values (i) : (b.series.add p (.constant p (if isMin then ⟨I.lo, 0⟩ else ⟨0, I.hi⟩))).Has (T.s i)
      (if isMin then min (f i) (g i) else max (f i) (g i)) := by
    rw [show (if isMin then min (f i) (g i) else max (f i) (g i)) =
      g i + ((if isMin then min (f i) (g i) else max (f i) (g i)) - g i) by grind only]
    refine (hb.values i).add (Series.has_constant ?_ (inside i)) (inside i)
    have := range i; in_field K at low high; clear range ordered inside
    cases isMin <;> simp only [Interval.Has, if_true, if_false, Bool.false_eq_true, Q.to_zero] at this ⊢ <;> grind
  obtain ⟨_, slopes, tangent, chords⟩ := ha.tangent
  obtain ⟨_, slopes', tangent', chords'⟩ := hb.tangent
  obtain ⟨θ, weights⟩ := Classical.skolem.mp fun i =>
    kink_change isMin (f (i, false)) (f (i, true)) (g (i, false)) (g (i, true))
  refine ⟨values, _, fun i => (slopes' i).add (((slopes i).add (slopes' i).neg (inside _)).mul
    (Series.has_constant (weights i).1 (inside _)) (inside _)) (inside _),
    tangent.mean tangent' (.of_has fun i => (weights i).1) (bounded fun _ => values _) fun i => (weights i).2,
    fun h i => ?_⟩
  have h := Bool.and_eq_true_iff.mp h
  have := (weights i).2; have := chords h.1 i; have := chords' h.2 i
  clear weights chords chords' slopes slopes' values range ordered inside
  generalize (if isMin then min (f (i, true)) _ else _) = w, (if isMin then min (f (i, false)) _ else _) = v at *
  grind only

end Dual
end VerifiedLcp
