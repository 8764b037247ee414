import VerifiedLcp.Algebra.Sums
import VerifiedLcp.Exact.Fraction
/-! # Exact vectors and sparse matrices -/
namespace VerifiedLcp

/-- A function of an index, with its first values stored. -/
structure Table (α : Type) where
  stored : Array α
  beyond : Nat → α

namespace Table
variable {α : Type}

def get (t : Table α) (i : Nat) : α := if h : i < t.stored.size then t.stored[i] else t.beyond i

instance : CoeFun (Table α) fun _ => Nat → α := ⟨get⟩

def ofArray [Inhabited α] (values : Array α) : Table α := ⟨values, fun _ => default⟩

def ofList [Inhabited α] (values : List α) : Table α := ofArray values.toArray

instance [Inhabited α] : Inhabited (Table α) := ⟨ofList []⟩

end Table

/-- The function `f`, computed once for each of the first `n` indices. -/
def table {α : Type} (n : Nat) (f : Nat → α) : Table α := ⟨((List.range n).map f).toArray, f⟩

@[simp] theorem table_get {α : Type} (n : Nat) (f : Nat → α) : (table n f).get = f := by
  funext i; simp [table, Table.get]

abbrev Vec := Table Q

/-- Pairs of a column and a value. The rules are sound in any order, and complete if columns rise. -/
abbrev Row := List (Nat × Q)

abbrev Mat := Table Row

variable (K : Type) [OrderedField K] {n m i j : Nat}

abbrev Vec.to (v : Vec) : Nat → K := fun i => (v i).to K

/-- The entry in column `j` is the sum of the values listed for `j`. -/
def Row.to : Row → Nat → K
  | [], _ => 0
  | (k, a) :: rest, j => (if k = j then a.to K else 0) + Row.to rest j

abbrev Mat.to (A : Mat) : Nat → Nat → K := fun i j => (A i).to K j

namespace Row

def entry (r : Row) (j : Nat) : Q := r.foldl (fun s e => if e.1 = j then s + e.2 else s) 0

/-- The inner product, over the first `n` columns. -/
def dot (n : Nat) (r : Row) (v : Nat → Q) : Q :=
  r.foldl (fun s e => if e.1 < n then s + e.2 * v e.1 else s) 0

def magnitudes (r : Row) : Row := r.map fun e => (e.1, e.2.abs)

/-- abs(r)'v. -/
def spread (n : Nat) (r : Row) (v : Nat → Q) : Q := dot n r.magnitudes v

def scale (c : Q) (r : Row) : Row := r.map fun e => (e.1, c * e.2)

def scaleColumns (v : Nat → Q) (r : Row) : Row := r.map fun e => (e.1, e.2 * v e.1)

/-- The same row in lowest terms, without its zeros. -/
def normalise (r : Row) : Row := r.filterMap fun e => if e.2 == 0 then none else some (e.1, e.2.lowestTerms)

/-- The columns from `start` on, `count` of them, moved so that they begin at `place`. -/
def window (start count place : Nat) (r : Row) : Row :=
  r.filterMap fun e => if start ≤ e.1 ∧ e.1 < start + count then some (e.1 - start + place, e.2) else none

def isZero (r : Row) : Bool := r.all (·.2 == 0)

private def merge : Nat → Row → Row → Row
  | fuel + 1, a :: r, b :: s =>
    if a.1 = b.1 then (a.1, a.2 + b.2) :: merge fuel r s
    else if a.1 < b.1 then a :: merge fuel r (b :: s) else b :: merge fuel (a :: r) s
  | _, r, s => r ++ s

/-- The fuel makes the recursion one that the kernel can run. No row is long enough to use it up. -/
def add (r s : Row) : Row := merge 1000000000 r s

def sub (r s : Row) : Row := r.add (s.map fun e => (e.1, -e.2))

/-- The combination c'A of the first `m` rows of A. Halving c keeps the rows that are merged alike in length. -/
def times (m : Nat) (c : Row) (A : Nat → Row) : Row := halving c.length c
where halving : Nat → Row → Row
  | depth + 1, c@(_ :: _ :: _ :: _) =>
    (halving depth (c.take (c.length / 2))).add (halving depth (c.drop (c.length / 2)))
  | _, c => c.foldr (fun e total => if e.1 < m then ((A e.1).scale e.2).add total else total) []

variable (r s : Row) (v : Nat → Q)

@[simp] theorem to_nil : Row.to K [] j = 0 := rfl

