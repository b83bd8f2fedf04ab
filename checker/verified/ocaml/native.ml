(* What Extract.v puts in the place of Coq functions. *)

exception Number_too_large

(* Zarith keeps a small number as an immediate integer. *)
let small (x : Z.t) : bool = Obj.is_int (Obj.repr x)
let as_int (x : Z.t) : int = Obj.magic x

let equal (x : Z.t) (y : Z.t) : bool = if small x || small y then x == y else Z.equal x y
let less (x : Z.t) (y : Z.t) : bool = if small x && small y then as_int x < as_int y else Z.lt x y
let at_most (x : Z.t) (y : Z.t) : bool = not (less y x)

(* Squaring a constant 40 times takes a few lines of text, and more memory than there is. *)
let multiply (x : Z.t) (y : Z.t) : Z.t =
  if y == Z.one then x
  else if small x && small y || Z.numbits x + Z.numbits y < 1 lsl 26 then Z.mul x y
  else raise Number_too_large

let gcd : Z.t -> Z.t -> Z.t = Z.gcd

let cofactors (x : Z.t) (y : Z.t) : Z.t * (Z.t * Z.t) =
  let g = if y == Z.one then y else Z.gcd x y in
  if at_most g Z.one then (g, (x, y)) else (g, (Z.divexact x g, Z.divexact y g))

module By_tag = Hashtbl.Make (struct
  type t = int

  let equal : int -> int -> bool = ( = )
  let hash (tag : int) : int = tag
end)

(* The function f with f x = step f x, which computes each result once. *)
let memoize (tag : 'a -> int) (step : ('a -> 'b) -> 'a -> 'b) : 'a -> 'b =
  let known = By_tag.create 16 in
  let rec f x =
    match By_tag.find_opt known (tag x) with
    | Some (y, result) when y == x -> result
    | _ ->
        let result = step f x in
        By_tag.add known (tag x) (x, result);
        result
  in
  f
