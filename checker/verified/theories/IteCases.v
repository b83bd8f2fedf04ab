(** The rule [ite-cases]: no outcome of a tree of [ite]s satisfies a comparison. *)

From Linproof Require Export Normal.

(** The signs that a difference may have. *)
Record signs := Signs { below : bool; level : bool; above : bool }.

Definition signs_of (r : relation) : signs :=
  match r with
  | Le => Signs true true false | Lt => Signs true false false
  | Eq => Signs false true false | Ne => Signs true false true
  end.

Definition flip (s : signs) : signs := Signs (above s) (level s) (below s).

Definition allows (s : signs) (x y : Q) : bool :=
  if less x y then below s else if less y x then above s else level s.

(** A literal as its first argument, the signs of their difference, and its second. *)
Definition compares (l : literal) : option (term * signs * term) :=
  match comparison_of l, op (atom l), sign l with
  | None, _, _ => None
  | Some (a, r, b), (AtLeast | Greater), true | Some (a, r, b), (AtMost | Less), false =>
      Some (b, flip (signs_of r), a)
  | Some (a, r, b), _, _ => Some (a, signs_of r, b)
  end.

Definition fact_of (l : literal) : option (term * (signs * Q)) :=
  match compares l with
  | Some (a, s, b) =>
      match constant b, constant a with
      | Some q, _ => Some (a, (s, q))
      | None, Some q => Some (b, (flip s, q))
      | None, None => None
      end
  | None => None
  end.

(** For each term, its comparisons with constants, latest first. *)
Definition facts := term_table (list (signs * Q)).

Definition facts_on (fs : facts) (t : term) : list (signs * Q) :=
  match fetch t fs with Some known => known | None => [] end.

Definition learn (fs : facts) (l : literal) : facts :=
  match fact_of l with Some (t, f) => put t (f :: facts_on fs t) fs | None => fs end.

(** Whether some number stands to [p] as [s] allows, and to [q] as [r] allows. *)
Definition compatible (s : signs) (p : Q) (r : signs) (q : Q) : bool :=
  below s && below r || above s && above r ||
  if less p q then (level s || above s) && below r || above s && level r
  else if less q p then (level r || above r) && below s || above r && level s
  else level s && level r.

Definition is_point (s : signs) : bool := negb (below s) && negb (above s).
Definition is_test (s : signs) : bool := eqb (below s) (above s).

Fixpoint earliest_point (known : list (signs * Q)) (found : option (signs * Q)) : option (signs * Q) :=
  match known with
  | [] => found
  | f :: earlier => earliest_point earlier (if is_point (fst f) then Some f else found)
  end.

Inductive branching := Only (side : bool) | Learning | Both.

