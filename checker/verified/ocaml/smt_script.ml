(* From an SMT-LIB script to the checker's commands. *)

open Fault

type aim = Stated of Kernel.objective | Soft of { group : string; penalty : Term.t }

type t = {
  context : Smt_term.context;
  mutable aims : aim list; (* latest first *)
  mutable saved : (Smt_names.t * aim list) list;
  mutable depth : int;
  mutable priority : string;
  mutable has_exited : bool;
}

let most_scopes : int = 1 lsl 22

let objectives (aims : aim list) : Kernel.objective list =
  let groups = Hashtbl.create 1 in
  List.iter (function Soft { group; penalty } -> Hashtbl.add groups group penalty | Stated _ -> ()) aims;
  let seen = Hashtbl.create 1 in
  List.rev aims
  |> List.filter_map (function
       | Stated objective -> Some objective
       | Soft { group; _ } when Hashtbl.mem seen group -> None
       | Soft { group; _ } ->
           Hashtbl.add seen group ();
           let goal = match Hashtbl.find_all groups group with [ penalty ] -> penalty | all -> Term.make Add all in
           Some { Kernel.maximize = false; goal })

let question (script : t) (assumptions : Sexp.t list) : Kernel.command =
  let assumptions = List.map (Smt_term.of_sort Bool script.context) assumptions in
  let objectives = objectives script.aims in
  if script.priority = "pareto" && List.length objectives > 1 then reject "the priority pareto is not supported";
  Check (assumptions, objectives, if script.priority = "box" then Box else Lexicographic)

let soft (script : t) (condition : Sexp.t) (attributes : Sexp.t list) : string * Term.t =
  let condition = Smt_term.of_sort Bool script.context condition in
  let rec read weight group : Sexp.t list -> string * Term.t = function
    | [] ->
        (Option.value group ~default:"", Term.make Ite
          [ condition; Term.integer 0; Option.value weight ~default:(Term.integer 1) ])
    | Word (":weight" | ":dweight") :: w :: rest when Option.is_none weight ->
        let w = Smt_term.of_sort Real script.context w in
        if not (Term.is_constant w) then reject "a weight must be constant";
        read (Some w) group rest
    | Word ":id" :: id :: rest when group = None -> read weight (Some (Sexp.name id)) rest
    | e :: _ -> Sexp.expected "one :weight and one :id at most" e
  in
  read None None attributes

let scope_count (arguments : Sexp.t list) : int =
  match List.map Sexp.numeral arguments with
  | [] -> 1
  | [ n ] when Z.leq n (Z.of_int most_scopes) -> Z.to_int n
  | _ -> reject "expected a number of scopes, up to the limit of %d" most_scopes

let push (script : t) : unit =
  if script.depth = most_scopes then reject "the scopes are over the limit of %d" most_scopes;
  script.saved <- (script.context.names, script.aims) :: script.saved;
  script.depth <- script.depth + 1

let pop (script : t) : unit =
  match script.saved with
  | [] -> reject "there is no scope to pop"
  | (names, aims) :: outer ->
      if not names.are_global then script.context.names <- names;
      script.aims <- aims;
      script.saved <- outer;
      script.depth <- script.depth - 1

(* A fault in a set-… command changes nothing. *)
let set_option (script : t) : Sexp.t list -> unit = function
  | [ Word (":global-declarations" | ":global-decls"); Word (("true" | "false") as truth) ] when script.depth = 0 ->
      script.context.names <- { script.context.names with are_global = truth = "true" }
  | [ Word ":opt.priority"; (Word value | Barred value | Text value) ] when List.mem value [ "lex"; "box"; "pareto" ] ->
      script.priority <- value
  | _ -> ()

let changes_nothing (command : string) : bool =
  String.starts_with ~prefix:"get-" command
  || List.mem command
       [ "set-logic"; "set-info"; "eval"; "echo"; "apply"; "compute-interpolant"; "display"; "help"; "help-tactic";
         "labels"; "simplify" ]

(* Refuses words that hide a character, or that a person would cut into other tokens. *)
let check_words (command : string) (arguments : Sexp.t list) : unit =
  let is_quoting = ref false and is_free = changes_nothing command in
  let check_quotation word =
    Lookalike.characters word
    |> List.iter (fun ((kind : Lookalike.kind), i, length) ->
           if kind = Quotation_mark then is_quoting := if !is_quoting then i + length < String.length word else i = 0)
  in
  Lookalike.check ~in_formula:false command;
  List arguments
  |> Sexp.iter_atoms (function
       | Word word -> if is_free then check_quotation word else Lookalike.check ~in_formula:false word
       | Control when not (is_free || command = "set-option") ->
           reject "a control character stands outside every string and comment"
       | _ -> ());
  if !is_quoting then reject "a typographic quotation mark is not closed"

(* Tells whether the command is a question. *)
let obey (script : t) (emit : Kernel.command -> unit) (command : string) (arguments : Sexp.t list) : bool =
  let aim a t = script.aims <- a :: script.aims; emit (Mention t) in
  let ask assumptions = emit (question script assumptions); true in
  match (command, arguments) with
  | "check-sat", assumptions | "check-sat-assuming", [ List assumptions ] -> ask assumptions
  | "check-sat-using", _ -> ask []
  | _ ->
      (match (command, arguments) with
      | "assert", [ e ] -> emit (Assert (Smt_term.of_sort Bool script.context e))
      | ("minimize" | "maximize"), [ e ] ->
          let goal = Smt_term.of_sort Real script.context e in
          aim (Stated { maximize = command = "maximize"; goal }) goal
      | "assert-soft", condition :: attributes ->
          let group, penalty = soft script condition attributes in
          aim (Soft { group; penalty }) penalty
      | "push", _ -> for _ = 1 to scope_count arguments do push script; emit Push done
      | "pop", _ -> for _ = 1 to scope_count arguments do pop script; emit Pop done
      | ("reset" | "reset-assertions"), [] ->
          while script.depth > 0 do pop script done;
          script.aims <- [];
          if command = "reset" then (script.context.names <- Smt_names.empty (); script.priority <- "lex")
          else if not script.context.names.are_global then
            script.context.names <- Smt_names.linger script.context.names;
          emit Reset
      | "set-option", _ -> set_option script arguments
      | "exit", [] -> script.has_exited <- true
      | _ -> (
          match Smt_declare.command script.context.names command arguments with
          | Some names -> script.context.names <- names
          | None ->
              if not (changes_nothing command) then
                reject "the command %s is unknown or malformed" (Unicode.excerpt command)));
      false

let source (input : Input.t) : Source.t =
  let script =
    { context = { names = Smt_names.empty () }; aims = []; saved = []; depth = 0; priority = "lex";
      has_exited = false }
  in
  let next emit =
    let line = input.line in
    within (fun () -> Printf.sprintf "line %d" line) @@ fun () ->
    match Sexp.read input ~depth:0 with
    | List (Word command :: arguments) -> (
        check_words command arguments;
        try obey script emit command arguments with Smt_sort.Unsupported why -> reject "%s" why)
    | e -> Sexp.expected "a command" e
  in
  let rec read emit = (not script.has_exited) && Sexp.has_more input && (next emit || read emit) in
  { read; variable = (fun name -> Smt_names.variable script.context.names name); needs_format2 = (fun () -> false) }
