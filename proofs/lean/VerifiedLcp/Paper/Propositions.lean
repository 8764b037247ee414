import VerifiedLcp.Rules.Existence.Minmax
/-!
# Propositions 1 to 3 of Elfoutayeni and Khaladi (2013), for f(x) = M x + q

They are proved for any bounds, and g(x) = clamp(x - D f(x)). The paper has the bounds 0 and ∞, and D = I.
-/
namespace VerifiedLcp.Paper
variable {K : Type} [OrderedField K] {p : Lcp K} {X F : Box K} {x D : Nat → K}

def standard (n : Nat) (M : Nat → Nat → K) (q : Nat → K) : Lcp K := ⟨n, M, q, fun _ => some 0, fun _ => none⟩

/-- With the bounds 0 and ∞, our definition of a solution is the paper's (1). -/
theorem solves_standard (n : Nat) (M : Nat → Nat → K) (q x : Nat → K) : (standard n M q).Solves x ↔
    (∀ i < n, 0 ≤ x i ∧ 0 ≤ (standard n M q).w x i) ∧ (sum n fun i => x i * (standard n M q).w x i) = 0 := by
  have one (a w : K) : Complementary (some 0) none a w ↔ (0 ≤ a ∧ 0 ≤ w) ∧ a * w = 0 := by
    have := mul_sign a w; simp [Complementary, Between]; grind
  refine ⟨fun h => ⟨fun i hi => ((one ..).mp (h i hi)).1, sum_zero fun i hi => ((one ..).mp (h i hi)).2⟩,
    fun ⟨signs, zero⟩ i hi => (one ..).mpr ⟨signs i hi, ?_⟩⟩
  have terms (i) (hi : i < n) := mul_nonneg (signs i hi).1 (signs i hi).2
  exact Std.le_antisymm (zero ▸ term_le_sum terms hi) (terms i hi)

/-- **Proposition 1.** The solutions are the fixed points of g. -/
theorem proposition_1 (ordered : ∀ i < p.n, Ordered (p.lower i) (p.upper i)) (positive : ∀ i < p.n, 0 < D i) :
    p.Solves x ↔ Same p.n (p.g D x) x :=
  forall_congr' fun i => forall_congr' fun hi => complementary_iff_fixed (ordered i hi) (positive i hi)

/-- The paper's enclosure of g(X), where the box F holds the values of f on X. -/
noncomputable def printedImage (p : Lcp K) (X F : Box K) : Box K :=
  ⟨fun i => clamp (p.lower i) (p.upper i) (X.lo i - F.hi i), fun i => clamp (p.lower i) (p.upper i) (X.hi i - F.lo i)⟩

theorem printedImage_has (hx : X.Has p.n x) (hw : F.Has p.n (p.w x)) :
    (printedImage p X F).Has p.n (p.g (fun _ => 1) x) :=
  fun i hi => by
    have := hx i hi; have := hw i hi
    exact ⟨clamp_mono _ _ (by grind only), clamp_mono _ _ (by grind only)⟩

/-- **Proposition 2.** If the enclosure misses X in some entry, X holds no solution. -/
theorem proposition_2 (values : ∀ x, X.Has p.n x → F.Has p.n (p.w x)) {i : Nat} (hi : i < p.n)
    (misses : (printedImage p X F).hi i < X.lo i ∨ X.hi i < (printedImage p X F).lo i) : ¬ p.SolutionIn X := by
  intro ⟨x, solves, hx⟩
  have image := printedImage_has hx (values x hx) i hi
  rw [solves.fixed hi zero_lt_one] at image
  have := hx i hi; grind only

/-- **Proposition 3.** If the enclosure lies inside X, then X holds a solution. Its proof needs only
that g maps X into itself, which is `Lcp.solutionIn_of_maps_into`. -/
theorem proposition_3 (admitted : p.Admits X) (values : ∀ x, X.Has p.n x → F.Has p.n (p.w x))
    (inside : ∀ i < p.n, X.lo i ≤ (printedImage p X F).lo i ∧ (printedImage p X F).hi i ≤ X.hi i) : p.SolutionIn X :=
  Lcp.solutionIn_of_maps_into admitted (fun _ _ => zero_lt_one) fun x hx i hi =>
    have image := printedImage_has hx (values x hx) i hi
    ⟨Std.le_trans (inside i hi).1 image.1, Std.le_trans image.2 (inside i hi).2⟩

end VerifiedLcp.Paper
