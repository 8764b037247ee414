import VerifiedLcp.Rules.Paths.Segment
/-! # The rule `box`: one problem with radii for all t in a part, solved by x(t) less the motion of the bounds -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {p : LcpData} {Z : BoxData} {x : Nat → K} {i : Nat}

/-- The states that index i may have within Z. -/
def LcpData.states (p : LcpData) (Z : BoxData) (i : Nat) : List Side :=
  let onLower := (p.lower i).any ((Z i).lo ≤ ·)
  let onUpper := (p.upper i).any (· ≤ (Z i).hi)
  if (Z i).isPoint then [.of onLower onUpper] else
    (if onLower then [.lower] else []) ++ .between :: (if onUpper then [.upper] else []) ++
      if p.fixed i then [.fixed] else []

theorem LcpData.state_mem {M : Nat → Nat → K} {q : Nat → K} (within : Between (p.lower.to K i) (p.upper.to K i) (x i))
    (has : (Z i).Has (x i)) : (p.withData M q).state x i ∈ p.states Z i := by
  have fixed := fixed_iff (K := K) (p := p) (i := i)
  have point := Q.beq_iff K (Z i).lo (Z i).hi
  have lower : (p.lower.to K i = some (x i) → (p.lower i).any ((Z i).lo ≤ ·)) ∧
      ((Z i).isPoint → (p.lower i).any ((Z i).lo ≤ ·) → p.lower.to K i = some (x i)) := by
    have := within.1; revert this; unfold Interval.Has at has; simp only [Bounds.to, Interval.isPoint, point]
    clear within fixed point; cases p.lower i <;> simp [Q.le_iff K]; grind only
  have upper : (p.upper.to K i = some (x i) → (p.upper i).any (· ≤ (Z i).hi)) ∧
      ((Z i).isPoint → (p.upper i).any (· ≤ (Z i).hi) → p.upper.to K i = some (x i)) := by
    have := within.2; revert this; unfold Interval.Has at has; simp only [Bounds.to, Interval.isPoint, point]
    clear within fixed point lower; cases p.upper i <;> simp [Q.le_iff K]; grind only
  have above := (p.withData M q).aboveLower_eq_zero x i; have below := (p.withData M q).belowUpper_eq_zero x i
  have both : p.lower.to K i = some (x i) → p.upper.to K i = some (x i) → p.fixed i :=
    fun l u => fixed.mpr ⟨l ▸ nofun, l.trans u.symm⟩
  simp only [← above, ← below] at lower upper both
  rw [Lcp.state_eq]; unfold states; clear within point has fixed above below
  generalize (p.withData M q).aboveLower x i = α at *; generalize (p.withData M q).belowUpper x i = β at *
  generalize (p.lower i).any _ = onLower at *; generalize (p.upper i).any _ = onUpper at *
  by_cases (Z i).isPoint <;> by_cases α = 0 <;> by_cases β = 0 <;> simp_all [Side.at, Side.of]

namespace AffinePath
variable (S : AffinePath)

def box (I : Interval) (rule : Existence) : Check Part := do
  let (first, p, last) := (S.line.lcp I.lo, S.line.lcp I.mid, S.line.lcp I.hi)
  let low (i : Nat) := (last.lower i).getD 0 - (p.lower i).getD 0
  let high (i : Nat) := (last.upper i).getD 0 - (p.upper i).getD 0
  requireAll p.n (fun i => (p.lower i).isSome → (p.upper i).isSome → low i == high i) "box-moves-alike"
  let change := table p.n fun i => if (p.lower i).isSome then low i else high i
  let spread := p.radius.times p.n (table p.n fun j => (change j).abs)
  let radius := table p.n fun i =>
    (last.q i - p.q i + (p.M i).dot p.n change).abs + spread i + max (first.radius.q i) (last.radius.q i)
  let Z ← rule.enclose { p with radii := some { p.radius with q := radius } } S.definite
  require S.isUnique "box-unique"
  let bands := table S.n fun j => (⟨(Z j).mid, change j, (Z j).radius⟩ : Band)
  return { n := S.n, range := I, x := bands, status := .solved, states := table p.n (p.states Z) }

