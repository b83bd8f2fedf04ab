(** The shadows of the Omega test. *)

From Coq Require Import Mergesort Orders Permutation.
From Linproof Require Export Cuts.

Definition by_real_shadow (k : tools) (h1 h2 : literal) (a b : Q) (conclusions : list literal) :=
  require less 0 a && less 0 b else "the multipliers must be positive" in
  let! ps := parts_of k [(h1, a); (h2, b)] in
  let! sum := combination ps in
  yields k (normalise sum) conclusions.

(** A hypothesis as an inequality on an integer term. An equality stands for its first half. *)
Definition integer_bound (k : tools) (l : literal) : result constraint :=
  let! c := normal k l in
  let? c :: _ := inequalities c else "a hypothesis is a disequality" in
  require is_inequality c && whole_slack c else "a hypothesis has a leaf that is not Int" in
  Ok c.

Definition by_dark_shadow (k : tools) (h1 h2 : literal) (a b : Q) (conclusions : list literal) :=
  require less 0 a && less 0 b && is_whole a && is_whole b
  else "the multipliers must be positive integers" in
  let? gray :: others := conclusions else "the step lacks the gray bound" in
  let! c1 := integer_bound k h1 in
  let! c2 := integer_bound k h2 in
  let width := floor ((a * b - a - b) / a) in
  require entails_literal k (Constraint (scale (-1) (lhs c1)) Le (width - bound c1)) gray
  else "the gray bound does not entail the first conclusion" in
  let margin := Constraint [] Le (- ((a - 1) * (b - 1))) in
  yields k (normalise (weighted_sum [(c1, a); (c2, b); (margin, 1)] Le)) others.

Module Rising <: TotalLeBool.
  Definition t := Q.
  Definition leb := Qle_bool.
  Lemma leb_total x y : leb x y = true \/ leb y x = true.
  Proof. unfold leb; rewrite !Qle_bool_iff; lra. Qed.
End Rising.

Module Values := Sort Rising.

(** The values that an integer term can still take: those from [low] to [high], but for [holes]. *)
Record span := { low : Q; high : Q; holes : list Q }.

(** Takes out the values of [f] that satisfy [l]. [g] is −[f]. *)
Definition exclude (k : tools) (f g : form) (s : span) (l : literal) : result span :=
  let! c := normal k l in
  let on_f := same_form (lhs c) f in
  require on_f || same_form (lhs c) g else "a conclusion is on another term" in
  let v := if on_f then bound c else - bound c in
  match rel c, on_f with
  | Eq, _ => Ok {| low := low s; high := high s; holes := v :: holes s |}
  | Le, true => Ok (if less (floor v) (low s) then s
                    else {| low := floor v + 1; high := high s; holes := holes s |})
  | Le, false => Ok (if less (high s) v then s
                     else {| low := low s; high := - floor (- v) - 1; holes := holes s |})
  | _, _ => Fail "a conclusion is no bound or equality"
  end.

Definition skip (low hole : Q) : Q := if Qeq_bool hole low then floor low + 1 else low.

Definition by_gray_shadow (k : tools) (h1 h2 : literal) (conclusions : list literal) :=
  let! above := normal k h1 in
  let! below := normal k h2 in
  let f := lhs above in
  let? _ :: _ := f else "the term has no leaf" in
  require is_inequality above && is_inequality below && integral f && same_form (lhs below) (scale (-1) f)
  else "the hypotheses must bound one integer term from both sides" in
  let start := {| low := - bound below; high := bound above; holes := [] |} in
  let! s := fold_result (exclude k f (lhs below)) conclusions start in
  ensure less (high s) (fold_left skip (Values.sort (holes s)) (low s))
  else "a value is not covered".

