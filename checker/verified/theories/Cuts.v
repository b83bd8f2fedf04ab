(** The rules that round or split on an integer term: [gomory], [mir] and [branch]. *)

From Linproof Require Export Tools.

Definition by_gomory (k : tools) (ls : list (literal * Q)) (conclusions : list literal) :=
  let! ps := parts_of k ls in
  let! sum := combination ps in
  require integral (lhs sum) else "the sum has a leaf that is not Int" in
  yields k (normalise sum) conclusions.

(** A tightened inequality on an integral form has a whole bound, and so a whole slack. *)
Definition whole_slack (c : constraint) : bool := integral (lhs c) && is_whole (bound c).

Definition mir_weight (f : Q) (p : constraint * Q) : Q :=
  let (c, q) := p in
  if whole_slack c then
    let excess := q - floor q - f in
    if less 0 excess then floor q + excess / (1 - f) else floor q
  else if less q 0 then q / (1 - f) else 0.

Definition by_mir (k : tools) (ls : list (literal * Q)) (conclusions : list literal) :=
  let! ps := parts_of k ls in
  require forallb (fun p => is_inequality (fst p)) ps else "a part is not an inequality" in
  let d := Zpos (denominator ps) in
  let sum := weighted_sum ps Le in
  let T := divide d (lhs sum) in
  require (content 0 (lhs sum) mod d =? 0)%Z && integral T else "the sum is not an integer term" in
  let b := Qred (bound sum / inject_Z d) in
  let f := b - floor b in
  require less 0 f else "there is nothing to round" in
  let slacks := map (fun p => (fst p, Qred (- mir_weight f p))) ps in
  yields k (normalise (weighted_sum ((Constraint T Le (floor b), 1) :: slacks) Le)) conclusions.

Definition closes_case (held : literals) (case : literal) (clause : list literal) : bool :=
  forallb (fun l => is_false held l || same_literal l (negate case)) clause.

Definition by_branch (k : tools) (held : literals) (a b : literal) (p q : list literal) :=
  let! c := normal k a in
  require is_inequality c && integral (lhs c) else "the first case is no bound on an integer term" in
  let! rest := normal k (negate a) in
  require entails_literal k rest b else "the two cases do not cover every point" in
  ensure closes_case held a p && closes_case held b q
  else "a premise depends on more than the step and its case".

