import VerifiedLcp.Rules.Paths.Parts
import VerifiedLcp.Rules.Trends.OnPart
/-! # The trend of a quantity along the solved parts, from that on each and from the jumps between them -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

/-- The two parts have exact models, which agree where the first ends. -/
def Part.continuesIn (first next : Part) : Bool :=
  let value (part : Part) (j : Nat) := (part.x j).middle +
    (2 * first.range.hi - part.range.lo - part.range.hi) / (part.range.hi - part.range.lo) * (part.x j).change
  first.isExact && next.isExact && (List.range first.n).all fun j =>
    (first.x j).error == 0 && (next.x j).error == 0 && value first j == value next j

/-- `unique` says that there is only one solution wherever a part is solved. -/
def Trend.checkAlong (trend : Trend) (p : Precision) (F : Formulas) (cuts : List Q) (unique : Bool)
    (solved : List Part) : Check Unit := do
  requireEach solved fun part => do
    requireEach (← need part.slopes "trend-slopes") fun slope => part.checkTrend p F cuts trend slope
  requireEach (solved.zip solved.tail) fun (first, next) =>
    if first.range.hi == next.range.lo && (unique || first.continuesIn next) then .ok ()
    else first.checkJump p F trend next.toStrip

/-- `x part t` is the solution on a part. It depends only on its first `n` entries, which are all that matter. -/
structure Follows (L : Line K) (n : Nat) (solved : List Part) (x : Part → K → Nat → K) : Prop where
  each : ∀ part ∈ solved, ∃ z, part.Holds L n z ∧ ∀ t, part.range.Has t → Same n (x part t) (z t)
  same : ∀ part ∈ solved, ∀ other ∈ solved, ∀ t, part.range.Has t → other.range.Has t →
    Same n (x part t) (x other t) → x part t = x other t

variable {L : Line K} {n : Nat} {solved : List Part} {x : Part → K → Nat → K} {part : Part} {trend : Trend} {s t u : K}

theorem Follows.has (follows : Follows L n solved x) (member : part ∈ solved) (has : part.range.Has t) :
    part.n = n ∧ part.Has t (x part t) := by
  obtain ⟨z, holds, same⟩ := follows.each part member
  exact ⟨holds.size, has, fun j hj => same t has j (holds.size ▸ hj) ▸ (holds.solves t has).2.2 j hj⟩

/-- From the value y at s to the value z at t. At one t the value may also stay. -/
private def Related (trend : Trend) (s y t z : K) : Prop := trend.Relates y z ∨ s = t ∧ y = z

private theorem Related.trans {y z w : K} : Related trend s y t z → Related trend t z u w → Related trend s y u w
  | .inl h, .inl h' => .inl (h.trans h')
  | .inl h, .inr h' => .inl (h'.2 ▸ h)
  | .inr h, .inl h' => .inl (h.2 ▸ h')
  | .inr h, .inr h' => .inr ⟨h.1.trans h'.1, h.2.trans h'.2⟩

private theorem glue {f : Part → K → K} (le : ∀ part ∈ solved, part.lo K ≤ part.hi K)
    (within : ∀ part ∈ solved, ∀ s t, part.lo K ≤ s → s ≤ t → t ≤ part.hi K → Related trend s (f part s) t (f part t))
    (jumps : ∀ pair ∈ solved.zip solved.tail,
      Related trend (pair.1.hi K) (f pair.1 (pair.1.hi K)) (pair.2.lo K) (f pair.2 (pair.2.lo K))) :
    solved.Pairwise fun first later => ∀ s t, first.range.Has s → later.range.Has t →
      Related trend s (f first s) t (f later t) := by
  induction solved with
  | nil => exact .nil
  | cons first rest ih =>
    obtain _ | ⟨next, rest⟩ := rest
    · exact List.pairwise_singleton ..
    have ih := ih (List.forall_mem_cons.mp le).2 (List.forall_mem_cons.mp within).2 (List.forall_mem_cons.mp jumps).2
    refine .cons (fun later member s t hs ht => ?_) ih
    refine ((within first List.mem_cons_self s _ hs.1 hs.2 (Std.le_refl _)).trans
      (jumps (first, next) List.mem_cons_self)).trans ?_
    rcases List.mem_cons.mp member with rfl | member
    · exact within later (by simp) _ t (Std.le_refl _) ht.1 ht.2
    · exact List.rel_of_pairwise_cons ih member _ t ⟨Std.le_refl _, le next (by simp)⟩ ht

