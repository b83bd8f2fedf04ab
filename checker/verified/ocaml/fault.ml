(* Why a certificate is rejected. *)

exception Rejected of string

let reject (format : ('a, unit, string, 'b) format4) : 'a =
  Printf.ksprintf (fun cause -> raise (Rejected cause)) format

(* Runs [work], and puts a place before the cause of its rejection. *)
let within (place : unit -> string) (work : unit -> 'a) : 'a =
  try work () with Rejected cause -> reject "%s: %s" (place ()) cause