@[simp] theorem to_single (a : Q) : Row.to K [(i, a)] j = if i = j then a.to K else 0 := by grind [Row.to]

@[simp] theorem to_append : Row.to K (r ++ s) j = r.to K j + s.to K j := by induction r <;> grind [Row.to]

theorem sum_cons (a : Q) (x : Nat → K) : (sum n fun j => Row.to K ((i, a) :: r) j * x j) =
    (if i < n then a.to K * x i else 0) + sum n fun j => r.to K j * x j := by
  simp only [Row.to]
  induction n <;> grind [sum]

theorem sum_nil (x : Nat → K) : (sum n fun j => Row.to K [] j * x j) = 0 := sum_zero (by grind [Row.to])

@[simp] theorem to_entry : (r.entry j).to K = r.to K j := by
  suffices ∀ t : Q, (r.foldl (fun s e => if e.1 = j then s + e.2 else s) t).to K = t.to K + r.to K j by
    rw [entry, this, Q.to_zero]; grind
  induction r <;> simp [Row.to, *] <;> grind

@[simp] theorem to_dot : (r.dot n v).to K = sum n fun j => r.to K j * (v j).to K := by
  suffices ∀ t : Q, (r.foldl (fun s e => if e.1 < n then s + e.2 * v e.1 else s) t).to K =
      t.to K + sum n fun j => r.to K j * (v j).to K by
    rw [dot, this, Q.to_zero]; grind
  induction r with
  | nil => rw [sum_nil]; grind
  | cons e r ih => rw [sum_cons]; simp [ih]; grind

theorem le_magnitudes : abs (r.to K j) ≤ r.magnitudes.to K j := by
  unfold magnitudes
  induction r with
  | nil => simp [abs]
  | cons e r ih =>
    simp only [List.map, Row.to, Q.to_abs]
    refine Std.le_trans (abs_add_le _ _) (Lean.Grind.OrderedAdd.add_le_add ?_ ih)
    split <;> simp [abs]

theorem le_spread (h : ∀ j < n, 0 ≤ (v j).to K) :
    (sum n fun j => abs (r.to K j) * (v j).to K) ≤ (r.spread n v).to K := by
  rw [spread, to_dot]
  exact sum_le fun j hj => mul_le_mul_of_nonneg_right (le_magnitudes K r) (h j hj)

variable {K} in
theorem abs_le_spread {z : Nat → K} (h : ∀ j < n, abs (z j) ≤ (v j).to K) :
    abs (sum n fun j => r.to K j * z j) ≤ (r.spread n v).to K :=
  Std.le_trans (abs_sum_le fun j hj => abs_mul_le (Std.le_refl _) (h j hj))
    (le_spread K r v fun j hj => Std.le_trans (abs_nonneg _) (h j hj))

@[simp] theorem to_scale (c : Q) : (r.scale c).to K j = c.to K * r.to K j := by
  unfold scale; induction r <;> simp [Row.to, *] <;> grind

@[simp] theorem to_scaleColumns : (r.scaleColumns v).to K j = r.to K j * (v j).to K := by
  unfold scaleColumns; induction r <;> simp [Row.to, *] <;> grind

@[simp] theorem to_normalise : r.normalise.to K j = r.to K j := by
  unfold normalise
  induction r with
  | nil => rfl
  | cons e r ih =>
    by_cases h : (e.2 == 0) = true
    · simp only [List.filterMap_cons, h, if_true, Row.to, ih]; rw [Q.beq_iff K, Q.to_zero] at h; grind
    · simp only [List.filterMap_cons, if_neg h, Row.to, ih, Q.to_lowestTerms]

theorem to_window (start count place : Nat) :
    (r.window start count place).to K j = if place ≤ j ∧ j < place + count then r.to K (j - place + start) else 0 := by
  unfold window
  induction r with
  | nil => simp
  | cons e r ih =>
    by_cases h : start ≤ e.1 ∧ e.1 < start + count
    · simp only [List.filterMap_cons, if_pos h, Row.to, ih]; clear ih; grind only
    · simp only [List.filterMap_cons, if_neg h, Row.to, ih]; clear ih; grind only

theorem to_of_all {P : Nat → Prop} (h : ∀ e ∈ r, P e.1 ∨ e.2.to K = 0) (hj : ¬ P j) : r.to K j = 0 := by
  induction r with
  | nil => rfl
  | cons e r ih => have := h e (by simp); have := ih (by grind); grind [Row.to]

