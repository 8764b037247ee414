import VerifiedLcp.Algebra.Lines
import VerifiedLcp.Exact.Radii
/-! # The data at two values of t, and the data in between -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

structure LineData where
  range : Interval
  (first last : LcpData)

namespace LineData
variable (d : LineData)

/-- M and its radius are those of the first end. -/
def lcp (t : Q) : LcpData :=
  let share := ((t - d.range.lo) / (d.range.hi - d.range.lo)).lowestTerms
  let mean (a b : Q) := a + share * (b - a)
  { d.first with
    q := table d.first.n fun i => mean (d.first.q i) (d.last.q i)
    lower := table d.first.n fun i => (d.first.lower i).map (mean · ((d.last.lower i).getD 0))
    upper := table d.first.n fun i => (d.first.upper i).map (mean · ((d.last.upper i).getD 0))
    radii := if d.first.radii.isNone && d.last.radii.isNone then none else
      some { d.first.radius with q := table d.first.n fun i => mean (d.first.radius.q i) (d.last.radius.q i) } }

structure Covers (L : Line K) : Prop where
  long : d.range.lo.to K < d.range.hi.to K
  first : d.first.Covers (L.lcp (d.range.lo.to K))
  last : d.last.Covers (L.lcp (d.range.hi.to K))

theorem radius_eq (t : Q) :
    (d.lcp t).radius.M = d.first.radius.M ∧ (d.lcp t).radius.constant = d.first.radius.constant := by
  simp only [lcp, LcpData.radius]; split
  next exact => simp_all
  · exact ⟨rfl, rfl⟩

theorem q_middle (I : Interval) (i : Nat) :
    ((d.lcp I.lo).q i).to K + ((d.lcp I.hi).q i).to K = 2 * ((d.lcp I.mid).q i).to K := by
  simp only [lcp, Interval.mid, table_get, Q.to_add, Q.to_mul, Q.to_lowestTerms]; in_field K
  simp only [Lean.Grind.Field.div_eq_mul_inv _ (d.range.hi.to K - _)]
  generalize (d.range.hi.to K - d.range.lo.to K)⁻¹ = k; grind only

private theorem bound_mean {l : Option K} {first last : Option Q} {a b c t : K} {share : Q}
    (place : t = a + share.to K * (b - a)) (ha : l.map (· + a * c) = first.map (Q.to K))
    (hb : l.map (· + b * c) = last.map (Q.to K)) :
    l.map (· + t * c) = (first.map fun x => x + share * (last.getD 0 - x)).map (Q.to K) := by
  cases l <;> cases first <;> cases last <;> simp at * <;> grind only

private theorem near_mean {e e' r r' share : K} (h : abs e ≤ r) (h' : abs e' ≤ r') (within : 0 ≤ share ∧ share ≤ 1) :
    abs (e + share * (e' - e)) ≤ r + share * (r' - r) := by
  have := abs_mul_le (a := 1 - share) (c := 1 - share) (by grind only [abs]) h
  have := abs_mul_le (a := share) (c := share) (by grind only [abs]) h'
  simp only [abs_le] at *; grind only

variable {d} in
theorem Covers.lcp {L : Line K} (h : d.Covers L) {t : Q} (within : d.range.Has (t.to K)) :
    (d.lcp t).Covers (L.lcp (t.to K)) := by
  obtain ⟨long, first, last⟩ := h
  obtain ⟨share, given⟩ : ∃ share, ((t - d.range.lo) / (d.range.hi - d.range.lo)).lowestTerms = share := ⟨_, rfl⟩
  have place : t.to K = d.range.lo.to K + share.to K * (d.range.hi.to K - d.range.lo.to K) := by
    rw [← given, Q.to_lowestTerms]; in_field K; grind only
  have fraction : 0 ≤ share.to K ∧ share.to K ≤ 1 := by
    have := (mul_sign (share.to K) (d.range.hi.to K - d.range.lo.to K)).2
    have := (mul_sign (1 - share.to K) (d.range.hi.to K - d.range.lo.to K)).2
    unfold Interval.Has at within; clear given; grind only
  have size {i} (hi : i < d.first.n) : i < d.last.n := by have := first.n.symm.trans last.n; omega
  refine ⟨first.n, fun i hi => ?_, fun i hi => ?_, ?_, fun i hi => ?_⟩
  · simpa only [LineData.lcp, given, Bounds.to, table_get] using
      bound_mean place (first.lower i hi) (last.lower i (size hi))
  · simpa only [LineData.lcp, given, Bounds.to, table_get] using
      bound_mean place (first.upper i hi) (last.upper i (size hi))
  · rw [(d.radius_eq t).1, (d.radius_eq t).2]; exact first.M
  · refine Std.le_trans (Std.le_of_eq (congrArg abs ?_))
      (Std.le_trans (near_mean (first.q i hi) (last.q i (size hi)) fraction) (Std.le_of_eq ?_))
    · simp only [LineData.lcp, given, Vec.to, place]; in_field K; clear given place; grind only
    · simp only [LineData.lcp, given, Vec.to, LcpData.radius]; split
      next exact =>
        simp only [Bool.and_eq_true, Option.isNone_iff_eq_none] at exact
        simp only [exact, Option.getD, Radii.default_q]; grind only
      · simp only [Option.getD_some]; in_field K

end LineData
end VerifiedLcp
