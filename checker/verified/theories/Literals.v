(** Literals, sets of them, and conjunctions. *)

From Linproof Require Export Sorts.

Record literal := Lit { sign : bool; atom : term }.

Definition negate (l : literal) : literal := Lit (negb (sign l)) (atom l).

Fixpoint literal_of (s : bool) (t : term) : literal :=
  match t with
  | Term _ Not [a] => literal_of (negb s) a
  | _ => Lit s t
  end.

Definition same_literal (a b : literal) : bool := eqb (sign a) (sign b) && same (atom a) (atom b).

Lemma same_literal_eq a b : same_literal a b = true -> a = b.
Proof.
  destruct a, b; unfold same_literal; cbn; intro; split_tests.
  f_equal; [now apply eqb_prop|now apply same_eq].
Qed.

Definition true_in (m : model) (l : literal) : Prop := holds m (atom l) = sign l.

Lemma negate_spec m l : true_in m (negate l) <-> ~ true_in m l.
Proof. unfold true_in; cbn; now destruct holds, sign. Qed.

Lemma true_or_false m l : true_in m l \/ true_in m (negate l).
Proof. unfold true_in; cbn; destruct holds, sign; auto. Qed.

Lemma literal_of_spec m t : forall s, true_in m (literal_of s t) <-> holds m t = s.
Proof.
  induction t as [i o xs all] using term_induction; intro s.
  destruct o; try reflexivity; destruct xs as [|a []]; try reflexivity; invert_Forall.
  cbn [literal_of]; rewrite H, holds_operate by easy; cbn; rewrite truth_of_bool.
  unfold holds; now destruct truth, s.
Qed.

(** * Sets *)

Definition literals := table literal.

Definition code (s : bool) (t : term) : nat := if s then S (tag t + tag t) else tag t + tag t.

Definition contains (set : literals) (s : bool) (t : term) : bool :=
  match lookup (code s t) set with
  | Some l => eqb s (sign l) && same t (atom l)
  | None => false
  end.

Definition member (set : literals) (l : literal) : bool := contains set (sign l) (atom l).
Definition insert (set : literals) (l : literal) : literals := store (code (sign l) (atom l)) l set.

(** Whether [t] has the truth value [s], where the literals of [set] hold. *)
Definition valued (set : literals) (s : bool) (t : term) : bool :=
  contains set s t || match op t with Truth b => eqb b s | _ => false end.

Definition is_held (set : literals) (l : literal) : bool := valued set (sign l) (atom l).
Definition is_false (set : literals) (l : literal) : bool := valued set (negb (sign l)) (atom l).

(** The same for a term that may be a [not]. *)
Definition has_value (set : literals) (s : bool) (t : term) : bool := is_held set (literal_of s t).

Lemma insert_sound (P : literal -> Prop) set l : every P set -> P l -> every P (insert set l).
Proof. apply every_store. Qed.

Lemma insert_all_sound (P : literal -> Prop) ls set :
  Forall P ls -> every P set -> every P (fold_left insert ls set).
Proof. apply fold_left_keeps; intros; now apply insert_sound. Qed.

Lemma member_sound P set l : every P set -> member set l = true -> P l.
Proof.
  unfold member, contains; intros all found; follow found.
  apply same_literal_eq in found as ->; eapply every_lookup; eassumption.
Qed.

Section Sets.
  Variables (m : model) (set : literals).
  Hypothesis all : every (true_in m) set.

  Lemma valued_sound s t : valued set s t = true -> holds m t = s.
  Proof.
    unfold valued; intro test; split_tests; [exact (member_sound _ _ (Lit s t) all H)|].
    destruct t as [i [] xs]; try discriminate; apply eqb_prop in H as ->.
    rewrite holds_operate by easy; apply truth_of_bool.
  Qed.

  Lemma is_held_sound l : is_held set l = true -> true_in m l.
  Proof. apply valued_sound. Qed.

  Lemma is_false_sound l : is_false set l = true -> ~ true_in m l.
  Proof. intro test; apply negate_spec, valued_sound, test. Qed.

  Lemma has_value_sound s t : has_value set s t = true -> holds m t = s.
  Proof. intro; now apply literal_of_spec, is_held_sound. Qed.
End Sets.

(** * Conjunctions *)

Fixpoint counterexample (xs : list term) : list literal :=
  match xs with
  | [] => []
  | [x] => [literal_of false x]
  | x :: rest => literal_of true x :: counterexample rest
  end.

Definition is_conjunction (l : literal) : bool :=
  match op (atom l) with And => sign l | Or | Implies => negb (sign l) | _ => false end.

(** The conjuncts of the literal on [t] that is a conjunction. *)
Definition conjuncts (t : term) : list literal :=
  match op t with
  | And => map (literal_of true) (args t)
  | Or => map (literal_of false) (args t)
  | _ => counterexample (args t)
  end.

Lemma conjuncts_spec m l :
  is_conjunction l = true -> true_in m l <-> Forall (true_in m) (conjuncts (atom l)).
Proof.
  destruct l as [s [i o xs]]; unfold is_conjunction, conjuncts, true_in at 1; cbn [atom sign op args].
  destruct o, s; try discriminate; intros _; rewrite holds_operate by easy; cbn [operate];
    rewrite truth_of_bool; induction xs as [|x xs IH]; try (now split; constructor).
  - cbn; now rewrite Forall_cons_iff, literal_of_spec, andb_true_iff, IH.
  - cbn; now rewrite Forall_cons_iff, literal_of_spec, orb_false_iff, IH.
  - destruct xs as [|y xs].
    + cbn; rewrite Forall_cons_iff, literal_of_spec; intuition auto.
    + change (counterexample (x :: y :: xs)) with (literal_of true x :: counterexample (y :: xs)).
      rewrite Forall_cons_iff, literal_of_spec, <- IH; unfold holds; cbn [map implies].
      destruct (truth (value m x)); cbn [implb]; intuition congruence.
Qed.

(** Gives [visit] the literal and its nested conjuncts, but for those in [seen]. *)
Fixpoint gather {A} (visit : A -> literal -> A) (fuel : nat) (state : literals * A) (l : literal)
  : literals * A :=
  let (seen, a) := state in
  match fuel with
  | S fuel =>
      if member seen l then state else
      let state := (insert seen l, visit a l) in
      if is_conjunction l then fold_left (gather visit fuel) (conjuncts (atom l)) state else state
  | O => state
  end.

Lemma gather_sound {A} m (I : A -> Prop) visit :
  (forall a l, true_in m l -> I a -> I (visit a l)) ->
  let good state := every (true_in m) (fst state) /\ I (snd state) in
  forall fuel state l, true_in m l -> good state -> good (gather visit fuel state l).
Proof.
  intros keeps good; induction fuel as [|fuel IH]; intros [seen a] l true_l prior; [easy|]; cbn.
  destruct (member seen l); [easy|].
  assert (good (insert seen l, visit a l)) by (destruct prior; split; cbn; auto using insert_sound).
  destruct (is_conjunction l) eqn:splits; [|easy].
  apply (fold_left_keeps (true_in m)); auto; now apply conjuncts_spec.
Qed.
