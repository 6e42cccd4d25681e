import EpCheck.Check.Convexity
import EpCheck.Math.Cast
import EpCheck.Math.Semidefinite
import EpCheck.Sound.Gram
import EpCheck.Sound.Product

/-! The conditions of `convexity` imply that H is positive semidefinite. -/

namespace EpCheck

variable (F : Type) [OrderedField F] {n : Nat}

theorem entry_remainderRow (H : Sparse n n) (hints : Convexity n) (i j : Fin n) :
    ofRat ((remainderRow H hints.factor.transpose.prepared hints i).entry j) =
      remainder (ofMat H.entry : Mat F n n) (ofMat hints.factor.entry) (ofVec hints.scale) i j := by
  simp [remainder, remainderRow, Row.entry_addScaled, Sparse.entry_combination,
    Row.entry_weighted, Row.entry]
  change _ + _ * dot (hints.factor.entry i) (hints.factor.entry j) = _
  rw [show H.entry i j = (H.row i).entry j from rfl]
  grind only

theorem margin_eq (row : Row n) (i : Fin n) :
    margin row i = row.entry i + row.entry i - sum row.absolute.entry := by
  rw [margin, Row.total_column, Row.total_eq]
  exact congrArg (· - _) (by grind only)

theorem checkConvexity_sound (H : Sparse n n) (hints : Convexity n) (strict : Bool)
    (symmetric : ∀ i j, H.entry i j = H.entry j i) :
    Ensures (checkConvexity H hints strict) fun _ => IsSemidefinite (ofMat H.entry : Mat F n n) ∧
      (strict → IsDefinite (ofMat H.entry : Mat F n n)) := by
  read_conditions checkConvexity
  intro own others null dominant strictly
  have symmetricF : IsSymmetric (ofMat H.entry : Mat F n n) := fun i j => by simp [symmetric i j]
  let R := remainderRow H hints.factor.transpose.prepared hints
  have bound (i j) :=
    (Row.entry_absolute (R i) j).imp (ofRat_le (F := F)).mpr (ofRat_le (F := F)).mpr
  simp only [ofRat_neg, R, entry_remainderRow] at bound
  refine ⟨semidefinite_of_kernel (kernel := ofMat hints.kernel.entry) symmetricF (fun i => ?_)
    (fun i j => ?_) (fun i j => ?_) (nonneg_of_dominant symmetricF bound fun i => ?_),
    fun asked => definite_of_dominant symmetricF bound fun i => ?_⟩
  · simpa [Row.total_column, Sparse.entry] using own i
  · simp only [ofVec_apply, ofMat_apply, ofRat_eq_zero]
    exact fun zero other => Row.entry_eq_zero fun value mem =>
      of_decide_eq_true (List.all_eq_true.mp (others i) _ mem) zero other
  · have zero := Row.entry_eq_zero (j := j) fun value mem =>
      of_decide_eq_true (List.all_eq_true.mp (null i) (j, value) mem)
    rw [Row.entry_addCombination, Row.entry, Rat.zero_add,
      show H.entryᵀ j = H.entry j from funext (symmetric · j)] at zero
    simpa [Sparse.entry] using zero
  · simpa [← entry_remainderRow, margin_eq] using dominant i
  · simpa [← entry_remainderRow, margin_eq] using strictly i asked

end EpCheck
