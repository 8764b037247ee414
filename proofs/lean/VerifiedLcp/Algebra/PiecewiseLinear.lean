import VerifiedLcp.Algebra.BoxTheorem
/-!
# Every piecewise linear problem on a finite box has a solution

Each max(a, 0) in the problem becomes a further unknown v ≥ 0, with v - a complementary to it. This leaves an
affine problem on a larger box.
-/
namespace VerifiedLcp
open Classical
variable {K : Type} [OrderedField K] {n m : Nat} {f g : (Nat → K) → K}

namespace PiecewiseLinear

inductive Expression (K : Type) (n : Nat)
  | constant (c : K) | entry (j : Fin n) | add (a b : Expression K n) | scale (c : K) (a : Expression K n)
  | positivePart (a : Expression K n)

namespace Expression

noncomputable def value (x : Nat → K) : Expression K n → K
  | constant c => c
  | entry j => x j
  | add a b => a.value x + b.value x
  | scale c a => c * a.value x
  | positivePart a => max (a.value x) 0

/-- The parts that become unknowns. -/
def unknowns : Expression K n → List (Expression K n)
  | constant _ | entry _ => []
  | add a b => a.unknowns ++ b.unknowns
  | scale _ a => a.unknowns
  | positivePart a => positivePart a :: a.unknowns

/-- The value, if `v` gives that of each entry and each positive part. -/
def linear (v : Expression K n → K) : Expression K n → K
  | constant c => c
  | add a b => a.linear v + b.linear v
  | scale c a => c * a.linear v
  | e => v e

theorem linear_affine (e : Expression K n) (u v : Expression K n → K) (t : K) :
    e.linear (fun j => u j + t * (v j - u j)) = e.linear u + t * (e.linear v - e.linear u) := by
  induction e <;> simp only [linear, *] <;> grind only

end Expression
end PiecewiseLinear
open PiecewiseLinear

/-- f is built from constants and the first `n` entries of x by sums, multiples and maxima. -/
def PiecewiseLinear (n : Nat) (f : (Nat → K) → K) : Prop := ∃ e : Expression K n, ∀ x, e.value x = f x

def Within (n : Nat) (r : K) (x y : Nat → K) : Prop := ∀ j < n, abs (x j - y j) ≤ r

theorem exists_upper_bound (n : Nat) (a : Nat → K) : ∃ b, 0 < b ∧ ∀ i < n, a i ≤ b := by
  induction n with
  | zero => exact ⟨1, zero_lt_one, by omega⟩
  | succ n ih => obtain ⟨b, pos, bound⟩ := ih; exact ⟨max b (a n), by grind, by grind⟩

namespace PiecewiseLinear

theorem congr (h : PiecewiseLinear n f) (same : ∀ x, f x = g x) : PiecewiseLinear n g := funext same ▸ h

theorem constant (c : K) : PiecewiseLinear n fun _ => c := ⟨.constant c, fun _ => rfl⟩

theorem entry {j : Nat} (h : j < n) : PiecewiseLinear n fun x : Nat → K => x j := ⟨.entry ⟨j, h⟩, fun _ => rfl⟩

theorem add : PiecewiseLinear n f → PiecewiseLinear n g → PiecewiseLinear n fun x => f x + g x
  | ⟨a, ha⟩, ⟨b, hb⟩ => ⟨.add a b, fun x => by rw [Expression.value, ha, hb]⟩

theorem scale (c : K) : PiecewiseLinear n f → PiecewiseLinear n fun x => c * f x
  | ⟨a, ha⟩ => ⟨.scale c a, fun x => by rw [Expression.value, ha]⟩

theorem sub (hf : PiecewiseLinear n f) (hg : PiecewiseLinear n g) : PiecewiseLinear n fun x => f x - g x :=
  (hf.add (hg.scale (-1))).congr (by grind only)

protected theorem max (hf : PiecewiseLinear n f) (hg : PiecewiseLinear n g) :
    PiecewiseLinear n fun x => max (f x) (g x) :=
  have ⟨a, ha⟩ := hf.sub hg
  (hg.add ⟨.positivePart a, fun _ => rfl⟩).congr fun x => by simp only [Expression.value, ha]; grind

