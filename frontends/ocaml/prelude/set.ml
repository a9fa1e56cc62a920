module Make (Order : OrderedType) = struct
  type elt = Order.t
  type t = { _items : elt list; _sealed : unit }

  let _of items = { _items = items; _sealed = () }
  let _locate x s = Sorted.locate Order.compare x s._items
  let _found = function Some x -> x | None -> raise Not_found
  let empty = { _items = []; _sealed = () }
  let singleton x = _of [ x ]
  let elements s = s._items
  let to_list s = s._items [@@since "5.1"]
  let cardinal s = size s._items
  let is_empty s = cardinal s = 0
  let mem x s = snd (_locate x s)
  let find_opt x s = match _locate x s with i, true -> Some (item s._items i) | _ -> None
  let find x s = _found (find_opt x s)
  let add x s = match _locate x s with _, true -> s | i, _ -> _of (splice s._items i i [ x ])
  let remove x s = match _locate x s with i, true -> _of (splice s._items i (i +! 1) []) | _ -> s
  let iter f s = List.iter f s._items
  let fold f s first = List.fold_left (fun state x -> f x state) first s._items
  let for_all p s = List.for_all p s._items
  let exists p s = List.exists p s._items
  let filter p s = _of (List.filter p s._items)
  let partition p s = let yes, no = List.partition p s._items in (_of yes, _of no)
  let of_list l = _of (List.sort_uniq Order.compare l)
  let map f s = of_list (List.map f s._items)
  let union a b = of_list (a._items @ b._items)
  let inter a b = filter (fun x -> mem x b) a
  let diff a b = filter (fun x -> not (mem x b)) a
  let subset a b = for_all (fun x -> mem x b) a
  let disjoint a b = not (exists (fun x -> mem x b) a)
  let min_elt_opt s = List.nth_opt s._items 0
  let max_elt_opt s = List.nth_opt (List.rev s._items) 0
  let min_elt s = _found (min_elt_opt s)
  let max_elt s = _found (max_elt_opt s)
  let choose_opt = min_elt_opt
  let choose = min_elt
  let find_first_opt p s = List.find_opt p s._items
  let find_first p s = List.find p s._items
  let split x s = let i, found = _locate x s in (_of (slice s._items 0 i), found, _of (from s._items (i + Bool.to_int found)))
  let to_seq s = List.to_seq s._items
  let add_seq items s = Seq.fold_left (fun s x -> add x s) s items
  let of_seq items = add_seq items empty
  let compare a b = List.compare Order.compare a._items b._items
  let equal a b = compare a b = 0
end
