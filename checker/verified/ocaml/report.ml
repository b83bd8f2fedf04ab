(* The lines that [check] prints for the same claims. *)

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

let print_claims (claims : Kernel.claim list) : unit =
  Printf.printf "verified %s\n" (String.concat "" (answers claims));
  claims
  |> List.iter (function
       | Kernel.Infimum v -> Printf.printf "infimum %s\n" (number v)
       | Supremum v -> Printf.printf "supremum %s\n" (number v)
       | _ -> ())
