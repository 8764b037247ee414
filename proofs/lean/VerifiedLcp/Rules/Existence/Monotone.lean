import VerifiedLcp.Algebra.BoxTheorem
import VerifiedLcp.Rules.AffineModel
import VerifiedLcp.Rules.Uniqueness.Monotone
/-! # The existence rule `monotone`: a definite matrix gives a solution near any point with a small residual -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {R S : Nat → K} {μ : K}

private theorem loosened {l u : Option K} {c r s x w : K} (hc : Between l u c) (near : abs (c - x) ≤ r) (wider : r < s)
    (h : Complementary (some (clamp l u (c - s))) (some (clamp l u (c + s))) x w) : Complementary l u x w := by
  rw [abs_le] at near; by_bounds l u

private theorem residual_bound {l u : Option K} {c x w e : K} (hc : Between l u c) (hx : Between l u x)
    (he : (l ≠ some c → w ≤ e) ∧ (u ≠ some c → -w ≤ e)) : (c - x) * w ≤ abs (c - x) * e := by
  have : 0 < c - x → w ≤ e := by by_bounds l u
  have : c - x < 0 → -w ≤ e := by by_bounds l u
  have := (mul_sign (c - x) (e - w)).2; have := (mul_sign (x - c) (e + w)).2
  clear he; unfold abs; split <;> grind only

/-- Solve on a box that is wider than the error bound. Its artificial bounds are then not reached. -/
theorem Definite.solution_near {p : Lcp K} (h : Definite p.n p.M R S μ) {c e : Nat → K} {δ : K}
    (within : ∀ i < p.n, Between (p.lower i) (p.upper i) (c i)) (nonnegative : 0 ≤ δ)
    (residual : ∀ i < p.n, (p.lower i ≠ some (c i) → p.w c i ≤ e i) ∧ (p.upper i ≠ some (c i) → -p.w c i ≤ e i))
    (small : (sum p.n fun i => R i * e i * (R i * e i)) ≤ μ * δ * (μ * δ)) :
    ∃ x, p.Solves x ∧ ∀ i < p.n, abs (c i - x i) ≤ δ * S i := by
  let Y : Box K := ⟨fun i => clamp (p.lower i) (p.upper i) (c i - (δ * S i + 1)),
    fun i => clamp (p.lower i) (p.upper i) (c i + (δ * S i + 1))⟩
  have hc : Y.Has p.n c := fun i hi => by
    have := mul_nonneg nonnegative (Std.le_of_lt (h.columns i hi))
    rw [← (within i hi).clamp_eq]; exact ⟨clamp_mono _ _ (by grind only), clamp_mono _ _ (by grind only)⟩
  obtain ⟨x, solves⟩ := exists_solution_on_box p.affine Y fun i hi => Std.le_trans (hc i hi).1 (hc i hi).2
  have near := h.error_bound (z := fun i => c i - x i) nonnegative (fun i hi => by
    have ordered := (within i hi).ordered
    have hx := (ordered.between_clamp _).of_le (ordered.between_clamp _)
      ⟨(solves i hi).1.1 _ rfl, (solves i hi).1.2 _ rfl⟩
    have := residual_bound (within i hi) hx (residual i hi)
    have := (solves i hi).sign (y := c i) (by simpa [Between] using hc i hi)
    rw [← p.w_sub]; clear residual; grind only) small
  exact ⟨x, fun i hi => loosened (within i hi) (near i hi) (by grind only) (solves i hi), near⟩

/-- The bound on which a solution sits if the range of w has a strict sign, or else `X`. -/
def snapToBound (l u : Option Q) (range X : Interval) : Interval :=
  match if 0 < range.lo then l else if range.hi < 0 then u else none with
  | some a => ⟨a, a⟩
  | none => X

theorem snapToBound_has {l u : Option Q} {range X : Interval} {x w : K}
    (h : Complementary (l.map (Q.to K)) (u.map (Q.to K)) x w) (hw : range.Has w) (hx : X.Has x) :
    (snapToBound l u range X).Has x := by
  unfold snapToBound; split
  next a bound =>
    suffices a.to K = x from this ▸ Interval.has_point a
    obtain ⟨-, low, high⟩ := h
    have := Q.lt_iff K 0 range.lo; have := Q.lt_iff K range.hi 0
    rw [Q.to_zero] at *; unfold Interval.Has at hw; grind
  · exact hx

/-- The existence rule, for a witness `d` that has been checked. -/
def Monotone.check (p : LcpData) (d : MonotoneWitness) (c : Vec) (distance : Q) : Check BoxData := do
  p.checkWithin c "centre-bounds"
  let w := table p.n (p.w c)
  let error := p.error fun j => (c j).abs
  d.checkResidual p.n (fun i => max (if p.lower i == some (c i) then 0 else max 0 (w i + error i))
    (if p.upper i == some (c i) then 0 else error i - w i)) distance
  let X := table p.n fun i => p.clampEnds i (.around (c i) (distance * d.columnScale i))
  let m := p.model X
  return table p.n fun i => snapToBound (p.lower i) (p.upper i) (p.range m i) (X i)

theorem Monotone.sound {p : LcpData} {L : Lcp K} {d : MonotoneWitness} {c : Vec} {distance : Q} {G : BoxData}
    (definite : d.check p.n p.M p.radii = .ok ()) (h : check p d c distance = .ok G) (covers : p.Covers L) :
    L.SolutionIn (G.to K) := by
  passed [check, MonotoneWitness.checkResidual] at h
  obtain ⟨within, ⟨nonnegative, small⟩, rfl⟩ := h
  rw [Q.le_iff K] at small nonnegative
  simp only [to_total, Q.to_mul, Q.to_zero] at small nonnegative
  obtain ⟨x, solves, near⟩ := Definite.solution_near (p := p.withData L.M L.q) (d.definite definite covers.M)
    (LcpData.within_of_check K within) nonnegative (fun i hi => by
      have moved := abs_le.mp <| covers.withData.w_within_error (x := fun j => (c j).to K) (size := fun j => (c j).abs)
        (fun _ _ => Std.le_of_eq (Q.to_abs ..).symm) hi
      rw [← p.to_w] at moved
      clear small; simp only [Q.to_max, Q.to_ite, Q.to_add, Q.to_sub, Q.to_zero, Bounds.to]
      have := Q.bound_beq_iff K (p.lower i) (some (c i)); have := Q.bound_beq_iff K (p.upper i) (some (c i))
      simp only [Option.map_some] at *; grind) small
  have hx (i) (hi : i < p.n) : (p.clampEnds i (.around (c i) (distance * d.columnScale i))).Has (x i) := by
    rw [← (solves i hi).1.clamp_eq]
    refine p.has_clamp i (Interval.has_around.mpr ?_)
    have := near i hi; simp only [abs_le, Q.to_mul, Vec.to] at this ⊢; clear small near; grind only
  refine covers.solutionIn_iff.mpr ⟨x, solves, fun i hi => ?_⟩
  simp only [table_get]
  exact snapToBound_has (solves i hi)
    (covers.withData.range_has (by simp only [BoxData.to, table_get]; exact hx) hi) (hx i hi)

end VerifiedLcp
