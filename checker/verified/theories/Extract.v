(** Extraction to OCaml. This file is trusted: each line below says that some OCaml code computes
    the same as a Coq function. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlNatInt ExtrOcamlZBigInt.
From Linproof Require Import Checker.

(** Coq's library maps [nat] to OCaml's [int], and [Z] and [positive] to Zarith. A [nat] here is
    a tag, an index, a count or the fuel, and stays far below 2^62. *)
Extract Inlined Constant Nat.add => "(+)".
Extract Inlined Constant Nat.eqb => "((=) : int -> int -> bool)".
Extract Inlined Constant Nat.leb => "((<=) : int -> int -> bool)".
Extract Inlined Constant Nat.ltb => "((<) : int -> int -> bool)".
Extract Inlined Constant Nat.even => "(fun n -> n land 1 = 0)".
Extract Inlined Constant Nat.div2 => "(fun n -> n lsr 1)".
Extract Inlined Constant Init.Nat.add => "(+)".
Extract Inlined Constant Init.Nat.eqb => "((=) : int -> int -> bool)".
Extract Inlined Constant Init.Nat.leb => "((<=) : int -> int -> bool)".
Extract Inlined Constant Init.Nat.ltb => "((<) : int -> int -> bool)".

Extract Inlined Constant Z.of_nat => "Big_int_Z.big_int_of_int".
Extract Inlined Constant Pos.eqb => "Native.equal".
Extract Inlined Constant Pos.eq_dec => "Native.equal".
Extract Inlined Constant Z.eqb => "Native.equal".
Extract Inlined Constant Zeq_bool => "Native.equal".
Extract Inlined Constant Z.leb => "Native.at_most".
Extract Inlined Constant Z.ltb => "Native.less".
Extract Inlined Constant Z.mul => "Native.multiply".
Extract Inlined Constant Pos.mul => "Native.multiply".
Extract Inlined Constant Z.gcd => "Native.gcd".
Extract Inlined Constant Z.ggcd => "Native.cofactors".
Extract Inlined Constant Pos.ggcd => "Native.cofactors".

(** Sharing. [same_eq] shows that a term is the same as itself. *)
Extract Inlined Constant unless_identical => "(fun a b compare -> a == b || compare ())".
Extract Constant memo => "fun f -> Native.memoize tag (fun _ t -> f t)".
Extract Constant fold_term => "fun f -> Native.memoize tag (fun fold t -> f t (Stdlib.List.map fold (args t)))".

Extraction Inline is_held is_false valued lookup store fetch.

Extraction "kernel.ml" equip start advance finish kind_of.
