(** The theorem is not empty: the meaning on small terms, certificates that [verify] accepts or
    rejects, and what [soundness] then gives. *)

From Coq Require Import Ascii.
From Linproof Require Import Checker.

(** Any tags will do that tell the few terms of an example apart. *)
Definition operator_tag (o : operator) : nat :=
  match o with
  | Symbol {| name := String c _ |} => nat_of_ascii c
  | Number _ q => Z.abs_nat (Qnum q)
  | Equal => 11 | AtMost => 23 | Less => 37 | AtLeast => 41 | Greater => 59
  | _ => 7
  end.

Definition node (o : operator) (xs : list term) : term :=
  Term (fold_left (fun sum t => sum + sum + tag t) xs (operator_tag o))%nat o xs.

Definition named (name : string) (range : sort) : symbol := {| name := name; range := range |}.
Definition int (q : Q) : term := node (Number Int q) [].
Definition x : term := node (Symbol (named "x" Int)) [].
Definition y : term := node (Symbol (named "y" Int)) [].
Definition r : term := node (Symbol (named "r" Real)) [].
Definition f (t : term) : term := node Apply [node (Symbol (named "f" Int)) []; t].

(** * The meaning *)

(** Every number is −7, and every numeric function rounds the sum of its arguments and −7. *)
Definition sample : model := {|
  interpret s xs := coerce (range s) (total xs - 7);
  well_sorted s xs := coerce_inhabits _ _
|}.

Example euclidean_division :
  map (value sample) [node Div [x; int 2]; node Mod [x; int 2]; node Div [x; int (-2)]; node Mod [x; int (-2)]]
  = [-4; 1; 4; 1].
Proof. reflexivity. Qed.

Example arithmetic_operators :
  map (value sample)
      [node Sub [int 1; x; y]; node Divide [r; int 2; int 3]; node ToInt [node Divide [r; int 2]];
       node Abs [x]; node Sum [int 2; x; int 3; int 1]; f (int 10)]
  = [15; -7 # 6; -4; 7; -11; 3].
Proof. reflexivity. Qed.

Example boolean_operators :
  let yes := node (Truth true) [] in
  let no := node (Truth false) [] in
  map (holds sample)
      [node Less [x; int 0; int 1]; node Less [x; int 1; int 0]; node Distinct [x; int 0; y];
       node Implies [no; yes; no]; node Implies [yes; yes; no]; node Xor [yes; yes; yes];
       node Divisible [int 7; x]; node IsInt [node Divide [r; int 2]]]
  = [true; false; false; true; false; true; true; false].
Proof. reflexivity. Qed.

Example scopes :
  map in_force (questions [Assert x; Push; Assert y; Check [r] [] Box; Pop; Check [] [] Box; Reset; Check [] [] Box])
  = [[r; y; x]; [x]; []].
Proof. reflexivity. Qed.

(** * The checker *)

Definition run : list record -> result (list (list claim)) := verify node 100 true.
Definition s (n : nat) : citation := (true, SourceTerm n).
Definition t (n : nat) : citation := (true, NewTerm n).
Definition farkas (n : nat) (hypotheses : list citation) (multipliers : list Q) : record :=
  Derive n (Step hypotheses [] ByFarkas [] multipliers [] None).
Definition ask (os : list objective) : record := Source (Check [] os Lexicographic).

(** The first example of SPEC.md: 1 ≤ 3·v ≤ 2. *)
Definition third (v : term) : list term :=
  [node AtMost [node Mul [int 3; v]; int 2]; node AtMost [int 1; node Mul [int 3; v]]].

Definition refutation (v : term) : list record :=
  map (fun a => Source (Assert a)) (rev (third v)) ++ [ask []; farkas 1 [s 3; s 4] [1; 1]; Claim Unsat (Some 1%nat)].

Example accepted_over_the_integers : run (refutation x) = Ok [[Unsat]].
Proof. now vm_compute. Qed.

Example rejected_over_the_reals : run (refutation r) = Fail "the sum is no contradiction".
Proof. now vm_compute. Qed.

Corollary no_whole_third m : ~ satisfies m (third x).
Proof.
  pose proof (soundness _ _ _ _ _ accepted_over_the_integers) as all.
  inversion all as [|? ? ? ? answer]; exact (proj1 answer m).
Qed.

Example a_real_third :
  run (map (fun a => Source (Assert a)) (third r) ++
       [ask []; Show (Value (named "r" Real) (Amount (1 # 2))); Claim Sat None]) = Ok [[Sat]].
Proof. now vm_compute. Qed.

(** Where f x < f y, a table is a model, and x = y contradicts it by congruence. *)
Example functions :
  run [Source (Assert (node Less [f x; f y])); ask [];
       Show (Value (named "x" Int) (Amount 0)); Show (Value (named "y" Int) (Amount 1));
       Show (Default "f" 7); Show (Entry "f" [(1, 0)] (8, 0)); Claim Sat None;
       Source (Check [node Equal [x; y]] [] Lexicographic);
       Define 1 Equal [SourceTerm 3; SourceTerm 5];
       Derive 1 (Step [s 7] [t 1] ByCongruence [s 3; s 5] [] [] None);
       Derive 2 (Step [s 6; s 7] [] ByFarkas [] [1; 0] [(1%nat, Some (-1))] None);
       Claim Unsat (Some 2%nat)] = Ok [[Sat]; [Unsat]].
Proof. now vm_compute. Qed.

(** Above 2, x is least at 3 and has no maximum, and r has an infimum. *)
Definition above_two (v : term) (maximize : bool) : list record :=
  [Source (Assert (node Greater [v; int 2])); ask [{| maximize := maximize; goal := v |}]].

Example an_optimum :
  run (above_two x false ++
       [Define 1 Less [SourceTerm 1; Spelled (Number Int 3)]; farkas 1 [s 2; t 1] [1; 1];
        Show (Value (named "x" Int) (Amount 3)); Claim (Optimal 3) (Some 1%nat)]) = Ok [[Optimal 3]].
Proof. now vm_compute. Qed.

Example a_ray :
  run (above_two x true ++
       [Show (Value (named "x" Int) (Amount 3)); Show (Ray (named "x" Int) 1); Claim Unbounded None])
  = Ok [[Unbounded]].
Proof. now vm_compute. Qed.

Example an_infimum :
  run (above_two r false ++
       [Define 1 AtMost [SourceTerm 1; Spelled (Number Int 2)]; farkas 1 [s 2; t 1] [1; 1];
        Show (Value (named "r" Real) (Amount 2)); Show (Ray (named "r" Real) 1); Claim (Infimum 2) (Some 1%nat)])
  = Ok [[Infimum 2]].
Proof. now vm_compute. Qed.
