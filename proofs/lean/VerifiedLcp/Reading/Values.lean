import VerifiedLcp.Exact.Data
import VerifiedLcp.Reading.Json
import VerifiedLcp.Statement.Lists
/-! # Numbers, vectors, matrices, bounds and boxes, in every encoding of the format -/
namespace VerifiedLcp.Reading

def fraction (num : Int) (den : Nat) : Read Q := if h : 0 < den then pure ⟨num, den, h⟩ else reject "a denominator is 0"

def number (j : Json) : Read Q := do
  if let .fraction num den := j then return ← fraction num den
  let bytes := (← j.toText).toUTF8
  let start := if bytes[0]? == some 45 then 1 else 0
  let slash := skipWhile bytes isDigit start
  let whole := slash == bytes.size
  expect (start < slash && (whole || bytes[slash]? == some 47 && slash + 1 < bytes.size &&
    skipWhile bytes isDigit (slash + 1) == bytes.size)) "a number must be a string such as \"-3\" or \"22/7\""
  let size : Int := decimal bytes start slash
  fraction (if start == 0 then size else -size) (if whole then 1 else decimal bytes (slash + 1) bytes.size)

/-- The least common denominator, or a part of it if the whole would take too much room. -/
def commonDenominator (rows : Array (Array Q)) : Nat :=
  let room := 2 ^ 32 / (rows.foldl (· + ·.size) 1)
  rows.foldl (init := 1) fun d row => row.foldl (init := d) fun d a =>
    if d % a.den == 0 || d.log2 > room then d else d.lcm a.den

/-- The same number, over the common denominator if it can be. -/
def over (common : Nat) (a : Q) : Q :=
  if a.den = common then a
  else if h : 0 < common ∧ common % a.den = 0 then ⟨a.num * (common / a.den : Nat), common, h.1⟩ else a

private def sextet (b : UInt8) : UInt8 :=
  if 65 ≤ b && b ≤ 90 then b - 65 else if 97 ≤ b && b ≤ 122 then b - 71 else if isDigit b then b + 4
  else if b == 43 then 62 else if b == 47 then 63 else 64

def base64 (j : Json) : Read ByteArray := do
  let text := (← j.toText).toUTF8
  let count := skipWhile text (sextet · < 64) 0
  expect (text.size == (count + 3) / 4 * 4 && count % 4 != 1 && skipWhile text (· == 61) count == text.size)
    "it is not valid base64"
  return (count * 3 / 4).fold (init := .empty) fun k _ bytes =>
    let place := k * 4 / 3
    let shift := (k % 3 * 2).toUInt8
    bytes.push (sextet text[place]! <<< (2 + shift) ||| sextet text[place + 1]! >>> (4 - shift))

/-- Unsigned little-endian integers of `size` bytes each. -/
def packed (size : Nat) (j : Json) : Read (Array Nat) := do
  let bytes ← base64 j
  expect (0 < size && size ≤ 2 ^ 20 && bytes.size % size == 0) "the number of bytes does not suit the size of an entry"
  return .ofFn (n := bytes.size / size) fun k => numeral 256 (fun d => bytes[(k + 1) * size - 1 - d]!.toNat) 0 size

/-- The exact value of a double, from its bits. -/
def double (bits : Nat) : Read Q := do
  let exponent := bits >>> 52 % 2048
  expect (exponent < 2047) "an entry is not finite"
  let size : Nat := bits % 2 ^ 52 + if exponent == 0 then 0 else 2 ^ 52
  let signed : Int := if bits >>> 63 == 0 then size else -size
  if size == 0 then return 0
  fraction (signed * (1 <<< (exponent - 1075) : Nat)) (1 <<< (1075 - max exponent 1))

def sized {α : Type} (n : Nat) (items : Array α) : Read (Array α) := do
  expect (items.size == n) s!"the length is {items.size}, not {n}"
  return items

def numbers (j : Json) : Read (Array Q) := do
  if let .list items := j then return ← items.mapM number
  if j.has "binary64" then
    j.only ["binary64"]
    return ← (← j.field "binary64" (packed 8)).mapM double
  j.only ["integers", "size", "denominator"]
  let size ← j.field "size" Json.toNat
  let d ← j.field "denominator" number
  expect (0 < d.num && !(← j.field "denominator" Json.toText).contains '/')
    "the denominator must be a positive whole number"
  let values ← j.field "integers" (packed size)
  let modulus : Nat := 1 <<< (8 * size)
  values.mapM fun v => fraction (if 2 * v < modulus then v else (v - modulus : Int)) d.num.toNat

