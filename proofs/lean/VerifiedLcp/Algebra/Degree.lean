import VerifiedLcp.Algebra.PiecewiseLinear
import VerifiedLcp.Algebra.Regular
/-!
# A single regular zero cannot vanish without crossing the boundary

This replaces Brouwer's degree, and needs no limits. Let F and G be piecewise linear on a box U, and let c be
the only zero of F, with F(x) = A (x - c) near it. Extend G to a map H on a larger box. As y moves away from U,
H(y) first changes from G to F, at the nearest point of U. Then that point is drawn in towards c. So far from U,
A⁻¹ H points outward, and by the box theorem H has a zero. That can only be a zero of G in U.
-/
namespace VerifiedLcp
open Classical
variable {K : Type} [OrderedField K] {n : Nat} {U : Box K} {F G : (Nat → K) → Nat → K} {c : Nat → K}
  {A : Nat → Nat → K}

/-- P holds at every point near c. -/
def Around (n : Nat) (c : Nat → K) (P : (Nat → K) → Prop) : Prop := ∃ r, 0 < r ∧ ∀ x, Within n r x c → P x

theorem Around.mono {P R : (Nat → K) → Prop} (h : Around n c P) (implies : ∀ x, P x → R x) : Around n c R :=
  h.imp fun _ h => ⟨h.1, fun x near => implies x (h.2 x near)⟩

theorem Around.and {P R : (Nat → K) → Prop} : Around n c P → Around n c R → Around n c fun x => P x ∧ R x
  | ⟨r, hr, first⟩, ⟨s, hs, second⟩ => ⟨min r s, by grind, fun x near =>
    ⟨first x fun j hj => Std.le_trans (near j hj) (by grind), second x fun j hj => Std.le_trans (near j hj) (by grind)⟩⟩

theorem Around.all {m : Nat} {P : Nat → (Nat → K) → Prop} (h : ∀ i < m, Around n c (P i)) :
    Around n c fun x => ∀ i < m, P i x := by
  induction m with
  | zero => exact ⟨1, zero_lt_one, by omega⟩
  | succ m ih => exact ((ih fun i hi => h i (by omega)).and (h m (by omega))).mono fun _ => Nat.forall_lt_succ_right.mpr

private theorem exists_small {a b : K} (ha : 0 ≤ a) (hb : 0 < b) : ∃ t, 0 < t ∧ a * t < b := by
  have pos := mul_pos hb (inv_pos (show 0 < a + 1 by grind))
  have : (a + 1) * (b * (a + 1)⁻¹) = b := by grind
  exact ⟨_, pos, by generalize b * (a + 1)⁻¹ = t at *; grind only⟩

theorem PiecewiseLinear.around {f g : (Nat → K) → K} (hf : PiecewiseLinear n f) (hg : PiecewiseLinear n g)
    (h : f c < g c) : Around n c fun x => f x < g x := by
  obtain ⟨slope, nonneg, near⟩ := (hg.sub hf).lipschitz
  obtain ⟨r, pos, small⟩ := exists_small nonneg (show 0 < g c - f c by grind only)
  exact ⟨r, pos, fun x hx => by have := abs_le.mp (near r x c hx); clear near; grind only⟩

private theorem noKernel_of_isolated
    (h : Around n c fun x => (∀ i < n, mulVec n A (fun j => x j - c j) i = 0) → Same n x c) : NoKernel n A := by
  intro z kernel i hi
  obtain ⟨r, pos, isolated⟩ := h
  obtain ⟨b, hb, bound⟩ := exists_upper_bound n fun j => abs (z j)
  obtain ⟨t, ht, small⟩ := exists_small (Std.le_of_lt hb) pos
  have step (j) : c j + t * z j - c j = t * z j := by grind only
  have := isolated (fun j => c j + t * z j)
    (fun j hj => by
      have := abs_mul_le (Std.le_of_eq (abs_of_nonneg (Std.le_of_lt ht))) (bound j hj)
      simp only [step]; rw [mul_comm t b] at this; exact Std.le_trans this (Std.le_of_lt small))
    (fun k hk => by simp only [step, mulVec_scale, kernel k hk, mul_zero]) i hi
  have := @of_mul_eq_zero _ _ t (z i); clear isolated kernel bound step; grind only

private theorem NoKernel.inverse (h : NoKernel n A) :
    ∃ C : Nat → Nat → K, ∀ b, ∀ i < n, mulVec n A (mulVec n C b) i = b i := by
  obtain ⟨column, solves⟩ := skolem.mp fun j : Nat => h.onto fun i => if i = j then 1 else 0
  refine ⟨fun i j => column j i, fun b i hi => ?_⟩
  rw [mulVec_mulVec, ← one_mul (b i), ← mulVec_diagonal (f := fun _ => 1) (x := b) hi]
  exact sum_congr fun j _ => congrArg (· * b j) (solves j i hi)

