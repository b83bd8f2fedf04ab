(** Comparing, making and indexing terms.

    Here a term is a tree. In the extracted program equal subterms are one object, and three
    functions of this file fetch bodies that use this: see Extract.v. *)

From Linproof Require Export Numbers Table.

Definition tag (t : term) : nat := let 'Term i _ _ := t in i.
Definition op (t : term) : operator := let 'Term _ o _ := t in o.
Definition args (t : term) : list term := let 'Term _ _ xs := t in xs.

Lemma term_induction (P : term -> Prop) :
  (forall i o xs, Forall P xs -> P (Term i o xs)) -> forall t, P t.
Proof.
  intro step; fix recur 1; intros [i o xs]; apply step.
  induction xs; constructor; [apply recur|assumption].
Qed.

(** * What extraction replaces *)

(** Extracted, it skips [compare] if [a] and [b] are one object. *)
Definition unless_identical (a b : term) (compare : unit -> bool) : bool := compare tt.

(** Extracted, these two remember their result for each term. *)
Definition memo {A} (f : term -> A) : term -> A := f.

Definition fold_term {A} (f : term -> list A -> A) : term -> A :=
  fix fold t := let 'Term _ _ xs := t in f t (map fold xs).

Lemma fold_term_spec {A} (f : term -> list A -> A) (P : term -> A -> Prop) :
  (forall t results, Forall2 P (args t) results -> P t (f t results)) ->
  forall t, P t (fold_term f t).
Proof.
  intro step; induction t as [i o xs all] using term_induction; apply step; cbn [args].
  induction all; constructor; assumption.
Qed.

(** * Equality *)

Definition sort_eq_dec (a b : sort) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition operator_eq_dec (a b : operator) : {a = b} + {a <> b}.
Proof.
  decide equality; try apply sort_eq_dec; try apply bool_dec;
    decide equality; auto using sort_eq_dec, string_dec, Pos.eq_dec, Z.eq_dec.
Defined.

Definition same_operator (a b : operator) : bool := if operator_eq_dec a b then true else false.

Lemma same_operator_eq a b : same_operator a b = true <-> a = b.
Proof. unfold same_operator; now destruct operator_eq_dec. Qed.

Fixpoint same (a b : term) : bool :=
  unless_identical a b (fun _ =>
    let 'Term i o xs := a in
    let 'Term j p ys := b in
    (i =? j)%nat && same_operator o p && all2 same xs ys).

(** From right to left, this is why [unless_identical] may skip the comparison. *)
Lemma same_eq a : forall b, same a b = true <-> a = b.
Proof.
  induction a as [i o xs all] using term_induction; intros [j p ys].
  assert (lists : all2 same xs ys = true <-> xs = ys).
  { revert ys; induction all as [|x xs head _ tail]; intros [|y ys]; try easy.
    cbn [all2]; rewrite andb_true_iff, head, tail; intuition congruence. }
  cbn [same]; unfold unless_identical.
  rewrite !andb_true_iff, Nat.eqb_eq, same_operator_eq, lists; intuition congruence.
Qed.

Lemma all_same_eq xs : forall ys, all2 same xs ys = true -> xs = ys.
Proof.
  induction xs; intros [|y ys] test; try easy.
  cbn in test; split_tests; f_equal; [now apply same_eq|auto].
Qed.

(** * Making terms *)

(** The caller's way to find the one term of an operator and arguments. It is not trusted. *)
Definition interner := operator -> list term -> term.

Definition make (intern : interner) (o : operator) (xs : list term) : term :=
  let t := intern o xs in
  if same_operator (op t) o && all2 same (args t) xs then t else Term 0 o xs.

Lemma make_spec intern o xs : exists i, make intern o xs = Term i o xs.
Proof.
  unfold make; destruct (intern o xs) as [i p ys]; cbn [op args].
  destruct (_ && _) eqn:test; [|eauto]; split_tests.
  exists i; f_equal; [now apply same_operator_eq|now apply all_same_eq].
Qed.

Definition number (intern : interner) (q : Q) : term :=
  make intern (Number (if is_whole q then Int else Real) (Qred q)) [].

(** * Values *)

Definition is_builtin (o : operator) : bool :=
  match o with Symbol _ | Apply => false | _ => true end.

Lemma value_builtin m i o xs :
  is_builtin o = true -> value m (Term i o xs) = Qred (operate o (map (value m) xs)).
Proof. now destruct o. Qed.

Lemma value_operate m i o xs :
  is_builtin o = true -> value m (Term i o xs) == operate o (map (value m) xs).
Proof. intro; rewrite value_builtin by easy; apply Qred_correct. Qed.

Lemma value_apply m i j f ys xs :
  value m (Term i Apply (Term j (Symbol f) ys :: xs)) = Qred (interpret m f (map (value m) xs)).
Proof. reflexivity. Qed.

Lemma value_symbol m i f xs : value m (Term i (Symbol f) xs) = Qred (interpret m f []).
Proof. reflexivity. Qed.

Lemma value_reduced m t : Qred (value m t) = value m t.
Proof. destruct t; apply Qred_complete, Qred_correct. Qed.

Lemma value_make m intern o xs :
  is_builtin o = true -> value m (make intern o xs) == operate o (map (value m) xs).
Proof. destruct (make_spec intern o xs) as [i ->]; apply value_operate. Qed.

Lemma value_number m intern q : value m (number intern q) == q.
Proof. unfold number; rewrite value_make by easy; apply Qred_correct. Qed.

Lemma holds_operate m i o xs :
  is_builtin o = true -> holds m (Term i o xs) = truth (operate o (map (value m) xs)).
Proof. intro; unfold holds; now rewrite value_operate. Qed.

Lemma holds_make m intern o xs :
  is_builtin o = true -> holds m (make intern o xs) = truth (operate o (map (value m) xs)).
Proof. intro; unfold holds; now rewrite value_make. Qed.

Arguments value : simpl never.
Arguments same : simpl never.

(** * Tables with terms for keys *)

Definition term_table (A : Type) := table (term * A).

Definition fetch {A} (t : term) (s : term_table A) : option A :=
  match lookup (tag t) s with
  | Some (u, a) => if same t u then Some a else None
  | None => None
  end.

Definition put {A} (t : term) (a : A) (s : term_table A) : term_table A := store (tag t) (t, a) s.

Definition each {A} (P : term -> A -> Prop) : term_table A -> Prop :=
  every (fun entry => P (fst entry) (snd entry)).

Lemma each_fetch {A} (P : term -> A -> Prop) s t a : each P s -> fetch t s = Some a -> P t a.
Proof.
  unfold fetch; intros all found; succeed found.
  apply same_eq in E0 as ->; exact (every_lookup _ _ _ _ all E).
Qed.

Lemma each_put {A} (P : term -> A -> Prop) s t a : each P s -> P t a -> each P (put t a s).
Proof. intros; now apply every_store. Qed.
