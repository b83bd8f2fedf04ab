(** What the rules work with: normal forms and boxes, each computed once for a literal. *)

From Linproof Require Export Normal.

(** The tightest bounds on single leaves, from above and from below. *)
Record box := { uppers : term_table constraint; lowers : term_table constraint }.

Definition keep_tighter (x : term) (c : constraint) (bounds : term_table constraint) :=
  match fetch x bounds with
  | Some old => if as_tight old c then bounds else put x c bounds
  | None => put x c bounds
  end.

Definition enclose (b : box) (c : constraint) : box :=
  match lhs c with
  | [(x, k)] =>
      if (0 <? k)%Z then {| uppers := keep_tighter x c (uppers b); lowers := lowers b |}
      else {| uppers := uppers b; lowers := keep_tighter x c (lowers b) |}
  | _ => b
  end.

Definition both (A : Type) : Type := (term -> A) * (term -> A).

Definition for_both_signs {A} (f : literal -> A) : both A :=
  (memo (fun t => f (Lit true t)), memo (fun t => f (Lit false t))).

Definition at_literal {A} (tables : both A) (l : literal) : A :=
  if sign l then fst tables (atom l) else snd tables (atom l).

Lemma at_literal_spec {A} (f : literal -> A) l : at_literal (for_both_signs f) l = f l.
Proof. now destruct l as [[] t]. Qed.

Definition box_of (fuel : nat) (normals : both (option constraint)) (l : literal) : box :=
  let visit b l :=
    match at_literal normals l with Some c => fold_left enclose (inequalities c) b | None => b end in
  snd (gather visit fuel (Empty, {| uppers := Empty; lowers := Empty |}) l).

(** [fuel] bounds every loop that is not over a list. Running out of it is a rejection. *)
Record tools := {
  intern : interner;
  fuel : nat;
  normals : both (option constraint);
  boxes : both box
}.

Definition equip (intern : interner) (fuel : nat) : tools :=
  let normals := for_both_signs (normal_form fuel) in
  {| intern := intern; fuel := fuel; normals := normals;
     boxes := for_both_signs (box_of fuel normals) |}.

Definition normal (k : tools) (l : literal) : result constraint :=
  let? Some c := at_literal (normals k) l else "a literal does not compare two numbers" in Ok c.

(** The parts of a combination: the normal forms of the literals whose multiplier is not 0. *)
Definition parts_of (k : tools) (ls : list (literal * Q)) : result parts :=
  map_result (fun '(l, q) => let! c := normal k l in Ok (c, q))
             (filter (fun '(_, q) => negb (is_zero q)) ls).

Definition entails_literal (k : tools) (c : constraint) (l : literal) : bool :=
  match normal k l with Ok d => entails c d | Fail _ => false end.

Definition yields (k : tools) (c : constraint) (conclusions : list literal) : result unit :=
  match conclusions with
  | [] => ensure absurd c else "what follows is no contradiction"
  | [l] => ensure entails_literal k c l else "what follows does not entail the conclusion"
  | _ => Fail "there are too many conclusions"
  end.

Definition box_met (m : model) (b : box) : Prop :=
  each (fun _ => met m) (uppers b) /\ each (fun _ => met m) (lowers b).

Record reliable (m : model) (k : tools) : Prop := {
  normal_spec : forall l c, normal k l = Ok c -> met m c <-> true_in m l;
  box_sound : forall l, true_in m l -> box_met m (at_literal (boxes k) l)
}.

Lemma enclose_sound m b c : met m c -> box_met m b -> box_met m (enclose b c).
Proof.
  intros bounds [above below]; unfold enclose, keep_tighter.
  destruct (lhs c) as [|[x k] []]; try easy.
  destruct (0 <? k)%Z; (destruct fetch; [destruct as_tight|]); split; cbn [uppers lowers];
    auto using each_put.
Qed.

Lemma equip_reliable m intern fuel : reliable m (equip intern fuel).
Proof.
  split; unfold normal; cbn [equip normals boxes]; intro l; rewrite at_literal_spec.
  - intros c ok; succeed ok; eapply normal_form_spec; eassumption.
  - intro true_l; apply (gather_sound m (box_met m)); [|easy..]; clear l true_l.
    intros b l true_l inside; rewrite at_literal_spec; destruct normal_form eqn:found; [|easy].
    apply (fold_left_keeps (met m)); auto using enclose_sound.
    now apply inequalities_met, (normal_form_spec m _ _ _ found).
Qed.

Section Soundness.
  Variables (m : model) (k : tools).
  Hypothesis trusty : reliable m k.

  Definition all_true (ls : list (literal * Q)) : Prop := Forall (fun p => true_in m (fst p)) ls.
  Definition all_false (ls : list literal) : Prop := Forall (fun l => ~ true_in m l) ls.

  Lemma normal_sound l c : normal k l = Ok c -> true_in m l -> met m c.
  Proof. intro found; apply (normal_spec _ _ trusty _ _ found). Qed.

  Lemma parts_of_sound ls ps : all_true ls -> parts_of k ls = Ok ps ->
    Forall (fun p => met m (fst p) /\ ~ snd p == 0) ps.
  Proof.
    intro all; apply (map_result_Forall (fun p => true_in m (fst p) /\ ~ snd p == 0)).
    - intros [l q] p [? ?] ok; succeed ok; eauto using normal_sound.
    - apply Forall_forall; intros [l q] [among nonzero]%filter_In; split.
      + exact (proj1 (Forall_forall _ _) all _ among).
      + now destruct (is_zero_spec q).
  Qed.

  Lemma parts_of_met ls ps : all_true ls -> parts_of k ls = Ok ps -> all_met m ps.
  Proof. intros all ok; refine (Forall_impl _ _ (parts_of_sound _ _ all ok)); tauto. Qed.

  Lemma entails_literal_sound c l : entails_literal k c l = true -> met m c -> true_in m l.
  Proof.
    unfold entails_literal; intros test met_c; follow test.
    apply (normal_spec _ _ trusty _ _ E); eauto using entails_sound.
  Qed.

  Lemma yields_sound c conclusions u :
    yields k c conclusions = Ok u -> all_false conclusions -> ~ met m c.
  Proof.
    unfold yields, all_false; intros ok all; follow ok; [now apply absurd_sound|].
    invert_Forall; eauto using entails_literal_sound.
  Qed.
End Soundness.
