// Sets and maps are sorted lists.

module Internal =
    // Where a key is or belongs, and whether it is there.
    let locate key keys =
        let i = bisect (fun other -> compare key other <= 0) keys
        i, (i < size keys && compare key (at keys i) = 0)

open Internal

type KeyValuePair<'K, 'V> = { Key: 'K; Value: 'V }
let (|KeyValue|) pair = pair.Key, pair.Value

type Set<'T> = { _members: 'T list }

module Set =
    let _of sorted = { _members = sorted }
    let empty = _of []
    let singleton x = _of [ x ]
    let count s = size s._members
    let isEmpty s = count s = 0
    let contains x s = snd (locate x s._members)
    let add x s = match locate x s._members with _, true -> s | i, _ -> _of (splice s._members i i [ x ])
    let remove x s = match locate x s._members with i, true -> _of (splice s._members i (i + 1) []) | _ -> s
    let _with s xs = List.fold (fun s x -> add x s) s xs
    let ofSeq xs = _with empty xs
    let ofList xs = ofSeq xs
    let ofArray xs = ofSeq xs
    let toList s = s._members
    let toArray s = alloc s._members
    let toSeq s = seq s._members
    let map f s = ofSeq (List.map f s._members)
    let filter p s = _of (List.filter p s._members)
    let fold f first s = List.fold f first s._members
    let iter f s = List.iter f s._members
    let exists p s = List.exists p s._members
    let forall p s = List.forall p s._members
    let union a b = _with a b._members
    let unionMany sets = List.fold union empty sets
    let intersect a b = filter (fun x -> contains x b) a
    let difference a b = filter (fun x -> not (contains x b)) a
    let isSubset a b = forall (fun x -> contains x b) a
    let isProperSubset a b = isSubset a b && count a < count b
    let partition p s = let yes, no = List.partition p s._members in _of yes, _of no
    let foldBack f s last = List.foldBack f s._members last
    let isSuperset a b = isSubset b a
    let minElement s = List.head s._members
    let maxElement s = List.last s._members

let set xs = Set.ofSeq xs
let Set xs = Set.ofSeq xs

type Set<'T> with
    member s._Items = s._members
    member s.Count = Set.count s
    member s.IsEmpty = Set.isEmpty s
    member s.Contains x = Set.contains x s
    member s.Add x = Set.add x s
    member s.Remove x = Set.remove x s
    member s.IsSubsetOf other = Set.isSubset s other
    static member (+)(a, b) = Set.union a b
    static member (-)(a, b) = Set.difference a b

type Map<'K, 'V> = { _bindings: ('K * 'V) list }

module Map =
    let _of sorted = { _bindings = sorted }
    let empty = _of []
    let toList m = m._bindings
    let toArray m = alloc m._bindings
    let toSeq m = seq m._bindings
    let count m = size m._bindings
    let isEmpty m = count m = 0

    let _locate key m =
        let i = bisect (fun (other, _) -> compare key other <= 0) m._bindings
        i, (if i < count m && compare key (fst (at m._bindings i)) = 0 then i + 1 else i)

    let tryFind key m = match _locate key m with i, j when i < j -> Some(snd (at m._bindings i)) | _ -> None
    let find key m = match tryFind key m with Some x -> x | None -> fail "KeyNotFound" "the key is not in the map"
    let containsKey key m = Option.isSome (tryFind key m)
    let add key x m = let i, j = _locate key m in _of (splice m._bindings i j [ key, x ])
    let remove key m = let i, j = _locate key m in _of (splice m._bindings i j [])
    let change key f m = match f (tryFind key m) with Some x -> add key x m | None -> remove key m
    let ofSeq pairs = List.fold (fun m (key, x) -> add key x m) empty pairs
    let ofList pairs = ofSeq pairs
    let ofArray pairs = ofSeq pairs
    let keys m = seq (List.map fst m._bindings)
    let values m = seq (List.map snd m._bindings)
    let map f m = _of (List.map (fun (key, x) -> key, f key x) m._bindings)
    let filter p m = _of (List.filter (fun (key, x) -> p key x) m._bindings)
    let fold f first m = List.fold (fun state (key, x) -> f state key x) first m._bindings
    let foldBack f m last = List.foldBack (fun (key, x) state -> f key x state) m._bindings last
    let tryPick f m = List.tryPick (fun (key, x) -> f key x) m._bindings
    let tryFindKey p m = tryPick (fun key x -> if p key x then Some key else None) m
    let findKey p m = List._found (tryFindKey p m)
    let iter f m = List.iter (fun (key, x) -> f key x) m._bindings
    let exists p m = List.exists (fun (key, x) -> p key x) m._bindings
    let forall p m = List.forall (fun (key, x) -> p key x) m._bindings

let Map pairs = Map.ofSeq pairs

type Map<'K, 'V> with
    member m._Items = List.map (fun (key, x) -> { Key = key; Value = x }) m._bindings
    member m.Count = Map.count m
    member m.IsEmpty = Map.isEmpty m
    member m.Keys = Map.keys m
    member m.Values = Map.values m
    member m.Item key = Map.find key m
    member m.TryFind key = Map.tryFind key m
    member m.TryGetValue key =
        match Map.tryFind key m with Some x -> true, x | None -> false, missing (List.map snd m._bindings)
    member m.ContainsKey key = Map.containsKey key m
    member m.Add(key, x) = Map.add key x m
    member m.Remove key = Map.remove key m
