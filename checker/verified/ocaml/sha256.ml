(* SHA-256, as FIPS 180-4 defines it, on 32-bit words held in OCaml's integers. *)

type t = { state : int array; schedule : int array; block : Bytes.t; mutable length : int }

(* The first 32 bits of the fractional parts of the [degree]th roots of the first primes. *)
let roots (degree : int) (count : int) : int array =
  let prime = ref Z.one in
  Array.init count (fun _ ->
      prime := Z.nextprime !prime;
      Z.to_int (Z.extract (Z.root (Z.shift_left !prime (32 * degree)) degree) 0 32))

let round_constants : int array = roots 3 64
let create () : t = { state = roots 2 8; schedule = Array.make 64 0; block = Bytes.create 64; length = 0 }
let word (x : int) : int = x land 0xFFFFFFFF

(* The bits above the 32nd are left for [word] to clear. *)
let rotate (x : int) (n : int) : int = (x lsr n) lor (x lsl (32 - n))

let compress ({ state; schedule = w; block; _ } : t) : unit =
  for i = 0 to 15 do
    w.(i) <- word (Int32.to_int (Bytes.get_int32_be block (4 * i)))
  done;
  for i = 16 to 63 do
    let x = w.(i - 15) and y = w.(i - 2) in
    let s0 = rotate x 7 lxor rotate x 18 lxor (x lsr 3) and s1 = rotate y 17 lxor rotate y 19 lxor (y lsr 10) in
    w.(i) <- word (w.(i - 16) + s0 + w.(i - 7) + s1)
  done;
  let rec round i a b c d e f g h =
    if i = 64 then Array.iteri (fun k x -> state.(k) <- word (state.(k) + x)) [| a; b; c; d; e; f; g; h |]
    else
      let choice = e land f lxor (lnot e land g) and majority = a land b lxor (a land c) lxor (b land c) in
      let t1 = h + (rotate e 6 lxor rotate e 11 lxor rotate e 25) + choice + round_constants.(i) + w.(i) in
      let t2 = (rotate a 2 lxor rotate a 13 lxor rotate a 22) + majority in
      round (i + 1) (word (t1 + t2)) a b c (word (d + t1)) e f g
  in
  round 0 state.(0) state.(1) state.(2) state.(3) state.(4) state.(5) state.(6) state.(7)

let add (h : t) (s : string) : unit =
  let rec from i =
    let filled = h.length land 63 in
    let n = Int.min (64 - filled) (String.length s - i) in
    Bytes.blit_string s i h.block filled n;
    h.length <- h.length + n;
    if filled + n = 64 then (compress h; from (i + n))
  in
  from 0

(* In hexadecimal. *)
let finish (h : t) : string =
  let bits = Bytes.create 8 in
  Bytes.set_int64_be bits 0 (Int64.of_int (8 * h.length));
  add h ("\x80" ^ String.make ((55 - h.length) land 63) '\000' ^ Bytes.to_string bits);
  String.concat "" (List.map (Printf.sprintf "%08x") (Array.to_list h.state))
