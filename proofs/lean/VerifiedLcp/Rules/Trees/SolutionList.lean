import VerifiedLcp.Claims.Lists
import VerifiedLcp.Rules.Trees.Tree
/-! # Lists of solutions, and of pieces of the solution set -/
namespace VerifiedLcp

namespace SolutionList
variable (p : LcpData)

def allowed (i : Nat) : Side → Bool
  | .fixed => p.fixed i
  | _ => !p.fixed i

/-- A solution lies in a piece with an allowed pattern exactly if this holds. -/
def inPiece (pattern : Table Side) (x : Vec) : Bool :=
  (List.range p.n).all fun i => match pattern i with
    | .lower => p.lower i == some (x i)
    | .between => p.w x i == 0
    | .upper => p.upper i == some (x i)
    | .fixed => true

def same (x y : Vec) : Bool := (List.range p.n).all fun i => x i == y i

def checkPiece (piece : Piece) (second : Vec) : Check Unit := do
  requireAll p.n (fun i => allowed p i (piece.pattern i)) "pattern-allowed"
  Point.check p piece.sample
  Point.check p second
  require (inPiece p piece.pattern piece.sample ∧ inPiece p piece.pattern second) "piece-holds-point"
  require (¬ same p piece.sample second) "piece-points-differ"

def check (points : List Vec) (pieces : List Piece) (seconds : List Vec) : Check Unit := do
  require p.radii.isNone "solutions-certain"
  requireEach points (Point.check p)
  require (points.Pairwise fun x y => ¬ same p x y) "solutions-distinct"
  require (pieces.length = seconds.length) "length"
  requireEach (pieces.zip seconds) fun pair => checkPiece p pair.1 pair.2
  require (∀ x ∈ points, ∀ piece ∈ pieces, ¬ inPiece p piece.pattern x) "solutions-outside-pieces"

def checkComplete (points : List Vec) (pieces : List Piece) (steps : List Step) : Check Unit :=
  Tree.check p points (pieces.map fun piece i => Tree.spanOf (piece.pattern i)) steps

variable (K : Type) [OrderedField K] {p} {points seconds : List Vec} {pieces : List Piece} {pattern : Table Side}

theorem same_iff {x y : Vec} : same p x y = true ↔ Same p.n (x.to K) (y.to K) := by
  simp [same, Same, Q.beq_iff K]

theorem inPiece_iff {x : Vec} (ok : ∀ i < p.n, allowed p i (pattern i)) (solves : (p.to K).Solves (x.to K)) :
    inPiece p pattern x = true ↔ (p.to K).problem.InPiece pattern (x.to K) := by
  simp only [inPiece, List.all_eq_true, List.mem_range, Problem.InPiece]
  refine forall_congr' fun i => forall_congr' fun hi => ?_
  obtain ⟨within, signs⟩ := solves i hi
  have ok := ok i hi; have := LcpData.fixed_iff (K := K) (p := p) (i := i); have := within.of_fixed
  rw [and_iff_right within]; clear within solves
  cases side : pattern i <;> simp only [side, allowed] at ok ⊢ <;> try in_field K
  all_goals simp only [LcpData.to_w, Bounds.to, Vec.to] at * <;> grind only

theorem inPiece_of_region {x : Nat → K} (ok : ∀ i < p.n, allowed p i (pattern i)) (solves : (p.to K).Solves x)
    (h : (p.to K).InRegion (fun i => Tree.spanOf (pattern i)) x) : (p.to K).problem.InPiece pattern x := fun i hi => by
  obtain ⟨-, nonneg, nonpos, low, high, -⟩ := (solves i hi).cell_iff
  refine ⟨(solves i hi).1, ?_⟩
  have ok := ok i hi; have span := h i hi
  cases side : pattern i <;> simp only [side, allowed, Tree.spanOf, Span.Has] at ok span ⊢
  · exact ⟨low span.2, nonneg.mp (Nat.le_trans span.2 (by decide))⟩
  · exact Std.le_antisymm (nonpos.mp span.1) (nonneg.mp span.2)
  · exact ⟨high span.1, nonpos.mp (Nat.le_trans (by decide) span.1)⟩
  · have fixed := (LcpData.fixed_iff (K := K)).mp ok; exact ⟨fixed.2, ((solves i hi).1.of_fixed fixed).1⟩

theorem solves_of_inPiece {p : Problem K} {pattern : Nat → Side} {x : Nat → K} (h : p.InPiece pattern x) :
    p.Solves x := fun i hi => ⟨(h i hi).1, by have := (h i hi).2; split at this <;> grind only⟩

