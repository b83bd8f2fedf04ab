(** The Boolean rules. Each shows that the literals of [held] are not all true. *)

From Linproof Require Export Literals.

(** A refuted disjunction joins the false literals, so that a shared one is visited once. *)
Fixpoint refute (fuel : nat) (held : literals) (l : literal) : result literals :=
  let? S fuel := fuel else "the term is too deep" in
  if is_false held l then Ok held else
  require is_conjunction (negate l) else "a case is not covered" in
  let! held := fold_result (fun held c => refute fuel held (negate c)) (conjuncts (atom l)) held in
  Ok (insert held (negate l)).

Definition refuted (fuel : nat) (held : literals) (l : literal) : result unit :=
  let! _ := refute fuel held l in Ok tt.

Fixpoint index_from (i : nat) (ls : list literal) (t : table literal) : table literal :=
  match ls with [] => t | l :: rest => index_from (S i) rest (store i l t) end.

Definition conjunct_index : term -> table literal :=
  memo (fun t => index_from 0 (conjuncts t) Empty).

(** Conjunct [i], from 1. A long conjunction is taken apart by as many steps, so it gets an index. *)
Definition conjunct (t : term) (i : Q) : option literal :=
  if is_whole i && less 0 i && less i 4294967296 then
    let i := Z.to_nat (Qfloor i - 1) in
    if nth_error (args t) 16 then lookup i (conjunct_index t) else nth_error (conjuncts t) i
  else None.

Definition descend (l : literal) (i : Q) : result literal :=
  require is_conjunction l else "the path leaves the conjunctions" in
  let? Some c := conjunct (atom l) i else "there is no such conjunct" in
  Ok c.

Definition by_given fuel (given held : literals) (l : literal) : result unit :=
  require member given l else "the literal is not asserted outside every push" in
  refuted fuel held l.

Definition by_disjunction fuel (held : literals) (l : literal) : result unit :=
  require is_held held l else "the disjunction is not assumed" in
  refuted fuel held l.

Definition by_conjunction fuel (held : literals) (l : literal) (path : list Q) : result unit :=
  require is_held held l else "the conjunction is not assumed" in
  let! c := fold_result descend path l in
  refuted fuel held c.

Definition either (test : bool -> bool) : bool := test true || test false.

Definition by_truth_table (connective : bool -> bool -> bool) (held : literals) (t : term) :=
  let? [a; b] := args t else "the term has more than two arguments" in
  ensure is_bool a && is_bool b && either (fun x => either (fun y =>
           has_value held x a && has_value held y b && valued held (negb (connective x y)) t))
  else "the values do not break the truth table".

Definition by_ite (held : literals) (t : term) : result unit :=
  let? Term _ Ite [c; a; b] := t else "the term is no ite" in
  ensure either (fun v =>
           valued held v t &&
           (has_value held true c && has_value held (negb v) a ||
            has_value held false c && has_value held (negb v) b ||
            has_value held (negb v) a && has_value held (negb v) b))
  else "the values do not break the truth table".

