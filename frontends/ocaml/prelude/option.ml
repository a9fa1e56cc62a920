type 'a t = 'a option

let none = None
let some x = Some x
let value o ~default = match o with Some x -> x | None -> default
let get = function Some x -> x | None -> invalid_arg "option is None"
let bind o f = match o with Some x -> f x | None -> None
let join = function Some o -> o | None -> None
let map f = function Some x -> Some (f x) | None -> None
let fold ~none ~some = function Some x -> some x | None -> none
let iter f = function Some x -> f x | None -> ()
let is_some = function Some _ -> true | None -> false
let is_none o = not (is_some o)
let to_result ~none = function Some x -> Ok x | None -> Error none
let to_list = function Some x -> [ x ] | None -> []
let to_seq o = List.to_seq (to_list o)
let equal same a b = match (a, b) with Some x, Some y -> same x y | _ -> is_some a = is_some b
let compare order a b = match (a, b) with Some x, Some y -> order x y | _ -> compare (is_some a) (is_some b)
