(** Results that carry a cause of rejection, and the tactics that take them apart. *)

From Coq Require Export Lia Lqa.
From Linproof Require Export Meaning.

Inductive result (A : Type) := Ok (a : A) | Fail (cause : string).
Arguments Ok {A}.
Arguments Fail {A} cause%string.

Notation "'require' c 'else' cause 'in' k" := (if c then k else Fail cause)
  (at level 200, c at level 100, cause at level 0, k at level 200, only parsing).
Notation "'let!' x := e 'in' k" := (match e with Ok x => k | Fail cause => Fail cause end)
  (at level 200, x pattern, e at level 200, k at level 200, only parsing).
Notation "'let?' x := e 'else' cause 'in' k" := (match e with x => k | _ => Fail cause end)
  (at level 200, x pattern, e at level 100, cause at level 0, k at level 200, only parsing).
Notation "'ensure' c 'else' cause" := (if c then Ok tt else Fail cause)
  (at level 200, c at level 100, cause at level 0, only parsing).

(** Follows the paths on which the left side of [H] can succeed, and names each test [E…]. *)
Ltac follow H :=
  repeat (cbv beta iota zeta in H;
          match type of H with
          | match ?x with _ => _ end = _ =>
              (is_var x; destruct x) || (let E := fresh "E" in destruct x eqn:E);
              try discriminate H
          end).

(** The same, and then equates the results. *)
Ltac succeed H := follow H; try (injection H; clear H; intros; subst).

Ltac split_tests :=
  repeat match goal with
         | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
         | H : _ || _ = true |- _ => apply orb_prop in H; destruct H
         | H : negb _ = true |- _ => apply negb_true_iff in H
         end.

Section Lists.
  Context {A B : Type}.

  Section Traversals.
    Variables (test : A -> B -> bool) (f : A -> result B) (g : B -> A -> result B).

    Fixpoint all2 (xs : list A) (ys : list B) : bool :=
      match xs, ys with
      | [], [] => true
      | x :: xs, y :: ys => test x y && all2 xs ys
      | _, _ => false
      end.

    Fixpoint map_result (xs : list A) : result (list B) :=
      match xs with
      | [] => Ok []
      | x :: rest => let! y := f x in let! ys := map_result rest in Ok (y :: ys)
      end.

    Fixpoint fold_result (xs : list A) (b : B) : result B :=
      match xs with
      | [] => Ok b
      | x :: rest => let! b := g b x in fold_result rest b
      end.
  End Traversals.

  Lemma map_result_Forall (P : A -> Prop) (R : B -> Prop) f :
    (forall x y, P x -> f x = Ok y -> R y) ->
    forall xs ys, Forall P xs -> map_result f xs = Ok ys -> Forall R ys.
  Proof.
    intros step xs ys all; revert ys.
    induction all; cbn; intros ys ok; succeed ok; eauto.
  Qed.

  Lemma fold_result_keeps (P : A -> Prop) (I : B -> Prop) g :
    (forall b x b', P x -> I b -> g b x = Ok b' -> I b') ->
    forall xs b b', Forall P xs -> I b -> fold_result g xs b = Ok b' -> I b'.
  Proof.
    intros step xs b b' all; revert b.
    induction all; cbn; intros b inv ok; succeed ok; eauto.
  Qed.

  Lemma fold_left_keeps (P : A -> Prop) (I : B -> Prop) g :
    (forall b x, P x -> I b -> I (g b x)) ->
    forall xs b, Forall P xs -> I b -> I (fold_left g xs b).
  Proof. intros step xs b all; revert b; induction all; cbn; auto. Qed.

  Lemma Forall_trivial (xs : list A) : Forall (fun _ => True) xs.
  Proof. now apply Forall_forall. Qed.
End Lists.

Ltac invert_Forall :=
  repeat match goal with
         | H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H; destruct H
         | H : Forall _ [] |- _ => clear H
         | H : Forall2 _ (_ :: _) _ |- _ => inversion H; subst; clear H
         | H : Forall2 _ _ (_ :: _) |- _ => inversion H; subst; clear H
         | H : Forall2 _ [] _ |- _ => inversion H; subst; clear H
         | H : Forall2 _ _ [] |- _ => inversion H; subst; clear H
         end.
