/-! # Strict JSON: no repeated key, and no number but an integer -/
namespace VerifiedLcp

inductive Refusal
  | rejected (reason : String)
  /-- The certificate may be valid, but not by the rules that are proved here. -/
  | notCovered (what : String)

abbrev Read := Except Refusal

def reject {α : Type} (reason : String) : Read α := .error (.rejected reason)

def notCovered {α : Type} (what : String) : Read α := .error (.notCovered what)

@[macro_inline] def expect (ok : Bool) (reason : String) : Read Unit := if ok then pure () else reject reason

inductive Json
  | null
  | bool (value : Bool)
  | integer (value : Int)
  | text (value : String)
  /-- No text gives this. A report writes numbers so, as Lean's kernel cannot read digits. -/
  | fraction (numerator : Int) (denominator : Nat)
  | list (items : Array Json)
  | object (members : List (String × Json))
  deriving Inhabited

def isDigit (byte : UInt8) : Bool := 48 ≤ byte && byte ≤ 57

/-- The number whose digits in this base are `digit start`, …, `digit (stop - 1)`, the highest first. -/
@[specialize] partial def numeral (base : Nat) (digit : Nat → Nat) (start stop : Nat) : Nat :=
  if stop - start ≤ 32 then (stop - start).fold (fun k _ value => value * base + digit (start + k)) 0
  else
    let middle := (start + stop) / 2
    numeral base digit start middle * base ^ (stop - middle) + numeral base digit middle stop

def decimal (bytes : ByteArray) (start stop : Nat) : Nat := numeral 10 (fun k => bytes[k]!.toNat - 48) start stop

/-- The first position from `start` on whose byte fails the test. -/
@[specialize] def skipWhile (bytes : ByteArray) (test : UInt8 → Bool) (start : Nat) : Nat :=
  if h : start < bytes.size then if test bytes[start] then skipWhile bytes test (start + 1) else start else start

namespace Json
variable (bytes : ByteArray)

private def charAt (k : Nat) : Char := if h : k < bytes.size then Char.ofUInt8 bytes[k] else '\x00'

private def skipSpace (k : Nat) : Nat := skipWhile bytes (fun b => b == 32 || b == 9 || b == 10 || b == 13) k

private def malformed {α : Type} (k : Nat) : Read α := reject s!"the file is not strict JSON in UTF-8, at byte {k}"

private def fourDigits (k : Nat) : Read Nat := do
  let digits := (List.range 4).map fun d => "0123456789abcdef".toList.idxOf (charAt bytes (k + d)).toLower
  unless digits.all (· < 16) do malformed k
  return digits.foldl (16 * · + ·) 0

/-- A character beyond U+FFFF is written as two halves. A half alone is no character, and must not become one,
or two names could be taken for the same. -/
private def codePoint (k : Nat) : Read (Char × Nat) := do
  let first ← fourDigits bytes k
  if first.isValidChar then return (Char.ofNat first, k + 4)
  let second ← if charAt bytes (k + 4) == '\\' && charAt bytes (k + 5) == 'u' then fourDigits bytes (k + 6) else pure 0
  unless first < 0xDC00 && 0xDC00 ≤ second && second < 0xE000 do notCovered "a text with half of a Unicode character"
  return (Char.ofNat (0x10000 + (first - 0xD800) * 0x400 + (second - 0xDC00)), k + 10)

private def escape (k : Nat) : Read (Char × Nat) := do
  if charAt bytes k == 'u' then return ← codePoint bytes (k + 1)
  let some c := ("\"\\/bfnrt".toList.zip "\"\\/\x08\x0c\n\r\t".toList).lookup (charAt bytes k) | malformed k
  return (c, k + 1)

private partial def string (start : Nat) (before : String := "") : Read (String × Nat) := do
  let stop := skipWhile bytes (fun b => b != 34 && b != 92 && b ≥ 32) start
  let some part := String.fromUTF8? (bytes.extract start stop) | malformed start
  match charAt bytes stop with
  | '"' => return (before ++ part, stop + 1)
  | '\\' => let (c, next) ← escape bytes (stop + 1); string next ((before ++ part).push c)
  | _ => malformed stop

private def number (k : Nat) : Read (Json × Nat) := do
  let start := if charAt bytes k == '-' then k + 1 else k
  let stop := skipWhile bytes isDigit start
  if stop == start || (charAt bytes start == '0' && stop > start + 1) then malformed k
  let size : Int := decimal bytes start stop
  return (.integer (if start == k then size else -size), stop)