Section Unfolding.
  Variable intern : interner.
  Let make := make intern.

  Fixpoint links (o : operator) (xs : list term) : list term :=
    match xs with
    | x :: (y :: _) as rest => make o [x; y] :: links o rest
    | _ => []
    end.

  Definition differ (x y : term) : term := make Not [make Equal [x; y]].

  Fixpoint differences (xs : list term) : list term :=
    match xs with
    | x :: rest => map (differ x) rest ++ differences rest
    | [] => []
    end.

  Definition unfolding (t : term) : option term :=
    match op t, args t with
    | (Equal | AtMost | Less | AtLeast | Greater) as o, (_ :: _ :: _ :: _) as xs =>
        Some (make And (links o xs))
    | Distinct, [x; y] => Some (differ x y)
    | Distinct, xs => Some (make And (differences xs))
    | Xor, x :: (_ :: _ :: _) as rest => Some (fold_left (fun a b => make Xor [a; b]) rest x)
    | IsInt, [x] => Some (make Equal [x; make ToInt [x]])
    | Divisible, [k; x] => Some (make Equal [make Mod [x; k]; number intern 0])
    | _, _ => None
    end.

  Definition by_unfold (held : literals) (t : term) : result unit :=
    let? Some u := unfolding t else "the term does not unfold" in
    ensure either (fun v => valued held v t && has_value held (negb v) u)
    else "the term and its unfolding do not have opposite values".

  Variable m : model.

  Lemma holds_and xs : holds m (make And xs) = forallb (holds m) xs.
  Proof.
    unfold make; rewrite holds_make by easy; cbn; rewrite truth_of_bool.
    induction xs; cbn; now rewrite ?IHxs.
  Qed.

  Lemma links_spec o related xs :
    is_builtin o = true -> (forall qs, operate o qs = of_bool (chain related qs)) ->
    holds m (make And (links o xs)) = truth (operate o (map (value m) xs)).
  Proof.
    intros builtin chains; rewrite holds_and, chains, truth_of_bool.
    induction xs as [|x [|y xs] IH]; try easy.
    change (links o (x :: y :: xs)) with (make o [x; y] :: links o (y :: xs)); cbn [forallb].
    unfold make at 1; rewrite IH, holds_make, chains, truth_of_bool by easy.
    cbn; now rewrite andb_true_r.
  Qed.

  Lemma holds_equal x y : holds m (make Equal [x; y]) = Qeq_bool (value m x) (value m y).
  Proof. unfold make; rewrite holds_make by easy; cbn; now rewrite truth_of_bool, andb_true_r. Qed.

  Lemma differ_spec x y : holds m (differ x y) = negb (Qeq_bool (value m x) (value m y)).
  Proof.
    unfold differ, make at 1; rewrite holds_make, <- holds_equal by easy; apply truth_of_bool.
  Qed.

  Lemma differences_spec xs :
    holds m (make And (differences xs)) = truth (operate Distinct (map (value m) xs)).
  Proof.
    rewrite holds_and; cbn; rewrite truth_of_bool.
    induction xs as [|x xs IH]; [easy|]; cbn; rewrite forallb_app, IH; f_equal; clear IH.
    induction xs; cbn [map forallb]; now rewrite ?differ_spec, ?IHxs.
  Qed.

  Lemma xors_spec xs : forall x,
    holds m (fold_left (fun a b => make Xor [a; b]) xs x) = truth (operate Xor (map (value m) (x :: xs))).
  Proof.
    cbn [operate map fold_left]; intro x; rewrite truth_of_bool, xorb_false_l; revert x.
    induction xs as [|y xs IH]; intro x; [easy|]; cbn [map fold_left]; rewrite IH; f_equal.
    unfold make; rewrite value_make by easy; cbn [operate map fold_left].
    now rewrite truth_of_bool, xorb_false_l.
  Qed.

  Lemma unfolding_sound t u : unfolding t = Some u -> holds m u = holds m t.
  Proof.
    destruct t as [i o xs]; unfold unfolding; cbn [op args]; intro found.
    follow found; apply (f_equal (fun o => match o with Some x => x | None => u end)) in found;
      cbv beta iota in found; subst u; rewrite holds_operate by easy;
      try apply differences_spec; try apply xors_spec; try (eapply links_spec; reflexivity).
    - rewrite differ_spec; cbn; now rewrite truth_of_bool, !andb_true_r.
    - rewrite holds_equal; unfold make; rewrite value_make, value_number by easy.
      symmetry; apply truth_of_bool.
    - rewrite holds_equal; unfold make; rewrite value_make by easy; symmetry; apply truth_of_bool.
  Qed.
End Unfolding.

