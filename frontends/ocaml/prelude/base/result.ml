type ('a, 'b) t = ('a, 'b) result

let return x = Ok x
let fail e = Error e
let bind r ~f = match r with Ok x -> f x | Error e -> Error e
let map r ~f = bind r ~f:(fun x -> Ok (f x))
let map_error r ~f = match r with Ok x -> Ok x | Error e -> Error (f e)
let iter r ~f = match r with Ok x -> f x | Error _ -> ()
let ok = function Ok x -> Some x | Error _ -> None
let error = function Ok _ -> None | Error e -> Some e
let is_ok r = Option.is_some (ok r)
let is_error r = not (is_ok r)
let ok_or_failwith = function Ok x -> x | Error message -> failwith message
let of_option o ~error = Option.to_result ~none:error o
let ok_if_true holds ~error = if holds then Ok () else Error error
let join r = bind r ~f:(fun inner -> inner)
let all results = match List.find_map error results with Some e -> Error e | None -> Ok (List.filter_map ok results)

module Monad_infix = struct
  let ( >>= ) r f = bind r ~f
  let ( >>| ) r f = map r ~f
end

include Monad_infix
