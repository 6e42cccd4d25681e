import EpCheck.Reader.Json

/-! The command line. -/

namespace EpCheck

structure Arguments where
  tolerance : Option Rat := none
  paths : Array String := #[]
  help := false

def maxExponent := 99999

private def digits (text : String) : Option Nat :=
  if text.all Char.isDigit then text.toNat? else none

private def exponent (text : String) : Option Int := do
  let signed := text.startsWith "-" || text.startsWith "+"
  let size ← digits (if signed then (text.drop 1).copy else text)
  guard (size ≤ maxExponent)
  return if text.startsWith "-" then -size else size

private def decimal (text : String) : Option Rat :=
  match text.splitOn "." with
  | [whole] => return (← digits whole)
  | [whole, places] => return mkRat (← digits (whole ++ places)) (10 ^ places.length)
  | _ => none

/-- The exact value of `1/1000`, `0.001` or `1e-3`. -/
def readTolerance (text : String) : Option Rat :=
  let unsigned := if text.startsWith "+" then (text.drop 1).copy else text
  match text.splitOn "/", unsigned.toLower.splitOn "e" with
  | [top, bottom], _ => return mkRat (← digits top) (← (digits bottom).filter (· ≠ 0))
  | _, [mantissa] => decimal mantissa
  | _, [mantissa, power] => return (← decimal mantissa) * 10 ^ (← exponent power)
  | _, _ => none

private def Arguments.withTolerance (found : Arguments) (text : String) : Except String Arguments :=
  match readTolerance text with
  | some tolerance => pure { found with tolerance }
  | none => throw <| s!"--tolerance {abridged text.toUTF8} is not a number such as 1e-9 or " ++
    s!"1/1000, at least 0 and with an exponent up to {maxExponent}"

def readArguments (found : Arguments) : List String → Except String Arguments
  | [] => if found.paths.isEmpty then throw "no file is named" else pure found
  | "-h" :: _ | "--help" :: _ => pure { help := true }
  | ["--tolerance"] => throw "--tolerance needs a number"
  | "--tolerance" :: text :: rest => do readArguments (← found.withTolerance text) rest
  | word :: rest => do
    if let some text := word.dropPrefix? "--tolerance=" then
      readArguments (← found.withTolerance text.copy) rest
    else if word.startsWith "-" then throw s!"the option {abridged word.toUTF8} is unknown"
    else readArguments { found with paths := found.paths.push word } rest

end EpCheck
