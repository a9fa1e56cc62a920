(* A sequence is what runs a function on each of its items, so it is as lazy as OCaml's. It cannot be taken apart. *)
type 'a t = Each of (('a -> unit) -> unit)

let iter f (Each run) = run f
let empty = Each ignore
let return x = Each (fun f -> f x)
let cons x s = Each (fun f -> f x; iter f s)
let append a b = Each (fun f -> iter f a; iter f b)
let map g s = Each (fun f -> iter (fun x -> f (g x)) s)
let filter p s = Each (fun f -> iter (fun x -> if p x then f x) s)
let filter_map g s = Each (fun f -> iter (fun x -> Option.iter f (g x)) s)
let flat_map g s = Each (fun f -> iter (fun x -> iter f (g x)) s)
let concat_map = flat_map
let fold_left f first s = let state = ref first in iter (fun x -> state := f !state x) s; !state

let unfold next first =
  Each
    (fun f ->
      let state = ref first and going = ref true in
      while !going do
        match next !state with Some (x, later) -> f x; state := later | None -> going := false
      done)

let init n g = if n < 0 then invalid_arg "Seq.init" else Each (fun f -> for i = 0 to n - 1 do f (g i) done) [@@since "4.14"]
let length s = fold_left (fun n _ -> n + 1) 0 s [@@since "4.14"]
