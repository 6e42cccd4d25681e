import EpCheck.Certificate
import Std.Data.HashSet.Basic

/-! Strict JSON. Lean's own parser keeps the last of two equal keys, and reads `1e3` as the
integer 1000, where the format refuses both. -/

namespace EpCheck

def maxBytes := 2 ^ 28
def maxDigits := 500000
def maxNesting := 1000

/-- Text stays in bytes, since an escape may name half of a surrogate pair, which no `String`
holds. No field accepts a decimal, so its value is dropped. -/
inductive Json
  | null
  | boolean (value : Bool)
  | decimal
  | integer (value : Int)
  | text (bytes : ByteArray)
  | list (items : Array Json)
  | object (fields : Array (ByteArray × Json))

/-- Untrusted text in quotes, with nothing that a terminal would act on. -/
def quoted (bytes : ByteArray) : String :=
  let shown (byte : UInt8) :=
    if 32 ≤ byte ∧ byte < 127 ∧ byte ≠ 92 then (Char.ofUInt8 byte).toString
    else s!"\\x{(byte.toNat / 16).digitChar}{(byte.toNat % 16).digitChar}"
  s!"'{String.join (bytes.toList.map shown)}'"

def abridged (bytes : ByteArray) : String := quoted (bytes.extract 0 40)

/-- The byte at a position. Past the end it is 0, which no rule accepts. -/
@[inline] def charAt (data : ByteArray) (position : Nat) : Char :=
  Char.ofUInt8 (if h : position < data.size then data[position] else 0)

/-- The first position from `start` on whose byte fails the test. -/
@[specialize] def endOfRun (data : ByteArray) (test : Char → Bool) (start : Nat) : Nat :=
  if start < data.size ∧ test (charAt data start) then endOfRun data test (start + 1) else start
termination_by data.size - start

/-- Halving keeps a long number from taking quadratic time. -/
def digitsValue (data : ByteArray) (start count : Nat) : Nat :=
  if count ≤ 18 then
    count.fold (fun k _ value => 10 * value + ((charAt data (start + k)).toNat - 48)) 0
  else
    let low := count / 2
    digitsValue data start (count - low) * 10 ^ low + digitsValue data (start + count - low) low

def natural (data : ByteArray) (start stop : Nat) : Check Nat :=
  if stop - start ≤ maxDigits then pure (digitsValue data start (stop - start))
  else throw (.unreadable s!"a number is beyond the limit of {maxDigits} digits")

namespace Json

/-- The state is the position in the data. -/
private abbrev Parser := EStateM Refusal Nat

variable (data : ByteArray)

private def expected {α : Type} (what : String) : Parser α := do
  throw (.unreadable s!"not JSON: expected {what} at byte {← get}")

@[inline] private def peek : Parser Char := return charAt data (← get)

@[inline] private def skip (c : Char) : Parser Bool := do
  if (← peek data) = c then modify (· + 1); return true else return false

@[inline] private def skipSpace : Parser Unit := modify (endOfRun data Char.isWhitespace)

private def skipWord (word : String) : Parser Bool := do
  let stop := (← get) + word.utf8ByteSize
  if data.extract (← get) stop == word.toUTF8 then set stop; return true else return false

@[inline] private def skipDigits : Parser Unit := do
  unless (← peek data).isDigit do expected "a digit"
  modify (endOfRun data Char.isDigit)

private def number : Parser Json := do
  let negative ← skip data '-'
  let start ← get
  unless ← skip data '0' do skipDigits data
  let stop ← get
  if ← skip data '.' then skipDigits data
  if ← skip data 'e' <||> skip data 'E' then
    discard (skip data '+' <||> skip data '-')
    skipDigits data
  if (← get) ≠ stop then return .decimal
  match natural data start stop with
  | .ok value => return .integer (if negative then -value else value)
  | .error refusal => throw refusal

/-- The value of `\uXXXX` at a position. -/
private def codeUnit (position : Nat) : Option Nat := do
  guard (charAt data position = '\\' ∧ charAt data (position + 1) = 'u')
  [2, 3, 4, 5].foldlM (init := 0) fun value k =>
    (16 * value + ·) <$> "0123456789abcdef".toList.idxOf? (charAt data (position + k)).toLower

