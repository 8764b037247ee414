import VerifiedLcp.Algebra.Order
/-! # One friction force as two shares and a multiplier -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {l u N x w a b m : K}

open Classical in
/-- The conditions on the shares a and b of the normal force N, and on their multiplier m. -/
def Shares (l u N w a b m : K) : Prop :=
  Complementary (some 0) none a (m + u * w) ∧ Complementary (some 0) none b (m + l * w) ∧
    Complementary (if l ≤ 0 ∧ 0 ≤ u then some 0 else none) none m (N - a - b)

private theorem shares_iff : Shares l u N w a b m ↔ (0 ≤ a ∧ 0 ≤ m + u * w ∧ (a = 0 ∨ m + u * w = 0)) ∧
    (0 ≤ b ∧ 0 ≤ m + l * w ∧ (b = 0 ∨ m + l * w = 0)) ∧ (l ≤ 0 ∧ 0 ≤ u → 0 ≤ m) ∧
    (a + b = N ∨ l ≤ 0 ∧ 0 ≤ u ∧ m = 0 ∧ a + b < N) := by
  unfold Shares; generalize u * w = p; generalize l * w = r
  split <;> simp [Complementary, Between] <;> grind (splits := 40)

theorem Shares.complementary (h : Shares l u N w a b m) (ordered : l ≤ u) :
    Complementary (some (l * N)) (some (u * N)) (u * a + l * b) w := by
  obtain ⟨⟨ha, first, tightA⟩, ⟨hb, second, tightB⟩, -, rest⟩ := shares_iff.mp h
  obtain ⟨s, rfl⟩ : ∃ s, N = a + b + s := ⟨N - a - b, by grind only⟩
  have slack : l * s ≤ 0 ∧ 0 ≤ u * s := by
    have := (mul_sign l s).1; have := (mul_sign u s).2; clear tightA tightB first second; grind only
  have := mul_le_mul_of_nonneg_right ordered ha; have := mul_le_mul_of_nonneg_right ordered hb
  -- w x = -m N, which is at most w times either bound.
  have value : w * (u * a + l * b) = -m * (a + b + s) := by
    have : a * (m + u * w) = 0 := by rcases tightA with e | e <;> simp only [e, zero_mul, mul_zero]
    have : b * (m + l * w) = 0 := by rcases tightB with e | e <;> simp only [e, zero_mul, mul_zero]
    have : m * s = 0 := by clear tightA tightB; grind only
    clear tightA tightB rest; grind only
  have load : 0 ≤ a + b + s := by clear tightA tightB value; grind only
  have high := mul_nonneg first load; have low := mul_nonneg second load
  clear tightA tightB rest h first second
  have between : l * (a + b + s) ≤ u * a + l * b ∧ u * a + l * b ≤ u * (a + b + s) := by
    clear value high low; constructor <;> grind only
  refine ⟨by simpa [Between] using between, fun sign => congrArg some ?_, fun sign => congrArg some ?_⟩
  · exact Std.le_antisymm between.1 (le_of_mul_le sign (by grind only))
  · exact Std.le_antisymm (le_of_mul_le (c := -w) (by grind only) (by grind only)) between.2

theorem exists_shares (h : Complementary (some (l * N)) (some (u * N)) x w) (ordered : l ≤ u) (load : 0 ≤ N) :
    ∃ a b m, Shares l u N w a b m ∧ u * a + l * b = x := by
  simp only [shares_iff]
  simp only [Complementary, Between, Option.some.injEq, forall_eq'] at h
  obtain ⟨⟨low, high⟩, positive, negative⟩ := h
  rcases Std.lt_trichotomy w 0 with sign | rfl | sign
  · have := (mul_sign (u - l) w).1; have := (mul_sign u w).1; have := negative sign
    exact ⟨N, 0, -(u * w), by clear positive negative low high; grind only⟩
  · by_cases same : u = l
    · exact ⟨N, 0, 0, by subst same; grind only⟩
    have gap : 0 < u - l := by grind only
    obtain ⟨a, e⟩ : ∃ a, (u - l) * a = x - l * N := ⟨(x - l * N) / (u - l), by grind only⟩
    have : 0 ≤ a := le_of_mul_le gap (by grind only)
    have : a ≤ N := le_of_mul_le gap (by grind only)
    exact ⟨a, N - a, 0, by simp only [mul_zero]; grind only⟩
  · have := (mul_sign (u - l) w).2; have := (mul_sign l w).1; have := positive sign
    exact ⟨0, N, -(l * w), by clear positive negative low high; grind only⟩

end VerifiedLcp
