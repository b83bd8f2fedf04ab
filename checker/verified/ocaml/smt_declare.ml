(* The commands that declare and define names. *)

open Fault
open Smt_sort
module Names = Smt_names

let fresh_identity : unit -> int =
  let last = ref 0 in
  fun () -> incr last; !last

let plain (sort : Smt_sort.t) : Names.sort_former = { arity = 0; form = (fun _ -> sort) }
let foreign (arity : int) : Names.sort_former = { arity; form = (fun _ -> Foreign) }

let arity (e : Sexp.t) : int =
  let n = Sexp.numeral e in
  if Z.fits_int n then Z.to_int n else reject "a sort cannot have so many parameters"

let check_arguments (domain : Smt_sort.t list) (vs : value list) : unit =
  if List.compare_lengths domain vs <> 0 then reject "a function gets the wrong number of arguments";
  List.iter2 require domain vs

let declare (names : Names.t) (name : string) (domain : Sexp.t list) (range : Sexp.t) : Names.t =
  let domain = List.map (Names.sort names) domain and range = Names.sort names range in
  if List.mem Foreign (range :: domain) then Names.set_aside names name ~is_constant:(domain = []) "its sort is not supported"
  else if domain = [] then
    Names.add_constant names name (fun name -> uninterpreted range (Term.symbol name (in_certificate range)))
  else
    let call vs =
      check_arguments domain vs;
      let application = Smt_operator.node range Apply (closed range (Term.symbol name (in_certificate range)) :: vs) in
      if application.is_open then application else uninterpreted range application.term
    in
    Names.add_function names name (Callable { call; signature = range :: domain })

(* The body is read again at each new list of arguments, under the names of its definition. *)
let macro (names : Names.t) (parameters : (string * Smt_sort.t) list) (range : Smt_sort.t) (body : Sexp.t) :
    value list -> value =
  let expansions = Hashtbl.create 1 in
  fun vs ->
    check_arguments (List.map snd parameters) vs;
    let key = String.concat " " (List.map (fun v -> string_of_int (Kernel.tag v.term)) vs) in
    match Hashtbl.find_opt expansions key with
    | Some v -> v
    | None when List.exists (fun v -> v.is_open) vs -> unknown range
    | None ->
        let v = Smt_term.value { names } (Smt_term.bind Names.Table.empty (List.combine (List.map fst parameters) vs)) body in
        Hashtbl.add expansions key v;
        v

(* [rest] should be the sort and the body. *)
let define (names : Names.t) (name : string) (parameters : Sexp.t list) (rest : Sexp.t list) : Names.t =
  let context : Smt_term.context = { names } and is_constant = parameters == [] in
  let part n = match List.nth_opt rest n with Some e -> e | None -> reject "a definition needs a sort and a body" in
  Names.note_definition names;
  try
    let parameters = List.map (Smt_term.named_pair (Smt_term.usable_sort names)) parameters in
    let bound = Smt_term.bind Names.Table.empty (List.map (fun (name, sort) -> (name, unknown sort)) parameters) in
    let range = Smt_term.usable_sort names (part 0) in
    let v = Smt_term.value context bound (part 1) in
    Sexp.nothing_more "the definition" (List.tl (List.tl rest));
    require range v;
    if is_constant then Names.claim_constant context.names name (Some v)
    else Names.add_function context.names name (Callable { call = macro names parameters range (part 1); signature = [] })
  with Unsupported why -> Names.set_aside context.names name ~is_constant why

let define_sort (names : Names.t) (name : string) (parameters : string list) (body : Sexp.t) : Names.t =
  if List.compare_lengths (List.sort_uniq String.compare parameters) parameters <> 0 then
    reject "a parameter is listed twice";
  let expansions = Hashtbl.create 1 in
  let form sorts =
    if not (Hashtbl.mem expansions sorts) then
      Hashtbl.add expansions sorts (Names.sort ~parameters:(List.combine parameters sorts) names body);
    Hashtbl.find expansions sorts
  in
  ignore (form (List.map (fun _ -> Foreign) parameters));
  Names.add_sort names name { arity = List.length parameters; form }

