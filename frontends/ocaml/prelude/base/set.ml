type ('a, 'order) t = { _table : 'a Sorted.t; _keys : 'a Keys.t; _sealed : unit }

let _with s table = { _table = table; _keys = s._keys; _sealed = () }
let _locate s x = Sorted.locate s._table (fun other -> s._keys.order other x)
let of_list (keys : 'a Keys.t) l = { _table = Sorted.of_sorted (List.sort_uniq keys.order l); _keys = keys; _sealed = () }
let of_array keys a = of_list keys (items a)
let empty keys = { _table = Sorted.of_sorted []; _keys = keys; _sealed = () }
let to_list s = Sorted.entries s._table
let elements = to_list
let length s = Sorted.size s._table
let is_empty s = length s = 0
let mem s x = snd (_locate s x)
let add s x = match _locate s x with _, true -> s | i, _ -> _with s (Sorted.insert s._table i x)
let singleton keys x = add (empty keys) x
let remove s x = match _locate s x with i, true -> _with s (Sorted.remove s._table i) | _ -> s
let fold s ~init ~f = List.fold_left f init (to_list s)
let iter s ~f = List.iter f (to_list s)
let map keys s ~f = of_list keys (List.map f (to_list s))
let filter s ~f = _with s (Sorted.of_sorted (List.filter f (to_list s)))
let count s ~f = length (filter s ~f)
let sum (m : 'b Keys.t) s ~f = m.total (List.map f (to_list s))
let exists s ~f = List.exists f (to_list s)
let for_all s ~f = List.for_all f (to_list s)
let union a b = if length a < length b then fold a ~init:b ~f:add else fold b ~init:a ~f:add
let inter a b = filter a ~f:(mem b)
let diff a b = filter a ~f:(fun x -> not (mem b x))
let is_subset s ~of_ = for_all s ~f:(mem of_)
let are_disjoint a b = not (exists a ~f:(mem b))
let equal a b = length a = length b && is_subset a ~of_:b
let min_elt s = Sorted.first s._table
let max_elt s = Sorted.last s._table

module Poly = struct
  let empty = empty (Keys.ordered ())
  let of_list l = of_list (Keys.ordered ()) l
end