/-- H has a zero if, on each face of a box, it is A times a vector that points outward. -/
private theorem exists_zero_of_outward (linear : ∀ i < n, PiecewiseLinear n (F · i)) (regular : NoKernel n A)
    (wide : ∀ i < n, U.lo i < U.hi i)
    (outward : ∀ y, ∀ i < n, y i = U.lo i ∨ y i = U.hi i → ∃ z, (∀ k < n, F y k = mulVec n A z k) ∧
      (y i = U.lo i → z i ≤ 0) ∧ (y i = U.hi i → 0 ≤ z i)) : ∃ y, ∀ i < n, F y i = 0 := by
  obtain ⟨C, inverse⟩ := regular.inverse
  obtain ⟨y, solves⟩ := PiecewiseLinear.exists_solution (f := fun y => mulVec n C (F y))
    (fun _ _ => .sum fun j hj => .scale _ (linear j hj)) U fun i hi => Std.le_of_lt (wide i hi)
  refine ⟨y, fun k hk => (inverse _ k hk).symm.trans (mulVec_zero fun i hi => ?_)⟩
  obtain ⟨-, low, high⟩ := solves i hi
  simp only [Option.some.injEq] at low high
  by_cases face : y i = U.lo i ∨ y i = U.hi i
  · obtain ⟨z, image, signs⟩ := outward y i hi face
    have := regular (fun j => mulVec n C (F y) j - z j)
      (fun k hk => by rw [mulVec_sub, inverse _ k hk, image k hk, sub_self]) i hi
    clear outward solves inverse image; grind only
  · clear outward solves inverse; grind only

/-- The point between a and b that is nearest to y. -/
private noncomputable def nearest (a b y : K) : K := min (max y a) b

/-- How far y is from the box. -/
private noncomputable def distance (n : Nat) (U : Box K) (y : Nat → K) : K :=
  sum n fun i => abs (y i - nearest (U.lo i) (U.hi i) (y i))

private theorem distance_ge (y : Nat → K) {i : Nat} (hi : i < n) :
    0 ≤ distance n U y ∧ abs (y i - nearest (U.lo i) (U.hi i) (y i)) ≤ distance n U y :=
  ⟨sum_nonneg fun _ _ => abs_nonneg _, term_le_sum (fun j _ => abs_nonneg (y j - nearest _ _ _)) hi⟩

private theorem exists_outside {y : Nat → K} (h : distance n U y ≠ 0) : ∃ i < n, y i < U.lo i ∨ U.hi i < y i :=
  byContradiction fun none => h <| sum_zero fun i hi => by
    have : U.lo i ≤ y i ∧ y i ≤ U.hi i := by clear h; grind only
    clear none h; grind [nearest, abs]

/-- The point of U that is nearest to y, drawn in towards c as the distance of y nears `far`. -/
private noncomputable def drawn (n : Nat) (U : Box K) (c : Nat → K) (small far : K) (y : Nat → K) (i : Nat) : K :=
  let r := max small (far - distance n U y)
  nearest (c i - r) (c i + r) (nearest (U.lo i) (U.hi i) (y i))

private theorem drawn_spec {small far : K} (pos : 0 < small) (y : Nat → K) {i : Nat}
    (interior : U.lo i < c i ∧ c i < U.hi i) :
    let x := drawn n U c small far y i
    (U.lo i ≤ x ∧ x ≤ U.hi i) ∧ (y i < U.lo i → x < c i) ∧ (U.hi i < y i → c i < x) ∧
      (far ≤ distance n U y → abs (x - c i) ≤ small) ∧
      (U.hi i - U.lo i ≤ far - distance n U y → (y i < U.lo i → x = U.lo i) ∧ (U.hi i < y i → x = U.hi i)) := by
  simp only [drawn, abs_le]; generalize distance n U y = d; grind (splits := 40) [nearest]

private theorem piecewiseLinear_extension (hF : ∀ i < n, PiecewiseLinear n (F · i))
    (hG : ∀ i < n, PiecewiseLinear n (G · i)) (small far : K) (i : Nat) (hi : i < n) :
    PiecewiseLinear n fun y =>
      let x := drawn n U c small far y
      nearest (G x i - distance n U y) (G x i + distance n U y) (F x i) := by
  have inBox (j) (hj : j < n) : PiecewiseLinear n fun y => nearest (U.lo j) (U.hi j) (y j) :=
    .min (.max (.entry hj) (.constant _)) (.constant _)
  have d : PiecewiseLinear n (distance n U) := .sum fun j hj => .abs (.sub (.entry hj) (inBox j hj))
  have r := (PiecewiseLinear.constant small).max (.sub (.constant far) d)
  have x (j) (hj : j < n) : PiecewiseLinear n (drawn n U c small far · j) :=
    ((inBox j hj).max (.sub (.constant _) r)).min (.add (.constant _) r)
  exact (((hF i hi).comp x).max (((hG i hi).comp x).sub d)).min (((hG i hi).comp x).add d)