theorem Trend.along {p : Precision} {F : Formulas} {cuts : List Q} {unique : Bool}
    (h : trend.checkAlong p F cuts unique solved = .ok ()) (follows : Follows L n solved x) (size : n ≤ L.start.n)
    (le : ∀ part ∈ solved, part.lo K ≤ part.hi K) (ordered : solved.Pairwise fun part later => part.hi K ≤ later.lo K)
    (only : unique → ∀ part ∈ solved, ∀ t, part.range.Has t → (L.lcp t).AtMostOne)
    {first last : Part} (member : first ∈ solved) (also : last ∈ solved) (hs : first.range.Has s)
    (ht : last.range.Has t)
    (later : s < t) : trend.Relates (F.last (fun _ => s) (x first s)) (F.last (fun _ => t) (x last t)) := by
  passed [checkAlong] at h
  let f (part : Part) (t : K) := F.last (fun _ => t) (x part t)
  have within (part) (member : part ∈ solved) (s t) (ha : part.lo K ≤ s) (le : s ≤ t) (hb : t ≤ part.hi K) :
      Related trend s (f part s) t (f part t) := by
    obtain ⟨slopes, given, checked⟩ := h.1 part member
    obtain ⟨z, holds, same⟩ := follows.each part member
    obtain ⟨m, inside, low, high⟩ := holds.slopes slopes given
    have stretch {c d : K} (moves : HasSlopes n slopes z c d) (s t) (hc : c ≤ s) (le : s ≤ t) (hd : t ≤ d)
        (ha : part.lo K ≤ s) (hb : t ≤ part.hi K) : Related trend s (f part s) t (f part t) := by
      rcases Std.le_iff_lt_or_eq.mp le with later | rfl
      case inr => exact .inr ⟨rfl, rfl⟩
      obtain ⟨slope, listed, chords⟩ := moves (Std.lt_of_le_of_lt hc (Std.lt_of_lt_of_le later hd))
      have hs : part.range.Has s := ⟨ha, Std.le_trans le hb⟩
      have ht : part.range.Has t := ⟨Std.le_trans ha le, hb⟩
      refine .inl (Strip.checkTrend_sound (checked slope listed) (follows.has member hs).2
        (follows.has member ht).2 later
        fun j hj => ?_)
      have hj : j < n := holds.size ▸ hj
      rw [same s hs j hj, same t ht j hj]; exact chords s t hc later hd j hj
    rcases Std.le_total (a := t) (b := m) with early | hm
    · exact stretch low s t ha le early ha hb
    rcases Std.le_total (a := m) (b := s) with late | hs
    · exact stretch high s t late le hb ha hb
    exact (stretch low s m ha hs (Std.le_refl m) ha inside.2).trans (stretch high m t (Std.le_refl m) hm hb inside.1 hb)
  have glued := glue le within fun ⟨first, next⟩ pair => by
    have checked := h.2 _ pair
    have member := (List.of_mem_zip pair).1; have also := List.mem_of_mem_tail (List.of_mem_zip pair).2
    have atEnd : first.range.Has (first.hi K) := ⟨le _ member, Std.le_refl _⟩
    have atStart : next.range.Has (next.lo K) := ⟨Std.le_refl _, le _ also⟩
    dsimp only at checked ⊢; split at checked
    case isFalse => exact Strip.checkJump_sound checked (follows.has member atEnd).2 (follows.has also atStart).2
    rename_i joined
    obtain ⟨meet, proved⟩ := Bool.and_eq_true_iff.mp joined
    have meet : first.hi K = next.lo K := (Q.beq_iff K ..).mp meet
    rw [← meet] at atStart ⊢
    refine .inr ⟨rfl, congrArg (F.last _) (follows.same _ member _ also _ atEnd atStart fun j hj => ?_)⟩
    rcases Bool.or_eq_true_iff.mp proved with unique | continues
    · obtain ⟨z, holds, same⟩ := follows.each _ member; obtain ⟨z', holds', same'⟩ := follows.each _ also
      rw [same _ atEnd j hj, same' _ atStart j hj]
      exact only unique _ member _ atEnd _ _ (holds.solves _ atEnd).1 (holds'.solves _ atStart).1 j
        (Nat.lt_of_lt_of_le hj size)
    · obtain ⟨size, -, old⟩ := follows.has member atEnd; obtain ⟨size', -, new⟩ := follows.has also atStart
      have old := old j (size ▸ hj); have new := new j (size' ▸ hj)
      have agree := List.all_eq_true.mp (Bool.and_eq_true_iff.mp continues).2 j (List.mem_range.mpr (size ▸ hj))
      simp only [Bool.and_eq_true, Band.Has, Interval.position, abs_le] at agree old new; in_field K at agree
      rw [agree.1.1, agree.2] at old; rw [agree.1.2] at new
      exact (by grind only : ∀ a b c : K, -0 ≤ a - c ∧ a - c ≤ 0 → -0 ≤ b - c ∧ b - c ≤ 0 → a = b) _ _ _ old new
  suffices Related trend s (f first s) t (f last t) from this.resolve_right fun same => Std.ne_of_lt later same.1
  refine List.Pairwise.forall_of_forall_of_flip (R := fun first last : Part => first.range.Has s → last.range.Has t →
    Related trend s (f first s) t (f last t))
    (fun part member hs ht => within part member s t hs.1 (Std.le_of_lt later) ht.2)
    (glued.imp fun h => h s t) (ordered.imp fun before hs ht => ?_) member also hs ht
  exact (Std.not_le.mpr later (Std.le_trans ht.2 (Std.le_trans before hs.1))).elim

end VerifiedLcp
