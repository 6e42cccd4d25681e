import EpCheck.Check.Gram
import EpCheck.Sound.Sparse

/-! Differences of natural numbers give the same combination of rows as fractions do. -/

namespace EpCheck
open Difference

variable {n : Nat}

private theorem value_ofWhole {r : Rat} (h : r.den = 1) : (ofWhole r).value = r :=
  (congrArg Int.cast (by simp only [ofWhole]; omega)).trans (whole h)

private theorem value_addProduct (a b c : Difference) :
    (a.addProduct b c).value = a.value + b.value * c.value := by
  have grown_eq (a b c) : grown a b c = a + b * c := by grind [grown]
  simp only [value, Difference.addProduct, grown_eq, ← Rat.intCast_mul, ← Rat.intCast_add]
  exact congrArg Int.cast (by grind)

private theorem values_ofWhole {r : Row n} (h : r.isWhole) :
    mapValues value (mapValues ofWhole r) = r := by
  rw [mapValues, mapValues, List.map_map]
  refine (List.map_congr_left fun (j, a) mem => ?_).trans (List.map_id r)
  exact congrArg (Prod.mk j) (value_ofWhole (of_decide_eq_true (List.all_eq_true.mp h _ mem)))

theorem Sparse.entry_combination (A : Sparse n n) (w : Row n) (j : Fin n) :
    (A.prepared.combination w).entry j = dot w.entry (A.entryᵀ j) := by
  unfold Prepared.combination
  split
  next h =>
    obtain ⟨matrix, weights⟩ := h
    have rows (i) : (A.row i).isWhole := List.all_eq_true.mp matrix i (List.mem_finRange i)
    have invariant (r) : Row.entry
        (mapValues value (w.foldl (fun r (i, c) => A.prepared.addRow r i (ofWhole c)) r)) j
          = Row.entry (mapValues value r) j + dot w.entry (A.entryᵀ j) := by
      induction w generalizing r with
      | nil => rw [Row.dot_nil]; exact (Rat.add_zero _).symm
      | cons head rest ih =>
        obtain ⟨i, c⟩ := head
        have ⟨first, others⟩ := Bool.and_eq_true_iff.mp weights
        rw [List.foldl_cons, ih others, Row.dot_cons, ← Rat.add_assoc]
        refine congrArg (· + _) <| (Row.entry_merge value value c rfl (fun a b => by
          rw [value_addProduct, value_ofWhole (of_decide_eq_true first)]) _ _ j).trans ?_
        simp only [prepared, Fin.getElem_fin, Vector.getElem_ofFn, values_ofWhole (rows i)]
        rfl
    exact (invariant []).trans (Rat.zero_add _)
  next => exact (Row.entry_addCombination [] w A j).trans (Rat.zero_add _)

end EpCheck
