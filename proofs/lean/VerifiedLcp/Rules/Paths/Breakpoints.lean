import VerifiedLcp.Rules.Paths.Parts
/-! # Where an index changes its state. Only parts of positive length count. -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {a b s t : K} {n size i : Nat}

/-- The state of index i, unless it is undetermined. -/
def Part.state? (part : Part) (i : Nat) : Option Side := match part.states i with | [side] => some side | _ => none

namespace Breakpoints

def change? (first next : Part) (i : Nat) : Option Change :=
  match first.state? i, next.state? i with
  | some before, some after => if before = after then none else some ⟨i, before, after⟩
  | _, _ => none

/-- Those that start where `first` ends. The `pending` indices have been undetermined since then. -/
def after (first : Part) (pending : List Nat) : List Part → List Breakpoint
  | [] => []
  | next :: rest =>
    if next.isSolved ∧ ¬ pending.isEmpty then
      [⟨first.range.hi, next.range.lo, pending.filterMap (change? first next)⟩].filter (!·.changes.isEmpty) ++
        after first (pending.filter fun i => (next.state? i).isNone) rest
    else []

def of (size : Nat) : List Part → List Breakpoint
  | [] => []
  | first :: rest =>
    (if first.isSolved then after first ((List.range size).filter fun i => (first.state? i).isSome) rest else []) ++
      of size rest

/-- Where a state is undetermined it may change unseen, so each such part must lie in a listed range. -/
def isComplete (size : Nat) (listed : List Breakpoint) (parts : List Part) : Bool :=
  parts.all fun part => !part.isSolved || (List.range size).all (fun i => (part.state? i).isSome) ||
    listed.any fun b => b.lo ≤ part.range.lo && part.range.hi ≤ b.hi

end Breakpoints

/-- What a part of positive length tells of the claimed solution. -/
structure Part.Describes (part : Part) (p : Path K) (n : Nat) : Prop where
  long : part.lo K < part.hi K
  solved : part.isSolved → ∀ t, part.range.Has t → p.Solved t
  inner : ∀ t, part.lo K < t → t < part.hi K → p.Solved t → part.isSolved ∧ ∀ i < n, p.state t i ∈ part.states i

variable {p : Path K} {part first next : Part} {parts : List Part} {side : Side}

theorem Part.Describes.state (h : part.Describes p n) (solved : part.isSolved) (known : part.state? i = some side)
    (hi : i < n) (ha : part.lo K < t) (hb : t < part.hi K) : p.state t i = side := by
  have := (h.inner t ha hb (h.solved solved t ⟨Std.le_of_lt ha, Std.le_of_lt hb⟩)).2 i hi
  unfold state? at known; split at known <;> simp_all

namespace Breakpoints

private theorem after_sound {pending : List Nat} (h : Tiles a b parts) (each : ∀ part ∈ parts, part.Describes p n)
    (start : first.Describes p n) (solved : first.isSolved) (le : first.hi K ≤ a)
    (since : ∀ t, first.lo K < t → t ≤ a → p.Solved t) : ∀ found ∈ after first pending parts, p.Breaks n found := by
  induction parts generalizing a pending with
  | nil => nofun
  | cons next rest ih =>
    obtain ⟨rfl, ordered, others⟩ := h
    have stop := each next List.mem_cons_self
    intro found member
    rw [after] at member; split at member
    case isFalse => contradiction
    rename_i goes
    have since (t) (ha : first.lo K < t) (hb : t ≤ next.hi K) : p.Solved t :=
      (Std.le_total (a := t) (b := next.lo K)).elim (since t ha) fun le => stop.solved goes.1 t ⟨le, hb⟩
    rcases List.mem_append.mp member with member | member
    · obtain rfl := List.mem_singleton.mp (List.mem_filter.mp member).1
      refine ⟨first.lo K, next.hi K, start.long, le, stop.long, fun t ha hb => since t ha (Std.le_of_lt hb),
        fun change member own => ?_⟩
      obtain ⟨i, -, given⟩ := List.mem_filterMap.mp member
      unfold change? at given; repeat' split at given
      all_goals cases given
      exact ⟨‹_›, fun _ => start.state solved ‹_› own, fun _ => stop.state goes.1 ‹_› own⟩
    · exact ih others (fun _ member => each _ (List.mem_cons_of_mem _ member)) (Std.le_trans le ordered) since _ member

