import VerifiedLcp.Algebra.Segments
import VerifiedLcp.Rules.Trends.Ranges
/-! # The parts into which the range of a parameter is cut, and what a rule proves of one -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K] {a b s t : K}

structure Part extends Strip where
  status : Status
  /-- Those that each index may be in, inside the range. -/
  states : Table (List Side) := default
  slopes : Option (List BoxData) := none
  /-- Both ends of a segment are single points. -/
  isExact : Bool := false
  /-- The solution is proved to be the only one, although uniqueness is not settled for all t. -/
  isIsolated : Bool := false

def Part.unsolved (range : Interval) (status : Status) : Part := { n := 0, range, x := default, status }

namespace Part
variable (part : Part)

abbrev lo (K : Type) [OrderedField K] (part : Part) : K := part.range.lo.to K

abbrev hi (K : Type) [OrderedField K] (part : Part) : K := part.range.hi.to K

def isLong : Bool := part.range.lo < part.range.hi

def isSolved : Bool := part.status = .solved

/-- A tree says nothing of the ends, unless they are one. -/
def isOpen : Bool := part.status = .noSolution && part.isLong

def piece : PathPiece := ⟨part.range.lo, part.range.hi, part.isOpen, part.isOpen, part.status⟩

theorem isLong_iff : part.isLong ↔ part.lo K < part.hi K := by simp only [isLong, decide_eq_true_eq, Q.lt_iff K]

end Part

/-- One of the slopes holds that of every chord of the first n entries of z, from c to d. -/
def HasSlopes (n : Nat) (slopes : List BoxData) (z : K → Nat → K) (c d : K) : Prop :=
  c < d → ∃ slope ∈ slopes, ∀ s t, c ≤ s → s < t → t ≤ d → ∀ j < n, ∃ v, (slope j).Has v ∧ z t j - z s j = v * (t - s)

/-- z solves the problems on the part, and is as the part describes it. -/
structure Part.Holds (part : Part) (L : Line K) (n : Nat) (z : K → Nat → K) : Prop where
  size : part.n = n
  solves : ∀ t, part.range.Has t → (L.lcp t).Solves (z t) ∧ part.Has t (z t)
  states : ∀ t, part.lo K < t → t < part.hi K → ∀ i < L.start.n, (L.lcp t).state (z t) i ∈ part.states i
  slopes : ∀ slopes, part.slopes = some slopes →
    ∃ m, part.range.Has m ∧ HasSlopes n slopes z (part.lo K) m ∧ HasSlopes n slopes z m (part.hi K)
  only : part.isIsolated → ∀ t, part.range.Has t → (L.lcp t).AtMostOne

def Part.Proved (part : Part) (L : Line K) (n : Nat) : Prop :=
  (part.isSolved → ∃ z, part.Holds L n z) ∧
  (part.status = .noSolution → ∀ t, part.piece.Has t → (L.lcp t).NoSolution)

theorem Interval.position_of_has {I : Interval} (h : I.Has t) :
    VerifiedLcp.abs (I.position t) ≤ 1 ∧ t = I.mid.to K + I.position t * (I.hi.to K - I.mid.to K) := by
  rw [show I.hi.to K - I.mid.to K = I.radius.to K by simp only [mid, radius]; in_field K; grind only]
  exact h.at_position

theorem Interval.mid_inner {I : Interval} (long : I.lo.to K < I.hi.to K) :
    I.lo.to K < I.mid.to K ∧ I.mid.to K < I.hi.to K := by
  simp only [mid]; in_field K; grind only

/-- A weighted mean of two errors. -/
theorem abs_mean_le {e e' r r' : K} (hs : abs s ≤ 1) (h : abs e ≤ r) (h' : abs e' ≤ r') :
    abs ((1 - s) * e + (1 + s) * e') ≤ 2 * max r r' := by
  have first := abs_mul_le (a := 1 - s) (b := e) (c := 1 - s) (d := max r r') (by grind only [abs]) (by grind)
  have last := abs_mul_le (a := 1 + s) (b := e') (c := 1 + s) (d := max r r') (by grind only [abs]) (by grind)
  generalize max r r' = m at *
  simp only [abs_le] at first last ⊢; grind only

/-- The parts follow one another from a to b. -/
def Tiles (a b : K) : List Part → Prop
  | [] => a = b
  | part :: rest => part.lo K = a ∧ a ≤ part.hi K ∧ Tiles (part.hi K) b rest

def tiles (a b : Q) : List Part → Bool
  | [] => a == b
  | part :: rest => part.range.lo == a && a ≤ part.range.hi && tiles part.range.hi b rest

namespace Tiles
variable {parts : List Part} {part other : Part}

variable (K) in
theorem of_check {a b : Q} (h : tiles a b parts) : Tiles (a.to K) (b.to K) parts := by
  induction parts generalizing a with
  | nil => exact (Q.beq_iff K ..).mp h
  | cons part rest ih =>
    simp only [tiles, Bool.and_eq_true, decide_eq_true_eq] at h; in_field K at h
    exact ⟨h.1.1, h.1.2, ih h.2⟩

theorem le (h : Tiles a b parts) : a ≤ b := by
  induction parts generalizing a with
  | nil => exact Std.le_of_eq h
  | cons part rest ih => exact Std.le_trans h.2.1 (ih h.2.2)

theorem within (h : Tiles a b parts) (member : part ∈ parts) :
    a ≤ part.lo K ∧ part.lo K ≤ part.hi K ∧ part.hi K ≤ b := by
  induction parts generalizing a with
  | nil => contradiction
  | cons first rest ih =>
    obtain ⟨start, le, others⟩ := h
    rcases List.mem_cons.mp member with rfl | member
    · have := others.le; grind only
    · have := ih others member; grind only

theorem ordered (h : Tiles a b parts) : parts.Pairwise fun part later => part.hi K ≤ later.lo K := by
  induction parts generalizing a with
  | nil => exact .nil
  | cons first rest ih => exact .cons (fun _ member => (h.2.2.within member).1) (ih h.2.2)

/-- No other part holds an inner point of a part. -/
theorem eq_of_inner (h : Tiles a b parts) (member : part ∈ parts) (also : other ∈ parts)
    (inner : part.lo K < t ∧ t < part.hi K) (has : other.range.Has t) : other = part := by
  have ordered := h.ordered
  have has : other.lo K ≤ t ∧ t ≤ other.hi K := has
  clear h
  induction ordered with
  | nil => contradiction
  | cons before _ ih =>
    have := before part; have := before other
    simp only [List.mem_cons] at member also; clear before; grind only

theorem cover (h : Tiles a b parts) (long : a < b) (ha : a ≤ t) (hb : t ≤ b) : ∃ part ∈ parts, part.range.Has t := by
  induction parts generalizing a with
  | nil => grind [Tiles]
  | cons part rest ih =>
    by_cases here : t ≤ part.hi K
    · exact ⟨part, List.mem_cons_self, Std.le_trans (Std.le_of_eq h.1) ha, here⟩
    · obtain ⟨later, member, has⟩ := ih h.2.2 (by grind only) (by grind only)
      exact ⟨later, List.mem_cons_of_mem _ member, has⟩

theorem long (h : Tiles a b parts) : Tiles a b (parts.filter Part.isLong) := by
  induction parts generalizing a with
  | nil => exact h
  | cons part rest ih =>
    obtain ⟨start, le, others⟩ := h
    rw [List.filter_cons]; split
    · exact ⟨start, le, ih others⟩
    next short => rw [Part.isLong_iff (K := K)] at short; exact (by grind only : part.hi K = a) ▸ ih others

end Tiles
end VerifiedLcp
