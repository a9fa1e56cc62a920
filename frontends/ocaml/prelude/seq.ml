type 'a t = unit -> 'a node
and 'a node = Nil | Cons of 'a * 'a t

let empty () = Nil
let return x () = Cons (x, empty)
let cons x rest () = Cons (x, rest)
let rec unfold f state () = match f state with None -> Nil | Some (x, next) -> Cons (x, unfold f next)
let rec append a b () = match a () with Nil -> b () | Cons (x, rest) -> Cons (x, append rest b)
let rec map f s () = match s () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)

let rec filter_map f s () =
  match s () with
  | Nil -> Nil
  | Cons (x, rest) -> ( match f x with Some y -> Cons (y, filter_map f rest) | None -> filter_map f rest ())

let filter p s = filter_map (fun x -> if p x then Some x else None) s

let rec _flatten f inner outer () =
  match inner () with
  | Cons (y, rest) -> Cons (y, _flatten f rest outer)
  | Nil -> ( match outer () with Nil -> Nil | Cons (x, rest) -> _flatten f (f x) rest ())

let flat_map f s = _flatten f empty s
let concat_map = flat_map
let rec fold_left f state s = match s () with Nil -> state | Cons (x, rest) -> fold_left f (f state x) rest
let iter f s = fold_left (fun () x -> f x) () s

let ints first = unfold (fun i -> Some (i, i + 1)) first [@@since "4.14"]
let length s = fold_left (fun n _ -> n + 1) 0 s [@@since "4.14"]

let init n f =
  if n < 0 then invalid_arg "Seq.init" else unfold (fun i -> if i < n then Some (f i, i + 1) else None) 0
[@@since "4.14"]

let rec _take n s () = if n = 0 then Nil else match s () with Nil -> Nil | Cons (x, rest) -> Cons (x, _take (n - 1) rest)
let take n s = if n < 0 then invalid_arg "Seq.take" else _take n s [@@since "4.14"]

let rec take_while p s () = match s () with Cons (x, rest) when p x -> Cons (x, take_while p rest) | _ -> Nil
[@@since "4.14"]
