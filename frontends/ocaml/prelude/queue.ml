type 'a t = { mutable _items : 'a list; _sealed : unit }

exception Empty

let create () = { _items = []; _sealed = () }
let copy q = { q with _sealed = () }
let clear q = q._items <- []
let length q = size q._items
let is_empty q = length q = 0
let add x q = q._items <- q._items @ [ x ]
let push = add
let peek_opt q = match q._items with [] -> None | x :: _ -> Some x
let peek q = match q._items with [] -> raise Empty | x :: _ -> x
let top = peek
let take_opt q = let x = peek_opt q in q._items <- from q._items 1; x
let take q = let x = peek q in q._items <- from q._items 1; x
let pop = take
let transfer source target = target._items <- target._items @ source._items; clear source

let iter f q =
  let count = length q in
  List.iter (fun x -> f x; if length q <> count then give_up "changing a queue while going through it") q._items

let fold f first q = let state = ref first in iter (fun x -> state := f !state x) q; !state
let to_seq q = List.to_seq q._items
let of_seq s = { _items = List.of_seq s; _sealed = () }
