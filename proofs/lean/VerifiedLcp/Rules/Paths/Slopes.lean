import VerifiedLcp.Rules.Paths.Segment
/-! # A unique solution has one slope for each pattern. A box may have only the patterns of its neighbours. -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {L : Line K} {n : Nat} {z : K → Nat → K}

namespace Part

def slopeList (part : Part) : List BoxData := part.slopes.getD []

/-- With more than one index undetermined this fails, as a segment has one state at each. -/
def hasPatternsOf (size : Nat) (part : Part) (neighbours : List Part) : Bool :=
  let i := ((List.range size).find? fun i => 1 < (part.states i).length).getD 0
  i < size && (part.states i).all fun side => neighbours.any fun other =>
    !other.slopeList.isEmpty && (List.range size).all fun j => other.states j = if j = i then [side] else part.states j

def withSlopes (size : Nat) (before part after : Part) : Part :=
  if part.isSolved && part.slopes.isNone && part.hasPatternsOf size [before, after] then
    { part with slopes := some (before.slopeList ++ after.slopeList) }
  else part

variable {part other before after : Part}

/-- Where z has the pattern of a segment, it lies on the line of that segment. -/
private theorem follows (unique : ∀ t, (L.lcp t).AtMostOne) (size : n ≤ L.start.n) (holds : part.Holds L n z)
    {slopes : List BoxData} (among : ∀ slope ∈ other.slopeList, slope ∈ slopes)
    (segment : other.slopeList ≠ [] → other.IsSegment L n other.slopeList) :
    ∃ S, IsInterval (part.lo K) (part.hi K) S ∧
      (∀ t, part.range.Has t → other.slopeList ≠ [] →
        (∀ i < L.start.n, (L.lcp t).state (z t) i ∈ other.states i) → S t) ∧
      ∀ c d, part.lo K ≤ c → d ≤ part.hi K → (c < d → ∀ t, c ≤ t → t ≤ d → S t) → HasSlopes n slopes z c d := by
  by_cases none : other.slopeList = []
  · exact ⟨_, .const False, fun _ _ h => (h none).elim,
      fun c _ _ _ h long => (h long c (Std.le_refl c) (Std.le_of_lt long)).elim⟩
  obtain ⟨long, pattern, y, line, states, moves⟩ := segment none
  refine ⟨_, .all (n := L.start.n) fun i => L.fits_interval line.straight i (pattern i), fun t has _ alike => ?_,
    fun c d ha hb fits later => ?_⟩
  · have fits (i) (hi : i < L.start.n) : (L.lcp t).FitsAt (z t) i (pattern i) :=
      List.mem_singleton.mp (states i ▸ alike i hi) ▸ Lcp.fitsAt_state (holds.solves t has).1 hi
    have middle := Interval.mid_inner long
    have same := line.same middle.1 middle.2 (unique _) fun i hi => ⟨_, fits i hi, line.first i hi, line.last i hi⟩
    intro i hi
    simpa only [Lcp.FitsAt, Lcp.aboveLower, Lcp.belowUpper, Lcp.w, same i hi, mulVec_congr same] using fits i hi
  · obtain ⟨slope, member, chords⟩ := moves c d later
    have same (t) (first : c ≤ t) (last : t ≤ d) : Same L.start.n (z t) (y t) :=
      unique t _ _ (holds.solves t ⟨Std.le_trans ha first, Std.le_trans last hb⟩).1
        fun i hi => (fits later t first last i hi).complementary
    refine ⟨slope, among _ member, fun s t first long last j hj => ?_⟩
    rw [same t (Std.le_trans first (Std.le_of_lt long)) last j (by omega),
      same s first (Std.le_trans (Std.le_of_lt long) last) j (by omega)]
    exact chords s t first long last j hj

theorem Holds.withSlopes (holds : part.Holds L n z) (size : n ≤ L.start.n) (le : part.lo K ≤ part.hi K)
    (box : part.slopes = none → (∀ t, (L.lcp t).AtMostOne) ∧
      ∀ t, part.range.Has t → ∀ i < L.start.n, (L.lcp t).state (z t) i ∈ part.states i)
    (first : before.slopeList ≠ [] → before.IsSegment L n before.slopeList)
    (last : after.slopeList ≠ [] → after.IsSegment L n after.slopeList) :
    (withSlopes L.start.n before part after).Holds L n z := by
  unfold Part.withSlopes; split
  case isFalse => exact holds
  rename_i takes
  simp only [Bool.and_eq_true, Option.isNone_iff_eq_none, hasPatternsOf] at takes
  obtain ⟨unique, states⟩ := box takes.1.2
  obtain ⟨-, inRange, patterns⟩ := takes
  generalize Option.getD _ 0 = i at inRange patterns
  refine ⟨holds.size, holds.solves, holds.states, fun slopes given => ?_, holds.only⟩
  cases given
  obtain ⟨S, spansS, inS, alongS⟩ := follows unique size holds (fun _ => List.mem_append_left after.slopeList) first
  obtain ⟨T, spansT, inT, alongT⟩ := follows unique size holds (fun _ => List.mem_append_right before.slopeList) last
  have covers (t) (ha : part.lo K ≤ t) (hb : t ≤ part.hi K) : S t ∨ T t := by
    obtain ⟨other, member, alike⟩ :=
      List.any_eq_true.mp (List.all_eq_true.mp patterns _ (states t ⟨ha, hb⟩ i (of_decide_eq_true inRange)))
    simp only [Bool.and_eq_true, Bool.not_eq_true', List.isEmpty_eq_false_iff, List.all_eq_true, List.mem_range,
      decide_eq_true_eq] at alike
    have same (j) (hj : j < L.start.n) : (L.lcp t).state (z t) j ∈ other.states j := by
      rw [alike.2 j hj]; split
      next e => exact e ▸ List.mem_singleton.mpr rfl
      · exact states t ⟨ha, hb⟩ j hj
    rcases List.mem_cons.mp member with rfl | member
    · exact .inl (inS t ⟨ha, hb⟩ alike.1 same)
    · obtain rfl := List.mem_singleton.mp member; exact .inr (inT t ⟨ha, hb⟩ alike.1 same)
  rcases covers _ (Std.le_refl _) le with start | start
  · obtain ⟨m, ha, hb, low, high⟩ := spansS.cover spansT le start covers
    exact ⟨m, ⟨ha, hb⟩, alongS _ _ (Std.le_refl _) hb fun _ => low, alongT _ _ ha (Std.le_refl _) high⟩
  · obtain ⟨m, ha, hb, low, high⟩ := spansT.cover spansS le start fun t ha hb => (covers t ha hb).symm
    exact ⟨m, ⟨ha, hb⟩, alongT _ _ (Std.le_refl _) hb fun _ => low, alongS _ _ ha (Std.le_refl _) high⟩

end Part
end VerifiedLcp
