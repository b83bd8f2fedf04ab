(* From the S-expression of a term to its value. *)

open Fault
open Smt_sort
module Table = Smt_names.Table

(* [:named] adds to [names], but not while a call of a [define-fun] is expanded. *)
type context = { mutable names : Smt_names.t; is_expansion : bool }

let usable : Smt_names.constant -> value = function
  | Variable (_, v) | Constructor v | Definition v -> v
  | Unusable why -> raise (Unsupported why)

let number (word : string) : value option =
  Sexp.number word
  |> Option.map (fun ((sort : Kernel.sort), q) -> closed (if sort = Int then Int else Real) (Term.number sort q))

let atom (c : context) (bound : value Table.t) (e : Sexp.t) : value =
  let literal () =
    match e with
    | Word word ->
        Sexp.check_suffix word
          ~is_variable:(fun name -> Option.is_some (Table.find name bound) || Smt_names.is_firm_constant c.names name);
        number word
    | _ -> None
  in
  match Sexp.symbol e with
  | None -> ( match literal () with Some v -> v | None -> Sexp.expected "a term" e)
  | Some name -> (
      match Table.find name bound with
      | Some v -> v
      | None -> (
          match (Smt_names.use_constants c.names name, name) with
          | [ constant ], _ -> usable constant
          | _ :: _, _ -> reject "%s has several sorts, so it needs 'as'" (Sexp.describe e)
          | [], ("true" | "and") -> Smt_operator.truth true
          | [], ("false" | "or") -> Smt_operator.truth false
          | [], _ -> ( match literal () with Some v -> v | None -> reject "%s is not declared" (Sexp.describe e))))

let tester (name : string) : value list -> value = function
  | [ v ] when Hashtbl.mem constructors (v.sort, name) ->
      Smt_operator.node Bool Equal [ v; closed v.sort (Term.integer (Hashtbl.find constructors (v.sort, name))) ]
  | _ -> reject "the test of %s takes one term of that constructor's sort" (Unicode.excerpt name)

let callee (c : context) : Sexp.t -> value list -> value = function
  | List [ Word "_"; Word "is"; k ] -> tester (Sexp.name k)
  | List (Word "_" :: name :: indices) -> Smt_operator.indexed (Sexp.name name) indices
  | e -> (
      let name = Sexp.name e in
      match (Table.find name c.names.functions, Smt_operator.named name) with
      | Some f, _ -> (Smt_names.use c.names f).call
      | None, Some (least, most, make) ->
          fun vs ->
            let count = List.length vs in
            if count < least || count > most then reject "%s does not take %d arguments" name count;
            make vs
      | None, None when String.starts_with ~prefix:"is-" name -> tester (Unicode.drop 3 name)
      | None, None -> reject "the function %s is not declared" (Sexp.describe e))

let rec annotate (c : context) (v : value) : Sexp.t list -> unit = function
  | [] -> ()
  | Word ":named" :: rest ->
      let name = match rest with e :: _ -> Sexp.name e | [] -> reject ":named needs a name" in
      if not c.is_expansion then (
        if v.is_open then reject "a term that depends on a parameter cannot be named";
        c.names <- Smt_names.add_constant c.names name (fun _ -> Definition v));
      annotate c v (List.tl rest)
  | key :: _ when not (Sexp.is_keyword key) -> Sexp.expected "a keyword" key
  | _ :: next :: rest when not (Sexp.is_keyword next) -> annotate c v rest
  | _ :: rest -> annotate c v rest

let bind (bound : value Table.t) (bindings : (string * value) list) : value Table.t =
  if List.compare_lengths (List.sort_uniq String.compare (List.map fst bindings)) bindings <> 0 then
    reject "a name is bound twice in one list";
  List.fold_left (fun bound (name, v) -> Table.add name v bound) bound bindings

(* Arguments are read from left to right, since one may name a term for the next. *)
let rec value (c : context) (bound : value Table.t) : Sexp.t -> value = function
  | List [ Word "let"; List bindings; body ] ->
      let binding : Sexp.t -> string * value = function
        | List [ name; e ] -> (Sexp.name name, value c bound e)
        | e -> Sexp.expected "a name and a term" e
      in
      value c (bind bound (List.map binding bindings)) body
  | List (Word "!" :: e :: attributes) ->
      let v = value c bound e in
      annotate c v attributes;
      v
  | List [ Word "as"; e; sort ] -> (
      let wanted = Smt_names.sort c.names sort in
      match Sexp.symbol e with
      | Some name when Option.is_none (Table.find name bound) && List.length (Smt_names.constants c.names name) > 1 -> (
          match List.find_opt (fun k -> Smt_names.sort_of k = wanted) (Smt_names.use_constants c.names name) with
          | Some constant -> usable constant
          | None -> reject "no constant %s has that sort" (Sexp.describe e))
      | _ ->
          ignore (in_certificate wanted);
          let v = value c bound e in
          require wanted v;
          v)
  | List (Word (("let" | "!" | "as") as word) :: _) -> reject "the %s is malformed" word
  | List (Word (("forall" | "exists" | "match" | "lambda" | "_") as word) :: _) ->
      unsupported "%s is not supported" word
  | List (head :: arguments) ->
      let call = callee c head in
      call (List.map (value c bound) arguments)
  | e -> atom c bound e

let of_sort (wanted : Smt_sort.t) (c : context) (e : Sexp.t) : Term.t =
  let v = value c Table.empty e in
  require wanted v;
  v.term
