// Operators, numbers, options and exceptions. `Internal` is for the prelude and the translator alone, and may be
// added to by each file. `is "kind" x` is decided at compile time.

type Option<'T> = None | Some of 'T
type option<'T> = Option<'T>
type Result<'T, 'E> = Ok of 'T | Error of 'E
type Ref<'T> = { mutable contents: 'T }
exception Failure of string

// A sequence feeds its items to a function until that gives false, and then gives false itself.
type Seq<'T> = { _run: obj }

// What `Seq.init` makes. An item that is passed over is never computed.
type Counted<'T> = { _first: int; _last: int; _item: obj }

let (|>) x f = f x
let (<|) f x = f x
let (||>) (a, b) f = f a b
let (|||>) (a, b, c) f = f a b c
let (>>) f g x = g (f x)
let (<<) f g x = f (g x)
let (&&) a b = if a then b else false
let (||) a b = if a then true else b
let id x = x
let ignore _ = ()
let fst (a, _) = a
let snd (_, b) = b
let ref x = { contents = x }
let (!) cell = cell.contents
let (:=) cell x = cell.contents <- x
let incr cell = cell.contents <- cell.contents + 1
let decr cell = cell.contents <- cell.contents - 1

let raise error = throw error
let failwith text = throw (Failure text)
let exn text = Failure text
let Exception text = Failure text
let _about (text, name) = text + " (Parameter '" + name + "')"
let ArgumentException text = makeError "Argument" (if is "tuple" text then _about text else text) true
let ArgumentOutOfRangeException name = makeError "ArgumentOutOfRange" name false
let InvalidOperationException text = makeError "InvalidOperation" text true
let KeyNotFoundException text = makeError "KeyNotFound" text true
let FormatException text = makeError "Format" text true
let NotImplementedException text =
    if is "unit" text then makeError "NotImplemented" "" false else makeError "NotImplemented" text true
let invalidOp text = throw (InvalidOperationException text)
let invalidArg name text = throw (ArgumentException(text, name))

[<Format>]
let sprintf text = text
[<Format>]
let failwithf text = failwith text
[<Format; Prints>]
let printf _ = output "printf"
[<Format; Prints>]
let printfn _ = output "printfn"
[<Format; Prints>]
let eprintfn _ = output "eprintfn"

module Console =
    let WriteLine _ = output "Console.WriteLine"
    let Write _ = output "Console.Write"

