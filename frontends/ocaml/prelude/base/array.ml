type 'a t = 'a array

external get : 'a array -> int -> 'a = "get"
external set : 'a array -> int -> 'a -> unit = "set"
let length = Array.length
let is_empty a = length a = 0
let create ~len x = if len < 0 then invalid_arg ("Array.create ~len:" ^ string_of_int len ^ ": invalid length") else Array.make len x
let init n ~f = Array.init n f
let make_matrix ~dimx ~dimy x = Array.make_matrix dimx dimy x
let of_list = Array.of_list
let to_list = Array.to_list
let copy = Array.copy
let append = Array.append
let concat = Array.concat
let sub a ~pos ~len = Array.sub a pos len
let fill a ~pos ~len x = Array.fill a pos len x
let last a = get a (length a - 1)
let swap a i j = let x = get a i and y = get a j in set a i y; set a j x
let rev a = of_list (reverse (items a))
let rev_inplace a = set_items a (reverse (items a))
let map a ~f = Array.map f a
let mapi a ~f = Array.mapi f a
let map_inplace a ~f = Array.map_inplace f a
let iter a ~f = Array.iter f a
let iteri a ~f = Array.iteri f a
let fold a ~init ~f = Array.fold_left f init a
let fold_right a ~f ~init = Array.fold_right f a init
let foldi a ~init ~f = snd (fold a ~init:(0, init) ~f:(fun (i, state) x -> (i +! 1, f i state x)))
let filter_mapi a ~f = of_list (List.filter_map (fun o -> o) (items (mapi a ~f)))
let filter_map a ~f = filter_mapi a ~f:(fun _ x -> f x)
let filteri a ~f = filter_mapi a ~f:(fun i x -> if f i x then Some x else None)
let filter a ~f = filteri a ~f:(fun _ x -> f x)
let count a ~f = length (filter a ~f)
let sum (m : 'b Keys.t) a ~f = m.total (items (map a ~f))

(* Base asks from the last item to the first. *)
let exists a ~f = List.exists f (reverse (items a))
let for_all a ~f = List.for_all f (reverse (items a))
let mem a x ~equal = exists a ~f:(equal x)
let find a ~f = Array.find_opt f a
let findi a ~f = Base.List.findi (items a) ~f
let reduce_exn a ~f = if is_empty a then invalid_arg "Array.reduce_exn" else Base.List.reduce_exn (items a) ~f
let min_elt a ~compare = Base.List.min_elt (items a) ~compare
let max_elt a ~compare = Base.List.max_elt (items a) ~compare
let equal same a b = List.equal same (items a) (items b)
let stable_sort a ~compare = Array.stable_sort compare a

(* Base's is not stable, so items that tie must be the same. *)
let sort a ~compare =
  stable_sort a ~compare;
  iteri a ~f:(fun i x ->
      if i > 0 && compare (get a (i - 1)) x = 0 && differ (three_way (get a (i - 1)) x) 0 then
        give_up "Array.sort on items that tie but differ")
