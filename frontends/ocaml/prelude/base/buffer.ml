type t = Buffer.t

let create = Buffer.create
let length = Buffer.length
let clear = Buffer.clear
let contents = Buffer.contents
let add_char = Buffer.add_char
let add_string = Buffer.add_string
