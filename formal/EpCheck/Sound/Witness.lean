import EpCheck.Check.Witness
import EpCheck.Math.Cast
import EpCheck.Math.Classes
import EpCheck.Sound.Product

/-! The conditions of each witness put the matrix outside its class. -/

namespace EpCheck

variable (F : Type) [OrderedField F] {n : Nat}

theorem checkNotP0_sound (M : Sparse n n) (dx : Vec Rat n) :
    Ensures (checkNotP0 M dx) fun _ => ¬IsP0BySigns (ofMat M.entry : Mat F n n) := by
  read_conditions checkNotP0
  intro _ nonzero negative p0
  obtain ⟨i, hi⟩ := p0 (ofVec dx) (by simpa using nonzero)
  simp at hi
  exact Rat.not_lt.mpr hi.2 (negative i hi.1)

theorem checkNotColumnSufficient_sound (M : Sparse n n) (dx : Vec Rat n) :
    Ensures (checkNotColumnSufficient M dx) fun _ =>
      ¬IsColumnSufficient (ofMat M.entry : Mat F n n) := by
  read_conditions checkNotColumnSufficient
  intro _ nonpos some sufficient
  obtain ⟨i, _, negative⟩ := List.any_eq_true.mp some
  have zero := sufficient (ofVec dx) (by simpa using nonpos) i
  simp only [products_ofVec, ofVec_apply, ofRat_eq_zero] at zero
  simp [zero] at negative

theorem kappaOf_sound (M : Sparse n n) (dx : Vec Rat n) :
    Ensures (kappaOf M dx) fun kappa => ∀ κ : F, IsPStar κ (ofMat M.entry) → ofRat kappa ≤ κ := by
  read_conditions kappaOf
  intro _ positive κ pStar
  have cleared {a b : Rat} (h : 0 < b) : 4 * (-a / (4 * b)) * b + a = 0 := by
    have : b ≠ 0 := by grind only
    grind only
  have stated := cleared (a := dot dx (M.entry *ᵥ dx)) positive
  generalize -dot dx (M.entry *ᵥ dx) / _ = kappa at stated ⊢
  have inequality := pStar (ofVec dx)
  have all : dot dx (M.entry *ᵥ dx) = (sum fun i => max (dx i * (M.entry *ᵥ dx) i) 0)
      + sum fun i => min (dx i * (M.entry *ᵥ dx) i) 0 :=
    (sum_congr (by clear inequality; grind)).trans (sum_add _ _)
  rw [sum_congr (g := fun i => ofRat (max (dx i * (M.entry *ᵥ dx) i) 0)) fun i => by
      simp [← ofRat_zero (F := F)]; split <;> simp only [ofRat_inj] <;> grind,
    sum_ofRat,
    sum_congr (F := F) (g := fun i => ofRat (min (dx i * (M.entry *ᵥ dx) i) 0)) fun i => by
      simp [← ofRat_zero (F := F)]; split <;> simp only [ofRat_inj] <;> grind,
    sum_ofRat] at inequality
  have stated := (ofRat_eq_zero (F := F)).mpr stated
  simp only [all, ofRat_add, ofRat_mul, ofRat_ofNat 4] at stated
  refine le_of_mul_le_mul_left (ofRat_pos.mpr positive) ?_
  clear all cleared
  grind only

theorem checkNotPStar_sound (M : Sparse n n) (bound kappa : Rat) (dx : Vec Rat n) :
    Ensures (checkNotPStar M bound kappa dx) fun _ =>
      (MatrixClaim.notPStar bound kappa).Holds (ofMat M.entry : Mat F n n) := by
  read_conditions checkNotPStar
  refine (kappaOf_sound F M dx).mono fun _ least stated beyond => ?_
  subst stated
  exact ⟨fun pStar => Rat.not_le.mpr beyond (ofRat_le.mp (least _ pStar)), least⟩

end EpCheck
