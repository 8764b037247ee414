import VerifiedLcp.Algebra.InversePowers
import VerifiedLcp.Exact.Taylor.Series
/-! # Whole powers of a Taylor model -/
namespace VerifiedLcp.Series
open Lean.Grind
variable {K : Type} [OrderedField K] {s y : K} {p : Precision} {a b : Series}

def one : Series := ⟨[1], 0, 1⟩

theorem has_one : one.Has s 1 := by
  simp only [Has, one, Polynomial.value, Q.to_one, Q.to_zero, abs_le]; grind only

/-- By squaring. The first number must be at least the exponent. -/
def power (p : Precision) (a : Series) : Nat → Nat → Series
  | 0, _ => one
  | fuel + 1, k =>
    if k = 0 then one else
      let half := power p a fuel (k / 2)
      if k % 2 = 0 then half.mul p half else (half.mul p half).mul p a

theorem Has.power (h : a.Has s y) (hs : abs s ≤ 1) {fuel k : Nat} (le : k ≤ fuel) :
    (a.power p fuel k).Has s (y ^ k) := by
  induction fuel generalizing k with
  | zero => rw [Nat.le_zero.mp le, pow_zero]; exact has_one
  | succ fuel ih =>
    unfold Series.power; split
    next zero => rw [zero, pow_zero]; exact has_one
    have half := ih (k := k / 2) (by omega)
    have square := half.mul (p := p) half hs
    rw [← Semiring.pow_add] at square
    simp only; split
    · rwa [show k / 2 + k / 2 = k by omega] at square
    · simpa only [← pow_succ, show k / 2 + k / 2 + 1 = k by omega] using square.mul (p := p) h hs

/-- From Taylor's coefficient j of y^-k to the next, where `inverse` holds 1 / y. -/
def nextCoefficient (bits k j : Nat) (inverse c : Interval) : Interval :=
  ((c.mul bits (.point (-.ofInt (k + j : Nat)))).mul bits inverse).mul bits (.point (Q.ofInt (j + 1 : Nat)).inv)

private theorem has_next {bits k j : Nat} {inverse c : Interval} {u : K} (hu : inverse.Has u)
    (h : c.Has (divided u u k j)) : (nextCoefficient bits k j inverse c).Has (divided u u k (j + 1)) := by
  rw [divided_succ]
  exact ((h.mul (Interval.has_point_iff.mpr (by rw [Q.to_neg, Q.to_ofInt_natCast]))).mul hu).mul
    (Interval.has_point_iff.mpr (by rw [Q.to_inv, Q.to_ofInt_natCast]))

/-- Horner's rule from the term j on. `near` is its coefficient at the middle, and `far` that over the range. -/
def expansion (p : Precision) (k : Nat) (step : Series) (atMiddle inverse : Interval) :
    (terms j : Nat) → (near far : Interval) → Series
  | 0, _, _, far => constant p far
  | terms + 1, j, near, far =>
    let rest := expansion p k step atMiddle inverse terms (j + 1) (nextCoefficient p.bits k j atMiddle near)
      (nextCoefficient p.bits k j inverse far)
    (rest.mul p step).add p (constant p near)

private theorem has_expansion {k terms j : Nat} {step : Series} {atMiddle inverse near far : Interval} {m u w : K}
    (hs : abs s ≤ 1) (hu : m * u = 1) (hw : y * w = 1) (sign : 0 < u * w) (stepped : step.Has s (y - m))
    (middle : atMiddle.Has u) (inverses : inverse.Has u ∧ inverse.Has w) (hnear : near.Has (divided u u k j))
    (hfar : far.Has (divided u u k j) ∧ far.Has (divided w w k j)) :
    (expansion p k step atMiddle inverse terms j near far).Has s (divided u w k j) := by
  induction terms generalizing j near far with
  | zero =>
    have := divided_between sign k j
    refine has_constant ?_ hs
    clear hs hu hw sign stepped middle inverses hnear; simp only [Interval.Has] at *; grind
  | succ terms ih =>
    rw [divided_step hu hw]
    exact ((ih (has_next middle hnear) ⟨has_next inverses.1 hfar.1, has_next inverses.2 hfar.2⟩).mul stepped hs).add
      (has_constant hnear hs) hs

