// System.Text.RegularExpressions. A pattern and its options must be known at compile time.

open Internal

module RegexOptions =
    let None = 0
    let IgnoreCase = 1
    let Multiline = 2
    let Compiled = 8
    let Singleline = 16
    let IgnorePatternWhitespace = 32
    let CultureInvariant = 512

type Group =
    { _source: string; _start: int; _stop: int }
    member g.Success = g._start >= 0
    member g.Index = max g._start 0
    member g.Length = g._stop - g._start
    member g.Value = slice g._source g._start g._stop
    member g.ToString() = g.Value

type GroupCollection =
    { _groups: Group list; _names: string list }
    member c._Items = c._groups
    member c.Count = size c._groups
    member c.Item key =
        let i = if is "string" key then defaultArg (List.tryFindIndex ((=) key) c._names) -1 else key
        if i >= 0 && i < c.Count then at c._groups i else { _source = ""; _start = -1; _stop = -1 }

type Match =
    { _whole: Group; _all: GroupCollection }
    member m.Success = m._whole.Success
    member m.Index = m._whole.Index
    member m.Length = m._whole.Length
    member m.Value = m._whole.Value
    member m.Groups = m._all
    member m.ToString() = m.Value

type MatchCollection =
    { _matches: Match list }
    member c._Items = c._matches
    member c.Count = size c._matches
    member c.Item i = if i < 0 || i >= c.Count then fail "ArgumentOutOfRange" "no such match" else at c._matches i

type Regex =
    { _pattern: obj }
    member r._Match text bounds =
        let group i = { _source = text; _start = regexBound bounds i 0; _stop = regexBound bounds i 1 }
        let names = regexNames r._pattern
        let count = if (group 0).Success then size names else 1
        { _whole = group 0; _all = { _groups = List.init count group; _names = names } }

    member r.IsMatch(text: string) = regexBound (regexFirst r._pattern text) 0 0 >= 0
    member r.Match(text: string) = r._Match text (regexFirst r._pattern text)
    member r.Matches(text: string) = { _matches = List.map (r._Match text) (regexEvery r._pattern text -1) }

    member r.Replace(text, by) =
        let matches = regexEvery r._pattern text -1
        if is "string" by then regexSubstitute r._pattern text matches by
        else regexReplace text matches (fun bounds -> by (r._Match text bounds))

    member r.Split(text: string) =
        let matches = regexEvery r._pattern text -1
        let pieces = regexBetween text matches
        let captured i = [ for g in from (r._Match text (at matches i)).Groups._groups 1 do if g.Success then yield g.Value ]
        alloc (at pieces 0 :: List.collect (fun i -> captured i @ [ at pieces (i + 1) ]) [ 0 .. size matches - 1 ])

let MatchEvaluator f = f
let Regex how = if is "tuple" how then { _pattern = regex (fst how) (snd how) } else { _pattern = regex how 0 }

module Internal =
    let given arguments i = at (mapParts id arguments) i

    // The static methods take a text, a pattern, perhaps more, and last any options.
    let regexIn arguments count = Regex(given arguments 1, if arity arguments > count then given arguments count else 0)

open Internal

module Regex =
    let IsMatch arguments = (regexIn arguments 2).IsMatch(given arguments 0)
    let Match arguments = (regexIn arguments 2).Match(given arguments 0)
    let Matches arguments = (regexIn arguments 2).Matches(given arguments 0)
    let Split arguments = (regexIn arguments 2).Split(given arguments 0)
    let Replace arguments = (regexIn arguments 3).Replace(given arguments 0, given arguments 2)
