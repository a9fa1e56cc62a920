type ('k, 'v, 'order) t = { _table : ('k * 'v) Sorted.t; _keys : 'k Keys.t; _sealed : unit }

exception Duplicate

let _with m table = { _table = table; _keys = m._keys; _sealed = () }
let _of_sorted m pairs = _with m (Sorted.of_sorted pairs)
let _locate m key = Sorted.locate m._table (fun (other, _) -> m._keys.order other key)
let empty keys = { _table = Sorted.of_sorted []; _keys = keys; _sealed = () }
let length m = Sorted.size m._table
let is_empty m = length m = 0
let _pairs m = Sorted.entries m._table
let to_alist ?(key_order = `Increasing) m = match key_order with `Decreasing -> reverse (_pairs m) | _ -> _pairs m
let keys m = List.map fst (_pairs m)
let data m = List.map snd (_pairs m)
let mem m key = snd (_locate m key)
let find m key = match _locate m key with i, true -> Some (snd (Sorted.at m._table i)) | _ -> None
let find_exn m key = match find m key with Some x -> x | None -> raise (Base.Not_found_s "Map.find_exn: not found")
let remove m key = match _locate m key with i, true -> _with m (Sorted.remove m._table i) | _ -> m

let set m ~key ~data =
  let i, found = _locate m key in
  _with m (if found then Sorted.replace m._table i (key, data) else Sorted.insert m._table i (key, data))

let singleton keys key data = set (empty keys) ~key ~data
let add m ~key ~data = if mem m key then `Duplicate else `Ok (set m ~key ~data)
let add_exn m ~key ~data = if mem m key then raise Duplicate else set m ~key ~data
let update m key ~f = set m ~key ~data:(f (find m key))
let change m key ~f = match f (find m key) with Some data -> set m ~key ~data | None -> remove m key
let find_multi m key = Option.value (find m key) ~default:[]
let add_multi m ~key ~data = set m ~key ~data:(data :: find_multi m key)

let _of_alist keys pairs add = List.fold_left (fun m (key, data) -> add m key data) (empty keys) pairs
let of_alist_exn keys pairs = _of_alist keys pairs (fun m key data -> add_exn m ~key ~data)
let of_alist_multi keys pairs = _of_alist keys (reverse pairs) (fun m key data -> add_multi m ~key ~data)
let of_alist_fold keys pairs ~init ~f = _of_alist keys pairs (fun m key x -> update m key ~f:(fun old -> f (Option.value old ~default:init) x))
let of_alist_reduce keys pairs ~f = _of_alist keys pairs (fun m key x -> update m key ~f:(function Some old -> f old x | None -> x))

let fold m ~init ~f = List.fold_left (fun state (key, data) -> f ~key ~data state) init (_pairs m)
let iteri m ~f = List.iter (fun (key, data) -> f ~key ~data) (_pairs m)
let iter m ~f = List.iter f (data m)
let filter_mapi m ~f = _of_sorted m (List.filter_map (fun (key, data) -> Option.map (fun y -> (key, y)) (f ~key ~data)) (_pairs m))
let filter_map m ~f = filter_mapi m ~f:(fun ~key:_ ~data -> f data)
let mapi m ~f = _of_sorted m (List.map (fun (key, data) -> (key, f ~key ~data)) (_pairs m))
let map m ~f = mapi m ~f:(fun ~key:_ ~data -> f data)
let filteri m ~f = _of_sorted m (List.filter (fun (key, data) -> f ~key ~data) (_pairs m))
let filter m ~f = filteri m ~f:(fun ~key:_ ~data -> f data)
let filter_keys m ~f = filteri m ~f:(fun ~key ~data:_ -> f key)
let count m ~f = length (filter m ~f)
let exists m ~f = List.exists f (data m)
let for_all m ~f = List.for_all f (data m)
let min_elt m = Sorted.first m._table
let max_elt m = Sorted.last m._table
let equal same a b = List.equal (fun (k, x) (l, y) -> a._keys.order k l = 0 && same x y) (_pairs a) (_pairs b)

let merge_skewed a b ~combine =
  fold b ~init:a ~f:(fun ~key ~data m -> update m key ~f:(function Some old -> combine ~key old data | None -> data))

module Poly = struct
  let empty = empty (Keys.ordered ())
  let of_alist_exn pairs = of_alist_exn (Keys.ordered ()) pairs
end
