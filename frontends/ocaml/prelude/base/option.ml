type 'a t = 'a option

exception Absent

let some x = Some x
let return = some
let some_if holds x = if holds then Some x else None
let is_some = Option.is_some
let is_none = Option.is_none
let value = Option.value
let value_exn ?(message = "") = function Some x -> x | None -> raise Absent
let value_map o ~default ~f = match o with Some x -> f x | None -> default
let map o ~f = Option.map f o
let bind o ~f = Option.bind o f
let iter o ~f = Option.iter f o
let fold o ~init ~f = value_map o ~default:init ~f:(f init)
let exists o ~f = value_map o ~default:false ~f
let for_all o ~f = value_map o ~default:true ~f
let filter o ~f = if exists o ~f then o else None
let map2 a b ~f = match (a, b) with Some x, Some y -> Some (f x y) | _ -> None
let both a b = map2 a b ~f:(fun x y -> (x, y))
let first_some a b = if is_some a then a else b
let join = Option.join
let all options = if List.for_all is_some options then Some (List.filter_map (fun o -> o) options) else None
let to_list = Option.to_list
let equal = Option.equal
let try_with f = try Some (f ()) with _ -> None

module Monad_infix = struct
  let ( >>= ) o f = bind o ~f
  let ( >>| ) o f = map o ~f
end

include Monad_infix
