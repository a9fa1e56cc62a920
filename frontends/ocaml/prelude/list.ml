type 'a t = 'a list

external length : 'a list -> int = "length"
external append : 'a list -> 'a list -> 'a list = "concat"
external rev : 'a list -> 'a list = "reverse"
external map : ('a -> 'b) -> 'a list -> 'b list = "map"
external filter : ('a -> bool) -> 'a list -> 'a list = "filter"
external fold_left : ('a -> 'b -> 'a) -> 'a -> 'b list -> 'a = "fold"

let cons x l = x :: l
let hd = function [] -> failwith "hd" | x :: _ -> x
let tl = function [] -> failwith "tl" | _ :: l -> l
let nth_opt l n = if n < 0 then invalid_arg "List.nth" else if n < length l then Some (item l n) else None
let nth l n = if n < 0 then invalid_arg "List.nth" else if n < length l then item l n else failwith "nth"
let compare_lengths a b = compare (length a) (length b)
let compare_length_with l n = compare (length l) n
let is_empty l = length l = 0 [@@since "5.1"]
let take n (l : 'a list) = if n < 0 then invalid_arg "List.take" else slice l 0 n [@@since "5.3"]
let drop n (l : 'a list) = if n < 0 then invalid_arg "List.drop" else from l n [@@since "5.3"]
let take_while p l = slice l 0 (position (fun x -> not (p x)) l) [@@since "5.3"]
let drop_while p l = from l (position (fun x -> not (p x)) l) [@@since "5.3"]

let _counting f =
  let next = ref 0 in
  fun x ->
    let i = !next in
    next := i +! 1;
    f i x

let iter f l = fold_left (fun () x -> f x) () l
let iteri f l = iter (_counting f) l
let mapi f l = map (_counting f) l
let filteri p l = filter (_counting p) l
let init n f = if n < 0 then invalid_arg "List.init" else mapi (fun i () -> f i) (repeat () n)
let rev_append a b = rev a @ b
let rev_map f l = rev (map f l)
let fold_right f l last = fold_left (fun rest x -> f x rest) last (rev l)
let concat_map f l = fold_left (fun all x -> all @ f x) [] l
let concat l = fold_left append [] l
let flatten = concat
let filter_map f l = fold_left (fun all x -> match f x with Some y -> all @ [ y ] | None -> all) [] l
let find_all = filter
let partition p l = fold_left (fun (yes, no) x -> if p x then (yes @ [ x ], no) else (yes, no @ [ x ])) ([], []) l

let fold_left_map f first l =
  let state = ref first in
  let results = map (fun x -> let next, y = f !state x in state := next; y) l in
  (!state, results)

let exists p l = position p l < length l
let for_all p l = not (exists (fun x -> not (p x)) l)
let mem x l = exists (fun y -> compare y x = 0) l
let memq x l = exists (fun y -> y == x) l
let find_index p l = let i = position p l in if i < length l then Some i else None [@@since "5.1"]
let find_opt p l = let i = position p l in if i < length l then Some (item l i) else None
let find p l = let i = position p l in if i < length l then item l i else raise Not_found

let find_map f l =
  let found = ref None in
  ignore (exists (fun x -> found := f x; Option.is_some !found) l);
  !found

let _has_key key (k, _) = compare k key = 0
let assoc key l = snd (find (_has_key key) l)
let assoc_opt key l = Option.map snd (find_opt (_has_key key) l)
let assq key l = snd (find (fun (k, _) -> k == key) l)
let mem_assoc key l = exists (_has_key key) l
let remove_assoc key l = let i = position (_has_key key) l in splice l i (i +! 1) []
let split l = (map fst l, map snd l)

(* Like OCaml's, these work through the common part before they notice that the lengths differ. *)
let _common a b = slice a 0 (length b)
let _paired f b = _counting (fun i x -> f x (item b i))
let _check name a b result = if length a <> length b then invalid_arg name else result
let map2 f a b = _check "List.map2" a b (map (_paired f b) (_common a b))
let rev_map2 f a b = _check "List.rev_map2" a b (rev_map (_paired f b) (_common a b))
let iter2 f a b = _check "List.iter2" a b (iter (_paired f b) (_common a b))
let combine a b = _check "List.combine" a b (map (_paired (fun x y -> (x, y)) b) (_common a b))
let exists2 p a b = exists (_paired p b) (_common a b) || _check "List.exists2" a b false
let for_all2 p a b = for_all (_paired p b) (_common a b) && _check "List.for_all2" a b true

let fold_left2 f first a b =
  let step (state, i) x = (f state x (item b i), i +! 1) in
  _check "List.fold_left2" a b (fst (fold_left step (first, 0) (_common a b)))

let fold_right2 f a b last =
  _check "List.fold_right2" a b ();
  fold_left2 (fun rest x y -> f x y rest) last (rev a) (rev b)

let equal same a b = for_all (_paired same b) (_common a b) && length a = length b

let stable_sort order l = sort_by (fun a b -> order a b <= 0) l
let sort = stable_sort
let fast_sort = stable_sort

let sort_uniq order l =
  let sorted = stable_sort order l in
  filteri (fun i x -> i = 0 || order (item sorted (i -! 1)) x <> 0 || (check_tie (item sorted (i -! 1)) x; false)) sorted

let merge order a b =
  let merged = ref [] and i = ref 0 and j = ref 0 in
  while !i < length a && !j < length b do
    let x = item a !i and y = item b !j in
    if order x y <= 0 then (merged := !merged @ [ x ]; incr i) else (merged := !merged @ [ y ]; incr j)
  done;
  !merged @ from a !i @ from b !j

let to_seq l = Seq.unfold (fun i -> if i < length l then Some (item l i, i +! 1) else None) 0
let of_seq s = Seq.fold_left (fun all x -> all @ [ x ]) [] s

let compare order a b =
  let outcome = ref 0 in
  if exists (_paired (fun x y -> outcome := order x y; !outcome <> 0) b) (_common a b) then !outcome
  else compare_lengths a b
