import VerifiedLcp.Exact.Data
import VerifiedLcp.Exact.Rounding
/-! # Bounds that are known only within an error: z has their midpoints as bounds, and x lies near z -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- The bounds of one entry of z, and how far those of x may be from them. -/
structure Ends where
  (lower upper : Option Q)
  (lowerError upperError : Q)

namespace Ends
variable (e : Ends)

/-- A bound on abs(x - z). -/
def error : Q := max e.lowerError e.upperError

/-- 1 / (upper - lower), or 0 if the bounds are equal or one is infinite. -/
def rate : Q := match e.lower, e.upper with
  | some l, some u => (u - l).inv
  | _, _ => 0

/-- The increasing affine map from z to x, if the bounds of x are off by `low` and `high`. -/
def move (low high z : K) : K :=
  z + (if e.lower.isSome then low else high) + (high - low) * e.rate.to K * (z - (e.lower.getD 0).to K)

/-- `l` and `u` are the bounds of x. -/
structure Fits (l u : Option K) (low high : K) : Prop where
  lower : l = e.lower.map (·.to K + low)
  upper : u = e.upper.map (·.to K + high)
  near : abs low ≤ e.lowerError.to K ∧ abs high ≤ e.upperError.to K
  ordered : ∀ l u, e.lower = some l → e.upper = some u →
    l.to K + e.lowerError.to K < u.to K - e.upperError.to K ∨ l.to K = u.to K ∧ low = high

/-- From an interval for z to one for x. -/
def image (Z : Interval) : Interval :=
  let error := if e.lower.any (Z.hi ≤ ·) then e.lowerError else if e.upper.any (· ≤ Z.lo) then e.upperError else e.error
  ⟨Z.lo - error, Z.hi + error⟩

/-- Bounds on the size of the two coefficients of x - z. -/
def slope (bits : Nat) : Q :=
  let exact := (e.lowerError + e.upperError) * e.rate
  if exact == 0 then 0 else exact.dyadic bits true

def shift (bits : Nat) : Q := e.error + e.slope bits * (e.lower.getD 0).abs

variable {e} {l u : Option K} {low high z w : K}

