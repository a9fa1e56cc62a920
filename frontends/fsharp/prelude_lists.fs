// Lists and arrays. `Walks` is what List, Array and Seq have alike: it takes any collection.

module Internal =
    module Walks =
        let iter f xs = iterate f xs
        let iteri f xs = iterate (counting f) xs

        let fold f first xs =
            if is "list" xs then foldList f first xs
            else
                let mutable state = first
                iterate (fun x -> state <- f state x) xs
                state

        let foldBack f xs last = foldList (fun state x -> f x state) last (reverse (items xs))

        let length xs =
            if is "Counted" xs then xs._Count
            elif is "lazy" xs then fold (fun n _ -> n ++ 1) 0 xs
            else size xs._Items

        let isEmpty xs =
            if is "Counted" xs then xs._first > xs._last
            elif is "lazy" xs then each (fun _ -> false) xs
            else length xs = 0
        let forall p xs = each p xs
        let exists p xs = not (each (fun x -> not (p x)) xs)
        let contains x xs = exists (fun y -> x = y) xs

        let tryPick f xs =
            let mutable found = None
            each (fun x -> found <- f x; Option.isNone found) xs |> ignore
            found

        let _found option = match option with Some x -> x | None -> fail "KeyNotFound" "no item passes the test"
        let _first option = match option with Some x -> x | None -> fail "Argument" "the collection has too few items"
        let pick f xs = _found (tryPick f xs)
        let tryFind p xs = tryPick (fun x -> if p x then Some x else None) xs
        let find p xs = _found (tryFind p xs)
        let tryFindBack p xs = tryFind p (reverse (items xs))
        let findBack p xs = _found (tryFindBack p xs)
        let tryFindIndex p xs = tryPick (counting (fun i x -> if p x then Some i else None)) xs
        let findIndex p xs = _found (tryFindIndex p xs)
        let tryFindIndexBack p xs =
            let all = items xs
            Option.map (fun i -> size all - 1 - i) (tryFindIndex p (reverse all))

        let findIndexBack p xs = _found (tryFindIndexBack p xs)

        let tryItem n xs =
            if n < 0 then None
            elif is "Counted" xs then (if n <= xs._last - xs._first then Some(xs._item (xs._first + n)) else None)
            elif is "lazy" xs then tryPick (counting (fun i x -> if i = n then Some x else None)) xs
            elif n < length xs then Some(at xs._Items n)
            else None

        let item n xs = _first (tryItem n xs)
        let tryHead xs = tryItem 0 xs
        let head xs = _first (tryHead xs)
        let tryLast xs = let all = items xs in tryItem (size all - 1) all
        let last xs = _first (tryLast xs)

        let reduce f xs =
            if is "list" xs then
                check (size xs > 0) "the list is empty"
                foldList f (at xs 0) (from xs 1)
            else
                _first (fold (fun state x -> match state with Some y -> Some(f y x) | None -> Some x) None xs)

        // Unlike `+`, a sum of integers fails when it overflows.
        let _add a b =
            let total = a + b
            if is "integer" b && (total < a) <> (b < constant b 0) then
                throw (makeError "Overflow" "Arithmetic operation resulted in an overflow." true)
            total

        let sumBy f xs = fold (fun total x -> _add total (f x)) (zero ()) xs
        let sum xs = sumBy id xs

        let averageBy f xs =
            let total, count = fold (fun (total, count) x -> total + f x, count ++ 1) (0.0, 0) xs
            check (count > 0) "the collection is empty"
            total / float count

        let average xs = averageBy id xs

        let _best better f xs =
            let step best x =
                let key = f x
                match best with
                | Some(old, _) when not (better key old) -> best
                | _ -> Some(key, x)
            snd (_first (fold step None xs))

        let maxBy f xs = _best (>) f xs
        let minBy f xs = _best (<) f xs
        let max xs = reduce (fun best x -> if compare x best > 0 then x else best) xs
        let min xs = reduce (fun best x -> if compare x best < 0 then x else best) xs
        let toList xs = items xs
        let toArray xs = alloc (items xs)
        let toSeq xs = if is "lazy" xs then xs else makeSeq (fun take -> each take xs)

let _least a b = min a b