module Internal =
    let fail kind text = throw (makeError kind text false)
    let check holds text = if not holds then fail "Argument" text
    let notNull (found, x) =
        if not found && (is "string" x || is "unit" x) then giveUp "the null or unknown default that a missing key gives"
        found, x
    let from xs i = slice xs i (size xs)
    let splice xs i j middle = slice xs 0 i @ middle @ from xs j
    let makeSeq run = { _run = run }

    // Recursive so that it is never inlined: a sequence may be made of others like itself, without end.
    let rec drive take xs = if is "Seq" xs then xs._run take else drive take (makeSeq xs._run)

    // Whether `take` wanted every item. An array is read as the walk goes on, since `take` may write to it.
    let each take xs =
        if is "walked" xs then
            drive take xs
        else
            let source = xs._Items
            let count = size source
            let mutable i = 0
            let mutable more = true
            while more && i < count do
                more <- take (at source i)
                i <- i ++ 1
            more

    let iterate f xs =
        if is "list" xs then foldList (fun () x -> ignore (f x)) () xs
        else ignore (each (fun x -> f x; true) xs)

    let items xs =
        if is "lazy" xs then
            let mutable found = []
            iterate (fun x -> found <- found @ [ x ]) xs
            found
        else
            asList xs._Items

    let counting f =
        let mutable next = 0
        fun x ->
            let i = next
            next <- i ++ 1
            f i x

    let checkStep step = check (step <> constant step 0) "the step of a range cannot be zero"; step

    let rangeSeq first step last =
        makeSeq (fun take ->
            let mutable next = first
            let mutable more = true
            while more && inRange next step last do
                more <- take next
                next <- next ++ step
            more)

    let range first step last = if is "float" first then items (rangeSeq first step last) else rangeList first step last

    // Where a key is or belongs in one of the core's sorted tables, and whether it is there.
    let locate keyOf key table = tableLocate table (fun entry -> compare (keyOf entry) key)

    let isSpace c = c = ' ' || (c >= '\t' && c <= '\r')
    let ascii c = if c > '\127' then giveUp "the class or case of a character outside ASCII" else c

    // The sum is kept negative, since the smallest integer has no positive twin.
    let readInteger s =
        let mutable sum = 0L
        let mutable sign = 0
        let mutable state = 0 // before, after the sign, in the digits, after them, broken
        let mutable fits = true
        for c in s do
            let digit = convert "int64" c - 48L
            if digit >= 0L && digit <= 9L && state <= 2 then
                fits <- fits && sum >= (-9223372036854775808L + digit) / 10L
                sum <- sum * 10L - digit
                state <- 2
            elif isSpace c && state <> 1 then state <- (if state = 2 then 3 else state)
            elif (c = '-' || c = '+') && state = 0 then
                sign <- (if c = '-' then -1 else 1)
                state <- 1
            elif c = '\000' || c > '\127' then giveUp "reading a number from this text"
            else state <- 4
        (state = 2 || state = 3), fits && (sign < 0 || sum <> -9223372036854775808L), (if sign < 0 then sum else -sum)

    let parse name s =
        let valid, fits, n = readInteger s
        if not valid then fail "Format" "the text is not a number"
        elif fits && convert "int64" (convert name n) = n then convert name n
        else fail "Overflow" "the number is too large for its type"

    let tryParse name s =
        let valid, fits, n = readInteger s
        if valid && fits && convert "int64" (convert name n) = n then true, convert name n else false, convert name 0

    let toInteger name x =
        if not (is "string" x) then convert name x
        elif each (fun c -> c <> 'x' && c <> 'X' && c <> 'o' && c <> 'O' && c <> 'b' && c <> 'B' && c <> '_') x then
            parse name x
        elif each (fun c -> c <> '0' && c <> '_') x then fail "Format" "the text is not a number"
        else giveUp "reading a number with a base or an underscore"

    // Up to 15 digits over an exact power of ten round once, as .NET does.
    let readFloat s =
        let mutable sum = 0.0
        let mutable scale = 1.0
        let mutable points = 0
        let negative = slice s 0 1 = "-"
        let body = if negative then from s 1 else s
        for c in body do
            if c >= '0' && c <= '9' then
                sum <- sum * 10.0 + convert "float" (convert "int" c - 48)
                if points > 0 then scale <- scale * 10.0
            else points <- points + (if c = '.' then 1 else 2)
        if points > 1 || size body = points || size body - points > 15 then
            giveUp "reading a float that is not a plain decimal"
        elif negative then -sum / scale
        else sum / scale

open Internal

let int x = toInteger "int" x
let int32 x = toInteger "int" x
let int64 x = toInteger "int64" x
let int16 x = toInteger "int16" x
let sbyte x = toInteger "sbyte" x
let byte x = toInteger "byte" x
let uint16 x = toInteger "uint16" x
let uint x = toInteger "uint32" x
let uint32 x = toInteger "uint32" x
let uint64 x =
    if is "string" x && (size x > 18 || slice x 0 1 = "-" || slice x 0 1 = " ") then
        giveUp "reading a uint64 that is signed, padded or of more than 18 digits"
    toInteger "uint64" x
let char x = convert "char" x
let float x = if is "string" x then readFloat x else convert "float" x
let double x = float x

let infinity = 1e999
let nan = notANumber ()
let min a b = if is "float" a && a <> a then a elif a < b || (is "float" a && a = b && 1.0 / a < 0.0) then a else b
let max a b = if is "float" a && b <> b then b elif a < b || (is "float" a && a = b && 1.0 / a < 0.0) then b else a
let sign x =
    if is "float" x && x <> x then giveUp "the sign of a NaN"
    elif is "float" x then compare x 0.0
    elif is "integer" x then (if x < constant x 0 then -1 elif x > constant x 0 then 1 else 0)
    elif x < 0 then -1
    elif x > 0 then 1
    else 0

let abs x =
    if is "float" x then math "abs" x
    else
        let size = if x < constant x 0 then -x else x
        if size < constant x 0 then fail "Overflow" "the smallest integer has no absolute value"
        size

// From the top bit down, since the order decides how floats round. Integers fail when they overflow.
let pown x n =
    let mutable result = constant x 1
    let mutable bit = 0
    let power = abs n
    while power >>> bit > 1 do
        bit <- bit + 1
    while bit >= 0 do
        result <- times result result
        if power >>> bit &&& 1 = 1 then result <- times result x
        bit <- bit - 1
    if n >= 0 then result else constant x 1 / result

