(** The values, rays and function tables that stand before a claim. *)

From Linproof Require Export Sorts Points.

Inductive datum := Flag (b : bool) | Amount (q : Q).

Inductive exhibit :=
| Denominator (d : Q)
| Value (x : symbol) (v : datum)
| Ray (x : symbol) (slope : Q)
| Default (f : string) (v : Q)
| Entry (f : string) (inputs : list point) (output : point).

Record row := { function : string; inputs : list point; output : point }.

Record evidence := {
  divisor_of_all : Q;
  values : term_table Q;
  slopes : term_table Q;
  defaults : term_table Q;
  rows : table (list row)
}.

Definition no_evidence : evidence :=
  {| divisor_of_all := 1; values := Empty; slopes := Empty; defaults := Empty; rows := Empty |}.

Definition fits (s : sort) (v : datum) : bool :=
  match s, v with Bool, Flag _ => true | Bool, _ | _, Flag _ => false | _, _ => true end.

Definition reduce (p : point) : point := (Qred (fst p), Qred (snd p)).

Definition mix (h : Z) (q : Q) : Z := ((h * 8191 + Qnum q * 2 + Zpos (Qden q) - 1) mod 1000000007)%Z.

Section Evidence.
  Variable intern : interner.

  Definition key (f : symbol) : term := make intern (Symbol f) [].

  (** Tables go by a function's name alone. *)
  Definition function_key (f : string) : term := key {| name := f; range := Element |}.

  (** The points must be reduced. *)
  Definition address (f : string) (ps : list point) : nat :=
    Z.to_nat (fold_left (fun h p => mix h (fst p + snd p)) ps (Z.of_nat (tag (function_key f)))).

  Definition bucket (e : evidence) (i : nat) : list row :=
    match lookup i (rows e) with Some rs => rs | None => [] end.

  Definition find_row (e : evidence) (f : string) (ps : list point) : option row :=
    find (fun r => (function r =? f)%string && all2 coincide (inputs r) ps)
         (bucket e (address f ps)).

  Definition enter (x : term) (q : Q) (t : term_table Q) : result (term_table Q) :=
    if fetch x t then Fail "the name is listed twice" else Ok (put x q t).

  Definition exhibit_to (e : evidence) (x : exhibit) : result evidence :=
    let (d, values, slopes, defaults, rows) := e in
    match x with
    | Denominator d =>
        require is_whole d && less 0 d else "the denominator must be a positive integer" in
        let? (Empty, Empty) := (values, slopes) else "the denominator must come before the values" in
        Ok (Build_evidence (Qred d) values slopes defaults rows)
    | Value x v =>
        require fits (range x) v else "the value is of another sort" in
        let! values := enter (key x) (match v with Flag b => of_bool b | Amount q => q / d end) values in
        Ok (Build_evidence d values slopes defaults rows)
    | Ray x s =>
        require fits (range x) (Amount s) else "a Bool has no ray" in
        let! slopes := enter (key x) (s / d) slopes in
        Ok (Build_evidence d values slopes defaults rows)
    | Default f v =>
        let! defaults := enter (function_key f) v defaults in
        Ok (Build_evidence d values slopes defaults rows)
    | Entry f ps p =>
        let ps := map reduce ps in
        let? None := find_row e f ps else "the arguments are listed twice" in
        let i := address f ps in
        let rows := store i (Build_row f ps p :: bucket e i) rows in
        Ok (Build_evidence d values slopes defaults rows)
    end.

  (** The value and slope of a variable, or of a function at some points. *)
  Definition consult (e : evidence) (f : symbol) (ps : list point) : option point :=
    match ps with
    | [] => match fetch (key f) (values e) with
            | Some v => Some (v, match fetch (key f) (slopes e) with Some s => s | None => 0 end)
            | None => None
            end
    | _ => match find_row e (name f) (map reduce ps) with
           | Some r => Some (output r)
           | None => option_map still (fetch (function_key (name f)) (defaults e))
           end
    end.
End Evidence.
