(** The rules [congruence] and [transitivity], over a union-find structure. *)

From Linproof Require Export Literals.

Inductive link := Parent (t : term) | Size (n : nat).

Definition classes := term_table link.

Section Classes.
  Variables (fuel : nat) (held : literals) (yes no : term).

  Fixpoint root (fuel : nat) (cs : classes) (t : term) : term :=
    match fuel, fetch t cs with
    | S fuel, Some (Parent p) => root fuel cs p
    | _, _ => t
    end.

  Definition size (cs : classes) (t : term) : nat :=
    match fetch t cs with Some (Size n) => n | _ => 1 end.

  Definition truth_term (b : bool) : term := if b then yes else no.

  (** A [not] is no literal's term, so its truth value is looked up here. *)
  Definition class_of (cs : classes) (t : term) : term :=
    root fuel cs match op t with
                 | Not => if is_bool t && has_value held true t then yes
                          else if is_bool t && has_value held false t then no else t
                 | _ => t
                 end.

  Definition together (cs : classes) (a b : term) : bool := same (class_of cs a) (class_of cs b).

  Definition unite (cs : classes) (a b : term) : classes :=
    let a := class_of cs a in
    let b := class_of cs b in
    if same a b then cs else
    let n := Size (size cs a + size cs b) in
    if (size cs a <? size cs b)%nat then put b n (put a (Parent b) cs) else put a n (put b (Parent a) cs).

  Definition absorb_literal (cs : classes) (l : literal) : classes :=
    let cs := if is_bool (atom l) then unite cs (atom l) (truth_term (sign l)) else cs in
    match l with
    | Lit true (Term _ Equal [a; b]) => unite cs a b
    | _ => cs
    end.

  Definition application (t : term) : option (symbol * list term) :=
    match t with
    | Term _ Apply (Term _ (Symbol f) _ :: xs) => Some (f, xs)
    | _ => None
    end.

  Fixpoint merge_pairs (cs : classes) (pairs : list term) : result classes :=
    match pairs with
    | [] => Ok cs
    | [_] => Fail "the terms must come in pairs"
    | a :: b :: rest =>
        let? (Some (f, xs), Some (g, ys)) := (application a, application b)
        else "a term is no application" in
        require same_operator (Symbol f) (Symbol g) else "a pair applies two functions" in
        require all2 (together cs) xs ys else "the arguments of a pair are not known to be equal" in
        merge_pairs (unite cs a b) rest
    end.

  Fixpoint repeats (cs : classes) (seen : term_table unit) (xs : list term) : bool :=
    match xs with
    | [] => false
    | x :: rest => let r := class_of cs x in if fetch r seen then true else repeats cs (put r tt seen) rest
    end.

  Definition contradicts (cs : classes) (l : literal) : bool :=
    match l with
    | Lit false (Term _ Equal [a; b]) => together cs a b
    | Lit true (Term _ Distinct xs) => repeats cs Empty xs
    | _ => false
    end.

  (** [history] lists the literals of [held]. *)
  Definition by_congruence (history : list literal) (pairs : list term) : result unit :=
    let! cs := merge_pairs (fold_left absorb_literal history Empty) pairs in
    ensure together cs yes no || existsb (contradicts cs) history
    else "the equalities lead to no contradiction".

  Variable m : model.
  Hypotheses (all : every (true_in m) held) (yes_true : value m yes == 1) (no_false : value m no == 0).

  Definition uniform : classes -> Prop :=
    each (fun t l => match l with Parent p => value m p == value m t | Size _ => True end).

  Lemma class_of_sound cs t : uniform cs -> value m (class_of cs t) == value m t.
  Proof.
    intro equal; assert (roots : forall n t, value m (root n cs t) == value m t).
    { induction n as [|n IH]; intro x; cbn; [easy|]; destruct fetch as [[]|] eqn:found; try easy.
      rewrite IH; exact (each_fetch _ _ _ _ equal found). }
    unfold class_of; rewrite roots; destruct (op t); try reflexivity.
    destruct (is_bool t) eqn:sorted; [|easy]; rewrite (is_bool_sound m t sorted); cbn [andb].
    destruct (has_value held true t) eqn:is_true; [now rewrite (has_value_sound _ _ all _ _ is_true)|].
    destruct (has_value held false t) eqn:is_false; [now rewrite (has_value_sound _ _ all _ _ is_false)|].
    now apply is_bool_sound.
  Qed.

  Lemma together_sound cs a b : uniform cs -> together cs a b = true -> value m a == value m b.
  Proof. intros equal e%same_eq; now rewrite <- (class_of_sound cs a), e, class_of_sound. Qed.

  Lemma unite_sound cs a b : uniform cs -> value m a == value m b -> uniform (unite cs a b).
  Proof.
    intros equal e; unfold unite; destruct same; [easy|].
    destruct (_ <? _)%nat; repeat apply each_put; trivial; now rewrite !class_of_sound.
  Qed.

  Lemma holds_binary_equal i a b : holds m (Term i Equal [a; b]) = true <-> value m a == value m b.
  Proof. rewrite holds_operate by easy; cbn; rewrite truth_of_bool, andb_true_r; apply Qeq_bool_iff. Qed.

  Lemma absorb_literal_sound cs l : true_in m l -> uniform cs -> uniform (absorb_literal cs l).
  Proof.
    intros true_l equal; unfold absorb_literal; set (next := if is_bool _ then _ else _).
    assert (uniform next).
    { unfold next; destruct is_bool eqn:sorted; [|easy]; apply unite_sound; [easy|].
      rewrite (is_bool_sound _ _ sorted), true_l; now destruct (sign l). }
    clearbody next; destruct l as [[] [i [] xs]]; trivial; destruct xs as [|a [|b []]]; trivial.
    apply unite_sound; [easy|now apply (holds_binary_equal i)].
  Qed.

  Lemma merge_pairs_sound : forall pairs cs cs', uniform cs -> merge_pairs cs pairs = Ok cs' -> uniform cs'.
  Proof.
    fix recur 1; intros [|a [|b rest]] cs cs' equal ok; cbn [merge_pairs] in ok; [congruence..|].
    follow ok; refine (recur rest _ _ (unite_sound _ _ _ equal _) ok); clear recur ok.
    apply same_operator_eq in E1; injection E1 as ->.
    unfold application in *; succeed E; succeed E0; rewrite !value_apply.
    enough (map (value m) l = map (value m) l0) as -> by easy.
    revert l0 E2; induction l as [|x xs IH]; intros [|y ys] test; try easy; cbn in *; split_tests.
    f_equal; [|auto]; rewrite <- (value_reduced m x), <- (value_reduced m y).
    now apply Qred_complete, (together_sound cs).
  Qed.

  Lemma repeats_sound cs xs : uniform cs -> forall seen,
    each (fun r _ => Forall (fun x => ~ value m r == value m x) xs) seen ->
    pairwise (fun x y => negb (Qeq_bool x y)) (map (value m) xs) = true -> repeats cs seen xs = false.
  Proof.
    intro equal; induction xs as [|x xs IH]; cbn; intros seen apart distinct; [easy|]; split_tests.
    pose proof (class_of_sound cs x equal) as e; destruct fetch eqn:found.
    - apply (each_fetch _ _ _ _ apart) in found; now invert_Forall.
    - apply IH; [|easy]; apply each_put.
      + revert apart; apply every_weaken; intros; now invert_Forall.
      + apply Forall_forall; intros y among%(in_map (value m)); rewrite e.
        apply (proj1 (forallb_forall _ _) H) in among; now destruct (equal_spec (value m x) (value m y)).
  Qed.

  Lemma by_congruence_sound history pairs u :
    Forall (true_in m) history -> by_congruence history pairs = Ok u -> False.
  Proof.
    unfold by_congruence; intros past ok; follow ok.
    apply merge_pairs_sound in E; [|now apply (fold_left_keeps _ _ _ absorb_literal_sound)].
    split_tests; [apply (together_sound _ _ _ E) in H; lra|].
    apply existsb_exists in H as (l & among & test).
    apply (proj1 (Forall_forall _ _) past) in among; unfold contradicts in test; follow test;
      unfold true_in in among; cbn [atom Literals.sign] in among.
    - rewrite holds_operate in among by easy; cbn [operate] in among; rewrite truth_of_bool in among.
      now rewrite repeats_sound in test.
    - apply (together_sound _ _ _ E), (holds_binary_equal tag) in test; congruence.
  Qed.
End Classes.
