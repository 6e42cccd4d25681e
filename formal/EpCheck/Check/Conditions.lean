import EpCheck.Certificate

/-! The two ways to state a mathematical condition. `make mutants` removes each use in turn. -/

namespace EpCheck

def require (name : String) (condition : Prop) [Decidable condition] : Check Unit :=
  if condition then pure () else throw (.invalid s!"{name} fails")

def requireEach {n : Nat} (name : String) (condition : Fin n → Prop) [DecidablePred condition] :
    Check Unit :=
  match (List.finRange n).find? fun i => ¬condition i with
  | none => pure ()
  | some i => throw (.invalid s!"{name} fails at index {i}")

/-- Put `place` before the name of a condition that fails. -/
def inside {α : Type} (place : String) : Check α → Check α
  | .error (.invalid why) => .error (.invalid s!"{place}: {why}")
  | other => other

/-- The largest entry, or 0. -/
def largest {n : Nat} (v : Vec Rat n) : Rat := (List.ofFn v).foldl max 0

end EpCheck