Section Soundness.
  Variables (m : model) (k : tools).
  Hypothesis trusty : reliable m k.
  Variables (h1 h2 : literal) (conclusions : list literal).
  Hypotheses (first : true_in m h1) (second : true_in m h2) (none : all_false m conclusions).

  Lemma by_real_shadow_sound a b u : by_real_shadow k h1 h2 a b conclusions = Ok u -> False.
  Proof.
    unfold by_real_shadow; intro ok; follow ok.
    apply (yields_sound _ _ trusty _ _ _ ok none), normalise_spec.
    refine (combination_sound _ _ _ (parts_of_met _ _ trusty _ _ _ E0) E1); now repeat constructor.
  Qed.

  Lemma integer_bound_sound l c :
    integer_bound k l = Ok c -> true_in m l -> 0 <= slack m c /\ whole (slack m c).
  Proof.
    unfold integer_bound; intros ok true_l; succeed ok; split_tests.
    apply (normal_sound _ _ trusty), inequalities_sound in E; [|easy]; rewrite E0 in E; invert_Forall.
    auto using bounding_slack, whole_slack_sound.
  Qed.

  Lemma by_dark_shadow_sound a b u : by_dark_shadow k h1 h2 a b conclusions = Ok u -> False.
  Proof.
    unfold by_dark_shadow; intro ok; follow ok; split_tests.
    apply Forall_cons_iff in none as [gray others].
    destruct (integer_bound_sound _ _ E0 first) as [_ whole_s1], (integer_bound_sound _ _ E1 second).
    apply (yields_sound _ _ trusty _ _ _ ok others), normalise_spec, weighted_sum_spec; clear ok.
    assert (0 < a /\ 0 < b) as [? ?] by (now compare_numbers).
    assert (whole a /\ whole b) as [? ?] by auto using is_whole_sound.
    set (x := (a * b - a - b) / a) in *; assert (e : a * x == a * b - a - b) by (unfold x; field; lra).
    pose proof (floor_bounds x); destruct (whole_gap _ _ whole_s1 (whole_floor x)) as [inside|outside].
    - destruct gray; apply (entails_literal_sound _ _ trusty _ _ E2).
      unfold met, slack in *; cbn [lhs rel bound relates]; rewrite eval_mirror; lra.
    - cbn [total_slack relates]; unfold slack at 3; cbn [lhs bound eval].
      destruct (whole_gap (a * slack m a0) (a * b - a - b)); auto with whole; nra.
  Qed.

  Definition inside (x : Q) (s : span) : Prop :=
    low s <= x <= high s /\ Forall (fun hole => ~ x == hole) (holes s).

  Lemma exclude_sound f g s l s' :
    whole (eval m f) -> eval m g == - eval m f -> ~ true_in m l ->
    inside (eval m f) s -> exclude k f g s l = Ok s' -> inside (eval m f) s'.
  Proof.
    unfold exclude; intros whole_f opposite false_l [between others] ok.
    destruct (normal k l) as [c|] eqn:found; [|easy].
    rewrite <- (normal_spec _ _ trusty _ _ found) in false_l; unfold met in false_l.
    destruct (same_form (lhs c) f) eqn:on_f; [|destruct (same_form (lhs c) g) eqn:on_g; [|easy]].
    - apply same_form_eq in on_f; rewrite on_f in false_l; cbn [orb] in ok; succeed ok; cbn in false_l.
      + destruct less; (split; [cbn [low high]|easy]); [easy|].
        pose proof (floor_bounds (bound c)); pose proof (whole_gap _ _ whole_f (whole_floor (bound c))); lra.
      + split; [easy|now constructor].
    - apply same_form_eq in on_g; rewrite on_g in false_l; cbn [orb] in ok; succeed ok; cbn in false_l.
      + destruct less; (split; [cbn [low high]|easy]); [easy|]; pose proof (floor_bounds (- - bound c)).
        pose proof (whole_gap _ _ (whole_opp _ whole_f) (whole_floor (- - bound c))); lra.
      + split; [easy|constructor; [lra|easy]].
  Qed.

  Lemma by_gray_shadow_sound u : by_gray_shadow k h1 h2 conclusions = Ok u -> False.
  Proof.
    unfold by_gray_shadow; intro ok; follow ok; rewrite <- E1 in *; split_tests.
    apply (normal_sound _ _ trusty), inequality_spec, bounding_slack in E, E0; trivial.
    unfold slack in *; assert (whole_f : whole (eval m (lhs a))) by now apply integral_sound.
    assert (opposite : eval m (lhs a0) == - eval m (lhs a))
      by (rewrite (same_form_eq (lhs a0) _ ltac:(eassumption)); apply eval_mirror).
    assert (inside (eval m (lhs a)) a1) as [between others].
    { refine (fold_result_keeps _ _ _ _ _ _ _ none _ E3); [intros; eapply exclude_sound; eassumption|].
      split; [cbn; lra|constructor]. }
    enough (fold_left skip (Values.sort (holes a1)) (low a1) <= eval m (lhs a)) by (compare_numbers; lra).
    apply (fold_left_keeps (fun hole => ~ eval m (lhs a) == hole) (fun low => low <= eval m (lhs a)));
      [|exact (Permutation_Forall (Values.Permuted_sort _) others)|easy].
    intros low hole ? ?; unfold skip; destruct (equal_spec hole low); [|easy].
    pose proof (floor_bounds low); pose proof (whole_gap _ _ whole_f (whole_floor low)); lra.
  Qed.
End Soundness.
