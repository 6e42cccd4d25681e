import EpCheck.Statement

/-! Signs of products, and small positive numbers, in an ordered field. -/

namespace EpCheck
open Lean.Grind

instance : OrderedField Rat := {}

-- `grind` needs these to multiply out the terms of an inequality.
attribute [scoped instance 100] Semiring.natCast Ring.intCast

variable {F : Type} [OrderedField F] {n : Nat}

export Lean.Grind.OrderedRing (mul_pos mul_nonneg)

/-- The rule of signs, as one fact for `grind` to split on. -/
theorem mul_signs (a b : F) :
    (0 < a → 0 < b → 0 < a * b) ∧ (a < 0 → b < 0 → 0 < a * b) ∧
    (0 < a → b < 0 → a * b < 0) ∧ (a < 0 → 0 < b → a * b < 0) ∧ (a = 0 ∨ b = 0 → a * b = 0) :=
  ⟨mul_pos, OrderedRing.mul_pos_of_neg_of_neg, OrderedRing.mul_neg_of_pos_of_neg,
    OrderedRing.mul_neg_of_neg_of_pos, by grind⟩

theorem mul_self_nonneg (a : F) : 0 ≤ a * a := by
  have := mul_signs a a
  grind

theorem mul_self_pos {a : F} (h : a ≠ 0) : 0 < a * a := by
  have := mul_signs a a
  grind

theorem mul_le_mul_left {a b c : F} (hc : 0 ≤ c) (h : a ≤ b) : c * a ≤ c * b :=
  OrderedRing.mul_le_mul_of_nonneg_left h hc

theorem le_of_mul_le_mul_left {a b c : F} (hc : 0 < c) (h : c * a ≤ c * b) : a ≤ b :=
  (Field.IsOrdered.mul_le_mul_iff_of_pos_left hc).mp h

theorem inv_pos {a : F} (h : 0 < a) : 0 < a⁻¹ := Field.IsOrdered.inv_pos_iff.mpr h

def ForSmall (P : F → Prop) := ∃ δ, 0 < δ ∧ ∀ ε, 0 < ε → ε ≤ δ → P ε

theorem forSmall_mul_lt (a : F) {b : F} (hb : 0 < b) : ForSmall fun ε => ε * a < b := by
  by_cases ha : 0 < a
  · have hsum : 0 < a + b := by grind
    refine ⟨b * (a + b)⁻¹, mul_pos hb (inv_pos hsum), fun ε hε hle => ?_⟩
    have := (Field.IsOrdered.le_mul_inv_iff_mul_le ε b hsum).mp hle
    have := mul_pos hε hb
    grind
  · refine ⟨b, hb, fun ε hε _ => ?_⟩
    have := mul_signs ε a
    grind

theorem forSmall_forall {P : Fin n → F → Prop} (h : ∀ i, ForSmall (P i)) :
    ForSmall fun ε => ∀ i, P i ε := by
  induction n with
  | zero => exact ⟨1, OrderedRing.zero_lt_one, fun _ _ _ i => i.elim0⟩
  | succ n ih =>
    obtain ⟨a, ha, first⟩ := h 0
    obtain ⟨b, hb, rest⟩ := ih fun i => h i.succ
    obtain ⟨δ, hδ, _, _⟩ : ∃ δ, 0 < δ ∧ δ ≤ a ∧ δ ≤ b := by
      by_cases a ≤ b
      · exact ⟨a, by grind⟩
      · exact ⟨b, by grind⟩
    exact ⟨δ, hδ, fun ε hε _ => Fin.cases (first ε hε (by grind)) (rest ε hε (by grind))⟩

/-- One ε serves finitely many strict inequalities, even where the field has infinitesimals. -/
theorem exists_small (a b : Vec F n) : ∃ ε, 0 < ε ∧ ∀ i, 0 < b i → ε * a i < b i := by
  have each (i) : ForSmall fun ε => 0 < b i → ε * a i < b i := by
    by_cases hb : 0 < b i
    · simpa only [hb, true_implies] using forSmall_mul_lt (a i) hb
    · exact ⟨1, OrderedRing.zero_lt_one, fun _ _ _ h => absurd h hb⟩
  obtain ⟨δ, hδ, h⟩ := forSmall_forall each
  exact ⟨δ, hδ, h δ hδ (Std.le_refl δ)⟩

end EpCheck
