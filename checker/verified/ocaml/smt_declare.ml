(* The commands that declare and define names. *)

open Fault
open Smt_sort
module Names = Smt_names

let fresh_identity : unit -> int =
  let last = ref 0 in
  fun () -> incr last; !last

let plain (sort : Smt_sort.t) : Names.sort_former = Former { arity = 0; form = (fun _ -> sort) }
let foreign (arity : int) : Names.sort_former = Former { arity; form = (fun _ -> Foreign) }

let arity (e : Sexp.t) : int =
  let n = Sexp.numeral e in
  if Z.fits_int n then Z.to_int n else reject "a sort cannot have so many parameters"

let unusable (names : Names.t) (name : string) ~(is_function : bool) (why : string) : Names.t =
  let why = Printf.sprintf "%s cannot be used: %s" (Unicode.excerpt name) why in
  if is_function then Names.add_function names name (fun _ -> raise (Unsupported why))
  else Names.add_constant names name (fun _ -> Unusable why)

let check_arguments (domain : Smt_sort.t list) (vs : value list) : unit =
  if List.compare_lengths domain vs <> 0 then reject "a function gets the wrong number of arguments";
  List.iter2 require domain vs

let declare (names : Names.t) (name : string) (domain : Sexp.t list) (range : Sexp.t) : Names.t =
  let domain = List.map (Names.sort names) domain and range = Names.sort names range in
  if List.mem Foreign (range :: domain) then unusable names name ~is_function:(domain <> []) "its sort is not supported"
  else if domain = [] then
    Names.add_constant names name @@ fun name ->
    let symbol : Kernel.symbol = { name; range = in_certificate range } in
    Variable (symbol, uninterpreted range (Term.make (Symbol symbol) []))
  else
    Names.add_function ~signature:(range :: domain) names name @@ fun vs ->
    check_arguments domain vs;
    let application = Smt_operator.node range Apply (closed range (Term.symbol name (in_certificate range)) :: vs) in
    if application.is_open then application else uninterpreted range application.term

(* The body is read again at each new list of arguments, under the names of its definition. *)
let macro (names : Names.t) (parameters : (string * Smt_sort.t) list) (range : Smt_sort.t) (body : Sexp.t) :
    value list -> value =
  let context : Smt_term.context = { names; is_expansion = true } and expansions = Hashtbl.create 1 in
  fun vs ->
    check_arguments (List.map snd parameters) vs;
    let key = String.concat " " (List.map (fun v -> string_of_int (Kernel.tag v.term)) vs) in
    match Hashtbl.find_opt expansions key with
    | Some v -> v
    | None when List.exists (fun v -> v.is_open) vs -> unknown range
    | None ->
        let v =
          Smt_term.value context (Smt_term.bind Names.Table.empty (List.combine (List.map fst parameters) vs)) body
        in
        Hashtbl.add expansions key v;
        v

let define (names : Names.t) (name : string) (parameters : Sexp.t list) (range : Sexp.t) (body : Sexp.t)
    ~(unread : Sexp.t list) : Names.t =
  let parameter : Sexp.t -> string * Smt_sort.t = function
    | List [ name; sort ] -> (Sexp.name name, Names.sort names sort)
    | e -> Sexp.expected "a name and a sort" e
  in
  let parameters = List.map parameter parameters and range = Names.sort names range in
  let context : Smt_term.context = { names; is_expansion = false } in
  match
    ignore (in_certificate range);
    Smt_term.value context
      (Smt_term.bind Names.Table.empty (List.map (fun (name, sort) -> (name, unknown sort)) parameters)) body
  with
  | exception Unsupported why -> unusable context.names name ~is_function:(parameters <> []) why
  | v ->
      List.iter (Sexp.expected "the end of the definition") unread;
      require range v;
      if parameters = [] then Names.add_constant context.names name (fun _ -> Definition v)
      else Names.add_function context.names name (macro context.names parameters range body)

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
  Names.add_sort names name (Former { arity = List.length parameters; form })