private def literal (k : Nat) (word : String) (value : Json) : Read (Json × Nat) :=
  if bytes.extract k (k + word.length) == word.toUTF8 then pure (value, k + word.length) else malformed k

/-- Items with commas between them, up to the closing bracket. -/
@[specialize] private def sequence {α : Type} (close : Char) (item : Nat → Read (α × Nat)) (start : Nat) :
    Read (Array α × Nat) := do
  let mut k := skipSpace bytes start
  let mut items := #[]
  if charAt bytes k == close then return (items, k + 1)
  repeat
    let (next, stop) ← item (skipSpace bytes k)
    items := items.push next
    k := skipSpace bytes stop + 1
    if charAt bytes (k - 1) == close then break
    if charAt bytes (k - 1) != ',' then malformed (k - 1)
  return (items, k)

private def value : (depth k : Nat) → Read (Json × Nat)
  | 0, _ => reject "the JSON is nested too deeply"
  | depth + 1, k => do
    match charAt bytes k with
    | '"' => let (s, stop) ← string bytes (k + 1); return (.text s, stop)
    | '[' => let (items, stop) ← sequence bytes ']' (value depth) (k + 1); return (.list items, stop)
    | '{' =>
      let (members, stop) ← sequence bytes '}' (start := k + 1) fun k => do
        if charAt bytes k != '"' then malformed k
        let (key, stop) ← string bytes (k + 1)
        let colon := skipSpace bytes stop
        if charAt bytes colon != ':' then malformed colon
        let (member, stop) ← value depth (skipSpace bytes (colon + 1))
        return ((key, member), stop)
      let keys := (members.toList.map (·.1)).mergeSort
      expect ((keys.zip keys.tail).all fun (a, b) => a != b) "an object has a repeated key"
      return (.object members.toList, stop)
    | 't' => literal bytes k "true" (.bool true)
    | 'f' => literal bytes k "false" (.bool false)
    | 'n' => literal bytes k "null" .null
    | _ => number bytes k

def parse : Read Json := do
  let (result, stop) ← value bytes 64 (skipSpace bytes 0)
  if skipSpace bytes stop != bytes.size then malformed stop
  return result

def find? : Json → String → Option Json
  | .object members, key => members.lookup key
  | _, _ => none

def has (j : Json) (key : String) : Bool := (j.find? key).isSome

/-- Read the value of a key. A reason for rejecting it gains the key in front. -/
def field {α : Type} (j : Json) (key : String) (read : Json → Read α) : Read α :=
  match j.find? key with
  | none => reject s!"the key '{key}' is missing"
  | some member => (read member).mapError fun | .rejected reason => .rejected s!"{key}: {reason}" | other => other

def optional {α : Type} (j : Json) (key : String) (read : Json → Read α) : Read (Option α) :=
  if j.has key then some <$> j.field key read else pure none

/-- Read a key that must be there exactly if `wanted`. -/
def when {α : Type} (j : Json) (wanted : Bool) (key : String) (read : Json → Read α) : Read (Option α) :=
  if wanted then some <$> j.field key read
  else if j.has key then reject s!"the key '{key}' must not be here" else pure none

/-- A user's word, made safe to print. Different words stay different. -/
def shown (word : String) : String := String.join <| word.toList.map fun c =>
  if ' ' ≤ c && c ≤ '~' && c != '\\' && c != '\'' then c.toString
  else "\\u{" ++ String.ofList (Nat.toDigits 16 c.toNat) ++ "}"

/-- An object with no other keys. Another key could change what the certificate says. -/
def only : Json → List String → Read Unit
  | .object members, keys => members.forM fun (key, _) =>
    if key ∈ keys then pure () else notCovered s!"the key '{shown key}'"
  | _, _ => reject "an object is needed"

def toText : Json → Read String | .text s => pure s | _ => reject "a string is needed"

def toBool : Json → Read Bool | .bool b => pure b | _ => reject "true or false is needed"

def toNat : Json → Read Nat | .integer (.ofNat k) => pure k | _ => reject "an integer that is not negative is needed"

def toItems : Json → Read (Array Json) | .list items => pure items | _ => reject "a list is needed"

def each {α : Type} (read : Json → Read α) (j : Json) : Read (List α) := do return (← (← j.toItems).mapM read).toList

end Json
end VerifiedLcp
