import EpCheck.Check.Farkas
import EpCheck.Math.Cast
import EpCheck.Math.Partition
import EpCheck.Sound.Product
import Std.Data.TreeSet.Lemmas

/-! No feasible point follows the path to a leaf, and every solution follows some path. -/

namespace EpCheck

variable {F : Type} [OrderedField F] {n : Nat}

def Follows (L : Lcp F n) (x : Vec F n) (path : Path n) := ∀ i,
  (i ∈ path.atLower → L.lb i = some (x i) ∧ 0 ≤ L.slack x i) ∧
  (i ∈ path.atUpper → L.ub i = some (x i) ∧ L.slack x i ≤ 0) ∧
  (i ∈ path.zero → L.slack x i = 0)

theorem follows_root (L : Lcp F n) (x : Vec F n) : Follows L x {} := by simp [Follows]

private theorem le_extreme {L : Lcp Rat n} {x : Vec F n} {path : Path n} {w : Vec Rat n}
    (box : (L.over F).Contains x) (follows : Follows (L.over F) x path) {j : Fin n} {e : Rat}
    (finite : extreme L.toBox path w j = some e) : ofRat (w j) * x j ≤ ofRat (w j) * ofRat e := by
  have lower := fun h => ((follows j).1 h).1
  have upper := fun h => ((follows j).2.1 h).1
  have box := box j
  simp only [Lcp.over_toBox, Box.over_lb, Box.over_ub] at lower upper box
  unfold extreme at finite
  split at finite
  next positive =>
    refine mul_le_mul_left (ofRat_nonneg.mpr (Std.le_of_lt positive)) ?_
    split at finite <;> simp_all
  split at finite
  next negative =>
    refine Lean.Grind.OrderedRing.mul_le_mul_of_nonpos_left ?_
      (ofRat_nonpos.mpr (Std.le_of_lt negative))
    split at finite <;> simp_all
  rw [show w j = 0 by grind only, ofRat_zero]
  grind only

theorem checkLeaf_sound (L : SparseLcp n) (path : Path n) (z : Vec Rat n) :
    Ensures (checkLeaf L L.M.transpose path z) fun _ =>
      ∀ x, (L.toLcp.over F).IsFeasible x → ¬Follows (L.toLcp.over F) x path := by
  read_conditions checkLeaf
  rw [Sparse.entry_transpose]
  intro positive negative _ finite total x feasible follows
  have weighted : 0 ≤ dot (ofVec z) ((L.toLcp.over F).slack x) := sum_nonneg fun i => by
    have := positive i; have := negative i; have := follows i
    have signs := feasible.2 i
    have rule := mul_signs (ofRat (z i)) ((L.toLcp.over F).slack x i)
    generalize (L.toLcp.over F).slack x i = s at *
    simp [SparseLcp.toLcp] at signs rule ⊢
    generalize ofRat (z i) * s = product at *
    clear positive negative finite total
    grind (splits := 30) only
  have bounded : dot (ofVec (L.M.entryᵀ *ᵥ z)) x ≤ dot (ofVec (L.M.entryᵀ *ᵥ z))
      (ofVec fun j => (extreme L.toBox path (L.M.entryᵀ *ᵥ z) j).getD 0) := sum_le fun j => by
    obtain ⟨e, he⟩ := Option.ne_none_iff_exists'.mp (finite j)
    simpa only [ofVec_apply, he, Option.getD_some] using le_extreme feasible.1 follows he
  rw [dot_linear _ (u := ofMat L.M.entry *ᵥ x) (v := ofVec L.q) 1 1
    (by simp only [Lcp.slack, Lcp.over, SparseLcp.toLcp]; grind only), dot_mulVec] at weighted
  have total := (ofRat_lt_zero (F := F)).mpr total
  rw [ofRat_add] at total
  simp only [transpose_ofMat, mulVec_ofVec, dot_ofVec] at weighted bounded
  clear positive negative finite
  grind only

private theorem follows_child {L : Lcp Rat n} {x : Vec F n} {path : Path n}
    (solution : (L.over F).IsSolution x) (follows : Follows (L.over F) x path) (i : Fin n) :
    ∃ child ∈ children L.toBox path i, Follows (L.over F) x child := by
  have ⟨lower, upper⟩ := solution.2 i
  have added (set : Std.TreeSet (Fin n)) (j) : j ∈ set.insert i ↔ i = j ∨ j ∈ set := by simp
  rcases Lean.Grind.LinearOrder.trichotomy 0 ((L.over F).slack x i) with sign | sign | sign
  · have finite : L.lb i ≠ none := fun none => by simpa [none] using lower sign
    refine ⟨{ path with atLower := path.atLower.insert i }, by simp [children, finite], fun j => ?_⟩
    have := follows j
    simp only [added]
    grind only
  · refine ⟨{ path with zero := path.zero.insert i }, by simp [children], fun j => ?_⟩
    have := follows j
    simp only [added]
    grind only
  · have finite : L.ub i ≠ none := fun none => by simpa [none] using upper sign
    refine ⟨{ path with atUpper := path.atUpper.insert i }, by simp [children, finite], fun j => ?_⟩
    have := follows j
    simp only [added]
    grind only

theorem checkTree_sound (L : SparseLcp n) {x : Vec F n} (solution : (L.toLcp.over F).IsSolution x)
    (k : Nat) (waiting : List (Path n)) (nodes : List (Node n)) :
    Ensures (checkTree L L.M.transpose k waiting nodes) fun _ =>
      ∀ path ∈ waiting, ¬Follows (L.toLcp.over F) x path := by
  fun_induction checkTree L L.M.transpose k waiting nodes with
  | case1 =>
    rw [ensures_require]
    intro whole
    simp [List.eq_nil_of_length_eq_zero whole]
  | case2 => exact ensures_throw _ _
  | case3 _ _ path rest i ih =>
    refine ih.mono fun _ below => List.forall_mem_cons.mpr ⟨fun follows => ?_, ?_⟩
    · have ⟨child, mem, follows⟩ := follows_child solution follows i
      exact below child (List.mem_append_left _ mem) follows
    · exact fun other mem => below other (List.mem_append_right _ mem)
  | case4 _ _ path rest z ih =>
    rw [ensures_bind, ensures_inside]
    exact (checkLeaf_sound L path z).mono fun _ here => ih.mono fun _ later =>
      List.forall_mem_cons.mpr ⟨here x solution.isFeasible, later⟩

end EpCheck
