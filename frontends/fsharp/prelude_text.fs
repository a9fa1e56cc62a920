// Strings and characters, and the writers of the holes in a format.

let string x = x.ToString()

module Internal =
    let run c n = implode (repeat c n)
    let join separator parts = from (List.fold (fun all s -> all + separator + s) "" parts) (size separator)
    let align width s = if width < 0 then s + run ' ' (-width - size s) else run ' ' (width - size s) + s
    let signed sign s = if at s 0 = '-' then s else sign + s

    let padZeros width s =
        let signs = if at s 0 = '-' || at s 0 = '+' || at s 0 = ' ' then 1 else 0
        slice s 0 signs + run '0' (width - size s) + from s signs

    let writeDigits count n = padZeros (if n < constant n 0 then count + 1 else count) (digits n)
    let writeBool b = if b then "true" else "false"

    let writeBase bits alphabet n =
        if n < constant n 0 then giveUp "writing a negative number in another base"
        let digit n = ofChar (at alphabet (int (n &&& constant n ((1 <<< bits) - 1))))
        let mutable text = digit n
        let mutable rest = n >>> bits
        while rest <> constant n 0 do
            text <- digit rest + text
            rest <- rest >>> bits
        text

    let writeHex n = writeBase 4 "0123456789abcdef" n
    let writeCapitalHex n = writeBase 4 "0123456789ABCDEF" n
    let writeBinary n = writeBase 1 "01" n

    let _minus x =
        if x - x <> 0.0 then giveUp "writing out a float that is not finite"
        if x < 0.0 || 1.0 / x < 0.0 then "-" else ""

    let writeFixed places x = _minus (float x) + decimals places (float x)

    let writeFloat x =
        if x <> 0.0 && (abs x < 1e-4 || abs x >= 1e15) then giveUp "writing out a float with an exponent"
        _minus x + shortest x

    // %A breaks lines past a width, by rules that are not followed here.
    let rec writeAny x =
        let fitting text = if size text > 70 then giveUp "'%A' of a value that may need several lines" else text
        if is "int" x then digits x
        elif is "int64" x then digits x + "L"
        elif is "bool" x then writeBool x
        elif is "string" x then "\"" + x + "\""
        elif is "list" x then fitting ("[" + join "; " (List.map writeAny x) + "]")
        elif is "array" x then fitting ("[|" + join "; " (List.map writeAny x) + "|]")
        elif is "tuple" x then fitting ("(" + join ", " (mapParts writeAny x) + ")")
        elif is "char" x then
            (if x < ' ' || x = '\'' || x = '\\' then giveUp "'%A' of an escaped character" else "'" + ofChar x + "'")
        else caseName x

    let text x = if is "char" x then ofChar x elif is "string" x then x else refuse "this overload of a string's method"

    let search s part start =
        let mutable i = start
        while i ++ size part <= size s && slice s i (i ++ size part) <> part do
            i <- i ++ 1
        if i ++ size part <= size s then i else -1

    let split s separator =
        if size separator = 0 then giveUp "an empty separator"
        let mutable parts = []
        let mutable start = 0
        let mutable found = search s separator 0
        while found >= 0 do
            parts <- parts @ [ slice s start found ]
            start <- found ++ size separator
            found <- search s separator start
        parts @ [ from s start ]

    let splitAny s separators =
        if size separators = 0 then giveUp "an empty array of separators"
        let first = at separators 0
        split (implode (List.map (fun c -> if List.contains c separators then first else c) s)) (ofChar first)

    // .NET compares by the rules of a culture here, which agree with the code points for plain ASCII.
    let plain part s =
        if is "string" part && not (each (fun c -> c >= ' ' && c <= '~') (s + part)) then
            giveUp "searching by culture in a text that is not printable ASCII"
        text part

    let trimmed which c =
        if is "unit" which then isSpace (ascii c)
        elif is "char" which then c = which
        else List.contains c (if is "tuple" which then mapParts id which else items which)

    let trimStart which s = from s (List._run (trimmed which) s)

open Internal

module Char =
    let IsDigit c = ascii c >= '0' && c <= '9'
    let IsUpper c = ascii c >= 'A' && c <= 'Z'
    let IsLower c = ascii c >= 'a' && c <= 'z'
    let IsLetter c = IsUpper c || IsLower c
    let IsLetterOrDigit c = IsLetter c || IsDigit c
    let IsWhiteSpace c = isSpace (ascii c)
    let GetNumericValue c = if IsDigit c then float (int c - 48) else -1.0
    let IsAsciiDigit c = c >= '0' && c <= '9'
    let IsPunctuation c = List.contains (ascii c) "!\"#%&'()*,-./:;?@[\\]_{}"
    let ToUpper c = if IsLower c then char (int c - 32) else c
    let ToLower c = if IsUpper c then char (int c + 32) else c
    let ToUpperInvariant c = ToUpper c
    let ToLowerInvariant c = ToLower c

