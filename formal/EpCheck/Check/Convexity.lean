import EpCheck.Check.Conditions
import EpCheck.Check.Gram

/-! The conditions under which a symmetric H is positive semidefinite, or with `strict` definite. -/

namespace EpCheck

variable {n : Nat}

/-- Row i of DHD - FF'. -/
def remainderRow (H : Sparse n n) (Ft : Prepared n) (hints : Convexity n) (i : Fin n) : Row n :=
  let gram := Ft.combination (hints.factor.row i)
  (Row.addScaled [] (hints.scale i) ((H.row i).weighted hints.scale)).addScaled (-1) gram

/-- Twice the diagonal entry, less the absolute values of the whole row. -/
def margin (row : Row n) (i : Fin n) : Rat :=
  2 * row.total (· = i) - row.absolute.total fun _ => true

def checkConvexity (H : Sparse n n) (hints : Convexity n) (strict : Bool) : Check Unit := do
  requireEach "convexity: a kernel vector is not 0 at its own zero of scale" fun i =>
    hints.scale i = 0 → (hints.kernel.row i).total (· = i) ≠ 0
  requireEach "convexity: a kernel vector is 0 at the other zeros of scale" fun i =>
    (hints.kernel.row i).all fun (j, value) => hints.scale j = 0 → j ≠ i → value = 0
  requireEach "convexity: Hv = 0 on the kernel" fun i =>
    (Row.addCombination [] (hints.kernel.row i) H).all (·.2 = 0)
  let Ft := hints.factor.transpose.prepared
  let margins := Vector.ofFn fun i => margin (remainderRow H Ft hints i) i
  requireEach "convexity: DHD - FF' is diagonally dominant" fun i : Fin n => 0 ≤ margins[i]
  requireEach "convexity: the dominance is strict" fun i : Fin n => strict → 0 < margins[i]

end EpCheck
