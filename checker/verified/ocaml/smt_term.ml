(* From the S-expression of a term to its value. *)

open Fault
open Smt_sort
module Table = Smt_names.Table

(* [:named] adds to [names]. *)
type context = { mutable names : Smt_names.t }

let number (word : string) : value option =
  Sexp.number word
  |> Option.map (fun ((sort : Kernel.sort), q) -> closed (if sort = Int then Int else Real) (Term.number sort q))

(* What a word may stand for: several constants, if they share its name. *)
let meanings (c : context) (bound : value Table.t) (e : Sexp.t) : value list =
  let literal () =
    match e with
    | Word word ->
        Sexp.check_suffix word
          ~is_variable:(fun name -> Option.is_some (Table.find name bound) || Smt_names.is_firm_constant c.names name);
        number word
    | _ -> None
  in
  match Sexp.symbol e with
  | None -> ( match literal () with Some v -> [ v ] | None -> Sexp.expected "a term" e)
  | Some name -> (
      match Table.find name bound with
      | Some v -> [ v ]
      | None -> (
          match Smt_names.use_constants c.names name with
          | _ :: _ as constants -> constants
          | [] -> (
              match (name, Table.find name c.names.functions) with
              | ("true" | "and"), _ -> [ Smt_operator.truth true ]
              | ("false" | "or"), _ -> [ Smt_operator.truth false ]
              | _, Some { meaning = Set_aside { why; _ }; _ } -> raise (Unsupported why)
              | _, Some _ -> reject "the function %s needs arguments" (Sexp.describe e)
              | _, None -> ( match literal () with Some v -> [ v ] | None -> reject "%s is not declared" (Sexp.describe e)))))

let tester (name : string) : value list -> value = function
  | [ v ] when Hashtbl.mem constructors (v.sort, name) ->
      Smt_operator.node Bool Equal [ v; closed v.sort (Term.integer (Hashtbl.find constructors (v.sort, name))) ]
  | _ -> reject "the test of %s takes one term of that constructor's sort" (Unicode.excerpt name)

let callee (c : context) (bound : value Table.t) : Sexp.t -> value list -> value = function
  | List [ Word "_"; Word "is"; k ] -> tester (Sexp.name k)
  | List (Word "_" :: Word name :: indices) -> Smt_operator.indexed name indices
  | List _ -> unsupported "this function is not supported"
  | e -> (
      let name = Sexp.name e in
      match (Table.find name c.names.functions, Smt_operator.named name) with
      | Some { meaning = Set_aside { why; _ }; _ }, _ -> raise (Unsupported why)
      | Some ({ meaning = Callable { call; _ }; _ } as f), _ -> fun vs -> ignore (Smt_names.use c.names f); call vs
      | None, Some (least, most, make) ->
          fun vs ->
            let count = List.length vs in
            if count < least || count > most then reject "%s does not take %d arguments" name count;
            make vs
      | None, None when Option.is_some (Table.find name bound) || Smt_names.entries c.names name != [] ->
          reject "%s is not a function" (Sexp.describe e)
      | None, None when String.starts_with ~prefix:"is-" name -> tester (Unicode.drop 3 name)
      | None, None -> reject "the function %s is not declared" (Sexp.describe e))

let rec annotate (c : context) (bound : value Table.t) (v : value) : Sexp.t list -> unit = function
  | [] -> ()
  | Word ":named" :: rest ->
      let name = match rest with e :: _ -> Sexp.name e | [] -> reject ":named needs a name" in
      if v.is_open then reject "a term that depends on a parameter cannot be named";
      if Option.is_some (Table.find name bound) then Smt_names.taken name;
      Smt_names.note_definition c.names;
      c.names <- Smt_names.claim_constant c.names name (Some v);
      annotate c bound v (List.tl rest)
  | key :: _ when not (Sexp.is_keyword key) -> Sexp.expected "a keyword" key
  | _ :: next :: rest when not (Sexp.is_keyword next) -> annotate c bound v rest
  | _ :: rest -> annotate c bound v rest

let usable_sort (names : Smt_names.t) (e : Sexp.t) : Smt_sort.t =
  let sort = Smt_names.sort names e in
  ignore (in_certificate sort);
  sort

(* Reads a list that should hold a name and one thing more. *)
let named_pair (read : Sexp.t -> 'a) : Sexp.t -> string * 'a = function
  | List (name :: e :: rest) ->
      let name = Sexp.name name in
      let x = read e in
      Sexp.nothing_more "a binding" rest;
      (name, x)
  | e -> Sexp.expected "a name and its term or sort" e

let bind (bound : value Table.t) (bindings : (string * value) list) : value Table.t =
  if List.compare_lengths (List.sort_uniq String.compare (List.map fst bindings)) bindings <> 0 then
    reject "a name is bound twice in one list";
  List.fold_left (fun bound (name, v) -> Table.add name v bound) bound bindings

(* A term is read from left to right, since one part may name a term for the next, and nothing is a
   fault after what is unsupported. *)
let rec value (c : context) (bound : value Table.t) : Sexp.t -> value = function
  | List (Word "let" :: List bindings :: rest) -> (
      let bound = bind bound (List.map (named_pair (value c bound)) bindings) in
      match rest with
      | [] -> reject "the let has no body"
      | [ body ] -> value c bound body
      | body :: extra :: _ -> ignore (value c bound body); Sexp.expected "the end of the let" extra)
  | List (Word "!" :: e :: attributes) ->
      let v = value c bound e in
      annotate c bound v attributes;
      v
  | List (Word "as" :: e :: rest) -> (
      let choices = match e with List _ -> [ value c bound e ] | _ -> meanings c bound e in
      let wanted = match rest with sort :: _ -> usable_sort c.names sort | [] -> reject "the as has no sort" in
      Sexp.nothing_more "the as" (List.tl rest);
      match (choices, List.find_opt (fun v -> v.sort = wanted) choices) with
      | [ v ], _ | _, Some v -> require wanted v; v
      | _, None -> reject "no constant %s has that sort" (Sexp.describe e))
  | List (Word (("let" | "!" | "as") as word) :: _) -> reject "the %s is malformed" word
  | List (Word (("forall" | "exists" | "match" | "lambda" | "_") as word) :: _) ->
      unsupported "%s is not supported" word
  | List (head :: arguments) ->
      let call = callee c bound head in
      call (List.map (value c bound) arguments)
  | e -> ( match meanings c bound e with [ v ] -> v | _ -> reject "%s has several sorts, so it needs 'as'" (Sexp.describe e))

let of_sort (wanted : Smt_sort.t) (c : context) (e : Sexp.t) : Term.t =
  let v = value c Table.empty e in
  require wanted v;
  v.term