module StringSplitOptions =
    let None = false
    let RemoveEmptyEntries = true

let String x =
    if not (is "tuple" x) then implode (items x)
    elif arity x <> 2 then refuse "this overload of 'String'"
    elif snd x < 0 then fail "ArgumentOutOfRange" "the count is negative"
    else run (fst x) (snd x)

module String =
    let Empty = ""
    let length s = size s
    let concat separator parts = join separator parts
    let collect f s = List.fold (fun all c -> all + f c) "" s
    let map f s = implode (List.map f s)
    let mapi f s = implode (List.mapi f s)
    let filter p s = implode (List.filter p (items s))
    let iter f s = iterate f s
    let exists p s = List.exists p s
    let forall p s = each p s
    let init n f = join "" (List.init n f)
    let replicate n s = join "" (List.replicate n s)
    let IsNullOrEmpty s = size s = 0
    let IsNullOrWhiteSpace s = each Char.IsWhiteSpace s
    let Concat parts = if is "tuple" parts then join "" (mapParts string parts) else join "" (List.map string parts)

    let Join arguments =
        if arity arguments <> 2 || is "string" (snd arguments) then refuse "this overload of 'String.Join'"
        join (text (fst arguments)) (List.map string (snd arguments))

type string with
    member s._Items = s
    member s.Length = size s
    member s.Item i = checkedAt s i
    member s.GetSlice(first, last) = slice s first (last ++ 1)
    member s.ToCharArray(_: unit) = alloc (items s)
    member s.ToUpper() = String.map Char.ToUpper s
    member s.ToLower() = String.map Char.ToLower s
    member s.ToUpperInvariant() = String.map Char.ToUpper s
    member s.ToLowerInvariant() = String.map Char.ToLower s
    member s.Equals other = s = text other
    member s.Contains part = search s (text part) 0 >= 0
    member s.IndexOf part = search s (plain part s) 0
    member s.StartsWith part = slice s 0 (size (text part)) = plain part s
    member s.EndsWith part = from s (size s - size (text part)) = plain part s
    member s.Replace(old, replacement) = join (text replacement) (split s (text old))
    member s.TrimStart which = trimStart which s
    member s.TrimEnd which = reverse (trimStart which (reverse s))
    member s.Trim which = reverse (trimStart which (reverse (trimStart which s)))
    member s.PadLeft width =
        if is "tuple" width then run (snd width) (fst width - size s) + s else run ' ' (width - size s) + s
    member s.PadRight width =
        if is "tuple" width then s + run (snd width) (fst width - size s) else s + run ' ' (width - size s)

    member s.Substring place =
        let start, count = if is "tuple" place then place else place, size s - place
        if start < 0 || count < 0 || start > size s - count then
            fail "ArgumentOutOfRange" "the range is outside the string"
        slice s start (start + count)

    member s.Split how =
        let by separator =
            if is "array" separator && is "char" (at separator 0) then splitAny s (items separator)
            else split s (text separator)
        if is "unit" how then alloc (split (String.map (fun c -> if Char.IsWhiteSpace c then ' ' else c) s) " ")
        elif not (is "tuple" how) then alloc (by how)
        elif is "char" (snd how) then alloc (splitAny s (mapParts id how))
        elif is "bool" (snd how) then alloc (List.filter (fun part -> not (snd how) || size part > 0) (by (fst how)))
        else refuse "this overload of 'Split'"

type StringBuilder =
    { mutable _text: string }
    member b.Length = size b._text

    member b.Append x =
        let more = if is "tuple" x || is "array" x then String x else string x
        b._text <- b._text + more
        b

    member b.AppendLine x = b._text <- b._text + (if is "unit" x then "" else text x) + "\n"; b
    member b.ToString() = b._text

let StringBuilder start = { _text = if is "string" start then start else "" }

type obj with
    member x.ToString format =
        if not (is "unit" format) then refuse "'ToString' with a format (use sprintf)"
        elif is "string" x then x
        elif is "char" x then ofChar x
        elif is "bool" x then (if x then "True" else "False")
        elif is "integer" x then digits x
        elif is "float" x then writeFloat x
        else caseName x