Section Soundness.
  Variable m : model.

  Lemma refute_sound fuel : forall held l held',
    every (true_in m) held -> refute fuel held l = Ok held' ->
    every (true_in m) held' /\ ~ true_in m l.
  Proof.
    induction fuel as [|fuel IH]; [easy|]; intros held l held' all ok; cbn [refute] in ok; succeed ok.
    { eauto using is_false_sound. }
    enough (every (true_in m) a /\ true_in m (negate l)) as [? ?]
      by (split; [now apply insert_sound|now apply negate_spec]).
    rewrite (conjuncts_spec m _ E0); cbn [negate atom]; clear E E0.
    revert held all E1; induction (conjuncts (atom l)) as [|c cs rest]; cbn; intros held all ok;
      succeed ok; [easy|].
    destruct (IH _ _ _ all E) as [next ?], (rest _ next ok), (true_or_false m c); now auto.
  Qed.

  Lemma conjunct_sound (P : literal -> Prop) t i c :
    Forall P (conjuncts t) -> conjunct t i = Some c -> P c.
  Proof.
    unfold conjunct; intros all found; follow found.
    - refine (every_lookup _ _ _ _ _ found); unfold conjunct_index, memo.
      generalize 0%nat (I : every P Empty); generalize (@Empty literal); clear - all.
      induction all; cbn; auto using every_store.
    - apply nth_error_In in found; rewrite Forall_forall in all; auto.
  Qed.

  Variable held : literals.
  Hypothesis all : every (true_in m) held.

  Lemma refuted_sound fuel l u : refuted fuel held l = Ok u -> ~ true_in m l.
  Proof. unfold refuted; intro ok; follow ok; eapply refute_sound; eassumption. Qed.

  Lemma by_given_sound fuel given l u :
    every (true_in m) given -> by_given fuel given held l = Ok u -> False.
  Proof.
    unfold by_given; intros asserted ok; follow ok.
    exact (refuted_sound _ _ _ ok (member_sound _ _ _ asserted E)).
  Qed.

  Lemma by_disjunction_sound fuel l u : by_disjunction fuel held l = Ok u -> False.
  Proof.
    unfold by_disjunction; intro ok; follow ok.
    exact (refuted_sound _ _ _ ok (is_held_sound _ _ all _ E)).
  Qed.

  Lemma by_conjunction_sound fuel l path u : by_conjunction fuel held l path = Ok u -> False.
  Proof.
    unfold by_conjunction; intro ok; follow ok; apply (refuted_sound _ _ _ ok).
    refine (fold_result_keeps _ _ _ _ _ _ _ (Forall_trivial _) (is_held_sound _ _ all _ E) E0).
    unfold descend; intros c i c' _ true_c step; succeed step.
    eapply conjunct_sound; [apply conjuncts_spec|]; eassumption.
  Qed.

  Lemma either_sound test : either test = true -> exists b, test b = true.
  Proof. unfold either; intro; split_tests; eauto. Qed.

  Ltac read_values :=
    repeat match goal with
           | H : either _ = true |- _ => apply either_sound in H as [? H]
           | H : has_value _ _ _ = true |- _ => apply (has_value_sound _ _ all) in H
           | H : valued _ _ _ = true |- _ => apply (valued_sound _ _ all) in H
           | _ => progress split_tests
           end.

  Lemma by_truth_table_sound connective t u :
    op t = Equal /\ connective = eqb \/ op t = Xor /\ connective = xorb ->
    by_truth_table connective held t = Ok u -> False.
  Proof.
    destruct t as [i o xs]; unfold by_truth_table; cbn [op args]; intros which ok; follow ok.
    read_values; subst; apply (is_bool_sound m) in H, H1.
    match goal with H : holds m (Term _ _ _) = _ |- _ => revert H end.
    destruct which as [[-> ->]|[-> ->]]; rewrite holds_operate by easy;
      cbn [operate map chain fold_left]; rewrite H, H1; now destruct (holds m t), (holds m t0).
  Qed.

  Lemma by_ite_sound t u : by_ite held t = Ok u -> False.
  Proof.
    unfold by_ite; intro ok; follow ok; apply either_sound in E as [v E].
    apply andb_prop in E as [whole parts]; apply (valued_sound _ _ all) in whole.
    rewrite holds_operate in whole by easy; cbn in whole.
    read_values; unfold holds in *; destruct (truth (value m t)), v; cbn in *; congruence.
  Qed.

  Lemma by_unfold_sound intern t u : by_unfold intern held t = Ok u -> False.
  Proof.
    unfold by_unfold; intro ok; follow ok; apply (unfolding_sound _ m) in E.
    read_values; destruct x; cbn in *; congruence.
  Qed.
End Soundness.
