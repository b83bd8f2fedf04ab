(* The sorts of a script, and its terms with their sorts. *)

open Fault

(* For what a script may declare or define, but not use. *)
exception Unsupported of string

let unsupported (format : ('a, unit, string, 'b) format4) : 'a =
  Printf.ksprintf (fun cause -> raise (Unsupported cause)) format

(* The identity tells apart two sorts that have had one name. *)
type t = Bool | Int | Real | Declared of { identity : int } | Enumeration of { identity : int; size : int } | Foreign

(* The number of each constructor, by its enumeration and its name. *)
let constructors : (t * string, int) Hashtbl.t = Hashtbl.create 16

let in_certificate : t -> Kernel.sort = function
  | Bool -> Bool
  | Int | Enumeration _ -> Int
  | Real -> Real
  | Declared _ -> Element
  | Foreign -> unsupported "a sort of another theory is not supported"

let is_numeric (s : t) : bool = s == Int || s == Real
let fits ~(wanted : t) (s : t) : bool = s = wanted || (s == Int && wanted == Real)

(* While a [define-fun] is checked, a term that depends on a parameter is [is_open]: only its sort
   is known. *)
type value = { term : Term.t; sort : t; is_open : bool }

let closed (sort : t) (term : Term.t) : value = { term; sort; is_open = false }
let unknown (sort : t) : value = { term = Term.symbol "|parameter" (in_certificate sort); sort; is_open = true }

let describe : t -> string = function
  | Bool -> "Bool"
  | Int -> "Int"
  | Real -> "Real"
  | Declared _ -> "a declared sort"
  | Enumeration _ -> "an enumeration"
  | Foreign -> "a sort of another theory"

let require (wanted : t) (v : value) : unit =
  if not (fits ~wanted v.sort) then reject "sort error: expected %s, not %s" (describe wanted) (describe v.sort)

(* A symbol or an application. One of an enumeration of n is its remainder modulo n. *)
let uninterpreted (sort : t) (term : Term.t) : value =
  closed sort (match sort with Enumeration { size; _ } -> Term.make Mod [ term; Term.integer size ] | _ -> term)

let foreign_names : string list =
  [ "_"; "Array"; "String"; "RegLan"; "Seq"; "Set"; "RoundingMode"; "Float16"; "Float32"; "Float64"; "Float128" ]
