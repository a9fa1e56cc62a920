module Make (Order : OrderedType) = struct
  type elt = Order.t
  type t = { _table : elt Sorted.t; _sealed : unit }

  let _of table = { _table = table; _sealed = () }
  let _of_sorted items = _of (Sorted.of_sorted items)
  let _locate x s = Sorted.locate s._table (fun other -> Order.compare other x)
  let _found = function Some x -> x | None -> raise Not_found
  let empty = _of_sorted []
  let singleton x = _of_sorted [ x ]
  let elements s = Sorted.entries s._table
  let to_list s = elements s [@@since "5.1"]
  let cardinal s = Sorted.size s._table
  let is_empty s = cardinal s = 0
  let mem x s = snd (_locate x s)
  let find_opt x s = match _locate x s with i, true -> Some (Sorted.at s._table i) | _ -> None
  let find x s = _found (find_opt x s)
  let add x s = match _locate x s with _, true -> s | i, _ -> _of (Sorted.insert s._table i x)
  let remove x s = match _locate x s with i, true -> _of (Sorted.remove s._table i) | _ -> s
  let iter f s = List.iter f (elements s)
  let fold f s first = List.fold_left (fun state x -> f x state) first (elements s)
  let for_all p s = List.for_all p (elements s)
  let exists p s = List.exists p (elements s)
  let filter p s = _of_sorted (List.filter p (elements s))
  let partition p s = let yes, no = List.partition p (elements s) in (_of_sorted yes, _of_sorted no)
  let of_list l = _of_sorted (List.sort_uniq Order.compare l)
  let map f s = of_list (List.map f (elements s))

  let union a b =
    let small, large = if cardinal a < cardinal b then (a, b) else (b, a) in
    let include_ x s =
      match _locate x s with
      | i, true -> check_tie (Sorted.at s._table i) x; s
      | i, _ -> _of (Sorted.insert s._table i x)
    in
    fold include_ small large

  let inter a b = filter (fun x -> mem x b) a
  let diff a b = if cardinal b < cardinal a then fold remove b a else filter (fun x -> not (mem x b)) a
  let subset a b = for_all (fun x -> mem x b) a
  let disjoint a b = not (exists (fun x -> mem x b) a)
  let min_elt_opt s = Sorted.first s._table
  let max_elt_opt s = Sorted.last s._table
  let min_elt s = _found (min_elt_opt s)
  let max_elt s = _found (max_elt_opt s)
  let choose_opt = min_elt_opt
  let choose = min_elt

  let find_first_opt p s =
    let i, _ = Sorted.locate s._table (fun x -> if p x then 1 else -1) in
    if i < Sorted.stop s._table then Some (Sorted.at s._table i) else None

  let find_first p s = _found (find_first_opt p s)

  let split x s =
    let all = elements s and found = mem x s in
    let i = position (fun other -> Order.compare other x >= 0) all in
    (_of_sorted (slice all 0 i), found, _of_sorted (from all (i + Bool.to_int found)))

  let to_seq s = Sorted.to_seq s._table
  let add_seq items s = Seq.fold_left (fun s x -> add x s) s items
  let of_seq items = add_seq items empty
  let compare a b = List.compare Order.compare (elements a) (elements b)
  let equal a b = cardinal a = cardinal b && compare a b = 0
end