let sqrt x = math "sqrt" x
let exp x = math "exp" x
let log x = math "log" x
let log10 x = math "log10" x
let sin x = math "sin" x
let cos x = math "cos" x
let tan x = math "tan" x
let asin x = math "asin" x
let acos x = math "acos" x
let atan x = math "atan" x
let sinh x = math "sinh" x
let cosh x = math "cosh" x
let tanh x = math "tanh" x
let floor x = math "floor" x
let ceil x = math "ceil" x
let round x = math "round" x
let truncate x = math "trunc" x
let atan2 (y: float) (x: float) = angle y x

module Math =
    let PI = 3.141592653589793
    let E = 2.718281828459045
    let Abs x = abs x
    let Sign x = sign x
    let Max (a, b) = max a b
    let Min (a, b) = min a b
    let Pow (x: float, y: float) = x ** y
    let Sqrt x = sqrt x
    let Exp x = exp x
    let Log x = if is "tuple" x then refuse "'Math.Log' with a base" else log x
    let Log10 x = log10 x
    let Sin x = sin x
    let Cos x = cos x
    let Tan x = tan x
    let Atan2 (y, x) = atan2 y x
    let Floor x = floor x
    let Ceiling x = ceil x
    let Truncate x = truncate x

    let Round x =
        if is "tuple" x then
            if arity x <> 2 then refuse "'Math.Round' with a mode"
            let (value: float), places = x
            if places < 0 || places > 15 then fail "ArgumentOutOfRange" "the number of digits is out of range"
            let scale = pown 10.0 places
            if abs value < 1e16 then round (value * scale) / scale else value
        else round x

module Int32 =
    let MaxValue = 2147483647
    let MinValue = -2147483648
    let Parse s = parse "int" s
    let TryParse s = tryParse "int" s

module Int64 =
    let MaxValue = 9223372036854775807L
    let MinValue = -9223372036854775808L
    let Parse s = parse "int64" s
    let TryParse s = tryParse "int64" s

module UInt32 =
    let MaxValue = 4294967295u

module UInt64 =
    let MaxValue = 18446744073709551615UL

module Double =
    let MaxValue = 1.7976931348623157e308
    let MinValue = -1.7976931348623157e308
    let PositiveInfinity = infinity
    let NegativeInfinity = -infinity
    let IsNaN (x: float) = x <> x
    let IsInfinity (x: float) = abs x = infinity

let defaultArg option fallback = match option with Some x -> like fallback x | None -> fallback

module Option =
    let isSome option = match option with Some _ -> true | None -> false
    let isNone option = not (isSome option)
    let get option = match option with Some x -> x | None -> fail "Argument" "the option value was None"
    let defaultValue fallback option = defaultArg option fallback
    let defaultWith f option = match option with Some x -> x | None -> f ()
    let bind f option = match option with Some x -> f x | None -> None
    let map f option = match option with Some x -> Some(f x) | None -> None
    let map2 f a b = match a, b with Some x, Some y -> Some(f x y) | _ -> None
    let filter p option = match option with Some x when p x -> option | _ -> None
    let flatten option = bind id option
    let orElse other option = if isSome option then option else other
    let orElseWith f option = if isSome option then option else f ()
    let exists p option = match option with Some x -> p x | None -> false
    let forall p option = match option with Some x -> p x | None -> true
    let contains x option = exists (fun y -> x = y) option
    let fold f state option = match option with Some x -> f state x | None -> state
    let iter f option = match option with Some x -> f x | None -> ()
    let count option = if isSome option then 1 else 0
    let toList option = match option with Some x -> [ x ] | None -> []

module Result =
    let bind f result = match result with Ok x -> f x | Error e -> Error e
    let map f result = match result with Ok x -> Ok(f x) | Error e -> Error e
    let mapError f result = match result with Ok x -> Ok x | Error e -> Error(f e)
    let isOk result = match result with Ok _ -> true | Error _ -> false
    let isError result = not (isOk result)
    let defaultValue fallback result = match result with Ok x -> x | Error _ -> fallback
    let toOption result = match result with Ok x -> Some x | Error _ -> None

type Option<'T> with
    member o.IsSome = Option.isSome o
    member o.IsNone = Option.isNone o
    member o.Value = match o with Some x -> x | None -> fail "NullReference" "the option value was None"

type Counted<'T> with
    member xs._run take = each (fun i -> take (xs._item i)) (rangeSeq xs._first 1 xs._last)
    member xs._Count = int (max 0L (int64 xs._last - int64 xs._first + 1L))

type Ref<'T> with
    member cell.Value = cell.contents

type exn with
    member error.Message = message error
