module Ints = Set.Make (Int)
module By_int = Map.Make (Int)
module By_word = Map.Make (String)

let ranked xs = List.stable_sort (fun a b -> compare (a / 10) (b / 10)) xs

let churn (xs : int list) =
  let table = Hashtbl.create 16 in
  List.iteri (fun i x -> if Hashtbl.mem table x then Hashtbl.remove table x else Hashtbl.add table x i) xs;
  List.fold_left (fun total x -> total + (Option.value (Hashtbl.find_opt table x) ~default:0 mod 100)) (Hashtbl.length table) xs

let ordered xs =
  let rec drain set all = match Ints.min_elt_opt set with None -> List.rev all | Some x -> drain (Ints.remove x set) (x :: all) in
  drain (List.fold_left (fun set x -> if Ints.mem x set then Ints.remove x set else Ints.add x set) Ints.empty xs) []

let tally xs =
  let text = Buffer.create 16 in
  List.iter (fun x -> Buffer.add_char text 'w'; Buffer.add_string text (string_of_int x); Buffer.add_char text ' ') xs;
  let count counts word = By_word.update word (function None -> Some 1 | Some n -> Some (n + 1)) counts in
  let counts = List.fold_left count By_word.empty (String.split_on_char ' ' (String.trim (Buffer.contents text))) in
  By_word.fold (fun _ n total -> total + (n * n)) counts 0

let groups xs =
  let seen = Hashtbl.create 16 and groups = Hashtbl.create 16 in
  List.iter (fun x -> if not (Hashtbl.mem seen x) then (Hashtbl.replace seen x (); Hashtbl.add groups (x mod 3) x)) xs;
  let score key = match List.rev (Hashtbl.find_all groups key) with [] -> 0 | first :: _ as all -> List.length all * (first mod 10) in
  score 0 + score 1 + score 2

let sieve (xs : int list) =
  let n = List.length xs in
  let composite = Array.make n false and count = ref 0 in
  for i = 2 to n - 1 do
    if not composite.(i) then begin
      incr count;
      for k = 2 to (n - 1) / i do composite.(k * i) <- true done
    end
  done;
  !count

let table xs =
  let n = List.length xs in
  let best = Array.make_matrix (n + 1) 5 0 in
  List.iteri (fun i x -> for j = 1 to 4 do best.(i + 1).(j) <- max best.(i).(j) (best.(i).(j - 1) + (x mod 1000)) done) xs;
  best.(n).(4)

let search xs =
  let edges = Array.of_list xs and queue = Queue.create () and depths = ref (By_int.singleton 0 0) in
  let n = Array.length edges in
  Queue.push 0 queue;
  while not (Queue.is_empty queue) do
    let node = Queue.pop queue in
    let visit next =
      if not (By_int.mem next !depths) then begin
        depths := By_int.add next (By_int.find node !depths + 1) !depths;
        Queue.push next queue
      end
    in
    List.iter visit [ edges.(node) mod n; ((2 * node) + 1) mod n; ((2 * node) + 2) mod n ]
  done;
  By_int.fold (fun _ depth total -> total + depth) !depths 0

type tree = Leaf | Node of tree * int * tree

let rec insert t x =
  match t with
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, key, right) ->
      if x < key then Node (insert left x, key, right) else if x > key then Node (left, key, insert right x) else t

let rec size = function Leaf -> 0 | Node (left, _, right) -> size left + 1 + size right
let tree xs = size (List.fold_left insert Leaf xs)
