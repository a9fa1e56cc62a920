// Sequences are lazy, as F#'s are: nothing runs until one is walked, and it runs again on each walk.

module Seq =
    open Internal.Walks
    let delay f = makeSeq (fun take -> each take (f ()))
    let empty = toSeq []
    let singleton x = toSeq [ x ]
    let cast xs = toSeq xs
    let ofList xs = toSeq xs
    let ofArray xs = toSeq xs
    let map f xs = makeSeq (fun take -> each (fun x -> take (f x)) xs)
    let mapi f xs = delay (fun () -> map (counting f) xs)
    let indexed xs = mapi (fun i x -> i, x) xs
    let filter p xs = makeSeq (fun take -> each (fun x -> not (p x) || take x) xs)
    let where p xs = filter p xs
    let choose f xs = makeSeq (fun take -> each (fun x -> match f x with Some y -> take y | None -> true) xs)
    let collect f xs = makeSeq (fun take -> each (fun x -> each take (f x)) xs)
    let concat xs = collect id xs
    let append a b = makeSeq (fun take -> each take a && each take b)
    let initInfinite f = { _first = 0; _last = Int32.MaxValue; _item = f }
    let init n f = check (n >= 0) "the count is negative"; { _first = 0; _last = n - 1; _item = f }
    let replicate n x = init n (fun _ -> x)
    let distinctBy f xs = delay (fun () -> filter (List._isNew f) xs)
    let distinct xs = distinctBy id xs

    let unfold f first =
        seq {
            let mutable state = first
            let mutable more = true
            while more do
                match f state with
                | Some(x, next) ->
                    state <- next
                    yield x
                | None -> more <- false
        }

    let _front n xs whenShort =
        makeSeq (fun take ->
            let mutable left = n
            let mutable wanted = true
            if n > 0 && each (fun x -> wanted <- take x; left <- left - 1; wanted && left > 0) xs then whenShort ()
            wanted)

    let _tooFew () = fail "InvalidOperation" "the sequence has too few items"
    let truncate n xs = _front n xs ignore
    let take n xs = check (n >= 0) "the count is negative"; _front n xs _tooFew

    let takeWhile p xs =
        makeSeq (fun take ->
            let mutable wanted = true
            each (fun x -> p x && (wanted <- take x; wanted)) xs |> ignore
            wanted)

    let skipWhile p xs =
        seq {
            let mutable skipping = true
            for x in xs do
                skipping <- skipping && p x
                if not skipping then yield x
        }

    let _dropping n xs whenShort =
        seq {
            let mutable left = n
            for x in xs do
                if left > 0 then left <- left - 1 else yield x
            if left > 0 then whenShort ()
        }

    let _rest n xs whenShort =
        if not (is "Counted" xs) then _dropping n xs whenShort
        else
            delay (fun () ->
                if n - 1 > xs._last - xs._first then whenShort ()
                { xs with _first = if n > 0 then xs._first + n else xs._first })

    let skip n xs = _rest n xs _tooFew
    let tail xs = _rest 1 xs (fun () -> fail "Argument" "the sequence is empty")

    let scan f first xs =
        seq {
            let mutable state = first
            yield first
            for x in xs do
                state <- f state x
                yield state
        }

    let _windows n xs =
        seq {
            let mutable window = []
            for x in xs do
                window <- from window (size window - n + 1) @ [ x ]
                if size window = n then yield window
        }

    let pairwise xs = map (fun window -> at window 0, at window 1) (_windows 2 xs)
    let windowed n xs = check (n > 0) "the size must be positive"; map toArray (_windows n xs)

    let chunkBySize n xs =
        check (n > 0) "the size must be positive"
        seq {
            let mutable chunk = []
            for x in xs do
                chunk <- chunk @ [ x ]
                if size chunk = n then
                    yield alloc chunk
                    chunk <- []
            if size chunk > 0 then yield alloc chunk
        }

    // Only one sequence can drive a walk, so the other side must have items that can be looked up.
    let _beside f xs other =
        delay (fun () ->
            let source = if is "Counted" other then other else other._Items
            let has i = if is "Counted" source then i <= source._last - source._first else i < size source
            map (fun (i, x) -> f x (item i source)) (takeWhile (fun (i, _) -> has i) (indexed xs)))

    let map2 f a b =
        if not (is "Seq" b) then _beside f a b
        elif not (is "Seq" a) then _beside (fun y x -> f x y) b a
        else refuse "walking two lazy sequences in step (make one a list)"

    let zip a b = map2 (fun x y -> x, y) a b
    let forall2 p a b = forall id (map2 p a b)
    let exists2 p a b = exists id (map2 p a b)
    let cache _ = refuse "'Seq.cache', whose laziness would show,"
    let rev xs = delay (fun () -> List.rev xs)
    let sort xs = delay (fun () -> List.sort xs)
    let sortDescending xs = delay (fun () -> List.sortDescending xs)
    let sortWith order xs = delay (fun () -> List.sortWith order xs)
    let sortBy f xs = delay (fun () -> List.sortBy f xs)
    let sortByDescending f xs = delay (fun () -> List.sortByDescending f xs)
    let countBy f xs = delay (fun () -> List.countBy f xs)
    let groupBy f xs = delay (fun () -> List.groupBy f xs)

let seq xs = Seq.toSeq xs
