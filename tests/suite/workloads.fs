open System.Collections.Generic
open System.Text

let ranked (xs: int list) = List.sortBy (fun x -> x / 10) xs

let churn (xs: int list) =
    let places = Dictionary<int, int>()
    xs |> List.iteri (fun i x -> if not (places.Remove x) then places.[x] <- i)
    places.Count + List.sumBy (fun x -> if places.ContainsKey x then places.[x] % 100 else 0) xs

let ordered (xs: int list) =
    let rec drain set found =
        if Set.isEmpty set then List.rev found else drain (Set.remove (Set.minElement set) set) (Set.minElement set :: found)
    drain (List.fold (fun set x -> if Set.contains x set then Set.remove x set else Set.add x set) Set.empty xs) []

let tally (xs: int list) =
    let text = StringBuilder()
    for x in xs do
        text.Append("w").Append(x).Append(" ") |> ignore
    text.ToString().Trim().Split(' ') |> Array.countBy id |> Array.sumBy (fun (_, count) -> int64 count * int64 count)

let groups (xs: int list) =
    xs |> List.distinct |> List.groupBy (fun x -> x % 3) |> List.sumBy (fun (_, group) -> group.Length * (group.Head % 10))

let sieve (xs: int list) =
    let n = xs.Length
    let composite = Array.create n false
    let mutable count = 0
    for i in 2 .. n - 1 do
        if not composite.[i] then
            count <- count + 1
            for multiple in 2 * i .. i .. n - 1 do
                composite.[multiple] <- true
    count

let table (xs: int list) =
    let best = Array2D.create (xs.Length + 1) 5 0
    xs |> List.iteri (fun i x ->
        for j in 1 .. 4 do
            best.[i + 1, j] <- max best.[i, j] (best.[i, j - 1] + x % 1000))
    best.[xs.Length, 4]

let search (xs: int list) =
    let edges = Array.ofList xs
    let queue = Queue<int>()
    let mutable depths = Map.ofList [ 0, 0 ]
    queue.Enqueue 0
    while queue.Count > 0 do
        let node = queue.Dequeue()
        for far in [ edges.[node]; 2 * node + 1; 2 * node + 2 ] do
            let next = far % edges.Length
            if not (depths.ContainsKey next) then
                depths <- depths.Add(next, depths.[node] + 1)
                queue.Enqueue next
    Map.fold (fun total _ depth -> total + depth) 0 depths

type Tree =
    | Leaf
    | Node of Tree * int * Tree

let rec insert t x =
    match t with
    | Leaf -> Node(Leaf, x, Leaf)
    | Node(left, key, right) when x < key -> Node(insert left x, key, right)
    | Node(left, key, right) when x > key -> Node(left, key, insert right x)
    | _ -> t

let rec size t =
    match t with
    | Leaf -> 0
    | Node(left, _, right) -> size left + 1 + size right

let tree (xs: int list) = size (List.fold insert Leaf xs)