/-- `faces` says that at each point of U's boundary, F and G have the same strict sign in some entry. -/
theorem exists_zero_of_degree (hF : ∀ i < n, PiecewiseLinear n (F · i)) (hG : ∀ i < n, PiecewiseLinear n (G · i))
    (inside : U.Has n c) (affine : Around n c fun x => ∀ i < n, F x i = mulVec n A (fun j => x j - c j) i)
    (only : ∀ x, U.Has n x → (∀ i < n, F x i = 0) → Same n x c)
    (faces : ∀ x, U.Has n x → (∀ i < n, min (F x i) (G x i) ≤ 0 ∧ 0 ≤ max (F x i) (G x i)) →
      ∀ i < n, U.lo i < x i ∧ x i < U.hi i) : ∃ x, U.Has n x ∧ ∀ i < n, G x i = 0 := by
  have interior := faces c inside fun i hi => by
    obtain ⟨r, pos, affine⟩ := affine
    rw [affine c (fun _ _ => by rw [abs_le]; grind only) i hi, mulVec_zero fun _ _ => sub_self _]
    clear affine only faces; grind
  have regular : NoKernel n A := noKernel_of_isolated <| (affine.and (.all fun i hi =>
      (PiecewiseLinear.around (.constant _) (.entry hi) (interior i hi).1).and
        (PiecewiseLinear.around (.entry hi) (.constant _) (interior i hi).2))).mono fun x h zero =>
    only x (fun i hi => (h.2 i hi).imp Std.le_of_lt Std.le_of_lt) fun i hi => (h.1 i hi).trans (zero i hi)
  obtain ⟨small, smallPos, affine⟩ := affine
  obtain ⟨width, widthPos, wide⟩ := exists_upper_bound n fun i => U.hi i - U.lo i
  obtain ⟨gap, gapPos, apart⟩ := PiecewiseLinear.bounded_entries (fun i hi => ((hF i hi).sub (hG i hi)).abs) U
  have spec (y i hi) := drawn_spec (n := n) (far := width + gap) smallPos y (interior i hi)
  have linear := piecewiseLinear_extension (U := U) (c := c) hF hG small (width + gap)
  generalize drawn n U c small (width + gap) = x at spec linear
  have inU (y) : U.Has n (x y) := fun i hi => (spec y i hi).1
  -- Beyond the distance `gap`, H is F.
  have isF (y) (far : gap ≤ distance n U y) (i) (hi : i < n) :
      nearest (G (x y) i - distance n U y) (G (x y) i + distance n U y) (F (x y) i) = F (x y) i := by
    have := abs_le.mp (apart _ (inU y) i hi); clear spec apart only faces affine; grind [nearest]
  obtain ⟨y, zero⟩ := exists_zero_of_outward linear regular
    (U := ⟨fun i => U.lo i - (width + gap), fun i => U.hi i + (width + gap)⟩)
    (fun i hi => by have := interior i hi; clear spec apart only faces affine isF; grind only) fun y i hi face => by
      have far : width + gap ≤ distance n U y := by
        have := abs_le.mp (distance_ge (U := U) y hi).2; have := interior i hi
        clear spec apart only faces affine isF; grind [nearest]
      refine ⟨_, fun k hk => (isF y (by clear spec apart only faces affine isF; grind only) k hk).trans
        (affine _ (fun j hj => (spec y j hj).2.2.2.1 far) k hk), ?_⟩
      obtain ⟨-, below, above, -⟩ := spec y i hi
      clear spec apart only faces affine isF; grind only
  dsimp only at zero
  by_cases within : distance n U y = 0
  · refine ⟨x y, inU y, fun i hi => ?_⟩
    have := zero i hi; clear spec apart only faces affine isF zero; grind [nearest]
  obtain ⟨i, hi, outside⟩ := exists_outside within
  obtain ⟨-, below, above, -, onFace⟩ := spec y i hi
  exfalso
  by_cases far : gap ≤ distance n U y
  · have := only _ (inU y) (fun k hk => (isF y far k hk).symm.trans (zero k hk)) i hi
    clear spec apart only faces affine isF zero; grind only
  · have := faces _ (inU y) (fun k hk => by
      have := zero k hk; have := (distance_ge (U := U) y hi).1
      clear spec apart only faces affine isF zero onFace below above outside; grind [nearest]) i hi
    have := wide i hi
    clear spec apart only faces affine isF zero; grind only

end VerifiedLcp
