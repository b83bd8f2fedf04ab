(* What the checker needs of a reader. *)

type t = {
  (* Gives the commands up to and including the next question, and tells whether there was one. *)
  read : (Kernel.command -> unit) -> bool;
  (* The variable that a [value] or [ray] means by this name. *)
  variable : string -> Kernel.symbol option;
  (* Whether what has been read demands the record [format 2]. *)
  needs_format2 : unit -> bool;
}

(* The flags that change what a model means. *)
type reading = { maximize : bool; relax : bool; tolerance : Q.t }

let as_written : reading = { maximize = false; relax = false; tolerance = Q.zero }