protected theorem min (hf : PiecewiseLinear n f) (hg : PiecewiseLinear n g) :
    PiecewiseLinear n fun x => min (f x) (g x) := ((hf.add hg).sub (hf.max hg)).congr (by grind)

protected theorem abs (h : PiecewiseLinear n f) : PiecewiseLinear n fun x => abs (f x) :=
  (h.max (h.scale (-1))).congr (by grind [abs])

protected theorem clamp (l u : Option K) (h : PiecewiseLinear n f) : PiecewiseLinear n fun x => clamp l u (f x) := by
  cases l <;> cases u
  · exact h
  · exact h.min (constant _)
  · exact h.max (constant _)
  · exact (h.max (constant _)).min (constant _)

protected theorem sum {f : (Nat → K) → Nat → K} (h : ∀ i < m, PiecewiseLinear n (f · i)) :
    PiecewiseLinear n fun x => sum m (f x) := by
  induction m with
  | zero => exact constant 0
  | succ m ih => exact (ih fun i hi => h i (by omega)).add (h m (by omega))

theorem comp {y : (Nat → K) → Nat → K} (h : PiecewiseLinear m f) (inner : ∀ j < m, PiecewiseLinear n (y · j)) :
    PiecewiseLinear n fun x => f (y x) := by
  obtain ⟨e, he⟩ := h
  simp only [← he]; clear he
  induction e with
  | constant c => exact constant c
  | entry j => exact inner j j.2
  | add _ _ ha hb => exact ha.add hb
  | scale c _ ha => exact ha.scale c
  | positivePart _ ha => exact ha.max (constant 0)

theorem lipschitz (h : PiecewiseLinear n f) : ∃ c, 0 ≤ c ∧ ∀ r x y, Within n r x y → abs (f x - f y) ≤ c * r := by
  obtain ⟨e, he⟩ := h
  simp only [← he]; clear he
  induction e <;> simp only [Expression.value]
  case constant => exact ⟨0, by grind [abs]⟩
  case entry j => exact ⟨1, zero_le_one, fun r x y h => by rw [one_mul]; exact h j j.2⟩
  case add ha hb =>
    obtain ⟨c, hc, ha⟩ := ha; obtain ⟨d, hd, hb⟩ := hb
    refine ⟨c + d, by grind only, fun r x y h => ?_⟩
    have := abs_le.mp (ha r x y h); have := abs_le.mp (hb r x y h); rw [abs_le]; clear ha hb; grind only
  case scale s _ ha =>
    obtain ⟨c, hc, ha⟩ := ha
    refine ⟨abs s * c, mul_nonneg (abs_nonneg s) hc, fun r x y h => ?_⟩
    have := abs_le.mp (abs_mul_le (Std.le_refl (abs s)) (ha r x y h)); rw [abs_le]; clear ha; grind only
  case positivePart ha =>
    obtain ⟨c, hc, ha⟩ := ha
    refine ⟨c, hc, fun r x y h => ?_⟩
    have := abs_le.mp (ha r x y h); rw [abs_le]; clear ha; grind

theorem bounded (h : PiecewiseLinear n f) (X : Box K) : ∃ b, ∀ x, X.Has n x → f x ≤ b := by
  obtain ⟨c, -, near⟩ := h.lipschitz
  obtain ⟨r, -, wide⟩ := exists_upper_bound n fun i => X.hi i - X.lo i
  refine ⟨f X.lo + c * r, fun x hx => ?_⟩
  have := abs_le.mp (near r x X.lo fun j hj => by have := wide j hj; have := hx j hj; rw [abs_le]; grind only)
  grind only

theorem bounded_entries {f : (Nat → K) → Nat → K} (h : ∀ i < m, PiecewiseLinear n (f · i)) (X : Box K) :
    ∃ b, 0 < b ∧ ∀ x, X.Has n x → ∀ i < m, f x i ≤ b := by
  induction m with
  | zero => exact ⟨1, zero_lt_one, by omega⟩
  | succ m ih =>
    obtain ⟨a, pos, earlier⟩ := ih fun i hi => h i (by omega)
    obtain ⟨b, last⟩ := (h m (by omega)).bounded X
    exact ⟨max a b, by grind, fun x hx i hi => by have := earlier x hx i; have := last x hx; grind⟩

