/-!
# A parity argument on a grid of cubes

Each axis is a path 0 - 1 - 2 - 3 - 4 - 5 - 6, whose even places are vertices and whose odd places are
edges. A cell of the grid has a place on every axis. A set of cells is a function to `Bool`, and `^^`
adds sets modulo 2. `exists_crossing` is the counting step behind Brouwer's theorem.
-/
namespace VerifiedLcp.Cubes

abbrev Cell := Nat → Nat
abbrev Cells := Cell → Bool

local instance : Std.Associative xor := ⟨Bool.xor_assoc⟩
local instance : Std.Commutative xor := ⟨Bool.xor_comm⟩

def put (c : Cell) (i a : Nat) : Cell := fun j => if j = i then a else c j

variable {c : Cell} {S T : Cells} {i j k n a b : Nat}

@[simp] theorem put_same : put c i a i = a := by simp [put]
theorem put_other (h : j ≠ i) : put c i a j = c j := by simp [put, h]
@[simp] theorem put_put : put (put c i a) i b = put c i b := by funext; grind [put]
theorem put_comm (h : j ≠ i) : put (put c i a) j b = put (put c j b) i a := by funext; grind [put]

/-- The cells with exactly one of their two faces along axis `i` in S. -/
def across (i : Nat) (S : Cells) : Cells :=
  fun c => c i % 2 == 1 && (S (put c i (c i - 1)) ^^ S (put c i (c i + 1)))

/-- The cells with an odd number of faces in S, along the first `n` axes. -/
def rim : Nat → Cells → Cells
  | 0, _ => fun _ => false
  | n + 1, S => fun c => rim n S c ^^ across n S c

def Face (f c : Cell) : Prop := ∃ i, c i % 2 = 1 ∧ (f = put c i (c i - 1) ∨ f = put c i (c i + 1))

theorem rim_congr (h : ∀ f, Face f c → S f = T f) : rim n S c = rim n T c := by
  induction n with
  | zero => rfl
  | succ n ih =>
    by_cases odd : c n % 2 = 1
    · simp only [rim, across, ih, h _ ⟨n, odd, .inl rfl⟩, h _ ⟨n, odd, .inr rfl⟩]
    · simp [rim, across, ih, beq_false_of_ne odd]

theorem rim_const (b : Bool) : rim n (fun _ => b) c = false := by induction n <;> simp [rim, across, *]

theorem across_xor : across i (fun c => S c ^^ T c) c = (across i S c ^^ across i T c) := by
  simp only [across, Bool.and_xor_distrib_left]; ac_rfl

theorem rim_xor : rim n (fun c => S c ^^ T c) c = (rim n S c ^^ rim n T c) := by
  induction n <;> simp only [rim, across_xor, *] <;> ac_rfl

theorem across_comm (h : j ≠ i) : across i (across j S) c = across j (across i S) c := by
  simp only [across, put_other h, put_other h.symm, put_comm h, Bool.and_xor_distrib_left]; ac_rfl

theorem across_across : across i (across i S) c = false := by simp only [across, put_same]; grind

theorem rim_across (h : n ≤ i) : rim n (across i S) c = across i (rim n S) c := by
  induction n with
  | zero => simp [rim, across]
  | succ n ih => simp only [rim, across_xor, ih (by omega), across_comm (show i ≠ n by omega)]

theorem rim_rim : rim n (rim n S) c = false := by
  induction n with
  | zero => rfl
  | succ n ih => simp [rim, rim_xor, across_xor, ih, across_across, rim_across]

theorem rim_of_even (even : ∀ i ≥ k, c i % 2 = 0) (h : k ≤ n) : rim n S c = rim k S c := by
  induction h with
  | refl => rfl
  | step h ih => simp [rim, across, ih, even _ h]

/-- The parity of S on the cells that are edges on the first `k` axes and agree with `c` on the others. -/
def count : Nat → Cells → Cells
  | 0, S => S
  | k + 1, S => fun c => count k S (put c k 1) ^^ count k S (put c k 3) ^^ count k S (put c k 5)

