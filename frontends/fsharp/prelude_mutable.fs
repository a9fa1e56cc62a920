// .NET's mutable collections keep their items in arrays. `_version` counts the changes that end a walk.

module Internal =
    let initial start = if is "unit" start || is "int" start then [] else items start
    let changed c = c._version.contents <- c._version.contents ++ 1

    let guarded c walk take =
        let version = c._version.contents
        walk (fun x ->
            let more = take x
            if more && c._version.contents <> version then fail "InvalidOperation" "the collection was modified"
            more)

    let pull c array i =
        if size array = 0 then fail "InvalidOperation" "the collection is empty"
        let x = at array i
        store array (splice (items array) i (i + 1) [])
        changed c
        x

open Internal

type ResizeArray<'T> =
    { _buffer: 'T array; _version: int ref }
    member r._Items = r._buffer
    member r._run take = guarded r (fun f -> each f r._buffer) take
    member r._Become xs = store r._buffer xs; changed r
    member r._Check i = if i < 0 || i >= size r._buffer then fail "ArgumentOutOfRange" "the index is out of range"
    member r.Count = size r._buffer
    member r.Item i = r._Check i; at r._buffer i
    member r.SetItem i x = r._Check i; setAt r._buffer i x; changed r
    member r.Add x = push r._buffer x; changed r
    member r.AddRange xs = iterate r.Add (items xs)
    member r.RemoveAt i = r._Check i; ignore (pull r r._buffer i)
    member r.Clear() = r._Become(slice (items r._buffer) 0 0)
    member r.IndexOf x = defaultArg (List.tryFindIndex (fun y -> compare y (asKey x) = 0) r._buffer) -1
    member r.Contains x = r.IndexOf x >= 0
    member r.Remove x = let i = r.IndexOf x in i >= 0 && (r.RemoveAt i; true)
    member r.ToArray() = Array.copy r._buffer

type Stack<'T> =
    { _stack: 'T array; _version: int ref }
    member s._Items = reverse (items s._stack)
    member s._run take = guarded s (fun f -> each f s._Items) take
    member s.Count = size s._stack
    member s.Push x = push s._stack x; changed s
    member s.Pop() = pull s s._stack (size s._stack - 1)
    member s.Peek() = (from (items s._stack) (size s._stack - 1)).Head

type Queue<'T> =
    { _queue: 'T array; _version: int ref }
    member q._Items = q._queue
    member q._run take = guarded q (fun f -> each f q._queue) take
    member q.Count = size q._queue
    member q.Enqueue x = push q._queue x; changed q
    member q.Dequeue() = pull q q._queue 0
    member q.Peek() = (items q._queue).Head

// As in .NET, a walk follows the slots, and a new key takes the slot that was freed last. `_index` finds a key's slot.
type Dictionary<'K, 'V> =
    { _keys: 'K array
      _values: 'V array
      _version: int ref
      _isFixed: bool
      mutable _free: int list
      _isUsed: bool array
      mutable _index: obj }

    member d._Check() = if d._isFixed then giveUp "changing a dictionary that 'dict' made"
    member d._Pair i = { Key = at d._keys i; Value = at d._values i }
    member d._Slots = Seq.filter (fun i -> at d._isUsed i) (rangeSeq 0 1 (size d._keys - 1))
    member d._Items = List.map d._Pair d._Slots
    member d._run take = guarded d (fun f -> each (fun i -> f (d._Pair i)) d._Slots) take
    member d.Count = Map.count d._index
    member d.Keys = Seq.map (fun pair -> pair.Key) d
    member d.Values = Seq.map (fun pair -> pair.Value) d
    member d.ContainsKey key = Map.containsKey key d._index
    member d.Item key = at d._values (Map.find key d._index)

    member d.TryGetValue key =
        match Map.tryFind key d._index with
        | Some i -> true, at d._values i
        | None -> false, missing d._values

    member d.TryGetValueOrNull key = notNull (d.TryGetValue key)

    member d.GetValueOrDefault query =
        if is "tuple" query && is "tuple" (missing d._keys) then refuse "'GetValueOrDefault' with a tuple for a key"
        elif not (is "tuple" query) then snd (d.TryGetValueOrNull query)
        elif d.ContainsKey(fst query) then d.[fst query]
        else snd query

    member d.SetItem key x =
        d._Check()
        match Map.tryFind (asKey key) d._index, d._free with
        | Some i, _ -> setAt d._values i x
        | None, i :: rest ->
            d._free <- rest
            d._index <- Map.add key i d._index
            setAt d._isUsed i true
            setAt d._keys i key
            setAt d._values i x
            changed d
        | None, _ ->
            d._index <- Map.add key (size d._keys) d._index
            push d._isUsed true
            push d._keys key
            push d._values x
            changed d

    member d.TryAdd(key, x) = not (d.ContainsKey key) && (d.[key] <- x; true)
    member d.Add pair = check (d.TryAdd pair) "the key is already in the dictionary"

    member d.Remove key =
        d._Check()
        match Map.tryFind key d._index with
        | Some i ->
            d._index <- Map.remove key d._index
            d._free <- i :: d._free
            setAt d._isUsed i false
            true
        | None -> false

type HashSet<'T> =
    { _table: Dictionary<'T, bool> }
    member h._Items = items h._table.Keys
    member h._run take = each take h._table.Keys
    member h.Count = h._table.Count
    member h.Contains x = h._table.ContainsKey x
    member h.Add x = h._table.TryAdd(x, true)
    member h.Remove x = h._table.Remove x

let ResizeArray start = { _buffer = alloc (initial start); _version = ref 0 }
let Stack start = { _stack = alloc (initial start); _version = ref 0 }
let Queue start = { _queue = alloc (initial start); _version = ref 0 }

let Dictionary start =
    if not (is "unit" start || is "int" start) then refuse "this overload of 'Dictionary'"
    { _keys = alloc []; _values = alloc []; _free = []; _isUsed = alloc []; _index = Map.empty; _isFixed = false
      _version = ref 0 }

let HashSet start =
    let made = { _table = Dictionary() }
    iterate made.Add (initial start)
    made

let dict pairs =
    let made = Dictionary()
    for key, x in pairs do
        made.[key] <- x
    { made with _isFixed = true }
