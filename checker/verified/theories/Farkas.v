(** The linear rules. *)

From Linproof Require Export Tools.

(** The bound of the box that cancels [a]·[x]. *)
Definition cancelling (b : box) (leaf : term * Z) : result (constraint * Q) :=
  let (x, a) := leaf in
  let? Some c := fetch x (if (0 <? a)%Z then lowers b else uppers b)
  else "the sum leaves a leaf that the box does not bound" in
  Ok (c, inject_Z (Z.abs a)).

Definition is_disequality (p : constraint * Q) : bool :=
  match rel (fst p) with Ne => true | _ => false end.

Definition by_farkas (k : tools) (held : literals) (ls : list (literal * Q)) (within : option literal) :=
  let! ps := parts_of k ls in
  match partition is_disequality ps with
  | ([], _) =>
      let! sum := combination ps in
      let! sum := match within with
                  | Some b =>
                      require is_held held b else "the box is not assumed" in
                      let! bounds := map_result (cancelling (at_literal (boxes k) b)) (lhs sum) in
                      combination ((sum, 1) :: bounds)
                  | None => Ok sum
                  end in
      ensure absurd sum else "the sum is no contradiction"
  | (denied :: more, others) =>
      require forallb (fun p => is_equality (fst p)) (more ++ others)
      else "only equalities can be added to a disequality" in
      ensure absurd (weighted_sum (denied :: more ++ others) Ne) else "the sum is not 0 = 0"
  end.

Definition by_trichotomy (k : tools) (assumed : list literal) : result unit :=
  let? [a; b; denied] := assumed else "the rule needs two bounds and an equality" in
  let! a := normal k a in
  let! b := normal k b in
  let! e := normal k (negate denied) in
  require is_equality e else "the third literal does not deny an equality" in
  ensure entails a (first_half e) && entails b (second_half e) ||
         entails a (second_half e) && entails b (first_half e)
  else "the bounds do not give the equality".

Section Soundness.
  Variables (m : model) (k : tools).
  Hypothesis trusty : reliable m k.

  Lemma equalities_cancel ps :
    all_met m ps -> forallb (fun p => is_equality (fst p)) ps = true -> total_slack m ps == 0.
  Proof.
    induction 1 as [|[c q] ps met_c _ IH]; cbn in *; intro test; split_tests; [easy|].
    apply equality_spec in met_c; [|easy]; rewrite met_c, IH by easy; ring.
  Qed.

  Lemma by_farkas_sound held ls within u :
    all_true m ls -> every (true_in m) held -> by_farkas k held ls within = Ok u -> False.
  Proof.
    unfold by_farkas; intros all assumed ok; follow ok.
    - pose proof (combination_sound _ _ _ (parts_of_met _ _ trusty _ _ all E) E1) as sum.
      apply (absurd_sound m _ E3); succeed E2; [|easy].
      refine (combination_sound _ _ _ _ E2); constructor; [easy|].
      destruct (box_sound _ _ trusty _ (is_held_sound _ _ assumed _ E4)) as [above below].
      refine (map_result_Forall _ _ _ _ _ _ (Forall_trivial _) E5).
      unfold cancelling; intros [x c] p _ found; succeed found.
      destruct (0 <? c)%Z; [exact (each_fetch _ _ _ _ below E6)|exact (each_fetch _ _ _ _ above E6)].
    - pose proof (parts_of_sound _ _ trusty _ _ all E) as parts; rewrite Forall_forall in parts.
      assert (among : forall q, In q (p :: l ++ l0) -> In q a)
        by (intros q ?; apply (elements_in_partition _ _ E0), in_app_or; assumption).
      assert (denies : is_disequality p = true).
      { clear - E0; revert l l0 E0; induction a as [|q a IH]; cbn; intros l l0 split; [easy|].
        destruct (partition is_disequality a), (is_disequality q) eqn:test; inversion split; subst; eauto. }
      apply (absurd_sound m _ E2), weighted_sum_spec.
      destruct (parts p (among _ (or_introl eq_refl))) as [differs nonzero], p as [c q].
      cbn [total_slack relates]; rewrite equalities_cancel;
        [|apply Forall_forall; intros; apply parts, among; now right|easy].
      unfold is_disequality, met, slack in *; cbn [fst snd] in *; destruct (rel c); try discriminate.
      cbn in differs; intro; nra.
  Qed.

  Lemma by_trichotomy_sound assumed u :
    Forall (true_in m) assumed -> by_trichotomy k assumed = Ok u -> False.
  Proof.
    unfold by_trichotomy; intros all ok; follow ok; invert_Forall.
    apply (normal_sound _ _ trusty) in E, E0; trivial.
    apply (negate_spec m l1); [|easy]; apply (normal_spec _ _ trusty _ _ E1), equality_spec; [easy|].
    enough (met m (first_half a1) /\ met m (second_half a1))
      as [?%first_half_spec ?%second_half_spec] by lra.
    split_tests; eauto using entails_sound.
  Qed.
End Soundness.
