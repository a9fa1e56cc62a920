type 'a t = 'a list

module Or_unequal_lengths = struct
  type 'a t = Ok of 'a | Unequal_lengths
end

let length = List.length
let is_empty l = length l = 0
let return x = [ x ]
let cons = List.cons
let rev = List.rev
let append = List.append
let rev_append = List.rev_append
let concat = List.concat
let join = List.concat
let nth l n = if n < 0 then None else List.nth_opt l n
let nth_exn l n = match nth l n with Some x -> x | None -> invalid_arg ("List.nth_exn " ^ string_of_int n ^ " called on list of length " ^ string_of_int (length l))
let hd l = nth l 0
let hd_exn = List.hd
let tl = function [] -> None | _ :: rest -> Some rest
let tl_exn = List.tl
let last l = nth l (length l - 1)
let last_exn l = match last l with Some x -> x | None -> invalid_arg "List.last"
let take (l : 'a list) n = slice l 0 n
let drop (l : 'a list) n = from l n
let split_n l n = (take l n, drop l n)
let drop_last l = if is_empty l then None else Some (take l (length l - 1))
let drop_last_exn l = match drop_last l with Some rest -> rest | None -> failwith "List.drop_last_exn: empty list"
let sub l ~pos ~len = if pos < 0 || len < 0 || pos > length l - len then invalid_arg "List.sub" else take (drop l pos) len
let take_while l ~f = List.take_while f l
let drop_while l ~f = List.drop_while f l
let split_while l ~f = split_n l (position (fun x -> not (f x)) l)

(* As in Base, the last item is made first. *)
let init n ~f = if n < 0 then invalid_arg ("List.init " ^ string_of_int n) else rev (List.init n (fun i -> f (n - 1 - i)))

let range ?(stride = 1) ?(start = `inclusive) ?(stop = `exclusive) first last =
  if stride = 0 then invalid_arg "List.range': stride function cannot return the same value";
  let first = match start with `exclusive -> first + stride | _ -> first in
  let last = match stop with `exclusive -> last - compare stride 0 | _ -> last in
  let count = if (if stride > 0 then first > last else first < last) then 0 else ((last - first) / stride) + 1 in
  List.init count (fun i -> first + (i * stride))

let map l ~f = List.map f l
let mapi l ~f = List.mapi f l
let rev_map l ~f = List.rev_map f l
let iter l ~f = List.iter f l
let iteri l ~f = List.iteri f l
let filter l ~f = List.filter f l
let filteri l ~f = List.filteri f l
let filter_map l ~f = List.filter_map f l
let filter_opt l = List.filter_map (fun o -> o) l
let filter_mapi l ~f = filter_opt (mapi l ~f)
let concat_map l ~f = List.concat_map f l
let concat_mapi l ~f = concat (mapi l ~f)
let bind = concat_map
let ( >>= ) l f = bind l ~f
let ( >>| ) l f = map l ~f
let partition_tf l ~f = List.partition f l
let fold l ~init ~f = List.fold_left f init l
let fold_left = fold
let fold_right l ~f ~init = List.fold_right f l init
let foldi l ~init ~f = snd (fold l ~init:(0, init) ~f:(fun (i, state) x -> (i +! 1, f i state x)))
let fold_map l ~init ~f = List.fold_left_map f init l
let folding_map l ~init ~f = snd (fold_map l ~init ~f)
let fold_result l ~init ~f = fold l ~init:(Ok init) ~f:(fun state x -> match state with Ok s -> f s x | failed -> failed)

let fold_until l ~init ~f ~finish =
  let open Base.Continue_or_stop in
  match fold l ~init:(Continue init) ~f:(fun state x -> match state with Continue s -> f s x | stopped -> stopped) with
  | Continue state -> finish state
  | Stop result -> result

let reduce l ~f = match l with [] -> None | first :: rest -> Some (fold rest ~init:first ~f)
let reduce_exn l ~f = match reduce l ~f with Some x -> x | None -> invalid_arg "List.reduce_exn"
let sum (m : 'b Keys.t) l ~f = m.total (map l ~f)
let count l ~f = length (filter l ~f)
let counti l ~f = length (filteri l ~f)
let exists l ~f = List.exists f l
let for_all l ~f = List.for_all f l
let _numbered l = List.mapi (fun i x -> (i, x)) l
let findi l ~f = List.find_opt (fun (i, x) -> f i x) (_numbered l)
let existsi l ~f = Option.is_some (findi l ~f)
let for_alli l ~f = not (existsi l ~f:(fun i x -> not (f i x)))
let mem l x ~equal = List.exists (equal x) l
let find l ~f = List.find_opt f l
let find_exn l ~f = match find l ~f with Some x -> x | None -> raise (Base.Not_found_s "List.find_exn: not found")
let find_map l ~f = List.find_map f l
let find_mapi l ~f = List.find_map (fun (i, x) -> f i x) (_numbered l)
let min_elt l ~compare = reduce l ~f:(fun best x -> if compare best x > 0 then x else best)
let max_elt l ~compare = reduce l ~f:(fun best x -> if compare best x < 0 then x else best)
let equal = List.equal
let compare = List.compare

let _if_equal a b f = if length a = length b then Or_unequal_lengths.Ok (f ()) else Or_unequal_lengths.Unequal_lengths

let _check name a b =
  if length a <> length b then
    invalid_arg ("length mismatch in " ^ name ^ ": " ^ string_of_int (length a) ^ " <> " ^ string_of_int (length b))

let zip a b = _if_equal a b (fun () -> List.combine a b)
let zip_exn a b = _check "zip_exn" a b; List.combine a b
let unzip = List.split
let map2 a b ~f = _if_equal a b (fun () -> List.map2 f a b)
let map2_exn a b ~f = _check "map2_exn" a b; List.map2 f a b
let iter2_exn a b ~f = _check "iter2_exn" a b; List.iter2 f a b
let fold2 a b ~init ~f = _if_equal a b (fun () -> List.fold_left2 f init a b)
let fold2_exn a b ~init ~f = _check "fold2_exn" a b; List.fold_left2 f init a b
let for_all2_exn a b ~f = _check "for_all2_exn" a b; List.for_all2 f a b
let exists2_exn a b ~f = _check "exists2_exn" a b; List.exists2 f a b
let cartesian_product a b = concat_map a ~f:(fun x -> map b ~f:(fun y -> (x, y)))
let intersperse l ~sep = drop (concat_map l ~f:(fun x -> [ sep; x ])) 1
let is_prefix l ~prefix ~equal = List.equal equal prefix (take l (length prefix))

let transpose rows =
  let width = match rows with [] -> 0 | first :: _ -> length first in
  if exists rows ~f:(fun row -> length row <> width) then None
  else Some (List.init width (fun i -> map rows ~f:(fun row -> item row i)))

let transpose_exn rows = Base.Option.value_exn (transpose rows)

let groupi l ~break =
  let starts = List.filter (fun i -> i = 0 || break i (item l (i - 1)) (item l i)) (List.init (length l) (fun i -> i)) in
  mapi starts ~f:(fun n start -> slice l start (if n + 1 < length starts then item starts (n + 1) else length l))

let group l ~break = groupi l ~break:(fun _ a b -> break a b)

let chunks_of l ~length =
  if length <= 0 then invalid_arg ("List.chunks_of: Expected length > 0, got " ^ string_of_int length)
  else groupi l ~break:(fun i _ _ -> i mod length = 0)

let sort l ~compare = List.stable_sort compare l
let stable_sort = sort
let merge a b ~compare = List.merge compare a b
let is_sorted l ~compare = for_alli l ~f:(fun i x -> i = 0 || compare (item l (i - 1)) x <= 0)
let remove_consecutive_duplicates l ~equal = filteri l ~f:(fun i x -> i + 1 = length l || not (equal x (item l (i + 1))))
let dedup_and_sort l ~compare = remove_consecutive_duplicates (sort l ~compare) ~equal:(fun a b -> compare a b = 0)
let contains_dup l ~compare = length (dedup_and_sort l ~compare) < length l
let to_array = Array.of_list
let to_list (l : 'a list) = l

module Assoc = struct
  let find l ~equal key = Option.map snd (List.find_opt (fun (other, _) -> equal key other) l)
  let find_exn l ~equal key = match find l ~equal key with Some x -> x | None -> raise (Base.Not_found_s "List.Assoc.find_exn: not found")
  let mem l ~equal key = Option.is_some (find l ~equal key)
  let remove l ~equal key = List.filter (fun (other, _) -> not (equal key other)) l
  let add l ~equal key x = (key, x) :: remove l ~equal key
  let map l ~f = List.map (fun (key, x) -> (key, f x)) l
  let inverse l = List.map (fun (key, x) -> (x, key)) l
end
