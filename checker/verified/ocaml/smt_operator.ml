(* SMT-LIB's and z3's operators, spelled in those of certificates. *)

open Fault
open Smt_sort

let node (sort : Smt_sort.t) (o : Kernel.operator) (vs : value list) : value =
  if List.exists (fun v -> v.is_open) vs then unknown sort
  else closed sort (Term.make o (List.map (fun v -> v.term) vs))

let integer (n : Z.t) : value = closed Int (Term.plain_number (Q.of_bigint n))
let truth (b : bool) : value = closed Bool (Term.truth b)
let widest (vs : value list) : Smt_sort.t = if List.for_all (fun v -> v.sort == Int) vs then Int else Real
let weight_if (c : value) (w : value) : value = require Bool c; node Int Ite [ c; w; integer Z.zero ]

let as_number (v : value) : value =
  if v.sort == Bool then weight_if v (integer Z.one) else (require Real v; v)

let as_integer (v : value) : value =
  let v = as_number v in
  require Int v;
  v

(* The arguments of [=] or [distinct], or the branches of an [ite], and their sort. *)
let alike (vs : value list) : Smt_sort.t * value list =
  if List.exists (fun v -> is_numeric v.sort) vs then
    let vs = List.map as_number vs in
    (widest vs, vs)
  else
    let sort = (List.hd vs).sort in
    List.iter (require sort) vs;
    (sort, vs)

(* {1 Choices} *)

let is_choice : Term.t -> bool =
  Native.memoize Kernel.tag @@ fun is_choice t ->
  match t with
  | Term (_, Ite, _ :: values) | Term (_, (Add | Sub | Mul | Divide | Div | Mod | Abs | ToReal | ToInt), values) ->
      (not (Term.is_constant t)) && List.for_all (fun v -> Term.is_constant v || is_choice v) values
  | _ -> false

let numeric_value (t : Term.t) : value =
  closed (match Kernel.kind_of t with Varying Int | Constant (Int, _) -> Int | _ -> Real) t

