// A record with three fields, stored in one vector and read back by meaning.

open System.Runtime.InteropServices

type vector = nativeint

[<DllImport("sutra")>]
extern vector embed(string text)

[<DllImport("sutra")>]
extern vector bind(vector role, vector filler)

[<DllImport("sutra")>]
extern vector unbind(vector role, vector record)

[<DllImport("sutra")>]
extern vector bundle(vector first, vector second, vector third)

[<DllImport("sutra")>]
extern int argmax_index(vector query, vector[] candidates)

let name = embed "name"
let job = embed "job"
let home = embed "home"

// `bind` rotates a value by its role, and `bundle` adds the rotated values up.
let person who what place =
    bundle (bind (name, who), bind (job, what), bind (home, place))

// `unbind` undoes one rotation. The lookup picks the answer that means most nearly the same as that field.
let read role record (answers: string list) =
    let candidates = answers |> List.map embed |> List.toArray
    answers[argmax_index (unbind (role, record), candidates)]

let describe (who: vector) (what: vector) (place: vector) =
    let record = person who what place
    let profession = read job record [ "doctor"; "lawyer"; "chef" ]
    let country = read home record [ "France"; "Japan"; "Brazil" ]
    $"a {profession} in {country}"

let main () = describe (embed "Alice") (embed "physician") (embed "Tokyo")