module List =
    open Internal.Walks
    let empty = []
    let singleton x = [ x ]
    let ofSeq xs = items xs
    let ofArray xs = items xs
    let rev xs = reverse (items xs)
    let append a b = items a @ items b

    let map f xs =
        if is "embed" f then embedEach (items xs)
        elif is "array" xs then mapList (counting (fun i _ -> f (at xs i))) (items xs)
        else mapList f (items xs)

    let mapi f xs = map (counting f) xs
    let indexed xs = mapi (fun i x -> i, x) xs
    let collect f xs = fold (fun all x -> all @ items (f x)) [] xs
    let concat xs = collect id xs
    let choose f xs = fold (fun all x -> match f x with Some y -> all @ [ y ] | None -> all) [] xs
    let filter p xs = if is "list" xs then filterList p xs else choose (fun x -> if p x then Some x else None) xs
    let where p xs = filter p xs
    let partition p xs = fold (fun (yes, no) x -> if p x then yes @ [ x ], no else yes, no @ [ x ]) ([], []) xs
    let replicate n x = check (n >= 0) "the count is negative"; repeat x n
    let init n f = mapi (fun i _ -> f i) (replicate n 0)
    let tail xs = check (length xs > 0) "the collection is empty"; from (items xs) 1
    let truncate n xs = slice (items xs) 0 n
    let skip n xs = check (n <= length xs) "the collection has too few items"; from (items xs) n

    let take n xs =
        check (n >= 0) "the count is negative"
        if n > length xs then fail "InvalidOperation" "the collection has too few items"
        truncate n xs

    let _run p xs = defaultArg (tryFindIndex (fun x -> not (p x)) xs) (length xs)
    let takeWhile p xs = truncate (_run p xs) xs
    let skipWhile p xs = from (items xs) (_run p xs)
    let splitAt n xs = take n xs, from (items xs) n
    let _inside i xs = check (i >= 0 && i < length xs) "the index is out of range"
    let updateAt i x xs = _inside i xs; withItem (items xs) i x
    let removeAt i xs = _inside i xs; splice (items xs) i (i + 1) []
    let insertAt i x xs = check (i >= 0 && i <= length xs) "the index is out of range"; splice (items xs) i i [ x ]
    let _paired f a b =
        check (length a = length b) "the collections differ in length"; counting (fun i x -> f x (at b i))
    let map2 f a b = map (_paired f a b) a
    let mapi2 f a b = map2 (counting f) a b
    let zip a b = map2 (fun x y -> x, y) a b
    let zip3 a b c = map2 (fun (x, y) z -> x, y, z) (zip a b) c
    let iter2 f a b = iter (_paired f a b) a
    let fold2 f first a b = fold (fun state (x, y) -> f state x y) first (zip a b)

    let forall2 p a b =
        if length a <> length b then giveUp "a test of two collections that differ in length"
        forall (_paired p a b) a

    let exists2 p a b = not (forall2 (fun x y -> not (p x y)) a b)
    let unzip xs = map fst xs, map snd xs
    let unzip3 xs = map (fun (a, _, _) -> a) xs, map (fun (_, b, _) -> b) xs, map (fun (_, _, c) -> c) xs
    let allPairs a b = collect (fun x -> map (fun y -> x, y) b) a
    let pairwise xs = zip (truncate (length xs - 1) xs) (from (items xs) 1)

    let windowed n xs =
        check (n > 0) "the size must be positive"
        mapi (fun i _ -> slice (items xs) i (i + n)) (from (items xs) (n - 1))

    let chunkBySize n xs =
        check (n > 0) "the size must be positive"
        init (if isEmpty xs then 0 else (length xs - 1) / n + 1) (fun i -> slice (items xs) (i * n) (i * n ++ n))

    let splitInto n xs =
        check (n > 0) "the count must be positive"
        let start i = i * (length xs / n) + _least i (length xs % n)
        init (_least n (length xs)) (fun i -> slice (items xs) (start i) (start (i + 1)))

    let mapFold f first xs =
        let mutable state = first
        let step x =
            let y, next = f state x
            state <- next
            y
        let results = map step xs
        results, state

    let scan f first xs = first :: fst (mapFold (fun state x -> let next = f state x in next, next) first xs)
    let scanBack f xs last = rev (scan (fun state x -> f x state) last (rev xs))
    let reduceBack f xs = reduce (fun state x -> f x state) (rev xs)

    let unfold f first =
        let mutable found = []
        let mutable state = first
        let mutable more = true
        while more do
            match f state with
            | Some(x, next) ->
                found <- found @ [ x ]
                state <- next
            | None -> more <- false
        found

    let transpose rows =
        let rows = map items rows
        let width = if isEmpty rows then 0 else size (at rows 0)
        if exists (fun row -> size row <> width) rows then giveUp "transposing rows that differ in length"
        init width (fun i -> map (fun row -> at row i) rows)

    let sortWith order xs = sortList (fun a b -> order a b <= 0) (items xs)

    let _byKey order f xs =
        let xs = items xs
        if size xs < 2 then xs
        else map snd (sortWith (fun a b -> order (fst a) (fst b)) (map (fun x -> f x, x) xs))

    let sort xs = sortWith compare xs
    let sortDescending xs = sortWith (fun a b -> compare b a) xs
    let sortBy f xs = _byKey compare f xs
    let sortByDescending f xs = _byKey (fun a b -> compare b a) f xs

    let groupBy f xs =
        let add (slots, keys, groups) x =
            let key = f x
            match locate fst key slots with
            | i, true -> let slot = snd (tableAt slots i) in slots, keys, withItem groups slot (at groups slot @ [ x ])
            | i, _ -> tableInsert slots i (key, size keys), keys @ [ key ], groups @ [ [ x ] ]
        let _, keys, groups = fold add (tableOfSorted [], [], []) xs
        zip keys groups

    let countBy f xs = map (fun (key, group) -> key, size group) (groupBy f xs)

    let _isNewTo known f =
        let mutable seen = known
        fun x ->
            let key = f x
            let i, found = locate id key seen
            if not found then seen <- tableInsert seen i key
            not found || tableAt seen i <> key

    let _isNew f = _isNewTo (tableOfSorted []) f
    let distinctBy f xs = filter (_isNew f) xs
    let distinct xs = distinctBy id xs
    let except others xs = filter (_isNewTo (tableOfSorted (sort (distinct (items others)))) id) xs