def aligned (values : Array Q) : Array Q := values.map (over (commonDenominator #[values]))

def vector (n : Nat) (j : Json) : Read Vec := do return .ofArray (aligned (← sized n (← numbers j)))

def index (count : Nat) (j : Json) : Read Nat := do
  let i ← j.toNat
  expect (i < count) "an index is out of range"
  return i

def indices (count : Nat) (j : Json) : Read (Array Nat) := do
  if let .list items := j then return ← items.mapM (index count)
  j.only ["int32"]
  let found ← j.field "int32" (packed 4)
  expect (found.all (· < min count (2 ^ 31))) "an index is out of range"
  return found

def rising (items : List Nat) : Bool := (items.zip items.tail).all fun (a, b) => a < b

def matrix (m n : Nat) (j : Json) : Read Mat := do
  if let .list items := j then
    let rows ← (← sized m items).mapM fun row => do sized n (← numbers row)
    let common := commonDenominator rows
    return .ofArray <| rows.map fun row =>
      row.toList.zipIdx.filterMap fun (a, k) => if a.num == 0 then none else some (k, over common a)
  j.only ["starts", "columns", "values"]
  let values := aligned (← j.field "values" numbers)
  let starts ← j.field "starts" fun s => do sized (m + 1) (← indices (values.size + 1) s)
  let columns ← j.field "columns" fun c => do sized values.size (← indices n c)
  expect (starts[0]! == 0 && starts[m]! == values.size && (List.range m).all fun i => starts[i]! ≤ starts[i + 1]!)
    "the starts must rise from 0 to the number of values"
  .ofArray <$> (Array.range m).mapM fun i => do
    let row := (List.range' starts[i]! (starts[i + 1]! - starts[i]!)).map fun k => (columns[k]!, values[k]!)
    expect (rising (row.map (·.1))) "the columns must rise within each row"
    return row.filter (·.2.num != 0)

def bound (infinity : String) : Json → Read (Option Q)
  | .text word => if word == infinity then pure none else some <$> number (.text word)
  | other => some <$> number other

/-- One side of the bounds, given the word and the bits that stand for its infinity. -/
def side (n : Nat) (infinity : String) (bits : Nat) (j : Json) : Read Bounds := do
  let bound := bound infinity
  if let .list items := j then return .ofArray (← (← sized n items).mapM bound)
  if j.has "constant" then
    j.only ["constant"]
    return .ofArray (.replicate n (← j.field "constant" bound))
  j.only ["binary64"]
  .ofArray <$> (← sized n (← j.field "binary64" (packed 8))).mapM fun b =>
    if b == bits then pure none else some <$> double b

/-- The keys `lower` and `upper` of an object. -/
def bounds (n : Nat) (j : Json) : Read (Bounds × Bounds) := do
  let lower ← j.field "lower" (side n "-inf" (0xFFF <<< 52))
  let upper ← j.field "upper" (side n "inf" (0x7FF <<< 52))
  expect ((List.range n).all fun i => (lower i).all (between none (upper i))) "a lower bound exceeds its upper bound"
  return (lower, upper)

def pattern (n : Nat) (j : Json) : Read (Table Side) := do
  .ofArray <$> (← sized n (← j.toItems)).mapM fun
    | .text "lower" => pure .lower | .text "between" => pure .between | .text "upper" => pure .upper
    | .text "fixed" => pure .fixed | _ => reject "a word of the pattern is unknown"

def interval (j : Json) : Read Interval := do
  let #[lo, hi] ← j.toItems | reject "a pair is needed"
  return ⟨← number lo, ← number hi⟩

def box (n : Nat) (j : Json) : Read BoxData := do
  let (lo, hi) ← match j with
    | .list items => do pure ((← (← sized n items).mapM interval).map fun I => (I.lo, I.hi)).unzip
    | _ => do
      j.only ["lower", "upper"]
      pure (← sized n (← j.field "lower" numbers), ← sized n (← j.field "upper" numbers))
  let common := commonDenominator #[lo, hi]
  let ends : Array Interval := lo.zipWith (fun a b => ⟨over common a, over common b⟩) hi
  expect (ends.all fun I => I.lo ≤ I.hi) "a lower end exceeds its upper end"
  return .ofArray ends

def dimension (least n : Nat) : Read Nat := do
  expect (least ≤ n && n ≤ 10000000) "a dimension is out of range"
  return n

def texts (n : Nat) (j : Json) : Read Unit := do discard <| (← sized n (← j.toItems)).mapM Json.toText

/-- The keys that describe a problem, on which no claim depends. -/
def description (n : Nat) (j : Json) : Read Unit := do
  discard <| j.optional "name" Json.toText
  discard <| j.optional "labels" (texts n)
  expect ((← j.optional "source" Json.toText).all (· ∈ ["exact", "decimal", "binary", "mixed"])) "the source is unknown"

end VerifiedLcp.Reading
