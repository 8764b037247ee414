import VerifiedLcp.Algebra.Cubes
import VerifiedLcp.Algebra.Sums
/-!
# Every affine problem on a finite box has a solution

This replaces Brouwer's theorem, and needs no limits, so it holds over any ordered field. The pairs
(x_i, w_i) that are complementary form a path with three edges: x_i = lo with w_i ≥ 0, then w_i = 0, then
x_i = hi with w_i ≤ 0. These paths are the axes of the grid in `Cubes`.
-/
namespace VerifiedLcp
open Cubes Classical
variable {K : Type} [OrderedField K] {n k : Nat} {X : Box K} {f : (Nat → K) → Nat → K} {x y : Nat → K}

def Affine (f : (Nat → K) → Nat → K) : Prop :=
  ∀ x y t i, f (fun j => x j + t * (y j - x j)) i = f x i + t * (f y i - f x i)

theorem Lcp.affine (p : Lcp K) : Affine p.w := fun x y t i => by
  simp only [Lcp.w, mulVec_add, mulVec_scale, mulVec_sub]; grind

theorem Affine.mulVec (h : Affine f) (C : Nat → Nat → K) : Affine fun x => mulVec n C (f x) := by
  intro x y t i
  simp only [funext (h x y t), mulVec_add, mulVec_scale, mulVec_sub]

/-- x lies in the cell, and so do the first `k` entries of f(x). -/
private def InCell (n : Nat) (X : Box K) (f : (Nat → K) → Nat → K) (k : Nat) (c : Cell) (x : Nat → K) :=
  (∀ i < n, (X.lo i ≤ x i ∧ x i ≤ X.hi i) ∧ (c i ≤ 2 → x i ≤ X.lo i) ∧ (4 ≤ c i → X.hi i ≤ x i)) ∧
  ∀ i < k, (1 ≤ c i ∧ c i ≤ 5) ∧ (c i ≤ 4 → 0 ≤ f x i) ∧ (2 ≤ c i → f x i ≤ 0)

private theorem face_place {c d : Cell} (h : Face d c) (i : Nat) :
    d i = c i ∨ c i % 2 = 1 ∧ (d i + 1 = c i ∨ d i = c i + 1) := by
  obtain ⟨j, odd, rfl | rfl⟩ := h <;> grind [put]

private theorem InCell.of_face {c d : Cell} (h : InCell n X f k d x) (face : Face d c) :
    InCell n X f k c x := by
  refine ⟨fun i hi => ?_, fun i hi => ?_⟩ <;> have := face_place face i
  · obtain ⟨within, low, high⟩ := h.1 i hi
    exact ⟨within, fun _ => low (by omega), fun _ => high (by omega)⟩
  · obtain ⟨within, low, high⟩ := h.2 i hi
    exact ⟨by omega, fun _ => low (by omega), fun _ => high (by omega)⟩

private theorem InCell.zero_between {c : Cell} (affine : Affine f) (hx : InCell n X f k c x)
    (hy : InCell n X f k c y) (above : 0 < f x k) (below : f y k ≤ 0) :
    ∃ z, InCell n X f k c z ∧ f z k = 0 := by
  obtain ⟨t, share, ht⟩ := exists_share (x := f x k) (y := f x k - f y k) (by grind only)
  have le {a b c : K} := mean_le (a := a) (b := b) (c := c) share
  have ge {a b c : K} := le_mean (a := a) (b := b) (c := c) share
  refine ⟨fun j => x j + t * (y j - x j), ⟨fun i hi => ?_, fun i hi => ?_⟩, by rw [affine]; grind only⟩
  · have a := hx.1 i hi; have b := hy.1 i hi
    exact ⟨⟨ge a.1.1 b.1.1, le a.1.2 b.1.2⟩, fun h => le (a.2.1 h) (b.2.1 h), fun h => ge (a.2.2 h) (b.2.2 h)⟩
  · have a := hx.2 i hi; have b := hy.2 i hi
    rw [affine]; exact ⟨a.1, fun h => ge (a.2.1 h) (b.2.1 h), fun h => le (a.2.2 h) (b.2.2 h)⟩

private noncomputable def high (n : Nat) (X : Box K) (f : (Nat → K) → Nat → K) (k : Nat) : Cells :=
  fun c => 6 ≤ c k ∨ c k ≠ 0 ∧ ∃ x, InCell n X f k c x ∧ 0 < f x k

private theorem inCell_of_crossing (affine : Affine f) (nonempty : ∀ i < n, X.lo i ≤ X.hi i) {c : Cell}
    (h : crossing n (high n X f) k c = true) : ∃ x, InCell n X f k c x := by
  induction k generalizing c with
  | zero => exact ⟨fun i => if c i ≤ 2 then X.lo i else X.hi i, by grind [InCell]⟩
  | succ k ih =>
    obtain ⟨a, faceA, -, highA⟩ := crossing_faces h true
    obtain ⟨b, faceB, crosses, lowB⟩ := crossing_faces h false
    obtain ⟨y, hy⟩ := ih crosses
    simp only [high, decide_eq_true_eq, decide_eq_false_iff_not] at highA lowB
    have := face_place faceA k; have := face_place faceB k
    have : a k ≠ 0 ∧ b k < 6 := by omega
    have above (_ : c k ≤ 4) : ∃ x, InCell n X f k c x ∧ 0 < f x k :=
      have ⟨_, x, hx, pos⟩ := highA.resolve_left (by omega); ⟨x, hx.of_face faceA, pos⟩
    have below (_ : 2 ≤ c k) : f y k ≤ 0 := Std.not_lt.mp fun pos => lowB (.inr ⟨by omega, y, hy, pos⟩)
    suffices ∃ z, InCell n X f k c z ∧ (c k ≤ 4 → 0 ≤ f z k) ∧ (2 ≤ c k → f z k ≤ 0) from
      have ⟨z, hz, signs⟩ := this
      ⟨z, hz.1, Nat.forall_lt_succ_right.mpr ⟨hz.2, by omega, signs⟩⟩
    by_cases h4 : c k ≤ 4
    · obtain ⟨x, hx, pos⟩ := above h4
      by_cases h2 : 2 ≤ c k
      · obtain ⟨z, hz, zero⟩ := hx.zero_between affine (hy.of_face faceB) pos (below h2)
        exact ⟨z, hz, by simp [zero]⟩
      · exact ⟨x, hx, fun _ => Std.le_of_lt pos, (absurd · h2)⟩
    · exact ⟨y, hy.of_face faceB, (absurd · h4), below⟩

theorem exists_solution_on_box (affine : Affine f) (X : Box K) (nonempty : ∀ i < n, X.lo i ≤ X.hi i) :
    ∃ x, ∀ i < n, Complementary (some (X.lo i)) (some (X.hi i)) (x i) (f x i) := by
  obtain ⟨c, crosses⟩ := exists_crossing (n := n) (high := high n X f) (by simp +contextual [high])
    (by simp +contextual [high]) fun k _ c i hi ends => Bool.eq_false_iff.mpr fun h => by
      obtain ⟨x, hx⟩ := inCell_of_crossing affine nonempty h
      have := (hx.2 i hi).1; omega
  obtain ⟨x, hx⟩ := inCell_of_crossing affine nonempty crosses
  refine ⟨x, fun i hi => ?_⟩
  have := hx.1 i hi; have := hx.2 i hi
  simp [Complementary, Between]; grind

end VerifiedLcp