module Array =
    open Internal.Walks
    let empty = alloc []
    let singleton x = alloc [ x ]
    let ofSeq xs = toArray xs
    let ofList xs = toArray xs
    let copy xs = toArray xs
    let get xs i = checkedAt xs i
    let item i xs = checkedAt xs i
    let set xs i x = setAt xs i x
    let create n x = alloc (List.replicate n x)
    let replicate n x = create n x
    let zeroCreate n = create n (zero ())
    let init n f = alloc (List.init n f)
    let rev xs = alloc (List.rev xs)
    let append a b = alloc (List.append a b)
    let map f xs = alloc (List.map f xs)
    let mapi f xs = alloc (List.mapi f xs)
    let map2 f a b = alloc (List.map2 f a b)
    let indexed xs = alloc (List.indexed xs)
    let collect f xs = alloc (List.collect f xs)
    let concat xs = alloc (List.concat xs)
    let choose f xs = alloc (List.choose f xs)
    let filter p xs = alloc (List.filter p xs)
    let _both (a, b) = alloc a, alloc b
    let partition p xs = _both (List.partition p xs)
    let unzip xs = _both (List.unzip xs)
    let splitAt n xs = _both (List.splitAt n xs)
    let tail xs = alloc (List.tail xs)
    let truncate n xs = alloc (List.truncate n xs)
    let take n xs = alloc (List.take n xs)
    let skip n xs = alloc (List.skip n xs)
    let takeWhile p xs = alloc (List.takeWhile p xs)
    let skipWhile p xs = alloc (List.skipWhile p xs)
    let zip a b = alloc (List.zip a b)
    let iter2 f a b = List.iter2 f a b
    let fold2 f first a b = List.fold2 f first a b
    let forall2 p a b = List.forall2 p a b
    let exists2 p a b = List.exists2 p a b
    let allPairs a b = alloc (List.allPairs a b)
    let updateAt i x xs = alloc (List.updateAt i x xs)
    let removeAt i xs = alloc (List.removeAt i xs)
    let insertAt i x xs = alloc (List.insertAt i x xs)
    let pairwise xs = alloc (List.pairwise xs)
    let windowed n xs = map toArray (List.windowed n xs)
    let chunkBySize n xs = map toArray (List.chunkBySize n xs)
    let transpose rows = map toArray (List.transpose rows)
    let scan f first xs = alloc (List.scan f first xs)
    let unfold f first = alloc (List.unfold f first)
    let distinct xs = alloc (List.distinct xs)
    let distinctBy f xs = alloc (List.distinctBy f xs)
    let countBy f xs = alloc (List.countBy f xs)
    let groupBy f xs = map (fun (key, group) -> key, alloc group) (List.groupBy f xs)
    let _within xs start count =
        check (start >= 0 && count >= 0 && start <= size xs - count) "the range is outside the array"
    let sub xs start count = _within xs start count; alloc (slice (items xs) start (start + count))
    let _write xs start part = _within xs start (size part); store xs (overwrite (items xs) start part)
    let fill xs start count x = _write xs start (List.replicate count x)
    let blit source start target position count = _write target position (items (sub source start count))

    // .NET's sort of an array is not stable, so the order of ties is its own.
    let _untied order sorted =
        if List.exists (fun (a, b) -> order a b = 0 && a <> b) (List.pairwise sorted) then
            giveUp "sorting an array whose items tie but differ (a list's sort is stable)"
        alloc sorted

    let sort xs = alloc (List.sort xs)
    let sortDescending xs = alloc (List.sortDescending xs)
    let sortWith order xs = _untied order (List.sortWith order xs)
    let sortBy f xs = _untied (fun a b -> compare (f a) (f b)) (List.sortBy f xs)
    let sortByDescending f xs = _untied (fun a b -> compare (f a) (f b)) (List.sortByDescending f xs)
    let sortInPlace xs = store xs (List.sort xs)
    let sortInPlaceBy f xs = store xs (items (sortBy f xs))

