module Make (Order : OrderedType) = struct
  type key = Order.t
  type 'a t = { _table : (key * 'a) Sorted.t; _sealed : unit }

  let _of table = { _table = table; _sealed = () }
  let _of_sorted pairs = _of (Sorted.of_sorted pairs)
  let _locate key m = Sorted.locate m._table (fun (other, _) -> Order.compare other key)
  let _data m i = snd (Sorted.at m._table i)
  let _put m i found key x = _of (if found then Sorted.replace m._table i (key, x) else Sorted.insert m._table i (key, x))
  let _drop m i found = if found then _of (Sorted.remove m._table i) else m
  let _found = function Some x -> x | None -> raise Not_found
  let empty = _of_sorted []
  let singleton key x = _of_sorted [ (key, x) ]
  let cardinal m = Sorted.size m._table
  let is_empty m = cardinal m = 0
  let bindings m = Sorted.entries m._table
  let to_list m = bindings m [@@since "5.1"]
  let mem key m = snd (_locate key m)
  let find_opt key m = match _locate key m with i, true -> Some (_data m i) | _ -> None
  let find key m = _found (find_opt key m)

  let update key f m =
    let i, found = _locate key m in
    match f (if found then Some (_data m i) else None) with Some x -> _put m i found key x | None -> _drop m i found

  let add key x m = let i, found = _locate key m in _put m i found key x
  let remove key m = let i, found = _locate key m in _drop m i found
  let iter f m = List.iter (fun (key, x) -> f key x) (bindings m)
  let fold f m first = List.fold_left (fun state (key, x) -> f key x state) first (bindings m)
  let mapi f m = _of_sorted (List.map (fun (key, x) -> (key, f key x)) (bindings m))
  let map f m = mapi (fun _ x -> f x) m
  let for_all p m = List.for_all (fun (key, x) -> p key x) (bindings m)
  let exists p m = List.exists (fun (key, x) -> p key x) (bindings m)
  let filter p m = _of_sorted (List.filter (fun (key, x) -> p key x) (bindings m))
  let filter_map f m = _of_sorted (List.filter_map (fun (key, x) -> Option.map (fun y -> (key, y)) (f key x)) (bindings m))
  let partition p m = let yes, no = List.partition (fun (key, x) -> p key x) (bindings m) in (_of_sorted yes, _of_sorted no)
  let union f a b = fold (fun key y -> update key (function Some x -> f key x y | None -> Some y)) b a

  let merge f a b =
    let keys = List.sort_uniq Order.compare (List.map fst (bindings a) @ List.map fst (bindings b)) in
    _of_sorted (List.filter_map (fun key -> Option.map (fun x -> (key, x)) (f key (find_opt key a) (find_opt key b))) keys)

  let min_binding_opt m = Sorted.first m._table
  let max_binding_opt m = Sorted.last m._table
  let min_binding m = _found (min_binding_opt m)
  let max_binding m = _found (max_binding_opt m)
  let choose_opt = min_binding_opt
  let choose = min_binding
  let to_seq m = Sorted.to_seq m._table
  let add_seq pairs m = Seq.fold_left (fun m (key, x) -> add key x m) m pairs
  let of_seq pairs = add_seq pairs empty
  let of_list pairs = of_seq (List.to_seq pairs) [@@since "5.1"]
  let equal same a b = List.equal (fun (k, x) (l, y) -> Order.compare k l = 0 && same x y) (bindings a) (bindings b)
end
