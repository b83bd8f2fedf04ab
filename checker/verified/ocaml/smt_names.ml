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

(* A name that lingers may be declared again. *)
type standing = Firm | Lingering

type 'a entry = { meaning : 'a; standing : standing }
type sort_former = { arity : int; form : Smt_sort.t list -> Smt_sort.t }

(* [signature] is the range and the domain of a declared function, and otherwise empty. *)
type callable =
  | Callable of { call : value list -> value; signature : Smt_sort.t list }
  | Set_aside of { why : string; is_constant : bool }

(* A name that lingers is supplanted if its old symbol and its new one could pass for one. *)
type history = { mutable has_supplanted : bool; mutable has_used_lingering : bool; mutable has_defined : bool }

type t = {
  history : history;
  constants : value entry list Table.t; (* of different sorts *)
  functions : callable entry Table.t;
  sorts : sort_former entry Table.t;
  are_global : bool;
}

let empty () : t =
  { history = { has_supplanted = false; has_used_lingering = false; has_defined = false };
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

let entries (names : t) (name : string) : value entry list = Option.value (Table.find name names.constants) ~default:[]
let use_constants (names : t) (name : string) : value list = List.map (use names) (entries names name)
let is_firm_constant (names : t) (name : string) : bool = List.exists stays (entries names name)

let firm_function (names : t) (name : string) : callable option =
  match Table.find name names.functions with Some e when stays e -> Some e.meaning | _ -> None

(* [fresh] is None for a name that is set aside. *)
let supplants (fresh : value option) ({ meaning = old; _ } : value entry) : bool =
  match fresh with Some v -> v.term != old.term || v.sort <> old.sort | None -> true

let note_definition (names : t) : unit = names.history.has_defined <- true

(* Whether a variable may take the place of [old] because nothing can hold that any more. *)
let is_forgotten ({ history; _ } : t) (old : value entry list) (fresh : value option) : bool =
  let is_plain (v : value) = v.sort = Bool || is_numeric v.sort in
  match (old, fresh) with
  | [ { meaning; _ } ], Some v -> is_plain meaning && is_plain v && not (history.has_defined || history.has_used_lingering)
  | _ -> false

(* Gives a name that no firm constant has to [fresh], or to none. *)
let claim_constant (names : t) (name : string) (fresh : value option) : t =
  let old = entries names name in
  let is_set_aside = match firm_function names name with Some (Set_aside f) -> f.is_constant | _ -> false in
  if name = "true" || name = "false" || is_set_aside || List.exists stays old then taken name;
  if List.exists (supplants fresh) old && not (is_forgotten names old fresh) then supplant names;
  let entries = List.map (fun meaning -> { meaning; standing = Firm }) (Option.to_list fresh) in
  { names with constants = Table.add name entries names.constants }

(* For a variable or a constructor, which may share its name with constants of other sorts. [make]
   gets the name of the symbol, which then differs. *)
let add_constant (names : t) (name : string) (make : string -> value) : t =
  match List.filter stays (entries names name) with
  | [] -> claim_constant names name (Some (make name))
  | others ->
      let v = make (Printf.sprintf "%s|%d" name (List.length others + 1)) in
      if List.exists (fun other -> other.meaning.sort = v.sort) others then taken name;
      { names with constants = Table.add name ({ meaning = v; standing = Firm } :: others) names.constants }

let is_operator (name : string) : bool = Option.is_some (Smt_operator.named name)
let is_reserved (name : string) : bool = is_operator name && not (Smt_operator.may_be_redefined name)

let add_to (table : 'a entry Table.t) (name : string) (meaning : 'a) : 'a entry Table.t =
  match Table.find name table with
  | Some old when stays old -> taken name
  | _ -> Table.add name { meaning; standing = Firm } table

let add_function (names : t) (name : string) (f : callable) : t =
  let signature = function Callable f -> f.signature | Set_aside _ -> [] in
  if is_reserved name then taken name;
  (match Table.find name names.functions with
  | Some { meaning = old; standing = Lingering } when signature old <> [] && signature old <> signature f -> supplant names
  | _ -> ());
  { names with functions = add_to names.functions name f }

let set_aside (names : t) (name : string) ~(is_constant : bool) (why : string) : t =
  let lingers = List.exists (fun e -> not (stays e)) (entries names name) in
  let why = Printf.sprintf "%s cannot be used: %s" (Unicode.excerpt name) why in
  add_function (if is_constant || lingers then claim_constant names name None else names) name (Set_aside { why; is_constant })

let add_sort (names : t) (name : string) (former : sort_former) : t =
  if List.mem name [ "Bool"; "Int"; "Real" ] then taken name;
  { names with sorts = add_to names.sorts name former }

let variable (names : t) (name : string) : Kernel.symbol option =
  entries names (List.hd (String.split_on_char '|' name))
  |> List.find_map (fun { meaning = v; _ } ->
         match (v.term, v.sort) with
         | (Term (_, Symbol symbol, _), _ | Term (_, Mod, Term (_, Symbol symbol, _) :: _), Enumeration _)
           when symbol.name = name -> Some symbol
         | _ -> None)

(* After [reset-assertions]. *)
let linger (names : t) : t =
  let age has_own_meaning name e = if has_own_meaning name then None else Some { e with standing = Lingering } in
  let is_term name = is_operator name || (String.length name > 1 && name.[0] = '-' && Sexp.is_digit name.[1]) in
  names.history.has_used_lingering <- false;
  { names with
    constants = Table.filter_map (fun name es -> Some (List.filter_map (age is_term name) es)) names.constants;
    functions = Table.filter_map (age is_term) names.functions;
    sorts = Table.filter_map (age (fun name -> List.mem name foreign_names)) names.sorts }

(* [parameters] are those of the [define-sort] that is being expanded. *)
let rec sort ?(parameters : (string * Smt_sort.t) list = []) (names : t) (e : Sexp.t) : Smt_sort.t =
  let head, arguments = match e with List (head :: rest) -> (head, rest) | _ -> (e, []) in
  let name = Sexp.name head in
  let wrong_count arity = reject "the sort %s takes %d arguments" (Unicode.excerpt name) arity in
  let plain (sort : Smt_sort.t) = if head == e then sort else if sort = Bool || is_numeric sort then wrong_count 0 else Foreign in
  match (List.assoc_opt name parameters, name, Table.find name names.sorts) with
  | Some sort, _, _ -> if head == e then sort else wrong_count 0
  | None, "Bool", _ -> plain Bool
  | None, "Int", _ -> plain Int
  | None, "Real", _ -> plain Real
  | None, _, Some { meaning = { arity = 0; form }; _ } -> plain (form [])
  | None, _, Some { meaning = { arity; form }; _ } ->
      if List.length arguments <> arity then wrong_count arity else form (List.map (sort ~parameters names) arguments)
  | None, _, None -> if List.mem name foreign_names then Foreign else reject "unknown sort %s" (Unicode.excerpt name)