type list with
    member xs._Items = xs
    member xs.Length = size xs
    member xs.IsEmpty = size xs = 0
    member xs.Head = if size xs = 0 then fail "InvalidOperation" "the list is empty" else at xs 0
    member xs.Tail = if size xs = 0 then fail "InvalidOperation" "the list is empty" else from xs 1
    member xs.Item i = List._inside i xs; at xs i
    member xs.GetSlice(first, last) = slice xs first (last ++ 1)

type array with
    member xs._Items = xs
    member xs.Length = size xs
    member xs.Item i = checkedAt xs i
    member xs.SetItem i x = setAt xs i x
    member xs.GetSlice(first, last) = alloc (slice (items xs) first (last ++ 1))

type Array2D<'T> =
    { _rows: int; _columns: int; _cells: 'T array }
    member grid._Place(i, j) =
        if i < 0 || i >= grid._rows || j < 0 || j >= grid._columns then -1 else i * grid._columns + j
    member grid.GetLength axis = checkedAt [ grid._rows; grid._columns ] axis
    member grid.Item place = checkedAt grid._cells (grid._Place place)
    member grid.SetItem place x = setAt grid._cells (grid._Place place) x

module Array2D =
    let init rows columns f =
        check (rows >= 0 && columns >= 0) "the count is negative"
        let cells = Array.init (rows * columns) (fun k -> f (k / columns) (k % columns))
        { _rows = rows; _columns = columns; _cells = cells }

    let create rows columns x =
        check (rows >= 0 && columns >= 0) "the count is negative"
        { _rows = rows; _columns = columns; _cells = Array.create (rows * columns) x }

    let zeroCreate rows columns = create rows columns (zero ())
    let get grid i j = grid.[i, j]
    let set grid i j x = grid.[i, j] <- x
    let map f grid = { grid with _cells = Array.map f grid._cells }
    let copy grid = map id grid
    let length1 grid = grid._rows
    let length2 grid = grid._columns

let array2D rows =
    let rows = List.map items rows
    let columns = if size rows = 0 then 0 else size (at rows 0)
    check (List.forall (fun row -> size row = columns) rows) "the rows differ in length"
    { _rows = size rows; _columns = columns; _cells = alloc (List.concat rows) }
