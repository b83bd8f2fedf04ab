(* What the names of a script stand for. A [pop] or a [define-fun] keeps an earlier state. *)

open Fault
open Smt_sort

(* Names are compared by hash first, since those of generated scripts share long prefixes. *)
module Table = struct
  module By_hash = Map.Make (Int)

  type 'a t = (string * 'a) list By_hash.t

  let empty : 'a t = By_hash.empty
  let bucket (hash : int) (t : 'a t) : (string * 'a) list = Option.value (By_hash.find_opt hash t) ~default:[]

  let find (name : string) (t : 'a t) : 'a option =
    List.find_map (fun (key, a) -> if String.equal key name then Some a else None) (bucket (Hashtbl.hash name) t)

  let add (name : string) (a : 'a) (t : 'a t) : 'a t =
    let hash = Hashtbl.hash name in
    By_hash.add hash ((name, a) :: List.remove_assoc name (bucket hash t)) t

  let filter_map (f : string -> 'a -> 'a option) : 'a t -> 'a t =
    By_hash.map (List.filter_map (fun (name, a) -> Option.map (fun a -> (name, a)) (f name a)))
end

(* A name that lingers may be declared again. The constructors and selectors of datatypes that are
   no enumerations may share names, and a constant hides such a constructor. *)
type standing = Firm | Lingering | Of_datatype

type 'a entry = { meaning : 'a; standing : standing }

type constant =
  | Variable of Kernel.symbol * value
  | Constructor of value
  | Definition of value
  | Unusable of string (* and why *)

(* The parameters of an [Opaque] sort are not read, since nothing of that sort can be used. *)
type sort_former = Opaque | Former of { arity : int; form : Smt_sort.t list -> Smt_sort.t }

(* [signature] is the range and the domain of a declared function, and otherwise empty. *)
type callable = { call : value list -> value; signature : Smt_sort.t list }

(* A name that lingers is supplanted if its old symbol and its new one could pass for one. *)
type history = { mutable has_supplanted : bool; mutable has_used_lingering : bool }

type t = {
  history : history;
  constants : constant entry list Table.t; (* of different sorts *)
  functions : callable entry Table.t;
  sorts : sort_former entry Table.t;
  are_global : bool;
}

let empty () : t =
  { history = { has_supplanted = false; has_used_lingering = false };
    constants = Table.empty; functions = Table.empty; sorts = Table.empty; are_global = false }

let check_history ({ history; _ } : t) : unit =
  if history.has_supplanted && history.has_used_lingering then
    reject "a name from before reset-assertions is used, and one is declared again with another meaning"

let supplant (names : t) : unit = names.history.has_supplanted <- true; check_history names