let datatype (names : Names.t) (name : Sexp.t) (arity : int) (body : Sexp.t list) : Names.t =
  let name = Sexp.name name in
  let is_generic, constructors =
    match body with
    | [ Word "par"; List _; List constructors ] -> (true, constructors)
    | Word "par" :: _ -> reject "the par is malformed"
    | constructors -> (false, constructors)
  in
  let selector : Sexp.t -> string = function List (name :: _) -> Sexp.name name | e -> Sexp.expected "a selector" e in
  let spellings : Sexp.t -> string list = function
    | List (name :: fields) -> Sexp.name name :: List.map selector fields
    | name -> [ Sexp.name name ]
  in
  let members = List.concat_map spellings constructors in
  if arity = 0 && (not is_generic) && members <> [] && List.compare_lengths members constructors = 0 then
    let sort = Enumeration { identity = fresh_identity (); size = List.length members } in
    let add (names, k) name =
      Hashtbl.replace Smt_sort.constructors (sort, name) k;
      (Names.add_constant names name (fun _ -> closed sort (Term.integer k)), k + 1)
    in
    fst (List.fold_left add (Names.add_sort names name (plain sort), 0) members)
  else
    let add names member =
      match Names.firm_function names member with
      | Some (Set_aside _) -> names
      | _ -> Names.set_aside names member ~is_constant:false "its datatype is no enumeration"
    in
    List.fold_left add (Names.add_sort names name (foreign arity)) members

let datatypes (names : Names.t) (heads : Sexp.t list) (bodies : Sexp.t list) : Names.t =
  match heads with
  | List _ :: _ ->
      if List.compare_lengths heads bodies <> 0 then reject "each datatype needs one list of constructors";
      let add names (head : Sexp.t) body =
        match head with
        | List [ name; count ] -> datatype names name (arity count) (Sexp.list body)
        | e -> Sexp.expected "a name and a number of parameters" e
      in
      List.fold_left2 add names heads bodies
  | parameters ->
      let arity = List.length (List.map Sexp.name parameters) in
      let add names : Sexp.t -> Names.t = function
        | List (name :: constructors) -> datatype names name arity constructors
        | e -> Sexp.expected "a datatype" e
      in
      List.fold_left add names bodies

let recursive (names : Names.t) : Sexp.t -> Names.t = function
  | List (name :: List parameters :: _) ->
      Names.set_aside names (Sexp.name name) ~is_constant:(parameters == []) "it is recursive"
  | e -> Sexp.expected "a name, parameters and a sort" e

(* None if the command is no declaration, or is malformed. *)
let command (names : Names.t) (command : string) (arguments : Sexp.t list) : Names.t option =
  match (command, arguments) with
  | "declare-const", [ x; sort ] -> Some (declare names (Sexp.name x) [] sort)
  | "declare-fun", [ f; List domain; range ] -> Some (declare names (Sexp.name f) domain range)
  | "define-const", x :: rest -> Some (define names (Sexp.name x) [] rest)
  | "define-fun", f :: List parameters :: rest -> Some (define names (Sexp.name f) parameters rest)
  | "define-fun-rec", _ -> Some (recursive names (List arguments))
  | "define-funs-rec", List heads :: _ -> Some (List.fold_left recursive names heads)
  | "declare-sort", s :: (([] | [ _ ]) as count) ->
      let count = Option.fold ~none:0 ~some:arity (List.nth_opt count 0) in
      let former = if count = 0 then plain (Declared { identity = fresh_identity () }) else foreign count in
      Some (Names.add_sort names (Sexp.name s) former)
  | "define-sort", [ s; List parameters; body ] ->
      Some (define_sort names (Sexp.name s) (List.map Sexp.name parameters) body)
  | "declare-datatype", [ name; List body ] -> Some (datatype names name 0 body)
  | "declare-datatypes", [ List heads; List bodies ] -> Some (datatypes names heads bodies)
  | _ -> None
