import EpCheck.Check.Sparse

/-! The rows of FF', which are the only work that is cubic in n.

Lean keeps a `Nat` in a machine word up to 2^63, but an `Int` only up to 2^31. So a whole number is
held here as the difference of two natural numbers. -/

namespace EpCheck

variable {n : Nat}

structure Difference where
  (plus minus : Nat)

namespace Difference

def ofWhole (r : Rat) : Difference := ⟨r.num.toNat, (-r.num).toNat⟩
def value (d : Difference) : Rat := (d.plus - d.minus : Int)

/-- a + bc, with no copy of a long a where there is nothing to add. -/
@[inline] def grown (a b c : Nat) : Nat := if b = 0 ∨ c = 0 then a else a + b * c

@[inline] def addProduct (a b c : Difference) : Difference :=
  ⟨grown (grown a.plus b.plus c.plus) b.minus c.minus,
    grown (grown a.minus b.plus c.minus) b.minus c.plus⟩

end Difference

/-- A matrix, ready for many combinations of its rows. -/
structure Prepared (n : Nat) where
  matrix : Sparse n n
  isWhole : Bool
  differences : Vector (List (Fin n × Difference)) n

def Sparse.prepared (A : Sparse n n) : Prepared n :=
  ⟨A, (List.finRange n).all fun i => (A.row i).isWhole,
    .ofFn fun i => mapValues .ofWhole (A.row i)⟩

def Prepared.addRow (A : Prepared n) (r : List (Fin n × Difference)) (i : Fin n) (c : Difference) :=
  merge ⟨0, 0⟩ (Difference.addProduct · c) [] r A.differences[i]

/-- w'A -/
def Prepared.combination (A : Prepared n) (w : Row n) : Row n :=
  if A.isWhole ∧ w.isWhole then
    mapValues Difference.value (w.foldl (fun r (i, c) => A.addRow r i (.ofWhole c)) [])
  else Row.addCombination [] w A.matrix

end EpCheck