private theorem piece_checked (h : check p points pieces seconds = .ok ()) {piece : Piece} (member : piece ∈ pieces) :
    ∃ second, checkPiece p piece second = .ok () := by
  passed [check] at h
  rw [← List.map_fst_zip (Nat.le_of_eq h.2.2.2.1)] at member
  obtain ⟨pair, zipped, rfl⟩ := List.mem_map.mp member
  exact ⟨_, h.2.2.2.2.1 pair zipped⟩

private theorem piece_allowed (h : check p points pieces seconds = .ok ()) {piece : Piece} (member : piece ∈ pieces) :
    ∀ i < p.n, allowed p i (piece.pattern i) :=
  have ⟨_, checked⟩ := piece_checked h member
  requireAll_ok.mp (then_ok.mp checked).1

variable {K}

theorem exact (h : check p points pieces seconds = .ok ()) : p.radii = none :=
  Option.isNone_iff_eq_none.mp (require_ok.mp (then_ok.mp h).1)

private theorem piece_convex {L : Lcp K} {pattern : Nat → Side} {x y : Nat → K} (hx : L.problem.InPiece pattern x)
    (hy : L.problem.InPiece pattern y) (s : K) (low : 0 ≤ s) (high : s ≤ 1) :
    L.problem.InPiece pattern fun i => x i + s * (y i - x i) := fun i hi => by
  have mixes := mean_between ⟨low, high⟩
  have w : L.w (fun i => x i + s * (y i - x i)) i = L.w x i + s * (L.w y i - L.w x i) := by
    rw [L.w_sub, Lcp.w, mulVec_add, mulVec_scale, Lcp.w]; clear mixes; grind only
  have first := hx i hi; have second := hy i hi; have ends := mixes (x i) (y i); have := mixes (L.w x i) (L.w y i)
  simp only [w] at first second ⊢; clear mixes hx hy w
  generalize x i + s * (y i - x i) = a, L.w x i + s * (L.w y i - L.w x i) = b at *
  refine ⟨?_, by cases side : pattern i <;> simp only [side] at first second ⊢ <;> grind⟩
  rcases Std.le_total (a := x i) (b := y i) with le | le
  · exact first.1.of_le second.1 (by clear first second; grind)
  · exact second.1.of_le first.1 (by clear first second; grind)

variable (K) in
theorem sound (h : check p points pieces seconds = .ok ()) :
    (p.to K).problem.Lists (points.map (Vec.to K)) (pieces.map fun piece => (piece.pattern, piece.sample.to K)) := by
  have all := h; passed [check] at all
  obtain ⟨-, solve, differ, -, -, outside⟩ := all
  refine ⟨List.forall_mem_map.mpr fun x hx => ?_, ?_, List.forall_mem_map.mpr fun piece member => ?_⟩
  · have solves := Point.sound K (solve x hx)
    exact ⟨solves, List.forall_mem_map.mpr fun piece member =>
      mt (inPiece_iff K (piece_allowed h member) solves).mpr (outside x hx piece member)⟩
  · exact List.pairwise_map.mpr (differ.imp (mt (same_iff K).mpr))
  · obtain ⟨second, checked⟩ := piece_checked h member
    passed [checkPiece] at checked
    obtain ⟨ok, first, other, inside, differ⟩ := checked
    exact ⟨fun _ => solves_of_inPiece K, _, mt (same_iff K).mpr differ, piece_convex
      ((inPiece_iff K ok (Point.sound K first)).mp inside.1) ((inPiece_iff K ok (Point.sound K other)).mp inside.2)⟩

variable (K) in
theorem complete {steps : List Step} (h : check p points pieces seconds = .ok ())
    (tree : checkComplete p points pieces steps = .ok ()) :
    (p.to K).problem.NoOther (points.map (Vec.to K)) (pieces.map (·.pattern)) := fun x solves => by
  obtain ⟨y, hy, same⟩ | ⟨S, mapped, inside⟩ :=
    Tree.complete tree (requireEach_ok.mp (then_ok.mp (then_ok.mp h).2).1) (LcpData.covers_own K (exact h)) solves
  · exact .inl ⟨_, List.mem_map_of_mem hy, same⟩
  · obtain ⟨piece, member, rfl⟩ := List.mem_map.mp mapped
    exact .inr ⟨_, List.mem_map_of_mem member, inPiece_of_region K (piece_allowed h member) solves inside⟩

end SolutionList
end VerifiedLcp