variable {S} {L : Line K} {I : Interval}

private theorem moved {l : Option K} {middle last : Option Q} {m b d s t c : K} (place : t = m + s * (b - m))
    (atM : l.map (· + m * d) = middle.map (Q.to K)) (atB : l.map (· + b * d) = last.map (Q.to K))
    (change : middle.isSome → c = (last.getD 0).to K - (middle.getD 0).to K) :
    l.map (· + t * d) = (middle.map (Q.to K)).map (· + s * c) := by
  cases l <;> cases middle <;> cases last <;> simp at * <;> grind only

private theorem near {s e e' r r' u v w size spread : K} (small : abs s ≤ 1) (first : abs e ≤ r) (last : abs e' ≤ r')
    (own : abs u ≤ size) (error : abs v ≤ spread) (same : 2 * w = (1 - s) * e + (1 + s) * e' + 2 * (s * u + s * v)) :
    abs w ≤ size + spread + max r r' := by
  have := abs_mean_le small first last; have := abs_mul_le small own; have := abs_mul_le small error
  clear small first last own error; simp only [abs_le] at *; generalize max r r' = m at *; grind only

/-- Here the states hold at the ends too. -/
theorem box_sound (describes : S.Describes L) {rule : Existence} {part : Part} (h : S.box I rule = .ok part)
    (le : I.lo.to K ≤ I.hi.to K) (inside : ∀ t : K, I.Has t → S.line.range.Has t) :
    S.isUnique ∧ ∃ z, part.Holds L S.n z ∧
      ∀ t, part.range.Has t → ∀ i < L.start.n, (L.lcp t).state (z t) i ∈ part.states i := by
  have atA := describes.covers.lcp (inside _ ⟨Std.le_refl _, le⟩)
  have atB := describes.covers.lcp (inside _ ⟨le, Std.le_refl _⟩)
  have atM := describes.covers.lcp (t := I.mid)
    (inside _ (by simp only [Interval.Has, Interval.mid]; in_field K; grind only))
  have size : L.start.n = (S.line.lcp I.mid).n := atM.n
  simp only [box] at h
  generalize given : (table (S.line.lcp I.mid).n fun i =>
    if ((S.line.lcp I.mid).lower i).isSome then _ else _ : Vec) = c at h
  passed [] at h
  obtain ⟨alike, Z, found, unique, rfl⟩ := h
  have each (t : K) (has : I.Has t) : ∃ z, (L.lcp t).Solves z ∧ ∀ i < L.start.n,
      (Z i).Has (z i - I.position t * (c i).to K) ∧ (L.lcp t).state z i ∈ (S.line.lcp I.mid).states Z i := by
    obtain ⟨small, place⟩ := Interval.position_of_has has
    generalize I.position t = s at small place ⊢
    obtain ⟨z, solves, hz⟩ := describes.encloses found ⟨rfl, rfl⟩ (S.line.radius_eq I.mid)
      (L' := (S.line.lcp I.mid).withData L.start.M fun i =>
        (L.lcp t).q i + s * mulVec L.start.n L.start.M (Vec.to K c) i)
      ⟨rfl, fun _ _ => rfl, fun _ _ => rfl, atM.M, fun i hi => by
        have error := abs_sum_le fun j hj => abs_mul_le (atM.M i hi j hj) (Std.le_refl (abs ((c j).to K)))
        simp only [LcpData.radius, Option.getD_some, Vec.to, table_get, Q.to_add, Radii.to_times]; in_field K
        refine near small (atA.q i hi) (atB.q i hi) (Std.le_refl _) error ?_
        have middle := S.line.q_middle (K := K) I i
        have mid : 2 * I.mid.to K = I.lo.to K + I.hi.to K := by simp only [Interval.mid]; in_field K; grind only
        rw [show (sum _ fun j => ((L.lcp (I.mid.to K)).M i j - _) * (c j).to K) =
          mulVec L.start.n L.start.M (Vec.to K c) i -
            sum (S.line.lcp I.mid).n fun j => ((S.line.lcp I.mid).M i).to K j * (c j).to K by
            rw [size, mulVec, sum_sub]
            exact sum_congr fun _ _ => sub_mul _ _ _]
        exact (by grind only : ∀ s t a m b q d qa qm qb u v : K, t = m + s * (b - m) → 2 * m = a + b →
          qa + qb = 2 * qm →
          2 * (q + t * d + s * u - qm) = (1 - s) * (q + a * d - qa) + (1 + s) * (q + b * d - qb) +
            2 * (s * (qb - qm + v) + s * (u - v))) _ _ _ _ _ _ _ _ _ _ _ _ place mid middle⟩
    have gaps (i) (hi : i < (S.line.lcp I.mid).n) :
        (L.lcp t).aboveLower (fun j => z j + s * (c j).to K) i = ((S.line.lcp I.mid).to K).aboveLower z i ∧
        (L.lcp t).belowUpper (fun j => z j + s * (c j).to K) i = ((S.line.lcp I.mid).to K).belowUpper z i := by
      have lower := moved (c := (c i).to K) place (atM.lower i hi) (atB.lower i hi) fun finite => by
        simp only [← given, table_get, finite, if_true, Q.to_sub]
      have upper := moved (c := (c i).to K) place (atM.upper i hi) (atB.upper i hi) fun finite => by
        rw [← given, table_get]; split
        · rw [(Q.beq_iff K ..).mp (alike i hi ‹_› finite), Q.to_sub]
        · rw [Q.to_sub]
      simp only [Lcp.aboveLower, Lcp.belowUpper, lower, upper, Bounds.to]
      have shift : ∀ a b c : K, a + c - (b + c) = a - b := by grind only
      cases (S.line.lcp I.mid).lower i <;> cases (S.line.lcp I.mid).upper i <;> simp [shift]
    refine ⟨fun j => z j + s * (c j).to K, fun i hi => ?_, fun i hi => ?_⟩
    all_goals have hi : i < (S.line.lcp I.mid).n := size ▸ hi
    · have := (((S.line.lcp I.mid).to K).complementary_iff ..).mp (solves i hi)
      refine (Lcp.complementary_iff _ (fun j => z j + s * (c j).to K) ..).mpr ?_
      rw [(gaps i hi).1, (gaps i hi).2]
      simp only [Lcp.w, mulVec_add, mulVec_scale, ← size] at this ⊢
      rwa [(by grind only : ∀ a b c : K, a + b + c = a + (c + b))]
    · rw [Lcp.state_eq, (gaps i hi).1, (gaps i hi).2, ← Lcp.state_eq, Lean.Grind.AddCommGroup.add_sub_cancel]
      exact ⟨hz i hi, LcpData.state_mem (solves i hi).1 (hz i hi)⟩
  obtain ⟨z, each⟩ := choose_each (fun _ => 0) each
  simp only [table_get]
  refine ⟨unique, z, ⟨rfl, fun t has => ⟨(each t has).1, has, fun j hj => ?_⟩,
    fun t ha hb i hi => by simpa only [table_get] using ((each t ⟨Std.le_of_lt ha, Std.le_of_lt hb⟩).2 i hi).2,
    nofun, nofun⟩,
    fun t has i hi => ((each t has).2 i hi).2⟩
  exact Std.le_trans (Std.le_of_eq (congrArg abs ((by grind only : ∀ a b c : K, a - (b + c) = a - c - b) _ _ _)))
    ((each t has).2 j (Nat.lt_of_lt_of_le hj describes.size)).1.near_mid

end AffinePath
end VerifiedLcp