private def escape : Parser ByteArray := do
  let start ← get
  let short := [('"', "\""), ('\\', "\\"), ('/', "/"), ('b', "\x08"), ('f', "\x0c"), ('n', "\n"),
    ('r', "\r"), ('t', "\t")]
  if let some meaning := short.lookup (charAt data (start + 1)) then
    set (start + 2); return meaning.toUTF8
  let some unit := codeUnit data start | expected "an escape"
  set (start + 6)
  if unit < 0xd800 ∨ 0xe000 ≤ unit then return (Char.ofNat unit).toString.toUTF8
  let low := (codeUnit data (start + 6)).getD 0
  if unit < 0xdc00 ∧ 0xdc00 ≤ low ∧ low < 0xe000 then
    set (start + 12)
    return (Char.ofNat (0x10000 + (unit - 0xd800) * 0x400 + (low - 0xdc00))).toString.toUTF8
  -- No UTF-8 holds the byte 255, so a lone surrogate equals no other text.
  return ⟨#[255, (unit / 256).toUInt8, unit.toUInt8]⟩

private def string : Parser ByteArray := do
  unless ← skip data '"' do expected "a string"
  let mut bytes := ByteArray.empty
  for _ in [0:data.size] do
    let start ← get
    modify (endOfRun data fun c => c ≠ '"' ∧ c ≠ '\\' ∧ ' ' ≤ c)
    bytes := data.copySlice start bytes bytes.size ((← get) - start) false
    if ← skip data '"' then return bytes
    if (← peek data) ≠ '\\' then break
    bytes := bytes ++ (← escape data)
  expected "the end of a string"

/-- Items with commas between them, up to the closing bracket. -/
@[inline] private def items {α : Type} (close : Char) (item : Parser α) : Parser (Array α) := do
  skipSpace data
  if ← skip data close then return #[]
  let mut found := #[]
  for _ in [0:data.size] do
    found := found.push (← item)
    skipSpace data
    if ← skip data close then return found
    unless ← skip data ',' do break
  expected s!"a comma or {close}"

private def withoutRepeats (fields : Array (ByteArray × Json)) : Parser Json := do
  let mut seen : Std.HashSet ByteArray := {}
  for (key, _) in fields do
    if key ∈ seen then throw (.invalid s!"the key {abridged key} is repeated")
    seen := seen.insert key
  return .object fields

private def scalar : Parser Json := do
  let first ← peek data
  if first = '"' then return .text (← string data)
  if first.isDigit ∨ (first = '-' ∧ (charAt data ((← get) + 1)).isDigit) then return ← number data
  if ← skipWord data "null" then return .null
  if ← skipWord data "true" then return .boolean true
  if ← skipWord data "false" then return .boolean false
  for word in ["NaN", "Infinity", "-Infinity"] do
    if ← skipWord data word then throw (.invalid s!"{word} is not a number")
  expected "a value"

private def value : (nesting : Nat) → Parser Json
  | 0 => throw (.unreadable s!"the nesting is beyond the limit of {maxNesting} levels")
  | nesting + 1 => do
    skipSpace data
    if ← skip data '[' then return .list (← items data ']' (value nesting))
    unless ← skip data '{' do return ← scalar data
    withoutRepeats <| ← items data '}' do
      skipSpace data
      let key ← string data
      skipSpace data
      unless ← skip data ':' do expected "a colon"
      return (key, ← value nesting)

def parse : Check Json := do
  if data.size > maxBytes then
    throw (.unreadable s!"the file is beyond the limit of {maxBytes} bytes")
  unless data.validateUTF8 do throw (.unreadable "not JSON: the text is not UTF-8")
  let whole : Parser Json := do
    let json ← value data maxNesting
    skipSpace data
    if (← get) = data.size then return json else expected "the end of the file"
  match whole.run 0 with
  | .ok json _ => return json
  | .error refusal _ => throw refusal

end Json
end EpCheck