(* The condition of a choice's first [ite], and the choice with each branch in the place of that. *)
let rec branches (Term (_, o, arguments) : Term.t) : Term.t * Term.t * Term.t =
  let rec split passed = function
    | t :: rest when Term.is_constant t -> split (t :: passed) rest
    | ts ->
        let c, a, b = branches (List.hd ts) in
        let around t = Term.make o (List.rev_append passed (t :: List.tl ts)) in
        (c, around a, around b)
  in
  match (o, arguments) with Ite, [ c; a; b ] -> (c, a, b) | _ -> split [] arguments

(* Moves an operator into the branches of its choices, from argument [first] on, for as long as its
   arguments are not [linear]. *)
let lift ~(first : int) ~(linear : value list -> bool) (finish : value list -> value) (vs : value list) : value =
  let splits = ref 0 in
  let rec apply vs = if linear vs then finish vs else split 0 [] vs
  and split i passed = function
    | [] -> reject "a term is not linear"
    | v :: rest when i >= first && is_choice v.term ->
        incr splits;
        if !splits > 1 lsl 16 then reject "multiplying out the choices of a product is over the limit";
        let c, a, b = branches v.term in
        let results = List.map (fun branch -> apply (List.rev_append passed (numeric_value branch :: rest))) [ a; b ] in
        node (widest results) Ite (closed Bool c :: results)
    | v :: rest -> split (i + 1) (v :: passed) rest
  in
  apply vs

let varies (v : value) : bool = not (Term.is_constant v.term)
let constant (v : value) : Q.t = Option.get (Term.constant v.term)
let is_zero (v : value) : bool = Q.sign (constant v) = 0

let product (vs : value list) : value =
  let linear vs = List.exists (fun v -> v.is_open) vs || List.length (List.filter varies vs) <= 1 in
  lift ~first:0 ~linear (fun vs -> node (widest vs) Mul vs) vs

(* An operator whose arguments must be constant, from the one at [first] on. *)
let by_constants ?(first : int = 1) (sort : Smt_sort.t) (finish : value -> value list -> value) (vs : value list) :
    value =
  if List.exists (fun v -> v.is_open) vs then unknown sort
  else
    let linear vs = not (List.exists varies (List.filteri (fun i _ -> i >= first) vs)) in
    lift ~first ~linear (fun vs -> finish (List.hd vs) (List.tl vs)) vs

let divide (name : string) (sort : Smt_sort.t) (o : Kernel.operator) (a : value) (k : value) : value =
  if is_zero k then closed sort (Term.make Apply [ Term.symbol (name ^ "|0") (in_certificate sort); a.term ])
  else node sort o [ a; k ]

let real_quotient (a : value) (ks : value list) : value =
  if List.exists is_zero ks then List.fold_left (divide "/" Real Divide) a ks else node Real Divide (a :: ks)

let signed_remainder (a : value) (k : value) : value =
  let remainder = divide "mod" Int Mod a k in
  if Q.sign (constant k) < 0 then node Int Sub [ remainder ] else remainder

let power (a : value) (n : value) : value =
  let base = constant a and exponent = constant n in
  if not (Term.is_whole exponent) then reject "an exponent must be whole";
  if Q.sign base = 0 && Q.sign exponent <= 0 then reject "0 has no such power";
  if Z.numbits exponent.num > 63 then reject "an exponent is over the limit of 2^63";
  let bits = Int.max (Z.numbits base.num) (Z.numbits base.den) and times = Z.abs exponent.num in
  (* Only the parity of a large power of 0, 1 or -1 matters. *)
  let times = if bits = 1 && Z.numbits times > 1 then Z.of_int (if Z.is_odd times then 1 else 2) else times in
  if Z.gt (Z.mul times (Z.of_int bits)) (Z.of_int (1 lsl 26)) then raise Native.Number_too_large;
  let raised = Q.make (Z.pow base.num (Z.to_int times)) (Z.pow base.den (Z.to_int times)) in
  let sort = if Q.sign exponent >= 0 then widest [ a; n ] else Real in
  closed sort (Term.number (in_certificate sort) (if Q.sign exponent < 0 then Q.inv raised else raised))

(* {1 Operators by name} *)

let connective (o : Kernel.operator) (vs : value list) : value =
  List.iter (require Bool) vs;
  match (o, vs) with
  | (And | Or | Xor), [ v ] -> v
  | (And | Or), [] -> truth (o = And)
  | _ -> node Bool o vs

let sum : value list -> value = function [ v ] -> v | vs -> node (widest vs) Add vs

(* The least and the greatest number of arguments, and how the term is made. *)
let named : string -> (int * int * (value list -> value)) option =
  let on_numbers sort o vs = node sort o (List.map as_number vs) in
  let keeping_sort o vs = let vs = List.map as_number vs in node (widest vs) o vs in
  let on_integers finish vs = by_constants Int (List.fold_left finish) (List.map as_integer vs) in
  function
  | "not" -> Some (1, 1, connective Not)
  | "and" -> Some (0, max_int, connective And)
  | "or" -> Some (0, max_int, connective Or)
  | "xor" -> Some (1, max_int, connective Xor)
  | "=>" | "implies" -> Some (2, max_int, connective Implies)
  | "=" | "iff" -> Some (2, max_int, fun vs -> node Bool Equal (snd (alike vs)))
  | "distinct" -> Some (1, max_int, function [ _ ] -> truth true | vs -> node Bool Distinct (snd (alike vs)))
  | "ite" | "if" ->
      Some (3, 3, fun vs ->
          let c = List.hd vs and sort, both = alike (List.tl vs) in
          require Bool c;
          node sort Ite (c :: both))
  | "<=" -> Some (2, max_int, on_numbers Bool AtMost)
  | "<" -> Some (2, max_int, on_numbers Bool Less)
  | ">=" -> Some (2, max_int, on_numbers Bool AtLeast)
  | ">" -> Some (2, max_int, on_numbers Bool Greater)
  | "+" -> Some (1, max_int, function [ v ] when is_numeric v.sort -> v | vs -> keeping_sort Add vs)
  | "-" -> Some (1, max_int, keeping_sort Sub)
  | "*" -> Some (1, max_int, function [ v ] when is_numeric v.sort -> v | vs -> product (List.map as_number vs))
  | "/" -> Some (2, max_int, fun vs -> by_constants Real real_quotient (List.map as_number vs))
  | "div" -> Some (2, max_int, on_integers (divide "div" Int Div))
  | "mod" -> Some (2, 2, on_integers (divide "mod" Int Mod))
  | "rem" -> Some (2, 2, on_integers signed_remainder)
  | "^" ->
      Some (2, 2, fun vs -> let vs = List.map as_number vs in by_constants ~first:0 (widest vs)
        (List.fold_left power) vs)
  | "abs" -> Some (1, 1, keeping_sort Abs)
  | "to_real" -> Some (1, 1, on_numbers Real ToReal)
  | "to_int" -> Some (1, 1, on_numbers Int ToInt)
  | "is_int" -> Some (1, 1, on_numbers Bool IsInt)
  | _ -> None

let may_be_redefined : string -> bool = function
  | "abs" | "div" | "mod" | "to_real" | "to_int" | "is_int" | "implies" | "iff" | "if" | "rem" | "^" -> true
  | _ -> false

let whole_index : Sexp.t -> value = function
  | Word s when Sexp.is_digits (if s.[0] = '-' then Unicode.drop 1 s else s) -> integer (Z.of_string_base 10 s)
  | e -> Sexp.expected "a whole number" e

let pseudo_boolean (o : Kernel.operator) (bound : value) (weights : value list) (vs : value list) : value =
  if vs == [] || List.compare_lengths weights vs <> 0 then
    reject "this takes a weight for each argument, and at least one";
  node Bool o [ sum (List.map2 weight_if vs weights); bound ]

let divisible (sort, n : Kernel.sort * Q.t) : value list -> value = function
  | [ v ] when sort = Int && (Q.sign n > 0 || v.is_open) -> node Bool Divisible [ integer n.num; as_integer v ]
  | _ -> reject "divisible takes a positive numeral and one argument"

(* The function [(_ name indices…)]. *)
let indexed (name : string) (indices : Sexp.t list) : value list -> value =
  let wrong () = reject "%s has the wrong indices" name in
  let counting o ~is_weighted =
    match List.map whole_index indices with
    | [] -> wrong ()
    | k :: weights when is_weighted -> pseudo_boolean o k weights
    | k :: rest -> fun vs -> if rest != [] then wrong () else pseudo_boolean o k (List.map (fun _ -> integer Z.one) vs) vs
  in
  match (name, indices) with
  | "divisible", [ Word n ] when Sexp.is_digit n.[0] -> ( match Sexp.number n with Some n -> divisible n | None -> wrong ())
  | "at-most", _ -> counting AtMost ~is_weighted:false
  | "at-least", _ -> counting AtLeast ~is_weighted:false
  | "pble", _ -> counting AtMost ~is_weighted:true
  | "pbge", _ -> counting AtLeast ~is_weighted:true
  | "pbeq", _ -> counting Equal ~is_weighted:true
  | ("divisible" | "is"), _ -> wrong ()
  | _ -> unsupported "the indexed function %s is not supported" (Unicode.excerpt name)
