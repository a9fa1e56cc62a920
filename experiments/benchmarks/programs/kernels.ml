(* Twins of functions in kernels.rs, host.rs and kernels.py. *)

let next state = state * 48271 mod 2147483647

let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

let knapsack (weights : int array) (values : int array) room =
  let n = Array.length weights in
  let best = Array.make_matrix (n + 1) (room + 1) 0 in
  for i = 1 to n do
    let weight = weights.(i - 1) in
    for w = 0 to room do
      best.(i).(w) <- best.(i - 1).(w);
      if weight <= w then best.(i).(w) <- max best.(i).(w) (best.(i - 1).(w - weight) + values.(i - 1))
    done
  done;
  best.(n).(room)

type node = { key : int; mutable left : node option; mutable right : node option }

let leaf key = Some { key; left = None; right = None }

let rec insert node key =
  if key < node.key then (match node.left with None -> node.left <- leaf key | Some child -> insert child key)
  else if key > node.key then (match node.right with None -> node.right <- leaf key | Some child -> insert child key)

let rec height = function None -> 0 | Some node -> 1 + max (height node.left) (height node.right)

let tree n seed =
  let root = { key = seed; left = None; right = None } in
  let state = ref seed in
  for _ = 1 to n do
    state := next !state;
    insert root !state
  done;
  height (Some root)

type persistent = Leaf | Node of persistent * int * persistent

let rec add tree key =
  match tree with
  | Leaf -> Node (Leaf, key, Leaf)
  | Node (left, k, right) ->
    if key < k then Node (add left key, k, right) else if key > k then Node (left, k, add right key) else tree

let rec depth = function Leaf -> 0 | Node (left, _, right) -> 1 + max (depth left) (depth right)

let persistent_tree n seed =
  let tree = ref (add Leaf seed) and state = ref seed in
  for _ = 1 to n do
    state := next !state;
    tree := add !tree !state
  done;
  depth !tree