Section Soundness.
  Variables (m : model) (k : tools).
  Hypothesis trusty : reliable m k.

  Lemma by_gomory_sound ls conclusions u :
    all_true m ls -> all_false m conclusions -> by_gomory k ls conclusions = Ok u -> False.
  Proof.
    unfold by_gomory; intros all none ok; follow ok.
    apply (yields_sound _ _ trusty _ _ _ ok none), normalise_spec.
    exact (combination_sound _ _ _ (parts_of_met _ _ trusty _ _ all E) E0).
  Qed.

  Lemma whole_slack_sound c : whole_slack c = true -> whole (slack m c).
  Proof.
    unfold whole_slack, slack; intro; split_tests; auto using integral_sound, is_whole_sound with whole.
  Qed.

  (** Each q·s is at least z − w, where z is whole, w ≥ 0, and the cut has z − w/(1 − f) for it. *)
  Lemma mir_part f c q : 0 < f < 1 -> 0 <= slack m c ->
    exists z w, whole z /\ 0 <= w /\ z - (1 - f) * w <= q * slack m c /\
                mir_weight f (c, q) * slack m c == z - w.
  Proof.
    intros fraction nonnegative; pose proof (floor_bounds q) as rounded; unfold mir_weight.
    destruct (whole_slack c) eqn:test; [apply whole_slack_sound in test|]; set (s := slack m c) in *.
    - destruct (less_spec 0 (q - floor q - f)).
      + set (w := (floor q + 1 - q) / (1 - f)).
        assert (e : (1 - f) * w == floor q + 1 - q) by (unfold w; field; lra).
        assert (0 <= w) by nra.
        exists ((floor q + 1) * s), (w * s); repeat split; [auto with whole|nra| |unfold w; field; lra].
        rewrite Qmult_assoc, e; lra.
      + exists (floor q * s), 0; repeat split; [auto with whole|nra..].
    - destruct (less_spec q 0).
      + set (w := - q / (1 - f)); assert (e : (1 - f) * w == - q) by (unfold w; field; lra).
        assert (0 <= w) by nra.
        exists 0, (w * s); repeat split; [auto with whole|nra| |unfold w; field; lra].
        rewrite Qmult_assoc, e; lra.
      + exists 0, 0; repeat split; [auto with whole|nra..].
  Qed.

  Lemma mir_parts f ps : 0 < f < 1 -> Forall (fun p => 0 <= slack m (fst p)) ps ->
    exists z w, whole z /\ 0 <= w /\ z - (1 - f) * w <= total_slack m ps /\
                total_slack m (map (fun p => (fst p, Qred (- mir_weight f p))) ps) == w - z.
  Proof.
    intro fraction; induction 1 as [|[c q] ps nonnegative _ (z & w & ? & ? & ? & ?)].
    - exists 0, 0; cbn; repeat split; [apply whole_0|lra..].
    - destruct (mir_part f c q fraction nonnegative) as (z' & w' & ? & ? & ? & ?).
      exists (z + z'), (w + w'); cbn [map total_slack fst]; rewrite Qred_correct.
      repeat split; [auto with whole|lra..].
  Qed.

  Lemma by_mir_sound ls conclusions u :
    all_true m ls -> all_false m conclusions -> by_mir k ls conclusions = Ok u -> False.
  Proof.
    unfold by_mir; intros all none ok; follow ok; rename a into ps.
    apply (yields_sound _ _ trusty _ _ _ ok none), normalise_spec, weighted_sum_spec; clear ok.
    apply andb_prop in E1 as [divides%Z.eqb_eq whole_T%(integral_sound m)].
    apply Z.mod_divide, (divide_spec m) in divides; [|easy..].
    pose proof (weighted_sum_slack m ps Le) as sum; unfold slack in sum; rewrite <- divides in sum.
    cbn [total_slack relates]; unfold slack at 1; cbn [lhs bound].
    pose proof (positive_is_positive (denominator ps)) as positive.
    set (T := eval m (divide _ _)) in *; set (d := inject_Z _) in *; set (b := Qred (_ / d)) in *.
    assert (balance : b - T == total_slack m ps).
    { apply (Qmult_inj_l _ _ d); [lra|]; unfold b; rewrite <- sum, Qred_correct; field; lra. }
    pose proof (floor_bounds b); destruct (less_spec 0 (b - floor b)); [|easy].
    destruct (mir_parts (b - floor b) ps) as (z & w & whole_z & ? & ? & ->); [lra| |].
    - apply (parts_of_met _ _ trusty _ _ all) in E; unfold all_met in E.
      rewrite forallb_forall in E0; rewrite Forall_forall in *; intros p among.
      apply bounding_slack, inequality_spec; auto.
    - destruct (whole_gap (T + z) (floor b)); auto with whole; [lra|].
      assert (0 <= (1 - (b - floor b)) * (w - (T + z - floor b))) by nra. nra.
  Qed.

  Lemma closes_case_sound held case clause :
    every (true_in m) held -> Exists (true_in m) clause -> closes_case held case clause = true ->
    ~ true_in m case.
  Proof.
    intros all (l & among & true_l)%Exists_exists test.
    apply (proj1 (forallb_forall _ _) test), orb_prop in among as [wrong| ->%same_literal_eq].
    - now apply (is_false_sound _ _ all) in wrong.
    - now apply negate_spec.
  Qed.

  Lemma by_branch_sound held a b p q u :
    every (true_in m) held -> Exists (true_in m) p -> Exists (true_in m) q ->
    by_branch k held a b p q = Ok u -> False.
  Proof.
    unfold by_branch; intros all first second ok; follow ok; apply andb_prop in E3 as [left right].
    apply (closes_case_sound _ _ _ all second right), (entails_literal_sound _ _ trusty _ _ E2).
    apply (normal_sound _ _ trusty _ _ E1), negate_spec, (closes_case_sound _ _ _ all first left).
  Qed.
End Soundness.