let datatype (names : Names.t) (name : string) ~(arity : int) ~(is_generic : bool) (constructors : Sexp.t list) :
    Names.t =
  let parts : Sexp.t -> Sexp.t list = function
    | List ([] | List _ :: _) as e -> Sexp.expected "a constructor" e
    | List items -> items
    | name -> [ name ]
  in
  let constructors = List.map parts constructors in
  let has_no_field : Sexp.t list -> bool = function [ (Word _ | Barred _) ] -> true | _ -> false in
  if arity = 0 && (not is_generic) && constructors <> [] && List.for_all has_no_field constructors then
    let sort = Enumeration { identity = fresh_identity (); size = List.length constructors } in
    let add (names, k) name =
      Hashtbl.replace Smt_sort.constructors (sort, Sexp.name name) k;
      (Names.add_constant names (Sexp.name name) (fun _ -> Constructor (closed sort (Term.integer k))), k + 1)
    in
    fst (List.fold_left add (Names.add_sort names name (plain sort), 0) (List.concat constructors))
  else
    (* Only the names are read, so that a use of one can be refused. *)
    let why = Unicode.excerpt name ^ " is a datatype that is no enumeration" in
    let add_function names : Sexp.t list -> Names.t = function
      | [] | List _ :: _ -> names
      | name :: _ -> Names.add_function ~standing:Of_datatype names (Sexp.name name) (fun _ -> raise (Unsupported why))
    in
    let add names constructor =
      if has_no_field constructor then Names.add_unusable_constructor names (Sexp.name (List.hd constructor)) why
      else List.fold_left add_function names (constructor :: List.map Sexp.list (List.tl constructor))
    in
    List.fold_left add (Names.add_sort names name (if arity = 0 then Opaque else foreign arity)) constructors

let standard_datatype (names : Names.t) (name : Sexp.t) (arity : int) : Sexp.t -> Names.t = function
  | List [ Word "par"; List _; List constructors ] ->
      datatype names (Sexp.name name) ~arity ~is_generic:true constructors
  | e -> datatype names (Sexp.name name) ~arity ~is_generic:false (Sexp.list e)

let datatypes (names : Names.t) (heads : Sexp.t list) (bodies : Sexp.t list) : Names.t =
  match heads with
  | List _ :: _ ->
      if List.compare_lengths heads bodies <> 0 then reject "each datatype needs one list of constructors";
      let add names (head : Sexp.t) body =
        match head with
        | List [ name; count ] -> standard_datatype names name (arity count) body
        | e -> Sexp.expected "a name and a number of parameters" e
      in
      List.fold_left2 add names heads bodies
  | parameters ->
      let add names : Sexp.t -> Names.t = function
        | List (name :: constructors) ->
            datatype names (Sexp.name name) ~arity:(List.length parameters) ~is_generic:false constructors
        | e -> Sexp.expected "a datatype" e
      in
      List.fold_left add names bodies

let recursive (names : Names.t) : Sexp.t -> Names.t = function
  | List (name :: parameters :: _) ->
      unusable names (Sexp.name name) ~is_function:(parameters <> List []) "it is recursive"
  | e -> Sexp.expected "a name, parameters and a sort" e

(* None if the command is no declaration, or is malformed. *)
let command (names : Names.t) (command : string) (arguments : Sexp.t list) : Names.t option =
  match (command, arguments) with
  | "declare-const", [ x; sort ] -> Some (declare names (Sexp.name x) [] sort)
  | "declare-fun", [ f; List domain; range ] -> Some (declare names (Sexp.name f) domain range)
  | "define-const", x :: sort :: body :: unread -> Some (define names (Sexp.name x) [] sort body ~unread)
  | "define-fun", f :: List parameters :: range :: body :: unread ->
      Some (define names (Sexp.name f) parameters range body ~unread)
  | "define-fun-rec", _ -> Some (recursive names (List arguments))
  | "define-funs-rec", List heads :: _ -> Some (List.fold_left recursive names heads)
  | "declare-sort", s :: (([] | [ _ ]) as count) ->
      let count = Option.fold ~none:0 ~some:arity (List.nth_opt count 0) in
      let former = if count = 0 then plain (Declared { identity = fresh_identity () }) else foreign count in
      Some (Names.add_sort names (Sexp.name s) former)
  | "define-sort", [ s; List parameters; body ] ->
      Some (define_sort names (Sexp.name s) (List.map Sexp.name parameters) body)
  | "declare-datatype", [ name; body ] -> Some (standard_datatype names name 0 body)
  | "declare-datatypes", [ List heads; List bodies ] -> Some (datatypes names heads bodies)
  | _ -> None