theorem count_congr (h : ∀ d : Cell, (∀ i ≥ k, d i = c i) → S d = T d) : count k S c = count k T c := by
  induction k generalizing c with
  | zero => exact h c fun _ _ => rfl
  | succ k ih =>
    have this (a) : count k S (put c k a) = count k T (put c k a) :=
      ih fun d hd => h d fun i hi => by rw [hd i (by omega), put_other (by omega)]
    simp only [count, this]

theorem count_empty (h : ∀ d : Cell, (∀ i ≥ k, d i = c i) → S d = false) : count k S c = false := by
  rw [count_congr h]; clear h
  induction k generalizing c <;> simp [count, *]

theorem count_xor : count k (fun c => S c ^^ T c) c = (count k S c ^^ count k T c) := by
  induction k generalizing c with
  | zero => rfl
  | succ k ih => simp only [count, ih]; ac_rfl

theorem count_across (h : k ≤ i) : count k (across i S) c = across i (count k S) c := by
  induction k generalizing c with
  | zero => rfl
  | succ k ih =>
    have other : i ≠ k := by omega
    simp only [count, ih (by omega), across, put_other other, put_comm other]
    cases c i % 2 == 1 <;> simp only [Bool.true_and, Bool.false_and] <;> ac_rfl

/-- S has no cell at an end of any of the first `k` axes. -/
def Inner (k : Nat) (S : Cells) : Prop := ∀ c, ∀ i < k, c i = 0 ∨ c i = 6 → S c = false

theorem count_rim_succ (h : ∀ c, count k (rim k S) c = false) :
    count (k + 1) (rim (k + 1) S) c = (count k S (put c k 0) ^^ count k S (put c k 6)) := by
  simp only [count, rim, count_xor, h, count_across (Nat.le_refl k)]
  simp [across]

/-- Stokes's theorem modulo 2. -/
theorem count_rim (h : Inner k S) : count k (rim k S) c = false := by
  induction k generalizing c with
  | zero => rfl
  | succ k ih =>
    rw [count_rim_succ fun _ => ih fun c i hi => h c i (by omega),
      count_empty fun d hd => h d k (by omega) (by simp [hd]),
      count_empty fun d hd => h d k (by omega) (by simp [hd])]
    rfl

/-- The cells that cross the first `k` of the walls, where wall `k` bounds the set `high k`. -/
def crossing (n : Nat) (high : Nat → Cells) : Nat → Cells
  | 0 => fun _ => true
  | k + 1 => rim n fun c => crossing n high k c && high k c

variable {high : Nat → Cells}

/-- A cell that crosses one more wall has a face on each side of it, and both cross the earlier walls. -/
theorem crossing_faces (h : crossing n high (k + 1) c = true) (side : Bool) :
    ∃ f, Face f c ∧ crossing n high k f = true ∧ high k f = side := by
  refine Classical.byContradiction fun none => ?_
  have closed : rim n (crossing n high k) c = false := by cases k; exact rim_const _; exact rim_rim
  cases side
  · rw [crossing, rim_congr (T := crossing n high k) (by grind), closed] at h; contradiction
  · rw [crossing, rim_congr (T := fun _ => false) (by grind), rim_const] at h; contradiction

/-- If wall `k` parts the two ends of axis `k`, some cell crosses all `n` walls. -/
theorem exists_crossing (low : ∀ k c, c k = 0 → high k c = false) (top : ∀ k c, c k = 6 → high k c = true)
    (inner : ∀ k ≤ n, Inner k (crossing n high k)) : ∃ c, crossing n high n c = true := by
  have odd : ∀ k ≤ n, ∀ c : Cell, (∀ i ≥ k, c i % 2 = 0) → count k (crossing n high k) c = true := by
    intro k
    induction k with
    | zero => intros; rfl
    | succ k ih =>
      intro hk c even
      rw [crossing, count_congr fun d hd => rim_of_even (by grind) hk,
        count_rim_succ fun _ => count_rim fun c i hi h => by simp [inner k (by omega) c i hi h],
        count_empty fun d hd => by simp [low k d (by simp [hd])],
        count_congr (T := crossing n high k) fun d hd => by simp [top k d (by simp [hd])],
        ih (by omega) _ (by grind [put])]
      rfl
  refine Classical.byContradiction fun none => ?_
  have := odd n (Nat.le_refl n) (fun _ => 0) (by simp)
  rw [count_empty (by grind)] at this; contradiction

end VerifiedLcp.Cubes
