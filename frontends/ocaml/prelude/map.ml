module Make (Order : OrderedType) = struct
  type key = Order.t
  type 'a t = { _keys : key list; _data : 'a list; _sealed : unit }

  let _of keys data = { _keys = keys; _data = data; _sealed = () }
  let _of_sorted pairs = _of (List.map fst pairs) (List.map snd pairs)
  let _locate key m = Sorted.locate Order.compare key m._keys
  let _splice m i j keys data = _of (splice m._keys i j keys) (splice m._data i j data)
  let _found = function Some x -> x | None -> raise Not_found
  let empty = { _keys = []; _data = []; _sealed = () }
  let singleton key x = _of [ key ] [ x ]
  let cardinal m = size m._keys
  let is_empty m = cardinal m = 0
  let bindings m = List.combine m._keys m._data
  let to_list m = bindings m [@@since "5.1"]
  let mem key m = snd (_locate key m)
  let find_opt key m = match _locate key m with i, true -> Some (item m._data i) | _ -> None
  let find key m = _found (find_opt key m)

  let update key f m =
    let i, found = _locate key m in
    let next = i +! Bool.to_int found in
    match f (if found then Some (item m._data i) else None) with
    | Some x -> _splice m i next [ key ] [ x ]
    | None -> _splice m i next [] []

  let add key x m = let i, found = _locate key m in _splice m i (i +! Bool.to_int found) [ key ] [ x ]
  let remove key m = update key (fun _ -> None) m
  let iter f m = List.iter2 f m._keys m._data
  let fold f m first = List.fold_left2 (fun state key x -> f key x state) first m._keys m._data
  let map f m = _of m._keys (List.map f m._data)
  let mapi f m = _of m._keys (List.map2 f m._keys m._data)
  let for_all p m = List.for_all2 p m._keys m._data
  let exists p m = List.exists2 p m._keys m._data
  let filter p m = _of_sorted (List.filter (fun (key, x) -> p key x) (bindings m))
  let filter_map f m = _of_sorted (List.filter_map (fun (key, x) -> Option.map (fun y -> (key, y)) (f key x)) (bindings m))
  let partition p m = let yes, no = List.partition (fun (key, x) -> p key x) (bindings m) in (_of_sorted yes, _of_sorted no)
  let union f a b = fold (fun key y -> update key (function Some x -> f key x y | None -> Some y)) b a

  let merge f a b =
    let keys = List.sort_uniq Order.compare (a._keys @ b._keys) in
    filter_map (fun key _ -> f key (find_opt key a) (find_opt key b)) (_of keys keys)

  let _binding m i = if is_empty m then None else Some (item m._keys i, item m._data i)
  let min_binding_opt m = _binding m 0
  let max_binding_opt m = _binding m (cardinal m - 1)
  let min_binding m = _found (min_binding_opt m)
  let max_binding m = _found (max_binding_opt m)
  let choose_opt = min_binding_opt
  let choose = min_binding
  let to_seq m = List.to_seq (bindings m)
  let add_seq pairs m = Seq.fold_left (fun m (key, x) -> add key x m) m pairs
  let of_seq pairs = add_seq pairs empty
  let of_list pairs = of_seq (List.to_seq pairs) [@@since "5.1"]
  let equal same a b = List.equal (fun x y -> Order.compare x y = 0) a._keys b._keys && List.equal same a._data b._data
end
