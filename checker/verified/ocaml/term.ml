(* Terms, each made once. A term's tag is above those of its arguments. *)

type t = Kernel.term

let hash_operator : Kernel.operator -> int = function
  | Number (_, q) -> (Z.hash q.qnum * 31) + Z.hash q.qden
  | o -> Hashtbl.hash o

module Known = Hashtbl.Make (struct
  type nonrec t = t

  let equal (Kernel.Term (_, o, xs)) (Kernel.Term (_, p, ys)) : bool =
    List.equal ( == ) xs ys && (o == p || o = p)

  let hash (Kernel.Term (_, o, xs)) : int =
    let h = List.fold_left (fun h x -> (h + Kernel.tag x) * 0x2545F4914F6CDD1D) (hash_operator o) xs in
    (h lxor (h lsr 32)) land max_int
end)

let known : t Known.t = Known.create 1024

(* Between two certificates. *)
let forget () : unit = Known.reset known

let make (o : Kernel.operator) (arguments : t list) : t =
  let fresh = Kernel.Term (Known.length known + 1, o, arguments) in
  match Known.find_opt known fresh with
  | Some t -> t
  | None ->
      Known.add known fresh fresh;
      fresh

let to_kernel (q : Q.t) : Kernel.q = { qnum = q.num; qden = q.den }
let of_kernel (q : Kernel.q) : Q.t = Q.make q.qnum q.qden
let is_whole (q : Q.t) : bool = Z.equal q.den Z.one
let number (sort : Kernel.sort) (q : Q.t) : t = make (Number (sort, to_kernel q)) []

(* Int if it is whole. *)
let plain_number (q : Q.t) : t = number (if is_whole q then Int else Real) q
let integer (n : int) : t = plain_number (Q.of_int n)
let truth (b : bool) : t = make (Truth b) []
let symbol (name : string) (range : Kernel.sort) : t = make (Symbol { name; range }) []

let constant (t : t) : Q.t option =
  match Kernel.kind_of t with Constant (_, q) -> Some { num = q.qnum; den = q.qden } | _ -> None

let is_constant (t : t) : bool = match Kernel.kind_of t with Constant _ -> true | _ -> false