theorem sound (h : Tiles a b parts) (each : ∀ part ∈ parts, part.Describes p n) :
    ∀ found ∈ of size parts, p.Breaks n found := by
  induction parts generalizing a with
  | nil => nofun
  | cons first rest ih =>
    obtain ⟨start, each⟩ := List.forall_mem_cons.mp each
    refine List.forall_mem_append.mpr ⟨?_, ih h.2.2 each⟩
    split
    next solved =>
      exact after_sound h.2.2 each start solved (Std.le_refl _) fun t ha hb =>
        start.solved solved t ⟨Std.le_of_lt ha, hb⟩
    · nofun

private theorem listed_of_differ {before later : Side} (solved : first.isSolved ∧ next.isSolved) (hi : i < size)
    (old : first.state? i = some before) (new : next.state? i = some later) (differ : before ≠ later) :
    ∃ changes, ⟨first.range.hi, next.range.lo, changes⟩ ∈ of size (first :: next :: parts) := by
  have pending : i ∈ (List.range size).filter fun i => (first.state? i).isSome := by simp [hi, old]
  have changed := List.mem_filterMap.mpr ⟨i, pending,
    (by simp [change?, *] : change? first next i = some ⟨i, before, later⟩)⟩
  rw [of, if_pos solved.1, after, if_pos ⟨solved.2, mt List.isEmpty_iff.mp (List.ne_nil_of_mem pending)⟩]
  exact ⟨_, List.mem_append_left _ (List.mem_append_left _ (List.mem_filter.mpr
    ⟨List.mem_singleton.mpr rfl,
      by simpa only [Bool.not_eq_true', List.isEmpty_eq_false_iff] using List.ne_nil_of_mem changed⟩))⟩

private def Inner (parts : List Part) (t : K) : Prop := ∃ part ∈ parts, part.lo K < t ∧ t < part.hi K

private theorem keeps {listed : List Breakpoint} (h : Tiles a b parts) (each : ∀ part ∈ parts, part.Describes p n)
    (all : ∀ found ∈ of size parts, found ∈ listed) (complete : isComplete size listed parts)
    (hi : i < n) (le : n ≤ size)
    (hs : Inner parts s) (ht : Inner parts t) (ordered : s ≤ t) (solved : ∀ u, s ≤ u → u ≤ t → p.Solved u)
    (clear : ∀ b ∈ listed, b.hi.to K < s ∨ t < b.lo.to K) : p.state s i = p.state t i := by
  induction parts generalizing a s with
  | nil => exact hs.elim nofun
  | cons first rest ih =>
    have known (part) (member : part ∈ first :: rest) (u : K) (inner : part.lo K < u ∧ u < part.hi K)
        (within : s ≤ u ∧ u ≤ t) : part.isSolved ∧ ∃ side, part.state? i = some side := by
      have isSolved := ((each part member).inner u inner.1 inner.2 (solved u within.1 within.2)).1
      have := List.all_eq_true.mp complete part member
      simp only [isSolved, Bool.not_true, Bool.false_or, Bool.or_eq_true, List.all_eq_true, List.any_eq_true,
        List.mem_range, Bool.and_eq_true, decide_eq_true_eq, Q.le_iff K] at this
      rcases this with settled | ⟨b, member, inside⟩
      · exact ⟨isSolved, Option.isSome_iff_exists.mp (settled i (by omega))⟩
      · have := clear b member; clear ih each clear solved all; grind only
    have later {u : K} : Inner rest u → first.hi K < u := fun ⟨_, member, inner⟩ =>
      Std.lt_of_le_of_lt (h.2.2.within member).1 inner.1
    have ih {s} := ih (s := s) h.2.2 (fun _ member => each _ (List.mem_cons_of_mem _ member))
      (fun _ member => all _ (List.mem_append_right _ member)) (Bool.and_eq_true_iff.mp complete).2
    have split {u : K} (inner : Inner (first :: rest) u) : first.lo K < u ∧ u < first.hi K ∨ Inner rest u := by
      simpa only [Inner, List.mem_cons, exists_eq_or_imp] using inner
    rcases split hs with hs | hs <;> rcases split ht with ht | ht
    case inr.inl => have := later hs; grind only
    case inr.inr => exact ih hs ht ordered solved clear
    all_goals obtain ⟨isSolved, side, old⟩ := known first List.mem_cons_self s hs ⟨Std.le_refl s, ordered⟩
    all_goals rw [(each first List.mem_cons_self).state isSolved old hi hs.1 hs.2]
    · exact ((each first List.mem_cons_self).state isSolved old hi ht.1 ht.2).symm
    have past := later ht
    obtain _ | ⟨next, rest⟩ := rest
    · exact ht.elim nofun
    have stop := each next (by simp)
    have meet : next.lo K = first.hi K := h.2.2.1
    obtain ⟨u, inner, within⟩ : ∃ u, (next.lo K < u ∧ u < next.hi K) ∧ s ≤ u ∧ u ≤ t :=
      ⟨min t ((next.lo K + next.hi K) / 2),
        by have := stop.long; clear ih each clear solved all known; grind only [min_def]⟩
    obtain ⟨alsoSolved, other, new⟩ := known next (by simp) u inner within
    rw [← ih ⟨next, List.mem_cons_self, inner⟩ ht within.2 (fun v ha => solved v (Std.le_trans within.1 ha))
      (fun b member => (clear b member).imp_left (Std.lt_of_lt_of_le · within.1)),
      stop.state alsoSolved new hi inner.1 inner.2]
    refine Classical.byContradiction fun differ => ?_
    obtain ⟨_, member⟩ :=
      listed_of_differ (size := size) (parts := rest) ⟨isSolved, alsoSolved⟩ (by omega) old new differ
    have := clear _ (all _ member); dsimp only at this; clear ih each clear solved all known; grind only

theorem complete (h : Tiles a b parts) (long : a < b) (each : ∀ part ∈ parts, part.Describes p n) (le : n ≤ size)
    (within : ∀ t, p.Solved t → a ≤ t ∧ t ≤ b) (complete : isComplete size (of size parts) parts) :
    p.BreaksOnlyAt n (of size parts) := by
  refine ⟨parts.map (Part.lo K) ++ parts.map (Part.hi K), fun s t later hs ht solved clear i hi => ?_⟩
  have inner {u : K} (solved : p.Solved u) (other : u ∉ parts.map (Part.lo K) ++ parts.map (Part.hi K)) :
    Inner parts u := by
    obtain ⟨part, member, has⟩ := h.cover long (within u solved).1 (within u solved).2
    have : part.lo K ≠ u ∧ part.hi K ≠ u := ⟨fun e => other (List.mem_append_left _ (List.mem_map.mpr ⟨_, member, e⟩)),
      fun e => other (List.mem_append_right _ (List.mem_map.mpr ⟨_, member, e⟩))⟩
    exact ⟨part, member, Std.lt_of_le_of_ne has.1 this.1, Std.lt_of_le_of_ne has.2 this.2.symm⟩
  have ordered := Std.le_of_lt later
  exact keeps h each (fun _ => id) complete hi le (inner (solved s (Std.le_refl s) ordered) hs)
    (inner (solved t ordered (Std.le_refl t)) ht) ordered solved clear

end Breakpoints
end VerifiedLcp
