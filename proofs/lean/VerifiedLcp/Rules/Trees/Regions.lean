import VerifiedLcp.Exact.Radii
/-! # The cells of a solution, and regions of them -/
namespace VerifiedLcp
variable {K : Type} [OrderedField K]

open Classical in
noncomputable def cell (l u : Option K) (x w : K) : Nat :=
  if 0 < w then 0 else if w < 0 then 4 else if l = some x then 1 else if u = some x then 3 else 2

theorem Complementary.cell_iff {l u : Option K} {x w : K} (h : Complementary l u x w) :
    let c := cell l u x w
    c ≤ 4 ∧ (c ≤ 3 ↔ 0 ≤ w) ∧ (1 ≤ c ↔ w ≤ 0) ∧ (c ≤ 1 → l = some x) ∧ (3 ≤ c → u = some x) ∧
      (l ≠ u → (l = some x → c ≤ 1) ∧ (u = some x → 3 ≤ c)) := by
  obtain ⟨-, low, high⟩ := h; simp only [cell]; repeat' split
  all_goals grind only

structure Span where
  (first last : Nat)

abbrev Region := Table Span

def Span.Has (s : Span) (c : Nat) : Prop := s.first ≤ c ∧ c ≤ s.last

def Lcp.InRegion (p : Lcp K) (R : Nat → Span) (x : Nat → K) : Prop :=
  ∀ i < p.n, (R i).Has (cell (p.lower i) (p.upper i) (x i) (p.w x i))

theorem LcpData.Covers.inRegion_iff {p : LcpData} {L : Lcp K} (h : p.Covers L) {R : Nat → Span} {x : Nat → K} :
    L.InRegion R x ↔ (p.withData L.M L.q).InRegion R x := by
  simp +contextual only [Lcp.InRegion, h.w_eq, h.n, h.lower, h.upper]

theorem LcpData.Covers.inRegion_exact {p : LcpData} {L : Lcp K} (h : p.Covers L) (exact : p.radii = none)
    {R : Nat → Span} {x : Nat → K} : L.InRegion R x ↔ (p.to K).InRegion R x := by
  simp +contextual only [Lcp.InRegion, h.w_exact exact, h.n, h.lower, h.upper]

namespace Tree
variable (p : LcpData)

def root : Region := table p.n fun i => ⟨if (p.lower i).isSome then 0 else 2, if (p.upper i).isSome then 4 else 2⟩

def split (R : Region) (i c : Nat) : Check (List Region) := do
  require (i < p.n ∧ (R i).first ≤ c ∧ c < (R i).last) "split-inside-span"
  require (¬ p.fixed i) "split-not-fixed"
  return [table p.n fun j => if j = i then ⟨(R i).first, c⟩ else R j,
    table p.n fun j => if j = i then ⟨c + 1, (R i).last⟩ else R j]

variable {p} {M : Nat → Nat → K} {q x : Nat → K} {R : Region} {rest : List Region}

theorem in_root (solves : (p.withData M q).Solves x) : (p.withData M q).InRegion (root p) x := fun i hi => by
  have := (solves i hi).cell_iff
  simp only [root, table_get, Span.Has, Bounds.to] at this ⊢
  generalize cell (K := K) .. = c at *; revert this
  cases p.lower i <;> cases p.upper i <;> simp <;> omega

theorem split_sound {i c : Nat} (h : split p R i c = .ok rest) (hx : (p.withData M q).InRegion R x) :
    ∃ R' ∈ rest, (p.withData M q).InRegion R' x := by
  passed [split] at h
  obtain ⟨-, -, rfl⟩ := h
  simp only [List.mem_cons, List.not_mem_nil, or_false, exists_eq_or_imp, exists_eq_left, table_get]
  by_cases low : cell (p.lower.to K i) (p.upper.to K i) (x i) ((p.withData M q).w x i) ≤ c
  · left; intro j hj; have := hx j hj; dsimp only; split
    next e => subst e; exact ⟨this.1, low⟩
    · exact this
  · right; intro j hj; have := hx j hj; dsimp only; split
    next e => subst e; exact ⟨Nat.lt_of_not_le low, this.2⟩
    · exact this

end Tree
end VerifiedLcp