theorem move_sub (z z' : K) : e.move low high z - e.move low high z' = (1 + (high - low) * e.rate.to K) * (z - z') := by
  unfold move; grind

namespace Fits
variable (h : e.Fits l u low high)
include h

/-- The rate is 0, or else the bounds are apart. -/
private theorem rate_cases : e.rate.to K = 0 ∧ (e.lower.isSome → e.upper.isSome → low = high) ∨
    ∃ a b, e.lower = some a ∧ e.upper = some b ∧ 0 < e.rate.to K ∧ e.rate.to K * (b.to K - a.to K) = 1 ∧
      a.to K + low < b.to K + high := by
  unfold rate; split
  next a b lower upper =>
    have near := h.near; simp only [abs_le] at near; simp only [Q.to_inv, Q.to_sub]
    rcases h.ordered a b lower upper with apart | equal
    · have gap : 0 < b.to K - a.to K := by grind
      exact .inr ⟨a, b, lower, upper, inv_pos gap, Lean.Grind.Field.inv_mul_cancel (by grind), by grind⟩
    · exact .inl ⟨by rw [equal.1, sub_self, Lean.Grind.Field.inv_zero], fun _ _ => equal.2⟩
  next other => exact .inl ⟨Q.to_zero K, by simp only [Option.isSome_iff_exists]; grind⟩

theorem rises : 0 < 1 + (high - low) * e.rate.to K := by
  rcases h.rate_cases with zero | ⟨a, b, -, -, positive, inverse, apart⟩
  · rw [zero.1]; grind
  · have := mul_pos positive (show 0 < b.to K + high - (a.to K + low) by grind); grind

theorem move_ends : (∀ a, e.lower = some a → e.move low high (a.to K) = a.to K + low) ∧
    ∀ b, e.upper = some b → e.move low high (b.to K) = b.to K + high := by
  refine ⟨fun a lower => by simp only [move, lower, Option.isSome, Option.getD]; grind, fun b upper => ?_⟩
  rcases h.rate_cases with zero | ⟨a, b', lower, upper', -, inverse, -⟩
  · simp only [move, zero.1]; have := zero.2; rw [upper] at this; grind
  · cases upper.symm.trans upper'; simp only [move, lower, Option.isSome, Option.getD]; grind

theorem move_le {z z' : K} : e.move low high z ≤ e.move low high z' ↔ z ≤ z' := by
  have := (pos_mul_sign h.rises (z - z')).1; rw [← move_sub] at this; grind

theorem complementary_iff :
    Complementary (e.lower.map (Q.to K)) (e.upper.map (Q.to K)) z w ↔ Complementary l u (e.move low high z) w := by
  have equal (a : K) : e.move low high a = e.move low high z ↔ a = z := by
    have := h.move_le (z := a) (z' := z); have := h.move_le (z := z) (z' := a); grind
  have lower : l = e.lower.map fun a => e.move low high (a.to K) := by
    rw [h.lower]; exact Option.map_congr fun a given => (h.move_ends.1 a given).symm
  have upper : u = e.upper.map fun b => e.move low high (b.to K) := by
    rw [h.upper]; exact Option.map_congr fun b given => (h.move_ends.2 b given).symm
  rw [lower, upper]; cases e.lower <;> cases e.upper <;> simp [Complementary, Between, h.move_le, equal]

theorem onto (x : K) : ∃ z, e.move low high z = x := by
  have := h.rises; have moved := move_sub (e := e) (low := low) (high := high)
  generalize 1 + (high - low) * e.rate.to K = c at this moved
  exact ⟨c⁻¹ * (x - e.move low high 0), by have := moved (c⁻¹ * (x - e.move low high 0)) 0; grind⟩

theorem exact (zero : (e.error == 0) = true) : low = 0 ∧ high = 0 ∧ ∀ z, e.move low high z = z := by
  have near := h.near; simp only [error] at zero; in_field K at zero; simp only [abs_le] at near
  obtain ⟨rfl, rfl⟩ : low = 0 ∧ high = 0 := by grind
  exact ⟨rfl, rfl, fun z => by unfold move; grind⟩

theorem near_move (within : Between (e.lower.map (Q.to K)) (e.upper.map (Q.to K)) z) :
    abs (e.move low high z - z) ≤ e.error.to K := by
  have near := h.near; simp only [error, Q.to_max, abs_le] at near ⊢
  rcases h.rate_cases with zero | ⟨a, b, lower, upper, positive, inverse, -⟩
  · simp only [move, zero.1]; grind
  · simp only [Between, lower, upper, Option.map_some, Option.some.injEq, forall_eq'] at within
    have first := mul_nonneg (Std.le_of_lt positive) (sub_nonneg_iff.mpr within.1)
    have second := mul_nonneg (Std.le_of_lt positive) (sub_nonneg_iff.mpr within.2)
    obtain ⟨s, share⟩ : ∃ s, e.rate.to K * (z - a.to K) = s := ⟨_, rfl⟩
    have moved : e.move low high z - z = low + (high - low) * s := by
      simp only [move, lower, Option.isSome, Option.getD]; grind
    rw [show e.rate.to K * (b.to K - z) = 1 - s by grind] at second; rw [share] at first
    have mean := mean_between ⟨first, sub_nonneg_iff.mp second⟩ low high
    rw [moved, mul_comm]; generalize low + s * (high - low) = v at mean ⊢
    clear moved share inverse within h first second positive lower upper; grind only [min_def, max_def]

theorem image_has {Z : Interval} (within : Between (e.lower.map (Q.to K)) (e.upper.map (Q.to K)) z) (hz : Z.Has z) :
    (e.image Z).Has (e.move low high z) := by
  suffices ∀ error : Q, abs (e.move low high z - z) ≤ error.to K →
      Interval.Has ⟨Z.lo - error, Z.hi + error⟩ (e.move low high z) by
    refine this _ ?_
    split
    next on =>
      obtain ⟨a, lower, on⟩ := (Option.any_eq_true _ _).mp on
      have on := (Q.le_iff K _ _).mp (of_decide_eq_true on)
      rw [Std.le_antisymm (Std.le_trans hz.2 on) (within.1 _ (by rw [lower]; rfl)), h.move_ends.1 a lower]
      exact (by grind : a.to K + low - a.to K = low).symm ▸ h.near.1
    split
    next on =>
      obtain ⟨b, upper, on⟩ := (Option.any_eq_true _ _).mp on
      have on := (Q.le_iff K _ _).mp (of_decide_eq_true on)
      rw [Std.le_antisymm (within.2 _ (by rw [upper]; rfl)) (Std.le_trans on hz.1), h.move_ends.2 b upper]
      exact (by grind : b.to K + high - b.to K = high).symm ▸ h.near.2
    exact h.near_move within
  intro error near; simp only [Interval.Has, abs_le] at hz near ⊢; in_field K; grind

theorem coefficients (bits : Nat) : ∃ κ s, abs κ ≤ (e.slope bits).to K ∧ abs s ≤ (e.shift bits).to K ∧
    ∀ z, e.move low high z = (1 + κ) * z + s := by
  have near := h.near; simp only [abs_le] at near
  have slope : abs ((high - low) * e.rate.to K) ≤ (e.slope bits).to K := by
    have rate : abs (e.rate.to K) ≤ e.rate.to K := by have := h.rate_cases; grind [abs]
    refine Std.le_trans (abs_mul_le (c := e.lowerError.to K + e.upperError.to K) (by grind [abs]) rate) ?_
    rw [← Q.to_add, ← Q.to_mul]; simp only [Ends.slope]; split
    next zero => exact Std.le_of_eq ((Q.beq_iff K _ _).mp zero)
    · exact (Q.dyadic_outward K _ _).2
  refine ⟨_, e.move low high 0, slope, ?_, fun z => by unfold move; grind⟩
  have := abs_mul_le slope (Std.le_refl (abs ((e.lower.getD 0).to K)))
  simp only [shift, error, move, abs_le] at this ⊢; in_field K; clear slope h; grind

end Fits
end Ends
end VerifiedLcp
