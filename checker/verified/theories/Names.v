(** The names of terms: [sN] for those of the source, and [tN] for those of the certificate. *)

From Linproof Require Export Literals.

(** Terms numbered from 1. *)
Record names := { named : table term; count : nat }.

Definition no_names : names := {| named := Empty; count := 0 |}.

Definition add_name (ns : names) (t : term) : names :=
  {| named := store (S (count ns)) t (named ns); count := S (count ns) |}.

Record numbering := { numbered : table unit; source_names : names }.

Definition no_numbering : numbering := {| numbered := Empty; source_names := no_names |}.

(** Numbers the subterms that have no number yet, arguments first. Which term a name stands for
    is no matter of soundness, so tags may tell terms apart here. *)
Fixpoint enumerate (n : numbering) (t : term) : numbering :=
  match t with
  | Term _ (Number _ _ | Truth _) _ => n
  | Term i _ xs =>
      if lookup i (numbered n) then n else
      let n := fold_left enumerate xs n in
      {| numbered := store i tt (numbered n); source_names := add_name (source_names n) t |}
  end.

(** [Spelled] is a number, [true] or [false]. *)
Inductive reference := SourceTerm (n : nat) | NewTerm (n : nat) | Spelled (o : operator).

(** A literal as a certificate writes it: [false] stands for [~]. *)
Definition citation : Type := bool * reference.

Section Resolve.
  Variables (intern : interner) (source defined : names).

  Definition resolve (r : reference) : result term :=
    match r with
    | SourceTerm n => let? Some t := lookup n (named source) else "the source has no such term" in Ok t
    | NewTerm n => let? Some t := lookup n (named defined) else "there is no such term yet" in Ok t
    | Spelled o => Ok (make intern o [])
    end.

  Definition cite (c : citation) : result literal := let! t := resolve (snd c) in Ok (literal_of (fst c) t).

  Definition define (n : nat) (o : operator) (rs : list reference) : result names :=
    require (n =? S (count defined))%nat else "terms must count up with no gap" in
    let! xs := map_result resolve rs in
    let t := match o, xs with
             | Div, x :: (_ :: _) as divisors => fold_left (fun a k => make intern Div [a; k]) divisors x
             | _, _ => make intern o xs
             end in
    require formed (kind_of t) else "the term is ill sorted or not linear" in
    Ok (add_name defined t).
End Resolve.
