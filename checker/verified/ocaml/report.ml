(* The lines that [check] prints for the same claims. *)

type verdict = { claims : Kernel.claim list list; name : string; format : string; digest : string }

let number (q : Kernel.q) : string = Q.to_string (Term.of_kernel q)

let answer : Kernel.claim -> string = function
  | Sat | Infimum _ | Supremum _ -> "sat"
  | Unsat -> "unsat"
  | Infeasible -> "infeasible"
  | Optimal v -> "optimal " ^ number v
  | Unbounded -> "unbounded"
  | Bounds (lower, upper) ->
      Printf.sprintf "bounds %s %s" (Option.fold ~none:"-inf" ~some:number lower)
        (Option.fold ~none:"inf" ~some:number upper)
  | Unknown -> "unknown"

(* A run of optima has the word once. *)
let rec answers : Kernel.claim list -> string list = function
  | [] -> []
  | [ last ] -> [ answer last ]
  | (Optimal _ as first) :: (Optimal v :: _ as rest) -> answer first :: " " :: number v :: List.tl (answers rest)
  | first :: rest -> answer first :: ", " :: answers rest

(* [path] is there if several certificates are checked, and then each line names its own. *)
let print_verdict (path : string option) ({ claims; name; format; digest } : verdict) : unit =
  let problem = Printf.sprintf "problem %s %s sha256 %s" (Unicode.quote name) format digest in
  let place = Option.fold ~none:"" ~some:(fun path -> "  in " ^ Unicode.quote path) path in
  let print_limit : Kernel.claim -> unit = function
    | Infimum v -> Printf.printf "infimum %s%s\n" (number v) place
    | Supremum v -> Printf.printf "supremum %s%s\n" (number v) place
    | _ -> ()
  in
  claims
  |> List.iter (fun question ->
         Printf.printf "verified %s%s\n" (String.concat "" (answers question))
           (if path = None then "" else place ^ "  " ^ problem);
         List.iter print_limit question);
  if path = None then print_endline problem

let print_rejection (path : string option) (cause : string) : unit =
  Printf.printf "rejected: %s%s\n" (Option.fold ~none:"" ~some:(fun path -> Unicode.escape path ^ ": ") path) cause

let print_totals (statuses : int list) : unit =
  let count status = List.length (List.filter (( = ) status) statuses) in
  Printf.printf "certificates: %d accepted, %d rejected, %d unreadable\n" (count 0) (count 1) (count 2)
