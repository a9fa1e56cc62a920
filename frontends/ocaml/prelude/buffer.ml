type t = { mutable _text : string; _sealed : unit }

let create (_ : int) = { _text = ""; _sealed = () }
let contents b = b._text
let to_bytes b = Bytes.of_string b._text
let length b = size b._text
let clear b = b._text <- ""
let reset = clear
let add_string b s = b._text <- b._text ^ s
let add_char b c = add_string b (of_char c)
let add_bytes b s = add_string b (Bytes.to_string s)
let add_buffer b other = add_string b other._text
let _outside s start count = start < 0 || count < 0 || start > size s - count

let add_substring b s start count =
  if _outside s start count then invalid_arg "Buffer.add_substring/add_subbytes" else add_string b (String.sub s start count)

let sub b start count = if _outside b._text start count then invalid_arg "Buffer.sub" else String.sub b._text start count
let nth b i = if _outside b._text i 1 then invalid_arg "Buffer.nth" else byte b._text i
let truncate b n = if _outside b._text 0 n then invalid_arg "Buffer.truncate" else b._text <- slice b._text 0 n
