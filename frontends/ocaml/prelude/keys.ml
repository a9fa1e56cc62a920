(* What `(module Int)` stands for. A module that can be packed has a value `first_class`. *)
type 'a t = { order : 'a -> 'a -> int; total : 'a list -> 'a }

let ordered () = { order = (fun a b -> compare a b); total = (fun _ -> refuse "adding up with this module" "") }
