(* Each key has one slot, which the core's index finds. [_hidden] has the bindings that [add] covered, newest first.
   OCaml's buckets matter only to the order of iteration, which is worked out from the hashes, the number of buckets and
   each binding's age. *)
type _index

type ('a, 'b) t = {
  mutable _keys : 'a list;
  mutable _data : 'b list;
  mutable _ages : int list;
  mutable _hidden : (int * 'b) list list;
  mutable _index : _index;
  mutable _count : int;
  mutable _clock : int;
  mutable _buckets : int;
  _initial : int;
  _sealed : unit;
}

external _no_index : unit -> _index = "index_empty"
external _find : _index -> 'a list -> 'a -> int = "index_find"
external _extended : _index -> 'a list -> _index = "index_extended"
external _without : _index -> int -> _index = "index_without"
external _swap_remove : 'a list -> int -> 'a list = "swap_remove"
external _hash : (int -> int -> int) -> (int -> string -> int) -> 'a -> int = "hash"

(* MurmurHash3, on 32 bits. *)
let _times a b = a * b land 0xFFFF_FFFF
let _rotate x n = (x lsl n) lor (x lsr (32 - n)) land 0xFFFF_FFFF
let _mix h word = ((5 * _rotate (h lxor _times (_rotate (_times word 0xcc9e2d51) 15) 0x1b873593) 13) + 0xe6546b64) land 0xFFFF_FFFF

let _mix_string start s =
  let h = ref start and at i = if i < size s then code (byte s i) lsl (8 * (i land 3)) else 0 in
  for word = 0 to ((size s + 3) / 4) - 1 do
    let i = 4 * word in
    h := _mix !h (at i lor at (i +! 1) lor at (i +! 2) lor at (i +! 3))
  done;
  !h lxor size s

let hash x =
  let spread h n = h lxor (h lsr n) in
  spread (_times (spread (_times (spread (_hash _mix _mix_string x) 16) 0x85ebca6b) 13) 0xc2b2ae35) 16 land 0x3FFF_FFFF

let create ?(random = false) n =
  if random then refuse "Hashtbl.create ~random" "results must be repeatable";
  let smear m by = m lor (m asr by) in
  let buckets = 1 + smear (smear (smear (smear (smear (max n 16 - 1) 1) 2) 4) 8) 16 in
  { _keys = []; _data = []; _ages = []; _hidden = []; _index = _no_index (); _count = 0; _clock = 0; _buckets = buckets;
    _initial = buckets; _sealed = () }

let length t = t._count
let copy t = { t with _sealed = () }
let clear t = t._keys <- []; t._data <- []; t._ages <- []; t._hidden <- []; t._index <- _no_index (); t._count <- 0
let reset t = clear t; t._buckets <- t._initial
let _slot t key = _find t._index t._keys key
let mem t key = _slot t key >= 0
let find t key = let i = _slot t key in if i >= 0 then item t._data i else raise Not_found
let find_opt t key = let i = _slot t key in if i >= 0 then Some (item t._data i) else None
let find_all t key = let i = _slot t key in if i >= 0 then item t._data i :: List.map snd (item t._hidden i) else []

let _counted t =
  t._clock <- t._clock -! 1;
  t._count <- t._count +! 1;
  if t._count > 2 * t._buckets then t._buckets <- 2 * t._buckets

let _append t key x =
  t._keys <- t._keys @ [ key ];
  t._data <- t._data @ [ x ];
  t._ages <- t._ages @ [ t._clock ];
  t._hidden <- t._hidden @ [ [] ];
  t._index <- _extended t._index t._keys

let _show t i (age, x) hidden =
  t._hidden <- with_item t._hidden i hidden;
  t._data <- with_item t._data i x;
  t._ages <- with_item t._ages i age

let add t key x =
  let i = _slot t key in
  if i < 0 then _append t key x else _show t i (t._clock, x) ((item t._ages i, item t._data i) :: item t._hidden i);
  _counted t

let replace t key x =
  let i = _slot t key in
  if i >= 0 then t._data <- with_item t._data i x else (_append t key x; _counted t)

let remove t key =
  let i = _slot t key in
  if i >= 0 then (
    t._count <- t._count -! 1;
    match item t._hidden i with
    | newest :: others -> _show t i newest others
    | [] ->
        t._keys <- _swap_remove t._keys i;
        t._data <- _swap_remove t._data i;
        t._ages <- _swap_remove t._ages i;
        t._hidden <- _swap_remove t._hidden i;
        t._index <- _without t._index i)

(* A callback may replace values, but whether OCaml would visit a key that it adds or removes is unspecified. *)
let iter f t =
  let count = length t and clock = t._clock and bindings = ref [] in
  let note i key =
    let bucket = hash key land (t._buckets -! 1) in
    bindings := !bindings @ [ (bucket, item t._ages i, i, -1) ];
    List.iteri (fun depth (age, _) -> bindings := !bindings @ [ (bucket, age, i, depth) ]) (item t._hidden i)
  in
  let visit (_, _, i, depth) =
    if length t <> count || t._clock <> clock then give_up "adding or removing keys while going through a Hashtbl";
    f (item t._keys i) (match item t._hidden i with _ :: _ as all when depth >= 0 -> snd (item all depth) | _ -> item t._data i)
  in
  List.iteri note t._keys;
  List.iter visit (sort_by (fun (a, x, _, _) (b, y, _, _) -> (a, x) <= (b, y)) !bindings)

let fold f t first = let state = ref first in iter (fun key x -> state := f key x !state) t; !state
let to_seq t = List.to_seq (fold (fun key x all -> all @ [ (key, x) ]) t [])
let to_seq_keys t = Seq.map fst (to_seq t)
let to_seq_values t = Seq.map snd (to_seq t)
let add_seq t s = Seq.iter (fun (key, x) -> add t key x) s
let replace_seq t s = Seq.iter (fun (key, x) -> replace t key x) s
let of_seq s = let t = create 16 in replace_seq t s; t
