(* Keys are kept sorted, the newest first among equals. OCaml's buckets matter only to the order of iteration, which
   is worked out from the hashes, the number of buckets and each entry's age. *)
type ('a, 'b) t = {
  mutable _keys : 'a list;
  mutable _data : 'b list;
  mutable _ages : int list;
  mutable _clock : int;
  mutable _buckets : int;
  _initial : int;
  _sealed : unit;
}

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
  { _keys = []; _data = []; _ages = []; _clock = 0; _buckets = buckets; _initial = buckets; _sealed = () }

let length t = size t._keys
let copy t = { t with _sealed = () }
let clear t = t._keys <- []; t._data <- []; t._ages <- []
let reset t = clear t; t._buckets <- t._initial
let _locate t key = Sorted.locate compare key t._keys
let mem t key = snd (_locate t key)
let find t key = match _locate t key with i, true -> item t._data i | _ -> raise Not_found
let find_opt t key = match _locate t key with i, true -> Some (item t._data i) | _ -> None
let find_all t key = slice t._data (fst (_locate t key)) (Sorted.first (fun other -> compare other key > 0) t._keys)

let _splice t i j keys data ages =
  t._keys <- splice t._keys i j keys;
  t._data <- splice t._data i j data;
  t._ages <- splice t._ages i j ages

let _insert t i key x =
  _splice t i i [ key ] [ x ] [ t._clock ];
  t._clock <- t._clock -! 1;
  if length t > 2 * t._buckets then t._buckets <- 2 * t._buckets

let add t key x = _insert t (fst (_locate t key)) key x
let replace t key x = match _locate t key with i, true -> t._data <- with_item t._data i x | i, _ -> _insert t i key x
let remove t key = match _locate t key with i, true -> _splice t i (i +! 1) [] [] [] | _ -> ()

(* A callback may replace values, but whether OCaml would visit a key that it adds or removes is unspecified. *)
let iter f t =
  let count = length t and clock = t._clock in
  let visit (_, _, i) =
    if length t <> count || t._clock <> clock then give_up "adding or removing keys while going through a Hashtbl";
    f (item t._keys i) (item t._data i)
  in
  List.mapi (fun i key -> (hash key land (t._buckets -! 1), item t._ages i, i)) t._keys |> List.sort compare |> List.iter visit

let fold f t first = let state = ref first in iter (fun key x -> state := f key x !state) t; !state
let to_seq t = List.to_seq (fold (fun key x all -> all @ [ (key, x) ]) t [])
let to_seq_keys t = Seq.map fst (to_seq t)
let to_seq_values t = Seq.map snd (to_seq t)
let add_seq t s = Seq.iter (fun (key, x) -> add t key x) s
let replace_seq t s = Seq.iter (fun (key, x) -> replace t key x) s
let of_seq s = let t = create 16 in replace_seq t s; t
