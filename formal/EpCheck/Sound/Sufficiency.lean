import EpCheck.Check.Sufficiency
import EpCheck.Math.Scaling
import EpCheck.Math.Uniqueness
import EpCheck.Sound.Convexity
import EpCheck.Sound.Witness

/-! The conditions of a proof by scaling imply each fact that is stated with it. -/

namespace EpCheck

variable (F : Type) [OrderedField F] {n : Nat} (M : Sparse n n)

private theorem entry_scaled (d : Vec Rat n) (i j : Fin n) :
    (M.scaled d).entry i j = d i * M.entry i j + d j * M.entry j i := by
  simp only [Sparse.scaled, Sparse.entry_symmetrised, Sparse.entry_ofRows, Row.entry_weighted]
  exact Rat.one_mul _

private theorem checkScaling_sound (proof : Scaling n) : Ensures (checkScaling M proof) fun _ =>
    let S : Mat F n n := scaled (ofMat M.entry) (ofVec proof.d)
    (∀ i, (0 : F) < ofVec proof.d i) ∧ IsSemidefinite S ∧ (proof.strict → IsDefinite S) := by
  read_conditions checkScaling
  intro positive
  rw [show (scaled (ofMat M.entry) (ofVec proof.d) : Mat F n n) = ofMat (M.scaled proof.d).entry by
    funext i j; simp [scaled, entry_scaled]]
  exact (checkConvexity_sound F _ _ _ (by simp [entry_scaled, Rat.add_comm])).mono fun _ h =>
    ⟨fun i => ofRat_pos.mpr (positive i), h⟩

private theorem checkLowerBound_sound (lower : Rat × Vec Rat n) :
    Ensures (checkLowerBound M lower) fun _ =>
      ∀ κ : F, IsPStar κ (ofMat M.entry) → ofRat lower.1 ≤ κ := by
  read_conditions checkLowerBound
  exact (kappaOf_sound F M _).mono fun _ least below κ pStar =>
    Std.le_trans (ofRat_le.mpr below) (least κ pStar)

private theorem checkNotP_sound (u : Vec Rat n) : Ensures (checkNotP M u) fun _ =>
    (∃ i, (ofVec u i : F) ≠ 0) ∧ ∀ i, products (ofMat M.entry) (ofVec u) i = (0 : F) := by
  read_conditions checkNotP
  exact fun _ nonzero flat => ⟨by simpa using nonzero, by simpa using flat⟩

theorem checkSufficiency_sound (evidence : SufficiencyEvidence n) :
    Ensures (checkSufficiency M evidence) fun _ =>
      evidence.claim.Holds (ofMat M.entry : Mat F n n) := by
  read_conditions checkSufficiency
  refine fun given =>
    (ensures_forM (checkScaling_sound F M) _).mono fun _ proved supported strict =>
    (ensures_forM (checkLowerBound_sound F M) _).mono fun _ lower =>
    (ensures_forM (checkNotP_sound F M) _).mono fun _ notP => ⟨?_, ?_, ?_, ?_, ?_⟩
  · obtain ⟨proof, mem⟩ := List.exists_mem_of_length_pos given
    exact sufficient_of_scaled (proved proof mem).1 (proved proof mem).2.1
  · intro kappa stated
    obtain ⟨proof, mem, supports⟩ := List.any_eq_true.mp (supported kappa stated)
    refine pStar_of_scaled (top := ofRat (largest proof.d)) (proved proof mem).1
      (proved proof mem).2.1 (fun i => ofRat_le.mpr (le_largest _ i)) fun i => ?_
    have ratio := (ofRat_le (F := F)).mpr <|
      of_decide_eq_true (List.all_eq_true.mp supports i (List.mem_finRange i))
    rwa [ofRat_mul, ofRat_add, ofRat_mul, ofRat_ofNat 1, ofRat_ofNat 4] at ratio
  · intro least stated
    obtain ⟨pair, given, rfl⟩ := Option.map_eq_some_iff.mp stated
    exact lower pair (Option.mem_toList.mpr given)
  · intro stated
    obtain ⟨proof, mem, strict⟩ := List.any_eq_true.mp (strict stated)
    have ⟨column, row⟩ := both_signs_of_scaled (proved proof mem).1 ((proved proof mem).2.2 strict)
    exact ⟨column.isP, solvesUniquely_of_signs column row⟩
  · intro stated
    obtain ⟨u, given⟩ := Option.isSome_iff_exists.mp stated
    have ⟨nonzero, flat⟩ := notP u (Option.mem_toList.mpr given)
    refine ⟨fun p => ?_, two_solutions nonzero flat⟩
    have ⟨i, positive⟩ := p.bySigns _ nonzero
    exact Std.lt_irrefl (flat i ▸ positive)

end EpCheck
