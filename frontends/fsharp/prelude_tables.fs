// Sets and maps are the core's sorted tables.

open Internal

type KeyValuePair<'K, 'V> = { Key: 'K; Value: 'V }
let (|KeyValue|) pair = pair.Key, pair.Value

type Set<'T> = { _members: obj }

module Set =
    let _of sorted = { _members = tableOfSorted sorted }
    let empty = _of []
    let singleton x = _of [ x ]
    let toList s = tableEntries s._members
    let count s = tableSize s._members
    let isEmpty s = count s = 0
    let contains x s = snd (locate id x s._members)
    let add x s = match locate id x s._members with _, true -> s | i, _ -> { _members = tableInsert s._members i x }
    let remove x s = match locate id x s._members with i, true -> { _members = tableRemove s._members i } | _ -> s
    let _with s xs = List.fold (fun s x -> add x s) s xs
    let ofSeq xs = _with empty xs
    let ofList xs = ofSeq xs
    let ofArray xs = ofSeq xs
    let toArray s = alloc (toList s)
    let toSeq s = seq (toList s)
    let map f s = ofSeq (List.map f (toList s))
    let filter p s = _of (List.filter p (toList s))
    let fold f first s = List.fold f first (toList s)
    let iter f s = List.iter f (toList s)
    let exists p s = List.exists p (toList s)
    let forall p s = List.forall p (toList s)
    let union a b =
        let small, large = if count a < count b then a, b else b, a
        _with large (toList small)
    let unionMany sets = List.fold union empty sets
    let intersect a b = filter (fun x -> contains x b) a
    let difference a b = filter (fun x -> not (contains x b)) a
    let isSubset a b = forall (fun x -> contains x b) a
    let isProperSubset a b = isSubset a b && count a < count b
    let partition p s = let yes, no = List.partition p (toList s) in _of yes, _of no
    let foldBack f s last = List.foldBack f (toList s) last
    let isSuperset a b = isSubset b a
    let _filled s = check (count s > 0) "the collection has too few items"; s._members
    let minElement s = tableAt (_filled s) 0
    let maxElement s = tableAt (_filled s) (tableBefore s._members (tableEnd s._members))

let set xs = Set.ofSeq xs
let Set xs = Set.ofSeq xs

type Set<'T> with
    member s._Items = Set.toList s
    member s.Count = Set.count s
    member s.IsEmpty = Set.isEmpty s
    member s.Contains x = Set.contains x s
    member s.Add x = Set.add x s
    member s.Remove x = Set.remove x s
    member s.IsSubsetOf other = Set.isSubset s other
    static member (+)(a, b) = Set.union a b
    static member (-)(a, b) = Set.difference a b

type Map<'K, 'V> = { _bindings: obj }

module Map =
    let _of sorted = { _bindings = tableOfSorted sorted }
    let empty = _of []
    let toList m = tableEntries m._bindings
    let toArray m = alloc (toList m)
    let toSeq m = seq (toList m)
    let count m = tableSize m._bindings
    let isEmpty m = count m = 0
    let tryFind key m = match locate fst key m._bindings with i, true -> Some(snd (tableAt m._bindings i)) | _ -> None
    let find key m = match tryFind key m with Some x -> x | None -> fail "KeyNotFound" "the key is not in the map"
    let containsKey key m = Option.isSome (tryFind key m)

    let add key x m =
        let i, found = locate fst key m._bindings
        { _bindings = if found then tableReplace m._bindings i (key, x) else tableInsert m._bindings i (key, x) }

    let remove key m = match locate fst key m._bindings with i, true -> { _bindings = tableRemove m._bindings i } | _ -> m
    let change key f m = match f (tryFind key m) with Some x -> add key x m | None -> remove key m
    let ofSeq pairs = List.fold (fun m (key, x) -> add key x m) empty pairs
    let ofList pairs = ofSeq pairs
    let ofArray pairs = ofSeq pairs
    let keys m = seq (List.map fst (toList m))
    let values m = seq (List.map snd (toList m))
    let map f m = _of (List.map (fun (key, x) -> key, f key x) (toList m))
    let filter p m = _of (List.filter (fun (key, x) -> p key x) (toList m))
    let fold f first m = List.fold (fun state (key, x) -> f state key x) first (toList m)
    let foldBack f m last = List.foldBack (fun (key, x) state -> f key x state) (toList m) last
    let tryPick f m = List.tryPick (fun (key, x) -> f key x) (toList m)
    let tryFindKey p m = tryPick (fun key x -> if p key x then Some key else None) m
    let findKey p m = List._found (tryFindKey p m)
    let iter f m = List.iter (fun (key, x) -> f key x) (toList m)
    let exists p m = List.exists (fun (key, x) -> p key x) (toList m)
    let forall p m = List.forall (fun (key, x) -> p key x) (toList m)

let Map pairs = Map.ofSeq pairs

type Map<'K, 'V> with
    member m._Items = List.map (fun (key, x) -> { Key = key; Value = x }) (Map.toList m)
    member m.Count = Map.count m
    member m.IsEmpty = Map.isEmpty m
    member m.Keys = Map.keys m
    member m.Values = Map.values m
    member m.Item key = Map.find key m
    member m.TryFind key = Map.tryFind key m
    member m.TryGetValue key =
        match Map.tryFind key m with Some x -> true, x | None -> false, missingValue m._bindings
    member m.TryGetValueOrNull key = notNull (m.TryGetValue key)
    member m.ContainsKey key = Map.containsKey key m
    member m.Add(key, x) = Map.add key x m
    member m.Remove key = Map.remove key m