/-- The box theorem, for unknowns with any names. -/
private theorem exists_solution_on_list {ι : Type} [Inhabited ι] (names : List ι) (lo hi : ι → K)
    (w : (ι → K) → ι → K) (nonempty : ∀ i, lo i ≤ hi i)
    (affine : ∀ u v t i, w (fun j => u j + t * (v j - u j)) i = w u i + t * (w v i - w u i)) :
    ∃ v : ι → K, ∀ i ∈ names, Complementary (some (lo i)) (some (hi i)) (v i) (w v i) := by
  obtain ⟨x, solves⟩ := exists_solution_on_box (n := names.length)
    (f := fun x k => w (fun i => x (names.idxOf i)) names[k]!) (fun _ _ _ _ => affine ..)
    ⟨fun k => lo names[k]!, fun k => hi names[k]!⟩ fun _ _ => nonempty _
  refine ⟨fun i => x (names.idxOf i), fun i member => ?_⟩
  have place := List.idxOf_lt_length_of_mem member
  simpa [place] using solves _ place

theorem exists_solution {f : (Nat → K) → Nat → K} (h : ∀ i < n, PiecewiseLinear n (f · i)) (X : Box K)
    (nonempty : ∀ i < n, X.lo i ≤ X.hi i) :
    ∃ x, ∀ i < n, Complementary (some (X.lo i)) (some (X.hi i)) (x i) (f x i) := by
  have : Inhabited (Expression K n) := ⟨.constant 0⟩
  obtain ⟨e, he⟩ := skolem.mp fun j : Fin n => h j j.2
  obtain ⟨bound, bounds⟩ := skolem.mp fun a : Expression K n => bounded ⟨a, fun _ => rfl⟩ X
  obtain ⟨v, solves⟩ := exists_solution_on_list ((List.finRange n).flatMap fun j => .entry j :: (e j).unknowns)
    (fun | .entry j => X.lo j | _ => 0) (fun | .entry j => X.hi j | .positivePart a => max (bound a) 0 | _ => 0)
    (fun v => fun | .entry j => (e j).linear v | .positivePart a => v (.positivePart a) - a.linear v | _ => 0)
    (fun a => by cases a <;> grind)
    (fun u v t a => by cases a <;> simp only [Expression.linear_affine] <;> grind only)
  simp only [List.forall_mem_flatMap, List.mem_finRange, List.forall_mem_cons, true_implies] at solves
  obtain ⟨x, hx⟩ : ∃ x : Nat → K, ∀ j : Fin n, v (.entry j) = x j :=
    ⟨fun j => if h : j < n then v (.entry ⟨j, h⟩) else 0, by simp⟩
  simp only [hx] at solves
  have inside : X.Has n x := fun j hj => have h := (solves ⟨j, hj⟩).1.1; ⟨h.1 _ rfl, h.2 _ rfl⟩
  refine ⟨x, fun j hj => ?_⟩
  obtain ⟨main, parts⟩ := solves ⟨j, hj⟩
  suffices (e ⟨j, hj⟩).linear v = (e ⟨j, hj⟩).value x by rwa [this, he] at main
  clear main solves
  generalize e ⟨j, hj⟩ = a at parts
  induction a <;> simp only [Expression.unknowns, List.forall_mem_append, List.forall_mem_cons] at parts <;>
    simp only [Expression.linear, Expression.value]
  case entry => exact hx _
  case add ha hb => rw [ha parts.1, hb parts.2]
  case scale ha => rw [ha parts]
  case positivePart a ha =>
    have own := parts.1; have := bounds a x inside
    rw [ha parts.2] at own; clear parts ha bounds he hx; simp [Complementary, Between] at own; grind

end PiecewiseLinear

theorem Lcp.piecewiseLinear (p : Lcp K) (i : Nat) : PiecewiseLinear p.n (p.w · i) :=
  .add (.sum fun _ hj => .scale _ (.entry hj)) (.constant _)

end VerifiedLcp