theorem to_of_isZero {r : Row} (h : r.isZero = true) (j : Nat) : r.to K j = 0 :=
  to_of_all K r (P := fun _ => False) (by simpa [isZero, Q.beq_iff K] using h) id

@[simp] theorem to_add : (r.add s).to K j = r.to K j + s.to K j := by
  unfold add; generalize 1000000000 = fuel
  fun_induction merge fuel r s <;> simp_all [Row.to] <;> grind

@[simp] theorem to_sub : (r.sub s).to K j = r.to K j - s.to K j := by
  rw [sub, to_add]; induction s <;> simp [Row.to] <;> grind

variable {K} in
theorem eq_of_sub {r s : Row} (h : (r.sub s).isZero = true) (j : Nat) : r.to K j = s.to K j :=
  sub_eq_zero_iff.mp (Row.to_sub K r s ▸ Row.to_of_isZero K h j)

@[simp] theorem to_times (A : Nat → Row) : (r.times m A).to K j = sum m fun k => r.to K k * (A k).to K j := by
  unfold times; generalize r.length = depth
  fun_induction times.halving m A depth r with
  | case1 _ _ _ _ _ left right =>
    rw [to_add, left, right, sum_add]
    simp only [← right_distrib, ← to_append, List.take_append_drop]
  | case2 _ c rest =>
    clear rest
    induction c with
    | nil => rw [sum_nil]; rfl
    | cons e c ih => rw [sum_cons, List.foldr_cons, ← ih]; split <;> grind only [to_add, to_scale]

end Row

/-- The exact sum f 0 + … + f (n - 1). -/
def total (n : Nat) (f : Nat → Q) : Q := (List.range n).foldl (fun s i => s + f i) 0

@[simp] theorem to_total (f : Nat → Q) : (total n f).to K = sum n fun i => (f i).to K := by
  unfold total; induction n <;> simp [List.range_succ, sum, *]

namespace Mat

private def scatter (i : Nat) (r : Row) (columns : Array Row) : Array Row :=
  r.foldl (fun columns e => columns.modify e.1 ((i, e.2) :: ·)) columns

/-- The transpose of the first `m` rows and `n` columns. -/
def transpose (m n : Nat) (A : Nat → Row) : Mat :=
  .ofArray ((List.range m).foldr (fun i => scatter i (A i)) (Array.replicate n []))

private theorem scatter_entry (k : Nat) (r : Row) (columns : Array Row) (h : j < columns.size) :
    (scatter k r columns).size = columns.size ∧
    Row.to K ((scatter k r columns).getD j []) i =
      (if k = i then r.to K j else 0) + Row.to K (columns.getD j []) i := by
  unfold scatter
  induction r generalizing columns with
  | nil => simp [zero_add]
  | cons e r ih =>
    have := ih (columns.modify e.1 ((k, e.2) :: ·)) (by simpa using h)
    refine ⟨by simpa using this.1, ?_⟩
    rw [List.foldl_cons, this.2]
    clear this ih
    by_cases same : e.1 = j <;> by_cases k = i <;> simp [Array.getElem_modify, Row.to, *] <;> grind only

theorem to_transpose (A : Nat → Row) (hi : i < m) (hj : j < n) : (transpose m n A j).to K i = (A i).to K j := by
  have rows (ks : List Nat) (distinct : ks.Nodup) :
      let columns := ks.foldr (fun i => scatter i (A i)) (Array.replicate n [])
      columns.size = n ∧ Row.to K (columns.getD j []) i = if i ∈ ks then (A i).to K j else 0 := by
    induction ks with
    | nil => simp [hj]
    | cons k ks ih =>
      obtain ⟨size, entry⟩ := ih (List.nodup_cons.mp distinct).2
      obtain ⟨size', entry'⟩ := scatter_entry K (i := i) k (A k) _ (size ▸ hj)
      refine ⟨size'.trans size, ?_⟩
      rw [List.foldr_cons, entry', entry]; clear entry entry' size size' ih; grind
  have := (rows _ (List.nodup_range (n := m))).2
  rwa [if_pos (List.mem_range.mpr hi)] at this

/-- A'y, from the transpose. -/
theorem sum_transpose (A : Nat → Row) (y : Nat → K) (hj : j < n) :
    (sum m fun i => (transpose m n A j).to K i * y i) = sum m fun i => (A i).to K j * y i :=
  sum_congr fun _ hi => by rw [to_transpose K A hi hj]

end Mat
end VerifiedLcp
