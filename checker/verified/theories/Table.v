(** Tables with numbers for keys, as digital search trees. Soundness needs one fact of them:
    what is found was put in. *)

From Coq Require Import Arith.

Inductive table (A : Type) := Empty | Node (key : nat) (even odd : table A) (entry : A).
Arguments Empty {A}.
Arguments Node {A}.

Section Table.
  Context {A : Type}.

  Fixpoint lookup_by (bits key : nat) (t : table A) : option A :=
    match t with
    | Empty => None
    | Node k l r a =>
        if k =? key then Some a else lookup_by (Nat.div2 bits) key (if Nat.even bits then l else r)
    end.

  Fixpoint store_by (bits key : nat) (new : A) (t : table A) : table A :=
    match t with
    | Empty => Node key Empty Empty new
    | Node k l r a =>
        if k =? key then Node k l r new
        else if Nat.even bits then Node k (store_by (Nat.div2 bits) key new l) r a
        else Node k l (store_by (Nat.div2 bits) key new r) a
    end.

  (** An entry may move up to any place on its path. *)
  Fixpoint without_root (t : table A) : table A :=
    match t with
    | Node _ (Node k _ _ a as l) r _ => Node k (without_root l) r a
    | Node _ Empty (Node k _ _ a as r) _ => Node k Empty (without_root r) a
    | _ => Empty
    end.

  Fixpoint discard_by (bits key : nat) (t : table A) : table A :=
    match t with
    | Empty => Empty
    | Node k l r a =>
        if k =? key then without_root t
        else if Nat.even bits then Node k (discard_by (Nat.div2 bits) key l) r a
        else Node k l (discard_by (Nat.div2 bits) key r) a
    end.

  Definition lookup key := lookup_by key key.
  Definition store key := store_by key key.
  Definition discard key := discard_by key key.

  Fixpoint every (P : A -> Prop) (t : table A) : Prop :=
    match t with
    | Empty => True
    | Node _ l r a => P a /\ every P l /\ every P r
    end.

  Lemma every_lookup P t key a : every P t -> lookup key t = Some a -> P a.
  Proof.
    unfold lookup; generalize key at 1.
    induction t as [|k l IHl r IHr b]; cbn; [easy|]; intros bits (here & left & right).
    destruct (k =? key); [congruence|]; destruct (Nat.even bits); eauto.
  Qed.

  Lemma every_store (P : A -> Prop) t key a : every P t -> P a -> every P (store key a t).
  Proof.
    unfold store; generalize key at 1.
    induction t as [|k l IHl r IHr b]; cbn; [easy|]; intros bits (here & left & right) new.
    destruct (k =? key), (Nat.even bits); cbn; auto.
  Qed.

  Lemma every_without_root P t : every P t -> every P (without_root t).
  Proof. induction t as [|k [] IHl [] IHr b]; cbn in *; tauto. Qed.

  Lemma every_discard P t key : every P t -> every P (discard key t).
  Proof.
    unfold discard; generalize key at 1.
    induction t as [|k l IHl r IHr b]; [easy|]; intros bits all; cbn [discard_by].
    destruct (k =? key); [now apply every_without_root|].
    destruct all as (? & ? & ?), (Nat.even bits); cbn; auto.
  Qed.

  Lemma every_weaken (P R : A -> Prop) t : (forall a, P a -> R a) -> every P t -> every R t.
  Proof. induction t; cbn; intuition. Qed.
End Table.