Section Walk.
  Variables (held : literals) (wanted : signs) (u : term).

  Definition is_closed (fs : facts) (n : term) : bool :=
    same n u && negb (level wanted) ||
    match constant u with
    | Some q =>
        match constant n with Some p => negb (allows wanted p q) | None => false end ||
        existsb (fun '(s, p) => negb (compatible s p wanted q)) (facts_on fs n)
    | None => false
    end.

  Definition branching_of (fs : facts) (c : term) : branching :=
    if has_value held true c then Only true else if has_value held false c then Only false else
    match fact_of (literal_of true c) with
    | Some (t, (s, j)) =>
        if is_test s then
          match earliest_point (facts_on fs t) None with
          | Some (_, p) => Only (allows s p j)
          | None => Learning
          end
        else Both
    | None => Both
    end.

  (** [done] holds the nodes found closed under the facts, so that a shared one is visited once. *)
  Fixpoint close (fs : facts) (done : term_table unit) (n : term) : result (term_table unit) :=
    if fetch n done then Ok done else if is_closed fs n then Ok done else
    let? Term _ Ite [c; a; b] := n else "an outcome may satisfy the comparison" in
    let! done :=
      match branching_of fs c with
      | Only true => close fs done a
      | Only false => close fs done b
      | Learning =>
          let! _ := close (learn fs (literal_of true c)) done a in
          let! _ := close (learn fs (literal_of false c)) done b in Ok done
      | Both => let! done := close fs done a in close fs done b
      end in
    Ok (put n tt done).
End Walk.

(** [history] lists the literals of [held], in the order in which they came to hold. *)
Definition by_ite_cases (held : literals) (history : list literal) (l : literal) : result unit :=
  require is_held held l else "the comparison is not assumed" in
  let? Some (t, wanted, u) := compares l else "the literal does not compare two numbers" in
  let? Ite := op t else "the literal does not compare an ite" in
  let! _ := close held wanted u (fold_left learn history Empty) Empty t in Ok tt.

Lemma allows_flip s x y : allows (flip s) y x = allows s x y.
Proof. unfold allows; compare_numbers; lra. Qed.

Lemma allows_spec r x y : relates r x y <-> allows (signs_of r) x y = true.
Proof. unfold allows; destruct r; cbn; compare_numbers; split; (discriminate || reflexivity || lra). Qed.

Lemma compatible_complete s p r q x :
  allows s x p = true -> allows r x q = true -> compatible s p r q = true.
Proof.
  unfold allows, compatible; destruct (less_spec x p), (less_spec p x), (less_spec x q), (less_spec q x);
    try lra; intros -> ->; compare_numbers; try lra; now rewrite ?orb_true_r.
Qed.

Lemma earliest_point_spec known f : forall found,
  earliest_point known found = Some f -> found = Some f \/ In f known /\ is_point (fst f) = true.
Proof.
  induction known as [|g known IH]; cbn; [auto|]; intros found [latest|[? ?]]%IH; [|auto].
  destruct (is_point (fst g)) eqn:test; [injection latest as ->|]; auto.
Qed.

Section Soundness.
  Variable m : model.

  Lemma compares_spec l a s b :
    compares l = Some (a, s, b) -> true_in m l <-> allows s (value m a) (value m b) = true.
  Proof.
    unfold compares; destruct (comparison_of l) as [[[x r] y]|] eqn:found; [|easy].
    rewrite (comparison_of_spec _ _ _ _ _ found), allows_spec.
    intro oriented; succeed oriented; now rewrite ?allows_flip.
  Qed.

  Definition bears_out (t : term) (f : signs * Q) : Prop := allows (fst f) (value m t) (snd f) = true.

  Lemma fact_of_spec l t f : fact_of l = Some (t, f) -> true_in m l <-> bears_out t f.
  Proof.
    unfold fact_of, bears_out; intro found; succeed found; rewrite (compares_spec _ _ _ _ E); cbn [fst snd].
    - now rewrite (constant_sound _ _ _ E0).
    - now rewrite (constant_sound _ _ _ E1), allows_flip.
  Qed.

  Definition facts_true : facts -> Prop := each (fun t => Forall (bears_out t)).

  Lemma facts_on_sound fs t : facts_true fs -> Forall (bears_out t) (facts_on fs t).
  Proof. intro all; unfold facts_on; destruct fetch eqn:found; [exact (each_fetch _ _ _ _ all found)|easy]. Qed.

  Lemma learn_sound fs l : true_in m l -> facts_true fs -> facts_true (learn fs l).
  Proof.
    intros true_l all; unfold learn; destruct (fact_of l) as [[t f]|] eqn:found; [|easy].
    apply each_put; [easy|]; constructor; [now apply (fact_of_spec _ _ _ found)|now apply facts_on_sound].
  Qed.

  Variable held : literals.
  Hypothesis all : every (true_in m) held.

  Lemma branching_sound fs c side : facts_true fs -> branching_of held fs c = Only side -> holds m c = side.
  Proof.
    unfold branching_of; intros known found; succeed found; eauto using has_value_sound.
    apply earliest_point_spec in E3 as [|[among point]]; [easy|].
    apply (proj1 (Forall_forall _ _) (facts_on_sound _ t known)) in among.
    apply eq_true_iff_eq; rewrite <- literal_of_spec, (fact_of_spec _ _ _ E1).
    unfold bears_out, is_point in *; cbn [fst snd] in *; split_tests.
    assert (e : value m t == q0) by (revert among; unfold allows; compare_numbers; (congruence || lra)).
    unfold allows; now rewrite (less_proper _ _ e q q), (less_proper q q (Qeq_refl q) _ _ e).
  Qed.

  Section Walk.
    Variables (wanted : signs) (u : term).

    Definition fails (n : term) : Prop := allows wanted (value m n) (value m u) <> true.

    Lemma is_closed_sound fs n : facts_true fs -> is_closed wanted u fs n = true -> fails n.
    Proof.
      unfold is_closed, fails; intros known test; split_tests.
      - apply same_eq in H as ->; unfold allows; compare_numbers; (lra || congruence).
      - follow H; rewrite (constant_sound _ _ _ E); split_tests.
        + follow H; rewrite (constant_sound _ _ _ E0); split_tests; congruence.
        + apply existsb_exists in H as ([s p] & among & test); intro allowed.
          apply (proj1 (Forall_forall _ _) (facts_on_sound _ n known)) in among.
          now rewrite (compatible_complete s p _ _ _ among allowed) in test.
    Qed.

    Lemma close_sound n : forall fs done done',
      facts_true fs -> each (fun n _ => fails n) done -> close held wanted u fs done n = Ok done' ->
      each (fun n _ => fails n) done' /\ fails n.
    Proof.
      induction n as [i o xs IH] using term_induction; intros fs done done' known closed ok.
      cbn [close] in ok; succeed ok.
      { split; [easy|exact (each_fetch _ _ _ _ closed E)]. }
      { eauto using is_closed_sound. }
      rename t into c, t0 into x, t1 into y; invert_Forall.
      enough (each (fun n _ => fails n) a /\ fails (if holds m c then x else y)) as [? picked].
      { enough (fails (Term i Ite [c; x; y])) by auto using each_put.
        unfold fails, holds in *; rewrite value_builtin by easy; cbn [operate map].
        destruct truth; now rewrite value_reduced. }
      succeed E1.
      - rewrite (branching_sound _ _ _ known E2); eauto.
      - rewrite (branching_sound _ _ _ known E2); eauto.
      - split; [easy|]; destruct (holds m c) eqn:side; apply literal_of_spec in side.
        + eapply H0; [|exact closed|exact E3]; now apply learn_sound.
        + eapply H1; [|exact closed|exact E4]; now apply learn_sound.
      - destruct (H0 _ _ _ known closed E3) as [next ?], (H1 _ _ _ known next E1); now destruct holds.
    Qed.
  End Walk.

  Lemma by_ite_cases_sound history l u :
    Forall (true_in m) history -> by_ite_cases held history l = Ok u -> False.
  Proof.
    unfold by_ite_cases; intros past ok; follow ok.
    apply close_sound in E2 as [_ []]; [| |easy].
    - apply (compares_spec _ _ _ _ E0), (is_held_sound _ _ all _ E).
    - now apply (fold_left_keeps _ _ _ learn_sound).
  Qed.
End Soundness.