def middle (a : Series) : Q := (a.terms.headD 0).lowestTerms

/-- It holds the values and the point about which Taylor's formula is taken. -/
def span (a : Series) : Interval := a.range.hull (.point a.middle)

private theorem Has.span (h : a.Has s y) (hs : abs s ≤ 1) : a.span.Has y ∧ a.span.Has (a.middle.to K) :=
  ⟨Interval.has_hull (.inl (h.range hs)), Interval.has_hull (.inr (Interval.has_point _))⟩

def pow (p : Precision) (a : Series) : Int → Check Series
  | (k : Nat) => .ok (a.power p k k)
  | .negSucc k => do
    let inverse ← a.span.inverse
    let far ← a.span.pow p.bits (.negSucc k)
    if a.size = 1 then return constant p far
    let near ← (Interval.point a.middle).pow p.bits (.negSucc k)
    let step := a.sub p (constant p (.point a.middle))
    return expansion p (k + 1) step (.point a.middle.inv) inverse (p.order + 1) 0 near far

theorem inverse_of_pow {k : Int} (h : a.pow p k = .ok b) (negative : k < 0) :
    ∃ I : Interval, ∀ s y : K, a.Has s y → abs s ≤ 1 → I.Has y⁻¹ ∧ y ≠ 0 := by
  obtain ⟨k, rfl⟩ := Int.eq_negSucc_of_lt_zero negative
  obtain ⟨I, inverted, -⟩ := bind_ok.mp h
  exact ⟨I, fun s y has hs => (has.span hs).1.inverse inverted⟩

theorem Has.pow {k : Int} (has : a.Has s y) (hs : abs s ≤ 1) (h : a.pow p k = .ok b) : b.Has s (y ^ k) := by
  match k with
  | (k : Nat) => cases h; exact Field.zpow_natCast y k ▸ has.power hs (Nat.le_refl k)
  | .negSucc k =>
    obtain ⟨inverse, inverted, h⟩ := bind_ok.mp h
    obtain ⟨far, powered, h⟩ := bind_ok.mp h
    obtain ⟨hy, hm⟩ := has.span hs
    split at h
    · cases h; exact has_constant (hy.pow powered).1 hs
    obtain ⟨near, atMiddle, h⟩ := bind_ok.mp h
    obtain rfl := pure_ok.mp h
    have point : (Interval.point a.middle).Has (a.middle.to K) := Interval.has_point _
    have sign : 0 < (a.middle.to K)⁻¹ * y⁻¹ := by
      passed [Interval.inverse] at inverted; have sides := inverted.1; in_field K at sides
      rw [← Field.inv_mul]; refine inv_pos ((mul_sign _ _).1.mpr ?_)
      clear inverted powered atMiddle h point has hs; unfold Interval.Has at hy hm; grind only
    have start (u w : K) : divided u w⁻¹ (k + 1) 0 = w ^ Int.negSucc k := by rw [divided, zpow_negSucc]
    rw [← start (a.middle.to K)⁻¹]
    refine has_expansion hs (Field.mul_inv_cancel (hm.inverse inverted).2)
      (Field.mul_inv_cancel (hy.inverse inverted).2) sign (has.sub (has_constant point hs) hs)
      (Interval.has_point_iff.mpr (Q.to_inv K _).symm) ⟨(hm.inverse inverted).1, (hy.inverse inverted).1⟩ ?_ ?_ <;>
      simp only [start]
    · exact (point.pow atMiddle).1
    · exact ⟨(hm.pow powered).1, (hy.pow powered).1⟩

end VerifiedLcp.Series
