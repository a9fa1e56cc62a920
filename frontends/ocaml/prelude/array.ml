type 'a t = 'a array

external length : 'a array -> int = "length"
external get : 'a array -> int -> 'a = "get"
external set : 'a array -> int -> 'a -> unit = "set"
external unsafe_get : 'a array -> int -> 'a = "get"
external unsafe_set : 'a array -> int -> 'a -> unit = "set"
external of_list : 'a list -> 'a array = "new"
external to_list : 'a array -> 'a list = "load"

let make n x = if n < 0 then invalid_arg "Array.make" else of_list (repeat x n)
let create_float n = make n 0.
let init n f = if n < 0 then invalid_arg "Array.init" else of_list (List.init n f)
let make_matrix rows columns x = if rows < 0 then invalid_arg "Array.make" else init rows (fun _ -> make columns x)
let init_matrix rows columns f = init rows (fun i -> init columns (f i)) [@@since "5.2"]
let copy a = of_list (items a)
let append a b = of_list (items a @ items b)
let concat arrays = of_list (List.concat_map items arrays)

let _check name a start count = if start < 0 || count < 0 || start > length a - count then invalid_arg name
let sub a start count = _check "Array.sub" a start count; of_list (slice (items a) start (start +! count))
let fill a start count x = _check "Array.fill" a start count; set_items a (overwrite (items a) start (repeat x count))

let blit source start target at count =
  _check "Array.blit" source start count;
  _check "Array.blit" target at count;
  set_items target (overwrite (items target) at (slice (items source) start (start +! count)))

(* A callback may write to the array, so each item is read only when its turn comes. *)
let _at a i = item (items a) i
let _live f a = let next = ref 0 in fun _ -> let i = !next in next := i +! 1; f i (_at a i)
let iteri f a = for i = 0 to length a -! 1 do f i (_at a i) done
let iter f a = iteri (fun _ x -> f x) a
let mapi f a = of_list (List.map (_live f a) (items a))
let map f a = mapi (fun _ x -> f x) a
let map_inplace f a = iteri (fun i x -> set a i (f x)) a [@@since "5.1"]
let fold_left f first a = let state = ref first in iter (fun x -> state := f !state x) a; !state

let fold_right f a last =
  let state = ref last in
  for i = length a -! 1 downto 0 do state := f (_at a i) !state done;
  !state

let _position p a = position (_live (fun _ x -> p x) a) (items a)
let exists p a = _position p a < length a
let for_all p a = not (exists (fun x -> not (p x)) a)
let mem x a = List.mem x (items a)
let find_index p a = let i = _position p a in if i < length a then Some i else None [@@since "5.1"]
let find_opt p a = Option.map (_at a) (find_index p a)
let find_map f a = List.find_map (_live (fun _ x -> f x) a) (items a)

let _paired name f a b = if length a <> length b then invalid_arg name else fun i x -> f x (_at b i)
let iter2 f a b = iteri (_paired "Array.iter2: arrays must have the same length" f a b) a
let map2 f a b = mapi (_paired "Array.map2: arrays must have the same length" f a b) a
let for_all2 p a b = List.for_all (_live (_paired "Array.for_all2" p a b) a) (items a)
let exists2 p a b = List.exists (_live (_paired "Array.exists2" p a b) a) (items a)
let combine a b = mapi (_paired "Array.combine" (fun x y -> (x, y)) a b) a
let split a = (map fst a, map snd a)

let stable_sort order a = set_items a (List.stable_sort order (items a))
let fast_sort = stable_sort

(* OCaml's is a bottom-up heapsort on a ternary heap. It is not stable, so the same method is needed for the same
   order of ties. *)
let sort order a =
  let heap = ref (items a) and n = length a in
  let at i = item !heap i and put i x = heap := with_item !heap i x in
  let larger count i j = if j < count && order (at i) (at j) < 0 then j else i in
  let largest_child count i = let first = (3 * i) + 1 in larger count (larger count first (first +! 1)) (first +! 2) in
  let sink count start keeps_sinking =
    let hole = ref start and moving = ref true in
    while !moving && (3 * !hole) + 1 < count do
      let child = largest_child count !hole in
      if keeps_sinking (at child) then (put !hole (at child); hole := child) else moving := false
    done;
    !hole
  in
  for i = ((n + 1) / 3) - 1 downto 0 do
    let x = at i in
    put (sink n i (fun child -> order child x > 0)) x
  done;
  for last = n - 1 downto 2 do
    let x = at last in
    put last (at 0);
    let hole = ref (sink last 0 (fun _ -> true)) in
    while !hole > 0 && order (at ((!hole - 1) / 3)) x < 0 do
      put !hole (at ((!hole - 1) / 3));
      hole := (!hole - 1) / 3
    done;
    put !hole x
  done;
  set_items a (reverse (slice !heap 0 2) @ from !heap 2)

let to_seqi a = Seq.unfold (fun i -> if i < length a then Some ((i, _at a i), i +! 1) else None) 0
let to_seq a = Seq.map snd (to_seqi a)
let of_seq s = of_list (List.of_seq s)