let use (names : t) (e : 'a entry) : 'a =
  if e.standing = Lingering then (names.history.has_used_lingering <- true; check_history names);
  e.meaning

let stays (e : 'a entry) : bool = e.standing = Firm
let taken (name : string) : 'a = reject "%s is already declared, or built in" (Unicode.excerpt name)

let entries (names : t) (name : string) : constant entry list =
  Option.value (Table.find name names.constants) ~default:[]

let constants (names : t) (name : string) : constant list = List.map (fun e -> e.meaning) (entries names name)
let use_constants (names : t) (name : string) : constant list = List.map (use names) (entries names name)
let is_firm_constant (names : t) (name : string) : bool = List.exists stays (entries names name)

let sort_of : constant -> Smt_sort.t = function
  | Variable (_, v) | Constructor v | Definition v -> v.sort
  | Unusable _ -> Foreign

let supplants ~(is_one_of_several : bool) (fresh : constant) (old : constant entry) : bool =
  let is_abstract v = not (v.sort = Bool || is_numeric v.sort) in
  match (fresh, old.meaning) with
  | (Variable (_, v) | Constructor v | Definition v), (Variable (_, w) | Constructor w | Definition w) ->
      old.standing = Lingering
      && (v.term != w.term || v.sort <> w.sort)
      && (is_one_of_several || is_abstract v || is_abstract w)
  | _ -> false

(* [make] gets the name of the symbol, which differs for a second constant of one name. *)
let add_constant (names : t) (name : string) (make : string -> constant) : t =
  let others = List.filter stays (entries names name) in
  let constant = make (if others == [] then name else Printf.sprintf "%s|%d" name (List.length others + 1)) in
  let clashes other =
    match (constant, other.meaning) with
    | (Definition _ | Unusable _), _ | _, Unusable _ -> true
    | _ -> sort_of other.meaning = sort_of constant
  in
  if name = "true" || name = "false" || List.exists clashes others then taken name;
  let old = entries names name in
  if List.exists (supplants ~is_one_of_several:(List.length old > 1) constant) old then supplant names;
  { names with constants = Table.add name ({ meaning = constant; standing = Firm } :: others) names.constants }

let is_operator (name : string) : bool = Option.is_some (Smt_operator.named name)
let is_reserved (name : string) : bool = is_operator name && not (Smt_operator.may_be_redefined name)

let add_unusable_constructor (names : t) (name : string) (why : string) : t =
  if name = "true" || name = "false" || is_reserved name then taken name;
  if is_firm_constant names name then names
  else { names with constants = Table.add name [ { meaning = Unusable why; standing = Of_datatype } ] names.constants }

let add_to (table : 'a entry Table.t) (name : string) (e : 'a entry) : 'a entry Table.t =
  match Table.find name table with
  | Some old when stays old || (old.standing = Of_datatype && stays e) -> taken name
  | _ -> Table.add name e table

let add_function ?(standing : standing = Firm) ?(signature : Smt_sort.t list = []) (names : t) (name : string)
    (call : value list -> value) : t =
  if is_reserved name then taken name;
  (match Table.find name names.functions with
  | Some { meaning = old; standing = Lingering } when old.signature <> [] && old.signature <> signature -> supplant names
  | _ -> ());
  { names with functions = add_to names.functions name { meaning = { call; signature }; standing } }

let add_sort (names : t) (name : string) (former : sort_former) : t =
  if List.mem name [ "Bool"; "Int"; "Real" ] then taken name;
  { names with sorts = add_to names.sorts name { meaning = former; standing = Firm } }

let variable (names : t) (name : string) : Kernel.symbol option =
  constants names (List.hd (String.split_on_char '|' name))
  |> List.find_map (function Variable (symbol, _) when symbol.name = name -> Some symbol | _ -> None)

(* After [reset-assertions]. *)
let linger (names : t) : t =
  let age has_own_meaning name e = if has_own_meaning name then None else Some { e with standing = Lingering } in
  let is_term name = name = "and" || name = "or" || Option.is_some (try Sexp.number name with Rejected _ -> None) in
  names.history.has_used_lingering <- false;
  { names with
    constants = Table.filter_map (fun name es -> Some (List.filter_map (age is_term name) es)) names.constants;
    functions = Table.filter_map (age is_operator) names.functions;
    sorts = Table.filter_map (age (fun name -> List.mem name foreign_names)) names.sorts }

(* [parameters] are those of the [define-sort] that is being expanded. *)
let rec sort ?(parameters : (string * Smt_sort.t) list = []) (names : t) (e : Sexp.t) : Smt_sort.t =
  let head, arguments = match e with List (head :: rest) -> (head, rest) | _ -> (e, []) in
  match (Sexp.name head, arguments) with
  | "_", _ :: _ -> Foreign
  | name, [] when List.mem_assoc name parameters -> List.assoc name parameters
  | "Bool", _ when head == e -> Bool
  | "Int", _ when head == e -> Int
  | "Real", _ when head == e -> Real
  | name, _ -> (
      match Table.find name names.sorts with
      | Some { meaning = Opaque; _ } -> Foreign
      | Some { meaning = Former { arity; form }; _ } ->
          if List.length arguments <> arity then reject "the sort %s takes %d arguments" (Unicode.excerpt name) arity;
          form (List.map (sort ~parameters names) arguments)
      | None -> if List.mem name foreign_names then Foreign else reject "unknown sort %s" (Unicode.excerpt name))
